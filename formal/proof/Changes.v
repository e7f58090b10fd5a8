(** * What a move does to the containers

    The counting invariants are sums over all containers, and do not care about bins. This file
    reduces a move to its effect on any such sum. *)

From AH Require Export Modes Reserves.

(** ** Replacing a bin *)

Lemma put_cons a st n b : put (a :: st) (S n) b = a :: put st n b.
Proof. reflexivity. Qed.

Lemma in_put st n b other : In other (put st n b) -> other = b \/ In other st.
Proof.
  intros [before | [-> | after]]%in_app_or; [right | now left | right].
  - rewrite <- (firstn_skipn n st). auto with datatypes.
  - rewrite <- (firstn_skipn (S n) st). auto with datatypes.
Qed.

Lemma bin_at_in st n : bin_at st n <> Empty -> In (bin_at st n) st /\ (n < length st)%nat.
Proof.
  intros opened. destruct (Nat.lt_ge_cases n (length st)) as [inside | beyond].
  - split; [now apply nth_In | easy].
  - destruct opened. now apply nth_overflow.
Qed.

Lemma bin_at_end st : bin_at st (length st) = Empty.
Proof. now apply nth_overflow. Qed.

Lemma bin_at_put st b : forall n other,
  (n <= length st)%nat ->
  bin_at (put st n b) other = if Nat.eqb n other then b else bin_at st other.
Proof.
  induction st as [|a st IH]; intros [|n] [|other] inside; try easy.
  - now destruct other.
  - apply (IH n other). cbn in inside. lia.
Qed.

Lemma length_put st n b : (n <= length st)%nat -> length (put st n b) = Nat.max (length st) (S n).
Proof.
  intros inside. unfold put. rewrite app_length, firstn_length. cbn [length].
  rewrite skipn_length. lia.
Qed.

Lemma sum_put (f : bin -> Q) st b : f Empty == 0 -> forall n,
  sum f (put st n b) == sum f st + (f b - f (bin_at st n)).
Proof.
  intros nothing. unfold bin_at. induction st as [|a st IH]; intros [|n]; try (cbn; lra).
  rewrite put_cons. cbn [sum nth]. rewrite IH. lra.
Qed.

(** ** Members *)

(** A container of the state, and whether it shares its bin. *)
Record member := Member { matched : bool; held : container }.

(** The members in one bin. *)
Definition members_in (b : bin) : list member :=
  match b with
  | Alone c => [Member false c]
  | Matched c d => [Member true c; Member true d]
  | Empty | Foreign _ => []
  end.

(** The members in all bins. *)
Definition members (st : state) : list member := flat_map members_in st.

(** How many members pass a test. *)
Definition tally (test : member -> bool) (st : state) : Q :=
  sum (fun m => one_if (test m)) (members st).

Lemma count_tally test st : count test st == tally (fun m => test (held m)) st.
Proof. unfold tally, members. rewrite sum_flat_map. apply sum_ext. now intros []. Qed.

Lemma unmatched_member st c : In (Member false c) (members st) -> In (Alone c) st.
Proof. intros ([] & here & inside)%in_flat_map; cbn in inside; intuition congruence. Qed.

Lemma tally_nonneg test st : 0 <= tally test st.
Proof. apply sum_nonneg. intros m _. apply one_if_range. Qed.

Lemma count_nonneg test st : 0 <= count test st.
Proof. rewrite count_tally. apply tally_nonneg. Qed.

