from fractions import Fraction as F

import pytest

from certify.problem.errors import InputError
from tests.certify.formats import samples as s
from tests.certify.formats.samples import read

MBIT = F(10**6, 12000)


def arcs(instance):
    return [(arc.id, arc.tail, arc.head, arc.capacity) for arc in instance.arcs]


def test_sndlib_fields(tmp_path):
    instance, notes = read(tmp_path, s.NATIVE)
    assert arcs(instance)[:5] == [
        ("L1", "A", "B", 63),
        ("L2", "A", "B", 155),
        ("L3", "A", "C", 10),
        ("L10", "C", "B", 40),
        ("L1:rev", "B", "A", 63),
    ]
    assert [(k.id, k.size, k.paths) for k in instance.commodities] == [
        ("D1", F(11, 2), (("L2", "L10:rev"), ("L3",))),
        ("D2", 8, (("L3",),)),
        ("D3", 3, (("L2:rev",), ("L1:rev",), ("L10:rev", "L3:rev"))),
    ]
    assert {k.max_delay for k in instance.commodities} == {F(11, 10) * (F(1, 40) + F(1, 10))}
    assert [(p.node, p.x, p.y) for p in instance.positions] == [("A", F(3, 2), 2), ("B", 3, 4)]
    assert instance.units is None
    for word in ("costs", "origin", "first module", "admissible", "hop limits", "1.1 times", "plain numbers"):
        assert word in notes


def test_sndlib_twins_agree(tmp_path):
    assert read(tmp_path, s.NATIVE)[0] == read(tmp_path, s.XML)[0]


def test_sndlib_unit_applies_once_a_delay_has_one(tmp_path):
    instance, _ = read(tmp_path, s.NATIVE, max_delay="20ms")
    assert (instance.arcs[0].capacity, instance.commodities[0].max_delay) == (63 * MBIT, F(1, 50))


def test_sndlib_matrix_in_another_unit(tmp_path):
    matrix = "?SNDlib native format\nMETA (\nunit = GBITPERSEC\n)\nDEMANDS ( X ( C A ) 1 0.012 UNLIMITED )"
    instance, notes = read(tmp_path, s.NATIVE, matrix)
    assert [(k.id, k.size) for k in instance.commodities] == [("X", 1000)]
    assert instance.arcs[0].capacity == 63 * MBIT
    assert "give way" in notes


def test_sndlib_links_in_both_directions_are_arcs(tmp_path):
    text = (
        "NODES (\nA B )\nLINKS ( 1 (A B) 5 0 0 0 () 2 (B A) 7 0 0 0 () )\nDEMANDS ( D (A B) 1 1 UNLIMITED )"
    )
    assert arcs(read(tmp_path, text)[0]) == [("1", "A", "B", 5), ("2", "B", "A", 7)]
    assert len(read(tmp_path, text, directed=False)[0].arcs) == 4


@pytest.mark.parametrize("modules", ["( )", "( UNLIMITED 0 )"])
def test_sndlib_link_without_capacity(tmp_path, modules):
    text = s.NATIVE.replace("( 40 1 )", modules)
    with pytest.raises(InputError, match=r"line 15: .* no capacity .*--capacity"):
        read(tmp_path, text)
    assert [arc.capacity for arc in read(tmp_path, text, capacity=7)[0].arcs[:4]] == [63, 7, 10, 7]


def test_repetita(tmp_path):
    instance, notes = read(tmp_path, s.GRAPH, s.GRAPH_DEMANDS)
    assert arcs(instance) == [("edge_0", "Zürich", "Bern", 200), ("edge_1", "Bern", "Zürich", 100)]
    assert instance.arcs[0].latency == F(3, 2000)
    assert [(k.source, k.size) for k in instance.commodities] == [("Zürich", 10), ("Bern", 3)]
    assert "'weight'" in notes


@pytest.mark.parametrize("text", [s.GML, s.GRAPHML])
def test_topology_zoo(tmp_path, text):
    with pytest.raises(InputError, match="--capacity"):
        read(tmp_path, text, gravity=0)
    with pytest.raises(InputError, match="--demands FILE, or --gravity"):
        read(tmp_path, text, capacity="1G")
    instance, notes = read(tmp_path, text, gravity=0, capacity="1G", latency_per_km="5us")
    assert arcs(instance)[:3] == [
        ("Zürich-None#1", "Zürich", "None#1", 2500 * MBIT),
        ("Zürich-None#1#2", "Zürich", "None#1", 600 * MBIT),
        ("None#1-None#2", "None#1", "None#2", 1000 * MBIT),
    ]
    # One degree of the equator is 111.2 km.
    assert [arc.latency for arc in instance.arcs] == [F(556, 10**6), F(556, 10**6), 0] * 2
    assert "share a label" in notes
    assert "no latency is given for 1 link" in notes


