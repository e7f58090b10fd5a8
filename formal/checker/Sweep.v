(** * Testing neighbouring scenarios at once

    A scenario's weights often serve its neighbours too. So the sweep widens its box over some of
    those that follow, and if that passes it skips them. On a fine partition that saves more
    than half of the tests. *)

From AH Require Export Conditions.

(** The first scenario, with a box that also holds the other's. *)
Definition widen (sc other : scenario) : scenario := {|
  sc_x := Qmin (sc_x sc) (sc_x other); sc_y := Qmax (sc_y sc) (sc_y other);
  sc_s := Qmin (sc_s sc) (sc_s other); sc_t := Qmax (sc_t sc) (sc_t other); sc_low := sc_low sc;
  sc_w := sc_w sc; sc_z := sc_z sc; sc_prices := sc_prices sc;
  has_threshold := has_threshold sc; sc_plain := sc_plain sc; sc_answering := sc_answering sc
|}.

(** The same for a list of others. *)
Definition widened : scenario -> list scenario -> scenario :=
  fold_right (fun other wide => widen wide other).

Lemma includes_itself sc : includes sc sc.
Proof. easy. Qed.

Lemma widened_includes sc others : includes (widened sc others) sc.
Proof.
  induction others as [|other rest IH]; [easy|]. intros X gap narrow admitted inside.
  destruct (IH X gap narrow admitted inside) as [same [[? ?] [? ?]]]. split; [exact same|].
  repeat split; (apply Q.min_le_iff || apply Q.max_lt_iff); now left.
Qed.

(** Tests [includes]. *)
Definition test_includes (wide sc : scenario) : bool :=
  forallb (fun X => implb (admits X sc) (admits X wide)) [SideA; SideB]
  && (sc_x wide <=? sc_x sc) && (sc_y sc <=? sc_y wide)
  && (sc_s wide <=? sc_s sc) && (sc_t sc <=? sc_t wide).

Lemma test_includes_sound wide sc : test_includes wide sc = true -> includes wide sc.
Proof.
  unfold test_includes, includes, in_box. read_tests.
  intros [[[[sides ?] ?] ?] ?] X gap narrow admitted inside. split; [|lra].
  specialize (sides X). rewrite admitted in sides. apply sides. destruct X; cbn; auto.
Qed.

Section Sweep.
  (** Two tests of a scenario. The second is slower and passes more. *)
  Variables coarse fine : scenario -> bool.

  (** Whether each scenario is included in one that passes a test, or has [passed] before. The box
      is widened over [ahead] more, which grows with each success and halves with each failure. *)
  Fixpoint sweep (passed : list scenario) (ahead : nat) (scenarios : list scenario) : bool :=
    match scenarios with
    | [] => true
    | sc :: rest =>
        if existsb (fun wide => test_includes wide sc) passed then sweep passed ahead rest else
        let wide := widened sc (firstn ahead rest) in
        if coarse wide then sweep [wide] (S ahead) rest
        else if if coarse sc then true else fine sc then sweep [] (ahead / 2) rest
        else false
    end.

  Variable is_valid : scenario -> Prop.
  Hypothesis coarse_sound : forall sc, coarse sc = true -> is_valid sc.
  Hypothesis fine_sound : forall sc, fine sc = true -> is_valid sc.

  Theorem sweep_sound scenarios : forall passed ahead,
    sweep passed ahead scenarios = true -> Forall is_valid passed ->
    Forall (fun sc => exists wide, is_valid wide /\ includes wide sc) scenarios.
  Proof.
    induction scenarios as [|sc rest IH]; [easy|]. cbn [sweep]. intros passed ahead swept valid.
    destruct existsb eqn:skipped; [|destruct (coarse (widened _ _)) eqn:wide].
    - apply existsb_exists in skipped as (wide & here & ?%test_includes_sound).
      constructor; [|eauto]. rewrite Forall_forall in valid. eauto.
    - constructor; eauto using widened_includes.
    - destruct (coarse sc) eqn:quick; [|destruct (fine sc) eqn:slow; [|easy]];
        constructor; eauto using includes_itself.
  Qed.
End Sweep.
