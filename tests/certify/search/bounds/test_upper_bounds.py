"""The search's proofs, held against the checker and against optima found by enumeration."""

from fractions import Fraction
from functools import cache, partial

import numpy as np
import pytest
from hypothesis import given

from certify.crew import Crew
from certify.search.bounds import explorer, ladder, sweep
from certify.search.bounds.proof_steps import numbering_of
from certify.search.bounds.tree import leaves_of, upper_of
from certify.search.bounds.upper import improve_bounds
from certify.search.flows.annealing import Annealer
from certify.search.messages import Guess, News
from certify.search.opening import first_upper
from certify.search.paths import routing
from certify.search.paths.routing import Router
from certify.search.plain import by_programs
from dcmcf import Certificate, Lower, Upper, check, generate_random, solve
from dcmcf.testing import enumerated_flow, instances
from tests.certify.search.networks import told, uneven, upper_bounds


def assert_closes(instance, gap):
    best = enumerated_flow(instance)
    bounds = upper_bounds(instance, best.gamma, gap)
    for upper in bounds:
        assert check(Certificate(instance, best, upper)).reason is None
        assert upper.gamma > best.gamma
    assert bounds[-1].gamma <= best.gamma * (1 + Fraction(gap))


@given(instances())
def test_every_proof_is_accepted_and_the_last_is_within_the_gap(instance):
    assert_closes(instance, 1e-3)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    "slack", [(1.001, 1.01), (1.2, 2.5), (500, 5000)], ids=["idle", "loaded", "nearly-full"]
)
def test_a_fine_gap_is_reached_at_any_load(seed, slack):
    assert_closes(uneven(seed, nodes=4, links=5, commodities=4, paths=2, slack=slack), 1e-5)


@given(instances())
def test_nothing_below_the_optimum_is_refuted(instance):
    best = enumerated_flow(instance)
    assert min(upper.gamma for upper in upper_bounds(instance, best.gamma / 2, 0.5)) > best.gamma


def test_the_bound_falls_to_the_optimum_though_no_good_flow_is_known():
    instance = uneven(0, nodes=4, links=5, commodities=4, paths=2)
    best = enumerated_flow(instance).gamma
    assert best < upper_bounds(instance, best / 2, 1e-4)[-1].gamma < best * Fraction(10002, 10000)


@pytest.mark.parametrize("leaping", [True, False])
@given(instances())
def test_linear_programs_alone_reach_the_gap(leaping, instance):
    router, best = Router(instance), enumerated_flow(instance)
    search = partial(by_programs, router=router, seconds=100, leaping=leaping)
    messages = told(search, instance, News(best.gamma / 2, first_upper(router).gamma), 1e-3)
    upper = [message for message in messages if isinstance(message, Upper)][-1]
    assert check(Certificate(instance, best, upper)).valid
    assert upper.gamma <= best.gamma * Fraction(1002, 1000)
    assert all(check(Certificate(instance, flow)).valid for flow in messages if isinstance(flow, Lower))


@pytest.fixture
def by_the_hull(monkeypatch):
    """A small network is treated as a large one is."""
    for module in (explorer, routing):
        monkeypatch.setattr(module, "_FEW_PATHS", 0)


@cache
def branching():
    """An instance whose proof needs splits, and a throughput near its optimum."""
    instance = generate_random(nodes=8, links=16, commodities=6, seed=4, paths=10)
    return instance, solve(instance, time_limit=200).lower


def splits(upper):
    return [step["path"] for step in upper.proof["steps"] if step["rule"] == "branch"]


@pytest.mark.parametrize("seed", range(3))
def test_the_hull_reaches_the_gap(by_the_hull, seed):
    assert_closes(uneven(seed, nodes=4, links=5, commodities=4, paths=2), 1e-4)


def test_a_sweep_that_gives_way_still_ends_in_a_proof(by_the_hull, monkeypatch):
    warned, excess = [], sweep.Sweep.excess

    def alarmed(self):
        """Once a sweep: each alarm reopens its leaves, so one that never stopped would let no tree close."""
        if self in warned or not (self.closed and self.waiting):
            return excess(self)
        warned.append(self)
        return 1.5

    instance, lower = branching()
    monkeypatch.setattr(sweep.Sweep, "excess", alarmed)
    monkeypatch.setattr(sweep, "_LEAST_ROUND", 0)
    monkeypatch.setattr(sweep, "_VISITS_A_ROUND", 0)
    assert upper_bounds(instance, lower, 3e-3)[-1].gamma <= lower * Fraction(1003, 1000)
    assert warned


def test_a_tree_suggests_shares_from_which_annealing_finds_the_best_flow(by_the_hull):
    instance, lower = branching()
    router = Router(instance)
    network, best = router.listed, float(lower / router.listed.gamma_unit)
    messages = told(
        partial(improve_bounds, router=router), instance, News(lower, first_upper(router).gamma), 3e-3
    )
    guesses = [message.shares for message in messages if isinstance(message, Guess)]
    annealer = Annealer(network, np.random.default_rng(0))
    assert network.totals(guesses[-1]) == pytest.approx(1, rel=1e-5)
    assert max(annealer.guided(shares, best, 1).throughput for shares in guesses[-5:] * 3) > 0.97 * best


def test_a_tree_is_grown_on_several_cores(monkeypatch):
    instance, lower = branching()
    tasks, deal = [], Crew.map

    def counted(crew, function, items, **options):
        tasks.append(len(items))
        return deal(crew, function, items, **options)

    monkeypatch.setattr(Crew, "map", counted)
    for name in ("_SECONDS_ALONE", "_LEAST_ROUND"):
        monkeypatch.setattr(sweep, name, 0)
    assert upper_bounds(instance, lower, 3e-3, cores=2)[-1].gamma <= lower * Fraction(1003, 1000)
    assert max(tasks) == 2


def test_a_proof_gives_back_its_leaves_and_the_next_grows_from_them(by_the_hull):
    instance, lower = branching()
    router, first = Router(instance), upper_bounds(instance, lower, 5e-3)[-1]
    numbering = numbering_of(router.listed)
    leaves = leaves_of(numbering, first.proof)
    assert len(leaves) == len(splits(first)) + 1 > 2
    assert splits(upper_of(numbering, first.gamma, [], leaves[::-1])) == splits(first)

    search = lambda standing: ladder.Ladder(standing, router.listed).descend(standing.allowance.deadline)  # noqa: E731
    *_, second = told(search, instance, News(lower, first.gamma, proof=first), 3e-3)
    grown = {leaf.choices[:depth] for leaf in leaves_of(numbering, second.proof) for depth in range(99)}
    assert second.gamma < first.gamma
    assert grown >= {leaf.choices for leaf in leaves}
