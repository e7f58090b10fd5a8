(** * What a certificate must show (paper, section 4)

    Nothing here has to be trusted: [proof/Theorems.v] derives the ratio from [certifies]. *)

From AH Require Export Credits Parameters.

(** Let a be the least volume of an unmatched positive container, and b the same among those that
    are not reserved. A scenario is a box, [[x, y)] for 1 − a and [[s, t)] for 1 − b, with its
    weights. Only if it [has_threshold] do u and v matter. *)
Record scenario := {
  sc_x : Q; sc_y : Q; sc_s : Q; sc_t : Q;
  sc_w : Q; sc_z : Q;
  has_threshold : bool; sc_u : Q; sc_v : Q
}.

(** A certificate, without its claim. Only the checker cares which list a scenario is in. *)
Record certificate := {
  parameters_of : parameters;
  credits_of : credits;
  scenarios_of : list scenario;
  reserve_scenarios_of : list scenario
}.

(** The scenarios of both lists. *)
Definition all_scenarios (C : certificate) : list scenario :=
  scenarios_of C ++ reserve_scenarios_of C.

(** ** Weights (section 4.3) *)

(** The required weight r of a container of this volume, in a class that is [large] or is small or
    tiny. It is below 1 only if the container is surely matched. *)
Definition required (sc : scenario) (large : bool) (volume : Q) : Q :=
  if 1 # 2 <? volume then if volume <=? 1 - sc_t sc then sc_w sc else 1
  else if large then if volume <=? sc_x sc then 1 - sc_z sc else 1
  else if volume <=? sc_s sc then 1 - sc_w sc else 1.

(** The weight ω of an item of a class. For the tiny class it is ρ, the weight of a unit of size. *)
Definition amortized (sc : scenario) (k : class) : Q :=
  sum (fun t => share t * required sc (is_large k) (type_volume t)) (types_of k) / mean_content k.

