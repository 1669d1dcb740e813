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
    from certify.formats.assembly.every_path import census
    from certify.problem.errors import InputError
    from dcmcf.api.loading import MODEL_SUFFIXES, export_model, save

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
    }
    listed = sum(len(k.paths) for k in instance.commodities if isinstance(k.paths, tuple))
    unlisted = [(k.source, k.target, k.max_hops) for k in instance.commodities if k.paths == "all"]
    paths: int | None = listed
    if unlisted and as_json:
        everything = census(instance.arcs, unlisted)
        paths = listed + everything.paths if everything else None
    sizes = [
        *(f"{key} {count:,}" for key, count in counts.items()),
        "paths all" if unlisted else f"paths {listed:,}",
    ]
    lines = [f"{instance.name or 'instance'}: {', '.join(sizes)}", *([f"wrote {output}"] if output else [])]
    document = {"name": instance.name, **counts, "paths": paths}
    finish(as_json, document | {"output": output and str(output), "notes": reader.notes}, lines)
