(** * The containers of a large mode keep to their shares

    This file takes the place of the paper's Lemmas 5 to 9 and 11 to 14. The paper looks back from
    the end of the input. Here everything is an invariant, of δ = α₂·n − n₂ and three more
    counts. *)

From AH Require Export Shape.

(** β counts the declared containers of mode j. *)
Definition is_declared (j : nat) (c : container) : bool :=
  match c with Declared _ _ => of_mode j c | _ => false end.

(** T counts the temporary containers of mode j with an item above θ. *)
Definition temporary_above (j : nat) (theta : Q) (m : member) : bool :=
  match held m with
  | Single _ size => of_mode j (held m) && negb (matched m) && (theta <? size)
  | _ => false
  end.

(** C counts the type 2 containers of mode j that are matched or have an item above θ. *)
Definition convenient (j : nat) (theta : Q) (m : member) : bool :=
  of_type_2 j (held m) && (matched m || existsb (Qlt_bool theta) (sizes_of (held m))).

(** The invariant, as arithmetic. The last line is Φ = α₂·(n₁ − T) − α₁·(n₂ − C) ≥ 0. *)
Definition balanced (paired n n2 beta T C : Q) : Prop :=
  let delta := paired * n - n2 in
  0 <= delta < 2 /\ beta + delta < 3 /\ paired * T <= delta + (1 - paired) * C.

