"""The verified checker's reader is trusted, so it is held to the format on its own, with no screening."""

import json
from fractions import Fraction
from pathlib import Path

import pytest

from tests.formal.agreement import MALFORMED, agreed, by_coq

pytestmark = pytest.mark.usefixtures("built")

ARC = '{"id": "a", "from": "s", "to": "t", "capacity": "2"}'
COMMODITY = '{"id": "k", "from": "s", "to": "t", "size": "1", "max_delay": "1", "paths": "all"}'
FLOW = '[{"commodity": "k", "path": ["a"], "x": "1"}]'
TEXT = (
    '{"format": "dcmcf-certificate", "version": 1, "instance": {"format": "dcmcf-instance", "version": 1, '
    f'"arcs": [{ARC}], "commodities": [{COMMODITY}]}}, "lower": {{"gamma": "1/2", "flow": {FLOW}}}}}'
)


def changed(old, new):
    assert old in TEXT
    return TEXT.replace(old, new, 1)


@pytest.mark.parametrize(
    ("written", "value"),
    [
        *((written, Fraction(1, 10)) for written in ("0.1", "1e-1", "10E-2", '".1"', '"+0.10"', '"1.e-1"')),
        *(
            (written, Fraction(1, 10))
            for written in ('"02/20"', '".01e+1"', r'"\u0031/10"', r'" \t0.1\u3000\u0085"')
        ),
        ("-0", 0),
        ('"-7/3"', Fraction(-7, 3)),
        ('"1."', 1),
        ('"-010"', -10),
        ("-1e300", -(10**300)),
        ('"1e-300"', Fraction(1, 10**300)),
        ("0.1000000000000000000000000000001", Fraction(10**30 + 1, 10**31)),
    ],
)
def test_a_rational_is_read_exactly(written, value):
    assert agreed(changed('"1/2"', written)) == ("valid", value, None, False)


@pytest.mark.parametrize(
    "written",
    [
        *map(
            json.dumps,
            ["", " ", ".", "-", "--1", "+-1", "1/0", "0/0", "1/-2", "1/2/3", "1.5/2", "1/2e1", "1 / 2"],
        ),
        *map(
            json.dumps,
            ["1e", "e1", "1e1.5", "1e1e1", "1.2.3", "0x1", "0b1", "1_0", "١", "nan", "inf", "1,5", "- 1"],
        ),
        *(
            "NaN",
            "Infinity",
            "-Infinity",
            "true",
            "null",
            "[1]",
            "01",
            ".5",
            "1e-301",
            '"1e99999999999999999999"',
        ),
        '"0.' + "1" * 1000 + '"',
    ],
)
def test_what_is_no_rational(written):
    assert agreed(changed('"1/2"', written)) == MALFORMED


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('"capacity": "2"', '"capacity": "2", "capacity": "2"'),
        ('"capacity": "2"', r'"capacity": "2", "c\u0061pacity": "2"'),
        ('"arcs"', '"comment": {"a": 1, "a": 1}, "arcs"'),
        ('"capacity": "2"', '"capacity": "2", "latancy": "1"'),
        ('"capacity": "2"', '"capacity": "2", "latency": null'),
        ('"capacity": "2"', '"capacity": "2", "latency": "-1/9"'),
        ('"capacity": "2"', '"capacity": "0"'),
        ('"size": "1"', '"size": "0"'),
        ('"max_delay": "1"', '"max_delay": "0"'),
        ('"id": "a"', '"id": 1'),
        (ARC, f"{ARC}, {ARC}"),
        (COMMODITY, f"{COMMODITY}, {COMMODITY}"),
        (COMMODITY, ""),
        ('"to": "t", "size"', '"to": "s", "size"'),
        ('"to": "t", "size"', '"to": "T", "size"'),
        *(
            (', "paths": "all"', new)
            for new in ("", ', "paths": null', ', "paths": "every"', ', "paths": [[]]')
        ),
        *(
            ('"all"', new)
            for new in ('[["a"], ["a"]]', '[["b"]]', '[["a", "a"]]', '["a"]', '"all", "hops": 1')
        ),
        *(('"all"', f'"all", "max_hops": {hops}') for hops in ("0", "-1", "1.0", '"1"', "true")),
        ('"all"', '[["a"]], "max_hops": 1'),
        *(('"version": 1', f'"version": {version}') for version in ("2", '"1"', "true")),
        ("dcmcf-instance", "dcmcf-certificate"),
        ('"lower"', '"Lower"'),
        ('"arcs"', '"comment": (1, 2), "arcs"'),
        (TEXT, TEXT + TEXT),
        (TEXT, TEXT[:-1]),
        (TEXT, "[" * 100_000),
    ],
    ids=lambda text: text[:40],
)
def test_a_malformed_file(old, new):
    assert agreed(changed(old, new)) == MALFORMED


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('"version": 1', '"version": 1.0'),
        ('"id": "a"', r'"id": "\u0061"'),
        ('"all"', '"all", "max_hops": null'),
        ('"all"', f'"all", "max_hops": {10**40}'),
        ('"lower"', '"upper": null, "note": [1.5], "lower"'),
        ('"arcs": [', '"arcs": [{"id": "", "from": "t", "to": "t", "capacity": 1e300}, '),
    ],
)
def test_what_the_format_allows(old, new):
    assert agreed(changed(old, new))[0] == "valid"


@pytest.mark.parametrize(
    ("name", "mention", "answer"),
    [
        ("😀", r"\ud83d\ude00", "valid"),
        ("é", r"\u00e9", "valid"),
        ("é", r"e\u0301", "rejected"),
        ("a", "A", "rejected"),
    ],
)
def test_names_are_equal_if_their_code_points_are(name, mention, answer):
    assert agreed(changed('"id": "a"', f'"id": "{name}"').replace('["a"]', f'["{mention}"]'))[0] == answer


@pytest.mark.parametrize(
    "name", ["path:00", "path:+0", "path:2", "path", "arc:z", "arc", "commodity:", "sum:", "k"]
)
def test_an_unknown_quantity_is_rejected(name):
    document = json.loads(
        changed('"arcs": [', '"arcs": [{"id": "back", "from": "t", "to": "s", "capacity": 1}, ')
    )
    steps = [{"rule": "sum", "shows": [[known, ">=", 0]]} for known in ("path:0", "arc:back", name)]
    document["upper"] = {"gamma": 3, "proof": {"kind": "forcing", "steps": steps}}
    assert agreed(document) == ("rejected", "proof", 2)


def test_long_lists_do_not_overflow_the_stack():
    entries = 400_000
    entry = {"commodity": "k", "path": ["a"], "x": f"1/{entries}"}
    assert by_coq(changed(FLOW, json.dumps([entry] * entries)))[0] == "valid"


def test_the_example_in_the_forcing_specification():
    page = (Path(__file__).parents[2] / "docs/reference/forcing.md").read_text()
    assert agreed(page.split("```json")[1].split("```")[0]) == ("valid", None, Fraction(1001, 1000), True)
