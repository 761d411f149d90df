"""What a slab has at its columns: integrity bars through them, and studs round them."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import shapely

from analysis.arrays import Bools, Floats
from analysis.geometry.outline import extent
from design.members.slab.courses import Lines, Through
from design.members.slab.mats import AXES
from design.placing.bars import Bars
from design.placing.slabs.ends import Row
from design.placing.slabs.faces import lifted
from design.placing.slabs.host import Face
from design.placing.slabs.laying import lay
from design.placing.slabs.mesh import on_lines
from design.placing.slabs.plate import Plate
from design.placing.slabs.strands import Wanted, fitted
from design.results import BarSet

_TIES = 0.06  # m from a column's face to the inside of its bars
_ROUNDING = 0.005  # m, of a stud's length


def place_integrity_bars(plate: Plate) -> None:
    """They lie on the bottom mesh, those along x below those along y."""
    sets = [each for each in plate.sets if isinstance(each.layout, Through)]
    rows = defaultdict(list)
    for bars in sets:
        rows[plate.face_at(0, bars.layout.column), AXES.index(bars.direction), bars.diameter].append(bars)
    for (face, axis, size), own in rows.items():
        depth = plate.mat_depth(0) + axis * max(each.diameter for each in sets) + size / 2
        _through(plate, face, axis, min(depth, plate.height - plate.host.cover - size / 2), own)


def _through(plate: Plate, face: Face, axis: int, depth: float, sets: Sequence[BarSet]) -> None:
    """Of the places within a column's bars, those are taken from which a bar runs furthest."""
    size, panel = sets[0].diameter, plate.piece.panel
    columns, boxes = (
        lifted(panel, face.panel, np.array(each).reshape(-1, 2, 2))
        for each in ([bars.layout.column.bounds for bars in sets], [bars.region for bars in sets])
    )
    centres, places = columns.mean(axis=1), []
    pitch = size + plate.host.basis.code.detailing.clear_spacing("slab", size)
    for bars, width in zip(sets, np.diff(columns[:, :, 1 - axis])[:, 0] - 2 * _TIES - size, strict=True):
        count = max(int(width / pitch) + 1, bars.count)
        places.append(max(width / (count - 1), size) * (np.arange(count) - (count - 1) / 2))
    owner, aside = np.repeat(np.arange(len(sets)), list(map(len, places))), np.concatenate(places)
    points = face.panel.at(on_lines(centres[owner, 1 - axis] + aside, axis)) + depth * face.inward
    row = Row(
        points, face.panel.axes[axis], face.inward, plate.height - plate.mat_depth(1) - size / 2 - depth
    )
    reach = np.abs(boxes - columns)[..., axis].max(axis=1).clip(sets[0].anchorage)[owner, None]
    ends = columns[owner, :, axis]
    every = Wanted(np.arange(len(owner)), owner, ends, np.tile(reach, 2))
    strands, length = fitted(every, plate.host.runs(points, row.way, row.inward, size)), np.zeros(len(owner))
    np.maximum.at(length, strands.line, np.diff(strands.ends)[:, 0].round(2))
    order = np.lexsort((np.abs(aside).round(4), -length, owner))
    rank = np.arange(len(order)) - np.searchsorted(owner, owner)
    line = np.sort(order[rank < np.array([bars.count for bars in sets])[owner]])
    for index in np.unique(owner[line[length[line] == 0]]):
        column = sets[index].layout.column
        away = np.outer((-1, 1), np.eye(2)[axis]) * (extent(column)[axis] / 2 + plate.height)
        if shapely.contains_xy(plate.plan, shapely.get_coordinates(column.centroid) + away).any():
            plate.host.short("its integrity bars cannot pass through a column")
        else:
            plate.host.remark("it only abuts a column, so integrity bars pass through that one way")
    lay(plate, sets, row, every.only(line), True)


