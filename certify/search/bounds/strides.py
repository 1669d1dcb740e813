"""How far each tree of a ladder should go.

A stride is the logarithm of the factor by which the gap shrinks. The logarithm of a tree's size is close to
linear in it, with a slope that the last two trees show.
"""

import math
from typing import NamedTuple

# Each tree is meant to be at most about this many times the last.
_GROWTH = 2.0
# A tree may outgrow its plan up to this factor, and by so many leaves, which matters to small ones.
_MOST_GROWTH, _SPARE_LEAVES = _GROWTH**2.5, 40
# The stride that wins may be so many times the planned one.
_LAST_STRETCH = 1.4
_LEAST_STRIDE, _MOST_STRIDE = 1e-3, 1.0
# How steeply trees grow at first, the least part of that which one tree leaves, and a failure's factor.
_FIRST_SLOPE, _SLOPE_KEPT, _SLOPE_AFTER_FAILURE = 3.0, 0.6, 2.5
# A tree that closed never makes the slope so steep that the next stride is too short to take.
_SHORTEST_PLANNED = 3 * _LEAST_STRIDE
_STEEPEST = math.log(_GROWTH) / _SHORTEST_PLANNED
# The weight of the last tree in the slope.
_SLOPE_LEARNED = 0.75
# The final tree is planned at this part of the size that is allowed. Those before it leave it this part of
# the time.
_OF_SIZE, _OF_TIME = 0.93, 0.75


class Plan(NamedTuple):
    """The span that the next tree should leave, and the most leaves that it may have."""

    span: float
    most_leaves: int
    relief: float
    """Leaving so much more span would cut the tree by a factor of e."""


class Strides:
    """Plans trees, and learns from how they turn out."""

    def __init__(self) -> None:
        self._slope = _FIRST_SLOPE

    def plan(self, span: float, winning: float, leaves: int, in_time: float, in_size: float) -> Plan | None:
        """The tree after one of so many `leaves`, if time and size let it grow by these factors.

        The span is to shrink until it is `winning`. None if no stride is worth its tree.
        """
        growth = _growth(in_time, in_size)
        stride = min(math.log(growth) / self._slope, _MOST_STRIDE)
        if stride < _LEAST_STRIDE:
            return None
        # A small last stride would cost nearly a whole tree.
        stretch = _LAST_STRETCH if growth**_LAST_STRETCH < min(in_time, in_size) else 1
        left = winning if math.log(span / winning) < stretch * stride else span * math.exp(-stride)
        most = int(leaves * min(in_size, _MOST_GROWTH)) + (_SPARE_LEAVES if in_size > _MOST_GROWTH else 0)
        return Plan(left, most, left / self._slope)

    def closed(self, span: float, gain: float, leaves_before: int, leaves: int) -> None:
        """A tree has taken `gain` off the span."""
        stride, slope = -math.log1p(-min(gain / span, 1 - 1e-9)), self._slope
        seen = math.log((leaves + 1) / (leaves_before + 1)) / max(stride, 1e-9)
        self._slope = max(min(slope + _SLOPE_LEARNED * (seen - slope), _STEEPEST), _SLOPE_KEPT * slope)

    def failed(self, span: float, span_now: float) -> None:
        """A tree did not close. That says nothing about the slope if a better flow has ended it."""
        if span_now > (1 - _LEAST_STRIDE) * span:
            self._slope *= _SLOPE_AFTER_FAILURE


def _growth(in_time: float, in_size: float) -> float:
    """The trees grow evenly up to the final one, which takes what is left."""
    altogether = min(_OF_SIZE * in_size, _OF_TIME * in_time)
    trees = math.ceil(math.log(max(altogether, 1)) / math.log(_GROWTH))
    return altogether ** (1 / trees) if trees > 1 else max(min(in_time, _OF_SIZE * in_size), 1)