Lemma tally_le test test' st :
  (forall m, test m = true -> test' m = true) -> tally test st <= tally test' st.
Proof.
  intros implies. apply sum_le. intros m _. specialize (implies m).
  destruct (test m); [now rewrite implies | apply one_if_range].
Qed.

Lemma tally_none test st : (forall m, In m (members st) -> test m = false) -> tally test st == 0.
Proof. intros none. apply sum_zero. now intros m ->%none. Qed.

(** A bound on each member by a combination of tests bounds the sum by that of their tallies. *)
Lemma sum_le_tallies (f : member -> Q) (terms : list (Q * (member -> bool))) st :
  (forall m, In m (members st) -> f m <= sum (fun term => fst term * one_if (snd term m)) terms) ->
  sum f (members st) <= sum (fun term => fst term * tally (snd term) st) terms.
Proof.
  intros each%sum_le. rewrite sum_swap in each. apply (Qle_trans _ _ _ each), sum_le.
  intros term _. rewrite sum_scale. apply Qle_refl.
Qed.

(** A function from the terms of a sum over the members to how much that sum rises. *)
Definition difference : Type := (member -> Q) -> Q.

(** Every sum over the members rises by [delta] from one state to the other. *)
Definition shifts (st st' : state) (delta : difference) : Prop :=
  forall f, sum f (members st') == sum f (members st) + delta f.

Lemma shifts_tally {st st' delta} : shifts st st' delta ->
  forall test, tally test st' == tally test st + delta (fun m => one_if (test m)).
Proof. intros shift test. apply shift. Qed.

Lemma shifts_count {st st' delta} : shifts st st' delta ->
  forall test, count test st' == count test st + delta (fun m => one_if (test (held m))).
Proof. intros shift test. rewrite !count_tally. apply shift. Qed.

Section Changes.
  Variable P : parameters.

  (** The cases of [new_container], for an item of mode j. *)
  Inductive starts (st : state) (j : nat) (size : Q) : container -> Prop :=
  | starts_huge :
      plan_of (mode_at P j) = HugePlan ->
      starts st j size (Huge (is_next_reserved P st size) size)
  | starts_single :
      is_large (mode_at P j) = true -> lacks_type_2 P st j = false ->
      starts st j size (Single j size)
  | starts_declared :
      is_large (mode_at P j) = true -> lacks_type_2 P st j = true ->
      starts st j size (Declared j size)
  | starts_listed :
      is_listed (mode_at P j) = true -> starts st j size (Listed j (due_type P st j) [size]).

  Lemma new_container_starts st size :
    starts st (mode_for P st size) size (new_container P st size).
  Proof.
    unfold new_container. set (j := mode_for P st size).
    destruct (plan_of (mode_at P j)) eqn:plan; [|destruct (lacks_type_2 P st j) eqn:lacks| |];
      constructor; unfold is_large, is_listed; now rewrite ?plan.
  Qed.

  (** An item picks mode j, finds no container of it that waits, and starts c. *)
  Definition arrives (st : state) (c : container) : Prop :=
    exists j size, j = picked_mode P st size /\ count (waits P j) st == 0 /\ starts st j size c.

  (** The effects of the five rules, and of the guard's moves. *)
  Inductive change (st : state) : difference -> Prop :=
  | Fills is_matched j size c :
      waits P j c = true -> In (Member is_matched c) (members st) ->
      (is_large (mode_at P j) = true -> j = picked_mode P st size) ->
      change st (fun f => f (Member is_matched (add size c)) - f (Member is_matched c))
  | Joins c d :
      arrives st c ->
      change st (fun f => f (Member true c) + (f (Member true d) - f (Member false d)))
  | Opens c :
      arrives st c ->
      (forall j size, c = Declared j size -> existsb (is_temporary j) st = false) ->
      change st (fun f => f (Member false c))
  | Promotes j size first :
      arrives st (Declared j size) -> none_larger st j first ->
      change st (fun f =>
        f (Member false (Double j first size)) - f (Member false (Single j first)))
  | Declares j' i sizes j first :
      arrives st (Listed j' i sizes) -> lacks_type_2 P st j = true -> none_larger st j first ->
      change st (fun f =>
        f (Member true (Listed j' i sizes))
        + (f (Member true (Declared j first)) - f (Member false (Single j first))))
  | Withdraws size :
      reserves_of P = [] -> change st (fun f => - f (Member false (Huge false size)))
  | Stays : change st (fun _ => 0).

  (** One state follows from the other by such a change. *)
  Definition changes (st st' : state) : Prop :=
    exists delta, change st delta /\ shifts st st' delta.

  Lemma changes_put st n b delta :
    change st delta ->
    (forall f, delta f == sum f (members_in b) - sum f (members_in (bin_at st n))) ->
    changes st (put st n b).
  Proof.
    intros effect same. exists delta. split; [easy|].
    intros f. unfold members. now rewrite !sum_flat_map, sum_put, same.
  Qed.

  Lemma sum_together f c d :
    sum f (members_in (together P c d)) == f (Member true c) + f (Member true d).
  Proof. unfold together. destruct (is_positive P c); cbn; lra. Qed.

  Lemma filled_spec j size b :
    has_waiting P j b = true ->
    exists is_matched c, waits P j c = true /\ In (Member is_matched c) (members_in b) /\ forall f,
      f (Member is_matched (add size c)) - f (Member is_matched c)
      == sum f (members_in (filled P j size b)) - sum f (members_in b).
  Proof.
    destruct b as [|c|c d|]; try easy; cbn; rewrite orb_false_r.
    - exists false, c. repeat split; [easy | auto | intros f; lra].
    - destruct (waits P j c) eqn:first; [exists true, c | exists true, d];
        (repeat split; [easy | auto | intros f; cbn; lra]).
  Qed.

  Lemma none_waiting j st : existsb (has_waiting P j) st = false -> count (waits P j) st == 0.
  Proof.
    rewrite existsb_false. intros none. apply sum_zero. intros b here%none.
    unfold has_waiting in here. rewrite existsb_false in here. apply sum_zero. now intros c ->%here.
  Qed.

  Lemma mode_for_picked st size :
    is_filling P st (mode_for P st size) = false -> mode_for P st size = picked_mode P st size.
  Proof.
    unfold mode_for. destruct find eqn:found; [|easy]. apply find_some in found as [_ ->]. easy.
  Qed.

  Lemma move_changes st size n st' : move P st size n st' -> changes st st'.
  Proof.
    intros [b' _ legal]. remember (bin_at st n) as b eqn:old.
    destruct legal as [b waiting | b b' none placed].
    - destruct (filled_spec _ size _ waiting) as (is_matched & c & waits_c & here & effect).
      eapply changes_put; [apply (Fills st is_matched _ size c waits_c) | now rewrite <- old].
      + apply in_flat_map. exists b. split; [|easy]. subst b. apply bin_at_in.
        intros empty. now rewrite empty in here.
      + intros large. apply mode_for_picked. unfold is_filling. now rewrite large.
    - assert (arrival : arrives st (new_container P st size)).
      { exists (mode_for P st size), size. split; [|auto using none_waiting, new_container_starts].
        apply mode_for_picked. unfold is_filling. now rewrite none, andb_false_r. }
      destruct placed as [c d | c | j s first | j' i sizes j first].
      + eapply changes_put; [now apply (Joins st c d)|].
        intros f. rewrite <- old, sum_together. cbn. lra.
      + eapply changes_put; [now apply (Opens st c)|].
        intros f. rewrite <- old. cbn. lra.
      + eapply changes_put; [now apply (Promotes st j s first)|].
        intros f. rewrite <- old. cbn. lra.
      + eapply changes_put; [now apply (Declares st j' i sizes j first)|].
        intros f. rewrite <- old, sum_together. cbn. lra.
  Qed.
End Changes.
