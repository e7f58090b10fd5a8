(** * Case 2: some large single is at most 3/5

    Then no special item is alone, and large items are many. An item weighs its size, and a large
    one gets a bonus of 1/4, so no bin of the other packing weighs more than 5/4. *)

From AH Require Export Crowded.

Definition with_bonus (x : Q) : Q := x + if large x then 1 # 4 else 0.

Local Notation gain := (excess with_bonus).

Lemma bonus_of_smalls c :
  (forall x, In x c -> large x = false) -> sum with_bonus c == sum (fun x => x) c.
Proof.
  intros smalls. apply sum_ext. intros x small%smalls. unfold with_bonus. rewrite small. lra.
Qed.

Lemma gain_at_least b : level b - (3 # 4) + (1 # 4) * one_if (has_large b) <= gain b.
Proof.
  unfold excess, level, has_large.
  induction (contents b) as [|x c IH]; cbn [sum existsb one_if]; [lra|].
  unfold with_bonus at 1. destruct (large x), (existsb large c); cbn [orb one_if] in *; lra.
Qed.

Lemma gain_of_level b : level b - (3 # 4) <= gain b.
Proof. pose proof (gain_at_least b). pose proof (one_if_range (has_large b)). lra. Qed.

Lemma gain_of_large b : has_large b = true -> level b - (1 # 2) <= gain b.
Proof.
  intros hosted. pose proof (gain_at_least b) as bound. rewrite hosted in bound. cbn in bound. lra.
Qed.

Section Bonus.
  Context s best (order : orderly s) (other : repacks s best).
  Context d (d_single : large_single s.[d] = true) (d_level : level s.[d] <= 3 # 5).
  Let shape := is_shaped s order.
  Let fit := is_fitted s order.
  Local Notation claim := (3 * length s <= 5 * length best)%nat.

  (** ** The other packing *)

  Lemma best_weighs c : In c best -> sum with_bonus c <= 1 + (1 # 4) * one_if (existsb large c).
  Proof.
    intros listed. destruct (existsb large c) eqn:test; cbn [one_if].
    - destruct (beside_large s best shape other c) as (L & rest & is_large & ? & smalls & ->); auto.
      rewrite bonus_of_smalls by apply smalls. unfold with_bonus. rewrite is_large. lra.
    - rewrite bonus_of_smalls by now apply existsb_false. apply other in listed. lra.
  Qed.

  Lemma best_is_light c : In c best -> 0 <= (5 # 4) - sum with_bonus c.
  Proof. intros ?%best_weighs. pose proof (one_if_range (existsb large c)). lra. Qed.

  Lemma by_gain : - (1 # 4) < sum gain s -> claim.
  Proof.
    intros ?. apply (by_weight s best other with_bonus).
    pose proof (sum_nonneg _ _ best_is_light). lra.
  Qed.

  Lemma by_unused_bonus c : In c best -> existsb large c = false -> - (1 # 2) < sum gain s -> claim.
  Proof.
    intros listed no_large ?. apply (by_weight s best other with_bonus).
    pose proof (term_le_sum _ _ c best_is_light listed) as spare. cbn beta in spare.
    apply best_weighs in listed. rewrite no_large in listed. cbn [one_if] in listed. lra.
  Qed.

  (** ** Special bins and singles *)

  Lemma all_hosted i : special s.[i] = true -> has_large s.[i] = true.
  Proof.
    intros is_special. apply not_false_iff_true. intros ?%(all_sound _ shape); [|easy].
    pose proof (is_unhosted s order i d is_special d_single). lra.
  Qed.

  Lemma specials_gain : total small_part special s <= total gain special s.
  Proof.
    apply total_le. intros i hosted%all_hosted. pose proof (gain_of_large _ hosted).
    apply level_with_large in hosted; [lra | apply shape].
  Qed.

  Lemma large_single_gains i : large_single s.[i] = true -> 0 <= gain s.[i].
  Proof.
    intros hosted%large_single_has_large. pose proof (gain_of_large _ hosted).
    apply level_with_large in hosted; [lra | apply shape].
  Qed.

  Lemma large_singles_gain : level s.[d] - (1 # 2) <= total gain large_single s.
  Proof.
    pose proof (total_with 0 gain _ _ d large_single_gains d_single eq_refl).
    pose proof (gain_of_large _ (large_single_has_large _ d_single)). lra.
  Qed.

  (** The singles lose nothing without a small one, and less than 1/4 with it. *)
  Lemma singles_gain :
    let singles := total gain large_single s + total gain small_single s in
    0 <= singles \/ - (1 # 4) < singles /\ exists z, small_single s.[z] = true.
  Proof.
    pose proof large_singles_gain. pose proof (those_pass small_single s) as is_single.
    pose proof (count_at_most_one _ _ (small_single_unique s shape fit)) as one.
    rewrite <- those_count in one. unfold total at 2.
    destruct (those small_single s) as [|z [|]]; cbn [sum length] in *; [left | right | lia].
    - destruct (large_single_item _ d_single) as (_ & _ & x & _ & ? & ?). lra.
    - specialize (is_single z (or_introl eq_refl)). split; [|eauto].
      pose proof (small_and_large_single s shape fit z d is_single d_single).
      pose proof (gain_of_level s.[z]). lra.
  Qed.

  (** ** A multi that is at most half full

      It has an item of at most 1/4. So the older regular bins are above 3/4, and the younger ones
      are large singles. *)

  Lemma with_thin_multi k : multi s.[k] = true -> level s.[k] <= 1 # 2 -> claim.
  Proof.
    intros is_multi thin. apply by_gain. rewrite (sum_by_kind s shape).
    pose proof (multi_regular _ is_multi). pose proof (in_use multi s k is_multi eq_refl).
    assert (0 * number (count special s) <= total gain special s).
    { apply total_at_least. intros i hosted%all_hosted. pose proof (gain_of_large _ hosted).
      apply level_with_large in hosted; [lra | apply shape]. }
    assert (0 * number (count small_single s) <= total gain small_single s).
    { apply total_at_least. intros z is_single.
      pose proof (small_single_and_multi s shape fit z k is_single is_multi).
      apply small_single_item in is_single as (_ & _ & x & _ & ? & ?). lra. }
    destruct (take_one k _ (those_distinct multi s)) as (rest & _ & members & _ & sums);
      auto using in_those.
    assert (0 <= sum (fun i => gain s.[i]) rest).
    { apply sum_nonneg. intros i [?%those_pass [older | younger]%Nat.lt_gt_cases]%members.
      - pose proof (gain_of_level s.[i]).
        apply (younger_multi s) in older; auto using multi_regular. lra.
      - pose proof (not_overfull _ (all_sound _ shape i)).
        apply (younger_multi s) in younger; auto. lra. }
    assert (1 < level s.[k] + level s.[d]).
    { destruct (large_single_item _ d_single) as (? & ? & _).
      apply two_regular; eauto using (in_use large_single). congruence. }
    unfold total at 2. rewrite sums.
    pose proof large_singles_gain. pose proof (gain_of_level s.[k]). lra.
  Qed.

  (** ** Every multi is more than half full *)

  (** What a multi gains beyond its part in the balance. *)
  Definition spare (b : bin) : Q := gain b - one_if (counted b) * (level b - (3 # 4)).

  Lemma spare_nonneg i : multi s.[i] = true -> 0 <= spare s.[i].
  Proof.
    intros is_multi. unfold spare. pose proof (gain_of_level s.[i]).
    destruct (counted s.[i]) eqn:counts; cbn [one_if]; [lra|].
    destruct (uncounted _ is_multi counts) as [? | (x & here & ?)]; [lra|].
    assert (hosted : has_large s.[i] = true).
    { apply existsb_exists. exists x. split; [easy | apply Qltb_true; lra]. }
    apply gain_of_large in hosted. apply item_le_level in here; [lra | apply shape].
  Qed.

  Lemma gain_by_parts :
    balance s + total spare multi s + (total gain large_single s + total gain small_single s)
    <= sum gain s.
  Proof.
    rewrite (sum_by_kind s shape). unfold balance. pose proof specials_gain.
    assert (total (fun b => level b - (3 # 4)) counted s + total spare multi s
            == total gain multi s); [|lra].
    rewrite !total_as_sum, <- sum_plus. apply sum_ext. intros i _. unfold spare.
    destruct (counted s.[i]) eqn:counts; [rewrite counted_multi by (apply shape || easy)|];
      cbn [one_if]; lra.
  Qed.

  (** A multi with a large item below 3/5 has no need of its bonus. *)
  Lemma spare_bonus i x :
    multi s.[i] = true -> In x (contents s.[i]) -> 1 # 2 < x < 3 # 5 -> 1 # 4 <= spare s.[i].
  Proof.
    intros is_multi here [? ?]. assert (hosted : has_large s.[i] = true).
    { apply existsb_exists. exists x. split; [easy | now apply Qltb_true]. }
    apply gain_of_large in hosted. unfold spare.
    destruct (counted s.[i]) eqn:counts; cbn [one_if]; [lra|].
    destruct (uncounted _ is_multi counts) as [? | (y & ? & ?)]; [lra|].
    assert (x + y <= level s.[i]); [|lra].
    apply (two_terms_le_sum (fun x => x)); auto; [|intros ->; lra].
    intros z ?%(all_sound _ shape). lra.
  Qed.

  (** If the small single shares a bin of the other packing with a large item, that item is below
      3/5 and is no single of ours. *)
  Lemma beside_small_single z :
    small_single s.[z] = true -> (forall c, In c best -> existsb large c = true) ->
    (1 <= count special s)%nat \/ exists k, multi s.[k] = true /\ 1 # 4 <= spare s.[k].
  Proof.
    intros is_single crowded.
    destruct (small_single_item _ is_single) as (_ & _ & x & alone & ? & ?).
    destruct (proj1 (same_members s best other x)) as (c & listed & x_here).
    { exists z. rewrite alone. now left. }
    destruct (proj1 (existsb_exists _ _) (crowded c listed)) as (L & L_here & ?). read_tests.
    assert (x + L <= 1).
    { eapply Qle_trans; [|exact (all_fit _ _ other c listed)].
      apply (two_terms_le_sum (fun x => x)); auto; [|intros ->; lra].
      intros y ?%(best_positive s best shape other c); [lra | easy]. }
    destruct (proj2 (same_members s best other L)) as [k here]; [eauto|].
    pose proof (small_and_large_single s shape fit z) as misfit.
    pose proof (misfit d is_single d_single). specialize (misfit k is_single).
    destruct (special s.[k]) eqn:is_special; [left | right].
    { apply in_those in is_special; [|easy]. rewrite <- those_count.
      destruct (those special s); cbn; [easy | lia]. }
    exists k. assert (multi s.[k] = true); [|split; [|apply (spare_bonus k L)]; auto; lra].
    pose proof (large_single_item s.[k]) as if_large.
    pose proof (small_single_item s.[k]) as if_small.
    destruct (kinds s.[k]); [now destruct (contents s.[k]) | easy | easy | |].
    - destruct if_large as (_ & _ & y & only & ? & _); [easy|]. rewrite only in here.
      destruct here as [-> | []]. specialize (misfit eq_refl). lra.
    - destruct if_small as (_ & _ & y & only & _ & ?); [easy|]. rewrite only in here.
      destruct here as [-> | []]. lra.
  Qed.

  Lemma without_thin_multi : (forall i, multi s.[i] = true -> 1 # 2 < level s.[i]) -> claim.
  Proof.
    intros half_full. pose proof gain_by_parts.
    pose proof (balance_above_quarter s order half_full).
    pose proof (total_at_least 0 spare multi s spare_nonneg).
    destruct singles_gain as [? | (? & z & is_single)]; [apply by_gain; lra|].
    (* The small single costs up to 1/4. A bonus that is not used pays for it, *)
    destruct (some_or_none (fun c => negb (existsb large c)) best) as [(c & ? & ?) | crowded].
    { read_tests. apply (by_unused_bonus c); auto. lra. }
    setoid_rewrite negb_false_iff in crowded.
    (* and so does a multi that clears the balance. *)
    assert (clears : forall k, multi s.[k] = true -> 0 <= balance s + spare s.[k] -> claim).
    { intros k is_multi ?. pose proof (total_with 0 spare multi s k spare_nonneg is_multi eq_refl).
      apply by_gain. lra. }
    destruct (beside_small_single z is_single crowded) as [some | (k & ? & ?)];
      [|apply (clears k); [easy | lra]].
    destruct (Qlt_le_dec (balance s) 0); [|apply by_gain; lra].
    destruct (balance_with_special s order half_full some) as [? | (five & first & ? & ? & ?)];
      [lra|].
    destruct (some_or_none (fun k => 0 <=? balance s + spare s.[k]) (those multi s))
      as [(k & ?%those_pass & ?) | none]; [read_tests; eauto|].
    (* With neither, the other weights apply. *)
    apply (by_crowding s best order other crowded first); auto using all_hosted.
    - split; [apply half_full, counted_multi; [apply shape | easy] | lra].
    - intros k short%in_those%none counts; [|easy]. unfold spare in short. rewrite counts in short.
      read_tests. cbn [one_if] in *. pose proof (gain_of_level s.[k]). lra.
  Qed.

  Lemma by_bonus : claim.
  Proof.
    destruct (some_or_none (fun k => level s.[k] <=? 1 # 2) (those multi s))
      as [(k & ?%those_pass & ?) | none].
    - read_tests. now apply (with_thin_multi k).
    - apply without_thin_multi. intros i ?%in_those%none; now read_tests.
  Qed.
End Bonus.
