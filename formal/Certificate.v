(** * What a certificate must show (paper, section 4)

    Nothing here has to be trusted: [proof/Theorems.v] derives the ratio from [certifies]. *)

From AH Require Export Credits Parameters.

(** Let a be the least volume of an unmatched positive container, and b the same among those that
    are not reserved. A scenario has conditions on the end of a run: a box, [[x, y)] for 1 − a and
    [[s, t)] for 1 − b, and perhaps a side whose counter is [sc_low], that is below D. With them
    come the weights, and the prices (p_A, p_B). Only if it [has_threshold] do the pairs (u, v) of
    the two modes matter. *)
Record scenario := {
  sc_x : Q; sc_y : Q; sc_s : Q; sc_t : Q; sc_low : option side;
  sc_w : Q; sc_z : Q; sc_prices : Q * Q;
  has_threshold : bool; sc_plain : Q * Q; sc_answering : Q * Q
}.

(** The weights u and v of a mode of the threshold class. *)
Definition sc_u (sc : scenario) (k : mode) : Q :=
  fst (if is_answering k then sc_answering sc else sc_plain sc).
Definition sc_v (sc : scenario) (k : mode) : Q :=
  snd (if is_answering k then sc_answering sc else sc_plain sc).

(** The price of D tickets of a side. *)
Definition price (sc : scenario) (X : side) : Q :=
  match X with SideA => fst (sc_prices sc) | SideB => snd (sc_prices sc) end.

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

(** The fee κ for a pick of a mode. The fees of a run sum to −(p_A·A + p_B·B)/D. *)
Definition fee (P : parameters) (sc : scenario) (k : mode) : Q :=
  - price sc (counter_of k) * (change_of k / trigger P).

(** A large mode is picked for each item, and any other for each container. *)
Definition item_fee (P : parameters) (sc : scenario) (k : mode) : Q :=
  if is_large k then fee P sc k else 0.
Definition container_fee (P : parameters) (sc : scenario) (k : mode) : Q :=
  if is_large k then 0 else fee P sc k.

(** The weight ω of an item of a mode, without its [item_fee]. For a tiny mode it is ρ, the weight
    of a unit of size. *)
Definition amortized (P : parameters) (sc : scenario) (k : mode) : Q :=
  (sum (fun t => share t * required sc (is_large k) (type_volume t)) (types_of k)
   + container_fee P sc k) / mean_content k.

(** Whether a mode is large and of the scenario's threshold class, so that its items weigh u or
    v. *)
Definition is_threshold (sc : scenario) (k : mode) : bool :=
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

(** cᵢ: what a closed container of a type requires beyond the weight of its content. *)
Definition deficit (P : parameters) (sc : scenario) (k : mode) (t : container_type) : Q :=
  required sc (is_large k) (type_volume t) + container_fee P sc k - amortized P sc k * content t.

(** Σ (1 − αᵢ)·(cᵢ − c_min): the cost of types that are ahead of their shares. *)
Definition imbalance (P : parameters) (sc : scenario) (k : mode) : Q :=
  let lowest := least (deficit P sc k) (types_of k) in
  sum (fun t => (1 - share t) * (deficit P sc k t - lowest)) (types_of k).

(** How much content an open container can lack. *)
Definition shortfall (k : mode) : Q :=
  if is_tiny k then greatest content (types_of k)
  else greatest (fun t => content t - 1) (types_of k).

(** How far the bins and fees charged to a mode can exceed the weight of its items. *)
Definition excess (P : parameters) (sc : scenario) (k : mode) : Q :=
  match plan_of k with
  | HugePlan => 0
  | LargePlan paired =>
      if is_threshold sc k then 3 + 2 / paired
      else 2 * Qmax (deficit P sc k (type_at k 0) - deficit P sc k (type_at k 1)) 0
           + 2 * amortized P sc k
  | SmallPlan _ | TinyPlan _ => imbalance P sc k + shortfall k * Qmax (amortized P sc k) 0
  end.

(** The same for a settled reserve class. *)
Definition settled_excess (sc : scenario) (r : reserve) : Q :=
  Qmax (sc_w sc - reserved_weight sc r) 0.

(** max(p_A, p_B, 0): the most that the tickets can be worth which are left at the end. *)
Definition ticket_excess (sc : scenario) : Q := greatest (price sc) [SideA; SideB].

