"""From the user's units to the model's packets and seconds, without rounding.

A link of C bit/s serves C/(8·B) packets of B bytes a second. Where no number has a unit, none is converted.
"""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from certify.formats.assembly.options import Options
from certify.formats.source import Source
from certify.formats.text.decimals import shown
from certify.formats.text.quantities import Quantity
from certify.problem.errors import InputError
from certify.problem.units import BIT_RATES, PACKET_RATE, TIMES, Units

DEFAULT_PACKET_BYTES = Fraction(1500)


@dataclass(frozen=True)
class Converter:
    """Converts quantities. Results are shown in `units`; if that is None, numbers stay as they are."""

    units: Units | None
    options: Options

    @cached_property
    def _packets(self) -> dict[str, Fraction]:
        """The packets per second in each unit of bits or bytes."""
        packet_bits = 8 * (self.units.packet_bytes if self.units else DEFAULT_PACKET_BYTES)
        return {unit: bits / packet_bits for unit, bits in BIT_RATES.items()}

    def rate(self, amount: Quantity) -> Fraction:
        """Packets per second."""
        if self.units is None:
            return amount.value
        unit = _unit(amount, self.options.rate_unit, "--rate-unit, such as --rate-unit Mbit/s")
        return amount.value if unit == PACKET_RATE else amount.value * self._packets[unit]

    def time(self, amount: Quantity | None) -> Fraction:
        """Seconds, and zero for no quantity."""
        if amount is None or not amount.value:
            return Fraction(0)
        if self.units is None:
            return amount.value
        return (
            amount.value * TIMES[_unit(amount, self.options.time_unit, "--time-unit, such as --time-unit ms")]
        )

    def show_rate(self, rate: Fraction) -> str:
        """A rate of the model in the user's unit."""
        return (
            f"{shown(rate / self.units.packets_per_second)} {self.units.rate}" if self.units else shown(rate)
        )

    def show_time(self, time: Fraction) -> str:
        """A time of the model in the user's unit."""
        return f"{shown(time / self.units.seconds)} {self.units.time}" if self.units else shown(time)


def converter_for(source: Source, options: Options, notes: list[str]) -> Converter:
    """Units apply as soon as one number or option has one, or two files imply different ones."""
    capacities = _present([*(link.capacity or link.module for link in source.links), options.capacity])
    rates = capacities + [demand.size for demand in source.demands]
    limits = _present([options.max_delay, *(demand.max_delay for demand in source.demands)])
    times = limits + _present([*(link.latency for link in source.links), options.latency_per_km])
    notes += remarks(rates)
    implied = {amount.implied for amount in rates if amount.implied}
    chosen = options.packet_bytes or options.rate_unit or options.time_unit
    if not (chosen or len(implied) > 1 or any(amount.unit for amount in rates + times)):
        if implied - {PACKET_RATE}:
            notes.append(
                f"rates in {min(implied)} are taken as plain numbers, as in the paper; "
                "give --packet-size or a --max-delay in ms for real delays"
            )
        elif times and not source.is_instance:
            notes.append(
                "no number has a unit, so a link's delay is its latency + 1/(capacity − load) as the numbers "
                "stand (--rate-unit, --time-unit)"
            )
        return Converter(None, options)

    rate = options.rate_unit or _commonest(capacities) or _commonest(rates) or "Gbit/s"
    time = options.time_unit or _commonest(limits) or (source.units.time if source.units else "ms")
    packet_bytes = options.packet_bytes or (source.units.packet_bytes if source.units else None)
    in_bits = any((amount.unit or options.rate_unit or amount.implied) != PACKET_RATE for amount in rates)
    if packet_bytes is None and (in_bits or not rates):
        notes.append(f"packets are taken to be {DEFAULT_PACKET_BYTES} bytes on average (--packet-size)")
    if PACKET_RATE in implied and not options.rate_unit:
        notes.append(f"{source.where} has no units: its rates are taken as packets per second (--rate-unit)")
    return Converter(Units(rate, time, packet_bytes or DEFAULT_PACKET_BYTES), options)


def remarks(amounts: Iterable[Quantity]) -> list[str]:
    """The notes on how numbers were read, each with the first place to which it applies."""
    places: dict[str, str] = {}
    for amount in amounts:
        if amount.remark:
            places.setdefault(amount.remark, amount.where)
    return [f"{where}: {remark}" for remark, where in places.items()]


def _present(amounts: Iterable[Quantity | None]) -> list[Quantity]:
    return [amount for amount in amounts if amount is not None]


def _commonest(amounts: list[Quantity]) -> str | None:
    units = Counter(amount.unit for amount in amounts if amount.unit)
    units = units or Counter(amount.implied for amount in amounts if amount.implied)
    return units.most_common(1)[0][0] if units else None


def _unit(amount: Quantity, chosen: str | None, flag: str) -> str:
    unit = amount.unit or chosen or amount.implied
    if unit is None:
        raise InputError(
            f"{amount.where}: {shown(amount.value)} has no unit, and other numbers or options do; "
            f"write its unit, or give {flag}"
        )
    return unit
