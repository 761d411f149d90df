"""Each floor divided into bays by its own supports. Plans are in the building's axes."""

import heapq
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from weakref import WeakKeyDictionary

import networkx as nx
import numpy as np
import shapely

from analysis.arrays import Floats, Ints
from analysis.load_path.pieces import Joint, Piece, by_piece
from analysis.load_path.runs import spans_of
from analysis.load_path.structure import Structure
from analysis.loads.live.lines import NEAR, support_lines
from analysis.loads.place import Place
from analysis.repeats import in_order, once

_STEP = 1.2  # m; slabs and beams whose tops differ by less are one floor
_PIER = 1.5  # m; a shorter wall supports a floor as a column does
_MARGIN = 0.05  # m
_GRID = 1e-3  # m
_X = np.array([np.cos(0.1), np.sin(0.1)])  # a little off x, so that a wing at 45 degrees is no tie


@dataclass(frozen=True, eq=False)
class Bays:
    regions: tuple[shapely.Geometry, ...]
    spans: Ints  # (bays, 3): its count along x, along y, and along both together
    overhangs: tuple[shapely.Geometry, ...]  # what lies outside the outermost supports


@dataclass(frozen=True, eq=False)
class Floor:
    pieces: tuple[Piece, ...]  # slabs and beams
    panels: Bays  # between all supports
    frames: Bays  # between columns, walls and the beams that they carry


_KNOWN: WeakKeyDictionary[Structure, dict[Place, list[Floor]]] = WeakKeyDictionary()


def floors_in_bays(structure: Structure, place: Place) -> list[Floor]:
    """Live load and snow both ask for them."""
    known = _KNOWN.setdefault(structure, {})
    if place not in known:
        known[place] = _divided(structure, place)
    return known[place]


def _divided(structure: Structure, place: Place) -> list[Floor]:
    around = by_piece(structure.paths.joints)
    secondary = _secondary(structure)
    floors, apart, filled, bays = [], once(_apart), once(_filled), once(_bays)
    for pieces in _floors(structure):
        members = {piece.index for piece in pieces}
        held = [
            joint.on_carrier[:, :2] @ place.axes.T
            for piece in pieces
            for joint in structure.paths.supports(piece.index)
            if joint.carrier not in members
        ]
        walls = [ends for ends in held if np.linalg.norm(ends[-1] - ends[0]) >= _PIER]
        columns = apart(
            _sorted([ends.mean(axis=0) for ends in held if np.linalg.norm(ends[-1] - ends[0]) < _PIER])
        )
        beams = {
            piece.index: _axis(piece, around[piece.index]) @ place.axes.T
            for piece in pieces
            if piece.is_bar and np.linalg.norm((piece.bar.end - piece.bar.start)[:2]) > _MARGIN
        }
        plan = filled(
            sorted((place.turned(piece.plan) for piece in pieces), key=lambda plan: plan.bounds),
            _sorted(list(beams.values())),
        )
        if len(pieces) == 1 and _is_one_span(pieces[0], structure):
            floors.append(Floor(pieces, _whole(plan), _whole(plan)))
            continue
        girders = [axis for index, axis in beams.items() if index not in secondary]
        panels = bays(plan, _sorted([*walls, *beams.values()]), columns, stubs=True)
        floors.append(Floor(pieces, panels, bays(plan, _sorted([*walls, *girders]), columns, stubs=False)))
    return floors


def _sorted(places: Sequence[Floats]) -> list[Floats]:
    return [places[n] for n in in_order(np.array(places))]


def _is_one_span(piece: Piece, structure: Structure) -> bool:
    """Of a steel beam that is held at its two ends alone, as hundreds of joists and girts are."""
    if not piece.is_bar or piece.part.fabric.family != "steel":
        return False
    held = [piece.bar.along(joint.on_carried[0]) for joint in structure.paths.supports(piece.index)]
    return all(min(along, piece.bar.length - along) < NEAR for along in held)


def _whole(plan: shapely.Geometry) -> Bays:
    return Bays((plan,), np.zeros((1, 3), np.int64), ())


