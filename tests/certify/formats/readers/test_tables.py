"""Tables as planners and their tools write them."""

from fractions import Fraction as F

import pytest

from certify.problem.errors import InputError
from tests.certify.formats.samples import links_of, read, traffic_of

LINKS = "from,to,capacity (Mbit/s)\nA,B,100\nB,C,50\n"
DEMAND = "from,to,demand (Mbit/s)\nA,C,10\n"
TWO_LINKS = {"AB": 100, "BA": 100, "BC": 50, "CB": 50}


@pytest.mark.parametrize("mark", ["#", "# ", "//", "% ", "; "])
def test_a_commented_row_is_skipped_with_a_note(tmp_path, mark):
    instance, notes = read(tmp_path, f"{LINKS}{mark}A,C,400\n", f"{DEMAND}{mark}A,B,7\n")
    assert (links_of(instance), traffic_of(instance)) == (TWO_LINKS, {"AC": 10})
    assert "network: line 4: commented out" in notes
    assert "demands: line 3: commented out" in notes
    instance, notes = read(tmp_path, LINKS, f"Mbit/s,A,C\nA,,10\n{mark}C,3,\n")
    assert traffic_of(instance) == {"AC": 10}
    assert "line 3: commented out" in notes


def test_names_that_look_like_comments(tmp_path):
    links = "id,from,to,capacity\n#1,#A,B,5\n#2,B,C,5\n"
    instance, notes = read(tmp_path, links, "from,to,size\n#A,C,1\nB,C,2\n")
    assert [arc.id for arc in instance.arcs[:2]] == ["#1", "#2"]
    assert traffic_of(instance) == {"#AC": 1, "BC": 2}
    assert "commented" not in notes
    assert notes.count("every row begins like a comment") == 1


@pytest.mark.parametrize(
    "links",
    [
        "# from,to,capacity (Mbit/s)\nA,B,100\nB,C,50\n",
        "#from,to,capacity (Gbit/s)\n" + LINKS,
        "src dst capacity\nA B 100Mbps\nB C 50Mbps\n",
        "# links from A to C\n# src dst bw (Mbit/s)\nA \t B 100 # new\n# A C 9\nB C 50",
        'from to speed\n"A" B 100 Mbit/s\nB C 0.05 Gbps\n',
        "A end   Z end   Link capacity\n-----   -----   ---\nA       B       100M\nB       C       50M\n",
        "| from | to | Mbps |\n|---|---|--:|\n| A | B | 100 |\n| B | C | 50 |\n",
        "Links:\n\nSource,Source city,Target,Target city,bw_mbps\nA,x,B,y,100\nB,y,C,z,50\n",
        "Router A,Router Z,capacityMbps\nA,B,100\nB,C,50\n",
        "src_node,dst_node,bandwidth_mbit_s\nA,B,100\nB,C,50\n",
        "A,B,Capacity in Mbit/s\nA,B,100\nB,C,50\n",
        "from,to,capacity,unit\nA,B,100,Mbps\nB,C,0.05,Gbps\n",
        "from,to,capacity (Mbit/s),unit,type\nA,B,100,sales,fibre\nB,C,50,sales,radio\n",
        "from,to,capacity (Mbit/s),Gbps\nA,B,100,0.1\nB,C,50,0.05\n",
        "from,to,capacity (Mbit/s),Distance (leagues)\nA,B,100,far\nB,C,50,NaN\n",
    ],
)
def test_ways_to_write_two_links(tmp_path, links):
    assert links_of(read(tmp_path, links, DEMAND)[0]) == TWO_LINKS


def test_spaces_never_shift_a_cell(tmp_path):
    with pytest.raises(InputError, match="line 3: the row has 3 cells and the header 4"):
        read(tmp_path, "from to latency capacity\nA B 1ms 1G\nB C 1G\n", DEMAND)
    links = "from      to  capacity\nNew York  C   1G\n"
    assert links_of(read(tmp_path, links, gravity=0)[0]) == {"New YorkC": 1000, "CNew York": 1000}


