"""Formulas as Unicode text and as LaTeX. A reader of a statement trusts this module to show it faithfully."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from proofs.kernel.results import Line
from proofs.kernel.terms import FALSE, ONE, Node, term

_LETTERS = "alpha beta gamma delta epsilon zeta eta theta lambda mu nu pi tau phi"
_GREEK = dict(zip(_LETTERS.split(), "αβγδεζηθλμνπτφ", strict=True))
# Operator -> (precedence, text, LaTeX).
_INFIX = {
    "implies": (1, " ⇒ ", r" \Rightarrow "),
    "or": (2, " or ", r" \lor "),
    "and": (3, " and ", r" \land "),
    "<=": (5, " ≤ ", r" \le "),
    ">=": (5, " ≥ ", r" \ge "),
    "<": (5, " < ", " < "),
    ">": (5, " > ", " > "),
    "=": (5, " = ", " = "),
    "+": (6, " + ", " + "),
    "-": (6, " − ", " - "),
    "*": (7, "·", r" \cdot "),
    "/": (7, "/", ""),
}
_ATOM = 9
_SUM = 6.5  # Σ reaches over a product, and no further.
_ESCAPES = {
    "\\": r"\textbackslash{}",
    "^": r"\^{}",
    "~": r"\~{}",
    "“": "``",
    "”": "''",
    "–": "--",
    "−": "$-$",
}
_ESCAPES |= {sign: "\\" + sign for sign in "&%$#_{}"} | {sign: f"${sign}$" for sign in "<>|"}
_ESCAPES |= {letter: f"$\\{name}$" for name, letter in _GREEK.items()}
_ESCAPES |= {"≤": r"$\le$", "≥": r"$\ge$", "→": r"$\to$", "·": r"$\cdot$", "Σ": r"$\Sigma$", "²": "$^2$"}


def escaped(prose: str) -> str:
    """Prose for LaTeX's text mode."""
    return "".join(_ESCAPES.get(character, character) for character in prose)


def is_definition(part: Node) -> bool:
    """Whether a named node is still what its name says, which a substitution can undo."""
    return part.op == "named" and part.data(*part.args[1:]) is part


@dataclass(frozen=True)
class _Printer:
    tex: bool

    def name(self, name: str) -> str:
        if " " in name:
            return rf"\text{{``{escaped(name)}''}}" if self.tex else f"“{name}”"
        stem, digits, subscript = re.split(r"(\d*)(?:_|$)", name, maxsplit=1)
        if not self.tex:
            return _GREEK.get(stem, stem) + name[len(stem) :]
        stem = f"\\{stem}" if stem in _GREEK else stem if len(stem) == 1 else rf"\mathrm{{{stem}}}"
        below = ",".join(filter(None, [digits, *subscript.split("_")]))
        return f"{stem}_{{{below}}}" if below else stem

    def call(self, name: str, arguments: Iterable[Node]) -> str:
        listed = ", ".join(self.show(argument) for argument in arguments)
        return f"{name}({listed})" if listed else name

    def show(self, part: Node, least: float = 0) -> str:
        level, shown = self.bare(part)
        return shown if level >= least else f"({shown})"

    def bare(self, part: Node) -> tuple[float, str]:
        op, args, tex = part.op, part.args, self.tex
        if part is FALSE:
            return _ATOM, r"\bot" if tex else "false"
        if op == "number":
            shown = str(part.data) if tex else str(part.data).replace("-", "−")
            return 6 if part.data < 0 else 7 if part.data.denominator > 1 else _ATOM, shown
        if op in ("real", "index"):
            return _ATOM, self.name(part.data if op == "real" else part.data[0])
        if op == "named":
            return (
                (_ATOM, self.call(self.name(part.data.name), args[1:]))
                if is_definition(part)
                else self.bare(args[0])
            )
        if op in ("apply", "max"):
            return _ATOM, self.call(
                self.name(part.data) if op == "apply" else "\\max" if tex else "max", args
            )
        if op == "step":
            return _ATOM, f"[{self.show(args[0])} > 0]"
        if op == "^":
            power = f"^{{{part.data}}}" if tex else "²" if part.data == 2 else f"^{part.data}"
            return 8, self.show(args[0], _ATOM) + power
        if op == "not":
            return 4, (r"\lnot " if tex else "not ") + self.show(args[0], _ATOM)
        if op == "sum":
            if args[1] is ONE:
                return _ATOM, f"|{args[0].data[1]}|"
            over, body = self.show(args[0]), self.show(args[1], _SUM)
            return _SUM, rf"\sum_{{{over}}} {body}" if tex else f"Σ_{over} {body}"
        if op in ("forall", "exists"):
            variables = []
            while part.op == op:
                variable, part = part.args
                member = (r" \in " if tex else "∈") + variable.data[1] if variable.op == "index" else ""
                variables.append(self.show(variable) + member)
            sign = f"\\{op} " if tex else "∀" if op == "forall" else "∃"
            return 0, f"{sign}{', '.join(variables)}: {self.show(part)}"
        return self.infix(op, *args)

    def infix(self, op: str, left: Any, right: Any) -> tuple[float, str]:
        if op == "/" and self.tex:
            return 8, rf"\frac{{{self.show(left)}}}{{{self.show(right)}}}"
        if op == "*" and left is term(-1):
            return 6, ("-" if self.tex else "−") + self.show(right, 7)
        level, plain, tex = _INFIX[op]
        sign = tex if self.tex else plain
        if op == "and" and left.op == "implies" and (left.args[1] >> left.args[0]) is right:
            level, sign, (left, right), op = 1, r" \iff " if self.tex else " ⇔ ", left.args, "implies"
        if op == "and" and left.op == right.op == "<=" and left.args[1] is right.args[0]:
            return 5, self.show(left) + (r" \le " if self.tex else " ≤ ") + self.show(right.args[1])
        if op in ("and", "or"):  # "and" inside "or" is bracketed for the reader's sake.
            return level, sign.join(self.show(side, level if side.op == op else 4) for side in (left, right))
        return level, self.show(left, level + (op == "implies")) + sign + self.show(right, level + 0.5)


def text(part: Node) -> str:
    """A term or formula as Unicode text."""
    return _Printer(tex=False).show(part)


def line(part: Node, verb: str = "", depth: int = 0) -> Line:
    """A formula in both forms, after the words `verb`, indented `depth` times."""
    tex = _Printer(tex=True).show(part)
    if not verb:
        return Line(text(part), tex)
    return Line(f"{'  ' * depth}{verb} {text(part)}", r"\quad " * depth + rf"\text{{{escaped(verb)} }} {tex}")


def definitions(roots: Iterable[Node]) -> tuple[Line, ...]:
    """What the names in `roots` stand for, each after the names that it uses."""
    found: dict[Any, Line] = {}
    seen: set[Node] = set()

    def visit(part: Node) -> None:
        if part in seen:
            return
        seen.add(part)
        for arg in part.args:
            visit(arg)
        if is_definition(part) and part.data not in found and " " not in part.data.name:
            generic = part.data(*part.data.parameters)
            name, meaning = line(generic), line(generic.args[0])
            found[part.data] = Line(f"{name.text} := {meaning.text}", f"{name.latex} := {meaning.latex}")

    for root in roots:
        visit(root)
    return tuple(found.values())
