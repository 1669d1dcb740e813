import json
from fractions import Fraction as F
from pathlib import Path

import networkx as nx
import pytest

from certify.formats.assembly import candidates, every_path, shortest
from certify.problem.errors import InputError
from certify.problem.instance import Arc, Commodity, DefaultPaths, Instance
from certify.problem.units import Units
from dcmcf.api.loading import load, save

EXAMPLES = Path(__file__).parents[3] / "examples"
TWO_LINKS = EXAMPLES / "two-links.json"
LINKS, DEMANDS = EXAMPLES / "islands-links.csv", EXAMPLES / "islands-demands.csv"


def one_link(capacity, size, **options):
    return load(nx.DiGraph([("s", "t", {"capacity": capacity})]), demands={("s", "t"): size}, **options)


@pytest.mark.parametrize(
    "rate",
    [
        "12 Mbit/s",
        "12M",
        "12mbps",
        "12 Mb/s",
        "0.012Gbit/s",
        "1.2e7 bps",
        "1.5 Mbyte/s",
        "12000 kbit/s",
        "1000 pps",
    ],
)
@pytest.mark.parametrize("time", ["20ms", "0.02 s", "20000µs", "20000 US", "1/50 sec"])
def test_units_convert_exactly(rate, time):
    instance = one_link(rate, "1 kbit/s", max_delay=time)
    k = instance.commodities[0]
    assert (instance.arcs[0].capacity, k.size, k.max_delay) == (1000, F(1, 12), F(1, 50))


