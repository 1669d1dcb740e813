import sys
from fractions import Fraction

import pytest

import dcmcf

LONG = Fraction(1, 10**5000)
INSTANCE = dcmcf.Instance(
    "", (dcmcf.Arc("a", "s", "t", 2),), (dcmcf.Commodity("k", "s", "t", 1, 1, (("a",),)),)
)
FLOW = (dcmcf.PathFlow("k", ("a",), LONG),)
CERTIFICATE = dcmcf.Certificate(INSTANCE, dcmcf.Lower(LONG, FLOW), dcmcf.Upper(1, {"steps": [10**5000]}))
SUMMARY = dcmcf.summarise(INSTANCE, FLOW)
VIOLATION = dcmcf.Violation("delay", "", "", LONG)


@pytest.mark.parametrize(
    "result",
    [
        dcmcf.Verdict(True, LONG),
        dcmcf.Solution(CERTIFICATE, LONG, Fraction(1), "gap", 0.5),
        dcmcf.Audit(LONG, None, (VIOLATION,)),
        dcmcf.Reduction((), INSTANCE, None, bound=LONG),
        *(CERTIFICATE, VIOLATION, SUMMARY, *SUMMARY.links, *SUMMARY.demands, *SUMMARY.routes),
    ],
    ids=lambda result: type(result).__name__,
)
def test_a_result_with_long_numbers_reads_as_without_pythons_limit(result):
    text, limit = repr(result), sys.get_int_max_str_digits()
    assert text.startswith(f"{type(result).__name__}(") and "0" * 5000 in text
    sys.set_int_max_str_digits(0)
    try:
        assert repr(result) == text
    finally:
        sys.set_int_max_str_digits(limit)
