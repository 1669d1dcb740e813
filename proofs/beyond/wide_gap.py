"""The reduction from satisfiability, for any formula: the optimum is 1 or below β. Not from the paper.

i ranges over the variables and j over the clauses. A literal is a variable with a sign, "pos" or "neg".
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from proofs.kernel.terms import ONE, ZERO, Formula, Real, Term, applied, equal, step, term, total
from proofs.statements import Statement
from proofs.tactics.language import Proof, lemma
from proofs.tactics.notation import binary, define, every, forall, indices, named, reals, rising

i, j = indices("i j")
beta, tau, epsilon, gamma, g, x, y, z, c = reals("beta tau epsilon gamma g x y z c")
M, GATE = term(100), term(2)
SIGNS = ("pos", "neg")
HOLDS = {sign: applied(sign, i, j) for sign in SIGNS}


PARAMETERS = named(
    "Parameters",
    every(beta > 0, beta <= 1, equal(tau, Fraction(9, 20) * beta), epsilon > 0, epsilon <= tau),
)
FORMULA = named(
    "Formula",
    every(
        *(forall(i, epsilon * total(j, holds) <= tau, forall(j, binary(holds))) for holds in HOLDS.values())
    ),
)
VARIABLE_LIMIT = named("d_variable", 1 + 2 * (1 / (M - 1)))
CLAUSE_LIMIT = named("d_clause", 1 / (GATE - tau) + 2 * (1 / (M - epsilon)))


def on_time(own: Term, gate: Term, limit: Term) -> Formula:
    """A path meets its limit. Its first and last arcs carry its `own` flow alone."""
    return 1 / (GATE - gate) + 2 * (1 / (M - own)) <= limit


@dataclass(frozen=True)
class Routing:
    """What share of its size each commodity sends on each of its paths."""

    variable: Mapping[str, Term]
    clause: Mapping[str, Term]
    direct: Term
    """On the arc of capacity 1 that an empty clause has in place of literals."""
    cap: Term

    def gate(self, sign: str) -> Term:
        """The load on a literal's own arc."""
        return self.variable[sign] + epsilon * total(j, self.clause[sign])

    def variable_is_on_time(self, sign: str) -> Formula:
        """The limit on a variable's path across a literal's arc."""
        return (self.variable[sign] > 0) >> on_time(self.variable[sign], self.gate(sign), VARIABLE_LIMIT)

    def clause_is_on_time(self, sign: str) -> Formula:
        """A clause crosses a literal's arc only if it holds the literal, and within its limit."""
        share = self.clause[sign]
        return (share > 0) >> (
            equal(HOLDS[sign], 1) & on_time(epsilon * share, self.gate(sign), CLAUSE_LIMIT)
        )

    def literal_is_feasible(self, sign: str) -> Formula:
        """All constraints on the paths across a literal's arc."""
        heavy, light = self.variable[sign], self.clause[sign]
        clauses = forall(j, light >= 0, epsilon * light < M, self.clause_is_on_time(sign))
        return forall(
            i, self.gate(sign) < GATE, heavy >= 0, heavy < M, self.variable_is_on_time(sign), clauses
        )

    def direct_is_on_time(self) -> Formula:
        """The limit on an empty clause's path."""
        return (self.direct > 0) >> (1 / (1 - epsilon * self.direct) <= CLAUSE_LIMIT)

    def constraints(self, value: Real) -> Iterator[Formula]:
        """The flow is feasible, and its throughput is at least `value`."""
        yield forall(i, self.variable["pos"] + self.variable["neg"] >= value)
        yield forall(j, total(i, self.clause["pos"] + self.clause["neg"]) + self.direct >= value)
        yield from map(self.literal_is_feasible, SIGNS)
        yield forall(j, self.direct >= 0, epsilon * self.direct < 1, self.direct_is_on_time())
        yield every(
            self.cap >= value, self.cap >= 0, self.cap < 2, (self.cap > 0) >> (1 / (2 - self.cap) <= 1)
        )


def truth(value: Term) -> dict[str, Term]:
    """Whether each literal is true, if its variable has this value."""
    return {"pos": value, "neg": 1 - value}


def true_literals(value: Term) -> Term:
    """How many literals of the clause j are true."""
    return total(i, HOLDS["pos"] * value + HOLDS["neg"] * (1 - value))


def satisfies(value: Term) -> Formula:
    """The values, 0 or 1, give every clause a true literal."""
    return forall(i, binary(value)) & forall(j, true_literals(value) >= 1)


FLOW = Routing(
    {sign: applied(f"u_{sign}", i) for sign in SIGNS},
    {sign: applied(f"f_{sign}", i, j) for sign in SIGNS},
    applied("h", j),
    g,
)
FEASIBLE = named("Feasible", every(*FLOW.constraints(gamma)))


