(** * The parameters of Advanced Harmonic (paper, section 2) *)

From AH Require Export Basics.

(** How a mode of a class fills its containers. *)
Inductive plan :=
| HugePlan
  (** The share α₂ of containers of two items. The others take one. *)
| LargePlan (paired : Q)
  (** For each type, its number of items i and its share αᵢ. *)
| SmallPlan (types : list (positive * Q))
  (** For each type, its volume Aᵢ and its share αᵢ. *)
| TinyPlan (types : list (Q * Q)).

(** A class has only one mode, as in the paper, or a plain and an answering one. A pick of the plain
    mode adds c tickets to a counter, and a pick of the answering one takes d. *)
Inductive role := Only | Plain (adds : N) | Answering (takes : N).

(** A mode of the class that holds the sizes in (lower, upper]. It keeps counts of its own. *)
Record mode := { lower : Q; upper : Q; plan_of : plan; role_of : role }.

(** A reserve class holds the huge sizes in (lower, upper], and reserves the share p of them. *)
Record reserve := { reserve_lower : Q; reserve_upper : Q; reserve_share : Q }.

(** The modes of the large, small and tiny classes from 1/2 downwards, and the reserve classes from
    1/2 upwards. The paper has no reserve classes. *)
Record parameters := { modes_of : list mode; reserves_of : list reserve }.

