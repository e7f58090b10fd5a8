(** * Another packing of the same items, and the argument by weights *)

From AH Require Export KindTotals.

(** [best] lists the contents of the bins of a valid packing of the items in [s]. *)
Record repacks (s : state) (best : list (list Q)) : Prop := {
  same_items : Permutation (flat_map contents s) (concat best);
  all_fit : forall c, In c best -> sum (fun x => x) c <= 1;
}.

(** What a bin weighs beyond 3/4. *)
Definition excess (w : Q -> Q) (b : bin) : Q := sum w (contents b) - (3 # 4).

Section Optimum.
  Context s best (shape : shaped s) (other : repacks s best).

  Lemma same_weight w : sum (fun b => sum w (contents b)) s == sum (sum w) best.
  Proof.
    rewrite <- sum_flat_map, (sum_permuted _ _ _ (same_items _ _ other)).
    rewrite <- (map_id best) at 1. rewrite <- flat_map_concat_map. apply sum_flat_map.
  Qed.

  Lemma same_members x : (exists i, In x (contents s.[i])) <-> exists c, In c best /\ In x c.
  Proof.
    rewrite <- in_concat, <- (same_items _ _ other), in_flat_map. split.
    - intros [i here]. exists s.[i]. split; [|easy].
      destruct (nth_in_or_default i s empty_bin) as [| unused]; [easy|].
      unfold bin_at in here. now rewrite unused in here.
    - intros (b & (i & _ & <-)%(In_nth _ _ empty_bin) & here). now exists i.
  Qed.

  Lemma best_positive c x : In c best -> In x c -> 0 < x.
  Proof.
    intros ? ?. destruct (proj2 (same_members x)) as [i here]; [eauto|].
    now apply (all_sound _ shape i).
  Qed.

  Lemma total_size : sum level s <= number (length best).
  Proof.
    unfold level, number. rewrite same_weight, <- (Qmult_1_l (inject_Z _)), <- sum_const.
    apply sum_le, other.
  Qed.

  (** Beside a large item there is room for less than 1/2. *)
  Lemma beside_large c :
    In c best -> existsb large c = true ->
    exists L rest, large L = true /\ L + sum (fun x => x) rest <= 1 /\
                   (forall x, In x rest -> 0 < x /\ large x = false) /\
                   forall w, sum w c == w L + sum w rest.
  Proof.
    intros listed (L & (before & after & ->)%in_split & is_large)%existsb_exists.
    pose proof (fun w => sum_permuted w _ _ (Permutation_sym (Permutation_middle before after L)))
      as sums.
    pose proof (all_fit _ _ other _ listed) as fits. rewrite sums in fits. cbn [sum] in fits.
    assert (each : forall x, In x (before ++ after) -> 0 < x).
    { intros x [? | ?]%in_app_or; apply (best_positive _ x listed); auto with datatypes. }
    exists L, (before ++ after). repeat split; auto. apply Qltb_false. read_tests.
    assert (x <= sum (fun x => x) (before ++ after)); [|lra].
    apply (term_le_sum (fun x => x)); auto using Qlt_le_weak.
  Qed.

  (** Our bins weigh 3/4 each, and the others at most 5/4, but for a total error below 1/4. *)
  Lemma by_weight w :
    - (1 # 4) < sum (excess w) s + sum (fun c => (5 # 4) - sum w c) best ->
    (3 * length s <= 5 * length best)%nat.
  Proof.
    unfold excess. rewrite sum_less_each, same_weight, sum_minus, sum_const.
    fold (number (length best)). intros ?.
    assert (bound : 3 * number (length s) < 5 * number (length best) + 1) by lra. round_with bound.
  Qed.
End Optimum.
