"""The result of `verify` as text, as JSON and as LaTeX."""

import textwrap
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from typing import Any

from proofs.kernel.display import escaped
from proofs.kernel.results import ErratumResult, Line, StatementResult, Verification

_WIDTH = 120


def caveats(statement: StatementResult) -> list[str]:
    """What a reader has to know beside the status."""
    return [
        *(f"assumed: {step}" for step in statement.assumed),
        *(f"holds as corrected: {erratum}" for erratum in statement.corrected_by),
        *([f"encoding: {statement.encoding}"] if statement.encoding else []),
    ]


def summary(verification: Verification) -> list[str]:
    """One line for each statement, with its caveats, and the totals."""
    lines = []
    for group in (verification.statements, verification.rules, verification.beyond):
        lines += ["Not from the paper:"] if group and group is verification.beyond else []
        for statement in group:
            lines.append(f"{statement.id:<26}{statement.status:<13}{statement.title}")
            lines += [f"    {caveat}" for caveat in caveats(statement)]
            lines += [f"    {statement.reason}"] if statement.reason else []
        lines += [""] if group else []
    for erratum in verification.errata:
        lines.append(f"{erratum.id:<26}{erratum.status:<13}{erratum.title}")
        lines += [f"    {erratum.reason}"] if erratum.reason else []
    return [*lines, *([""] if verification.errata else []), *_totals(verification)]


def details(verification: Verification) -> list[str]:
    """Each statement in full: what the kernel proved, what it rests on, and the steps."""
    lines = []
    for statement in verification.all_statements:
        lines += [f"{statement.id}  {statement.status}", statement.title, *_body(statement), ""]
    for erratum in verification.errata:
        lines += [f"{erratum.id}  {erratum.status}", f"{erratum.where}: {erratum.title}"]
        lines += [f"  printed:  {erratum.printed.text}", f"  false at: {_point(erratum)}"]
        lines += [f"  {erratum.reason}"] if erratum.reason else []
        lines += [f"  correction ({erratum.correction.status}):", *_body(erratum.correction), ""]
    return [piece for line in (*lines, *_totals(verification)) for piece in _wrapped(line)]


def _wrapped(line: str) -> list[str]:
    hanging = " " * (len(line) - len(line.lstrip()) + 4)
    return textwrap.wrap(
        line, _WIDTH, subsequent_indent=hanging, break_long_words=False, break_on_hyphens=False
    ) or [""]


def _body(statement: StatementResult) -> Iterator[str]:
    if statement.reason:
        yield f"  {statement.reason}"
    if statement.note:
        yield f"  {statement.note}"
    yield f"  uses: {', '.join(statement.uses) or 'no other statement'}"
    yield from (f"  {caveat}" for caveat in caveats(statement))
    if statement.definitions:
        yield from ("", "  Definitions", *(f"    {line.text}" for line in statement.definitions))
    for number, part in enumerate(statement.parts, 1):
        yield from ("", f"  ({number}) {part.title}")
        yield from (f"    given  {line.text}" for line in part.given)
        yield f"    claim  {part.claim.text}"
        if part.example:
            yield f"    the hypotheses hold at {part.example}"
        yield from (f"      {step.text}" for step in part.steps)


def _point(erratum: ErratumResult) -> str:
    return ", ".join(f"{name} = {value}" for name, value in erratum.counterexample.items())


def _totals(verification: Verification) -> list[str]:
    lines = [f"{check.name}: {check.status}: {check.detail}" for check in verification.cross_checks]
    groups: dict[str, Sequence[StatementResult | ErratumResult]] = {
        "statements": verification.statements,
        "rules": verification.rules,
        "beyond the paper": verification.beyond,
        "errata": verification.errata,
    }
    for name, group in groups.items():
        if counts := Counter(item.status for item in group):
            lines.append(
                f"{name}: {', '.join(f'{count} {status}' for status, count in counts.most_common())}"
            )
    return lines


def document(verification: Verification) -> dict[str, Any]:
    """The JSON object: the result's fields, with each formula as text."""

    def fields(pairs: list[tuple[str, Any]]) -> Any:
        found = dict(pairs)
        return found["text"] if found.keys() == {"text", "latex"} else found

    return {"outcome": verification.outcome, **asdict(verification, dict_factory=fields)}


def latex(verification: Verification) -> list[str]:
    """An appendix to \\input into a document that loads amsmath and amssymb."""
    lines = [
        r"% Written by dcmcf verify. Needs \usepackage{amsmath,amssymb}.",
        r"\begingroup\raggedright\sloppy",
    ]
    for statement in verification.all_statements:
        lines += [_heading(statement.id, statement.status, statement.title), *_latex_body(statement)]
    for erratum in verification.errata:
        lines += [
            _heading(erratum.id, erratum.status, erratum.title),
            f"{escaped(erratum.where)}. As printed:",
        ]
        lines += [
            _math(erratum.printed),
            f"This is false at {escaped(_point(erratum))}. The correction follows.",
        ]
        lines += [escaped(erratum.reason), *_latex_body(erratum.correction)]
    return [*lines, r"\par\endgroup"]


def _heading(name: str, status: str, title: str) -> str:
    return rf"\subsection*{{{escaped(name.replace('-', ' ').capitalize())} ({status}): {escaped(title)}}}"


def _math(line: Line, label: str = "") -> str:
    # Inline mathematics breaks across lines by itself, and some formulas are long.
    return rf"\par\noindent\hangindent=3em {label}${line.latex}$\par"


def _latex_body(statement: StatementResult) -> Iterator[str]:
    yield from (escaped(prose) + r"\par" for prose in (statement.reason, statement.note) if prose)
    if statement.uses:
        yield rf"\noindent\emph{{Uses}} {escaped(', '.join(statement.uses))}.\par"
    for label, _, caveat in (each.partition(": ") for each in caveats(statement)):
        yield rf"\noindent\emph{{{label.capitalize()}:}} {escaped(caveat)}\par"
    yield from map(_math, statement.definitions)
    for number, part in enumerate(statement.parts, 1):
        yield rf"\par\medskip\noindent\textbf{{({number})}} {escaped(part.title)}."
        yield from (_math(line, r"\emph{Given} ") for line in part.given)
        yield _math(part.claim, r"\emph{Claim} ")
        yield from (r"{\small", *map(_math, part.steps), "}")
