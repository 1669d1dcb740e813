import base64
import hashlib
import re
import shutil
import subprocess
from dataclasses import replace
from fractions import Fraction

import pytest

from certify.checker.certificate import Certificate, Lower, Upper, certificate_to_document
from certify.formats.files import write_json
from certify.problem.instance import Arc, Commodity, Instance, PathFlow
from certify.problem.units import Units
from dcmcf.api.reducing import reduce
from dcmcf.api.reporting import write_report
from dcmcf.report.certificate import render_certificate
from tests.dcmcf.report.reading import Page


def two_links(name="two-links", s="s", a="a", k="k", gamma=2):
    """Link a is at its limit: 1/(2 − 1) = 1. Link b takes 1/(5 − 1)."""
    instance = Instance(name, [Arc(a, s, "t", 2), Arc("b", s, "t", 5)], [Commodity(k, s, "t", 1, 1, "all")])
    return Certificate(instance, Lower(Fraction(gamma), (PathFlow(k, [a], 1), PathFlow(k, ["b"], 1))))


@pytest.fixture
def report(tmp_path):
    def read(certificate):
        assert write_report(certificate, tmp_path / "page.html").valid
        page = Page((tmp_path / "page.html").read_text("utf-8"))
        page.assert_self_contained()
        return page

    return read


def test_a_routing_shows_its_loads_paths_and_slack(report):
    text = report(two_links()).text
    assert "At least 2 " in text and "Upper bound not claimed" in text
    bottlenecks = text[text.index("Bottlenecks") : text.index("At their")]
    assert "s → t a 1 2 50.0% 1" in bottlenecks and "s → t b" not in bottlenecks
    assert "s → t k 1 2 1 1 at limit 0" in text
    assert "50.0% s → t (by b) 1 0.25 0.75" in text


def test_bounds_and_gap_are_rounded_outward():
    certificate = replace(two_links(gamma="5/3"), upper=Upper(Fraction(16, 3), {"kind": "refutation"}))
    text = Page(render_certificate(certificate)).text
    assert "At least 1.66666 " in text and "At most 5.33334 " in text and "Gap 220%" in text
    assert "Lower 5/3 Upper 16/3" in text


@pytest.mark.parametrize(
    ("lower", "upper", "sentence"),
    [
        ("1", "2", "demands fit as they are given."),
        ("1/2", "1", "does not settle"),
        ("1/2", "0.9", "do not fit"),
    ],
)
def test_whether_the_demands_fit(lower, upper, sentence):
    certificate = replace(two_links(gamma=lower), upper=Upper(Fraction(upper), {"kind": "refutation"}))
    text = Page(render_certificate(certificate)).text
    assert sentence in text and ("does not settle" in text) == (sentence == "does not settle")


def test_figures_are_in_the_instances_units(report):
    certificate = two_links()
    instance = replace(certificate.instance, units=Units("kbit/s", "ms", 250))
    text = report(replace(certificate, instance=instance)).text
    assert "Load (kbit/s)" in text and "s → t b 2 10 20.0% 250" in text


def test_a_proof_alone_shows_a_strict_bound_and_no_loads(report):
    text = report(reduce([4, 4, 4, 4, 4, 6], certify=True).certificate).text
    assert "Less than 1 " in text and "do not fit" in text and "stands for a chain" in text
    assert "Utilisation" not in text and "Bottlenecks" not in text


@pytest.mark.parametrize("lower", [None, Lower(Fraction(0), ())])
@pytest.mark.parametrize(
    ("paths", "cause"),
    [("all", "takes 0.5 in an empty network, and its limit is 0.25"), ([], "no candidate path")],
)
def test_optimum_zero_gives_its_cause(report, lower, paths, cause):
    instance = Instance("", [Arc("a", "s", "t", 2)], [Commodity("k", "s", "t", 1, "1/4", paths)])
    text = report(
        Certificate(instance, lower, Upper(Fraction(0), {"kind": "stranded", "commodity": "k"}))
    ).text
    assert "Exactly 0" in text and cause in text


def test_an_empty_flow_claims_no_more_than_zero(report):
    text = report(replace(two_links(), lower=Lower(Fraction(0), ()))).text
    assert "At least 0 " in text and "Exactly" not in text and "achieves" not in text


