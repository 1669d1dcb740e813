"""Weights for property tests, and the answer by brute force."""

from itertools import combinations

from hypothesis import strategies as st


def brute_force(weights):
    """Whether there is a partition, by trying every one."""
    m = len(weights) // 3

    def splits(left):
        return not left or any(
            (left[0] + left[a] + left[b]) * m == sum(weights)
            and splits([w for i, w in enumerate(left) if i not in (0, a, b)])
            for a, b in combinations(range(1, len(left)), 2)
        )

    return splits(list(weights))


@st.composite
def planted(draw, triplets=(2, 3), largest=(8, 10**12)):
    """Weights with a partition, and that partition."""
    m = draw(st.sampled_from(triplets))
    target = draw(st.integers(3, draw(st.sampled_from(largest))))
    weights = []
    for _ in range(m):
        first = draw(st.integers(1, target - 2))
        second = draw(st.integers(1, target - first - 1))
        weights += [first, second, target - first - second]
    order = draw(st.permutations(range(3 * m)))
    partition = tuple(tuple(sorted(order.index(3 * j + k) for k in range(3))) for j in range(m))
    return tuple(weights[i] for i in order), partition


@st.composite
def weight_lists(draw, triplets=(2, 3), largest=(8, 10**12)):
    """Planted weights, the same with one unit moved, or any small weights."""
    weights = list(draw(planted(triplets, largest))[0])
    kind = draw(st.sampled_from(["moved", "any", "planted"]))
    if kind == "any":
        return tuple(draw(st.integers(1, 9)) for _ in weights)
    if kind == "moved":
        weights[weights.index(max(weights))] -= max(weights) > 1
        weights[draw(st.integers(0, len(weights) - 1))] += 1
    return tuple(weights)
