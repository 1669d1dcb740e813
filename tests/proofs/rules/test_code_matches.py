"""The formulas in the checker, the models and the reduction are those that the kernel proves things about."""

import random
from collections import Counter
from fractions import Fraction as F
from math import floor

import networkx
import pytest
from gmpy2 import mpq

from certify.checker.cases import Case, rounded_problem
from certify.checker.forcing import _Facts
from certify.checker.prices import Piece, Sum
from certify.checker.propagation import proves_high, proves_low
from certify.models import bounds, envelope, guarantees
from certify.problem.instance import Arc, Commodity, Instance
from proofs.kernel.expansion import evaluate, vanishes
from proofs.kernel.terms import substitute, term
from proofs.paper import approximation, gadget, light_load, pieces, shrinking, threshold
from proofs.paper.pieces import epsilon, eta, theta, x, y, zeta
from proofs.rules import delays, models, weighted_sums
from proofs.tactics.context import visible
from reductions.partition.gadget import build

DOMAIN = envelope.Domain(epsilon, theta, zeta, eta)
SIZES = (shrinking.b, shrinking.u, shrinking.P, shrinking.gamma)
A_PRIORI = (approximation.alpha, approximation.beta, approximation.commodities, shrinking.P)
IDLE = (light_load.idle, light_load.budget, light_load.size_sum)


@pytest.mark.parametrize(
    ("coded", "proved"),
    [
        (envelope.r(x, y, DOMAIN), pieces.r(x, y).args[0]),
        (envelope.s(x, y, DOMAIN), pieces.S_VALUE),
        (envelope.t(x, y, DOMAIN), pieces.T_VALUE),
        (bounds.load_limit(models.c, models.d - models.IDLE), models.LOAD_LIMIT),
        (guarantees.path_gamma_low(*IDLE), light_load.path_gamma_low(*IDLE)),
        (guarantees.best_threshold(*SIZES), threshold.S_BEST.args[0]),
        (guarantees.ex_post_ratio(*SIZES), threshold.RATIO.args[0]),
        (guarantees.a_priori_ratio(*A_PRIORI), approximation.A_PRIORI),
    ],
    ids=["r", "s", "t", "load limit", "gamma_low", "threshold", "ex post", "a priori"],
)
def test_a_model_formula_run_on_symbols_is_the_proved_one(coded, proved):
    below = frozenset(part.args[1] for part in visible(coded - proved) if part.op == "/")
    assert vanishes(coded - proved, below)


@pytest.mark.parametrize("parameters", [(1, 0, 0, 0), (1, 1, 3, 2), (2, 0, 6, 7), (3, 2, 1, 7)])
def test_the_envelope_on_a_grid_with_its_edges_and_apex(parameters):
    values = [F(value, 10) for value in parameters]
    domain = envelope.Domain(*values)
    for at in ((F(a, 10), F(b, 10)) for a in range(11) for b in range(11)):
        point = dict(zip(("epsilon", "theta", "zeta", "eta", "x", "y"), (*values, *at), strict=True))
        assert domain.contains(*at) == evaluate(pieces.X(x, y), point)
        if domain.contains(*at):
            assert envelope.envelope(*at, domain) == evaluate(pieces.env(x, y), point)


@pytest.mark.parametrize("weights", [(4, 5, 6, 4, 5, 6), (1, 2, 6, 2, 3, 4, 3, 3, 3)])
def test_the_gadget_is_the_one_built(weights):
    instance, point, last = build(weights), gadget.example(weights), f".{4 * len(weights) ** 2}"

    def letter(name):
        return "z" if name.endswith(last) else "" if "." in name else name[0]

    for arc in instance.arcs:
        kind = (
            "vz"
            if "." in arc.tail + arc.head and arc.tail[0] == arc.head[0]
            else letter(arc.tail) + letter(arc.head)
        )
        number = next((int(name[1:]) - 1 for name in (arc.tail, arc.head) if name[0] == "u"), 0)
        capacity = substitute(gadget.ARCS[kind][1], {gadget.i: term(number)})
        assert evaluate(capacity, point) == arc.capacity
    for commodity, name in zip(instance.commodities, gadget.SIZE, strict=True):
        assert evaluate(gadget.SIZE[name], point) == commodity.size
        assert evaluate(gadget.MAX_DELAY[name], point) == commodity.max_delay
    graph = networkx.DiGraph((arc.tail, arc.head) for arc in instance.arcs)
    found = Counter(
        ("".join(map(letter, path)), len(path) - 1) for path in networkx.all_simple_paths(graph, "s", "t")
    )
    assert found == {
        (family, len(family) - 1 + ("vz" in family) * (point["N"] - 1)): evaluate(
            gadget.added(over, 1), point
        )
        for family, over in gadget.PATHS.items()
    }


