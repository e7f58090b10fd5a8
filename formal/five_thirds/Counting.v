(** * Lemmas on lists of sizes, and on sets of places *)

From Coq Require Export Permutation.
From AH Require Export Sums.

(** ** Counts as rationals *)

Definition number (n : nat) : Q := inject_Z (Z.of_nat n).

Lemma number_plus a b : number (a + b) == number a + number b.
Proof. unfold number. now rewrite Nat2Z.inj_add, inject_Z_plus. Qed.

Lemma number_le a b : (a <= b)%nat -> number a <= number b.
Proof. unfold number. rewrite <- Zle_Qle. lia. Qed.

(** Solves a goal on integers with the help of a linear inequality among [number]s. *)
Ltac round_with inequality :=
  unfold Qlt, Qle, number in inequality;
  cbn [Qnum Qden Qplus Qmult inject_Z] in inequality; lia.

(** Solves a linear inequality among [number]s from what is known of the integers. *)
Ltac by_counting := unfold Qeq, Qlt, Qle, number; cbn [Qnum Qden Qplus Qmult inject_Z]; lia.

(** ** Sums *)

Section Sums.
  Context {A : Type}.
  Implicit Types (f : A -> Q) (l : list A).

  Lemma sum_permuted f l l' : Permutation l l' -> sum f l == sum f l'.
  Proof. induction 1; cbn [sum]; lra. Qed.

  Lemma sum_at_least bound f l :
    (forall a, In a l -> bound <= f a) -> bound * number (length l) <= sum f l.
  Proof. intros each. unfold number. rewrite <- sum_const. now apply sum_le. Qed.

  Lemma sum_above bound f l :
    (0 < length l)%nat -> (forall a, In a l -> bound < f a) -> bound * number (length l) < sum f l.
  Proof.
    intros some each. unfold number. rewrite <- sum_const. apply sum_lt; [now intros -> | easy].
  Qed.

  Lemma sum_less_each value f l :
    sum (fun a => f a - value) l == sum f l - value * number (length l).
  Proof. now rewrite sum_minus, sum_const. Qed.

  Lemma two_terms_le_sum f l a b :
    (forall a, In a l -> 0 <= f a) -> In a l -> In b l -> a <> b -> f a + f b <= sum f l.
  Proof.
    intros each (before & after & ->)%in_split [same | other]%in_elt_inv differ; [congruence|].
    rewrite <- (sum_permuted f _ _ (Permutation_middle _ _ _)). apply Qplus_le_r, term_le_sum; auto.
    intros c [? | ?]%in_app_or; auto with datatypes.
  Qed.

  (** A list without repeats is any part of it, and the rest. *)
  Lemma take_out part l :
    NoDup l -> NoDup part -> incl part l ->
    exists rest, NoDup rest /\ (forall a, In a rest <-> In a l /\ ~ In a part) /\
                 length l = (length part + length rest)%nat /\
                 forall f, sum f l == sum f part + sum f rest.
  Proof.
    intros distinct. induction 1 as [|a part fresh _ IH]; intros inside.
    { exists l. cbn. intuition lra. }
    apply incl_cons_inv in inside as [here inside].
    destruct (IH inside) as (rest & apart & members & size & sums).
    destruct (in_split a rest) as (before & after & ->); [now apply members|].
    apply NoDup_remove in apart as [apart gone]. exists (before ++ after).
    split; [easy | split; [|split]].
    - intros b. specialize (members b). rewrite in_app_iff in *. cbn in *.
      split; [intros kept; assert (a <> b) by (intros ->; tauto)|]; tauto.
    - rewrite app_length in *. cbn in *. lia.
    - intros f. rewrite sums, !sum_app. cbn [sum]. lra.
  Qed.

  Lemma take_one a l :
    NoDup l -> In a l ->
    exists rest, NoDup rest /\ (forall b, In b rest -> In b l /\ b <> a) /\
                 length l = S (length rest) /\ forall f, sum f l == f a + sum f rest.
  Proof.
    intros distinct here. destruct (take_out [a] l) as (rest & ? & members & ? & sums); auto.
    - now repeat constructor.
    - now intros b [<- | []].
    - exists rest. split; [easy | split; [|split; [easy|]]].
      + intros b [? other]%members. cbn in other. intuition.
      + intros f. rewrite sums. cbn [sum]. lra.
  Qed.

  (** ** Searches *)

  Lemma some_or_none (test : A -> bool) l :
    (exists a, In a l /\ test a = true) \/ (forall a, In a l -> test a = false).
  Proof. rewrite <- existsb_exists, <- existsb_false. destruct (existsb test l); auto. Qed.

  Lemma lowest f l : l <> [] -> exists a, In a l /\ forall b, In b l -> f a <= f b.
  Proof.
    induction l as [|a [|b l] IH]; [easy | |]; intros _.
    - exists a. split; [now left | intros b [<- | []]; lra].
    - destruct IH as (c & here & least); [easy|].
      destruct (Qlt_le_dec (f a) (f c)); [exists a | exists c]; (split; [auto with datatypes|]);
        intros d [<- | ?%least]; lra.
  Qed.

  Lemma index_of_first (test : A -> bool) l default :
    let i := index_of test l in
    (i <= length l)%nat /\ ((i < length l)%nat -> test (nth i l default) = true) /\
    forall j, (j < i)%nat -> test (nth j l default) = false.
  Proof.
    induction l as [|a l (inside & found & first)]; cbn; [now repeat split|].
    destruct (test a) eqn:passes; repeat split; auto with arith; try easy.
    intros [|j]; auto with arith.
  Qed.
End Sums.
