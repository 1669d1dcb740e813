"""The paper's claims about its relaxations and heuristics, as assertions on one instance.

A solver that fails raises `SolverFailure`: no example is passed over.
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import product

from certify.models.bounds import Bounds, gamma_unit
from certify.models.choices import HEURISTICS, MODELS
from certify.models.domains import choose_bounds
from certify.models.dominance import Data, EnvPoint, env_violations, red_point, red_violations
from certify.models.guarantees import gamma_low
from certify.models.methods import exact_solution, heuristic_solutions
from certify.models.network import Floats, Network, network_of
from certify.models.relaxations import solve_relaxation
from certify.models.rounding import shares_of
from certify.problem.instance import Instance
from dcmcf.testing.assertions import assert_at_most, assert_heuristic, assert_upper_bound
from dcmcf.testing.enumeration import enumerated_optimum

_ORDER = (("env", "red"), ("convex", "env"), ("convex", "s"), ("convex", "t"), ("s", "big-m"), ("t", "big-m"))


def assert_relaxations_ordered(instance: Instance, *, bounds: str = "closed-form") -> dict[str, float]:
    """optimum ≤ CONVEX ≤ S, T ≤ BIG-M and CONVEX ≤ env ≤ red. Returns each model's value.

    Section 4.3's constraints raise no value, and take none below the optimum.
    """
    network = network_of(instance)
    domain, unit = choose_bounds(network, bounds).bounds, gamma_unit(network)
    values: dict[str, float] = {}
    for model in MODELS:
        values[model] = solve_relaxation(network, model, domain).value * unit
        extra = solve_relaxation(network, model, domain, extra_constraints=True).value * unit
        assert_at_most(extra, values[model], f"{model} with the extra constraints", model)
        assert_upper_bound(instance, min(extra, values[model]))
    for tighter, looser in _ORDER:
        assert_at_most(values[tighter], values[looser], tighter, looser)
    return values


def assert_env_dominates_red(instance: Instance, *, bounds: str = "closed-form") -> tuple[float, float]:
    """Proposition 4.1, in value and by its construction in exact arithmetic. Returns both values."""
    network = network_of(instance)
    domain = choose_bounds(network, bounds).bounds
    env, red = (solve_relaxation(network, model, domain) for model in ("env", "red"))
    assert_at_most(env.value, red.value, "env", "red")
    data, best = Data.of(network, domain), _exact_point(network, domain, env.value, env.x)
    for point in (best, *_rerouted(data, best)):
        if broken := next(red_violations(data, red_point(data, point)), None):
            raise AssertionError(f"the construction breaks the {broken}")
    return env.value * gamma_unit(network), red.value * gamma_unit(network)


def assert_heuristics_hold(
    instance: Instance, *, bounds: str = "closed-form", alpha: float = 2.0
) -> dict[str, Fraction]:
    """Every heuristic's flow is exactly feasible and within its guarantee. Returns their throughputs.

    γ_low ≤ all-paths ≤ greedy ≤ optimum, and Proposition 5.2 and Theorem 5.2 hold.
    """
    network = network_of(instance)
    domain = choose_bounds(network, bounds).bounds
    values = {}
    for method in HEURISTICS:
        solutions = list(heuristic_solutions(network, method, domain, alpha))
        last, flow = solutions[-1], exact_solution(network, solutions[-1]).flow
        ratio = last.details["a_priori_ratio"] if method == "approximation" else 0
        values[method] = assert_heuristic(instance, flow, ratio=ratio)
        if "ex_post_ratio" in last.details:
            relaxed, promised = last.details["relaxation_value"], last.details["ex_post_ratio"]
            assert_upper_bound(instance, relaxed)
            assert_at_most(ratio, promised, "the a-priori ratio", "the ex-post ratio")
            assert_at_most(promised * relaxed, values[method], "the ex-post guarantee", method)
    assert_at_most(values["all-paths"], values["greedy"], "all-paths", "greedy")
    assert_at_most(gamma_low(network), values["all-paths"], "gamma_low", "all-paths")
    assert_at_most(gamma_low(network), enumerated_optimum(instance), "gamma_low", "the optimum")
    return values


def _exact_point(network: Network, bounds: Bounds, value: float, x: Floats) -> EnvPoint:
    """A rational point of DCMCF_env within 1% of the solver's, which is only nearly feasible."""
    data = Data.of(network, bounds)
    for margin in (1e-6, 1e-5, 1e-4, 1e-3, 1e-2):
        shares = [Fraction(share) for share in shares_of(network, x, margin).tolist()]
        totals = dict.fromkeys(data.owner, Fraction(0))
        for k, share in zip(data.owner, shares, strict=True):
            totals[k] += share
        gamma = Fraction(value * (1 - margin))
        flows = [gamma * share / totals[k] for k, share in zip(data.owner, shares, strict=True)]
        point = EnvPoint(gamma, flows, data.loads(flows))
        if not (broken := next(env_violations(data, point), None)):
            return point
    raise AssertionError(f"the solver's point of DCMCF_env breaks the {broken}")


def _rerouted(data: Data, best: EnvPoint) -> Iterator[EnvPoint]:
    """Points of DCMCF_env with one commodity moved to one path, at lower throughputs.

    These leave loads under l_a, which is where the construction needs its repair.
    """
    for path, part in product(range(len(data.owner)), (Fraction(1, 2), Fraction(1, 100))):
        gamma = min(best.gamma, data.x_high[path]) * part
        flows = [
            gamma * (p == path) if k == data.owner[path] else gamma * best.x[p] / best.gamma
            for p, k in enumerate(data.owner)
        ]
        point = EnvPoint(gamma, flows, data.loads(flows))
        if next(env_violations(data, point), None) is None:
            yield point