@pytest.mark.parametrize(
    "name", ["</title><script>x</script>", '"><img src=x onerror=y>', "{{ 7*7 }} &amp; Zoë"]
)
def test_names_stay_text(report, name):
    page = report(two_links(name, name, name, name))
    assert f"{name} → t (by {name})" in page.text and page.text.startswith(name)


def test_controls_in_names_are_spelled_out(report):
    assert "a\\u202eb\\x00\\ud800 → t" in report(two_links(s="a\u202eb\x00\ud800")).text


def test_numbers_beyond_a_float_are_shown(report):
    huge = Fraction(10) ** 400
    instance = Instance("huge", [Arc("a", "s", "t", 4 * huge)], [Commodity("k", "s", "t", 1, 1, "all")])
    assert "At least 1e+400" in report(Certificate(instance, Lower(huge, (PathFlow("k", ["a"], huge),)))).text


def test_every_one_of_many_demands_is_listed_with_the_tightest_first(report):
    demands = [Commodity(f"k{n}", "s", "t", 1, 3000 - n, [["a"]]) for n in range(2000)]
    flow = tuple(PathFlow(k.id, ["a"], 1) for k in demands)
    page = report(
        Certificate(Instance("many", [Arc("a", "s", "t", 2001)], demands), Lower(Fraction(1), flow))
    )
    assert re.findall(r"s → t k(\d+)", page.text) == [str(n) for n in reversed(range(2000))]
    assert [box["data-filters"] for box in page.all("input")] == ["demands"]


@pytest.mark.skipif(not shutil.which("chromium"), reason="there is no Chromium")
def test_the_filter_finds_a_demand_by_its_ends_in_rows_and_in_text(tmp_path):
    ends = [f"end{n:03}" for n in range(600)]
    arcs = [Arc("in", "start", "hub", 10**4), *(Arc(end, "hub", end, 10) for end in ends)]
    demands = [Commodity(f"start>{end}", "start", end, 1, 1 + n, "all") for n, end in enumerate(ends)]
    flow = tuple(PathFlow(k.id, ["in", k.target], 1) for k in demands)
    source = render_certificate(Certificate(Instance("star", arcs, demands), Lower(Fraction(1), flow)))
    found = {"": 600, "hub": 0, "END00": 10, "start → end001": 1, "start>end599": 1, "start -> end5": 100}
    typing = f"""<script>const box = document.querySelector("input");
        document.title = {[*found]}.map(words => {{
          box.value = words;
          box.dispatchEvent(new Event("input"));
          return box.nextElementSibling.textContent;
        }})</script>"""
    page = tmp_path / "page.html"
    page.write_text(re.sub("<meta http-equiv.*", "", source).replace("</body>", typing), "utf-8")
    off = ["gpu", "quic", "background-networking", "component-update", "sync"]
    flags = ["--headless", "--no-sandbox", "--no-first-run", *(f"--disable-{name}" for name in off)]
    command = ["chromium", *flags, f"--user-data-dir={tmp_path / 'profile'}", "--dump-dom", page.as_uri()]
    shown = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=300).stdout
    assert re.search("<title>(.*?)</title>", shown)[1].split(",") == [f"{n} of 600" for n in found.values()]


def test_the_pages_policy_admits_its_own_script_and_nothing_else():
    source = render_certificate(two_links())
    digest = hashlib.sha256(re.search(r"<script>(.*)</script>", source, re.S)[1].encode()).digest()
    policy = next(meta["content"] for meta in Page(source).all("meta") if "http-equiv" in meta)
    assert policy.startswith("default-src 'none'") and base64.b64encode(digest).decode() in policy


def test_the_command_writes_only_a_valid_certificates_page(cli, tmp_path):
    write_json(tmp_path / "good.json", certificate_to_document(two_links()))
    write_json(tmp_path / "bad.json", certificate_to_document(two_links(gamma=3)))
    rejected = cli("report", "bad.json", "-o", "page.html", "--json")
    assert (rejected.returncode, rejected.json["valid"]) == (1, False) and "lower bound" in rejected.json[
        "reason"
    ]
    assert not (tmp_path / "page.html").exists()
    accepted = cli("report", "good.json", "-o", "page.html", "--json")
    assert accepted.json == {"valid": True, "lower": 2, "upper": None, "page": "page.html", "ignored": []}
    assert "two-links" in (tmp_path / "page.html").read_text("utf-8")
    assert cli("report", "good.json", "-o", "good.json").returncode == 2
