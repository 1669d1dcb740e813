"""Proposition 4.1: a solution of DCMCF_env gives one of DCMCF_red with the same value."""

from proofs.kernel.terms import Formula, Term, equal, maximum, step, total
from proofs.paper.network import (
    BOUNDS,
    BOUNDS_READING,
    DELTA,
    ENV,
    EXAMPLE,
    NETWORK,
    ON,
    ON_ARC,
    READING,
    X,
    Z,
    a,
    c,
    d,
    gamma,
    k,
    load,
    lower,
    path,
    t_term,
    upper,
    usage,
    x,
    x_max,
    y,
)
from proofs.statements import Statement
from proofs.tactics.language import Proof, lemma
from proofs.tactics.notation import binary, define, every, forall, reals, rising

z, capacity, least, most, arc_load, allowance, own_copy = reals("z c l u y delta y_path")


def copy_of(z: Term, least: Term, most: Term, raised: Term) -> Term:
    """The paper's choice of a path's copy of the load."""
    return maximum(raised - (1 - z) * most, z * least)


def red_term(z: Term, capacity: Term, copy: Term) -> Term:
    """An arc's term in the delay constraint of DCMCF_red."""
    return step(z) * (z**2 / (capacity * z - copy))


def copy_bounds(z: Term, least: Term, most: Term, raised: Term, copy: Term) -> Formula:
    """The linear constraints of DCMCF_red on a copy."""
    return rising(raised - (1 - z) * most, copy, raised) & rising(z * least, copy, z * most)


_RAISED = maximum(arc_load, least)
_COPY = copy_of(z, least, most, _RAISED)


@lemma(
    "the copy of max(y, l) is within its bounds",
    [rising(0, z, 1), rising(0, least, most), arc_load <= most],
    copy_bounds(z, least, most, _RAISED, _COPY),
    {"z": 0, "l": 0, "u": 1, "y": 0},
)
def copy_fits(p: Proof) -> None:
    p.have(rising(least, _RAISED, most))
    p.have(every(z * least <= least, z * least <= z * most, (1 - z) * most >= 0), rising(0, z, 1))


@lemma(
    "an arc's term in DCMCF_red is at most r or t",
    [
        rising(0, z, 1),
        rising(0, least, most),
        arc_load <= most,
        most < capacity,
        z / (capacity - least) <= allowance,
        t_term(z, capacity, most, arc_load) <= allowance,
        equal(own_copy, _COPY),
    ],
    red_term(z, capacity, own_copy) <= allowance,
    {"z": 0, "l": 0, "u": 1, "y": 0, "c": 2, "delta": 0, "y_path": 0},
)
def term_fits(p: Proof) -> None:
    p.use(copy_fits)
    p.by(z / (capacity - least) >= 0, z / (capacity - least))
    below, t_below = capacity * z - own_copy, capacity * z - arc_load + (1 - z) * most
    with p.case(z <= 0):
        p.have(equal(step(z), 0))
    with p.case(z > 0):
        p.have(equal(step(z), 1))
        p.by(below > 0, z * (capacity - most) + (z * most - own_copy))
        p.have((1 - z) * least <= (1 - z) * most, z <= 1)
        p.have(equal(own_copy, z * least) | equal(below, t_below), _COPY)
        with p.case(equal(own_copy, z * least)):
            p.by(
                equal(z**2 / below, z / (capacity - least)),
                z / (below * (capacity - least)) * (own_copy - z * least),
            )
        with p.case(equal(below, t_below)):
            p.have(equal(step(t_below), 1))
            p.have(t_below > 0)
            p.by(equal(z**2 / below, z**2 / t_below), z**2 / (below * t_below) * (t_below - below))
        p.close(equal(own_copy, z * least) | equal(below, t_below))


raised = define("y_red", lambda a: maximum(y(a), lower(a)), a)
copy = define(
    "y_path", lambda k, p, a: copy_of(usage(k, p), lower(a), upper(a), maximum(y(a), lower(a))), k, path, a
)
_BOUNDED = forall(a, copy_bounds(Z, lower(a), upper(a), raised(a), copy(k, path, a)))
_TERM = red_term(Z, c(a), copy(k, path, a))
_ARCS = forall(a, raised(a) >= load(x), raised(a) <= upper(a))
_PATHS = forall(
    (k, path), X >= 0, Z >= 0, x_max(k, path) * Z >= X, total(a, ON * _TERM) <= Z * d(k), _BOUNDED
)


@lemma(
    "(x, y_red, z, y_path, γ) satisfies DCMCF_red",
    [NETWORK, BOUNDS, ENV],
    every(forall(k, equal(total(path, X), gamma)), _ARCS, _PATHS),
    EXAMPLE,
)
def dominates(p: Proof) -> None:
    values = {z: Z, capacity: c(a), least: lower(a), most: upper(a), arc_load: y(a), allowance: DELTA}
    with p.proving(_ARCS):
        p.close(raised(a))
    with p.proving(_PATHS):
        p.by(equal(X, x_max(k, path) * Z))
        p.have(rising(0, Z, 1), x_max(k, path) > 0)
        with p.proving(_BOUNDED):
            p.use(copy_fits, values)
        with p.proving(forall(a, ON * _TERM <= ON * DELTA)):
            with p.case(equal(ON, 1)):
                p.apply(ON_ARC)
                p.use(term_fits, values | {own_copy: copy(k, path, a)})
            p.close(binary(ON))
        p.summed(a, ON * _TERM <= ON * DELTA)


STATEMENTS = (
    Statement(
        "proposition-4.1",
        "DCMCF_env dominates DCMCF_red",
        (dominates,),
        f"{READING} {BOUNDS_READING} The construction first raises y to max(y, l). "
        "Dominance is weak: the two values may be equal.",
    ),
)
