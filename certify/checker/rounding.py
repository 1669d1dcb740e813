"""The instance at one throughput in whole numbers. Every rounding relaxes it, so no flow is lost."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import ceil, floor

from certify.problem.instance import Instance


@dataclass(frozen=True)
class Rounded:
    """An arc's delay at the load Y is at least latency + scale / (capacity − Y)."""

    instance: Instance
    scale: int
    capacity: list[int]
    latency: list[int]
    size: list[int]
    limit: list[int]

    @cached_property
    def number(self) -> dict[str, int]:
        """Each arc's position, by its id."""
        return {arc.id: a for a, arc in enumerate(self.instance.arcs)}

    @cached_property
    def idle(self) -> list[int]:
        """Less than each arc's delay under any flow that crosses it."""
        return [latency + self.scale // c for latency, c in zip(self.latency, self.capacity, strict=True)]


def round_instance(instance: Instance, gamma: Fraction, unit: Fraction, scale: int) -> Rounded:
    """Count loads in `unit`s. Capacities and limits round up; sizes and latencies round down."""
    tick, growth = unit * scale, gamma / unit
    return Rounded(
        instance,
        scale,
        [ceil(arc.capacity / unit) for arc in instance.arcs],
        [floor(arc.latency * tick) for arc in instance.arcs],
        [floor(growth * k.size) for k in instance.commodities],
        [ceil(k.max_delay * tick) for k in instance.commodities],
    )
