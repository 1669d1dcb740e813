from dcmcf.experiments.analysis import cases_of, comparable, duels
from dcmcf.experiments.tables import table_lines
from tests.dcmcf.experiments.samples import bounding_rows, row, search


def test_the_papers_gap_and_gain():
    (case,) = cases_of(bounding_rows(1))
    assert [case.heuristic_gap(method) for method in ("all-paths", "greedy")] == [2 / 8 - 1, 6 / 8 - 1]
    assert [case.relative_gain(model) for model in ("s", "t", "convex")] == [1.5 / 4, 1 / 4, 2 / 4]


def test_there_is_no_gain_where_nothing_is_open_and_no_gap_without_env():
    later = [row(1, "heuristic", "greedy", lower=10.0), row(1, "relaxation", "env", status="failed: crash")]
    (case,) = cases_of(bounding_rows(1) + later)
    assert case.relative_gain("s") is None and case.heuristic_gap("greedy") is None


def test_solving_beats_any_gap_and_any_gap_beats_a_failure():
    pairs = [
        (("solved", 59.0), ("time limit", 60.0, 0.002)),
        (("solved", 1.0), ("solved", 2.0)),
        (("time limit", 60.0, 9.0), ("failed: crash",)),
        (("time limit",), ("failed: crash",)),
        (("time limit", 60.0, 0.3), ("time limit", 60.0, 0.2)),
        (("optimum 0",), ("optimum 0",)),
    ]
    rows = [
        search(n, m, *result) for n, pair in enumerate(pairs) for m, result in zip("st", pair, strict=True)
    ]
    (duel,) = duels(cases_of(rows))
    assert (duel.first, duel.second, duel.wins, duel.ties, duel.losses) == ("s", "t", 3, 1, 1)


def test_a_higher_heuristic_wins_and_a_lower_relaxation():
    wins = {(duel.first, duel.second): duel.wins for duel in duels(cases_of(bounding_rows(1)))}
    assert (wins["greedy", "all-paths"], wins["threshold", "greedy"], wins["s", "t"]) == (1, 0, 1)


def test_runs_under_other_settings_are_not_mixed_in():
    old = [search(1, "s", "solved", time_limit=5.0), row(1, "relaxation", "s")]
    new = [
        row(1, "heuristic", "greedy", bounds=""),
        row(2, "relaxation", "s", bounds="tightened"),
        search(2, "s", "solved"),
    ]
    assert comparable(old + new) == new


def test_the_tables_show_times_gaps_failures_and_contradictions():
    searches = [
        search(1, "big-m", "time limit", gap=0.159),
        search(1, "s", "failed: crash"),
        search(1, "t", "solved", 2.5, upper=5.0),
    ]
    lines = [" ".join(line.split()) for line in table_lines(bounding_rows(1) + searches)]
    assert {"net1 -75.0% -25.0% -50.0%", "net1 37.5% 25.0% 50.0%", "net1 3 10 4 15.9% failed (2.5)"} <= {
        *lines
    }
    assert "net1, exact s: failed: crash" in lines
    assert [line.split(":")[0] for line in lines if "below a flow" in line] == ["net1, exact t"]


def test_a_heuristic_that_was_cut_short_is_mentioned():
    late = row(1, "heuristic", "greedy", status="time limit", lower=3.0)
    assert "stopped by the time limit: 1" in table_lines([late, search(1, "s", "time limit")])[-1]
