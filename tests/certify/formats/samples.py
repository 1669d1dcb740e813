"""One small network in every format, written for these tests."""

from dcmcf.api.loading import load

LINKS = """Link,From,To,Capacity (Mbit/s),Latency (ms)
north,Zürich,Genève,1200,2.5
south,Genève,Málaga,2.125,8
direct,Zürich,Málaga,600,12.25
"""

DEMANDS = """From,To,Demand (Mbit/s),Max delay (ms)
Zürich,Málaga,120.5,30
Genève,Zürich,48,
"""

MATRIX = """Mbit/s,Zürich,Genève,Málaga
Zürich,0,,120.5
Genève,48,-,
Málaga,,,0
"""

NATIVE = """?SNDlib native format; type: network; version: 1.0
META (
  unit = MBITPERSEC
  origin = made up (for tests)
)
NODES ( # a comment after a bracket
  A ( 1.5 2 ) () ()
  B ( 3 4 )
  C
)
LINKS (
  L1 ( A B ) 63 100 10 0 ( 155 1 622 2 )
  # a parallel link
  L2 ( A B ) 0 0 0 0 ( 155 1 ) ()
  L10 ( C B ) 0 0 0 0 ( 40 1 )
  L3 ( A C ) 10 0 0 0 ( )
)
DEMANDS (
  D1 ( A C ) 1 5.5 UNLIMITED
  D2 ( A C ) 4 2 1 ()
  D3 ( B A ) 1 3 UNLIMITED
)
ADMISSIBLE_PATHS (
  D1 (
    P1 ( L2 L10 )
    P2 ( L3)
  )
)
"""

XML = """<?xml version="1.0" encoding="ISO-8859-1"?>
<network xmlns="http://sndlib.zib.de/network" version="1.0">
<meta><unit>MBITPERSEC</unit></meta>
<networkStructure><nodes>
<node id="B"><coordinates><x>3</x><y>4</y></coordinates></node>
<node id="A"><coordinates><x>1.5</x><y>2</y></coordinates></node>
<node id="C"/>
</nodes><links>
<link id="L3"><source>A</source><target>C</target>
 <preInstalledModule><capacity>10</capacity><cost>0</cost></preInstalledModule></link>
<link id="L1"><source>A</source><target>B</target>
 <preInstalledModule><capacity>63.0</capacity><cost>100</cost></preInstalledModule></link>
<link id="L2"><source>A</source><target>B</target><!-- a parallel link -->
 <additionalModules><addModule><capacity>155</capacity><cost>1</cost></addModule></additionalModules></link>
<link id="L10"><source>C</source><target>B</target>
 <additionalModules><addModule><capacity>40</capacity><cost>1</cost></addModule></additionalModules></link>
</links></networkStructure>
<demands>
<demand id="D1"><source>A</source><target>C</target><demandValue> 5.5 </demandValue><admissiblePaths>
 <admissiblePath id="P1"><linkId>L2</linkId><linkId>L10</linkId></admissiblePath>
 <admissiblePath id="P2"><linkId>L3</linkId></admissiblePath></admissiblePaths></demand>
<demand id="D2"><source>A</source><target>C</target><routingUnit>4</routingUnit>
 <demandValue>2</demandValue><maxPathLength>1</maxPathLength></demand>
<demand id="D3"><source>B</source><target>A</target><demandValue>3</demandValue></demand>
</demands>
</network>
"""

GRAPH = """NODES 2
label x y
Zürich 8.5 47.4
Bern 7.4 46.9

EDGES 2
label src dest weight bw delay
edge_0 0 1 10 2400 1500
edge_1 1 0 10 1200 1500
"""

GRAPH_DEMANDS = """DEMANDS 2
label src dest bw
demand_0 0 1 120
demand_1 1 0 36
"""

GML = """graph [
  Network "Made up"
  node [ id 0 label "Z&#252;rich" Longitude 0 Latitude 0 Internal 1 ]
  node [ id 1 label "None" Longitude 1.0 Latitude 0 ]
  node [ id 2 label "None" ]
  edge [ source 0 target 1 LinkSpeed "2.5" LinkSpeedUnits "G" LinkSpeedRaw 2500000000.0 ]
  edge [ source 0 target 1 id "e0" LinkSpeed "600" LinkSpeedUnits "M" ]
  edge [ source 1 target 2 LinkLabel "leased" ]
]
"""

GRAPHML = """<?xml version="1.0" encoding="utf-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key attr.name="label" for="node" id="d0"><default>None</default></key>
<key attr.name="Longitude" for="node" id="d1"/><key attr.name="Latitude" for="node" id="d2"/>
<key attr.name="LinkSpeedRaw" for="edge" id="d3"/><key attr.name="LinkSpeedUnits" for="edge" id="d4"/>
<graph edgedefault="undirected">
<node id="0"><data key="d0">Zürich</data><data key="d1">0</data><data key="d2">0</data></node>
<node id="1"><data key="d1">1.0</data><data key="d2">0</data></node>
<node id="2"/>
<edge source="0" target="1"><data key="d3">2500000000.0</data><data key="d4">G</data></edge>
<edge source="0" target="1"><data key="d3">600000000.0</data><data key="d4">M</data></edge>
<edge source="1" target="2"/>
</graph>
</graphml>
"""

JSON = """{"format": "dcmcf-instance", "version": 1, "name": "network",
 "arcs": [{"id": "a", "from": "Zürich", "to": "t", "capacity": 2.1},
          {"id": "b", "from": "Zürich", "to": "t", "capacity": "3", "latency": "1/10"}],
 "commodities": [{"id": "k", "from": "Zürich", "to": "t", "size": 1, "max_delay": "1", "paths": [["a"]]}]}
"""

# A network, its demands and the options that it needs.
CASES = {
    "list": (LINKS, DEMANDS, {}),
    "matrix": (LINKS, MATRIX, {}),
    "native": (NATIVE, None, {}),
    "xml": (XML, None, {}),
    "repetita": (GRAPH, GRAPH_DEMANDS, {}),
    "gml": (GML, None, {"gravity": 1, "capacity": "1G"}),
    "graphml": (GRAPHML, None, {"gravity": 1, "capacity": "1G"}),
    "json": (JSON, None, {}),
}


def read(folder, network, demands=None, **options):
    """Load from text or bytes, in files whose names say nothing. Returns the instance and its notes."""
    for name, content in (("network", network), ("demands", demands)):
        if content is not None:
            (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    notes = []
    traffic = None if demands is None else folder / "demands"
    return load(folder / "network", demands=traffic, on_note=notes.append, **options), "\n".join(notes)


def links_of(instance):
    """The capacity from each node to each other, under their joined names, in Mbit/s if there are units."""
    return _totals(instance, ((arc.tail + arc.head, arc.capacity) for arc in instance.arcs))


def traffic_of(instance):
    """Likewise the demand."""
    return _totals(instance, ((k.source + k.target, k.size) for k in instance.commodities))


def _totals(instance, rates):
    totals = {}
    for pair, rate in rates:
        totals[pair] = totals.get(pair, 0) + (rate * 12_000 / 10**6 if instance.units else rate)
    return totals
