"""Lemmas 5.2 and 5.4, Proposition 5.2 and Theorem 5.2: what the threshold heuristic is sure to achieve."""

from proofs.notation import define, exists, forall, indices, named, reals, rising, sentence
from proofs.paper import network, shrinking
from proofs.paper.network import (
    BOUNDS,
    BOUNDS_READING,
    CANDIDATES_ONLY,
    DELTA,
    ENV,
    EXAMPLE,
    HAS,
    NETWORK,
    ON,
    ON_ARC,
    READING,
    X,
    Z,
    a,
    binary,
    c,
    d,
    feasible,
    gamma,
    has,
    incidences,
    k,
    load,
    others,
    path,
    paths,
    s_denominator,
    s_term,
    upper,
    x,
    y,
)
from proofs.paper.shrinking import P, P_k, S, b, b_k, lam, lambda_post, u, u_a, x0
from proofs.statements import Statement
from proofs.syntax import Term, equal, step, total
from proofs.tactics import Proof, lemma

size = network.b
capacity, arc_load, idle, budget, own, rest, usage, allowance = reals("c y L d x theta z delta")
most, size_sum = reals("u B")
SIZE = total(k, size(k))


def path_gamma_low(idle: Term, budget: Term, size: Term) -> Term:
    """A path's term in the minimum that defines γ_low."""
    return (1 / idle - 1 / budget) / size


@lemma(
    "a light load stretches an arc's delay by at most d/L",
    [capacity > 0, budget > 0, idle > 0, 1 / capacity <= idle, rising(0, arc_load, 1 / idle - 1 / budget)],
    (arc_load < capacity) & (1 / (capacity - arc_load) <= budget / idle * (1 / capacity)),
)
def _stretch(p: Proof) -> None:
    room, least = 1 / idle - 1 / budget, capacity * idle / budget
    p.by(capacity - arc_load >= least, (room - arc_load) + capacity * (idle - 1 / capacity) * room)
    p.by(least > 0, least)
    p.by(p.goal.args[1], (capacity - arc_load - least) / ((capacity - arc_load) * least))


L = define("L", lambda k, p: total(a, network.on(k, p, a) * (1 / c(a))), k, path)
even = define("x_even", lambda k, p: gamma / paths(k) * has(k, p), k, path)
even_load = define("y_even", lambda a: load(even), a)
_LIGHT = equal(HAS, 1) >> ((L(k, path) > 0) & (gamma <= path_gamma_low(L(k, path), d(k), SIZE)))


@lemma(
    "any γ up to γ_low, spread evenly over the paths, is feasible",
    [NETWORK, gamma >= 0, forall((k, path), _LIGHT)],
    feasible(even, even_load, gamma),
    EXAMPLE,
)
def gamma_low(p: Proof) -> None:
    share, arc = even(k, path), even_load(a)
    p.use(incidences)
    with p.proving(forall(k, equal(total(path, share), gamma), forall(path, share >= 0), SIZE > 0)):
        p.summed(k, size(k) >= 0)
        p.by(equal(gamma / paths(k) * paths(k), gamma))
        with p.proving(forall(path, share >= 0)):
            p.by(share >= 0, gamma / paths(k) * HAS)
    with p.proving(forall(a, rising(0, arc, gamma * SIZE))):
        network.bound_load(p, even, gamma)
    used = (share > 0) >> equal(HAS, 1)
    p.have(forall((k, path), used), binary(HAS))
    stretched = ((share > 0) & equal(ON, 1)) >> (
        (arc < c(a)) & (1 / (c(a) - arc) <= d(k) / L(k, path) * (1 / c(a)))
    )
    with p.proving(forall((k, path), forall(a, stretched), share >= 0)):
        with p.proving(forall(a, ON * (1 / c(a)) >= 0)):
            p.by(p.goal, ON * (1 / c(a)))
        p.summed(a, ON * (1 / c(a)) >= 0)
        with p.proving(forall(a, stretched)):
            p.apply(used)
            p.apply(_LIGHT)
            room = 1 / L(k, path) - 1 / d(k)
            p.by(gamma * SIZE <= room, (room / SIZE - gamma) * SIZE)
            p.have(1 / c(a) <= L(k, path))
            p.use(_stretch, {capacity: c(a), budget: d(k), idle: L(k, path), arc_load: arc})
    with p.proving(forall(a, arc < c(a))), p.case(arc >= c(a)):
        with p.proving(forall((k, path), size(k) * (ON * share) <= 0)):
            p.have(equal(ON, 0) | equal(share, 0), binary(ON), stretched)
            p.close(equal(ON, 0) | equal(share, 0))
        p.summed((k, path), size(k) * (ON * share) <= 0)
    on_time = (share > 0) >> (equal(HAS, 1) & (network.delay(even_load) <= d(k)))
    with p.proving(forall((k, path), on_time)):
        p.apply(used)
        p.apply(_LIGHT)
        each = ON * (1 / (c(a) - arc)) <= d(k) / L(k, path) * (ON * (1 / c(a)))
        with p.proving(forall(a, each)):
            with p.case(equal(ON, 1)):
                p.apply(stretched)
            p.close(binary(ON))
        p.summed(a, each)
        p.by(equal(d(k) / L(k, path) * L(k, path), d(k)))


