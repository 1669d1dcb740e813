"""The experiments' tables, as text and as JSON."""

import math
from collections.abc import Callable, Sequence
from dataclasses import asdict
from statistics import median

from dcmcf.experiments.analysis import Case, by_commodities, cases_of, duels, measured, open_gap
from dcmcf.experiments.rows import EXACT, FORMULATIONS, HEURISTICS, SOLVERS, Row, title

_MOST_LISTED = 25


def table_lines(rows: Sequence[Row]) -> list[str]:
    """Each table that the rows have something for."""
    cases = cases_of(rows)
    lines = _measures(
        "Heuristic gap against env (heuristic/env - 1; nearer 0 is better)",
        cases,
        Case.heuristic_gap,
        HEURISTICS,
    )
    lines += _measures(
        "Relative gain over the BIG-M relaxation (higher is better)",
        cases,
        Case.relative_gain,
        FORMULATIONS[1:],
    )
    lines += _searches(cases)
    lines += _table(
        "Head to head, in instances",
        ["", "better", "equal", "worse"],
        [
            [f"{d.kind}: {title(d.first)} against {title(d.second)}", *map(str, (d.wins, d.ties, d.losses))]
            for d in duels(cases)
        ],
    )
    for case in cases:
        if case.first.status == "optimum 0":
            lines.append(f"{case.first.instance} is left out: its optimum is 0, since {case.first.note}")
        for row in case.contradictions():
            lines.append(f"{describe(row)}: this upper bound is below a flow that was checked exactly")
    if late := sum(row.kind != EXACT and row.status == "time limit" for row in rows):
        lines.append(
            f"heuristics and relaxations stopped by the time limit: {late}; "
            "a heuristic counts with its best flow so far"
        )
    return lines + [describe(row) for row in rows if row.failed]


def table_document(rows: Sequence[Row]) -> dict[str, object]:
    """The same measures for each instance, unrounded."""
    cases = cases_of(rows)
    instances = [
        {
            "name": case.first.instance,
            "fingerprint": case.first.fingerprint,
            "heuristic_gaps": {method: case.heuristic_gap(method) for method in HEURISTICS},
            "relative_gains": {model: case.relative_gain(model) for model in FORMULATIONS[1:]},
            "exact": {
                method: {"status": row.status, "seconds": row.seconds, "gap": row.gap}
                for method in SOLVERS
                if (row := case.search(method))
            },
            "contradicted": [list(row.task) for row in case.contradictions()],
        }
        for case in cases
    ]
    return {"instances": instances, "comparisons": [asdict(duel) for duel in duels(cases)]}


def describe(row: Row) -> str:
    """One row on one line."""
    found = [f"{name} {value:.6g}" for name, value in (("lower", row.lower), ("upper", row.upper)) if value]
    return ", ".join([f"{row.instance}, {row.kind} {row.method}: {row.status}", *found])


def _measures(
    heading: str, cases: list[Case], measure: Callable[[Case, str], float | None], methods: Sequence[str]
) -> list[str]:
    cases = [case for case in cases if any(measure(case, method) is not None for method in methods)]
    groups = [(case.first.instance, [case]) for case in cases if case.first.seed is None]
    drawn = by_commodities(case for case in cases if case.first.seed is not None)
    groups += [
        (f"random, {size} commodities: median of {len(group)}", group) for size, group in drawn.items()
    ]
    if len(groups) > 1:
        groups.append((f"median of all {len(cases)}", cases))
    body = [[name, *(_median(measured(group, measure, m)) for m in methods)] for name, group in groups]
    return _table(heading, ["", *map(title, methods)], body)


def _searches(cases: list[Case]) -> list[str]:
    columns = {method: [row for case in cases if (row := case.search(method))] for method in SOLVERS}
    columns = {method: rows for method, rows in columns.items() if rows}
    if not columns:
        return []
    searched = [case for case in cases if any(map(case.search, columns))]
    body = [
        [
            case.first.instance,
            *map(str, (case.first.commodities, case.first.arcs, case.first.nodes)),
            *(_cell(case.search(method)) for method in columns),
        ]
        for case in searched
        if case.first.seed is None or len(searched) <= _MOST_LISTED
    ]
    solved = [f"{sum(row.status == 'solved' for row in rows)} of {len(rows)}" for rows in columns.values()]
    gaps = [_median([open_gap(row) for row in rows]) for rows in columns.values()]
    body += [["solved", "", "", "", *solved], ["median gap", "", "", "", *gaps]]
    any_row = next(iter(columns.values()))[0]
    heading = (
        f"Branch and bound: (seconds) to a gap of {100 * (any_row.target_gap or 0):g}%, "
        f"or the gap after {any_row.time_limit:g} s"
    )
    return _table(heading, ["", "|K|", "|A|", "|V|", *map(title, columns)], body)


def _cell(row: Row | None) -> str:
    if row is None or row.failed:
        return "failed" if row else "-"
    return f"({row.seconds:.1f})" if row.status == "solved" else _median([open_gap(row)])


def _median(values: list[float]) -> str:
    if not values:
        return "-"
    return "no bound" if math.isinf(middle := median(values)) else f"{100 * middle:z.1f}%"


def _table(heading: str, header: list[str], body: list[list[str]]) -> list[str]:
    if not body:
        return []
    widths = [max(map(len, column)) for column in zip(header, *body, strict=True)]
    lines = [
        "  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]) for row in (header, *body)
    ]
    return [heading, *(f"  {line}" for line in lines), ""]
