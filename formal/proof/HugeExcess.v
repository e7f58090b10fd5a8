(** * The huge items nearly pay for their containers

    Outside the settled reserve classes each pays in full, which is the paper's Lemma 18. *)

From AH Require Export Weights.

Section HugeExcess.
  Variables (P : parameters) (sc : scenario) (gap : Q) (st : state).
  Hypothesis at_end : setting P sc gap st.

  Let P_valid := valid_set _ _ _ _ at_end.
  Let formed := is_well_formed _ _ (run_invariant _ _ _ _ at_end).

  (** w − q: what a reserved item of a settled class requires less than another. *)
  Definition discount (r : reserve) : Q := sc_w sc - reserved_weight sc r.

  (** What a huge item may leave unpaid, if r is its reserve class. *)
  Definition allowance (reserved : bool) (r : reserve) : Q :=
    one_if (is_settled sc r) * discount r * (reserve_share r - one_if reserved).

  (** An item below a is matched, and so is one below b that is not reserved. *)
  Lemma huge_charge is_matched reserved size :
    let m := Member is_matched (Huge reserved size) in
    In m (members st) ->
    charge P sc m - huge_weight P sc gap size
    <= match reserve_of P size with Some r => allowance reserved r | None => 0 end.
  Proof.
    intros m here.
    pose proof (huge_positive P P_valid _ _ (member_sound P st m formed here)) as sign.
    destruct (gaps_in_scenario _ _ _ _ at_end) as (narrow & smaller & inside & separated).
    pose proof (weights_range _ _ _ _ at_end) as range.
    assert (charged : charge P sc m == (if reserved then sc_z sc else sc_w sc) \/
                      charge P sc m == 1 /\ 1 - (if reserved then gap else narrow) <= size).
    { unfold charge. cbn [m matched held]. destruct is_matched; [left | right].
      - rewrite sign. now destruct reserved.
      - apply unmatched_member, separated in here. rewrite sign in here. now destruct reserved. }
    unfold in_box, weights_ordered in *.
    assert (by_size : charge P sc m <= if size <? 1 - gap then sc_w sc else 1).
    { destruct reserved, (Qltb_spec size (1 - gap)); lra. }
    unfold huge_weight, settled_class, allowance.
    destruct (reserve_of P size) as [r|] eqn:found; [|lra].
    destruct (is_settled sc r) eqn:low; cbn [one_if]; [|lra].
    apply Qleb_true in low. apply find_some in found as [_ ?%in_reserve_true].
    unfold settled_weight, discount, reserved_weight.
    destruct reserved, (Qleb_spec (reserve_upper r) (1 - sc_y sc)); cbn [one_if]; lra.
  Qed.

  Lemma huge_unpaid m :
    In m (members st) ->
    one_if (of_mode 0 (held m)) * unpaid P sc gap m
    <= sum (fun r => discount r * arrears r (held m)) (settled P sc).
  Proof.
    intros here. pose proof (member_sound P st m formed here) as checked.
    unfold unpaid, settled, arrears, reserved_in.
    destruct m as [is_matched [reserved size | j | j | j | j]]; cbn [held of_reserve is_reserved].
    2-5: destruct j; [now destruct checked as [kind _]; cbn in kind|].
    2-5: rewrite (sum_zero _ (filter _ _)); intros; cbn; lra.
    apply huge_charge in here. unfold reserve_of in here.
    rewrite <- (ascends_sum _ _ _ _ (reserves_ascend P P_valid)) in here.
    rewrite sum_filter, (sum_ext _ (fun r => one_if (in_reserve r size) * allowance reserved r)
                           (reserves_of P)).
    - pose proof (huge_fee P sc). cbn -[charge huge_weight fee]. lra.
    - intros r _. unfold allowance. destruct reserved, (in_reserve r size); cbn [andb one_if]; ring.
  Qed.

  (** A settled class leaves (w − q)·(p·n − r) unpaid. *)
  Theorem huge_excess : unpaid_by P sc gap 0 st <= sum (settled_excess sc) (settled P sc).
  Proof.
    apply (Qle_trans _ _ _ (sum_le _ _ _ huge_unpaid)). rewrite sum_swap.
    apply sum_le. intros r [here _]%filter_In. rewrite sum_scale, <- behind_sum.
    destruct (has_reserve_counts _ _ (run_invariant _ _ _ _ at_end) r here).
    change (settled_excess sc r) with (Qmax (discount r) 0).
    destruct (Q.max_spec (discount r) 0) as [[? ->] | [? ->]]; nra.
  Qed.
End HugeExcess.
