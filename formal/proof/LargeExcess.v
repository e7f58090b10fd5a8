(** * The items of a large mode nearly pay for its containers

    This sharpens the paper's Lemmas 19 and 21 for an ordinary large mode, and its Lemmas 15 and 16
    for the threshold class. *)

From AH Require Export Weights.

(** The arithmetic of the threshold class. A convenient container saves at least [saving], which is
    1 − w or v − u, and a temporary one costs d = u + z − v more than a regular one. By Φ ≥ 0, the
    convenient ones make up for all but 2/α₂ of the temporary ones. *)
Lemma threshold_arithmetic u v w z paired saving n n2 beta T C :
  0 < paired <= 1 -> 0 <= z /\ z <= w /\ w <= 1 -> threshold_constraints u v w z paired ->
  saving == 1 - w \/ saving == v - u ->
  balanced paired n n2 beta T C -> 0 <= beta -> 0 <= T -> 0 <= C <= n2 ->
  (1 - z - u) * n + (z - u) * n2 + u * beta + (u + z - v) * T - saving * C <= 3 + 2 / paired.
Proof.
  intros range w_range (ordered & first & second & third) either (delta_range & declared & phi)
    beta_nonneg T_nonneg C_range.
  set (delta := paired * n - n2) in *. set (d := u + z - v).
  (* What an average bin has to spare, by the first constraint. *)
  set (spare := u * (1 + paired) + z * (1 - paired) - 1).
  assert (spare_nonneg : 0 <= spare) by (unfold spare; lra).
  assert (covered : (1 - paired) * d <= spare + paired * saving).
  { unfold d, spare. destruct either as [-> | ->]; lra. }
  assert (temporary : d * T - saving * C - spare * n <= 2 / paired).
  { apply Qle_shift_div_l; [easy|].
    assert (spare * C <= spare * (paired * n)) by (unfold delta in *; nra).
    assert ((1 - paired) * d * C <= (spare + paired * saving) * C) by now apply Qmult_le_compat_r.
    destruct (Qlt_le_dec 0 d) as [dearer | cheaper].
    - assert (paired * T * d <= (delta + (1 - paired) * C) * d) by (apply Qmult_le_compat_r; lra).
      assert (d_small : d <= 1) by (unfold d; lra).
      assert (delta * d <= 2) by (clear - dearer delta_range d_small; nra). lra.
    - assert (0 <= paired * T * - d) by (repeat apply Qmult_le_0_compat; lra).
      assert (0 <= paired * saving * C) by (repeat apply Qmult_le_0_compat; lra).
      assert (0 <= spare * C) by now apply Qmult_le_0_compat. lra. }
  assert (0 <= (1 - u + z) * delta /\ 0 <= (1 - u) * beta) by (split; apply Qmult_le_0_compat; lra).
  unfold spare, delta in *. lra.
Qed.

