"""A row of single-precision floats that compiled code handles as one value, in the processor's vector units.

Numba does not vectorise short loops of fixed length by itself. LLVM lowers this type on any processor.
"""

import math
import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, overload, register_model
from numpy.typing import NDArray

WIDTH = 32

Singles = NDArray[np.float32]

_FLOATS = ir.VectorType(ir.FloatType(), WIDTH)
_BITS = ir.VectorType(ir.IntType(32), WIDTH)
_RINT = f"llvm.rint.v{WIDTH}f32"
_FRACTION_BITS, _BIAS = 23, 127
# The product of two exponentials stays a normal number. Some processors are slow on the others.
_LEAST_EXPONENT = -30.0
_FAST = ("contract", "nnan", "ninf", "nsz")


class _LanesType(types.Type):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__(name="Lanes")


_LANES = _LanesType()
register_model(_LanesType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _FLOATS))


def _all(value: float, kind: Any = _FLOATS) -> Any:
    return ir.Constant(kind, [value] * WIDTH)


def _widen(context: Any, builder: Any, kind: Any, value: Any) -> Any:
    if kind == _LANES:
        return value
    scalar = context.cast(builder, value, kind, types.float32)
    first = builder.insert_element(_all(0.0), scalar, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, _all(0, _BITS))


def _operation(emit: Callable[..., Any], result: Any = _LANES) -> Callable[..., Any]:
    """Type an operation whose operands are lanes, or numbers that stand for the same value in each lane."""

    def typed(*kinds: Any) -> Any:
        def generate(context: Any, builder: Any, _: Any, values: Any) -> Any:
            return emit(
                builder, *(_widen(context, builder, *pair) for pair in zip(kinds, values, strict=True))
            )

        return result(*kinds), generate

    return typed


def _binary(emit: Callable[..., Any]) -> Any:
    return intrinsic(lambda _, a, b: _operation(emit)(a, b))


def _unary(emit: Callable[..., Any], result: Any = _LANES) -> Any:
    return intrinsic(lambda _, a: _operation(emit, result)(a))


def _overload(symbol: Any, instruction: str) -> None:
    apply = _binary(lambda builder, a, b: getattr(builder, instruction)(a, b, flags=_FAST))
    overload(symbol)(lambda a, b: (lambda a, b: apply(a, b)) if _LANES in (a, b) else None)


_overload(operator.add, "fadd")
_overload(operator.sub, "fsub")
_overload(operator.mul, "fmul")
_overload(operator.truediv, "fdiv")


def _maximum(builder: Any, a: Any, b: Any) -> Any:
    return builder.select(builder.fcmp_ordered(">", a, b), a, b)


def _polynomial(builder: Any, x: Any, coefficients: list[float]) -> Any:
    value = _all(coefficients[-1])
    for coefficient in reversed(coefficients[:-1]):
        value = builder.fadd(builder.fmul(value, x, flags=_FAST), _all(coefficient), flags=_FAST)
    return value


def _exp(builder: Any, x: Any) -> Any:
    power = builder.fmul(_maximum(builder, x, _all(_LEAST_EXPONENT)), _all(1 / math.log(2)))
    rint = cgutils.get_or_insert_function(builder.module, ir.FunctionType(_FLOATS, [_FLOATS]), _RINT)
    n = builder.call(rint, [power])
    rest = builder.fsub(power, n)
    # The low bits of n + 2²³ + 127 are the exponent field of 2ⁿ.
    biased = builder.bitcast(builder.fadd(n, _all(2.0**_FRACTION_BITS + _BIAS)), _BITS)
    whole = builder.bitcast(builder.shl(biased, _all(_FRACTION_BITS, _BITS)), _FLOATS)
    series = _polynomial(builder, rest, [math.log(2) ** n / math.factorial(n) for n in range(6)])
    return builder.fmul(whole, series)