def _constant(value: int) -> Callable[..., int]:
    return lambda *_: value


# The formula whose one clause is its one variable.
EXAMPLE: dict[str, Any] = {"I": 1, "J": 1, "beta": Fraction(1, 2), "gamma": 1, "g": 1}
EXAMPLE |= dict.fromkeys(("tau", "epsilon"), Fraction(9, 40))
EXAMPLE |= dict.fromkeys(("pos", "T", "u_neg", "f_pos"), _constant(1))
EXAMPLE |= dict.fromkeys(("neg", "u_pos", "f_neg", "h"), _constant(0))


@lemma("no flow exceeds 1", [FEASIBLE], gamma <= 1, EXAMPLE)
def capped(p: Proof) -> None:
    with p.case(g > 0):
        p.apply((g > 0) >> (1 / (2 - g) <= 1))
        p.by(g <= 1, (1 - 1 / (2 - g)) * (2 - g))


@lemma("more load is more delay", [y <= z, z < c], 1 / (c - y) <= 1 / (c - z))
def _monotone(p: Proof) -> None:
    p.by(p.goal, (z - y) / ((c - y) * (c - z)))


def _no_slower(p: Proof, capacity: Real, load: Real, larger: Real) -> None:
    p.use(_monotone, {c: capacity, y: load, z: larger})


_T = applied("T", i)
_COUNT = define("true_literals", lambda j: true_literals(_T), j)(j)
_TRUE = truth(_T)
BUILT = Routing(
    {sign: 1 - _TRUE[sign] for sign in SIGNS},
    {sign: (1 / _COUNT) * (HOLDS[sign] * _TRUE[sign]) for sign in SIGNS},
    ZERO,
    ONE,
)


def _share_is_bounded(p: Proof, sign: str) -> None:
    holds, true, light = HOLDS[sign], _TRUE[sign], BUILT.clause[sign]
    p.by(1 / _COUNT > 0, 1 / _COUNT)
    p.by(1 / _COUNT <= 1, (_COUNT - 1) / _COUNT)
    p.have(rising(0, holds, 1), binary(holds))
    p.by(holds * true >= 0, holds * true)
    p.by(holds * true <= holds, holds * (1 - true))
    p.by(holds * true <= true, (1 - holds) * true)
    p.by(light >= 0, light)
    p.by(light <= holds * true, (1 - 1 / _COUNT) * (holds * true))
    p.by(epsilon * light <= epsilon, epsilon * (1 - light))


def _literal_is_feasible(p: Proof, sign: str) -> None:
    holds, true, gate = HOLDS[sign], _TRUE[sign], BUILT.gate(sign)
    heavy, light = BUILT.variable[sign], BUILT.clause[sign]
    p.have(rising(0, _T, 1), binary(_T))
    with p.proving(forall(j, light >= 0, light <= holds, light <= true, epsilon * light <= epsilon)):
        _share_is_bounded(p, sign)
    with p.case(equal(true, 1)):
        p.summed(j, light <= holds)
        p.by(
            epsilon * total(j, light) <= epsilon * total(j, holds),
            epsilon * (total(j, holds) - total(j, light)),
        )
        _no_slower(p, GATE, gate, tau)
        with p.proving(forall(j, BUILT.clause_is_on_time(sign))):
            p.have(equal(holds, 1), binary(holds))
            _no_slower(p, M, epsilon * light, epsilon)
    with p.case(equal(true, 0)):
        p.summed(j, equal(light, 0))
        p.have(equal(gate, 1), equal(total(j, light), 0))
        p.by(equal(1 / (GATE - gate), 1), 1 / (GATE - gate) * (gate - 1))
        _no_slower(p, M, heavy, 1)
    p.close(binary(_T))


@lemma(
    "a satisfying assignment T gives a flow of throughput 1",
    [PARAMETERS, FORMULA, satisfies(_T)],
    every(*BUILT.constraints(1)),
    EXAMPLE,
)
def flow_of_assignment(p: Proof) -> None:
    sent = total(i, BUILT.clause["pos"] + BUILT.clause["neg"])
    with p.proving(forall(j, sent + BUILT.direct >= 1)):
        p.by(equal(1 / _COUNT * _COUNT, 1))
    for sign in SIGNS:
        with p.proving(BUILT.literal_is_feasible(sign)):
            _literal_is_feasible(p, sign)


_HALF = beta / 2


