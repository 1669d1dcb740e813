"""Theorem 5.1 and Lemma 5.1: a convex restriction of a conditional constraint picks one side of it.

The proof uses only three facts about the space, stated in `space`, so it holds in every dimension.
"""

from collections.abc import Callable

from proofs.kernel.terms import Formula, Term, equal, maximum, term
from proofs.statements import Statement
from proofs.tactics.language import Proof, lemma
from proofs.tactics.notation import every, exists, forall, functions, reals, rising

Function = Callable[..., Term]

u, v, q, alpha, epsilon, delta, length = reals("u v q alpha epsilon delta length")
x, f, mix, distance, member = functions("x f mix dist C")


def space(x: Function, mix: Function, distance: Function) -> Formula:
    """A coordinate is affine along a segment, and distance from its start grows in proportion."""
    return forall(
        (u, v, alpha),
        (alpha >= 0)
        >> every(
            equal(x(mix(u, v, alpha)), (1 - alpha) * x(u) + alpha * x(v)),
            equal(distance(mix(u, v, alpha), u), alpha * distance(v, u)),
            distance(v, u) >= 0,
        ),
    )


def convex(member: Function, mix: Function) -> Formula:
    """The set where `member` is positive is convex."""
    return forall(
        (u, v, alpha),
        every(member(u) > 0, member(v) > 0, rising(0, alpha, 1)) >> (member(mix(u, v, alpha)) > 0),
    )


def continuous(f: Function, member: Function, distance: Function) -> Formula:
    """f is continuous on that set."""
    near = forall(
        q, ((member(q) > 0) & (distance(q, u) < delta)) >> ((f(q) < f(u) + epsilon) & (f(q) > f(u) - epsilon))
    )
    return forall((u, epsilon), ((member(u) > 0) & (epsilon > 0)) >> exists(delta, delta > 0, near))


SPACE, CONVEX, CONTINUOUS = space(x, mix, distance), convex(member, mix), continuous(f, member, distance)
PRODUCT = forall(u, (member(u) > 0) >> ((x(u) >= 0) & (x(u) * f(u) <= 0)))
CONDITIONAL = forall(u, (member(u) > 0) >> ((x(u) >= 0) & ((x(u) > 0) >> (f(u) <= 0))))
ALWAYS_ON = forall(u, (member(u) > 0) >> (f(u) <= 0))
ALWAYS_OFF = forall(v, (member(v) > 0) >> equal(x(v), 0))


@lemma("a short step", [delta > 0, length >= 0], exists(alpha, alpha > 0, alpha <= 1, alpha * length < delta))
def _short_step(p: Proof) -> None:
    share = delta / (delta + length)
    p.witness(share)
    p.by(share > 0, share)
    p.by(share <= 1, length / (delta + length))
    p.by(share * length < delta, delta * share)


@lemma(
    "a convex set with x·f ≤ 0 has f ≤ 0 throughout or x = 0 throughout",
    [],
    every(SPACE, CONVEX, CONTINUOUS, PRODUCT) >> (ALWAYS_ON | ALWAYS_OFF),
)
def one_side(p: Proof) -> None:
    with p.case(~ALWAYS_ON):
        p.obtain(~ALWAYS_ON, u)
        p.apply(PRODUCT, u)
        ball = p.obtain(p.apply(CONTINUOUS, u, f(u)), delta).args[1]
        with p.proving(ALWAYS_OFF):
            p.apply(PRODUCT, v)
            p.apply(SPACE, u, v, 0)
            p.obtain(p.use(_short_step, {length: distance(v, u)}), alpha)
            between = mix(u, v, alpha)
            for fact in (SPACE, CONVEX):
                p.apply(fact, u, v, alpha)
            p.apply(ball, between)
            p.apply(PRODUCT, between)
            p.have(x(between) <= 0, f(between) > 0)
            p.close(alpha > 0, alpha <= 1)


@lemma(
    "a convex restriction of 'f ≤ 0 if x > 0' enforces f ≤ 0 or x = 0",
    [],
    every(SPACE, CONVEX, CONTINUOUS, CONDITIONAL) >> (ALWAYS_ON | ALWAYS_OFF),
)
def restriction(p: Proof) -> None:
    with p.proving(PRODUCT):
        p.close(p.apply(CONDITIONAL, u), (f(u) > 0) | (f(u) <= 0), x(u) >= 0)
    p.apply(p.use(one_side))


def _gap(u: Term, v: Term) -> Term:
    return maximum(u - v, v - u)


def _mix(u: Term, v: Term, alpha: Term) -> Term:
    return u + alpha * (v - u)


_ON_THE_LINE = space(term, _mix, _gap), convex(term, _mix), continuous(lambda u: -u, term, _gap)


@lemma(
    "the hypotheses can be met: the line, with C(u) = x(u) = u and f(u) = −u",
    [],
    every(*_ON_THE_LINE, forall(u, (u > 0) >> ((u >= 0) & (u * -u <= 0)))),
)
def not_vacuous(p: Proof) -> None:
    with p.proving(_ON_THE_LINE[0]):
        p.close(alpha >= 0)
    with p.proving(_ON_THE_LINE[1]):
        p.close((alpha > 0) | (alpha <= 0), rising(0, alpha, 1))
    with p.proving(_ON_THE_LINE[2]):
        p.witness(epsilon)
        with p.proving(p.goal.args[1]):
            p.close(_gap(q, u))
    p.have(p.goal.args[1], u**2)


_READING = (
    "u, v and q stand for points of any dimension: x(u) is the first coordinate, mix(u, v, α) is "
    "(1 − α)u + αv, dist is any norm of the difference, and C(u) > 0 says that u is in the convex set."
)
STATEMENTS = (
    Statement(
        "theorem-5.1",
        "A convex restriction of a conditional constraint enforces it or switches it off",
        (restriction,),
        _READING,
    ),
    Statement(
        "lemma-5.1",
        "A convex subset of {x·f ≤ 0} lies in {f ≤ 0} or in {x = 0}",
        (one_side, not_vacuous),
        _READING,
    ),
)