@lemma(
    "γ_low is positive if every path is fast enough when idle",
    [idle > 0, idle < budget, size_sum > 0],
    path_gamma_low(idle, budget, size_sum) > 0,
    {"L": 1, "d": 2, "B": 1},
)
def gamma_low_is_positive(p: Proof) -> None:
    p.by(p.goal, (budget - idle) / (idle * budget * size_sum))


S_BEST = named("S_best", 2 - 2 / P + b * gamma / (u * P))
RATIO = named("ratio", b * gamma / (u * (P - 1) + b * gamma))
_EXTREMES = [b > 0, u > 0, gamma > 0, P >= 2]
_NUMBERS = {"b_min": 1, "u_max": 1, "gamma": 1, "P_max": 2, "S": 2}


def kept_share(threshold: Term) -> Term:
    """The part of γ that is sure to survive the threshold and the shrinking."""
    return lambda_post(threshold) * (threshold * P - (P - 1)) / (threshold * P)


@lemma("no threshold does better than the ratio", [*_EXTREMES, S > 0], kept_share(S) <= RATIO, _NUMBERS)
def best_threshold(p: Proof) -> None:
    below = (u * (P - 1) + b * gamma) * (u * S * P + b * gamma) ** 2
    for factor in below.args:
        p.by(factor > 0, factor)
    p.by(p.goal, b * gamma * (u * S * P - 2 * u * (P - 1) - b * gamma) ** 2 / below)


@lemma("S_best attains the ratio", _EXTREMES, (S_BEST > 1) & equal(kept_share(S_BEST), RATIO), _NUMBERS)
def ratio_attained(p: Proof) -> None:
    p.by(S_BEST > 1, b * gamma / (u * P) + (P - 2) / P)
    for factor in (u * (P - 1) + b * gamma, (u * S_BEST * P + b * gamma) ** 2):
        p.by(factor > 0, factor)
    p.by(p.goal.args[1])


@lemma(
    "after shrinking, an arc's true delay is within its allowance",
    [
        *shrinking.core.given,
        most < capacity,
        usage > 0,
        s_term(usage, capacity, most, rest, own, arc_load) <= allowance,
    ],
    usage * (1 / (capacity - lam * arc_load)) <= allowance,
)
def _arc_is_fast(p: Proof) -> None:
    p.use(shrinking.core)
    spare, below = most - (arc_load - own), s_denominator(capacity, most, rest, own, arc_load)
    p.have(equal(step(spare), 1))
    p.by(below > 0, (capacity - most) + (most - rest) * (most - arc_load) / spare)
    p.by(
        capacity - lam * arc_load >= below,
        (own * most + rest * (most - arc_load) - lam * arc_load * spare) / spare,
    )
    p.by(
        usage * (1 / (capacity - lam * arc_load)) <= usage / below,
        usage * (capacity - lam * arc_load - below) / (below * (capacity - lam * arc_load)),
    )


_LAMBDA = lambda_post(S)
cutoff = define("tau", lambda k: gamma / (S * paths(k)), k)
kept = define("x_kept", lambda k, p: (1 - step(cutoff(k) - x(k, p))) * x(k, p), k, path)
_SIZES = named("Extremes", forall(k, b <= size(k), paths(k) <= P) & forall(a, upper(a) <= u))
_GIVEN = [NETWORK, BOUNDS, ENV, _SIZES, *_EXTREMES]
_EXAMPLE = EXAMPLE | {"b_min": 1, "u_max": 1, "P_max": 2, "S": 2}


@lemma(
    "the paths above the threshold carry most of γ",
    [*_GIVEN, S > 1],
    forall(k, total(path, kept(k, path)) >= gamma * (S * P - (P - 1)) / (S * P)),
)
def _most_is_kept(p: Proof) -> None:
    tau, (heavy,) = cutoff(k), indices("p0")
    p.use(incidences)
    p.by(tau > 0, tau.args[0])
    p.by(tau * paths(k) < gamma, gamma * (S - 1) / S)
    each = kept(k, path) >= X - tau * HAS
    with p.proving(forall(path, each)):
        p.close(kept(k, path), CANDIDATES_ONLY, tau > 0)
    p.summed(path, each)
    some_heavy = exists(path, tau <= X)
    with p.proving(some_heavy), p.case(~some_heavy):
        p.summed(path, tau * HAS >= X, CANDIDATES_ONLY, tau > 0)
    p.obtain(some_heavy, heavy)
    p.apply((x(k, heavy) > 0) >> equal(has(k, heavy), 1))
    p.have(equal(kept(k, heavy), x(k, heavy)), kept(k, heavy))
    p.have(total(path, kept(k, path)) >= gamma - tau * paths(k) + tau)
    p.by(
        gamma - tau * paths(k) + tau >= gamma * (S * P - (P - 1)) / (S * P),
        gamma * (P - paths(k)) / (S * P * paths(k)),
    )


