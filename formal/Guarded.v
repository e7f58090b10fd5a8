(** * Any heuristic under the guard, as an online algorithm

    This is the guard for a heuristic that takes loans. The rules of [Guard.v] also cover one that
    pays for a huge item's bin. [proof/Following.v] shows that the guard follows the heuristic. *)

From AH Require Export Guard Mover.

(** A heuristic sees the earlier items, all bins and the new item. It names an open bin, or asks for
    a new one with [None]. Nothing is assumed of it. *)
Definition heuristic : Type := list Q -> state -> Q -> option nat.

Section Guarded.
  Variables (P : parameters) (E : credits) (K : Q).

  (** The heuristic gets bin n with these sizes, if its budget allows. *)
  Definition if_in_budget (g : guard_state) (n : nat) (sizes : list Q) :
    option (nat * guard_state) :=
    let g' := give g n sizes in
    if sum (debt E) (bins_of g') <=? K + recovered (diverted g') then Some (n, g') else None.

  (** The move that the heuristic wishes, or [None] if the guard refuses it. A huge item never gets
      a new bin from here: Advanced Harmonic takes it, and lends the bin if it opens one. *)
  Definition granted (g : guard_state) (size : Q) (wish : option nat) :
    option (nat * guard_state) :=
    match wish with
    | None => if 1 # 2 <? size then None else if_in_budget g (length (bins_of g)) [size]
    | Some n =>
        match bin_at (bins_of g) n with
        | Foreign sizes =>
            if size + sum id sizes <=? 1 then Some (n, give g n (size :: sizes)) else None
        | Alone (Huge false huge) =>
            if size + huge <=? 1 then if_in_budget g n [size; huge] else None
        | _ => None
        end
    end.

  (** The guard follows a wish that it grants, and gives any other item to Advanced Harmonic. A huge
      one does not count as diverted. *)
  Definition guard_next (g : guard_state) (size : Q) (wish : option nat) : nat * guard_state :=
    match granted g size wish with
    | Some answer => answer
    | None =>
        let (n, st) := next_move P (bins_of g) size in
        (n, {| bins_of := st;
               diverted := if size <=? 1 # 2 then N.succ (diverted g) else diverted g |})
    end.

  (** One item, for a state that also remembers the earlier ones. *)
  Definition guarded_next (h : heuristic) (s : list Q * guard_state) (size : Q) :=
    let (earlier, g) := s in
    let (n, g') := guard_next g size (h earlier (bins_of g) size) in
    (n, (earlier ++ [size], g')).

  (** The heuristic h under the guard, with the parameters P, the credits E and the slack K. *)
  Definition guarded (h : heuristic) : online_algorithm :=
    online ([], guard_start) (guarded_next h).
End Guarded.
