(* Gives the extracted judge the runs that ah-trace prints, and counts the rules that they reach.
   It fails at the first illegal move, or if a rule is never reached. *)

open Extracted

let fail format = Printf.ksprintf (fun message -> prerr_endline message; exit 1) format

(* Reading. tools/ah-trace/src/text.rs describes the format. *)

let word () = Scanf.scanf " %s" Fun.id
let small () = Scanf.scanf " %d" Fun.id
let flag () = Scanf.scanf " %B" Fun.id

let rec to_positive n =
  if n = 1 then XH else if n mod 2 = 0 then XO (to_positive (n / 2)) else XI (to_positive (n / 2))

let to_z n = if n = 0 then Z0 else Zpos (to_positive n)
let rec to_nat n = if n = 0 then O else S (to_nat (n - 1))
let rec of_nat = function O -> 0 | S n -> 1 + of_nat n

let whole digits =
  let append number digit =
    Z.add (Z.mul (to_z 10) number) (to_z (Char.code digit - Char.code '0')) in
  Seq.fold_left append Z0 (String.to_seq digits)

let fraction () =
  Scanf.scanf " %[0-9]/%[0-9]" (fun above below ->
    { qnum = whole above; qden = Z.to_pos (whole below) })

(* OCaml evaluates the parts of a tuple in no fixed order. *)
let pair first second () = let a = first () in (a, second ())

let list element =
  let rec more count = if count = 0 then [] else let a = element () in a :: more (count - 1) in
  more (small ())

let mode () =
  let lower, upper = pair fraction fraction () in
  let plan_of =
    match word () with
    | "large" -> LargePlan (fraction ())
    | "small" -> SmallPlan (list (pair (fun () -> to_positive (small ())) fraction))
    | "tiny" -> TinyPlan (list (pair fraction fraction))
    | other -> fail "%S is no kind of class" other
  in
  let amount () = match whole (word ()) with Zpos n -> Npos n | _ -> N0 in
  let role_of =
    match word () with
    | "only" -> Only
    | "plain" -> Plain (amount ())
    | "answering" -> Answering (amount ())
    | other -> fail "%S is no role of a mode" other
  in
  { lower; upper; plan_of; role_of }

let reserve_class () =
  let reserve_lower, reserve_upper = pair fraction fraction () in
  { reserve_lower; reserve_upper; reserve_share = fraction () }

let answer = pair fraction (fun () -> to_nat (small ()))

(* Reads the rest of a run, and judges it. *)
let verdict parameters =
  match word () with
  | "alone" -> judge_run parameters (list answer)
  | "guarded" when parameters.reserves_of <> [] -> fail "the guard has no rule for reserves"
  | "guarded" ->
      let rate, slack = pair fraction fraction () in
      let extras = list (pair fraction fraction) in
      let borrows = flag () in
      judge_guarded_run parameters { rate; extras } slack borrows (list (pair answer flag))
  | other -> fail "%S is no kind of run" other

(* Counting. A rule is split by the kinds of its containers. *)

let class_kind parameters j =
  match (mode_at parameters j).plan_of with
  | HugePlan -> "huge"
  | LargePlan _ -> "large"
  | SmallPlan _ -> "small"
  | TinyPlan _ -> "tiny"

let kind parameters = function
  | Huge (reserved, _) -> if reserved then "reserved" else "huge"
  | Single _ -> "type 1"
  | Declared _ | Double _ -> "type 2"
  | Listed (j, _, _) as c ->
      (if is_positive parameters c then "positive " else "negative ") ^ class_kind parameters j

(* As a partner, a small container and a tiny one are alike. *)
let partner_kind parameters = function Listed _ -> "small or tiny" | c -> kind parameters c

let case_name parameters = function
  | ByFill j -> "Fill: " ^ class_kind parameters j
  | ByJoin (c, d) -> "Join: " ^ kind parameters c ^ " to " ^ partner_kind parameters d
  | ByOpen c -> "Open: " ^ kind parameters c
  | ByPromote _ -> "Promote"
  | ByDeclare c -> "Declare: " ^ kind parameters c
  | ByFollow -> "Follow"
  | ByGrant -> "Grant"
  | ByClaim -> "Claim"

