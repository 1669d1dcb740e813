"""Choosing which paths to use, by cooling the penalty on late flow. Each run draws its own schedule."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np

from certify.models.network import Floats, Mask, Network
from certify.search.compiled.lbfgs import new_memory
from certify.search.flows.penalty import SPAN, Landscape, descend, drift, evaluate, landscape_of

_FINAL_WIDTH = 0.0015
# Evaluations between two choices of the paths to work on.
_STAGE = 50
# A guided run gives every path this share besides its own, and starts between these widths.
_TRACE, _GUIDED_WIDTHS = 1e-3, (0.02, 0.12)


@dataclass(frozen=True, eq=False)
class Draft:
    """A flow that is nearly on time, and the paths to keep from it."""

    throughput: float
    loads: Floats
    chosen: Mask


def draft_of(network: Network, x: Floats, tolerance: float) -> Draft:
    """Keep the paths that carry flow and are late by less than `tolerance`, and each commodity's fastest."""
    carried = np.add.reduceat(x, network.first)
    loads = np.minimum(network.loads(x), network.capacity * (1 - 1e-12))
    ratio = network.delays(loads) / network.budget
    fastest = ratio == np.minimum.reduceat(ratio, network.first)[network.owner]
    chosen = fastest | ((x > 0.01 * carried[network.owner]) & (ratio < 1 + tolerance))
    # A run can buy throughput by leaving a commodity late on every path.
    return Draft(float(carried.min() / max(ratio[fastest].max() - tolerance, 1)), loads, chosen)


class Annealer:
    """Runs of two kinds: many small steps find the layout of large networks; quasi-Newton steps settle it."""

    def __init__(self, network: Network, random: np.random.Generator) -> None:
        self.network, self.random = network, random
        longest = 1 / network.capacity
        np.maximum.at(longest, network.hop_arc, network.budget[network.hop_path])
        self.whole = landscape_of(network, np.arange(len(network.owner)), 1 / longest)

    def fresh(self, throughput: float, effort: float, *, drifting: bool) -> Draft:
        """A run from shares that favour short paths."""
        network = self.network
        idle = network.delays(np.zeros_like(network.capacity)) / network.budget
        logits = -3 * idle + self.random.normal(0, 0.3, len(idle))
        width = self._between(0.07, 0.25) if drifting else self._between(0.1, 0.5)
        return self._run(logits, 0.8 * throughput, width, effort, drifting)

    def reheat(self, x: Floats, effort: float, *, drifting: bool) -> Draft:
        """A run from the flow `x`, shaken."""
        throughput = float(np.add.reduceat(x, self.network.first).min())
        logits = np.log(x / throughput + self._between(1e-3, 0.1))
        logits += self.random.normal(0, self._between(0.1, 1.5), len(x))
        return self._run(logits, throughput, self._between(0.01, 0.2), effort, drifting)

    def guided(self, shares: Floats, throughput: float, effort: float) -> Draft:
        """A run from shares that are good already, though some of their paths are late."""
        return self._run(np.log(shares + _TRACE), throughput, self._between(*_GUIDED_WIDTHS), effort, False)

    def _run(self, logits: Floats, throughput: float, width: float, effort: float, drifting: bool) -> Draft:
        point, weight = np.append(logits, np.log(throughput)), np.ones(len(self.network.size))
        if drifting:
            pace, tolerated = self._between(0.1, 0.35), self._between(0.001, 0.005)
            widths = np.geomspace(width, 2 * _FINAL_WIDTH, int(80 * effort) * _STAGE).reshape(-1, _STAGE)
            for stage in widths:
                with self._promising(point, weight, stage[0], SPAN) as (land, part):
                    drift(land, part, weight, stage, pace, tolerated)
            width, heat, stages = 4 * _FINAL_WIDTH, 0.003, 8
            base = np.full(len(weight), 1.5)
        else:
            heat, stages = min(self._between(0.2, 3) * width, 0.5), int(30 * effort) + 5
            base = self._between(0.18, 1.2) * self.random.lognormal(0, self._between(0.2, 1.5), len(weight))
        heats = np.geomspace(heat, self._between(0.001, 0.006), stages)
        for stage_width, stage_heat in zip(np.geomspace(width, _FINAL_WIDTH, stages), heats, strict=True):
            with self._promising(point, base * weight, stage_width, 14) as (land, part):
                descend(land, part, base * weight, stage_width, stage_heat, _STAGE, new_memory(len(part)))
            weight = np.minimum(1 + 0.9 * (weight * (1 + land.lateness) - 1), 1e9)
        evaluate(self.whole, point, weight, _FINAL_WIDTH, 0.0)
        return draft_of(self.network, self.whole.shares * np.exp(point[-1]), 3 * _FINAL_WIDTH)

    @contextmanager
    def _promising(
        self, point: Floats, weight: Floats, width: float, span: float
    ) -> Iterator[tuple[Landscape, Floats]]:
        """The landscape and the part of `point` for the paths that have flow or might attract some."""
        network, whole, logits = self.network, self.whole, point[:-1]
        logits[:] = np.maximum(logits - np.maximum.reduceat(logits, network.first)[network.owner], -span)
        evaluate(whole, point, weight, width, 0.0)
        mean = np.add.reduceat(whole.shares * whole.cost, network.first)[network.owner]
        wanted = (logits > -7) | (whole.cost < 1.1 * mean)
        logits[~wanted] = -span
        chosen = np.flatnonzero(np.append(wanted, True))
        part = point[chosen]
        yield landscape_of(network, chosen[:-1], whole.least_room), part
        point[chosen] = part

    def _between(self, low: float, high: float) -> float:
        return float(low * (high / low) ** self.random.random())
