"""Hypothesis finds a planted bug and shrinks the instance that shows it. Run with `python planted_bug.py`."""

from hypothesis import find, settings

from dcmcf import PathFlow
from dcmcf.testing import assert_feasible, instances


def hasty(instance):
    """Load each commodity's fastest path with its share of what the path's narrowest arc can take."""
    flow = []
    for k in instance.commodities:
        paths = [[instance.arc[name] for name in path] for path in k.paths]
        arcs = min(paths, key=lambda arcs: sum(arc.latency + 1 / arc.capacity for arc in arcs))
        slack = k.max_delay - sum(arc.latency + 1 / arc.capacity for arc in arcs)
        # The bug: every arc is allowed the whole slack, though the arcs of a path must share it.
        room = min(arc.capacity - 1 / (1 / arc.capacity + slack) for arc in arcs)
        flow.append((k, [arc.id for arc in arcs], room))
    gamma = min(room for _, _, room in flow) / sum(k.size for k in instance.commodities)
    return [PathFlow(k.id, path, gamma) for k, path, _ in flow]


def complaint(instance):
    try:
        assert_feasible(instance, hasty(instance))
    except AssertionError as error:
        return str(error)
    return None


def smallest_failure():
    seeded = settings(derandomize=True, database=None)
    return find(instances(max_commodities=1, max_paths=1), complaint, settings=seeded)


if __name__ == "__main__":
    instance = smallest_failure()
    for arc in instance.arcs:
        print(f"arc {arc.id}: capacity {arc.capacity}, latency {arc.latency}")
    for k in instance.commodities:
        print(f"commodity {k.id}: size {k.size}, limit {k.max_delay}, paths {k.paths}")
    print(complaint(instance))
