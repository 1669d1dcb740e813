"""dcmcf verify"""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from certify.problem.errors import InputError
from dcmcf.cli.output import Exit, JsonFlag, finish

if TYPE_CHECKING:
    from proofs.kernel.results import Verification

_EXIT = {"holds": Exit.DONE, "refuted": Exit.REJECTED, "undecided": Exit.UNDECIDED}


def command(
    ids: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[ID]...",
            help="Show these in full: theorem-3.1, rule-tangent, erratum-t-sign, or a group: "
            "paper, rules, errata, beyond, section-3. By default, list everything.",
        ),
    ] = None,
    brief: Annotated[
        bool, typer.Option("--brief", help="List the chosen statements, one line each.")
    ] = False,
    latex: Annotated[bool, typer.Option("--latex", help="Print a LaTeX appendix instead of text.")] = False,
    html: Annotated[Path | None, typer.Option(metavar="FILE", help="Write a web page.")] = None,
    junit: Annotated[Path | None, typer.Option(metavar="FILE", help="Write JUnit XML.")] = None,
    smt2: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Write each obligation as SMT-LIB.")
    ] = None,
    coq: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Write a project in which `make` has Coq check the proofs."),
    ] = None,
    cross_checks: Annotated[
        bool, typer.Option(help="Also run z3, mpmath and a sweep of the reduction.")
    ] = True,
    thorough: Annotated[
        bool, typer.Option("--thorough", help="Sweep many more reduction instances.")
    ] = False,
    as_json: JsonFlag = False,
) -> None:
    """Machine-check the paper's statements, its errata and the checker's rules."""
    from rich.console import Console

    from certify.formats.files import require_writable, write_atomically
    from dcmcf.api.verifying import verify
    from proofs.exports import rendering

    if latex and as_json:
        raise InputError("--latex and --json both use standard output: give one of them")
    require_writable(html, junit)
    with Console(stderr=True).status("checking") as status:
        result = verify(
            *ids or [],
            cross_checks=cross_checks,
            thorough=thorough,
            smt2=smt2,
            coq=coq,
            on_progress=lambda name: status.update(f"checking {name}"),
        )
    if html is not None:
        from dcmcf.report.verification import render_verification

        write_atomically(html, render_verification(result).encode())
    if junit is not None:
        _write_junit(junit, result)
    render = rendering.latex if latex else rendering.details if ids and not brief else rendering.summary
    finish(as_json, rendering.document(result) if as_json else {}, render(result), _EXIT[result.outcome])


def _write_junit(path: Path, result: "Verification") -> None:
    from dcmcf.cli.junit import Case, Outcome, write_junit
    from proofs.exports.rendering import caveats

    def outcome(status: str) -> Outcome:
        if status in ("refuted", "failed"):
            return "failure"
        return "error" if status in ("unknown", "unconfirmed", "undecided") else "passed"

    cases = [
        Case(
            item.id,
            outcome(item.status),
            item.reason or item.status,
            caveats(item),
            item.seconds,
        )
        for item in result.all_statements
    ]
    cases += [Case(item.id, outcome(item.status), item.reason or item.status) for item in result.errata]
    cases += [
        Case(item.name, outcome(item.status), item.detail, (), item.seconds) for item in result.cross_checks
    ]
    write_junit(path, "dcmcf.verify", cases)
