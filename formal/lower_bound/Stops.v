(** * What an algorithm with a ratio may pay

    The opponent may stop after any batch, and has a good packing for each stop. *)

From AH Require Export Batches.

Section Opponent.
  Context (capacity : positive).
  Local Notation item := (item capacity).
  Local Notation input := (input capacity).

  (** ** Good packings *)

  (** [copies] items of one size in each of the first m bins. *)
  Fixpoint rows (x : Q) (copies m : nat) : packing :=
    match m with O => [] | S m => repeat (x, m) copies ++ rows x copies m end.

  Lemma rows_items x copies m : items_of (rows x copies m) = repeat x (m * copies).
  Proof.
    unfold items_of. induction m as [|m IH]; [easy|]. cbn [rows Nat.mul].
    rewrite map_app, repeat_app, IH. f_equal. clear. induction copies; cbn; congruence.
  Qed.

  Lemma rows_held x copies m bin :
    held (rows x copies m) bin = if (bin <? m)%nat then copies else O.
  Proof.
    unfold held. induction m as [|m IH]; [easy|]. cbn [rows]. rewrite map_app, count_occ_app, IH.
    replace (map snd (repeat (x, m) copies)) with (repeat m copies)
      by (clear; induction copies; cbn; congruence).
    destruct (Nat.eq_dec bin m); [rewrite count_occ_repeat_eq | rewrite count_occ_repeat_neq]; auto;
      destruct (Nat.ltb_spec bin m), (Nat.ltb_spec bin (S m)); lia.
  Qed.

  (** If [copies] of each size fit in a bin, then m · [copies] of each fit in m bins. *)
  Lemma stop algorithm R Psi batches copies m :
    has_ratio algorithm R Psi -> 0 <= R -> (1 <= copies)%nat ->
    number copies * sum item batches <= 1 ->
    let p := run algorithm (input (m * copies) batches) in
    valid p /\ bins_used p <= R * number m + Psi.
  Proof.
    intros ratio ? some fit p. assert (1 <= number copies) by (unfold Qle; cbn; lia).
    assert (sizes : forall b, In b batches -> 0 <= item b) by easy.
    destruct (ratio (input (m * copies) batches)) as [fits few].
    { apply Forall_forall. intros x (b & here & ->%repeat_spec)%in_flat_map. split; [easy|].
      pose proof (sum_nonneg _ _ sizes). apply (term_le_sum item) in here; [nra | easy]. }
    split; [easy|]. set (good := flat_map (fun b => rows (item b) copies m) batches).
    assert (bins_used p <= R * bins_used good + Psi).
    { apply few; unfold good.
      - unfold run. rewrite items_of_run. clear. unfold items_of.
        induction batches; cbn [flat_map Batches.input]; [easy|].
        rewrite map_app. f_equal; auto using rows_items.
      - intros bin. eapply Qle_trans; [|exact fit]. clear.
        induction batches as [|b later IH]; cbn [flat_map sum load]; [lra|].
        rewrite load_app, (load_of_equals (rows _ _ _) _ _ _ (rows_items _ _ _)), rows_held.
        assert (0 <= item b /\ 0 <= number copies) as [] by (unfold Qle; cbn; lia).
        destruct (bin <? m)%nat; change (number 0) with 0; nra. }
    destruct (bins_at_most good (seq 0 m)) as [_ most]; [|rewrite seq_length in most; nra].
    intros bin (entry & <- & (b & _ & here%(in_map snd)%uses_spec)%in_flat_map)%in_map_iff.
    unfold uses in here. rewrite rows_held in here. apply in_seq.
    destruct (Nat.ltb_spec (snd entry) m); [lia | easy].
  Qed.

  (** ** The ratio that an opponent forces

      N is a multiple of [round], which each [per] divides. *)

  Context (round : nat).

  (** Each stop after the batches that were sent has its good packing. *)
  Fixpoint stoppable (sent batches : list batch) : Prop :=
    match batches with
    | [] => True
    | b :: later =>
        (1 <= per b /\ round / per b * per b = round)%nat /\
        number (per b) * sum item (sent ++ [b]) <= 1 /\ stoppable (sent ++ [b]) later
    end.

  (** The bins of the good packings for one round, each stop at its price. *)
  Definition good_cost : list batch -> Q :=
    sum (fun b => number (price b) * number (round / per b)).

  Lemma every_stop algorithm R Psi rounds batches :
    has_ratio algorithm R Psi -> 0 <= R -> let N := (rounds * round)%nat in
    forall sent, stoppable sent batches -> valid (run algorithm (input N sent)) ->
    valid (run algorithm (input N (sent ++ batches))) /\
    cost capacity algorithm N bins_used (input N sent) batches
    <= R * number rounds * good_cost batches + Psi * number (prices batches).
  Proof.
    intros ratio nonneg N. unfold good_cost. induction batches as [|b later IH]; intros sent.
    { rewrite app_nil_r. cbn. change (inject_Z 0) with 0. split; [easy | lra]. }
    intros ((some & divides) & fit & rest) _.
    destruct (stop _ _ _ _ _ (rounds * (round / per b)) ratio nonneg some fit) as [fits few].
    rewrite <- Nat.mul_assoc, divides in fits, few. fold N in fits, few.
    destruct (IH _ rest fits) as [all_fit later_cost]. rewrite <- app_assoc in all_fit.
    split; [easy|]. cbn [cost sum prices].
    replace (input N sent ++ repeat (item b) N) with (input N (sent ++ [b]))
      by (unfold Batches.input; rewrite flat_map_app; cbn; now rewrite app_nil_r).
    rewrite Nat2Z.inj_mul, inject_Z_mult in few. rewrite Nat2Z.inj_add, inject_Z_plus.
    assert (paid : 0 <= number (price b)) by (unfold Qle; cbn; lia).
    apply (Qmult_le_compat_r _ _ (number (price b))) in few; [lra | easy].
  Qed.

  (** Over many rounds the constant is lost, so R is at least the weight over the good cost. *)
  Lemma forces algorithm R Psi batches :
    priced capacity batches -> stoppable [] batches -> has_ratio algorithm R Psi -> 0 <= R ->
    number round * sum (fun b => inject_Z (weight b)) batches <= R * good_cost batches.
  Proof.
    intros light stops ratio nonneg. apply Qnot_lt_le. intros low.
    set (gap := number round * sum (fun b => inject_Z (weight b)) batches - R * good_cost batches).
    destruct (Qarchimedean (Psi * number (prices batches) / gap)) as [rounds long].
    apply (Qmult_lt_l _ _ gap) in long; [|unfold gap; lra].
    rewrite Qmult_div_r in long by (unfold gap; lra).
    destruct (every_stop _ _ _ (Pos.to_nat rounds) batches ratio nonneg []) as [fits few]; try easy.
    apply bins_pay in fits; [|easy]. rewrite Nat2Z.inj_mul, inject_Z_mult in fits.
    rewrite positive_nat_Z in *. cbn [Batches.input flat_map app] in few, fits.
    unfold gap, inject_Z in *. lra.
  Qed.
End Opponent.
