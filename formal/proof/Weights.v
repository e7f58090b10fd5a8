(** * The weight of an item, and the charge of a container (paper, section 4.3)

    Every bin of Advanced Harmonic is charged to its containers. [ListedExcess.v], [LargeExcess.v]
    and [HugeExcess.v] show that the weights of a class's items nearly pay its charges. *)

From AH Require Export Invariant.

(** What a run's end has in common with its scenario. The [gap] is 1 − a. *)
Record setting (P : parameters) (sc : scenario) (gap : Q) (st : state) : Prop := {
  valid_set : valid_parameters P;
  run_invariant : invariant P st;
  gaps_in_scenario :
    exists narrow, narrow <= gap /\ in_box sc gap narrow /\ separates P gap narrow st;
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

  (** The weight of an item of class k. *)
  Definition weight_in (k : class) (size : Q) : Q :=
    match plan_of k with
    | HugePlan => huge_weight size
    | _ => if is_threshold sc k then (if gap <? size then sc_v sc else sc_u sc)
           else amortized sc k * measure k size
    end.

  (** The weight of any item that Advanced Harmonic keeps. *)
  Definition weight (size : Q) : Q := weight_in (class_at P (class_of P size)) size.

  (** A container's part of its bin: all of it when alone. When matched it is z for a reserved
      item, 1 − z for one large item, and w or 1 − w for any other. *)
  Definition charge (m : member) : Q :=
    let part := if suits_reserve (held m) then sc_z sc else sc_w sc in
    if matched m then (if is_positive P (held m) then part else 1 - part) else 1.

  (** What the container's items leave unpaid. *)
  Definition unpaid (m : member) : Q := charge m - sum weight (sizes_of (held m)).

  (** The same for all containers of class j. *)
  Definition unpaid_by (j : nat) (st : state) : Q :=
    sum (fun m => one_if (of_class j (held m)) * unpaid m) (members st).

  Lemma unpaid_sound m :
    sound P (held m) ->
    unpaid m == charge m - sum (weight_in (class_at P (class_number (held m)))) (sizes_of (held m)).
  Proof.
    intros [_ inside]. rewrite Forall_forall in inside. apply Qplus_inj_l, Qopp_comp, sum_ext.
    now intros size [_ <-]%inside.
  Qed.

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
    intros [_ _ (narrow & _ & inside & separated) range] here bounded.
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
    0 < mean_content k ->
    sum (fun t => share t * deficit sc k (amortized sc k) t) (types_of k) == 0.
  Proof.
    intros nonzero.
    rewrite (sum_ext _ (fun t => share t * required sc (is_large k) (type_volume t)
                                 - amortized sc k * (share t * content t)))
      by (intros t _; unfold deficit; ring).
    rewrite sum_minus, sum_scale. fold (mean_content k). unfold amortized. field. lra.
  Qed.

  Lemma amortized_nonneg k :
    weights_ordered sc -> 0 < mean_content k -> (forall t, In t (types_of k) -> 0 <= share t) ->
    0 <= amortized sc k.
  Proof.
    intros range nonzero shares. apply Qle_shift_div_l; [easy|]. rewrite Qmult_0_l.
    apply sum_nonneg. intros t here. apply Qmult_le_0_compat; auto using required_nonneg.
  Qed.
End Weights.
