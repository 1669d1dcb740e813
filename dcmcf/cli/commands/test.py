"""`dcmcf test`."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from dcmcf.cli.output import Exit, JsonFlag, finish, note

if TYPE_CHECKING:
    from certify.problem.fields import Document
    from dcmcf.cli.junit import Case
    from dcmcf.testing import Trial
    from dcmcf.testing.programs.scoring import Score

_EXTRA = ("hypothesis", "psutil")


def command(
    program: Annotated[
        list[str],
        typer.Argument(metavar="-- PROGRAM ARG...", help="It reads {instance} and writes {flow}."),
    ],
    examples: Annotated[int, typer.Option(metavar="N", help="Instances to try.")] = 100,
    seed: Annotated[int, typer.Option(metavar="N", help="The same seed draws the same instances.")] = 0,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="DIR", help="Failures are saved here, and tried first.")
    ] = Path("dcmcf-failures"),
    tolerance: Annotated[
        str, typer.Option(metavar="T", help="The relative error allowed in a flow or a claim.")
    ] = "1e-5",
    ratio: Annotated[str, typer.Option(metavar="R", help="Require this share of the optimum.")] = "0",
    spread: Annotated[
        str, typer.Option(metavar="S", help="How far results on the same problem may differ.")
    ] = "0.1%",
    skip: Annotated[
        list[str] | None,
        typer.Option(metavar="PROPERTY", help="Leave out positive, units or names; may be repeated."),
    ] = None,
    timeout: Annotated[float, typer.Option(metavar="S", help="Seconds after which a run is a hang.")] = 10,
    shrink_time: Annotated[float, typer.Option(metavar="S", help="Seconds for shrinking a failure.")] = 120,
    instance: Annotated[
        str | None, typer.Option(metavar="INPUT", help="Test on this instance alone.")
    ] = None,
    folder: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Score the program on a folder from dcmcf generate.")
    ] = None,
    junit: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the results as JUnit XML.")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Test any solver program, and shrink an instance on which it fails.

    For example: dcmcf test -- ./my-solver {instance} {flow}
    """
    from importlib.util import find_spec

    from certify.formats.files import require_writable
    from certify.problem.errors import InputError
    from dcmcf.cli.junit import write_junit

    if missing := [name for name in _EXTRA if find_spec(name) is None]:
        raise InputError(f"dcmcf test needs the testing extra: pip install {' '.join(missing)}")
    from dcmcf.testing import trial

    require_writable(junit, inputs=(instance, *program))
    with _scratch_cache():
        result = trial(
            program,
            examples=examples,
            seed=seed,
            output=output,
            tolerance=tolerance,
            ratio=ratio,
            spread=spread,
            skip=skip or (),
            timeout=timeout,
            shrink_time=shrink_time,
            instance=instance,
            folder=folder,
            on_progress=note,
        )
    lines = _score_lines(result) if folder else _lines(result)
    if junit:
        write_junit(junit, "dcmcf.test", _cases(result, lines))
    finish(as_json, _document(result) | {"seed": seed}, lines, Exit.of(result.passed))


@contextmanager
def _scratch_cache() -> Iterator[None]:
    """Keep Hypothesis's cache out of the user's folder."""
    from tempfile import TemporaryDirectory

    from hypothesis.configuration import set_hypothesis_home_dir

    with TemporaryDirectory(prefix="dcmcf-") as scratch:
        set_hypothesis_home_dir(scratch)
        try:
            yield
        finally:
            set_hypothesis_home_dir(None)


def _lines(result: "Trial") -> list[str]:
    count = f"{result.examples:,} example{'s' * (result.examples != 1)}"
    if result.passed is False:
        kinds = {True: "shrunk instance", False: "instance, not fully shrunk", None: "instance"}
        return [
            f"FAILED after {count}: {result.property}",
            str(result.reason),
            f"{kinds[result.minimal]}: {result.instance}",
            f"repeat with: {result.repeat}",
        ]
    outcome = f"passed {count}" if result.passed else f"undecided after {count}: {result.reason}"
    return [outcome, f"held: {', '.join(result.held)}"]


def _score_lines(result: "Trial") -> list[str]:
    solved = sum(score.solved for score in result.scores)
    failed = sum(score.property is not None for score in result.scores)
    lines = [f"{score.name}: {_outcome(score)}" for score in result.scores]
    return [*lines, f"solved {solved:,} of {result.examples:,}, with {failed:,} failed"]


def _outcome(score: "Score") -> str:
    from certify.formats.text.decimals import shown

    if score.throughput is None:
        return f"FAILED {score.property}: {score.reason}; saved as {score.instance}"
    upper = "" if score.upper is None else f", upper bound {shown(score.upper)}"
    status = "solved" if score.solved else "not solved"
    return f"{score.answer.upper()}, {status}, throughput {shown(score.throughput)}{upper}"


def _cases(result: "Trial", lines: list[str]) -> list["Case"]:
    from dcmcf.cli.junit import Case

    if result.scores:
        return [
            Case(
                score.name, "failure" if score.property else "passed", _outcome(score), seconds=score.seconds
            )
            for score in result.scores
        ]
    if result.property:
        return [Case(result.property, "failure", str(result.reason), lines)]
    cases = [Case(name, "passed", f"held on {runs:,} runs") for name, runs in result.held.items()]
    return cases if result.passed else [*cases, Case("optimum", "error", str(result.reason))]


def _document(result: "Trial") -> "Document":
    scores = [{key: _plain(value) for key, value in vars(score).items()} for score in result.scores]
    document = {key: _plain(value) for key, value in vars(result).items() if key != "scores"}
    return document | ({"scores": scores, "solved": sum(s.solved for s in result.scores)} if scores else {})


def _plain(value: object) -> object:
    if isinstance(value, Fraction):
        return float(min(value, Fraction(sys.float_info.max)))
    return str(value) if isinstance(value, Path) else value
