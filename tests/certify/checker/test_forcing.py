"""The forcing rules on small networks that have nothing to do with 3-Partition."""

import json
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from certify.checker.certificate import Rejected, certificate_from_document
from certify.checker.flows import violations
from certify.checker.forcing import check_forcing
from certify.checker.verdict import check
from certify.problem.errors import InputError
from certify.problem.instance import Arc, Commodity, Instance, PathFlow

END = "contradiction"


def add(shows, **parts):
    return {"rule": "sum", "shows": shows, **parts}


def cases(path, used, unused, shows):
    return {"rule": "cases", "path": path, "used": used, "unused": unused, "shows": shows}


def prove(instance, gamma, *steps, sums=()):
    check_forcing(instance, Fraction(gamma), {"kind": "forcing", "sums": list(sums), "steps": list(steps)})


def two_links(latency="1/2"):
    """Each link carries at most 1 within the limit: the optimum is 2."""
    arcs = (Arc("a", "s", "t", 2), Arc("b", "s", "t", 3, latency))
    return Instance("", arcs, (Commodity("k", "s", "t", 1, 1, "all"),))


def at_most_one(path, arc):
    shows = [[path, "<=", "1"]]
    slope = {"arc:a": "-1", "arc:b": "-1/4"}[arc]
    return cases(path, [add(shows, delays={path: "1"}, at={arc: "1"}, terms={arc: slope})], [], shows)


TWO_LINKS = (
    at_most_one("path:0", "arc:a"),
    at_most_one("path:1", "arc:b"),
    add(END, terms={"commodity:k": 1}),
)


def test_a_throughput_just_above_the_optimum_is_refuted_and_the_optimum_is_not():
    prove(two_links(), 2 + Fraction(1, 10**40), *TWO_LINKS)
    with pytest.raises(Rejected, match=r"steps\[2\]: no contradiction follows"):
        prove(two_links(), 2, *TWO_LINKS)


def test_latency_counts():
    with pytest.raises(Rejected, match=r"steps\[1\].used\[0\]: 'path:1' <= '1' does not follow"):
        prove(two_links(latency="0.499"), 3, *TWO_LINKS)


def test_a_path_at_its_limit_when_idle_carries_nothing():
    steps = (TWO_LINKS[0], TWO_LINKS[2])
    prove(two_links(latency="2/3"), "1.001", *steps)
    with pytest.raises(Rejected):
        prove(two_links(latency="0.666"), "1.001", *steps)


def crossed(limit):
    """Commodity k crosses a and b, whose loads add up to 2 but cannot both be 1."""
    arcs = (Arc("a", "s", "m", "2"), Arc("b", "m", "t", "2"))
    own = (Commodity("x", "s", "m", "0.499", 9, "all"), Commodity("y", "m", "t", "0.501", 9, "all"))
    return Instance("", arcs, (Commodity("k", "s", "t", "1/2", limit, "all"), *own))


STRICT = (
    add([["path:0", ">=", "1/2"]], terms={"commodity:k": 1}),
    add(
        [["arc:a", ">=", "1"]],
        delays={"path:0": 1},
        at={"arc:a": 1, "arc:b": 1},
        terms={"arc:a": -1, "arc:b": -1, "commodity:k": 2, "commodity:x": 1, "commodity:y": 1},
    ),
    add(END, terms={"arc:a": 1, "commodity:k": -1, "commodity:x": -1}),
)


def test_tangents_fix_the_loads_only_when_they_leave_no_room():
    prove(crossed(2), 1, *STRICT)
    with pytest.raises(Rejected, match=r"steps\[1\]: 'arc:a' >= '1' does not follow"):
        prove(crossed(2 + Fraction(1, 10**50)), 1, *STRICT)


def test_arcs_of_one_link_add_their_delays_and_answer_to_either_name():
    arcs = (Arc("a", "s", "m", 2), Arc("b", "m", "n", 2), Arc("c", "n", "t", 3, 1))
    line = Instance("", arcs, (Commodity("k", "s", "t", 1, "7/2", "all"),))
    steps = (
        add([["path:0", ">=", 1]], terms={"commodity:k": 1}),
        add([["arc:b", ">=", 1]], terms={"arc:c": -1}),
        add(END, delays={"path:0": 1}, at={"arc:c": 1}, terms={"arc:a": "-9/4", "commodity:k": "9/4"}),
    )
    prove(line, "1.000001", *steps)
    with pytest.raises(Rejected, match=r"steps\[2\]"):
        prove(line, 1, *steps)
    with pytest.raises(Rejected, match="two arcs of one link"):
        prove(line, 2, add(END, terms={"arc:a": 1, "arc:b": 1}))


