(** * Facts about reserve classes that follow each other *)

From AH Require Export Parameters Sums.

Lemma in_reserve_true r size :
  in_reserve r size = true <-> reserve_lower r < size <= reserve_upper r.
Proof. unfold in_reserve. now rewrite andb_true_iff, Qltb_true, Qleb_true. Qed.

Lemma ascends_range reserves r : forall bottom,
  ascends bottom reserves -> In r reserves ->
  bottom <= reserve_lower r < reserve_upper r /\ 0 <= reserve_share r <= 1.
Proof.
  induction reserves as [|first rest IH]; [easy|].
  intros bottom (starts & wide & shares & later) [<- | here]; [lra|].
  specialize (IH _ later here). lra.
Qed.

(** A size is in no later class than its own. *)
Lemma ascends_beyond first rest r size :
  ascends (reserve_upper first) rest -> In r rest -> in_reserve first size = true ->
  in_reserve r size = false.
Proof.
  intros later ?%(ascends_range _ _ _ later) ?%in_reserve_true.
  apply not_true_iff_false. rewrite in_reserve_true. lra.
Qed.

(** The search for a size's class finds any class that holds it. *)
Lemma ascends_finds reserves r size : forall bottom,
  ascends bottom reserves -> In r reserves -> in_reserve r size = true ->
  find (fun r => in_reserve r size) reserves = Some r.
Proof.
  induction reserves as [|first rest IH]; [easy|]. cbn [find].
  intros bottom (_ & _ & _ & later) [-> | here] inside; [now rewrite inside|].
  destruct (in_reserve first size) eqn:earlier; [|eauto].
  now rewrite (ascends_beyond first rest) in inside.
Qed.

(** So a sum over the classes that hold a size has at most one term. *)
Lemma ascends_sum (f : reserve -> Q) reserves size : forall bottom,
  ascends bottom reserves ->
  sum (fun r => one_if (in_reserve r size) * f r) reserves
  == match find (fun r => in_reserve r size) reserves with Some r => f r | None => 0 end.
Proof.
  induction reserves as [|first rest IH]; [easy|]. cbn [find sum].
  intros bottom (_ & _ & _ & later). destruct (in_reserve first size) eqn:inside; cbn [one_if].
  - rewrite sum_zero; [lra|]. intros r here. now rewrite (ascends_beyond first rest).
  - rewrite (IH _ later). lra.
Qed.

(** A size that does not pass the end of a class is in that class or an earlier one. *)
Lemma ascends_reaches reserves r size : forall bottom,
  ascends bottom reserves -> In r reserves -> bottom < size <= reserve_upper r ->
  exists own, find (fun r => in_reserve r size) reserves = Some own /\
              reserve_upper own <= reserve_upper r.
Proof.
  induction reserves as [|first rest IH]; [easy|]. cbn [find].
  intros bottom (starts & _ & _ & later) here range. destruct (in_reserve first size) eqn:inside.
  - exists first. split; [easy|]. destruct here as [-> | ?%(ascends_range _ _ _ later)]; lra.
  - rewrite <- not_true_iff_false, in_reserve_true in inside.
    destruct here as [-> | here]; [lra|]. apply (IH _ later here). lra.
Qed.

Lemma top_of_ge reserves r : In r reserves -> reserve_upper r <= top_of reserves.
Proof. intros here. apply Q.max_le_iff. right. now apply greatest_ge. Qed.

Lemma top_of_lt reserves size :
  1 # 2 < size -> (forall r, In r reserves -> reserve_upper r < size) -> top_of reserves < size.
Proof. intros huge each. apply Q.max_lub_lt, greatest_lt; (easy || lra). Qed.
