(* JSON values as the format reads them: see "The file" in docs/reference/certificates.md. *)

exception Malformed of string

type t = Yojson.Raw.t

let malformed format = Printf.ksprintf (fun why -> raise (Malformed why)) format
let max_characters = 1000
let max_exponent = 300
let max_integer_bits = 1024

let rec require_plain : t -> unit = function
  | `Assoc fields ->
      if List.compare_lengths (List.sort_uniq String.compare (List.map fst fields)) fields <> 0 then
        malformed "a key is repeated";
      List.iter (fun (_, value) -> require_plain value) fields
  | `List items -> List.iter require_plain items
  | `Null | `Bool _ | `Intlit _ | `Floatlit _ | `Stringlit _ -> ()
  | _ -> malformed "not valid JSON"

(* Raw values keep every number as it was written. *)
let read channel =
  let value = Yojson.Raw.from_channel channel in
  require_plain value;
  value

let fields : t -> (string * t) list = function `Assoc fields -> fields | _ -> malformed "expected an object"
let list read : t -> 'a list = function `List items -> List.map read items | _ -> malformed "expected a list"

let text : t -> string = function
  | `Stringlit quoted when String.contains quoted '\\' -> Yojson.Safe.(Util.to_string (from_string quoted))
  | `Stringlit quoted -> String.sub quoted 1 (String.length quoted - 2)
  | _ -> malformed "expected a string"

let optional key read ~default value =
  match List.assoc_opt key (fields value) with
  | None -> default
  | Some inner -> ( try read inner with Malformed why -> malformed "%s: %s" key why)

let field key read value =
  match optional key (fun inner -> Some (read inner)) ~default:None value with
  | Some found -> found
  | None -> malformed "the key %S is missing" key

let nullable key read = optional key (function `Null -> None | inner -> Some (read inner)) ~default:None

let only keys value =
  List.iter (fun (key, _) -> if not (List.mem key keys) then malformed "unknown key %S" key) (fields value)

let integer : t -> Z.t = function
  | `Intlit digits ->
      let n = Z.of_string_base 10 digits in
      if Z.numbits n > max_integer_bits then malformed "an integer has more than %d bits" max_integer_bits;
      n
  | _ -> malformed "expected an integer"

let spaces =
  [ (0x09, 0x0D); (0x1C, 0x20); (0x85, 0x85); (0xA0, 0xA0); (0x1680, 0x1680); (0x2000, 0x200A);
    (0x2028, 0x2029); (0x202F, 0x202F); (0x205F, 0x205F); (0x3000, 0x3000) ]
  |> List.concat_map (fun (first, last) -> List.init (last - first + 1) (( + ) first))
  |> List.map (fun code ->
         let buffer = Buffer.create 3 in
         Buffer.add_utf_8_uchar buffer (Uchar.of_int code);
         Buffer.contents buffer)

let is_digits s = s <> "" && String.for_all (fun c -> '0' <= c && c <= '9') s
let from index s = String.sub s index (String.length s - index)

let rec trim s =
  let starts prefix = String.starts_with ~prefix s and ends suffix = String.ends_with ~suffix s in
  match (List.find_opt starts spaces, List.find_opt ends spaces) with
  | Some space, _ -> trim (from (String.length space) s)
  | _, Some space -> trim (String.sub s 0 (String.length s - String.length space))
  | None, None -> s

let natural s = if is_digits s then Z.of_string_base 10 s else malformed "expected a rational"

let signed negate read s =
  if String.starts_with ~prefix:"-" s then negate (read (from 1 s))
  else read (if String.starts_with ~prefix:"+" s then from 1 s else s)

let power_of_ten n = Q.of_bigint (Z.pow (Z.of_int 10) n)

let decimal s =
  match String.split_on_char '.' s with
  | [ whole ] -> Q.of_bigint (natural whole)
  | [ whole; part ] -> Q.div (Q.of_bigint (natural (whole ^ part))) (power_of_ten (String.length part))
  | _ -> malformed "expected a rational"

let unsigned s =
  match (String.split_on_char '/' s, String.split_on_char 'e' (String.lowercase_ascii s)) with
  | [ above; below ], _ when Z.sign (natural below) > 0 -> Q.make (natural above) (natural below)
  | _, [ mantissa; power ] ->
      let power = signed Z.neg natural power in
      if Z.gt (Z.abs power) (Z.of_int max_exponent) then malformed "an exponent is beyond %d" max_exponent;
      (if Z.sign power < 0 then Q.div else Q.mul) (decimal mantissa) (power_of_ten (abs (Z.to_int power)))
  | _ -> decimal s

let rational (value : t) =
  let written = match value with `Intlit s | `Floatlit s -> s | _ -> text value in
  if String.length written > max_characters then
    malformed "a number has more than %d characters" max_characters;
  try signed Q.neg unsigned written with Malformed _ -> signed Q.neg unsigned (trim written)
