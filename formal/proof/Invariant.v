(** * All invariants together, and the tie between a packing and its state *)

From AH Require Export LargeCounts ListedCounts Matching ReserveCounts Tickets.

(** ** The invariants of the state *)

Section Invariant.
  Variable P : parameters.
  Hypothesis P_valid : valid_parameters P.

  (** What holds after every item. *)
  Record invariant (st : state) : Prop := {
    is_well_formed : well_formed P st;
    is_fully_matched : fully_matched P st;
    has_listed_counts : forall j, is_listed (mode_at P j) = true -> listed_counts P j st;
    has_large_counts : forall j paired theta,
      plan_of (mode_at P j) = LargePlan paired -> large_counts j paired theta st;
    has_reserve_counts : forall r, In r (reserves_of P) -> reserve_counts r st;
    has_ticket_counts : ticket_counts P st
  }.

  Lemma invariant_start : invariant [].
  Proof.
    split; [easy | easy | ..];
      auto using listed_counts_start, large_counts_start, reserve_counts_start, ticket_counts_start.
  Qed.

  Lemma changes_invariant st st' :
    invariant st -> well_formed P st' -> fully_matched P st' -> changes P st st' -> invariant st'.
  Proof.
    intros [formed _ listed large reserves counters] formed' matched' changed.
    split; eauto using changes_listed_counts, changes_large_counts, changes_reserve_counts,
      changes_ticket_counts.
  Qed.

  Theorem move_invariant st size n st' :
    is_item size -> move P st size n st' -> invariant st -> invariant st'.
  Proof.
    intros item moved before. apply (changes_invariant st); [easy | | |].
    - apply (move_well_formed P P_valid st size n); [easy | easy | apply before].
    - apply (move_fully_matched P st size n); [easy | apply before].
    - now apply (move_changes P st size n).
  Qed.

  (** A bin that no count of Advanced Harmonic depends on, in a set without reserves. *)
  Definition detachable (b : bin) : Prop :=
    match b with
    | Empty | Foreign _ | Alone (Huge false _) => True
    | _ => False
    end.

  (** The heuristic may have such a bin. This is why withdrawing a huge item is sound. *)
  Theorem give_invariant st n sizes :
    reserves_of P = [] -> detachable (bin_at st n) -> sum id sizes <= 1 -> invariant st ->
    invariant (put st n (Foreign sizes)).
  Proof.
    intros none free fits before. apply (changes_invariant st); [easy | | |].
    - apply put_well_formed; [apply before | easy].
    - apply put_fully_matched; [apply before | easy].
    - destruct (bin_at st n) as [|[[] size| | | |]| |] eqn:old; try easy.
      + eapply changes_put; [apply Stays | now rewrite old].
      + eapply changes_put; [apply (Withdraws P st size none)|].
        rewrite old. cbn. intros f. lra.
      + eapply changes_put; [apply Stays | now rewrite old].
  Qed.
End Invariant.

(** ** The packing and the state hold the same items *)

(** Σ f(size) over the items that a packing puts into bin n. *)
Definition sum_in_bin (f : Q -> Q) (p : packing) (n : nat) : Q :=
  sum (fun entry => one_if (Nat.eqb (snd entry) n) * f (fst entry)) p.

Lemma load_sum p n : load p n == sum_in_bin id p n.
Proof.
  unfold sum_in_bin, id. induction p as [|[size its_bin] p IH]; [easy|].
  cbn [load sum fst snd]. destruct (Nat.eqb its_bin n); cbn [one_if]; lra.
Qed.

(** The state describes the packing: each bin has the same sizes in both. *)
Record describes (st : state) (p : packing) : Prop := {
  entries_valid : forall entry, In entry p -> is_item (fst entry) /\ (snd entry < length st)%nat;
  same_sizes : forall f n, sum_in_bin f p n == sum f (sizes_in (bin_at st n))
}.

