(** * A settled reserve class's weight and excess in a scenario, as balls *)

From AH Require Export Ball Certificate.

(** What is computed once for a reserve class: balls around its lower end and its share. *)
Record prepared_reserve := { reserve_in : reserve; start_ball : ball; share_ball : ball }.

(** The result for a settled class: balls around [settled_weight] and [settled_excess]. *)
Record weighed_reserve :=
  { origin : prepared_reserve; settled_weight_ball : ball; settled_excess_ball : ball }.

Section Precision.
Variable bits : positive.
Local Notation encloses := (encloses bits).
Local Notation around := (around bits).

(** The work that is done once for a class. *)
Definition prepare_reserve (r : reserve) : prepared_reserve :=
  Build_prepared_reserve r (around (reserve_lower r)) (around (reserve_share r)).

(** Both results for a class. What comes before [c] is done once for a scenario. *)
Definition weigh_reserve (sc : scenario) : prepared_reserve -> weighed_reserve :=
  let most_matched := 1 - sc_y sc in
  let '(w, z, one) := (around (sc_w sc), around (sc_z sc), around 1) in
  fun c =>
    let q := if reserve_upper (reserve_in c) <=? most_matched then z else one in {|
      origin := c;
      settled_weight_ball := add w (mul bits (share_ball c) (sub q w));
      settled_excess_ball := max (sub w q) zero
    |}.

(** The results for all settled classes. *)
Definition weigh_settled (sc : scenario) (ready : list prepared_reserve) : list weighed_reserve :=
  map (weigh_reserve sc) (filter (fun c => is_settled sc (reserve_in c)) ready).

Lemma weigh_settled_prepared P sc :
  weigh_settled sc (map prepare_reserve (reserves_of P))
  = map (fun r => weigh_reserve sc (prepare_reserve r)) (settled P sc).
Proof. unfold weigh_settled. now rewrite filter_of_map, map_map. Qed.

Lemma weigh_reserve_encloses sc r :
  let c := weigh_reserve sc (prepare_reserve r) in
  encloses (settled_weight_ball c) (settled_weight sc r) /\
  encloses (settled_excess_ball c) (settled_excess sc r).
Proof.
  unfold weigh_reserve, settled_weight, settled_excess, reserved_weight.
  cbn [settled_weight_ball settled_excess_ball prepare_reserve reserve_in share_ball].
  destruct (reserve_upper r <=? _); auto 6 with enclosure.
Qed.

End Precision.
