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

  (** The charges of a bin's containers sum to at least 1. *)
  Lemma one_bin b :
    weights_ordered sc -> sound_bin P b ->
    1 <= sum (worth (is_kept b)) (sizes_in b) + sum (unpaid P sc gap) (members_in b) + debt E b.
  Proof.
    intros (_ & ordered & _). destruct b as [|c|c d|sizes]; [easy | | |]; unfold unpaid, charge;
      cbn [is_kept sizes_in members_in debt sum matched held];
      change (worth true) with (weight P sc gap); change (worth false) with (credit E).
    - intros _. lra.
    - intros (c_sound & _ & c_sign & (signs & _ & allowed)%fit_true).
      rewrite c_sign in *. rewrite sum_app. destruct (is_positive P d); [easy|].
      destruct (suits_reserve c) eqn:kind; [|destruct (suits_reserve d); lra].
      replace (suits_reserve d) with true; [lra|].
      destruct c as [[] | j size | | |]; try easy; [now destruct d|].
      now rewrite (single_negative P P_valid _ _ c_sound) in c_sign.
    - intros _. lra.
  Qed.

  Lemma class_number_range c : sound P c -> (class_number c <= length (classes_of P))%nat.
  Proof.
    intros [kind _]. destruct (class_at_cases P (class_number c)) as [huge | [_ inside]]; [|easy].
    destruct c; cbn [class_number right_kind] in *; [lia | ..]; now rewrite huge in kind.
  Qed.

  Variables (R Psi : Q) (st : state).
  Hypothesis at_end : setting P sc gap st.
  Hypothesis sc_valid : valid_scenario P E R Psi sc.

  Lemma class_excess j :
    In (class_at P j) (classes_of P) -> unpaid_by P sc gap j st <= excess sc (class_at P j).
  Proof.
    intros here. pose proof (listed_valid P P_valid _ here) as checked.
    unfold valid_class in checked. destruct (plan_of (class_at P j)) as [|paired| |] eqn:plan.
    - easy.
    - apply large_excess with paired; try easy. now apply sc_valid.
    - apply listed_excess; [easy|]. unfold is_listed. now rewrite plan.
    - apply listed_excess; [easy|]. unfold is_listed. now rewrite plan.
  Qed.

  (** Corollary 23. *)
  Lemma all_unpaid : sum (unpaid P sc gap) (members st) <= Psi.
  Proof.
    set (listed := length (classes_of P)).
    rewrite (sum_by_key _ (fun m => class_number (held m)) _ _ (seq_NoDup (S listed) 0)).
    - change (sum (fun j => unpaid_by P sc gap j st) (seq 0 (S listed)) <= Psi).
      cbn [seq sum]. rewrite <- seq_shift, sum_map.
      eapply Qle_trans; [|apply (excess_at_most _ _ _ _ _ sc_valid)].
      apply Qplus_le_compat; [now apply huge_excess|].
      rewrite (sum_by_place (excess sc) huge_class). apply sum_le. intros j [_ inside]%in_seq.
      apply (class_excess (S j)). exact (nth_In _ huge_class inside).
    - intros m here. apply (member_sound P) in here; [|apply at_end].
      apply class_number_range in here. apply in_seq. lia.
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
    pose proof all_unpaid as rest. unfold members in rest. rewrite sum_flat_map in rest.
    rewrite !sum_plus. lra.
  Qed.
End TotalWeight.
