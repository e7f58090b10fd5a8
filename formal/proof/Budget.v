(** * What holds at the end of a run, with the guard and without *)

From AH Require Export Guard Invariant.

Lemma credit_nonneg E size : valid_credits E -> 0 <= size -> 0 <= credit E size.
Proof.
  intros [rate_nonneg extras_nonneg] nonneg. assert (0 <= extra E size); [|unfold credit; nra].
  unfold extra. destruct (find _ _) as [entry|] eqn:found; [|easy].
  apply find_some in found as [here%in_rev _]. rewrite Forall_forall in extras_nonneg. auto.
Qed.

Lemma recovered_le count count' :
  (N.min 64 (N.size count) <= N.min 64 (N.size count'))%N -> recovered count <= recovered count'.
Proof. intros fewer. unfold recovered. rewrite <- Zle_Qle. lia. Qed.

Lemma recovered_grows count : recovered count <= recovered (N.succ count).
Proof.
  apply recovered_le, N.min_le_compat_l.
  destruct (N.eq_dec count 0) as [-> | nonzero]; [easy|].
  rewrite !N.size_log2, <- N.succ_le_mono by lia. apply N.log2_le_mono. lia.
Qed.

Lemma recovered_at_most count : recovered count <= 256.
Proof. change 256 with (inject_Z 256). unfold recovered. rewrite <- Zle_Qle. lia. Qed.

Section Budget.
  Variables (P : parameters) (E : credits).
  Hypothesis P_valid : valid_parameters P.

  (** Advanced Harmonic leaves the heuristic's bins alone. *)
  Lemma move_debt st size n st' : move P st size n st' -> sum (debt E) st' == sum (debt E) st.
  Proof.
    intros [b' _ legal]. rewrite sum_put by easy.
    assert (debt E b' = debt E (bin_at st n)) as ->; [|lra].
    destruct legal as [[|c|c d|] _ | b b' _ placed]; try easy.
    - cbn [filled]. now destruct (waits P _ c).
    - destruct placed; try easy; unfold together; now destruct (is_positive P _).
  Qed.

  Theorem legal_run_ends p st :
    legal_run P p st -> invariant P st /\ describes st p /\ sum (debt E) st == 0.
  Proof.
    induction 1 as [|p st size n st' _ (kept & described & no_debt) item moved].
    - auto using invariant_start, describes_start, Qeq_refl.
    - rewrite (move_debt _ _ _ _ moved). eauto using move_invariant, move_describes.
  Qed.

  Variable K : Q.
  Hypothesis no_reserves : reserves_of P = [].
  Hypothesis E_valid : valid_credits E.
  Hypothesis K_nonneg : 0 <= K.

  (** The budget only grows, and the heuristic takes a bin only within it. *)
  Lemma guard_move_budget g size n g' :
    is_item size -> guard_move P E K g size n g' -> in_budget E K g -> in_budget E K g'.
  Proof.
    intros [nonzero _] [counted st' moved | sizes there _ | | ]; try easy;
      unfold in_budget; cbn [bins_of diverted give].
    - rewrite (move_debt _ _ _ _ moved). pose proof (recovered_grows (diverted g)).
      destruct counted; lra.
    - rewrite sum_put, there by easy. cbn [debt sum].
      assert (0 <= credit E size) by auto using credit_nonneg, Qlt_le_weak. lra.
  Qed.

  Lemma guard_move_invariant g size n g' :
    is_item size -> guard_move P E K g size n g' -> invariant P (bins_of g) ->
    invariant P (bins_of g').
  Proof.
    intros item [counted st' moved | sizes there fits | -> _ | huge there fits _].
    - now apply move_invariant with size n.
    - apply give_invariant; now rewrite ?there.
    - apply give_invariant;
        [easy | easy | now rewrite bin_at_end | destruct item; unfold id; cbn [sum]; lra].
    - apply give_invariant; [easy | easy | now rewrite there | unfold id; cbn [sum]; lra].
  Qed.

  Lemma guard_move_describes g p size n g' :
    is_item size -> guard_move P E K g size n g' ->
    describes (bins_of g) p -> describes (bins_of g') (p ++ [(size, n)]).
  Proof.
    assert (opened : bin_at (bins_of g) n <> Empty -> (n <= length (bins_of g))%nat)
      by (intros ?%bin_at_in; lia).
    intros item [counted st' moved | sizes there _ | -> _ | huge there _ _].
    - now apply (move_describes P).
    - rewrite there in opened. apply put_describes; [easy | now apply opened | now rewrite there].
    - apply put_describes; [easy | easy | now rewrite bin_at_end].
    - rewrite there in opened. apply put_describes; [easy | now apply opened | now rewrite there].
  Qed.

  Theorem guarded_run_ends p g :
    guarded_run P E K p g -> invariant P (bins_of g) /\ describes (bins_of g) p /\ in_budget E K g.
  Proof.
    induction 1 as [|p g size n g' _ (kept & described & budget) item moved].
    - split; [now apply invariant_start|]. split; [apply describes_start|].
      change (0 <= K + 0). lra.
    - eauto 6 using guard_move_invariant, guard_move_describes, guard_move_budget.
  Qed.
End Budget.
