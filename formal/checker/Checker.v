(** * The checker: a Boolean function that implies [certifies] *)

From AH Require Export Cover Knapsack Settled Weighing.

(** The class that was weighed. *)
Definition class_weighed (c : weighed) : class := class_in (source c).

Section Checker.

(** The binary digits of the fixed-point numbers. Every value is sound. *)
Variable bits : positive.
Variables (P : parameters) (E : credits) (R Psi : Q).

(** The twin of [sand_density]. *)
Definition sand_ball (classes : list weighed) : ball :=
  max (around bits (rate E))
      (gather max weight_ball (filter (fun c => is_tiny (class_weighed c)) classes)).

(** The twin of [class_item]. *)
Definition class_piece (sc : scenario) (sand : ball) (c : weighed) : piece :=
  piece_of bits sand (lower (class_weighed c)) (lower_ball (source c))
    (if is_threshold sc (class_weighed c) then around bits (sc_u sc) else weight_ball c).

(** The twin of [items_beside_huge]. The search is quickest with the large items first. *)
Definition pieces_beside_huge (sc : scenario) (sand : ball) (classes : list weighed) : list piece :=
  map (fun entry => exact_piece bits sand (credit_item E entry)) (rev (extras E))
  ++ map (class_piece sc sand) (filter (fun c => negb (is_tiny (class_weighed c))) classes).

(** The twin of [settled_item]. *)
Definition settled_piece (sand : ball) (c : weighed_reserve) : piece :=
  piece_of bits sand (reserve_lower (reserve_in (origin c))) (start_ball (origin c))
    (settled_weight_ball c).

(** The pieces that only the knapsack without a huge item has, also by falling size. *)
Definition further_pieces (sc : scenario) (sand : ball) (reserves : list weighed_reserve) :=
  exact_piece bits sand (top_of (settled P sc), sc_w sc)
  :: rev (map (settled_piece sand) reserves) ++ map (exact_piece bits sand) (threshold_items P sc).

(** Tests [valid_scenario], given the prepared classes. *)
Definition test_scenario (ready : list prepared) (ready_reserves : list prepared_reserve)
  (sc : scenario) : bool :=
  let classes := weigh_all bits sc ready in
  let reserves := weigh_settled bits sc ready_reserves in
  let sand := sand_ball classes in
  let pieces := pieces_beside_huge sc sand classes in
  let excesses := add (gather add settled_excess_ball reserves) (gather add excess_ball classes) in
  test_weights sc
  && forallb (test_threshold sc) (classes_of P)
  && surely_le excesses (around bits Psi)
  && test_knapsack bits sand pieces (room_beside_huge P sc) (R - 1)
  && test_knapsack bits sand (further_pieces sc sand reserves ++ pieces) 1 R.

Section Scenario.
Variable sc : scenario.
Let weigh_class k := weigh bits (setting_of bits sc (is_large k)) (prepare bits k).
Let weigh_settled_class r := weigh_reserve bits sc (prepare_reserve bits r).
Let sand := sand_ball (map weigh_class (classes_of P)).

Lemma sand_encloses : encloses bits sand (sand_density P E sc).
Proof.
  apply max_encloses; [apply around_encloses |]. rewrite filter_of_map.
  apply gather_encloses; [apply max_encloses |]. intros. apply amortized_encloses.
Qed.

Lemma pieces_stand_for_items :
  Forall2 (stands_for bits (sand_density P E sc))
    (pieces_beside_huge sc sand (map weigh_class (classes_of P)))
    (map (credit_item E) (rev (extras E))
     ++ map (class_item sc) (filter (fun k => negb (is_tiny k)) (classes_of P))).
Proof.
  unfold pieces_beside_huge. rewrite filter_of_map, map_map.
  apply Forall2_app; apply stands_for_map; intros k.
  - apply exact_piece_stands_for, sand_encloses.
  - apply piece_of_stands_for; [apply sand_encloses | apply around_encloses |].
    change (class_weighed (weigh_class k)) with k.
    destruct is_threshold; [apply around_encloses | apply amortized_encloses].
