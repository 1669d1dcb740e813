"""The forms in which the relaxations and heuristics use the paper's formulas."""

from fractions import Fraction

from proofs.kernel.terms import Term, equal, substitute, total
from proofs.paper import network, pieces
from proofs.paper.pieces import epsilon, eta, theta, x, y, zeta
from proofs.statements import Statement
from proofs.tactics.language import Proof, lemma
from proofs.tactics.notation import every, forall, functions, indices, reals, rising

(a,) = indices("a")
on, c, load = (symbol(a) for symbol in functions("on c y"))
(d,) = reals("d")
IDLE = total(a, on * (1 / c))
ROOM = d - (IDLE - 1 / c)
LOAD_LIMIT = c - 1 / ROOM


@lemma(
    "a path on time caps each of its arcs",
    [forall(a, on >= 0, load >= 0, load < c), total(a, on * (1 / (c - load))) <= d],
    forall(a, equal(on, 1) >> ((ROOM > 0) & (load <= LOAD_LIMIT))),
    {"A": 2, "d": 3, "on": lambda _: 1, "c": lambda _: 2, "y": lambda _: 1},
)
def load_limit(p: Proof) -> None:
    each = on * (1 / (c - load)) >= on * (1 / c)
    with p.proving(forall(a, each)):
        p.by(each, on * load / (c * (c - load)))
    p.summed(a, each)
    p.by(1 / (c - load) > 0, 1 / (c - load))
    p.have(1 / (c - load) <= ROOM)
    p.by(load <= LOAD_LIMIT, (ROOM - 1 / (c - load)) * (c - load) / ROOM)


capacity, least, most, rest, size, share, share_most, arc_load = reals("c_a l u l_rest b x_path u_path y_a")
_OWN, _USAGE, _UNIT = size * share, share / share_most, size * share_most
_NORMALISED = {
    x: _OWN / capacity, y: arc_load / capacity, epsilon: (capacity - most) / capacity, theta: rest / capacity,
    zeta: (capacity - _UNIT) / capacity, eta: least / capacity,
}  # fmt: skip
_SPARE = most - (arc_load - _OWN)


def _terms() -> list[tuple[Term, Term]]:
    """Each piece in the domain's coordinates, beside the left side of its constraint in DCMCF_env."""
    constraints = (
        _USAGE / (capacity - least),
        network.s_term(_USAGE, capacity, most, rest, _OWN, arc_load).args[1],
        network.t_term(_USAGE, capacity, most, arc_load).args[1],
    )
    values = (x / (1 - eta), pieces.S_VALUE, pieces.T_VALUE)
    return [(substitute(value, _NORMALISED), side) for value, side in zip(values, constraints, strict=True)]


@lemma(
    "away from the apex, the constraints (r), (s) and (t) are the pieces divided by b·u_path",
    [
        size > 0,
        share > 0,
        share_most > 0,
        rest >= 0,
        rising(_OWN + rest, arc_load, most),
        least <= most,
        most < capacity,
    ],
    every(*(equal(piece, _UNIT * side) for piece, side in _terms())),
    {"c_a": 4, "l": 0, "u": 3, "l_rest": 0, "b": 1, "x_path": Fraction(1, 2), "u_path": 1, "y_a": 2},
)
def normalised(p: Proof) -> None:
    (r, _), (s, s_side), (t, t_side) = _terms()
    p.by(_OWN > 0, _OWN)
    p.by(r.args[1] > 0, (capacity - least) / capacity)
    s_below = (capacity - most) * _SPARE + (most - rest) * (most - arc_load)
    p.by(s.args[1] > 0, s_below / capacity**2)
    p.by(s_side.args[1] > 0, s_below / _SPARE)
    t_below = (capacity - most) * _USAGE + (most - arc_load)
    p.by(t.args[1] > 0, _UNIT * t_below / capacity**2)
    p.by(t_side.args[1] > 0, t_below)
    p.by(s_below > 0, s_below)
    common = _OWN * _SPARE / s_below
    p.by(equal(s, common))
    p.by(equal(_UNIT * s_side, common))
    for piece, side in _terms()[::2]:
        p.by(equal(piece, _UNIT * side))


