(** * The rules of Advanced Harmonic (paper, section 3)

    The rules are a relation, which allows every move of the paper's algorithm. It allows more,
    because the proof has no use for three of the paper's demands:
    - a new container may join any bin that it fits, not only the one that Best Fit picks;
    - a positive container need not prefer a fixed container to a temporary one;
    - a negative container may declare a temporary one whenever that fits, and never has to.

    Reserves and tickets are not in the paper. Reserves enter in [is_next_reserved] and [compatible]
    alone, and tickets in [mode_for]. Where the paper counts in a class, these rules count in a
    mode. *)

From AH Require Export Parameters Statement.

(** ** Containers and bins *)

(** A container of the mode with number j, and the sizes in it. *)
Inductive container :=
  (** A reserved one shares a bin only with a container of one large item. *)
| Huge (reserved : bool) (size : Q)
  (** Type 1 of a large mode: temporary while it is alone in its bin, and regular once matched. *)
| Single (j : nat) (size : Q)
  (** Declared type 2: it waits for its second item. *)
| Declared (j : nat) (size : Q)
  (** Regular type 2. *)
| Double (j : nat) (first second : Q)
  (** A small or tiny container, of the type with number i. *)
| Listed (j i : nat) (sizes : list Q).

(** A bin. *)
Inductive bin :=
  (** Not opened yet. *)
| Empty
| Alone (c : container)
| Matched (positive negative : container)
  (** A bin of the heuristic under the guard. No rule of this file sees it. *)
| Foreign (sizes : list Q).

