"""The units in which an instance's results are shown. The instance itself is in packets and seconds."""

from dataclasses import dataclass
from fractions import Fraction

from certify.problem.errors import InputError, quoted
from certify.problem.numbers import rational

PREFIXES = {"": 1, "k": 10**3, "M": 10**6, "G": 10**9, "T": 10**12, "P": 10**15}
PACKET_RATE = "packets/s"
BIT_RATES = {
    f"{prefix}{name}/s": factor * bits
    for name, bits in (("bit", 1), ("byte", 8))
    for prefix, factor in PREFIXES.items()
}
"""Bits per second in each unit of rate."""

TIMES = {"s": Fraction(1), "ms": Fraction(1, 10**3), "us": Fraction(1, 10**6), "ns": Fraction(1, 10**9)}
"""Seconds in each unit of time."""


@dataclass(frozen=True)
class Units:
    """A unit of rate, a unit of time, and the mean packet size that ties bits to packets."""

    rate: str
    time: str
    packet_bytes: Fraction

    def __post_init__(self) -> None:
        for kind, unit, known in (
            ("rate", self.rate, [*BIT_RATES, PACKET_RATE]),
            ("time", self.time, [*TIMES]),
        ):
            if unit not in known:
                raise InputError(f"units.{kind}: {quoted(unit)} is not one of {', '.join(known)}")
        object.__setattr__(self, "packet_bytes", rational(self.packet_bytes, "units.packet_bytes"))
        if self.packet_bytes <= 0:
            raise InputError("units.packet_bytes: the packet size must be positive")

    @property
    def packets_per_second(self) -> Fraction:
        """The packets per second in one unit of rate."""
        return Fraction(1) if self.rate == PACKET_RATE else BIT_RATES[self.rate] / (8 * self.packet_bytes)

    @property
    def seconds(self) -> Fraction:
        """The seconds in one unit of time."""
        return TIMES[self.time]
