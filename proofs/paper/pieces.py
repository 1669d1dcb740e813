"""Section 3: the three pieces r, s and t are convex and lie below f(x, y) = x/(1 − y).

All parameters are symbolic. Nothing here needs θ < η, so the default η = θ = 0 is covered, and so is the apex
(0, 1 − ε), where the factor [· > 0] makes s and t zero.
"""

from collections.abc import Callable
from fractions import Fraction

from proofs.kernel.terms import Formula, Term, equal, maximum, step
from proofs.tactics.language import Lemma, Proof, lemma
from proofs.tactics.notation import define, every, exists, forall, named, reals, rising, some

Function = Callable[..., Term]
Region = Callable[..., Formula]

epsilon, theta, zeta, eta = reals("epsilon theta zeta eta")
x, y, x1, y1, x2, y2, w, k, d = reals("x y x1 y1 x2 y2 w k d")
U = 1 - epsilon
PARAMETERS = named("Parameters", every(epsilon > 0, theta >= 0, theta < U, zeta < 1, eta <= U))
EXAMPLE = {
    "epsilon": Fraction(1, 10),
    "theta": Fraction(1, 20),
    "zeta": Fraction(3, 10),
    "eta": Fraction(1, 5),
}
EXAMPLE |= {"x": Fraction(1, 4), "y": Fraction(1, 2)}


def z(x: Term, y: Term) -> Term:
    """The weight of the point on the edge y = x + θ."""
    return 1 - (y - x - theta) / (U - theta)


def G(x: Term, y: Term) -> Term:
    """Zero at the apex and positive on the rest of X."""
    return U - y + x


def E(x: Term, y: Term) -> Term:
    """The denominator of s = x·G/E."""
    return epsilon * G(x, y) + (U - theta) * (U - y)


def D(x: Term, y: Term) -> Term:
    """The denominator of t."""
    return (1 - zeta) * (U - y) + epsilon * x


X = define("X", lambda x, y: every(x >= 0, x <= 1 - zeta, y >= x + theta, y >= eta, y <= U))
f = define("f", lambda x, y: x / (1 - y))
r = define("r", lambda x, y: x / (1 - eta))
s = define("s", lambda x, y: step(G(x, y)) * (x / (1 - theta - x / z(x, y))))
t = define("t", lambda x, y: step(D(x, y)) * (x**2 / D(x, y)))
env = define("env", lambda x, y: maximum(r(x, y), maximum(s(x, y), t(x, y))))
IN_X = [PARAMETERS, X(x, y)]
S_VALUE, T_VALUE = x * G(x, y) / E(x, y), x**2 / D(x, y)


def mixed(first: Term, second: Term) -> Term:
    """The convex combination with weights w and 1 − w."""
    return w * first + (1 - w) * second


def convex(function: Function, region: Region) -> Formula:
    """`function` is convex on `region`."""
    chord = function(mixed(x1, x2), mixed(y1, y2)) <= mixed(function(x1, y1), function(x2, y2))
    return forall((x1, y1, x2, y2, w), every(region(x1, y1), region(x2, y2), rising(0, w, 1)) >> chord)


@lemma("X is convex", [X(x1, y1), X(x2, y2), rising(0, w, 1)], X(mixed(x1, x2), mixed(y1, y2)))
def x_is_convex(p: Proof) -> None:
    p.close(rising(0, w, 1))


@lemma(
    "s and t at the apex",
    [*IN_X, G(x, y) <= 0],
    every(equal(x, 0), equal(y, U), equal(s(x, y), 0), equal(t(x, y), 0)),
    EXAMPLE | {"x": 0, "y": Fraction(9, 10)},
)
def at_apex(p: Proof) -> None:
    p.have(equal(x, 0) & equal(y, U))
    p.have(equal(D(x, y), 0))
    p.have(equal(step(G(x, y)), 0) & equal(step(D(x, y)), 0))


@lemma(
    "away from the apex, no denominator vanishes",
    [*IN_X, G(x, y) > 0],
    every(
        z(x, y) > 0,
        1 - theta - x / z(x, y) > 0,
        E(x, y) > 0,
        D(x, y) > 0,
        equal(s(x, y), S_VALUE),
        equal(t(x, y), T_VALUE),
    ),
    EXAMPLE,
)
def off_apex(p: Proof) -> None:
    p.by(E(x, y) > 0, E(x, y))
    with p.proving(D(x, y) > 0):
        for condition in (x > 0, y < U):
            with p.case(condition):
                p.by(D(x, y) > 0, D(x, y))
    p.by(z(x, y) > 0, G(x, y) / (U - theta))
    p.by(1 - theta - x / z(x, y) > 0, E(x, y) / G(x, y))
    p.by(equal(x / (1 - theta - x / z(x, y)), S_VALUE))
    p.have(equal(step(G(x, y)), 1) & equal(step(D(x, y)), 1))


