"""The mixed-integer models as files for other solvers."""

import tempfile
import time
from collections import defaultdict
from collections.abc import Iterator
from itertools import chain, groupby
from pathlib import Path
from typing import cast

from certify.models.bounds import gamma_unit
from certify.models.choices import MIXED_INTEGER, Model, require_choice
from certify.models.domains import choose_bounds
from certify.models.formulations import formulate
from certify.models.network import Stranded, network_of
from certify.models.scip import scip_model
from certify.problem.errors import InputError, quoted
from certify.problem.instance import Instance

_COMMENT = {"cip": "#", "lp": "\\", "mps": "*"}
FILE_FORMATS = tuple(_COMMENT)

# Solvers drop or distrust objective coefficients outside this range.
_SAFE_COEFFICIENTS = 1e-4, 1e6


def export_model(
    instance: Instance,
    model: str,
    file_format: str,
    *,
    bounds: str = "closed-form",
    extra_constraints: bool = False,
    time_limit: float = 60.0,
) -> bytes:
    """BIG-M, S, T or CONVEX as a CIP, LP or MPS file. `time_limit` is for tightening the bounds.

    The file opens with comments that give γ and each path's x in terms of its variables.
    """
    require_choice("model", model, MIXED_INTEGER)
    require_choice("file format", file_format, FILE_FORMATS)
    try:
        network = network_of(instance)
    except Stranded as stranded:
        raise InputError(
            f"there is no model to write: commodity {quoted(stranded.commodity)} has no path within its "
            "delay limit, so the optimum is 0"
        ) from None
    chosen = choose_bounds(network, bounds, time.monotonic() + time_limit)
    frame = formulate(network, cast(Model, model), chosen.bounds, extra_constraints=extra_constraints)
    unit = gamma_unit(network)
    factor = frame.gamma_scale * unit
    direct = _SAFE_COEFFICIENTS[0] <= factor <= _SAFE_COEFFICIENTS[1]
    comments = [
        f"dcmcf model {model} with {bounds} bounds. Paths count from 0, across commodities.",
        f"gamma = {1.0 if direct else factor!r} * objective",
        *(
            f"path {number} carries {scale * unit!r} * x{number}"
            for number, scale in zip(
                network.number[frame.paths].tolist(), frame.x_scale.tolist(), strict=True
            )
        ),
    ]
    scip, _ = scip_model(frame, factor if direct else 1.0, reciprocals=file_format == "cip")
    with tempfile.TemporaryDirectory(prefix="dcmcf-") as scratch:
        file = Path(scratch, f"model.{file_format}")
        scip.writeProblem(str(file), verbose=False)
        lines = file.read_text().splitlines()
    body = _summing_repeats(lines) if file_format == "mps" else lines
    heading = (f"{_COMMENT[file_format]} {line}" for line in comments)
    return "".join(f"{line}\n" for line in chain(heading, body)).encode()


def _summing_repeats(lines: list[str]) -> Iterator[str]:
    """SCIP writes a square in QCMATRIX as two halves. Gurobi and CPLEX refuse an entry that is repeated."""
    section = ""
    for indented, group in groupby(lines, lambda line: line.startswith(" ")):
        if indented and section.startswith("QCMATRIX"):
            entries: dict[tuple[str, str], float] = defaultdict(float)
            for row, column, value in map(str.split, group):
                entries[row, column] += float(value)
            yield from (f"    {row:20} {column:20} {value!r}" for (row, column), value in entries.items())
        else:
            for line in group:
                section = section if indented else line
                yield line
