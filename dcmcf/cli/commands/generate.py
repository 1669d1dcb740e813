"""`dcmcf generate`."""

import json
from pathlib import Path
from typing import Annotated

import typer

from dcmcf.cli.commands.reduce import BoundOption
from dcmcf.cli.output import JsonFlag, finish

command = typer.Typer(help="Generate seeded families of instances.", rich_markup_mode=None)

Seed = Annotated[int, typer.Option(metavar="N", help="The same seed and options give the same files.")]
Count = Annotated[int, typer.Option(metavar="N", help="Instances from each family.")]
Certificates = Annotated[
    bool, typer.Option("--certificates", help="Write a checked certificate beside each network.")
]
Folder = Annotated[
    Path | None,
    typer.Option("--output", "-o", metavar="FOLDER", help="A new folder for the networks and manifest."),
]


@command.command()
def partition(
    seed: Seed = 0,
    size: Annotated[int, typer.Option("--size", "-n", metavar="N", help="Weights in an instance.")] = 6,
    family: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="yes, no or near-miss; may be repeated. [default: all three]"),
    ] = None,
    count: Count = 1,
    target: Annotated[
        int | None, typer.Option(metavar="B", help="The weight of a triplet. [default: 4 x size x size]")
    ] = None,
    classic: Annotated[bool, typer.Option("--classic", help="Keep B/4 < weight < B/2.")] = False,
    certificates: Certificates = False,
    output: Folder = None,
    as_json: JsonFlag = False,
) -> None:
    """Hardness networks with known answers, from 3-Partition."""
    from dcmcf.api.generating import generate_partition
    from reductions.partition.families import FAMILIES

    manifest = generate_partition(
        seed=seed,
        size=size,
        families=family or FAMILIES,
        count=count,
        target=target,
        classic=classic,
        certificates=certificates,
        folder=output,
    )
    entries = manifest["instances"]
    lines = [
        f"{e['name']}: {e['answer'].upper()}, weights {' '.join(map(str, e['weights']))}" for e in entries
    ]
    finish(as_json, manifest, [*lines, _written(output)])


@command.command()
def sat(
    seed: Seed = 0,
    size: Annotated[int, typer.Option("--size", "-n", metavar="N", help="Variables in a formula.")] = 20,
    family: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="yes or no; may be repeated. [default: both]")
    ] = None,
    count: Count = 1,
    clauses: Annotated[
        int | None, typer.Option(metavar="N", help="Clauses of three literals. [default: 4.26 x size]")
    ] = None,
    bound: BoundOption = None,
    certificates: Certificates = False,
    output: Folder = None,
    as_json: JsonFlag = False,
) -> None:
    """Networks whose optimum is 1 or far below, from random formulas."""
    from dcmcf.api.generating import generate_sat
    from reductions.sat.families import FAMILIES

    manifest = generate_sat(
        seed=seed,
        size=size,
        families=family or FAMILIES,
        count=count,
        clauses=clauses,
        bound=bound,
        certificates=certificates,
        folder=output,
    )
    lines = [
        f"{e['name']}: " + ("YES, optimum 1" if e["answer"] == "yes" else f"NO, optimum below {e['bound']}")
        for e in manifest["instances"]
    ]
    finish(as_json, manifest, [*lines, _written(output)])


@command.command()
def random(
    seed: Seed = 0,
    nodes: Annotated[int, typer.Option(metavar="N", help="The paper has 10 to 50.")] = 10,
    links: Annotated[
        int | None, typer.Option(metavar="N", help="Links, of two arcs each. [default: 2.5 a node]")
    ] = None,
    commodities: Annotated[
        int | None, typer.Option(metavar="N", help="The paper has 25 to 200. [default: 2.5 a node]")
    ] = None,
    paths: Annotated[int, typer.Option(metavar="K", help="Shortest paths for each commodity.")] = 10,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="INSTANCE", help="Write it here, not to standard output."),
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """A connected Erdos-Renyi network, as in the paper's experiments."""
    from certify.formats.files import require_writable, write_json
    from certify.problem.document import instance_to_document
    from dcmcf.api.generating import generate_random, provenance

    require_writable(output)
    pairs = nodes * (nodes - 1)
    links = min(5 * nodes // 2, pairs // 2) if links is None else links
    commodities = min(5 * nodes // 2, pairs) if commodities is None else commodities
    parameters = {"nodes": nodes, "links": links, "commodities": commodities, "paths": paths}
    instance = generate_random(seed=seed, **parameters)
    origin = {"generator": provenance("generate random", parameters, seed)}
    document = instance_to_document(instance) | origin
    if output is None:
        finish(as_json, document, [json.dumps(document)])
    write_json(output, document)
    lines = [
        f"{instance.name}: {nodes} nodes, {2 * links} arcs, {commodities} commodities",
        f"wrote {output}",
    ]
    finish(as_json, {"name": instance.name, "instance": str(output), **origin}, lines)


def _written(folder: Path | None) -> str:
    return f"wrote {folder / 'manifest.json'}" if folder else "nothing written: -o FOLDER saves the networks"
