"""Theorem 5.2: the last round's solution, thresholded and shrunk, carries a known part of the optimum."""

from fractions import Fraction

from proofs.kernel.terms import ONE, equal, sentence, substitute, total
from proofs.paper import rounds, threshold
from proofs.paper.light_load import SIZE, size, size_sum
from proofs.paper.network import BOUNDS, BOUNDS_READING, ENV, READING, a, feasible, gamma, k, upper
from proofs.paper.rounds import ROUNDS_READING, alpha, bound, fails, rival_value, t, value
from proofs.paper.shrinking import P, S, b, u
from proofs.paper.threshold import EXTREMES, NUMBERS, RATIO, S_BEST, SHRUNK, kept_share
from proofs.statements import Statement
from proofs.tactics.language import Proof, lemma
from proofs.tactics.notation import exists, forall, named, reals

beta, commodities = reals("beta n_K")
A_PRIORI = 1 / (alpha * beta * commodities * (P - 1) + 1)
_TIGHT = [
    *EXTREMES,
    alpha > 1,
    u <= alpha * size_sum * gamma,
    size_sum <= commodities * (beta * b),
    beta >= 1,
    commodities >= 1,
]


@lemma(
    "with tight load bounds, the ex-post ratio is at least the a-priori one",
    _TIGHT,
    RATIO >= A_PRIORI,
    NUMBERS | {"alpha": 2, "B": 1, "n_K": 1, "beta": 1},
)
def a_priori(p: Proof) -> None:
    slack = (alpha * size_sum * gamma - u) + alpha * gamma * (commodities * (beta * b) - size_sum)
    below = u * (P - 1) + b * gamma
    p.by(below > 0, below)
    p.by(p.goal, (P - 1) * slack / (below * A_PRIORI.args[1]))


@lemma(
    "what the best threshold keeps of γ is at least the a-priori ratio of any smaller value",
    [*_TIGHT, equal(S, S_BEST), rival_value <= gamma],
    (S > 1) & (kept_share(S) * gamma >= A_PRIORI * rival_value),
)
def _enough_is_kept(p: Proof) -> None:
    p.use(threshold.ratio_attained)
    p.use(a_priori)
    below = (u * (P - 1) + b * gamma) * (u * S * P + b * gamma) ** 2
    for factor in (P, u * P, *below.args):
        p.by(factor > 0, factor)
    off_best = u * S * P - 2 * u * (P - 1) - b * gamma
    p.by(equal(off_best, 0), (S - S_BEST) * (u * P))
    p.by(equal(kept_share(S), RATIO), off_best * (-b * gamma * off_best / below))
    p.by(A_PRIORI > 0, A_PRIORI)
    p.by(p.goal.args[1], (kept_share(S) - A_PRIORI) * gamma + A_PRIORI * (gamma - rival_value))


_OF_THE_NETWORK = {commodities: total(k, 1), size_sum: SIZE}
_LAST = named("Last", exists(t, ~fails(t), equal(gamma, value(t)), forall(a, equal(upper(a), bound(t, a)))))
_LARGEST = exists(a, equal(u, upper(a)))


@lemma(
    "the algorithm's flow is feasible, and carries the a-priori ratio of any feasible flow",
    [
        *rounds.GIVEN,
        alpha > 1,
        _LAST,
        BOUNDS,
        ENV,
        threshold.SIZES,
        *EXTREMES,
        _LARGEST,
        forall(k, size(k) <= beta * b),
        equal(S, S_BEST),
    ],
    feasible(*SHRUNK, substitute(A_PRIORI, _OF_THE_NETWORK) * rival_value),
    rounds.EXAMPLE | NUMBERS | {"beta": 1, "S": Fraction(3, 2), "delta": lambda *_: Fraction(1, 3)},
)
def guarantee(p: Proof) -> None:
    p.use(rounds.upper_bound)
    with p.proving((rival_value <= gamma) & (u <= alpha * SIZE * gamma)):
        p.obtain(_LAST, t)
        p.obtain(_LARGEST, a)
        p.have(u <= alpha * SIZE * value(t))
    p.summed(k, size(k) <= beta * b)
    p.summed(k, ONE >= 0)
    p.have(beta >= 1, b > 0)
    p.use(_enough_is_kept, _OF_THE_NETWORK)
    p.use(threshold.threshold_flow)


@lemma("the running time", [], sentence("the algorithm takes polynomial time"))
def is_fast(p: Proof) -> None:
    reason = "Thresholding and shrinking the last round's solution takes polynomial time."
    p.admit(p.goal, reason, p.use(rounds.rounds_are_fast))


THEOREM = Statement(
    "theorem-5.2",
    "A polynomial-time 1/(αβ|K|(P − 1) + 1) approximation",
    (guarantee, a_priori, is_fast),
    f"{ROUNDS_READING} (x, y, δ, γ) is the solution of the last round, which does not fail. The algorithm's "
    f"flow is λ_post·x_kept. B is Σb and n_K is |K|. {READING} {BOUNDS_READING}",
)
