"""Proposition 5.1 and Lemma 5.3: the factor λ that turns a relaxed flow into a feasible one."""

from fractions import Fraction

from proofs.kernel.definitions import Definition
from proofs.kernel.terms import Term
from proofs.paper import pieces
from proofs.paper.pieces import IN_X, S_VALUE, E, G, U, env, epsilon, f, largest, theta, x, y
from proofs.statements import Statement
from proofs.tactics.language import Proof, lemma
from proofs.tactics.notation import define, every, reals, rising

lam, x0, most = reals("lambda x0 u")
lambda_max = define("lambda_max", lambda epsilon, x0: 4 * x0 * (1 - epsilon) / (1 - epsilon + x0) ** 2)
EXAMPLE = pieces.EXAMPLE | {"x0": Fraction(1, 4), "lambda": Fraction(1, 2), "u": Fraction(9, 10)}
_MARGIN = 4 * x0 * most - lam * (most + x0) ** 2


@lemma(
    "the polynomial inequality behind the bound, in any unit of load",
    [
        x0 > 0,
        x >= x0,
        theta >= 0,
        rising(x + theta, y, most),
        lam >= 0,
        lam * (most + x0) ** 2 <= 4 * x0 * most,
    ],
    (lam <= 1) & (lam * y * (most - y + x) <= x * most + theta * (most - y)),
    EXAMPLE,
)
def core(p: Proof) -> None:
    p.by(lam <= 1, (_MARGIN + (most - x0) ** 2) / (most + x0) ** 2)
    p.by(
        p.goal.args[1],
        (_MARGIN + lam * (most + x0 - 2 * y) ** 2) / 4
        + theta * (most - y)
        + (x - x0) * ((most - y) + (1 - lam) * y),
    )


@lemma(
    "shrinking by λ brings f below the envelope",
    [*IN_X, x0 > 0, x >= x0, rising(0, lam, lambda_max(epsilon, x0))],
    (lam * y < 1) & (f(lam * x, lam * y) <= lam * env(x, y)),
    EXAMPLE,
)
def shrinks(p: Proof) -> None:
    p.use(pieces.off_apex)
    p.by((U + x0) ** 2 > 0, (U + x0) ** 2)
    p.by(lam * (U + x0) ** 2 <= 4 * x0 * U, (lambda_max(epsilon, x0) - lam) * (U + x0) ** 2)
    p.use(core, {most: U})
    p.by(lam * y < 1, (1 - y) + (1 - lam) * y)
    slack = x * U + theta * (U - y) - lam * y * G(x, y)
    p.by(lam * x / (1 - lam * y) <= lam * S_VALUE, lam * x * slack / (E(x, y) * (1 - lam * y)))
    p.use(largest)
    p.have(env(x, y) >= S_VALUE)
    p.close(lam >= 0)


b, b_k, u, u_a, c_a, gamma, S, P, P_k = reals("b_min b_k u_max u_a c_a gamma S P_max P_k")
lambda_post: Definition[Term] = define(
    "lambda_post", lambda S: 4 * u * b * gamma * S * P / (u * S * P + b * gamma) ** 2
)
THRESHOLD = b_k * gamma / (S * P_k)
SIZES = [gamma > 0, S > 1, b > 0, b <= b_k, P_k > 0, P_k <= P, u_a <= u, u_a >= THRESHOLD]
SIZES_EXAMPLE = {
    "b_min": 1,
    "b_k": 2,
    "u_max": 5,
    "u_a": 4,
    "c_a": 6,
    "gamma": 1,
    "S": 2,
    "P_max": 3,
    "P_k": 2,
}


@lemma(
    "λ_post suits every arc, in units of load",
    SIZES,
    every(lambda_post(S) > 0, THRESHOLD > 0, lambda_post(S) * (u_a + THRESHOLD) ** 2 <= 4 * THRESHOLD * u_a),
    SIZES_EXAMPLE,
)
def post_suits(p: Proof) -> None:
    big, small, big_a, small_k = u * S * P, b * gamma, u_a * S * P_k, b_k * gamma
    p.by(THRESHOLD > 0, THRESHOLD)
    p.by(big >= big_a, (u - u_a) * S * P + u_a * S * (P - P_k))
    p.by(big_a >= small_k, (u_a - THRESHOLD) * S * P_k)
    p.by(small_k >= small, (b_k - b) * gamma)
    p.by(small > 0, small)
    p.by(lambda_post(S) > 0, lambda_post(S).args[0])
    first = (big - big_a) * small_k + big_a * (small_k - small)
    second = (big - small) * big_a + small * (big_a - small_k)
    p.by(p.goal.args[1], 4 * first * second / ((big + small) ** 2 * (S * P_k) ** 2))


_EPSILON, _X0 = 1 - u_a / c_a, b_k * gamma / (c_a * S * P_k)


@lemma(
    "λ_post is at most the λ of every arc",
    [*SIZES, c_a > 0],
    lambda_post(S) <= lambda_max(_EPSILON, _X0),
    SIZES_EXAMPLE,
)
def post_is_uniform(p: Proof) -> None:
    p.use(post_suits)
    p.by(1 - _EPSILON + _X0 > 0, (u_a + THRESHOLD) / c_a)
    p.by((1 - _EPSILON + _X0) ** 2 > 0, (1 - _EPSILON + _X0) ** 2)
    p.by(p.goal, (4 * THRESHOLD * u_a - lambda_post(S) * (u_a + THRESHOLD) ** 2) / (u_a + THRESHOLD) ** 2)


PROPOSITION = Statement(
    "proposition-5.1", "f(λx, λy) ≤ λ·envelope(x, y) for λ up to 4·x0·(1 − ε)/(1 − ε + x0)²", (shrinks, core)
)
LEMMA = Statement(
    "lemma-5.3",
    "One shrinking factor λ_post suits every path above the threshold",
    (post_is_uniform, post_suits),
    "P_k is the commodity's number of paths; P_max, u_max and b_min are any bounds on P_k, u_a and b_k.",
)
