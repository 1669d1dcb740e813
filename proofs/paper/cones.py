"""Section 3: bounds on s, t and the envelope are second-order cone constraints."""

from proofs.kernel.terms import equal
from proofs.paper.pieces import (
    EXAMPLE,
    IN_X,
    S_VALUE,
    T_VALUE,
    D,
    E,
    G,
    U,
    apex_or_not,
    d,
    env,
    largest,
    off_apex,
    r,
    s,
    s_below,
    t,
    t_below,
    theta,
    w,
    x,
    y,
    z,
)
from proofs.tactics.language import Proof, lemma
from proofs.tactics.notation import every, iff, named, reals

a, b = reals("a b")
_S_FACTOR = z(x, y) - x / (1 - theta)
S_CONE = named("Cone_s", every((z(x, y) + d) * _S_FACTOR >= z(x, y) ** 2, z(x, y) + d >= 0, _S_FACTOR >= 0))
T_CONE = named("Cone_t", every(d * D(x, y) >= x**2, d >= 0, D(x, y) >= 0))


@lemma("s ≤ d is a rotated cone", IN_X, iff(s(x, y) <= d, S_CONE), EXAMPLE)
def s_cone(p: Proof) -> None:
    def away() -> None:
        p.by(_S_FACTOR > 0, E(x, y) / ((U - theta) * (1 - theta)))
        p.by(equal((z(x, y) + d) * _S_FACTOR - z(x, y) ** 2, (d - S_VALUE) * _S_FACTOR))
        p.close(_S_FACTOR > 0)

    def apex() -> None:
        p.have(equal(z(x, y), 0))
        p.have(equal(_S_FACTOR, 0))

    p.use(s_below)
    apex_or_not(p, away, apex)


@lemma("t ≤ d is a rotated cone", IN_X, iff(t(x, y) <= d, T_CONE), EXAMPLE)
def t_cone(p: Proof) -> None:
    def away() -> None:
        p.by(equal(d * D(x, y) - x**2, (d - T_VALUE) * D(x, y)))
        p.close(D(x, y) > 0)

    p.use(t_below)
    apex_or_not(p, away)


@lemma(
    "away from the apex, the sign conditions follow from the hyperbolic constraints",
    [*IN_X, G(x, y) > 0],
    iff(s(x, y) <= d, (z(x, y) + d) * _S_FACTOR >= z(x, y) ** 2) & iff(t(x, y) <= d, d * D(x, y) >= x**2),
    EXAMPLE,
)
def signs_follow(p: Proof) -> None:
    p.use(off_apex)
    p.by(_S_FACTOR > 0, E(x, y) / ((U - theta) * (1 - theta)))
    p.by(equal((z(x, y) + d) * _S_FACTOR - z(x, y) ** 2, (d - S_VALUE) * _S_FACTOR))
    p.by(equal(d * D(x, y) - x**2, (d - T_VALUE) * D(x, y)))
    p.close(_S_FACTOR > 0, D(x, y) > 0)


@lemma(
    "env ≤ d is one linear constraint and two rotated cones",
    IN_X,
    iff(env(x, y) <= d, every(r(x, y) <= d, S_CONE, T_CONE)),
    EXAMPLE,
)
def env_cones(p: Proof) -> None:
    p.use(largest)
    s_form, t_form = p.use(s_cone), p.use(t_cone)
    with p.proving(p.goal.args[0]):
        p.apply(s_form.args[0])
        p.apply(t_form.args[0])
    with p.proving(p.goal.args[1]):
        p.apply(s_form.args[1])
        p.apply(t_form.args[1])
        p.close(env(x, y))


@lemma(
    "a rotated cone is a second-order cone",
    [],
    iff(every(a * b >= w**2, a >= 0, b >= 0), ((a + b) ** 2 >= (2 * w) ** 2 + (a - b) ** 2) & (a + b >= 0)),
)
def rotated(p: Proof) -> None:
    with p.proving(p.goal.args[1]):
        p.have(a * b >= 0, w**2)
        p.close(a + b >= 0)
