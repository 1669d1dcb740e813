"""Section 3: max(r, s, t) is the convex envelope of f on X, and each piece is the envelope on its region.

The envelope is the highest convex function below f. So besides being convex and below f, it must be at least
any function g that is. To see that, follow the ray from the apex through (x, y) to an edge of X.
"""

from proofs.kernel import rules as kernel
from proofs.kernel.terms import Formula, Term, equal, term
from proofs.paper import cones, pieces
from proofs.paper.pieces import (
    EXAMPLE,
    IN_X,
    PARAMETERS,
    D,
    E,
    Function,
    G,
    Region,
    U,
    X,
    convex,
    env,
    eta,
    f,
    largest,
    mixed,
    r,
    s,
    t,
    theta,
    w,
    x,
    x1,
    x2,
    y,
    y1,
    y2,
    zeta,
)
from proofs.paper.regions import ORDERED, R, S, T, cover, printed_regions, tight
from proofs.statements import Statement
from proofs.tactics.language import Lemma, Proof, lemma
from proofs.tactics.notation import every, exists, forall, functions, reals, rising

alpha, x0, y0, a, b = reals("alpha x0 y0 a b")
(g,) = functions("g")

ON_RAY = equal(alpha * x0, x) & equal(alpha * (U - y0), U - y)


@lemma(
    "a fraction of b",
    [rising(0, a, b)],
    exists(alpha, rising(0, alpha, 1), equal(alpha * b, a), (b > 0) | equal(alpha, 1)),
)
def fraction(p: Proof) -> None:
    with p.case(b > 0):
        p.witness(a / b)
    with p.case(b <= 0):
        p.witness(1)


@lemma("a point of the ray from the apex", [alpha > 0], exists((x0, y0), ON_RAY))
def _far_point(p: Proof) -> None:
    p.witness(x / alpha, U - (U - y) / alpha)
    p.by(equal(alpha * (x / alpha), x))
    p.by(equal(alpha * (U - (U - (U - y) / alpha)), U - y))


def _edge(name: str, piece: Function, edge: Formula, top: Term, bottom: Term, *steps: Formula) -> Lemma:
    @lemma(
        f"the chord to an edge gives {name}",
        [*IN_X, x > 0, alpha > 0, ON_RAY, X(x0, y0), edge],
        equal(alpha * f(x0, y0), piece(x, y)),
    )
    def chord(p: Proof) -> None:
        p.use(pieces.off_apex)
        for fact in (*steps, equal(x * bottom, top * (1 - y0))):
            p.have(fact)
        p.by(
            equal(alpha * (x0 / (1 - y0)), top / bottom),
            (alpha * x0 - x) / (1 - y0) + (x * bottom - top * (1 - y0)) / ((1 - y0) * bottom),
        )

    return chord


# Piece -> the lemma for its edge, and (a, b) such that the ray meets that edge at the scale α = a/b.
_EDGES: dict[Function, tuple[Lemma, Term, Term]] = {
    r: (_edge("r", r, equal(y0, eta), x, 1 - eta), U - y, U - eta),
    s: (
        _edge(
            "s",
            s,
            equal(y0, x0 + theta),
            x * G(x, y),
            E(x, y),
            equal(G(x, y), alpha * (U - theta)),
            equal(G(x, y) * x0, x * (U - theta)),
            equal(E(x, y), G(x, y) * (1 - y0)),
        ),
        G(x, y),
        U - theta,
    ),
    t: (
        _edge(
            "t",
            t,
            equal(x0, 1 - zeta),
            x**2,
            D(x, y),
            equal(x0 * (U - y), x * (U - y0)),
            equal(D(x, y), x * (1 - y0)),
        ),
        x,
        1 - zeta,
    ),
}


def _below_f(region: Region) -> Formula:
    return forall((x, y), region(x, y) >> (g(x, y) <= f(x, y)))


def highest(function: Function, region: Region) -> Formula:
    """No convex function below f on `region` exceeds `function` there."""
    return (convex(g, region) & _below_f(region)) >> forall(
        (x, y), region(x, y) >> (g(x, y) <= function(x, y))
    )


def _scale(p: Proof, piece: Function, name: Term) -> Formula:
    _, part, whole = _EDGES[piece]
    found = p.obtain(p.use(fraction, {a: part, b: whole}), name)
    return found.args[1]  # type: ignore[no-any-return]


def _along_ray(p: Proof, region: Region, piece: Function, scale: Term, whole_or_one: Formula) -> None:
    """g(x, y) ≤ α·f(x0, y0) + (1 − α)·0, which is the piece's value."""
    chord = _EDGES[piece][0]
    p.obtain(p.use(_far_point, {alpha: scale}), x0, y0)
    p.have(chord.given[-1], scale > 0)
    if region is R:
        p.have((U - eta) * x0 <= (eta - theta) * (U - y0), scale > 0)
        p.have(y0 >= x0 + theta, whole_or_one)
    p.have(region(x0, y0), scale > 0)
    p.have(region(0, U))
    p.apply(convex(g, region), x0, y0, 0, U, scale)
    p.apply(
        p.axiom(kernel.congruence(g(scale * x0 + (1 - scale) * 0, scale * y0 + (1 - scale) * U), g(x, y)))
    )
    p.apply(_below_f(region), x0, y0)
    p.apply(_below_f(region), 0, U)
    p.by(equal(term(0) / (1 - U), 0))
    p.use(chord, {alpha: scale})
    p.have(g(x, y) <= piece(x, y), scale > 0, scale <= 1)


