"""Assertions about a flow, a bound or an algorithm. Each raises `AssertionError`, also under `python -O`."""

from collections.abc import Callable, Iterable
from fractions import Fraction

from hypothesis import strategies as st

from certify.formats.text.decimals import shown
from certify.problem.instance import Instance, PathFlow
from dcmcf.api.auditing import audit
from dcmcf.testing.enumeration import enumerated_flow, enumerated_optimum
from dcmcf.testing.strategies import SCALES, relabellings, rescaled

Number = Fraction | float

TOLERANCE = 1e-5
"""The relative error allowed where a floating-point value is compared."""


def assert_feasible(instance: Instance, flow: Iterable[PathFlow], *, gamma: Number | None = None) -> Fraction:
    """`flow` meets every constraint exactly, and carries `gamma` if given. Returns its throughput."""
    result = audit(instance, flow, gamma=gamma)
    if not result.feasible:
        raise AssertionError(
            "; ".join(f"{v.where}: {v.reason} by {shown(v.excess)}" for v in result.violations)
        )
    return result.gamma


def assert_heuristic(
    instance: Instance, flow: Iterable[PathFlow], *, ratio: Number = 0, tolerance: float = TOLERANCE
) -> Fraction:
    """`flow` is exactly feasible; its throughput, returned, is positive and at least `ratio` × optimum."""
    gamma, optimum = assert_feasible(instance, flow), enumerated_optimum(instance)
    if gamma == 0 and optimum > 0:
        raise AssertionError(f"the flow carries nothing, and the optimum is {optimum:.9g}")
    assert_at_most(gamma, optimum, "the flow's throughput", "the optimum", tolerance)
    assert_at_most(ratio * optimum, gamma, "the promised part of the optimum", "the throughput", tolerance)
    return gamma


def assert_upper_bound(instance: Instance, value: Number | None, *, tolerance: float = TOLERANCE) -> None:
    """`value` is at least the optimum. A `Fraction` is held to the best enumerated flow with no tolerance."""
    if value is None:
        raise AssertionError("there is no bound: the solver failed")
    allowed = 0 if isinstance(value, Fraction) else tolerance
    assert_at_most(
        enumerated_flow(instance).gamma, value, "a feasible throughput", "the upper bound", allowed
    )


def assert_contains_optimum(
    instance: Instance, lower: Number, upper: Number, *, tolerance: float = TOLERANCE
) -> None:
    """lower ≤ optimum ≤ upper."""
    assert_at_most(lower, enumerated_optimum(instance), "the lower bound", "the optimum", tolerance)
    assert_upper_bound(instance, upper, tolerance=tolerance)


def assert_invariant(
    value_of: Callable[[Instance], Number],
    instance: Instance,
    data: st.DataObject,
    *,
    tolerance: float = TOLERANCE,
) -> None:
    """The throughput `value_of` an instance follows a change of units, and ignores names and order."""
    rate, size = data.draw(SCALES, "rate"), data.draw(SCALES, "size")
    value = value_of(instance)
    for change, other in (
        ("in other units", value_of(rescaled(instance, rate=rate, size=size)) * size / rate),
        ("under other names", value_of(data.draw(relabellings(instance), "relabelled"))),
    ):
        assert_at_most(value, other, "the value", f"the value {change}", tolerance)
        assert_at_most(other, value, f"the value {change}", "the value", tolerance)


def assert_at_most(
    small: Number, large: Number, first: str, second: str, tolerance: float = TOLERANCE
) -> None:
    """small ≤ large (1 + tolerance), which is false if either is not a number."""
    if not small <= large * (1 + Fraction(tolerance)):
        raise AssertionError(f"{first}, {float(small):.9g}, is above {second}, {float(large):.9g}")
