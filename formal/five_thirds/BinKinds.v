(** * One bin, and the places of the bins of one kind *)

From AH Require Export FiveThirds Counting.

Notation "s .[ i ]" := (bin_at s i) (at level 2, left associativity, format "s .[ i ]").

(** Turns the Boolean tests among the hypotheses into comparisons. *)
Ltac read_tests :=
  repeat match goal with
  | H : _ && _ = true |- _ => apply andb_true_iff in H as [? ?]
  | H : negb _ = true |- _ => apply negb_true_iff in H
  | H : large _ = true |- _ => apply Qltb_true in H
  | H : large _ = false |- _ => apply Qltb_false in H
  | H : (_ <? _) = true |- _ => apply Qltb_true in H
  | H : (_ <? _) = false |- _ => apply Qltb_false in H
  | H : (_ <=? _) = true |- _ => apply Qleb_true in H
  | H : (_ <=? _) = false |- _ => apply Qleb_false in H
  end.

(** ** Kinds *)

Lemma multi_regular b : multi b = true -> special b = false.
Proof. unfold multi, regular. now destruct (special b). Qed.

Lemma single_item b :
  single b = true ->
  special b = false /\ multi b = false /\ exists x, contents b = [x] /\ level b == x.
Proof.
  destruct b as [[] [|x [|]]]; try easy; repeat split; exists x; (split; [easy | apply Qplus_0_r]).
Qed.

Lemma large_single_item b :
  large_single b = true ->
  special b = false /\ multi b = false /\ exists x, contents b = [x] /\ level b == x /\ 1 # 2 < x.
Proof.
  intros [(? & ? & x & ? & ?)%single_item ?]%andb_true_iff. read_tests.
  repeat split; auto. exists x. repeat split; auto. lra.
Qed.

Lemma small_single_item b :
  small_single b = true ->
  special b = false /\ multi b = false /\ exists x, contents b = [x] /\ level b == x /\ x <= 1 # 2.
Proof.
  intros [(? & ? & x & ? & ?)%single_item ?]%andb_true_iff. read_tests.
  repeat split; auto. exists x. repeat split; auto. lra.
Qed.

(** A bin in use is of just one of four kinds. *)
Variant kind : bool -> bool -> bool -> bool -> Prop :=
  | IsSpecial : kind true false false false
  | IsMulti : kind false true false false
  | IsLargeSingle : kind false false true false
  | IsSmallSingle : kind false false false true.

Lemma kinds b : contents b <> [] -> kind (special b) (multi b) (large_single b) (small_single b).
Proof.
  unfold large_single, small_single. generalize (large (level b)).
  destruct b as [[] [|x [|]]]; try easy; intros [] _; constructor.
Qed.

Lemma waits_spec b :
  waits b = true <->
  multi b = true /\ matched b = false /\ level b < 3 # 4 /\
  forall x, In x (contents b) -> x <= 3 # 5.
Proof.
  unfold waits, low. rewrite !andb_true_iff, !negb_true_iff, Qltb_true, existsb_false.
  setoid_rewrite Qltb_false. tauto.
Qed.

Lemma waits_multi b : waits b = true -> multi b = true.
Proof. now intros [? _]%waits_spec. Qed.

(** ** What a bin holds *)

Definition has_large (b : bin) : bool := existsb large (contents b).

Lemma large_single_has_large b : large_single b = true -> has_large b = true.
Proof.
  unfold has_large. intros (_ & _ & x & -> & _ & ?)%large_single_item.
  apply orb_true_iff. left. now apply Qltb_true.
Qed.

(** The total size of the small items. In a special bin that is the size of its special item. *)
Definition small_part (b : bin) : Q := sum (fun x => if large x then 0 else x) (contents b).

(** What is true of every bin, by itself. *)
Record sound (b : bin) : Prop := {
  positive : forall x, In x (contents b) -> 0 < x;
  not_overfull : level b <= 1;
  matched_multi : matched b = true -> multi b = true;
  lone_special : special b = true -> has_large b = false -> level b < 3 # 8;
}.

