"""Guesses at what someone meant to type. They are only ever shown, never acted on."""

import itertools
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Sequence

from certify.problem.errors import quoted

_END = r"\s*([-+−]?[\w./∞]{1,30})\s*"
_INTERVAL = re.compile(rf"(\w{{1,30}})\s*(?:\bin\b|∈|\\in\b)\s*([\[(\]]){_END}[,;]{_END}([\])\[])")
_ADVICE = {
    r"\\[a-zA-Z]|\$|[_^]\{": r"LaTeX is not read: write \frac{a}{b} as a/b, \le as <=, \sqrt{x} as sqrt(x) "
    "and x^{2} as x^2",
    r"(?<![=<])=>": "for '=>' write >= if you mean at least, or 'implies'",
    r"=<": "for '=<' write <=",
    r"\sin\s|∈": "write a range as 0 <= x <= 1",
    r"\|\|\s|\s\|\s.*[<>=]|(?<!&)&(?!&)|/\\|\\/|;|\b(AND|OR)\b": "join formulas with 'and' or 'or'",
    r"[!~]\s*\(": "negate a formula with 'not'",
    r"\bthen\b": "write 'if A then B' as A implies B, or give A as a hypothesis",
    r"∀|\bfor ?all\b": "leave out 'for all': a claim is about all real values of its variables",
    r"^\W*\w+\s*,\s*\w+\s*[,<>≤≥]": "give each variable its own comparison, as in x > 0, y > 0",
}


def advice(text: str) -> str | None:
    """How to mend a formula that was refused."""
    if interval := _INTERVAL.search(text):
        name, opening, low, high, closing = interval.groups()
        below = "" if _is_infinite(low) else f"{low} {'<=' if opening == '[' else '<'} "
        above = "" if _is_infinite(high) else f" {'<=' if closing == ']' else '<'} {high}"
        return f"write the range as {below}{name}{above}" if below or above else "every variable is real"
    return next((words for pattern, words in _ADVICE.items() if re.search(pattern, text)), None)


def _is_infinite(end: str) -> bool:
    return end.lstrip("+-−").lower() in ("∞", "inf", "infinity", "oo")


def slips(variables: Sequence[str]) -> Iterator[str]:
    """Remarks on names that may be slips of the hand."""
    spellings = defaultdict(list)
    for name in variables:
        spellings[_plain(name)].append(name)
    for first, *others in spellings.values():
        for other in others:
            yield f"{quoted(first)} and {quoted(other)} are different variables"
    for name in variables:
        if factors := _factors(name, [other for other in variables if other != name]):
            yield f"{quoted(name)} is one variable; the product is written {'*'.join(factors)}"
        elif name in ("pi", "π"):
            yield f"{quoted(name)} is a variable, not the constant"


def _plain(name: str) -> str:
    """x_1, x₁ and x1 alike, and γ like gamma."""
    letters = (
        unicodedata.name(c).split()[-1].lower() if "α" <= c <= "ω" else c
        for c in unicodedata.normalize("NFKC", name)
    )
    return re.sub(r"[_{}\\]", "", "".join(letters)).replace("lamda", "lambda")


def _factors(name: str, others: Sequence[str]) -> list[str]:
    """`name` as other names in a row, if it is that."""
    found: dict[int, list[str]] = {0: []}
    for start, other in itertools.product(range(len(name)), others):
        if start in found and name.startswith(other, start):
            found.setdefault(start + len(other), [*found[start], other])
    return found.get(len(name), [])
