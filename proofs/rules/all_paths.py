"""The inequalities behind the proof kinds "rents" and "projection", which bound all paths unlisted."""

from typing import Any

from proofs.kernel import rules as kernel
from proofs.kernel.terms import Formula, Term, equal, total
from proofs.rules.delays import C, Y, scale
from proofs.statements import Statement
from proofs.tactics.language import Proof, lemma
from proofs.tactics.notation import binary, define, exists, forall, functions, indices, named, reals, rising

k, path, a, i = indices("k p a i")
w, slack, limit = reals("w slack L")
on, capacity, load, weight, extra, idle, latency = (f(a) for f in functions("on C Y w e idle latency"))

_PATH = "on(a) is 1 on the path's arcs and else 0."
# A path of two arcs.
EXAMPLE: dict[str, Any] = {"A": 2, "scale": 8, "L": 10, "slack": 4}
EXAMPLE_PATH = EXAMPLE | dict.fromkeys(("on", "w", "latency"), lambda _: 1)
EXAMPLE_PATH |= {"C": lambda _: 4, "Y": lambda _: 2, "e": lambda _: 2, "idle": lambda _: 3}

_EXTRA = scale / (C - Y) - scale / C


@lemma(
    "what a unit pays on an arc, in terms of the delay that the load adds",
    [scale > 0, Y > 0, Y < C],
    (_EXTRA > 0) & equal((C * w) ** 2 / Y, C * w**2 + scale * (w**2 / _EXTRA)),
    EXAMPLE | {"C": 4, "Y": 2},
)
def rent_identity(p: Proof) -> None:
    p.by(_EXTRA > 0, scale * Y / (C * (C - Y)))
    p.by(p.goal.args[1])


_WEIGHT = total(a, on * weight)


@lemma(
    "Cauchy–Schwarz along a path",
    [slack > 0, forall(a, on >= 0, (on > 0) >> (extra > 0)), total(a, on * extra) <= slack],
    total(a, on * (weight**2 / extra)) >= _WEIGHT**2 / slack,
    EXAMPLE_PATH,
)
def cauchy_schwarz(p: Proof) -> None:
    rate = _WEIGHT / slack
    each = on * (weight**2 / extra) >= 2 * rate * (on * weight) - rate**2 * (on * extra)
    with p.proving(forall(a, each)):
        with p.case(on > 0):
            p.apply((on > 0) >> (extra > 0))
            p.by(each, on * (weight - rate * extra) ** 2 / extra)
        with p.case(on <= 0):
            p.have(equal(on, 0))
    p.summed(a, each)
    least = 2 * rate * _WEIGHT - rate**2 * total(a, on * extra)
    p.by(least >= _WEIGHT**2 / slack, rate**2 * (slack - total(a, on * extra)))


cost = define("cost", lambda idle, price, weight: price + scale * (weight**2 / (limit - idle)))
IDLE = total(a, on * idle)
PATH_COST = cost(IDLE, total(a, on * (capacity * weight**2)), _WEIGHT)
UNIT_PAYS = total(a, on * ((capacity * weight) ** 2 / load))
_LOADED = equal(on, 1) >> ((load > 0) & (load < capacity))


@lemma(
    "a path that carries flow is usable, and a unit on it pays its cost or more",
    [
        scale > 0,
        exists(a, equal(on, 1)),
        forall(a, binary(on), _LOADED, idle <= latency + scale / capacity),
        total(a, on * (latency + scale / (capacity - load))) <= limit,
    ],
    (limit > IDLE) & (UNIT_PAYS >= PATH_COST),
    EXAMPLE_PATH,
)
def path_pays(p: Proof) -> None:
    added = scale / (capacity - load) - scale / capacity
    pays = equal(
        on * ((capacity * weight) ** 2 / load),
        on * (capacity * weight**2) + scale * (on * (weight**2 / added)),
    )
    with p.proving(forall(a, on >= 0, (on > 0) >> (added > 0), on * added >= 0, pays)):
        with p.case(equal(on, 1)):
            p.apply(_LOADED)
            p.use(rent_identity, {C: capacity, Y: load, w: weight})
            p.have((on > 0) >> (added > 0))
        p.close(binary(on))
    p.summed(a, pays)
    p.summed(a, on * added + on * idle <= on * (latency + scale / (capacity - load)), on >= 0)
    p.summed(a, on * added >= 0)
    with p.proving(limit - IDLE > 0):
        p.obtain(exists(a, equal(on, 1)), a)
        p.apply((on > 0) >> (added > 0))
        p.have(on * added > 0, added > 0)
    p.use(cauchy_schwarz, {extra: added, slack: limit - IDLE})
    p.close(scale > 0)