@pytest.mark.parametrize(
    ("port", "mbits"),
    [
        *(
            (name, 10_000)
            for name in (
                "10GE",
                "10 GbE",
                "10GigE",
                "TenGigE",
                "10GBASE-LR",
                "10 Gigabit Ethernet",
                "10GBASE-LX4",
            )
        ),
        *((name, 1000) for name in ("GE", "1GbE", "1000BASE-T", "1 gig", "1 gigabit/s")),
        ("Fast Ethernet", 100),
        ("STM-16", F("2488.32")),
        ("OC-192c", F("9953.28")),
        ("E1", F("2.048")),
        ("1E1", 10),
        ("1e+2", 100),
    ],
)
def test_port_names_are_rates(tmp_path, port, mbits):
    assert links_of(read(tmp_path, LINKS.replace("100", port), DEMAND)[0])["AB"] == mbits


@pytest.mark.parametrize(
    "bundle",
    [
        "2x10G",
        "2 × 10GE",
        "10GBASE-Tx2",
        "1000BASE-LX10 x 20",
        "10G x 2",
        "2*10000",
        "10G+10000M",
        '"8x2,5G"',
        "LAG 2x5G + 10GE",
    ],
)
def test_a_bundle_is_its_sum(tmp_path, bundle):
    instance, notes = read(tmp_path, LINKS.replace("100", bundle), DEMAND)
    assert links_of(instance)["AB"] == 20_000
    assert "line 2, capacity: a bundle is taken as one link" in notes


@pytest.mark.parametrize(
    "cell",
    [
        "-10GE",
        "OC-7",
        "2x",
        "0x10",
        "10G+",
        "2x-1G",
        "10G+5pps",
        "10-40GE",
        "4 10GE",
        "10GBASE-SR 2 links",
        "1 GB/second",
        "1 GBs",
    ],
)
def test_what_is_no_rate(tmp_path, cell):
    with pytest.raises(InputError, match="line 2, capacity"):
        read(tmp_path, LINKS.replace("100", cell), DEMAND)


@pytest.mark.parametrize(
    ("cells", "decimal", "value", "note"),
    [
        ("10.000\nB\tC\t2.500", None, 10, "a point, so '10.000' is 10; for 10000, give --decimal comma"),
        ("10.000\nB\tC\t2,5", None, 10_000, "a comma, so '10.000' is 10000; for 10, give --decimal point"),
        ("10.000\nB\tC\t2.5", None, 10, None),
        ("10.000\nB\tC\t2.500", "comma", 10_000, None),
        ("10,000\nB\tC\t2", ".", 10_000, None),
    ],
)
def test_a_guessed_decimal_separator_is_noted(tmp_path, cells, decimal, value, note):
    instance, notes = read(tmp_path, f"from\tto\tMbit/s\nA\tB\t{cells}\n", DEMAND, decimal=decimal)
    assert links_of(instance)["AB"] == value
    assert note in notes if note else "--decimal" not in notes


def test_a_guess_in_a_matrix_is_noted(tmp_path):
    instance, notes = read(tmp_path, LINKS, "Mbit/s;B;C\nA;1,250;3\n")
    assert traffic_of(instance) == {"AB": F(5, 4), "AC": 3}
    assert "give --decimal point" in notes


@pytest.mark.parametrize(
    "demands",
    [
        "from,to,volume (Mbytes)\nA,C,1\n",
        "from,to,traffic_mbit\nA,C,8\n",
        "from,to,size\nA,C,1 megabyte\n",
        "Mbytes,C\nA,1\n",
    ],
)
def test_a_volume_is_no_rate(tmp_path, demands):
    instance, notes = read(tmp_path, LINKS, demands)
    assert traffic_of(instance) == {"AC": 8}
    assert "is a volume, not a rate" in notes
    assert "volume" not in read(tmp_path, LINKS, DEMAND)[1]


def test_a_count_of_packets_is_no_rate(tmp_path):
    assert "'packets' is a volume" in read(tmp_path, LINKS, "from,to,traffic (packets)\nA,C,5\n")[1]
    assert "volume" not in read(tmp_path, LINKS, "from,to,traffic (packets/s)\nA,C,5\n")[1]


