import math
import re
import time

import pyscipopt
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from certify.models.bounds import closed_form_bounds
from certify.models.choices import MIXED_INTEGER
from certify.models.export import FILE_FORMATS, export_model
from certify.models.formulations import formulate
from certify.models.methods import run_method
from certify.models.network import network_of
from certify.models.rounding import exact_flow
from certify.models.scip import branch_and_bound, scip_model
from certify.problem.errors import InputError
from dcmcf.api.loading import load
from dcmcf.testing import enumerated_optimum, instances, rescaled
from tests.certify.models.cases import CROSSING, STRANDED


@settings(max_examples=max(12, settings().max_examples // 4))
@given(instances(), st.sampled_from(MIXED_INTEGER))
def test_branch_and_bound_agrees_with_enumeration(instance, model):
    network, seen = network_of(instance), []
    frame = formulate(network, model, closed_form_bounds(network))
    status = branch_and_bound(frame, math.inf, 1e-4, seen.append)
    assert status in ("optimal", "gap limit")
    found = [float(exact_flow(network, seen[-1].x).gamma), seen[-1].bound * float(network.gamma_unit)]
    assert found == pytest.approx([enumerated_optimum(instance)] * 2, rel=2e-3, abs=0)


@pytest.mark.parametrize("reciprocals", [False, True])
@pytest.mark.parametrize("model", MIXED_INTEGER)
def test_scip_recognises_the_cones(model, reciprocals, tmp_path):
    network = network_of(CROSSING)
    scip, _ = scip_model(formulate(network, model, closed_form_bounds(network)), reciprocals=reciprocals)
    scip.optimize()
    scip.writeStatistics(str(tmp_path / "statistics"))
    text = (tmp_path / "statistics").read_text()
    cones, nonlinear = (int(re.search(rf"\n  {row} +: +(\d+)\+? ", text)[1]) for row in ("soc", "nonlinear"))
    assert nonlinear >= len(CROSSING.arcs)
    assert cones == nonlinear - reciprocals * len(CROSSING.arcs)


def reread(content, file_format, folder):
    """The throughput, and what each commodity of CROSSING routes, by the file's own comments."""
    file = folder / f"model.{file_format}"
    file.write_bytes(content)
    scip = pyscipopt.Model()
    scip.hideOutput()
    scip.readProblem(str(file))
    scip.optimize()
    assert scip.getStatus() == "optimal"
    text, values = content.decode(), {variable.name: scip.getVal(variable) for variable in scip.getVars()}
    x = [float(factor) * values[name] for factor, name in re.findall(r"carries (\S+) \* (\w+)", text)]
    return [
        float(re.search(r"gamma = (\S+) \* objective", text)[1]) * scip.getObjVal(),
        sum(x[:2]),
        sum(x[2:]),
    ]


@pytest.mark.parametrize("file_format", FILE_FORMATS)
@pytest.mark.parametrize("model", MIXED_INTEGER)
def test_an_exported_model_is_read_back_and_has_the_optimum(model, file_format, tmp_path):
    content = export_model(CROSSING, model, file_format)
    assert b"gamma = 1.0 * objective" in content
    assert reread(content, file_format, tmp_path) == pytest.approx(
        [enumerated_optimum(CROSSING)] * 3, rel=1e-4
    )


@pytest.mark.parametrize("model", MIXED_INTEGER)
def test_each_quadratic_entry_is_written_once(model):
    sections = re.findall(r"^QCMATRIX .*\n((?: .*\n)+)", export_model(CROSSING, model, "mps").decode(), re.M)
    assert len(sections) >= len(CROSSING.arcs)
    for section in sections:
        entries = [line.split() for line in section.splitlines()]
        matrix = {(row, column): value for row, column, value in entries}
        assert len(matrix) == len(entries)
        assert all(matrix[column, row] == value for (row, column), value in matrix.items())


@pytest.mark.parametrize("file_format", ["lp", "mps"])
@pytest.mark.parametrize("model", MIXED_INTEGER)
def test_cplex_reads_an_exported_model_and_finds_the_optimum(model, file_format, tmp_path):
    problem, file = pytest.importorskip("cplex").Cplex(), tmp_path / f"model.{file_format}"
    file.write_bytes(export_model(CROSSING, model, file_format))
    problem.parameters.threads.set(1)
    problem.read(str(file))
    problem.solve()
    assert problem.solution.get_objective_value() == pytest.approx(enumerated_optimum(CROSSING), rel=2e-4)


def test_a_tiny_throughput_is_exported_with_its_factor(tmp_path):
    instance = rescaled(CROSSING, rate=1, size=10**12)
    content = export_model(instance, "convex", "lp", bounds="tightened", extra_constraints=True)
    expected = [enumerated_optimum(CROSSING) / 10**12] * 3
    assert reread(content, "lp", tmp_path) == pytest.approx(expected, rel=1e-4, abs=0)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((STRANDED, "s", "lp"), "'k1' has no path"),
        ((CROSSING, "env", "lp"), "model"),
        ((CROSSING, "s", "nl"), "format"),
    ],
)
def test_what_cannot_be_exported_is_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        export_model(*arguments)


def test_scip_survives_its_first_large_nlp(shared):
    """With the METIS ordering, the process aborts on geant before it has any flow."""

    class Found(Exception):
        pass

    def stop(_):
        raise Found

    network = network_of(load(shared / "instances" / "geant.json"))
    with pytest.raises(Found):
        run_method(network, "big-m", deadline=time.monotonic() + 200, on_flow=stop)