LIMIT_A = {"delays": {"path:0": 1}, "at": {"arc:a": 1}}


@pytest.mark.parametrize(
    ("steps", "reason"),
    [
        ([], "end without a contradiction"),
        ([add(END)], "no contradiction follows"),
        ([add([], **LIMIT_A)], "not known to be a used path"),
        ([add([], delays={"commodity:k": 1})], "not known to be a used path"),
        ([cases("path:0", [], [add([], **LIMIT_A)], [])], r"unused\[0\].*not known to be a used"),
        ([cases("path:0", [], [], []), add([], **LIMIT_A)], "not known to be a used"),
        ([cases("path:1", [add([], **LIMIT_A)], [], [])], "not known to be a used"),
        ([cases("path:0", [add([], delays={"path:0": -1})], [], [])], "is not positive"),
        ([cases("path:0", [add([], delays={"path:0": 0})], [], [])], "is not positive"),
        (
            [cases("path:0", [add([], delays={"path:0": 1}, at={"arc:a": 2})], [], [])],
            "not below the capacity",
        ),
        ([cases("path:0", [], [], [["path:0", "<=", 0]])], "does not follow"),
        ([cases("path:0", [], [], []), add([["path:0", "<=", 0]])], "does not follow"),
        (
            [cases("path:0", [add([["arc:a", "<=", 1]], **LIMIT_A)], [], [["arc:a", "<=", 1]])],
            "does not follow",
        ),
        ([cases("arc:a", [], [], [])], "is not a path"),
        ([cases("path:2", [], [], [])], "no quantity 'path:2'"),
        ([add([], terms={"path:0": 1})], "not made of other quantities"),
    ],
)
def test_a_step_that_does_not_follow_is_rejected(steps, reason):
    with pytest.raises(Rejected, match=reason):
        prove(two_links(), 2, *steps)


def test_what_one_case_shows_is_forgotten_after_it():
    shows = [["arc:a", "<=", 1]]
    with pytest.raises(Rejected, match=r"^steps\[1\]: 'arc:a' <= 1 does not follow"):
        prove(two_links(), 2, cases("path:0", [add(shows, **LIMIT_A), add(shows)], [], []), add(shows))


def test_an_inner_unused_case_keeps_only_the_outer_path_used():
    def nested(path):
        inner = cases("path:1", [], [add([], delays={path: "1"})], [])
        prove(two_links(), 3, cases("path:0", [inner], [], []), *TWO_LINKS)

    nested("path:0")
    with pytest.raises(Rejected, match="'path:1' is not known to be a used path"):
        nested("path:1")


@pytest.mark.parametrize(
    ("latency", "wrap", "name", "low", "high"),
    [
        ("1/2", False, "path:1", 0, 2),
        ("1/2", False, "arc:b", 0, 3),
        ("1/2", False, "sum:both", -4, 6),
        ("2/3", False, "path:1", 0, 0),
        ("1/2", True, "path:1", 0, 0),
    ],
)
def test_what_is_known_without_a_step(latency, wrap, name, low, high):
    def claim(relation, bound):
        step = add([[name, relation, str(bound)]])
        step = cases("path:1", [], [step], []) if wrap else step
        both = {"name": "both", "terms": {"path:0": "3", "path:1": "-2"}}
        with pytest.raises(Rejected) as error:
            prove(two_links(latency), 2, step, sums=[both])
        return "does not follow" not in str(error.value)

    hair = Fraction(1, 10**30)
    assert [claim(">=", low), claim("<=", high)] == [True, True]
    assert [claim(">=", low + hair), claim("<=", high - hair)] == [False, False]


def test_a_tangent_touches_at_the_lowest_load_unless_told():
    # The tangent to 1/2 + 1/(3 − y) at 0 reaches the limit of 1 at y = 3/2.
    def bound(most):
        prove(
            two_links(),
            3,
            cases("path:1", [add([["arc:b", "<=", most]], delays={"path:1": "1"})], [], []),
            *TWO_LINKS,
        )

    bound("3/2")
    with pytest.raises(Rejected, match="does not follow"):
        bound("1499/1000")


def test_one_impossible_case_is_no_contradiction():
    alone = [TWO_LINKS[1], add(END, terms={"commodity:k": 1})]
    with pytest.raises(Rejected, match=r"^steps\[0\]: no contradiction"):
        prove(two_links(), 2, cases("path:0", [], alone, END))


@pytest.mark.parametrize("gamma", [0, -1])
def test_the_empty_flow_cannot_be_refuted(gamma):
    with pytest.raises(Rejected, match="not positive"):
        prove(two_links(), gamma, add(END, terms={"commodity:k": 1}))


