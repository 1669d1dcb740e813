"""Test a new heuristic on generated instances. Run with `pytest examples/test_my_heuristic.py`."""

from hypothesis import given, settings

from dcmcf import PathFlow
from dcmcf.testing import assert_heuristic, instances


def fastest_paths(instance):
    """Send each commodity on its fastest path, and halve the throughput until no path is late."""

    def delay(path, load):
        arcs = [instance.arc[name] for name in path]
        return sum(arc.latency + 1 / (arc.capacity - load) for arc in arcs)

    chosen = {k: min(k.paths, key=lambda path: delay(path, 0)) for k in instance.commodities}
    traffic = min(arc.capacity for arc in instance.arcs) / 2
    while any(delay(path, traffic) > k.max_delay for k, path in chosen.items()):
        traffic /= 2
    gamma = traffic / sum(k.size for k in instance.commodities)
    return [PathFlow(k.id, path, gamma) for k, path in chosen.items()]


@settings(max_examples=25, deadline=None)
@given(instances())
def test_fastest_paths(instance):
    assert_heuristic(instance, fastest_paths(instance))
