"""`dcmcf prove`."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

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
    time_limit: Annotated[float, typer.Option(metavar="SECONDS", help="Processor time for each claim.")] = 30,
    require_certificate: Annotated[
        bool, typer.Option("--require-certificate", help="Count a proof by z3 alone as unknown.")
    ] = False,
    coq: Annotated[
        Path | None, typer.Option(metavar="FILE.v", help="Write what is proved as Coq theorems.")
    ] = None,
    steps: Annotated[bool, typer.Option("--steps", help="Show the certificate's identities.")] = False,
    encoding: Annotated[
        str | None, typer.Option(metavar="NAME", help="Of a file that is not Unicode.")
    ] = None,
    junit: Annotated[Path | None, typer.Option(metavar="FILE", help="Also write JUnit XML.")] = None,
    as_json: JsonFlag = False,
) -> None:
    """Prove or refute an identity or inequality over the reals."""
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
    require_writable(junit, coq, inputs=(claim,) if is_file else ())
    options: dict[str, Any] = {
        "time_limit": time_limit,
        "require_certificate": require_certificate,
        "coq": coq,
    }
    if not is_file:
        results = [prove(claim, given=given or (), **options)]
    elif given:
        raise InputError("--given goes with a formula; a claims file has its own 'given' lines")
    else:
        results = prove_file(claim, encoding=encoding, on_result=show, on_note=note, **options)
    if coq is not None and not all(results):
        count = sum(map(bool, results))
        note(
            f"{coq} has only the {count} of {len(results)} claims that are proved"
            if count
            else f"{coq} was not written"
        )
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
    from proofs.claims.results import place

    line = f"{result.status}{' ' if result.status == 'proved' else ': '}{result.reason}"
    if point := (result.witness if result.status == "undefined" else result.counterexample):
        line += f" at {place(point)}"
    if result.method == "z3" and result.status != "proved":
        line += " (by z3 alone)"
    steps = result.steps if with_steps else ()
    return [line, *(f"  note: {remark}" for remark in result.notes), *(f"  {step}" for step in steps)]


def _details(result: "ClaimResult") -> list[str]:
    return [*(f"given {text}" for text in result.given), f"claim {result.claim}", *_lines(result, True)]


def _point(point: Mapping[str, Any] | None) -> dict[str, str] | None:
    from proofs.claims.results import shown

    return None if point is None else {name: shown(value) for name, value in point.items()}


def _document(result: "ClaimResult") -> dict[str, object]:
    points = {"counterexample": _point(result.counterexample), "witness": _point(result.witness)}
    return vars(result) | points | {"seconds": round(result.seconds, 3)}
