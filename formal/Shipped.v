(** * The theorems of the shipped certificates

    [cargo xtask formal] makes a module of each file in [certificates/], with the text of
    [Instance.v.in]. A ratio here is the claim rounded up to seven places, and a constant is the
    Ψ of [ah verify] rounded up. With any other number this file does not compile. *)

From AH Require Import Statement Certificate Guarded.
From AH Require Guard2026Certificate GuardCertificate PaperCertificate.
From AH Require Plain2026Certificate Record2026Certificate Record2026bCertificate.
From AH Require RecordCertificate.

(** The ratio of the paper. *)
Theorem paper_ratio : exists algorithm, has_ratio algorithm 1.5782896 624.
Proof. eexists. exact PaperCertificate.alone. Qed.

(** The same algorithm with better parameters. *)
Theorem record_2026_ratio : exists algorithm, has_ratio algorithm 1.5708654 1160.
Proof. eexists. exact Record2026Certificate.alone. Qed.

(** The best that we know for it. *)
Theorem plain_2026_ratio : exists algorithm, has_ratio algorithm 1.5707645 1130.
Proof. eexists. exact Plain2026Certificate.alone. Qed.

(** With reserves. *)
Theorem record_2026b_ratio : exists algorithm, has_ratio algorithm 1.5672778 1961.
Proof. eexists. exact Record2026bCertificate.alone. Qed.

(** The record, which has reserves and tickets. *)
Theorem record_ratio : exists algorithm, has_ratio algorithm 1.5575637 1129.
Proof. eexists. exact RecordCertificate.alone. Qed.

(** The credits of the guard as it ships: 1/f for the fill 9/10, and the extras of large items. *)
Definition shipped_credits : credits :=
  {| rate := 10 # 9; extras := [(1 # 4, 21 # 1000); (1 # 3, 9 # 250); (1 # 2, 241 # 1000)] |}.

(** Any heuristic under that guard, with any slack K. *)
Theorem guard_ratio (h : heuristic) (K : Q) : 0 <= K ->
  has_ratio (guarded (parameters_of GuardCertificate.data) shipped_credits K h)
    1.5980158 (53 + K + 256).
Proof. exact (GuardCertificate.under_guard h K). Qed.

(** The same with the set that was tuned for the ratio alone, with no cap on the cost of long runs. *)
Theorem guard_2026_ratio (h : heuristic) (K : Q) : 0 <= K ->
  has_ratio (guarded (parameters_of Guard2026Certificate.data) shipped_credits K h)
    1.5921977 (82 + K + 256).
Proof. exact (Guard2026Certificate.under_guard h K). Qed.
