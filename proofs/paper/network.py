"""Any network, and the problems DCMCF and DCMCF_env on it, as formulas."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

from proofs.kernel.terms import Formula, Real, Term, equal, step, total
from proofs.tactics.language import Proof, lemma
from proofs.tactics.notation import binary, define, every, forall, functions, indices, named, reals, rising

Family = Callable[..., Term]

k, path, a = indices("k p a")
b, c, d, has, on, x, y, delta = functions("b c d has on x y delta")
lower, upper, others, x_max = functions("l u l_rest u_path")
(gamma,) = reals("gamma")

READING = (
    "has(k, p) is 1 if p is a candidate path of commodity k, and on(k, p, a) is 1 if that path has the arc "
    "a; both are otherwise 0."
)
BOUNDS_READING = (
    "l and u bound an arc's load, u_path bounds x, and l_rest bounds the load of the other paths. "
    "[c > 0] is 1 if c > 0 and else 0."
)


paths = define("paths", lambda k: total(path, has(k, path)), k)
NETWORK = named(
    "Network",
    every(
        forall(a, c(a) > 0),
        forall(k, b(k) > 0, d(k) > 0, paths(k) >= 1),
        forall((k, path), binary(has(k, path)), forall(a, binary(on(k, path, a)))),
    ),
)
ON, HAS = on(k, path, a), has(k, path)


def load(flow: Family) -> Term:
    """The load that `flow` puts on the arc a."""
    return total(k, total(path, b(k) * (ON * flow(k, path))))


def delay(loads: Family) -> Term:
    """The delay of the path p of commodity k."""
    return total(a, ON * (1 / (c(a) - loads(a))))


def feasible(flow: Family, loads: Family, value: Real) -> Formula:
    """The constraints of DCMCF, with ≥ in the first, as the paper allows."""
    share = flow(k, path)
    return every(
        forall(k, total(path, share) >= value),
        forall(a, loads(a) >= load(flow), loads(a) < c(a)),
        forall((k, path), share >= 0, (share > 0) >> (equal(HAS, 1) & (delay(loads) <= d(k)))),
    )


def s_denominator(capacity: Term, most: Term, rest: Term, own: Term, arc_load: Term) -> Term:
    """The denominator of the constraint (s), for a path that puts `own` on the arc."""
    return capacity - rest - (most - rest) / (most - (arc_load - own)) * own


def s_term(usage: Term, capacity: Term, most: Term, rest: Term, own: Term, arc_load: Term) -> Term:
    """The left side of the constraint (s)."""
    return step(most - (arc_load - own)) * (usage / s_denominator(capacity, most, rest, own, arc_load))


def t_term(usage: Term, capacity: Term, most: Term, arc_load: Term) -> Term:
    """The left side of the constraint (t)."""
    below = capacity * usage - arc_load + (1 - usage) * most
    return step(below) * (usage**2 / below)


usage = define("z", lambda k, p: x(k, p) / x_max(k, p), k, path)
X, Z, DELTA = x(k, path), usage(k, path), delta(k, path, a)
BOUNDS = named(
    "Bounds",
    forall(a, rising(0, lower(a), upper(a)), upper(a) < c(a))
    & forall((k, path), x_max(k, path) > 0, forall(a, others(k, path, a) >= 0)),
)
ON_ARC = equal(ON, 1) >> every(
    y(a) >= b(k) * X + others(k, path, a),
    Z / (c(a) - lower(a)) <= DELTA,
    s_term(Z, c(a), upper(a), others(k, path, a), b(k) * X, y(a)) <= DELTA,
    t_term(Z, c(a), upper(a), y(a)) <= DELTA,
)
ON_TIME = (X > 0) >> (equal(HAS, 1) & (delay(y) <= d(k)))
CANDIDATES_ONLY = (X > 0) >> equal(HAS, 1)
ENV = named(
    "Env",
    every(
        forall(k, equal(total(path, X), gamma)),
        forall(a, y(a) >= load(x), y(a) <= upper(a)),
        forall(
            (k, path),
            rising(0, X, x_max(k, path)),
            CANDIDATES_ONLY,
            total(a, ON * DELTA) <= Z * d(k),
            forall(a, ON_ARC),
        ),
    ),
)
# One commodity on two parallel arcs.
EXAMPLE: dict[str, Any] = {
    "K": 1,
    "P": 2,
    "A": 2,
    "gamma": 1,
    "c": lambda _: 2,
    "on": lambda k, p, a: int(p == a),
}
EXAMPLE |= dict.fromkeys(("has", "b", "d", "u", "u_path"), lambda *_: 1)
EXAMPLE |= dict.fromkeys(("x", "y", "delta"), lambda *_: Fraction(1, 2))
EXAMPLE |= dict.fromkeys(("l", "l_rest"), lambda *_: 0)


@lemma(
    "incidences lie between 0 and 1",
    [NETWORK],
    forall((k, path), rising(0, HAS, 1), forall(a, rising(0, ON, 1))),
)
def incidences(p: Proof) -> None:
    p.have(rising(0, HAS, 1), binary(HAS))
    with p.proving(forall(a, rising(0, ON, 1))):
        p.close(binary(ON))


@lemma(
    "a flow's load is between 0 and γ·Σb",
    [NETWORK, forall(k, total(path, X) <= gamma, forall(path, X >= 0))],
    forall(a, rising(0, load(x), gamma * total(k, b(k)))),
    EXAMPLE,
)
def load_bound(p: Proof) -> None:
    bound_load(p, x, gamma)


def bound_load(p: Proof, flow: Family, value: Term) -> None:
    """Show 0 ≤ load ≤ value·Σb on the arc a, for nonnegative shares that add up to at most `value`."""
    p.use(incidences)
    share = flow(k, path)
    with p.proving(forall((k, path), rising(0, ON * share, share))):
        p.close(share >= 0)
    p.summed((k, path), b(k) * (ON * share) >= 0, b(k) > 0)
    with p.proving(forall(k, total(path, ON * share) <= value)):
        p.summed(path, ON * share <= share)
    p.summed(k, total(path, b(k) * (ON * share)) <= value * b(k), b(k) > 0)