def place_studs(plate: Plate) -> None:
    """On straight rails where the perimeters are whole or end at an edge, and else perimeter by perimeter."""
    for bars in (each for each in plate.sets if isinstance(each.layout, Lines)):
        lines: Lines = bars.layout
        points = _on_rails(lines)
        ends = None if points is None else _stud_ends(plate, bars, points)
        if points is None or ends is None or not _fit(ends).all():
            points = np.vstack([_on_perimeter(plate, bars, distance) for distance in lines.distances])
            ends = _stud_ends(plate, bars, points)
        fit, panel = _fit(ends), plate.piece.panel
        if fit.sum() < bars.count:
            plate.host.short("some of its punching studs have no concrete to stand in")
        points, ends = points[fit], ends[fit]
        feet = panel.at(points) + ends[:, :1] * panel.axes[2]
        lengths = _ROUNDING * np.floor(np.diff(ends)[:, 0] / _ROUNDING + 1e-3)
        for length in np.unique(lengths):
            own = feet[lengths == length]
            corners = own[0] + np.outer((0, length), panel.axes[2])
            plate.host.notes.bars.append(Bars(plate.host.id, bars, corners, own - own[0], purpose="punching"))


def _fit(ends: Floats) -> Bools:
    return ends[:, 1] - ends[:, 0] > 0.05


def _stud_ends(plate: Plate, bars: BarSet, points: Floats) -> Floats:
    """(n, 2) along the slab's normal, from cover to cover; NaN where there is no concrete."""
    panel, host, height = plate.piece.panel, plate.host, bars.layout.height
    face = plate.face_at(1, bars.layout.column).panel
    top = panel.local(face.at(lifted(panel, face, points)))[:, 2]
    runs = host.runs(panel.at(points), panel.axes[2], panel.axes[0], bars.diameter)
    low, high = runs.around(len(points), top - min(plate.height, height) / 2)
    return np.column_stack([np.maximum(low, top - height + host.cover), np.minimum(high, top - host.cover)])


def _pieces(lines: Lines, distance: float) -> Floats:
    """(k, 2, 2): a perimeter in short pieces, anticlockwise."""
    found, centre = lines.perimeter(distance), shapely.get_coordinates(lines.column.centroid)
    if found is None:
        return np.empty((0, 2, 2))
    pieces = (np.column_stack([found.ring.x, found.ring.y]) + found.offset).reshape(-1, 2, 2)
    angles = np.arctan2(pieces[..., 1], pieces[..., 0])
    pieces = np.where((np.sin(angles[:, 1] - angles[:, 0]) < 0)[:, None, None], pieces[:, ::-1], pieces)
    middles = pieces.mean(axis=1)
    pieces = pieces[np.argsort(np.arctan2(middles[:, 1], middles[:, 0]))]
    gaps = _gaps(pieces)
    return np.roll(pieces, -gaps.argmax() * (gaps.max() > 1e-3), axis=0) + centre


def _gaps(pieces: Floats) -> Floats:
    """Before each."""
    return np.linalg.norm(pieces[:, 0] - np.roll(pieces[:, 1], 1, axis=0), axis=1)


def _evenly(pieces: Floats, count: int) -> Floats:
    if not len(pieces):
        return np.empty((0, 2))
    lengths = np.linalg.norm(pieces[:, 1] - pieces[:, 0], axis=1)
    at = (np.arange(count) + 0.5) * lengths.sum() / count
    own = np.searchsorted(np.cumsum(lengths), at)
    share = (np.cumsum(lengths)[own] - at) / lengths[own]
    return pieces[own, 1] + share[:, None] * (pieces[own, 0] - pieces[own, 1])


def _on_rails(lines: Lines) -> Floats | None:
    """From even places on the first perimeter to even places on the last, if the two are alike."""
    rings = [_pieces(lines, distance) for distance in lines.distances[[0, -1]]]
    if not all(map(len, rings)) or {int((_gaps(each) > 1e-3).sum()) for each in rings} not in ({0}, {1}):
        return None
    first, last = (_evenly(each, lines.legs) for each in rings)
    points = first + np.linspace(0, 1, len(lines.distances))[:, None, None] * (last - first)
    away = shapely.distance(lines.column.convex_hull, shapely.points(points))
    return points.reshape(-1, 2) if (away > lines.distances[:, None] - 0.015).all() else None


def _on_perimeter(plate: Plate, bars: BarSet, distance: float) -> Floats:
    pieces = _pieces(bars.layout, distance)
    fit = _fit(_stud_ends(plate, bars, pieces.reshape(-1, 2))).reshape(-1, 2).all(axis=1)
    return _evenly(pieces[fit], bars.layout.legs)