def test_samples_over_time_are_noted(tmp_path):
    series = "when,owner,from,to,Mbps\n2024-03-01 00:00,x,A,C,10\n2024-03-01 00:05,y,A,C,12\n"
    notes = read(tmp_path, series, series)[1]
    assert notes.count("as 2 do for 'A' to 'C', whose rows differ in 'when':") == 2
    assert "rows repeat" in read(tmp_path, LINKS, DEMAND + "A,C,10\n")[1]
    numbered = "id,snapshot,from,to,Mbps\n1,1,A,C,10\n2,2,A,C,12\n"
    assert "whose rows differ in 'snapshot'" in read(tmp_path, LINKS, numbered)[1]
    named = "name,from,to,Mbps\nweb,A,C,10\nvoice,A,C,12\n"
    assert "rows repeat" not in read(tmp_path, named, named)[1]


@pytest.mark.parametrize(
    ("top", "is_transposed"),
    [
        ("To \\ From", True),
        ("dst/src", True),
        ("Egress \\ Ingress", True),
        ("Destination", True),
        ("From → / To ↓", True),
        ("rows: targets; columns: sources", True),
        (",Source,\n", True),
        ("From \\ To", False),
        ("source → target", False),
        ("↓ from → to", False),
        (",To,\n", False),
        ("Traffic", False),
        ("Site to site", False),
        ("", False),
    ],
)
def test_a_matrix_says_which_way_it_runs(tmp_path, top, is_transposed):
    instance, _ = read(tmp_path, LINKS, f"{top} (Mbit/s),A,B\nA,,5\nB,3,\n")
    assert traffic_of(instance) == ({"AB": 3, "BA": 5} if is_transposed else {"AB": 5, "BA": 3})


@pytest.mark.parametrize(
    "matrix",
    [
        "Mbit/s,B,C\nA,5,10\nB,,4\n",
        "Traffic from town to town in Mbit/s\n,B,C\nA,5,10\nB,,4\n",
        "Sum of Mbit/s,Column Labels,,\nRow Labels,B,C,Grand Total\nA,5,10,15\nB,,4,4\nGrand Total,5,14,19\n",
        "Demand (Mbit/s),A,B,C\nA,x,5,10\nB,NaN,n/a,4\n",
        "Demand（Mbit/s）,B,C\nA,5,10\nB,,4\n",
        ",Mbit/s,A,B\nTo,B,5,\n,C,10,4\n",
        "from [Mbps],A,B\nto,,\nB,5,\nC,10,4\n",
        "  B  C\nA 5M 10M\nB -  4M\n",
    ],
)
def test_a_matrix_of_any_shape(tmp_path, matrix):
    assert traffic_of(read(tmp_path, LINKS, matrix)[0]) == {"AB": 5, "AC": 10, "BC": 4}


def test_a_matrix_that_may_be_cut_short_is_noted(tmp_path):
    assert "not square: no row, or no column, for 'C'" in read(tmp_path, LINKS, "Mbps,A,C\nA,,1\n")[1]


@pytest.mark.parametrize(
    "links",
    [
        "Von,Nach\nA,B\nC,D\n",
        "A,B\nB,C\n",
        "x,y,mode\nA,B,duplex\nB,C,duplex\n",
        "A,B,100\nC,D,50\n",
        "x,y\nsource,target\nsource,a\n",
    ],
)
def test_a_link_is_not_taken_for_the_header(tmp_path, links):
    with pytest.raises(InputError, match=r"--map (from|to)=NAME"):
        read(tmp_path, links, gravity=0, capacity=1)


def test_nodes_named_like_headings(tmp_path):
    instance, _ = read(tmp_path, "source,target\nsource,target\ntarget,a\n", "a,target,size\na,source,2\n")
    assert set(links_of(instance)) == {"sourcetarget", "targetsource", "targeta", "atarget"}
    assert traffic_of(instance) == {"asource": 2}
    with pytest.raises(InputError, match="found neither"):
        read(tmp_path, "from,to\n1,2\n2,3\n", "1,2,3\n2,3,1\n")


