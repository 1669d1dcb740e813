"""The network of the paper's Section 2, which has a flow of throughput 1 iff the weights have a partition.

Objects are numbered i = 1..n and triplets j = 1..m in names. The nodes are s, t, ui, vj and the chain
vj.1 .. vj.N. An arc is named "tail>head", but a chain's arc only by its head, to keep long paths short.
"""

from dataclasses import dataclass
from fractions import Fraction

from certify.problem.errors import InputError
from certify.problem.instance import Arc, Commodity, Instance, Path
from reductions.partition.weights import Weights, check_count, checked_weights

LIGHT, HEAVY, CALIBRATION = "kL", "kH", "k2"

MAX_WEIGHTS = 60
"""The largest n for which the network is built."""


@dataclass(frozen=True)
class Size:
    """How large the network for n weights is. `paths` counts those from s to t."""

    nodes: int
    arcs: int
    paths: int
    path_arcs: int
    """Arcs on all candidate paths of the three commodities."""
    witness_arcs: int
    """Arcs on all paths of the flow that a partition gives."""


def size(n: int) -> Size:
    """The size of the network for `n` weights, without building it."""
    m, chain = n // 3, (2 * n) ** 2
    return Size(
        nodes=2 + n + m + m * chain,
        arcs=n * m + 2 * n + m * (chain + 4),
        paths=2 * n * m + n + 3 * m,
        path_arcs=3 * (n * m * (chain + 6) + m * (chain + 2) + 10 * m),
        witness_arcs=3 * n + n * (m - 1) * (chain + 3) + 10 * m,
    )


def check_size(n: int) -> None:
    """Raise `InputError` unless the network for `n` weights is defined and small enough to build."""
    check_count(n)
    if n > MAX_WEIGHTS:
        raise InputError(
            f"{n:,} weights would need a network of {size(n).arcs:,} arcs; "
            f"the limit is {MAX_WEIGHTS} weights ({size(MAX_WEIGHTS).arcs:,} arcs)"
        )


def build(weights: Weights) -> Instance:
    """The network for `weights`, in exact rationals, with every path a candidate."""
    weights = checked_weights(weights)
    check_size(n := len(weights))
    m, N = n // 3, (2 * n) ** 2
    W, two = Fraction(1, N), Fraction(2)
    chain_load = W * (n + 1) * (n - 3) / n

    arcs = []
    for i, weight in enumerate(weights, 1):
        w = W * weight / sum(weights)
        arcs += [_arc("s", f"u{i}", m * w + (m - 1) * W + 2), _arc(f"u{i}", "t", two)]
        arcs += [_arc(f"u{i}", f"v{j}", w + 2 * W) for j in range(1, m + 1)]
    for j in range(1, m + 1):
        nodes, capacity = (f"v{j}", *chain(n, j)), chain_load + 1
        arcs += [_arc("s", nodes[0], two), _arc(nodes[0], "t", W / m + 2)]
        arcs += [Arc(nodes[k], nodes[k - 1], nodes[k], capacity) for k in range(1, N + 1)]
        arcs += [_arc("s", nodes[-1], two), _arc(nodes[-1], "t", chain_load + 2)]

    commodities = (
        Commodity(LIGHT, "s", "t", W, 2 + 1 / (2 * W), "all"),
        Commodity(HEAVY, "s", "t", (m - 1) * (n + 1) * W, N + 2 + 1 / W, "all"),
        Commodity(CALIBRATION, "s", "t", Fraction(5 * m), two, "all"),
    )
    return Instance(f"3-partition-{n}", tuple(arcs), commodities)


def chain(n: int, j: int) -> Path:
    """The names of the nodes of chain `j`, which are also those of the arcs that enter them along it."""
    return tuple(f"v{j}.{k}" for k in range(1, (2 * n) ** 2 + 1))


def through(*nodes: str) -> Path:
    """The arcs that join `nodes`, none of them inside a chain."""
    return tuple(f"{nodes[k - 1]}>{nodes[k]}" for k in range(1, len(nodes)))


def _arc(tail: str, head: str, capacity: Fraction) -> Arc:
    return Arc(through(tail, head)[0], tail, head, capacity)
