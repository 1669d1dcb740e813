"""`dcmcf prove`."""

import os
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from dcmcf.cli.output import Exit, JsonFlag, finish, note, say

if TYPE_CHECKING:
    from dcmcf.api.proving import ClaimResult
    from dcmcf.cli.junit import Outcome

# A claim may start with a minus sign.
CONTEXT_SETTINGS = {"ignore_unknown_options": True}

# From the worst status to the best; a file has the worst of its claims'.
_OUTCOMES: "dict[str, tuple[Exit, Outcome]]" = {
    "refuted": (Exit.REJECTED, "failure"),
    "undefined": (Exit.REJECTED, "failure"),
    "contradictory": (Exit.REJECTED, "failure"),
    "unknown": (Exit.UNDECIDED, "error"),
    "proved": (Exit.DONE, "passed"),
}


def command(
    claim: Annotated[
        str, typer.Argument(metavar="CLAIM", help='A formula such as "x/(1-y) >= x", or a claims file.')
    ],
    given: Annotated[
        list[str] | None, typer.Option("--given", metavar="FORMULA", help="A hypothesis. May be repeated.")
    ] = None,
    time_limit: Annotated[float, typer.Option(metavar="SECONDS", help="For each claim.")] = 30,
    steps: Annotated[bool, typer.Option("--steps", help="Show the certificate's identities.")] = False,
    encoding: Annotated[
        str | None, typer.Option(metavar="NAME", help="Of a file that is not Unicode.")
    ] = None,
    junit: Annotated[Path | None, typer.Option(metavar="FILE", help="Also write JUnit XML.")] = None,
    as_json: JsonFlag = False,
) -> None:
    """Prove or refute an identity or inequality of rational functions."""
    from certify.formats.files import require_writable
    from certify.problem.errors import InputError
    from dcmcf.api.proving import prove, prove_file
    from dcmcf.cli.junit import Case, write_junit

    def show(result: "ClaimResult") -> None:
        first, *rest = _lines(result, steps)
        if as_json:
            note(f"{result.name}: {result.status}")
        else:
            say(f"{result.name}: {first}", *rest)

    is_file = _names_a_file(claim)
    require_writable(junit, inputs=(claim,) if is_file else ())
    if not is_file:
        results = [prove(claim, given=given or (), time_limit=time_limit)]
    elif given:
        raise InputError("--given goes with a formula; a claims file has its own 'given' lines")
    else:
        results = prove_file(claim, time_limit=time_limit, encoding=encoding, on_result=show, on_note=note)
    if junit is not None:
        cases = [
            Case(r.name, _OUTCOMES[r.status][1], _lines(r, False)[0], _details(r), r.seconds) for r in results
        ]
        write_junit(junit, "dcmcf.prove", cases)
    statuses: list[str] = [result.status for result in results]
    worst = next(status for status in _OUTCOMES if status in statuses)
    if not is_file:
        finish(as_json, _document(results[0]), _lines(results[0], steps), _OUTCOMES[worst][0])
    totals = ", ".join(f"{statuses.count(s)} {s}" for s in reversed(_OUTCOMES) if s in statuses)
    finish(as_json, {"status": worst, "claims": [*map(_document, results)]}, [totals], _OUTCOMES[worst][0])


def _names_a_file(text: str) -> bool:
    """Whether the argument is no formula, and is a file or looks like the name of one."""
    if any(sign in text for sign in "<>=≤≥≠⩽⩾≦≧"):
        return os.path.isfile(text) and Path(text).suffix[1:].isalpha()
    return os.path.exists(text) or Path(text).suffix[1:].isalpha()


def _lines(result: "ClaimResult", with_steps: bool) -> list[str]:
    point = _point(result.witness if result.status == "undefined" else result.counterexample)
    place = f" at {', '.join(f'{name} = {value}' for name, value in point.items())}" if point else ""
    line = f"{result.status}{' ' if result.status == 'proved' else ': '}{result.reason}{place}"
    if result.method == "z3" and result.status != "proved":
        line += " (by z3 alone)"
    return [line, *(f"  {step}" for step in result.steps if with_steps)]


def _details(result: "ClaimResult") -> list[str]:
    return [*(f"given {text}" for text in result.given), f"claim {result.claim}", *_lines(result, True)]


def _point(point: dict[str, Fraction] | None) -> dict[str, str] | None:
    # Python itself refuses to print an integer of more than 4300 digits.
    from gmpy2 import mpq

    return None if point is None else {name: str(mpq(value)) for name, value in point.items()}


def _document(result: "ClaimResult") -> dict[str, object]:
    points = {"counterexample": _point(result.counterexample), "witness": _point(result.witness)}
    return vars(result) | points | {"seconds": round(result.seconds, 3)}
