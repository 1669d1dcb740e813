"""One result of one method on one instance."""

from dataclasses import dataclass

HEURISTIC, RELAXATION, EXACT = "heuristic", "relaxation", "exact"
OURS = "auto"
STATUSES = ("finished", "solved", "time limit", "optimum 0")

HEURISTICS = ("all-paths", "greedy", "threshold")
OUR_CORES = 2
FORMULATIONS = ("big-m", "s", "t", "convex")
RELAXATIONS = ("env", *FORMULATIONS)
SOLVERS = (*FORMULATIONS, OURS)

Task = tuple[str, str]
"""A kind and a method."""

_HEURISTIC_TASKS = tuple((HEURISTIC, method) for method in HEURISTICS)
PARTS: dict[str, tuple[Task, ...]] = {
    "heuristics": (*_HEURISTIC_TASKS, (RELAXATION, "env")),
    "relaxations": (*_HEURISTIC_TASKS, *((RELAXATION, model) for model in RELAXATIONS)),
    "exact": tuple((EXACT, method) for method in SOLVERS),
}


@dataclass(frozen=True, kw_only=True)
class Row:
    """A line of the results file. `lower` is always checked exactly; `upper` only if `certified`.

    `status` is one of `STATUSES` or "failed: CAUSE"; "solved" means within `target_gap`.
    A setting that the method does not use is empty.
    """

    instance: str
    kind: str
    method: str
    status: str
    lower: float | None = None
    upper: float | None = None
    gap: float | None = None
    certified: bool = False
    seconds: float | None = None
    tree_nodes: int | None = None
    note: str = ""
    nodes: int
    arcs: int
    commodities: int
    seed: int | None
    bounds: str
    time_limit: float
    target_gap: float | None
    versions: str = ""
    fingerprint: str

    @property
    def task(self) -> Task:
        """What was run."""
        return self.kind, self.method

    @property
    def failed(self) -> bool:
        """Whether the method crashed or gave an answer that cannot be used."""
        return self.status.startswith("failed")

    def answers(self, wanted: "Row") -> bool:
        """Whether this result can stand for `wanted`. A limit that was not reached shapes only a search."""
        unhurried = self.kind != EXACT and self.status == "finished" and self.bounds != "tightened"
        return (
            (self.fingerprint, self.task, self.bounds, self.target_gap)
            == (wanted.fingerprint, wanted.task, wanted.bounds, wanted.target_gap)
        ) and (self.time_limit == wanted.time_limit or unhurried)


def title(method: str) -> str:
    """A method's name in tables and plots."""
    return "dcmcf" if method == OURS else method.upper() if method in FORMULATIONS else method
