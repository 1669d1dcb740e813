"""What is shown as proved is what was proved, whatever the search offers."""

import pytest

from proofs.kernel.definitions import Definition
from proofs.kernel.rules import assume, certificate
from proofs.kernel.status import Attempt, judge
from proofs.kernel.terms import ProofError, applied, index, real
from proofs.tactics.notation import define, exists, forall, named, reals

x, y = reals("x y")
i = index("i", "I")


def attempt(claim, refute=lambda: None):
    """A true claim with its proof."""
    return Attempt("part", (), claim, {}, lambda: certificate(claim), refute)


def test_a_definition_cannot_capture_its_argument():
    is_top = define("IsTop", lambda a: forall(y, y <= a))
    assert is_top(x).args[0] is forall(y, y <= x)
    with pytest.raises(ProofError, match="capture"):
        exists(y, is_top(y))


def test_a_definition_means_the_same_at_every_argument():
    shifty = define("f", lambda x: x if x is real("x") else x + 1)
    assert shifty(y).args[0] is y
    with pytest.raises(ProofError, match="distinct variables"):
        Definition("f", (x, x), x)


@pytest.mark.parametrize(
    ("one", "other"),
    [
        (real("gamma"), real("γ")),
        (real("x1"), real("x_1")),
        (x, applied("x")),
        (x, named("x", y)),
        (named("c", x), named("c", y)),
        (applied("f", x), define("f", lambda x: x)(x)),
        (applied("f", i), applied("f", index("i", "J"))),
        (y, named("c", real("z") * named("y", x))),
    ],
)
def test_one_name_for_two_things_proves_nothing(one, other):
    assert all(judge("", "", [attempt(value >= value)]).status == "proved" for value in (one, other))
    result = judge("", "", [attempt(one + other >= other + one)])
    assert result.status == "unknown" and "stands for two things" in result.reason


def test_the_parts_of_a_statement_share_their_definitions():
    parts = [attempt(named("c", value) >= value) for value in (x, y)]
    assert judge("", "", parts).status == "unknown"


def test_a_free_index_is_shown_with_its_set():
    (part,) = judge("", "", [attempt(applied("f", i) >= applied("f", i))]).parts
    assert [line.text for line in part.given] == ["i∈I"]


@pytest.mark.parametrize(
    ("offered", "status"), [(1, "refuted"), (3, "unknown"), (-1, "unknown"), (1.0, "unknown")]
)
def test_a_counterexample_is_checked(offered, status):
    false = Attempt("part", (x > 0,), x > 2, {"x": 3}, lambda: assume(x > 2), lambda: {"x": offered})
    assert judge("", "", [false]).status == status
