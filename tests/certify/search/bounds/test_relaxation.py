"""The ascent on one box, and the starts that it leaves."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from certify.search.bounds import relaxation
from certify.search.bounds.ascent import PIECES, ascend
from certify.search.bounds.boxes import hops_of, whole_box
from certify.search.bounds.hull import grid_marks
from certify.search.bounds.pricing import settle
from certify.search.bounds.proof_steps import numbering_of, written
from certify.search.bounds.relaxation import Relaxation
from certify.search.bounds.starts import cold_start, start_of
from certify.search.bounds.tree import Leaf
from certify.search.compiled.lbfgs import new_memory
from certify.search.paths.routing import Router
from dcmcf import generate_random

NETWORK = Router(generate_random(nodes=10, links=18, commodities=40, seed=1, paths=6)).listed


def box_at(throughput):
    return settle(whole_box(hops_of(NETWORK), throughput), [])


def closed(box):
    return box.empty or Relaxation(box, cold_start(box)).close(np.inf)


@cache
def tight_box():
    """Among the least throughputs that the hull refutes."""
    low, high = 1e-3, 1e3
    while high > 1.001 * low:
        middle = (low * high) ** 0.5
        low, high = (low, middle) if closed(box_at(middle)) else (middle, high)
    assert not box_at(1.002 * high).empty
    return box_at(1.002 * high)


def test_an_ascent_cools_when_it_has_settled_and_ends_when_it_gains_no_more(monkeypatch):
    box, scales = tight_box(), []
    rounds = iter([(-9, 1.0), (-8, 0.0), (-7, 1.0), (-6, 0.0), (-6, 0.0), (-5, 0.0)])

    def scripted(hull, point, *_):
        scales.append(point.max())
        smooth, residual = next(rounds)
        return smooth, -1.0, residual * box.size.sum()

    monkeypatch.setattr(relaxation, "ascend", scripted)
    assert Relaxation(box, replace(cold_start(box), prices=np.ones(len(box.low)))).close(np.inf) is None
    assert scales == [1, 1, 1.5, 1.5, 2.25]


def test_an_ascent_goes_on_from_its_memory():
    def reached(memory_kept):
        ascent = Relaxation(tight_box(), cold_start(tight_box()))
        memory = new_memory(len(ascent._point))
        for _ in range(20):
            smooth, *_ = ascend(ascent._hull, ascent._point, ascent._found, memory, 5, np.inf, 0.0)
            memory = memory if memory_kept else new_memory(len(ascent._point))
        return smooth

    assert reached(memory_kept=True) > reached(memory_kept=False)


def test_a_new_case_starts_warmer_and_a_closed_one_as_it_was():
    box, numbering = tight_box(), numbering_of(NETWORK)
    start = replace(cold_start(box), prices=np.full(len(box.low), 1e9), mu=np.full(len(box.on), 3e9))
    assert start_of(Leaf(start=start, part=0), box, numbering) is start
    warmer = start_of(Leaf(start=start), box, numbering)
    assert warmer.prices @ box.high / box.size.sum() == pytest.approx(500)
    assert warmer.mu == pytest.approx(3 * warmer.prices[0])


def test_a_written_step_gives_back_its_pieces():
    box, numbering = tight_box(), numbering_of(NETWORK)
    first = Relaxation(box, cold_start(box))
    assert first.close(np.inf)
    (step,) = written(numbering, [Relaxation(box, first.start().recut()).close(np.inf)])
    grid, marks = grid_marks(box, start_of(Leaf(start=step), box, numbering).cuts)
    assert grid == step["grid"]
    assert max(len(row) for row in step["pieces"]) > 3 * 4
    for arc, *row in step["pieces"]:
        assert set(row[2::3]) <= set(marks[arc])


@pytest.mark.parametrize(
    "starts", [[0] * 5, [10] * 5, list(range(1, 3 * PIECES))], ids=["low", "high", "many"]
)
def test_the_pieces_of_anyone_s_step_give_a_start(starts):
    box, numbering = tight_box(), numbering_of(NETWORK)
    row = [0, 0, 1, *(number for start in starts for number in (start, start, 1))]
    paths = [[numbering.number[0], 1, *[0] * numbering.length[0]]]
    step = {"prices": [1] * len(box.low), "paths": paths, "grid": max(*starts, 10), "pieces": [row]}
    start = start_of(Leaf(start=step), box, numbering)
    assert start.thetas[0].all()
    assert (start.cuts[0, 0], start.cuts[0, -1]) == (0, 1)
    assert (np.diff(start.cuts[0]) > 0).all()
