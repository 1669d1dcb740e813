"""`dcmcf solve`."""

import time
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from certify.problem.errors import InputError, quoted
from dcmcf.cli.inputs import CoresFlag, Reader, reads_instance
from dcmcf.cli.output import Exit, JsonFlag, finish

if TYPE_CHECKING:
    from certify.problem.instance import Instance
    from dcmcf.api.incumbent import Solution

_ENDINGS = {
    "gap": "the gap is reached",
    "time limit": "the time limit is reached",
    "finished": "the method has finished",
    "zero": "no flow is possible",
    "interrupted": "interrupted",
}


@reads_instance("output", "routing")
def command(
    instance: "Instance",
    reader: Reader,
    output: Annotated[
        Path | None,
        typer.Option("-o", "--output", metavar="CERT", help="Write the certificate; .gz compresses it."),
    ] = None,
    routing: Annotated[Path | None, typer.Option(metavar="FILE", help="Write the routing as CSV.")] = None,
    time_limit: Annotated[
        float, typer.Option(metavar="S", help="Most seconds for the whole command.")
    ] = 60.0,
    gap: Annotated[
        str, typer.Option(metavar="G", help="Stop once upper/lower - 1 is this small: 0.001 or 0.1%.")
    ] = "0.1%",
    method: Annotated[
        str,
        typer.Option(
            metavar="M",
            help="auto; all-paths, greedy, threshold, approximation; or for SCIP big-m, s, t, convex.",
        ),
    ] = "auto",
    seed: Annotated[int, typer.Option(metavar="N", help="Seed of the search for flows.")] = 0,
    alpha: Annotated[float, typer.Option(metavar="A", help="The approximation algorithm's alpha.")] = 2.0,
    bounds: Annotated[
        str, typer.Option(metavar="closed-form|tightened", help="The bounds in the paper's models.")
    ] = "closed-form",
    cores: CoresFlag = None,
    start: Annotated[
        str | None, typer.Option(metavar="CERT", help="Go on from this certificate, or from a flow alone.")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Find the largest factor by which demands can grow, and prove it.

    The answer is an interval. Both ends are checked in exact arithmetic before they are shown.
    """
    from dataclasses import replace

    from certify.formats.files import require_writable
    from certify.problem.numbers import float_below
    from certify.problem.scope import scope
    from dcmcf.api.solving import solve
    from dcmcf.api.summarising import summarise, write_routing
    from dcmcf.cli.interval import interval_document
    from dcmcf.cli.progress import Progress
    from dcmcf.cli.summary import summary_document, summary_lines

    # The certificate may replace the start, since it is no worse.
    require_writable(routing, inputs=(start,))
    # Reading counts against the limit. A limit that is not positive is left for `solve` to refuse.
    spent = time.monotonic() - reader.started
    left = max(time_limit - spent, 1e-3) if time_limit > 0 else time_limit
    with Progress(reader.started) as progress:
        try:
            solution = solve(
                instance,
                time_limit=left,
                gap=_ratio(gap),
                method=method,
                seed=seed,
                alpha=alpha,
                bounds=bounds,
                cores=cores,
                start=start,
                output=output,
                on_progress=progress.show,
            )
        except KeyboardInterrupt:
            if progress.latest is None:
                raise
            solution = replace(progress.latest, status="interrupted")

    assert solution.certificate.lower is not None
    flow = solution.certificate.lower.flow
    if routing:
        write_routing(instance, flow, routing)
    summary, seconds = summarise(instance, flow), time.monotonic() - reader.started
    limiting = solution.limiting_links
    lines = _result_lines(instance, solution, method, seconds)
    lines += summary_lines(summary, limiting) if flow else []
    lines += [f"wrote {path}" for path in (output, routing) if path]
    document = interval_document(solution.lower, solution.upper)
    document |= {"status": solution.status, "method": method, "seconds": round(seconds, 3)}
    document |= {"notes": [*reader.notes, *solution.notes], "details": solution.details}
    beyond = solution.beyond_candidates
    document |= {"paths": scope(instance), "beyond_candidates": beyond and float_below(beyond)}
    document |= {"summary": summary_document(summary, limiting)}
    finish(as_json, document, lines, Exit.INTERRUPTED if solution.status == "interrupted" else Exit.DONE)


def _result_lines(instance: "Instance", solution: "Solution", method: str, seconds: float) -> list[str]:
    """The interval, and all that qualifies it."""
    from decimal import ROUND_FLOOR

    from certify.formats.text.decimals import shown
    from certify.problem.scope import scope_text
    from dcmcf.cli.interval import interval_text

    lines = [f"certified: {interval_text(solution.lower, solution.upper)}"]
    lines += [f"{scope_text(instance)}, after {seconds:.1f} s: {_ENDINGS[solution.status]}"]
    if beyond := solution.beyond_candidates:
        carried = shown(beyond, 7, ROUND_FLOOR)
        lines.append(f"other paths do better: a checked flow on them carries {carried} (--paths all)")
    lines += solution.notes
    if solution.details:
        figures = (
            f"{key} {value:.7g}" if isinstance(value, float) else f"{key} {value}"
            for key, value in solution.details.items()
        )
        lines.append(f"{method}, uncertified: {', '.join(figures)}")
    return lines


def _ratio(text: str) -> float:
    try:
        return float(text.removesuffix("%")) / (100 if text.endswith("%") else 1)
    except ValueError:
        raise InputError(f"--gap: {quoted(text)} is not a number such as 0.001 or 0.1%") from None
