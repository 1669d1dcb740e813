"""What the checker uses about one arc's delay and one path's budget."""

from fractions import Fraction

from proofs.kernel.terms import equal, total
from proofs.paper import network
from proofs.paper.network import NETWORK, ON, X, feasible, gamma, incidences, k, load, path
from proofs.statements import Statement
from proofs.tactics.language import Proof, lemma
from proofs.tactics.notation import define, every, forall, functions, indices, reals, rising

scale, C, Y, Y0, at, c, y, unit, tick, budget, limit, d, lesser = reals(
    "scale C Y Y0 at c y unit tick budget limit d gamma_less"
)
(a,) = indices("a")
on, q, least, latency, q_ticks, latency_ticks, x_less, y_less = functions(
    "on q least latency q_ticks latency_ticks x_less y_less"
)

delay = define("delay", lambda Y: scale / (C - Y))
tangent = define("tangent", lambda at, Y: scale * (C - at + Y - at) / (C - at) ** 2)
EXAMPLE = {
    "scale": 8,
    "C": 4,
    "Y": 2,
    "Y0": 1,
    "at": 1,
    "c": 4,
    "y": 2,
    "unit": 1,
    "tick": 1,
    "budget": 9,
    "limit": 9,
    "d": 9,
    "A": 2,
}
EXAMPLE_PATH = EXAMPLE | dict.fromkeys(
    ("on", "q", "least", "latency", "q_ticks", "latency_ticks"), lambda _: 1
)


@lemma(
    "more load means more delay",
    [scale > 0, Y0 <= Y, Y < C],
    every(delay(Y0) > 0, delay(Y0) <= delay(Y), (Y0 < Y) >> (delay(Y0) < delay(Y))),
    EXAMPLE,
)
def monotone(p: Proof) -> None:
    growth = scale * (Y - Y0) / ((C - Y) * (C - Y0))
    p.by(delay(Y0) > 0, scale / (C - Y0))
    p.by(scale / (C - Y0) <= scale / (C - Y), growth)
    with p.proving(p.goal.args[1]):
        p.by(p.goal, growth)


_CURVATURE = scale * (Y - at) ** 2 / ((C - at) ** 2 * (C - Y))


@lemma(
    "the delay is above its tangent, and meets it at one load only",
    [scale > 0, Y < C, at < C],
    every(
        equal(delay(Y), tangent(at, Y) + _CURVATURE),
        tangent(at, Y) <= delay(Y),
        (delay(Y) <= tangent(at, Y)) >> equal(Y, at),
    ),
    EXAMPLE,
)
def above_tangent(p: Proof) -> None:
    p.have(C - Y > 0)
    p.by((C - at) ** 2 > 0, (C - at) ** 2)
    p.by(_CURVATURE >= 0, _CURVATURE)
    p.by(equal(delay(Y), tangent(at, Y) + _CURVATURE))
    with p.proving(p.goal.args[1]):
        p.by((Y - at) ** 2 <= 0, (tangent(at, Y) - delay(Y)) * (C - at) ** 2 * (C - Y) / scale)


@lemma(
    "a load rounded down and a capacity rounded up give no more delay",
    [scale > 0, unit > 0, y < c, y / unit >= Y, c / unit <= C],
    (Y < C) & (delay(Y) <= unit * scale * (1 / (c - y))),
    EXAMPLE,
)
def rounded_arc(p: Proof) -> None:
    gained = (C - c / unit) + (y / unit - Y)
    p.by(C - Y > 0, (c - y) / unit + gained)
    p.by(p.goal.args[1], unit * scale * gained / ((c - y) * (C - Y)))


@lemma(
    "a path that was on time stays so, with its limit rounded up and its latencies down",
    [
        tick > 0,
        limit >= tick * d,
        total(a, on(a) * (latency(a) + q(a))) <= d,
        forall(a, on(a) >= 0, latency_ticks(a) <= tick * latency(a), q_ticks(a) <= tick * q(a)),
    ],
    total(a, on(a) * q_ticks(a)) <= limit - total(a, on(a) * latency_ticks(a)),
    EXAMPLE_PATH,
)
def rounded_path(p: Proof) -> None:
    p.summed(
        a, on(a) * q_ticks(a) + on(a) * latency_ticks(a) <= tick * (on(a) * (latency(a) + q(a))), on(a) >= 0
    )
    p.close(tick > 0)


_LESS = x_less(k, path)


@lemma(
    "less flow is still feasible",
    [
        NETWORK,
        feasible(network.x, network.y, gamma),
        forall(k, total(path, _LESS) >= lesser, forall(path, rising(0, _LESS, X))),
        forall(a, equal(y_less(a), load(x_less))),
    ],
    feasible(x_less, y_less, lesser),
    network.EXAMPLE
    | {"gamma_less": Fraction(1, 2)}
    | dict.fromkeys(("x_less", "y_less"), lambda *_: Fraction(1, 4)),
)
def scaled_down(p: Proof) -> None:
    size, before, after, room = network.b(k), network.y(a), y_less(a), network.c(a)
    p.use(incidences)
    with p.proving(forall(a, after <= before)):
        each = size * (ON * _LESS) <= size * (ON * X)
        with p.proving(forall((k, path), each)):
            p.by(each, size * ON * (X - _LESS))
        p.summed((k, path), each)
    with p.proving(p.goal.args[1]), p.proving(p.goal.args[1]):
        p.apply(network.ON_TIME)
        each = ON * (1 / (room - after)) <= ON * (1 / (room - before))
        with p.proving(forall(a, each)):
            p.use(monotone, {scale: 1, C: room, Y0: after, Y: before})
            p.close(ON >= 0)
        p.summed(a, each)


SLACK = budget - total(a, on(a) * least(a))


@lemma(
    "a path on time has slack for the extra delay of each of its arcs",
    [total(a, on(a) * q(a)) <= budget, forall(a, on(a) >= 0, least(a) <= q(a))],
    forall(a, SLACK >= 0, on(a) * (q(a) - least(a)) <= SLACK),
    EXAMPLE_PATH,
)
def slack_covers(p: Proof) -> None:
    p.summed(a, on(a) * q(a) >= on(a) * least(a), on(a) >= 0)


slack, floor_at, floor_low = reals("slack q_floor least_floor")


@lemma(
    "a path whose slack is used up at a load keeps the arc at or below that load",
    [
        scale > 0,
        Y < C,
        Y0 < C,
        floor_at <= delay(Y0),
        slack >= delay(Y) - floor_low,
        slack <= floor_at - floor_low,
    ],
    Y <= Y0,
    EXAMPLE | {"Y0": 2, "q_floor": 4, "least_floor": 2, "slack": 2},
)
def slack_caps(p: Proof) -> None:
    with p.case(Y > Y0):
        p.apply(p.use(monotone).args[1])


_PATH = "on(a) is 1 on the path's arcs and else 0; q is an arc's delay."
STATEMENTS = (
    Statement(
        "rule-scaling",
        "A flow stays feasible when it is scaled down",
        (monotone, scaled_down),
        network.READING,
    ),
    Statement(
        "rule-rounding",
        "Rounding the instance to whole numbers loses no solution",
        (rounded_arc, rounded_path),
        f"C, Y and the ticks are the rounded values, and tick = unit·scale. {_PATH}",
    ),
    Statement("rule-tangent", "A tangent lies below the delay", (above_tangent,)),
    Statement(
        "rule-slack",
        "A used path's slack caps the loads of its arcs",
        (slack_covers, slack_caps),
        f"{_PATH} least is at most the delay at the lowest load.",
    ),
)
