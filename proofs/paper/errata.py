"""Printed formulas that are false at an exact point, each with a proved correction."""

from fractions import Fraction

from proofs.kernel import rules as kernel
from proofs.kernel.expansion import Point
from proofs.kernel.terms import Formula, equal, maximum, term, total
from proofs.paper import calibration, cones, dominance, gadget, hardness, network, pieces, regions
from proofs.paper.gadget import EXAMPLE as GADGET_EXAMPLE
from proofs.paper.gadget import FLOW, GADGET, INSTANCE, MAX_DELAY, SIZE, C, N, i, n
from proofs.paper.network import HAS, NETWORK, ON, ON_TIME, a, gamma, k, path
from proofs.paper.pieces import IN_X, PARAMETERS, D, G, U, X, d, epsilon, eta, s, t, theta, x, y, z, zeta
from proofs.rules.models import load_limit
from proofs.statements import Erratum, Statement
from proofs.tactics.language import Lemma, Proof, lemma
from proofs.tactics.notation import binary, every, forall, functions, iff, reals, rising, some


def _erratum(
    name: str, where: str, title: str, printed: Formula, point: Point, *correction: Lemma
) -> Erratum:
    exact = {key: Fraction(value) if isinstance(value, str) else value for key, value in point.items()}
    return Erratum(where, printed, exact, Statement(f"erratum-{name}", title, correction))


_POINT = {"epsilon": "1/10", "theta": 0, "zeta": "3/10", "eta": 0, "x": "1/10", "y": "1/2"}
_APEX = _POINT | {"x": 0, "y": "9/10", "d": -1}
_IN_X = every(*IN_X)
_S_DENOMINATOR = 1 - theta - x / z(x, y)


@lemma(
    "the denominator of s is at least ε",
    [*IN_X, G(x, y) > 0],
    rising(epsilon, _S_DENOMINATOR, 1 - theta - x),
    pieces.EXAMPLE,
)
def _s_denominator(p: Proof) -> None:
    p.use(pieces.off_apex)
    p.by(epsilon <= _S_DENOMINATOR, (U - theta) * (U - y) / G(x, y))
    p.by(1 - theta - x >= _S_DENOMINATOR, x * (y - x - theta) / G(x, y))


_T_DIFFERENCE = x - y * x - (1 - zeta) * U - epsilon * x + (1 - zeta) * y
_T_MIDDLE = -(U * (1 - zeta - x)) + y * (1 - zeta - x)


@lemma(
    "the first product has a minus sign",
    [],
    equal(_T_DIFFERENCE, _T_MIDDLE) & equal(_T_MIDDLE, -((U - y) * (1 - zeta - x))),
)
def _t_sign(p: Proof) -> None:
    p.by(equal(_T_DIFFERENCE, _T_MIDDLE))
    p.by(p.goal.args[1])


usage, c, least, most, c1, c2, x1, x2, y1, y2, size = reals("z c l u c1 c2 x1 x2 y1 y2 b")
_T_BELOW = c * usage - y + (1 - usage) * most
_FIRST_CASE = every(usage > 0, usage <= 1, y <= most, most < c, y - (1 - usage) * most >= usage * least)
_LARGER = maximum(usage / (c - least), usage**2 / _T_BELOW)
_COPY_BELOW = c * usage - (y - (1 - usage) * most)
_FIRST_POINT = {"z": Fraction(1, 2), "c": 3, "l": 0, "u": 2, "y": Fraction(3, 2)}


@lemma(
    "the numerator is z²", [_FIRST_CASE, least <= most], equal(_LARGER, usage**2 / _COPY_BELOW), _FIRST_POINT
)
def _squared(p: Proof) -> None:
    p.by(_T_BELOW > 0, usage * (c - most) + (most - y))
    p.by(equal(usage**2 / _T_BELOW, usage**2 / _COPY_BELOW))
    p.by(
        usage**2 / _T_BELOW >= usage / (c - least),
        usage * (y - (1 - usage) * most - usage * least) / (_T_BELOW * (c - least)),
    )


