"""Lemma 5.4: the rounds that tighten the load bounds keep the relaxation valid, and are few.

Round t solves DCMCF_env under the load bounds u_round(t, ·), and finds the value gamma_round(t). Everything
is proved against any feasible flow, the rival, and so against the best.
"""

from collections.abc import Callable
from fractions import Fraction

from proofs.kernel import rules as kernel
from proofs.kernel.terms import Formula, Real, Term, equal, minimum, sentence, substitute, term, total
from proofs.paper import network
from proofs.paper.light_load import SIZE, gamma_low, gamma_low_is_positive, size
from proofs.paper.network import (
    DELTA,
    ENV,
    HAS,
    NETWORK,
    ON,
    ON_TIME,
    READING,
    X,
    a,
    c,
    d,
    feasible,
    gamma,
    incidences,
    k,
    load,
    path,
    x,
    x_max,
    y,
)
from proofs.rules import delays, models
from proofs.statements import Statement
from proofs.tactics.language import Proof, lemma
from proofs.tactics.notation import (
    binary,
    define,
    every,
    exists,
    forall,
    functions,
    indices,
    named,
    reals,
    rising,
)

t, earlier, failing = indices("t t0 a0")
alpha, rival_value = reals("alpha gamma_any")
number, bound, value, first_bound, power = functions("n u_round gamma_round u_first power")
rival, rival_load = functions("x_any y_any")

_ON_PATH = {models.on: ON, models.d: d(k)}
_ROOM, _LIMIT = (substitute(part, _ON_PATH) for part in (models.ROOM, models.LOAD_LIMIT))
_ARC_IS_CAPPED = every(equal(HAS, 1), equal(ON, 1), _ROOM > 0) >> (first_bound(a) >= _LIMIT)
_PATH_IS_CAPPED = equal(HAS, 1) >> exists(a, equal(ON, 1), first_bound(a) <= size(k) * x_max(k, path))
FIRST_BOUNDS = named(
    "FirstBounds",
    forall(a, first_bound(a) >= 0, first_bound(a) < c(a))
    & forall((k, path), x_max(k, path) > 0, _PATH_IS_CAPPED, forall(a, _ARC_IS_CAPPED)),
)

fails = define("Fails", lambda t: exists(a, bound(t, a) > alpha * SIZE * value(t)), t)
_TIGHTENED = minimum(bound(earlier, a), SIZE * value(earlier))
_IS_FIRST = equal(number(t), 0) & forall(a, equal(bound(t, a), first_bound(a)))
_IS_NEXT = exists(
    earlier, equal(number(t), number(earlier) + 1), fails(earlier), forall(a, equal(bound(t, a), _TIGHTENED))
)
RUN = named("Run", forall(t, _IS_FIRST | _IS_NEXT))

RIVAL = named("Feasible_any", feasible(rival, rival_load, rival_value))
_SENT = total(path, rival(k, path))
trimmed = define("x_trimmed", lambda k, p: rival_value / _SENT * rival(k, p), k, path)
trimmed_load = define("y_trimmed", lambda a: load(trimmed), a)
_TRIMMED: dict[Term, Term] = {X: trimmed(k, path), y(a): trimmed_load(a), gamma: rival_value}
_IN_ROUND = _TRIMMED | {
    DELTA: trimmed(k, path) / x_max(k, path) * (1 / (c(a) - trimmed_load(a))),
    network.upper(a): bound(t, a),
    network.lower(a): term(0),
    network.others(k, path, a): term(0),
}
_solves = define("Env_trimmed", lambda _: substitute(ENV, _IN_ROUND), t)
_NOT_BEATEN = _solves(t) >> (rival_value <= value(t))
OPTIMAL = named("Optimal", forall(t, _NOT_BEATEN))
GIVEN = [NETWORK, FIRST_BOUNDS, RUN, RIVAL, rival_value > 0, OPTIMAL]

POWERS = named(
    "Powers", equal(power(0), 1) & forall(t, equal(power(number(t) + 1), alpha * power(number(t))))
)
_CAPACITY = total(a, c(a))

