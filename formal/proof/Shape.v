(** * Every bin is well formed, and so its items fit *)

From AH Require Export Changes.

(** The sizes in a container. *)
Definition sizes_of (c : container) : list Q :=
  match c with
  | Huge _ size | Single _ size | Declared _ size => [size]
  | Double _ first second => [first; second]
  | Listed _ _ sizes => sizes
  end.

(** The sizes in a bin. *)
Definition sizes_in (b : bin) : list Q :=
  match b with
  | Empty => []
  | Alone c => sizes_of c
  | Matched c d => sizes_of c ++ sizes_of d
  | Foreign sizes => sizes
  end.

Section Shape.
  Variable P : parameters.
  Hypothesis P_valid : valid_parameters P.

  (** A container is of a kind that its mode has, a reserved one is at most h, and a listed one is
      not overfull. *)
  Definition right_kind (c : container) : Prop :=
    match c with
    | Huge reserved size => reserved = true -> size <= top_of (reserves_of P)
    | Single j _ | Declared j _ | Double j _ _ => is_large (mode_at P j) = true
    | Listed j i sizes =>
        is_listed (mode_at P j) = true /\ (i < length (types_of (mode_at P j)))%nat /\
        sizes <> [] /\ sum id sizes <= volume P c
    end.

  (** It also holds only items of its mode. *)
  Definition sound (c : container) : Prop :=
    right_kind c /\ Forall (belongs P (mode_at P (mode_number c))) (sizes_of c).

  (** A well-formed open bin. *)
  Definition sound_bin (b : bin) : Prop :=
    match b with
    | Empty => False
    | Alone c => sound c
    | Matched c d => sound c /\ sound d /\ is_positive P c = true /\ fit P c d = true
    | Foreign sizes => sum id sizes <= 1
    end.

  (** The invariant of this file. *)
  Definition well_formed (st : state) : Prop := forall b, In b st -> sound_bin b.

  Lemma member_sound st m : well_formed st -> In m (members st) -> sound (held m).
  Proof.
    intros formed (b & checked%formed & inside)%in_flat_map.
    destruct b; cbn in inside, checked; intuition (subst; assumption).
  Qed.

  Lemma sound_range c size : sound c -> In size (sizes_of c) ->
    0 < size /\ lower (mode_at P (mode_number c)) < size <= upper (mode_at P (mode_number c)).
  Proof.
    intros [_ inside] here. rewrite Forall_forall in inside. apply inside in here.
    split; [apply here | now apply (belongs_range P)].
  Qed.

  Lemma huge_positive reserved size :
    sound (Huge reserved size) -> is_positive P (Huge reserved size) = true.
  Proof. intros checked. apply Qltb_true, (sound_range _ size checked (in_eq _ _)). Qed.

  Lemma single_negative j size : sound (Single j size) -> is_positive P (Single j size) = false.
  Proof.
    intros checked. pose proof (sound_range _ size checked (in_eq _ _)) as range.
    pose proof (large_range P P_valid j (proj1 checked)). apply Qltb_false.
    cbn [mode_number volume] in *. lra.
  Qed.

  (** ** Items fit *)

  Lemma fit_true c d :
    fit P c d = true <->
    xorb (is_positive P c) (is_positive P d) = true /\ volume P c + volume P d <= 1 /\
    compatible c d = true.
  Proof. unfold fit. rewrite !andb_true_iff, Qleb_true. tauto. Qed.

  Lemma sound_fits c : sound c -> 0 < volume P c <= 1 /\ sum id (sizes_of c) <= volume P c.
  Proof.
    intros checked. pose proof (fun size => sound_range c size checked) as range.
    destruct checked as [kind _].
    destruct c as [? size | j size | j size | j size second | j i sizes];
      cbn [sizes_of mode_number right_kind volume sum] in *.
    1-4: pose proof (range size (in_eq _ _)) as first; unfold id.
    2-4: apply (large_range P P_valid) in kind.
    - cbn in first. lra.
    - lra.
    - lra.
    - assert (In second [size; second]) as ?%range by auto with datatypes. lra.
    - destruct kind as (listed & typed%type_at_in & filled & room).
      apply (volumes_fit _ (listed_types P P_valid j listed)) in typed.
      destruct sizes as [|size rest]; [easy|]. specialize (range size (in_eq _ _)). lra.
  Qed.

  Lemma sound_bin_fits b : sound_bin b -> sum id (sizes_in b) <= 1.
  Proof.
    destruct b as [|c|c d|sizes]; cbn [sound_bin sizes_in]; try easy.
    - intros ?%sound_fits. lra.
    - intros (?%sound_fits & ?%sound_fits & _ & (_ & ? & _)%fit_true). rewrite sum_app. lra.
  Qed.

  (** ** Some type is always due *)

  (** A container of a small or tiny mode is of just one of its types. *)
  Lemma one_type j i sizes (f : nat -> Q) :
    sound (Listed j i sizes) ->
    sum (fun i' => f i' * one_if (of_type j i' (Listed j i sizes)))
        (seq 0 (length (types_of (mode_at P j)))) == f i.
  Proof.
    intros [(_ & typed & _) _].
    set (types := length _) in *.
    rewrite <- (sum_pick f i (seq 0 types)); [|apply seq_NoDup | apply in_seq; lia].
    apply sum_ext. intros i' _. unfold of_type, of_mode. cbn [mode_number].
    rewrite Nat.eqb_refl. apply Qmult_comm.
  Qed.

  Lemma listed_container c :
    sound c -> is_listed (mode_at P (mode_number c)) = true ->
    exists i sizes, c = Listed (mode_number c) i sizes.
  Proof.
    intros [kind _]. destruct c; cbn [right_kind mode_number] in *; eauto; try easy;
      unfold is_large, is_listed in *; now destruct (plan_of _).
  Qed.

  Lemma other_mode j i c : of_mode j c = false -> of_type j i c = false.
  Proof. intros other. destruct c; try easy. unfold of_type. now rewrite other. Qed.

  (** Σ nᵢ = n. *)
  Lemma types_partition st j :
    well_formed st -> is_listed (mode_at P j) = true ->
    sum (fun i => count (of_type j i) st) (seq 0 (length (types_of (mode_at P j))))
    == count (of_mode j) st.
  Proof.
    intros formed listed. erewrite sum_ext by (intros i _; apply count_tally).
    rewrite count_tally. unfold tally. rewrite sum_swap.
    apply sum_ext. intros m checked%member_sound; [|easy].
    destruct (of_mode j (held m)) eqn:own.
    - apply Nat.eqb_eq in own as <-.
      destruct (listed_container _ checked listed) as (i & sizes & same).
      set (j := mode_number (held m)) in *. rewrite same in *.
      rewrite <- (one_type j i sizes (fun _ => 1) checked). apply sum_ext. intros i' _. lra.
    - apply sum_zero. intros i _. now rewrite other_mode.
  Qed.

  (** The shares sum to 1, so not every type can be ahead of its share. *)
  Lemma due_type_is_due st j :
    well_formed st -> is_listed (mode_at P j) = true ->
    (due_type P st j < length (types_of (mode_at P j)))%nat /\
    is_due P st j (due_type P st j) = true.
  Proof.
    intros formed listed. pose proof (types_partition st j formed listed) as all.
    pose proof (shares_sum _ (listed_types P P_valid j listed)) as shares.
    rewrite (sum_by_place share (counted_type (mode_at P j) 1 0)) in shares.
    unfold due_type. set (places := seq 0 _) in *.
    destruct (existsb (is_due P st j) places) eqn:some.
    - destruct (index_of_found _ _ O some) as [inside due].
      unfold places in *. rewrite seq_length in inside. now rewrite seq_nth in due.
    - exfalso. rewrite existsb_false in some.
      assert (ahead : sum (fun i => count (of_mode j) st * share (type_at (mode_at P j) i)) places
                      < sum (fun i => count (of_type j i) st) places).
      { apply sum_lt; [intros empty; now rewrite empty in shares|].
        intros i ?%some%Qleb_false. lra. }
      rewrite sum_scale, all in ahead. unfold type_at in ahead. rewrite shares in ahead. lra.
  Qed.

  (** ** Moves keep the invariant *)

  Lemma next_reserved_below st size :
    is_next_reserved P st size = true -> size <= top_of (reserves_of P).
  Proof.
    unfold is_next_reserved. destruct (reserve_of P size) eqn:found; [intros _ | easy].
    apply find_some in found as [?%top_of_ge ?%in_reserve_true]. lra.
  Qed.

  Lemma new_container_sound st size :
    well_formed st -> is_item size -> sound (new_container P st size).
  Proof.
    intros formed item. set (j := mode_for P st size).
    assert (own : belongs P (mode_at P j) size) by now apply mode_for_belongs.
    destruct (new_container_starts P st size) as [huge | large | large | listed]; fold j;
      (split; [|constructor; [|constructor]]); try easy.
    - exact (next_reserved_below st size).
    - apply (mode_at_huge P P_valid) in huge. fold j in huge. now rewrite huge in own.
    - destruct (due_type_is_due st j formed listed) as [typed _]. repeat split; try easy.
      apply type_at_in, (volumes_fit _ (listed_types P P_valid j listed)) in typed.
      apply (belongs_range P P_valid) in own. cbn [sum volume]. unfold id. lra.
  Qed.

  Lemma waits_mode j c : waits P j c = true -> mode_number c = j.
  Proof. destruct c; try easy; [|intros [own _]%andb_prop; revert own]; apply Nat.eqb_eq. Qed.

  Lemma add_sound j size c :
    belongs P (mode_at P j) size -> sound c -> waits P j c = true -> sound (add size c).
  Proof.
    intros own [kind inside] waiting. destruct (waits_mode _ _ waiting).
    destruct c as [| |j first| |j i sizes]; try easy; cbn [mode_number] in *.
    - split; [easy|]. apply (Forall_app _ [first] [size]). auto.
    - split; [|now constructor]. destruct kind as (listed & typed & _). repeat split; try easy.
      apply andb_prop in waiting as [_ open].
      pose proof (belongs_range P P_valid _ _ own). destruct own as [[] _].
      apply (open_has_room P P_valid) in open; auto using type_at_in; [|lra].
      cbn [sum volume add]. unfold id at 1. lra.
  Qed.

  Lemma volume_add size c : volume P (add size c) = volume P c.
  Proof. now destruct c. Qed.

  Lemma fit_sym c d : fit P c d = fit P d c.
  Proof.
    unfold fit, compatible.
    now rewrite xorb_comm, (Qplus_comm (volume P c)), (andb_comm (implb _ _)).
  Qed.

  Lemma fit_add size c d : fit P (add size c) d = fit P c d.
  Proof. now destruct c. Qed.

  Lemma together_sound c d : sound c -> sound d -> fit P c d = true -> sound_bin (together P c d).
  Proof.
    intros c_sound d_sound fits. unfold together. destruct (is_positive P c) eqn:sign; [easy|].
    cbn [sound_bin]. rewrite fit_sym. repeat (split; try easy).
    unfold fit in fits. rewrite sign in fits. now destruct (is_positive P d).
  Qed.

  Lemma filled_sound j size b :
    belongs P (mode_at P j) size -> sound_bin b -> has_waiting P j b = true ->
    sound_bin (filled P j size b).
  Proof.
    intros own. pose proof (fun c => add_sound j size c own) as added.
    destruct b as [|c|c d|]; try easy; cbn [has_waiting containers existsb filled];
      rewrite orb_false_r.
    - apply added.
    - intros (c_sound & d_sound & signs) waiting.
      destruct (waits P j c) eqn:first; cbn [sound_bin].
      + unfold is_positive. rewrite fit_add, volume_add. auto.
      + rewrite fit_sym, fit_add, fit_sym. auto.
  Qed.

  Lemma places_sound st c b b' :
    sound c -> (b <> Empty -> sound_bin b) -> places P st c b b' -> sound_bin b'.
  Proof.
    intros new old placed. destruct placed as [c d | c | j size first | j' i sizes j first].
    - apply together_sound; try easy. now apply old.
    - exact new.
    - destruct old as [large own]; [easy|]. split; [easy|].
      apply (Forall_app _ [first] [size]). split; [easy | apply new].
    - apply together_sound; try easy. now apply old.
  Qed.

  Lemma put_well_formed st n b : well_formed st -> sound_bin b -> well_formed (put st n b).
  Proof. intros formed checked other [-> | here]%in_put; auto. Qed.

  Theorem move_well_formed st size n st' :
    is_item size -> move P st size n st' -> well_formed st -> well_formed st'.
  Proof.
    intros item [b' _ legal] formed. apply put_well_formed; [easy|].
    assert (old : bin_at st n <> Empty -> sound_bin (bin_at st n)).
    { intros [here _]%bin_at_in. auto. }
    destruct legal as [b waiting | b b' _ placed].
    - apply filled_sound; [now apply mode_for_belongs | | easy]. apply old. now intros ->.
    - apply places_sound in placed; auto using new_container_sound.
  Qed.
End Shape.
