"""Section 3: the regions R, S and T cover X, and each piece is the largest on its own."""

from proofs.kernel.terms import equal
from proofs.paper import pieces
from proofs.paper.pieces import (
    EXAMPLE,
    IN_X,
    PARAMETERS,
    S_VALUE,
    T_VALUE,
    D,
    E,
    G,
    U,
    X,
    env,
    epsilon,
    eta,
    r,
    s,
    t,
    theta,
    x,
    y,
    zeta,
)
from proofs.tactics.language import Proof, lemma
from proofs.tactics.notation import define, every, iff, named, rising, some

ORDERED = named("Ordered", rising(theta, eta, 1 - zeta + theta, U))
# The paper's regions with their denominators cleared, so that they make sense for η = θ and for η = 1 − ε.
R = define("R", lambda x, y: X(x, y) & ((U - eta) * x <= (eta - theta) * (U - y)))
S = define(
    "S",
    lambda x, y: every(
        X(x, y),
        (U - eta) * x >= (eta - theta) * (U - y),
        (zeta - epsilon - theta) * x <= (1 - zeta) * (U - y),
    ),
)
T = define("T", lambda x, y: X(x, y) & ((zeta - epsilon - theta) * x >= (1 - zeta) * (U - y)))


@lemma("R, S and T cover X", [X(x, y)], some(R(x, y), S(x, y), T(x, y)), EXAMPLE)
def cover(p: Proof) -> None:
    p.close()


@lemma(
    "env is r on R, s on S and t on T",
    [*IN_X, ORDERED],
    every(*(region(x, y) >> equal(env(x, y), piece(x, y)) for region, piece in ((R, r), (S, s), (T, t)))),
    EXAMPLE,
)
def tight(p: Proof) -> None:
    r_side, t_side = (
        (eta - theta) * (U - y) - (U - eta) * x,
        (zeta - epsilon - theta) * x - (1 - zeta) * (U - y),
    )
    r_value = x / (1 - eta)
    with p.case(G(x, y) <= 0):
        p.use(pieces.at_apex)
        p.by(equal(r_value, 0), x / (1 - eta))
        p.have(equal(env(x, y), 0), env(x, y))
    with p.case(G(x, y) > 0):
        p.use(pieces.off_apex)
        for region, r_sign, t_sign in ((R, 1, -1), (S, -1, -1), (T, -1, 1)):
            with p.proving(region(x, y) >> equal(env(x, y), {R: r, S: s, T: t}[region](x, y))):
                p.have((r_sign * r_side >= 0) & (t_sign * t_side >= 0), G(x, y) > 0)
                p.by(r_sign * (r_value - S_VALUE) >= 0, x * (r_sign * r_side) / ((1 - eta) * E(x, y)))
                p.by(t_sign * (T_VALUE - S_VALUE) >= 0, x * (U - y) * (t_sign * t_side) / (E(x, y) * D(x, y)))
                p.close(env(x, y))


_R_LINE = U - (U - eta) / (eta - theta) * x
_T_LINE = U - (zeta - epsilon - theta) / (1 - zeta) * x


@lemma(
    "for θ < η < 1 − ε, R, S and T are the printed regions",
    [PARAMETERS, ORDERED, theta < eta, eta < U, x >= 0],
    every(
        iff(R(x, y), (y >= eta) & (y <= _R_LINE)),
        iff(S(x, y), every(y >= x + theta, y >= _R_LINE, y <= _T_LINE)),
        iff(T(x, y), every(y <= U, x <= 1 - zeta, y >= _T_LINE)),
    ),
    EXAMPLE,
)
def printed_regions(p: Proof) -> None:
    p.by(equal((eta - theta) * (_R_LINE - y), (eta - theta) * (U - y) - (U - eta) * x))
    p.by(equal((1 - zeta) * (_T_LINE - y), (1 - zeta) * (U - y) - (zeta - epsilon - theta) * x))
    p.close(theta < eta, zeta < 1, eta < U, x >= 0, 1 - zeta + theta <= U)
