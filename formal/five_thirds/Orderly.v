(** * The rules keep the invariants

    Each step is one or two of the moves of [TwoMoves.v], and its answer is where the item went. *)

From AH Require Export FirstSpecial SpecialBins.

(** What each move keeps. *)
Record orderly (s : state) : Prop := {
  is_shaped : shaped s;
  is_fitted : fitted s;
  is_on_quota : on_quota s;
  is_unhosted : unhosted s;
  is_partnered : partnered s;
}.

(** What each step keeps. *)
Definition invariant (s : state) : Prop := orderly s /\ one_backed s.

Lemma invariant_start : invariant [].
Proof.
  repeat apply conj; [split|];
    auto using shaped_start, fitted_start, on_quota_start, unhosted_start, partnered_start,
      one_backed_start.
Qed.

Lemma put_orderly i a s : may_put i a s -> orderly s -> orderly (put i a s).
Proof.
  intros move [].
  split; auto using put_shaped, put_fitted, put_on_quota, put_unhosted, put_partnered.
Qed.

Lemma aside_orderly i items s :
  may_set_aside i items s -> orderly s -> orderly (set_aside i items s).
Proof.
  intros move [].
  split; auto using aside_shaped, aside_fitted, aside_on_quota, aside_unhosted, aside_partnered.
Qed.

Lemma put_invariant i a s : may_put i a s -> invariant s -> invariant (put i a s).
Proof.
  intros move [order ?]. split; [now apply put_orderly | destruct order; now apply put_one_backed].
Qed.

Lemma first_fit_spec allowed a s :
  let i := first_fit allowed a s in
  (i = length s /\ s.[i] = empty_bin \/
   (i < length s)%nat /\ allowed s.[i] = true /\ level s.[i] + a <= 1) /\
  forall j, (j < i)%nat -> allowed s.[j] = true -> 1 < level s.[j] + a.
Proof.
  destruct (index_of_first (fun b => allowed b && (level b + a <=? 1)) s empty_bin)
    as (inside & found & first).
  fold (first_fit allowed a s) in *. split.
  - apply Nat.le_lteq in inside as [inside | ->]; [right | auto using bin_beyond].
    specialize (found inside). now read_tests.
  - intros j misfit%first is_allowed. fold s.[j] in misfit. rewrite is_allowed in misfit.
    now apply Qleb_false.
Qed.

Lemma first_fit_inside allowed a s : (first_fit allowed a s <= length s)%nat.
Proof. apply index_of_first, empty_bin. Qed.

Lemma plain_move a s :
  is_item a -> let i := first_fit (accepts a) a s in
  over_quota a s.[i] s = false -> may_put i a s.
Proof.
  intros [? ?] i in_quota. destruct (first_fit_spec (accepts a) a s) as [found first].
  fold i in found.
  split; auto; [apply first_fit_inside | |]; destruct found as [[_ ->] | (_ & accepted & ?)];
    try easy.
  - change (level empty_bin) with 0. lra.
  - intros is_special. unfold accepts, regular in accepted.
    now rewrite is_special, orb_false_r in accepted.
Qed.

(** ** A diverted item *)

