"""The geometry of the map: a curve for each link, coloured by utilisation, and names that do not collide."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

import networkx as nx

from certify.problem.instance import Instance
from dcmcf.api.summarising import LinkUse
from dcmcf.report.layout import MARGIN, WIDTH, place

IDLE = "#c3c9d2"
SCALE = ((0, "#6bb5d9"), (25, "#2f9e9a"), (50, "#e6b422"), (75, "#e8702a"), (90, "#b3172f"))
"""The colour from each percentage upwards."""

_CROWDED, _MOST_NAMES, _LONGEST_NAME = 60, 150, 24
_Run = tuple[LinkUse, ...]


@dataclass(frozen=True)
class Stroke:
    """A drawn link, or a chain of `links` links of which `link` is the fullest."""

    link: LinkUse
    links: int
    source: str
    target: str
    bottleneck: bool
    colour: str
    curve: str
    arrow: str


@dataclass(frozen=True)
class Label:
    """A node's name, centred on `point`."""

    text: str
    point: complex


@dataclass(frozen=True)
class Drawing:
    """`located` of the nodes are at their coordinates. Strokes are in the order to paint them."""

    width: int
    height: int
    scale: float
    nodes: Mapping[str, complex]
    located: int
    labels: tuple[Label, ...]
    strokes: tuple[Stroke, ...]


def draw(instance: Instance, links: Sequence[LinkUse]) -> Drawing:
    """Lay out the network under these loads."""
    runs = _runs(instance, links)
    bundles: dict[tuple[str, ...], list[_Run]] = defaultdict(list)
    for run in runs:
        bundles[tuple(sorted((run[0].source, run[-1].target)))].append(run)
    graph = nx.Graph()
    graph.add_nodes_from(node for ends in bundles for node in ends)
    graph.add_edges_from(ends for ends in bundles if ends[0] != ends[1])
    points, located = place(graph, instance.positions)
    scale = 1.0 if len(runs) <= 200 and len(points) <= _CROWDED else 0.6
    strokes = [stroke for ends, bundle in bundles.items() for stroke in _strokes(ends, bundle, points, scale)]
    strokes.sort(key=lambda stroke: (stroke.bottleneck, stroke.link.utilisation))
    urgent = [
        node for stroke in strokes[::-1] if stroke.bottleneck for node in (stroke.source, stroke.target)
    ]
    named = list(dict.fromkeys([*urgent, *sorted(graph, key=lambda node: -graph.degree[node])]))
    height = round(max(point.imag for point in points.values())) + MARGIN
    labels = tuple(_labels(named[:_MOST_NAMES], graph, points))
    return Drawing(WIDTH, height, scale, points, located, labels, tuple(strokes))


def colour(utilisation: Fraction) -> str:
    """The colour of a link that is this full."""
    return [shade for least, shade in SCALE if 100 * utilisation >= least][-1] if utilisation else IDLE


def _runs(instance: Instance, links: Sequence[LinkUse]) -> list[_Run]:
    """The links; in a crowded network without coordinates, joined across nodes that only pass traffic on."""
    leaving, entering = defaultdict(list), defaultdict(list)
    for link in links:
        leaving[link.source].append(link)
        entering[link.target].append(link)
    if instance.positions or len(leaving.keys() | entering.keys()) <= _CROWDED:
        return [(link,) for link in links]
    ends = {node for k in instance.commodities for node in (k.source, k.target)}
    passing = set()
    for node in leaving.keys() - ends:
        before, after = [link.source for link in entering[node]], [link.target for link in leaving[node]]
        around = {*before, *after}
        if (
            len(around) == 2
            and node not in around
            and len(before) == len(after) == len({*before}) == len({*after})
        ):
            passing.add(node)
    runs = []
    for link in links:
        if link.source not in passing:
            run = [link]
            while run[-1].target in passing:
                run += [onward for onward in leaving[run[-1].target] if onward.target != run[-1].source]
            runs.append(tuple(run))
    drawn = {link.id for run in runs for link in run}
    return runs + [(link,) for link in links if link.id not in drawn]


def _strokes(
    ends: tuple[str, ...], bundle: list[_Run], points: Mapping[str, complex], scale: float
) -> Iterator[Stroke]:
    """The links between two nodes fan out side by side."""
    first, second = points[ends[0]], points[ends[1]]
    length = abs(second - first)
    across = 1j * (second - first) / length if length else 0j
    step = min(scale * max(10, length / (50 if len(bundle) == 2 else 14)), 110 / len(bundle))
    for number, run in enumerate(sorted(bundle, key=lambda run: run[0].source != ends[1])):
        source, target = run[0].source, run[-1].target
        start, end = points[source], points[target]
        if length:
            bend = across * step * (number - (len(bundle) - 1) / 2) * 4 / 3
            controls = (0.75 * start + 0.25 * end + bend, 0.25 * start + 0.75 * end + bend)
        else:
            reach = 40 + 30 * number / len(bundle)
            controls = (start + reach * (-0.7 - 1j), start + reach * (0.7 - 1j))
        middle = (start + 3 * sum(controls) + end) / 8
        heading = end + controls[1] - controls[0] - start
        bottleneck = any(link.bottleneck for link in run)
        heading *= (9.5 if bottleneck else 6.5) * scale / (abs(heading) or 1)
        corners = (middle + heading * turn for turn in (1.1, -1 + 0.75j, -1 - 0.75j))
        fullest = max(run, key=lambda link: link.utilisation)
        yield Stroke(
            link=fullest,
            links=len(run),
            source=source,
            target=target,
            bottleneck=bottleneck,
            colour=colour(fullest.utilisation),
            curve=f"M{_pair(start)}C{' '.join(map(_pair, (*controls, end)))}",
            arrow=f"M{' '.join(map(_pair, corners))}Z",
        )


def _labels(names: list[str], graph: nx.Graph, points: Mapping[str, complex]) -> Iterator[Label]:
    """Each name goes on the side that is farthest from its node's links and still free, or is left out."""
    taken = [(point, 5.0, 5.0) for point in points.values()]
    for name in names:
        text = name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…"
        point, wide, high = points[name], sum(map(_half_width, text)), 7.0
        lines = [points[other] - point for other in graph[name]]
        sides = (-1j, 1j, 1 + 0j, -1 + 0j, 0.8 - 0.8j, -0.8 - 0.8j, 0.8 + 0.8j, -0.8 + 0.8j)
        clearance = {
            side: min((abs(side / abs(side) - line / (abs(line) or 1)) for line in lines), default=0)
            for side in sides
        }
        for side in sorted(sides, key=lambda side: -round(clearance[side], 1)):
            centre = point + complex(side.real * (wide + 9), side.imag * (high + 9))
            centre = complex(min(max(centre.real, wide + 3), WIDTH - wide - 3), centre.imag)
            if all(
                abs(centre.real - other.real) >= wide + w or abs(centre.imag - other.imag) >= high + h
                for other, w, h in taken
            ):
                taken.append((centre, wide, high))
                yield Label(text, centre)
                break


def _half_width(character: str) -> float:
    """An estimate, in pixels. What is not printable is spelled out in six characters."""
    return 23.4 if not character.isprintable() else 3.9 if ord(character) < 0x1100 else 6.5


def _pair(point: complex) -> str:
    return f"{point.real:.1f},{point.imag:.1f}"
