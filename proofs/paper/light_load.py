"""Lemma 5.2: a flow of value γ_low is feasible."""

from proofs.kernel.terms import Term, equal, total
from proofs.paper import network
from proofs.paper.network import (
    EXAMPLE,
    HAS,
    NETWORK,
    ON,
    READING,
    a,
    c,
    d,
    feasible,
    gamma,
    has,
    incidences,
    k,
    load,
    path,
    paths,
)
from proofs.statements import Statement
from proofs.tactics.language import Proof, lemma
from proofs.tactics.notation import binary, define, forall, reals, rising

size = network.b
capacity, arc_load, idle, budget, size_sum = reals("c y L d B")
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


LEMMA = Statement(
    "lemma-5.2",
    "There is a feasible flow of value γ_low",
    (gamma_low, gamma_low_is_positive),
    f"{READING} L is a path's delay at zero load.",
)
