"""The figures of Section 6: heuristic gaps, relative gains and performance profiles."""

import math
from collections.abc import Callable, Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure, SubFigure
from matplotlib.ticker import FuncFormatter, MaxNLocator, PercentFormatter

from dcmcf.experiments.analysis import Case, by_commodities, measured, open_gap
from dcmcf.experiments.rows import EXACT, FORMULATIONS, HEURISTICS, RELAXATION, SOLVERS, title

Measure = Callable[[Case, str], float | None]

# Colours from Okabe and Ito's palette; markers and dashes tell the methods apart without them.
_LOOKS = {
    "all-paths": ("#d55e00", "v", "-"),
    "greedy": ("#009e73", "s", "-"),
    "threshold": ("#0072b2", "o", "-"),
    "big-m": ("#d55e00", "D", (0, (5, 2))),
    "s": ("#0072b2", "^", (0, (1, 1))),
    "t": ("#e69f00", "v", (0, (4, 1, 1, 1))),
    "convex": ("#009e73", "o", (0, (2, 2))),
    "auto": ("#1c2430", "s", "-"),
}
_MOST_NAMED = 30


def available(cases: Sequence[Case]) -> tuple[str, ...]:
    """The parts that these results can be drawn for."""
    present = {
        "heuristics": _having(cases, Case.heuristic_gap, HEURISTICS),
        "relaxations": _having(cases, Case.relative_gain, FORMULATIONS[1:]),
        "exact": [case for case in cases if any(map(case.search, SOLVERS))],
    }
    return tuple(part for part, found in present.items() if found)


def draw_experiments(figure: Figure, cases: Sequence[Case], parts: Sequence[str]) -> None:
    """One row of panels for each part."""
    figure.set_size_inches(9.5, 3.7 * len(parts))
    for row, part in zip(figure.subfigures(len(parts), squeeze=False).flat, parts, strict=True):
        PANELS[part](row, cases)
        row.legend(*row.axes[0].get_legend_handles_labels(), loc="outside right center")


def _heuristics(row: SubFigure, cases: Sequence[Case]) -> None:
    row.suptitle(f"Heuristics against the env relaxation{_bounds(cases, RELAXATION)}: nearer 0 is better")
    for axes, group in _families(row, _having(cases, Case.heuristic_gap, HEURISTICS)):
        if group[0].first.seed is None:
            _points(
                axes,
                sorted(group, key=lambda case: case.first.commodities),
                Case.heuristic_gap,
                HEURISTICS,
                "number of commodities",
            )
        else:
            _boxes(axes, group)
    row.axes[0].set_ylim(top=0.02 * abs(row.axes[0].get_ylim()[0]))
    row.axes[0].set_ylabel("heuristic ÷ env − 1")


def _relaxations(row: SubFigure, cases: Sequence[Case]) -> None:
    row.suptitle(f"Gain over the BIG-M relaxation{_bounds(cases, RELAXATION)}: higher is tighter")
    models = FORMULATIONS[:0:-1]
    for axes, group in _families(row, _having(cases, Case.relative_gain, models)):
        group.sort(key=lambda case: case.relative_gain("convex") or 0)
        _points(axes, group, Case.relative_gain, models, "the gain of CONVEX")
    row.axes[0].set_ylabel("part of BIG-M's gap closed")


def _profiles(row: SubFigure, cases: Sequence[Case]) -> None:
    columns = {method: [found for case in cases if (found := case.search(method))] for method in SOLVERS}
    every = [found for rows in columns.values() for found in rows]
    limit, target = every[0].time_limit, every[0].target_gap or 0
    count = len({found.fingerprint for found in every})
    row.suptitle(f"Branch and bound on {count} instances{_bounds(cases, EXACT)}: higher is better")
    times, gaps = row.subplots(1, 2, sharey=True)
    last = 1.02 * max(limit, *(found.seconds or 0 for found in every if found.status == "solved"), 0)
    least = max(target, 1e-6)
    most = 2 * max(10 * least, *(gap for found in every if (gap := open_gap(found)) < math.inf), 0)
    for method, rows in columns.items():
        if rows:
            seconds = [found.seconds or 0 if found.status == "solved" else math.inf for found in rows]
            _profile(times, method, seconds, 0, last)
            _profile(gaps, method, [open_gap(found) for found in rows], least, most)
    times.set(
        xlabel=f"seconds to a gap of {100 * target:g}%", ylabel="share of the instances", ylim=(-0.03, 1.03)
    )
    gaps.set(xlabel=f"gap after {limit:g} s", xscale="log")
    gaps.xaxis.set_major_formatter(FuncFormatter(lambda gap, _: f"{100 * gap:g}%"))
    gaps.tick_params(axis="x", which="minor", labelbottom=False)
    times.yaxis.set_major_formatter(PercentFormatter(1))


