"""The steps of a refutation as the search holds them, in floats, and as the checker reads them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from certify.models.network import Floats, Ints, Network
from certify.problem.fields import Document
from certify.search.proof_units import ProofUnits, proof_units


class Choice(NamedTuple):
    """One half of a split on a path: it is `on`, and meets its limit, or else it is unused."""

    path: int
    on: bool


@dataclass(frozen=True)
class Empty:
    """Close a case that plainly has no solution."""


class Lifted(NamedTuple):
    """Weights for some paths, and tolls for their arcs, path after path."""

    paths: Ints
    weights: Floats
    tolls: Floats


@dataclass(frozen=True, eq=False)
class Prices:
    """Multipliers. Prices, tolls and θ count `quantum`s, and weights `weight_quantum`s, as whole floats."""

    quantum: float
    weight_quantum: float
    prices: Floats
    on: dict[int, float]
    grid: int
    pieces: dict[int, Floats]
    lifted: Lifted | None = None

    def written_size(self) -> float:
        """About how many bytes these take in a certificate."""
        lifted = self.lifted or Lifted(*np.zeros((3, 0)))
        numbers = np.concatenate([self.prices, *self.pieces.values(), *lifted])
        digits = np.log10(np.maximum(np.abs(numbers), 1)).astype(int).sum() + (numbers < 0).sum()
        return float(
            digits + 2 * (len(numbers) + len(lifted.paths)) + 6 * len(self.pieces) + 32 * len(self.on) + 80
        )


@dataclass(frozen=True, eq=False)
class Deduction:
    """New bounds on loads, from prices or else from the limits. Prices with no bound close their case."""

    low: dict[int, float] = field(default_factory=dict)
    high: dict[int, float] = field(default_factory=dict)
    prices: Prices | None = None


Step = Empty | Deduction


@dataclass(frozen=True, eq=False)
class Numbering:
    """What it takes to write steps on a network for the checker."""

    units: ProofUnits
    number: list[int]
    length: list[int]
    watched: Sequence[int] | None

    @cached_property
    def place(self) -> dict[int, int]:
        """The network's path for each of the checker's."""
        return {number: p for p, number in enumerate(self.number)}


def numbering_of(network: Network, watched: Sequence[int] | None = None) -> Numbering:
    """For a network of candidate paths, or of the routes across the `watched` arcs."""
    return Numbering(proof_units(network), network.number.tolist(), network.length.tolist(), watched)


def written(numbering: Numbering, steps: Sequence[Step]) -> list[Document]:
    """The steps as the checker reads them."""
    load_scale, delay_scale = numbering.units.per_load, numbering.units.per_delay
    number, length = numbering.number, numbering.length

    def priced(prices: Prices) -> Document:
        # Dividing the whole sum by this keeps the weights whole.
        per_weight = 1 / prices.weight_quantum
        document: Document = {"rule": "prices", "prices": _whole(prices.prices)}
        document["factor"] = int(prices.quantum * per_weight * delay_scale)
        if prices.on:
            document["on"] = [[number[p], int(nu * per_weight * load_scale)] for p, nu in prices.on.items()]
        if prices.pieces:
            document["grid"] = prices.grid
            document["pieces"] = [[a, *_whole(row)] for a, row in prices.pieces.items()]
        if lifted := prices.lifted:
            tolls, end = _whole(lifted.tolls), 0
            document["paths"] = [
                [number[p], weight, *tolls[end : (end := end + length[p])]]
                for p, weight in zip(lifted.paths.tolist(), _whole(lifted.weights), strict=True)
            ]
        return document

    def one(step: Step) -> Document:
        if isinstance(step, Empty):
            return {"rule": "empty"}
        document: Document = priced(step.prices) if step.prices else {"rule": "limits"}
        for key, bounds, outward in (("low", step.low, math.floor), ("high", step.high, math.ceil)):
            if bounds:
                document[key] = [[a, outward(load * load_scale)] for a, load in bounds.items()]
        return document

    return list(map(one, steps))


def written_size(steps: Sequence[Step]) -> float:
    """About how many bytes the steps take in a certificate, with the split that leads to them."""
    size = 30.0 * (len(steps) + 1)
    for step in (step for step in steps if isinstance(step, Deduction)):
        size += 25 * (len(step.low) + len(step.high)) + (step.prices.written_size() if step.prices else 0)
    return size


def _whole(values: Floats) -> list[int]:
    if np.abs(values).max(initial=0) < 2**62:
        return list(values.astype(np.int64).tolist())
    return [int(value) for value in values]
