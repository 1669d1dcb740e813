"""The rules of a refutation on cases small enough to work out on paper, each at its exact threshold."""

from dataclasses import replace
from fractions import Fraction

import pytest

from certify.checker.cases import Case, rounded_problem
from certify.checker.prices import Piece
from certify.checker.step_reader import weighted_sum
from dcmcf import Arc, Certificate, Commodity, InputError, Instance, Upper, check

# With unit 1 and scale 1200 the delays at load y are 1200/(capacity − y), and the budgets are 60, 90 and 200.
#   paths: 0 = k on a    1 = k on b    2 = m on a, c    3 = n on b
ARCS = [Arc("a", "s", "t", 100), Arc("b", "s", "t", 60), Arc("c", "t", "u", 40)]
COMMODITIES = [
    Commodity("k", "s", "t", 50, "1/20", [["a"], ["b"]]),
    Commodity("m", "s", "u", 10, "3/40", [["a", "c"]]),
    Commodity("n", "s", "t", 20, "1/6", [["b"]]),
]
INSTANCE = Instance("small", ARCS, COMMODITIES)


def outcome(*steps, gamma=1, instance=INSTANCE, **header):
    """The reason for rejection, "open" if every step holds but a case is left, or "closed"."""
    proof = {"kind": "refutation", "unit": "1", "scale": 1200, "steps": list(steps)} | header
    verdict = check(Certificate(instance, upper=Upper(gamma, proof)))
    return "closed" if verdict.valid else "open" if "cases open" in verdict.reason else verdict.reason


def limits(**bounds):
    return {"rule": "limits", **bounds}


def prices(*values, **rest):
    return {"rule": "prices", "prices": list(values), **rest}


def branch(path):
    return {"rule": "branch", "path": path}


EMPTY = {"rule": "empty"}


def test_rounding_only_relaxes():
    arcs = [Arc("a", "s", "m", "21/2", "1/7"), Arc("b", "m", "t", 9, "2/7")]
    instance = Instance("", arcs, [Commodity("k", "s", "t", "11/3", "10/7", "all")])
    problem = rounded_problem(instance, Fraction(5), Fraction(2), 5)
    assert (problem.capacity, problem.size, problem.budget) == ([6, 5], [9], [15 - 1 - 2])
    assert (problem.delay(0, 4), problem.tangent(0, 4, 5), problem.tangent(0, 4, 1)) == (2, 3, -2)


def test_a_path_at_its_limit_with_no_load_is_never_live():
    def instance(limit):
        return Instance("", [Arc("a", "s", "t", 3, "1/6")], [Commodity("k", "s", "t", 1, limit, "all")])

    assert outcome(EMPTY, instance=instance("1/2")) == "closed"
    assert rounded_problem(instance("1/2"), Fraction(1), Fraction(1), 1).budget == [-1]
    assert "not empty" in outcome(EMPTY, instance=instance(Fraction(1, 2) + Fraction(1, 10**30)))
    assert "gamma is not positive" in outcome(EMPTY, instance=instance("1/2"), gamma=0)


@pytest.mark.parametrize(("arc", "least"), [(0, 10), (1, 20), (2, 10)])
def test_commodities_that_must_cross_give_a_low(arc, least):
    assert outcome(limits(low=[[arc, least]])) == "open"
    assert outcome(limits(low=[[arc, least + 1]])) == (
        f"upper bound: step 0 (limits): the load of arc {arc} is not shown to be at least {least + 1}"
    )


@pytest.mark.parametrize(
    ("gamma", "arc", "most"),
    [
        (1, 0, 60),  # all that can cross
        (1, 2, 10),
        (1, 1, 40),  # above 40 only n is on time, and it is too small
        (2, 0, 80),  # m must cross, and has 60 of its budget left for a
        (3, 1, 54),  # n must cross
    ],
)
def test_limits_give_a_high(gamma, arc, most):
    assert outcome(limits(high=[[arc, most]]), gamma=gamma) == "open"
    assert f"arc {arc} is not shown to be at most {most - 1}" in outcome(
        limits(high=[[arc, most - 1]]), gamma=gamma
    )