(** The second bin has the sizes of the first, and one more. *)
Definition gains (size : Q) (b b' : bin) : Prop :=
  forall f, sum f (sizes_in b') == f size + sum f (sizes_in b).

Lemma describes_start : describes [] [].
Proof. split; [easy | now intros f []]. Qed.

Lemma put_describes st p size n b :
  is_item size -> (n <= length st)%nat -> gains size (bin_at st n) b ->
  describes st p -> describes (put st n b) (p ++ [(size, n)]).
Proof.
  intros item inside gained [entries same]. split.
  - rewrite length_put by easy.
    intros entry [[? ?]%entries | [<- | []]]%in_app_or; cbn [fst snd]; (split; [easy | lia]).
  - intros f other. specialize (same f other). unfold sum_in_bin in *.
    rewrite bin_at_put, sum_app by easy. cbn [sum fst snd].
    destruct (Nat.eqb_spec n other) as [<- | _]; [rewrite (gained f)|]; cbn [one_if]; lra.
Qed.

Section Gains.
  Variable P : parameters.

  Lemma add_gains j size c f :
    waits P j c = true -> sum f (sizes_of (add size c)) == f size + sum f (sizes_of c).
  Proof. destruct c; try easy. intros _. cbn. lra. Qed.

  Lemma sizes_together f c d :
    sum f (sizes_in (together P c d)) == sum f (sizes_of c) + sum f (sizes_of d).
  Proof. unfold together. destruct (is_positive P c); cbn [sizes_in]; rewrite sum_app; lra. Qed.

  Lemma rule_gains st size b b' : rule P st size b b' -> gains size b b'.
  Proof.
    intros [[|c|c d|] waiting | old new _ placed] f; try easy.
    - cbn in waiting. rewrite orb_false_r in waiting. eapply add_gains, waiting.
    - cbn in waiting. rewrite orb_false_r in waiting. cbn [filled].
      destruct (waits P _ c) eqn:first; cbn [sizes_in];
        rewrite !sum_app, add_gains by eassumption; lra.
    - assert (alone : sizes_of (new_container P st size) = [size])
        by now destruct (new_container_starts P st size).
      destruct placed; rewrite ?sizes_together; cbn [sizes_in]; rewrite ?alone;
        [| |injection alone as ->|]; cbn; lra.
  Qed.

  Theorem move_describes st p size n st' :
    is_item size -> move P st size n st' -> describes st p -> describes st' (p ++ [(size, n)]).
  Proof. intros item [b' inside legal%rule_gains]. now apply put_describes. Qed.
End Gains.

(** ** What the state then says of the packing *)

Theorem described_valid P st p :
  valid_parameters P -> well_formed P st -> describes st p -> valid p.
Proof.
  intros P_valid formed described n. rewrite load_sum, (same_sizes _ _ described).
  destruct (nth_in_or_default n st Empty) as [here | unopened]; unfold bin_at.
  - now apply (sound_bin_fits P P_valid), formed.
  - now rewrite unopened.
Qed.

Theorem described_bins st p : describes st p -> bins_used p <= sum (fun _ => 1) st.
Proof.
  intros described. rewrite sum_const, Qmult_1_l. unfold bins_used.
  rewrite <- Zle_Qle, <- Nat2Z.inj_le, <- (seq_length (length st) 0).
  apply NoDup_incl_length; [apply NoDup_nodup|].
  intros n (entry & <- & here)%nodup_In%in_map_iff.
  apply (entries_valid _ _ described) in here. apply in_seq. lia.
Qed.

(** A sum over the items, of a term that may depend on the item's bin, can be taken bin by bin. *)
Theorem described_sum st p (f : bin -> Q -> Q) :
  describes st p ->
  sum (fun entry => f (bin_at st (snd entry)) (fst entry)) p
  == sum (fun b => sum (f b) (sizes_in b)) st.
Proof.
  intros [entries same]. rewrite (sum_by_place _ Empty st).
  rewrite (sum_by_key _ snd (seq 0 (length st)) p (seq_NoDup _ _)).
  - apply sum_ext. intros n _. fold (bin_at st n). rewrite <- same. apply sum_ext. intros entry _.
    destruct (Nat.eqb_spec (snd entry) n) as [-> | _]; [easy | cbn; lra].
  - intros entry ?%entries. apply in_seq. lia.
Qed.
