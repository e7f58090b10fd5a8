(** * No bin weighs more than the knapsacks (paper, section 5.3) *)

From AH Require Export TotalWeight.

(** ** Shrinking items to those of a knapsack *)

(** An item is no heavier than sand, or than a smaller item of the knapsack with sand on top. *)
Definition dominated (items : list (Q * Q)) (density size weight : Q) : Prop :=
  weight <= density * size \/
  exists item, In item items /\ fst item < size /\ weight <= snd item + density * (size - fst item).

Section Shrinking.
  Context {A : Type} (size weight : A -> Q) (items : list (Q * Q)) (density : Q).

  Lemma shrink l :
    (forall a, In a l -> 0 <= size a /\ dominated items density (size a) (weight a)) ->
    exists chosen, incl chosen items /\
      (sum fst chosen == 0 /\ 0 <= sum size l \/ sum fst chosen < sum size l) /\
      sum weight l <= sum snd chosen + density * (sum size l - sum fst chosen).
  Proof.
    induction l as [|a l IH]; intros each.
    - exists []. cbn [sum]. split; [easy | lra].
    - destruct IH as (chosen & listed & smaller & heavier); [auto with datatypes|].
      destruct (each a (in_eq _ _)) as [nonneg [sand | (item & here & below & light)]].
      + exists chosen. cbn [sum]. split; [easy | lra].
      + exists (item :: chosen). cbn [sum]. split; [now apply incl_cons | lra].
  Qed.

  Lemma knapsack_bounds capacity bound l :
    knapsack_at_most items density capacity bound -> 0 <= density -> 0 < capacity ->
    (forall a, In a l -> 0 <= size a /\ dominated items density (size a) (weight a)) ->
    sum size l <= capacity -> sum weight l <= bound.
  Proof.
    intros at_most nonneg room (chosen & listed & smaller & heavier)%shrink fits.
    assert (sum snd chosen + density * (capacity - sum fst chosen) <= bound)
      by (apply at_most; [easy | lra]).
    apply (Qmult_le_compat_r _ _ density) in fits; [lra | easy].
  Qed.
End Shrinking.

(** ** The items of a run *)

