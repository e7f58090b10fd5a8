(** * The rules of the guard

    A heuristic and Advanced Harmonic share one list of bins, in which the heuristic's are
    [Foreign]. The relation does not mention the heuristic, so it covers every one. It lets any item
    go to Advanced Harmonic at any time, so it also covers a guard that rounds its credits down.

    The guard's ratio is for a set without reserves, because a withdrawal would upset their
    counts. *)

From AH Require Export Credits Rules.

(** The bins, and how many of the items that went to Advanced Harmonic were counted. *)
Record guard_state := { bins_of : state; diverted : N }.

(** The state before the first item. *)
Definition guard_start : guard_state := {| bins_of := []; diverted := 0 |}.

(** The slack that comes back: 4 · min(64, binary digits of the diverted count). *)
Definition recovered (count : N) : Q := inject_Z (Z.of_N (4 * N.min 64 (N.size count))).

(** What a bin of the heuristic takes from its slack: 1, less the credit of its items. *)
Definition debt (E : credits) (b : bin) : Q :=
  match b with
  | Foreign sizes => 1 - sum (credit E) sizes
  | _ => 0
  end.

Section Guard.
  Variables (P : parameters) (E : credits) (K : Q).

  (** The heuristic has at most K + the recovered slack + the credit of its items bins. *)
  Definition in_budget (g : guard_state) : Prop :=
    sum (debt E) (bins_of g) <= K + recovered (diverted g).

  (** The state in which bin n is the heuristic's and holds these sizes. *)
  Definition give (g : guard_state) (n : nat) (sizes : list Q) : guard_state :=
    {| bins_of := put (bins_of g) n (Foreign sizes); diverted := diverted g |}.

  (** A legal move of the guard puts an item into bin n. *)
  Inductive guard_move (g : guard_state) (size : Q) (n : nat) : guard_state -> Prop :=
  (** The item goes to Advanced Harmonic. If it is huge and gets a new bin, that bin is lent. The
      guard may leave it uncounted, as it does a huge item of a heuristic that takes loans. *)
  | Divert (counted : bool) st' :
      move P (bins_of g) size n st' ->
      guard_move g size n
        {| bins_of := st'; diverted := if counted then N.succ (diverted g) else diverted g |}
  (** The heuristic adds it to one of its own bins. *)
  | Follow sizes :
      bin_at (bins_of g) n = Foreign sizes ->
      size + sum id sizes <= 1 ->
      guard_move g size n (give g n (size :: sizes))
  (** The heuristic opens a bin within its budget. *)
  | Grant :
      n = length (bins_of g) ->
      in_budget (give g n [size]) ->
      guard_move g size n (give g n [size])
  (** It claims a lent bin that is still unmatched, within its budget and with the credit of both
      items. That withdraws the huge item from Advanced Harmonic. *)
  | Claim huge :
      bin_at (bins_of g) n = Alone (Huge false huge) ->
      size + huge <= 1 ->
      in_budget (give g n [size; huge]) ->
      guard_move g size n (give g n [size; huge]).

  (** A packing that such moves make, with the state in which they end. *)
  Inductive guarded_run : packing -> guard_state -> Prop :=
  | guarded_start : guarded_run [] guard_start
  | guarded_move p g size n g' :
      guarded_run p g -> is_item size -> guard_move g size n g' ->
      guarded_run (p ++ [(size, n)]) g'.
End Guard.