_PRINTED_COPY = dominance.copy_of(network.Z, network.lower(a), network.upper(a), network.y(a))
# Two parallel arcs. The first commodity can use only the first; the second is wholly on the second.
_BELOW_LOWER_BOUND = {
    "K": 2,
    "P": 2,
    "A": 2,
    "gamma": Fraction(1, 2),
    "b": lambda k: 1 + 2 * k,
    "c": lambda a: 3,
    "d": lambda k: 1,
    "has": lambda k, p: int(p <= k),
    "on": lambda k, p, a: int(p == a <= k),
    "l": lambda a: 2,
    "u": lambda a: 2,
    "l_rest": lambda *_: 0,
    "u_path": lambda k, p: 1 - k / 3,
    "x": lambda k, p: Fraction(k == p, 2),
    "y": lambda a: Fraction(1, 2) + a,
    "delta": lambda k, p, a: (2 + k) / 4 if k == p else 0,
}

_SHARE, _DELAY = network.X, 1 / (network.c(a) - network.y(a))
_FLOW = network.feasible(network.x, network.y, gamma)
_AGGREGATED = total(a, network.y(a) * _DELAY) <= gamma * total(k, network.b(k) * network.d(k))
_EXACTLY = forall(k, equal(total(path, _SHARE), gamma))


@lemma(
    "the aggregated inequality holds if y is the load",
    [NETWORK, _FLOW, _EXACTLY, forall(a, equal(network.y(a), network.load(network.x)))],
    _AGGREGATED,
    network.EXAMPLE,
)
def _aggregated(p: Proof) -> None:
    b, limit = network.b(k), network.d(k)
    entry = b * (_SHARE * (ON * _DELAY))
    with p.proving(forall(a, equal(network.y(a) * _DELAY, total(k, total(path, entry))))):
        p.summed((k, path), equal(entry, _DELAY * (b * (ON * _SHARE))))
    p.summed(a, equal(network.y(a) * _DELAY, total(k, total(path, entry))))
    p.axiom(kernel.sum_exchange(a, k, total(path, entry)))
    with p.proving(forall(k, total(a, total(path, entry)) <= gamma * (b * limit))):
        p.axiom(kernel.sum_exchange(a, path, entry))
        with p.proving(forall(path, total(a, entry) <= b * limit * _SHARE)):
            with p.case(_SHARE > 0):
                p.apply(ON_TIME)
                p.by(p.goal, b * _SHARE * (limit - network.delay(network.y)))
            with p.case(_SHARE <= 0):
                p.have(equal(_SHARE, 0))
        p.summed(path, total(a, entry) <= b * limit * _SHARE)
    p.summed(k, total(a, total(path, entry)) <= gamma * (b * limit))


(_selected,) = functions("Q")
_Q = _selected(k, path)
_IN_Q = equal(_Q, 1) >> (equal(HAS, 1) & (network.delay(network.y) <= network.d(k)))
_SUBSET = every(
    _EXACTLY,
    forall(a, network.y(a) >= network.load(network.x), network.y(a) < network.c(a)),
    forall((k, path), binary(_Q), _SHARE >= 0, _IN_Q),
)
_OUTSIDE_Q = equal(_Q, 0) >> equal(_SHARE, 0)


@lemma(
    "with x = 0 outside Q, a solution is feasible",
    [_SUBSET, forall((k, path), _OUTSIDE_Q)],
    _FLOW,
    network.EXAMPLE | {"Q": lambda *_: 1},
)
def _subset(p: Proof) -> None:
    p.have(forall((k, path), ON_TIME), binary(_Q), _OUTSIDE_Q, _IN_Q)


