"""Which instances and methods a run covers, and how they are grouped into jobs."""

import hashlib
import json
import math
import pickle
import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from certify.problem.document import instance_to_document
from certify.problem.errors import InputError
from certify.problem.instance import Instance
from dcmcf.api.generating import generate_random
from dcmcf.experiments.rows import EXACT, OUR_CORES, OURS, Row, Task


@dataclass(frozen=True)
class Job:
    """The `rows` to fill in for one pickled instance. They run in turn and share their bounds."""

    instance: bytes
    rows: tuple[Row, ...]

    @property
    def cores(self) -> int:
        """How many cores it keeps busy."""
        return OUR_CORES if self.rows[0].method == OURS else 1


def random_family(
    count: int, seed: int, nodes: Sequence[int], commodities: Sequence[int], paths: int
) -> Iterator[tuple[Instance, int]]:
    """Instances with their seeds. A larger `count` extends the list and changes nothing in it."""
    for number in range(count):
        generator = random.Random(f"bench {seed + number}")
        demands = commodities[number % len(commodities)]
        if not (large_enough := [n for n in nodes if n * (n - 1) >= demands]):
            raise InputError(f"{demands} commodities need more than {max(nodes)} nodes")
        n = generator.choice(large_enough)
        # The paper's extremes, 30 arcs on 10 nodes and 475 on 50, are 1.5 and 4.75 links a node.
        fewest = math.ceil(n * max(1.5, math.log(n) / 2))
        links = min(generator.randint(fewest, max(fewest, int(4.75 * n))), n * (n - 1) // 2)
        yield (
            generate_random(nodes=n, links=links, commodities=demands, seed=seed + number, paths=paths),
            seed + number,
        )


def blank_rows(
    instance: Instance, seed: int | None, tasks: Sequence[Task], bounds: str, time_limit: float, gap: float
) -> list[Row]:
    """A row for each task, with its settings and no result."""
    digest = hashlib.sha256(json.dumps(instance_to_document(instance)).encode()).hexdigest()
    return [
        Row(
            instance=one_line(instance.name) or "unnamed",
            kind=kind,
            method=method,
            status="",
            nodes=len({node for arc in instance.arcs for node in (arc.tail, arc.head)}),
            arcs=len(instance.arcs),
            commodities=len(instance.commodities),
            seed=seed,
            bounds="" if method in ("all-paths", "greedy", OURS) else bounds,
            time_limit=time_limit,
            target_gap=gap if kind == EXACT else None,
            fingerprint=f"sha256:{digest[:16]}",
        )
        for kind, method in tasks
    ]


def jobs_for(instance: Instance, wanted: Sequence[Row]) -> list[Job]:
    """A job for each search, one for the methods that share bounds, and one for those that need none."""
    groups: dict[object, list[Row]] = {}
    for row in wanted:
        groups.setdefault(row.method if row.kind == EXACT else bool(row.bounds), []).append(row)
    pickled = pickle.dumps(instance)
    return [Job(pickled, tuple(group)) for group in groups.values()]


def one_line(text: str) -> str:
    """`text` as it can stand in a row: short, and with nothing unprintable."""
    return "".join(c if c.isprintable() else " " for c in text[:300]).strip()
