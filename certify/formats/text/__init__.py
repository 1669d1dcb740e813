"""From bytes to values. The checker trusts `packing`, `decoding` and `strict_json` to read a certificate.

`grids` and `workbooks` give rows of cells, in which `tables` finds the header that `headings` understands.
`xml_tree` gives elements. `numerals`, `quantities`, `ports` and `decimals` read and write numbers and units.
Imports only `certify.problem`, and calamine in the process that runs `workbook_cells`.
"""
