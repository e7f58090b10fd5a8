(** * What follows when the checker accepts a certificate *)

From AH Require Export Checker Theorems.

(** Every legal run of Advanced Harmonic is a valid packing with at most R · OPT + Ψ bins. *)
Theorem checked_run bits C R Psi p st :
  check bits C R Psi = true -> legal_run (parameters_of C) p st -> within R Psi p.
Proof. intros accepted%check_sound. now apply legal_run_within. Qed.

(** Without reserves, every legal run of the guard with slack K has at most K + 256 bins more. *)
Theorem checked_guarded_run bits C R Psi K p g :
  check bits C R Psi = true -> reserves_of (parameters_of C) = [] -> 0 <= K ->
  guarded_run (parameters_of C) (credits_of C) K p g -> within R (Psi + K + 256) p.
Proof. intros accepted%check_sound. now apply guarded_run_within. Qed.