def test_a_branch_takes_the_path_off_and_then_on():
    # With path 0 off, k and n overfill b; so do they once path 1 is off with a limited to 80.
    overfill = [limits(low=[[1, 70]]), EMPTY]
    assert outcome(branch(0), *overfill) == "open"
    assert "step 3 (limits)" in outcome(branch(0), *overfill, *overfill)
    assert "step 1 (limits)" in outcome(branch(1), *overfill)


def test_the_cases_left_open_are_counted():
    proof = {"kind": "refutation", "unit": "1", "scale": 1200, "steps": [branch(0), branch(1)]}
    reason = check(Certificate(INSTANCE, upper=Upper(1, proof))).reason
    assert reason == "upper bound: the proof ends after 2 steps with 3 of its cases open"


def test_a_path_that_is_on_caps_its_own_arcs_only():
    close_off = [branch(1), limits(low=[[0, 132]]), EMPTY]
    gamma = Fraction(11, 5)  # n has size 44, so it alone could exceed path 1's cap of 40
    assert "at most 40" in outcome(limits(high=[[1, 40]]), gamma=gamma)
    assert outcome(*close_off, limits(high=[[1, 40]]), gamma=gamma) == "open"
    assert "at most 39" in outcome(*close_off, limits(high=[[1, 39]]), gamma=gamma)
    assert "at most 79" in outcome(*close_off, limits(high=[[0, 79]]), gamma=gamma)
    assert outcome(*close_off, limits(low=[[1, 44]]), EMPTY, gamma=gamma) == "closed"


@pytest.mark.parametrize(
    ("low", "high", "off", "on", "empty"),
    [
        ([0, 0, 0], [100, 60, 40], [], [], False),
        ([5, 5, 5], [5, 5, 5], [0], [1, 2, 3], False),
        ([6, 5, 5], [5, 5, 5], [], [], True),
        ([5, 5, 6], [5, 5, 5], [], [], True),
        ([0, 60, 0], [100, 60, 40], [], [], True),
        ([0, 40, 0], [100, 60, 40], [0], [1], False),
        ([0, 41, 0], [100, 60, 40], [], [], False),
        ([0, 41, 0], [100, 60, 40], [], [1], True),
        ([0, 41, 0], [100, 60, 40], [0], [], True),
        ([0, 0, 0], [100, 60, 40], [2], [], True),
        ([0, 0, 0], [100, 60, 40], [3], [], True),
    ],
)
def test_which_cases_are_empty(low, high, off, on, empty):
    problem = rounded_problem(INSTANCE, Fraction(1), Fraction(1), 1200)
    assert Case(problem, low, high, frozenset(off), frozenset(on)).empty is empty


def test_prices_close_a_case_only_with_a_positive_sum():
    # Arcs a and b hold 160 together, and the demands are 80 times gamma.
    assert "the prices give no contradiction" in outcome(prices(1, 1, 0), gamma=2)
    assert outcome(prices(1, 1, 0), gamma=Fraction(101, 50)) == "closed"
    assert "step 1 (empty): every case is already closed" in outcome(prices(1, 1, 0), EMPTY, gamma=3)


def test_prices_give_bounds():
    # At gamma 3/2, a carries what b cannot: 120 − 60. The rule keeps one unit in hand, for strictness.
    gamma = Fraction(3, 2)
    assert outcome(prices(1, 1, 0, low=[[0, 59]]), gamma=gamma) == "open"
    assert "at least 60" in outcome(prices(1, 1, 0, low=[[0, 60]]), gamma=gamma)
    assert "at least 500" in outcome(prices(1, 1, 0, low=[[0, 500]]), gamma=gamma)
    assert outcome(prices(-1, 0, 0, high=[[0, 91]]), gamma=gamma) == "open"
    assert "at most 90" in outcome(prices(-1, 0, 0, high=[[0, 90]]), gamma=gamma)
    assert "at most -5" in outcome(prices(-1, 0, 0, high=[[0, -5]]), gamma=gamma)


def test_a_bound_is_kept_and_a_weaker_one_changes_nothing():
    narrow, widen = limits(high=[[0, 80], [1, 54]]), limits(high=[[0, 1000], [1, 55]], low=[[0, -7]])
    assert outcome(narrow, widen, prices(1, 1, 0), gamma=Fraction(17, 10)) == "closed"
    assert "no contradiction" in outcome(narrow, widen, prices(1, 1, 0), gamma=Fraction(167, 100))
    assert "no contradiction" in outcome(widen | {"high": []}, prices(-1, 0, 0))


