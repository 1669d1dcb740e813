"""Obligations as SMT-LIB 2.6 scripts in the logic QF_NRA. An obligation holds when its script is `unsat`."""

import re
import unicodedata
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from certify.formats.files import write_atomically
from certify.problem.errors import InputError
from proofs.exports.obligations import Obligation

_RELATIONS = {">=": ">=", ">": ">", "<=": "<=", "<": "<", "==": "=", "!=": "distinct"}
_RESERVED = re.compile(
    "and|or|not|xor|ite|distinct|true|false|let|lambda|forall|exists|match|par|as|abs|div|mod|"
    "assert|echo|exit|pop|push|reset|include|simplify|BINARY|DECIMAL|HEXADECIMAL|NUMERAL|STRING"
)


def assertions(obligation: Obligation) -> str:
    """The declarations, the hypotheses and the negated claim."""
    names: dict[Any, str] = {}
    lines = [f"(assert {_formula(hypothesis, names)})" for hypothesis in obligation.hypotheses]
    lines.append(f"(assert (not {_formula(obligation.claim, names)}))")
    return "\n".join([*(f"(declare-const {name} Real)" for name in names.values()), *lines])


def script(obligation: Obligation) -> str:
    """A whole script."""
    return (
        f"; {' '.join(obligation.name.split())}\n(set-info :smt-lib-version 2.6)\n(set-logic QF_NRA)\n"
        f"(set-info :status unsat)\n{assertions(obligation)}\n(check-sat)\n(exit)\n"
    )


def write_obligations(folder: str | Path, obligations: Sequence[Obligation]) -> list[Path]:
    """Write one file for each obligation, named after it. The folder is made if need be."""
    try:
        Path(folder).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: cannot be made a folder: {error.strerror}") from None
    taken: set[str] = set()
    paths = []
    for obligation in obligations:
        stem = re.sub(r"[^a-z0-9.]+", "-", _ascii(obligation.name).lower())[:100].strip("-.") or "obligation"
        stem = _fresh(stem, taken)
        taken.add(stem)
        paths.append(Path(folder, f"{stem}.smt2"))
        write_atomically(paths[-1], script(obligation).encode())
    return paths


def _formula(relation: Any, names: dict[Any, str]) -> str:
    return f"({_RELATIONS[relation.rel_op]} {_term(relation.lhs, names)} {_term(relation.rhs, names)})"


def _term(expression: Any, names: dict[Any, str]) -> str:
    if expression.is_Symbol:
        if expression not in names:
            name = re.sub(r"\W|^(?=[\d_]|$)", "v", _ascii(expression.name.replace("'", "_prime")))
            names[expression] = _fresh(f"{name}_" if _RESERVED.fullmatch(name) else name, set(names.values()))
        return names[expression]
    if expression.is_Rational:
        # The standard has no negative numerals and no power.
        size = f"{abs(expression.p)}" if expression.q == 1 else f"(/ {abs(expression.p)} {expression.q})"
        return size if expression.p >= 0 else f"(- {size})"
    if expression.is_Add or expression.is_Mul:
        return f"({'+' if expression.is_Add else '*'} {' '.join(_term(a, names) for a in expression.args)})"
    if expression.is_Pow and expression.exp.is_Integer:
        base, exponent = _term(expression.base, names), int(expression.exp)
        factors = [base if exponent > 0 else f"(/ 1 {base})"] * abs(exponent) or ["1"]
        return f"(* {' '.join(factors)})" if factors[1:] else factors[0]
    raise ValueError(f"{expression} is not a rational function")


def _ascii(name: str) -> str:
    """γ as gamma and x₀ as x0."""
    letters = unicodedata.normalize("NFKC", name)
    return "".join(c if c.isascii() else unicodedata.name(c, "v").split()[-1].lower() for c in letters)


def _fresh(name: str, taken: set[str]) -> str:
    candidate, count = name, 1
    while candidate in taken:
        count += 1
        candidate = f"{name}_{count}"
    return candidate
