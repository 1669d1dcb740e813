from dataclasses import replace

import pytest

from certify.problem import candidates
from certify.problem.errors import InputError
from dcmcf.api.relaxing import relax
from dcmcf.testing import enumerated_flow, enumerated_optimum, rescaled
from tests.certify.models.cases import CROSSING, STRANDED


def test_tightening_moves_the_value_towards_the_optimum():
    closed, tightened = (relax(CROSSING, bounds=kind) for kind in ("closed-form", "tightened"))
    best = relax(CROSSING, bounds="tightened", start=enumerated_flow(CROSSING).flow, residual_bounds=True)
    optimum = enumerated_optimum(CROSSING)
    assert optimum * (1 - 1e-6) < best.value < tightened.value < closed.value
    assert best.details["gamma_0"] == pytest.approx(optimum)
    assert best.details["bounds_total"] == tightened.details["bounds_total"] + 6


def test_a_stranded_commodity_gives_zero_with_the_cause():
    result = relax(STRANDED)
    assert (result.value, result.details["cause"]) == (0, "commodity 'k1' has no path within its delay limit")


def test_paths_are_chosen_where_the_instance_has_none():
    bare = replace(CROSSING, commodities=[replace(k, paths=None) for k in CROSSING.commodities])
    assert relax(bare).value == pytest.approx(relax(CROSSING).value)


@pytest.mark.parametrize(
    "options",
    [
        {"model": "ENV"},
        {"bounds": "tight"},
        {"time_limit": 0},
        {"tightening_time": float("nan")},
        {"start": ()},
    ],
)
def test_bad_options_are_refused(options):
    with pytest.raises(InputError):
        relax(CROSSING, **options)


def test_a_throughput_beyond_floats_is_refused():
    with pytest.raises(InputError, match="too far apart"):
        relax(rescaled(CROSSING, rate=1, size=10**400))


def test_all_paths_are_refused_with_a_way_out_if_they_are_too_many(monkeypatch):
    everywhere = replace(CROSSING, commodities=[replace(k, paths="all") for k in CROSSING.commodities])
    monkeypatch.setattr(candidates, "MAX_PATHS", 1)
    with pytest.raises(InputError, match="--paths N"):
        relax(everywhere)