# Arcs of capacity 2 and 10. Commodity 1 (limit 10) uses the first; commodity 2 (limit 1) sends x1 and x2.
_ALL_PATHS = every(
    equal(x1 + x2, gamma),
    x1 >= 0,
    x2 >= 0,
    equal(y1, gamma + x1),
    equal(y2, x2),
    y1 < 2,
    y2 < 10,
    1 / (2 - y1) <= 1,
    1 / (10 - y2) <= 1,
)
_GREEDY_POINT = {"gamma": 1, "x1": 0, "x2": 1, "y1": 1, "y2": 1}


@lemma(
    "γ = 1 is optimal, and then the tight path is one without flow",
    [_ALL_PATHS],
    (gamma <= 1) & ((gamma >= 1) >> (equal(x1, 0) & equal(1 / (2 - y1), 1))),
    _GREEDY_POINT,
)
def _greedy(p: Proof) -> None:
    p.by(y1 <= 1, (1 - 1 / (2 - y1)) * (2 - y1))
    with p.proving(p.goal.args[1]):
        p.have(equal(y1, 1))
        p.by(equal(1 / (2 - y1), 1), 1 / (2 - y1) * (y1 - 1))


_CHAIN_PATH = 1 / term(2) + N / (C + 1) + 1 / (C + 2)


@lemma(
    "with N arcs of capacity C + 1, the path is too slow for k_2",
    [GADGET],
    MAX_DELAY["2"] < _CHAIN_PATH,
    GADGET_EXAMPLE,
)
def _chain(p: Proof) -> None:
    p.use(gadget.constants)
    p.by(p.goal, (N - 2 * (C + 1)) / (C + 1) + 1 / (C + 2) + Fraction(1, 2))


_TANGENTS = (1 + 3 / (5 * n)) + (1 - 3 / (4 * n**3) + 3 / (5 * n))
_MARGIN = 2 * (3 / (5 * n)) - 3 / (4 * n**3)


@lemma(
    "the constant is 2, and the sum exceeds it",
    [n >= 6],
    equal(_TANGENTS, 2 + _MARGIN) & (2 + _MARGIN > 2),
    {"n": 6},
)
def _case_two(p: Proof) -> None:
    p.by(2 + _MARGIN > 2, (24 * n * (n - 1) + (24 * n - 15)) / (20 * n**3))


