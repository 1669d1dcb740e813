"""What limits growth: the links that carry the prices in the proof of an upper bound."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from itertools import takewhile
from typing import Any

from certify.checker.certificate import Certificate, Rejected
from certify.checker.refutation import ends_its_case
from certify.checker.step_reader import integers, rows
from certify.problem.errors import InputError
from certify.problem.instance import Instance

LEAST_SHARE = Fraction(1, 1000)
"""A link with less of the bound than this is not named."""

_PARTS = 10**6


@dataclass(frozen=True)
class LimitingLink:
    """An arc that holds `share` of the upper bound, to six decimals, and so binds every routing."""

    id: str
    source: str
    target: str
    share: Fraction


def limiting_links(certificate: Certificate) -> tuple[LimitingLink, ...]:
    """The links of a checked certificate, the largest share first. A proof by cases gives its cases' mean."""
    if certificate.upper is None:
        return ()
    arcs, sums, parts = certificate.instance.arcs, 0, [0] * len(certificate.instance.arcs)
    for charges in _charges(certificate.instance, certificate.upper.proof):
        if total := sum(charges):
            sums += 1
            parts = [part + _PARTS * charge // total for part, charge in zip(parts, charges, strict=True)]
    shares = (Fraction(part // max(sums, 1), _PARTS) for part in parts)
    links = (LimitingLink(arc.id, arc.tail, arc.head, share) for arc, share in zip(arcs, shares, strict=True))
    return tuple(sorted((link for link in links if link.share >= LEAST_SHARE), key=lambda link: -link.share))


def _charges(instance: Instance, proof: Mapping[str, Any]) -> Iterator[list[int]]:
    """What each whole arc costs in each weighted sum that ends a case, or failing those, in each other."""
    if proof["kind"] not in ("rents", "refutation", "projection"):
        return
    unit = min(arc.capacity for arc in instance.arcs) / _PARTS**2
    capacity = [arc.capacity // unit for arc in instance.arcs]
    if proof["kind"] == "rents":
        yield [(c * weight) ** 2 for c, weight in zip(capacity, proof["weights"], strict=True)]
        return
    priced = [step for step in proof.get("steps", ()) if step["rule"] == "prices"]
    if not priced:
        yield from _overloaded(proof.get("steps", ()), len(capacity))
    for step in list(filter(ends_its_case, priced)) or priced:
        # The checker does not read the multipliers of a case that is already empty, so they may be anything.
        with suppress(InputError, Rejected):
            prices = integers(step.get("prices"), "prices")
            # An arc's price at its highest load is less its last piece's θ.
            theta = {a: row[-1] for a, row in rows(step, "pieces", len(capacity), "arc", "step").items()}
            if len(prices) == len(capacity):
                yield [max(prices[a] - theta.get(a, 0), 0) * c for a, c in enumerate(capacity)]


def _overloaded(steps: Sequence[Mapping[str, Any]], arcs: int) -> Iterator[list[int]]:
    """In place of prices: 1 on each arc that must carry more than it can, before any split."""
    low, high = [0] * arcs, [math.inf] * arcs
    for step in takewhile(lambda step: step["rule"] == "limits", steps):
        for a, load in step.get("low", ()):
            low[a] = max(low[a], load)
        for a, load in step.get("high", ()):
            high[a] = min(high[a], load)
    yield [int(least > most) for least, most in zip(low, high, strict=True)]
