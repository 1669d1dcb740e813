"""`dcmcf relax`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from dcmcf.cli.inputs import Reader, reads_instance
from dcmcf.cli.output import Exit, JsonFlag, finish, note

if TYPE_CHECKING:
    from certify.problem.instance import Instance


@reads_instance()
def command(
    instance: "Instance",
    reader: Reader,
    model: Annotated[str, typer.Option(metavar="env|red|big-m|s|t|convex", help="The relaxation.")] = "env",
    bounds: Annotated[
        str, typer.Option(metavar="closed-form|tightened", help="The bounds on loads and path flows.")
    ] = "closed-form",
    extra_constraints: Annotated[
        bool, typer.Option("--extra-constraints", help="Add the two valid constraints of Section 4.3.")
    ] = False,
    start: Annotated[
        Path | None, typer.Option(metavar="FLOW", help="A flow or certificate to tighten the bounds from.")
    ] = None,
    residual_bounds: Annotated[
        bool,
        typer.Option("--residual-bounds", help="Also tighten the load that each path meets on each arc."),
    ] = False,
    tightening_time: Annotated[float, typer.Option(metavar="S", help="Most seconds of tightening.")] = 60.0,
    time_limit: Annotated[float, typer.Option(metavar="S", help="Most seconds in all.")] = 600.0,
    as_json: JsonFlag = False,
) -> None:
    """Solve one of the paper's relaxations, for an upper bound in floating point.

    Exits with 3, and the solver's status in place of a value, if it is not solved.
    """
    from dcmcf.api.relaxing import relax

    flow = reader.read_flow(start, instance).flow if start else None
    if bounds == "tightened":
        note(f"tightening the bounds, for at most {min(tightening_time, time_limit / 2):g} s")
    result = relax(
        instance,
        model=model,
        bounds=bounds,
        extra_constraints=extra_constraints,
        start=flow,
        residual_bounds=residual_bounds,
        tightening_time=tightening_time,
        time_limit=time_limit,
    )
    details = result.details
    outcome = f"no value: the solver's status is {result.status}"
    if result.value is not None:
        outcome = f"{result.value:.7g} ({details.get('cause', 'floating point, not certified')})"
    lines = [f"{model} with {bounds} bounds: {outcome}"]
    if "gamma_0" in details:
        lines.append(
            f"from a flow of throughput {details['gamma_0']:.7g}: {details['bounds_settled']} of "
            f"{details['bounds_total']} bounds settled, {details['bounds_failed']} failed"
        )
    document = {"value": result.value, "status": result.status, "model": model, "bounds": bounds, **details}
    finish(as_json, document, lines, Exit.UNDECIDED if result.value is None else Exit.DONE)