z, own, allowance = reals("z own delta")
_TRUE_TERM = z * (1 / (capacity - arc_load))


@lemma(
    "the three constraints allow an arc's true delay",
    [
        rising(0, z, 1),
        own >= 0,
        rising(own + rest, arc_load, most),
        least <= arc_load,
        most < capacity,
        allowance >= _TRUE_TERM,
    ],
    every(
        z / (capacity - least) <= allowance,
        network.s_term(z, capacity, most, rest, own, arc_load) <= allowance,
        network.t_term(z, capacity, most, arc_load) <= allowance,
    ),
)
def _allowed(p: Proof) -> None:
    room = capacity - arc_load
    p.by(_TRUE_TERM >= 0, _TRUE_TERM)
    p.by(z / (capacity - least) <= _TRUE_TERM, z * (arc_load - least) / ((capacity - least) * room))
    switch, quotient = network.s_term(z, capacity, most, rest, own, arc_load).args
    with p.proving(switch * quotient <= allowance), p.case(switch.args[0] > 0):
        below = quotient.args[1]
        p.by(below >= room, (arc_load - own - rest) * (most - arc_load) / switch.args[0])
        p.by(quotient <= _TRUE_TERM, z * (below - room) / (below * room))
    switch, quotient = network.t_term(z, capacity, most, arc_load).args
    with p.proving(switch * quotient <= allowance), p.case(switch.args[0] > 0):
        p.by(quotient <= _TRUE_TERM, z * (1 - z) * (most - arc_load) / (quotient.args[1] * room))


_K, _PATH, _Y = network.k, network.path, network.y(a)
_OWN_LOAD, _REST = network.b(_K) * network.X, network.others(_K, _PATH, a)
_DELTA_IS = equal(network.DELTA, network.Z * (1 / (c - _Y)))
_SHARED = equal(network.ON, 1) >> (_Y >= _OWN_LOAD + _REST)


@lemma(
    "a feasible flow within the bounds, with δ = z/(c − y), satisfies DCMCF_env",
    [
        network.NETWORK,
        network.BOUNDS,
        network.feasible(network.x, network.y, network.gamma),
        forall(_K, equal(total(_PATH, network.X), network.gamma)),
        forall(a, rising(network.lower(a), _Y, network.upper(a))),
        forall((_K, _PATH), network.x_max(_K, _PATH) >= network.X, forall(a, _SHARED, _DELTA_IS)),
    ],
    network.ENV,
    network.EXAMPLE | {"delta": lambda *_: Fraction(1, 3)},
)
def relaxation(p: Proof) -> None:
    share, usage, share_most = network.X, network.Z, network.x_max(_K, _PATH)
    with p.proving(network.ENV.args[0].args[1]):
        p.by(equal(share, share_most * usage))
        p.have(rising(0, usage, 1), share_most > 0)
        p.have(network.CANDIDATES_ONLY, network.ON_TIME)
        p.summed(a, equal(network.ON * network.DELTA, usage * (network.ON * (1 / (c - _Y)))))
        with p.proving(usage * network.delay(network.y) <= usage * network.d(_K)):
            with p.case(share <= 0):
                p.have(equal(usage, 0), share_most > 0)
            p.close(network.ON_TIME, usage >= 0)
        with p.proving(forall(a, network.ON_ARC)):
            p.apply(_SHARED)
            p.by(_OWN_LOAD >= 0, _OWN_LOAD)
            arc = {capacity: c, arc_load: _Y, least: network.lower(a), most: network.upper(a), rest: _REST}
            p.use(_allowed, arc | {z: usage, own: _OWN_LOAD, allowance: network.DELTA})


STATEMENTS = (
    Statement(
        "model-relaxation",
        "DCMCF_env is a relaxation of DCMCF",
        (relaxation,),
        f"{network.READING} {network.BOUNDS_READING}",
    ),
    Statement(
        "model-load-limit",
        "The closed-form bound on an arc's load",
        (load_limit,),
        "on(a) is 1 on the path's arcs and else 0.",
    ),
    Statement(
        "model-pieces",
        "DCMCF_env's constraints are the envelope's pieces",
        (normalised,),
        "The left sides are r, s and t at x = b·x_path/c_a and y = y_a/c_a, on the arc's domain.",
    ),
)
