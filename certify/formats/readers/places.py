"""Where nodes are, and how far apart."""

import math
from fractions import Fraction

from certify.problem.errors import InputError
from certify.problem.instance import Position
from certify.problem.numbers import rational

_EARTH_RADIUS_KM = 6371


def position(node: str, x: object, y: object) -> Position | None:
    """A node's position, unless a coordinate is not a number: only drawings and lengths would need it."""
    try:
        return Position(node, rational(x, "x"), rational(y, "y"))
    except InputError:
        return None


def is_on_earth(place: Position) -> bool:
    """Whether a position can be a longitude and a latitude."""
    return abs(place.x) <= 360 and abs(place.y) <= 90


def great_circle(one: Position, other: Position) -> Fraction:
    """The distance in kilometres, rounded to a tenth."""
    x1, y1, x2, y2 = map(math.radians, (one.x, one.y, other.x, other.y))
    haversine = math.sin((y2 - y1) / 2) ** 2 + math.cos(y1) * math.cos(y2) * math.sin((x2 - x1) / 2) ** 2
    return Fraction(round(20 * _EARTH_RADIUS_KM * math.asin(math.sqrt(min(haversine, 1)))), 10)