@pytest.mark.parametrize("size", [500, "500B", "500 bytes", "4000 bits"])
def test_packet_size(size):
    instance = one_link(4, 1, packet_size=size, rate_unit="Mbps", max_delay=5, time_unit="ms")
    assert (instance.arcs[0].capacity, instance.commodities[0].max_delay) == (1000, F(1, 200))
    assert instance.units == Units("Mbit/s", "ms", 500)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"max_delay": "20ms"}, "--rate-unit"),
        ({"max_delay": 20, "rate_unit": "Mbit/s"}, "--max-delay: 20 has no unit"),
        ({"max_delay": "20 Mbit/s"}, "not a unit of time"),
        ({"max_delay": 0}, "above zero"),
        ({"paths": 0}, "--paths"),
        ({"paths": 10**9}, "--paths"),
        ({"packet_size": "-1"}, "negative"),
        ({"gravity": 1}, "exclude each other"),
        ({"latency_per_km": 1}, "no lengths"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(InputError, match=message):
        one_link(4, 1, **options)


def test_a_saved_instance_loads_as_it_was_and_takes_a_new_packet_size(tmp_path):
    instance = load(LINKS, demands=DEMANDS, max_delay="20ms")
    save(instance, file := tmp_path / "i.json")
    notes = []
    assert load(file, on_note=notes.append) == instance == load(instance)
    assert not notes
    assert "São Roque" in file.read_text(encoding="utf-8")
    assert load(file, packet_size=500, paths=10, override=True) == load(
        LINKS, demands=DEMANDS, max_delay="20ms", packet_size=500
    )


def test_the_source_wins_unless_overridden(caplog):
    options = {"capacity": 9, "max_delay": 7, "paths": 1}
    assert load(TWO_LINKS, **options) == load(TWO_LINKS)
    assert caplog.text.count("add --override") == 3
    changed = load(TWO_LINKS, **options, override=True)
    assert [arc.capacity for arc in changed.arcs] == [9, 9]
    assert (changed.commodities[0].max_delay, changed.commodities[0].paths) == (7, (("a",),))


@pytest.mark.parametrize(("max_hops", "count", "longest"), [(None, 16, 4), (3, 10, 3)])
def test_all_paths_are_not_listed(cli, tmp_path, max_hops, count, longest):
    instance = load(nx.complete_graph(5), demands=[(0, 1, 1)], paths="all", max_hops=max_hops)
    [k] = instance.commodities
    assert (k.paths, k.max_hops, k.max_delay) == ("all", max_hops, F(11, 10) * F(longest, 1000))
    save(instance, tmp_path / "i.json")
    assert load(tmp_path / "i.json") == load(instance) == instance
    assert cli("convert", "i.json", "--json").json["paths"] == count


def test_the_rule_for_limits_falls_back_where_paths_are_too_many(monkeypatch, caplog):
    def limit():
        return load(nx.complete_graph(5), demands=[(0, 1, 1)], paths="all").commodities[0].max_delay

    monkeypatch.setattr(every_path, "MAX_PATHS", 15)
    assert limit() == F(11, 10) * F(3, 1000)
    assert "10 shortest paths when empty, since all paths are too many" in caplog.text
    monkeypatch.setattr(shortest, "MAX_PATHS", 9)
    assert limit() == F(11, 10) * F(1, 1000)


def test_only_defaulted_candidates_are_marked():
    options = {"demands": [(0, 1, 1)], "max_hops": 3}
    instance = load(nx.complete_graph(5), **options)
    for loaded, hops in (instance, 3), (load(instance), 3), (load(instance, max_hops=2), 2):
        assert type(loaded.commodities[0].paths) is DefaultPaths
        assert loaded.commodities[0].paths.max_hops == hops
    for loaded in load(nx.complete_graph(5), paths=10, **options), load(TWO_LINKS):
        assert type(loaded.commodities[0].paths) is tuple


def test_default_candidates_that_are_too_many_give_way_to_all_paths(monkeypatch, caplog):
    def paths(**options):
        return {k.paths for k in load(nx.complete_graph(6), gravity=0, max_delay=1, **options).commodities}

    monkeypatch.setattr(candidates, "_SAMPLE", 2)
    monkeypatch.setattr(candidates, "MAX_DEFAULT_PATH_ARCS", 30 * (1 + 4 * 2 + 5 * 3))
    assert len(paths()) == 30
    monkeypatch.setattr(candidates, "MAX_DEFAULT_PATH_ARCS", 700)
    assert paths() == {"all"}
    assert "all simple paths, since the 10 shortest are too many to list" in caplog.text
    assert len(paths(paths=10)) == 30


def test_a_demand_without_a_path_is_an_answer(caplog):
    instance = load(nx.DiGraph([(0, 1)]), demands={0: {1: 1}, 1: {0: 1}})
    assert [k.paths for k in instance.commodities] == [(("0-1",),), ()]
    assert "the optimum is 0" in caplog.text
    load(nx.path_graph(3), demands={0: {1: 1, 2: 1}}, paths="all", max_hops=1)
    assert "no path serves 1 demand: '0>2'" in caplog.text


def test_the_rule_for_limits_counts_latencies_and_stays_writable():
    graph = nx.MultiGraph([("s", "t", {"capacity": 2.5, "latency": 0.1}), ("s", "t", {"capacity": 4})])
    assert load(graph, demands=[("t", "s", 1)]).commodities[0].max_delay == F(11, 10) * F(1, 2)
    chain = nx.DiGraph((i, i + 1, {"capacity": 10**17 + i}) for i in range(100))
    rule = F(11, 10) * sum(F(1, 10**17 + i) for i in range(100))
    assert rule <= load(chain, demands=[(0, 100, 1)]).commodities[0].max_delay < rule * (1 + F(1, 10**13))


def test_an_instance_built_in_python_gets_its_paths():
    instance = Instance("", [Arc("a", 0, 1, 1), Arc("b", 0, 1, 2)], [Commodity("k", 0, 1, 1, 1)])
    assert load(instance).commodities[0].paths == (("b",), ("a",))


def test_files_that_networkx_writes(tmp_path):
    graph = nx.MultiDiGraph(
        [("Zürich", "B", {"capacity": 2.5}), ("Zürich", "B", {"capacity": 7, "delay": 0.25})]
    )
    nx.write_gml(graph, tmp_path / "gml")
    nx.write_graphml(graph, tmp_path / "graphml")
    (tmp_path / "json").write_text(json.dumps(nx.node_link_data(graph, edges="edges")))
    for source in (graph, *tmp_path.iterdir()):
        arcs = load(source, gravity=0).arcs
        assert [(a.tail, a.capacity, a.latency) for a in arcs] == [
            ("Zürich", F(5, 2), 0),
            ("Zürich", 7, F(1, 4)),
        ]


def test_named_networks(caplog):
    polska = load("sndlib:Polska")
    assert (len(polska.arcs), len(polska.commodities), len(polska.positions)) == (36, 66, 12)
    assert polska.commodity["Gdansk>Bydgoszcz"].size == 195
    assert "every link gets 1000 (--capacity)" in caplog.text
    assert {arc.capacity for arc in load("sndlib:polska", capacity=155).arcs} == {155}
    for name, message in [
        ("sndlib:polsk", "did you mean 'polska'"),
        ("sndlib:../x", "the networks are abilene"),
        ("topozoo:Abilene", "--gravity"),
    ]:
        with pytest.raises(InputError, match=message):
            load(name)


def test_gravity_is_seeded():
    first, again, other = (load("topozoo:Abilene", gravity=seed) for seed in (0, 0, 1))
    assert first == again != other
    assert len(first.commodities) == 110
    assert sum(k.size for k in first.commodities) == pytest.approx(28 * 1000 / 10, rel=0.005)


def test_convert(cli, tmp_path):
    result = cli("convert", LINKS, "--demands", DEMANDS, "--max-delay", "20ms", "-o", "i.json", "--json")
    assert (result.returncode, result.json["arcs"], result.json["commodities"]) == (0, 18, 9)
    assert result.stderr.splitlines() == [f"note: {line}" for line in result.json["notes"]]
    assert load(tmp_path / "i.json") == load(LINKS, demands=DEMANDS, max_delay="20ms")
    assert json.loads(cli("convert", "i.json", "-o", "/dev/stdout").stdout)["units"]["rate"] == "Mbit/s"


def test_convert_to_a_model(cli, tmp_path):
    assert cli("convert", TWO_LINKS, "-o", "m.cip", "--model", "convex").returncode == 0
    assert "CONSTRAINTS" in (tmp_path / "m.cip").read_text()


@pytest.mark.parametrize(
    "arguments", [[LINKS], ["old"], [LINKS, "--demands", "old"], [TWO_LINKS, "--model", "s"]]
)
def test_a_failed_run_prints_one_line_and_overwrites_nothing(cli, tmp_path, arguments):
    (tmp_path / "old").write_bytes(TWO_LINKS.read_bytes())
    result = cli("convert", *arguments, "-o", "old")
    assert (result.returncode, len(result.stderr.splitlines())) == (2, 1)
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [TWO_LINKS.read_bytes()]