def _floors(structure: Structure) -> Iterator[tuple[Piece, ...]]:
    """What slopes is kept apart from what is level, or a ramp would make two floors one."""
    members = {piece.index: piece for piece in structure.frame if piece.role in ("slab", "beam")}
    graph = nx.empty_graph(members)
    for joint in structure.paths.joints:
        a, b = members.get(joint.carried), members.get(joint.carrier)
        if a and b and _slopes(a) == _slopes(b) and (_slopes(a) or abs(a.high - b.high) < _STEP):
            graph.add_edge(a.index, b.index)
    groups = [*spans_of(structure.pieces, structure.paths.joints), *_over_uprights(structure, members)]
    for group in groups:
        nx.add_path(graph, [piece.index for piece in group if piece.index in members])
    for component in nx.connected_components(graph):
        yield tuple(members[index] for index in sorted(component))


def _over_uprights(structure: Structure, members: dict[int, Piece]) -> Iterator[tuple[Piece, Piece]]:
    """Beams and slabs drawn up to the faces of one column or wall are continuous through it."""
    graph = structure.paths.graph
    for upright in (piece for piece in structure.frame if piece.upright):
        carried = [members[i] for i in graph.predecessors(upright.index) if i in members]
        level = sorted((piece for piece in carried if not _slopes(piece)), key=lambda piece: piece.high)
        yield from ((a, b) for a, b in pairwise(level) if b.high - a.high < _STEP / 2)


def _slopes(piece: Piece) -> bool:
    if piece.is_bar:
        return bool(abs(piece.bar.axes[0, 2]) > 0.06)
    return bool(abs(piece.panel.axes[2, 2]) < 0.998)


def _secondary(structure: Structure) -> set[int]:
    """The beams of each run that rests on another beam."""
    found: set[int] = set()
    for run in spans_of(structure.pieces, structure.paths.joints):
        own = {piece.index for piece in run if piece.index in structure.paths.graph}
        carriers = {joint.carrier for index in own for joint in structure.paths.supports(index)} - own
        if any(index >= 0 and structure.pieces[index].role == "beam" for index in carriers):
            found |= own
    return found


def _axis(beam: Piece, joints: Sequence[Joint]) -> Floats:
    """On plan, out to the middle of what it frames into."""
    reached = [beam.bar.along(joint.on(joint.other(beam.index))) for joint in joints if not joint.is_line]
    along = np.concatenate([[0.0, beam.bar.length], *reached])
    return beam.bar.at(np.array([along.min(), along.max()]))[:, :2]


def _apart(points: Sequence[Floats]) -> Floats:
    """One point for each cluster."""
    spots = shapely.points(np.reshape(points, (-1, 2)))
    graph = nx.Graph(shapely.STRtree(spots).query(spots, "dwithin", NEAR).T.tolist())
    middles = [np.mean([points[i] for i in group], axis=0) for group in nx.connected_components(graph)]
    return np.reshape(middles, (-1, 2))


def _filled(plans: Sequence[shapely.Geometry], axes: Sequence[Floats]) -> shapely.Geometry:
    """The floor with its gaps closed and its openings filled."""
    with np.errstate(divide="ignore", invalid="ignore"):  # GEOS mitres parallel edges by dividing first
        grown = shapely.buffer(
            [*plans, *map(shapely.LineString, axes)], NEAR, join_style="mitre", cap_style="square"
        )
    whole = shapely.union_all(
        shapely.polygons(shapely.get_exterior_ring(shapely.get_parts(shapely.union_all(grown))))
    )
    return whole.buffer(_MARGIN - NEAR, join_style="mitre").simplify(_GRID)


def _bays(plan: shapely.Geometry, drawn: Sequence[Floats], columns: Floats, stubs: bool) -> Bays:
    lines = support_lines(np.reshape(drawn, (-1, 2, 2)), columns, plan, stubs)
    noded = shapely.union_all([plan.boundary, *lines], grid_size=_GRID)
    cells = shapely.get_parts(shapely.polygonize(shapely.get_parts(noded)))
    cells = cells[shapely.contains(plan, shapely.point_on_surface(cells))]
    if not len(cells):
        return _whole(plan)
    middles = shapely.get_coordinates(shapely.centroid(cells)).round(2)
    cells = cells[np.lexsort(middles.T[::-1])]
    outer = cells[shapely.dwithin(cells, plan.boundary, 2 * _GRID)]
    overhangs = outer[~shapely.is_empty(shapely.buffer(outer, -NEAR / 2 - _MARGIN))]
    graph = _without_slivers(_neighbours(cells))
    regions = tuple(shapely.union_all(cells[graph.nodes[bay]["cells"]]) for bay in graph)
    spans = np.column_stack([_counted(graph, axis) for axis in (0, 1, None)])
    return Bays(regions, spans, tuple(overhangs))