# The first round fails, and the second does not.
EXAMPLE = network.EXAMPLE | {"T": 2, "alpha": Fraction(5, 4), "gamma_any": 1, "power": Fraction(5, 4).__pow__}
EXAMPLE |= {"n": lambda t: t, "u_round": lambda t, _: (3 - t) / 2, "gamma_round": lambda _: 1}
EXAMPLE |= dict.fromkeys(("u_first", "u_path"), lambda *_: Fraction(3, 2))
EXAMPLE |= dict.fromkeys(("x_any", "y_any"), lambda *_: Fraction(1, 2))


@lemma(
    "a flow can be trimmed to send exactly its value, with y its load",
    [NETWORK, RIVAL, rival_value > 0],
    feasible(trimmed, trimmed_load, rival_value)
    & forall(k, equal(total(path, trimmed(k, path)), rival_value)),
)
def _trimming(p: Proof) -> None:
    share, whole = trimmed(k, path), rival(k, path)
    p.by(equal(rival_value / _SENT * _SENT, rival_value))
    p.by(share >= 0, rival_value / _SENT * whole)
    p.by(share <= whole, (_SENT - rival_value) / _SENT * whole)
    before = {X: whole, y(a): rival_load(a), gamma: rival_value}
    after = {delays.x_less(k, path): share, delays.y_less(a): trimmed_load(a), delays.lesser: rival_value}
    p.use(delays.scaled_down, before | after)


_OWN_LOAD = size(k) * (ON * X)
_CARRIED = equal(ON, 1) >> (y(a) >= size(k) * X)


@lemma(
    "a feasible flow is within the first bounds",
    [NETWORK, FIRST_BOUNDS, feasible(x, y, gamma), forall(a, equal(y(a), load(x)))],
    forall(a, rising(0, y(a), first_bound(a))) & forall((k, path), x_max(k, path) >= X, forall(a, _CARRIED)),
)
def _within_first_bounds(p: Proof) -> None:
    p.use(incidences)
    p.by(_OWN_LOAD >= 0, _OWN_LOAD)
    p.summed(path, _OWN_LOAD >= 0)
    p.summed(k, total(path, _OWN_LOAD) >= 0)
    p.have(_CARRIED)
    with p.proving(y(a) <= first_bound(a)), p.case(y(a) > first_bound(a)):
        with p.proving(forall((k, path), _OWN_LOAD <= 0)):
            with p.case((X > 0) & equal(ON, 1)):
                p.apply(ON_TIME)
                p.apply(p.use(models.load_limit, _ON_PATH), a)
                p.apply(_ARC_IS_CAPPED)
            with p.case(X <= 0):
                p.have(equal(X, 0))
            p.close(binary(ON))
        p.summed((k, path), _OWN_LOAD <= 0)
    with p.proving(x_max(k, path) >= X), p.case(X > 0):
        p.apply(ON_TIME)
        p.obtain(p.apply(_PATH_IS_CAPPED), a)
        p.apply(_CARRIED)
        p.close(size(k) > 0)


def _by_induction(p: Proof, claim: Formula, first: Callable[[], object], later: Callable[[], object]) -> None:
    """Show `claim` of every round t: by `first` of the first, and by `later` from the round `earlier`."""
    principle = p.axiom(kernel.induction(t, earlier, number(t), claim))
    with p.proving(principle.args[0]):
        with p.case(_IS_FIRST):
            first()
        with p.case(_IS_NEXT):
            p.obtain(_IS_NEXT, earlier)
            p.apply((number(earlier) < number(t)) >> substitute(claim, {t: earlier}))
            later()
        p.close(_IS_FIRST | _IS_NEXT)
    p.apply(principle)


def _fits(loads: Real, in_round: Term) -> Formula:
    return forall(a, bound(in_round, a) >= loads, bound(in_round, a) < c(a))


@lemma(
    "loads of at most γ·Σb stay within the bounds, if that keeps each round's value at γ or more",
    [
        RUN,
        SIZE > 0,
        forall(a, y(a) <= first_bound(a), first_bound(a) < c(a), y(a) <= gamma * SIZE),
        forall(t, _fits(y(a), t) >> (gamma <= value(t))),
    ],
    forall(t, gamma <= value(t)),
)
def _stays_within(p: Proof) -> None:
    def later() -> None:
        p.apply(_fits(y(a), earlier) >> (gamma <= value(earlier)))
        p.by(gamma * SIZE <= SIZE * value(earlier), SIZE * (value(earlier) - gamma))
        p.close(_TIGHTENED)

    _by_induction(p, _fits(y(a), t), lambda: None, later)
    p.apply(_fits(y(a), t) >> (gamma <= value(t)))


