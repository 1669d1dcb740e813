"""Small instances and made-up rows."""

from certify.problem.instance import Arc, Commodity, Instance
from dcmcf.experiments.rows import Row


def two_links(name="two-links", capacity=3):
    """Each link carries its capacity less 1, so the optimum is `capacity`."""
    arcs = [Arc("a", "s", "t", 2), Arc("b", "s", "t", capacity)]
    return Instance(name, arcs, [Commodity("k", "s", "t", 1, 1, [["a"], ["b"]])])


def row(number, kind, method, **values):
    defaults = {"instance": f"net{number}", "status": "finished", "nodes": 4, "arcs": 10, "commodities": 3}
    defaults |= {"seed": None, "bounds": "closed-form", "time_limit": 60.0, "target_gap": None}
    return Row(kind=kind, method=method, fingerprint=f"sha256:{number:016x}", **defaults | values)


def bounding_rows(number, **values):
    lower = {"all-paths": 2.0, "greedy": 6.0, "threshold": 4.0}
    upper = {"env": 8.0, "big-m": 10.0, "s": 8.5, "t": 9.0, "convex": 8.0}
    return [
        *(row(number, "heuristic", method, lower=value, **values) for method, value in lower.items()),
        *(row(number, "relaxation", method, upper=value, **values) for method, value in upper.items()),
    ]


def search(number, method, status, seconds=60.0, gap=None, **values):
    return row(number, "exact", method, status=status, seconds=seconds, gap=gap, target_gap=0.001, **values)
