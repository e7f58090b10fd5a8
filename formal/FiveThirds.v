(** * The rules of [five_thirds]: First Fit, with a few bins set aside

    The idea is that of Balogh, Békési, Dósa, Sgall and van Stee, but these are not their rules.
    [five_thirds/AbsoluteRatio.v] proves that they never take more than 5/3 · OPT bins. *)

From AH Require Export Statement Basics.

(** ** Bins *)

(** An item is large above 1/2, and else small. *)
Definition large (size : Q) : bool := 1 # 2 <? size.

(** A bin starts unmatched. It may become matched or special, and then stays so. *)
Inductive role := Unmatched | Matched | Special.

Record bin := { role_of : role; contents : list Q }.

Definition empty_bin : bin := {| role_of := Unmatched; contents := [] |}.

Definition level (b : bin) : Q := sum (fun size => size) (contents b).

Definition matched (b : bin) : bool := match role_of b with Matched => true | _ => false end.
Definition special (b : bin) : bool := match role_of b with Special => true | _ => false end.
Definition regular (b : bin) : bool := negb (special b).

(** A regular bin is a single with one item, and a multi with more. *)
Definition single (b : bin) : bool := regular b && (length (contents b) =? 1)%nat.
Definition multi (b : bin) : bool := regular b && (2 <=? length (contents b))%nat.

Definition large_single (b : bin) : bool := single b && large (level b).
Definition small_single (b : bin) : bool := single b && negb (large (level b)).

(** A multi is low if it is below 3/4 and has no item above 3/5. It waits until it is matched. *)
Definition low (b : bin) : bool :=
  multi b && (level b <? 3 # 4) && negb (existsb (fun size => 3 # 5 <? size) (contents b)).

Definition waits (b : bin) : bool := low b && negb (matched b).

(** ** The state *)

(** The bins in use, the oldest first. The place after the last one stands for a new bin. *)
Definition state : Type := list bin.

Definition bin_at (s : state) (i : nat) : bin := nth i s empty_bin.

Definition count (test : bin -> bool) (s : state) : nat := length (filter test s).

Fixpoint set_bin (i : nat) (b : bin) (s : state) : state :=
  match s, i with
  | [], _ => [b]
  | _ :: rest, O => b :: rest
  | older :: rest, S i => older :: set_bin i b rest
  end.

Definition add (size : Q) (b : bin) : bin :=
  {| role_of := role_of b; contents := contents b ++ [size] |}.

Definition put (i : nat) (size : Q) (s : state) : state := set_bin i (add size (bin_at s i)) s.

Definition match_if_waiting (b : bin) : bin :=
  if waits b then {| role_of := Matched; contents := contents b |} else b.

(** All waiting bins become matched, and bin i becomes a special bin with these items. *)
Definition set_aside (i : nat) (items : list Q) (s : state) : state :=
  set_bin i {| role_of := Special; contents := items |} (map match_if_waiting s).

(** ** The rules *)

(** The oldest allowed bin that has room, or else a new one. *)
Definition first_fit (allowed : bin -> bool) (size : Q) (s : state) : nat :=
  index_of (fun b => allowed b && (level b + size <=? 1)) s.

(** A special bin is closed to small items. *)
Definition accepts (size : Q) (b : bin) : bool := large size || regular b.

(** How many bins may wait, given the number of special bins. *)
Definition quota (specials : nat) : nat := match specials with 0 => 3 | 1 => 2 | _ => 4 end%nat.

(** Two small items would make a low bin, and no more bins may wait. *)
Definition over_quota (size : Q) (b : bin) (s : state) : bool :=
  negb (large size) && small_single b && (level b + size <? 3 # 4)
  && (quota (count special s) <=? count waits s)%nat.

(** The item is kept from the chosen bin. It joins the oldest large single that has room, which
    becomes special. If there is none it opens a bin, and the smaller of the two small items makes
    its bin special, the new one on a tie. *)
Definition divert (size : Q) (chosen : nat) (s : state) : nat * state :=
  let host := first_fit large_single size s in
  if (host <? length s)%nat || (size <=? level (bin_at s chosen))
  then (host, set_aside host (contents (bin_at s host) ++ [size]) s)
  else (host, put host size (set_aside chosen (contents (bin_at s chosen)) s)).

(** The bin of an item, and the state after it. *)
Definition place (size : Q) (s : state) : nat * state :=
  let chosen := first_fit (accepts size) size s in
  if over_quota size (bin_at s chosen) s then divert size chosen s else (chosen, put chosen size s).

Definition state_after (items : list Q) : state :=
  fold_left (fun s size => snd (place size s)) items [].

Definition five_thirds : online_algorithm :=
  fun earlier size => fst (place size (state_after earlier)).
