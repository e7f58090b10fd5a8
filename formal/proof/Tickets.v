(** * One of the two counters of tickets is always low

    A counter rises only while the other is below D, and falls only from D or more. *)

From AH Require Export Shape.

Section Tickets.
  Variable P : parameters.
  Hypothesis P_valid : valid_parameters P.

  (** The invariant, as arithmetic: A ≥ 0, B ≥ 0 and min(A, B) < D. *)
  Definition one_low (A B : Q) : Prop := 0 <= A /\ 0 <= B /\ (A < trigger P \/ B < trigger P).

  (** The invariant of this file. *)
  Definition ticket_counts (st : state) : Prop :=
    one_low (tickets P SideA st) (tickets P SideB st).

  Lemma ticket_counts_start : ticket_counts [].
  Proof.
    pose proof (trigger_positive P). unfold ticket_counts, one_low. cbn [tickets sum]. lra.
  Qed.

  Lemma low_exists st : ticket_counts st -> exists X, tickets P X st < trigger P.
  Proof. intros (_ & _ & [low | low]); eauto. Qed.

  Lemma tickets_sum X st : tickets P X st == sum (fun m => tickets_for P X (held m)) (members st).
  Proof. unfold members. rewrite sum_flat_map. apply sum_ext. now intros []. Qed.

  Lemma amount_range j : 0 <= amount (mode_at P j) <= trigger P.
  Proof.
    split.
    - unfold amount. change 0 with (inject_Z 0). destruct role_of; rewrite <- Zle_Qle; lia.
    - apply Q.max_le_iff. destruct (mode_at_cases P j) as [-> | [here _]]; [now left | right].
      now apply greatest_ge.
  Qed.

  (** What one pick of mode j does to the counter of side X. *)
  Definition step (j : nat) (X : side) : Q :=
    if same_side (counter_of (mode_at P j)) X then change_of (mode_at P j) else 0.

  Lemma tickets_for_steps X c : tickets_for P X c == picks c * step (mode_number c) X.
  Proof. unfold tickets_for, step. destruct same_side; ring. Qed.

  (** A plain pick leaves the other counter below D, and an answering one takes at most D. *)
  Lemma pick_one_low st size :
    let j := picked_mode P st size in
    ticket_counts st ->
    one_low (tickets P SideA st + step j SideA) (tickets P SideB st + step j SideB).
  Proof.
    intros j. generalize (amount_range j). subst j.
    unfold ticket_counts, one_low, step, counter_of, change_of, picked_mode.
    set (other := tickets P (opposite _) st).
    destruct (class_cases P P_valid size) as [[only ->] | (c & plain & answering & _ & _ & same)].
    - destruct (other <? _); unfold amount, is_answering; rewrite only;
        destruct side_of; cbn [same_side]; lra.
    - destruct (Qltb_spec other (trigger P)) as [low | high]; subst other; unfold side_of in *.
      + unfold is_answering. rewrite plain. clear same.
        destruct is_large; cbn [same_side opposite] in *; lra.
      + rewrite answering, same. clear same.
        destruct is_large; cbn [same_side opposite] in *; lra.
  Qed.

  (** The counters stay, or change as they do by the pick of some item. *)
  Definition may_rise (st : state) (rise : side -> Q) : Prop :=
    (forall X, rise X == 0) \/ exists size, forall X, rise X == step (picked_mode P st size) X.

  Lemma arrival_rise st c rise :
    arrives P st c -> (forall X, rise X == step (mode_number c) X) -> may_rise st rise.
  Proof.
    intros (j & size & -> & _ & new) same. destruct new; [left | right; now exists size ..].
    intros X. rewrite same. now destruct X.
  Qed.

  (** A move makes at most one pick. To declare a temporary container is none. *)
  Lemma change_rise st delta :
    well_formed P st -> change P st delta ->
    may_rise st (fun X => delta (fun m => tickets_for P X (held m))).
  Proof.
    assert (one_pick : forall X c, arrives P st c -> tickets_for P X c == step (mode_number c) X).
    { intros X c (j & size & _ & _ & new). rewrite tickets_for_steps.
      destruct new; cbn [picks]; lra. }
    intros formed [? j size c waiting here picked | c d new | c new _ | j size first new _
                  | j' i sizes j first new _ _ | size _ |]; cbn [held].
    - apply (member_sound P _ _ formed) in here as [kind _]. destruct (waits_mode P _ _ waiting).
      destruct c; try easy; [right; exists size; rewrite <- (picked kind) | left];
        intros X; rewrite !tickets_for_steps; cbn [add picks mode_number]; lra.
    - apply (arrival_rise _ _ _ new). intros X. rewrite (one_pick X c new). lra.
    - apply (arrival_rise _ _ _ new). auto.
    - apply (arrival_rise _ _ _ new). intros X. rewrite !tickets_for_steps. cbn [picks mode_number].
      lra.
    - apply (arrival_rise _ _ _ new). intros X. rewrite !tickets_for_steps. cbn [picks mode_number].
      lra.
    - left. now intros [].
    - now left.
  Qed.

  Theorem changes_ticket_counts st st' :
    well_formed P st -> changes P st st' -> ticket_counts st -> ticket_counts st'.
  Proof.
    intros formed (delta & effect%change_rise & shift) before; [|easy].
    unfold ticket_counts, one_low. rewrite !tickets_sum, !(shift _), <- !tickets_sum.
    destruct effect as [same | [size same]]; rewrite !same.
    - now rewrite !Qplus_0_r.
    - now apply pick_one_low.
  Qed.
End Tickets.
