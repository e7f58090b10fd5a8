(** * Lemmas on comparisons, sums and searches *)

From Coq Require Export Lia Lqa.
From AH Require Export Basics.

(** ** Comparisons *)

Lemma Qleb_spec a b : BoolSpec (a <= b) (b < a) (a <=? b).
Proof.
  destruct (a <=? b) eqn:test; constructor.
  - now apply Qle_bool_iff.
  - apply Qnot_le_lt. rewrite <- Qle_bool_iff. congruence.
Qed.

Lemma Qltb_spec a b : BoolSpec (a < b) (b <= a) (a <? b).
Proof. unfold Qlt_bool. now destruct (Qleb_spec b a); constructor. Qed.

Lemma Qleb_true a b : (a <=? b) = true <-> a <= b.
Proof. apply Qle_bool_iff. Qed.

Lemma Qleb_false a b : (a <=? b) = false <-> b < a.
Proof. destruct (Qleb_spec a b); split; (easy || lra). Qed.

Lemma Qltb_true a b : (a <? b) = true <-> a < b.
Proof. destruct (Qltb_spec a b); split; (easy || lra). Qed.

Lemma Qltb_false a b : (a <? b) = false <-> b <= a.
Proof. destruct (Qltb_spec a b); split; (easy || lra). Qed.

Lemma one_if_range test : 0 <= one_if test <= 1.
Proof. destruct test; cbn; lra. Qed.

(** ** Sums *)

Section Sums.
  Context {A : Type}.
  Implicit Types (f g : A -> Q) (l : list A).

  Lemma sum_app f l l' : sum f (l ++ l') == sum f l + sum f l'.
  Proof. induction l; cbn [sum app]; lra. Qed.

  Lemma sum_le f g l : (forall a, In a l -> f a <= g a) -> sum f l <= sum g l.
  Proof.
    induction l as [|a l IH]; cbn [sum]; intros each; [lra|].
    apply Qplus_le_compat; auto with datatypes.
  Qed.

  Lemma sum_lt f g l : l <> [] -> (forall a, In a l -> f a < g a) -> sum f l < sum g l.
  Proof.
    destruct l as [|a l]; [easy|]. intros _ each.
    apply Qplus_lt_le_compat; auto using sum_le, Qlt_le_weak with datatypes.
  Qed.

  Lemma sum_ext f g l : (forall a, In a l -> f a == g a) -> sum f l == sum g l.
  Proof.
    intros each. apply Qle_antisym; apply sum_le; intros a here; rewrite (each a here); lra.
  Qed.

  Lemma sum_zero f l : (forall a, In a l -> f a == 0) -> sum f l == 0.
  Proof.
    induction l as [|a l IH]; cbn [sum]; intros each; [easy|].
    now rewrite each, IH by auto with datatypes.
  Qed.

  Lemma sum_nonneg f l : (forall a, In a l -> 0 <= f a) -> 0 <= sum f l.
  Proof. intros each. rewrite <- (sum_zero (fun _ => 0) l) by easy. now apply sum_le. Qed.

  Lemma sum_plus f g l : sum (fun a => f a + g a) l == sum f l + sum g l.
  Proof. induction l; cbn [sum]; lra. Qed.

  Lemma sum_minus f g l : sum (fun a => f a - g a) l == sum f l - sum g l.
  Proof. induction l; cbn [sum]; lra. Qed.

  Lemma sum_scale factor f l : sum (fun a => factor * f a) l == factor * sum f l.
  Proof. induction l; cbn [sum]; lra. Qed.

  Lemma sum_const value l : sum (fun _ => value) l == value * inject_Z (Z.of_nat (length l)).
  Proof.
    induction l as [|a l IH]; cbn [sum length]; [now rewrite Qmult_0_r|].
    rewrite IH, Nat2Z.inj_succ, <- Z.add_1_r, inject_Z_plus. ring.
  Qed.

  Lemma sum_filter f test l : sum f (filter test l) == sum (fun a => one_if (test a) * f a) l.
  Proof.
    induction l as [|a l IH]; cbn [sum filter]; [|destruct (test a); cbn [sum one_if]]; lra.
  Qed.

  (** No term of a sum without negative terms is above it. *)
  Lemma term_le_sum f l a : (forall a, In a l -> 0 <= f a) -> In a l -> f a <= sum f l.
  Proof.
    intros each (before & after & ->)%in_split. rewrite sum_app. cbn [sum].
    assert (0 <= sum f before /\ 0 <= sum f after); [|lra].
    split; apply sum_nonneg; auto with datatypes.
  Qed.
End Sums.

Lemma sum_map {A B} (f : B -> Q) (g : A -> B) l : sum f (map g l) = sum (fun a => f (g a)) l.
Proof. induction l; cbn [sum map]; congruence. Qed.

Lemma sum_flat_map {A B} (f : B -> Q) (g : A -> list B) l :
  sum f (flat_map g l) == sum (fun a => sum f (g a)) l.
Proof. induction l; cbn [sum flat_map]; [|rewrite sum_app]; lra. Qed.

