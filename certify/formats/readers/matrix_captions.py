"""What the words around a matrix say: which way it runs, and in what unit."""

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple, Self

from certify.formats.text.headings import Vocabulary
from certify.formats.text.quantities import is_unit

_OPPOSITE = {"from": "to", "to": "from"}
_AXES = {
    **dict.fromkeys(("↓", "▼", "⬇", "row"), "down"),
    **dict.fromkeys(("→", "▶", "►", "➡", "column", "col"), "across"),
}
_WORD = re.compile(r"[^\W\d_]{2,}|[↓▼⬇→▶►➡]")
_CAMEL_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])")
_BRACKETED = re.compile(r"[(\[]([^)\]]*)[)\]]")
_LONGEST = 200


class Captions(NamedTuple):
    """The text in the corner, beside the rows' names, in the line above, and in its part over the columns."""

    corner: str
    beside: str
    title: str
    over: str

    @classmethod
    def of(cls, corner: Sequence[str], beside: Sequence[str], above: Sequence[str], side: int) -> Self:
        """The captions in these cells, where the names of the rows are at the position `side`."""
        parts = (corner, beside, above, above[side + 1 :])
        return cls(*(unicodedata.normalize("NFKC", " ".join(cells)[:_LONGEST]) for cells in parts))

    def rows_are(self, vocabulary: Vocabulary) -> str | None:
        """Whether the rows are "from" or "to", if a caption says."""
        corner, beside, over = (_ends(text, vocabulary) for text in (self.corner, self.beside, self.over))
        if len(set(beside)) == 1:
            return beside[0]
        if len(over) == 1 and len(corner) < 2:
            return _OPPOSITE[over[0]]
        if not corner:
            return None
        # With a mark for each end, they go in order. A lone arrow between two ends is the way of the traffic.
        marks = [_AXES[word] for word in _words(self.corner) if word in _AXES]
        if len(marks) == len(corner):
            return corner[0] if marks[0] == "down" else _OPPOSITE[corner[0]]
        # A "to" among other words, as in "site to site", names no axis.
        alone = _BRACKETED.sub("", self.corner).strip().removesuffix("s")
        return corner[0] if "from" in corner or vocabulary.identify(alone) else None

    def unit(self) -> str | None:
        """The unit, as it is written. What the corner gives for one is returned even if it is no rate."""
        bracketed: list[str] = _BRACKETED.findall(self.corner)
        doubtful = [part for part in bracketed if part and not _WORD.fullmatch(part)]
        nearby = [word for word in _possible_units(f"{self.beside} {self.title}") if is_unit(word, "rate")]
        return next(iter([*filter(is_unit, _possible_units(self.corner)), *doubtful, *nearby]), None)


def _words(text: str) -> list[str]:
    """The words and arrows, in lower case and in the singular."""
    return [word.removesuffix("s") for word in _WORD.findall(_CAMEL_HUMP.sub(" ", text).casefold())]


def _ends(text: str, vocabulary: Vocabulary) -> list[str]:
    """The fields "from" and "to" in the order in which `text` names them."""
    headings = (
        vocabulary.identify(word + "s") or vocabulary.identify(word) for word in _words(text) if word[1:]
    )
    return [heading.field for heading in headings if heading and heading.field in _OPPOSITE]


def _possible_units(text: str) -> list[str]:
    return [*_BRACKETED.findall(text), *(word for word in re.split(r"[\s_,:]+", text) if word[1:])]