(** The mode of the class that every parameter set has. *)
Definition huge_mode : mode :=
  {| lower := 1 # 2; upper := 1; plan_of := HugePlan; role_of := Only |}.

(** The mode with number j. The huge one has the number 0. *)
Definition mode_at (P : parameters) (j : nat) : mode := nth j (huge_mode :: modes_of P) huge_mode.

(** The number of the first mode of an item's class: the plain one, or the only one. *)
Definition first_mode (P : parameters) (size : Q) : nat :=
  index_of (fun k => lower k <? size) (huge_mode :: modes_of P).

(** The number of its last mode: the answering one, or the only one. *)
Definition last_mode (P : parameters) (size : Q) : nat :=
  let j := first_mode P size in match role_of (mode_at P j) with Plain _ => S j | _ => j end.

(** Whether a size is in a reserve class. *)
Definition in_reserve (r : reserve) (size : Q) : bool :=
  (reserve_lower r <? size) && (size <=? reserve_upper r).

(** An item's reserve class, if it has one. *)
Definition reserve_of (P : parameters) (size : Q) : option reserve :=
  find (fun r => in_reserve r size) (reserves_of P).

(** The upper end of the highest of these reserve classes, or 1/2. *)
Definition top_of (reserves : list reserve) : Q := Qmax (1 # 2) (greatest reserve_upper reserves).

(** Whether a mode is of a large class. *)
Definition is_large (k : mode) : bool :=
  match plan_of k with LargePlan _ => true | _ => false end.

(** Whether it is of the tiny class. *)
Definition is_tiny (k : mode) : bool := match plan_of k with TinyPlan _ => true | _ => false end.

(** A type of container. Its [content] is what a closed one holds at least: a number of items, or
    in the tiny class a total size. *)
Record container_type := { type_volume : Q; content : Q; share : Q }.

(** The type that takes this number of items of a class. *)
Definition counted_type (k : mode) (items share : Q) : container_type :=
  {| type_volume := items * upper k; content := items; share := share |}.

(** The type of tiny containers with this volume. *)
Definition tiny_type (k : mode) (volume share : Q) : container_type :=
  {| type_volume := volume; content := volume - upper k; share := share |}.

(** The types of a mode. *)
Definition types_of (k : mode) : list container_type :=
  match plan_of k with
  | HugePlan => []
  | LargePlan paired => [counted_type k 1 (1 - paired); counted_type k 2 paired]
  | SmallPlan types => map (fun t => counted_type k (inject_Z (Zpos (fst t))) (snd t)) types
  | TinyPlan types => map (fun t => tiny_type k (fst t) (snd t)) types
  end.

(** The type with number i, counted from 0. *)
Definition type_at (k : mode) (i : nat) : container_type :=
  nth i (types_of k) (counted_type k 1 0).

(** The content of an average container, Σ αᵢ·i or Σ αᵢ·(Aᵢ − t_M). *)
Definition mean_content (k : mode) : Q := sum (fun t => share t * content t) (types_of k).

(** ** Tickets *)

(** The two groups of classes. Each has a counter of tickets. *)
Inductive side := SideA | SideB.

(** The opposite side. *)
Definition opposite (X : side) : side := match X with SideA => SideB | SideB => SideA end.

(** Whether two sides are the same. *)
Definition same_side (X Y : side) : bool :=
  match X, Y with SideA, SideA | SideB, SideB => true | _, _ => false end.

(** The large classes are side B, and the small and tiny ones side A. *)
Definition side_of (k : mode) : side := if is_large k then SideB else SideA.

(** Whether a mode is an answering one. *)
Definition is_answering (k : mode) : bool :=
  match role_of k with Answering _ => true | _ => false end.

(** The amount c or d. *)
Definition amount (k : mode) : Q :=
  match role_of k with Only => 0 | Plain n | Answering n => inject_Z (Z.of_N n) end.

(** The counter that a pick of a mode changes. *)
Definition counter_of (k : mode) : side :=
  if is_answering k then opposite (side_of k) else side_of k.

(** By how much: c, or −d. *)
Definition change_of (k : mode) : Q := if is_answering k then - amount k else amount k.

(** D: the largest amount, and at least 1. *)
Definition trigger (P : parameters) : Q := Qmax 1 (greatest amount (modes_of P)).

(** ** What the proof asks of a set *)

(** The second mode is the answering one of the first one's class. *)
Definition answered_by (k k' : mode) : Prop :=
  is_answering k' = true /\ lower k' == lower k /\ upper k' == upper k /\ is_large k' = is_large k.

(** The classes follow each other without a gap, from [top] down to 0. Each is listed as its only
    mode, or as its plain mode and then its answering one. *)
Fixpoint descends (top : Q) (modes : list mode) : Prop :=
  match modes with
  | [] => top == 0
  | k :: rest =>
      upper k == top /\ lower k < upper k /\
      match role_of k, rest with
      | Only, _ => descends (lower k) rest
      | Plain _, k' :: later => answered_by k k' /\ descends (lower k) later
      | _, _ => False
      end
  end.

(** The reserve classes follow each other without a gap, from [bottom] up, with shares in [0, 1]. *)
Fixpoint ascends (bottom : Q) (reserves : list reserve) : Prop :=
  match reserves with
  | [] => True
  | r :: rest =>
      reserve_lower r == bottom /\ reserve_lower r < reserve_upper r /\
      0 <= reserve_share r <= 1 /\ ascends (reserve_upper r) rest
  end.

(** The conditions on a mode of a small or tiny class. *)
Record valid_types (k : mode) : Prop := {
  at_most_a_third : upper k <= 1 # 3;
  shares_positive : forall t, In t (types_of k) -> 0 < share t;
  shares_sum : sum share (types_of k) == 1;
  volumes_fit : forall t, In t (types_of k) -> upper k <= type_volume t <= 1;
  mean_content_positive : 0 < mean_content k
}.

(** The conditions on any listed mode. *)
Definition valid_mode (k : mode) : Prop :=
  match plan_of k with
  | HugePlan => False
  | LargePlan paired => 1 # 3 <= lower k /\ 0 < paired <= 1
  | SmallPlan _ | TinyPlan _ => valid_types k
  end.

(** The conditions on a parameter set. *)
Record valid_parameters (P : parameters) : Prop := {
  modes_descend : descends (1 # 2) (modes_of P);
  modes_valid : Forall valid_mode (modes_of P);
  reserves_ascend : ascends (1 # 2) (reserves_of P)
}.
