(** * No two unmatched containers could share a bin (paper, Lemmas 3 and 4) *)

From AH Require Export Certificate Shape.

Section Matching.
  Variable P : parameters.
  Hypothesis P_valid : valid_parameters P.

  (** The invariant of this file: Lemma 3. *)
  Definition fully_matched (st : state) : Prop :=
    forall c d, In (Alone c) st -> In (Alone d) st -> fit P c d = false.

  Lemma put_fully_matched st n b :
    fully_matched st ->
    (forall c d, b = Alone c -> In (Alone d) st -> fit P c d = false) ->
    fully_matched (put st n b).
  Proof.
    intros matched apart c d [c_new | c_old]%in_put [d_new | d_old]%in_put; auto.
    - replace d with c by congruence. unfold fit. now rewrite xorb_nilpotent.
    - rewrite fit_sym. auto.
  Qed.

  Lemma together_not_alone c d e : together P c d <> Alone e.
  Proof. unfold together. now destruct (is_positive P c). Qed.

  (** A container is left alone only if no bin accepts it, and an item never changes its volume
      except by [Promote], which makes the same test. *)
  Theorem move_fully_matched st size n st' :
    move P st size n st' -> fully_matched st -> fully_matched st'.
  Proof.
    intros [b' _ legal] matched. apply put_fully_matched; [easy|].
    pose proof (bin_at_in st n) as old. intros c d alone here.
    destruct legal as [b _ | b b' _ placed].
    - destruct b as [|e|e e'|]; cbn [filled] in alone; try easy.
      + injection alone as <-. rewrite fit_add.
        apply matched; [now apply old | easy].
      + now destruct (waits P _ e).
    - destruct placed as [| ? nowhere | ? ? ? nowhere |];
        try (now apply together_not_alone in alone);
        injection alone as <-; rewrite existsb_false in nowhere; exact (nowhere _ here).
  Qed.

  (** Whether a container can be in a bin that has a reserved item. *)
  Definition suits_reserve (c : container) : bool := is_reserved c || is_single c.

  (** The [gap] is the paper's 1 − a, and [narrow] is 1 − b. An unmatched positive container leaves
      at most such a room, and an unmatched negative one is too large for it. *)
  Definition separates (gap narrow : Q) (st : state) : Prop :=
    forall c, In (Alone c) st ->
      let room := if suits_reserve c then gap else narrow in
      if is_positive P c then 1 - room <= volume P c else room < volume P c.

  (** The room that a bin leaves, if it holds one positive container that is [reserved] or not. *)
  Definition positive_room (reserved : bool) (b : bin) : Q :=
    match b with
    | Alone c => if is_positive P c && eqb (is_reserved c) reserved then 1 - volume P c else 0
    | _ => 0
    end.

  Section Gaps.
    Variable st : state.
    Hypothesis formed : well_formed P st.
    Hypothesis matched : fully_matched st.

    Local Notation most_room reserved := (greatest (positive_room reserved) st).

    (** What holds of 0 and of the room beside each such container holds of the largest room. *)
    Lemma most_room_cases reserved (holds : Q -> Prop) :
      holds 0 ->
      (forall c, In (Alone c) st -> is_positive P c = true -> is_reserved c = reserved ->
         holds (1 - volume P c)) ->
      holds (most_room reserved).
    Proof.
      intros none each. apply greatest_cases; [easy|]. intros [|c| |] here; try easy.
      cbn [positive_room]. destruct (_ && _) eqn:tests; [|easy].
      apply andb_prop in tests as [sign kind%eqb_prop]. auto.
    Qed.

    Lemma most_room_range reserved : 0 <= most_room reserved < 1 # 2.
    Proof.
      split; [apply greatest_nonneg|]. apply most_room_cases; [easy|].
      intros c _ ?%Qltb_true _. lra.
    Qed.

    Lemma positive_leaves c :
      In (Alone c) st -> is_positive P c = true -> 1 - volume P c <= most_room (is_reserved c).
    Proof.
      intros here%(greatest_ge (positive_room (is_reserved c))) sign. cbn [positive_room] in here.
      now rewrite sign, eqb_reflx in here.
    Qed.

    Lemma negative_exceeds reserved c :
      In (Alone c) st -> is_positive P c = false -> implb reserved (is_single c) = true ->
      most_room reserved < volume P c.
    Proof.
      intros here sign allowed. apply most_room_cases.
      { apply (sound_fits P P_valid c (formed _ here)). }
      intros d there d_sign <-. apply Qnot_le_lt. intros fits.
      apply (eq_true_false_abs (fit P c d)); [|now apply matched]. apply fit_true.
      rewrite sign, d_sign. repeat split; [lra|]. unfold compatible. rewrite allowed.
      destruct c; try easy. now rewrite (huge_positive P P_valid _ _ (formed _ here)) in sign.
    Qed.

    Lemma reserved_room : 0 < most_room true -> 1 - most_room true <= top_of (reserves_of P).
    Proof.
      apply most_room_cases; [easy|]. intros [reserved size| | | |] here _; try easy.
      intros ?%(formed _ here). cbn [volume]. lra.
    Qed.

    (** Lemma 4 and the remark after it. *)
    Theorem gaps_exist : exists gap narrow, possible P gap narrow /\ separates gap narrow st.
    Proof.
      exists (Qmax (most_room true) (most_room false)), (most_room false).
      pose proof (Q.max_spec (most_room true) (most_room false)) as larger. split.
      - pose proof (most_room_range true). pose proof (most_room_range false).
        pose proof reserved_room. unfold possible. lra.
      - intros c here. cbv zeta. unfold suits_reserve. destruct (is_positive P c) eqn:sign.
        + pose proof (positive_leaves c here sign).
          destruct (is_reserved c), (is_single c); cbn [orb]; lra.
        + pose proof (negative_exceeds false c here sign eq_refl).
          destruct c as [? size | j size | | |]; try easy.
          * now rewrite (huge_positive P P_valid _ _ (formed _ here)) in sign.
          * apply Q.max_lub_lt; [now apply negative_exceeds | easy].
    Qed.
  End Gaps.
End Matching.
