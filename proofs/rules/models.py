"""The forms in which the relaxations and heuristics use the paper's formulas."""

from fractions import Fraction

from proofs.notation import every, forall, functions, indices, reals, rising
from proofs.paper import network, pieces
from proofs.paper.pieces import epsilon, eta, theta, x, y, zeta
from proofs.statements import Statement
from proofs.syntax import Term, equal, substitute, total
from proofs.tactics import Proof, lemma

(a,) = indices("a")
on, c, load = (symbol(a) for symbol in functions("on c y"))
(d,) = reals("d")
IDLE = total(a, on * (1 / c))
LOAD_LIMIT = c - 1 / (d - (IDLE - 1 / c))


@lemma(
    "a path on time caps each of its arcs",
    [forall(a, on >= 0, load >= 0, load < c), total(a, on * (1 / (c - load))) <= d],
    forall(a, equal(on, 1) >> ((d - (IDLE - 1 / c) > 0) & (load <= LOAD_LIMIT))),
    {"A": 2, "d": 3, "on": lambda _: 1, "c": lambda _: 2, "y": lambda _: 1},
)
def load_limit(p: Proof) -> None:
    each = on * (1 / (c - load)) >= on * (1 / c)
    with p.proving(forall(a, each)):
        p.by(each, on * load / (c * (c - load)))
    p.summed(a, each)
    left = d - (IDLE - 1 / c)
    p.by(1 / (c - load) > 0, 1 / (c - load))
    p.have(left >= 1 / (c - load))
    p.by(load <= LOAD_LIMIT, (left - 1 / (c - load)) * (c - load) / left)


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
    for piece, side in _terms():
        p.by(equal(piece, _UNIT * side))


STATEMENTS = (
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
        "The left sides are r, s and t at x = b·x_path/c_a and y = y_a/c_a, with the parameters of Section 3.5.",
    ),
)
