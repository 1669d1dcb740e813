"""Bounds on input, set above real use, so that a hostile or mistaken file is refused quickly."""

MAX_DIGITS = 1000
"""Characters in one number."""

MAX_EXPONENT = 300
"""Magnitude of the decimal exponent in one number."""

MAX_PATHS = 500_000
"""Candidate paths in one instance."""

MAX_PATH_ARCS = 10_000_000
"""Arcs on all candidate paths together, and steps spent listing them for `"all"`."""
