"""The envelope's regions and its error.

Each region is the triangle between the apex (0, 1 − ε) and one of the domain's three far edges. An edge
that the parameters squeeze out takes its region with it.
"""

from fractions import Fraction

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Polygon

from certify.formats.text.decimals import shown
from certify.models.envelope import Domain, envelope
from certify.problem.errors import InputError

Corner = tuple[Fraction, Fraction]

_COLOURS = {"R": "#cfe5f3", "S": "#fbe3b3", "T": "#c9e8d8"}
_THINNEST = Fraction(1, 10**6)


def regions(domain: Domain) -> dict[str, tuple[Corner, Corner, Corner]]:
    """The triangles that have an area, each as the apex and its edge's two ends."""
    top, zero = 1 - domain.epsilon, Fraction(0)
    right, bottom = min(1 - domain.zeta, top - domain.theta), max(domain.eta, domain.theta)
    border = [
        (zero, bottom),
        (min(bottom - domain.theta, right), bottom),
        (right, max(right + domain.theta, bottom)),
        (right, top),
    ]
    edges = zip("RST", border, border[1:], strict=False)
    return {name: ((zero, top), one, other) for name, one, other in edges if one != other}


def draw_envelope(figure: Figure, epsilon: Fraction, theta: Fraction, zeta: Fraction, eta: Fraction) -> None:
    """The regions on the left, and f − envelope on the right."""
    if min(theta, zeta, eta) < 0 or min(epsilon, 1 - zeta, 1 - epsilon - max(theta, eta)) < _THINNEST:
        raise InputError(
            "the domain needs theta, zeta, eta >= 0, and each of epsilon, 1 - zeta, 1 - epsilon - theta and "
            "1 - epsilon - eta at least 0.000001"
        )
    triangles = {
        name: np.array(corners, dtype=float)
        for name, corners in regions(Domain(epsilon, theta, zeta, eta)).items()
    }
    figure.set_size_inches(10, 4.4)
    named = zip("εθζη", (epsilon, theta, zeta, eta), strict=True)
    values = ", ".join(f"{name} = {shown(value)}" for name, value in named)
    figure.suptitle(f"The convex envelope of f(x, y) = x/(1 − y) for {values}")
    left, right = figure.subplots(1, 2, sharex=True, sharey=True)
    left.set_title("Where it equals r, s and t")
    for name, corners in triangles.items():
        left.add_patch(Polygon(corners, facecolor=_COLOURS[name], edgecolor="#1c2430"))
        # The patch behind a letter keeps it legible on a sliver.
        patch = {"facecolor": _COLOURS[name], "edgecolor": "none", "pad": 2}
        left.text(*corners.mean(axis=0), name, fontsize=14, ha="center", va="center", bbox=patch)
    _draw_error(figure, right, list(triangles.values()), Domain(*map(float, (epsilon, theta, zeta, eta))))
    left.set_ylabel("y: the link's load ÷ capacity")
    for axes in (left, right):
        axes.set_xlabel("x: one path's flow ÷ capacity")
        axes.use_sticky_edges = False
        axes.margins(0.04)


def _draw_error(figure: Figure, axes: Axes, triangles: list[np.ndarray], domain: Domain) -> None:
    # f is steep near y = 1 − ε, so the rays from the apex are sampled most densely at their ends.
    along, across = np.meshgrid(*[(1 - np.cos(np.linspace(0, np.pi, 70))) / 2] * 2)
    grids = []
    for apex, one, other in triangles:
        x, y = (apex[i] + along * (one[i] + across * (other[i] - one[i]) - apex[i]) for i in (0, 1))
        grids.append((x, y, np.maximum(x / (1 - y) - envelope(x, y, domain), 0)))
    x, y, error = (np.concatenate(parts) for parts in zip(*grids, strict=True))
    filled = axes.contourf(x, y, error, levels=12, cmap="YlOrRd")
    figure.colorbar(filled, ax=axes, label="f − envelope")
    for corners in triangles:
        axes.add_patch(Polygon(corners, fill=False, edgecolor="#1c2430", linewidth=0.6))
    worst = np.unravel_index(error.argmax(), error.shape)
    axes.plot(x[worst], y[worst], "o", color="white", markeredgecolor="black")
    axes.set_title(f"Its error, largest at the dot: about {error[worst]:.3g}")
