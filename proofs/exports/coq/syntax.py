"""The kernel's terms and formulas in Coq's syntax.

An index becomes a member of a `finite_set`, and a function symbol a variable of function type. A definition
keeps its name, and takes as further arguments the symbols that its meaning mentions.
"""

import re
import textwrap
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cache
from importlib.resources import files
from itertools import groupby
from typing import Any

from proofs.exports.common import fresh, in_ascii
from proofs.kernel.definitions import Definition, is_definition
from proofs.kernel.terms import BINDERS, Formula, Node, ProofError, Term

PREAMBLE = """\
From Coq Require Import Reals.
Local Open Scope R_scope.
Local Infix "∧" := and (at level 79, left associativity, only parsing).
Local Infix "∨" := or (at level 84, left associativity, only parsing)."""

_WIDTH = 110
_FUNCTIONS = {"max": "Rmax", "min": "Rmin", "abs": "Rabs", "sqrt": "sqrt", "step": "step", "if": "choice"}
_RESERVED = re.compile(
    "as|at|by|cofix|else|end|exists2?|fix|for|forall|fun|if|in|let|match|mod|return|then|using|where|with|IF|"
    "S?Prop|Set|Type|Axioms?|CoFixpoint|Definition|Fixpoint|Hypothes[ie]s|Parameters?|Theorem|Variables?|"
    f"R|Replay|finite_set|sum|{'|'.join(_FUNCTIONS.values())}"
)
# Coq's levels of precedence: the lower, the tighter.
_ATOM, _CALL, _POWER, _COMPARISON, _NOT, _IFF, _IMPLIES, _BINDER = 0, 10, 30, 70, 75, 95, 99, 200
_TO_THE_LEFT = {
    "*": (40, "*"), "/": (40, "/"), "+": (50, "+"), "-": (50, "-"), "and": (79, "∧"), "or": (84, "∨"),
}  # fmt: skip


class Kind(IntEnum):
    """What a symbol stands for. Symbols are declared in this order."""

    SENTENCE = 0
    SET = 1
    FUNCTION = 2
    REAL = 3
    INDEX = 4


@dataclass(frozen=True, order=True)
class Symbol:
    """Something that Coq needs declared. `sets` has an index's set, or those of a function's arguments.

    The set of a real argument is "".
    """

    kind: Kind
    sets: tuple[str, ...]
    name: str


def _set_of(part: Node) -> str:
    return str(part.data[1]) if part.op == "index" else ""


def symbol_of(part: Node) -> Symbol:
    """The symbol of a variable, a sentence or a function's value."""
    if part.op == "index":
        return Symbol(Kind.INDEX, (part.data[1],), part.data[0])
    kind = {"real": Kind.REAL, "apply": Kind.FUNCTION, "sentence": Kind.SENTENCE}[part.op]
    return Symbol(kind, tuple(map(_set_of, part.args)), part.data)


def set_symbols(symbol: Symbol) -> list[Symbol]:
    """The sets in the type of `symbol`."""
    return [Symbol(Kind.SET, (), name) for name in symbol.sets if name]


@cache
def symbols(part: Node) -> frozenset[Symbol]:
    """The symbols that are free in `part`."""
    inner = frozenset[Symbol]().union(*map(symbols, part.args))
    if part.op in BINDERS:
        return inner - {symbol_of(part.args[0])}
    if part.op in ("real", "index", "apply", "sentence"):
        return inner.union([symbol_of(part)], set_symbols(symbol_of(part)))
    return inner


def symbols_in(parts: Iterable[Node]) -> list[Symbol]:
    """The symbols that are free in `parts`, in the order of their declaration."""
    return sorted(frozenset[Symbol]().union(*map(symbols, parts)))


@cache
def _hidden(definition: Definition[Any]) -> list[Symbol]:
    own = set(map(symbol_of, definition.parameters))
    return [each for each in symbols_in([definition.meaning, *definition.parameters]) if each not in own]


def _has_name(part: Node) -> bool:
    return is_definition(part) and [*map(_set_of, part.args[1:])] == [*map(_set_of, part.data.parameters)]