(** The open bins. A bin's number is its place in the list. *)
Definition state : Type := list bin.

(** The bin with number n. *)
Definition bin_at (st : state) (n : nat) : bin := nth n st Empty.

(** Replaces bin n. If n is the number of bins, it opens one. *)
Definition put (st : state) (n : nat) (b : bin) : state := firstn n st ++ b :: skipn (S n) st.

(** The containers of a bin. *)
Definition containers (b : bin) : list container :=
  match b with
  | Alone c => [c]
  | Matched c d => [c; d]
  | Empty | Foreign _ => []
  end.

(** The number of a container's mode. *)
Definition mode_number (c : container) : nat :=
  match c with
  | Huge _ _ => O
  | Single j _ | Declared j _ | Double j _ _ | Listed j _ _ => j
  end.

(** Whether a container is of mode j. There are n of these. *)
Definition of_mode (j : nat) (c : container) : bool := Nat.eqb (mode_number c) j.

(** Whether it is of the large mode j and of type 2. There are n₂ of these. *)
Definition of_type_2 (j : nat) (c : container) : bool :=
  match c with Declared _ _ | Double _ _ _ => of_mode j c | _ => false end.

(** Whether it is of the small or tiny mode j and of type i. There are nᵢ of these. *)
Definition of_type (j i : nat) (c : container) : bool :=
  match c with Listed _ i' _ => of_mode j c && Nat.eqb i' i | _ => false end.

(** Whether a container is a reserved item. *)
Definition is_reserved (c : container) : bool :=
  match c with Huge reserved _ => reserved | _ => false end.

(** Whether it is of type 1 in a large mode. *)
Definition is_single (c : container) : bool := match c with Single _ _ => true | _ => false end.

(** Whether it is an item of a reserve class. There are n of these. *)
Definition of_reserve (r : reserve) (c : container) : bool :=
  match c with Huge _ size => in_reserve r size | _ => false end.

(** Whether it is also reserved. There are r of these. *)
Definition reserved_in (r : reserve) (c : container) : bool := is_reserved c && of_reserve r c.

(** Whether the reserves allow two containers in one bin. *)
Definition compatible (c d : container) : bool :=
  implb (is_reserved c) (is_single d) && implb (is_reserved d) (is_single c).

(** How many containers pass a test. *)
Definition count (test : container -> bool) (st : state) : Q :=
  sum (fun b => sum (fun c => one_if (test c)) (containers b)) st.

(** How often a container's mode was picked for it: once for each large item, and once for any other
    container. *)
Definition picks (c : container) : Q := match c with Double _ _ _ => 2 | _ => 1 end.

(** What an item adds to the content of its container: its size if it is tiny, and otherwise 1. *)
Definition measure (k : mode) (size : Q) : Q := if is_tiny k then size else 1.

(** Whether a small or tiny container with these sizes takes another item. *)
Definition is_open (k : mode) (t : container_type) (sizes : list Q) : bool :=
  if is_tiny k then sum (measure k) sizes <=? content t else sum (measure k) sizes <? content t.

(** The container with one more item. *)
Definition add (size : Q) (c : container) : container :=
  match c with
  | Declared j first => Double j first size
  | Listed j i sizes => Listed j i (size :: sizes)
  | _ => c
  end.

(** Whether a bin holds a temporary container of mode j. *)
Definition is_temporary (j : nat) (b : bin) : bool :=
  match b with Alone (Single j' _) => Nat.eqb j' j | _ => false end.

(** No temporary container of mode j is larger than this size. *)
Definition none_larger (st : state) (j : nat) (size : Q) : Prop :=
  forall other, In (Alone (Single j other)) st -> other <= size.

Section Rules.
  Variable P : parameters.

  (** The room that a container takes in its bin. *)
  Definition volume (c : container) : Q :=
    match c with
    | Huge _ size | Single _ size => size
    | Declared j _ | Double j _ _ => 2 * upper (mode_at P j)
    | Listed j i _ => type_volume (type_at (mode_at P j) i)
    end.

  (** A container is positive if its volume is above 1/2, and negative if not. *)
  Definition is_positive (c : container) : bool := 1 # 2 <? volume c.

  (** Whether two containers may share a bin: one of each sign, they fit together, and they are
      compatible. *)
  Definition fit (c d : container) : bool :=
    xorb (is_positive c) (is_positive d) && (volume c + volume d <=? 1) && compatible c d.

  (** The bin of two such containers. *)
  Definition together (c d : container) : bin := if is_positive c then Matched c d else Matched d c.

  (** Whether a bin has one container, and c may join it. *)
  Definition accepts (c : container) (b : bin) : bool :=
    match b with Alone d => fit c d | _ => false end.

  (** Whether a container waits for an item of mode j: it is declared, or open. *)
  Definition waits (j : nat) (c : container) : bool :=
    match c with
    | Declared _ _ => of_mode j c
    | Listed _ i sizes => of_mode j c && is_open (mode_at P j) (type_at (mode_at P j) i) sizes
    | _ => false
    end.

  (** Whether a bin has such a container. *)
  Definition has_waiting (j : nat) (b : bin) : bool := existsb (waits j) (containers b).

  (** The bin after that container has taken an item. *)
  Definition filled (j : nat) (size : Q) (b : bin) : bin :=
    match b with
    | Alone c => Alone (add size c)
    | Matched c d => if waits j c then Matched (add size c) d else Matched c (add size d)
    | _ => b
    end.

  (** Whether j is a large mode with n₂ < ⌊α₂·n⌋. *)
  Definition lacks_type_2 (st : state) (j : nat) : bool :=
    match plan_of (mode_at P j) with
    | LargePlan paired => count (of_type_2 j) st + 1 <=? paired * count (of_mode j) st
    | _ => false
    end.

  (** Whether type i of a small or tiny mode has nᵢ ≤ αᵢ·n. *)
  Definition is_due (st : state) (j i : nat) : bool :=
    count (of_type j i) st <=? share (type_at (mode_at P j) i) * count (of_mode j) st.

  (** The first such type. *)
  Definition due_type (st : state) (j : nat) : nat :=
    index_of (is_due st j) (seq 0 (length (types_of (mode_at P j)))).

  (** Whether a huge item is to be reserved: it has a reserve class, with r + 1 ≤ p·(n + 1). *)
  Definition is_next_reserved (st : state) (size : Q) : bool :=
    match reserve_of P size with
    | Some r => count (reserved_in r) st + 1 <=? reserve_share r * (count (of_reserve r) st + 1)
    | None => false
    end.

  (** What the picks for a container have done to the counter of side X. *)
  Definition tickets_for (X : side) (c : container) : Q :=
    let k := mode_at P (mode_number c) in
    if same_side (counter_of k) X then picks c * change_of k else 0.

  (** The counter of side X. *)
  Definition tickets (X : side) (st : state) : Q :=
    sum (fun b => sum (tickets_for X) (containers b)) st.

  (** An item's class picks its plain mode while the other side's counter is below D. *)
  Definition picked_mode (st : state) (size : Q) : nat :=
    let other := opposite (side_of (mode_at P (first_mode P size))) in
    if tickets other st <? trigger P then first_mode P size else last_mode P size.

  (** Whether j is a small or tiny mode with an open container. *)
  Definition is_filling (st : state) (j : nat) : bool :=
    negb (is_large (mode_at P j)) && existsb (has_waiting j) st.

  (** The mode for an item: that of its class's open container, or else the one that it picks. *)
  Definition mode_for (st : state) (size : Q) : nat :=
    match find (is_filling st) [first_mode P size; last_mode P size] with
    | Some j => j
    | None => picked_mode st size
    end.

  (** The container that an item starts when none waits for it. *)
  Definition new_container (st : state) (size : Q) : container :=
    let j := mode_for st size in
    match plan_of (mode_at P j) with
    | HugePlan => Huge (is_next_reserved st size) size
    | LargePlan _ => if lacks_type_2 st j then Declared j size else Single j size
    | SmallPlan _ | TinyPlan _ => Listed j (due_type st j) [size]
    end.

  (** ** The moves *)

  (** What an item may do to a bin when no container waits for it, and it would start c. *)
  Inductive places (st : state) : container -> bin -> bin -> Prop :=
  (** The new container joins an unmatched one. If that was temporary, it is now regular. *)
  | Join c d :
      fit c d = true ->
      places st c (Alone d) (together c d)
  (** It opens a bin if it can join none. One of type 2 must prefer [Promote]. *)
  | Open c :
      existsb (accepts c) st = false ->
      (forall j size, c = Declared j size -> existsb (is_temporary j) st = false) ->
      places st c Empty (Alone c)
  (** In place of a new type 2 container that can join no bin, the item goes to the largest
      temporary container of its mode. *)
  | Promote j size first :
      existsb (accepts (Declared j size)) st = false ->
      none_larger st j first ->
      places st (Declared j size) (Alone (Single j first)) (Alone (Double j first size))
  (** A small or tiny negative container joins the largest temporary container of a mode that lacks
      type 2, and that one is declared. *)
  | Declare j' i sizes j first :
      lacks_type_2 st j = true ->
      none_larger st j first ->
      fit (Listed j' i sizes) (Declared j first) = true ->
      places st (Listed j' i sizes) (Alone (Single j first))
        (together (Listed j' i sizes) (Declared j first)).

  (** An item may turn the first bin into the second. *)
  Inductive rule (st : state) (size : Q) : bin -> bin -> Prop :=
  (** A container that waits for the item takes it. *)
  | Fill b :
      has_waiting (mode_for st size) b = true ->
      rule st size b (filled (mode_for st size) size b)
  (** Only if there is none does the item start a container. *)
  | Start b b' :
      existsb (has_waiting (mode_for st size)) st = false ->
      places st (new_container st size) b b' ->
      rule st size b b'.

  (** A legal move puts an item into bin n, which is open or the next to be opened. *)
  Inductive move (st : state) (size : Q) (n : nat) : state -> Prop :=
  | Move b' :
      (n <= length st)%nat -> rule st size (bin_at st n) b' -> move st size n (put st n b').

  (** A packing that legal moves make, with the state in which they end. *)
  Inductive legal_run : packing -> state -> Prop :=
  | run_start : legal_run [] []
  | run_move p st size n st' :
      legal_run p st -> is_item size -> move st size n st' -> legal_run (p ++ [(size, n)]) st'.
End Rules.
