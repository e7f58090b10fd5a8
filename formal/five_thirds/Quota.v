(** * The waiting bins never exceed the quota

    So each special bin comes with just the quota of newly matched bins. The rules test the quota
    only for two small items. A bin that turns low with a large item is the only low bin. *)

From AH Require Export FirstFit.

(** The sum of the first g quotas: 0, 3, 5, 9, 13, … *)
Fixpoint quotas (g : nat) : nat := match g with O => O | S g => quotas g + quota g end.

Record on_quota (s : state) : Prop := {
  matched_count : count matched s = quotas (count special s);
  waiting_count : (count waits s <= quota (count special s))%nat;
}.

Lemma quotas_value g :
  (g = 0 /\ quotas g = 0 /\ quota g = 3 \/ g = 1 /\ quotas g = 3 /\ quota g = 2 \/
   2 <= g /\ quotas g + 3 = 4 * g /\ quota g = 4)%nat.
Proof. induction g as [|[|g] IH]; cbn [quotas quota] in *; lia. Qed.

Lemma on_quota_start : on_quota [].
Proof. split; cbn; lia. Qed.

Section Put.
  Context i a s (move : may_put i a s) (shape : shaped s) (fit : fitted s).

  (** A single that turns low with a large item has an item below 1/4, so older multis are above
      3/4. It was at most 3/5, so younger multis are above 4/5. *)
  Lemma only_low_bin :
    single s.[i] = true -> waits (add a s.[i]) = true -> 1 # 2 < a \/ 1 # 2 < level s.[i] ->
    forall j, waits (put i a s).[j] = true -> j = i.
  Proof.
    intros (is_regular & _ & b & alone & b_level)%single_item (_ & _ & is_low & modest)%waits_spec
      one_large j.
    destruct (put_cases _ _ _ move j) as [[? _] | [other ->]]; [easy|].
    intros (is_multi & _ & ? & _)%waits_spec. exfalso. rewrite level_add in is_low.
    assert (here : In b (contents s.[i])) by (rewrite alone; now left).
    pose proof (multi_regular _ is_multi) as j_regular.
    apply Nat.lt_gt_cases in other as [older | younger].
    - pose proof (fit j i b older j_regular is_regular here).
      assert (1 < level s.[j] + a); [|lra].
      apply move; [easy|]. unfold accepts, regular. rewrite j_regular. apply orb_true_r.
    - apply (younger_multi s) in younger; auto.
      assert (b <= 3 # 5) by (apply modest, in_or_app; auto). lra.
  Qed.

  (** A second bin comes to wait only by a small item on a small single, within the quota. *)
  Lemma put_waiting :
    (count waits (put i a s) <= Nat.max 1 (count waits s))%nat \/
    small_single s.[i] = true /\ (count waits (put i a s) <= quota (count special s))%nat.
  Proof.
    pose proof (set_bin_count waits s i (add a s.[i]) eq_refl) as change.
    fold (put i a s) in change.
    destruct (waits (add a s.[i])) eqn:now_waits; cbn [Nat.b2n] in change; [|lia].
    destruct (proj1 (waits_spec _) now_waits) as (is_multi & unmatched & is_low & modest).
    rewrite level_add in is_low. rewrite multi_add in is_multi.
    apply orb_true_iff in is_multi as [was_multi | was_single].
    - (* A multi that waits now did so before. *)
      replace (waits s.[i]) with true in change; [cbn in change; lia|].
      symmetry. apply waits_spec. pose proof (put_item _ _ _ move). repeat split; auto; [lra|].
      intros x ?. apply modest, in_or_app. auto.
    - destruct (large a || large (level s.[i])) eqn:one_large.
      + assert (count waits (put i a s) <= 1)%nat; [|lia].
        apply orb_true_iff in one_large. unfold large in one_large. rewrite !Qltb_true in one_large.
        apply count_at_most_one. now intros j k ->%only_low_bin ->%only_low_bin.
      + apply orb_false_iff in one_large as [a_small b_small].
        pose proof (put_in_quota _ _ _ move) as in_quota. apply Qltb_true in is_low.
        unfold over_quota, small_single in *. rewrite a_small, was_single, b_small, is_low in *.
        apply Nat.leb_gt in in_quota. right. split; [easy | lia].
  Qed.

  Lemma put_on_quota : on_quota s -> on_quota (put i a s).
  Proof.
    intros [matches waiting]. destruct (put_roles i a s) as [specials same].
    pose proof (quota_at_least_two (count special s)).
    split; rewrite specials; [congruence | destruct put_waiting; lia].
  Qed.
End Put.

Lemma aside_on_quota i items s :
  may_set_aside i items s -> shaped s -> on_quota s -> on_quota (set_aside i items s).
Proof.
  intros move shape [matches waiting]. pose proof (aside_at_quota _ _ _ move).
  destruct (aside_counts _ _ _ move shape) as (specials & ? & ?).
  split; rewrite specials; cbn [quotas]; lia.
Qed.
