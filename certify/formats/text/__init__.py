"""From bytes to values. The checker trusts `decoding` and `strict_json` to read a certificate.

`tables` and `xml_tree` give structure with line numbers. `numerals`, `quantities` and `decimals` read and
write numbers and units. Imports only `certify.problem`.
"""