def _log(builder: Any, x: Any) -> Any:
    # x = 2ⁿ m with m near 1, and log m = 2 artanh((m − 1)/(m + 1)).
    shift = _all(_FRACTION_BITS, _BITS)
    exponent = builder.lshr(builder.bitcast(builder.fmul(x, _all(math.sqrt(2))), _BITS), shift)
    n = builder.sub(exponent, _all(_BIAS, _BITS))
    m = builder.bitcast(builder.sub(builder.bitcast(x, _BITS), builder.shl(n, shift)), _FLOATS)
    z = builder.fdiv(builder.fsub(m, _all(1.0)), builder.fadd(m, _all(1.0)))
    series = _polynomial(builder, builder.fmul(z, z), [2 / (2 * k + 1) for k in range(3)])
    return builder.fadd(builder.fmul(z, series), builder.fmul(builder.sitofp(n, _FLOATS), _all(math.log(2))))


def _reduction(name: str, *start: Any) -> Callable[..., Any]:
    def emit(builder: Any, x: Any) -> Any:
        kind = ir.FunctionType(ir.FloatType(), [*(value.type for value in start), _FLOATS])
        function = cgutils.get_or_insert_function(
            builder.module, kind, f"llvm.vector.reduce.{name}.v{WIDTH}f32"
        )
        return builder.call(function, [*start, x], fastmath=("fast",))

    return emit


def _totals(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    # Folding both at once takes half the steps: one's sums are in the even lanes, the other's in the odd.
    def picked(a: Any, b: Any, lanes: list[int]) -> Any:
        return builder.shuffle_vector(a, b, ir.Constant(ir.VectorType(ir.IntType(32), len(lanes)), lanes))

    halves = ([i // 2 + i % 2 * WIDTH + half for i in range(WIDTH)] for half in (0, WIDTH // 2))
    sums, width = builder.fadd(*(picked(values[0], values[1], lanes) for lanes in halves)), WIDTH
    while (width := width // 2) > 1:
        sums = builder.fadd(*(picked(sums, sums, list(range(start, start + width))) for start in (0, width)))
    both = [builder.extract_element(sums, ir.IntType(32)(i)) for i in range(2)]
    return context.make_tuple(builder, signature.return_type, both)


totals = intrinsic(lambda _, a, b: (types.UniTuple(types.float32, 2)(a, b), _totals))
"""The `total` of each of two values."""
spread = _unary(lambda _, x: x)
"""One number in every lane."""
maximum = _binary(_maximum)
exp = _unary(_exp)
"""e to the x, for x ≤ 0, to five digits; never below e⁻³⁰."""
log = _unary(_log)
"""The logarithm of x > 0, to five decimals."""
total = _unary(_reduction("fadd", ir.FloatType()(-0.0)), types.float32)
least = _unary(_reduction("fmin"), types.float32)
barred = _binary(lambda b, x, limit: b.select(b.fcmp_ordered(">", x, limit), _all(1e30), _all(0.0)))
"""A huge number where x > limit, and 0 elsewhere."""


def table(rows: int) -> Singles:
    """Zeroed rows that start on cache lines, so that no load straddles two."""
    block = np.zeros(rows * WIDTH + 16, dtype=np.float32)
    start = -block.ctypes.data % 64 // 4
    return block[start : start + rows * WIDTH].reshape(rows, WIDTH)


def _address(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, values[0]).data
    row = context.cast(builder, values[1], signature.args[1], types.intp)
    start = builder.gep(data, [builder.mul(row, row.type(WIDTH))])
    return builder.bitcast(start, _FLOATS.as_pointer())


def _load(_: Any, table: Any, row: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, signature, values), align=4, typ=_FLOATS)

    return _LANES(table, row), generate


def _store(_: Any, table: Any, row: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        builder.store(values[2], _address(context, builder, signature, values), align=4)

    return types.none(table, row, value), generate


load = intrinsic(_load)
"""A row of a C-contiguous float32 table that is WIDTH wide."""
store = intrinsic(_store)
