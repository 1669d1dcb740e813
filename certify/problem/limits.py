"""Bounds on input, set above real use, so that a hostile or mistaken file is refused quickly."""

MAX_DIGITS = 1000
"""Characters in one number."""

MAX_EXPONENT = 300
"""Magnitude of the decimal exponent in one number."""

MAX_PATHS = 500_000
"""Candidate paths in one instance."""

MAX_PATH_ARCS = 10_000_000
"""Arcs on all candidate paths together, and steps spent listing them for `"all"`."""

MAX_JSON_BYTES = 128 * 2**20
"""Size of a JSON file."""

MAX_UNPACKED_BYTES = 512 * 2**20
"""What a gzip file unpacks to."""

MAX_PACKING_RATIO = 20
"""The same, as a multiple of the file's size, or of `SMALL_FILE_BYTES` if that is more."""

MAX_TEXT_BYTES = 32 * 2**20
"""Size of any other file."""

MAX_NESTING = 200
"""Depth of JSON arrays and objects, XML elements or GML lists."""

MAX_JSON_OBJECTS = 8_000_000
"""Strings, arrays and objects in a JSON file, which take more memory than integers."""

BYTES_AN_OBJECT = 8
"""A larger JSON file may hold one of those for so many bytes."""

MAX_ITEMS = 1_000_000
"""Cells of a table, XML elements, GML values, lines of a text file, or unquoted decimals in JSON."""

MAX_WORDS = 4_000_000
"""Words and brackets in an SNDlib native file."""

MAX_DEMANDS = 200_000
"""Demands of a network that is read."""

MAX_ARCS = 20_000
"""Arcs of a network in which shortest paths are sought."""

MAX_SEARCH_STEPS = 20_000_000
"""Arcs examined in the search for shortest paths."""

MAX_SUM_BITS = 410_000
"""Bits in the numerator and the denominator of an exact sum."""

MAX_SUM_WORK = 1_000_000_000
"""Operations on exact sums that are no part of a check. `work` says what an operation is."""

PROOF_WORK_PER_BYTE = 500
"""Operations to check an upper bound, for each byte of its proof and the instance."""

FLOW_WORK_PER_BYTE = 60
"""Operations on the exact sums of a flow, for each byte of it and the instance."""

SMALL_FILE_BYTES = 1_000_000
"""A smaller certificate is allowed as much work as one of this size."""