@lemma("no feasible flow exceeds the value of a round", GIVEN, forall(t, rival_value <= value(t)), EXAMPLE)
def upper_bound(p: Proof) -> None:
    p.use(_trimming)
    p.use(_within_first_bounds, _TRIMMED)
    p.use(network.load_bound, _TRIMMED)
    p.summed(k, size(k) >= 0)
    with p.proving(forall(t, _fits(trimmed_load(a), t) >> (rival_value <= value(t)))):
        p.use(models.relaxation, _IN_ROUND, substitute(_CARRIED, _TRIMMED))
        p.apply(_NOT_BEATEN)
    p.use(_stays_within, _TRIMMED)


_GROWTH = power(number(t))
_FEW = equal(number(t), 0) | (_GROWTH * (rival_value * SIZE) < _CAPACITY)


@lemma(
    "each round divides a bound on all the load bounds by α",
    [
        RUN,
        POWERS,
        alpha > 1,
        SIZE > 0,
        forall(a, c(a) > 0, first_bound(a) < c(a)),
        forall(t, rival_value <= value(t)),
    ],
    forall(t, _FEW),
)
def _bounds_fall(p: Proof) -> None:
    def first() -> None:
        p.apply(p.axiom(kernel.congruence(_GROWTH, power(0))))
        p.have(equal(_GROWTH, 1))

    def later() -> None:
        before, most = power(number(earlier)), SIZE * value(earlier)
        p.apply(p.axiom(kernel.congruence(_GROWTH, power(number(earlier) + 1))))
        p.obtain(fails(earlier), failing)
        p.have(equal(_GROWTH, alpha * before))
        p.have(_GROWTH > 0, before > 0)
        p.have(alpha * before * most < _CAPACITY, before > 0)
        p.have(_GROWTH * most < _CAPACITY)
        p.have(bound(t, a) <= most, _TIGHTENED)
        p.have(rival_value * SIZE <= most, SIZE > 0)
        p.have(_GROWTH * (rival_value * SIZE) < _CAPACITY, _GROWTH > 0)
        p.close(_GROWTH > 0)

    p.summed(a, c(a) >= 0)
    _by_induction(p, forall(a, _GROWTH > 0, _GROWTH * bound(t, a) <= _CAPACITY, _FEW), first, later)


@lemma(
    "round n is reached only if α^n·γ·Σb < Σc, for the value γ of any feasible flow",
    [*GIVEN, alpha > 1, POWERS],
    forall(t, _FEW),
    EXAMPLE,
)
def few_rounds(p: Proof) -> None:
    p.use(upper_bound)
    p.summed(k, size(k) >= 0)
    p.use(_bounds_fall)


@lemma("the running time", [], sentence("the rounds take polynomial time"))
def rounds_are_fast(p: Proof) -> None:
    solver = p.admit(
        sentence("cone programs take polynomial time"),
        "A second-order cone program is solved exactly in polynomial time; rounding is not analysed.",
    )
    p.admit(
        p.goal,
        "For a fixed α, writing down 1 + log_α(Σc/(γ_low·Σb)) cone programs takes polynomial time.",
        solver,
        *map(p.recall, (few_rounds, gamma_low, gamma_low_is_positive)),
    )


ROUNDS_READING = (
    "T is any set of rounds that has the predecessor of each. Round t has the number n(t), the load bounds "
    "u_round(t, a) and the value γ_round(t). FirstBounds asks for bounds no tighter than the corrected ones "
    "of Section 3.6. x_any is any feasible flow of a positive value γ_any. Optimal is all that is asked of "
    "the cone solver: if that flow, trimmed to send exactly γ_any, solves a round's program, then the value "
    "found is at least γ_any."
)
LEMMA = Statement(
    "lemma-5.4",
    "Load bounds within a factor α of γ·Σb are found in polynomial time",
    (upper_bound, few_rounds, rounds_are_fast),
    f"{ROUNDS_READING} power(n) is α^n. With the flow of Lemma 5.2, at most 1 + log_α(Σc/(γ_low·Σb)) rounds "
    f"are run, and the last does not fail. {READING}",
)