_IDLE_CHAIN = sum(
    (count / capacity for count, capacity in ((1, gadget.ARCS["sv"][1]), (N, gadget.ARCS["vz"][1]))),
    start=1 / gadget.ARCS["zt"][1],
)
ERRATA = (
    _erratum(
        "load-bound",
        "Section 3.6",
        "The closed-form bound u_a needs each other arc's own capacity",
        every(rising(0, y, c1), y < c2, 1 / (c1 - y) + 1 / (c2 - y) <= d) >> (y <= c1 - 1 / (d - 1 / c1)),
        {"c1": 1, "c2": 10, "d": 3, "y": "3/5"},
        load_limit,
    ),
    _erratum(
        "s-denominator",
        "Proof of Proposition 3.2",
        "The denominator of s is at most 1 − θ − x, not at least",
        _IN_X >> (1 - theta - x <= _S_DENOMINATOR),
        _POINT,
        _s_denominator,
    ),
    _erratum(
        "t-sign",
        "Proof of Proposition 3.4",
        "A minus sign is missing from the middle expression",
        equal(_T_DIFFERENCE, U * (1 - zeta - x) + y * (1 - zeta - x)),
        _POINT,
        _t_sign,
    ),
    _erratum(
        "region-r",
        "Section 3, the definition of R",
        "For η = 1 − ε the printed R is not inside X",
        every(PARAMETERS, regions.ORDERED, rising(0, x, 1), y >= eta, y <= U - (U - eta) / (eta - theta) * x)
        >> X(x, y),
        {"epsilon": "1/2", "zeta": "1/2", "eta": "1/2", "theta": 0, "x": "3/4", "y": "1/2"},
        regions.printed_regions,
        regions.cover,
    ),
    _erratum(
        "s-cone",
        "Proposition 3.3",
        "At the apex the hyperbolic constraint for s needs its sign conditions",
        _IN_X >> iff(s(x, y) <= d, (z(x, y) + d) * (z(x, y) - x / (1 - theta)) >= z(x, y) ** 2),
        _APEX,
        cones.s_cone,
    ),
    _erratum(
        "t-cone",
        "Remark 3.1",
        "At the apex the hyperbolic constraint for t needs d ≥ 0",
        _IN_X >> iff(t(x, y) <= d, d * D(x, y) >= x**2),
        _APEX,
        cones.t_cone,
    ),
    _erratum(
        "missing-square",
        "Proof of Proposition 4.1",
        "The first case's numerator is z², not z",
        _FIRST_CASE >> equal(_LARGER, usage / _COPY_BELOW),
        _FIRST_POINT,
        _squared,
    ),
    _erratum(
        "red-construction",
        "Proof of Proposition 4.1",
        "The constructed copy can exceed y_a unless y_a is first raised to l_a",
        every(NETWORK, network.BOUNDS, network.ENV)
        >> forall((k, path, a), equal(ON, 1) >> (network.y(a) >= _PRINTED_COPY)),
        _BELOW_LOWER_BOUND,
        dominance.dominates,
    ),
    _erratum(
        "aggregated",
        "Section 4.3",
        "The aggregated inequality needs y_a to equal the load",
        every(NETWORK, _FLOW, _EXACTLY) >> _AGGREGATED,
        network.EXAMPLE | {"P": 1, "A": 1, "gamma": "1/2", "y": lambda a: 1},
        _aggregated,
    ),
    _erratum(
        "subset",
        "Section 5.2",
        "The displayed DCMCF_subset omits x = 0 outside Q",
        (NETWORK & _SUBSET) >> _FLOW,
        network.EXAMPLE
        | {"gamma": "5/2", "Q": lambda k, p: 1 - p, "x": lambda k, p: 1 + p / 2, "y": lambda a: 1 + a / 2},
        _subset,
    ),
    _erratum(
        "greedy",
        "Algorithm 1",
        "No tight path need carry flow, so the argmin can be over an empty set",
        (_ALL_PATHS & (gamma >= 1))
        >> some(
            (gamma > 0) & equal(1 / (2 - y1), 10),
            (x1 > 0) & equal(1 / (2 - y1), 1),
            (x2 > 0) & equal(1 / (10 - y2), 1),
        ),
        _GREEDY_POINT,
        _greedy,
    ),
    _erratum(
        "zero-weights",
        "Lemmas 2.9 and 2.10",
        "The weights must be positive",
        every(INSTANCE, forall(i, rising(0, gadget.w(i), gadget.V)), FLOW.feasible)
        >> hardness.three_arcs.claim,
        gadget.example([0, 1, 1, 0, 1, 1]),
        hardness.single_arc,
        hardness.three_arcs,
    ),
    _erratum(
        "limit-of-k2",
        "Proof of Lemma 2.1, and after Lemma 2.3",
        "The limit 2 is d_2, not b_2",
        GADGET >> equal(2, SIZE["2"]),
        GADGET_EXAMPLE,
        calibration.short_paths,
    ),
    _erratum(
        "chain-length",
        "Proof of Lemma 2.1",
        "A chain has N arcs of the smaller capacity, not N − 1",
        GADGET >> equal(_IDLE_CHAIN, 1 / term(2) + (N - 1) / (C + 1) + 1 / (C + 2)),
        GADGET_EXAMPLE,
        _chain,
    ),
    _erratum(
        "case-two",
        "Proof of Lemma 2.2, Case 2",
        "The sum begins with 2, not 1",
        equal(_TANGENTS, 1 + _MARGIN),
        {"n": 6},
        _case_two,
    ),
)
