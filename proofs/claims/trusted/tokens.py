"""Cutting a formula into numbers, names and signs."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from certify.problem.errors import InputError, quoted

_SPELLINGS = {
    "<=": ("≤", "⩽", "≦"),
    ">=": ("≥", "⩾", "≧"),
    "==": ("=",),
    "!=": ("≠", "<>"),
    "^": ("**",),
    "*": ("×", "·", "⋅", "∗"),
    "/": ("÷", "∕"),
    "-": ("−", "–"),
    "and": ("∧", "&&"),
}
_SIGNS = {sign: sign for sign in (*_SPELLINGS, *"<>+()[],") if sign != "and"} | {
    spelling: sign for sign, spellings in _SPELLINGS.items() for spelling in spellings
}
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_LOWERED = str.maketrans(_RAISED + "⁻", "0123456789-")
_TOKEN = re.compile(
    rf"""(?P<space>\s+)
    |(?P<comma>[0-9]+,[0-9]+)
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

    kind: Literal["number", "raised", "name", "sign", "end"]
    text: str
    start: int
    stop: int


def tokens(text: str, where: str, start: int = 0) -> Iterator[Token]:
    """The tokens of `text[start:]`, then one of kind "end"."""
    for match in _TOKEN.finditer(text, start):
        piece, place = match[0], f"{where}, column {match.start() + 1}"
        match match.lastgroup:
            case "number":
                yield Token("number", piece, *match.span())
            case "raised":
                yield Token("raised", piece.translate(_LOWERED), *match.span())
            case "sign":
                yield Token("sign", _SIGNS[piece], *match.span())
            case "name" if piece in ("and", "or", "not"):
                yield Token("sign", piece, *match.span())
            case "name" if all(map(_fits_a_name, piece)):
                yield Token("name", re.sub("[′’]", "'", piece), *match.span())
            case "comma":
                raise InputError(f"{place}: write {quoted(piece)} with a decimal point and no comma")
            case "name" | "other":
                raise InputError(f"{place}: {quoted(piece)} has no meaning in a formula")
    yield Token("end", "", len(text), len(text))


def _fits_a_name(character: str) -> bool:
    # A regular expression's "word" also takes in ½, Ⅳ and raised letters: xⁿ is not a variable.
    raised = unicodedata.decomposition(character).startswith("<super>")
    return not raised and (character.isalpha() or character in "0123456789₀₁₂₃₄₅₆₇₈₉_'′’")
