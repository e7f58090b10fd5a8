(** * The bins number at most W + Ψ (paper, Corollary 23 and Theorem 24)

    W is the weight of the items that Advanced Harmonic keeps, plus the credit of the heuristic's.
    Under the guard the heuristic's debt comes on top. *)

From AH Require Export Guard HugeExcess LargeExcess ListedExcess.

(** Whether a bin belongs to Advanced Harmonic. *)
Definition is_kept (b : bin) : bool := match b with Foreign _ => false | _ => true end.

Section TotalWeight.
  Variables (P : parameters) (E : credits) (sc : scenario) (gap : Q).
  Hypothesis P_valid : valid_parameters P.

  (** The weight of an item on either side. *)
  Definition worth (kept : bool) (size : Q) : Q :=
    if kept then weight P sc gap size else credit E size.

  (** The fees for a container's picks. *)
  Definition fees (m : member) : Q := picks (held m) * fee P sc (mode_at P (mode_number (held m))).

  (** What its items leave unpaid of its charge alone, when they weigh their fees too. *)
  Definition owed (m : member) : Q := unpaid P sc gap m - fees m.

  Lemma charge_le_weight m :
    sound P (held m) -> charge P sc m <= sum (weight P sc gap) (sizes_of (held m)) + owed m.
  Proof.
    intros [kind inside]. unfold owed, unpaid, fees. set (k := mode_at P _) in *.
    assert (heavier : sum (priced P sc gap k) (sizes_of (held m))
                      <= sum (weight P sc gap) (sizes_of (held m))).
    { apply sum_le. rewrite Forall_forall in inside. auto using priced_le_weight. }
    unfold priced in heavier. rewrite sum_plus in heavier.
    enough (picks (held m) * fee P sc k
            == container_fee P sc k + sum (fun _ => item_fee P sc k) (sizes_of (held m))) by lra.
    clear heavier inside. subst k. unfold container_fee, item_fee.
    destruct (held m) as [| | | |j i sizes]; cbn [right_kind mode_number picks sizes_of sum] in *;
      [cbn -[fee] | rewrite kind .. |]; try lra.
    replace (is_large (mode_at P j)) with false; [now rewrite sum_zero, Qplus_0_r, Qmult_1_l|].
    destruct kind as [listed _]. unfold is_large, is_listed in *. now destruct plan_of.
  Qed.

  (** The charges of a bin's containers sum to at least 1. *)
  Lemma one_bin b :
    weights_ordered sc -> sound_bin P b ->
    1 <= sum (worth (is_kept b)) (sizes_in b) + sum owed (members_in b) + debt E b.
  Proof.
    intros (_ & ordered & _). destruct b as [|c|c d|sizes]; [easy | | |];
      cbn [is_kept sizes_in members_in debt sum];
      change (worth true) with (weight P sc gap); change (worth false) with (credit E).
    - intros paid%(charge_le_weight (Member false c)). cbn [charge matched held] in paid. lra.
    - intros (c_sound & d_sound & c_sign & (signs & _ & allowed)%fit_true). rewrite sum_app.
      pose proof (charge_le_weight (Member true c) c_sound).
      pose proof (charge_le_weight (Member true d) d_sound). unfold charge in *.
      cbn [matched held] in *. rewrite c_sign in *. destruct (is_positive P d); [easy|].
      destruct (suits_reserve c) eqn:kind; [|destruct (suits_reserve d); lra].
      replace (suits_reserve d) with true in *; [lra|].
      destruct c as [[] | j size | | |]; try easy; [now destruct d|].
      now rewrite (single_negative P P_valid _ _ c_sound) in c_sign.
    - intros _. lra.
  Qed.

  (** The fees sum to −(p_A·A + p_B·B)/D. *)
  Lemma fees_sum st :
    trigger P * - sum fees (members st)
    == price sc SideA * tickets P SideA st + price sc SideB * tickets P SideB st.
  Proof.
    pose proof (trigger_positive P).
    setoid_replace (trigger P * - sum fees (members st)) with (- trigger P * sum fees (members st))
      by ring.
    rewrite !tickets_sum, <- !sum_scale, <- sum_plus. apply sum_ext. intros m _.
    unfold fees, fee, tickets_for. destruct counter_of; cbn [same_side]; field; lra.
  Qed.

  (** Only a counter that ends below D has a positive price. *)
  Lemma fees_at_least st low :
    ticket_counts P st -> tickets P low st < trigger P -> admits low sc = true ->
    prices_signed sc -> - sum fees (members st) <= ticket_excess sc.
  Proof.
    intros (A_nonneg & B_nonneg & _) below admitted signed. pose proof (trigger_positive P) as D.
    apply (Qmult_le_l _ _ _ D). rewrite fees_sum.
    assert (0 <= ticket_excess sc) by apply greatest_nonneg.
    assert (price sc low <= ticket_excess sc) by (apply greatest_ge; destruct low; cbn; auto).
    destruct (signed (opposite low)) as [wrong | other].
    - unfold admits in admitted. rewrite wrong in admitted. now destruct low.
    - destruct low; cbn [opposite] in other; nra.
  Qed.

  Lemma mode_number_range c : sound P c -> (mode_number c <= length (modes_of P))%nat.
  Proof.
    intros [kind _]. destruct (mode_at_cases P (mode_number c)) as [huge | [_ inside]]; [|easy].
    destruct c; cbn [mode_number right_kind] in *; [lia | ..]; now rewrite huge in kind.
  Qed.

  Variables (R Psi : Q) (st : state).
  Hypothesis at_end : setting P sc gap st.
  Hypothesis sc_valid : valid_scenario P E R Psi sc.

  Lemma mode_excess j :
    In (mode_at P j) (modes_of P) -> unpaid_by P sc gap j st <= excess P sc (mode_at P j).
  Proof.
    intros here. pose proof (listed_valid P P_valid _ here) as checked.
    unfold valid_mode in checked. destruct (plan_of (mode_at P j)) as [|paired| |] eqn:plan.
    - easy.
    - apply large_excess with paired; try easy. now apply sc_valid.
    - apply listed_excess; [easy|]. unfold is_listed. now rewrite plan.
    - apply listed_excess; [easy|]. unfold is_listed. now rewrite plan.
  Qed.

  (** Corollary 23. *)
  Lemma all_unpaid : sum (unpaid P sc gap) (members st) <= Psi - ticket_excess sc.
  Proof.
    set (listed := length (modes_of P)).
    rewrite (sum_by_key _ (fun m => mode_number (held m)) _ _ (seq_NoDup (S listed) 0)).
    - change (sum (fun j => unpaid_by P sc gap j st) (seq 0 (S listed)) <= Psi - ticket_excess sc).
      cbn [seq sum]. rewrite <- seq_shift, sum_map.
      apply Qle_trans
        with (sum (settled_excess sc) (settled P sc) + sum (excess P sc) (modes_of P));
        [|pose proof (excess_at_most _ _ _ _ _ sc_valid); lra].
      apply Qplus_le_compat; [now apply huge_excess|].
      rewrite (sum_by_place (excess P sc) huge_mode). apply sum_le. intros j [_ inside]%in_seq.
      apply (mode_excess (S j)). exact (nth_In _ huge_mode inside).
    - intros m here. apply (member_sound P) in here; [|apply at_end].
      apply mode_number_range in here. apply in_seq. lia.
  Qed.

  (** Theorem 24. *)
  Theorem bins_le_weight p :
    describes st p ->
    bins_used p <= sum (fun entry => worth (is_kept (bin_at st (snd entry))) (fst entry)) p
                   + Psi + sum (debt E) st.
  Proof.
    intros described. apply (Qle_trans _ _ _ (described_bins st p described)).
    rewrite (described_sum st p (fun b => worth (is_kept b)) described).
    eapply Qle_trans; [apply sum_le; intros b here; apply (one_bin b); now apply at_end|].
    assert (rest : sum owed (members st) <= Psi).
    { destruct (low_in_scenario _ _ _ _ at_end) as (low & below & admitted).
      apply (fees_at_least st) in admitted; [|apply at_end | easy | apply sc_valid].
      pose proof all_unpaid. unfold owed. rewrite sum_minus. lra. }
    unfold members in rest. rewrite sum_flat_map in rest.
    rewrite !sum_plus. lra.
  Qed.
End TotalWeight.
