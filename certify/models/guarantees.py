"""The closed formulas of Section 5. Each is exact on `Fraction`s.

`b` is the smallest size, `u` the largest load bound, `paths` at least 2 and at least every commodity's number
of paths, and `gamma` the value of DCMCF_env.
"""

from fractions import Fraction

from gmpy2 import mpq

from certify.models.envelope import Value
from certify.models.network import Network


def path_gamma_low(idle_delay: Value, budget: Value, total_size: Value) -> Value:
    """A throughput at which a path whose Σ 1/c is `idle_delay` is on time, however traffic is routed."""
    return (1 / idle_delay - 1 / budget) / total_size


def gamma_low(network: Network) -> Fraction:
    """Lemma 5.2's lower bound on the optimum, in the instance's units."""
    instance = network.instance
    idle = {arc.id: 1 / mpq(arc.capacity) for arc in instance.arcs}
    latency = {arc.id: mpq(arc.latency) for arc in instance.arcs}
    limits = [mpq(k.max_delay) for k in instance.commodities]
    total = sum(mpq(k.size) for k in instance.commodities)
    least = min(
        path_gamma_low(sum(idle[a] for a in path), limits[k] - sum(latency[a] for a in path), total)
        for path, k in zip(network.paths, network.owner, strict=True)
    )
    return Fraction(int(least.numerator), int(least.denominator))


def best_threshold(b: Value, u: Value, paths: int, gamma: Value) -> Value:
    """S*, which maximises the guarantee of the threshold heuristic."""
    return (2 * paths - 2 + b * gamma / u) / paths


def ex_post_ratio(b: Value, u: Value, paths: int, gamma: Value) -> Value:
    """The share of `gamma` that the threshold heuristic reaches at least (Proposition 5.2)."""
    return b * gamma / (u * (paths - 1) + b * gamma)


def a_priori_ratio(alpha: Value, beta: Value, commodities: int, paths: int) -> Value:
    """Theorem 5.2's ratio, where `beta` is the largest size over the smallest."""
    return 1 / (alpha * beta * commodities * (paths - 1) + 1)
