(** * What makes up for a special bin

    It can be paired with any large single, or with a matched bin of its own. *)

From AH Require Export TwoMoves.

(** ** Large singles *)

(** A special bin and a large single hold more than 1. *)
Definition unhosted (s : state) : Prop :=
  forall i j, special s.[i] = true -> large_single s.[j] = true -> 1 < level s.[i] + level s.[j].

Lemma unhosted_start : unhosted [].
Proof. now intros []. Qed.

Lemma put_unhosted i a s : may_put i a s -> shaped s -> unhosted s -> unhosted (put i a s).
Proof.
  intros move shape apart j k. pose proof (put_item _ _ _ move).
  destruct (put_cases _ _ _ move j) as [[-> ->] | [? ->]],
    (put_cases _ _ _ move k) as [[-> ->] | [? ->]]; [| | |apply apart].
  - intros ? [? _]%large_single_item. congruence.
  - intros is_special ?%(apart i); [|easy]. rewrite level_add. lra.
  - (* A new large single has passed every special bin. *)
    intros is_special [new%single_add is_large]%andb_true_iff. read_tests. rewrite level_add in *.
    assert (level s.[i] == 0) by (unfold level; now rewrite new).
    assert (1 < level s.[j] + a); [apply move | lra].
    + pose proof (in_use special s j is_special eq_refl). pose proof (none_empty _ shape i).
      destruct (le_lt_dec (length s) i); [lia | tauto].
    + apply orb_true_iff. left. apply Qltb_true. lra.
Qed.

Lemma aside_unhosted i items s :
  may_set_aside i items s -> unhosted s -> unhosted (set_aside i items s).
Proof.
  intros move apart j k. destruct (aside_cases _ _ _ move k) as [[_ ->] | [_ ->]]; [easy|].
  destruct (matching_keeps s.[k]) as (_ & -> & _ & _ & -> & _).
  destruct (aside_cases _ _ _ move j) as [[_ ->] | [_ ->]]; [intros _; apply move|].
  destruct (matching_keeps s.[j]) as (_ & -> & -> & _). apply apart.
Qed.

(** ** Partners *)

Definition special_item (b : bin) : Q := if special b then small_part b else 0.

(** Each special bin has a matched bin as its partner, in which its special item did not fit.
    The oldest matched bin is no partner. *)
Record are_partners (s : state) (partners : list nat) : Prop := {
  partners_distinct : NoDup partners;
  partners_count : length partners = count special s;
  partners_matched : forall p, In p partners ->
    matched s.[p] = true /\ exists older, (older < p)%nat /\ matched s.[older] = true;
  partners_full :
    number (length partners) <= sum special_item s + sum (fun p => level s.[p]) partners;
}.

Definition partnered (s : state) : Prop := exists partners, are_partners s partners.

Lemma partnered_start : partnered [].
Proof. exists []. split; easy || constructor. Qed.

Lemma partners_grow s s' partners :
  shaped s -> (forall j, grows s.[j] s'.[j]) -> are_partners s partners ->
  sum (fun p => level s.[p]) partners <= sum (fun p => level s'.[p]) partners /\
  forall p, In p partners ->
    matched s'.[p] = true /\ exists older, (older < p)%nat /\ matched s'.[older] = true.
Proof.
  intros shape growth [_ _ members _]. split.
  - apply sum_le. intros p [is_matched%(all_sound _ shape) _]%members. now apply growth.
  - intros p (?%growth & older & ? & ?%growth)%members. eauto.
Qed.

Lemma put_partnered i a s : may_put i a s -> shaped s -> partnered s -> partnered (put i a s).
Proof.
  intros move shape [partners old]. exists partners.
  destruct (partners_grow s _ _ shape (put_grows _ _ _ move) old) as [fuller members].
  destruct old, (put_roles i a s). split; [easy | congruence | easy|].
  pose proof (set_bin_sum special_item s i (add a s.[i]) (Qeq_refl 0)) as change.
  assert (special_item (add a s.[i]) == special_item s.[i]); [|unfold put in *; lra].
  unfold special_item, small_part. change (special (add a s.[i])) with (special s.[i]).
  destruct (special s.[i]) eqn:is_special; [|easy]. cbn [add contents]. rewrite sum_app. cbn [sum].
  rewrite (put_accepted _ _ _ move is_special). lra.
Qed.

Lemma aside_special_items i items s :
  may_set_aside i items s ->
  sum special_item (set_aside i items s) == sum special_item s + small_part (special_bin items).
Proof.
  intros move.
  pose proof (set_bin_sum special_item (map match_if_waiting s) i (special_bin items) (Qeq_refl 0))
    as change.
  assert (kept : forall b, special_item (match_if_waiting b) = special_item b).
  { intros b. unfold special_item, small_part.
    now destruct (matching_keeps b) as (-> & _ & -> & _). }
  rewrite matching_at, kept, sum_map in change.
  rewrite (sum_ext (fun b => special_item (match_if_waiting b)) special_item) in change
    by (intros; now rewrite kept).
  unfold special_item at 2 4 in change. rewrite (aside_regular _ _ _ move) in change.
  cbn [special special_bin role_of] in change. unfold set_aside. fold (special_bin items). lra.
Qed.

(** The new partner is the younger of two waiting bins. *)
Lemma aside_partnered i items s :
  may_set_aside i items s -> shaped s -> partnered s -> partnered (set_aside i items s).
Proof.
  intros move shape [partners old]. pose proof (aside_grows _ _ _ move shape) as growth.
  destruct (partners_grow s _ _ shape growth old) as [fuller members].
  destruct (count_two waits s) as (older & p & order & older_waits & p_waits).
  { rewrite <- (aside_at_quota _ _ _ move). apply quota_at_least_two. }
  assert (now_matched : forall j, waits s.[j] = true -> matched (set_aside i items s).[j] = true).
  { intros j waiting. destruct (aside_cases _ _ _ move j) as [[-> _] | [_ ->]].
    - apply waits_multi in waiting. destruct move. congruence.
    - unfold match_if_waiting. now rewrite waiting. }
  destruct (proj1 (waits_spec _) p_waits) as (is_multi & unmatched & _).
  destruct old as [distinct size old_members full]. exists (p :: partners). split.
  - constructor; [|easy]. intros [? _]%old_members. congruence.
  - destruct (aside_counts _ _ _ move shape) as [-> _]. cbn. congruence.
  - intros q [<- | ?]; eauto 6.
  - pose proof (aside_multis _ _ _ move p is_multi). apply growth in is_multi as [_ ?].
    cbn [length sum]. rewrite aside_special_items, (number_plus 1) by easy.
    change (number 1) with 1. lra.
Qed.