@cache
def _definitions(part: Node) -> tuple[Definition[Any], ...]:
    """The definitions that are written out in `part`."""
    if _has_name(part):
        return (part.data, *(each for arg in part.args[1:] for each in _definitions(arg)))
    return tuple(dict.fromkeys(each for arg in part.args for each in _definitions(arg)))


def identifier(name: str) -> str:
    """A name that Coq accepts. It has no prime, so generated names that have one are never taken."""
    plain = re.sub(r"\W+", "_", in_ascii(name.replace("'", "_prime"))).strip("_")
    plain = plain if plain[:1].isalpha() else f"v{plain}"
    return f"{plain}_" if _RESERVED.fullmatch(plain) else plain


def comment(words: str) -> str:
    """`words` as a comment, which nothing in them can end."""
    safe = words.replace('"', "'").replace("(*", "( *").replace("*)", "* )")
    return wrapped(f"(** {' '.join(safe.split())} *)")


def wrapped(text: str) -> str:
    """`text` with its long lines broken at spaces."""
    lines = []
    for line in text.split("\n"):
        hanging = " " * (len(line) - len(line.lstrip()) + 4)
        lines += textwrap.wrap(
            line, _WIDTH, subsequent_indent=hanging, break_long_words=False, break_on_hyphens=False
        ) or [""]
    return "\n".join(lines)


def source(name: str) -> str:
    """The text of one of this package's Coq files."""
    return files(__package__).joinpath(name).read_text(encoding="utf-8")


class Script:
    """Coq's sentences in the order that they are needed, and the global names that they declare."""

    def __init__(self) -> None:
        self._waiting: list[str] = []
        self._taken: set[str] = set()
        self._defined: dict[Definition[Any], str] = {}

    def add(self, sentence: str) -> None:
        """Append a sentence."""
        self._waiting.append(sentence)

    def take(self) -> str:
        """The sentences added since the last call."""
        text, self._waiting = "\n\n".join(self._waiting), []
        return text

    def declare(self, name: str) -> str:
        """A new global name."""
        self._taken.add(found := fresh(identifier(name), self._taken))
        return found

    def defined(self, definition: Definition[Any]) -> str:
        """The name of a definition, which is added when it is first needed."""
        if definition not in self._defined:
            printer = Printer(self, [definition.meaning])
            binders = printer.binders([*_hidden(definition), *map(symbol_of, definition.parameters)])
            self._defined[definition] = name = self.declare(definition.name)
            kind = "Prop" if isinstance(definition.meaning, Formula) else "R"
            head = " ".join(["Definition", name, *binders, ":", kind, ":="])
            self.add(wrapped(f"{head}\n  {printer.stacked(definition.meaning)}."))
        return self._defined[definition]


