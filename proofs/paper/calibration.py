"""Lemmas 2.1 to 2.5: at γ ≥ 1, commodity k_2 fixes the load of every arc at s or t."""

from functools import reduce
from operator import add

from proofs.kernel import rules as kernel
from proofs.kernel.terms import Formula, Term, equal, total
from proofs.paper.gadget import (
    ARCS,
    EXAMPLE,
    FLOW,
    GADGET,
    PATHS,
    READING,
    SIZE,
    TWO_HOPS,
    C,
    N,
    V,
    W,
    added,
    arcs_of,
    beginnings,
    chains,
    constants,
    i,
    j,
    m,
    n,
    section_lemma,
)
from proofs.tactics.language import Lemma, Proof, lemma
from proofs.tactics.notation import forall, reals

GIVEN = [GADGET, FLOW.feasible]
F, Y, DELAY, SPARE = FLOW.amount, FLOW.load, FLOW.delay, FLOW.spare
_LONG_WAYS = [family for family in PATHS if family not in TWO_HOPS]


def _within(over: Term, amount: Term) -> Formula:
    return total(over, amount) >= amount


_PAIRS = [F(k, family) for k in SIZE for family in ("suvt", "suvzt")]


@lemma(
    "an amount is at most a sum that it is part of",
    GIVEN,
    forall((i, j), *(_within(over, amount) for amount in _PAIRS for over in (i, j))),
)
def parts(p: Proof) -> None:
    for amount in _PAIRS:
        p.summed(i, amount >= 0)
        p.summed(j, amount >= 0)


@lemma(
    "lower bounds on delays",
    GIVEN,
    forall((i, j), *(DELAY[arc] > 0 for arc in ARCS), DELAY["uv"] > 2, 4 * N * DELAY["vz"] >= 3 * N),
)
def slow_arcs(p: Proof) -> None:
    p.use(constants)
    p.use(parts)
    for arc in ARCS:
        p.by(DELAY[arc] > 0, 1 / SPARE[arc])
    p.by(DELAY["uv"] > 2, (1 - 2 * SPARE["uv"]) / SPARE["uv"])
    p.by(4 * N * DELAY["vz"] >= 3 * N, N * (4 - 3 * SPARE["vz"]) / SPARE["vz"])


@lemma(
    "k_2 uses only paths of two arcs",
    GIVEN,
    forall((i, j), *(equal(F("2", family), 0) for family in _LONG_WAYS)),
    EXAMPLE,
)
def short_paths(p: Proof) -> None:
    p.use(constants)
    p.use(slow_arcs)
    for family in _LONG_WAYS:
        p.have(equal(F("2", family), 0), FLOW.on_time("2", family))


first, second = reals("e1 e2")


@lemma(
    "two arcs with a total delay of at most 2 have at least 2 to spare, and exactly 2 only as 1 + 1",
    [first > 0, second > 0, 1 / first + 1 / second <= 2],
    (first + second >= 2) & ((first + second <= 2) >> (equal(first, 1) & equal(second, 1))),
)
def _two_arcs(p: Proof) -> None:
    excess = [(spare - 1) ** 2 / spare for spare in (first, second)]
    for part in excess:
        p.by(part >= 0, part)
    p.by(equal(first + second - 2, (2 - 1 / first - 1 / second) + excess[0] + excess[1]))
    with p.proving(p.goal.args[1]):
        for spare, part in zip((first, second), excess, strict=True):
            p.have((spare - 1) ** 2 <= 0, part <= 0)
            p.have(equal(spare, 1))


def _spares(family: str) -> list[Term]:
    return [SPARE[arc] for arc in arcs_of(family)]


def _use_two_arcs(p: Proof, family: str) -> Formula:
    p.apply(FLOW.on_time("2", family))
    return p.use(_two_arcs, dict(zip((first, second), _spares(family), strict=True))).args[1]  # type: ignore[no-any-return]


_SURPLUS = {family: ARCS[family[:2]][1] + ARCS[family[1:]][1] - 2 for family in TWO_HOPS}
_ALL_SURPLUS = reduce(add, (added(PATHS[family], _SURPLUS[family]) for family in TWO_HOPS))


