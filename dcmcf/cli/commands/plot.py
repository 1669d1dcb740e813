"""`dcmcf plot`."""

from pathlib import Path
from typing import Annotated

import typer

from dcmcf.cli.output import JsonFlag, finish

command = typer.Typer(help="Plot the convex envelope or the experiments.", rich_markup_mode=None)

Output = Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help="The picture, as .png or .svg.")]


@command.command()
def envelope(
    output: Output,
    epsilon: Annotated[str, typer.Option(metavar="NUMBER", help="y <= 1 - epsilon.")] = "0.1",
    theta: Annotated[str, typer.Option(metavar="NUMBER", help="y >= x + theta.")] = "0.1",
    zeta: Annotated[str, typer.Option(metavar="NUMBER", help="x <= 1 - zeta.")] = "0.4",
    eta: Annotated[str, typer.Option(metavar="NUMBER", help="y >= eta.")] = "0.3",
    as_json: JsonFlag = False,
) -> None:
    """The regions R, S and T, and how far the envelope is below x/(1 - y)."""
    from dcmcf.api.plotting import plot_envelope

    plot_envelope(output, epsilon=epsilon, theta=theta, zeta=zeta, eta=eta)
    finish(as_json, {"picture": str(output)}, [f"wrote {output}"])


@command.command()
def experiments(
    results: Annotated[Path, typer.Argument(metavar="RESULTS", help="A file that dcmcf bench wrote.")],
    output: Output,
    part: Annotated[
        str | None,
        typer.Option(metavar="NAME,...", help="heuristics, relaxations, exact. [default: all that were run]"),
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Heuristic gaps, relative gains and performance profiles."""
    from dcmcf.api.plotting import plot_experiments

    parts = None if part is None else part.lower().replace(",", " ").split()
    drawn = plot_experiments(results, output, parts=parts)
    finish(as_json, {"picture": str(output), "parts": drawn}, [f"wrote {output}: {', '.join(drawn)}"])
