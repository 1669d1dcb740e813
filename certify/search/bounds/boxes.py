"""What is known in one case of a refutation, and the bounds that follow from the delay limits alone."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from certify.models.network import Floats, Ints, Mask, Network
from certify.search.bounds.proof_steps import Choice, Deduction, Step

_MAX_ROUNDS = 12
# A bound is worth a step if it removes this part of the range.
_WORTHWHILE = 2e-3


@dataclass(frozen=True, eq=False)
class Hops:
    """Each path on each of its arcs, by arc and then by path. A group is one commodity's hops on one arc."""

    network: Network
    path: Ints
    arc: Ints
    group: Ints
    first: Ints
    """Each group's first hop."""
    along_paths: Ints
    """The hops, path after path, from source to target."""

    @cached_property
    def group_arc(self) -> Ints:
        return self.arc[self.first]

    @cached_property
    def group_owner(self) -> Ints:
        return self.network.owner[self.path[self.first]]


def hops_of(network: Network) -> Hops:
    """Lay the hops out."""
    order = np.argsort(network.hop_arc, kind="stable")
    path, arc = network.hop_path[order], network.hop_arc[order]
    starts = np.diff(arc * len(network.size) + network.owner[path], prepend=-1) != 0
    return Hops(network, path, arc, np.cumsum(starts) - 1, np.flatnonzero(starts), np.argsort(order))


@dataclass(frozen=True, eq=False)
class Box:
    """The checker's case in floats. Margins keep it a little weaker than what the checker knows."""

    hops: Hops
    throughput: float
    low: Floats
    high: Floats
    off: Mask
    on: Mask

    @property
    def network(self) -> Network:
        return self.hops.network

    @cached_property
    def size(self) -> Floats:
        return self.network.size * self.throughput

    @cached_property
    def slack(self) -> Floats:
        return self.network.budget * (1 + 1e-11) - self.network.delays(self.low)

    @cached_property
    def live(self) -> Mask:
        return (self.slack >= 0) & ~self.off

    @cached_property
    def live_hops(self) -> Ints:
        return np.flatnonzero(self.live[self.hops.path])

    @cached_property
    def live_groups(self) -> Ints:
        return np.flatnonzero(self._live_in_groups)

    @cached_property
    def _live_in_groups(self) -> Ints:
        return np.add.reduceat(self.live[self.hops.path], self.hops.first, dtype=np.intp)

    @cached_property
    def choices(self) -> Ints:
        return np.add.reduceat(self.live, self.network.first, dtype=np.intp)

    @cached_property
    def empty(self) -> bool:
        return bool((self.low > self.high).any() or (self.slack[self.on] < 0).any() or not self.choices.all())

    @cached_property
    def must(self) -> Mask:
        """Whether each group's commodity has no live path that avoids the arc."""
        return np.asarray(self._live_in_groups == self.choices[self.hops.group_owner])

    def bearable(self, arcs: Ints, slack: Floats) -> Floats:
        """The load on each of `arcs` that uses up a path's `slack`."""
        capacity = self.network.capacity[arcs]
        return (capacity - 1 / (1 / (capacity - self.low[arcs]) + slack)) * (1 + 1e-10) + 1e-12 * capacity

    def narrowed(self, deduction: Deduction) -> "Box":
        """This box with the deduction's bounds."""
        low, high = self.low.copy(), self.high.copy()
        low[list(deduction.low)] = list(deduction.low.values())
        high[list(deduction.high)] = list(deduction.high.values())
        return replace(self, low=low, high=high)

    def within(self, choices: Sequence[Choice]) -> "Box":
        """The part of this box in which these paths are on or off."""
        off, on = self.off.copy(), self.on.copy()
        for path, is_on in choices:
            (on if is_on else off)[path] = True
        return replace(self, off=off, on=on)

    def worthwhile(self, part: float = _WORTHWHILE) -> Floats:
        """By how much each arc's bound should move to earn a step."""
        width = np.maximum(self.high - self.low, 1e-5 * self.high)
        return part * np.minimum(width, self.network.capacity - self.high)


def whole_box(hops: Hops, throughput: float) -> Box:
    """The case that a refutation starts from."""
    capacity, none = hops.network.capacity, np.zeros(len(hops.network.owner), dtype=bool)
    return Box(hops, throughput, np.zeros_like(capacity), capacity, none, none)


def propagate(box: Box, steps: list[Step]) -> Box:
    """Narrow the box by the rule "limits" while that pays, adding to `steps`."""
    for _ in range(_MAX_ROUNDS):
        if box.empty:
            break
        low, high = _implied_bounds(box)
        least = box.worthwhile()
        raised, lowered = np.flatnonzero(low > box.low + least), np.flatnonzero(high < box.high - least)
        if not len(raised) and not len(lowered):
            break
        deduction = Deduction({int(a): low[a] for a in raised}, {int(a): high[a] for a in lowered})
        steps.append(deduction)
        box = box.narrowed(deduction)
    return box


def _implied_bounds(box: Box) -> tuple[Floats, Floats]:
    hops, capacity = box.hops, box.network.capacity
    most_slack = np.maximum.reduceat(np.where(box.live, box.slack, -1)[hops.path], hops.first)
    groups = np.flatnonzero(most_slack >= 0)
    arc, size, must = hops.group_arc[groups], box.size[hops.group_owner[groups]], box.must[groups]
    cap = box.bearable(arc, most_slack[groups])
    low = np.bincount(arc[must], size[must], len(capacity)) * (1 - 1e-10) - 1e-12 * capacity

    # A load needs enough commodities that can bear it. Sums are taken as parts of the capacity, so that a
    # large arc does not drown the digits of the next.
    order = np.argsort(arc - cap / (2 * capacity[arc]))
    parts = np.minimum(size / capacity[arc], 1)[order]
    running = np.cumsum(parts)
    volume = running - (running - parts)[np.searchsorted(arc, arc)]
    volume = (volume * (1 + 1e-10) + 1e-12 * (1 + running)) * capacity[arc]
    high = np.zeros_like(capacity)
    np.maximum.at(high, arc, np.minimum(volume, cap[order]))
    np.minimum.at(high, arc[must], cap[must])
    held = np.flatnonzero(box.on[hops.path])
    np.minimum.at(high, hops.arc[held], box.bearable(hops.arc[held], box.slack[hops.path[held]]))
    return low, high
