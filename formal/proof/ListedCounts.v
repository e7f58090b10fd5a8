(** * A small or tiny mode keeps to its shares (paper, Lemmas 10 and 19) *)

From AH Require Export Shape.

Section ListedCounts.
  Variable P : parameters.
  Hypothesis P_valid : valid_parameters P.
  Variable j : nat.
  Hypothesis j_listed : is_listed (mode_at P j) = true.

  (** The invariant of this file. *)
  Record listed_counts (st : state) : Prop := {
    (** At most one container is open. *)
    one_open : count (waits P j) st <= 1;
    (** nᵢ − αᵢ·n ≤ 1 − αᵢ. *)
    near_share : forall i, (i < length (types_of (mode_at P j)))%nat ->
      let alpha := share (type_at (mode_at P j) i) in
      count (of_type j i) st - alpha * count (of_mode j) st <= 1 - alpha
  }.

  Lemma share_range i :
    (i < length (types_of (mode_at P j)))%nat -> 0 < share (type_at (mode_at P j) i) <= 1.
  Proof.
    intros typed%type_at_in. pose proof (listed_types P P_valid j j_listed) as checked.
    split; [now apply (shares_positive _ checked) | now apply (share_at_most_1 _ _ checked)].
  Qed.

  Lemma listed_counts_start : listed_counts [].
  Proof. split; [easy|]. intros i ?%share_range. cbn [count sum]. lra. Qed.

  (** The counts of mode j rise as they do by one more container c. *)
  Definition adds (st st' : state) (c : container) : Prop :=
    count (waits P j) st' == count (waits P j) st + one_if (waits P j c) /\
    count (of_mode j) st' == count (of_mode j) st + one_if (of_mode j c) /\
    forall i, count (of_type j i) st' == count (of_type j i) st + one_if (of_type j i c).

  (** No count of mode j changes, but that a container may close. *)
  Lemma unaffected st st' :
    count (waits P j) st' <= count (waits P j) st ->
    count (of_mode j) st' == count (of_mode j) st ->
    (forall i, count (of_type j i) st' == count (of_type j i) st) ->
    listed_counts st -> listed_counts st'.
  Proof.
    intros open all types [at_most_one near]. split; [lra|].
    intros i typed. cbv zeta. rewrite all, types. now apply near.
  Qed.

  Lemma large_is_other j' : is_large (mode_at P j') = true -> Nat.eqb j' j = false.
  Proof.
    intros large. apply Nat.eqb_neq. intros ->.
    unfold is_large, is_listed in *. now destruct (plan_of _).
  Qed.

  Lemma waits_own c : of_mode j c = false -> waits P j c = false.
  Proof. intros other. destruct c; try easy. unfold waits. now rewrite other. Qed.

  (** A new container of mode j comes only when none is open, and is of a type that is due. *)
  Lemma arrival_counts st st' c :
    well_formed P st -> arrives P st c -> adds st st' c -> listed_counts st -> listed_counts st'.
  Proof.
    intros formed (j' & size & _ & none & new) (open & all & types).
    destruct (of_mode j c) eqn:own.
    2: { rewrite (waits_own c own) in open. cbn [one_if] in *. apply unaffected; try lra.
         intros i. rewrite types, other_mode by easy. cbn [one_if]. lra. }
    destruct new as [_ | large _ | large _ | _]; unfold of_mode in own; cbn [mode_number] in own.
    - apply Nat.eqb_eq in own. now rewrite <- own in j_listed.
    - now rewrite large_is_other in own.
    - now rewrite large_is_other in own.
    - apply Nat.eqb_eq in own as ->. intros [_ near]. split.
      + rewrite open, none, Qplus_0_l. apply one_if_range.
      + intros i typed. specialize (near i typed). apply share_range in typed.
        destruct (due_type_is_due P P_valid st j formed j_listed) as [_ due%Qleb_true].
        cbv zeta in *. rewrite all, types. unfold of_type at 2, of_mode at 1. cbn [mode_number].
        rewrite Nat.eqb_refl.
        destruct (Nat.eqb_spec (due_type P st j) i) as [<- | _]; cbn [andb one_if]; lra.
  Qed.

  (** An item never opens a container that was closed. *)
  Lemma add_closes j' size c :
    waits P j' c = true -> one_if (waits P j (add size c)) <= one_if (waits P j c).
  Proof.
    intros waiting. destruct (Nat.eqb_spec (mode_number c) j) as [own | other].
    - rewrite <- (waits_mode P _ _ waiting), own in waiting. rewrite waiting. apply one_if_range.
    - rewrite waits_own; [apply one_if_range|]. apply Nat.eqb_neq. now destruct c.
  Qed.

  Theorem changes_listed_counts st st' :
    well_formed P st -> changes P st st' -> listed_counts st -> listed_counts st'.
  Proof.
    intros formed (delta & effect & shift). pose proof (shifts_count shift) as counts.
    destruct effect as [? j' size c waiting _ _ | c d arrival | c arrival _ | j' size first _ _
                       | j'' i sizes j' first arrival lacks _ | size _ |]; cbn [held] in counts.
    - pose proof (add_closes j' size c waiting).
      apply unaffected; intros; rewrite counts; [lra | |]; destruct c; cbn; lra.
    - apply (arrival_counts st st' c); try easy. repeat split; intros; rewrite counts; lra.
    - now apply (arrival_counts st st' c).
    - apply unaffected; intros; rewrite counts; cbn; lra.
    - assert (other : Nat.eqb j' j = false).
      { apply large_is_other. unfold lacks_type_2, is_large in *.
        now destruct (plan_of (mode_at P j')). }
      apply (arrival_counts st st' (Listed j'' i sizes)); try easy.
      repeat split; intros; rewrite counts; cbn; rewrite ?other; cbn; lra.
    - assert (other : of_mode j (Huge false size) = false) by now destruct j.
      apply unaffected; intros; rewrite counts, ?other; cbn; lra.
    - apply unaffected; intros; rewrite counts; lra.
  Qed.
End ListedCounts.