def test_the_sum_with_every_kind_of_multiplier():
    problem = rounded_problem(INSTANCE, Fraction(1), Fraction(1), 1200)
    case = Case(problem, [10, 20, 10], [60, 50, 10], on=frozenset({3}))
    step = prices(3, -2, 1, factor=10, grid=6, on=[[3, 7]], paths=[[1, 2, 9], [2, 1, 4, -3]])
    step["pieces"] = [[1, 2, 1, 5, 6, -4]]
    weighted = weighted_sum(step, case, "step")
    # On a the tangent at 10 is 13 there and 20 at 60. k gains nothing; m must cross and gains 40 − q.
    assert weighted.arc_term(0, 10, 10) == -30 * 10 - 10 * (40 - 13)
    assert weighted.arc_term(0, 10, 60) == -30 * 60 - 10 * (40 - 20)
    # On b the first piece, 20 to 45, touches at 30. k gains 10 + 90 − 2q if that is positive, and n gains θ.
    assert weighted.arc_term(1, 20, 20) == 7 * 26 + 30 * 20 - 50 * (100 - 52) - 20 * 10
    assert weighted.arc_term(1, 44, 44) == 7 * 58 + 30 * 44 - 20 * 10
    # The second starts at 45, which k cannot bear, and touches at 50.
    assert weighted.arc_term(1, 46, 50) == 7 * 72 - 20 * 46 + 20 * 40
    assert weighted.arc_term(1, 45, 45) == 7 * 60 - 20 * 45 + 20 * 40
    assert weighted.arc_term(2, 10, 10) == -10 * 10 - 10 * (-30 - 40)
    paths = 50 * min(30, -20 + 90 - 2 * 60) + 10 * (30 + 10 + 40 - 30 - 90) + 20 * -20
    assert weighted._total == -2000 - 1818 + 600 - 7 * 200 + paths


def test_a_path_counts_on_a_piece_whose_start_uses_up_its_slack():
    problem = rounded_problem(INSTANCE, Fraction(1), Fraction(1), 1200)
    step = prices(0, 0, 0, grid=2, paths=[[1, 0, 9]], pieces=[[1, 0, 0, 1, 1, 0]])
    assert weighted_sum(step, Case(problem, [0, 30, 0], [9, 50, 9]), "").arc_term(1, 41, 50) == -50 * 9
    assert weighted_sum(step, Case(problem, [0, 32, 0], [9, 50, 9]), "").arc_term(1, 42, 50) == 0


def test_a_path_is_late_by_a_single_unit():
    problem = replace(rounded_problem(INSTANCE, Fraction(1), Fraction(1), 1200), budget=[12, 19, 90, 200])
    case = Case(problem, [0, 0, 0], problem.capacity)
    assert (case.live, case.empty) == ([True, False, True, True], False)
    assert Case(problem, on=[1]).empty


def test_weights_must_not_be_negative_and_only_paths_that_are_on_have_their_own():
    assert "weight is negative" in outcome(prices(1, 1, 0, paths=[[0, -1, 0]]), gamma=3)
    assert "path 0 is not on" in outcome(prices(1, 1, 0, on=[[0, 1]]), gamma=3)
    off_then_on = [branch(0), prices(1, 1, 0)]
    assert "path 0 is not on" in outcome(branch(0), prices(1, 1, 0, on=[[0, 1]]), gamma=3)
    assert "weight is negative" in outcome(*off_then_on, prices(1, 1, 0, on=[[0, -1]]), gamma=3)
    assert outcome(*off_then_on, prices(1, 1, 0, on=[[0, 0]]), gamma=3) == "closed"