Qed.

Lemma further_pieces_stand_for_items :
  Forall2 (stands_for bits (sand_density P E sc))
    (further_pieces sc sand (map weigh_settled_class (settled P sc)))
    ((top_of (settled P sc), sc_w sc)
     :: rev (map (settled_item sc) (settled P sc)) ++ map id (threshold_items P sc)).
Proof.
  pose proof sand_encloses. unfold further_pieces. rewrite map_map, <- !map_rev.
  constructor; [now apply exact_piece_stands_for |].
  apply Forall2_app; apply stands_for_map; intros.
  - apply piece_of_stands_for; [easy | apply around_encloses | apply weigh_reserve_encloses].
  - now apply exact_piece_stands_for.
Qed.

Lemma test_scenario_sound :
  Forall valid_class (classes_of P) ->
  test_scenario (map (prepare bits) (classes_of P)) (map (prepare_reserve bits) (reserves_of P)) sc
  = true ->
  valid_scenario P E R Psi sc.
Proof.
  unfold test_scenario. rewrite Forall_forall, weigh_all_prepared, weigh_settled_prepared.
  fold weigh_class weigh_settled_class sand. rewrite !andb_true_iff, forallb_forall.
  intros valid [[[[weights thresholds] excesses] beside] without].
  pose proof pieces_stand_for_items as paired. set (ordered := _ ++ _) in paired.
  assert (same_items : incl (items_beside_huge P E sc) ordered).
  { intros item. unfold items_beside_huge, ordered.
    rewrite !in_app_iff, map_rev, <- in_rev. tauto. }
  split.
  - now apply test_weights_sound.
  - intros. eapply test_threshold_sound; eauto.
  - revert excesses. apply (surely_le_sound bits); [| apply around_encloses].
    apply add_encloses; apply sum_encloses; intros.
    + apply weigh_reserve_encloses.
    + apply excess_encloses. auto.
  - exact (test_knapsack_sound _ _ _ sand_encloses _ _ _ _ _ paired same_items beside).
  - pose proof (Forall2_app further_pieces_stand_for_items paired) as all_paired. revert without.
    apply (test_knapsack_sound _ _ _ sand_encloses _ _ _ _ _ all_paired).
    intros item. specialize (same_items item). unfold items_without_huge. cbn [app In].
    rewrite map_id, !in_app_iff, <- in_rev. tauto.
Qed.

End Scenario.
End Checker.

(** The test of a scenario, with the classes prepared once. *)
Definition tester bits (P : parameters) E R Psi : scenario -> bool :=
  test_scenario bits P E R Psi
    (map (prepare bits) (classes_of P)) (map (prepare_reserve bits) (reserves_of P)).

(** Whether the certificate shows the ratio R with the constant Ψ. It stops at the first fault. Most
    scenarios are well below R, so each is first tried with shorter numbers. *)
Definition check (bits : positive) (C : certificate) (R Psi : Q) : bool :=
  let (P, E, rows, further) := C in
  if test_parameters P && test_credits E && test_cover P rows further then
    let coarse := tester (bits - 12) P E R Psi in
    let fine := tester bits P E R Psi in
    match find (fun sc => if coarse sc then false else negb (fine sc)) (rows ++ further) with
    | None => true
    | Some _ => false
    end
  else false.

Theorem check_sound bits C R Psi : check bits C R Psi = true -> certifies C R Psi.
Proof.
  destruct C as [P E rows further]. unfold check.
  destruct (_ && _) eqn:conditions; [| easy]. destruct find eqn:no_fault; [easy |]. intros _.
  rewrite !andb_true_iff in conditions.
  destruct conditions as [[valid%test_parameters_sound ?%test_credits_sound] ?%test_cover_sound].
  split; [easy .. |]. apply Forall_forall. intros sc listed.
  apply (find_none _ _ no_fault) in listed. destruct (tester (bits - 12) P E R Psi sc) eqn:coarse.
  - revert coarse. apply test_scenario_sound, valid.
  - apply negb_false_iff in listed. revert listed. apply test_scenario_sound, valid.
Qed.
