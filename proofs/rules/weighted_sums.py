"""The weighted sums of the checker's rules "limits", "prices", "branch" and "sum"."""

from fractions import Fraction

from proofs.kernel import rules as kernel
from proofs.kernel.terms import ONE, ZERO, Term, equal, total
from proofs.paper import envelope
from proofs.rules import delays
from proofs.rules.delays import C, Y, at, delay, scale, tangent
from proofs.statements import Statement
from proofs.tactics.language import Proof, lemma
from proofs.tactics.notation import binary, every, forall, functions, indices, named, reals, rising

path, a, i = indices("p a i")
share, amount, on, crosses, cost, q, nu, mu, budget, price, toll = functions(
    "phi X on crosses cost q nu mu budget pi delta"
)
PHI, X, ON = share(path), amount(path), on(path, a)
least, most = reals("least most")
SHARES = named("Shares", forall(path, PHI >= 0) & equal(total(path, PHI), 1))
EXAMPLE = {"P": 2, "A": 1, "I": 1, "least": 1, "most": 1, "phi": lambda _: Fraction(1, 2)}
EXAMPLE |= dict.fromkeys(
    ("X", "on", "crosses", "cost", "q", "nu", "mu", "budget", "pi", "delta"), lambda *_: 1
)


@lemma(
    "an average is between the least and the largest cost of a used path",
    [SHARES, forall(path, (PHI > 0) >> rising(least, cost(path), most))],
    rising(least, total(path, PHI * cost(path)), most),
    EXAMPLE,
)
def average(p: Proof) -> None:
    _bound_average(p, cost(path), least, most)


def _bound_average(p: Proof, value: Term, low: Term, high: Term) -> None:
    with p.proving(forall(path, rising(low * PHI, PHI * value, high * PHI))):
        with p.case(PHI > 0):
            p.apply((PHI > 0) >> rising(low, value, high))
            p.close(PHI > 0)
        with p.case(PHI <= 0):
            p.have(equal(PHI, 0))
    p.summed(path, low * PHI <= PHI * value)
    p.summed(path, PHI * value <= high * PHI)


_CROSSING = total(path, PHI * crosses(path))


@lemma(
    "a commodity brings an arc at most its size: all of it if it must cross, nothing if it cannot",
    [SHARES, forall(path, binary(crosses(path)))],
    every(
        rising(0, _CROSSING, 1),
        *(
            forall(path, (PHI > 0) >> equal(crosses(path), all_or_none)) >> equal(_CROSSING, all_or_none)
            for all_or_none in (1, 0)
        ),
    ),
    EXAMPLE,
)
def crossing(p: Proof) -> None:
    p.have(forall(path, (PHI > 0) >> rising(0, crosses(path), 1)), binary(crosses(path)))
    _bound_average(p, crosses(path), ZERO, ONE)
    for value in (ONE, ZERO):
        fixed = (PHI > 0) >> equal(crosses(path), value)
        with p.proving(forall(path, fixed) >> equal(_CROSSING, value)):
            p.have(forall(path, (PHI > 0) >> rising(value, crosses(path), value)), fixed)
            _bound_average(p, crosses(path), value, value)


_LATENESS = total(a, ON * q(a)) - budget(path)
_USED = (X > 0) >> (_LATENESS <= 0)
WEIGHTED = named("Weighted", total(path, (nu(path) + mu(path) * X) * _LATENESS))


@lemma(
    "a path has no share or meets its budget",
    [forall(path, X >= 0, _USED)],
    forall(path, equal(X, 0) | (_LATENESS <= 0)),
    EXAMPLE,
)
def branch(p: Proof) -> None:
    p.close(_USED)


_IS_ON = (nu(path) > 0) >> (_LATENESS <= 0)


@lemma(
    "the weighted sum of the delay limits is not positive",
    [forall(path, X >= 0, nu(path) >= 0, mu(path) >= 0, _USED, _IS_ON)],
    WEIGHTED <= 0,
    EXAMPLE,
)
def not_positive(p: Proof) -> None:
    each = (nu(path) + mu(path) * X) * _LATENESS <= 0
    with p.proving(forall(path, each)):
        with p.case(_LATENESS <= 0):
            p.by(each, (nu(path) + mu(path) * X) * -_LATENESS)
        with p.case(_LATENESS > 0):
            p.have(equal(X, 0) & equal(nu(path), 0), _USED, _IS_ON)
            p.by(each, X * (-mu(path) * _LATENESS) + nu(path) * -_LATENESS)
    p.summed(path, each)


_PATH_TERM = X * (total(a, ON * (price(a) + toll(path, a))) - mu(path) * budget(path))
_PAID_BACK = ON * X * (mu(path) * q(a) - toll(path, a))
_ARC_TERM = q(a) * total(path, ON * nu(path)) - price(a) * total(path, ON * X) + total(path, _PAID_BACK)


