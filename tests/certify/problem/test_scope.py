import pytest

from certify.problem.scope import scope, scope_text
from dcmcf import Arc, Commodity, Instance

ARCS = [Arc("a", "s", "t", 1), Arc("b", "s", "t", 1)]
ALL, ONE, BOTH = ("all", None), ([["a"]], None), ([["a"], ["b"]], None)


@pytest.mark.parametrize(
    ("choices", "key", "text"),
    [
        ([ALL, ALL], "all", "over every simple path"),
        ([("all", 3), ("all", 3)], "all", "over every simple path of at most 3 hops"),
        ([ALL, ("all", 3)], "all", "over every simple path within the hop limits"),
        ([ONE], "candidates", "over the 1 candidate path"),
        ([ONE, BOTH], "candidates", "over the 3 candidate paths"),
        (
            [ALL, BOTH],
            "candidates",
            "over the 2 candidate paths of 1 demand and, for the others, every simple path",
        ),
    ],
)
def test_what_a_claim_covers(choices, key, text):
    instance = Instance("", ARCS, [Commodity(i, "s", "t", 1, 1, *choice) for i, choice in enumerate(choices)])
    assert (scope(instance), scope_text(instance)) == (key, text)
