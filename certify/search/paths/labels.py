"""The compiled search for the cheapest paths from one source that are on time.

A label is a path's price, weight, delay and hops. It costs price + weight² / (limit − delay), so a node keeps
the labels that no other beats in all four.
"""

from typing import NamedTuple

import numpy as np

from certify.models.network import Floats, Ints
from certify.search.compiled.jit import compiled

_PRICE, _WEIGHT, _DELAY, _HOPS = range(4)
_NODE, _ARC, _PARENT, _OLDER = range(4)


class Adjacency(NamedTuple):
    """The arcs that leave node v are `arc[first[v] : first[v + 1]]`."""

    first: Ints
    arc: Ints
    head: Ints


class Labels(NamedTuple):
    """Room for one search."""

    totals: Floats
    links: Ints
    """Each label's node, its last arc, the label that it extends, and the one kept before it at its node."""
    heap: Ints
    newest: Ints
    """The last label kept at each node."""


def room_for(labels: int, nodes: int) -> Labels:
    """Room for so many labels, kept or not."""
    links, heap = np.zeros((labels, 4), dtype=np.intp), np.zeros(labels, dtype=np.intp)
    return Labels(np.zeros((labels, 4)), links, heap, np.zeros(nodes, dtype=np.intp))


@compiled
def _beaten(totals: Floats, links: Ints, label: int, other: int, leeway: tuple[float, float]) -> bool:
    """Whether `other` or an older label, none of which has more delay, is no worse than `label`.

    It may have so much more price and weight as `leeway` says.
    """
    price, weight = totals[label, _PRICE] + leeway[0], totals[label, _WEIGHT] + leeway[1]
    hops = totals[label, _HOPS]
    while other >= 0:
        if (
            totals[other, _PRICE] <= price
            and totals[other, _WEIGHT] <= weight
            and totals[other, _HOPS] <= hops
        ):
            return True
        other = links[other, _OLDER]
    return False


@compiled
def _settle(heap: Ints, count: int, totals: Floats, hole: int, label: int) -> None:
    """Put `label` into a heap of `count` labels by delay, whose place `hole` is empty."""
    delay = totals[label, _DELAY]
    while hole and totals[heap[(hole - 1) >> 1], _DELAY] > delay:
        heap[hole] = heap[(hole - 1) >> 1]
        hole = (hole - 1) >> 1
    while 2 * hole + 1 < count:
        child = 2 * hole + 1
        if child + 1 < count and totals[heap[child + 1], _DELAY] < totals[heap[child], _DELAY]:
            child += 1
        if totals[heap[child], _DELAY] >= delay:
            break
        heap[hole] = heap[child]
        hole = child
    heap[hole] = label


@compiled
def spread(
    graph: Adjacency, steps: Floats, source: int, limit: float, leeway: tuple[float, float], room: Labels
) -> int:
    """Keep the labels below `limit`; an arc adds its row of `steps`. Returns how many, 0 if out of room."""
    totals, links, heap, newest = room
    for node in range(len(newest)):
        newest[node] = -1
    links[0, _NODE], heap[0] = source, 0
    made, waiting, kept = 1, 1, 0
    while waiting:
        label, waiting = heap[0], waiting - 1
        _settle(heap, waiting, totals, 0, heap[waiting])
        node = links[label, _NODE]
        if _beaten(totals, links, label, newest[node], leeway):
            continue
        links[label, _OLDER], newest[node], kept = newest[node], label, kept + 1
        for i in range(graph.first[node], graph.first[node + 1]):
            if made == len(heap):
                return 0
            arc, head = graph.arc[i], graph.head[i]
            for j in range(4):
                totals[made, j] = totals[label, j] + steps[arc, j]
            if totals[made, _DELAY] < limit and not _beaten(totals, links, made, newest[head], leeway):
                links[made, _NODE], links[made, _ARC], links[made, _PARENT] = head, arc, label
                _settle(heap, waiting + 1, totals, waiting, made)
                made, waiting = made + 1, waiting + 1
    return kept


@compiled
def cheapest(room: Labels, target: Ints, limit: Floats, most_hops: Floats, length: Ints, arcs: Ints) -> int:
    """Write each commodity's cheapest path to `arcs` and `length`, 0 for none. Returns the arcs written."""
    totals, links, _, newest = room
    end = 0
    for k in range(len(target)):
        best, least, label = 0, np.inf, newest[target[k]]
        while label >= 0:
            slack = limit[k] - totals[label, _DELAY]
            if slack > 0 and totals[label, _HOPS] <= most_hops[k]:
                cost = totals[label, _PRICE] + totals[label, _WEIGHT] * totals[label, _WEIGHT] / slack
                if cost <= least:
                    best, least = label, cost
            label = links[label, _OLDER]
        length[k], label = 0, best
        while label:
            length[k], label = length[k] + 1, links[label, _PARENT]
        end += length[k]
        for i in range(length[k]):
            arcs[end - 1 - i], best = links[best, _ARC], links[best, _PARENT]
    return end
