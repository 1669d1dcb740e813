"""How the ladder plans its trees, and when the search for bounds goes on."""

import queue
import time
from fractions import Fraction
from itertools import islice
from types import SimpleNamespace

import numpy as np
import pytest

from certify.crew import Crew
from certify.search.bounds import ladder, upper
from certify.search.bounds.boxes import hops_of, whole_box
from certify.search.bounds.pricing import late_flow
from certify.search.bounds.proof_steps import Choice
from certify.search.bounds.publisher import Refutation
from certify.search.bounds.tree import Leaf
from certify.search.linear import Solution
from certify.search.messages import Allowance, News
from certify.search.opening import first_lower, first_upper
from certify.search.paths.routing import Router
from certify.search.standing import Standing
from certify.workers import Channel
from dcmcf import Upper
from tests.certify.search.networks import uneven

ROUTER = Router(uneven(0))
NETWORK, LOWER, UPPER = ROUTER.listed, first_lower(ROUTER).gamma, first_upper(ROUTER).gamma
SPLIT = [{"rule": "branch", "path": int(NETWORK.number[0])}, {"rule": "empty"}, {"rule": "empty"}]


def standing_from(given, **costs):
    allowance = Allowance(time.monotonic() + 60, 1e-3, 100, 1e8, **costs)
    news = News(LOWER, UPPER, proof=given)
    return Standing(Channel([].append, queue.SimpleQueue()), NETWORK.instance, news, allowance, Crew(1))


def test_a_resumed_tree_leaves_time_for_its_check(monkeypatch):
    reserves = []

    def sweep(explorer, leaves, most_leaves, deadline, checking):
        reserves.append(checking * len(leaves))
        raise InterruptedError

    monkeypatch.setattr(ladder, "Sweep", sweep)
    standing = standing_from(
        Upper(UPPER, {"kind": "refutation", "steps": SPLIT}), start_seconds=10, start_bytes=10**7
    )
    with pytest.raises(InterruptedError):
        next(ladder.Ladder(standing, NETWORK).descend(standing.allowance.deadline))
    assert 10 <= reserves[0] < 20


def test_a_start_whose_claim_is_beyond_the_floats_still_gives_its_tree():
    given = Upper(Fraction(10**400), {"kind": "refutation", "steps": SPLIT})
    resumed = ladder.Ladder(standing_from(given), NETWORK)
    assert len(resumed.last.leaves) == 2
    assert LOWER < resumed.below(0.1) < 2 * UPPER


def test_a_proof_that_closes_at_the_root_leaves_time_for_a_larger_tree():
    climbing = ladder.Ladder(standing_from(None), NETWORK)
    climbing.deadline, climbing.last = time.monotonic() + 60, ladder._Rung([Leaf()] * 500, 0, 0.5)
    assert climbing.growth_in_time() > 10


def test_a_tree_that_grew_and_gained_next_to_nothing_does_not_end_the_search(monkeypatch):
    climbing, tried = ladder.Ladder(standing_from(None), NETWORK), []

    def refute(gamma, most_leaves, aim):
        tried.append(gamma)
        climbing.upper, climbing.last = climbing.below(1e-8), ladder._Rung([Leaf()] * 10)
        yield
        return True

    monkeypatch.setattr(climbing, "refute", refute)
    climbing.last = ladder._Rung([Leaf()] * 2)
    list(islice(climbing.descend(time.monotonic() + 60), 3))
    assert len(tried) == 3


def test_a_given_projection_that_gains_no_more_gives_way_to_a_wider_one(monkeypatch):
    watching, arcs = [], len(NETWORK.capacity)

    def spent(standing, routes, watched):
        watching.append(len(watched))
        return SimpleNamespace(descend=lambda deadline: ())

    monkeypatch.setattr(upper, "Ladder", spent)
    given = Upper(UPPER, {"kind": "projection", "watched": list(range(arcs - 1))})
    market = SimpleNamespace(rents=np.full(arcs, 1 / arcs))
    list(upper._by_projections(standing_from(given), NETWORK, market))
    assert watching == [arcs - 1, arcs]


def test_a_trace_of_flow_is_no_reason_to_split_on_a_path_again():
    box = whole_box(hops_of(NETWORK), 1.0).within([Choice(0, False), Choice(1, True)])
    traces = np.full(len(NETWORK.owner), 1e-15)
    full = Solution(1.0, traces, NETWORK.capacity, 0 * NETWORK.capacity, 0 * traces)
    assert np.flatnonzero(late_flow(box, full) == 0).tolist() == [0, 1]


def test_the_root_is_sounded_again_once_a_far_better_flow_is_known(monkeypatch):
    standing, kinds = standing_from(None), []
    climbing = ladder.Ladder(standing, NETWORK)

    def noted(kind):
        def attempt(*_):
            kinds.append(kind)
            if len(kinds) == 3:
                standing.lower = standing.upper = climbing.upper
                standing.lower *= Fraction(99, 100)
            yield
            return True

        return attempt

    for kind in ("sound", "branch"):
        monkeypatch.setattr(climbing, kind, noted(kind))
    list(islice(climbing.descend(time.monotonic() + 60), 5))
    assert kinds == ["sound", "branch", "branch", "sound", "branch"]


@pytest.mark.parametrize("given", [None, Upper(UPPER, {"kind": "rents"})], ids=["flow", "rents"])
def test_a_start_without_a_tree_says_nothing_about_the_cost_of_one(given):
    standing = standing_from(given, start_seconds=0.005, start_bytes=50 if given else 0)
    assert ladder.Ladder(standing, NETWORK).publisher.seconds_to_check(1e4) == 0


@pytest.fixture
def waiting(monkeypatch):
    """A ladder with a proof that waits for its check, and the throughputs that the checker has been shown."""
    standing, shown = standing_from(None), []
    monkeypatch.setattr(standing, "publish", lambda upper: shown.append(upper.gamma))
    climbing = ladder.Ladder(standing, NETWORK)
    climbing.upper = (LOWER + UPPER) / 2
    climbing.publisher.waiting = Refutation(climbing.upper, [], [])
    return climbing, shown


def test_a_ladder_steps_back_from_a_waiting_proof_that_is_rejected(waiting):
    climbing, shown = waiting
    assert climbing.flush()
    assert shown == [(LOWER + UPPER) / 2]
    assert climbing.upper > UPPER


def test_a_ladder_that_is_abandoned_still_shows_its_waiting_proof(waiting, monkeypatch):
    climbing, shown = waiting
    monkeypatch.setattr(climbing, "sound", lambda: iter([None]))
    search = climbing.descend(time.monotonic() + 60)
    next(search)
    assert not shown
    search.close()
    assert shown == [(LOWER + UPPER) / 2]