Section Divert.
  Context a s (a_item : is_item a) (order : orderly s) (backing : one_backed s).
  Let chosen := first_fit (accepts a) a s.
  Let host := first_fit large_single a s.
  Context (over : over_quota a s.[chosen] s = true).
  Let shape := is_shaped s order.
  Let fit := is_fitted s order.

  Lemma diverted_because :
    large a = false /\ small_single s.[chosen] = true /\ level s.[chosen] + a < 3 # 4 /\
    (quota (count special s) <= count waits s)%nat.
  Proof.
    unfold over_quota in over.
    rewrite !andb_true_iff, negb_true_iff, Qltb_true, Nat.leb_le in over. tauto.
  Qed.

  (** Neither the item nor the one in the chosen bin fits in any multi. *)
  Lemma past_multis j : multi s.[j] = true -> 1 < level s.[j] + a.
  Proof.
    intros is_multi. apply (first_fit_spec (accepts a)).
    - apply (multi_before_small_single s); auto. apply diverted_because.
    - unfold accepts, regular. rewrite multi_regular by easy. apply orb_true_r.
  Qed.

  Lemma past_chosen j :
    multi s.[j] = true \/ large_single s.[j] = true -> 1 < level s.[j] + level s.[chosen].
  Proof.
    destruct diverted_because as (_ & is_single & _). rewrite Qplus_comm.
    intros [? | ?]; [now apply small_single_and_multi | now apply small_and_large_single].
  Qed.

  Lemma past_large_singles j : host = length s -> large_single s.[j] = true -> 1 < level s.[j] + a.
  Proof.
    intros none is_single. apply (first_fit_spec large_single); [|easy].
    fold host. rewrite none. now apply (in_use large_single).
  Qed.

  (** A bin may be set aside with one item below 3/8, if that fits in no multi or large single. *)
  Lemma alone_aside i x :
    (i <= length s)%nat -> special s.[i] = false -> multi s.[i] = false -> 0 < x < 3 # 8 ->
    (forall j, multi s.[j] = true \/ large_single s.[j] = true -> 1 < level s.[j] + x) ->
    may_set_aside i [x] s.
  Proof.
    intros ? ? ? ? past. assert (level (special_bin [x]) == x) by apply Qplus_0_r.
    assert (small_part (special_bin [x]) == x).
    { unfold small_part. cbn [special_bin contents sum].
      destruct (large x) eqn:?; read_tests; lra. }
    split; try easy; [|apply diverted_because | |];
      try (intros j ?; specialize (past j); intuition lra).
    split; try easy; [now intros y [<- | []] | lra | intros; lra].
  Qed.

  (** It is enough to back the new special bin, and that only if it is the first. *)
  Lemma aside_invariant i items :
    may_set_aside i items s ->
    (count special s = O -> backed (set_aside i items s) (special_bin items)) ->
    invariant (set_aside i items s).
  Proof.
    intros move first. split; [now apply aside_orderly|].
    destruct (Nat.eq_dec (count special s) 0); [|apply aside_one_backed; auto; lia].
    exists i. destruct (aside_cases _ _ _ move i) as [[_ ->] | []]; [auto | easy].
  Qed.

  Lemma joins_host :
    (host < length s)%nat -> invariant (set_aside host (contents s.[host] ++ [a]) s).
  Proof.
    intros inside. destruct diverted_because as (a_small & _ & _ & at_quota). destruct a_item.
    destruct (first_fit_spec large_single a s) as [found _]. fold host in found.
    destruct found as [[? _] | (_ & is_single & fits)]; [lia|].
    destruct (large_single_item _ is_single) as (? & ? & x & -> & ? & ?). cbn [app].
    assert (x_large : large x = true) by now apply Qltb_true.
    assert (hosted : has_large (special_bin [x; a]) = true) by (cbn; now rewrite x_large).
    assert (level (special_bin [x; a]) == x + a)
      by (unfold level; cbn [special_bin contents sum]; lra).
    apply aside_invariant; auto using ByLarge. split; try easy; [lia | split | |].
    - intros y [<- | [<- | []]]; lra.
    - lra.
    - easy.
    - congruence.
    - intros j ?%past_multis. unfold small_part. cbn [special_bin contents sum].
      rewrite x_large, a_small. lra.
    - intros j (_ & _ & y & _ & ? & ?)%large_single_item. lra.
  Qed.

  Lemma opens_special :
    host = length s -> a <= level s.[chosen] -> invariant (set_aside (length s) [a] s).
  Proof.
    intros none smaller. destruct diverted_because as (_ & is_single & ? & _), a_item.
    assert (move : may_set_aside (length s) [a] s).
    { apply alone_aside; rewrite ?bin_beyond by easy; try easy; [lra|].
      intros j [? | ?]; auto using past_multis, past_large_singles. }
    apply aside_invariant; [easy|]. intros first.
    destruct (aside_counts _ _ _ move shape) as (? & ? & _).
    pose proof (in_use small_single s chosen is_single eq_refl).
    destruct (aside_cases _ _ _ move chosen) as [[? _] | [_ same]]; [lia|].
    rewrite matching_skips in same by now apply small_single_item.
    apply (BySingle _ _ chosen); rewrite ?same; auto; try lia.
    unfold level at 1. cbn [special_bin contents sum]. lra.
  Qed.

  (** With the chosen bin out of the way, First Fit opens a bin for the item. *)
  Lemma opens_after items :
    host = length s -> may_set_aside chosen items s ->
    let s' := set_aside chosen items s in s'.[length s] = empty_bin /\ may_put (length s) a s'.
  Proof.
    intros none move s'. destruct diverted_because as (a_small & is_single & _), a_item.
    pose proof (in_use small_single s chosen is_single eq_refl).
    assert (size : length s' = length s).
    { unfold s', set_aside. rewrite set_bin_length; rewrite map_length; lia. }
    assert (new : s'.[length s] = empty_bin) by (apply bin_beyond; lia).
    split; [easy|]. split; rewrite ?new; try easy; [lia | change (level empty_bin) with 0; lra | |].
    - intros j inside. unfold accepts, regular, s'. rewrite a_small.
      destruct (aside_cases _ _ _ move j) as [[_ ->] | [other ->]]; [easy|].
      destruct (matching_keeps s.[j]) as (_ & -> & -> & _).
      pose proof (past_multis j). pose proof (past_large_singles j none).
      pose proof (small_single_unique s shape fit j chosen).
      destruct (kinds s.[j] (none_empty _ shape j inside)); auto; easy || tauto.
    - unfold over_quota. now rewrite a_small.
  Qed.

  Lemma leaves_special :
    host = length s -> level s.[chosen] < a ->
    invariant (put (length s) a (set_aside chosen (contents s.[chosen]) s)).
  Proof.
    intros none smaller. destruct diverted_because as (a_small & is_single & ? & _).
    destruct (small_single_item _ is_single) as (? & ? & b & -> & ? & ?).
    pose proof (in_use small_single s chosen is_single eq_refl) as inside.
    pose proof (level_positive s shape chosen inside).
    assert (move : may_set_aside chosen [b] s).
    { apply alone_aside; auto with arith; [lra | intros j ?%past_chosen; lra]. }
    destruct (opens_after [b] none move) as [new second].
    destruct (Nat.eq_dec (count special s) 0) as [first | later].
    2: now apply put_invariant, aside_invariant.
    pose proof (aside_orderly _ _ _ move order) as between. split; [now apply put_orderly|].
    (* The first special bin is backed by the new single. *)
    destruct (aside_counts _ _ _ move shape) as (? & ? & _). exists chosen.
    destruct (put_cases _ _ _ second chosen) as [[? _] | [_ ->]]; [lia|].
    destruct (aside_cases _ _ _ move chosen) as [[_ ->] | []]; [split|]; try easy.
    destruct (put_cases _ _ _ second (length s)) as [[_ opened] | []];
      [rewrite new in opened | easy].
    assert (a_level : level (add a empty_bin) == a) by apply Qplus_0_r.
    apply (BySingle _ _ (length s)); rewrite ?opened.
    - apply andb_true_iff. split; [easy|]. apply negb_true_iff, Qltb_false. read_tests. lra.
    - unfold level at 1. cbn [special_bin contents sum]. lra.
    - rewrite (proj1 (put_roles _ _ _)). lia.
    - destruct between, (put_waiting _ _ _ second) as [? | [impossible _]]; auto; [lia|].
      now rewrite new in impossible.
  Qed.

  Lemma divert_invariant : invariant (snd (divert a chosen s)).
  Proof.
    unfold divert. fold host. destruct (Nat.ltb_spec host (length s)); [now apply joins_host|].
    assert (none : host = length s) by (apply Nat.le_antisymm; [apply first_fit_inside | easy]).
    rewrite none, (bin_beyond s (length s)) by easy.
    destruct (Qleb_spec a (level s.[chosen])); [now apply opens_special | now apply leaves_special].
  Qed.
End Divert.

(** ** A whole step *)

Lemma place_invariant a s : is_item a -> invariant s -> invariant (snd (place a s)).
Proof.
  intros a_item holds. unfold place. destruct (over_quota _ _ _) eqn:over.
  - destruct holds. now apply divert_invariant.
  - apply put_invariant; [now apply plain_move | easy].
Qed.

(** The item is added to the bin that the answer names, and no other item moves. *)
Lemma place_contents a s j :
  contents (snd (place a s)).[j] = contents s.[j] ++ if (fst (place a s) =? j)%nat then [a] else [].
Proof.
  assert (putting : forall i s, (i <= length s)%nat ->
            contents (put i a s).[j] = contents s.[j] ++ if (i =? j)%nat then [a] else []).
  { intros i t ?. rewrite put_at, Nat.eqb_sym by easy.
    destruct (Nat.eqb_spec i j) as [-> |]; now rewrite ?app_nil_r. }
  assert (setting : forall i more, (i <= length s)%nat ->
            contents (set_aside i (contents s.[i] ++ more) s).[j] =
            contents s.[j] ++ if (i =? j)%nat then more else []).
  { intros i more ?. rewrite set_aside_at, Nat.eqb_sym by easy.
    destruct (Nat.eqb_spec i j) as [-> |]; [easy | rewrite app_nil_r; apply matching_keeps]. }
  pose proof (fun allowed => first_fit_inside allowed a s) as inside.
  unfold place, divert. destruct (over_quota _ _ _); [destruct (_ || _)|]; cbn [fst snd]; auto.
  rewrite putting.
  - f_equal. rewrite <- (app_nil_r (contents s.[first_fit _ _ _])), setting by easy.
    destruct (_ =? _)%nat; apply app_nil_r.
  - unfold set_aside. rewrite set_bin_length; rewrite map_length; auto using Nat.le_max_l.
    specialize (inside large_single). lia.
Qed.
