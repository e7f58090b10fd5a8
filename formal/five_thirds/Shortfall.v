(** * What the matched and the waiting bins lack of 3/4

    The special items make up for nearly all of it, if every multi is above 1/2. *)

From AH Require Export KindTotals.

(** The bins that the quotas count. *)
Definition counted (b : bin) : bool := matched b || waits b.

(** The special items, less what the counted bins lack of 3/4 each. *)
Definition balance (s : state) : Q :=
  total small_part special s + total (fun b => level b - (3 # 4)) counted s.

Lemma count_counted s : count counted s = (count matched s + count waits s)%nat.
Proof.
  unfold count. induction s as [|b s IH]; [easy|]. cbn [filter].
  unfold counted at 1. change (waits b) with (low b && negb (matched b)).
  destruct (matched b), (low b); cbn; lia.
Qed.

Lemma uncounted b :
  multi b = true -> counted b = false ->
  3 # 4 <= level b \/ exists x, In x (contents b) /\ 3 # 5 < x.
Proof.
  unfold counted, waits, low. intros -> [-> not_low]%orb_false_iff. rewrite andb_true_r in not_low.
  destruct (Qltb_spec (level b) (3 # 4)); [right | now left].
  apply negb_false_iff, existsb_exists in not_low as (x & ? & ?). read_tests. eauto.
Qed.

Lemma counted_multi b : sound b -> counted b = true -> multi b = true.
Proof. intros [] [? | ?]%orb_true_iff; auto using waits_multi. Qed.

Section Balance.
  Context s (order : orderly s) (half_full : forall i, multi s.[i] = true -> 1 # 2 < level s.[i]).
  Let shape := is_shaped s order.
  Let fit := is_fitted s order.
  Local Notation specials := (count special s).
  Local Notation beyond := (fun i => level s.[i] - (3 # 4)).

  Lemma few_counted : (count counted s <= Nat.max 3 (4 * specials + 1))%nat.
  Proof.
    rewrite count_counted. destruct (is_on_quota s order). pose proof (quotas_value specials). lia.
  Qed.

  (** A special item and its partner have 1/4 to spare. *)
  Lemma balance_without_partners :
    exists rest,
      multis_only s rest /\ count counted s = (specials + length rest)%nat /\
      (1 # 4) * number specials + sum beyond rest <= balance s /\
      forall i, counted s.[i] = true -> (forall j, counted s.[j] = true -> (i <= j)%nat) ->
                In i rest.
  Proof.
    destruct (without_partners s counted) as (rest & ? & size & paired & ?); [apply order | | |].
    - unfold counted. now intros i ->.
    - intros i. apply counted_multi, shape.
    - exists rest. do 3 (split; try easy). unfold balance, total in *.
      rewrite !sum_less_each, those_count, size, number_plus. lra.
  Qed.

  Lemma rest_lacks rest k :
    multis_only s rest -> (length rest <= k)%nat -> (3 <= k)%nat ->
    - (1 # 12) * number k < sum beyond rest.
  Proof. intros only. apply multis_lack; auto. now intros i ?%only%half_full. Qed.

  Lemma balance_above_quarter : - (1 # 4) < balance s.
  Proof.
    destruct balance_without_partners as (rest & only & ? & ? & _). pose proof few_counted.
    apply (rest_lacks _ (3 * specials + 3)) in only; [|lia..].
    assert (number (3 * specials + 3) == 3 * number specials + 3) by by_counting. lra.
  Qed.

  (** With a special bin, the balance is negative only if the quota of waiting bins is full, and
      then by less than the oldest counted bin lacks. *)
  Lemma balance_with_special :
    (1 <= specials)%nat ->
    0 < balance s \/
    (5 <= count counted s)%nat /\
    exists first,
      counted s.[first] = true /\ (forall j, counted s.[j] = true -> (first <= j)%nat) /\
      level s.[first] - (3 # 4) < balance s.
  Proof.
    intros some. destruct balance_without_partners as (rest & only & size & ? & has_oldest).
    assert (number (3 * specials) == 3 * number specials) by by_counting.
    destruct (le_lt_dec (length rest) (3 * specials)) as [few | many].
    { left. apply rest_lacks in few; [lra | easy | lia]. }
    right. split; [lia|]. destruct (count_two counted s) as (i & _ & _ & is_counted & _); [lia|].
    destruct (oldest counted s i is_counted eq_refl) as (first & ? & ?). exists first.
    do 2 (split; [easy|]).
    destruct (take_one first rest) as (others & ? & members & ? & sums); [apply only | auto|].
    specialize (sums beyond). cbn beta in sums. pose proof few_counted.
    assert (- (1 # 12) * number (3 * specials) < sum beyond others); [|lra].
    apply rest_lacks; [|lia..]. split; [easy|]. now intros j [?%only _]%members.
  Qed.
End Balance.
