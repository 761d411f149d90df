"""The bars along a lintel or a coupling beam, and its diagonals."""

from collections.abc import Iterator
from math import ceil

import numpy as np
import shapely

from analysis.arrays import Floats
from analysis.foundations.bed import axes_along, in_axes
from design.members.wall.layouts import Spanned
from design.placing.planes import Plane, chords
from design.placing.rows import OUTWARD, Ends, Row, row_of
from design.placing.walls.uprights import Upright
from design.results import BarSet


def side_inset(layout: Spanned) -> float:
    """From a face to the outside of the links. They lie within the horizontal bars, unless they confine."""
    return layout.mesh.cover + layout.mesh.diameters[0] * (layout.cage.diagonal is None)


def _half_width(layout: Spanned, diameter: float) -> float:
    """From the mid-plane to the outer bars."""
    inner = layout.inset - layout.mesh.cover + side_inset(layout)
    return max(layout.mesh.thickness / 2 - inner - diameter / 2, 0.0)


def _pitch(wall: Upright, diameter: float) -> float:
    return diameter + float(wall.cast.code.detailing.clear_spacing("beam", diameter))


def _edge_places(wall: Upright, bars: BarSet) -> Floats:
    """In the layers that gave its effective depth."""
    layout, size, (_, low, _, high) = bars.layout, bars.diameter, wall.box_of(bars)
    pitch, half = _pitch(wall, size), _half_width(layout, size)
    abreast = max(int((layout.mesh.thickness - 2 * layout.inset - size) / pitch + 1 + 1e-9), 1)
    places = []
    for layer, first in enumerate(range(0, bars.count, abreast)):
        count, inset = min(abreast, bars.count - first), layout.inset + size / 2 + layer * pitch
        reach = max(half, (count - 1) * size / 2) * (count > 1)
        places += [
            (high - inset if bars.role == "top" else low + inset, z)
            for z in np.linspace(-reach, reach, count)
        ]
    return np.array(places)


def _side_places(wall: Upright, bars: BarSet) -> Floats:
    mesh, (_, low, _, high) = bars.layout.mesh, wall.box_of(bars)
    levels = np.linspace(low + mesh.cover, high - mesh.cover, bars.count // mesh.curtains + 2)[1:-1]
    half = _half_width(bars.layout, bars.diameter) * (mesh.curtains - 1)
    return np.array([(y, z) for y in levels for z in (half, -half)[: mesh.curtains]])


def _diagonal(wall: Upright, bars: BarSet, sign: int) -> tuple[Plane, Floats, shapely.Geometry]:
    """The bars of the two groups take turns across the wall, and so pass each other at midspan."""
    (left, low, right, high), count = wall.box_of(bars), bars.count // 2
    pitch, half = _pitch(wall, bars.diameter), _half_width(bars.layout, bars.diameter)
    abreast = int(np.clip((2 * half / max(pitch / 2, bars.diameter) + 1) // 2, 2, ceil(count / 2)))
    layer, column = np.divmod(np.arange(count), abreast)
    places = np.column_stack(
        [(layer - layer.mean()) * pitch, np.linspace(-half, half, 2 * abreast)[2 * column] * sign]
    )
    axes, centre = (
        axes_along(np.array([1.0, sign * bars.layout.slope])),
        np.array([left + right, low + high]) / 2,
    )
    turned = np.vstack([axes @ wall.plane.axes[:2], wall.plane.axes[2]])
    plane = Plane(wall.plane.at(np.append(centre, 0.0)), turned, in_axes(wall.plane.outline, axes, centre))
    return plane, places, in_axes(shapely.box(left, low - 1, right, high + 1), axes, centre)


def lintel_rows(wall: Upright, bars: BarSet) -> Iterator[Row]:
    left, low, right, high = wall.box_of(bars)
    if bars.role == "diagonal":
        laid = [_diagonal(wall, bars, sign) for sign in (1, -1)]
    else:
        places = _side_places(wall, bars) if bars.role == "side" else _edge_places(wall, bars)
        laid = [(wall.plane, places, shapely.box(left, low - 1, right, high + 1))]
    for plane, places, span in laid:
        yield row_of(wall.cast, bars, plane, places, chords(span, places[:, 0]))


def lintel_ends(wall: Upright, row: Row) -> Ends:
    """Straight into the piers or, where those are too short, to their far side and on along it."""
    layout, cover = row.of.layout, row.cast.cover
    needed = max(layout.use, 1.0) * (row.of.anchorage or 0.0)
    insets = wall.insets(row.at(row.solid - 0.02 * OUTWARD).reshape(-1, 3)).reshape(-1, 2)
    insets = np.where(row.beyond > insets, insets, cover) + layout.mesh.diameters[0]
    bent = row.beyond - insets < needed
    ends = row.reaching(max(layout.past, needed), insets + bent * row.of.diameter / 2)
    embedded = np.maximum((ends.at - row.wanted) * OUTWARD, 0)
    lengths = bent * np.maximum(row.hook, (needed - embedded) * (embedded > 0))
    sign = (
        np.sign(-row.way[2]) * OUTWARD
        if row.of.role == "diagonal"
        else 1.0
        if row.of.role == "bottom"
        else -1.0
    )
    return row.hooked(ends, lengths, [(row.plane.axes[1], sign), (row.plane.axes[2], 1.0)])
