(** * Sums over the bins, kind by kind *)

From AH Require Export Orderly.

(** Σ f over the bins that pass a test. *)
Definition total (f : bin -> Q) (test : bin -> bool) (s : state) : Q :=
  sum (fun i => f s.[i]) (those test s).

Lemma sum_by_places f s : sum f s = sum (fun i => f s.[i]) (places s).
Proof. apply sum_by_place. Qed.

Lemma total_as_sum f test s :
  total f test s == sum (fun i => one_if (test s.[i]) * f s.[i]) (places s).
Proof. apply (sum_filter (fun i => f s.[i])). Qed.

Lemma total_le f g test s :
  (forall i, test s.[i] = true -> f s.[i] <= g s.[i]) -> total f test s <= total g test s.
Proof. intros each. apply sum_le. now intros i ?%those_pass%each. Qed.

Lemma total_at_least bound f test s :
  (forall i, test s.[i] = true -> bound <= f s.[i]) ->
  bound * number (count test s) <= total f test s.
Proof. intros each. rewrite <- those_count. apply sum_at_least. now intros i ?%those_pass%each. Qed.

(** The same with one bin counted in full. *)
Lemma total_with bound f test s k :
  (forall i, test s.[i] = true -> bound <= f s.[i]) ->
  test s.[k] = true -> test empty_bin = false ->
  f s.[k] + bound * (number (count test s) - 1) <= total f test s.
Proof.
  intros each passes used. rewrite <- those_count. unfold total.
  destruct (take_one k _ (those_distinct test s)) as (rest & _ & members & -> & ->);
    auto using in_those.
  assert (bound * number (length rest) <= sum (fun i => f s.[i]) rest).
  { apply sum_at_least. now intros i [?%those_pass%each _]%members. }
  rewrite (number_plus 1). change (number 1) with 1. lra.
Qed.

Lemma count_as_sum test s :
  number (count test s) == sum (fun i => one_if (test s.[i]) * 1) (places s).
Proof.
  rewrite <- (total_as_sum (fun _ => 1)), <- those_count.
  unfold total. now rewrite sum_const, Qmult_1_l.
Qed.

Lemma special_items s : sum special_item s == total small_part special s.
Proof.
  rewrite total_as_sum, sum_by_places. apply sum_ext. intros i _.
  unfold special_item. destruct (special _); cbn [one_if]; lra.
Qed.

Section Shaped.
  Context s (shape : shaped s).

  Lemma sum_by_kind f :
    sum f s
    == total f special s + total f multi s + total f large_single s + total f small_single s.
  Proof.
    rewrite !total_as_sum, sum_by_places, <- !sum_plus. apply sum_ext.
    intros i filled%in_places%shape. destruct (kinds _ filled); cbn [one_if]; lra.
  Qed.

  Lemma count_by_kind :
    length s = (count special s + count multi s + count large_single s + count small_single s)%nat.
  Proof.
    pose proof (sum_by_kind (fun _ => 1)) as ones. unfold total in ones.
    rewrite !sum_const, !those_count in ones. unfold Qeq in ones. round_with ones.
  Qed.

  Lemma multis_at_least_quotas : on_quota s -> (quotas (count special s) <= count multi s)%nat.
  Proof. intros [<- _]. apply count_le. intros i. apply shape. Qed.

  (** The special items and the partners hold 1 a pair. Of a set of multis that has all the matched
      bins, that leaves the rest, with the oldest matched bin among them. *)
  Lemma without_partners test :
    partnered s -> (forall i, matched s.[i] = true -> test s.[i] = true) ->
    (forall i, test s.[i] = true -> multi s.[i] = true) ->
    exists rest,
      multis_only s rest /\ count test s = (count special s + length rest)%nat /\
      number (count special s) + sum (fun i => level s.[i]) rest
        <= total small_part special s + total level test s /\
      forall i, test s.[i] = true -> (forall j, test s.[j] = true -> (i <= j)%nat) -> In i rest.
  Proof.
    intros [partners [distinct size members full]] wide narrow.
    assert (listed : forall i, test s.[i] = true -> In i (those test s)).
    { intros i passes. apply filter_In. rewrite in_places. eauto using (in_use multi). }
    destruct (take_out partners _ (those_distinct test s) distinct)
      as (rest & ? & others & ? & sums).
    { intros p [? _]%members. auto. }
    exists rest. rewrite <- special_items, <- size, <- those_count. repeat split; auto.
    - intros i [?%those_pass _]%others. auto.
    - unfold total. rewrite sums. lra.
    - intros i passes first. apply others. split; [auto|].
      intros (_ & older & ? & ?%wide%first)%members. lia.
  Qed.
End Shaped.