amount, crosses, size, least = functions("X on B least")
X, ON = amount(k, path), crosses(k, path, a)
_RENT = (capacity * weight) ** 2
_PAYS = (X > 0) >> (least(k) <= total(a, ON * (_RENT / load)))


@lemma(
    "a flow pays no more than the arcs charge",
    [
        forall(k, equal(total(path, X), size(k)), forall(path, X >= 0, _PAYS)),
        forall(a, equal(load, total(k, total(path, ON * X)))),
    ],
    total(k, size(k) * least(k)) <= total(a, _RENT),
    EXAMPLE_PATH
    | {"K": 1, "P": 1, "X": lambda *_: 2, "on": lambda *_: 1, "B": lambda _: 2, "least": lambda _: 16},
)
def flow_pays(p: Proof) -> None:
    paid = _RENT / load * (ON * X)
    with p.proving(least(k) * X <= total(a, paid)):
        p.summed(a, equal(paid, X * (ON * (_RENT / load))))
        with p.case(X > 0):
            p.apply(_PAYS)
            p.close(X > 0)
        with p.case(X <= 0):
            p.have(equal(X, 0))
    p.summed(path, least(k) * X <= total(a, paid))
    p.axiom(kernel.sum_exchange(path, a, paid))
    p.summed(k, size(k) * least(k) <= total(a, total(path, paid)))
    p.axiom(kernel.sum_exchange(k, a, total(path, paid)))
    with p.proving(_RENT / load * load <= _RENT):
        for sign in (load > 0, load < 0):
            with p.case(sign):
                p.axiom(kernel.certificate(equal(_RENT / load * load, _RENT), nonzero=[kernel.assume(sign)]))
        with p.case(equal(load, 0)):
            p.close(_RENT)
        p.close((load > 0) | (load < 0) | equal(load, 0))
    p.summed(a, total(k, total(path, paid)) <= _RENT)


totals, lower_totals = reals("idle price weight"), reals("idle_less price_less weight_less")


@lemma(
    "totals that beat a usable path's cost no more",
    [
        scale > 0,
        totals[0] < limit,
        lower_totals[2] >= 0,
        *(less <= more for less, more in zip(lower_totals, totals, strict=True)),
    ],
    cost(*lower_totals) <= cost(*totals),
    EXAMPLE | {"idle": 3, "price": 2, "weight": 2, "idle_less": 2, "price_less": 1, "weight_less": 1},
)
def cost_is_monotone(p: Proof) -> None:
    (delay_more, price_more, more), (delay_less, price_less, less) = totals, lower_totals
    heavier = (more - less) * (more + less) / (limit - delay_more)
    slower = less**2 * (delay_more - delay_less) / ((limit - delay_more) * (limit - delay_less))
    for room in (limit - delay_more, limit - delay_less):
        p.have(room > 0)
    p.by(p.goal, (price_more - price_less) + scale * (heavier + slower))


so_far, label, arc, at_head, limited, beyond = (
    f(i) for f in functions("total label arc label_head limited L")
)


def _is_usable(vector: Term) -> Formula:
    return forall(i, equal(limited, 1) >> (vector < beyond))


_CLOSED = _is_usable(label + arc) >> forall(i, at_head <= label + arc)