@lemma(
    "prices and tolls regroup it by path and by arc",
    [],
    equal(WEIGHTED, total(path, _PATH_TERM) + total(a, _ARC_TERM) - total(path, nu(path) * budget(path))),
)
def regrouped(p: Proof) -> None:
    weight = nu(path) + mu(path) * X
    entry = ON * (weight * q(a) - X * (price(a) + toll(path, a)))
    by_path = equal(weight * _LATENESS, _PATH_TERM + total(a, entry) - nu(path) * budget(path))
    with p.proving(forall(path, by_path)):
        p.summed(a, equal(entry, weight * (ON * q(a)) - X * (ON * (price(a) + toll(path, a)))))
    p.summed(path, by_path)
    p.summed((a, path), equal(entry, q(a) * (ON * nu(path)) - price(a) * (ON * X) + _PAID_BACK))
    p.axiom(kernel.sum_exchange(a, path, entry))


left, right, q_left, q_right, gain_left, gain_right, weight, pi, theta, w = reals(
    "left right q_left q_right gain_left gain_right weight pi_a theta w"
)
_ENDS = ((left, q_left, gain_left), (right, q_right, gain_right))


def gain(delay_there: Term) -> Term:
    """What the paths across an arc gain if its delay is `delay_there`."""
    return total(path, X * (theta + toll(path) - mu(path) * delay_there))


@lemma(
    "on a piece, an arc's term is at least the lesser of its bounds at the two ends",
    [
        scale > 0,
        Y < C,
        at < C,
        weight >= 0,
        forall(path, X >= 0, mu(path) >= 0),
        equal(Y, total(path, X)),
        rising(left, Y, right),
        *(
            every(
                low <= tangent(at, end),
                gain(low) <= gained,
                least <= weight * low + (theta - pi) * end - gained,
            )
            for end, low, gained in _ENDS
        ),
    ],
    weight * delay(Y) - pi * Y + total(path, X * (mu(path) * delay(Y) - toll(path))) >= least,
    EXAMPLE
    | delays.EXAMPLE
    | dict.fromkeys(("q_left", "q_right", "weight", "pi_a", "theta"), 0)
    | {"left": 1, "right": 3, "gain_left": 2, "gain_right": 2, "least": -2},
)
def piece(p: Proof) -> None:
    p.obtain(p.use(envelope.fraction, {envelope.a: Y - left, envelope.b: right - left}), w)
    chord = (1 - w) * q_left + w * q_right
    p.use(delays.above_tangent)
    p.by((C - at) ** 2 > 0, (C - at) ** 2)
    p.by(
        chord <= tangent(at, Y),
        (1 - w) * (tangent(at, left) - q_left)
        + w * (tangent(at, right) - q_right)
        + (Y - left - w * (right - left)) * (scale / (C - at) ** 2),
    )
    ends = [X * (theta + toll(path) - mu(path) * low) for low in (q_left, q_right)]
    each = X * (mu(path) * delay(Y) - toll(path)) >= theta * X - (1 - w) * ends[0] - w * ends[1]
    with p.proving(forall(path, each)):
        p.by(each, X * mu(path) * (delay(Y) - chord))
    p.summed(path, each)
    p.have(weight * delay(Y) >= weight * chord, weight >= 0)
    p.close(rising(0, w, 1))


(room,) = reals("room")
value, end, coefficient = (symbol(i) for symbol in functions("value end coefficient"))
_AT_AN_END = ((coefficient > 0) >> (value >= end)) & ((coefficient < 0) >> (value <= end))
_LEFT_OVER = room - total(i, coefficient * end)


@lemma(
    "with every term at its least, the room that is left bounds each of them",
    [total(i, coefficient * value) <= room, forall(i, _AT_AN_END)],
    forall(
        i,
        _LEFT_OVER >= 0,
        (coefficient > 0) >> (value <= end + _LEFT_OVER / coefficient),
        (coefficient < 0) >> (value >= end - _LEFT_OVER / -coefficient),
    ),
    EXAMPLE | {"room": 1} | dict.fromkeys(("value", "end", "coefficient"), lambda _: 1),
)
def narrowing(p: Proof) -> None:
    p.summed(
        i,
        coefficient * value >= coefficient * end,
        _AT_AN_END,
        (coefficient > 0) | (coefficient < 0) | equal(coefficient, 0),
    )
    unused = _LEFT_OVER - coefficient * (value - end)
    for claim, size in ((p.goal.args[0].args[1], coefficient), (p.goal.args[1], -coefficient)):
        with p.proving(claim):
            p.by(p.goal, unused / size)


_SHARES = "φ is one commodity's shares of its paths."
_SUM = "X is a path's amount, on its incidence, q an arc's delay, ν and μ weights, π a price and δ a toll."
STATEMENTS = (
    Statement("rule-crossing", "What a commodity brings to an arc", (crossing,), _SHARES),
    Statement("rule-branch", "A path is off or on", (branch,), _SUM),
    Statement(
        "rule-cheapest-path",
        "A commodity pays at least its cheapest path and gains at most its best",
        (average,),
        _SHARES,
    ),
    Statement(
        "rule-prices", "The weighted sum of delay limits, by path and by arc", (not_positive, regrouped), _SUM
    ),
    Statement(
        "rule-piece",
        "An arc's term is least at an end of a piece",
        (piece,),
        "The sum is over the paths across the arc, with amounts X, weights μ and tolls δ.",
    ),
    Statement(
        "rule-narrowing", "A linear inequality narrows the interval of each of its terms", (narrowing,)
    ),
)