Lemma sum_swap {A B} (f : A -> B -> Q) l l' :
  sum (fun a => sum (f a) l') l == sum (fun b => sum (fun a => f a b) l) l'.
Proof.
  induction l as [|a l IH]; cbn [sum].
  - now rewrite sum_zero.
  - now rewrite sum_plus, IH.
Qed.

(** A sum over a list is a sum over its places. *)
Lemma sum_by_place {A} (f : A -> Q) default l :
  sum f l = sum (fun i => f (nth i l default)) (seq 0 (length l)).
Proof.
  induction l as [|a l IH]; [easy|].
  cbn [length seq sum]. now rewrite <- seq_shift, sum_map, IH.
Qed.

(** Of distinct keys, just one is equal to a given one. *)
Lemma sum_pick (f : nat -> Q) key keys :
  NoDup keys -> In key keys -> sum (fun k => one_if (Nat.eqb key k) * f k) keys == f key.
Proof.
  intros distinct (before & after & ->)%in_split. apply NoDup_remove_2 in distinct.
  assert (others : sum (fun k => one_if (Nat.eqb key k) * f k) (before ++ after) == 0).
  { apply sum_zero. intros k here. destruct (Nat.eqb_spec key k); [congruence | cbn; lra]. }
  rewrite sum_app in *. cbn [sum]. rewrite Nat.eqb_refl. cbn [one_if]. lra.
Qed.

(** A sum may be taken key by key. *)
Lemma sum_by_key {A} (f : A -> Q) (key : A -> nat) keys l :
  NoDup keys -> (forall a, In a l -> In (key a) keys) ->
  sum f l == sum (fun k => sum (fun a => one_if (Nat.eqb (key a) k) * f a) l) keys.
Proof.
  intros distinct listed. rewrite sum_swap. apply sum_ext. intros a here.
  now rewrite (sum_pick (fun _ => f a)) by auto.
Qed.

(** ** Whole numbers *)

(** Counts are kept in [Q]. Two steps of the proof use that they are whole. *)
Definition whole (q : Q) : Prop := exists z, q == inject_Z z.

Lemma whole_sum {A} (f : A -> Q) l : (forall a, whole (f a)) -> whole (sum f l).
Proof.
  intros each. induction l as [|a l [z rest]]; [now exists 0%Z|].
  destruct (each a) as [y first]. exists (y + z)%Z.
  cbn [sum]. now rewrite inject_Z_plus, first, rest.
Qed.

Lemma whole_one_if test : whole (one_if test).
Proof. now destruct test; [exists 1%Z | exists 0%Z]. Qed.

Lemma whole_lt q z : whole q -> q < inject_Z z -> q + 1 <= inject_Z z.
Proof.
  intros [y ->]. change 1 with (inject_Z 1).
  rewrite <- inject_Z_plus, <- Zlt_Qlt, <- Zle_Qle. lia.
Qed.

(** ** Extremes *)

Lemma greatest_nonneg {A} (f : A -> Q) l : 0 <= greatest f l.
Proof. induction l; [easy | apply Q.max_le_iff; auto]. Qed.

Lemma greatest_ge {A} (f : A -> Q) l a : In a l -> f a <= greatest f l.
Proof.
  induction l as [|b l IH]; [easy|].
  intros [-> | later]; apply Q.max_le_iff; auto using Qle_refl.
Qed.

Lemma greatest_lt {A} (f : A -> Q) l bound :
  0 < bound -> (forall a, In a l -> f a < bound) -> greatest f l < bound.
Proof. intros above each. induction l; [easy | apply Q.max_lub_lt; auto with datatypes]. Qed.

Lemma greatest_cases {A} (f : A -> Q) (holds : Q -> Prop) l :
  holds 0 -> (forall a, In a l -> holds (f a)) -> holds (greatest f l).
Proof.
  intros none each. induction l as [|a l IH]; [easy|]. cbn. unfold Qmax at 1, GenericMinMax.gmax.
  destruct (_ ?= _); auto with datatypes.
Qed.

Lemma least_le {A} (f : A -> Q) l a : In a l -> least f l <= f a.
Proof.
  induction l as [|b l IH]; [easy|].
  intros [-> | later]; apply Q.min_le_iff; auto using Qle_refl.
Qed.

(** ** Searches *)

Lemma filter_of_map {A B} (test : B -> bool) (f : A -> B) l :
  filter test (map f l) = map f (filter (fun a => test (f a)) l).
Proof. induction l; cbn; [easy |]. destruct test; cbn; congruence. Qed.

Lemma existsb_false {A} (test : A -> bool) l :
  existsb test l = false <-> forall a, In a l -> test a = false.
Proof.
  rewrite <- not_true_iff_false, existsb_exists. split.
  - intros none a here. apply not_true_iff_false. eauto.
  - intros each (a & here & passes). now rewrite each in passes.
Qed.

Lemma index_of_found {A} (test : A -> bool) l default :
  existsb test l = true ->
  (index_of test l < length l)%nat /\ test (nth (index_of test l) l default) = true.
Proof.
  induction l as [|a l IH]; [easy|]. cbn [existsb index_of length].
  destruct (test a) eqn:first; cbn [orb nth]; intuition lia.
Qed.

Lemma index_of_missing {A} (test : A -> bool) l :
  existsb test l = false -> index_of test l = length l.
Proof. induction l as [|a l IH]; [easy|]. cbn. destruct (test a); [easy | auto]. Qed.
