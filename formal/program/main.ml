(* Checks the certificate on standard input, and prints one JSON object.

   The exit code is 0 if it is valid, 1 if it is rejected, 2 if it is malformed, and 3 if the check could not
   finish. *)

module C = Extracted

let finish code fields =
  print_endline (Yojson.Safe.to_string (`Assoc fields));
  exit code

let refuse code why = finish code [ ("error", `String why) ]
let bound = function Some { C.qnum; qden } -> `String (Q.to_string (Q.make qnum qden)) | None -> `Null

let label (names : Reader.names) item number =
  let ids = match item with "arc" -> names.arc_ids | "commodity" -> names.commodity_ids | _ -> [] in
  match if Z.fits_int number then List.nth_opt ids (Z.to_int number) else None with
  | Some id -> Printf.sprintf "%s '%s'" item id
  | None when Z.geq number Reader.absent -> "an unknown " ^ item
  | None -> item ^ " " ^ Z.to_string number

let rec report names place = function
  | C.Within (part, inner) -> report names (place ^ part ^ ": ") inner
  | C.At (item, number, inner) -> report names (place ^ label names item number ^ ": ") inner
  | C.Rejected why -> finish 1 [ ("valid", `Bool false); ("reason", `String (place ^ why)) ]
  | C.Malformed why -> refuse 2 (place ^ why)
  | C.OutOfFuel -> refuse 3 (place ^ "there are too many labels")

(* A step's lists live until it ends. With room for them, few reach the major heap. *)
let minor_heap_words = 4 * 1024 * 1024
let space_overhead_percent = 200
let fuel = Z.of_int max_int

let () =
  Gc.set { (Gc.get ()) with minor_heap_size = minor_heap_words; space_overhead = space_overhead_percent };
  try
    let names, certificate = Reader.certificate (Json.read stdin) in
    match C.check fuel certificate with
    | C.Ok { at_least; at_most; strict } ->
        finish 0
          [ ("valid", `Bool true); ("lower", bound at_least); ("upper", bound at_most);
            ("strict", `Bool strict) ]
    | C.Fail fault -> report names "" fault
  with
  | Json.Malformed why -> refuse 2 why
  | Yojson.Json_error why -> refuse 2 ("not valid JSON: " ^ String.concat " " (String.split_on_char '\n' why))
  | Out_of_memory | Stack_overflow -> refuse 3 "it ran out of memory"