def _on_the_axis(p: Proof, region: Region) -> None:
    with p.case(x <= 0):
        p.apply(_below_f(region), x, y)
        p.have(equal(x, 0))
        p.by(equal(x / (1 - y), 0), x / (1 - y))


def _on_region(name: str, piece: Function, region: Region, below: Lemma) -> tuple[Lemma, Lemma]:
    @lemma(
        f"{name} is convex",
        [],
        forall(
            (x1, y1, x2, y2, w),
            every(region(x1, y1), region(x2, y2), rising(0, w, 1)) >> region(mixed(x1, x2), mixed(y1, y2)),
        ),
    )
    def is_convex(p: Proof) -> None:
        p.close(rising(0, w, 1))

    @lemma(
        f"on {name}, every convex g below f is below {name.lower()}",
        [PARAMETERS, ORDERED],
        highest(piece, region),
        EXAMPLE,
    )
    def is_highest(p: Proof) -> None:
        p.use(below)
        _on_the_axis(p, region)
        with p.case(x > 0):
            either = _scale(p, piece, alpha)
            with p.proving(alpha > 0):
                if piece is r:
                    p.have((eta < U) >> (y < U), x > 0)
                    p.close((eta < U) >> (y < U))
                p.close(either, alpha >= 0)
            _along_ray(p, region, piece, alpha, either)

    return is_convex, is_highest


r_region = _on_region("R", r, R, pieces.r_below)
s_region = _on_region("S", s, S, pieces.s_below)
t_region = _on_region("T", t, T, pieces.t_below)


@lemma("env is below f", IN_X, env(x, y) <= f(x, y), EXAMPLE)
def env_below(p: Proof) -> None:
    for fact in (pieces.r_below, pieces.s_below, pieces.t_below):
        p.use(fact)
    p.close(env(x, y))


@lemma("env is convex", [PARAMETERS], convex(env, X), EXAMPLE)
def env_convex(p: Proof) -> None:
    p.use(largest, {x: x1, y: y1})
    p.use(largest, {x: x2, y: y2})
    middle = mixed(x1, x2), mixed(y1, y2)
    for piece, convexity in ((r, pieces.r_convex), (s, pieces.s_convex), (t, pieces.t_convex)):
        p.apply(p.use(convexity), x1, y1, x2, y2, w)
        p.have(piece(*middle) <= mixed(env(x1, y1), env(x2, y2)), rising(0, w, 1))
    p.close(env(*middle))


@lemma("on X, every convex g below f is below env", [PARAMETERS], highest(env, X), EXAMPLE)
def env_highest(p: Proof) -> None:
    p.use(largest)
    p.use(pieces.r_below)
    _on_the_axis(p, X)
    with p.case(x > 0):
        scales = dict(zip(_EDGES, reals("alpha_r alpha_s alpha_t"), strict=True))
        either = {piece: _scale(p, piece, scale) for piece, scale in scales.items()}
        p.have(scales[t] > 0, zeta < 1)
        for piece, scale in scales.items():
            with p.case(every(*(scale >= other for other in scales.values() if other is not scale))):
                for other, (_, part, whole) in _EDGES.items():
                    p.have(scale * whole >= part, scale >= scales[other])
                _along_ray(p, X, piece, scale, either[piece])


_REGIONS = (
    "The regions are written with their denominators cleared, so that η = θ and η = 1 − ε are covered. "
    "g is an arbitrary function."
)
_APEX = "[c > 0] is 1 if c > 0 and else 0, so s and t are 0 at the apex (0, 1 − ε)."
_SIGNS = "The sign conditions, which a rotated cone includes, are needed at the apex only."
STATEMENTS = (
    Statement(
        "proposition-3.1",
        "r is a convex under-estimator of f, and its envelope on R",
        (pieces.r_convex, pieces.r_below, *r_region),
        _REGIONS,
    ),
    Statement(
        "proposition-3.2",
        "s is a convex under-estimator of f, and its envelope on S",
        (pieces.off_apex, pieces.at_apex, pieces.s_convex, pieces.s_below, *s_region),
        f"{_APEX} {_REGIONS}",
    ),
    Statement(
        "proposition-3.3",
        "s ≤ d is a second-order cone constraint",
        (cones.s_cone, cones.signs_follow),
        _SIGNS,
        corrected_by=("erratum-s-cone",),
    ),
    Statement(
        "proposition-3.4",
        "t is a convex under-estimator of f, and its envelope on T",
        (pieces.t_convex, pieces.t_below, *t_region),
        f"{_APEX} {_REGIONS}",
    ),
    Statement(
        "remark-3.1",
        "t ≤ d is a second-order cone constraint",
        (cones.t_cone,),
        _SIGNS,
        corrected_by=("erratum-t-cone",),
    ),
    Statement(
        "theorem-3.1",
        "The convex envelope of f on X is max(r, s, t)",
        (env_convex, env_below, env_highest, cover, tight, printed_regions),
        "The first three parts say that env is the highest convex function below f; they need no order among "
        f"the parameters. {_APEX} g is an arbitrary function.",
    ),
    Statement(
        "proposition-3.5",
        "A bound on the envelope is a set of second-order cone constraints",
        (cones.env_cones, cones.rotated),
        _SIGNS,
    ),
)
