from decimal import Decimal
from fractions import Fraction
from itertools import permutations, product

import gmpy2
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from certify.problem import candidates
from certify.problem import exact_sums as sums
from certify.problem.document import instance_from_document, instance_to_document
from certify.problem.errors import InputError
from certify.problem.instance import Arc, Commodity, Instance, PathFlow, Position
from certify.problem.numbers import exact, float_above, float_below
from certify.problem.units import Units
from certify.problem.work import Meter

ARCS = [Arc("a", "s", "m", 2), Arc("b", "m", "t", 3, "1/10"), Arc("c", "m", "s", 3)]


def instance(arcs=ARCS, **changes):
    fields = {"id": "k", "source": "s", "target": "t", "size": 1, "max_delay": 2, "paths": [["a", "b"]]}
    return Instance(
        "n", arcs, [Commodity(**fields | changes)], [Position("s", 1.5, -2)], Units("Gbit/s", "ms", 500)
    )


@pytest.mark.parametrize(
    "tenth", [0.1, "0.1", "1/10", "1e-1", Decimal("0.1"), np.float64(0.1), np.float32(0.1), gmpy2.mpq(1, 10)]
)
def test_numbers_become_plain_fractions(tenth):
    values = [
        Arc("a", 1, 2, tenth).capacity,
        instance(size=tenth).commodities[0].size,
        PathFlow("k", ["a"], tenth).x,
    ]
    assert [(type(v), type(v.numerator), v) for v in values] == [(Fraction, int, Fraction(1, 10))] * 3


@pytest.mark.parametrize(
    "value", [float("nan"), float("inf"), True, None, 1j, "1/0", "1_0", "٣", "1e301", [1]]
)
def test_other_values_are_refused(value):
    with pytest.raises(InputError, match=r"^arc 'a': capacity: "):
        Arc("a", "s", "t", value)


def test_lists_become_tuples_and_documents_round_trip():
    built = instance()
    assert built.commodities[0].paths == (("a", "b"),)
    assert hash(instance_from_document(instance_to_document(built))) == hash(built)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"paths": ["a", "b"]}, "paths: expected a list, found 'a'"),
        ({"paths": [["b"]]}, "does not start at"),
        ({"paths": [["a"]]}, "not at the target"),
        ({"paths": [["a", "c", "a", "b"]]}, "visited twice"),
        ({"paths": [["a", "b"]] * 2}, "listed twice"),
        ({"paths": [["z"]]}, "unknown arc"),
        ({"target": "z"}, "unknown node"),
        ({"target": "s"}, "its source is its target"),
        ({"size": 0}, "size must be positive"),
        ({"max_delay": -1}, "limit must be positive"),
        ({"arcs": [*ARCS, ARCS[0]]}, "'a' is repeated"),
        ({"arcs": [*ARCS, Arc("d", "s", "t", 0)]}, "capacity must be positive"),
        ({"arcs": [*ARCS, Arc("d", "s", "t", 1, -1)]}, "latency must not be negative"),
        ({"arcs": [("a", "s", "t", 1.5)]}, "expected Arc objects"),
    ],
)
def test_an_ill_formed_instance_cannot_be_built(changes, message):
    with pytest.raises(InputError, match=message):
        instance(**changes)


@pytest.mark.parametrize("part", ["arcs", "commodities"])
def test_a_document_with_an_unknown_key_is_refused(part):
    document = instance_to_document(instance())
    document[part][0]["latancy"] = "5"
    with pytest.raises(InputError, match="unknown key 'latancy'"):
        instance_from_document(document)


def test_documents_hold_no_floats():
    with pytest.raises(InputError, match="expected a number"):
        exact(0.5, "x")


def test_all_paths_are_listed_within_a_limit(monkeypatch):
    dense = instance([Arc(a + b, a, b, 1) for a, b in permutations("stuvw", 2)], paths="all")
    assert len(set(candidates.candidate_paths(dense)[0])) == 1 + 3 + 6 + 6
    monkeypatch.setattr(candidates, "MAX_PATHS", 15)
    with pytest.raises(InputError, match="too many candidate paths"):
        candidates.candidate_paths(dense)


@given(st.fractions(min_value=0))
def test_floats_err_on_the_stated_side(value):
    assert Fraction(repr(float_below(value))) <= value <= Fraction(repr(float_above(value)))


def test_sums_are_bounded_in_size_and_in_work():
    terms = [gmpy2.mpq(1, 10**900 + i) for i in range(100)]
    assert sums.Adder().total(terms[:10], "load") == sum(terms[:10])
    with pytest.raises(InputError, match="load: the exact sums grow"):
        sums.Adder().total(terms, "load")
    adder = sums.Adder(Meter(15_000))
    adder.total(terms[:10], "load")
    with pytest.raises(InputError, match="load: the work takes more than the 15,000 operations"):
        adder.total(terms[:10], "load")


def test_numeric_text_is_read_as_python_reads_it():
    for length in range(5):
        for text in map("".join, product("07./e-+", repeat=length)):
            try:
                expected = Fraction(text)
            except (ValueError, ZeroDivisionError):
                with pytest.raises(InputError):
                    exact(text, "x")
            else:
                assert exact(f"\u00a0{text}\n", "x") == expected
    assert exact("-12.50E+300", "x") == -125 * 10**299
    assert type(exact(Fraction(np.int64(4)), "x").numerator) is int


@pytest.mark.parametrize(
    ("paths", "hops", "message"),
    [
        *(("all", hops, "positive whole number") for hops in (0, True, 2.0, "2")),
        ([["a", "b"]], 2, "does not go with listed paths"),
    ],
)
def test_a_bad_hop_limit(paths, hops, message):
    with pytest.raises(InputError, match=message):
        instance(paths=paths, max_hops=hops)
