(** * The scenarios cover every run

    The rows, which are the first list, cover all values of 1 − a. Where b may be above a, the
    reserve scenarios cover the values of 1 − b that lie below the row's own. This is tested for
    each side, among the scenarios that admit its counter as the low one. *)

From AH Require Export Conditions.

Section Ranges.
  Variables (from to : scenario -> Q) (goal : Q).

  (** Whether the ranges [[from, to)] lead without a gap from [reached] to the goal. Any order is
      sound, and rising [from] misses no cover. *)
  Fixpoint leads (reached : Q) (scenarios : list scenario) : bool :=
    match scenarios with
    | [] => goal <=? reached
    | sc :: rest => leads (if from sc <=? reached then Qmax reached (to sc) else reached) rest
    end.

  Lemma leads_sound point scenarios : forall reached,
    leads reached scenarios = true -> reached <= point < goal ->
    exists sc, In sc scenarios /\ from sc <= point < to sc.
  Proof.
    induction scenarios as [| sc rest IH]; cbn [leads]; intros reached passed range.
    { read_tests. lra. }
    set (next := if from sc <=? reached then _ else _) in passed.
    destruct (Qlt_le_dec point next) as [inside | beyond].
    - exists sc. split; [now left |]. pose proof (Q.max_spec reached (to sc)).
      unfold next in inside. destruct (Qleb_spec (from sc) reached); lra.
    - destruct (IH _ passed) as (found & ? & ?); [lra |]. exists found. auto with datatypes.
  Qed.
End Ranges.

(** Whether a scenario's range for 1 − a holds all of a row's. *)
Definition spans (row sc : scenario) : bool :=
  if sc_x sc <=? sc_x row then sc_y row <=? sc_y sc else false.

(** Whether every possible 1 − b is covered while 1 − a is in this row. The reserves end at h. *)
Definition test_row (h : Q) (further : list scenario) (row : scenario) : bool :=
  (sc_s row <=? sc_x row) && (sc_y row <=? sc_t row)
  && if sc_y row <=? 1 - h then true else leads sc_s sc_t (sc_s row) 0 (filter (spans row) further).

(** Whether all possible values are in some box. *)
Definition test_boxes (P : parameters) (rows further : list scenario) : bool :=
  leads sc_x sc_y (1 # 2) 0 rows && forallb (test_row (top_of (reserves_of P)) further) rows.

Lemma test_boxes_sound P rows further gap narrow :
  test_boxes P rows further = true -> possible P gap narrow ->
  exists sc, In sc (rows ++ further) /\ in_box sc gap narrow.
Proof.
  unfold test_boxes, possible, in_box. read_tests. intros [all each] range.
  destruct (leads_sound _ _ _ gap _ _ all) as (row & listed & inside); [lra |].
  specialize (each row listed). unfold test_row in each. read_tests. destruct each as [wide below].
  destruct (Qlt_le_dec narrow (sc_s row)); [| exists row; split; [auto with datatypes | lra]].
  destruct (Qleb_spec (sc_y row) (1 - top_of (reserves_of P))); [lra |].
  destruct (leads_sound _ _ _ narrow _ _ below) as (sc & [? spanning]%filter_In & ?); [lra |].
  exists sc. split; [auto with datatypes |]. unfold spans in spanning.
  destruct (Qleb_spec (sc_x sc) (sc_x row)); [read_tests; lra | easy].
Qed.

(** Tests [covers]. *)
Definition test_cover (P : parameters) (rows further : list scenario) : bool :=
  forallb (fun X => test_boxes P (filter (admits X) rows) (filter (admits X) further))
          [SideA; SideB].

Theorem test_cover_sound P rows further :
  test_cover P rows further = true -> covers P (rows ++ further).
Proof.
  unfold test_cover. read_tests. intros each X gap narrow. rewrite filter_app.
  apply test_boxes_sound, each. destruct X; cbn; auto.
Qed.
