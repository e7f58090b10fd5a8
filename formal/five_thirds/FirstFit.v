(** * The regular bins are a First Fit packing

    So few of them can be nearly empty. *)

From AH Require Export TwoMoves.

(** No item of a regular bin fits in an older regular bin. *)
Definition fitted (s : state) : Prop :=
  forall i j x, (i < j)%nat -> special s.[i] = false -> special s.[j] = false ->
                In x (contents s.[j]) -> 1 < level s.[i] + x.

Lemma fitted_start : fitted [].
Proof. now intros i []. Qed.

Lemma put_fitted i a s : may_put i a s -> fitted s -> fitted (put i a s).
Proof.
  intros move fit j k x older. pose proof (put_item _ _ _ move).
  destruct (put_cases _ _ _ move j) as [[-> ->] | [? ->]],
    (put_cases _ _ _ move k) as [[-> ->] | [? ->]]; [lia | | | now apply fit].
  - intros ? ? ?%(fit i); auto. rewrite level_add. lra.
  - intros is_regular ? [? | [<- | []]]%in_app_or; [now apply (fit j i)|].
    apply move; [easy|]. unfold accepts, regular. rewrite is_regular. apply orb_true_r.
Qed.

Lemma aside_fitted i items s : may_set_aside i items s -> fitted s -> fitted (set_aside i items s).
Proof.
  intros move fit j k x older.
  destruct (aside_cases _ _ _ move j) as [[_ ->] | [_ ->]]; [easy|].
  destruct (aside_cases _ _ _ move k) as [[_ ->] | [_ ->]]; [easy|].
  destruct (matching_keeps s.[j]) as (_ & -> & -> & _), (matching_keeps s.[k]) as (-> & _ & -> & _).
  now apply fit.
Qed.

