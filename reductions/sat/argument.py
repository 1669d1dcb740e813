"""Forcing proofs about a layout. Each is worked out from the network's own capacities, sizes and limits.

At throughput γ, a gate is *shut* once its load is known to be at least γ/2: no light demand can cross it.
"""

from collections.abc import Iterator
from fractions import Fraction

from certify.checker.forcing import CONTRADICTION
from certify.problem.fields import Document
from reductions.sat.layout import Layout, Route
from reductions.sat.tableau import Inference, Refutation


def cap_proof(layout: Layout, gamma: Fraction) -> Document:
    """No flow reaches `gamma`, which is above 1: the cap's only path would be late."""
    path, arc = _path(layout.cap_route), f"arc:{layout.cap_route.path[0]}"
    sent = str(gamma * layout.cap.size)
    steps = [
        _sum({"terms": {f"commodity:{layout.cap.id}": 1}}, [path, ">=", sent]),
        _sum({"terms": {arc: -1}}, [arc, ">=", sent]),
        {"rule": "sum", "delays": {path: 1}, "shows": CONTRADICTION},
    ]
    return {"kind": "forcing", "steps": steps}


def no_proof(layout: Layout, refutation: Refutation, gamma: Fraction) -> Document:
    """No flow reaches `gamma`, since `refutation` leaves a light demand with no open gate."""
    argument = _Argument(layout, gamma)
    steps = list(argument.steps(refutation))
    pairs = sorted(argument.pairs)
    sums = [{"name": str(v), "terms": {argument.load(v): 1, argument.load(-v): 1}} for v in pairs]
    return {"kind": "forcing", "sums": sums, "steps": [*map(argument.pair_is_loaded, pairs), *steps]}


class _Argument:
    def __init__(self, layout: Layout, gamma: Fraction) -> None:
        self.layout, self.gamma = layout, gamma
        self.pairs: set[int] = set()
        """The heavy demands whose gates the steps so far speak of."""

    def load(self, gate: int) -> str:
        return f"arc:{self.layout.gates[gate].id}"

    def pair_is_loaded(self, v: int) -> Document:
        """The two gates of a heavy demand together carry all of it."""
        heavy = self.layout.heavy[v - 1].commodity
        terms = {f"sum:{v}": -1, self.load(v): -1, self.load(-v): -1, f"commodity:{heavy.id}": 1}
        return _sum({"terms": terms}, [f"sum:{v}", ">=", str(self.gamma * heavy.size)])

    def steps(self, refutation: Refutation) -> Iterator[Document]:
        for inference in refutation.inferences:
            yield from self.infer(inference)

    def infer(self, inference: Inference) -> Iterator[Document]:
        """Rule out a light demand's paths one by one. If one is left, it carries all of the demand."""
        demand = self.layout.light[inference.demand]
        for gate, route in demand.routes.items():
            if gate in inference.refuted:
                yield _unused(route, [self.shut_opposite(gate, route), *self.steps(inference.refuted[gate])])
            elif gate != inference.opened:
                yield _unused(route, [{"rule": "sum", "delays": {_path(route): 1}, "shows": CONTRADICTION}])
        balance = {"terms": {f"commodity:{demand.commodity.id}": 1}}
        if inference.opened is None:
            yield {"rule": "sum", **balance, "shows": CONTRADICTION}
        else:
            route = demand.routes[inference.opened]
            yield _sum(balance, [_path(route), ">=", str(self.gamma * demand.commodity.size)])
            yield self.shut_opposite(inference.opened, route)

    def shut_opposite(self, gate: int, used: Route) -> Document:
        """A used path holds its gate's load below γ/2, which leaves more than that on the opposite gate."""
        self.pairs.add(abs(gate))
        half = self.gamma / 2
        # This weight gives the tangent to the gate's delay the slope 1.
        weight = (self.layout.gates[gate].capacity - half) ** 2
        keys = {"delays": {_path(used): str(weight)}, "at": {self.load(gate): str(half)}}
        return _sum({**keys, "terms": {f"sum:{abs(gate)}": 1}}, [self.load(-gate), ">=", str(half)])


def _path(route: Route) -> str:
    return f"path:{route.number}"


def _sum(keys: Document, claim: list[str]) -> Document:
    return {"rule": "sum", **keys, "shows": [claim]}


def _unused(route: Route, contradiction: list[Document]) -> Document:
    path = _path(route)
    return {"rule": "cases", "path": path, "used": contradiction, "unused": [], "shows": [[path, "<=", 0]]}
