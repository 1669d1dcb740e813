"""Which refutations are checked at once, and which wait. The clock is a stand-in that only checks move."""

from fractions import Fraction
from types import SimpleNamespace

import pytest

from certify.search.bounds import publisher
from certify.search.bounds.proof_steps import numbering_of
from certify.search.bounds.publisher import Publisher, Refutation
from certify.search.bounds.tree import Leaf
from certify.search.messages import Allowance
from certify.search.paths.routing import Router
from tests.certify.search.networks import uneven

NUMBERING = numbering_of(Router(uneven(0)).listed)


class Race:
    """A minute long. A check takes a second for each megabyte."""

    def __init__(self):
        self.now = self.started = 0.0
        self.allowance, self.upper, self.checked = Allowance(60, 1e-3, 100, 1e8), Fraction(1000), []
        self.channel, self.enough = SimpleNamespace(closed=False), 1e-3
        self.sizes, self.rejected, self.publisher = {}, set(), Publisher(self, NUMBERING)

    def span(self):
        return 1.0

    def time_left(self):
        return self.allowance.deadline - self.now

    def publish(self, upper):
        self.now += self.sizes[upper.gamma]
        self.checked.append(self.sizes[upper.gamma])
        if self.sizes[upper.gamma] in self.rejected:
            return False
        self.upper = upper.gamma
        return True

    def offer(self, megabytes, gamma=None):
        gamma = Fraction(gamma or 100 - len(self.sizes))
        self.sizes[gamma] = megabytes
        leaf = Leaf(steps=[{"rule": "empty"}], size=1e6 * megabytes)
        return self.publisher.offer(Refutation(gamma, [], [leaf]))


@pytest.fixture
def race(monkeypatch):
    race = Race()
    monkeypatch.setattr(publisher, "time", SimpleNamespace(monotonic=lambda: race.now))
    return race


def test_small_proofs_are_all_checked_and_of_the_large_a_few_and_the_last(race):
    assert all(race.offer(megabytes) for megabytes in (0.05, 0.1, 0.2, 0.4, 0.8, 1.6, 3.2, 6.4, 12.8))
    race.publisher.flush()
    race.publisher.flush()
    assert race.checked == [0.05, 0.1, 0.2, 0.8, 3.2, 12.8]


def test_a_proof_that_cannot_be_checked_in_time_leaves_its_place_to_the_one_that_waits(race):
    assert race.offer(3) and race.offer(6)
    race.now = 50
    assert not race.offer(12)
    race.publisher.flush()
    assert race.checked == [3, 6]


def test_a_rejected_proof_leaves_its_place_to_the_one_that_waits(race):
    race.rejected.add(4)
    assert race.offer(1) and race.offer(2)
    assert not race.offer(4)
    race.publisher.flush()
    assert race.checked == [1, 4, 2]
    assert race.sizes[race.upper] == 2


def test_a_tiny_proof_says_nothing_about_the_cost_of_a_large_one(race):
    race.publisher.last_seconds, race.publisher.last_size = 0.02, 200
    assert race.offer(0.15)
    assert race.checked == [0.15]
    assert race.publisher.seconds_to_check(1e6) < 2


def test_a_proof_that_closes_most_of_the_gap_does_not_wait(race):
    assert race.offer(1) and race.offer(1.1) and race.offer(1.2, gamma=45)
    assert race.checked == [1, 1.2]