@lemma(
    "if a path is usable with one more arc, it was before, and a label at the arc's head beats it",
    [forall(i, arc >= 0, label <= so_far), _is_usable(so_far + arc), _CLOSED],
    _is_usable(so_far) & forall(i, at_head <= so_far + arc),
    {"I": 2, "L": lambda _: 9, "limited": lambda i: 1 - i, "total": lambda _: 3, "label_head": lambda _: 2}
    | dict.fromkeys(("label", "arc"), lambda _: 1),
)
def closure_step(p: Proof) -> None:
    usable = equal(limited, 1) >> (so_far + arc < beyond)
    p.have(_is_usable(so_far), usable)
    p.have(_is_usable(label + arc), usable)
    p.apply(_CLOSED)


route, queue, route_queue, least_queue = (f(a) for f in functions("route q q_route q_idle"))
(route_idle,) = reals("idle_route")
BUDGET = named("budget", limit - route_idle + total(a, route * least_queue))


@lemma(
    "a route that beats the trace of a path on time meets its budget",
    [
        forall(a, rising(0, route, on), least_queue <= queue, (route > 0) >> (route_queue <= queue)),
        total(a, on * (latency + queue)) <= limit,
        route_idle <= total(a, on * (latency + least_queue)),
    ],
    total(a, route * route_queue) <= BUDGET,
    EXAMPLE_PATH
    | {
        "idle_route": 6,
        "route": lambda a: a,
        "q": lambda _: 4,
        "q_route": lambda _: 3,
        "q_idle": lambda _: 2,
    },
)
def route_is_on_time(p: Proof) -> None:
    with p.proving(route * route_queue <= route * queue):
        with p.case(route <= 0):
            p.have(equal(route, 0))
        p.close((route > 0) >> (route_queue <= queue), route >= 0)
    queued = on * (latency + queue) - on * (latency + least_queue)
    p.summed(a, route * route_queue - route * least_queue <= queued, route <= on)


(moved_to,) = functions("route")


@lemma(
    "moving each path's amount to a route within it raises no load",
    [forall((k, path), X >= 0, forall(a, moved_to(k, path, a) <= ON))],
    forall(a, total(k, total(path, moved_to(k, path, a) * X)) <= total(k, total(path, ON * X))),
    {"K": 1, "P": 2, "A": 2, "X": lambda *_: 1, "on": lambda *_: 1, "route": lambda k, p, a: a},
)
def no_load_rises(p: Proof) -> None:
    p.summed((k, path), moved_to(k, path, a) * X <= ON * X, X >= 0)


_FLOW = "X(k, p) is a path's amount, and on(k, p, a) is 1 if the path has the arc a and else 0."
STATEMENTS = (
    Statement(
        "rule-rent",
        "A unit on a path that is on time pays at least the path's cost",
        (rent_identity, cauchy_schwarz, path_pays),
        "An arc of capacity C, load Y and weight w charges (C·w)². L is the limit, and e the delay that the "
        f"load adds. {_PATH}",
    ),
    Statement(
        "rule-rent-total",
        "The commodities' cheapest costs add up to at most the rents",
        (flow_pays,),
        f"{_FLOW} B is a commodity's size, and least is at most what a unit pays on each path that it uses.",
    ),
    Statement(
        "rule-frontier",
        "The labels of a closed set beat every usable path, and cost no more",
        (closure_step, cost_is_monotone),
        "The first part is the step of an induction on the path's length. i ranges over the entries of a "
        "vector. limited(i) is 1 if the entry must stay below L(i), as the idle delay and the hops must. A "
        "path adds up to total, which label beats, and arc is the next arc's vector.",
    ),
    Statement(
        "rule-projection",
        "A path's share can move to a route that beats it",
        (route_is_on_time, no_load_rises),
        f"{_PATH} route(a) is the same for the route. q and q_route are an arc's delay without its latency, "
        f"before and after the move, and q_idle is at most that delay at no load. {_FLOW}",
    ),
)
