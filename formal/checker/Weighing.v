(** * A mode's weight and excess in a scenario, as balls

    This is the checker's inner loop: the record has a million pairs of a scenario and a container
    type. So all that depends on only one of the two is computed once, and the formulas of
    [Certificate.v] are regrouped to need few long products. *)

From AH Require Export Ball Certificate.

(** Whether a container is surely matched, and then its sign. *)
Inductive standing := MatchedNegative | MatchedPositive | MaybeAlone.

(** What the loop needs of a scenario, for the large modes or for the others: the largest volumes
    that are surely matched, the required weight of each standing, and −p_A and −p_B. *)
Record setting := {
  scenario_in : scenario;
  most_negative : Q;
  most_positive : Q;
  required_negative : ball;
  required_positive : ball;
  required_alone : ball;
  rebate_A : ball;
  rebate_B : ball
}.

(** What it needs of a mode: its lower boundary, its change of a counter over D, 1 / (the mean
    content), its [shortfall], and for each type αᵢ / (the mean content). *)
Record prepared := {
  mode_in : mode;
  lower_ball : ball;
  change_ball : ball;
  containers_ball : ball;
  most_lacking : Q;
  rated_types : list (container_type * ball)
}.

(** The result for a mode: balls around [amortized], [item_fee] and [excess]. *)
Record weighed :=
  { source : prepared; weight_ball : ball; item_fee_ball : ball; excess_ball : ball }.

(** The standing of a container with this volume, by the tests of [required]. *)
Definition standing_of (s : setting) (volume : Q) : standing :=
  if 1 # 2 <? volume
  then if volume <=? most_positive s then MatchedPositive else MaybeAlone
  else if volume <=? most_negative s then MatchedNegative else MaybeAlone.

(** The required weight of a standing. *)
Definition required_ball (s : setting) (st : standing) : ball :=
  match st with
  | MatchedNegative => required_negative s
  | MatchedPositive => required_positive s
  | MaybeAlone => required_alone s
  end.

(** Whether two standings are the same. *)
Definition same_standing (a b : standing) : bool :=
  match a, b with
  | MatchedNegative, MatchedNegative | MatchedPositive, MatchedPositive
  | MaybeAlone, MaybeAlone => true
  | _, _ => false
  end.

(** A type in a scenario, with its containers per item. *)
Record row := { row_type : container_type; per_item : ball; row_standing : standing }.

(** The containers per item that have one standing. *)
Definition part (st : standing) (rows : list row) : ball :=
  gather add (fun r => if same_standing (row_standing r) st then per_item r else zero) rows.

(** The shares sum to 1 and the deficits average 0, so the imbalance needs no product. *)
Lemma imbalance_without_shares P sc k : valid_types k ->
  let c := deficit P sc k in
  let lowest := least c (types_of k) in
  sum (fun t => c t - lowest) (types_of k) + lowest == imbalance P sc k.
Proof.
  intros [_ _ shares _ positive] c lowest. unfold imbalance. fold c lowest.
  rewrite (sum_ext (fun t => (1 - share t) * (c t - lowest))
    (fun t => (c t - lowest) + (lowest - container_fee P sc k) * share t
              - share t * required sc (is_large k) (type_volume t)
              + amortized P sc k * (share t * content t)))
    by (intros; unfold c, deficit; ring).
  symmetry. rewrite sum_plus, sum_minus, sum_plus, !sum_scale, shares.
  fold (mean_content k). unfold amortized. field. lra.
Qed.

Section Precision.
Variable bits : positive.
Local Notation encloses := (encloses bits).
Local Notation around := (around bits).
Local Notation mul := (mul bits).
Local Notation multiple := (multiple bits).

(** The work that is done once for a scenario. *)
Definition setting_of (sc : scenario) (large : bool) : setting := {|
  scenario_in := sc;
  most_negative := if large then sc_x sc else sc_s sc;
  most_positive := 1 - sc_t sc;
  required_negative := around (1 - if large then sc_z sc else sc_w sc);
  required_positive := around (sc_w sc);
  required_alone := around 1;
  rebate_A := around (- price sc SideA);
  rebate_B := around (- price sc SideB)
|}.

