"""Obligations as SMT-LIB 2.6 scripts in the logic QF_NRA. An obligation holds when its script is `unsat`."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from certify.formats.files import write_atomically
from proofs.exports.common import fresh, in_ascii, make_folder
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
    make_folder(folder)
    taken: set[str] = set()
    paths = []
    for obligation in obligations:
        stem = (
            re.sub(r"[^a-z0-9.]+", "-", in_ascii(obligation.name).lower())[:100].strip("-.") or "obligation"
        )
        stem = fresh(stem, taken)
        taken.add(stem)
        paths.append(Path(folder, f"{stem}.smt2"))
        write_atomically(paths[-1], script(obligation).encode())
    return paths


def _formula(relation: Any, names: dict[Any, str]) -> str:
    return f"({_RELATIONS[relation.rel_op]} {_term(relation.lhs, names)} {_term(relation.rhs, names)})"


def _term(expression: Any, names: dict[Any, str]) -> str:
    if expression.is_Symbol:
        if expression not in names:
            name = re.sub(r"\W|^(?=[\d_]|$)", "v", in_ascii(expression.name.replace("'", "_prime")))
            names[expression] = fresh(f"{name}_" if _RESERVED.fullmatch(name) else name, set(names.values()))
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