@lemma(
    "the capacities at s and t, less 1 each, add up to twice the sizes",
    [GADGET],
    equal(_ALL_SURPLUS, 2 * reduce(add, SIZE.values())),
)
def _capacities(p: Proof) -> None:
    p.use(constants)
    p.have(equal(total(i, _SURPLUS["sut"]), m * W + n * (m - 1) * W + 2 * n))
    p.have(equal(total(j, _SURPLUS["svt"]), m * V + 2 * m))
    p.have(equal(total(j, _SURPLUS["szt"]), m * C + 2 * m))


def carried_by_short_paths(p: Proof) -> None:
    """k_2's size is carried by the paths of two arcs."""
    p.use(short_paths)
    for family in _LONG_WAYS:
        p.summed(PATHS[family], equal(F("2", family), 0))


@lemma(
    "k_2 uses every path of two arcs",
    GIVEN,
    forall((i, j), *(F("2", family) > 0 for family in TWO_HOPS)),
    EXAMPLE,
)
def all_used(p: Proof) -> None:
    p.use(constants)
    p.use(parts)
    carried_by_short_paths(p)
    p.use(_capacities)
    p.have(forall(i, _SURPLUS["sut"] >= 2), m >= 2)
    for family in TWO_HOPS:
        bound = 2 * F("2", family) <= _SURPLUS[family]
        with p.proving(forall(PATHS[family], bound)), p.case(F("2", family) > 0):
            _use_two_arcs(p, family)
        p.summed(PATHS[family], bound)


def _load_bound(family: str, bypass: str, name: str) -> Lemma:
    (arc,) = set(arcs_of(family)) - {bypass}
    most, epsilon = ARCS[arc][1] - 1, Y[bypass] - 1
    claim = (~equal(epsilon, 0) >> (Y[arc] < most - epsilon)) & (equal(epsilon, 0) >> (Y[arc] <= most))

    @lemma(f"the load of {name}", GIVEN, forall(PATHS[family], claim), EXAMPLE)
    def bound(p: Proof) -> None:
        p.use(all_used)
        exact = _use_two_arcs(p, family)
        with p.proving(claim.args[0]):
            p.close(exact, ~equal(epsilon, 0))

    return bound


at_objects = _load_bound("sut", "ut", "(s, u_i)")
at_triplets = _load_bound("svt", "sv", "(v_j, t)"), _load_bound("szt", "sz", "(v_j^N, t)")
_OUTER = [arc for family in TWO_HOPS for arc in arcs_of(family)]


@lemma(
    "every arc at s or t has 1 to spare",
    GIVEN,
    forall((i, j), *(equal(Y[arc], ARCS[arc][1] - 1) & equal(DELAY[arc], 1) for arc in _OUTER)),
    EXAMPLE,
)
def calibrated(p: Proof) -> None:
    p.use(_capacities)
    p.use(all_used)
    for amount in _PAIRS:
        p.axiom(kernel.sum_exchange(i, j, amount))
    for family in TWO_HOPS:
        bound = reduce(add, (Y[arc] for arc in arcs_of(family))) <= _SURPLUS[family]
        with p.proving(forall(PATHS[family], bound)):
            _use_two_arcs(p, family)
        p.summed(PATHS[family], bound)
    for family in TWO_HOPS:
        p.apply(_use_two_arcs(p, family))
    for arc in _OUTER:
        p.by(equal(DELAY[arc], 1), -1 / SPARE[arc] * (SPARE[arc] - 1))


STATEMENTS = (
    section_lemma(
        "2.1",
        "k_2 follows only the paths of two arcs",
        (beginnings, chains, short_paths),
        f"The first two parts show that the six families are all the paths. {READING}",
    ),
    section_lemma("2.2", "k_2 uses all the paths of two arcs", (all_used,)),
    section_lemma("2.3", "The load of (s, u_i) is bounded", (at_objects,)),
    section_lemma("2.4", "The loads of (v_j, t) and (v_j^N, t) are bounded", at_triplets),
    section_lemma(
        "2.5",
        "The loads of the arcs at s and t are fixed, and their delays are 1",
        (calibrated,),
    ),
)
