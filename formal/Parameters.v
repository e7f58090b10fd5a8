(** * The parameters of Advanced Harmonic (paper, section 2) *)

From AH Require Export Basics.

(** How a class fills its containers. *)
Inductive plan :=
| HugePlan
  (** The share α₂ of containers of two items. The others take one. *)
| LargePlan (paired : Q)
  (** For each type, its number of items i and its share αᵢ. *)
| SmallPlan (types : list (positive * Q))
  (** For each type, its volume Aᵢ and its share αᵢ. *)
| TinyPlan (types : list (Q * Q)).

(** A class holds the sizes in (lower, upper]. *)
Record class := { lower : Q; upper : Q; plan_of : plan }.

(** A reserve class holds the huge sizes in (lower, upper], and reserves the share p of them. *)
Record reserve := { reserve_lower : Q; reserve_upper : Q; reserve_share : Q }.

(** The large, small and tiny classes from 1/2 downwards, and the reserve classes from 1/2 upwards.
    The paper has no reserve classes. *)
Record parameters := { classes_of : list class; reserves_of : list reserve }.

(** The class that every parameter set has. *)
Definition huge_class : class := {| lower := 1 # 2; upper := 1; plan_of := HugePlan |}.

(** The class with number j. The huge class has the number 0. *)
Definition class_at (P : parameters) (j : nat) : class :=
  nth j (huge_class :: classes_of P) huge_class.

(** The number of an item's class. *)
Definition class_of (P : parameters) (size : Q) : nat :=
  index_of (fun k => lower k <? size) (huge_class :: classes_of P).

(** Whether a size is in a reserve class. *)
Definition in_reserve (r : reserve) (size : Q) : bool :=
  (reserve_lower r <? size) && (size <=? reserve_upper r).

(** An item's reserve class, if it has one. *)
Definition reserve_of (P : parameters) (size : Q) : option reserve :=
  find (fun r => in_reserve r size) (reserves_of P).

(** The upper end of the highest of these reserve classes, or 1/2. *)
Definition top_of (reserves : list reserve) : Q := Qmax (1 # 2) (greatest reserve_upper reserves).

(** Whether a class is large. *)
Definition is_large (k : class) : bool :=
  match plan_of k with LargePlan _ => true | _ => false end.

(** Whether a class is the tiny one. *)
Definition is_tiny (k : class) : bool := match plan_of k with TinyPlan _ => true | _ => false end.

(** A type of container. Its [content] is what a closed one holds at least: a number of items, or
    in the tiny class a total size. *)
Record container_type := { type_volume : Q; content : Q; share : Q }.

(** The type that takes this number of items of a class. *)
Definition counted_type (k : class) (items share : Q) : container_type :=
  {| type_volume := items * upper k; content := items; share := share |}.

(** The type of tiny containers with this volume. *)
Definition tiny_type (k : class) (volume share : Q) : container_type :=
  {| type_volume := volume; content := volume - upper k; share := share |}.

(** The types of a class. *)
Definition types_of (k : class) : list container_type :=
  match plan_of k with
  | HugePlan => []
  | LargePlan paired => [counted_type k 1 (1 - paired); counted_type k 2 paired]
  | SmallPlan types => map (fun t => counted_type k (inject_Z (Zpos (fst t))) (snd t)) types
  | TinyPlan types => map (fun t => tiny_type k (fst t) (snd t)) types
  end.

(** The type with number i, counted from 0. *)
Definition type_at (k : class) (i : nat) : container_type :=
  nth i (types_of k) (counted_type k 1 0).

(** The content of an average container, Σ αᵢ·i or Σ αᵢ·(Aᵢ − t_M). *)
Definition mean_content (k : class) : Q := sum (fun t => share t * content t) (types_of k).

(** ** What the proof asks of them *)

(** The classes follow each other without a gap, from [top] down to 0. *)
Fixpoint descends (top : Q) (classes : list class) : Prop :=
  match classes with
  | [] => top == 0
  | k :: rest => upper k == top /\ lower k < upper k /\ descends (lower k) rest
  end.

(** The reserve classes follow each other without a gap, from [bottom] up, with shares in [0, 1]. *)
Fixpoint ascends (bottom : Q) (reserves : list reserve) : Prop :=
  match reserves with
  | [] => True
  | r :: rest =>
      reserve_lower r == bottom /\ reserve_lower r < reserve_upper r /\
      0 <= reserve_share r <= 1 /\ ascends (reserve_upper r) rest
  end.

(** The conditions on a small or tiny class. *)
Record valid_types (k : class) : Prop := {
  at_most_a_third : upper k <= 1 # 3;
  shares_positive : forall t, In t (types_of k) -> 0 < share t;
  shares_sum : sum share (types_of k) == 1;
  volumes_fit : forall t, In t (types_of k) -> upper k <= type_volume t <= 1;
  mean_content_positive : 0 < mean_content k
}.

(** The conditions on any listed class. *)
Definition valid_class (k : class) : Prop :=
  match plan_of k with
  | HugePlan => False
  | LargePlan paired => 1 # 3 <= lower k /\ 0 < paired <= 1
  | SmallPlan _ | TinyPlan _ => valid_types k
  end.

(** The conditions on a parameter set. *)
Record valid_parameters (P : parameters) : Prop := {
  classes_descend : descends (1 # 2) (classes_of P);
  classes_valid : Forall valid_class (classes_of P);
  reserves_ascend : ascends (1 # 2) (reserves_of P)
}.
