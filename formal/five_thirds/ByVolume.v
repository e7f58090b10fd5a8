(** * Case 1: every large single is above 3/5

    Then the total size alone shows that no packing has fewer than 3/5 of our bins. Each bound on
    that total is rounded up, since a packing has a whole number of bins. *)

From AH Require Export KindTotals.

Section Volume.
  Context s (order : orderly s) (backing : one_backed s).
  Context (full_singles : forall i, large_single s.[i] = true -> 3 # 5 < level s.[i]).
  Context (best : nat) (room : sum level s <= number best).
  Let shape := is_shaped s order.
  Let fit := is_fitted s order.

  Local Notation specials := (count special s).
  Local Notation multis := (count multi s).
  Local Notation larges := (count large_single s).
  Local Notation smalls := (count small_single s).

  (** ** Without a special bin *)

  Section AllRegular.
    Context (none : specials = O).

    Lemma all_regular i : special s.[i] = false.
    Proof.
      apply not_true_iff_false. intros here%in_those; [|easy].
      rewrite <- those_count in none. now destruct (those special s).
    Qed.

    (** Two bins that are at most 3/5 full are a small single and a multi. *)
    Lemma two_thin i j :
      (i < j < length s)%nat -> level s.[i] <= 3 # 5 -> level s.[j] <= 3 # 5 ->
      small_single s.[j] = true /\ level s.[j] <= 1 # 2.
    Proof.
      intros [older inside] ? ?. assert (is_single : small_single s.[j] = true).
      { pose proof (all_regular j). pose proof (full_singles j) as if_large.
        pose proof (younger_multi s shape fit i j older (all_regular i)) as if_multi.
        destruct (kinds _ (none_empty _ shape j inside)); try easy;
          [specialize (if_multi eq_refl) | specialize (if_large eq_refl)]; lra. }
      split; [easy|]. apply small_single_item in is_single as (_ & _ & x & _ & ? & ?). lra.
    Qed.

    Lemma no_three_thin i j k :
      NoDup [i; j; k] -> incl [i; j; k] (places s) ->
      level s.[i] <= 3 # 5 -> level s.[j] <= 3 # 5 -> 3 # 5 < level s.[k].
    Proof.
      intros distinct inside ? ?. apply Qnot_le_lt. intros ?.
      assert (one : forall i j, i <> j -> In i (places s) -> In j (places s) ->
                level s.[i] <= 3 # 5 -> level s.[j] <= 3 # 5 ->
                small_single s.[i] = true \/ small_single s.[j] = true).
      { intros a b [? | ?]%Nat.lt_gt_cases ?%in_places ?%in_places ? ?;
          [right; now apply (two_thin a) | left; now apply (two_thin b)]. }
      rewrite !NoDup_cons_iff in distinct. cbn [In] in distinct.
      pose proof (small_single_unique s shape fit) as unique.
      destruct (one i j), (one i k), (one j k); auto with datatypes; try lia;
        match goal with A : small_single s.[?a] = true, B : small_single s.[?b] = true |- _ =>
          pose proof (unique a b A B); lia end.
    Qed.

    (** The two lowest bins hold more than 1, and all others more than 3/5. *)
    Lemma volume_all_regular : (3 * length s <= 5 * best)%nat.
    Proof.
      assert (size : length (places s) = length s) by apply seq_length.
      pose proof room as total. rewrite sum_by_places in total.
      destruct (Nat.eq_dec (length s) 0); [lia|].
      destruct (lowest (fun i => level s.[i]) (places s)) as (i & i_here & i_least).
      { intros empty. rewrite empty in size. cbn in size. lia. }
      destruct (take_one i (places s)) as (others & distinct & members & ? & sums);
        [apply seq_NoDup | easy|].
      rewrite sums in total.
      destruct (Nat.eq_dec (length others) 0) as [->%length_zero_iff_nil | ?].
      { apply in_places, (level_positive s shape) in i_here. cbn [sum length] in *.
        assert (some : 0 < number best) by lra. round_with some. }
      destruct (lowest (fun i => level s.[i]) others) as (j & j_here & j_least); [now intros ->|].
      destruct (take_one j others) as (rest & _ & later & ? & rest_sums); auto.
      rewrite rest_sums in total. apply members in j_here as [j_here ?].
      assert (1 < level s.[i] + level s.[j]).
      { apply two_regular; auto using all_regular; now apply in_places. }
      assert ((3 # 5) * number (length rest) <= sum (fun i => level s.[i]) rest).
      { apply sum_at_least. intros k [k_here ?]%later.
        specialize (j_least k k_here). specialize (i_least j j_here). apply members in k_here as [].
        destruct (Qlt_le_dec (3 # 5) (level s.[j])); [lra|].
        apply Qlt_le_weak, (no_three_thin i j); try lra; auto using incl_cons, incl_nil_l.
        repeat constructor; cbn; lia. }
      assert (bound : 5 + 3 * number (length rest) < 5 * number best) by lra. round_with bound.
    Qed.
  End AllRegular.

  (** ** With special bins *)

  (** The lowest large single, or 1 if there is none. What it lacks is in every special bin and in
      the small single. *)
  Lemma lowest_single :
    exists L, 3 # 5 < L <= 1 /\ (forall i, large_single s.[i] = true -> L <= level s.[i]) /\
              forall i, special s.[i] = true \/ small_single s.[i] = true -> 1 - L <= level s.[i].
  Proof.
    destruct (list_eq_dec Nat.eq_dec (those large_single s) []) as [none | some].
    - exists 1. repeat split; try lra.
      + intros i here%in_those; [now rewrite none in here | easy].
      + intros i _. pose proof (level_nonneg _ (all_sound _ shape i)). lra.
    - destruct (lowest (fun i => level s.[i]) _ some) as (k & is_single%those_pass & least).
      exists (level s.[k]). repeat split; auto using in_those; [apply shape|].
      intros i kind. assert (1 < level s.[i] + level s.[k]); [|lra].
      destruct kind as [? | is_small]; [now apply order | now apply small_and_large_single].
  Qed.

  Section SomeSpecial.
    Context (some : (1 <= specials)%nat) L (L_range : 3 # 5 < L <= 1).
    Context (above : forall i, large_single s.[i] = true -> L <= level s.[i]).
    Context (lacking : forall i, special s.[i] = true \/ small_single s.[i] = true ->
                                 1 - L <= level s.[i]).

    Lemma counts :
      (length s = specials + multis + larges + smalls /\ smalls <= 1 /\ 3 <= multis /\
       4 * specials <= multis + 3)%nat.
    Proof.
      pose proof (count_by_kind s shape). pose proof (quotas_value specials).
      pose proof (multis_at_least_quotas s shape (is_on_quota s order)).
      pose proof (count_at_most_one _ _ (small_single_unique s shape fit)). lia.
    Qed.

    Lemma besides_singles :
      total level special s + total level multi s + L * number larges + (1 - L) * number smalls
      <= number best.
    Proof.
      pose proof (sum_by_kind s shape level). pose proof (total_at_least _ _ _ _ above).
      assert ((1 - L) * number smalls <= total level small_single s) by auto using total_at_least.
      lra.
    Qed.

    Lemma multis_hold : (2 # 3) * number multis < total level multi s.
    Proof.
      pose proof counts. rewrite <- those_count.
      apply multis_average; auto using all_multis. rewrite those_count. lia.
    Qed.

    (** Each special bin, and the small single, is set against the lowest large single. *)
    Lemma against_singles :
      (1 - L) * (number specials + number smalls) + (2 # 3) * number multis + L * number larges
      < number best.
    Proof.
      assert ((1 - L) * number specials <= total level special s) by auto using total_at_least.
      pose proof besides_singles. pose proof multis_hold. lra.
    Qed.

    (** The one count of bins at which that is not enough. *)
    Lemma two_specials_five_multis :
      specials = 2%nat -> multis = 5%nat -> smalls = 1%nat ->
      7 + L * (number larges - 4) < number best.
    Proof.
      intros two five one. pose proof besides_singles as besides. rewrite one in besides.
      change (number 1) with 1 in besides.
      destruct (backing some) as (i & is_special & backed).
      pose proof (total_with (1 - L) level special s i) as both. rewrite two in both.
      specialize (both (fun i H => lacking i (or_introl H)) is_special eq_refl).
      change (number 2) with 2 in both.
      destruct backed as [hosted | j k ? ? ? ? | ]; [| |lia].
      - apply (level_with_large _ (all_sound _ shape i)) in hosted.
        pose proof multis_hold as held. rewrite five in held. change (number 5) with 5 in held. lra.
      - destruct (take_out [j; k] _ (those_distinct multi s)) as (rest & ? & members & size & sums).
        { repeat constructor; cbn; lia. }
        { auto using incl_cons, incl_nil_l, in_those. }
        rewrite those_count in size. cbn [length] in size.
        assert (held : (2 # 3) * number (length rest) < sum (fun i => level s.[i]) rest).
        { apply multis_average; auto; [|lia]. split; [easy|].
          now intros l [?%those_pass _]%members. }
        replace (length rest) with 3%nat in held by lia. change (number 3) with 3 in held.
        unfold total at 2 in besides. rewrite sums in besides. cbn [sum] in besides.
        specialize (lacking i (or_introl is_special)). lra.
    Qed.

    Lemma volume_many_singles : (specials + smalls <= larges)%nat -> (3 * length s <= 5 * best)%nat.
    Proof.
      intros many. pose proof counts. pose proof against_singles.
      assert (number specials + number smalls <= number larges) by by_counting.
      assert (bound : 6 * (number specials + number smalls) + 10 * number multis + 9 * number larges
                      < 15 * number best) by nra.
      assert (specials = 2 -> multis = 5 -> smalls = 1 -> 4 <= larges ->
              23 + 3 * larges < 5 * best)%nat; [|round_with bound].
      intros two five one four. pose proof (two_specials_five_multis two five one).
      assert (4 <= number larges) by by_counting.
      assert (better : 23 + 3 * number larges < 5 * number best) by nra. round_with better.
    Qed.

    (** Each special bin is set against its partner, and the small single against the rest. *)
    Lemma against_partners :
      (specials + 3 <= multis)%nat ->
      number specials + number smalls + 2 * number multis + 3 * L * number larges < 3 * number best.
    Proof.
      intros enough.
      destruct (without_partners s multi) as (rest & only & size & paired & _); auto;
        [apply order | intros i; apply shape|].
      assert (total small_part special s <= total level special s).
      { apply total_le. intros i _. apply small_part_le_level, shape. }
      pose proof (sum_by_kind s shape level). pose proof (total_at_least _ _ _ _ above).
      rewrite size, number_plus.
      assert (number smalls + 2 * number (length rest)
              < 3 * (total level small_single s + sum (fun i => level s.[i]) rest)); [|lra].
      assert (three : 3 <= number (length rest)) by by_counting.
      assert ((2 # 3) * number (length rest) < sum (fun i => level s.[i]) rest).
      { apply multis_average; auto. lia. }
      pose proof counts as (_ & one & _). pose proof (those_pass small_single s) as is_single.
      unfold total. rewrite <- those_count in one |- *.
      destruct (those small_single s) as [|z [|]]; cbn [sum length] in *; [| |lia].
      { change (number 0) with 0. lra. }
      change (number 1) with 1. specialize (is_single z (or_introl eq_refl)).
      destruct (Qlt_le_dec (level s.[z]) (1 # 3)); [|lra].
      assert ((1 - level s.[z]) * number (length rest) < sum (fun i => level s.[i]) rest); [|nra].
      apply sum_above; [lia|]. intros i is_multi%only.
      pose proof (small_single_and_multi s shape fit z i is_single is_multi). lra.
    Qed.

    Lemma volume_few_singles : (larges < specials + smalls)%nat -> (3 * length s <= 5 * best)%nat.
    Proof.
      intros few. pose proof counts. pose proof against_singles as singles.
      assert (0 <= number larges <= number specials + number smalls) by by_counting.
      destruct (le_lt_dec (specials + 3) multis) as [enough%against_partners | ?].
      - assert (bound : number specials + number smalls + 2 * (number multis + number larges)
                        < 3 * number best) by (destruct (Qlt_le_dec L (2 # 3)); nra).
        round_with bound.
      - (* One special bin and three multis, which hold more than 2. *)
        assert (number multis == 3 /\ number larges <= 1) as [] by by_counting.
        destruct (Nat.eq_dec larges 0).
        + assert (bound : 2 < number best) by nra. round_with bound.
        + assert (number larges == 1 /\ number specials + number smalls == 2) as [] by by_counting.
          assert (bound : 3 < number best) by nra. round_with bound.
    Qed.
  End SomeSpecial.

  Lemma by_volume : (3 * length s <= 5 * best)%nat.
  Proof.
    destruct (le_lt_dec 1 specials); [|apply volume_all_regular; lia].
    destruct lowest_single as (L & ? & ? & ?), (le_lt_dec (specials + smalls) larges).
    - now apply volume_many_singles with L.
    - now apply volume_few_singles with L.
  Qed.
End Volume.
