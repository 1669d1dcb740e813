"""The network's side of the equivalence, decided from the network alone: a flow at 1, or a proof of none."""

import math
from fractions import Fraction

from certify.checker.certificate import Certificate, Lower, Upper
from certify.problem.errors import InputError
from certify.problem.instance import Instance
from reductions.partition.argument import forcing_proof
from reductions.partition.gadget import check_size, size
from reductions.partition.layout import read_layout
from reductions.partition.splitting import Refutation, split

MAX_CERTIFIED = 36
"""The largest n for which a flow is written out."""

MAX_REFUTED = 24
"""The largest n for which a forcing proof is written: its checker lists every path."""

MAX_CASES = 40_000
"""Case distinctions in one forcing proof."""


def check_certifiable(n: int, *, answer: bool = True) -> None:
    """Raise `InputError` if the certificate of `answer` for `n` weights would be too large."""
    check_size(n)
    if n > MAX_CERTIFIED and answer:
        raise InputError(
            f"a certificate for {n} weights would need paths of {size(n).witness_arcs:,} arcs in all; "
            f"the limit is {MAX_CERTIFIED} weights ({size(MAX_CERTIFIED).witness_arcs:,} arcs)"
        )
    if n > MAX_REFUTED and not answer:
        raise InputError(
            f"a NO certificate for {n} weights would need {size(n).path_arcs:,} arcs of candidate paths "
            f"listed; the limit is {MAX_REFUTED} weights ({size(MAX_REFUTED).path_arcs:,} arcs)"
        )


def certify_network(instance: Instance) -> Certificate:
    """An unchecked certificate that a hardness network does or does not reach 1. May raise `Undecided`."""
    layout = read_layout(instance)
    room = layout.bins[0].room
    unit = Fraction(1, math.lcm(room.denominator, *(item.light.denominator for item in layout.objects)))
    sizes = [int(item.light / unit) for item in layout.objects]
    order = sorted(range(len(sizes)), key=sizes.__getitem__)
    outcome = split(tuple(sorted(sizes)), int(layout.slots), int(room / unit))

    if isinstance(outcome, Refutation):
        check_certifiable(len(sizes), answer=False)
        if outcome.cases > MAX_CASES:
            raise InputError(
                f"a NO certificate for these weights would need {outcome.cases:,} cases; "
                f"the limit is {MAX_CASES:,}"
            )
        return Certificate(
            instance, upper=Upper(Fraction(1), forcing_proof(instance, layout, outcome, order, unit))
        )

    unplaced = {value: [i for i in order if sizes[i] == value] for value in sizes}
    groups = [[unplaced[value].pop() for value in group] for group in outcome]
    return Certificate(instance, lower=Lower(Fraction(1), layout.flow(groups)))
