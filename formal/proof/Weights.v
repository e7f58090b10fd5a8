(** * The weight of an item, and the charge of a container (paper, section 4.3)

    Every bin of Advanced Harmonic is charged to its containers. [ListedExcess.v], [LargeExcess.v]
    and [HugeExcess.v] show that the weights of a mode's items nearly pay its charges. *)

From AH Require Export Invariant.

(** What a run's end has in common with its scenario. The [gap] is 1 − a. *)
Record setting (P : parameters) (sc : scenario) (gap : Q) (st : state) : Prop := {
  valid_set : valid_parameters P;
  run_invariant : invariant P st;
  gaps_in_scenario :
    exists narrow, narrow <= gap /\ in_box sc gap narrow /\ separates P gap narrow st;
  low_in_scenario : exists X, tickets P X st < trigger P /\ admits X sc = true;
  weights_range : weights_ordered sc
}.

Section Weights.
  Variables (P : parameters) (sc : scenario) (gap : Q).

  (** A huge item's reserve class, if it has one that is settled. *)
  Definition settled_class (size : Q) : option reserve :=
    match reserve_of P size with
    | Some r => if is_settled sc r then Some r else None
    | None => None
    end.

  (** The weight of a huge item. *)
  Definition huge_weight (size : Q) : Q :=
    match settled_class size with
    | Some r => settled_weight sc r
    | None => if size <? 1 - gap then sc_w sc else 1
    end.

  (** The weight of an item of mode k, without its [item_fee]. A price can make ω negative, and then
      a small or tiny item weighs 0. *)
  Definition weight_in (k : mode) (size : Q) : Q :=
    match plan_of k with
    | HugePlan => huge_weight size
    | LargePlan _ =>
        if is_threshold sc k then (if gap <? size then sc_v sc k else sc_u sc k)
        else amortized P sc k
    | SmallPlan _ | TinyPlan _ => Qmax (amortized P sc k) 0 * measure k size
    end.

  (** The same with that fee. *)
  Definition priced (k : mode) (size : Q) : Q := weight_in k size + item_fee P sc k.

  (** The weight of any item that Advanced Harmonic keeps: the largest over its class's modes. *)
  Definition weight (size : Q) : Q :=
    Qmax (priced (mode_at P (first_mode P size)) size) (priced (mode_at P (last_mode P size)) size).

  Lemma priced_le_weight k size : belongs P k size -> priced k size <= weight size.
  Proof. intros [_ [<- | <-]]; [apply Q.le_max_l | apply Q.le_max_r]. Qed.

  Lemma weight_is_priced size :
    is_item size -> exists k, belongs P k size /\ weight size = priced k size.
  Proof.
    intros item. unfold weight, belongs, Qmax, GenericMinMax.gmax. destruct (_ ?= _); eauto.
  Qed.

  (** A container's part of its bin: all of it when alone. When matched it is z for a reserved
      item, 1 − z for one large item, and w or 1 − w for any other. *)
  Definition charge (m : member) : Q :=
    let part := if suits_reserve (held m) then sc_z sc else sc_w sc in
    if matched m then (if is_positive P (held m) then part else 1 - part) else 1.

  (** What the container's items leave unpaid, of its charge and its own fee. *)
  Definition unpaid (m : member) : Q :=
    let k := mode_at P (mode_number (held m)) in
    charge m + container_fee P sc k - sum (weight_in k) (sizes_of (held m)).

  (** The same for all containers of mode j. *)
  Definition unpaid_by (j : nat) (st : state) : Q :=
    sum (fun m => one_if (of_mode j (held m)) * unpaid m) (members st).

  Lemma huge_fee : fee P sc huge_mode == 0.
  Proof. unfold fee, Qdiv. change (change_of huge_mode) with 0. ring. Qed.

  Lemma required_nonneg large volume : weights_ordered sc -> 0 <= required sc large volume.
  Proof.
    unfold weights_ordered, required. intros range.
    destruct (1 # 2 <? volume); [|destruct large]; destruct (_ <=? _); lra.
  Qed.

  (** A container that is not reserved is charged at most the required weight of its volume, or of
      any larger negative volume. This is Lemma 17: a container that requires less than 1 is
      matched. *)
  Lemma charge_le_required st m large bound :
    setting P sc gap st -> In m (members st) ->
    volume P (held m) == bound /\ suits_reserve (held m) = false /\
      (large = true -> 1 # 2 < bound) \/
    volume P (held m) <= bound <= 1 # 2 /\ suits_reserve (held m) = large ->
    charge m <= required sc large bound.
  Proof.
    intros [_ _ (narrow & _ & inside & separated) _ range] here bounded.
    destruct m as [[|] c]; [|apply unmatched_member, separated in here].
    all: unfold charge, required, is_positive, in_box, weights_ordered in *.
    all: cbn [matched held] in *.
    all: destruct bounded as [(same & kind & paired) | [below kind]]; rewrite kind in *.
    all: destruct large; try specialize (paired eq_refl).
    all: destruct (Qltb_spec (1 # 2) (volume P c)), (Qltb_spec (1 # 2) bound); try lra.
    all: match goal with |- context [?a <=? ?b] => destruct (Qleb_spec a b); lra end.
  Qed.

  (** ω is so chosen that Σ αᵢ·cᵢ = 0. *)
  Lemma deficits_cancel k :
    0 < mean_content k -> sum share (types_of k) == 1 ->
    sum (fun t => share t * deficit P sc k t) (types_of k) == 0.
  Proof.
    intros nonzero shares.
    rewrite (sum_ext _ (fun t => share t * required sc (is_large k) (type_volume t)
                                 + container_fee P sc k * share t
                                 - amortized P sc k * (share t * content t)))
      by (intros t _; unfold deficit; ring).
    rewrite sum_minus, sum_plus, !sum_scale, shares. fold (mean_content k). unfold amortized.
    field. lra.
  Qed.

  Lemma amortized_nonneg k :
    weights_ordered sc -> is_large k = true -> 0 < mean_content k ->
    (forall t, In t (types_of k) -> 0 <= share t) -> 0 <= amortized P sc k.
  Proof.
    intros range large nonzero shares. apply Qle_shift_div_l; [easy|].
    unfold container_fee. rewrite large, Qmult_0_l, Qplus_0_r.
    apply sum_nonneg. intros t here. apply Qmult_le_0_compat; auto using required_nonneg.
  Qed.
End Weights.