(** Whether a class is large and the scenario's threshold class, so that its items weigh u or v. *)
Definition is_threshold (sc : scenario) (k : class) : bool :=
  match plan_of k with
  | LargePlan _ =>
      if has_threshold sc then (lower k <=? sc_x sc) && (sc_x sc <? upper k) else false
  | _ => false
  end.

(** The constraints on the weights, for a threshold class with α₂ = [paired]. *)
Definition threshold_constraints (u v w z paired : Q) : Prop :=
  (0 <= u /\ u <= v /\ v <= 1) /\
  1 <= u * (1 + paired) + z * (1 - paired) /\
  1 <= u * paired + v /\
  1 <= v * (1 - paired) + 2 * u * paired + (1 - w) * paired.

(** Whether a reserve class is settled: its items that are not reserved are surely matched. *)
Definition is_settled (sc : scenario) (r : reserve) : bool := reserve_upper r <=? 1 - sc_t sc.

(** The settled classes. The huge items above their top f are weighed by their size. *)
Definition settled (P : parameters) (sc : scenario) : list reserve :=
  filter (is_settled sc) (reserves_of P).

(** The required weight q of a reserved item. *)
Definition reserved_weight (sc : scenario) (r : reserve) : Q :=
  if reserve_upper r <=? 1 - sc_y sc then sc_z sc else 1.

(** The weight p·q + (1 − p)·w of every item of a settled class. *)
Definition settled_weight (sc : scenario) (r : reserve) : Q :=
  sc_w sc + reserve_share r * (reserved_weight sc r - sc_w sc).

(** ** The constant Ψ *)

(** cᵢ: what a closed container of a type requires beyond the weight [omega] of its content. *)
Definition deficit (sc : scenario) (k : class) (omega : Q) (t : container_type) : Q :=
  required sc (is_large k) (type_volume t) - omega * content t.

(** Σ (1 − αᵢ)·(cᵢ − c_min): the cost of types that are ahead of their shares. *)
Definition imbalance (sc : scenario) (k : class) (omega : Q) : Q :=
  let lowest := least (deficit sc k omega) (types_of k) in
  sum (fun t => (1 - share t) * (deficit sc k omega t - lowest)) (types_of k).

(** How far the bins charged to a class can exceed the weight of its items. *)
Definition excess (sc : scenario) (k : class) : Q :=
  let omega := amortized sc k in
  let types := types_of k in
  match plan_of k with
  | HugePlan => 0
  | LargePlan paired =>
      if is_threshold sc k then 3 + 2 / paired
      else 2 * Qmax (deficit sc k omega (type_at k 0) - deficit sc k omega (type_at k 1)) 0
           + 2 * omega
  | SmallPlan _ => imbalance sc k omega + omega * greatest (fun t => content t - 1) types
  | TinyPlan _ => imbalance sc k omega + omega * greatest content types
  end.

(** The same for a settled reserve class. *)
Definition settled_excess (sc : scenario) (r : reserve) : Q :=
  Qmax (sc_w sc - reserved_weight sc r) 0.

(** ** The two knapsacks (section 4.4) *)

(** No multiset of the [items], pairs of a size and a weight, that stays strictly below the capacity
    weighs more than the bound when sand fills the rest. *)
Definition knapsack_at_most (items : list (Q * Q)) (density capacity bound : Q) : Prop :=
  forall chosen, incl chosen items -> sum fst chosen < capacity ->
    sum snd chosen + density * (capacity - sum fst chosen) <= bound.

(** max(ρ, 1/f). *)
Definition sand_density (P : parameters) (E : credits) (sc : scenario) : Q :=
  Qmax (rate E) (greatest (amortized sc) (filter is_tiny (classes_of P))).

(** The item that stands for a small or large class. *)
Definition class_item (sc : scenario) (k : class) : Q * Q :=
  (lower k, if is_threshold sc k then sc_u sc else amortized sc k).

(** The item that stands for a settled reserve class. *)
Definition settled_item (sc : scenario) (r : reserve) : Q * Q :=
  (reserve_lower r, settled_weight sc r).

(** The item (t, t/f + e) that stands for the heuristic's items above a threshold. *)
Definition credit_item (E : credits) (entry : Q * Q) : Q * Q :=
  (fst entry, rate E * fst entry + snd entry).

(** The items of the knapsack beside a huge item above f and of size at least a. *)
Definition items_beside_huge (P : parameters) (E : credits) (sc : scenario) : list (Q * Q) :=
  map (class_item sc) (filter (fun k => negb (is_tiny k)) (classes_of P))
  ++ map (credit_item E) (extras E).

(** The item that stands for those of the threshold class above 1 − a, if there is that class. *)
Definition threshold_items (P : parameters) (sc : scenario) : list (Q * Q) :=
  if existsb (is_threshold sc) (classes_of P) then [(sc_x sc, sc_v sc)] else [].

(** The other knapsack also has a huge item between f and a, the settled classes, and that item. *)
Definition items_without_huge (P : parameters) (E : credits) (sc : scenario) : list (Q * Q) :=
  (top_of (settled P sc), sc_w sc) :: map (settled_item sc) (settled P sc)
  ++ threshold_items P sc ++ items_beside_huge P E sc.

(** min(y, 1 − f): the capacity of the first knapsack. *)
Definition room_beside_huge (P : parameters) (sc : scenario) : Q :=
  Qmin (sc_y sc) (1 - top_of (settled P sc)).

(** ** A valid certificate *)

(** The weights of a matched pair are in order. *)
Definition weights_ordered (sc : scenario) : Prop :=
  0 <= sc_z sc /\ sc_z sc <= sc_w sc /\ sc_w sc <= 1.

(** A scenario's weights are valid, and show the ratio R with the constant Ψ. *)
Record valid_scenario (P : parameters) (E : credits) (R Psi : Q) (sc : scenario) : Prop := {
  weights_in_range : weights_ordered sc;
  constraints_hold : forall k paired,
    In k (classes_of P) -> plan_of k = LargePlan paired -> is_threshold sc k = true ->
    threshold_constraints (sc_u sc) (sc_v sc) (sc_w sc) (sc_z sc) paired;
  excess_at_most : sum (settled_excess sc) (settled P sc) + sum (excess sc) (classes_of P) <= Psi;
  beside_huge_at_most :
    knapsack_at_most (items_beside_huge P E sc) (sand_density P E sc) (room_beside_huge P sc)
      (R - 1);
  without_huge_at_most :
    knapsack_at_most (items_without_huge P E sc) (sand_density P E sc) 1 R
}.

(** The values that [gap] = 1 − a and [narrow] = 1 − b can take. If a < b, then a reserved item has
    the size a. *)
Definition possible (P : parameters) (gap narrow : Q) : Prop :=
  0 <= narrow <= gap /\ gap < 1 # 2 /\ (narrow < gap -> 1 - gap <= top_of (reserves_of P)).

(** They are in a scenario's box. *)
Definition in_box (sc : scenario) (gap narrow : Q) : Prop :=
  sc_x sc <= gap < sc_y sc /\ sc_s sc <= narrow < sc_t sc.

(** All possible values are in some box. *)
Definition covers (P : parameters) (scenarios : list scenario) : Prop :=
  forall gap narrow, possible P gap narrow -> exists sc, In sc scenarios /\ in_box sc gap narrow.

(** The certificate is valid with the ratio R and the constant Ψ. *)
Record certifies (C : certificate) (R Psi : Q) : Prop := {
  parameters_valid : valid_parameters (parameters_of C);
  credits_valid : valid_credits (credits_of C);
  scenarios_cover : covers (parameters_of C) (all_scenarios C);
  scenarios_valid : Forall (valid_scenario (parameters_of C) (credits_of C) R Psi) (all_scenarios C)
}.
