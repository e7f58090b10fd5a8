(** * Facts about the modes of a valid parameter set *)

From AH Require Export Rules Sums.

(** Whether a mode is small or tiny, so that its containers are [Listed]. *)
Definition is_listed (k : mode) : bool :=
  match plan_of k with SmallPlan _ | TinyPlan _ => true | _ => false end.

(** Induction over the classes of a list of modes. *)
Lemma descends_ind (holds : Q -> list mode -> Prop) :
  (forall top, top == 0 -> holds top []) ->
  (forall top k rest, upper k == top -> lower k < upper k -> role_of k = Only ->
     holds (lower k) rest -> holds top (k :: rest)) ->
  (forall top k k' rest adds, upper k == top -> lower k < upper k -> role_of k = Plain adds ->
     answered_by k k' -> holds (lower k) rest -> holds top (k :: k' :: rest)) ->
  forall modes top, descends top modes -> holds top modes.
Proof.
  intros none one two. fix IH 1. intros [|k rest] top; [apply none|].
  intros (starts & wide & later). destruct (role_of k) eqn:role; [apply one; auto | | easy].
  destruct rest as [|k' rest]; [easy|]. eapply two; eauto; [|apply IH]; apply later.
Qed.

Lemma descends_range : forall modes top,
  descends top modes ->
  0 <= top /\ forall k, In k modes -> 0 <= lower k /\ lower k < upper k /\ upper k <= top.
Proof.
  refine (descends_ind _ _ _ _).
  - split; [lra | easy].
  - intros top k rest starts wide _ [nonneg later]. split; [lra|]. intros other [<- | ?%later]; lra.
  - intros top k k' rest _ starts wide _ (_ & ? & ? & _) [nonneg later]. split; [lra|].
    intros other [<- | [<- | ?%later]]; lra.
Qed.

(** The first mode that starts below a size holds it, and is the first of its class. *)
Lemma descends_finds size : forall modes top,
  descends top modes ->
  let j := index_of (fun k => lower k <? size) modes in
  let k := nth j modes huge_mode in
  (0 < size <= top -> lower k < size <= upper k) /\
  (role_of k = Only \/
   exists adds, role_of k = Plain adds /\ answered_by k (nth (S j) modes huge_mode)).
Proof.
  refine (descends_ind _ _ _ _); cbn [index_of].
  - split; [lra | now left].
  - intros top k rest starts wide role [inside first].
    destruct (Qltb_spec (lower k) size); cbn [nth]; (split; [lra | auto]).
  - intros top k k' rest adds starts wide role answered [inside first].
    destruct (Qltb_spec (lower k) size); [cbn [nth]; split; [lra | eauto]|].
    destruct answered as (_ & same & _), (Qltb_spec (lower k') size); [lra|].
    cbn [nth]. split; [lra | easy].
Qed.

Lemma trigger_positive P : 0 < trigger P.
Proof. now apply Q.max_lt_iff; left. Qed.

Section Modes.
  Variable P : parameters.
  Hypothesis P_valid : valid_parameters P.

  Let all_descend : descends 1 (huge_mode :: modes_of P).
  Proof. repeat split. apply P_valid. Qed.

  (** An item's class has only one mode, or a plain and an answering one. *)
  Lemma class_cases size :
    let k := mode_at P (first_mode P size) in
    role_of k = Only /\ last_mode P size = first_mode P size \/
    exists adds, role_of k = Plain adds /\ answered_by k (mode_at P (last_mode P size)).
  Proof.
    unfold last_mode, mode_at, first_mode.
    destruct (descends_finds size _ _ all_descend) as [_ [-> | (adds & -> & answered)]]; eauto.
  Qed.

  (** The mode k is one of the item's class. *)
  Definition belongs (k : mode) (size : Q) : Prop :=
    is_item size /\ (mode_at P (first_mode P size) = k \/ mode_at P (last_mode P size) = k).

  Lemma belongs_range k size : belongs k size -> lower k < size <= upper k.
  Proof.
    intros [item own]. apply (descends_finds size _ _ all_descend) in item.
    fold (first_mode P size) (mode_at P (first_mode P size)) in item.
    destruct own as [<- | <-]; [easy|].
    destruct (class_cases size) as [[_ ->] | (_ & _ & _ & ? & ? & _)]; lra.
  Qed.

  (** Whatever the state, an item gets a mode of its own class. *)
  Lemma mode_for_belongs st size : is_item size -> belongs (mode_at P (mode_for P st size)) size.
  Proof.
    split; [easy|]. unfold mode_for, picked_mode. cbn [find].
    do 2 (destruct is_filling; [auto|]). destruct (_ <? _); auto.
  Qed.

  Lemma listed_range k :
    In k (modes_of P) -> 0 <= lower k /\ lower k < upper k /\ upper k <= 1 # 2.
  Proof. apply descends_range, P_valid. Qed.

  Lemma listed_valid k : In k (modes_of P) -> valid_mode k.
  Proof. apply Forall_forall, P_valid. Qed.

  Lemma mode_at_cases j :
    mode_at P j = huge_mode \/
    In (mode_at P j) (modes_of P) /\ (j <= length (modes_of P))%nat.
  Proof.
    destruct j as [|j]; [now left|]. unfold mode_at. cbn [nth].
    destruct (Nat.lt_ge_cases j (length (modes_of P))); auto using nth_In, nth_overflow.
  Qed.

  Lemma belongs_cases k size : belongs k size -> k = huge_mode \/ In k (modes_of P).
  Proof.
    pose proof (mode_at_cases (first_mode P size)). pose proof (mode_at_cases (last_mode P size)).
    intros [_ [<- | <-]]; tauto.
  Qed.

  Lemma mode_at_huge j : plan_of (mode_at P j) = HugePlan -> mode_at P j = huge_mode.
  Proof.
    destruct (mode_at_cases j) as [same | [checked%listed_valid _]]; [easy|].
    intros huge. unfold valid_mode in checked. now rewrite huge in checked.
  Qed.

  Lemma mode_at_in j : plan_of (mode_at P j) <> HugePlan -> In (mode_at P j) (modes_of P).
  Proof. now destruct (mode_at_cases j) as [-> | [here _]]. Qed.

  Lemma large_range j :
    is_large (mode_at P j) = true -> 1 # 3 < upper (mode_at P j) <= 1 # 2.
  Proof.
    intros large. destruct (mode_at_cases j) as [huge | [here _]]; [now rewrite huge in large|].
    pose proof (listed_range _ here). apply listed_valid in here.
    unfold is_large, valid_mode in *. destruct (plan_of (mode_at P j)); (easy || lra).
  Qed.

  Lemma paired_range j paired : plan_of (mode_at P j) = LargePlan paired -> 0 < paired <= 1.
  Proof.
    intros large. assert (checked : valid_mode (mode_at P j)).
    { apply listed_valid, mode_at_in. congruence. }
    unfold valid_mode in checked. now rewrite large in checked.
  Qed.

  Lemma listed_types j : is_listed (mode_at P j) = true -> valid_types (mode_at P j).
  Proof.
    intros listed. destruct (mode_at_cases j) as [huge | [checked%listed_valid _]].
    - now rewrite huge in listed.
    - unfold is_listed, valid_mode in *. now destruct (plan_of (mode_at P j)).
  Qed.

  (** Any item of its mode fits an open container. *)
  Lemma open_has_room k t sizes :
    is_listed k = true -> In t (types_of k) -> 0 <= upper k -> Forall (belongs k) sizes ->
    is_open k t sizes = true -> sum id sizes + upper k <= type_volume t.
  Proof.
    unfold is_listed, types_of, is_open, measure, is_tiny.
    destruct (plan_of k); try easy; intros _ (stated & <- & _)%in_map_iff nonneg inside;
      cbn [counted_type tiny_type content type_volume].
    - intros fewer%Qltb_true.
      apply whole_lt in fewer; [|apply whole_sum; now exists 1%Z].
      assert (sum id sizes <= upper k * sum (fun _ => 1) sizes); [|nra].
      rewrite <- sum_scale. apply sum_le. intros size here.
      rewrite Forall_forall in inside. apply inside, belongs_range in here. unfold id. lra.
    - intros light%Qleb_true. unfold id. lra.
  Qed.
End Modes.

Lemma type_at_in k i : (i < length (types_of k))%nat -> In (type_at k i) (types_of k).
Proof. apply nth_In. Qed.

Lemma share_at_most_1 k t : valid_types k -> In t (types_of k) -> share t <= 1.
Proof.
  intros checked here. rewrite <- (shares_sum k checked). apply term_le_sum; [|easy].
  intros other listed. now apply Qlt_le_weak, (shares_positive k).
Qed.
