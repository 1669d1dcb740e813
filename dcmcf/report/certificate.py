"""The page of `dcmcf report`. Bounds are rounded outward, so that what is shown is proved too."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR
from fractions import Fraction

from certify.checker.certificate import Certificate
from certify.checker.ignored import ignored_text
from certify.formats.text.decimals import exact_text, shown
from certify.problem.idle import IdleDelays
from certify.problem.scope import scope, scope_text
from dcmcf.api.limiting import limiting_links
from dcmcf.api.summarising import GROWTH, DemandUse, summarise
from dcmcf.report.network_map import IDLE, SCALE, colour, draw
from dcmcf.report.pages import render

_DIGITS = 6
# Demands beyond so many are lines of text, which a browser lays out far faster than rows.
_MOST_ROWS = 500
# A solver's last digits are not room that anyone can use.
_NO_SLACK = Fraction(1, 10**4)


@dataclass(frozen=True)
class _Stranded:
    """The demand that makes the optimum 0, and the delay of its fastest path in an empty network."""

    demand: DemandUse
    fastest: Fraction | None


def render_certificate(certificate: Certificate, ignored: Sequence[str] = ()) -> str:
    """One self-contained page for a certificate that the checker has accepted."""
    instance, lower, upper = certificate.instance, certificate.lower, certificate.upper
    summary = summarise(instance, lower.flow if lower else ())
    routes = defaultdict(list)
    for route in sorted(summary.routes, key=lambda route: -route.share):
        routes[route.demand].append(route)
    kind = upper.proof["kind"] if upper else None
    stranded = None
    if upper and kind == "stranded":
        demand = next(k for k in summary.demands if k.id == upper.proof["commodity"])
        unit = instance.units.seconds if instance.units else 1
        fastest = IdleDelays(instance).least(instance.commodity[demand.id])
        stranded = _Stranded(demand, fastest and fastest / unit)
    low, high = lower.gamma if lower else None, upper.gamma if upper else None
    ends = Counter((arc.tail, arc.head) for arc in instance.arcs)
    return render(
        "certificate.html",
        instance=instance,
        summary=summary,
        low=low,
        high=high,
        low_text=None if low is None else shown(low, _DIGITS, ROUND_FLOOR),
        high_text=None if high is None else shown(high, _DIGITS, ROUND_CEILING),
        gap_text=shown(100 * (high / low - 1), 3, ROUND_CEILING) if high and low and low > 0 else None,
        full_scale=Fraction(5, 4) * max(low or 0, high or 0),
        # A forcing proof excludes its own gamma as well.
        strict=kind == "forcing",
        stranded=stranded,
        node_count=len({node for pair in ends for node in pair}),
        paths=scope_text(instance),
        all_paths=scope(instance) == "all",
        ignored=ignored_text(ignored) if ignored else None,
        limiting=limiting_links(certificate),
        link_by_id={link.id: link for link in summary.links},
        most_rows=_MOST_ROWS,
        parallel={arc.id for arc in instance.arcs if ends[arc.tail, arc.head] > 1},
        repeated=Counter((k.source, k.target) for k in summary.demands),
        drawing=draw(instance, summary.links),
        links=sorted(summary.links, key=lambda link: -link.utilisation),
        demands=sorted(summary.demands, key=_urgency),
        routes=routes,
        scale=SCALE,
        idle=IDLE,
        growth=GROWTH,
        colour=colour,
        shown=shown,
        exact=exact_text,
        percent=_percent,
        slack=_slack,
    )


def _urgency(demand: DemandUse) -> tuple[bool, float, Fraction]:
    return (
        not demand.at_limit,
        max(1 - float(demand.delay / demand.max_delay), float(_NO_SLACK)),
        -demand.size,
    )


def _percent(share: Fraction) -> str:
    """Only nothing is 0%, and only a whole is 100%."""
    tenths = round(1000 * share)
    if tenths in (0, 1000) and 0 < share < 1:
        return ">99.9%" if tenths else "<0.1%"
    return f"{tenths / 10:.1f}%"


def _slack(delay: Fraction, limit: Fraction) -> str:
    return "≈ 0" if 0 < limit - delay < limit * _NO_SLACK else shown(limit - delay, 3, ROUND_FLOOR)