def _neighbours(cells: np.ndarray) -> nx.DiGraph:
    """An edge holds the length of the common border, and its outward normal times that length."""
    graph = nx.DiGraph()
    owners = {}
    for index, cell in enumerate(shapely.orient_polygons(cells)):
        graph.add_node(index, cells=[index], area=cell.area)
        for ring in shapely.get_rings(cell):
            corners = list(map(tuple, shapely.get_coordinates(ring).tolist()))
            owners.update(dict.fromkeys(pairwise(corners), index))
    for (start, end), index in owners.items():
        if (other := owners.get((end, start), index)) != index:
            normal = np.array([end[1] - start[1], start[0] - end[0]])
            _add_border(graph, index, other, float(np.hypot(*normal)), normal)
    return graph


def _add_border(graph: nx.DiGraph, bay: int, other: int, length: float, normal: Floats) -> None:
    known = graph.get_edge_data(bay, other, {"length": 0.0, "normal": 0.0})
    graph.add_edge(bay, other, length=known["length"] + length, normal=known["normal"] + normal)


def _without_slivers(graph: nx.DiGraph) -> nx.DiGraph:
    """A cell too shallow to be a span joins the neighbour that it borders most, the shallowest first."""

    def depth(bay: int) -> tuple[float, int, int]:
        borders = ((round(edge["length"], 2), -other) for other, edge in graph[bay].items())
        length, other = max(borders, default=(0.0, 0))
        return round(graph.nodes[bay]["area"] / length, 2) if length else np.inf, bay, -other

    queue = sorted(map(depth, graph))
    while queue and queue[0][0] <= NEAR + _MARGIN:
        _, bay, host = entry = heapq.heappop(queue)
        if bay not in graph or depth(bay) != entry:
            continue
        borders = dict(graph[bay])
        for key in ("cells", "area"):
            graph.nodes[host][key] += graph.nodes[bay][key]
        graph.remove_node(bay)
        for other in borders.keys() - {host}:
            _add_border(graph, host, other, borders[other]["length"], borders[other]["normal"])
            _add_border(graph, other, host, borders[other]["length"], -borders[other]["normal"])
        for other in borders:
            heapq.heappush(queue, depth(other))
    return graph


def _counted(graph: nx.DiGraph, axis: int | None) -> Ints:
    """Counts bays along an axis, or along both. Each row is counted, then lined up with its neighbours."""

    def step(bay: int, other: int) -> int:
        normal = graph[bay][other]["normal"]
        parts = np.array([normal @ _X, normal[1] * _X[0] - normal[0] * _X[1]])
        facing = int(np.abs(parts).argmax())
        return int(np.sign(parts[facing])) if axis in (facing, None) else 0

    across = nx.MultiGraph()
    across.add_nodes_from(graph)
    borders = [
        (a, b, round(length, 2), step(a, b)) for a, b, length in sorted(graph.edges(data="length")) if a < b
    ]
    for a, b, length, ahead in borders:
        if ahead and length > 2 * NEAR:
            across.add_edge(a, b, weight=length, ahead=ahead)
    along, row = _numbered(across)
    votes: dict[tuple[int, int, int], float] = defaultdict(float)
    for a, b, length, ahead in borders:
        offset = along[a] + ahead - along[b]
        votes[(row[a], row[b], offset) if row[a] < row[b] else (row[b], row[a], -offset)] += length
    rows = nx.MultiGraph()
    rows.add_nodes_from(row.values())
    rows.add_edges_from(
        (a, b, {"weight": round(length, 2), "ahead": ahead}) for (a, b, ahead), length in votes.items()
    )
    shift, _ = _numbered(rows)
    counts = np.array([along[bay] + shift[row[bay]] for bay in graph])
    return counts - counts.min()


def _numbered(graph: nx.MultiGraph) -> tuple[dict[int, int], dict[int, int]]:
    """Each node's count and the first node of its group. An edge says how far its greater node is ahead."""
    tree = nx.Graph(nx.maximum_spanning_tree(graph))
    counts, firsts = {}, {}
    for group in nx.connected_components(tree):
        counts[first := min(group)] = 0
        firsts.update(dict.fromkeys(group, first))
        for a, b in nx.bfs_edges(tree, first):
            counts[b] = counts[a] + tree[a][b]["ahead"] * (1 if a < b else -1)
    return counts, firsts
