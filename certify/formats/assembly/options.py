"""The choices that complete a source, read and checked before any file is."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from certify.formats.text.quantities import Quantity, positive, quantity, unit_named, whole
from certify.problem.errors import InputError
from certify.problem.limits import MAX_PATHS


@dataclass(frozen=True)
class Options:
    """What the user chose. None leaves a choice to the source, or to a default that is reported."""

    capacity: Quantity | None = None
    max_delay: Quantity | None = None
    latency_per_km: Quantity | None = None
    paths: int | Literal["all"] | None = None
    max_hops: int | None = None
    gravity: int | None = None
    packet_bytes: Fraction | None = None
    rate_unit: str | None = None
    time_unit: str | None = None
    directed: bool | None = None
    override: bool = False


def read_options(
    *,
    capacity: object,
    max_delay: object,
    latency_per_km: object,
    paths: object,
    max_hops: object,
    gravity: object,
    packet_size: object,
    rate_unit: str | None,
    time_unit: str | None,
    directed: bool | None,
    override: bool,
) -> Options:
    """Read the choices from numbers or text. Messages name them by their flags."""
    packet = None if packet_size is None else positive(packet_size, "size", "--packet-size")
    return Options(
        None if capacity is None else positive(capacity, "rate", "--capacity"),
        None if max_delay is None else positive(max_delay, "time", "--max-delay"),
        None if latency_per_km is None else quantity(latency_per_km, "time", "--latency-per-km"),
        _path_count(paths),
        None if max_hops is None else whole(max_hops, "--max-hops", 1),
        None if gravity is None else whole(gravity, "--gravity", 0),
        None if packet is None else packet.value / (8 if packet.unit == "bit" else 1),
        None if rate_unit is None else unit_named(str(rate_unit), "rate", "--rate-unit"),
        None if time_unit is None else unit_named(str(time_unit), "time", "--time-unit"),
        directed,
        override,
    )


def _path_count(paths: object) -> int | Literal["all"] | None:
    if paths is None:
        return None
    if str(paths).strip().lower() == "all":
        return "all"
    count = whole(paths, "--paths", 1)
    if count > MAX_PATHS:
        raise InputError(f"--paths: the limit is {MAX_PATHS:,} paths")
    return count
