(** * No online algorithm has a ratio below 1.54, or an absolute ratio below 5/3

    An opponent sends N items of each of a few sizes, the smallest first, and may stop after any
    batch. Weights on the sizes show that no algorithm does well at every stop.

    The bounds also show that the statement is not empty. They would fail if [has_ratio] let an
    algorithm look ahead, drop an item, overfill a bin or go uncounted, or if there were no packing
    to compare with. *)

From AH Require Import Stops.

Lemma ratio_raised algorithm R R' Psi :
  has_ratio algorithm R Psi -> R <= R' -> has_ratio algorithm R' Psi.
Proof.
  intros ratio higher sizes [fits few]%ratio. split; [easy|]. intros other same good.
  specialize (few other same good). destruct (bins_at_most other _ (incl_refl _)) as [? _]. nra.
Qed.

(** Sizes after Balogh, Békési and Galambos, in a capacity of 347214. *)
Definition five_batches : list batch :=
  [ {| size := 1177; per := 294; weight := 1; price := 6 |};
    {| size := 7087; per := 42; weight := 6; price := 36 |};
    {| size := 49603; per := 6; weight := 42; price := 84 |};
    {| size := 115739; per := 2; weight := 84; price := 84 |};
    {| size := 173608; per := 1; weight := 84; price := 84 |} ].

(** Whatever the constant, the ratio of an online algorithm is at least 1.540345… *)
Theorem no_ratio_below_1_54 algorithm R Psi : has_ratio algorithm R Psi -> 10633 # 6903 <= R.
Proof.
  intros ratio. apply (ratio_raised _ _ (Qmax R 0)) in ratio; [|apply Q.le_max_l].
  apply (forces 347214 294 _ _ _ five_batches) in ratio; [| | |apply Q.le_max_r].
  - change (63798 <= Qmax R 0 * 41418) in ratio.
    destruct (Q.max_spec R 0) as [[_ most] | [_ most]]; lra.
  - cbn [priced five_batches weigh_at_most prices size weight price]. repeat split; lia.
  - cbn [stoppable five_batches].
    repeat apply conj; try apply Nat.leb_le; try apply Qle_bool_iff; vm_compute; trivial.
Qed.

Theorem no_ratio_below_four_thirds algorithm R Psi : has_ratio algorithm R Psi -> 4 # 3 <= R.
Proof. intros ?%no_ratio_below_1_54. lra. Qed.

(** Sizes after Yao, in a capacity of 41. *)
Definition three_batches : list batch :=
  [ {| size := 6; per := 6; weight := 1; price := 2 |};
    {| size := 14; per := 2; weight := 2; price := 2 |};
    {| size := 21; per := 1; weight := 2; price := 2 |} ].

Lemma three_stops algorithm measure :
  let after sent N := measure (run algorithm (input 41 N (firstn sent three_batches))) in
  cost 41 algorithm (6 * 1) measure [] (firstn 3 three_batches)
  = 2 * after 1%nat (1 * 6)%nat + (2 * after 2%nat (3 * 2)%nat + (2 * after 3%nat (6 * 1)%nat + 0)).
Proof. reflexivity. Qed.

(** With no constant the ratio is at least 5/3. For six items a batch, the bins at the three stops
    add up to at least 15. Good packings take 1, 3 and 6, so a lower ratio allows 1, 4 and 9. *)
Theorem no_absolute_ratio_below_five_thirds algorithm R : has_ratio algorithm R 0 -> 5 # 3 <= R.
Proof.
  intros ratio. apply Qnot_lt_le. intros low. apply (Q.max_lub_lt _ 0) in low; [|easy].
  apply (ratio_raised _ _ (Qmax R 0)) in ratio; [|apply Q.le_max_l].
  pose proof (fun sent copies m =>
    stop 41 _ _ _ (firstn sent three_batches) copies m ratio (Q.le_max_r R 0)) as stops.
  destruct (stops 1 6 1)%nat as [_ first], (stops 2 2 3)%nat as [_ second],
    (stops 3 1 6)%nat as [fits third];
    try apply Nat.leb_le; try apply Qle_bool_iff; try reflexivity.
  apply bins_pay in fits.
  2: { cbn [priced firstn three_batches weigh_at_most prices size weight price].
       repeat split; lia. }
  rewrite three_stops in fits. change (number (6 * 1) * _) with 30 in fits.
  apply (Qle_lt_trans _ _ (inject_Z 2)), (whole_lt _ _ (bins_whole _)) in first.
  apply (Qle_lt_trans _ _ (inject_Z 5)), (whole_lt _ _ (bins_whole _)) in second.
  apply (Qle_lt_trans _ _ (inject_Z 10)), (whole_lt _ _ (bins_whole _)) in third.
  all: unfold inject_Z in *; cbn [Z.of_nat Pos.of_succ_nat Pos.succ]; lra.
Qed.