Section LargeCounts.
  Variables (P : parameters) (j : nat) (paired theta : Q).
  Hypothesis P_valid : valid_parameters P.
  Hypothesis j_large : plan_of (mode_at P j) = LargePlan paired.

  Local Notation n := (count (of_mode j)).
  Local Notation n2 := (count (of_type_2 j)).
  Local Notation beta := (count (is_declared j)).
  Local Notation T := (tally (temporary_above j theta)).
  Local Notation C := (tally (convenient j theta)).

  (** The invariant of this file, for mode j and any θ. *)
  Definition large_counts (st : state) : Prop :=
    balanced paired (n st) (n2 st) (beta st) (T st) (C st).

  Lemma large_counts_start : large_counts [].
  Proof. unfold large_counts, balanced. cbn. lra. Qed.

  (** ** What the conditions of the rules say of the counts *)

  Lemma lacks_spec st :
    BoolSpec (n2 st + 1 <= paired * n st) (paired * n st < n2 st + 1) (lacks_type_2 P st j).
  Proof. unfold lacks_type_2. rewrite j_large. apply Qleb_spec. Qed.

  Lemma none_declared st : count (waits P j) st == 0 -> beta st <= 0.
  Proof. intros <-. rewrite !count_tally. apply tally_le. now intros [? []]. Qed.

  Lemma none_above st :
    (forall size, In (Alone (Single j size)) st -> size <= theta) -> T st == 0.
  Proof.
    intros low. apply tally_none. intros [is_matched [| j' size | | |]] here; try easy.
    cbn. destruct (Nat.eqb_spec j' j) as [-> |], is_matched; try easy.
    now apply Qltb_false, low, unmatched_member.
  Qed.

  Lemma no_temporary st : existsb (is_temporary j) st = false -> T st == 0.
  Proof.
    rewrite existsb_false. intros none. apply none_above. intros size here%none.
    cbn in here. now rewrite Nat.eqb_refl in here.
  Qed.

  (** Either the largest temporary container is above θ, or none is. *)
  Lemma largest_cases st first :
    none_larger st j first -> BoolSpec True (T st == 0) (theta <? first).
  Proof.
    intros largest. destruct (Qltb_spec theta first); constructor; [easy|].
    apply none_above. intros size ?%largest. lra.
  Qed.

  (** A new container is of another mode, or it is of the type that δ asks for and β = 0. *)
  Lemma arrival_cases st c :
    arrives P st c ->
    of_mode j c = false \/
    beta st <= 0 /\ exists size, c = Single j size /\ paired * n st < n2 st + 1 \/
                                 c = Declared j size /\ n2 st + 1 <= paired * n st.
  Proof.
    intros (j' & size & _ & none & new). destruct (of_mode j c) eqn:own; [right | now left].
    apply Nat.eqb_eq in own.
    destruct new as [_ | _ lacks | _ lacks | listed]; cbn [mode_number] in own.
    - now rewrite <- own in j_large.
    - subst j'. split; [now apply none_declared|]. destruct (lacks_spec st); now eauto.
    - subst j'. split; [now apply none_declared|]. destruct (lacks_spec st); now eauto.
    - unfold is_listed in listed. now rewrite own, j_large in listed.
  Qed.

  (** ** The effect of one member *)

  (** The five counts rise by [delta]. *)
  Definition balanced_after (st : state) (delta : difference) : Prop :=
    let rise test := delta (fun m => one_if (test m)) in
    balanced paired
      (n st + rise (fun m => of_mode j (held m)))
      (n2 st + rise (fun m => of_type_2 j (held m)))
      (beta st + rise (fun m => is_declared j (held m)))
      (T st + rise (temporary_above j theta))
      (C st + rise (convenient j theta)).

  Lemma balanced_shift st st' delta :
    shifts st st' delta -> balanced_after st delta -> large_counts st'.
  Proof.
    intros shift after. unfold large_counts, balanced.
    now rewrite !(shifts_count shift), !(shifts_tally shift).
  Qed.

  Lemma other_mode_uncounted is_matched c :
    of_mode j c = false ->
    of_type_2 j c = false /\ is_declared j c = false /\
    temporary_above j theta (Member is_matched c) = false /\
    convenient j theta (Member is_matched c) = false.
  Proof.
    intros other. unfold convenient, temporary_above, of_type_2, is_declared. cbn [held].
    rewrite other. now destruct c.
  Qed.

  Local Arguments of_mode j !c /.

  (** Opens the definitions, down to the tests on mode numbers and sizes. *)
  Ltac show_counts :=
    unfold large_counts, balanced_after, balanced, convenient, temporary_above in *;
    cbn [held matched add of_type_2 is_declared of_mode mode_number sizes_of existsb] in *;
    rewrite ?Nat.eqb_refl; cbn [andb orb negb one_if].

  Section Moves.
    Variable st : state.
    Hypothesis before : large_counts st.

    Let paired_in_range := paired_range P P_valid j paired j_large.

    Let C_nonneg : 0 <= (1 - paired) * C st.
    Proof. pose proof (tally_nonneg (convenient j theta) st). pose proof paired_in_range. nra. Qed.

    (** A second item lowers β, and can only raise C. *)
    Lemma fill_balanced is_matched size c :
      balanced_after st (fun f => f (Member is_matched (add size c)) - f (Member is_matched c)).
    Proof.
      pose proof paired_in_range. destruct c as [| |j' first| |]; show_counts; try lra.
      destruct (Nat.eqb j' j), is_matched, (theta <? first), (theta <? size); cbn; lra.
    Qed.

    (** A container that gets a partner can only lower T and raise C. *)
    Lemma match_helps d :
      one_if (temporary_above j theta (Member true d))
      <= one_if (temporary_above j theta (Member false d)) /\
      one_if (convenient j theta (Member false d)) <= one_if (convenient j theta (Member true d)).
    Proof.
      unfold temporary_above, convenient. cbn [held matched negb orb]. split.
      - destruct d; try easy. rewrite andb_false_r. apply one_if_range.
      - destruct (of_type_2 j d); [apply one_if_range | easy].
    Qed.

    (** A new type 1 container raises δ by α₂ and T by at most 1. A new type 2 container lowers δ by
        α₁, and either raises C by 1 or comes when T = 0. *)
    Lemma arrival_balanced is_matched c :
      arrives P st c ->
      (is_matched = false -> forall size, c = Declared j size -> T st == 0) ->
      balanced_after st (fun f => f (Member is_matched c)).
    Proof.
      pose proof paired_in_range. pose proof C_nonneg.
      intros [other | (none & size & [[-> due] | [-> due]])]%arrival_cases alone.
      - unfold large_counts, balanced_after, balanced in *. cbn [held].
        destruct (other_mode_uncounted is_matched c other) as (-> & -> & -> & ->).
        rewrite other. cbn [one_if]. lra.
      - show_counts. destruct (negb is_matched && (theta <? size)); cbn [one_if]; lra.
      - destruct is_matched; [show_counts; lra|].
        specialize (alone eq_refl size eq_refl). show_counts. rewrite alone.
        destruct (theta <? size); cbn [orb one_if]; lra.
    Qed.

    Lemma join_balanced c d :
      arrives P st c ->
      balanced_after st (fun f => f (Member true c) + (f (Member true d) - f (Member false d))).
    Proof.
      intros added%(arrival_balanced true); [|easy].
      pose proof paired_in_range. destruct (match_helps d).
      unfold balanced_after, balanced in *. cbn [held] in *. repeat split; try lra. nra.
    Qed.

    (** The largest temporary container becomes type 2, and δ falls by 1. If it is above θ then T
        falls and C rises by 1, and if not then T = 0. *)
    Lemma promote_balanced j' size first :
      arrives P st (Declared j' size) -> none_larger st j' first ->
      balanced_after st (fun f =>
        f (Member false (Double j' first size)) - f (Member false (Single j' first))).
    Proof.
      pose proof paired_in_range. pose proof C_nonneg.
      intros [other | (none & size' & [[[=] _] | [[= -> _] due]])]%arrival_cases largest.
      - cbn in other. show_counts. rewrite other. cbn. lra.
      - apply largest_cases in largest. show_counts.
        destruct largest as [_ | ->], (theta <? size); cbn [orb one_if]; lra.
    Qed.

    (** The same, and β rises by 1 as δ falls. The container that causes it is of another mode. *)
    Lemma declare_balanced j'' i sizes j' first :
      arrives P st (Listed j'' i sizes) -> lacks_type_2 P st j' = true -> none_larger st j' first ->
      balanced_after st (fun f =>
        f (Member true (Listed j'' i sizes))
        + (f (Member true (Declared j' first)) - f (Member false (Single j' first)))).
    Proof.
      pose proof paired_in_range. pose proof C_nonneg.
      intros [other | (_ & size & [[[=] _] | [[=] _]])]%arrival_cases lacks largest.
      cbn in other. show_counts. rewrite other.
      destruct (Nat.eqb_spec j' j) as [-> | _]; [|cbn; lra].
      destruct (lacks_spec st); [|easy]. apply largest_cases in largest. cbn [andb].
      destruct largest as [_ | ->]; cbn [one_if]; lra.
    Qed.
  End Moves.

  Theorem changes_large_counts st st' : changes P st st' -> large_counts st -> large_counts st'.
  Proof.
    intros (delta & effect & shift) before. apply (balanced_shift _ _ _ shift). destruct effect.
    - now apply fill_balanced.
    - now apply join_balanced.
    - apply arrival_balanced; eauto using no_temporary.
    - now apply promote_balanced.
    - now apply declare_balanced.
    - assert (other : Nat.eqb 0 j = false) by now destruct j.
      show_counts. rewrite other. cbn [one_if]. lra.
    - show_counts. lra.
  Qed.

  (** At most two containers are declared, where Lemma 9 has four. *)
  Corollary two_declared st : large_counts st -> beta st <= 2.
  Proof.
    intros (low & high & _). enough (beta st + 1 <= 3) by lra.
    apply (whole_lt _ 3); [|change (inject_Z 3) with 3; lra].
    do 2 (apply whole_sum; intros ?). apply whole_one_if.
  Qed.
End LargeCounts.
