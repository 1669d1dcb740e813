"""Searches that take turns, the cheapest first.

A search is a generator. Before each piece of work it yields a price: about the milliseconds that its present
line of attack will then have cost. It returns what it found, or None. Prices come from sizes and never from a
clock, so every machine makes the same attempts in the same order.
"""

import heapq
from collections.abc import Callable, Generator
from typing import TypeAlias, TypeVar

T = TypeVar("T")
U = TypeVar("U")
Search: TypeAlias = Generator[float, None, T | None]


def run(search: Search[T]) -> T | None:
    """What `search` finds."""
    try:
        while True:
            next(search)
    except StopIteration as end:
        found: T | None = end.value
        return found


def race(*searches: Search[T]) -> Search[T]:
    """What any of `searches` finds first."""
    waiting = [(0.0, number, search) for number, search in enumerate(searches)]
    while waiting:
        price, number, search = heapq.heappop(waiting)
        if price:
            yield price
        try:
            heapq.heappush(waiting, (next(search), number, search))
        except StopIteration as end:
            if end.value is not None:
                found: T = end.value
                return found
    return None


def within(limit: float, search: Search[T]) -> Search[T]:
    """`search`, given up when its price passes `limit`."""
    return _repriced(search, lambda price: price if price <= limit else None)


def slowed(factor: float, search: Search[T]) -> Search[T]:
    """`search` at `factor` times its prices."""
    return _repriced(search, lambda price: factor * price)


def summed(search: Search[T]) -> Search[T]:
    """A search that yields the price of each piece of work by itself."""
    total = 0.0

    def add(price: float) -> float:
        nonlocal total
        total += price
        return total

    return _repriced(search, add)


def then(search: Search[T], function: Callable[[T], U]) -> Search[U]:
    """`function` of what `search` finds."""
    found = yield from search
    return None if found is None else function(found)


def _repriced(search: Search[T], reprice: Callable[[float], float | None]) -> Search[T]:
    try:
        while (price := reprice(next(search))) is not None:
            yield price
    except StopIteration as end:
        found: T | None = end.value
        return found
    return None