@pytest.mark.parametrize(
    ("proof", "reason"),
    [
        ({}, '"steps" is missing'),
        ({"steps": {}}, "expected a list"),
        ({"steps": [{"rule": "sum"}]}, '"shows" is missing'),
        ({"steps": [{"rule": ["sum"], "shows": []}]}, "not one of sum, cases"),
        ({"steps": [add("maybe")]}, "expected a list"),
        ({"steps": [add([["arc:a", "<", 2]])]}, r"expected \[quantity"),
        ({"steps": [add([[0, "<=", 2]])]}, "expected text"),
        ({"steps": [add([["arc:a", "<=", 2.0]])]}, "expected a number"),
        ({"steps": [add([], terms={"arc:a": "1e999999999"})]}, "exponent"),
        ({"steps": [{"rule": "cases", "shows": []}]}, '"path" is missing'),
        ({"steps": [*TWO_LINKS, add([])]}, "follows a contradiction"),
        ({"steps": [], "sums": [{"name": "q", "terms": {}}] * 2}, "defined twice"),
    ],
)
def test_a_malformed_proof_is_bad_input(proof, reason):
    with pytest.raises(InputError, match=reason):
        check_forcing(two_links(), Fraction(3), proof)


@pytest.mark.parametrize("claim", [["path:0", "<="], ["path:0", "<=", "9", "9"], "abc"])
def test_a_claim_has_three_parts(claim):
    with pytest.raises(InputError, match=r"expected \[quantity"):
        prove(two_links(), 3, add([claim]))


def test_a_sum_cannot_be_defined_by_itself():
    with pytest.raises(Rejected, match="no quantity 'sum:q'"):
        prove(two_links(), 2, sums=[{"name": "q", "terms": {"sum:q": 2}}])


def test_deep_cases_are_refused():
    step = add([])
    for _ in range(5000):
        step = cases("path:0", [step], [], [])
    with pytest.raises(InputError, match="nested more than 24"):
        prove(two_links(), 2, step)


def test_numbers_cannot_grow_without_bound():
    sums = [{"name": "0", "terms": {"arc:a": 1}}]
    sums += [{"name": str(i + 1), "terms": {f"sum:{i}": "9" * 1000}} for i in range(1000)]
    with pytest.raises(InputError, match="exact sums grow"):
        prove(two_links(), 2, sums=sums)


NUMBERS = st.sampled_from(["-2", "-1", "-1/4", "0", "1/4", "1/2", "1", "3/2"])
PATHS = st.sampled_from(["path:0", "path:1"])
WHOLES = st.sampled_from(["arc:a", "arc:b", "commodity:k", "sum:q"])


@given(st.data())
def test_no_run_of_accepted_steps_excludes_a_feasible_flow(data):
    instance, share = two_links(), data.draw(st.sampled_from([0, Fraction(1, 2), 1]))
    assert not list(violations(instance, (PathFlow("k", ("a",), share), PathFlow("k", ("b",), 1)), share + 1))
    value = {"path:0": share, "arc:a": share, "path:1": 1, "arc:b": 1, "commodity:k": share + 1}
    value["sum:q"] = 2 * share - 1
    sums = [{"name": "q", "terms": {"arc:a": 2, "path:1": -1}}]

    def accepted(steps):
        with pytest.raises(Rejected) as caught:
            prove(instance, share + 1, *steps, sums=sums)
        return "the steps end" in str(caught.value)

    steps = []
    for _ in range(4):
        path, name = data.draw(PATHS), data.draw(st.sampled_from(sorted(value)))
        parts = {"terms": data.draw(st.dictionaries(WHOLES, NUMBERS, max_size=3))}
        limit = {"delays": {path: 1}, "at": {"arc:a": data.draw(NUMBERS), "arc:b": data.draw(NUMBERS)}}
        for sign, side in (("<=", 1), (">=", -1)):
            for slack in (Fraction(-1, 1000), 0, Fraction(1, 2)):
                shows = [[name, sign, str(value[name] + side * slack)]]
                step = cases(path, [add(shows, **parts, **limit)], [add(shows, **parts)], shows)
                if accepted([*steps, step]):
                    assert slack >= 0
                    steps.append(step)


def test_the_example_in_the_specification_is_valid():
    page = (Path(__file__).parents[3] / "docs/reference/forcing.md").read_text(encoding="utf-8")
    example = json.loads(page.split("```json")[1].split("```")[0])
    assert check(certificate_from_document(example)).upper == Fraction("1.001")