PATHS = (("a", "c"), ("a", "d"), ("b", "c"), ("b", "d"))


class Solved:
    """A random network in whole numbers, a flow that just meets its limits, and a case around the flow."""

    def __init__(self, seed):
        self.random = draw = random.Random(seed)
        ends = {"a": "sm", "b": "sm", "c": "mt", "d": "mt"}
        arcs = [Arc(name, *ends[name], draw.randint(40, 60)) for name in ends]
        self.scale, sizes = 1000, [draw.randint(5, 15) for _ in range(2)]
        listed = [draw.sample(PATHS, draw.randint(1, 4)) for _ in sizes]
        weights = [[1] + [draw.randint(0, 2) for _ in paths[1:]] for paths in listed]
        flows = [[F(size * w, sum(ws)) for w in ws] for size, ws in zip(sizes, weights, strict=True)]
        self.amount, routes = flows[0] + flows[1], listed[0] + listed[1]
        self.load = [
            sum(v for v, path in zip(self.amount, routes, strict=True) if arc.id in path) for arc in arcs
        ]
        delay = {arc.id: 1 / (arc.capacity - load) for arc, load in zip(arcs, self.load, strict=True)}
        commodities = [
            Commodity(
                f"k{k}",
                "s",
                "t",
                size,
                max(sum(map(delay.get, p)) for p, v in zip(paths, flow, strict=True) if v),
                paths,
            )
            for k, (size, paths, flow) in enumerate(zip(sizes, listed, flows, strict=True))
        ]
        self.instance = Instance("random", arcs, commodities)
        self.problem = rounded_problem(self.instance, F(1), F(1), self.scale)
        low = [max(0, floor(load) - draw.randint(0, 4)) for load in self.load]
        high = [floor(load) + draw.randint(1, 5) for load in self.load]
        self.used = [p for p, amount in enumerate(self.amount) if amount]
        self.case = Case(self.problem, low, high, on=frozenset(self.used[:1]))

    def at(self, arc, **values):
        return {"scale": self.scale, "C": self.problem.capacity[arc]} | values

    def delay(self, arc, load):
        return evaluate(delays.delay(delays.Y), self.at(arc, Y=load))

    def tangent(self, arc, at, load):
        return evaluate(delays.tangent(delays.at, delays.Y), self.at(arc, at=at, Y=load))


@pytest.fixture(params=range(25))
def solved(request):
    return Solved(request.param)


def test_delay_and_tangent_are_the_proved_ones_rounded_down(solved):
    for at, load in ((0, 0), (3, 30), (39, 2), (17, 39)):
        assert solved.problem.delay(0, load) == floor(solved.delay(0, load))
        assert solved.problem.tangent(0, at, load) == floor(solved.tangent(0, at, load))


def test_the_forcing_tangent_is_the_proved_one():
    instance = Instance("one", [Arc("a", "s", "t", 7, F(1, 3))], [Commodity("k", "s", "t", 1, 9, [["a"]])])
    value, slope = _Facts(instance, mpq(1)).tangent("arc:a", mpq(5, 2), "here")
    for load in (0, 6):
        point = {"scale": 1, "C": 7, "at": F(5, 2), "Y": load}
        assert value + slope * (load - mpq(5, 2)) == F(1, 3) + evaluate(
            delays.tangent(delays.at, delays.Y), point
        )


