(** * Both sides of online bin packing

    The statement speaks of nothing but [Statement.v]. *)

From Coq Require Import QArith.
From AH Require Import Statement AbsoluteRatio LowerBound Shipped.

Theorem both_sides :
  (* With no constant, the ratio 5/3 is reached, and nothing lower. *)
  (exists algorithm, has_ratio algorithm (5 # 3) 0) /\
  (forall algorithm R, has_ratio algorithm R 0 -> 5 # 3 <= R) /\
  (* With a constant, the best ratio is between the record and 1.54. *)
  (exists algorithm Psi, has_ratio algorithm 1.5575637 Psi) /\
  (forall algorithm R Psi, has_ratio algorithm R Psi -> 1.54 <= R).
Proof.
  split; [|split; [|split]].
  - eexists. exact five_thirds_ratio.
  - exact no_absolute_ratio_below_five_thirds.
  - destruct record_ratio as [algorithm ratio]. eauto.
  - intros algorithm R Psi bound%no_ratio_below_1_54. now apply (Qle_trans _ (10633 # 6903)).
Qed.
