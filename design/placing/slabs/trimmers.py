"""Bars along a slab's free edges and round its openings, in both faces."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import ceil
from typing import NamedTuple

import numpy as np
import shapely

from analysis.arrays import Floats
from analysis.geometry.mesh import unit
from analysis.geometry.outline import extent, polygons, sides
from design.detailing.bars import Bar, sizes
from design.detailing.lengths import with_lengths
from design.members.slab.mats import AXES
from design.placing.slabs.ends import Row
from design.placing.slabs.faces import lifted
from design.placing.slabs.host import Face
from design.placing.slabs.laying import lay
from design.placing.slabs.plate import Plate
from design.placing.slabs.solid import depth_of, lines_of
from design.placing.slabs.strands import Wanted
from design.quantities import lap_of
from design.results import BarSet, MemberDesign

_SMALL = 1.0  # m; the bars that an opening up to this size cuts are made good beside it
_STRAIGHT = 0.03  # m that a curved edge may stray from its bar
_INSET = 0.045  # m from the cover at an edge to the first bar, which lies inside the mesh's bends
_PITCH = 0.05
_SHORTEST = 0.3  # m, of an edge that gets a bar


class Edge(NamedTuple):
    ends: Floats  # (2, 2), with the slab on the left
    opening: bool
    cuts: float = 0.0  # the width across it of a small opening


def place_trimmers(plate: Plate) -> None:
    edges = list(_edges(plate))
    for built, side in (("solid", 0), ("solid", 1), ("central", 0)):
        layers = [plate.layer(built, side, axis) for axis in (0, 1)]
        for face in plate.faces(built, side) if all(layers) else ():
            rows = defaultdict(list)
            for edge in _on_face(plate, face, edges):
                heading = unit(edge.ends[1] - edge.ends[0])
                axis = int(np.abs(heading).argmax())
                heading = (
                    np.eye(2)[axis] if abs(heading[1 - axis]) < 1e-3 else heading * np.sign(heading[axis])
                )
                bar, count = _needed(plate, face, edge, layers[axis], heading)
                rows[tuple(heading.round(6).tolist()), bar, edge.opening].append((edge, count))
            for (way, bar, _), own in rows.items():
                _place_row(plate, face, layers, np.array(way), bar, own)


def _edges(plate: Plate) -> Iterator[Edge]:
    """Where a beam, a wall or another slab is cast with it, a slab needs none."""
    backed = shapely.union_all([plate.supports, plate.neighbours]).buffer(0.06, join_style="mitre")
    for part in polygons(plate.plan):
        holes = [shapely.Polygon(ring) for ring in part.interiors]
        for hole in (each for each in holes if extent(each).max() <= _SMALL and not backed.covers(each)):
            for ends in sides(hole.envelope)[:, ::-1]:
                yield Edge(ends, True, float(extent(hole)[np.abs(ends[1] - ends[0]).argmin()]))
        large = [each.exterior for each in holes if extent(each).max() > _SMALL]
        whole = shapely.Polygon(part.exterior, large).simplify(_STRAIGHT)
        every, outer = sides(whole), len(whole.exterior.coords) - 1
        for index, free in enumerate(shapely.difference(shapely.linestrings(every), backed)):
            for each in shapely.get_parts(free):
                if each.length >= _SHORTEST:
                    yield Edge(_along(each, every[index]), index >= outer)


def _along(line: shapely.Geometry, side: Floats) -> Floats:
    points = shapely.get_coordinates(line)
    return points[np.argsort(points @ (side[1] - side[0]))[[0, -1]]]


def _on_face(plate: Plate, face: Face, edges: Sequence[Edge]) -> Iterator[Edge]:
    """In the face's axes."""
    near = face.region.buffer(2 * _STRAIGHT, join_style="mitre")
    for edge in edges:
        ends = lifted(plate.piece.panel, face.panel, edge.ends)
        line = shapely.linestrings(ends)
        if edge.cuts and near.intersects(line):
            yield edge._replace(ends=ends)
        elif not edge.cuts:
            parts = shapely.get_parts(line.intersection(near))
            yield from (edge._replace(ends=_along(each, ends)) for each in parts if each.length >= _SHORTEST)


