"""Formulas in DIMACS files. A header is held to its counts, since a lost clause could change the answer."""

import re
from collections.abc import Iterator
from pathlib import Path

from certify.formats.text.decoding import read_text
from certify.problem.errors import InputError, quoted
from reductions.sat.formula import Clause, Formula

_HEADER = re.compile(r"p\s+cnf\s+(\d{1,18})\s+(\d{1,18})", re.ASCII | re.IGNORECASE)
_LITERAL = re.compile(r"[+-]?\d{1,18}", re.ASCII)
_COMMENT = re.compile(r"^\s*[cC].*|\s[cC](?:\s.*)?$")


def read_dimacs(path: str | Path) -> Formula:
    """The formula in a file."""
    text = read_text(path)
    try:
        return parse_dimacs(text)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def parse_dimacs(text: str) -> Formula:
    """The formula in a file's text."""
    header: tuple[int, int] | None = None
    clauses: list[Clause] = []
    unfinished: list[int] = []
    for where, line in _lines(text):
        if line[0] in "pP":
            counts = _counts(line, where)
            if counts != header and (header or clauses or unfinished):
                raise InputError(f"{where}: a header follows clauses or another header")
            header = counts
            continue
        for word in line.split():
            if not _LITERAL.fullmatch(word):
                raise InputError(f"{where}: {quoted(word)} is not a literal, such as 3 or -3")
            if header and abs(int(word)) > header[0]:
                raise InputError(f"{where}: the literal {word} is beyond the header's {header[0]} variables")
            if literal := int(word):
                unfinished.append(literal)
            else:
                clauses.append(tuple(unfinished))
                unfinished.clear()

    if header is None:
        if unfinished or not clauses:
            raise InputError('there is no header "p cnf VARIABLES CLAUSES", and no 0 that ends the clauses')
        return Formula(
            max((abs(literal) for clause in clauses for literal in clause), default=0), (*clauses,)
        )
    if unfinished:
        clauses.append(tuple(unfinished))
    if len(clauses) != header[1]:
        raise InputError(
            f"the header announces {header[1]:,} clauses, and there are {len(clauses):,}; each ends with 0. "
            "If the file is whole, correct the header"
        )
    return Formula(header[0], tuple(clauses))


def dimacs_text(formula: Formula) -> str:
    """A file's text for `formula`."""
    lines = (" ".join(map(str, (*clause, 0))) + "\n" for clause in formula.clauses)
    return f"p cnf {formula.variables} {len(formula.clauses)}\n" + "".join(lines)


def _lines(text: str) -> Iterator[tuple[str, str]]:
    """Each line with content, and its place. SATLIB closes a file with % and a 0 that is no clause."""
    closed = False
    for number, whole in enumerate(text.split("\n"), 1):
        line = _COMMENT.sub("", " ".join(whole.split()).replace("−", "-"))
        if line.startswith("%"):
            closed = True
        elif closed and line not in ("", "0"):
            raise InputError(f"line {number}: {quoted(line)} follows the % that closes the formula")
        elif line and not closed:
            yield f"line {number}", line


def _counts(line: str, where: str) -> tuple[int, int]:
    if not (match := _HEADER.fullmatch(line)):
        raise InputError(f'{where}: expected "p cnf VARIABLES CLAUSES", found {quoted(line)}')
    return int(match[1]), int(match[2])