class Printer:
    """Writes the formulas of one sentence, and names their symbols.

    For a statement, `formulas` has all of them. Without it, as in a proof, every name gets a prime.
    """

    def __init__(self, script: Script, formulas: Sequence[Node] | None = None) -> None:
        self.names: dict[Symbol, str] = {}
        self._script, self._mark = script, "'" if formulas is None else ""
        self._taken = {script.defined(each) for formula in formulas or () for each in _definitions(formula)}
        self._written: dict[Node, tuple[int, str]] = {}

    def name(self, symbol: Symbol) -> str:
        """What `symbol` is called in this sentence."""
        if symbol not in self.names:
            self._taken.add(found := fresh(identifier(symbol.name), self._taken))
            self.names[symbol] = found + self._mark
        return self.names[symbol]

    def set_of(self, member: Term) -> str:
        """The name of an index's set."""
        return self.type_of(symbol_of(member))

    def type_of(self, symbol: Symbol) -> str:
        """The type of `symbol`."""
        if symbol.kind in (Kind.SENTENCE, Kind.SET):
            return "Prop" if symbol.kind is Kind.SENTENCE else "finite_set"
        sets = [self.name(Symbol(Kind.SET, (), name)) if name else "R" for name in symbol.sets]
        return " -> ".join(sets if symbol.kind is Kind.INDEX else [*sets, "R"])

    def binders(self, declared: Iterable[Symbol]) -> list[str]:
        """(x y : R) and the like."""
        groups = groupby(declared, self.type_of)
        return [f"({' '.join(map(self.name, group))} : {kind})" for kind, group in groups]

    def function(self, variables: Sequence[Term], body: Node) -> str:
        """`body` as a function of `variables`."""
        if not variables:
            return self.argument(body)
        return f"(fun {' '.join(self.binders(map(symbol_of, variables)))} => {self.show(body)})"

    def argument(self, part: Node) -> str:
        """`part` as the argument of a function, which may be an index."""
        return self.name(symbol_of(part)) if part.op == "index" else self.show(part, _ATOM)

    def premise(self, part: Node) -> str:
        """`part` before an arrow."""
        return self.show(part, _IMPLIES - 1)

    def stacked(self, part: Node) -> str:
        """`part` with each conjunct on a line."""
        level, sign = _TO_THE_LEFT["and"]
        lines = []
        while part.op == "and" and self._leveled(part)[0] == level:
            part, last = part.args
            lines.append(self.show(last, level - 1))
        return f" {sign}\n  ".join([self.show(part, level if lines else _BINDER), *reversed(lines)])

    def show(self, part: Node, loosest: int = _BINDER) -> str:
        """`part`, in brackets if its level is above `loosest`."""
        level, text = self._leveled(part)
        return text if level <= loosest else f"({text})"

    def _leveled(self, part: Node) -> tuple[int, str]:
        if part not in self._written:
            self._written[part] = self._formula(part) if isinstance(part, Formula) else self._term(part)
        return self._written[part]

    def _call(self, head: Sequence[str], arguments: Sequence[Node]) -> tuple[int, str]:
        words = [*head, *map(self.argument, arguments)]
        return _CALL if words[1:] else _ATOM, " ".join(words)

    def _named(self, part: Node) -> tuple[int, str]:
        if not _has_name(part):
            return self._leveled(part.args[0])
        return self._call(
            [self._script.defined(part.data), *map(self.name, _hidden(part.data))], part.args[1:]
        )

    def _infix(self, part: Node) -> tuple[int, str]:
        level, sign = _TO_THE_LEFT[part.op]
        return level, f"{self.show(part.args[0], level)} {sign} {self.show(part.args[1], level - 1)}"

    def _term(self, part: Node) -> tuple[int, str]:
        op, args = part.op, part.args
        if op == "index":
            raise ProofError("an index that is used as a number cannot be written in Coq")
        if op == "number":
            whole = part.data.denominator == 1 and part.data >= 0
            return _ATOM, str(part.data) if whole else f"({str(part.data).replace('/', ' / ')})"
        if op in ("real", "apply"):
            return self._call([self.name(symbol_of(part))], args)
        if op in _FUNCTIONS:
            return self._call([_FUNCTIONS[op]], args)
        if op == "sum":
            return _CALL, f"sum {self.set_of(args[0])} {self.function(args[:1], args[1])}"
        if op == "^":
            return _POWER, f"{self.show(args[0], _ATOM)} ^ {part.data}"
        return self._named(part) if op == "named" else self._infix(part)

    def _formula(self, part: Node) -> tuple[int, str]:
        op, args = part.op, part.args
        if op == "named":
            return self._named(part)
        if op == "sentence":
            return _ATOM, self.name(symbol_of(part))
        if op == "not":
            return _NOT, f"~ {self.show(args[0], _CALL)}"
        if op == "implies":
            return _IMPLIES, f"{self.premise(args[0])} -> {self.show(args[1], _IMPLIES)}"
        if op in BINDERS:
            variables = []
            while part.op == op:
                variable, part = part.args
                variables.append(symbol_of(variable))
            return _BINDER, f"{op} {' '.join(self.binders(variables))}, {self.show(part)}"
        if op == "and" and args[0].op == args[1].op == "implies" and args[0].args == args[1].args[::-1]:
            return _IFF, " <-> ".join(self.show(side, _IFF - 1) for side in args[0].args)
        if op in _TO_THE_LEFT:
            return self._infix(part)
        return _COMPARISON, f"{self.show(args[0])} {op} {self.show(args[1])}"
