"""`dcmcf convert`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from dcmcf.cli.inputs import Reader, reads_instance
from dcmcf.cli.output import JsonFlag, finish

if TYPE_CHECKING:
    from certify.problem.instance import Instance


@reads_instance("output")
def command(
    instance: "Instance",
    reader: Reader,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", help="Instance JSON, or a model if it ends in .cip, .lp or .mps."),
    ] = None,
    model: Annotated[
        str | None,
        typer.Option(metavar="big-m|s|t|convex", help="The formulation to export. Default: big-m."),
    ] = None,
    bounds: Annotated[
        str | None, typer.Option(metavar="closed-form|tightened", help="The exported model's bounds.")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Write a network as instance JSON, or as one of the paper's models.

    Without -o, only read it and say what it holds.
    """
    from certify.problem.candidates import candidate_paths
    from certify.problem.errors import InputError
    from dcmcf.api.loading import MODEL_SUFFIXES, export_model, save

    try:
        paths = sum(map(len, candidate_paths(instance)))
    except InputError as error:
        raise InputError(f"{reader.sources[0]}: {error}") from None
    if output and output.suffix.lower() in MODEL_SUFFIXES:
        export_model(instance, output, model=model or "big-m", bounds=bounds or "closed-form")
    elif model or bounds:
        raise InputError("--model and --bounds need an output that ends in .cip, .lp or .mps")
    elif output:
        save(instance, output)
    if str(output) == "/dev/stdout":
        return
    counts = {
        "nodes": len({node for arc in instance.arcs for node in (arc.tail, arc.head)}),
        "arcs": len(instance.arcs),
        "commodities": len(instance.commodities),
        "paths": paths,
    }
    lines = [
        f"{instance.name or 'instance'}: " + ", ".join(f"{key} {count:,}" for key, count in counts.items())
    ]
    document = {"name": instance.name, **counts, "output": output and str(output), "notes": reader.notes}
    finish(as_json, document, [*lines, f"wrote {output}"] if output else lines)