def apex_or_not(p: Proof, away: Callable[[], object], apex: Callable[[], object] = lambda: None) -> None:
    """Show the goal by `away` where s and t have their formulas, and by `apex` where they are zero."""
    with p.case(G(x, y) > 0):
        p.use(off_apex)
        away()
    with p.case(G(x, y) <= 0):
        p.use(at_apex)
        apex()


@lemma("r is below f", IN_X, rising(0, r(x, y), f(x, y)), EXAMPLE)
def r_below(p: Proof) -> None:
    p.by(x / (1 - eta) >= 0, x / (1 - eta))
    p.by(x / (1 - eta) <= x / (1 - y), x * (y - eta) / ((1 - y) * (1 - eta)))


def _below(p: Proof, value: Term, difference: Term) -> None:
    p.by(x / (1 - y) >= 0, x / (1 - y))
    apex_or_not(p, lambda: (p.by(value >= 0, value), p.by(value <= x / (1 - y), difference)))


@lemma("s is below f", IN_X, rising(0, s(x, y), f(x, y)), EXAMPLE)
def s_below(p: Proof) -> None:
    _below(p, S_VALUE, x * (y - x - theta) * (U - y) / ((1 - y) * E(x, y)))


@lemma("t is below f", IN_X, rising(0, t(x, y), f(x, y)), EXAMPLE)
def t_below(p: Proof) -> None:
    _below(p, T_VALUE, x * (U - y) * (1 - zeta - x) / ((1 - y) * D(x, y)))


@lemma("r is convex", [PARAMETERS], convex(r, X), EXAMPLE)
def r_convex(p: Proof) -> None:
    p.by(equal(mixed(x1, x2) / (1 - eta), mixed(x1 / (1 - eta), x2 / (1 - eta))))


def _by_tangents(
    name: str, piece: Function, value: Term, tangent: Function, slope: Term, excess: Term
) -> Lemma:
    """A piece is the largest of the planes `tangent`: `value` − tangent = `excess`, 0 at k = `slope`."""

    @lemma(f"{name} is above its tangent planes", IN_X, tangent(k, x, y) <= piece(x, y))
    def above(p: Proof) -> None:
        apex_or_not(p, lambda: p.by(tangent(k, x, y) <= value, excess), lambda: _tangent_at_apex(p, tangent))

    @lemma(f"{name} touches a tangent plane", IN_X, exists(k, tangent(k, x, y) >= piece(x, y)))
    def touches(p: Proof) -> None:
        def away() -> None:
            p.witness(slope)
            p.by(equal(tangent(slope, x, y), value))

        def apex() -> None:
            p.witness(k)
            _tangent_at_apex(p, tangent)

        apex_or_not(p, away, apex)

    @lemma(f"{name} is convex", [PARAMETERS], convex(piece, X), EXAMPLE)
    def convexity(p: Proof) -> None:
        middle = mixed(x1, x2), mixed(y1, y2)
        p.use(x_is_convex)
        p.obtain(p.use(touches, {x: middle[0], y: middle[1]}), k)
        p.use(above, {x: x1, y: y1})
        p.use(above, {x: x2, y: y2})
        ends = (piece(x1, y1) - tangent(k, x1, y1)), (piece(x2, y2) - tangent(k, x2, y2))
        planes = mixed(tangent(k, x1, y1), tangent(k, x2, y2))
        p.by(equal(tangent(k, *middle), planes))
        p.by(planes <= mixed(piece(x1, y1), piece(x2, y2)), mixed(*ends))

    return convexity


def _tangent_at_apex(p: Proof, tangent: Function) -> None:
    origin = tangent(k, x, y)
    along_x, along_y = tangent(k, x + 1, y) - origin, tangent(k, x, y + 1) - origin
    p.by(equal(origin, 0), along_x * x + along_y * (y - U))


s_convex = _by_tangents(
    "s",
    s,
    S_VALUE,
    lambda k, x, y: (1 - theta) * k**2 * x - ((1 - theta) * k - 1) ** 2 * z(x, y),
    slope=G(x, y) / E(x, y),
    excess=(1 - theta) * (k * E(x, y) - G(x, y)) ** 2 / ((U - theta) * E(x, y)),
)
t_convex = _by_tangents(
    "t",
    t,
    T_VALUE,
    lambda k, x, y: 2 * k * x - k**2 * D(x, y),
    slope=x / D(x, y),
    excess=(x - k * D(x, y)) ** 2 / D(x, y),
)


@lemma(
    "env is the largest piece",
    [],
    every(
        *(piece(x, y) <= env(x, y) for piece in (r, s, t)),
        some(*(equal(env(x, y), piece(x, y)) for piece in (r, s, t))),
    ),
)
def largest(p: Proof) -> None:
    p.close(env(x, y))