def test_tables(tmp_path):
    instance, _ = read(tmp_path, s.LINKS, s.DEMANDS, max_delay="20ms")
    assert arcs(instance)[1::3] == [
        ("south", "Genève", "Málaga", F(17, 8) * MBIT),
        ("south:rev", "Málaga", "Genève", F(17, 8) * MBIT),
    ]
    assert instance.arcs[2].latency == F(49, 4000)
    assert [(k.id, k.size, k.max_delay) for k in instance.commodities] == [
        ("Zürich>Málaga", F(241, 2) * MBIT, F(3, 100)),
        ("Genève>Zürich", 4000, F(1, 50)),
    ]


@pytest.mark.parametrize(
    "matrix",
    [
        s.MATRIX,
        "Demands (2026)\n\n" + s.MATRIX.replace(",", ";").replace(".", ","),
        s.MATRIX.upper(),
        "".join(f",{line}\n" for line in s.MATRIX.splitlines()),
        "from \\ to [Mbps],Málaga,Zürich,Genève,Total\nZürich,120.5,,,120.5\nGenève,,48,,48\nMálaga,,,,0\n",
    ],
)
def test_matrix_is_the_list(tmp_path, matrix):
    options = {"max_delay": "20ms", "override": True}
    assert read(tmp_path, s.LINKS, matrix, **options)[0] == read(tmp_path, s.LINKS, s.DEMANDS, **options)[0]


def test_directions_in_a_table(tmp_path):
    links = "from,to,capacity,directed\na,b,5,\nb,a,7,\nb,c,9,\nc,d,2,yes\n"
    instance, _ = read(tmp_path, links, gravity=0)
    assert [(a.tail + a.head, a.capacity) for a in instance.arcs] == [
        ("ab", 5), ("ba", 7), ("bc", 9), ("cd", 2), ("cb", 9)
    ]  # fmt: skip
    assert len(read(tmp_path, links, gravity=0, directed=True)[0].arcs) == 4


def test_empty_things_are_dropped_with_a_note(tmp_path):
    links = "from,to,capacity,owner\na,b,5,x\na,a,5,x\na,b,0,x\n"
    instance, notes = read(tmp_path, links, "from,to,size\na,b,1\nb,a,0\nb,b,3\na,b,2\n")
    assert [k.id for k in instance.commodities] == ["a>b", "a>b#2"]
    assert len(instance.arcs) == 2
    for part in ("1 demand of size zero", "1 demand from a node to itself", "1 link of zero", "'owner'"):
        assert part in notes


@pytest.mark.parametrize("case", s.CASES)
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_encodings_and_line_ends(tmp_path, case, encoding, line_end):
    network, demands, options = s.CASES[case]
    texts = [
        text and text.replace(' encoding="utf-8"', "").replace("\n", line_end) for text in (network, demands)
    ]
    saved = [text and text.encode(encoding) for text in texts]
    assert read(tmp_path, *saved, **options)[0] == read(tmp_path, network, demands, **options)[0]


def test_code_pages(tmp_path):
    links = "from,to,capacity\nŁeba,Kraków,5\n".encode("cp1250")
    assert "Windows-1252" in read(tmp_path, links, gravity=0)[1]
    assert read(tmp_path, links, gravity=0, encoding="cp1250")[0].arcs[0].tail == "Łeba"
    with pytest.raises(InputError, match="unknown encoding"):
        read(tmp_path, links, encoding="base64")


HABITS = {
    "semicolons": lambda t: t.replace(",", ";").replace(".", ","),
    "thousands": lambda t: t.replace(",", ";").replace(".", ",").replace("1200", "1.200"),
    "spaced thousands": lambda t: t.replace("1200", "1\u202f200"),
    "quoted thousands": lambda t: t.replace("1200", '"1,200"'),
    "tabs": lambda t: t.replace(",", "\t"),
    "separator hint": lambda t: "sep=;\n" + t.replace(",", ";"),
    "title": lambda t: "Links (draft),,,\n,,,\n" + t,
    "bracketed title": lambda t: "[Draft] plan\n" + t,
    "empty rows": lambda t: t.replace("\n", "\n,,,\n\n"),
    "padding": lambda t: t.replace(",", " , "),
    "quotes": lambda t: "".join('"' + line.replace(",", '" , "') + '"\n' for line in t.splitlines()),
    "capitals": lambda t: t.partition("\n")[0].upper() + "\n" + t.partition("\n")[2],
    "snake case": lambda t: t.replace(" (Mbit/s)", "_mbps").replace(" (ms)", "_ms"),
    "row of units": lambda t: t.replace(" (ms)\n", "\n" + "," * t.partition("\n")[0].count(",") + "ms\n"),
    "unit in a cell": lambda t: t.replace("1200", "1.2 Gbit/s"),
    "decomposed accents": lambda t: t.replace("ü", "u\u0308"),
    "total": lambda t: t + "Total,,,9\n",
}


@pytest.mark.parametrize("habit", HABITS.values(), ids=HABITS)
def test_spreadsheet_habits(tmp_path, habit):
    assert read(tmp_path, habit(s.LINKS), habit(s.DEMANDS))[0] == read(tmp_path, s.LINKS, s.DEMANDS)[0]