@lemma(
    "a clause is on time only across a load below β/2",
    [PARAMETERS, x >= 0, x < M, y < GATE, on_time(x, y, CLAUSE_LIMIT)],
    y < _HALF,
)
def _lightly_loaded(p: Proof) -> None:
    room, tolerated = GATE - _HALF, GATE - tau
    p.by(1 / (M - x) >= 1 / M, x / (M * (M - x)))
    p.by(1 / (M - epsilon) <= 1 / M + epsilon / 9900, epsilon * (1 - epsilon) / (9900 * (M - epsilon)))
    margin = (_HALF - tau) * (beta + tau * room) / (4 * room * tolerated)
    p.by(1 / room >= 1 / tolerated + (_HALF - tau) / 4, margin)
    with p.case(y >= _HALF):
        _no_slower(p, GATE, _HALF, y)


@lemma("an empty clause can send nothing", [PARAMETERS, FEASIBLE], forall(j, FLOW.direct <= 0))
def _nothing_direct(p: Proof) -> None:
    load = epsilon * FLOW.direct
    with p.case(FLOW.direct > 0):
        p.apply(FLOW.direct_is_on_time())
        p.by(load > 0, load)
        p.by(1 / (1 - load) >= 1, load / (1 - load))
        p.by(1 / (GATE - tau) <= Fraction(2, 3), (1 - 2 * tau) / (3 * (GATE - tau)))
        p.by(1 / (M - epsilon) <= Fraction(1, 99), (1 - epsilon) / (99 * (M - epsilon)))


chosen = define("T_u", lambda i: step(applied("u_neg", i) - applied("u_pos", i)), i)(i)


@lemma(
    "a clause crosses only the arcs of its true literals",
    [PARAMETERS, FEASIBLE, gamma >= beta],
    forall(
        (i, j), *((FLOW.clause[s] > 0) >> (equal(HOLDS[s], 1) & equal(truth(chosen)[s], 1)) for s in SIGNS)
    ),
)
def _crosses_true(p: Proof) -> None:
    for sign in SIGNS:
        light = FLOW.clause[sign]
        p.summed(j, light >= 0)
        p.by(epsilon * total(j, light) >= 0, epsilon * total(j, light))
        p.by(epsilon * light >= 0, epsilon * light)
        with p.proving((light > 0) >> (equal(HOLDS[sign], 1) & equal(truth(chosen)[sign], 1))):
            p.apply(FLOW.clause_is_on_time(sign))
            p.use(_lightly_loaded, {x: epsilon * light, y: FLOW.gate(sign)})
            p.close(chosen)


@lemma(
    "a flow of throughput β or more gives a satisfying assignment",
    [PARAMETERS, FORMULA, FEASIBLE, gamma >= beta],
    satisfies(chosen),
    EXAMPLE,
)
def assignment_of_flow(p: Proof) -> None:
    p.use(_nothing_direct)
    p.use(_crosses_true)
    true = truth(chosen)
    counted = {sign: HOLDS[sign] * true[sign] for sign in SIGNS}
    with p.proving(forall(i, binary(chosen), rising(0, chosen, 1))):
        p.close(chosen)
    with p.proving(forall(j, true_literals(chosen) >= 1)), p.case(true_literals(chosen) < 1):
        with p.proving(forall(i, *(value >= 0 for value in counted.values()))):
            for sign in SIGNS:
                p.have(HOLDS[sign] >= 0, binary(HOLDS[sign]))
                p.by(counted[sign] >= 0, counted[sign])
        p.summed(i, counted["pos"] + counted["neg"] >= 0)
        for sign in SIGNS:
            with p.proving(forall(i, FLOW.clause[sign] <= 0)), p.case(FLOW.clause[sign] > 0):
                p.apply((FLOW.clause[sign] > 0) >> (equal(HOLDS[sign], 1) & equal(true[sign], 1)))
                p.have(equal(counted[sign], 1), equal(HOLDS[sign], 1))
            p.summed(i, FLOW.clause[sign] <= 0)


STATEMENTS = (
    Statement(
        "wide-gap",
        "A formula's network has the optimum 1 if it is satisfiable, and no flow reaches β if not",
        (flow_of_assignment, capped, assignment_of_flow),
        "Not from the paper. pos(i, j) is 1 if clause j holds variable i, and neg(i, j) if it holds its "
        "negation. Variable i sends u_pos(i) and u_neg(i) across the arcs of its two literals, and clause j "
        "sends f_pos(i, j) and f_neg(i, j) of its size ε. h(j) is the share on an empty clause's own arc, "
        "and g the flow on the arc that caps the optimum. [c > 0] is 1 if c > 0 and else 0.",
        encoding="Coq's wide_gap_correct (formal/wide_gap/Theorems.v) proves the same on the graph itself.",
    ),
)
