"""The summary that `dcmcf solve` prints, as text and as JSON."""

import sys
from collections.abc import Callable, Sequence
from dataclasses import fields
from decimal import ROUND_FLOOR
from fractions import Fraction
from typing import TypeVar

from certify.formats.text.decimals import shown
from dcmcf.api.limiting import LimitingLink
from dcmcf.api.summarising import DemandUse, LinkUse, Summary

_MOST_SHOWN = 5
_Item = TypeVar("_Item", LimitingLink, LinkUse, DemandUse)


def summary_lines(summary: Summary, limiting: Sequence[LimitingLink] = ()) -> list[str]:
    """The first few limiting links, bottlenecks and demands at their limit."""
    rate, time = (f" {unit}".rstrip() for unit in (summary.rate_unit, summary.time_unit))

    def link_line(link: LinkUse) -> str:
        load = f"{shown(link.load)} of {shown(link.capacity)}{rate}"
        return (
            f"{load} ({shown(100 * link.utilisation, 4, ROUND_FLOOR)}%), delay {shown(link.delay, 4)}{time}"
        )

    def demand_line(k: DemandUse) -> str:
        carried = f"{shown(k.size)} becomes {shown(k.carried, 5, ROUND_FLOOR)}{rate}"
        return f"{carried}, delay {shown(k.delay, 4)} of {shown(k.max_delay, 4)}{time}"

    def share_line(link: LimitingLink) -> str:
        return f"{shown(100 * link.share, 3)}% of the bound"

    routing = _section("Bottleneck links", _bottlenecks(summary), len(summary.links), link_line)
    routing += _section("Demands at their delay limit", _at_limit(summary), len(summary.demands), demand_line)
    if summary.routes and not routing:
        routing = ["In this routing, 1% more traffic would break no delay limit."]
    return _section("Links that limit every routing", limiting, len(summary.links), share_line) + routing


def summary_document(summary: Summary, limiting: Sequence[LimitingLink] = ()) -> dict[str, object]:
    """All of them, for JSON."""
    return {
        "rate_unit": summary.rate_unit or None,
        "time_unit": summary.time_unit or None,
        "limiting_links": [_record(link) for link in limiting],
        "bottlenecks": [_record(link) for link in _bottlenecks(summary)],
        "at_limit": [_record(demand) for demand in _at_limit(summary)],
    }


def _section(title: str, items: Sequence[_Item], total: int, line: Callable[[_Item], str]) -> list[str]:
    lines = [f"{title} ({len(items):,} of {total:,}):"] if items else []
    lines += [f"  {_label(item)}: {line(item)}" for item in items[:_MOST_SHOWN]]
    return lines + [f"  and {len(items) - _MOST_SHOWN:,} more"] * (len(items) > _MOST_SHOWN)


def _bottlenecks(summary: Summary) -> list[LinkUse]:
    return sorted((link for link in summary.links if link.bottleneck), key=lambda link: -link.utilisation)


def _at_limit(summary: Summary) -> list[DemandUse]:
    return sorted(
        (demand for demand in summary.demands if demand.at_limit),
        key=lambda k: (-round(float(k.delay / k.max_delay), 3), -_float(k.size)),
    )


def _label(item: _Item) -> str:
    """The two ends, and the id unless it was made from them."""
    ends = f"{item.source} > {item.target}"
    made = (
        f"{item.source}>{item.target}",
        f"{item.source}-{item.target}",
        f"{item.target}-{item.source}:rev",
    )
    return ends if item.id in made else f"{ends} ({item.id})"


def _record(item: _Item) -> dict[str, object]:
    values = {field.name: getattr(item, field.name) for field in fields(item)}
    numbers = {key: _float(v) for key, v in values.items() if isinstance(v, Fraction)}
    return {"id": item.id, "from": item.source, "to": item.target, **numbers}


def _float(value: Fraction) -> float:
    try:
        return float(value)
    except OverflowError:
        return sys.float_info.max