Section Consequences.
  Context s (shape : shaped s) (fit : fitted s).

  Lemma level_positive i : (i < length s)%nat -> 0 < level s.[i].
  Proof.
    intros filled%shape. apply (sum_lt (fun _ => 0) (fun x => x)) in filled; [|apply shape].
    now rewrite sum_zero in filled.
  Qed.

  (** Two regular bins hold more than 1. *)
  Lemma two_regular i j :
    i <> j -> (i < length s)%nat -> (j < length s)%nat ->
    special s.[i] = false -> special s.[j] = false -> 1 < level s.[i] + level s.[j].
  Proof.
    assert (ordered : forall i j, (i < j < length s)%nat ->
              special s.[i] = false -> special s.[j] = false -> 1 < level s.[i] + level s.[j]).
    { clear i j. intros i j [older filled%shape] ? ?.
      assert (exists x, In x (contents s.[j])) as [x here].
      { destruct (contents s.[j]); [easy | eauto with datatypes]. }
      pose proof (fit i j x older) as misfit.
      pose proof (item_le_level _ (all_sound _ shape j) x here).
      apply misfit in here; auto. lra. }
    intros [? | ?]%Nat.lt_gt_cases; [|rewrite Qplus_comm]; auto.
  Qed.

  (** A multi holds more than twice the room of an older regular bin. *)
  Lemma younger_multi i j :
    (i < j)%nat -> special s.[i] = false -> multi s.[j] = true -> 2 < 2 * level s.[i] + level s.[j].
  Proof.
    intros older ? is_multi. pose proof (multi_regular _ is_multi).
    destruct (multi_items _ (all_sound _ shape j) is_multi)
      as (x & y & ?%(fit i) & ?%(fit i) & both); auto.
    specialize (both (fun x => x) (Qlt_le_weak 0)). cbn beta in both. unfold level at 2. lra.
  Qed.

  (** After a regular bin that is at most half full, all regular bins are large singles. *)
  Lemma after_half_empty i j :
    (i < j < length s)%nat -> special s.[i] = false -> level s.[i] <= 1 # 2 ->
    multi s.[j] = false /\ small_single s.[j] = false.
  Proof.
    intros [older inside] ? ?. split; apply not_true_iff_false.
    - intros ?%(younger_multi i); auto. pose proof (not_overfull _ (all_sound _ shape j)). lra.
    - intros (? & _ & x & _ & ? & ?)%small_single_item.
      assert (1 < level s.[i] + level s.[j]) by (apply two_regular; auto; lia). lra.
  Qed.

  Lemma multi_before_small_single i z :
    multi s.[i] = true -> small_single s.[z] = true -> (i < z)%nat.
  Proof.
    intros is_multi (? & ? & x & _ & ? & ?)%small_single_item.
    pose proof (in_use multi s i is_multi eq_refl).
    destruct (Nat.lt_total i z) as [? | [-> | ?]]; [easy | congruence|].
    destruct (after_half_empty z i); auto; [lra | congruence].
  Qed.

  Lemma small_single_unique i j : small_single s.[i] = true -> small_single s.[j] = true -> i = j.
  Proof.
    intros first second. destruct (Nat.eq_dec i j); [easy|].
    destruct (small_single_item _ first) as (? & _ & x & _ & ? & ?).
    destruct (small_single_item _ second) as (? & _ & y & _ & ? & ?).
    assert (1 < level s.[i] + level s.[j]); [|lra].
    apply two_regular; auto; now apply (in_use small_single).
  Qed.

  Lemma small_single_and_multi z i :
    small_single s.[z] = true -> multi s.[i] = true -> 1 < level s.[z] + level s.[i].
  Proof.
    intros is_single is_multi. destruct (small_single_item _ is_single) as (? & ? & _).
    apply two_regular; eauto using multi_regular, (in_use small_single), (in_use multi). congruence.
  Qed.

  Lemma small_and_large_single z i :
    small_single s.[z] = true -> large_single s.[i] = true -> 1 < level s.[z] + level s.[i].
  Proof.
    intros is_small is_large. destruct (small_single_item _ is_small) as (? & _ & x & _ & ? & ?).
    destruct (large_single_item _ is_large) as (? & _ & y & _ & ? & ?).
    apply two_regular; eauto using (in_use small_single), (in_use large_single). intros ->. lra.
  Qed.

  (** ** Sets of multis *)

  Definition multis_only (set : list nat) : Prop :=
    NoDup set /\ forall i, In i set -> multi s.[i] = true.

  Lemma all_multis : multis_only (those multi s).
  Proof. split; [apply those_distinct | apply those_pass]. Qed.

  (** Either all are above 2/3, or each of the others makes up half of what one lacks. *)
  Lemma multis_levels set :
    multis_only set ->
    (forall i, In i set -> 2 # 3 < level s.[i]) \/
    exists i rest,
      In i set /\ level s.[i] <= 2 # 3 /\ length set = S (length rest) /\
      sum (fun i => level s.[i]) set == level s.[i] + sum (fun i => level s.[i]) rest /\
      forall j, In j rest -> 1 - (1 # 2) * level s.[i] < level s.[j].
  Proof.
    intros [distinct multis].
    destruct (some_or_none (fun i => level s.[i] <=? 2 # 3) set) as [(i & here & ?) | none].
    - read_tests. destruct (take_one i set distinct here) as (rest & _ & members & ? & sums).
      right. exists i, rest. repeat split; auto; [apply sums|].
      intros j [? [order | order]%Nat.lt_gt_cases]%members;
        apply younger_multi in order; auto using multi_regular; lra.
    - left. intros i ?%none. now read_tests.
  Qed.

  (** Three or more multis are above 2/3 on average. *)
  Lemma multis_average set :
    multis_only set -> (3 <= length set)%nat ->
    (2 # 3) * number (length set) < sum (fun i => level s.[i]) set.
  Proof.
    intros [each | (i & rest & _ & ? & -> & -> & each)]%multis_levels three.
    - apply sum_above; [lia | easy].
    - apply sum_above in each; [|lia]. rewrite (number_plus 1). change (number 1) with 1.
      assert (2 <= number (length rest)) by by_counting. nra.
  Qed.

  (** Up to k multis, each above 1/2, lack less than k/12 of being 3/4 full, if k is at least 3. *)
  Lemma multis_lack set k :
    multis_only set -> (forall i, In i set -> 1 # 2 < level s.[i]) ->
    (length set <= k)%nat -> (3 <= k)%nat ->
    - (1 # 12) * number k < sum (fun i => level s.[i] - (3 # 4)) set.
  Proof.
    intros multis half few%number_le three%number_le. change (number 3) with 3 in three.
    destruct (le_lt_dec 3 (length set)) as [many | short].
    { apply multis_average in many; [|easy]. rewrite sum_less_each. lra. }
    destruct set as [|i [|j [|]]]; cbn [sum]; [lra | | | cbn in short; lia].
    - specialize (half i (or_introl eq_refl)). lra.
    - destruct (multis_levels _ multis) as [each | (l & rest & ?%half & _ & size & sums & each)].
      + apply sum_above in each; [|cbn; lia]. change (number (length [i; j])) with 2 in each.
        cbn [sum] in each. lra.
      + destruct rest as [|m [|]]; try easy. specialize (each m (or_introl eq_refl)).
        cbn [sum] in sums. lra.
  Qed.
End Consequences.