@pytest.mark.parametrize(
    ("links", "demands", "message"),
    [
        ("from,sink,capacity\nA,C,1\n", DEMAND, 'line 1: the header has no column "to"; .*--map to=NAME'),
        (LINKS, "from,to,MBps\nA,C,1\n", "may be bits or bytes"),
        (LINKS, "from,to,peak\nA,C,1\n", 'line 1: the header has no column "size"; .*--map size=NAME'),
        ("from,to,bw,speed\nA,C,1,2\n", DEMAND, "both name the column capacity; .*--map capacity=NAME"),
    ],
)
def test_a_column_that_is_lacking_or_unclear_is_named(tmp_path, links, demands, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, links, demands)


def test_any_name_can_be_mapped(tmp_path):
    links = "Von,Nach,capacity,Frei (Gbit/s),delay\nA,B,1,0.1,x\nB,C,1,0.05,y\n"
    names = ["from=von", "to=Nach", "capacity=Frei", "latency=", "size=peak (Mbit/s)"]
    instance, _ = read(tmp_path, links, "from,to,Peak\nA,C,10\n", map=names)
    assert (links_of(instance), traffic_of(instance)) == (TWO_LINKS, {"AC": 10})


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"map": {"latency": "rtt"}}, "--map latency: no column, attribute or sheet is called 'rtt'"),
        ({"map": "speed"}, "expected FIELD=NAME, found 'speed'; the fields are id, from"),
        ({"decimal": ";"}, "--decimal: expected point or comma"),
        ({"latency_unit": "km"}, "--latency-unit: 'km' is not a unit of time"),
    ],
)
def test_bad_choices(tmp_path, options, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, LINKS, DEMAND, **options)


def test_a_circuit_entered_backwards_is_still_two_way(tmp_path):
    instance, notes = read(tmp_path, LINKS + "A,B,100\nB,A,10\n", DEMAND)
    assert links_of(instance) == TWO_LINKS | {"AB": 210, "BA": 210}
    assert "line 2, line 4, line 5) are not as many each way" in notes
    instance, notes = read(tmp_path, LINKS + "B,A,10\n", DEMAND)
    assert links_of(instance) == TWO_LINKS | {"BA": 10}
    assert "line 2, line 4) (--undirected)" in notes


@pytest.mark.parametrize(
    ("heading", "one", "both"), [("Type", "Directed", "Undirected"), ("Direction", "one-way", "<->")]
)
def test_a_direction_for_each_row(tmp_path, heading, one, both):
    instance, _ = read(tmp_path, f"Source,Target,{heading},Mbps\nA,B,{one},100\nB,C,{both},50\n", DEMAND)
    assert links_of(instance) == {"AB": 100, "BC": 50, "CB": 50}


@pytest.mark.parametrize(("unit", "km"), [("miles", F("160.9344")), ("m", F(1, 10)), ("km", 100)])
def test_lengths_are_converted(tmp_path, unit, km):
    links = f"from,to,Mbps,Distance ({unit})\nA,C,10,100\n"
    assert read(tmp_path, links, DEMAND, latency_per_km="1s")[0].arcs[0].latency == km


@pytest.mark.parametrize(
    ("row", "refused", "accepted"),
    [
        ("#N/A,1,1", {}, {"capacity": "1G"}),
        ("lit,1,1", {"capacity": "1G"}, {"capacity": "1G", "override": True}),
        ("1,NaN,1", {}, {"latency_per_km": "5us"}),
        ("1,,far", {"latency_per_km": "5us"}, {}),
    ],
)
def test_a_value_that_cannot_be_read_matters_only_if_needed(tmp_path, row, refused, accepted):
    links = f"from,to,Mbps,latency_ms,km\nA,B,{row}\nB,C,1,1,1\n"
    with pytest.raises(InputError, match=r"line 2, .* is not a finite number"):
        read(tmp_path, links, DEMAND, **refused)
    assert len(read(tmp_path, links, DEMAND, **accepted)[0].arcs) == 4
