(** * The algorithms make legal moves, so the rules never get stuck *)

From AH Require Export Changes Guarded.

(** ** Advanced Harmonic *)

Lemma largest_temporary_spec j st :
  match largest_temporary j st with
  | Some (n, size) => bin_at st n = Alone (Single j size) /\ none_larger st j size
  | None => forall size, ~ In (Alone (Single j size)) st
  end.
Proof.
  induction st as [|b st IH]; [now intros size|]. unfold none_larger in *. cbn [largest_temporary].
  destruct (largest_temporary j st) as [[n best]|]; cbn [option_map fst snd].
  - destruct IH as [found largest].
    assert (passed : (forall size, b = Alone (Single j size) -> size <= best) ->
                     bin_at (b :: st) (S n) = Alone (Single j best) /\
                     none_larger (b :: st) j best).
    { split; [easy | intros other [? | ?]; auto]. }
    destruct b as [|[|j' size| | |]| |]; try now apply passed.
    destruct (Nat.eqb_spec j' j) as [-> | other]; [|cbn [andb]; apply passed; congruence].
    destruct (Qltb_spec size best); [apply passed; intros ? [= <-]; lra|].
    split; [easy|]. intros other [[= <-] | ?%largest]; lra.
  - assert (passed : (forall size, b <> Alone (Single j size)) ->
                     forall size, ~ In (Alone (Single j size)) (b :: st)) by firstorder.
    destruct b as [|[|j' size| | |]| |]; try now apply passed.
    destruct (Nat.eqb_spec j' j) as [-> | other]; [|cbn [andb]; apply passed; congruence].
    split; [easy|]. now intros other [[= <-] | ?%IH]; [apply Qle_refl|].
Qed.

Section Progress.
  Variable P : parameters.

  (** The rules let the new container c go to the bin of this answer. *)
  Definition may_place (st : state) (c : container) (answer : nat * bin) : Prop :=
    (fst answer <= length st)%nat /\ places P st c (bin_at st (fst answer)) (snd answer).

  Lemma place_alone_legal st c :
    existsb (accepts P c) st = false -> may_place st c (place_alone st c).
  Proof.
    intros nowhere.
    assert (opens : (forall j size, c = Declared j size -> existsb (is_temporary j) st = false) ->
                    may_place st c (length st, Alone c)).
    { split; [easy|]. cbn [fst snd]. rewrite bin_at_end. now apply Open. }
    destruct c as [| |j size| |]; try now apply opens.
    cbn [place_alone]. pose proof (largest_temporary_spec j st) as found.
    destruct (largest_temporary j st) as [[n first]|].
    - destruct found as [there largest]. split; cbn [fst snd].
      + apply Nat.lt_le_incl, bin_at_in. now rewrite there.
      + rewrite there. now apply Promote.
    - apply opens. intros ? ? [= <- _]. apply existsb_false.
      intros [|[|j' other| | |]| |] here; try easy.
      apply Nat.eqb_neq. intros ->. now apply found in here.
  Qed.

  Lemma place_legal st c : may_place st c (place P st c).
  Proof.
    unfold place. destruct (existsb (accepts P c) st) eqn:some.
    - destruct (index_of_found _ _ Empty some) as [inside accepted].
      set (n := index_of _ st) in *. fold (bin_at st n) in accepted.
      destruct (bin_at st n) as [|d| |] eqn:there; try easy.
      split; cbn [fst snd]; [lia|]. rewrite there. now apply Join.
    - rewrite index_of_missing, bin_at_end by easy. now apply place_alone_legal.
  Qed.

  (** In any state and for any item, [next_move] is legal. *)
  Theorem next_move_legal st size :
    move P st size (fst (next_move P st size)) (snd (next_move P st size)).
  Proof.
    unfold next_move. destruct (existsb (has_waiting P (mode_for P st size)) st) eqn:some.
    - destruct (index_of_found _ _ Empty some) as [inside waiting].
      apply Move; [now apply Nat.lt_le_incl | now apply Fill].
    - destruct (place_legal st (new_container P st size)) as [inside placed].
      destruct (place P st _) as [n b]. apply Move; [easy | now apply Start].
  Qed.

  (** ** The guard *)

  Variables (E : credits) (K : Q).

  Lemma if_in_budget_spec g n sizes answer :
    if_in_budget E K g n sizes = Some answer ->
    answer = (n, give g n sizes) /\ in_budget E K (give g n sizes).
  Proof.
    unfold if_in_budget, in_budget. destruct (_ <=? _) eqn:allowed; [|easy].
    intros [= <-]. now apply Qleb_true in allowed.
  Qed.

  Lemma granted_legal g size wish answer :
    granted E K g size wish = Some answer -> guard_move P E K g size (fst answer) (snd answer).
  Proof.
    destruct wish as [n|]; cbn [granted].
    - destruct (bin_at (bins_of g) n) as [|[[] huge| | | |]| |sizes] eqn:there; try easy.
      + destruct (Qleb_spec (size + huge) 1); [|easy].
        intros [-> allowed]%if_in_budget_spec. now apply Claim.
      + destruct (Qleb_spec (size + sum id sizes) 1); [|easy]. intros [= <-]. now apply Follow.
    - destruct (1 # 2 <? size); [easy|]. intros [-> allowed]%if_in_budget_spec. now apply Grant.
  Qed.

  (** Whatever the heuristic wishes, [guard_next] is legal. *)
  Theorem guard_next_legal g size wish :
    guard_move P E K g size
      (fst (guard_next P E K g size wish)) (snd (guard_next P E K g size wish)).
  Proof.
    unfold guard_next.
    destruct (granted E K g size wish) eqn:answer; [now apply granted_legal with wish|].
    pose proof (next_move_legal (bins_of g) size). destruct (next_move P _ size). now apply Divert.
  Qed.
End Progress.

(** ** Whole runs *)

(** What each step keeps true of the packing and the state holds at the end of the run. *)
Lemma online_run {S} (start : S) next (holds : packing -> S -> Prop) :
  holds [] start ->
  (forall p s size, holds p s -> is_item size ->
     holds (p ++ [(size, fst (next s size))]) (snd (next s size))) ->
  forall input, Forall is_item input -> exists s, holds (run (online start next) input) s.
Proof.
  intros at_start kept.
  set (after earlier := fold_left (fun s item => snd (next s item)) earlier start).
  enough (from : forall coming, Forall is_item coming ->
            forall earlier p, holds p (after earlier) ->
            exists s, holds (p ++ run_after (online start next) earlier coming) s).
  { intros input items. now apply (from input items [] []). }
  induction 1 as [|size later item _ IH]; intros earlier p so_far; cbn [run_after].
  - rewrite app_nil_r. eauto.
  - change (?entry :: ?rest) with ([entry] ++ rest) at 1. rewrite app_assoc. apply IH.
    unfold after. rewrite fold_left_app. now apply kept.
Qed.

Theorem advanced_harmonic_legal P input :
  Forall is_item input -> exists st, legal_run P (run (advanced_harmonic P) input) st.
Proof.
  apply online_run; [constructor|].
  intros p st size so_far item. apply run_move with st; auto using next_move_legal.
Qed.

Theorem guarded_legal P E K h input :
  Forall is_item input -> exists g, guarded_run P E K (run (guarded P E K h) input) g.
Proof.
  intros items.
  destruct (online_run ([], guard_start) (guarded_next P E K h)
              (fun p s => guarded_run P E K p (snd s))) with input as [s legal]; eauto.
  - constructor.
  - intros p [earlier g] size so_far item. cbn [guarded_next].
    pose proof (guard_next_legal P E K g size (h earlier (bins_of g) size)).
    destruct (guard_next P E K g size _). now apply guarded_move with g.
Qed.

Lemma run_after_items algorithm coming : forall earlier,
  items_of (run_after algorithm earlier coming) = coming.
Proof. induction coming as [|size later IH]; intros earlier; cbn; [|f_equal]; auto. Qed.

(** A run packs its input, whatever the algorithm. *)
Lemma run_items algorithm input : items_of (run algorithm input) = input.
Proof. apply run_after_items. Qed.
