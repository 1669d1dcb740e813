(* A JSON document as the data of checker/Certificate.v.

   Only the instance has to be read rightly: a flow or a proof that is misread can only fail. But every value
   must fit its type in Coq, so a denominator is positive, and a number of type N or nat is not negative. *)

open Json
module C = Extracted

let fraction value =
  let q = rational value in
  { C.qnum = Q.num q; qden = Q.den q }

let zero = { C.qnum = Z.zero; qden = Z.one }

(* No arc, commodity, path or sum has this number, or a larger one. *)
let absent = Z.of_int max_int
let index value = match integer value with n when Z.sign n < 0 -> Z.sub absent n | n -> n

(* A name stands for its first place in the list. So a repeated id is a repeated number, which Coq refuses. *)
let numbering names =
  let places = Hashtbl.create 64 in
  let enter place name = if not (Hashtbl.mem places name) then Hashtbl.add places name (Z.of_int place) in
  List.iteri enter names;
  fun name -> Option.value (Hashtbl.find_opt places name) ~default:absent

(* What [read] finds in the item with that number. *)
let attribute items read ~default =
  let values = Array.of_list (List.map read items) in
  let count = Z.of_int (Array.length values) in
  fun n -> if Z.lt n count then values.(Z.to_int n) else default

let require_format name document =
  if field "format" text document <> name then malformed "the format is not %S" name;
  let is_one = function (`Intlit _ | `Floatlit _) as n -> Q.equal (rational n) Q.one | _ -> false in
  if not (field "version" is_one document) then malformed "the version is not 1"

(* The instance *)

type names =
  { arc_ids : string list; commodity_ids : string list; arc : string -> Z.t; commodity : string -> Z.t }

let named number value = number (text value)

let path_choice arc commodity =
  let listed = function
    | `Stringlit _ as word when text word = "all" -> None
    | paths -> Some (list (list (named arc)) paths)
  in
  match (field "paths" listed commodity, nullable "max_hops" integer commodity) with
  | Some paths, None -> C.Listed paths
  | None, None -> C.All
  | None, Some hops when Z.sign hops > 0 -> C.AllWithin hops
  | _ -> malformed "max_hops must be positive, and goes only with \"all\""

let instance document =
  require_format "dcmcf-instance" document;
  let arcs = field "arcs" (list Fun.id) document in
  let commodities = field "commodities" (list Fun.id) document in
  List.iter (only [ "id"; "from"; "to"; "capacity"; "latency" ]) arcs;
  List.iter (only [ "id"; "from"; "to"; "size"; "max_delay"; "paths"; "max_hops" ]) commodities;
  let arc_ids = List.map (field "id" text) arcs and commodity_ids = List.map (field "id" text) commodities in
  let arc = numbering arc_ids and commodity = numbering commodity_ids in
  let node = numbering (List.map (field "from" text) arcs @ List.map (field "to" text) arcs) in
  ( { arc_ids; commodity_ids; arc; commodity },
    { C.same_arc = Z.equal;
      arcs = List.map arc arc_ids;
      tail = attribute arcs (field "from" (named node)) ~default:absent;
      head = attribute arcs (field "to" (named node)) ~default:absent;
      capacity = attribute arcs (field "capacity" fraction) ~default:zero;
      latency = attribute arcs (optional "latency" fraction ~default:zero) ~default:zero;
      commodities = List.map commodity commodity_ids;
      source = attribute commodities (field "from" (named node)) ~default:absent;
      target = attribute commodities (field "to" (named node)) ~default:absent;
      size = attribute commodities (field "size" fraction) ~default:zero;
      max_delay = attribute commodities (field "max_delay" fraction) ~default:zero;
      paths = attribute commodities (path_choice arc) ~default:C.All } )

(* Refutations *)

let rows key read_rest =
  let row = function
    | `List (first :: rest) -> (index first, read_rest (List.map integer rest))
    | _ -> malformed "expected a row of integers"
  in
  optional key (list row) ~default:[]

let single = function [ n ] -> n | _ -> malformed "expected rows of two integers"
let weight_and_tolls = function mu :: tolls -> (mu, tolls) | [] -> malformed "a row is too short"

let rec pieces start = function
  | [ touch; theta ] -> [ { C.start; touch; theta } ]
  | touch :: theta :: next :: rest -> { C.start; touch; theta } :: pieces next rest
  | _ -> malformed "a piece is incomplete"

