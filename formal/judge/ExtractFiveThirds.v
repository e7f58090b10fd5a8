(** * The rules of [five_thirds] as an OCaml module

    Numbers stay as Coq defines them. [beside.ml] runs the module beside the Rust packer. *)

From Coq Require Import Extraction ExtrOcamlBasic.
From AH Require Import FiveThirds.

(** The text of [place] with the quota as an argument, so that the test can try wrong ones. *)
Definition place_with : (nat -> nat) -> Q -> state -> nat * state :=
  ltac:(let rules := eval unfold place, over_quota in place in
        match eval pattern quota in rules with ?with_any _ => exact with_any end).

(** Each item's bin, and the state after it. *)
Fixpoint steps (quotas : nat -> nat) (s : state) (items : list Q) : list (nat * state) :=
  match items with
  | [] => []
  | size :: later => let step := place_with quotas size s in step :: steps quotas (snd step) later
  end.

Theorem steps_are_five_thirds input :
  map fst (steps quota [] input) = map snd (run five_thirds input).
Proof.
  unfold run. change (@nil bin) with (state_after []). generalize (@nil Q).
  induction input as [|size later IH]; intros earlier; [easy|].
  cbn [steps run_after map]. change (place_with quota) with place. rewrite <- IH.
  unfold state_after at 3. now rewrite fold_left_app.
Qed.

Extraction "judge/five_thirds.ml" steps quota.
