(** * The guard follows a heuristic that keeps to its budget

    The ratio alone would hold of a guard that ignores its heuristic. This file shows that ours does
    not: while an online algorithm's own packing is within the budget, the guard changes nothing. *)

From AH Require Import Budget Progress.

(** The heuristic that wishes what an online algorithm would do. *)
Definition wishes_of (algorithm : online_algorithm) : heuristic :=
  fun earlier st size =>
    let n := algorithm earlier size in if Nat.ltb n (length st) then Some n else None.

Lemma run_after_last algorithm size coming : forall earlier,
  run_after algorithm earlier (coming ++ [size])
  = run_after algorithm earlier coming ++ [(size, algorithm (earlier ++ coming) size)].
Proof.
  induction coming as [|first later IH]; intros earlier; cbn [app run_after].
  - now rewrite app_nil_r.
  - now rewrite IH, <- app_assoc.
Qed.

Section Following.
  Variables (P : parameters) (E : credits) (K : Q).
  Hypothesis no_reserves : reserves_of P = [].

  (** An item's credit, up to one bin. *)
  Definition earned (size : Q) : Q := Qmin 1 (credit E size).

  (** A packing has m bins, numbered in the order of their opening. After each item it was valid,
      and had at most K bins more than its items had earned. *)
  Inductive thrifty : packing -> nat -> Prop :=
  | thrifty_start : thrifty [] 0
  | thrifty_item p m size n :
      thrifty p m -> is_item size -> (n <= m)%nat -> valid (p ++ [(size, n)]) ->
      inject_Z (Z.of_nat (Nat.max m (S n))) <= K + sum earned (items_of (p ++ [(size, n)])) ->
      thrifty (p ++ [(size, n)]) (Nat.max m (S n)).

  (** While nothing is diverted, each bin is the heuristic's or is lent to it. *)
  Definition undisturbed (b : bin) : Prop :=
    match b with
    | Foreign _ => True
    | Alone (Huge false size) => 1 # 2 < size
    | _ => False
    end.

  (** What a bin becomes when the guard follows the heuristic. *)
  Definition followed (size : Q) (b : bin) : bin :=
    match b with
    | Empty => if 1 # 2 <? size then Alone (Huge false size) else Foreign [size]
    | _ => Foreign (size :: sizes_in b)
    end.

  Lemma followed_spec size b : undisturbed (followed size b) /\ gains size b (followed size b).
  Proof. destruct b; try easy. cbn [followed]. now destruct (Qltb_spec (1 # 2) size). Qed.

  Lemma thrifty_debt st p :
    (forall b, In b st -> undisturbed b) -> describes st p ->
    sum (debt E) st <= inject_Z (Z.of_nat (length st)) - sum earned (items_of p).
  Proof.
    intros calm described. unfold items_of.
    rewrite sum_map, (described_sum st p (fun _ => earned) described).
    rewrite <- (Qmult_1_l (inject_Z _)), <- sum_const, <- sum_minus.
    apply sum_le. intros [|[[] huge| | | |]| |sizes] kind%calm; try easy; cbn [debt sizes_in].
    - assert (earned huge <= 1) by apply Q.le_min_l. cbn [sum sizes_of]. lra.
    - assert (sum earned sizes <= sum (credit E) sizes); [|lra].
      apply sum_le. intros size _. apply Q.le_min_r.
  Qed.

  Lemma huge_mode_for st size : (1 # 2 <? size) = true -> mode_for P st size = O.
  Proof.
    intros huge. unfold mode_for, picked_mode, last_mode.
    replace (first_mode P size) with O by (unfold first_mode; cbn; now rewrite huge).
    cbn [mode_at nth role_of huge_mode find]. destruct (is_filling P st 0); [easy|].
    now destruct (tickets P _ st <? trigger P).
  Qed.

  (** Advanced Harmonic then has no negative container, so it opens a bin for a huge item. *)
  Lemma huge_is_lent st size :
    (forall b, In b st -> undisturbed b) -> (1 # 2 <? size) = true ->
    next_move P st size = (length st, put st (length st) (Alone (Huge false size))).
  Proof.
    intros calm huge. unfold next_move, new_container, place, is_next_reserved, reserve_of.
    rewrite no_reserves. cbn [find].
    replace (mode_for P st size) with O by now rewrite huge_mode_for.
    replace (existsb (has_waiting P 0) st) with false.
    - cbn [mode_at nth plan_of huge_mode]. rewrite index_of_missing, bin_at_end; [easy|].
      apply existsb_false. intros [|[[] other| | | |]| |] kind%calm; try easy.
      apply Qltb_true in kind. unfold accepts, fit, is_positive. cbn [volume].
      now rewrite huge, kind.
    - symmetry. apply existsb_false. now intros [|[]| |] kind%calm.
  Qed.

  Lemma guard_next_follows st size n :
    let st' := put st n (followed size (bin_at st n)) in
    (forall b, In b st -> undisturbed b) -> (n <= length st)%nat ->
    size + sum id (sizes_in (bin_at st n)) <= 1 -> sum (debt E) st' <= K ->
    guard_next P E K {| bins_of := st; diverted := 0 |} size
      (if Nat.ltb n (length st) then Some n else None)
    = (n, {| bins_of := st'; diverted := 0 |}).
  Proof.
    intros st' calm inside fits budget.
    assert (allowed : (sum (debt E) st' <=? K + recovered 0) = true).
    { apply Qleb_true. change (recovered 0) with 0. lra. }
    subst st'. unfold guard_next, granted, if_in_budget, give. cbn [bins_of diverted].
    destruct (Nat.ltb_spec n (length st)) as [opened | beyond].
    - apply (nth_In st Empty), calm in opened. fold (bin_at st n) in opened.
      destruct (bin_at st n) as [|[[] huge| | | |]| |sizes]; try easy;
        cbn [followed sizes_in sizes_of sum] in *.
      + rewrite Qplus_0_r in fits. apply Qleb_true in fits. unfold id in fits.
        now rewrite fits, allowed.
      + apply Qleb_true in fits. now rewrite fits.
    - replace n with (length st) in * by lia. rewrite bin_at_end in *. cbn [followed] in *.
      destruct (1 # 2 <? size) eqn:huge; [|now rewrite allowed].
      rewrite huge_is_lent by easy. apply negb_true_iff in huge. now rewrite huge.
  Qed.

  Variable algorithm : online_algorithm.

  Local Notation next := (guarded_next P E K (wishes_of algorithm)).
  Local Notation under_guard := (guarded P E K (wishes_of algorithm)).

  Lemma follows_so_far p m : thrifty p m -> forall input, p = run algorithm input ->
    run under_guard input = p /\
    exists st, length st = m /\ describes st p /\ (forall b, In b st -> undisturbed b) /\
      fold_left (fun s item => snd (next s item)) input ([], guard_start)
      = (input, {| bins_of := st; diverted := 0 |}).
  Proof.
    induction 1 as [|p m size n _ IH item inside fits budget]; intros input packed.
    { destruct input; [|easy]. split; [easy|]. exists []. now pose proof describes_start. }
    destruct input as [|last earlier _] using rev_ind; [now destruct p|].
    unfold run in *. rewrite run_after_last in packed |- *. cbn [app] in *.
    apply app_inj_tail in packed as [before [= <- wish]].
    destruct (IH earlier before) as (-> & st & <- & described & calm & reached).
    destruct (followed_spec size (bin_at st n)) as [still gained].
    set (st' := put st n (followed size (bin_at st n))).
    assert (described' : describes st' (p ++ [(size, n)])) by now apply put_describes.
    assert (calm' : forall b, In b st' -> undisturbed b) by (intros b [-> | ?]%in_put; auto).
    assert (step : next (earlier, {| bins_of := st; diverted := 0 |}) size
                   = (n, (earlier ++ [size], {| bins_of := st'; diverted := 0 |}))).
    { unfold guarded_next, wishes_of. cbn [bins_of]. rewrite <- wish, guard_next_follows; try easy.
      - specialize (fits n). rewrite load_sum, (same_sizes _ _ described') in fits.
        unfold st' in fits. now rewrite bin_at_put, Nat.eqb_refl, (gained id) in fits.
      - pose proof (thrifty_debt st' _ calm' described') as small.
        unfold st' in small. rewrite length_put in small by easy. lra. }
    unfold guarded, online. rewrite fold_left_app, reached. cbn [fold_left]. rewrite step.
    split; [easy|]. exists st'. now split; [apply length_put|].
  Qed.

  (** If the algorithm's own packing of an input is thrifty, the guard makes the same packing. *)
  Theorem guard_follows input m :
    thrifty (run algorithm input) m -> run under_guard input = run algorithm input.
  Proof. intros modest. now apply (follows_so_far _ m). Qed.
End Following.