Section HeaviestBin.
  Variables (P : parameters) (E : credits) (sc : scenario) (gap R Psi : Q).
  Hypothesis P_valid : valid_parameters P.
  Hypothesis E_valid : valid_credits E.
  Hypothesis sc_valid : valid_scenario P E R Psi sc.
  Hypothesis gap_range : 0 <= gap < 1 # 2.
  Hypothesis gap_inside : sc_x sc <= gap < sc_y sc.

  Local Notation density := (sand_density P E sc).
  Local Notation beside := (dominated (items_beside_huge P E sc) density).
  Local Notation without := (dominated (items_without_huge P E sc) density).

  Lemma density_ge_rate : 0 <= rate E <= density.
  Proof. split; [apply E_valid | apply Q.le_max_l]. Qed.

  Lemma beside_without size weight : beside size weight -> without size weight.
  Proof.
    intros [sand | (item & here & rest)]; [now left | right].
    exists item. split; [|easy]. right. rewrite !in_app_iff. auto.
  Qed.

  (** An item that weighs what a smaller knapsack item does. *)
  Lemma same_weight items infimum size weight :
    In (infimum, weight) items -> infimum < size -> dominated items density size weight.
  Proof.
    intros here below. right. exists (infimum, weight). cbn [fst snd].
    pose proof density_ge_rate. repeat split; try easy. nra.
  Qed.

  (** An item of the heuristic is sand, or shrinks to its threshold. *)
  Lemma credit_dominated size : 0 <= size -> beside size (credit E size).
  Proof.
    intros nonneg. pose proof density_ge_rate. unfold credit, extra.
    destruct (find _ _) as [entry|] eqn:found; [right | left; nra].
    apply find_some in found as [here%in_rev below%Qltb_true].
    exists (credit_item E entry). split; [apply in_or_app; auto using in_map|].
    cbn [credit_item fst snd]. split; [easy | nra].
  Qed.

  (** A tiny item is sand. A small or large one shrinks to the lower end of its class, or to x. *)
  Lemma listed_dominated k size :
    In k (modes_of P) -> 0 <= size -> lower k < size ->
    beside size (priced P sc gap k size) \/ gap < size /\ without size (priced P sc gap k size).
  Proof.
    intros here nonneg above. pose proof density_ge_rate.
    assert (item : is_tiny k = false -> In (mode_item P sc k) (items_beside_huge P E sc)).
    { intros other. apply in_or_app. left. apply in_map, filter_In. now rewrite other. }
    assert (sand : is_tiny k = true -> amortized P sc k <= density).
    { intros tiny. apply Q.max_le_iff. right. now apply greatest_ge, filter_In. }
    assert (larger : is_threshold sc k = true ->
                     In (sc_x sc, sc_v sc k + item_fee P sc k) (items_without_huge P E sc)).
    { intros threshold. right. apply in_or_app. right. apply in_or_app. left.
      apply in_map_iff. exists k. now rewrite filter_In. }
    apply (listed_valid P P_valid) in here.
    unfold valid_mode, priced, weight_in, mode_item, measure, is_tiny in *.
    destruct (plan_of k) eqn:plan; [easy | | |].
    - destruct (is_threshold sc k); [destruct (Qltb_spec gap size)|].
      + right. split; [easy|]. apply same_weight with (sc_x sc); [auto | lra].
      + left. apply same_weight with (lower k); auto.
      + left. apply same_weight with (lower k); auto.
    - left. unfold is_threshold, item_fee, is_large in *. rewrite plan in *.
      destruct (Q.max_spec (amortized P sc k) 0) as [[_ same] | [_ same]].
      + left. rewrite same. nra.
      + right. eexists. split; [now apply item|]. cbn [fst snd]. rewrite same. split; [easy | nra].
    - left. left. unfold item_fee, is_large. rewrite plan, Qplus_0_r.
      apply Qmult_le_compat_r; [|easy]. apply Q.max_lub; [auto | lra].
  Qed.

  Local Notation f := (top_of (settled P sc)).

  (** The settled classes hold just the huge sizes up to f. *)
  Lemma settled_class_spec size :
    1 # 2 < size ->
    match settled_class P sc size with
    | Some r => In r (settled P sc) /\ reserve_lower r < size <= f
    | None => f < size
    end.
  Proof.
    intros huge.
    destruct (settled_class P sc size) as [r|] eqn:found; unfold settled_class in found.
    - destruct (reserve_of P size) as [own|] eqn:has; [|easy].
      destruct (is_settled sc own) eqn:low; [injection found as -> | easy].
      apply find_some in has as [here ?%in_reserve_true].
      assert (listed : In r (settled P sc)) by now apply filter_In.
      split; [easy|]. apply top_of_ge in listed. lra.
    - apply top_of_lt; [easy|]. intros r [here low%Qleb_true]%filter_In.
      apply Qnot_le_lt. intros below.
      destruct (ascends_reaches _ r size _ (reserves_ascend P P_valid)) as (own & has & ?);
        try easy.
      unfold reserve_of, is_settled in found. rewrite has in found.
      destruct (Qleb_spec (reserve_upper own) (1 - sc_t sc)); [easy | lra].
  Qed.

  (** A huge item below a, or up to f, shrinks to f or to the lower end of its settled class. *)
  Lemma huge_dominated size :
    1 # 2 < size -> size < 1 - gap \/ size <= f -> without size (huge_weight P sc gap size).
  Proof.
    intros class%settled_class_spec ordinary. unfold huge_weight.
    destruct (settled_class P sc size) as [r|].
    - apply same_weight with (reserve_lower r); [|easy].
      right. apply in_or_app. left. now apply (in_map (settled_item sc)).
    - destruct (Qltb_spec size (1 - gap)); [|lra]. apply same_weight with f; [now left | easy].
  Qed.

  (** Whether an item, with its side, is above f, of size at least a, and kept by Advanced
      Harmonic. *)
  Definition is_giant (item : Q * bool) : bool :=
    snd item && ((1 - gap <=? fst item) && (f <? fst item)).

  Local Notation item_worth := (fun item : Q * bool => worth P E sc gap (snd item) (fst item)).

  (** Any other item is dominated in the second knapsack, and in the first if it fits beside a
      giant. *)
  Lemma item_dominated item :
    is_item (fst item) -> is_giant item = false ->
    beside (fst item) (item_worth item) \/ gap < fst item /\ without (fst item) (item_worth item).
  Proof.
    destruct item as [size [|]]; cbn [fst snd worth]; intros item ordinary.
    2: { left. apply credit_dominated, Qlt_le_weak, item. }
    unfold is_giant in ordinary. cbn [fst snd andb] in ordinary.
    rewrite andb_false_iff, Qleb_false, Qltb_false in ordinary.
    destruct (weight_is_priced P sc gap size item) as (k & own & ->).
    destruct (belongs_range P P_valid _ size own) as [above _].
    destruct (belongs_cases P k size own) as [-> | here].
    - cbn [lower huge_mode] in above. right. split; [lra|].
      change (without size (huge_weight P sc gap size + 0)).
      unfold dominated. setoid_rewrite Qplus_0_r.
      now apply huge_dominated.
    - apply listed_dominated; try easy. apply Qlt_le_weak, item.
  Qed.

  Lemma giant_worth item :
    is_item (fst item) -> is_giant item = true ->
    (1 - gap <= fst item /\ f < fst item) /\ item_worth item == 1.
  Proof.
    destruct item as [size kept].
    intros item [side [large%Qleb_true high%Qltb_true]%andb_prop]%andb_prop.
    cbn [fst snd] in *. subst kept. split; [easy|]. unfold worth.
    destruct (weight_is_priced P sc gap size item) as (k & own & ->).
    destruct (belongs_range P P_valid _ size own) as [_ below].
    destruct (belongs_cases P k size own) as [-> | ?%(listed_range P P_valid)]; [|lra].
    pose proof (settled_class_spec size ltac:(lra)) as class.
    unfold priced, weight_in, huge_weight. cbn [plan_of huge_mode].
    destruct (settled_class P sc size); [lra|]. apply Qltb_false in large. now rewrite large.
  Qed.

  (** What fits beside a giant belongs to the first knapsack. *)
  Lemma beside_giant rest :
    (forall item, In item rest -> is_item (fst item)) ->
    sum fst rest <= gap -> sum fst rest < 1 - f -> sum item_worth rest <= R - 1.
  Proof.
    intros items fits fits_above. pose proof density_ge_rate.
    assert (nonneg : forall item, In item rest -> 0 <= fst item) by (intros item [? _]%items; lra).
    assert (0 <= sum fst rest < room_beside_huge P sc).
    { split; [now apply sum_nonneg | apply Q.min_glb_lt; lra]. }
    apply (knapsack_bounds fst _ _ _ _ _ _ (beside_huge_at_most _ _ _ _ _ sc_valid)); try lra.
    intros item here. split; [auto|]. pose proof (term_le_sum fst rest item nonneg here).
    destruct (item_dominated item) as [| [? _]]; [auto | | easy | lra].
    apply andb_false_iff. right. apply andb_false_iff. left. apply Qleb_false. lra.
  Qed.

  (** Items that fit one bin weigh at most R, whichever side has each. *)
  Theorem bin_worth contents :
    (forall item, In item contents -> is_item (fst item)) -> sum fst contents <= 1 ->
    sum item_worth contents <= R.
  Proof.
    intros items fits. destruct (existsb is_giant contents) eqn:some.
    - apply existsb_exists in some as (giant & here & [large heavy]%giant_worth); [|auto].
      apply in_split in here as (before & after & ->).
      assert (rest : sum item_worth (before ++ after) <= R - 1).
      { apply beside_giant.
        - intros item [? | ?]%in_app_or; auto with datatypes.
        - rewrite sum_app in *. cbn [sum] in fits. lra.
        - rewrite sum_app in *. cbn [sum] in fits. lra. }
      rewrite sum_app in *. cbn [sum]. lra.
    - rewrite existsb_false in some. pose proof density_ge_rate.
      apply (knapsack_bounds fst _ _ _ _ _ _ (without_huge_at_most _ _ _ _ _ sc_valid)); try lra.
      intros item here. split; [now apply Qlt_le_weak, items|].
      destruct (item_dominated item) as [| [_ ?]]; auto using beside_without.
  Qed.
