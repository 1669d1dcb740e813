"""The steps of a refutation as the search holds them, in floats, and as the checker reads them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from certify.checker.certificate import Upper
from certify.models.network import Floats, Ints, Network
from certify.problem.fields import Document
from certify.search.proof_units import ProofUnits, proof_units


class Branch(NamedTuple):
    """Split on a path: first it is unused, then it meets its limit."""

    path: int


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


Step = Branch | Empty | Deduction


class Numbering(NamedTuple):
    """What it takes to write steps on a network for the checker."""

    units: ProofUnits
    number: Ints
    length: Ints
    watched: Sequence[int] | None


def numbering_of(network: Network, watched: Sequence[int] | None = None) -> Numbering:
    """For a network of candidate paths, or of the routes across the `watched` arcs."""
    return Numbering(proof_units(network), network.number, network.length, watched)


def upper_of(numbering: Numbering, gamma: Fraction, steps: Sequence[Step]) -> Upper:
    """The claim that `steps` refute `gamma`, ready for the checker."""
    load_scale, delay_scale = numbering.units.per_load, numbering.units.per_delay
    number, length = numbering.number.tolist(), numbering.length.tolist()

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

    def written(step: Step) -> Document:
        if isinstance(step, Branch):
            return {"rule": "branch", "path": number[step.path]}
        if isinstance(step, Empty):
            return {"rule": "empty"}
        document: Document = priced(step.prices) if step.prices else {"rule": "limits"}
        for key, bounds, outward in (("low", step.low, math.floor), ("high", step.high, math.ceil)):
            if bounds:
                document[key] = [[a, outward(load * load_scale)] for a, load in bounds.items()]
        return document

    kind: Document = {"kind": "refutation"}
    if numbering.watched is not None:
        kind = {"kind": "projection", "watched": list(numbering.watched)}
    return Upper(gamma, kind | numbering.units.document() | {"steps": list(map(written, steps))})


def proof_cost(network: Network, steps: Sequence[Step]) -> tuple[float, float]:
    """Estimates of the checker's work, in hops visited, and of the proof's bytes."""
    across = np.diff(network.crossing.indptr)
    work, size = 8.0 * across.sum() + 1e4, 30.0 * len(steps)
    for step in (step for step in steps if isinstance(step, Deduction)):
        work += 3 * len(network.owner) + 20 * len(across) + across[[*step.low, *step.high]].sum()
        size += 25 * (len(step.low) + len(step.high)) + (step.prices.written_size() if step.prices else 0)
        if step.prices and step.prices.lifted:
            pieces = np.array([len(row) // 3 + 1 for row in step.prices.pieces.values()])
            work += (4 + pieces) @ across * len(step.prices.lifted.tolls) / across.sum() + 15 * pieces.sum()
    return float(work), size


def _whole(values: Floats) -> list[int]:
    if np.abs(values).max(initial=0) < 2**62:
        return list(values.astype(np.int64).tolist())
    return [int(value) for value in values]
