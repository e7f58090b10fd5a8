(** * Weights for when every bin of the other packing has a large item

    Such a bin has room for just one item above 1/4. An item that passed the oldest counted bin is
    above 1/4, so it may weigh 1/2, if the items that would still fit beside it weigh nothing.
    Those are all in one of our bins, unless some multi has enough to spare for the balance. *)

From AH Require Export Repacking Shortfall.

(** [room] is what the oldest counted bin has left. *)
Definition crowded_weight (room x : Q) : Q :=
  if large x then 3 # 4 else if x + room <=? 1 # 2 then 0 else if room <? x then 1 # 2 else x.

Lemma crowded_weight_spec room x :
  1 # 4 <= room -> 0 < x ->
  let w := crowded_weight room x in
  0 <= w /\ (1 # 2 < x -> w == 3 # 4) /\ (room < x -> 1 # 2 <= w) /\
  (x <= 1 # 2 -> w <= 1 # 2 /\ (x <= room -> w <= x) /\ (x + room <= 1 # 2 -> w == 0) /\
                 (1 # 2 < x + room -> x <= w)).
Proof.
  unfold crowded_weight. intros ? ?.
  destruct (large x) eqn:?, (x + room <=? 1 # 2) eqn:?, (room <? x) eqn:?; read_tests; cbn zeta;
    lra.
Qed.

Lemma crowded_smalls room rest :
  1 # 4 <= room -> (forall x, In x rest -> 0 < x /\ large x = false) ->
  (sum (fun x => x) rest <= 1 # 2 -> sum (crowded_weight room) rest <= 1 # 2) /\
  (sum (fun x => x) rest <= room -> sum (crowded_weight room) rest <= sum (fun x => x) rest) /\
  (sum (fun x => x) rest + room <= 1 # 2 -> sum (crowded_weight room) rest == 0) /\
  (sum (crowded_weight room) rest <= sum (fun x => x) rest \/ room < sum (fun x => x) rest) /\
  0 <= sum (fun x => x) rest.
Proof.
  intros ?. induction rest as [|x rest IH]; cbn [sum]; intros each; [lra|].
  destruct (each x (or_introl eq_refl)). read_tests.
  specialize (IH (fun y H => each y (or_intror H))).
  pose proof (crowded_weight_spec room x) as weighs. cbn zeta in weighs. lra.
Qed.

Section Crowded.
  Context s best (order : orderly s) (other : repacks s best).
  Context (crowded : forall c, In c best -> existsb large c = true).
  Context first (is_counted : counted s.[first] = true).
  Context (is_oldest : forall j, counted s.[j] = true -> (first <= j)%nat).
  Context (first_level : 1 # 2 < level s.[first] <= 3 # 4) (five : (5 <= count counted s)%nat).
  Let room := 1 - level s.[first].
  Context (none_spare : forall j, multi s.[j] = true -> counted s.[j] = false ->
                                  level s.[j] < (1 # 2) + room).
  Let shape := is_shaped s order.
  Let fit := is_fitted s order.
  Local Notation w := (crowded_weight room).

  Let room_range : 1 # 4 <= room.
  Proof. unfold room. lra. Qed.

  Let first_multi : multi s.[first] = true.
  Proof. now apply counted_multi; [apply shape|]. Qed.

  Lemma weight_nonneg x : 0 < x -> 0 <= w x.
  Proof. intros ?. now apply crowded_weight_spec. Qed.

  Lemma best_is_light c : In c best -> sum w c <= 5 # 4.
  Proof.
    intros listed.
    destruct (beside_large s best shape other c) as (L & rest & is_large & ? & smalls & ->); auto.
    apply (crowded_smalls room) in smalls as [light _]; [|easy].
    unfold crowded_weight at 1. rewrite is_large. read_tests. lra.
  Qed.

  Lemma with_large i : has_large s.[i] = true -> 0 <= excess w s.[i].
  Proof.
    intros (x & here & is_large)%existsb_exists. apply (term_le_sum w) in here.
    - unfold crowded_weight at 1 in here. rewrite is_large in here. unfold excess. lra.
    - intros y ?%(all_sound _ shape). now apply weight_nonneg.
  Qed.

  Lemma passed_first i x :
    (first < i)%nat -> special s.[i] = false -> In x (contents s.[i]) -> 1 # 2 <= w x.
  Proof.
    intros younger ? here. apply crowded_weight_spec; [easy | now apply (all_sound _ shape i)|].
    apply (fit first) in here; auto using multi_regular. unfold room. lra.
  Qed.

  Lemma younger_than_first i : (first < i)%nat -> multi s.[i] = true -> 1 # 4 <= excess w s.[i].
  Proof.
    intros ? is_multi. pose proof (multi_regular _ is_multi).
    destruct (multi_items _ (all_sound _ shape i) is_multi)
      as (x & y & ?%passed_first & ?%passed_first & both); auto.
    specialize (both w weight_nonneg). unfold excess. lra.
  Qed.

  (** An item that weighs nothing fits in any multi that is older than the first counted one. *)
  Lemma weighs_its_level older i :
    (older < i <= first)%nat -> multi s.[older] = true -> multi s.[i] = true ->
    has_large s.[i] = false -> level s.[i] - (3 # 4) <= excess w s.[i].
  Proof.
    intros [? ?] ? ? no_large. apply Qplus_le_l, sum_le. intros x here.
    assert (level s.[older] < (1 # 2) + room).
    { apply none_spare, not_true_iff_false; [easy|]. intros ?%is_oldest. lia. }
    assert (1 < level s.[older] + x) by (apply (fit older i); auto using multi_regular).
    pose proof (proj1 (existsb_false _ _) no_large x here). read_tests.
    apply crowded_weight_spec; try easy; [now apply (all_sound _ shape i) | lra].
  Qed.

  (** Each counted bin has 1/4 to spare, but the first. The oldest multi may weigh nothing. *)
  Lemma multi_weighs eldest i :
    multi s.[eldest] = true -> (forall j, multi s.[j] = true -> (eldest <= j)%nat) ->
    multi s.[i] = true ->
    (1 # 4) * one_if (counted s.[i])
    <= excess w s.[i] + one_if (first =? i)%nat * room + one_if (eldest =? i)%nat * (3 # 4).
  Proof.
    intros ? is_eldest is_multi. pose proof (is_eldest i is_multi).
    pose proof (one_if_range (counted s.[i])).
    destruct (le_lt_dec i first) as [early | late].
    2: { pose proof (younger_than_first i late is_multi).
         destruct (first =? i)%nat, (eldest =? i)%nat; cbn [one_if]; lra. }
    assert (own : (1 # 4) * one_if (counted s.[i]) <= one_if (first =? i)%nat * room).
    { destruct (Nat.eqb_spec first i), (counted s.[i]) eqn:counts; cbn [one_if]; try lra.
      apply is_oldest in counts. lia. }
    destruct (Nat.eqb_spec eldest i); cbn [one_if].
    { assert (0 <= sum w (contents s.[i])); [|unfold excess; lra].
      apply sum_nonneg. intros x ?%(all_sound _ shape). now apply weight_nonneg. }
    destruct (has_large s.[i]) eqn:no_large; [apply with_large in no_large; lra|].
    assert (level s.[i] - (3 # 4) <= excess w s.[i])
      by (apply (weighs_its_level eldest); auto; lia).
    destruct (Nat.eqb_spec first i) as [<- | ?]; cbn [one_if] in *; [unfold room in *; lra|].
    destruct (uncounted _ is_multi) as [? | (x & here & ?)]; [|lra|].
    - apply not_true_iff_false. intros ?%is_oldest. lia.
    - apply (proj1 (existsb_false _ _) no_large) in here. read_tests. lra.
  Qed.

  Lemma multis_weigh : 0 < total (excess w) multi s.
  Proof.
    destruct (oldest multi s first first_multi eq_refl) as (eldest & is_multi & is_eldest).
    pose proof (fun i here => multi_weighs eldest i is_multi is_eldest (those_pass _ _ _ here))
      as bound.
    apply sum_le in bound.
    rewrite !sum_plus, (sum_pick (fun _ => room)), (sum_pick (fun _ => 3 # 4)), sum_scale in bound
      by auto using those_distinct, in_those.
    assert (5 <= total (fun b => one_if (counted b)) multi s); [|unfold total, room in *; lra].
    apply Qle_trans with (number (count counted s)); [by_counting|].
    rewrite count_as_sum, total_as_sum. apply sum_le. intros i _.
    destruct (counted s.[i]) eqn:counts; [rewrite counted_multi by (apply shape || easy)|];
      cbn [one_if]; lra.
  Qed.

  Lemma by_crowding :
    (forall i, special s.[i] = true -> has_large s.[i] = true) ->
    (3 * length s <= 5 * length best)%nat.
  Proof.
    intros hosted. apply (by_weight s best other w). rewrite (sum_by_kind s shape).
    assert (0 <= sum (fun c => (5 # 4) - sum w c) best).
    { apply sum_nonneg. intros c ?%best_is_light. lra. }
    assert (0 * number (count special s) <= total (excess w) special s)
      by auto using total_at_least, with_large.
    assert (0 * number (count large_single s) <= total (excess w) large_single s)
      by auto using total_at_least, with_large, large_single_has_large.
    assert (- (1 # 4) * number (count small_single s) <= total (excess w) small_single s).
    { apply total_at_least. intros z is_single.
      pose proof (multi_before_small_single s shape fit first z first_multi is_single) as younger.
      apply small_single_item in is_single as (? & _ & x & alone & _).
      assert (1 # 2 <= w x) by (apply (passed_first z); rewrite ?alone; auto with datatypes).
      unfold excess. rewrite alone. cbn [sum]. lra. }
    pose proof (count_at_most_one _ _ (small_single_unique s shape fit)).
    assert (number (count small_single s) <= 1) by by_counting. pose proof multis_weigh. lra.
  Qed.
End Crowded.