def _shrunk(threshold: Term) -> tuple[network.Family, network.Family]:
    factor = lambda_post(threshold)
    return (lambda k, p: factor * kept(k, p)), (lambda a: factor * y(a))


@lemma(
    "the kept paths, shrunk by λ_post, are feasible",
    [*_GIVEN, S > 1],
    feasible(*_shrunk(S), kept_share(S) * gamma),
    _EXAMPLE,
)
def threshold_flow(p: Proof) -> None:
    (shares, loads, delays), share = (*p.goal.args[0].args, p.goal.args[1]), kept(k, path)
    p.use(incidences)
    p.by(_LAMBDA > 0, _LAMBDA.args[0])
    p.by(_LAMBDA <= 1, (u * S * P - b * gamma) ** 2 / (u * S * P + b * gamma) ** 2)
    p.have(forall((k, path), rising(0, share, X)), share)
    with p.proving(shares):
        p.use(_most_is_kept)
        p.by(p.goal, _LAMBDA * (total(path, share) - gamma * (S * P - (P - 1)) / (S * P)))
    with p.proving(loads):
        network.bound_load(p, x, gamma)
        each = size(k) * (ON * (_LAMBDA * share)) <= _LAMBDA * (size(k) * (ON * X))
        with p.proving(forall((k, path), each)):
            p.by(each, _LAMBDA * size(k) * ON * (X - share))
        p.summed((k, path), each)
        p.close(_LAMBDA > 0, _LAMBDA <= 1)
    with p.proving(delays):
        p.have(_LAMBDA * share >= 0, _LAMBDA > 0)
        with p.proving(p.goal.args[1]):
            p.have(share > 0, _LAMBDA > 0)
            p.have(cutoff(k) <= X, share)
            p.apply(CANDIDATES_ONLY)
            p.by(Z > 0, Z.args[0])
            each = Z * (ON * (1 / (c(a) - _LAMBDA * y(a)))) <= ON * DELTA
            with p.proving(forall(a, each)):
                with p.case(equal(ON, 1)):
                    p.apply(ON_ARC)
                    least = size(k) * gamma / (S * paths(k))
                    p.by(size(k) * X >= least, size(k) * (X - cutoff(k)))
                    p.use(shrinking.post_suits, {b_k: size(k), P_k: paths(k), u_a: upper(a)})
                    values = {
                        own: size(k) * X,
                        arc_load: y(a),
                        rest: others(k, path, a),
                        most: upper(a),
                        x0: least,
                    }
                    p.use(_arc_is_fast, values | {lam: _LAMBDA, capacity: c(a), usage: Z, allowance: DELTA})
                p.close(binary(ON))
            p.summed(a, each)
            p.close(Z > 0)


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
    facts = [p.recall(other) for other in (network.load_bound, value_falls, gamma_low, gamma_low_is_positive)]
    valid = p.admit(
        sentence("every round's value is at least γ_low"),
        "DCMCF_env with valid bounds is a relaxation of DCMCF, so every round's value is at least the optimum.",
        *facts,
    )
    rounds = p.admit(
        sentence("the rounds are polynomially many"),
        "By induction the value falls from at most Σc/Σb by the factor α a round, so for a fixed α the number of rounds is polynomial in the size of the instance.",
        valid,
    )
    p.admit(
        p.goal,
        "A second-order cone program is solved exactly in polynomial time; the effect of rounding is not analysed.",
        rounds,
    )


@lemma(
    "with such bounds, the ex-post ratio is at least the a-priori one",
    [
        *_EXTREMES,
        alpha > 1,
        u <= alpha * size_sum * gamma,
        size_sum <= commodities * (beta * b),
        beta >= 1,
        commodities >= 1,
    ],
    RATIO >= A_PRIORI,
    _NUMBERS | {"alpha": 2, "B": 1, "n_K": 1, "beta": 1},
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
    _EXAMPLE | {"beta": 1},
)
def sizes_add_up(p: Proof) -> None:
    p.summed(k, size(k) <= beta * b)


@lemma("the approximation", [], sentence("a flow within the a-priori ratio is found in polynomial time"))
def approximation(p: Proof) -> None:
    facts = [
        p.recall(other) for other in (iteration_ends, threshold_flow, ratio_attained, a_priori, sizes_add_up)
    ]
    p.admit(p.goal, "Thresholding and shrinking the last round's solution takes polynomial time.", *facts)


GAMMA_LOW = Statement(
    "lemma-5.2",
    "There is a feasible flow of value γ_low",
    (gamma_low, gamma_low_is_positive),
    f"{READING} L is a path's delay at zero load.",
)
STATEMENTS = (
    Statement(
        "proposition-5.2",
        "A solution of DCMCF_env of value γ gives a feasible flow of value γ·bγ/(u(P − 1) + bγ)",
        (threshold_flow, ratio_attained, best_threshold),
        f"{READING} {BOUNDS_READING} The first part holds for every S > 1, and the second evaluates it at the best S.",
    ),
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
