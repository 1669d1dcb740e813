from fractions import Fraction

import pytest

from certify.models.envelope import Domain, envelope, r, s, t
from proofs.second_opinions.envelope_opinion import _least, _real, envelope_check


def of(function):
    return lambda x, y, *parameters: function(x, y, Domain(*parameters))


def test_the_models_envelope_meets_the_definition():
    check = envelope_check(of(envelope))
    assert check.status == "passed", check.detail


def right_only_at_the_samples(x, y, domain):
    # The steps of the numerical derivative have far longer denominators than the samples.
    return envelope(x, y, domain) * (1 + y * (y.denominator > 10**15))


@pytest.mark.parametrize(
    ("wrong", "fault"),
    [
        (lambda *p: max(s(*p), t(*p)), "below"),
        (lambda *p: max(r(*p), t(*p)), "below"),
        (lambda *p: max(r(*p), s(*p)), "below"),
        (lambda x, y, _: x / (1 - y), "above"),
        (lambda *p: envelope(*p) * (1 + Fraction(1, 10**20)), "above"),
        (lambda x, y, d: envelope(x, y, d) + 0 / (1 - d.epsilon - y + x), "divides by zero"),
        (right_only_at_the_samples, "tangent plane"),
    ],
)
def test_a_wrong_formula_fails(wrong, fault):
    check = envelope_check(of(wrong))
    assert check.status == "failed"
    assert fault in check.detail


@pytest.mark.parametrize(
    "lowest", [Fraction(-1), Fraction(1, 1000), Fraction(3, 7), Fraction(9, 10), Fraction(2)]
)
def test_the_minimum_along_an_edge_is_found_to_the_tolerance(lowest):
    found = _least(lambda x, _: (x - _real(lowest)) ** 2, (0, 0), (1, 1))
    assert abs(found - _real((min(max(lowest, 0), 1) - lowest) ** 2)) < 1e-25
