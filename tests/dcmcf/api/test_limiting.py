from fractions import Fraction

import pytest

from dcmcf import Arc, Certificate, Commodity, Instance, Upper, write_report
from dcmcf.api.limiting import limiting_links

ARCS = [Arc("a", "s", "t", 2), Arc("b", "s", "t", 3), Arc("c", "t", "s", 5)]
INSTANCE = Instance("", ARCS, [Commodity("k", "s", "t", 1, 1, "all")])
BOUNDING = {"rule": "prices", "prices": [0, 0, 1], "high": [[0, 1]]}


@pytest.mark.parametrize(
    ("proof", "shares"),
    [
        ({"kind": "rents", "weights": [3, 4, 0]}, {"b": "0.8", "a": "0.2"}),
        (
            {"kind": "refutation", "steps": [BOUNDING, {"rule": "prices", "prices": [1, 1, -1]}]},
            {"b": "0.6", "a": "0.4"},
        ),
        ({"kind": "refutation", "steps": [BOUNDING, {"rule": "empty"}]}, {"c": "1"}),
        (
            {
                "kind": "projection",
                "steps": [
                    {"rule": "branch", "path": 0},
                    {"rule": "prices", "prices": [1, 0, 0]},
                    {"rule": "prices", "prices": [4, 2, 0], "pieces": [[0, 0, 9, 1, 1, 1]]},
                ],
            },
            {"a": "0.75", "b": "0.25"},
        ),
        ({"kind": "refutation", "steps": [{"rule": "empty"}]}, {}),
        (
            {
                "kind": "refutation",
                "steps": [{"rule": "limits", "low": [[0, 3], [1, 5]], "high": [[0, 3], [1, 4]]}],
            },
            {"b": 1},
        ),
        ({"kind": "stranded", "commodity": "k"}, {}),
    ],
)
def test_each_links_share_of_the_bound(proof, shares):
    links = limiting_links(Certificate(INSTANCE, upper=Upper(6, proof | {"unit": "1/10"})))
    assert [(link.id, link.share) for link in links] == [
        (name, Fraction(part)) for name, part in shares.items()
    ]


@pytest.mark.parametrize("unread", [{"prices": ["1", "2", "3"]}, {"prices": 7}, {"pieces": [[]]}])
def test_what_the_checker_had_no_need_to_read_names_no_link(tmp_path, unread):
    stranded = Instance("", ARCS, [Commodity("k", "s", "t", 1, "1/10", "all")])
    steps = [{"rule": "prices", "prices": [1, 1, 1]} | unread]
    proof = {"kind": "refutation", "unit": "1/1000", "scale": 10**9, "steps": steps}
    certificate = Certificate(stranded, upper=Upper(1, proof))
    assert write_report(certificate, tmp_path / "page.html").valid and not limiting_links(certificate)