PANELS = {"heuristics": _heuristics, "relaxations": _relaxations, "exact": _profiles}


def _having(cases: Sequence[Case], measure: Measure, methods: Sequence[str]) -> list[Case]:
    return [case for case in cases if any(measure(case, method) is not None for method in methods)]


def _bounds(cases: Sequence[Case], kind: str) -> str:
    used = (row.bounds for case in cases for row in case.rows.values() if row.kind == kind and row.bounds)
    return next((f", {bounds} bounds" for bounds in used), "")


def _families(row: SubFigure, cases: list[Case]) -> list[tuple[Axes, list[Case]]]:
    """A panel for the named instances and one for the random ones, if there are any."""
    split = ([case for case in cases if (case.first.seed is None) == named] for named in (True, False))
    groups = [group for group in split if group]
    panels = list(row.subplots(1, len(groups), sharey=True, squeeze=False)[0])
    for axes in panels:
        axes.yaxis.set_major_formatter(PercentFormatter(1))
        axes.grid(axis="y")
    return list(zip(panels, groups, strict=True))


def _points(axes: Axes, cases: list[Case], measure: Measure, methods: Sequence[str], order: str) -> None:
    size = 6 if len(cases) <= _MOST_NAMED else 3
    for method in methods:
        colour, marker, _ = _LOOKS[method]
        values = [math.nan if (value := measure(case, method)) is None else value for case in cases]
        # Rings leave a coinciding triangle or square visible.
        ring = marker == "o"
        axes.plot(
            range(1, len(cases) + 1),
            values,
            marker,
            color=colour,
            label=title(method),
            markersize=size * (1.6 if ring else 1),
            fillstyle="none" if ring else "full",
        )
    axes.set_xlim(0.4, len(cases) + 0.6)
    if cases[0].first.seed is None and len(cases) <= _MOST_NAMED:
        names = [name if len(name := case.first.instance) <= 18 else name[:17] + "…" for case in cases]
        axes.set_xticks(
            range(1, len(cases) + 1), names, rotation=60, ha="right", rotation_mode="anchor", fontsize=8
        )
    else:
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
        axes.set_xlabel(f"{'' if cases[0].first.seed is None else 'random '}instances, ranked by {order}")


def _boxes(axes: Axes, cases: list[Case]) -> None:
    groups = by_commodities(cases)
    for number, method in enumerate(HEURISTICS):
        axes.boxplot(
            [measured(group, Case.heuristic_gap, method) for group in groups.values()],
            positions=[place + 0.24 * (number - 1) for place in range(len(groups))],
            widths=0.2,
            patch_artist=True,
            manage_ticks=False,
            label=title(method),
            boxprops={"facecolor": _LOOKS[method][0] + "66", "edgecolor": _LOOKS[method][0]},
            medianprops={"color": _LOOKS[method][0], "linewidth": 2.5},
            flierprops={"markeredgecolor": _LOOKS[method][0], "markersize": 4},
        )
    axes.set_xticks(range(len(groups)), [f"{size} ({len(group)})" for size, group in groups.items()])
    axes.set(xlabel="commodities (number of random instances)", xlim=(-0.6, len(groups) - 0.4))


def _profile(axes: Axes, method: str, values: list[float], start: float, end: float) -> None:
    """The share of `values` that are at most each x."""
    xs = [start, *sorted(value for value in values if start < value < end), end]
    shares = [sum(value <= x for value in values) / len(values) for x in xs]
    colour, _, dashes = _LOOKS[method]
    axes.step(xs, shares, where="post", color=colour, linestyle=dashes, linewidth=2, label=title(method))
    axes.set_xlim(start, end)
    axes.grid(visible=True)
