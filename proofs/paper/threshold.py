"""Proposition 5.2: dropping light paths from a relaxed solution and shrinking the rest makes it feasible."""

from proofs.kernel.terms import Term, equal, step, total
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
    c,
    feasible,
    gamma,
    has,
    incidences,
    k,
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
from proofs.tactics.language import Proof, lemma
from proofs.tactics.notation import binary, define, exists, forall, indices, named, reals, rising

size = network.b
capacity, arc_load, own, rest, usage, allowance = reals("c y x theta z delta")
(most,) = reals("u")


S_BEST = named("S_best", 2 - 2 / P + b * gamma / (u * P))
RATIO = named("ratio", b * gamma / (u * (P - 1) + b * gamma))
EXTREMES = [b > 0, u > 0, gamma > 0, P >= 2]
NUMBERS = {"b_min": 1, "u_max": 1, "gamma": 1, "P_max": 2, "S": 2}


def kept_share(threshold: Term) -> Term:
    """The part of γ that is sure to survive the threshold and the shrinking."""
    return lambda_post(threshold) * (threshold * P - (P - 1)) / (threshold * P)


@lemma("no threshold does better than the ratio", [*EXTREMES, S > 0], kept_share(S) <= RATIO, NUMBERS)
def best_threshold(p: Proof) -> None:
    below = (u * (P - 1) + b * gamma) * (u * S * P + b * gamma) ** 2
    for factor in below.args:
        p.by(factor > 0, factor)
    p.by(p.goal, b * gamma * (u * S * P - 2 * u * (P - 1) - b * gamma) ** 2 / below)


@lemma("S_best attains the ratio", EXTREMES, (S_BEST > 1) & equal(kept_share(S_BEST), RATIO), NUMBERS)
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
SIZES = named("Extremes", forall(k, b <= size(k), paths(k) <= P) & forall(a, upper(a) <= u))
_GIVEN = [NETWORK, BOUNDS, ENV, SIZES, *EXTREMES]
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


SHRUNK = (lambda k, p: _LAMBDA * kept(k, p)), (lambda a: _LAMBDA * y(a))


@lemma(
    "the kept paths, shrunk by λ_post, are feasible",
    [*_GIVEN, S > 1],
    feasible(*SHRUNK, kept_share(S) * gamma),
    _EXAMPLE,
)
def threshold_flow(p: Proof) -> None:
    (shares, loads), delays = p.goal.args[0].args, p.goal.args[1]
    share = kept(k, path)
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


PROPOSITION = Statement(
    "proposition-5.2",
    "A solution of DCMCF_env of value γ gives a feasible flow of value γ·bγ/(u(P − 1) + bγ)",
    (threshold_flow, ratio_attained, best_threshold),
    f"{READING} {BOUNDS_READING} The first part holds for every S > 1; the second is its value at S_best.",
)
