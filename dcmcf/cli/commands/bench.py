"""`dcmcf bench`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from certify.problem.errors import InputError, quoted
from dcmcf.cli.inputs import Reader, reads_networks
from dcmcf.cli.output import Exit, JsonFlag, finish, note


def _option(metavar: str, text: str, *flags: str) -> Any:
    return typer.Option(*flags, metavar=metavar, help=text)


@reads_networks
def command(
    reader: Reader,
    output: Annotated[
        Path, _option("FILE", "Results, as .csv or .jsonl. A rerun resumes.", "--output", "-o")
    ],
    networks: Annotated[
        list[str] | None, typer.Argument(metavar="INPUT", help="Files, or names such as sndlib:polska.")
    ] = None,
    random: Annotated[int, _option("N", "Also run on N random networks. The paper has 126.")] = 0,
    seed: Annotated[int, _option("N", "Seed of the first random network; the others count up.")] = 0,
    nodes: Annotated[str, _option("N,N,...", "Sizes to draw a random network's from.")] = "10,20,30,40,50",
    commodities: Annotated[
        str, _option("N,N,...", "Random networks take these in turn.")
    ] = "25,50,100,150,200",
    part: Annotated[str, _option("NAME,...", "The experiments to run.")] = "heuristics,relaxations,exact",
    method: Annotated[
        str, _option("NAME,...", "Solvers of the exact part; auto is ours.")
    ] = "big-m,s,t,convex,auto",
    bounds: Annotated[str, _option("KIND", "closed-form, or tightened as in the paper.")] = "closed-form",
    time_limit: Annotated[float, _option("S", "Seconds for each method. The paper allows 3600.")] = 60,
    gap: Annotated[float, _option("G", "An instance is solved at this upper/lower - 1.")] = 0.001,
    cores: Annotated[int | None, _option("N", "Cores of this machine to keep busy. [default: all]")] = None,
    scheduler: Annotated[str | None, _option("ADDRESS", "Run the jobs on this Dask cluster.")] = None,
    as_json: JsonFlag = False,
) -> None:
    """Run the paper's experiments, with our solver as one more column."""
    from dcmcf.api.benchmarking import bench
    from dcmcf.experiments.tables import table_document, table_lines

    result = bench(
        map(reader.load, networks or ()),
        output=output,
        random=random,
        seed=seed,
        nodes=_numbers("--nodes", nodes),
        commodities=_numbers("--commodities", commodities),
        random_paths=_numbers("--paths", reader.options.get("paths", "10"))[0] if random else 10,
        parts=_names(part),
        methods=_names(method),
        bounds=bounds,
        time_limit=time_limit,
        gap=gap,
        cores=cores,
        scheduler=scheduler,
        on_note=note,
    )
    total, failed = len(result.rows), sum(row.failed for row in result.rows)
    counts = {"results": total, "resumed": result.resumed, "failed": failed}
    last = f"{total} results in {output}: {total - result.resumed} new, {failed} failed"
    finish(
        as_json,
        {"output": str(output), **counts, **table_document(result.rows)},
        [*table_lines(result.rows), last + ("; a rerun tries the failed again" if failed else "")],
        Exit.UNDECIDED if failed else Exit.DONE,
    )


def _names(text: str) -> list[str]:
    return text.lower().replace(",", " ").split()


def _numbers(flag: str, text: str) -> list[int]:
    words = _names(text)
    if not words or not all(word.isdecimal() and len(word) < 10 for word in words):
        raise InputError(f"{flag}: random networks need whole numbers, not {quoted(text)}")
    return [int(word) for word in words]
