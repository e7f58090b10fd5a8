(** * The items of a small or tiny mode nearly pay for its containers

    This sharpens the paper's Lemmas 19, 20 and 22. *)

From AH Require Export Weights.

Lemma shortfall_nonneg k : 0 <= shortfall k.
Proof. unfold shortfall. destruct (is_tiny k); apply greatest_nonneg. Qed.

(** A closed container has its content, and an open one has at least one item. *)
Lemma content_reached k t sizes :
  In t (types_of k) -> sizes <> [] -> (forall size, In size sizes -> 0 <= size) ->
  content t - one_if (is_open k t sizes) * shortfall k <= sum (measure k) sizes.
Proof.
  intros typed filled nonneg. unfold is_open, shortfall, measure. destruct (is_tiny k).
  - apply (greatest_ge content) in typed. apply sum_nonneg in nonneg.
    destruct (Qleb_spec (sum (fun size => size) sizes) (content t)); cbn [one_if]; lra.
  - apply (greatest_ge (fun t => content t - 1)) in typed.
    assert (1 <= sum (fun _ => 1) sizes).
    { destruct sizes as [|size rest]; [easy|]. now apply (term_le_sum (fun _ => 1) _ size), in_eq. }
    destruct (Qltb_spec (sum (fun _ => 1) sizes) (content t)); cbn [one_if]; lra.
Qed.

(** The arithmetic: Σ cᵢ·nᵢ = Σ (nᵢ − αᵢ·n)·(cᵢ − c_min), and nᵢ − αᵢ·n ≤ 1 − αᵢ. *)
Lemma imbalance_bound (places : list nat) (alpha c made : nat -> Q) n lowest :
  sum alpha places == 1 -> sum made places == n -> sum (fun i => alpha i * c i) places == 0 ->
  (forall i, In i places -> lowest <= c i /\ made i - alpha i * n <= 1 - alpha i) ->
  sum (fun i => c i * made i) places <= sum (fun i => (1 - alpha i) * (c i - lowest)) places.
Proof.
  intros shares all cancel each.
  apply Qle_trans with (sum (fun i => (1 - alpha i) * (c i - lowest) + lowest * made i
                                      + n * (alpha i * c i) - n * lowest * alpha i) places).
  - apply sum_le. intros i [? ?]%each. nra.
  - rewrite sum_minus, !sum_plus, !sum_scale, shares, all, cancel. lra.
Qed.

Section ListedExcess.
  Variables (P : parameters) (sc : scenario) (gap : Q) (st : state) (j : nat).
  Hypothesis at_end : setting P sc gap st.
  Hypothesis j_listed : is_listed (mode_at P j) = true.

  Local Notation k := (mode_at P j).
  Local Notation omega := (Qmax (amortized P sc k) 0).
  Local Notation places := (seq 0 (length (types_of k))).
  Local Notation c i := (deficit P sc k (type_at k i)).

  Let P_valid := valid_set _ _ _ _ at_end.
  Let formed := is_well_formed _ _ (run_invariant _ _ _ _ at_end).
  Let checked := listed_types P P_valid j j_listed.

  Lemma listed_weight_nonneg : 0 <= omega.
  Proof. apply Q.le_max_r. Qed.

  Lemma content_nonneg t : In t (types_of k) -> 0 <= content t.
  Proof.
    intros here. pose proof (volumes_fit k checked t here) as fits. revert here fits.
    generalize j_listed. unfold is_listed, types_of.
    destruct (plan_of k); try easy; intros _ (stated & <- & _)%in_map_iff; cbn; [easy | lra].
  Qed.

  Lemma listed_weight sizes : sum (weight_in P sc gap k) sizes == omega * sum (measure k) sizes.
  Proof.
    rewrite <- sum_scale. apply sum_ext. intros size _.
    generalize j_listed. unfold weight_in, is_listed. now destruct (plan_of k).
  Qed.

  (** A container leaves at most the cᵢ of its type unpaid, and more only if it is open. *)
  Lemma listed_unpaid m :
    In m (members st) ->
    one_if (of_mode j (held m)) * unpaid P sc gap m
    <= omega * shortfall k * one_if (waits P j (held m))
       + sum (fun i => c i * one_if (of_type j i (held m))) places.
  Proof.
    intros here. pose proof (member_sound P st m formed here) as m_sound.
    destruct (of_mode j (held m)) eqn:own.
    2: { rewrite waits_own, sum_zero; [cbn [one_if]; lra | | easy].
         intros i _. rewrite other_mode by easy. apply Qmult_0_r. }
    pose proof own as number. apply Nat.eqb_eq in number.
    destruct (listed_container P _ m_sound) as (i & sizes & same); [now rewrite number|].
    assert (charged : charge P sc m <= required sc (is_large k) (volume P (held m))).
    { apply (charge_le_required P sc gap st); try easy. left. rewrite same. repeat split.
      generalize j_listed. unfold is_large, is_listed. now destruct (plan_of k). }
    unfold unpaid. rewrite number, listed_weight. rewrite number in same. rewrite same in *.
    rewrite (one_type P j i sizes (fun i => c i) m_sound).
    cbn [waits volume sizes_of] in *. rewrite own. cbn [andb one_if]. unfold deficit.
    assert (content (type_at k i) - one_if (is_open k (type_at k i) sizes) * shortfall k
            <= sum (measure k) sizes).
    { apply content_reached; [apply type_at_in, m_sound | apply m_sound|].
      intros size ?%(sound_range P P_valid _ size m_sound). lra. }
    assert (amortized P sc k * content (type_at k i) <= omega * content (type_at k i)).
    { apply Qmult_le_compat_r; [apply Q.le_max_l | apply content_nonneg, type_at_in, m_sound]. }
    pose proof listed_weight_nonneg. nra.
  Qed.

  Lemma listed_imbalance :
    sum (fun i => c i * count (of_type j i) st) places <= imbalance P sc k.
  Proof.
    pose proof (shares_sum k checked) as shares.
    pose proof (deficits_cancel P sc k (mean_content_positive k checked) shares) as cancel.
    unfold imbalance. revert shares cancel.
    rewrite !(sum_by_place _ (counted_type k 1 0) (types_of k)). intros shares cancel.
    apply (imbalance_bound places (fun i => share (type_at k i)) (fun i => c i)
             (fun i => count (of_type j i) st) (count (of_mode j) st)); try easy.
    - now apply types_partition.
    - intros i [_ typed]%in_seq. split; [now apply least_le, type_at_in|].
      apply near_share; [now apply at_end | easy].
  Qed.

  Theorem listed_excess : unpaid_by P sc gap j st <= excess P sc k.
  Proof.
    assert (excess P sc k = imbalance P sc k + shortfall k * omega) as ->.
    { generalize j_listed. unfold excess, is_listed. now destruct (plan_of k). }
    eapply Qle_trans.
    { apply (sum_le_tallies _ ((omega * shortfall k, fun m => waits P j (held m))
                               :: map (fun i => (c i, fun m => of_type j i (held m))) places)).
      intros m here. cbn [sum]. rewrite sum_map. now apply listed_unpaid. }
    cbn [sum]. rewrite sum_map. cbn [fst snd]. rewrite <- count_tally.
    rewrite (sum_ext _ (fun i => c i * count (of_type j i) st))
      by (intros i _; now rewrite count_tally).
    assert (count (waits P j) st <= 1) by now apply one_open, at_end.
    assert (0 <= omega * shortfall k)
      by auto using Qmult_le_0_compat, listed_weight_nonneg, shortfall_nonneg.
    pose proof listed_imbalance. nra.
  Qed.
End ListedExcess.
