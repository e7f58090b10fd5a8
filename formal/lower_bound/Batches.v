(** * An opponent's batches, and what any algorithm pays for them

    Each batch has a price, which every bin that is in use after it must pay. The prices are set so
    that a bin pays at least its weight. *)

From AH Require Export BinUse.

(** Sizes are whole, and parts of a capacity. If the input ends with this batch, [per] items of each
    size so far fit in one bin. A bin that is first used in this batch weighs at most the prices of
    this batch and the later ones together. *)
Record batch := { size : positive; per : nat; weight : Z; price : nat }.

Section Opponent.
  Context (capacity : positive).

  Definition item (b : batch) : Q := Zpos (size b) # capacity.

  Definition input (N : nat) (batches : list batch) : list Q :=
    flat_map (fun b => repeat (item b) N) batches.

  (** Any numbers of these items that fit in the room weigh at most the limit. *)
  Fixpoint weigh_at_most (batches : list batch) (room limit : Z) : Prop :=
    match batches with
    | [] => 0 <= room -> 0 <= limit
    | b :: later =>
        forall k, 0 <= k -> weigh_at_most later (room - k * Zpos (size b)) (limit - k * weight b)
    end%Z.

  Fixpoint prices (batches : list batch) : nat :=
    match batches with [] => O | b :: later => price b + prices later end.

  (** From each batch on, the prices cover the heaviest bin. *)
  Fixpoint priced (batches : list batch) : Prop :=
    match batches with
    | [] => True
    | _ :: later =>
        weigh_at_most batches (Zpos capacity) (Z.of_nat (prices batches)) /\ priced later
    end.

  Section Play.
    Context (algorithm : online_algorithm) (N : nat).

    (** The sum of each batch's price times a measure of the packing after that batch. *)
    Fixpoint cost (measure : packing -> Q) (earlier : list Q) (batches : list batch) : Q :=
      match batches with
      | [] => 0
      | b :: later =>
          let so_far := earlier ++ repeat (item b) N in
          number (price b) * measure (run algorithm so_far) + cost measure so_far later
      end.

    (** The weight that these batches add to a bin. *)
    Fixpoint weight_in (bin : nat) (earlier : list Q) (batches : list batch) : Z :=
      match batches with
      | [] => 0
      | b :: later =>
          Z.of_nat (held (run_after algorithm earlier (repeat (item b) N)) bin) * weight b
          + weight_in bin (earlier ++ repeat (item b) N) later
      end%Z.

    Lemma weight_in_room bin batches : forall earlier room limit,
      weigh_at_most batches room limit ->
      load (run algorithm (earlier ++ input N batches)) bin - load (run algorithm earlier) bin
        <= inject_Z room * (1 # capacity) ->
      (weight_in bin earlier batches <= limit)%Z.
    Proof.
      induction batches as [|b later IH]; cbn [weigh_at_most weight_in input flat_map];
        intros earlier room limit light fits.
      - apply light. rewrite app_nil_r in fits.
        assert (some : 0 <= inject_Z room * (1 # capacity)) by lra.
        unfold Qle in some. cbn in some. lia.
      - set (k := Z.of_nat (held _ bin)). apply Z.le_add_le_sub_l.
        eapply IH; [apply (light k); lia|].
        rewrite <- app_assoc, (run_continues _ _ (repeat _ _)), load_app.
        rewrite (load_of_equals (run_after _ _ _) _ _ _ (items_of_run _ _ _)). fold k.
        unfold Z.sub. rewrite inject_Z_plus, inject_Z_opp, inject_Z_mult.
        assert (part : item b == inject_Z (Zpos (size b)) * (1 # capacity))
          by (unfold Qeq; cbn; lia).
        fold (input N later) in fits. set (x := item b) in *. nra.
    Qed.

    Lemma used_pays_all bin batches : forall earlier,
      uses (run algorithm earlier) bin = true ->
      cost (fun p => one_if (uses p bin)) earlier batches == number (prices batches).
    Proof.
      induction batches as [|b later IH]; intros earlier used; cbn [cost prices]; [easy|].
      assert (still : uses (run algorithm (earlier ++ repeat (item b) N)) bin = true).
      { rewrite uses_spec, run_continues, map_app in *. auto with datatypes. }
      rewrite still, IH, Nat2Z.inj_add, inject_Z_plus by easy. cbn [one_if]. lra.
    Qed.

    (** A bin pays the price of each batch from its first on, and that covers its weight. *)
    Lemma bin_pays bin batches : forall earlier,
      priced batches -> valid (run algorithm (earlier ++ input N batches)) ->
      uses (run algorithm earlier) bin = false ->
      inject_Z (weight_in bin earlier batches)
      <= cost (fun p => one_if (uses p bin)) earlier batches.
    Proof.
      induction batches as [|b later IH]; intros earlier; [easy|]. intros [light rest] fits unused.
      destruct (uses (run algorithm (earlier ++ repeat (item b) N)) bin) eqn:used.
      - apply (weight_in_room bin _ earlier) in light.
        + rewrite Zle_Qle in light. cbn [cost prices] in *.
          rewrite Nat2Z.inj_add, inject_Z_plus in light. rewrite used, used_pays_all by easy.
          cbn [one_if]. lra.
        + specialize (fits bin). apply unused_is_empty in unused.
          assert (inject_Z (Zpos capacity) * (1 # capacity) == 1) by (unfold Qeq; cbn; lia). lra.
      - cbn [cost weight_in input flat_map] in *. rewrite app_assoc in fits.
        specialize (IH _ rest fits used). rewrite used.
        apply Nat.ltb_ge in used. unfold held in used.
        rewrite run_continues, map_app, count_occ_app in used.
        replace (held _ bin) with O by (unfold held; lia). cbn [one_if Z.of_nat Z.mul Z.add]. lra.
    Qed.

    Lemma all_weight bins batches : forall earlier,
      NoDup bins -> incl (map snd (run algorithm (earlier ++ input N batches))) bins ->
      sum (fun bin => inject_Z (weight_in bin earlier batches)) bins
      == number N * sum (fun b => inject_Z (weight b)) batches.
    Proof.
      induction batches as [|b later IH]; intros earlier distinct listed; cbn [weight_in sum].
      { rewrite sum_zero by easy. lra. }
      cbn [input flat_map] in listed. rewrite app_assoc in listed.
      set (p := run_after algorithm earlier (repeat (item b) N)).
      rewrite (sum_ext _ (fun bin => inject_Z (weight b) * number (held p bin)
                + inject_Z (weight_in bin (earlier ++ repeat (item b) N) later)))
        by (intros; rewrite inject_Z_plus, inject_Z_mult; lra).
      rewrite sum_plus, IH, sum_scale, all_held; auto.
      - unfold p. rewrite items_of_run, repeat_length. lra.
      - intros bin here. apply listed. rewrite !run_continues, !map_app. auto with datatypes.
    Qed.

    Lemma all_cost bins batches : forall earlier,
      NoDup bins ->
      sum (fun bin => cost (fun p => one_if (uses p bin)) earlier batches) bins
      <= cost bins_used earlier batches.
    Proof.
      induction batches as [|b later IH]; intros earlier distinct; cbn [cost].
      { now rewrite sum_zero. }
      rewrite sum_plus, sum_scale. apply Qplus_le_compat; [|now apply IH].
      pose proof (bins_at_least (run algorithm (earlier ++ repeat (item b) N)) bins distinct)
        as used.
      assert (0 <= number (price b)) by (unfold Qle; cbn; lia). nra.
    Qed.

    (** The bins at each stop, at that stop's price, pay for the weight of all the items. *)
    Lemma bins_pay batches :
      priced batches -> valid (run algorithm (input N batches)) ->
      number N * sum (fun b => inject_Z (weight b)) batches <= cost bins_used [] batches.
    Proof.
      intros light fits. set (bins := nodup Nat.eq_dec (map snd (run algorithm (input N batches)))).
      rewrite <- (all_weight bins batches []); [|apply NoDup_nodup | intros bin; apply nodup_In].
      eapply Qle_trans; [|apply (all_cost bins), NoDup_nodup].
      apply sum_le. intros bin _. now apply bin_pays.
    Qed.
  End Play.
End Opponent.