End HeaviestBin.

(** ** So the total weight is at most R · OPT *)

(** A list and a packing of the same items can be laid side by side. *)
Lemma side_by_side {A} (size : A -> Q) l : forall other : packing,
  items_of other = map size l ->
  exists both, l = map fst both /\ other = map (fun entry => (size (fst entry), snd entry)) both.
Proof.
  induction l as [|a l IH]; intros [|[s n] other]; try easy.
  - now exists [].
  - intros [= -> (both & -> & ->)%IH]. now exists ((a, n) :: both).
Qed.

Theorem weight_le_optimum {A} (size weight : A -> Q) R l other :
  (forall contents, incl contents l -> sum size contents <= 1 -> sum weight contents <= R) ->
  items_of other = map size l -> valid other -> sum weight l <= R * bins_used other.
Proof.
  intros light (both & -> & ->)%side_by_side fits.
  unfold bins_used. rewrite <- sum_const, map_map, sum_map. cbn [snd].
  rewrite (sum_by_key _ snd (nodup Nat.eq_dec (map snd both)) both (NoDup_nodup _ _))
    by (intros entry here; now apply nodup_In, in_map).
  apply sum_le. intros n _. specialize (fits n). rewrite load_sum in fits.
  unfold sum_in_bin in fits. rewrite sum_map in fits.
  specialize (light (map fst (filter (fun entry => Nat.eqb (snd entry) n) both))).
  rewrite !sum_map, !sum_filter in light. apply light; [apply incl_map, incl_filter | exact fits].
Qed.
