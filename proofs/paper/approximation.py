"""Lemma 5.4 and Theorem 5.2. Their arithmetic is proved; what concerns running time is assumed."""

from proofs.kernel.terms import sentence, total
from proofs.paper import network
from proofs.paper.light_load import SIZE, gamma_low, gamma_low_is_positive, size, size_sum
from proofs.paper.network import (
    EXAMPLE,
    READING,
    gamma,
    k,
)
from proofs.paper.shrinking import P, b, u, u_a
from proofs.paper.threshold import EXTREMES, NUMBERS, RATIO, ratio_attained, threshold_flow
from proofs.rules.models import relaxation
from proofs.statements import Statement
from proofs.tactics.language import Proof, lemma
from proofs.tactics.notation import forall, reals

alpha, beta, commodities, previous = reals("alpha beta n_K gamma_before")
A_PRIORI = 1 / (alpha * beta * commodities * (P - 1) + 1)


@lemma(
    "a failed test means that the value fell by the factor α",
    [alpha > 1, size_sum > 0, u_a <= size_sum * previous, u_a > alpha * size_sum * gamma],
    alpha * gamma < previous,
    {"alpha": 2, "B": 1, "u_a": 3, "gamma_before": 3, "gamma": 1},
)
def value_falls(p: Proof) -> None:
    p.close(size_sum > 0)


_TIGHT_BOUNDS = sentence("bounds with u_a ≤ α·γ·Σb are found in polynomial time")


@lemma("the iteration ends in polynomial time", [], _TIGHT_BOUNDS)
def iteration_ends(p: Proof) -> None:
    lemmas = (network.load_bound, relaxation, value_falls, gamma_low, gamma_low_is_positive)
    rounds = p.admit(
        sentence("the rounds are polynomially many"),
        "By induction over the rounds, the value stays between γ_low and Σc/Σb and falls by the factor α "
        "each time, so for a fixed α their number is polynomial in the size of the instance.",
        *map(p.recall, lemmas),
    )
    oracle = "A second-order cone program is solved exactly in polynomial time; rounding is not analysed."
    p.admit(p.goal, oracle, rounds)


@lemma(
    "with such bounds, the ex-post ratio is at least the a-priori one",
    [
        *EXTREMES,
        alpha > 1,
        u <= alpha * size_sum * gamma,
        size_sum <= commodities * (beta * b),
        beta >= 1,
        commodities >= 1,
    ],
    RATIO >= A_PRIORI,
    NUMBERS | {"alpha": 2, "B": 1, "n_K": 1, "beta": 1},
)
def a_priori(p: Proof) -> None:
    slack = (alpha * size_sum * gamma - u) + alpha * gamma * (commodities * (beta * b) - size_sum)
    below = u * (P - 1) + b * gamma
    p.by(below > 0, below)
    p.by(p.goal, (P - 1) * slack / (below * A_PRIORI.args[1]))


@lemma(
    "the sizes add up to at most |K|·β·b",
    [forall(k, size(k) <= beta * b)],
    total(k, 1) * (beta * b) >= SIZE,
    EXAMPLE | NUMBERS | {"beta": 1},
)
def sizes_add_up(p: Proof) -> None:
    p.summed(k, size(k) <= beta * b)


@lemma("the approximation", [], sentence("a flow within the a-priori ratio is found in polynomial time"))
def approximation(p: Proof) -> None:
    facts = [
        p.recall(other) for other in (iteration_ends, threshold_flow, ratio_attained, a_priori, sizes_add_up)
    ]
    p.admit(p.goal, "Thresholding and shrinking the last round's solution takes polynomial time.", *facts)


STATEMENTS = (
    Statement(
        "lemma-5.4",
        "Load bounds within a factor α of γ·Σb are found in polynomial time",
        (network.load_bound, value_falls, iteration_ends),
        f"{READING} B is Σb.",
    ),
    Statement(
        "theorem-5.2",
        "A polynomial-time 1/(αβ|K|(P − 1) + 1) approximation",
        (a_priori, sizes_add_up, approximation),
        "B is Σb.",
    ),
)