def _needed(
    plate: Plate, face: Face, edge: Edge, layer: Sequence[BarSet], heading: Floats
) -> tuple[Bar, int]:
    """No thinner than the bars beside them. Each side of a small opening takes half of what it cuts."""
    line = shapely.linestrings(lifted(face.panel, plate.piece.panel, edge.ends))
    boxes = shapely.box(*np.array([each.region for each in layer]).T)
    base, *extras = layer
    extras = [
        each for each, near in zip(extras, shapely.dwithin(boxes[1:], line, edge.cuts), strict=True) if near
    ]
    least = 0.011 if edge.opening and base.layout.built == "solid" else 0.0
    bar = sizes(plate.host.basis.series, max(least, *(each.diameter for each in (base, *extras))))[0]
    if not edge.cuts:
        return bar, 1 + edge.opening
    steel = base.bar_area + max((each.bar_area for each in extras), default=0.0)
    return bar, ceil(ceil(edge.cuts / (base.spacing or 1.0)) * steel / 2 / bar.area - 1e-6)


def _place_row(
    plate: Plate,
    face: Face,
    layers: Sequence[Sequence[BarSet]],
    heading: Floats,
    bar: Bar,
    edges: Sequence[tuple[Edge, int]],
) -> None:
    """Those along the mesh lie in its layer, clear of its bars; the others lie inside it."""
    host, axis, opening = plate.host, int(np.abs(heading).argmax()), edges[0][0].opening
    skew, across, base = heading[1 - axis] != 0, heading[::-1] * (-1, 1), layers[axis][0]
    sets = {count: _bar_set(plate, base, bar, count, None if skew else axis, opening) for _, count in edges}
    taken = (
        np.empty(0)
        if skew
        else np.concatenate(lines_of(plate, face, axis, layers[axis])[: len(layers[axis])])
    )
    offsets, owner, ends = [], [], []
    for edge, count in edges:
        inwards = np.sign((edge.ends[1] - edge.ends[0]) @ heading)
        first = inwards * ((edge.ends @ across * inwards).max() + host.cover + _INSET)
        offsets += _clear_of(taken * across[1 - axis], first, inwards, count, bar.diameter)
        owner += [list(sets).index(count)] * count
        ends += [np.sort(edge.ends @ heading)] * count
    of = next(iter(sets.values()))
    depth = depth_of(replace(base, diameter=bar.diameter), axis)
    if skew:
        depth = min(plate.mat_depth(face.side) + bar.diameter / 2, plate.height / 2)
    points = face.panel.at(np.outer(offsets, across)) + depth * face.inward
    row = Row(points, heading @ face.panel.axes[:2], face.inward, plate.height - 2 * depth)
    reach = np.full((len(ends), 2), lap_of(of) + max(edge.cuts for edge, _ in edges) / 2)
    wanted = Wanted(np.arange(len(ends)), np.array(owner), np.array(ends), reach)
    if lay(plate, list(sets.values()), row, wanted, opening, "trimmer") < len(ends) and opening:
        host.remark("an opening is too near an edge or another opening for all its trimmers")


def _clear_of(taken: Floats, first: float, way: float, count: int, size: float) -> list[float]:
    """Each is moved on by up to a pitch, if that keeps it further from the mesh."""
    found = []
    for _ in range(count):
        tried = first + way * np.linspace(0, _PITCH, 11)
        clear = np.abs(tried[:, None] - taken).min(axis=1, initial=size + 0.025)
        found.append(float(tried[clear.round(4).argmax()]))
        first = found[-1] + way * max(_PITCH, 2.5 * size)
    return found


def _bar_set(plate: Plate, base: BarSet, bar: Bar, count: int, axis: int | None, opening: bool) -> BarSet:
    zone = "trimmers round openings" if opening else "bars along free edges"
    direction = None if axis is None else AXES[axis]
    bars = BarSet(
        base.role, *bar, count, 0.0, f"{count} {bar.label}", zone, direction=direction, piece=base.piece
    )
    alone = MemberDesign("pass", bars=(bars,), cover=plate.host.cover)
    return with_lengths(alone, plate.host.basis, "slab", plate.height).bars[0]
