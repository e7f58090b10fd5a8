(** * The first special bin is backed

    The second quota is only 2, and this invariant pays for that. If the first special item finds
    no host, an item at least as big is left as a small single. At most one bin waits until that
    single gets a second item, so it becomes a multi before there is a second special bin. *)

From AH Require Export Quota.

Variant backed (s : state) (b : bin) : Prop :=
  | ByLarge : has_large b = true -> backed s b
  | ByMultis j k :
      (j < k)%nat -> multi s.[j] = true -> multi s.[k] = true ->
      1 + level b < level s.[j] + level s.[k] -> backed s b
  | BySingle z :
      small_single s.[z] = true -> level b <= level s.[z] ->
      count special s = 1%nat -> (count waits s <= 1)%nat -> backed s b.

Definition one_backed (s : state) : Prop :=
  (1 <= count special s)%nat -> exists i, special s.[i] = true /\ backed s s.[i].

Lemma one_backed_start : one_backed [].
Proof. now intros ?. Qed.

(** Only the backing by a single can be lost. *)
Lemma backing_lasts s s' i :
  (forall j, grows s.[j] s'.[j]) -> special s.[i] = true -> backed s s.[i] ->
  (forall z, small_single s.[z] = true -> level s.[i] <= level s.[z] ->
             count special s = 1%nat -> (count waits s <= 1)%nat -> backed s' s.[i]) ->
  special s'.[i] = true /\ backed s' s'.[i].
Proof.
  intros growth [is_special [? | same]]%growth backing by_single; (split; [easy|]).
  { now apply ByLarge. }
  rewrite same.
  destruct backing as [? | j k ? [? ?]%growth [? ?]%growth ? | z]; eauto using ByLarge.
  apply (ByMultis _ _ j k); auto. lra.
Qed.

Lemma put_one_backed i a s :
  may_put i a s -> shaped s -> fitted s -> on_quota s -> one_backed s -> one_backed (put i a s).
Proof.
  intros move shape fit counts old. destruct (put_roles i a s) as [specials _].
  unfold one_backed. rewrite specials. intros (first & is_special & backing)%old. exists first.
  apply (backing_lasts s); auto using put_grows. intros z is_single bigger one few.
  destruct (put_cases _ _ _ move z) as [[-> joined] | [other same]].
  - (* The single gets an item that fits in no matched bin. *)
    destruct (count_two matched s) as (j & _ & _ & is_multi%(all_sound _ shape) & _).
    { rewrite (matched_count _ counts), one. cbn. lia. }
    pose proof (multi_before_small_single s shape fit j i is_multi is_single) as older.
    assert (1 < level s.[j] + a).
    { apply move; [easy|]. unfold accepts, regular.
      rewrite multi_regular by easy. apply orb_true_r. }
    apply (put_grows _ _ _ move) in is_multi as [? ?].
    apply (ByMultis _ _ j i); auto; rewrite joined; [|rewrite level_add; lra].
    apply andb_true_iff in is_single as [is_single _].
    rewrite multi_add, is_single. apply orb_true_r.
  - apply (BySingle _ _ z); rewrite ?same; auto; [congruence|].
    destruct (put_waiting _ _ _ move shape fit) as [? | [second _]]; [lia|].
    destruct other. now apply (small_single_unique s).
Qed.

(** A later special bin comes only when at least two bins wait. *)
Lemma aside_one_backed i items s :
  may_set_aside i items s -> shaped s -> (1 <= count special s)%nat ->
  one_backed s -> one_backed (set_aside i items s).
Proof.
  intros move shape some old _. destruct (old some) as (first & is_special & backing). exists first.
  apply (backing_lasts s); auto using aside_grows. intros z _ _ _ few.
  pose proof (aside_at_quota _ _ _ move). pose proof (quota_at_least_two (count special s)). lia.
Qed.
