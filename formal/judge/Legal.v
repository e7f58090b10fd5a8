(** * Deciding whether one move is legal

    An item and the number of its bin determine a move of Advanced Harmonic. The functions here
    find the rule that allows it and the next state, or answer [None]. *)

From AH Require Export Guard Sums.

(** The rule that allows a move, with the containers that it concerns. Only the counts of a test
    use it. *)
Inductive reason :=
| ByFill (j : nat)
| ByJoin (newcomer partner : container)
| ByOpen (newcomer : container)
| ByPromote (j : nat)
| ByDeclare (newcomer : container)
| ByFollow
| ByGrant
| ByClaim.

(** The answer, if the test holds. *)
Definition provided {A} (test : bool) (answer : A) : option A := if test then Some answer else None.

Lemma provided_some {A} test (a b : A) : provided test a = Some b -> test = true /\ a = b.
Proof. destruct test; cbn; intuition congruence. Qed.

(** Tests [none_larger]. *)
Definition test_none_larger (st : state) (j : nat) (size : Q) : bool :=
  forallb (fun b => match b with
                    | Alone (Single j' other) => negb (Nat.eqb j' j) || (other <=? size)
                    | _ => true
                    end) st.

Lemma test_none_larger_sound st j size : test_none_larger st j size = true -> none_larger st j size.
Proof.
  unfold test_none_larger. rewrite forallb_forall. intros each other here%each.
  rewrite Nat.eqb_refl in here. now apply Qleb_true.
Qed.

