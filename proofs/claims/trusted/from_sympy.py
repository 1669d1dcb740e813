"""SymPy formulas as text for the parser, so that both kinds of input have one meaning and the same limits."""

import unicodedata
from collections.abc import Iterable
from typing import Any

import sympy
from gmpy2 import mpz

from certify.problem.errors import InputError, quoted
from proofs.claims import limits
from proofs.claims.trusted.tokens import written

_SIGNS = {
    "zero": "=",
    "positive": ">",
    "negative": "<",
    "nonnegative": ">=",
    "nonpositive": "<=",
    "nonzero": "!=",
}
_FUNCTIONS = {sympy.Abs: "abs", sympy.Max: "max", sympy.Min: "min"}
_CONNECTIVES = {sympy.And: " and ", sympy.Or: " or ", sympy.Implies: " implies "}
_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_DOUBLE_PRECISION = 53


def formula_text(formula: Any, where: str) -> str:
    """`formula` as the parser reads it."""
    try:
        return _formula(formula)
    except InputError as error:
        raise InputError(f"{where}: {error}") from None
    except RecursionError:
        raise InputError(f"{where}: more than {limits.MAX_NESTING} levels of nesting") from None


def assumptions(formulas: Iterable[Any]) -> list[str]:
    """What the symbols of `formulas` were declared to be, as hypotheses."""
    found, names = [], set()
    for symbol in sorted({s for formula in formulas for s in formula.free_symbols}, key=str):
        name = unicodedata.normalize("NFC", symbol.name)
        if name in names:
            raise InputError(f"two different symbols are called {quoted(name)}")
        names.add(name)
        sign = next((sign for word, sign in _SIGNS.items() if getattr(symbol, f"is_{word}")), None)
        if sign is None and symbol.is_zero is False:
            sign = "!="
        narrower = (
            symbol.is_algebraic,
            symbol.is_irrational,
            symbol.is_noninteger,
            symbol.is_rational is False,
        )
        if symbol.is_real is False or not symbol.is_commutative or (any(narrower) and sign != "="):
            raise InputError(f"the symbol {quoted(name)} must be real, with no assumption but its sign")
        if sign:
            found.append(f"{written(name)} {sign} 0")
    return found


def _formula(formula: Any) -> str:
    if formula is sympy.true or formula is sympy.false:
        return "0 = 0" if formula else "0 != 0"
    if formula.is_Relational:
        return f"{_term(formula.lhs)} {formula.rel_op.replace('==', '=')} {_term(formula.rhs)}"
    if type(formula) not in (*_CONNECTIVES, sympy.Not, sympy.Equivalent, sympy.Xor, sympy.ITE):
        raise InputError(f"expected a comparison, found SymPy's {type(formula).__name__}")
    operands = [_formula(arg) if arg.is_Relational else f"({_formula(arg)})" for arg in formula.args]
    first, *rest = operands
    match type(formula):
        case sympy.Not:
            return f"not {first}"
        case sympy.Equivalent:
            return " and ".join(f"({first} iff {other})" for other in rest)
        case sympy.ITE:
            return f"({first} implies {rest[0]}) and ({first} or {rest[1]})"
        case sympy.Xor:
            for other in rest:
                first = f"not ({first} iff {other})"
            return first
    return _CONNECTIVES[type(formula)].join(operands)


def _term(value: Any, least: int = _SUM) -> str:
    level, text = _bare(value)
    if len(text) > limits.MAX_CHARACTERS:
        raise InputError(f"longer than {limits.MAX_CHARACTERS} characters")
    return text if level >= least else f"({text})"


def _bare(value: Any) -> tuple[int, str]:
    """A text, and how tightly it binds. Whatever starts with a minus binds like a sum."""
    if isinstance(value, sympy.Symbol):
        if "`" in value.name or not value.name:
            raise InputError(f"a symbol cannot be called {quoted(value.name)}")
        return _ATOM, written(value.name)
    if value.is_Rational or value.is_Float:
        text = _number(value)
        return _SUM if text.startswith("-") else _PRODUCT if "/" in text else _ATOM, text
    if value.is_Add:
        first, *rest = sorted(map(_term, value.args), key=lambda text: text.startswith("-"))
        return _SUM, first + "".join(f" - {t[1:]}" if t.startswith("-") else f" + {t}" for t in rest)
    if value.is_Mul or (value.is_Pow and _is_divisor(value)):
        return _quotient(list(sympy.Mul.make_args(value)))
    if value.is_Pow:
        return _power(value.base, value.exp)
    if type(value) in _FUNCTIONS:
        operands = [_term(arg) for arg in value.args]
        return _ATOM, f"{_FUNCTIONS[type(value)]}({', '.join(operands)})"
    if isinstance(value, sympy.Piecewise):
        text = ""
        for piece, condition in reversed(value.args):
            otherwise = f", {text}" if text else ""
            text = (
                _term(piece)
                if condition is sympy.true
                else f"if({_formula(condition)}, {_term(piece)}{otherwise})"
            )
        return _SUM if value.args[0].cond is sympy.true else _ATOM, text
    raise InputError(
        f"SymPy's {type(value).__name__} is not supported; "
        "there are rational functions, sqrt, Abs, Max, Min and Piecewise"
    )


def _number(value: Any) -> str:
    """A float means the decimal that it prints as."""
    if value.is_Float:
        is_double = value._prec == _DOUBLE_PRECISION and sympy.Float(float(value)) == value
        return repr(float(value)) if is_double else str(value)
    return f"{mpz(int(value.p))}" + (f"/{mpz(int(value.q))}" if value.q != 1 else "")


def _is_divisor(factor: Any) -> bool:
    return bool(factor.is_Pow and factor.exp.is_Rational and factor.exp.p < 0)


def _quotient(factors: list[Any]) -> tuple[int, str]:
    negative = factors[0].is_Rational and factors[0].p < 0
    if negative:
        factors[0] = -factors[0]
    above = [_term(f, _PRODUCT) for f in factors if not _is_divisor(f) and f is not sympy.S.One]
    below = [_power(f.base, -f.exp)[1] for f in factors if _is_divisor(f)]
    text = "/".join(["*".join(above) or "1", *below])
    return (_SUM, f"-{text}") if negative else (_PRODUCT, text)


def _power(base: Any, exponent: Any) -> tuple[int, str]:
    if exponent is sympy.S.One:
        return _ATOM, _term(base, _ATOM)
    if exponent is sympy.S.Half:
        return _ATOM, f"sqrt({_term(base)})"
    return _POWER, f"{_term(base, _ATOM)}^{_term(exponent, _ATOM)}"