(* The pick that a move makes, if the item's class has two modes. *)
let pick_name parameters why =
  let picked =
    match why with
    | ByFill j -> if is_large (mode_at parameters j) then Some j else None
    | ByJoin (c, _) | ByOpen c | ByDeclare c -> Some (mode_number c)
    | ByPromote j -> Some j
    | ByFollow | ByGrant | ByClaim -> None
  in
  Option.bind picked (fun j ->
    match (mode_at parameters j).role_of with
    | Only -> None
    | Plain _ -> Some ("Pick: plain " ^ class_kind parameters j)
    | Answering _ -> Some ("Pick: answering " ^ class_kind parameters j))

let picks =
  [ "large"; "small"; "tiny" ]
  |> List.concat_map (fun kind -> [ "Pick: plain " ^ kind; "Pick: answering " ^ kind ])

(* Every case that the rules allow. Two large items and one more never fit together. *)
let cases =
  let each = List.map in
  let positive = [ "positive small"; "positive tiny" ]
  and negative = [ "negative small"; "negative tiny" ] in
  let joins newcomers partners =
    List.concat_map (fun c -> each (fun d -> "Join: " ^ c ^ " to " ^ d) partners) newcomers
  in
  each (( ^ ) "Fill: ") [ "large"; "small"; "tiny" ]
  @ each (( ^ ) "Open: ") ([ "huge"; "reserved"; "type 1"; "type 2" ] @ positive @ negative)
  @ joins ("huge" :: positive) [ "type 1"; "small or tiny" ]
  @ joins [ "reserved" ] [ "type 1" ]
  @ joins [ "type 1" ] [ "huge"; "reserved"; "small or tiny" ]
  @ joins [ "type 2" ] [ "small or tiny" ]
  @ joins negative [ "huge"; "type 2"; "small or tiny" ]
  @ [ "Promote" ] @ each (( ^ ) "Declare: ") negative

let guard_cases = [ "Follow"; "Grant"; "Claim" ]

(* The groups of runs, each with what it must reach. Under the guard few items get to Advanced
   Harmonic, so there each of its rules is enough, in any one of its cases. Every group must reach
   every pick. *)
let groups =
  let alone = cases @ picks in
  let guarded = [ "Fill"; "Open"; "Join"; "Promote"; "Declare" ] @ picks @ guard_cases in
  [ ("u64", alone); ("fractions", alone); ("guard-u64", guarded); ("guard-fractions", guarded) ]

let counts = Hashtbl.create 256
let times key = Option.value (Hashtbl.find_opt counts key) ~default:0
let note key = Hashtbl.replace counts key (times key + 1)

let judge_one group =
  let label = word () in
  let modes_of = list mode in
  let parameters = { modes_of; reserves_of = list reserve_class } in
  if not (test_parameters parameters) then fail "the parameters of run %s are not valid" label;
  match verdict parameters with
  | Refused move -> fail "illegal: move %d of run %s (%s)" (1 + of_nat move) label group
  | Accepted reasons ->
      note (group, "runs");
      reasons |> List.iter (fun why ->
        let case = case_name parameters why in
        let rule = List.hd (String.split_on_char ':' case) in
        List.sort_uniq compare ([ "moves"; rule; case ] @ Option.to_list (pick_name parameters why))
        |> List.iter (fun name -> note (group, name)))

let print_row name cell =
  Printf.printf "%-40s" name;
  groups |> List.iter (fun (group, _) -> Printf.printf "%17s" (cell group));
  print_newline ()

let report () =
  print_row "judged legal" Fun.id;
  cases @ picks @ guard_cases @ [ "moves"; "runs" ]
  |> List.iter (fun name -> print_row name (fun group -> string_of_int (times (group, name))));
  groups |> List.iter (fun (group, expected) ->
    expected |> List.iter (fun name ->
      if times (group, name) = 0 then fail "no run of the group %s reaches %S" group name))

let rec judge_all () =
  match word () with
  | "end" -> report ()
  | "" -> fail "the runs are cut off"
  | group -> judge_one group; judge_all ()

let () = judge_all ()