Section Advanced.
  Variable P : parameters.

  (** Whether c is of type 2, and its mode has a temporary container. *)
  Definition could_promote (st : state) (c : container) : bool :=
    match c with Declared j _ => existsb (is_temporary j) st | _ => false end.

  (** Decides the two rules that turn the temporary container of mode j into one of type 2. *)
  Definition judge_conversion (st : state) (c : container) (j : nat) (first : Q)
    : option (reason * bin) :=
    match c with
    | Declared j' size =>
        provided (Nat.eqb j' j && negb (existsb (accepts P c) st) && test_none_larger st j first)
          (ByPromote j, Alone (Double j first size))
    | Listed _ _ _ =>
        provided (lacks_type_2 P st j && test_none_larger st j first && fit P c (Declared j first))
          (ByDeclare c, together P c (Declared j first))
    | _ => None
    end.

  (** Decides [places]: what the bin b becomes when it gets the new container c. *)
  Definition judge_place (st : state) (c : container) (b : bin) : option (reason * bin) :=
    match b with
    | Empty =>
        provided (negb (existsb (accepts P c) st) && negb (could_promote st c)) (ByOpen c, Alone c)
    | Alone d =>
        if fit P c d then Some (ByJoin c d, together P c d)
        else match d with Single j first => judge_conversion st c j first | _ => None end
    | _ => None
    end.

  (** Decides [rule]. *)
  Definition judge_rule (st : state) (size : Q) (b : bin) : option (reason * bin) :=
    let j := mode_for P st size in
    if has_waiting P j b then Some (ByFill j, filled P j size b)
    else if existsb (has_waiting P j) st then None
    else judge_place st (new_container P st size) b.

  (** Decides [move]. *)
  Definition judge_move (st : state) (size : Q) (n : nat) : option (reason * state) :=
    match judge_rule st size (bin_at st n) with
    | Some (why, b) => provided (Nat.leb n (length st)) (why, put st n b)
    | None => None
    end.

  Lemma judge_conversion_sound st c j first why b :
    judge_conversion st c j first = Some (why, b) -> places P st c (Alone (Single j first)) b.
  Proof.
    destruct c; try easy; intros [tests [= _ <-]]%provided_some;
      rewrite !andb_true_iff, ?negb_true_iff, ?Nat.eqb_eq in tests.
    - destruct tests as [[-> ?] ?]. auto using Promote, test_none_larger_sound.
    - apply Declare; intuition auto using test_none_larger_sound.
  Qed.

  Lemma judge_place_sound st c b why b' : judge_place st c b = Some (why, b') -> places P st c b b'.
  Proof.
    destruct b as [| d | |]; try easy; cbn [judge_place].
    - intros [tests [= _ <-]]%provided_some. rewrite andb_true_iff, !negb_true_iff in tests.
      apply Open; [easy | now intros j size ->].
    - destruct (fit P c d) eqn:fits; [intros [= _ <-]; now apply Join |].
      destruct d; try easy. apply judge_conversion_sound.
  Qed.

  Lemma judge_rule_sound st size b why b' :
    judge_rule st size b = Some (why, b') -> rule P st size b b'.
  Proof.
    unfold judge_rule. destruct has_waiting eqn:waiting; [intros [= _ <-]; now apply Fill |].
    destruct existsb eqn:none; [easy |]. eauto using Start, judge_place_sound.
  Qed.

  Lemma judge_move_sound st size n why st' :
    judge_move st size n = Some (why, st') -> move P st size n st'.
  Proof.
    unfold judge_move. destruct judge_rule as [[why' b] |] eqn:allowed; [| easy].
    intros [?%Nat.leb_le [= _ <-]]%provided_some. eauto using Move, judge_rule_sound.
  Qed.
End Advanced.

(** A sum that stays in lowest terms, since the budget has a term for every bin of the heuristic. *)
Definition reduced_sum {A} (f : A -> Q) (l : list A) : Q :=
  fold_right (fun a rest => Qred (f a + rest)) 0 l.

Lemma reduced_sum_eq {A} (f : A -> Q) l : reduced_sum f l == sum f l.
Proof. induction l as [| a l IH]; [easy |]. cbn [sum]. rewrite <- IH. apply Qred_correct. Qed.

Section Guard.
  Variables (P : parameters) (E : credits) (K : Q).

  (** Tests [in_budget]. *)
  Definition test_budget (g : guard_state) : bool :=
    reduced_sum (debt E) (bins_of g) <=? K + recovered (diverted g).

  Lemma test_budget_sound g : test_budget g = true -> in_budget E K g.
  Proof. unfold test_budget. now rewrite Qleb_true, reduced_sum_eq. Qed.

  (** Decides the moves of the heuristic. *)
  Definition judge_heuristic (g : guard_state) (size : Q) (n : nat)
    : option (reason * guard_state) :=
    match bin_at (bins_of g) n with
    | Foreign sizes => provided (size + sum id sizes <=? 1) (ByFollow, give g n (size :: sizes))
    | Empty =>
        let next := give g n [size] in
        provided (Nat.eqb n (length (bins_of g)) && test_budget next) (ByGrant, next)
    | Alone (Huge false huge) =>
        let next := give g n [size; huge] in
        provided ((size + huge <=? 1) && test_budget next) (ByClaim, next)
    | _ => None
    end.

  (** Whether the heuristic borrows the bins of huge items. *)
  Variable borrows : bool.

  (** Whether a move is meant as the heuristic's. Either side may open a bin or join a lone huge
      item, so the guard tells whether it has [counted] the item as diverted. Of the items that it
      has not, Advanced Harmonic gets only the huge ones of a heuristic that borrows. *)
  Definition is_heuristics (g : guard_state) (size : Q) (n : nat) (counted : bool) : bool :=
    match bin_at (bins_of g) n with
    | Foreign _ => negb counted
    | _ => negb (counted || borrows && (1 # 2 <? size))
    end.

  (** Decides [guard_move]. *)
  Definition judge_guard (g : guard_state) (size : Q) (n : nat) (counted : bool)
    : option (reason * guard_state) :=
    if is_heuristics g size n counted then judge_heuristic g size n else
    match judge_move P (bins_of g) size n with
    | Some (why, st) =>
        Some (why, {| bins_of := st;
                      diverted := if counted then N.succ (diverted g) else diverted g |})
    | None => None
    end.

  Lemma judge_heuristic_sound g size n why g' :
    judge_heuristic g size n = Some (why, g') -> guard_move P E K g size n g'.
  Proof.
    unfold judge_heuristic. destruct bin_at as [| [[] | | | |] | |] eqn:there; try easy;
      intros [tests [= _ <-]]%provided_some;
      rewrite ?andb_true_iff, ?Qleb_true, ?Nat.eqb_eq in tests.
    - apply Grant; intuition auto using test_budget_sound.
    - apply Claim; intuition auto using test_budget_sound.
    - now apply Follow.
  Qed.

  Lemma judge_guard_sound g size n counted why g' :
    judge_guard g size n counted = Some (why, g') -> guard_move P E K g size n g'.
  Proof.
    unfold judge_guard. destruct is_heuristics; [apply judge_heuristic_sound |].
    destruct judge_move as [[why' st] |] eqn:allowed; [| easy].
    intros [= _ <-]. eauto using Divert, judge_move_sound.
  Qed.
End Guard.
