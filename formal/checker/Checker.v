(** * The checker: a Boolean function that implies [certifies] *)

From AH Require Export Cover Knapsack Settled Sweep Weighing.

(** The mode that was weighed. *)
Definition mode_weighed (c : weighed) : mode := mode_in (source c).

Section Checker.

(** The binary digits of the fixed-point numbers. Every value is sound. *)
Variable bits : positive.
Variables (P : parameters) (E : credits) (R Psi : Q).

(** The twin of [sand_density]. *)
Definition sand_ball (modes : list weighed) : ball :=
  max (around bits (rate E))
      (gather max weight_ball (filter (fun c => is_tiny (mode_weighed c)) modes)).

(** The twin of [mode_item]. *)
Definition mode_piece (sc : scenario) (sand : ball) (c : weighed) : piece :=
  let k := mode_weighed c in
  piece_of bits sand (lower k) (lower_ball (source c))
    (add (if is_threshold sc k then around bits (sc_u sc k) else weight_ball c) (item_fee_ball c)).

(** The twin of one of the [threshold_items]. *)
Definition threshold_piece (sc : scenario) (sand : ball) (c : weighed) : piece :=
  piece_of bits sand (sc_x sc) (around bits (sc_x sc))
    (add (around bits (sc_v sc (mode_weighed c))) (item_fee_ball c)).

(** The twin of [items_beside_huge]. The search is quickest with the large items first. *)
Definition pieces_beside_huge (sc : scenario) (sand : ball) (modes : list weighed) : list piece :=
  map (fun entry => exact_piece bits sand (credit_item E entry)) (rev (extras E))
  ++ map (mode_piece sc sand) (filter (fun c => negb (is_tiny (mode_weighed c))) modes).

(** The twin of [settled_item]. *)
Definition settled_piece (sand : ball) (c : weighed_reserve) : piece :=
  piece_of bits sand (reserve_lower (reserve_in (origin c))) (start_ball (origin c))
    (settled_weight_ball c).

(** The pieces that only the knapsack without a huge item has, also by falling size. *)
Definition further_pieces (sc : scenario) (sand : ball) (reserves : list weighed_reserve)
  (modes : list weighed) : list piece :=
  exact_piece bits sand (top_of (settled P sc), sc_w sc)
  :: rev (map (settled_piece sand) reserves)
  ++ map (threshold_piece sc sand) (filter (fun c => is_threshold sc (mode_weighed c)) modes).

(** Tests [valid_scenario], given the prepared modes. *)
Definition test_scenario (ready : list prepared) (ready_reserves : list prepared_reserve)
  (sc : scenario) : bool :=
  let modes := weigh_all bits sc ready in
  let reserves := weigh_settled bits sc ready_reserves in
  let sand := sand_ball modes in
  let pieces := pieces_beside_huge sc sand modes in
  let excesses := add (gather add settled_excess_ball reserves) (gather add excess_ball modes) in
  test_weights sc && test_prices sc
  && forallb (test_threshold sc) (modes_of P)
  && surely_le (add excesses (around bits (ticket_excess sc))) (around bits Psi)
  && test_knapsack bits sand pieces (room_beside_huge P sc) (R - 1)
  && test_knapsack bits sand (further_pieces sc sand reserves modes ++ pieces) 1 R.

Section Scenario.
Variable sc : scenario.
Let weigh_mode k := weigh bits (setting_of bits sc (is_large k)) (prepare bits (trigger P) k).
Let weigh_settled_class r := weigh_reserve bits sc (prepare_reserve bits r).
Let sand := sand_ball (map weigh_mode (modes_of P)).

Lemma sand_encloses : encloses bits sand (sand_density P E sc).
Proof.
  apply max_encloses; [apply around_encloses |]. rewrite filter_of_map.
  apply gather_encloses; [apply max_encloses |]. intros. apply amortized_encloses.
Qed.

Lemma pieces_stand_for_items :
  Forall2 (stands_for bits (sand_density P E sc))
    (pieces_beside_huge sc sand (map weigh_mode (modes_of P)))
    (map (credit_item E) (rev (extras E))
     ++ map (mode_item P sc) (filter (fun k => negb (is_tiny k)) (modes_of P))).