let multipliers step =
  { C.arc_prices = field "prices" (list integer) step;
    on_rows = rows "on" single step;
    path_rows = rows "paths" weight_and_tolls step;
    piece_rows = rows "pieces" (pieces Z.zero) step;
    grid = optional "grid" integer ~default:Z.one step;
    factor = optional "factor" integer ~default:Z.one step }

let step value =
  match field "rule" text value with
  | "branch" -> C.Branch (field "path" index value)
  | "empty" -> C.Empty
  | "limits" -> C.Limits (rows "low" single value, rows "high" single value)
  | "prices" ->
      let weights = try C.Ok (multipliers value) with Malformed why -> C.Fail (C.Malformed why) in
      C.Prices (rows "low" single value, rows "high" single value, weights)
  | rule -> malformed "%S is not a rule" rule

(* Forcing proofs *)

let quantity names sum name =
  let after prefix = from (String.length prefix) name in
  match String.split_on_char ':' name with
  | [ "path"; digits ] when is_digits digits && (digits = "0" || digits.[0] <> '0') ->
      C.OnPath (natural digits)
  | "commodity" :: _ :: _ -> C.OfCommodity (names.commodity (after "commodity:"))
  | "arc" :: _ :: _ when not (Z.equal (names.arc (after "arc:")) absent) -> C.OnArc (names.arc (after "arc:"))
  | "sum" :: _ :: _ -> C.Named (sum (after "sum:"))
  | _ -> C.Named absent

let terms quantity value = List.map (fun (name, weight) -> (quantity name, fraction weight)) (fields value)

let claim quantity = function
  | `List [ name; sign; bound ] when text sign = "<=" -> C.AtMost (named quantity name, fraction bound)
  | `List [ name; sign; bound ] when text sign = ">=" -> C.AtLeast (named quantity name, fraction bound)
  | _ -> malformed "expected a claim"

let conclusion quantity = function
  | `Stringlit _ as word when text word = "contradiction" -> C.Contradiction
  | claims -> C.Claims (list (claim quantity) claims)

let max_depth_of_cases = 24

let rec deduction quantity depth value =
  let shows = field "shows" (conclusion quantity) value in
  let weights key = optional key (terms quantity) ~default:[] value in
  let steps key = field key (list (deduction quantity (depth + 1))) value in
  match field "rule" text value with
  | "sum" -> C.BySum (weights "delays", weights "at", weights "terms", shows)
  | "cases" when depth = max_depth_of_cases -> malformed "cases are nested more than %d deep" depth
  | "cases" -> C.ByCases (field "path" (named quantity) value, steps "used", steps "unused", shows)
  | rule -> malformed "%S is not a rule" rule

let forcing names value =
  let sums = optional "sums" (list Fun.id) ~default:[] value in
  let sum = numbering (List.map (field "name" text) sums) in
  let quantity = quantity names sum in
  let definition entry = (field "name" (named sum) entry, field "terms" (terms quantity) entry) in
  C.Forcing (List.map definition sums, field "steps" (list (deduction quantity 0)) value)

(* The whole *)

let proof names value =
  let unit () = field "unit" fraction value and scale () = field "scale" integer value in
  let steps () = field "steps" (list step) value in
  match field "kind" text value with
  | "stranded" -> C.Stranded (field "commodity" (named names.commodity) value)
  | "refutation" -> C.Refutation (unit (), scale (), steps ())
  | "rents" -> C.Rents (unit (), scale (), field "weights" (list integer) value)
  | "projection" -> C.Projection (unit (), scale (), field "watched" (list index) value, steps ())
  | "forcing" -> forcing names value
  | kind -> malformed "%S is not a kind of proof" kind

let entry names value =
  { C.entry_commodity = field "commodity" (named names.commodity) value;
    entry_path = field "path" (list (named names.arc)) value;
    entry_x = field "x" fraction value }

let certificate document =
  require_format "dcmcf-certificate" document;
  let names, embedded = field "instance" instance document in
  let side key read value = (field "gamma" fraction value, field key read value) in
  ( names,
    { C.embedded;
      lower = nullable "lower" (side "flow" (list (entry names))) document;
      upper = nullable "upper" (side "proof" (proof names)) document } )
