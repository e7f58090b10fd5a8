(* Runs the extracted rules of five_thirds on inputs that the Rust packer has packed, and counts the
   cases that they reach. It fails at the first item whose bins differ, or if a case is not reached.

   It reads the number of inputs, and of each the capacity, the count, and every item's whole size
   and bin. Three numbers on the command line take the place of the quotas. *)

open Five_thirds

let fail format = Printf.ksprintf (fun message -> prerr_endline message; exit 1) format

let rec to_nat n = if n = 0 then O else S (to_nat (n - 1))
let rec of_nat = function O -> 0 | S n -> 1 + of_nat n

let quotas =
  match Array.map int_of_string_opt Sys.argv with
  | [| _ |] -> quota
  | [| _; Some first; Some second; Some later |] ->
      fun specials -> to_nat (match specials with O -> first | S O -> second | _ -> later)
  | _ -> fail "give three quotas or none"

(* Reading. A size is in binary, as Coq's numbers are. *)

let positive () =
  let append number digit = if digit = '1' then XI number else XO number in
  Scanf.scanf " 1%[01]" (String.fold_left append XH)

let rec items capacity count =
  if count = 0 then []
  else
    let size = { qnum = Zpos (positive ()); qden = capacity } in
    let bin = Scanf.scanf " %d" Fun.id in
    (size, bin) :: items capacity (count - 1)

(* The cases. *)

let diversion nth outcome = Printf.sprintf "%s special bin: %s" nth outcome
let nths = [ "first"; "second"; "a later" ]
let hosted = "the item joins a large single"
let newer = "the new item is smaller"
let tie = "the two items are equal"
let older = "the old item is smaller"

let one = { qnum = Zpos XH; qden = XH }
let has_room size bin = qle_bool (qplus (level bin) size) one

(* Each is a test of the size, the state before, and the item's bin before and after. *)
let plain_cases = [
  ("a large item opens a bin", fun size _ bin _ -> large size && bin.contents = []);
  ("a large item joins a special one", fun size _ bin _ -> large size && special bin);
  ("a large item joins a regular bin", fun size _ bin _ -> large size && (single bin || multi bin));
  ("a small item passes a special bin with room", fun size state _ _ ->
     not (large size) && List.exists (fun bin -> special bin && has_room size bin) state);
  ("two small items make a low bin", fun size _ bin after ->
     not (large size) && small_single bin && waits after);
  ("two small items reach 3/4 at the quota", fun size state bin _ ->
     not (large size) && small_single bin && count waits state = quotas (count special state));
  ("a large item makes a low bin", fun size _ _ after -> large size && waits after);
  ("a large single turns low", fun _ _ bin after -> large_single bin && waits after);
  ("a waiting bin stays low", fun _ _ bin after -> waits bin && waits after);
  ("a waiting bin reaches 3/4", fun _ _ bin after -> waits bin && not (waits after));
]

let cases_of size before at after =
  let specials state = of_nat (count special state) in
  let bin = bin_at before at and bin_after = bin_at after at in
  if specials after = specials before then
    List.filter_map (fun (name, test) -> if test size before bin bin_after then Some name else None)
      plain_cases
  else
    let outcome =
      if large_single bin then hosted
      else if not (special bin_after) then older
      else if qle_bool (level (List.find small_single before)) size then tie
      else newer
    in
    [ diversion (List.nth nths (min 2 (specials before))) outcome ]

let counts =
  let diversions nth = List.map (diversion nth) [ hosted; newer; tie; older ] in
  List.map (fun name -> (name, ref 0)) (List.map fst plain_cases @ List.concat_map diversions nths)

(* Comparing. *)

let follow input items =
  let compare (item, before) (size, expected) (at, after) =
    if of_nat at <> expected then
      fail "differs: item %d of input %d, bin %d for %d" item input (of_nat at) expected;
    List.iter (fun name -> incr (List.assoc name counts)) (cases_of size before at after);
    (item + 1, after)
  in
  ignore (List.fold_left2 compare (1, []) items (steps quotas [] (List.map fst items)))

let () =
  for input = 1 to Scanf.scanf " %d" Fun.id do
    let capacity = positive () in
    follow input (items capacity (Scanf.scanf " %d" Fun.id))
  done;
  List.iter (fun (name, times) -> Printf.printf "%8d  %s\n" !times name) counts;
  List.iter (fun (name, times) -> if !times = 0 then fail "no input reaches: %s" name) counts
