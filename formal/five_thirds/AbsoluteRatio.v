(** * [five_thirds] never takes more than 5/3 · OPT bins *)

From AH Require Import ByVolume ByBonus.

(** ** The two cases together *)

Lemma few_bins s best : invariant s -> repacks s best -> (3 * length s <= 5 * length best)%nat.
Proof.
  intros [order backing] other.
  destruct (some_or_none (fun d => level s.[d] <=? 3 # 5) (those large_single s))
    as [(d & ?%those_pass & ?) | none].
  - read_tests. now apply (by_bonus s best order other d).
  - apply by_volume; auto using total_size. intros i ?%in_those%none; now read_tests.
Qed.

(** ** A packing, bin by bin *)

Definition items_in (p : packing) (i : nat) : list Q :=
  map fst (filter (fun entry => snd entry =? i)%nat p).

Lemma load_of_items p i : load p i == sum (fun x => x) (items_in p i).
Proof.
  unfold items_in. induction p as [|[x j] p IH]; [easy|]. cbn [load filter snd].
  destruct (j =? i)%nat; cbn [map sum fst]; lra.
Qed.

Lemma items_by_bin p bins :
  NoDup bins -> incl (map snd p) bins -> Permutation (items_of p) (flat_map (items_in p) bins).
Proof.
  intros distinct. induction p as [|[x i] p IH].
  { intros _. clear distinct. now induction bins. }
  intros [(before & after & ->)%in_split same%IH]%incl_cons_inv. apply NoDup_remove_2 in distinct.
  assert (others : forall part, ~ In i part ->
            flat_map (items_in ((x, i) :: p)) part = flat_map (items_in p) part).
  { intros part fresh. rewrite !flat_map_concat_map. f_equal. apply map_ext_in. intros j ?.
    unfold items_in. cbn [filter snd]. now destruct (Nat.eqb_spec i j) as [-> |]. }
  rewrite flat_map_app in *. cbn [flat_map snd] in *. rewrite !others by auto with datatypes.
  unfold items_in at 2. cbn [filter snd]. rewrite Nat.eqb_refl. now apply Permutation_cons_app.
Qed.

(** ** The state is the packing *)

Lemma run_one_more algorithm input a :
  run algorithm (input ++ [a]) = run algorithm input ++ [(a, algorithm input a)].
Proof.
  unfold run. change input with ([] ++ input) at 3. generalize (@nil Q) at 1 3 4.
  induction input as [|b input IH]; intros earlier; cbn [app run_after].
  - now rewrite app_nil_r.
  - now rewrite IH, <- app_assoc.
Qed.

Lemma state_one_more input a : state_after (input ++ [a]) = snd (place a (state_after input)).
Proof. apply fold_left_app. Qed.

Lemma state_invariant input : Forall is_item input -> invariant (state_after input).
Proof.
  induction input as [|a input IH] using rev_ind; [intros _; apply invariant_start|].
  intros [?%IH ?%Forall_inv]%Forall_app. rewrite state_one_more. now apply place_invariant.
Qed.

Lemma state_contents input i :
  contents (state_after input).[i] = items_in (run five_thirds input) i.
Proof.
  induction input as [|a input IH] using rev_ind; [now destruct i|].
  rewrite state_one_more, place_contents, run_one_more, IH. unfold items_in, five_thirds.
  rewrite filter_app, map_app. cbn [filter snd]. now destruct (_ =? i)%nat.
Qed.

Lemma bins_in_state input : incl (map snd (run five_thirds input)) (places (state_after input)).
Proof.
  intros i ([x j] & <- & here)%in_map_iff. apply in_places, Nat.nle_gt. intros unused%bin_beyond.
  apply (in_nil (a := x)). change [] with (contents empty_bin). rewrite <- unused, state_contents.
  apply (in_map fst _ (x, j)), filter_In. auto using Nat.eqb_refl.
Qed.

Lemma state_repacked input other :
  items_of other = items_of (run five_thirds input) -> valid other ->
  repacks (state_after input) (map (items_in other) (nodup Nat.eq_dec (map snd other))).
Proof.
  intros same fits. split.
  - rewrite <- flat_map_concat_map, <- items_by_bin, same;
      [|apply NoDup_nodup | intros i; apply nodup_In].
    rewrite (items_by_bin _ _ (seq_NoDup _ _) (bins_in_state input)).
    rewrite <- (bins_by_place (state_after input)) at 1. rewrite !flat_map_concat_map, map_map.
    now rewrite (map_ext _ _ (state_contents input)).
  - intros c (i & <- & _)%in_map_iff. now rewrite <- load_of_items.
Qed.

Theorem five_thirds_ratio : has_ratio five_thirds (5 # 3) 0.
Proof.
  intros input holds%state_invariant. split.
  - intros i. rewrite load_of_items, <- state_contents. apply holds.
  - intros other same fits. pose proof (few_bins _ _ holds (state_repacked _ _ same fits)) as few.
    pose proof (NoDup_incl_length (l' := places (state_after input))
                  (NoDup_nodup Nat.eq_dec (map snd (run five_thirds input)))) as used.
    specialize (used (fun i here => bins_in_state input i (proj1 (nodup_In _ _ _) here))).
    unfold places in used. rewrite seq_length in used. rewrite map_length in few.
    unfold bins_used. by_counting.
Qed.
