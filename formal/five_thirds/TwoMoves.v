(** * The two moves

    Every step of the rules is made of two moves: to put an item into a bin, and to set a bin aside.
    Here are the conditions under which the rules make them, and what the moves leave as it was. *)

From AH Require Export BinKinds.

(** Bin i is First Fit's choice for the item a, and the quota does not object. *)
Record may_put (i : nat) (a : Q) (s : state) : Prop := {
  put_item : 0 < a;
  put_inside : (i <= length s)%nat;
  put_fits : level s.[i] + a <= 1;
  put_accepted : special s.[i] = true -> large a = true;
  put_first : forall j, (j < i)%nat -> accepts a s.[j] = true -> 1 < level s.[j] + a;
  put_in_quota : over_quota a s.[i] s = false;
}.

(** Bin i, a single or a new bin, may become a special bin with these items. *)
Record may_set_aside (i : nat) (items : list Q) (s : state) : Prop := {
  aside_inside : (i <= length s)%nat;
  aside_regular : special s.[i] = false;
  aside_no_multi : multi s.[i] = false;
  aside_filled : items <> [];
  aside_sound : sound (special_bin items);
  aside_at_quota : (quota (count special s) <= count waits s)%nat;
  aside_multis : forall j, multi s.[j] = true -> 1 < small_part (special_bin items) + level s.[j];
  aside_singles :
    forall j, large_single s.[j] = true -> 1 < level (special_bin items) + level s.[j];
}.

(** The first invariant: every bin is sound, and none in use is empty. *)
Record shaped (s : state) : Prop := {
  all_sound : forall i, sound s.[i];
  none_empty : forall i, (i < length s)%nat -> contents s.[i] <> [];
}.

(** What no move undoes. *)
Record grows (b b' : bin) : Prop := {
  stays_multi : multi b = true -> multi b' = true /\ level b <= level b';
  stays_matched : matched b = true -> matched b' = true;
  stays_special : special b = true -> special b' = true /\ (has_large b' = true \/ b' = b);
}.

Lemma grows_refl b : grows b b.
Proof. split; auto using Qle_refl. Qed.

Lemma empty_sound : sound empty_bin.
Proof. now split. Qed.

Lemma shaped_start : shaped [].
Proof. split; [intros []; apply empty_sound | easy]. Qed.

Lemma quota_at_least_two g : (2 <= quota g)%nat.
Proof. destruct g as [|[|]]; cbn; lia. Qed.

Section Put.
  Context i a s (move : may_put i a s).

  Lemma put_cases j :
    j = i /\ (put i a s).[j] = add a s.[i] \/ j <> i /\ (put i a s).[j] = s.[j].
  Proof. rewrite put_at by apply move. destruct (Nat.eqb_spec j i); auto. Qed.

  Lemma put_grows j : grows s.[j] (put i a s).[j].
  Proof.
    destruct (put_cases j) as [[-> ->] | [_ ->]]; [split | apply grows_refl].
    - rewrite multi_add, level_add. intros ->.
      pose proof (put_item _ _ _ move). split; [easy | lra].
    - easy.
    - intros is_special. rewrite has_large_add, (put_accepted _ _ _ move), orb_true_r; auto.
  Qed.

  Lemma put_shaped : shaped s -> shaped (put i a s).
  Proof.
    intros [sounds filled]. split; intros j; destruct (put_cases j) as [[-> ->] | [? ->]]; auto.
    - split.
      + intros x [?%(sounds i) | [<- | []]]%in_app_or; [easy | apply move].
      + rewrite level_add. apply move.
      + rewrite multi_add. now intros ->%(sounds i).
      + rewrite has_large_add. intros ->%(put_accepted _ _ _ move). now rewrite orb_true_r.
    - intros _ [_ [=]]%app_eq_nil.
    - pose proof (put_inside _ _ _ move). unfold put. rewrite set_bin_length by easy.
      intros ?. apply filled. lia.
  Qed.
End Put.

(** Putting an item changes no role. *)
Lemma put_roles i a s :
  count special (put i a s) = count special s /\ count matched (put i a s) = count matched s.
Proof.
  pose proof (set_bin_count special s i (add a s.[i]) eq_refl) as specials.
  pose proof (set_bin_count matched s i (add a s.[i]) eq_refl) as matches.
  split; eapply Nat.add_cancel_r; [exact specials | exact matches].
Qed.

Lemma matching_counts s :
  let s' := map match_if_waiting s in
  count special s' = count special s /\ count waits s' = O /\
  count matched s' = (count matched s + count waits s)%nat.
Proof.
  unfold count. induction s as [|b s IH]; [easy|]. cbn [map filter] in *.
  destruct (matching_keeps b) as (_ & _ & -> & _ & _ & -> & ->).
  change (waits b) with (low b && negb (matched b)).
  destruct (special b), (matched b), (low b); cbn in *; lia.
Qed.

Section SetAside.
  Context i items s (move : may_set_aside i items s).
  Let s' := set_aside i items s.

  Lemma aside_cases j :
    j = i /\ s'.[j] = special_bin items \/ j <> i /\ s'.[j] = match_if_waiting s.[j].
  Proof. unfold s'. rewrite set_aside_at by apply move. destruct (Nat.eqb_spec j i); auto. Qed.

  Lemma aside_grows : shaped s -> forall j, grows s.[j] s'.[j].
  Proof.
    intros shape j. destruct (aside_cases j) as [[-> ->] | [_ ->]].
    - destruct move. split; [|intros ?%(all_sound _ shape)|]; congruence.
    - destruct (matching_keeps s.[j]) as (_ & levels & specials & multis & _ & matches & _). split.
      + rewrite multis, levels. auto using Qle_refl.
      + rewrite matches. now intros ->.
      + intros is_special. rewrite matching_skips; auto.
        unfold multi, regular. now rewrite is_special.
  Qed.

  Lemma aside_shaped : shaped s -> shaped s'.
  Proof.
    intros [sounds filled].
    split; intros j; destruct (aside_cases j) as [[-> ->] | [? ->]]; try (intros; apply move);
      destruct (matching_keeps s.[j])
        as (items_kept & levels & specials & multis & _ & matches & _).
    - destruct (sounds j). split; unfold has_large; rewrite ?items_kept, ?levels, ?specials; auto.
      rewrite matches, multis. intros [? | ?]%orb_true_iff; auto using waits_multi.
    - pose proof (aside_inside _ _ _ move). unfold s', set_aside.
      rewrite items_kept, set_bin_length; rewrite map_length; [|easy]. intros ?. apply filled. lia.
  Qed.

  Lemma aside_counts :
    shaped s ->
    count special s' = S (count special s) /\ count waits s' = O /\
    count matched s' = (count matched s + count waits s)%nat.
  Proof.
    intros shape. pose proof (matching_counts s) as counts.
    pose proof (fun test => set_bin_count test (map match_if_waiting s) i (special_bin items))
      as changes.
    rewrite matching_at, matching_skips in changes by apply move.
    pose proof (changes special eq_refl) as specials.
    rewrite (aside_regular _ _ _ move) in specials.
    pose proof (changes waits eq_refl) as waiting. pose proof (changes matched eq_refl) as matches.
    destruct (matched s.[i]) eqn:was_matched.
    { apply (all_sound _ shape) in was_matched. destruct move. congruence. }
    unfold s', set_aside. fold (special_bin items). cbn in specials, waiting, matches, counts. lia.
  Qed.
End SetAside.
