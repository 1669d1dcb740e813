"""The instance at one throughput in whole numbers. Every rounding relaxes it, so no flow is lost."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from certify.problem.instance import Instance
from certify.problem.work import Meter, product_weight

_ROUNDING_WORK = 10


@dataclass(frozen=True)
class Rounded:
    """An arc's delay at the load Y is at least latency + scale / (capacity − Y).

    Whatever is derived from this is charged to `meter`.
    """

    instance: Instance
    scale: int
    capacity: list[int]
    latency: list[int]
    size: list[int]
    limit: list[int]
    meter: Meter

    @cached_property
    def bits(self) -> int:
        """The length of the longest number."""
        return max(self.scale, *self.capacity, *self.latency, *self.size, *self.limit).bit_length()

    @cached_property
    def number(self) -> dict[str, int]:
        """Each arc's position, by its id."""
        return {arc.id: a for a, arc in enumerate(self.instance.arcs)}

    @cached_property
    def idle(self) -> list[int]:
        """Less than each arc's delay under any flow that crosses it."""
        return [latency + self.scale // c for latency, c in zip(self.latency, self.capacity, strict=True)]


def round_instance(
    instance: Instance, gamma: Fraction, unit: Fraction, scale: int, meter: Meter | None = None
) -> Rounded:
    """Count loads in `unit`s. Capacities and limits round up; sizes and latencies round down."""
    per_unit, tick, growth, meter = 1 / unit, unit * scale, gamma / unit, meter or Meter()
    longest = max(*tick.as_integer_ratio(), *growth.as_integer_ratio())
    count = 2 * (len(instance.arcs) + len(instance.commodities))
    meter.charge(_ROUNDING_WORK * count * product_weight(longest.bit_length()))
    return Rounded(
        instance,
        scale,
        [_ceil(arc.capacity, per_unit) for arc in instance.arcs],
        [_floor(arc.latency, tick) for arc in instance.arcs],
        [_floor(k.size, growth) for k in instance.commodities],
        [_ceil(k.max_delay, tick) for k in instance.commodities],
        meter,
    )


def _floor(value: Fraction, factor: Fraction) -> int:
    return value.numerator * factor.numerator // (value.denominator * factor.denominator)


def _ceil(value: Fraction, factor: Fraction) -> int:
    return -(-value.numerator * factor.numerator // (value.denominator * factor.denominator))
