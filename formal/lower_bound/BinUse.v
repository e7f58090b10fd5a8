(** * Which bins a packing uses, and for how many items *)

From AH Require Export Statement Sums.

Notation number n := (inject_Z (Z.of_nat n)).

Lemma load_app p q bin : load (p ++ q) bin == load p bin + load q bin.
Proof. induction p as [|[] p IH]; cbn [app load]; lra. Qed.

Lemma items_of_run algorithm earlier coming :
  items_of (run_after algorithm earlier coming) = coming.
Proof. revert earlier. induction coming; intros earlier; cbn; [|f_equal]; auto. Qed.

(** An online algorithm's packing of a longer input continues that of the shorter one. *)
Lemma run_continues algorithm first second :
  run algorithm (first ++ second) = run algorithm first ++ run_after algorithm first second.
Proof.
  unfold run. change first with ([] ++ first) at 3. generalize (@nil Q).
  induction first as [|size first IH]; intros earlier; cbn [app run_after].
  - now rewrite app_nil_r.
  - now rewrite IH, <- app_assoc.
Qed.

(** How many items a packing puts into a bin. *)
Definition held (p : packing) (bin : nat) : nat := count_occ Nat.eq_dec (map snd p) bin.

Lemma held_sum p bin :
  number (held p bin) == sum (fun entry => one_if (snd entry =? bin)%nat * 1) p.
Proof.
  unfold held. induction p as [|entry p IH]; [easy|]. cbn [map count_occ sum]. rewrite <- IH.
  destruct (Nat.eq_dec _ _), (Nat.eqb_spec (snd entry) bin); try easy; cbn [one_if]; [|lra].
  rewrite Nat2Z.inj_succ, <- Z.add_1_l, inject_Z_plus. now rewrite Qmult_1_l.
Qed.

Lemma all_held p bins :
  NoDup bins -> incl (map snd p) bins ->
  sum (fun bin => number (held p bin)) bins == number (length (items_of p)).
Proof.
  intros distinct listed. rewrite (sum_ext _ _ _ (fun bin _ => held_sum p bin)).
  rewrite <- (sum_by_key (fun _ => 1)) by auto using in_map.
  unfold items_of. now rewrite sum_const, map_length, Qmult_1_l.
Qed.

Lemma load_of_equals p size n bin :
  items_of p = repeat size n -> load p bin == size * number (held p bin).
Proof.
  rewrite held_sum. revert n.
  induction p as [|[x its_bin] p IH]; intros [|n] [=]; cbn [load sum snd]; [lra|].
  subst x. rewrite (IH n) by easy. destruct (its_bin =? bin)%nat; cbn [one_if]; lra.
Qed.

Definition uses (p : packing) (bin : nat) : bool := (0 <? held p bin)%nat.

Lemma uses_spec p bin : uses p bin = true <-> In bin (map snd p).
Proof. unfold uses. rewrite Nat.ltb_lt. symmetry. apply count_occ_In. Qed.

Lemma unused_is_empty p bin : uses p bin = false -> load p bin == 0.
Proof.
  rewrite <- not_true_iff_false, uses_spec. induction p as [|[x its_bin] p IH]; [easy|].
  cbn [map In load snd]. intros unused. rewrite IH by tauto.
  now destruct (Nat.eqb_spec its_bin bin); [tauto|].
Qed.

Lemma bins_whole p : whole (bins_used p).
Proof. eexists. apply Qeq_refl. Qed.

Lemma bins_at_most p bins : incl (map snd p) bins -> 0 <= bins_used p <= number (length bins).
Proof.
  intros inside. unfold bins_used. change 0 with (inject_Z 0). rewrite <- !Zle_Qle, <- Nat2Z.inj_le.
  split; [lia|]. apply NoDup_incl_length; [apply NoDup_nodup|]. now intros bin ?%nodup_In%inside.
Qed.

Lemma bins_at_least p bins : NoDup bins -> sum (fun bin => one_if (uses p bin)) bins <= bins_used p.
Proof.
  intros distinct. rewrite <- (sum_ext (fun bin => one_if (uses p bin) * 1)) by (intros; lra).
  rewrite <- sum_filter, sum_const, Qmult_1_l. unfold bins_used.
  rewrite <- Zle_Qle, <- Nat2Z.inj_le. apply NoDup_incl_length; [now apply NoDup_filter|].
  intros bin [_ ?%uses_spec]%filter_In. now apply nodup_In.
Qed.
