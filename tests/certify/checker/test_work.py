"""Every kind of proof is charged for what it makes the checker do, and is allowed work by its size."""

from fractions import Fraction
from pathlib import Path

import pytest

from certify.checker.verdict import check
from certify.problem import work
from certify.problem.candidates import candidate_paths
from certify.problem.work import Meter, TooCostly, flow_meter, proof_meter
from dcmcf import (
    Arc,
    Certificate,
    Commodity,
    Instance,
    Lower,
    PathFlow,
    Upper,
    load_certificate,
    save_certificate,
)

STORED = Path(__file__).parents[2] / "fixtures" / "version-1"
SHORT, LONG = {"unit": "1/1024", "scale": 2**60}, {"unit": "1e-300", "scale": 2**1023}


def layers(count, hops=None):
    """2 ** `count` paths, each of another delay. The limit leaves them all usable."""
    arcs = [Arc(f"{i}.{j}", i, i + 1, 100, j * 2**i) for i in range(count) for j in range(2)]
    return Instance("", arcs, [Commodity("k", 0, count, 1, 2 ** (count + 1), "all", hops)])


def spent(instance, kind, **proof):
    meter = Meter()
    verdict = check(Certificate(instance, upper=Upper(1, {"kind": kind, **proof})), meter)
    assert "step " not in (verdict.reason or ""), verdict.reason
    return meter.spent


def falling(repeats, numbers):
    return [[[0, int(50 / Fraction(numbers["unit"])) - i]] for i in range(repeats)]


def prices(count, numbers, repeats, **more):
    step = {"rule": "prices", "prices": [-9] + [0] * (2 * count - 1), **more}
    return [step | {"high": high} for high in falling(repeats, numbers)]


def refutation(count, numbers, steps):
    """What the steps add to the cost of setting the problem up."""
    instance = layers(count)
    return spent(instance, "refutation", **numbers, steps=steps) - spent(
        instance, "refutation", **numbers, steps=[]
    )


def highs(count, numbers):
    return refutation(count, numbers, [{"rule": "limits", "high": high} for high in falling(3, numbers)])


def pieces(count, numbers, many=20):
    return refutation(count, numbers, prices(count, numbers, 1, pieces=[[0, 0, 1, *[0, 0, 1] * many]]))


def sums(count, numbers):
    step = {"rule": "sum", "terms": {"commodity:k": numbers["unit"]}, "shows": []}
    return spent(layers(count), "forcing", steps=[step] * 20)


COSTS = {
    "listing": lambda count, numbers: spent(layers(count), "refutation", **numbers, steps=[]),
    "limits": highs,
    "prices": lambda count, numbers: refutation(count, numbers, prices(count, numbers, 3)),
    "pieces": pieces,
    "forcing": sums,
    "rents": lambda count, numbers: spent(
        layers(count), "rents", **numbers, weights=[w for i in range(count) for w in (2**i, 0)]
    ),
    "projection": lambda count, numbers: spent(
        layers(count), "projection", **numbers, watched=list(range(2 * count)), steps=[]
    ),
}


@pytest.mark.parametrize("name", COSTS)
def test_the_charge_grows_with_the_paths_and_with_the_length_of_the_numbers(name):
    cost = COSTS[name]
    assert cost(8, SHORT) > 5 * cost(4, SHORT)
    assert cost(4, LONG) > 1.5 * cost(4, SHORT)


def test_each_piece_and_a_long_multiplier_are_charged():
    assert pieces(6, SHORT, 100) > 5 * pieces(6, SHORT, 10)
    assert refutation(6, SHORT, prices(6, SHORT, 1, factor=2**1000)) > 9 * refutation(
        6, SHORT, prices(6, SHORT, 1)
    )


def test_a_step_that_changes_little_costs_little():
    steps = [{"rule": "branch", "path": 1}, {"rule": "limits"}] * 5
    assert refutation(8, SHORT, steps) == refutation(2, SHORT, steps)


def test_the_search_for_a_stranded_commodity_is_charged():
    assert spent(layers(40, 40), "stranded", commodity="k") > 5 * spent(
        layers(4, 4), "stranded", commodity="k"
    )


def test_listing_stops_as_soon_as_the_callers_meter_is_spent():
    meter = Meter(10_000)
    with pytest.raises(TooCostly, match="more than the 10,000 operations"):
        candidate_paths(layers(40), meter=meter)
    assert meter.spent < 30_000


@pytest.mark.parametrize("name", ["refutation", "forcing", "stranded", "rents", "projection"])
def test_a_proof_is_refused_one_operation_past_its_allowance(name, monkeypatch):
    certificate, meter = load_certificate(STORED / f"{name}.json"), Meter()
    assert check(certificate, meter).valid
    monkeypatch.setattr(work, "SMALL_FILE_BYTES", 2**20)
    monkeypatch.setattr(work, "PROOF_WORK_PER_BYTE", meter.spent / 2**20)
    assert check(certificate).valid
    monkeypatch.setattr(work, "PROOF_WORK_PER_BYTE", (meter.spent - 1) / 2**20)
    with pytest.raises(TooCostly, match="checking a proof of this size takes more than"):
        check(certificate)


def test_the_exact_sums_of_a_flow_are_limited(monkeypatch):
    monkeypatch.setattr(work, "FLOW_WORK_PER_BYTE", 1e-5)
    with pytest.raises(TooCostly, match="checking a flow of this size takes more than"):
        check(load_certificate(STORED / "flow.json"))


def test_a_size_is_at_most_the_bytes_of_the_file_and_not_far_below(monkeypatch, tmp_path):
    monkeypatch.setattr(work, "SMALL_FILE_BYTES", 0)
    line = Instance("", [Arc(i, i, i + 1, 9) for i in range(9)], [Commodity("", 0, 9, 1, 9, [range(9)])])
    dense = {"kind": "", "rows": [[0] * 9, [], {}, "", {"": 0}] * 500}
    certificates = [load_certificate(STORED / f"{name}.json") for name in ("refutation", "forcing")]
    certificates.append(Certificate(line, upper=Upper(1, dense)))
    certificates.append(Certificate(line, Lower(1, [PathFlow("", range(9), 1)] * 500)))
    for c in certificates:
        save_certificate(c, tmp_path / "c")
        if c.upper:
            size = proof_meter(c.instance, c.upper.proof).allowed / work.PROOF_WORK_PER_BYTE
        else:
            size = flow_meter(c.instance, c.lower.flow).allowed / work.FLOW_WORK_PER_BYTE
        assert 0.25 < size / (tmp_path / "c").stat().st_size <= 1
