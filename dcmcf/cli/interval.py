"""Showing an interval. Every figure is rounded outward, so what is shown is proved too."""

import math
from decimal import ROUND_CEILING, ROUND_FLOOR
from fractions import Fraction

from certify.formats.text.decimals import shown
from certify.problem.numbers import float_above, float_below, relative_gap


def interval_document(lower: Fraction | None, upper: Fraction | None) -> dict[str, object]:
    """The keys `lower`, `upper` and `gap`, null where there is none, and the exact bounds as text."""
    gap = relative_gap(lower, upper)
    return {
        "lower": None if lower is None else float_below(max(lower, Fraction(0))),
        "upper": _above(upper),
        "gap": _above(gap),
        "exact": {
            "lower": None if lower is None else str(lower),
            "upper": None if upper is None else str(upper),
        },
    }


def interval_text(lower: Fraction | None, upper: Fraction | None) -> str:
    """For instance "0.1118 <= optimum <= 0.1132 (gap 1.26%)"."""
    text = "optimum" if lower is None else f"{shown(lower, 7, ROUND_FLOOR)} <= optimum"
    text += "" if upper is None else f" <= {shown(upper, 7, ROUND_CEILING)}"
    gap = relative_gap(lower, upper)
    return text if gap is None else f"{text} (gap {shown(100 * gap, 3, ROUND_CEILING)}%)"


def _above(value: Fraction | None) -> float | None:
    """None also stands for a value beyond the floats, which JSON cannot hold."""
    return None if value is None or math.isinf(result := float_above(value)) else result
