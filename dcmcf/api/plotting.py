"""Plots of the convex envelope and of the experiments, as PNG or SVG."""

import io
import warnings
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from certify.formats.files import require_writable, write_atomically
from certify.problem.errors import InputError, quoted
from certify.problem.numbers import rational
from dcmcf.api.loading import Amount

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# A name such as "$a_1$" is text, and the same data gives the same bytes.
_STYLE: dict[Any, Any] = {
    "text.parse_math": False,
    "svg.hashsalt": "dcmcf",
    "font.size": 10,
    "axes.titlesize": 11,
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "legend.frameon": False,
    "grid.color": "#e3e6eb",
}


def plot_envelope(
    output: str | Path, *, epsilon: Amount = 0.1, theta: Amount = 0.1, zeta: Amount = 0.4, eta: Amount = 0.3
) -> None:
    """Draw where each of r, s and t is the envelope of x/(1 − y), and the envelope's error."""
    from dcmcf.report.envelope_plot import draw_envelope

    _format(output)
    require_writable(output)
    given = {"epsilon": epsilon, "theta": theta, "zeta": zeta, "eta": eta}
    exact = [rational(value, name) for name, value in given.items()]
    _save(output, lambda figure: draw_envelope(figure, *exact))


def plot_experiments(
    results: str | Path, output: str | Path, *, parts: Sequence[str] | None = None
) -> tuple[str, ...]:
    """Draw the `parts` of a `bench` results file, by default all that it has, and return their names.

    If the file holds runs under several settings, the latest are drawn.
    """
    from dcmcf.experiments.analysis import cases_of, comparable
    from dcmcf.experiments.records import read_rows
    from dcmcf.report.experiment_plots import PANELS, available, draw_experiments

    _format(output)
    require_writable(output, inputs=(results,))
    cases = cases_of(comparable(read_rows(results)))
    present = available(cases)
    wanted = present if parts is None else tuple(dict.fromkeys([parts] if isinstance(parts, str) else parts))
    for part in wanted:
        if part not in PANELS:
            raise InputError(f"the part must be one of {', '.join(PANELS)}, not {quoted(part)}")
        if part not in present:
            raise InputError(f"{results}: it has nothing to plot for the part {part}")
    if not wanted:
        raise InputError(f"{results}: it has nothing to plot")
    _save(output, lambda figure: draw_experiments(figure, cases, wanted))
    return wanted


def _format(output: str | Path) -> str:
    suffix = Path(output).suffix.lower()
    if suffix not in (".png", ".svg"):
        raise InputError(f"{output}: a picture's file ends in .png or .svg")
    return suffix[1:]


def _save(output: str | Path, draw: Callable[["Figure"], None]) -> None:
    from matplotlib import style
    from matplotlib.figure import Figure

    kind, content = _format(output), io.BytesIO()
    with style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        figure = Figure(layout="constrained")
        draw(figure)
        figure.savefig(content, format=kind, dpi=110, metadata={"Date": None} if kind == "svg" else None)
    write_atomically(output, content.getvalue())
