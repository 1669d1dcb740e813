"""The checker's rents, frontiers and routes are those that the kernel proves things about."""

import random
from dataclasses import replace
from fractions import Fraction as F
from itertools import permutations
from math import floor

import networkx
import pytest

from certify.checker.certificate import Rejected
from certify.checker.frontiers import Frontiers
from certify.checker.projection import projected_routes
from certify.checker.rents import check_rents
from certify.checker.rounding import round_instance
from certify.problem.instance import Arc, Commodity, Instance
from certify.problem.work import Meter
from proofs.kernel.expansion import evaluate
from proofs.rules import all_paths

SCALE, NODES = 1000, "smnt"


def table(values):
    return lambda position: values[int(position)]


def holds(formulas, point):
    return all(evaluate(formula, point) for formula in formulas)


class Routed:
    """A complete graph in whole numbers, and a flow from s to t whose slowest path just meets the limit."""

    def __init__(self, seed):
        self.random = draw = random.Random(seed)
        self.arcs = [
            Arc(tail + head, tail, head, draw.randint(20, 60), F(draw.randint(0, 40), SCALE))
            for tail, head in permutations(NODES, 2)
        ]
        graph = networkx.DiGraph((arc.tail, arc.head) for arc in self.arcs)
        self.paths = [
            [int((arc.tail, arc.head) in path) for arc in self.arcs]
            for path in networkx.all_simple_edge_paths(graph, "s", "t")
        ]
        self.flow = [(on, draw.randint(1, 6)) for on in draw.sample(self.paths, 3)]
        self.load = [sum(on[a] * amount for on, amount in self.flow) for a in range(len(self.arcs))]
        delays = [arc.latency + 1 / (arc.capacity - y) for arc, y in zip(self.arcs, self.load, strict=True)]
        limit = max(sum(d for d, used in zip(delays, on, strict=True) if used) for on, _ in self.flow)
        self.commodity = Commodity("k", "s", "t", sum(amount for _, amount in self.flow), limit, "all")
        self.instance = Instance("complete", self.arcs, [self.commodity])
        self.rounded = rounded = round_instance(self.instance, F(1), F(1), SCALE)
        self.weights = [draw.randint(1, 5) for _ in self.arcs]
        self.point = {"A": len(self.arcs), "scale": SCALE, "L": rounded.limit[0]}
        columns = {"C": rounded.capacity, "latency": rounded.latency, "idle": rounded.idle}
        self.point |= {name: table(values) for name, values in columns.items()}
        self.point |= {"Y": table(self.load), "w": table(self.weights)}

    def along(self, on):
        return self.point | {"on": table(on)}

    def least_cost(self):
        usable = [on for on in self.paths if evaluate(all_paths.limit > all_paths.IDLE, self.along(on))]
        return min(floor(evaluate(all_paths.PATH_COST, self.along(on))) for on in usable)

    def queues(self, loads):
        return table([F(SCALE, c - y) for c, y in zip(self.rounded.capacity, loads, strict=True)])


@pytest.fixture(scope="module", params=range(8))
def routed(request):
    return Routed(request.param)


def test_rents_hold_from_exactly_the_size_that_the_proved_inequality_rules_out(routed):
    charged = evaluate(all_paths.flow_pays.claim.args[1], routed.point)
    most = charged // routed.least_cost()
    proof = {"kind": "rents", "unit": "1", "scale": SCALE, "weights": routed.weights}
    check_rents(routed.instance, (most + 1) / routed.commodity.size, proof, Meter())
    with pytest.raises(Rejected):
        check_rents(routed.instance, most / routed.commodity.size, proof, Meter())


def test_a_flow_meets_the_hypotheses_of_the_rules_on_rents(routed):
    assert all(holds(all_paths.path_pays.given, routed.along(on)) for on, _ in routed.flow)
    point = routed.point | {"K": 1, "P": len(routed.flow), "B": table(routed.rounded.size)}
    point |= {"X": lambda _, p: routed.flow[int(p)][1], "on": lambda _, p, a: routed.flow[int(p)][0][int(a)]}
    assert holds(all_paths.flow_pays.given, point | {"least": table([routed.least_cost()])})


def test_the_labels_are_closed(routed):
    to_each = [replace(routed.commodity, id=node, target=node, max_delay=F(1, 5)) for node in NODES[1:]]
    rounded = round_instance(Instance("complete", routed.arcs, to_each), F(1), F(1), SCALE)
    frontiers = Frontiers(rounded, [{0: weight} for weight in routed.weights], 1)
    labels = {"s": [(0, 0)]} | {
        to_each[k].target: [
            (frontiers.packing.delay(total), frontiers.packing.entry(total, 0)) for total in found
        ]
        for k, found in frontiers
    }
    extended = 0
    for arc, step in zip(routed.arcs, zip(rounded.idle, routed.weights, strict=True), strict=True):
        for label in labels[arc.tail]:
            point = {"I": 2, "limited": table([1, 0]), "L": lambda _: rounded.limit[0], "arc": table(step)}
            point |= dict.fromkeys(("label", "total"), table(label))
            if label[0] + step[0] < rounded.limit[0]:
                extended += 1
                heads = (point | {"label_head": table(head)} for head in labels[arc.head])
                assert any(holds(all_paths.closure_step.given, each) for each in heads)
    assert extended >= len(routed.arcs)


def test_each_share_can_move_to_a_route_with_the_proved_budget(routed):
    rounded, arcs = routed.rounded, range(len(routed.arcs))
    watched = sorted(
        {0, 1, 2, *routed.random.sample(arcs, 4)}
    )  # Every path leaves s by one of the first three.
    (routes,) = projected_routes(rounded, watched)
    point = {"q": routed.queues(routed.load), "q_idle": table([SCALE // c for c in rounded.capacity])}

    def trace(on):
        route = table([on[a] * (a in watched) for a in arcs])
        return point | {"route": route, "idle_route": evaluate(all_paths.IDLE, routed.along(on))}

    def as_route(at):
        return [a for a in arcs if at["route"](a)], evaluate(all_paths.BUDGET, routed.point | at)

    traces = [trace(on) for on in routed.paths]
    assert all(route in map(as_route, traces) for route in routes)
    kept = [at for at in traces if as_route(at) in routes]
    for on, _ in routed.flow:
        moves = (routed.along(on) | at | {"q_route": point["q"]} for at in kept)
        assert any(holds(all_paths.route_is_on_time.given, move) for move in moves)