def test_an_empty_case_needs_no_proof_but_must_be_closed():
    assert "step 0 (empty): the case is not empty" in outcome(EMPTY)
    emptied = limits(low=[[1, 60]])
    assert outcome(emptied, limits(low=[[0, 99]]), prices(low=[[0, 99]]), limits(), gamma=3) == "open"
    assert outcome(emptied, limits(low=[[0, 99]]), prices(), gamma=3) == "closed"
    assert outcome(limits()) == outcome() == outcome(prices(0, 0, 0, low=[[0, 0]])) == "open"
    assert (
        outcome(limits(high=[[0, 100]], low=[[0, 0]]), prices(0, 0, 0, high=[[0, 100]], low=[[0, 0]]))
        == "open"
    )


@pytest.mark.parametrize(
    ("step", "message"),
    [
        ({"rule": "magic"}, "is not a rule"),
        ({}, '"rule" is missing'),
        (branch(True), "whole numbers"),
        ({"rule": "branch"}, '"path" is missing'),
        (limits(low=None), "expected a list"),
        (limits(low=[[0]]), "too short"),
        (limits(low=[[0, 1, 2]]), "rows of two"),
        (limits(low=[[0, 1], [0, 2]]), "repeats"),
        (limits(high=[[0, Fraction(199, 2)]]), "whole numbers"),
        ({"rule": "prices"}, '"prices" is missing'),
        (prices(1, 1, 0.0), "whole numbers"),
        (prices(1, 1, -(2**1024)), "1024 bits"),
        (prices(1, 1, 0, factor=0), "positive"),
        (prices(1, 1, 0, grid=0), "positive"),
        (prices(1, 1, 0, pieces=[[0, 0]]), "in order on the grid"),
        (prices(1, 1, 0, pieces=[[0, 0, 0, 1]]), "in order on the grid"),
        (prices(1, 1, 0, pieces=[[0, 2, 0]]), "in order on the grid"),
        (prices(1, 1, 0, pieces=[[0, -1, 0]]), "in order on the grid"),
        (prices(1, 1, 0, pieces=[[0, 0, 0, 2, 0, 0]]), "in order on the grid"),
        (prices(1, 1, 0, grid=4, pieces=[[0, 0, 0, 3, 0, 0, 2, 0, 0]]), "in order on the grid"),
        (prices(1, 1, 0, pieces=[[]]), "too short"),
    ],
)
def test_a_malformed_step_is_named(step, message):
    with pytest.raises(InputError, match=r"steps\[1\]") as error:
        outcome(limits(), step, gamma=3)
    assert message in str(error.value)


@pytest.mark.parametrize(
    ("step", "reason"),
    [
        (branch(4), "there is no path 4"),
        (branch(-1), "there is no path -1"),
        (limits(low=[[3, 0]]), "there is no arc 3"),
        (prices(1, 1), "there are 2 prices for 3 arcs"),
        (prices(1, 1, 0, 0), "there are 4 prices for 3 arcs"),
        (prices(1, 1, 0, on=[[4, 0]]), "there is no path 4"),
        (prices(1, 1, 0, pieces=[[3, 0, 0]]), "there is no arc 3"),
        (prices(1, 1, 0, paths=[[2, 0, 0]]), "path 2 needs a weight and 2 tolls"),
        (prices(1, 1, 0, paths=[[2, 0, 0, 0, 0]]), "path 2 needs a weight and 2 tolls"),
    ],
)
def test_a_step_that_does_not_fit_the_instance_is_rejected(step, reason):
    assert outcome(limits(), step, gamma=3) == f"upper bound: step 1 ({step['rule']}): {reason}"


def test_the_grid_stops_short_of_the_capacity():
    problem = rounded_problem(INSTANCE, Fraction(1), Fraction(1), 1200)
    step = prices(1, 0, 0, grid=3, pieces=[[0, 0, 5, 1, 2, 6, 2, 3, 7]])
    weighted = weighted_sum(step, Case(problem, [0, 0, 0], problem.capacity), "")
    assert weighted.pieces[0] == [Piece(0, 0, 5), Piece(33, 66, 6), Piece(66, 99, 7)]
    assert outcome(prices(1, 1, 0, pieces=[[0, 1, 0, 1, 1, 0]]), gamma=3) == "closed"


@pytest.mark.parametrize(
    "header", [{"unit": "0"}, {"unit": "-1"}, {"scale": 0}, {"steps": {}}, {"kind": "faith"}]
)
def test_a_malformed_header(header):
    with pytest.raises(InputError, match=next(iter(header))):
        outcome(**header)