(** The work that is done once for a mode, in a set with the trigger D. *)
Definition prepare (D : Q) (k : mode) : prepared :=
  let mean := mean_content k in {|
    mode_in := k;
    lower_ball := around (lower k);
    change_ball := around (change_of k / D);
    containers_ball := around (/ mean);
    most_lacking := shortfall k;
    rated_types := map (fun t => (t, around (share t / mean))) (types_of k)
  |}.

(** The types of a mode in a scenario. *)
Definition rows_of (s : setting) (c : prepared) : list row :=
  map (fun '(t, rate) => Build_row t rate (standing_of s (type_volume t))) (rated_types c).

(** The twin of [fee]. A class of one mode needs no product. *)
Definition fee_ball (s : setting) (c : prepared) : ball :=
  match role_of (mode_in c), counter_of (mode_in c) with
  | Only, _ => zero
  | _, SideA => mul (rebate_A s) (change_ball c)
  | _, SideB => mul (rebate_B s) (change_ball c)
  end.

(** The twin of [amortized], with one product for each standing. Here and below [kappa] is the
    [container_fee]. *)
Definition amortized_ball (s : setting) (c : prepared) (kappa : ball) (rows : list row) : ball :=
  add (add (mul (part MatchedNegative rows) (required_negative s))
           (mul (part MatchedPositive rows) (required_positive s)))
      (add (part MaybeAlone rows) (mul kappa (containers_ball c))).

(** The twin of [deficit]. *)
Definition deficit_ball (s : setting) (kappa omega : ball) (t : container_type) (st : standing) :=
  sub (add (required_ball s st) kappa) (multiple (content t) omega).

(** The twin of [imbalance], by [imbalance_without_shares]. *)
Definition imbalance_ball (s : setting) (kappa omega : ball) (rows : list row) : ball :=
  let deficits := map (fun r => deficit_ball s kappa omega (row_type r) (row_standing r)) rows in
  let lowest := gather min id deficits in
  add (gather add (fun c => sub c lowest) deficits) lowest.

(** The twin of [excess]. *)
Definition mode_excess (s : setting) (c : prepared) (kappa omega : ball) (rows : list row) : ball :=
  let k := mode_in c in
  let deficit_at i :=
    let t := type_at k i in deficit_ball s kappa omega t (standing_of s (type_volume t)) in
  match plan_of k with
  | HugePlan => zero
  | LargePlan paired =>
      if is_threshold (scenario_in s) k then around (3 + 2 / paired)
      else add (multiple 2 (max (sub (deficit_at 0%nat) (deficit_at 1%nat)) zero))
               (multiple 2 omega)
  | SmallPlan _ | TinyPlan _ =>
      add (imbalance_ball s kappa omega rows) (multiple (most_lacking c) (max omega zero))
  end.

(** The results for a mode. *)
Definition weigh (s : setting) (c : prepared) : weighed :=
  let rows := rows_of s c in
  let kappa := if is_large (mode_in c) then zero else fee_ball s c in
  let omega := amortized_ball s c kappa rows in {|
    source := c;
    weight_ball := omega;
    item_fee_ball := if is_large (mode_in c) then fee_ball s c else zero;
    excess_ball := mode_excess s c kappa omega rows
  |}.

(** The results for all modes. *)
Definition weigh_all (sc : scenario) (ready : list prepared) : list weighed :=
  let for_large := setting_of sc true in
  let for_others := setting_of sc false in
  map (fun c => weigh (if is_large (mode_in c) then for_large else for_others) c) ready.

Lemma weigh_all_prepared D sc modes :
  weigh_all sc (map (prepare D) modes)
  = map (fun k => weigh (setting_of sc (is_large k)) (prepare D k)) modes.
Proof. unfold weigh_all. rewrite map_map. apply map_ext. intros k. cbn. now destruct is_large. Qed.

(** ** Each twin encloses its formula *)

Variables (P : parameters) (sc : scenario) (k : mode).
Let c := prepare (trigger P) k.
Let s := setting_of sc (is_large k).
Let row_of t := Build_row t (around (share t / mean_content k)) (standing_of s (type_volume t)).

Lemma rows_of_prepared : rows_of s c = map row_of (types_of k).
Proof. apply map_map. Qed.

Lemma required_by_standing volume :
  required sc (is_large k) volume
  = match standing_of s volume with
    | MatchedNegative => 1 - if is_large k then sc_z sc else sc_w sc
    | MatchedPositive => sc_w sc
    | MaybeAlone => 1
    end.
Proof.
  unfold required, standing_of. cbn [s setting_of most_negative most_positive].
  destruct (1 # 2 <? volume), (is_large k); now destruct (volume <=? _).
Qed.

Lemma required_encloses volume :
  encloses (required_ball s (standing_of s volume)) (required sc (is_large k) volume).
Proof. rewrite required_by_standing. destruct standing_of; apply around_encloses. Qed.

Lemma fee_encloses : encloses (fee_ball s c) (fee P sc k).
Proof.
  unfold fee_ball, fee. cbn [c prepare mode_in change_ball s setting_of rebate_A rebate_B].
  destruct (role_of k) eqn:role; [|destruct (counter_of k); auto with enclosure ..].
  apply (encloses_eq _ _ 0); [apply zero_encloses|].
  unfold change_of, is_answering, amount, Qdiv. rewrite role. ring.
Qed.

Lemma item_fee_encloses : encloses (item_fee_ball (weigh s c)) (item_fee P sc k).
Proof.
  pose proof fee_encloses. unfold item_fee. cbn [weigh item_fee_ball]. change (mode_in c) with k.
  destruct (is_large k); auto with enclosure.
Qed.

Let kappa := if is_large k then zero else fee_ball s c.

Lemma container_fee_encloses : encloses kappa (container_fee P sc k).
Proof.
  pose proof fee_encloses. unfold kappa, container_fee. destruct (is_large k); auto with enclosure.
Qed.

Lemma amortized_encloses : encloses (weight_ball (weigh s c)) (amortized P sc k).
Proof.
  cbn [weigh weight_ball]. rewrite rows_of_prepared.
  set (term st t :=
    if same_standing (standing_of s (type_volume t)) st then share t / mean_content k else 0).
  assert (parts : forall st,
    encloses (part st (map row_of (types_of k))) (sum (term st) (types_of k))).
  { intros st. apply sum_encloses. intros t _. unfold term. cbn [row_of row_standing per_item].
    destruct same_standing; auto with enclosure. }
  eapply encloses_eq.
  - repeat apply add_encloses; try apply mul_encloses; try apply parts;
      try apply container_fee_encloses; apply around_encloses.
  - unfold amortized, Qdiv. rewrite Qmult_plus_distr_l, Qplus_assoc. apply Qplus_inj_r.
    rewrite !(Qmult_comm (sum _ _)), <- !sum_scale, <- !sum_plus.
    apply sum_ext. intros t _. unfold term, Qdiv. rewrite required_by_standing.
    destruct standing_of; cbn [same_standing]; ring.
Qed.

Lemma deficit_encloses a t : encloses a (amortized P sc k) ->
  encloses (deficit_ball s kappa a t (standing_of s (type_volume t))) (deficit P sc k t).
Proof.
  intros. apply sub_encloses.
  { auto using add_encloses, required_encloses, container_fee_encloses. }
  apply (encloses_eq _ _ (content t * amortized P sc k)); [auto with enclosure | ring].
Qed.

Lemma imbalance_encloses a : valid_types k -> encloses a (amortized P sc k) ->
  encloses (imbalance_ball s kappa a (map row_of (types_of k))) (imbalance P sc k).
Proof.
  intros valid omega. eapply encloses_eq; [| now apply imbalance_without_shares].
  unfold imbalance_ball. rewrite map_map. set (lowest := gather min _ _).
  assert (encloses lowest (least (deficit P sc k) (types_of k))).
  { apply gather_encloses; [apply min_encloses |]. intros. now apply deficit_encloses. }
  apply add_encloses; [| easy]. apply sum_encloses. intros.
  apply sub_encloses; [now apply deficit_encloses | easy].
Qed.

Lemma excess_encloses : valid_mode k -> encloses (excess_ball (weigh s c)) (excess P sc k).
Proof.
  pose proof amortized_encloses as omega. cbn [weigh weight_ball excess_ball] in *.
  set (a := amortized_ball _ _ _ _) in *. clearbody a.
  unfold valid_mode, mode_excess, excess. rewrite rows_of_prepared.
  change (mode_in c) with k. change (most_lacking c) with (shortfall k).
  change (scenario_in s) with sc. fold kappa.
  destruct (plan_of k); intros valid; [easy | destruct is_threshold | |];
    auto 7 using deficit_encloses, imbalance_encloses with enclosure.
Qed.

End Precision.
