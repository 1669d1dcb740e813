"""Reading a refutation's steps from JSON. Shapes and ranges are checked here, and no claim."""

from collections import defaultdict
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from certify.checker.cases import Case
from certify.checker.certificate import Rejected
from certify.checker.prices import Piece, Sum
from certify.checker.rounding import Rounded, round_instance
from certify.problem.errors import InputError, quoted
from certify.problem.fields import array, record
from certify.problem.instance import Instance
from certify.problem.numbers import exact
from certify.problem.work import Meter

MAX_BITS = 1024
"""Size of a whole number in a proof."""

_TOO_LARGE = 2**MAX_BITS
_PIECE_WORK = 30


def integers(value: object, where: str) -> list[int]:
    """`value` as a JSON array of whole numbers."""
    numbers = array(value, where)
    if not {int}.issuperset(map(type, numbers)) or max(map(abs, numbers), default=0) >= _TOO_LARGE:
        raise InputError(f"{where}: expected whole numbers of at most {MAX_BITS} bits, found {quoted(value)}")
    return numbers


def positive(value: object, where: str) -> int:
    """`value` as a positive whole number."""
    (number,) = integers([value], where)
    if number <= 0:
        raise InputError(f"{where}: expected a positive number, found {value}")
    return number


def position(value: object, count: int, noun: str, where: str) -> int:
    """`value` as the number of one of `count` arcs or paths."""
    (number,) = integers([value], where)
    if not 0 <= number < count:
        raise Rejected(f"there is no {noun} {number}")
    return number


def rounded_by(proof: Mapping[str, Any], instance: Instance, gamma: Fraction, meter: Meter) -> Rounded:
    """The instance at throughput `gamma`, in the proof's units."""
    record(proof, "upper.proof", "unit", "scale")
    unit, scale = exact(proof["unit"], "upper.proof.unit"), positive(proof["scale"], "upper.proof.scale")
    if unit <= 0:
        raise InputError("upper.proof.unit: it must be positive")
    if gamma <= 0:
        raise Rejected("gamma is not positive, and the empty flow carries 0")
    return round_instance(instance, gamma, unit, scale, meter)


def rows(step: Mapping[str, Any], key: str, count: int, noun: str, where: str) -> dict[int, list[int]]:
    """The step's optional list of [position, number, ...] rows, by their distinct positions."""
    where, found = f"{where}.{key}", {}
    for item in array(step.get(key, []), where):
        row = integers(item, where)
        if len(row) < 2 or position(row[0], count, noun, where) in found:
            raise InputError(f"{where}: the row {quoted(row)} is too short or repeats a position")
        found[row[0]] = row[1:]
    return found


def pairs(step: Mapping[str, Any], key: str, count: int, noun: str, where: str) -> dict[int, int]:
    """The step's optional list of [position, number] rows."""
    found = rows(step, key, count, noun, where)
    if any(len(row) != 1 for row in found.values()):
        raise InputError(f"{where}.{key}: expected rows of two numbers")
    return {number: row[0] for number, row in found.items()}


def weighted_sum(step: Mapping[str, Any], case: Case, where: str) -> Sum:
    """The multipliers of a "prices" step."""
    problem = case.problem
    arcs, paths = len(problem.capacity), len(problem.budget)
    factor = positive(step.get("factor", 1), f"{where}.factor")
    price = [factor * value for value in integers(record(step, where, "prices")["prices"], f"{where}.prices")]
    if len(price) != arcs:
        raise Rejected(f"there are {len(price)} prices for {arcs} arcs")
    mu = {}
    toll: dict[int, dict[int, int]] = defaultdict(dict)
    for p, (mu[p], *tolls) in rows(step, "paths", paths, "path", where).items():
        if len(tolls) != len(problem.arcs_of[p]):
            raise Rejected(f"path {p} needs a weight and {len(problem.arcs_of[p])} tolls")
        for a, value in zip(problem.arcs_of[p], tolls, strict=True):
            toll[a][p] = factor * value

    grid = positive(step.get("grid", 1), f"{where}.grid")
    pieces = [[Piece(low, low, 0)] for low in case.low]
    for a, row in rows(step, "pieces", arcs, "arc", where).items():
        starts, ats, thetas = [0, *row[2::3]], row[0::3], row[1::3]
        if len(row) % 3 != 2 or starts != sorted(starts) or not all(0 <= i <= grid for i in starts + ats):
            raise InputError(
                f"{where}.pieces: arc {a} needs at, theta, start, at, theta, ... in order on the grid"
            )
        problem.charge(_PIECE_WORK * len(starts), grid.bit_length())
        # The delay has no value at the capacity, so the grid stops short of it.
        low, width = case.low[a], min(case.high[a], problem.capacity[a] - 1) - case.low[a]
        pieces[a] = [
            Piece(low + width * start // grid, low + width * at // grid, factor * theta)
            for start, at, theta in zip(starts, ats, thetas, strict=True)
        ]
    return Sum(case, price, pairs(step, "on", paths, "path", where), mu, toll, pieces)
