from fractions import Fraction
from xml.etree import ElementTree

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from matplotlib.figure import Figure

from certify.models import envelope as pieces
from certify.problem.errors import InputError
from dcmcf.api.plotting import plot_envelope, plot_experiments
from dcmcf.experiments.analysis import cases_of
from dcmcf.experiments.records import append, open_results
from dcmcf.report.envelope_plot import regions
from dcmcf.report.experiment_plots import draw_experiments
from tests.dcmcf.experiments.samples import bounding_rows, search

tenths = st.integers(0, 9).map(lambda n: Fraction(n, 10))


@given(tenths.filter(bool), tenths, tenths, tenths)
def test_the_regions_fill_the_domain_and_each_is_where_its_piece_is_the_envelope(epsilon, theta, zeta, eta):
    assume(max(theta, eta) < 1 - epsilon)
    domain, area = pieces.Domain(epsilon, theta, zeta, eta), 0
    for name, (a, b, c) in regions(domain).items():
        x, y = (sum(axis) / 3 for axis in zip(a, b, c, strict=True))
        assert getattr(pieces, name.lower())(x, y, domain) == pieces.envelope(x, y, domain)
        area += ((b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1])) / 2
    # The domain's width is linear in y between tenths, so the midpoint rule is exact.
    heights = [Fraction(2 * n + 1, 20) for n in range(10)]
    assert area == sum(min(1 - zeta, y - theta) for y in heights if max(eta, theta) < y < 1 - epsilon) / 10


def test_the_envelope_command_writes_a_png_without_the_regions_that_are_empty(cli, tmp_path):
    result = cli("plot", "envelope", "--theta", "0", "--eta", "0", "--zeta", "1/10", "-o", "e.png", "--json")
    assert result.json == {"picture": "e.png"} and (tmp_path / "e.png").read_bytes().startswith(b"\x89PNG")
    assert list(regions(pieces.Domain(Fraction(1, 10), 0, Fraction(1, 10), 0))) == ["S"]


@pytest.mark.parametrize(
    "options", [{"epsilon": 0}, {"eta": 0.95}, {"zeta": 1}, {"theta": -1}, {"eta": "x"}, {"zeta": "1e400"}]
)
def test_a_domain_without_area_is_refused(tmp_path, options):
    with pytest.raises(InputError):
        plot_envelope(tmp_path / "e.svg", **options)
    assert not list(tmp_path.iterdir())


def test_the_experiments_are_drawn_with_names_as_text(tmp_path):
    results, picture = tmp_path / "r.csv", tmp_path / "r.svg"
    open_results(results, print)
    with pytest.raises(InputError, match="nothing to plot"):
        plot_experiments(results, picture)
    for row in [*bounding_rows(1, instance=r"$\bad$ 東京"), *bounding_rows(2, seed=0)]:
        append(results, row)
    for parts, output, message in (
        (["exact"], picture, "nothing"),
        (["x"], picture, "one of"),
        (None, "r.gif", ".png"),
    ):
        with pytest.raises(InputError, match=message):
            plot_experiments(results, output, parts=parts)
    append(results, search(1, "s", "failed: crash"))
    assert plot_experiments(results, picture) == ("heuristics", "relaxations", "exact")
    assert ElementTree.parse(picture).getroot().tag.endswith("svg")


def test_a_profile_counts_unsolved_and_failed_instances_against_the_method():
    rows = [
        search(1, "s", "solved", 5.0),
        search(2, "s", "time limit", gap=0.2),
        search(3, "s", "failed: x"),
        search(4, "s", "solved", 1.0),
    ]
    figure = Figure(layout="constrained")
    draw_experiments(figure, cases_of(rows), ["exact"])
    times, gaps = (axes.lines[0].get_xydata().tolist() for axes in figure.axes)
    assert times[:3] == [[0, 0], [1, 0.25], [5, 0.5]] and times[3][1] == 0.5
    assert gaps == [[0.001, 0.5], [0.2, 0.75], [0.4, 0.75]]