(** ** The two knapsacks (section 4.4) *)

(** No multiset of the [items], pairs of a size and a weight, that stays strictly below the capacity
    weighs more than the bound when sand fills the rest. *)
Definition knapsack_at_most (items : list (Q * Q)) (density capacity bound : Q) : Prop :=
  forall chosen, incl chosen items -> sum fst chosen < capacity ->
    sum snd chosen + density * (capacity - sum fst chosen) <= bound.

(** The greatest of 1/f, 0 and the ρ of each tiny mode. *)
Definition sand_density (P : parameters) (E : credits) (sc : scenario) : Q :=
  Qmax (rate E) (greatest (amortized P sc) (filter is_tiny (modes_of P))).

(** The item that stands for a small or large mode. *)
Definition mode_item (P : parameters) (sc : scenario) (k : mode) : Q * Q :=
  (lower k, (if is_threshold sc k then sc_u sc k else amortized P sc k) + item_fee P sc k).

(** The item that stands for a settled reserve class. *)
Definition settled_item (sc : scenario) (r : reserve) : Q * Q :=
  (reserve_lower r, settled_weight sc r).

(** The item (t, t/f + e) that stands for the heuristic's items above a threshold. *)
Definition credit_item (E : credits) (entry : Q * Q) : Q * Q :=
  (fst entry, rate E * fst entry + snd entry).

(** The items of the knapsack beside a huge item above f and of size at least a. *)
Definition items_beside_huge (P : parameters) (E : credits) (sc : scenario) : list (Q * Q) :=
  map (mode_item P sc) (filter (fun k => negb (is_tiny k)) (modes_of P))
  ++ map (credit_item E) (extras E).

(** For each mode of the threshold class, the item that stands for those above 1 − a. *)
Definition threshold_items (P : parameters) (sc : scenario) : list (Q * Q) :=
  map (fun k => (sc_x sc, sc_v sc k + item_fee P sc k)) (filter (is_threshold sc) (modes_of P)).

(** The other knapsack also has those, a huge item between f and a, and the settled classes. *)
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

(** Only the price of a counter that is known to be low is positive. *)
Definition prices_signed (sc : scenario) : Prop := forall X, sc_low sc = Some X \/ price sc X <= 0.

(** A scenario's weights are valid, and show the ratio R with the constant Ψ. *)
Record valid_scenario (P : parameters) (E : credits) (R Psi : Q) (sc : scenario) : Prop := {
  weights_in_range : weights_ordered sc;
  prices_in_range : prices_signed sc;
  constraints_hold : forall k paired,
    In k (modes_of P) -> plan_of k = LargePlan paired -> is_threshold sc k = true ->
    threshold_constraints (sc_u sc k) (sc_v sc k) (sc_w sc) (sc_z sc) paired;
  excess_at_most :
    sum (settled_excess sc) (settled P sc) + sum (excess P sc) (modes_of P) + ticket_excess sc
    <= Psi;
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

(** Whether a scenario is for the runs in which the counter of side X ends below D. *)
Definition admits (X : side) (sc : scenario) : bool :=
  match sc_low sc with Some low => same_side low X | None => true end.

(** Whichever counter is low, all possible values are in the box of a scenario for it. *)
Definition covers (P : parameters) (scenarios : list scenario) : Prop :=
  forall X gap narrow, possible P gap narrow ->
    exists sc, In sc (filter (admits X) scenarios) /\ in_box sc gap narrow.

(** Every run that ends in [sc] also ends in [wide]. *)
Definition includes (wide sc : scenario) : Prop :=
  forall X gap narrow,
    admits X sc = true -> in_box sc gap narrow -> admits X wide = true /\ in_box wide gap narrow.

(** The certificate is valid with the ratio R and the constant Ψ. *)
Record certifies (C : certificate) (R Psi : Q) : Prop := {
  parameters_valid : valid_parameters (parameters_of C);
  credits_valid : valid_credits (credits_of C);
  scenarios_cover : covers (parameters_of C) (all_scenarios C);
  scenarios_valid : forall sc, In sc (all_scenarios C) ->
    exists wide, valid_scenario (parameters_of C) (credits_of C) R Psi wide /\ includes wide sc
}.
