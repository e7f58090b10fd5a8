(** * Facts about the classes of a valid parameter set *)

From AH Require Export Rules Sums.

(** Whether a class is small or tiny, so that its containers are [Listed]. *)
Definition is_listed (k : class) : bool :=
  match plan_of k with SmallPlan _ | TinyPlan _ => true | _ => false end.

Lemma descends_range classes : forall top,
  descends top classes ->
  0 <= top /\ forall k, In k classes -> 0 <= lower k /\ lower k < upper k /\ upper k <= top.
Proof.
  induction classes as [|k rest IH]; cbn [descends]; intros top.
  - split; [lra | easy].
  - intros (starts & wide & [nonneg later]%IH). split; [lra|].
    intros k' [<- | here%later]; lra.
Qed.

(** The first class that starts below a size holds it. *)
Lemma descends_finds size classes : forall top,
  descends top classes -> 0 < size <= top ->
  let k := nth (index_of (fun k => lower k <? size) classes) classes huge_class in
  lower k < size <= upper k.
Proof.
  induction classes as [|k rest IH]; cbn [descends index_of]; intros top; [lra|].
  intros (starts & wide & later) inside.
  destruct (Qltb_spec (lower k) size); cbn [nth].
  - lra.
  - apply (IH (lower k)); [easy | lra].
Qed.

Section Classes.
  Variable P : parameters.
  Hypothesis P_valid : valid_parameters P.

  (** The item is of class k. *)
  Definition belongs (k : class) (size : Q) : Prop :=
    is_item size /\ class_at P (class_of P size) = k.

  Lemma belongs_range k size : belongs k size -> lower k < size <= upper k.
  Proof.
    intros [item <-]. apply (descends_finds size (huge_class :: classes_of P) 1); [|exact item].
    repeat split. apply P_valid.
  Qed.

  Lemma listed_range k :
    In k (classes_of P) -> 0 <= lower k /\ lower k < upper k /\ upper k <= 1 # 2.
  Proof. apply descends_range, P_valid. Qed.

  Lemma listed_valid k : In k (classes_of P) -> valid_class k.
  Proof. apply Forall_forall, P_valid. Qed.

  Lemma class_at_cases j :
    class_at P j = huge_class \/
    In (class_at P j) (classes_of P) /\ (j <= length (classes_of P))%nat.
  Proof.
    destruct j as [|j]; [now left|]. unfold class_at. cbn [nth].
    destruct (Nat.lt_ge_cases j (length (classes_of P))); auto using nth_In, nth_overflow.
  Qed.

  Lemma class_at_huge j : plan_of (class_at P j) = HugePlan -> class_at P j = huge_class.
  Proof.
    destruct (class_at_cases j) as [same | [checked%listed_valid _]]; [easy|].
    intros huge. unfold valid_class in checked. now rewrite huge in checked.
  Qed.

  Lemma class_at_in j : plan_of (class_at P j) <> HugePlan -> In (class_at P j) (classes_of P).
  Proof. now destruct (class_at_cases j) as [-> | [here _]]. Qed.

  Lemma large_range j :
    is_large (class_at P j) = true -> 1 # 3 < upper (class_at P j) <= 1 # 2.
  Proof.
    intros large. destruct (class_at_cases j) as [huge | [here _]]; [now rewrite huge in large|].
    pose proof (listed_range _ here). apply listed_valid in here.
    unfold is_large, valid_class in *. destruct (plan_of (class_at P j)); (easy || lra).
  Qed.

  Lemma paired_range j paired : plan_of (class_at P j) = LargePlan paired -> 0 < paired <= 1.
  Proof.
    intros large. assert (checked : valid_class (class_at P j)).
    { apply listed_valid, class_at_in. congruence. }
    unfold valid_class in checked. now rewrite large in checked.
  Qed.

  Lemma listed_types j : is_listed (class_at P j) = true -> valid_types (class_at P j).
  Proof.
    intros listed. destruct (class_at_cases j) as [huge | [checked%listed_valid _]].
    - now rewrite huge in listed.
    - unfold is_listed, valid_class in *. now destruct (plan_of (class_at P j)).
  Qed.

  (** Any item of its class fits an open container. *)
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
End Classes.

Lemma type_at_in k i : (i < length (types_of k))%nat -> In (type_at k i) (types_of k).
Proof. apply nth_In. Qed.

Lemma share_at_most_1 k t : valid_types k -> In t (types_of k) -> share t <= 1.
Proof.
  intros checked here. rewrite <- (shares_sum k checked). apply term_le_sum; [|easy].
  intros other listed. now apply Qlt_le_weak, (shares_positive k).
Qed.
