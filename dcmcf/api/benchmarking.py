"""The experiments of the paper's Section 6 as one call that can be interrupted and resumed."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

from certify.crew import usable_cores
from certify.problem.candidates import candidate_paths
from certify.problem.errors import InputError, quoted
from certify.problem.instance import Instance
from certify.problem.work import TooCostly
from dcmcf.api.loading import load
from dcmcf.experiments.plan import blank_rows, jobs_for, random_family
from dcmcf.experiments.records import append, open_results, require_results_file
from dcmcf.experiments.rows import EXACT, OURS, PARTS, SOLVERS, Row, Task
from dcmcf.experiments.running import run_locally
from dcmcf.experiments.tables import describe

_MOST_RANDOM, _LONGEST = 10_000, 10**7


@dataclass(frozen=True)
class Benchmark:
    """A row for each instance and method asked for. `resumed` of them were already in the file."""

    rows: tuple[Row, ...]
    resumed: int


def bench(
    instances: Iterable[Instance | str | Path] = (),
    *,
    output: str | Path,
    random: int = 0,
    seed: int = 0,
    nodes: Sequence[int] = (10, 20, 30, 40, 50),
    commodities: Sequence[int] = (25, 50, 100, 150, 200),
    random_paths: int = 10,
    parts: Sequence[str] = tuple(PARTS),
    methods: Sequence[str] = SOLVERS,
    bounds: str = "closed-form",
    time_limit: float = 60.0,
    gap: float = 1e-3,
    cores: int | None = None,
    scheduler: str | None = None,
    on_note: Callable[[str], None] = lambda _: None,
) -> Benchmark:
    """Run the experiments on `instances` and on `random` seeded networks, appending each result to `output`.

    Results that `output` (.csv or .jsonl) already holds are reused, unless they are failures. A method that
    crashes gives a failed row and the rest go on. `methods` are those of the part "exact"; `time_limit` is
    for each method. Jobs use `cores` cores of this machine, by default all, or else the Dask `scheduler`.
    """
    tasks = _tasks(parts, methods)
    _require_among("bounds", [bounds], ("closed-form", "tightened"))
    for holds, rule in (
        (0 < time_limit <= _LONGEST, f"the time limit must be above 0 and at most {_LONGEST:,} seconds"),
        (0 <= gap < math.inf, "the gap must be a number of at least 0"),
        (0 <= random <= _MOST_RANDOM, f"the number of random instances must be 0 to {_MOST_RANDOM:,}"),
        (seed >= 0, "the seed must be at least 0"),
        (min(nodes, default=0) >= 2, "a random network needs at least 2 nodes"),
        (min(commodities, default=0) >= 1, "a random network needs at least 1 commodity"),
        (cores is None or cores >= 1, "the number of cores must be at least 1"),
        (
            cores is None or scheduler is None,
            "--cores is for this machine; a cluster's workers set their own",
        ),
    ):
        if not holds:
            raise InputError(rule)
    require_results_file(output)
    sources = [instances] if isinstance(instances, Instance | str | Path) else instances
    chosen: list[tuple[Instance, int | None]] = [(_ready(source, on_note), None) for source in sources]
    if tasks != [(EXACT, OURS)]:
        for instance, _ in chosen:
            _require_listable(instance)
    chosen += random_family(random, seed, nodes, commodities, random_paths)
    if not chosen:
        raise InputError(
            "there is nothing to run: name some networks, or ask for random ones with --random N"
        )

    recorded = defaultdict(list)
    for row in open_results(output, on_note):
        if not row.failed:
            recorded[row.fingerprint].append(row)
    results: dict[tuple[str, Task], Row] = {}
    jobs = []
    for instance, its_seed in chosen:
        wanted = blank_rows(instance, its_seed, tasks, bounds, float(time_limit), float(gap))
        if (wanted[0].fingerprint, tasks[0]) in results:
            on_note(f"{wanted[0].instance} is listed twice, and runs once")
            continue
        found = [
            next((row for row in recorded[blank.fingerprint][::-1] if row.answers(blank)), blank)
            for blank in wanted
        ]
        results |= {(row.fingerprint, row.task): row for row in found}
        jobs += jobs_for(instance, [row for row in found if not row.status])
    resumed = sum(bool(row.status) for row in results.values())
    if resumed:
        on_note(f"{output} already holds {resumed} of the {len(results)} results")

    if scheduler is not None and jobs:
        from dcmcf.experiments.cluster import run_on_cluster

        stream = run_on_cluster(jobs, scheduler, on_note)
    else:
        stream = run_locally(jobs, usable_cores(cores))
    with closing(stream):
        for number, row in enumerate(stream, resumed + 1):
            append(output, row)
            results[row.fingerprint, row.task] = row
            on_note(f"[{number}/{len(results)}] {describe(row)}")
    return Benchmark(tuple(results.values()), resumed)


def _tasks(parts: Sequence[str], methods: Sequence[str]) -> list[Task]:
    parts, methods = ([names] if isinstance(names, str) else names for names in (parts, methods))
    _require_among("part", parts, tuple(PARTS))
    _require_among("method", methods, SOLVERS)
    listed = dict.fromkeys(task for part in PARTS if part in parts for task in PARTS[part])
    return [(kind, method) for kind, method in listed if kind != EXACT or method in methods]


def _require_among(what: str, names: Sequence[str], choices: tuple[str, ...]) -> None:
    for name in names or [""]:
        if name not in choices:
            raise InputError(f"the {what} must be one of {', '.join(choices)}, not {quoted(name)}")


def _ready(source: Instance | str | Path, on_note: Callable[[str], None]) -> Instance:
    if isinstance(source, Instance) and all(k.paths is not None for k in source.commodities):
        return source
    return load(source, on_note=on_note)


def _require_listable(instance: Instance) -> None:
    try:
        candidate_paths(instance)
    except TooCostly:
        raise InputError(
            f"{quoted(instance.name)} has too many paths to list, as the paper's methods must; "
            f"choose --paths K --override, or run only --part {EXACT} --method {OURS}"
        ) from None
