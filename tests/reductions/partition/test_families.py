import pytest
from hypothesis import given
from hypothesis import strategies as st

from certify.problem.errors import InputError
from reductions.partition.families import FAMILIES, default_target, sample
from tests.reductions.partition.strategies import brute_force


@pytest.mark.parametrize("family", FAMILIES)
@given(
    n=st.sampled_from([6, 9, 12]), target=st.integers(60, 10**6), classic=st.booleans(), seed=st.integers()
)
def test_a_sample_is_what_its_family_promises(family, n, target, classic, seed):
    drawn = sample(family, n, target=target, classic=classic, seed=seed)
    assert drawn == sample(family, n, target=target, classic=classic, seed=seed)
    assert len(drawn.weights) == n and sum(drawn.weights) == target * n // 3
    assert all(target < 4 * w < 2 * target if classic else 0 < w < target for w in drawn.weights)
    assert drawn.answer == brute_force(drawn.weights) == (family == "yes")
    if family != "no":
        assert sorted(i for triplet in drawn.triplets for i in triplet) == list(range(n))
        misses = [sum(drawn.weights[i] for i in triplet) - target for triplet in drawn.triplets]
        assert sorted(filter(None, misses)) == ([] if family == "yes" else [-1, 1])


def test_seeds_differ_and_zero_is_one_of_them():
    assert len({sample("yes", 9, target=999, classic=False, seed=seed).weights for seed in (-1, 0, 1)}) == 3


@pytest.mark.parametrize("classic", [False, True])
@pytest.mark.parametrize("family", FAMILIES)
def test_the_default_target_serves_large_instances(family, classic):
    drawn = sample(family, 30, target=default_target(30), classic=classic, seed=1)
    assert drawn.answer == (family == "yes")


@pytest.mark.parametrize(
    ("family", "target", "classic", "reason"),
    [
        ("maybe", 50, False, "not one of yes, no, near-miss"),
        ("yes", 2, False, "too small"),
        ("yes", 8, True, "too small"),
        ("near-miss", 3, False, "too small"),
        ("no", 3, False, "found no proven NO instance"),
    ],
)
def test_an_impossible_request_is_explained(family, target, classic, reason):
    with pytest.raises(InputError, match=reason):
        sample(family, 6, target=target, classic=classic, seed=0)
