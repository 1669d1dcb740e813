"""Formulas as Unicode text and as LaTeX. A reader of a statement trusts this module to show it faithfully."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from proofs.kernel.definitions import Definition, keeps_its_name, shown_parts
from proofs.kernel.results import Line
from proofs.kernel.terms import FALSE, ONE, Node, ProofError, Term, term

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
_OWN_WORDS = {"max", "min", "abs", "sqrt", "if", "not", "and", "or", "false"}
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


@dataclass(frozen=True)
class _Printer:
    """`bound` holds the variables whose quantifier, sum or definition is around the part being shown."""

    tex: bool
    bound: frozenset[Term] = frozenset()

    def under(self, *variables: Term) -> "_Printer":
        return _Printer(self.tex, self.bound.union(variables))

    def quoted(self, words: str) -> str:
        return rf"\text{{``{escaped(words)}''}}" if self.tex else f"“{words}”"

    def name(self, name: str) -> str:
        if not name.rstrip("'").isidentifier() or name in _OWN_WORDS:
            return self.quoted(name)
        stem, digits, subscript = re.split(r"(\d*)(?:_|$)", name, maxsplit=1)
        if not self.tex:
            return _GREEK.get(stem, stem) + name[len(stem) :]
        stem = f"\\{stem}" if stem in _GREEK else stem if len(stem) == 1 else rf"\mathrm{{{stem}}}"
        below = ",".join(filter(None, [digits, *subscript.split("_")]))
        return f"{stem}_{{{below}}}" if below else stem

    def declared(self, variable: Term) -> str:
        member = (r" \in " if self.tex else "∈") + variable.data[1] if variable.op == "index" else ""
        return self.show(variable) + member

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
        if op == "sentence":
            return _ATOM, self.quoted(part.data)
        if op == "named" and not keeps_its_name(part, self.bound):
            return self.bare(args[0])
        if op == "named":
            return _ATOM, self.call(self.name(part.data.name), args[1:])
        if op == "apply":
            return _ATOM, self.call(self.name(part.data), args)
        if op in ("max", "min", "abs", "sqrt"):
            return _ATOM, self.call(rf"\mathrm{{{op}}}" if tex else op, args)
        if op == "if":
            return _ATOM, self.call(r"\mathrm{if}" if tex else op, (args[0] > 0, *args[1:]))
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
            over, body = self.declared(args[0]), self.under(args[0]).show(args[1], _SUM)
            return _SUM, rf"\sum_{{{over}}} {body}" if tex else f"Σ_{{{over}}} {body}"
        if op in ("forall", "exists"):
            variables = []
            while part.op == op:
                variable, part = part.args
                variables.append(variable)
            sign = f"\\{op} " if tex else "∀" if op == "forall" else "∃"
            return 0, f"{sign}{', '.join(map(self.declared, variables))}: {self.under(*variables).show(part)}"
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


def membership(member: Term) -> Line:
    """An index with its set."""
    return Line(*(_Printer(tex).declared(member) for tex in (False, True)))


def definitions(roots: Iterable[Node]) -> tuple[Line, ...]:
    """What the names in `roots` stand for, each after the names that it uses."""
    used = dict.fromkeys(part.data for part in shown_parts(roots) if part.op == "named")
    return tuple(Line(*(_defined(definition, _Printer(tex)) for tex in (False, True))) for definition in used)


def _defined(definition: Definition[Any], printer: _Printer) -> str:
    name = printer.call(printer.name(definition.name), definition.parameters)
    return f"{name} := {printer.under(*definition.parameters).show(definition.meaning)}"


def require_distinct_names(roots: Iterable[Node], *, only_definitions: bool = False) -> None:
    """Refuse if two different things in `roots`, or in their definitions, would be shown alike."""
    meanings: dict[tuple[str, int, bool], object] = {}
    for part in shown_parts(roots):
        if part.op == "named" or (part.op in ("real", "index", "apply") and not only_definitions):
            name = part.data.name if part.op == "named" else part.data[0] if part.op == "index" else part.data
            arguments, meaning = len(part.args) - (part.op == "named"), (part.op, part.data)
            for tex in (False, True):
                if meanings.setdefault((_Printer(tex).name(name), arguments, tex), meaning) != meaning:
                    raise ProofError(f"the name {name} stands for two things")
