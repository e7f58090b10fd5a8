(** * What a valid certificate proves *)

From AH Require Export Certificate Guarded.
From AH Require Import Budget HeaviestBin Progress.

(** The common core: bins ≤ W + Ψ + debt, and W ≤ R · OPT in the scenario in which the run ends. *)
Lemma state_within C R Psi st p slack :
  certifies C R Psi -> invariant (parameters_of C) st -> describes st p ->
  Psi + sum (debt (credits_of C)) st <= slack -> within R slack p.
Proof.
  intros [P_valid E_valid cover each] kept described enough.
  set (P := parameters_of C) in *. set (E := credits_of C) in *.
  split; [apply (described_valid P st); [easy | apply kept | easy]|]. intros other same fits.
  destruct (gaps_exist P P_valid st) as (gap & narrow & gaps & separated); try apply kept.
  destruct (low_exists P st) as [X low]; [apply kept|].
  destruct (cover X gap narrow gaps) as (listed & [stated low_there]%filter_In & in_listed).
  destruct (each listed stated) as (sc & sc_valid & wider).
  destruct (wider X gap narrow low_there in_listed) as [admitted inside].
  destruct gaps as (ordered & below_half & _).
  assert (at_end : setting P sc gap st)
    by (split; try easy; [now exists narrow | now exists X | apply sc_valid]).
  pose proof (bins_le_weight P E sc gap P_valid R Psi st at_end sc_valid p described) as bins.
  set (items := map (fun entry => (fst entry, is_kept (bin_at st (snd entry)))) p).
  assert (total : sum (fun item => worth P E sc gap (snd item) (fst item)) items
                  <= R * bins_used other).
  { apply (weight_le_optimum fst); [|unfold items; now rewrite map_map | easy].
    intros contents part. apply bin_worth with Psi; try easy; [lra | apply inside |].
    intros item (entry & <- & here)%part%in_map_iff. now apply (entries_valid _ _ described). }
  unfold items in total. rewrite sum_map in total. cbn [fst snd] in total. lra.
Qed.

(** Every legal run of Advanced Harmonic is a valid packing with at most R · OPT + Ψ bins. *)
Theorem legal_run_within C R Psi p st :
  certifies C R Psi -> legal_run (parameters_of C) p st -> within R Psi p.
Proof.
  intros certified legal.
  apply (legal_run_ends _ (credits_of C)) in legal as (kept & described & no_debt);
    [|apply certified].
  apply (state_within C R Psi st); try easy. lra.
Qed.

(** Without reserves, every legal run of the guard is a valid packing with at most
    R · OPT + Ψ + K + 256 bins. *)
Theorem guarded_run_within C R Psi K p g :
  certifies C R Psi -> reserves_of (parameters_of C) = [] -> 0 <= K ->
  guarded_run (parameters_of C) (credits_of C) K p g -> within R (Psi + K + 256) p.
Proof.
  intros certified none nonneg legal.
  apply guarded_run_ends in legal as (kept & described & budget); try easy; try apply certified.
  apply (state_within C R Psi (bins_of g)); try easy.
  unfold in_budget in budget. pose proof (recovered_at_most (diverted g)). lra.
Qed.

(** Advanced Harmonic has the certificate's ratio. *)
Theorem advanced_harmonic_ratio C R Psi :
  certifies C R Psi -> has_ratio (advanced_harmonic (parameters_of C)) R Psi.
Proof.
  intros certified input [st legal]%(advanced_harmonic_legal (parameters_of C)).
  now apply (legal_run_within C R Psi _ st).
Qed.

(** So has any heuristic under the guard. *)
Theorem guarded_ratio C R Psi K (h : heuristic) :
  certifies C R Psi -> reserves_of (parameters_of C) = [] -> 0 <= K ->
  has_ratio (guarded (parameters_of C) (credits_of C) K h) R (Psi + K + 256).
Proof.
  intros certified none nonneg input.
  intros [g legal]%(guarded_legal (parameters_of C) (credits_of C) K h).
  now apply (guarded_run_within C R Psi K _ g).
Qed.