def test_rounding_meets_the_hypotheses_of_its_rule():
    instance = Instance(
        "one", [Arc("a", "s", "t", F(22, 3), F(1, 7))], [Commodity("k", "s", "t", F(5, 3), F(9, 11), [["a"]])]
    )
    unit, scale, gamma = F(1, 5), 64, F(8, 7)
    problem, load, tick = rounded_problem(instance, gamma, unit, scale), gamma * F(5, 3), unit * scale
    point = {
        "scale": scale,
        "unit": unit,
        "c": F(22, 3),
        "y": load,
        "C": problem.capacity[0],
        "Y": problem.size[0],
    }
    assert all(evaluate(hypothesis, point) for hypothesis in delays.rounded_arc.given)
    assert problem.budget[0] >= tick * (F(9, 11) - F(1, 7))


def test_slack_is_the_proved_one(solved):
    case = solved.case
    for p, arcs in enumerate(solved.problem.arcs_of):
        point = {"A": 4, "budget": solved.problem.budget[p], "on": lambda a, arcs=arcs: int(a in arcs)}
        point["least"] = lambda a: floor(solved.delay(int(a), case.low[int(a)]))
        assert case.slack[p] == evaluate(delays.SLACK, point)


def test_the_limits_rule_never_cuts_off_the_flow(solved):
    assert not solved.case.empty
    for arc, load in enumerate(solved.load):
        assert not any(
            proves_high(solved.case, arc, bound) for bound in range(solved.case.low[arc], 40) if bound < load
        )
        assert not proves_low(solved.case, arc, floor(load) + 1)


def weighted_sum(solved):
    draw, case, paths = solved.random, solved.case, range(len(solved.amount))
    tolls = {a: {p: draw.randint(-9, 99) for p in paths if a in solved.problem.arcs_of[p]} for a in range(4)}
    one_each = [[Piece(low, draw.randint(0, 39), draw.randint(-9, 9))] for low in case.low]
    prices, nu = [draw.randint(-9, 9) for _ in range(4)], {p: draw.randint(0, 5) for p in case.on}
    return Sum(case, prices, nu, {p: draw.randint(0, 3) for p in paths}, tolls, one_each)


def test_an_arc_term_meets_the_hypotheses_of_its_rule(solved):
    weighted, case = weighted_sum(solved), solved.case
    for arc in range(4):
        across = [p for p, arcs in enumerate(solved.problem.arcs_of) if arc in arcs]
        (piece,) = weighted.pieces[arc]
        point = solved.at(
            arc,
            Y=solved.load[arc],
            at=piece.at,
            theta=piece.theta,
            pi_a=weighted.price[arc],
            P=len(solved.amount),
        )
        point |= {
            "weight": sum(weighted.nu.get(p, 0) for p in across),
            "X": lambda p, across=across: solved.amount[int(p)] * (p in across),
            "mu": weighted.mu.get,
            "delta": lambda p, arc=arc: weighted.toll[arc].get(p, 0),
            "least": weighted.arc_term(arc, case.low[arc], case.high[arc]),
        }
        for name, end in (("left", case.low[arc]), ("right", case.high[arc])):
            point |= {name: end, f"q_{name}": solved.problem.tangent(arc, piece.at, end)}
            point[f"gain_{name}"] = evaluate(weighted_sums.gain(getattr(weighted_sums, f"q_{name}")), point)
        assert all(evaluate(hypothesis, point) for hypothesis in weighted_sums.piece.given)


def test_the_bound_on_the_weighted_sum_is_below_the_proved_sum(solved):
    weighted, problem = weighted_sum(solved), solved.problem
    point = {
        "P": len(solved.amount),
        "A": 4,
        "X": lambda p: solved.amount[int(p)],
        "on": lambda p, a: int(a in problem.arcs_of[int(p)]),
        "q": lambda a: solved.delay(int(a), solved.load[int(a)]),
        "nu": lambda p: weighted.nu.get(p, 0),
        "mu": weighted.mu.get,
        "budget": lambda p: problem.budget[int(p)],
    }
    assert all(evaluate(hypothesis, point) for hypothesis in weighted_sums.not_positive.given)
    assert weighted._total <= evaluate(weighted_sums.WEIGHTED, point)
    assert not weighted.is_positive()
