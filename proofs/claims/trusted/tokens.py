"""Cutting a formula into numbers, names and signs, and stepping through them."""

import itertools
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from certify.problem.errors import InputError, quoted

CLOSING = {"(": ")", "[": "]"}
_SPELLINGS = {
    "<=": ("≤", "⩽", "≦"),
    ">=": ("≥", "⩾", "≧"),
    "=": ("==",),
    "!=": ("≠", "<>"),
    "^": ("**",),
    "*": ("×", "·", "⋅", "∗"),
    "/": ("÷", "∕"),
    "-": ("−", "–"),
    "and": ("∧", "&&"),
    "or": ("∨",),
    "not": ("¬",),
    "implies": ("==>", "-->", "->", "⇒", "⟹", "→"),
    "iff": ("<=>", "<->", "⇔", "⟺", "↔"),
}
_SIGNS = {sign: sign for sign in (*_SPELLINGS, *"<>+()[],|√") if not sign.isalpha()} | {
    spelling: sign for sign, spellings in _SPELLINGS.items() for spelling in spellings
}
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_LOWERED = str.maketrans(_RAISED + "⁻", "0123456789-")
_TOKEN = re.compile(
    rf"""(?P<space>\s+)
    |`(?P<quoted>[^`]+)`
    |(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)
    |(?P<raised>⁻?[{_RAISED}]+)
    |(?P<name>[^\W\d{_RAISED}][^\W{_RAISED}]*['′’]*)
    |(?P<sign>{"|".join(map(re.escape, sorted(_SIGNS, key=len, reverse=True)))})
    |(?P<other>.)""",
    re.VERBOSE | re.DOTALL,
)


@dataclass(frozen=True)
class Token:
    """A piece of a formula, in its standard spelling, and the span that it was read from."""

    kind: Literal["number", "raised", "name", "quoted", "sign", "end"]
    text: str
    start: int
    stop: int


class Cursor:
    """A place among the tokens of `text[start:]`, the last of which is of kind "end"."""

    def __init__(self, text: str, where: str, start: int) -> None:
        self.text, self.where = unicodedata.normalize("NFC", text), where
        self.tokens = list(_tokens(self.text, where, start))
        self.position = 0

    @property
    def next(self) -> Token:
        """The first token that is not yet taken."""
        return self.tokens[self.position]

    def take(self, *signs: str) -> str | None:
        """Pass one of `signs`, if it is next. A word such as "or" is a sign only where one is asked for."""
        if self.next.kind not in ("sign", "name") or self.next.text not in signs:
            return None
        self.position += 1
        return self.tokens[self.position - 1].text

    def expect(self, sign: str) -> None:
        """Pass `sign`, which must be next."""
        if not self.take(sign):
            raise self.unexpected(f"'{sign}'")

    def source(self, first: int) -> str:
        """The text from token `first` to the last one taken."""
        return " ".join(self.text[self.tokens[first].start : self.tokens[self.position - 1].stop].split())

    def inside(self, first: int) -> str:
        """The same, without brackets around the whole."""
        enclosed = (
            min(itertools.accumulate(map(depth, self.tokens[first : self.position - 1])), default=0) > 0
        )
        return self.source(first)[1:-1].strip() if enclosed else self.source(first)

    def place(self, token: Token | None = None) -> str:
        """Where `token` is; by default, the next one."""
        return f"{self.where}, column {(token or self.next).start + 1}"

    def error(self, cause: str, token: Token | None = None) -> InputError:
        """A refusal at that place."""
        return InputError(f"{self.place(token)}: {cause}")

    def unexpected(self, wanted: str) -> InputError:
        """A refusal of the next token."""
        found = "the end" if self.next.kind == "end" else quoted(self.text[self.next.start : self.next.stop])
        return self.error(f"expected {wanted}, found {found}")


def depth(token: Token) -> int:
    """1 for an opening bracket, −1 for a closing one, else 0."""
    return (token.kind == "sign") * ((token.text in CLOSING) - (token.text in CLOSING.values()))


def written(name: str) -> str:
    """The text that is read as the variable `name`."""
    match = _TOKEN.fullmatch(name)
    plain = match and match["name"] and name != "not" and _name(name) == name
    return name if plain else f"`{name}`"


def _tokens(text: str, where: str, start: int) -> Iterator[Token]:
    for match in _TOKEN.finditer(text, start):
        piece = match[0]
        match match.lastgroup:
            case "number":
                yield Token("number", piece, *match.span())
            case "raised":
                yield Token("raised", piece.translate(_LOWERED), *match.span())
            case "sign":
                yield Token("sign", _SIGNS[piece], *match.span())
            case "quoted" if piece.isprintable():
                yield Token("quoted", piece[1:-1], *match.span())
            case "name" if name := _name(piece):
                yield Token("sign" if name == "not" else "name", name, *match.span())
            case "name" | "quoted" | "other":
                place = f"{where}, column {match.start() + 1}"
                raise InputError(f"{place}: {quoted(piece)} has no meaning in a formula")
    yield Token("end", "", len(text), len(text))


def _name(word: str) -> str | None:
    return re.sub("[′’]", "'", word) if all(map(_fits_a_name, word)) else None


def _fits_a_name(character: str) -> bool:
    # A regular expression's "word" also takes in ½, Ⅳ and raised letters: xⁿ is not a variable.
    raised = unicodedata.decomposition(character).startswith("<super>")
    return not raised and (character.isalpha() or character in "0123456789₀₁₂₃₄₅₆₇₈₉_'′’")
