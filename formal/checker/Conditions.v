(** * The conditions on a certificate that are tested exactly

    Each test mirrors a definition of [Parameters.v], [Credits.v] or [Certificate.v]. *)

From AH Require Export Certificate Sums.

(** Splits a passed test into its comparisons. *)
Ltac read_tests :=
  rewrite ?andb_true_iff, ?Qleb_true, ?Qltb_true, ?Qeq_bool_iff, ?forallb_forall in *.

(** Tests [answered_by]. *)
Definition test_answered (k k' : mode) : bool :=
  is_answering k' && Qeq_bool (lower k') (lower k) && Qeq_bool (upper k') (upper k)
  && eqb (is_large k') (is_large k).

(** Tests [descends]. *)
Fixpoint test_descends (top : Q) (modes : list mode) : bool :=
  match modes with
  | [] => Qeq_bool top 0
  | k :: rest =>
      Qeq_bool (upper k) top && (lower k <? upper k)
      && match role_of k, rest with
         | Only, _ => test_descends (lower k) rest
         | Plain _, k' :: later => test_answered k k' && test_descends (lower k) later
         | _, _ => false
         end
  end.

Lemma test_descends_sound : forall modes top, test_descends top modes = true -> descends top modes.
Proof.
  fix IH 1. intros [|k rest] top; cbn [test_descends descends]; read_tests; [easy|].
  intros [[starts wide] later]. repeat (split; [easy|]).
  destruct (role_of k); [now apply IH | | easy]. destruct rest as [|k' rest]; [easy|].
  unfold test_answered, answered_by in *. read_tests. rewrite eqb_true_iff in later.
  split; [tauto | now apply IH].
Qed.

(** Tests [ascends]. *)
Fixpoint test_ascends (bottom : Q) (reserves : list reserve) : bool :=
  match reserves with
  | [] => true
  | r :: rest =>
      Qeq_bool (reserve_lower r) bottom && (reserve_lower r <? reserve_upper r)
      && (0 <=? reserve_share r) && (reserve_share r <=? 1) && test_ascends (reserve_upper r) rest
  end.

Lemma test_ascends_sound reserves bottom :
  test_ascends bottom reserves = true -> ascends bottom reserves.
Proof. revert bottom. induction reserves; cbn; intros; read_tests; intuition. Qed.

(** Tests [valid_types]. *)
Definition test_types (k : mode) : bool :=
  (upper k <=? 1 # 3)
  && forallb (fun t => (0 <? share t) && (upper k <=? type_volume t) && (type_volume t <=? 1))
             (types_of k)
  && Qeq_bool (sum share (types_of k)) 1
  && (0 <? mean_content k).

Lemma test_types_sound k : test_types k = true -> valid_types k.
Proof.
  unfold test_types. read_tests. intros [[[? each] ?] ?].
  split; try easy; intros t listed%each; read_tests; tauto.
Qed.

(** Tests [valid_mode]. *)
Definition test_mode (k : mode) : bool :=
  match plan_of k with
  | HugePlan => false
  | LargePlan paired => (1 # 3 <=? lower k) && (0 <? paired) && (paired <=? 1)
  | SmallPlan _ | TinyPlan _ => test_types k
  end.

Lemma test_mode_sound k : test_mode k = true -> valid_mode k.
Proof.
  unfold test_mode, valid_mode.
  destruct (plan_of k); auto using test_types_sound; [easy | read_tests; tauto].
Qed.

(** Tests [valid_parameters]. *)
Definition test_parameters (P : parameters) : bool :=
  test_descends (1 # 2) (modes_of P) && forallb test_mode (modes_of P)
  && test_ascends (1 # 2) (reserves_of P).

Lemma test_parameters_sound P : test_parameters P = true -> valid_parameters P.
Proof.
  unfold test_parameters. read_tests. split; rewrite ?Forall_forall;
    intuition auto using test_descends_sound, test_mode_sound, test_ascends_sound.
Qed.

(** Tests [valid_credits]. *)
Definition test_credits (E : credits) : bool :=
  (0 <=? rate E) && forallb (fun entry => 0 <=? snd entry) (extras E).

Lemma test_credits_sound E : test_credits E = true -> valid_credits E.
Proof.
  unfold test_credits, valid_credits. rewrite Forall_forall. read_tests.
  setoid_rewrite Qleb_true. tauto.
Qed.

(** Tests [weights_ordered]. *)
Definition test_weights (sc : scenario) : bool :=
  (0 <=? sc_z sc) && (sc_z sc <=? sc_w sc) && (sc_w sc <=? 1).

Lemma test_weights_sound sc : test_weights sc = true -> weights_ordered sc.
Proof. unfold test_weights, weights_ordered. read_tests. tauto. Qed.

(** Tests [prices_signed]. *)
Definition test_prices (sc : scenario) : bool :=
  let signed X := match sc_low sc with Some low => same_side low X | None => false end
                  || (price sc X <=? 0) in
  signed SideA && signed SideB.

Lemma test_prices_sound sc : test_prices sc = true -> prices_signed sc.
Proof.
  unfold test_prices, prices_signed.
  destruct (sc_low sc) as [[]|]; cbn [same_side orb]; read_tests; intros signed []; tauto.
Qed.

(** Tests [threshold_constraints]. *)
Definition test_constraints (u v w z paired : Q) : bool :=
  (0 <=? u) && (u <=? v) && (v <=? 1)
  && (1 <=? u * (1 + paired) + z * (1 - paired))
  && (1 <=? u * paired + v)
  && (1 <=? v * (1 - paired) + 2 * u * paired + (1 - w) * paired).

(** Tests them if [k] is a mode of the threshold class. *)
Definition test_threshold (sc : scenario) (k : mode) : bool :=
  match plan_of k, is_threshold sc k with
  | LargePlan paired, true => test_constraints (sc_u sc k) (sc_v sc k) (sc_w sc) (sc_z sc) paired
  | _, _ => true
  end.

Lemma test_threshold_sound sc k paired :
  test_threshold sc k = true -> plan_of k = LargePlan paired -> is_threshold sc k = true ->
  threshold_constraints (sc_u sc k) (sc_v sc k) (sc_w sc) (sc_z sc) paired.
Proof.
  unfold test_threshold, test_constraints, threshold_constraints. intros passed large threshold.
  rewrite large, threshold in passed. read_tests. tauto.
Qed.