Section Sound.
  Context (b : bin) (b_sound : sound b).

  Lemma item_le_level x : In x (contents b) -> x <= level b.
  Proof. apply (term_le_sum (fun x => x)). intros y ?%(positive b b_sound). lra. Qed.

  Lemma level_nonneg : 0 <= level b.
  Proof. apply sum_nonneg. intros y ?%(positive b b_sound). lra. Qed.

  Lemma small_part_le_level : small_part b <= level b.
  Proof. apply sum_le. intros x ?%(positive b b_sound). destruct (large x); lra. Qed.

  Lemma level_with_large :
    has_large b = true -> small_part b + (1 # 2) < level b /\ 1 # 2 < level b.
  Proof.
    intros (x & here & is_large)%existsb_exists. pose proof (item_le_level x here).
    apply (term_le_sum (fun x => x - if large x then 0 else x)) in here.
    - rewrite sum_minus, is_large in here. read_tests. unfold small_part, level in *. lra.
    - intros y ?%(positive b b_sound). destruct (large y); lra.
  Qed.

  (** The first two items of a multi, under any weights that are not negative. *)
  Lemma multi_items :
    multi b = true ->
    exists x y, In x (contents b) /\ In y (contents b) /\
                forall w, (forall z, 0 < z -> 0 <= w z) -> w x + w y <= sum w (contents b).
  Proof.
    pose proof (positive b b_sound) as each. unfold multi. intros [_ two]%andb_true_iff.
    destruct (contents b) as [|x [|y rest]]; try easy. exists x, y.
    repeat split; auto with datatypes. intros w nonneg. cbn [sum].
    assert (0 <= sum w rest) by (apply sum_nonneg; auto with datatypes). lra.
  Qed.
End Sound.

(** ** Changes to a bin *)

Lemma level_add a b : level (add a b) == level b + a.
Proof. unfold level. cbn [add contents]. rewrite sum_app. cbn [sum]. lra. Qed.

Lemma has_large_add a b : has_large (add a b) = has_large b || large a.
Proof. unfold has_large. cbn [add contents]. rewrite existsb_app. cbn. now rewrite orb_false_r. Qed.

Lemma multi_add a b : multi (add a b) = multi b || single b.
Proof. now destruct b as [[] [|x [|]]]. Qed.

Lemma single_add a b : single (add a b) = true -> contents b = [].
Proof. now destruct b as [[] [|x [|]]]. Qed.

(** Matching changes nothing but the mark. *)
Lemma matching_keeps b :
  let b' := match_if_waiting b in
  contents b' = contents b /\ level b' = level b /\ special b' = special b /\ multi b' = multi b /\
  large_single b' = large_single b /\ matched b' = matched b || waits b /\ waits b' = false.
Proof.
  unfold match_if_waiting. destruct (waits b) eqn:waiting; cbn zeta.
  - apply waits_multi, multi_regular in waiting.
    destruct b as [[] items]; try easy; repeat split; apply andb_false_r.
  - now rewrite orb_false_r.
Qed.

Lemma matching_skips b : multi b = false -> match_if_waiting b = b.
Proof. unfold match_if_waiting, waits, low. now intros ->. Qed.

(** ** Places *)

Definition places (s : state) : list nat := seq 0 (length s).

(** The places of the bins that pass a test. *)
Definition those (test : bin -> bool) (s : state) : list nat :=
  filter (fun i => test s.[i]) (places s).

Lemma in_places s i : In i (places s) <-> (i < length s)%nat.
Proof. unfold places. rewrite in_seq. lia. Qed.

Lemma bin_beyond s i : (length s <= i)%nat -> s.[i] = empty_bin.
Proof. apply nth_overflow. Qed.

Lemma in_use (test : bin -> bool) s i :
  test s.[i] = true -> test empty_bin = false -> (i < length s)%nat.
Proof. intros passes ?. apply Nat.nle_gt. intros ?%bin_beyond. congruence. Qed.

Lemma those_pass test s i : In i (those test s) -> test s.[i] = true.
Proof. now intros [_ ?]%filter_In. Qed.

Lemma in_those test s i : test s.[i] = true -> test empty_bin = false -> In i (those test s).
Proof. intros. apply filter_In. rewrite in_places. eauto using in_use. Qed.

Lemma those_distinct test s : NoDup (those test s).
Proof. apply NoDup_filter, seq_NoDup. Qed.

Lemma bins_by_place s : map (bin_at s) (places s) = s.
Proof.
  unfold places. induction s as [|b s IH]; [easy|].
  cbn [length seq map]. rewrite <- seq_shift, map_map. now f_equal.
Qed.

Lemma those_bins test s : map (bin_at s) (those test s) = filter test s.
Proof. unfold those. now rewrite <- filter_of_map, bins_by_place. Qed.

Lemma those_count test s : length (those test s) = count test s.
Proof. unfold count. now rewrite <- those_bins, map_length. Qed.

Lemma oldest test s i :
  test s.[i] = true -> test empty_bin = false ->
  exists first, test s.[first] = true /\ forall j, test s.[j] = true -> (first <= j)%nat.
Proof.
  intros passes used. destruct (index_of_first test s empty_bin) as (_ & found & first).
  assert (least : forall j, test s.[j] = true -> (index_of test s <= j)%nat).
  { intros j ?. apply Nat.nlt_ge. intros ?%first. unfold bin_at in *. congruence. }
  exists (index_of test s). split; [apply found | easy].
  pose proof (least i passes). pose proof (in_use test s i passes used). lia.
Qed.

Lemma count_at_most_one test s :
  (forall i j, test s.[i] = true -> test s.[j] = true -> i = j) -> (count test s <= 1)%nat.
Proof.
  intros same. rewrite <- those_count.
  pose proof (those_distinct test s) as distinct. pose proof (those_pass test s) as pass.
  destruct (those test s) as [|i [|j rest]]; cbn in *; auto.
  inversion distinct as [|? ? fresh]. destruct fresh. left. auto.
Qed.

Lemma count_two test s :
  (2 <= count test s)%nat -> exists i j, (i < j)%nat /\ test s.[i] = true /\ test s.[j] = true.
Proof.
  rewrite <- those_count.
  pose proof (those_distinct test s) as distinct. pose proof (those_pass test s) as pass.
  destruct (those test s) as [|i [|j rest]]; cbn in *; try lia. intros _.
  inversion distinct as [|? ? fresh]. cbn in fresh.
  destruct (Nat.lt_total i j) as [? | [-> | ?]]; [exists i, j | tauto | exists j, i]; auto 6.
Qed.

Lemma count_le (test wider : bin -> bool) s :
  (forall i, test s.[i] = true -> wider s.[i] = true) -> (count test s <= count wider s)%nat.
Proof.
  intros each. rewrite <- !those_count. apply NoDup_incl_length; [apply those_distinct|].
  intros i [? ?]%filter_In. apply filter_In. auto.
Qed.

(** ** Changes to the state *)

Lemma set_bin_at s i b j :
  (i <= length s)%nat -> (set_bin i b s).[j] = if (j =? i)%nat then b else s.[j].
Proof.
  revert i j. induction s as [|c s IH]; intros [|i] [|j] inside; try easy.
  - now destruct j.
  - apply (IH i j). cbn in inside. lia.
Qed.

Lemma set_bin_length s i b :
  (i <= length s)%nat -> length (set_bin i b s) = Nat.max (length s) (S i).
Proof.
  revert i. induction s as [|c s IH]; intros [|i] inside; cbn [set_bin length] in *; try lia.
  rewrite IH; lia.
Qed.

Lemma set_bin_count test s i b :
  test empty_bin = false ->
  (count test (set_bin i b s) + Nat.b2n (test s.[i]) = count test s + Nat.b2n (test b))%nat.
Proof.
  intros unused. unfold count, bin_at. revert i.
  induction s as [|c s IH]; intros [|i]; cbn [set_bin filter nth]; try specialize (IH i);
    rewrite ?unused; try destruct (test c); destruct (test b); cbn in *; lia.
Qed.

Lemma set_bin_sum f s i b : f empty_bin == 0 -> sum f (set_bin i b s) + f s.[i] == sum f s + f b.
Proof.
  intros unused. unfold bin_at. revert i.
  induction s as [|c s IH]; intros [|i]; cbn [set_bin sum nth]; try specialize (IH i); lra.
Qed.

Lemma matching_at s j : (map match_if_waiting s).[j] = match_if_waiting s.[j].
Proof. apply (map_nth match_if_waiting s empty_bin). Qed.

Lemma put_at s i a j :
  (i <= length s)%nat -> (put i a s).[j] = if (j =? i)%nat then add a s.[i] else s.[j].
Proof. apply set_bin_at. Qed.

Definition special_bin (items : list Q) : bin := {| role_of := Special; contents := items |}.

Lemma set_aside_at s i items j :
  (i <= length s)%nat ->
  (set_aside i items s).[j] = if (j =? i)%nat then special_bin items else match_if_waiting s.[j].
Proof.
  intros inside. unfold set_aside. now rewrite set_bin_at, matching_at by now rewrite map_length.
Qed.
