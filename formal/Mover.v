(** * An online algorithm that follows the rules

    Where the rules leave a choice it takes the first bin. [proof/Progress.v] shows that every one
    of its moves is legal. *)

From AH Require Export Rules.

(** The number and the item of the largest temporary container of mode j, if there is one. *)
Fixpoint largest_temporary (j : nat) (st : state) : option (nat * Q) :=
  match st with
  | [] => None
  | b :: rest =>
      let later :=
        option_map (fun found => (S (fst found), snd found)) (largest_temporary j rest) in
      match b with
      | Alone (Single j' size) =>
          let beaten := match later with Some found => size <? snd found | None => false end in
          if Nat.eqb j' j && negb beaten then Some (O, size) else later
      | _ => later
      end
  end.

Section Mover.
  Variable P : parameters.

  (** The bin for a new container that can join none, and what that bin becomes. *)
  Definition place_alone (st : state) (c : container) : nat * bin :=
    match c with
    | Declared j size =>
        match largest_temporary j st with
        | Some (n, first) => (n, Alone (Double j first size))
        | None => (length st, Alone c)
        end
    | _ => (length st, Alone c)
    end.

  (** The same for any new container. *)
  Definition place (st : state) (c : container) : nat * bin :=
    let n := index_of (accepts P c) st in
    match bin_at st n with
    | Alone d => (n, together P c d)
    | _ => place_alone st c
    end.

  (** The bin for an item, and the state afterwards. *)
  Definition next_move (st : state) (size : Q) : nat * state :=
    let j := mode_for P st size in
    let (n, b) :=
      if existsb (has_waiting P j) st
      then let n := index_of (has_waiting P j) st in (n, filled P j size (bin_at st n))
      else place st (new_container P st size) in
    (n, put st n b).
End Mover.

(** The online algorithm of a function that answers an item with a bin and its next state. *)
Definition online {S} (start : S) (next : S -> Q -> nat * S) : online_algorithm :=
  fun earlier size => fst (next (fold_left (fun s item => snd (next s item)) earlier start) size).

(** Advanced Harmonic with the parameters P. *)
Definition advanced_harmonic (P : parameters) : online_algorithm := online [] (next_move P).
