"""Where to draw each node: at its coordinates if the instance has them, else by distances in the graph."""

import math
from collections.abc import Mapping, Sequence

import networkx as nx
import numpy as np
from numpy.typing import NDArray
from scipy.sparse.csgraph import shortest_path
from scipy.spatial import KDTree

from certify.problem.instance import Position

Points = NDArray[np.complex128]

WIDTH, MARGIN = 1000, 70
_MOST_HEIGHT = 640
_MOST_REFINED, _PIVOTS = 250, 40


def place(graph: nx.Graph, positions: Sequence[Position]) -> tuple[dict[str, complex], int]:
    """Each node's point x + iy on a canvas `WIDTH` wide, y downwards, and how many had coordinates."""
    nodes = list(graph)
    known = _normalised([position for position in positions if position.node in graph])
    if 2 * len(known) < len(nodes):
        known = {}
    points = _completed(graph, known) if known else _by_distance(graph)
    points = _spread(_fitted(points.conj()))
    points += MARGIN * 1j - points.imag.min() * 1j
    return dict(zip(nodes, points.tolist(), strict=True)), len(known)


def _normalised(positions: Sequence[Position]) -> dict[str, complex]:
    """Coordinates in the unit square. They are scaled exactly, since they need not fit a float."""
    if not positions:
        return {}
    left, low = min(p.x for p in positions), min(p.y for p in positions)
    span = max(max(p.x - left, p.y - low) for p in positions)
    return {p.node: complex((p.x - left) / span, (p.y - low) / span) for p in positions} if span else {}


def _completed(graph: nx.Graph, known: Mapping[str, complex]) -> Points:
    """A node without coordinates goes among its neighbours that have been placed."""
    points = dict(known)
    for layer in list(nx.bfs_layers(graph, list(known)))[1:]:
        for node in layer:
            near = [points[other] for other in graph[node] if other in points]
            points[node] = sum(near) / len(near)
    return np.array([points.get(node, 0j) for node in graph])


def _by_distance(graph: nx.Graph) -> Points:
    index = {node: number for number, node in enumerate(graph)}
    joined = nx.Graph(nx.relabel_nodes(graph, index))
    # Islands are tied together, or they would be infinitely far apart.
    nx.add_path(joined, sorted(min(island) for island in nx.connected_components(joined)))
    size = len(index)
    if joined.number_of_edges() == size - 1 and max(degree for _, degree in joined.degree) <= 2:
        return _folded(joined)
    pivots = np.linspace(0, size - 1, min(size, _PIVOTS)).astype(int)
    adjacency = nx.to_scipy_sparse_array(joined, range(size))
    # Pivot multidimensional scaling (Brandes and Pich), then stress minimisation where it is affordable.
    squares = shortest_path(adjacency, unweighted=True, indices=pivots).T ** 2
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    plane = np.linalg.svd(squares, full_matrices=False)[0][:, :2] * math.sqrt(size)
    if size <= _MOST_REFINED:
        # Nodes with the same neighbours start at one point, which the minimisation cannot pull apart.
        plane += np.random.default_rng(0).normal(scale=0.1, size=plane.shape)
        refined = nx.kamada_kawai_layout(joined, pos=dict(enumerate(plane)))
        plane = np.array([refined[number] for number in range(size)])
        plane = plane @ np.linalg.svd(plane, full_matrices=False)[2].T
    return np.asarray(1.3 * plane[:, 0] + 1j * plane[:, 1])


def _folded(chain: nx.Graph) -> Points:
    """A network that is one chain runs back and forth in rows."""
    start = min(node for node, degree in chain.degree if degree <= 1)
    columns = max(8, math.ceil(math.sqrt(1.5 * len(chain))))
    points = np.zeros(len(chain), dtype=complex)
    for step, node in enumerate(nx.dfs_preorder_nodes(chain, start)):
        row, column = divmod(step, columns)
        points[node] = complex(columns - 1 - column if row % 2 else column, -row)
    return points


def _fitted(points: Points) -> Points:
    wide, high = np.ptp(points.real), np.ptp(points.imag)
    scale = 1 / max(wide / (WIDTH - 2 * MARGIN), high / _MOST_HEIGHT, 1e-12)
    return np.asarray((points - points.real.min() - wide / 2) * scale + WIDTH / 2)


def _spread(points: Points) -> Points:
    """Push apart nodes that would hide each other and the links between them."""
    room = min(48.0, 420 / math.sqrt(len(points)))
    points = points + 0.01 * np.exp(2.4j * np.arange(len(points)))
    for _ in range(40):
        pairs = KDTree(np.c_[points.real, points.imag]).query_pairs(room, output_type="ndarray")
        apart = points[pairs[:, 0]] - points[pairs[:, 1]]
        push = 0.3 * (room - abs(apart)) * np.exp(1j * np.angle(apart))
        moves = np.zeros_like(points)
        np.add.at(moves, pairs[:, 0], push)
        np.add.at(moves, pairs[:, 1], -push)
        points += moves / np.maximum(1, abs(moves) / room)
        points.real = np.clip(points.real, MARGIN / 3, WIDTH - MARGIN / 3)
    return np.asarray(points)
