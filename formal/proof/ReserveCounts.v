(** * A reserve class keeps to its share *)

From AH Require Export Shape.

Section ReserveCounts.
  Variables (P : parameters) (r : reserve).
  Hypothesis P_valid : valid_parameters P.
  Hypothesis r_listed : In r (reserves_of P).

  (** p·n − r: how far the reserved items are behind their share. *)
  Definition behind (st : state) : Q :=
    reserve_share r * count (of_reserve r) st - count (reserved_in r) st.

  (** The invariant of this file. *)
  Definition reserve_counts (st : state) : Prop := 0 <= behind st < 1.

  Lemma reserve_counts_start : reserve_counts [].
  Proof. unfold reserve_counts, behind. cbn [count sum]. lra. Qed.

  (** What one container adds to p·n − r. *)
  Definition arrears (c : container) : Q :=
    reserve_share r * one_if (of_reserve r c) - one_if (reserved_in r c).

  Lemma behind_sum st : behind st == sum (fun m => arrears (held m)) (members st).
  Proof. unfold behind, arrears. now rewrite sum_minus, sum_scale, !count_tally. Qed.

  (** An item of the class adds p, and is reserved just if that would reach 1. *)
  Lemma arrival_arrears st c :
    arrives P st c -> reserve_counts st -> 0 <= behind st + arrears c < 1.
  Proof.
    unfold reserve_counts, arrears, reserved_in. intros (j & size & _ & _ & new) before.
    destruct new; cbn [of_reserve is_reserved andb one_if]; try lra.
    destruct (in_reserve r size) eqn:inside; [|rewrite andb_false_r; cbn [one_if]; lra].
    pose proof (reserves_ascend P P_valid) as tiled.
    destruct (ascends_range _ r _ tiled r_listed) as [_ shares].
    unfold is_next_reserved, reserve_of, behind in *. rewrite (ascends_finds _ r _ _ tiled) by easy.
    destruct (Qleb_spec (count (reserved_in r) st + 1)
                        (reserve_share r * (count (of_reserve r) st + 1))); cbn [andb one_if]; lra.
  Qed.

  Theorem changes_reserve_counts st st' :
    changes P st st' -> reserve_counts st -> reserve_counts st'.
  Proof.
    intros (delta & effect & shift) before. pose proof (arrival_arrears st) as arrival.
    unfold reserve_counts in *. rewrite behind_sum, (shift _), <- behind_sum.
    destruct effect as [? j size c _ _ _ | c d new | c new _ | j size first _ _
                       | j' i sizes j first _ _ _ | size none |]; cbn [held].
    - replace (arrears (add size c)) with (arrears c) by now destruct c. lra.
    - specialize (arrival c new before). lra.
    - now apply arrival.
    - unfold arrears. cbn. lra.
    - unfold arrears. cbn. lra.
    - exfalso. generalize r_listed. now rewrite none.
    - lra.
  Qed.
End ReserveCounts.