Section LargeExcess.
  Variables (P : parameters) (sc : scenario) (gap : Q) (st : state) (j : nat) (paired : Q).
  Hypothesis at_end : setting P sc gap st.
  Hypothesis j_large : plan_of (mode_at P j) = LargePlan paired.

  Local Notation k := (mode_at P j).
  Local Notation omega := (amortized P sc k).
  Local Notation u := (sc_u sc k).
  Local Notation v := (sc_v sc k).
  Local Notation w := (sc_w sc).
  Local Notation z := (sc_z sc).

  Let P_valid := valid_set _ _ _ _ at_end.
  Let formed := is_well_formed _ _ (run_invariant _ _ _ _ at_end).
  Let counts := has_large_counts _ _ (run_invariant _ _ _ _ at_end) j paired gap j_large.
  Let paired_in_range := paired_range P P_valid j paired j_large.

  Lemma k_large : is_large k = true.
  Proof. unfold is_large. now rewrite j_large. Qed.

  Lemma upper_range : 1 # 3 < upper k <= 1 # 2.
  Proof. apply (large_range P P_valid), k_large. Qed.

  Lemma no_container_fee : container_fee P sc k = 0.
  Proof. unfold container_fee. now rewrite k_large. Qed.

  (** The three kinds of container of the mode. *)
  Inductive of_large_mode : container -> Prop :=
  | large_single size : size <= upper k -> of_large_mode (Single j size)
  | large_declared size : of_large_mode (Declared j size)
  | large_double first second : of_large_mode (Double j first second).

  Lemma large_member m :
    In m (members st) -> of_mode j (held m) = true ->
    of_large_mode (held m) /\
    unpaid P sc gap m == charge P sc m - sum (weight_in P sc gap k) (sizes_of (held m)).
  Proof.
    intros checked%(member_sound P st m formed) own%Nat.eqb_eq.
    split; [|unfold unpaid; rewrite own, no_container_fee; lra].
    destruct (held m) as [|j' size| | |]; cbn [mode_number] in own; try rewrite own in *;
      try constructor.
    - generalize j_large. now rewrite <- own.
    - apply (sound_range P P_valid _ size checked (in_eq _ _)).
    - destruct checked as [[listed _] _]. unfold is_listed in listed. now rewrite j_large in listed.
  Qed.

  (** ** An ordinary large mode *)

  Local Notation c1 := (deficit P sc k (type_at k 0)).
  Local Notation c2 := (deficit P sc k (type_at k 1)).

  Lemma large_types : types_of k = [counted_type k 1 (1 - paired); counted_type k 2 paired].
  Proof. unfold types_of. now rewrite j_large. Qed.

  Lemma ordinary_weight : 0 <= omega /\ (1 - paired) * c1 + paired * c2 == 0.
  Proof.
    pose proof paired_in_range.
    assert (nonzero : 0 < mean_content k) by (unfold mean_content; rewrite large_types; cbn; lra).
    split.
    - apply amortized_nonneg; [apply at_end | apply k_large | easy|].
      rewrite large_types. intros t [<- | [<- | []]]; cbn [share counted_type]; lra.
    - apply (deficits_cancel P sc) in nonzero; unfold type_at; rewrite large_types in *;
        cbn [sum nth share counted_type] in *; lra.
  Qed.

  (** A container leaves c₁ or c₂ unpaid, and ω more if it is declared. *)
  Lemma ordinary_unpaid m :
    is_threshold sc k = false -> In m (members st) ->
    one_if (of_mode j (held m)) * unpaid P sc gap m
    <= c1 * one_if (of_mode j (held m)) + (c2 - c1) * one_if (of_type_2 j (held m))
       + omega * one_if (is_declared j (held m)).
  Proof.
    intros ordinary here. destruct (of_mode j (held m)) eqn:own.
    2: { destruct (other_mode_uncounted j gap true _ own) as (-> & -> & _). cbn [one_if]. lra. }
    destruct (large_member m here own) as [kind ->]. pose proof upper_range.
    pose proof (fun bound => charge_le_required P sc gap st m true bound at_end here) as charged.
    unfold deficit, type_at, weight_in.
    rewrite large_types, j_large, k_large, no_container_fee, ordinary.
    destruct kind; cbn [of_type_2 is_declared volume] in *; rewrite ?own;
      cbn [nth counted_type type_volume content sizes_of sum one_if].
    - assert (charge P sc m <= required sc true (1 * upper k)); [|lra].
      apply charged. right. split; [lra | easy].
    - assert (charge P sc m <= required sc true (2 * upper k)); [|lra].
      apply charged. left. repeat split. lra.
    - assert (charge P sc m <= required sc true (2 * upper k)); [|lra].
      apply charged. left. repeat split. lra.
  Qed.

  (** The sum is (c₁ − c₂)·δ + ω·β. *)
  Lemma ordinary_excess :
    is_threshold sc k = false -> unpaid_by P sc gap j st <= 2 * Qmax (c1 - c2) 0 + 2 * omega.
  Proof.
    intros ordinary. eapply Qle_trans.
    { apply (sum_le_tallies _ [(c1, fun m => of_mode j (held m));
                               (c2 - c1, fun m => of_type_2 j (held m));
                               (omega, fun m => is_declared j (held m))]).
      intros m ?%(ordinary_unpaid m ordinary). cbn [sum fst snd]. lra. }
    cbn [sum fst snd]. rewrite <- !count_tally.
    destruct ordinary_weight as [nonneg cancel].
    pose proof (two_declared _ _ _ _ counts) as declared.
    destruct counts as (delta_range & _).
    apply (Qmult_le_compat_r _ _ omega) in declared; [|easy].
    assert ((c1 - c2) * (paired * count (of_mode j) st - count (of_type_2 j) st)
            <= 2 * Qmax (c1 - c2) 0).
    { destruct (Q.max_spec (c1 - c2) 0) as [[? ->] | [? ->]]; nra. }
    assert (((1 - paired) * c1 + paired * c2) * count (of_mode j) st == 0)
      by (rewrite cancel; lra).
    lra.
  Qed.

  (** ** The threshold class *)

  (** The least that a convenient container saves. *)
  Definition saving : Q := Qmin (1 - w) (v - u).

  (** A regular type 1 container leaves 1 − z − u unpaid, a temporary one 1 − v, and one of type 2
      leaves 1 − 2u, with u more if it is declared and less if it is convenient. *)
  Lemma threshold_unpaid m :
    is_threshold sc k = true -> u <= v -> In m (members st) ->
    one_if (of_mode j (held m)) * unpaid P sc gap m
    <= (1 - z - u) * one_if (of_mode j (held m)) + (z - u) * one_if (of_type_2 j (held m))
       + u * one_if (is_declared j (held m)) + (u + z - v) * one_if (temporary_above j gap m)
       - saving * one_if (convenient j gap m).
  Proof.
    intros threshold ordered here. destruct m as [is_matched c]. cbn [held].
    destruct (of_mode j c) eqn:own.
    2: { destruct (other_mode_uncounted j gap is_matched c own) as (-> & -> & -> & ->).
         cbn [one_if]. lra. }
    destruct (large_member _ here own) as [kind ->]. pose proof upper_range.
    assert (saving <= 1 - w /\ saving <= v - u) by (split; [apply Q.le_min_l | apply Q.le_min_r]).
    assert (pair_sign : (1 # 2 <? 2 * upper k) = true) by (apply Qltb_true; lra).
    unfold weight_in, charge, temporary_above, convenient, is_positive. rewrite j_large, threshold.
    cbn [held matched] in *.
    destruct kind as [size small | size | first second];
      cbn [of_type_2 is_declared volume sizes_of sum existsb]; rewrite own, ?pair_sign.
    - assert (sign : (1 # 2 <? size) = false) by (apply Qltb_false; lra). rewrite sign.
      destruct is_matched; [destruct (gap <? size); cbn -[mode_at]; lra|].
      destruct (gaps_in_scenario _ _ _ _ at_end) as (narrow & _ & _ & separated).
      apply unmatched_member, separated in here.
      unfold is_positive in here. cbn [volume suits_reserve is_reserved is_single orb] in here.
      rewrite sign in here. apply Qltb_true in here as ->. cbn -[mode_at]. lra.
    - destruct is_matched, (gap <? size); cbn -[mode_at]; lra.
    - destruct is_matched, (gap <? first), (gap <? second); cbn -[mode_at]; lra.
  Qed.

  Lemma threshold_excess :
    is_threshold sc k = true -> threshold_constraints u v w z paired ->
    unpaid_by P sc gap j st <= 3 + 2 / paired.
  Proof.
    intros threshold constraints. eapply Qle_trans.
    { apply (sum_le_tallies _ [(1 - z - u, fun m => of_mode j (held m));
                               (z - u, fun m => of_type_2 j (held m));
                               (u, fun m => is_declared j (held m));
                               (u + z - v, temporary_above j gap); (- saving, convenient j gap)]).
      intros m ?%(threshold_unpaid m threshold); [cbn [sum fst snd]; lra | apply constraints]. }
    cbn [sum fst snd]. rewrite <- !count_tally.
    eapply Qle_trans; [|apply (threshold_arithmetic u v w z paired saving)]; try exact counts;
      auto using count_nonneg, tally_nonneg.
    - lra.
    - apply at_end.
    - unfold saving. destruct (Q.min_dec (1 - w) (v - u)); auto.
    - split; [apply tally_nonneg|]. rewrite count_tally. apply tally_le. now intros m ?%andb_prop.
  Qed.

  Theorem large_excess :
    (is_threshold sc k = true -> threshold_constraints u v w z paired) ->
    unpaid_by P sc gap j st <= excess P sc k.
  Proof.
    intros constraints. unfold excess. rewrite j_large.
    destruct (is_threshold sc k) eqn:threshold; auto using threshold_excess, ordinary_excess.
  Qed.
End LargeExcess.