Proof.
  unfold pieces_beside_huge. rewrite filter_of_map, map_map.
  apply Forall2_app; apply stands_for_map; intros k.
  - apply exact_piece_stands_for, sand_encloses.
  - apply piece_of_stands_for; [apply sand_encloses | apply around_encloses |].
    apply add_encloses; [| apply item_fee_encloses]. change (mode_weighed (weigh_mode k)) with k.
    destruct is_threshold; [apply around_encloses | apply amortized_encloses].
Qed.

Lemma further_pieces_stand_for_items :
  Forall2 (stands_for bits (sand_density P E sc))
    (further_pieces sc sand (map weigh_settled_class (settled P sc))
       (map weigh_mode (modes_of P)))
    ((top_of (settled P sc), sc_w sc)
     :: rev (map (settled_item sc) (settled P sc)) ++ threshold_items P sc).
Proof.
  pose proof sand_encloses. unfold further_pieces, threshold_items.
  rewrite filter_of_map, !map_map, <- !map_rev.
  constructor; [now apply exact_piece_stands_for |].
  apply Forall2_app; apply stands_for_map; intros.
  - apply piece_of_stands_for; [easy | apply around_encloses | apply weigh_reserve_encloses].
  - apply piece_of_stands_for; [easy | apply around_encloses |].
    apply add_encloses; [apply around_encloses | apply item_fee_encloses].
Qed.

Lemma test_scenario_sound :
  Forall valid_mode (modes_of P) ->
  test_scenario (map (prepare bits (trigger P)) (modes_of P))
    (map (prepare_reserve bits) (reserves_of P)) sc = true ->
  valid_scenario P E R Psi sc.
Proof.
  unfold test_scenario. rewrite Forall_forall, weigh_all_prepared, weigh_settled_prepared.
  fold weigh_mode weigh_settled_class sand. rewrite !andb_true_iff, forallb_forall.
  intros valid [[[[[weights prices] thresholds] excesses] beside] without].
  pose proof pieces_stand_for_items as paired. set (ordered := _ ++ _) in paired.
  assert (same_items : incl (items_beside_huge P E sc) ordered).
  { intros item. unfold items_beside_huge, ordered.
    rewrite !in_app_iff, map_rev, <- in_rev. tauto. }
  split.
  - now apply test_weights_sound.
  - now apply test_prices_sound.
  - intros. eapply test_threshold_sound; eauto.
  - revert excesses. apply (surely_le_sound bits); [| apply around_encloses].
    apply add_encloses; [| apply around_encloses]. apply add_encloses; apply sum_encloses; intros.
    + apply weigh_reserve_encloses.
    + apply excess_encloses. auto.
  - exact (test_knapsack_sound _ _ _ sand_encloses _ _ _ _ _ paired same_items beside).
  - pose proof (Forall2_app further_pieces_stand_for_items paired) as all_paired. revert without.
    apply (test_knapsack_sound _ _ _ sand_encloses _ _ _ _ _ all_paired).
    intros item. specialize (same_items item). unfold items_without_huge. cbn [app In].
    rewrite !in_app_iff, <- in_rev. tauto.
Qed.

End Scenario.
End Checker.

(** The test of a scenario, with the modes prepared once. *)
Definition tester bits (P : parameters) E R Psi : scenario -> bool :=
  test_scenario bits P E R Psi
    (map (prepare bits (trigger P)) (modes_of P)) (map (prepare_reserve bits) (reserves_of P)).

(** Whether the certificate shows the ratio R with the constant Ψ. It stops at the first fault. Most
    scenarios are well below R, so each is first tried with shorter numbers. *)
Definition check (bits : positive) (C : certificate) (R Psi : Q) : bool :=
  let (P, E, rows, further) := C in
  if test_parameters P && test_credits E && test_cover P rows further then
    sweep (tester (bits - 12) P E R Psi) (tester bits P E R Psi) [] 0 (rows ++ further)
  else false.

Theorem check_sound bits C R Psi : check bits C R Psi = true -> certifies C R Psi.
Proof.
  destruct C as [P E rows further]. unfold check.
  destruct (_ && _) eqn:conditions; [| easy]. intros swept. rewrite !andb_true_iff in conditions.
  destruct conditions as [[valid%test_parameters_sound ?%test_credits_sound] ?%test_cover_sound].
  split; [easy .. |]. apply Forall_forall.
  apply (sweep_sound _ _ (valid_scenario P E R Psi)) in swept; [easy | .. | easy];
    intros sc; apply test_scenario_sound, valid.
Qed.
