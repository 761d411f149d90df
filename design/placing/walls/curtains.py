"""The rows of a wall's mesh, and of the trimming bars round its openings."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely

from analysis.arrays import Floats
from analysis.forces.piers_layout import SAME
from analysis.geometry.outline import polygons, region
from design.detailing.bars import sizes
from design.members.wall.layouts import Boundary, Curtains, Post, Spanned
from design.placing.concrete import Runs
from design.placing.planes import SLEEVE, Plane, chords, exchanged, meetings, spread
from design.placing.rows import Row, row_of
from design.placing.walls.uprights import Upright
from design.results import BarSet

TRIMMER = "round an opening"
_CLEAR = 0.025  # m between a bar of the mesh and an end bar
_PAST_A_CORNER = 0.6  # m
_ROUGH = 0.003  # m that a face may be out of its plane


def plane_of(wall: Upright, bars: BarSet) -> Plane:
    return wall.plane if bars.role == "horizontal" else wall.plane.turned()


def depths_of(bars: BarSet) -> Floats:
    """Of each curtain's bars, from the mid-plane."""
    mesh = bars.layout.mesh
    depth = mesh.web(int(bars.role != "horizontal")).depth - mesh.thickness / 2
    return np.array([depth, -depth][: mesh.curtains])


def mesh_rows(wall: Upright, bars: BarSet, taken: Floats | None = None) -> list[Row]:
    """One for each curtain. `taken` (n, 3): the y and diameter of end bars, and the side to pass them on."""
    assert bars.spacing and bars.lap
    layout, plane = bars.layout, plane_of(wall, bars)
    own = layout.region if bars.role == "horizontal" else exchanged(layout.region)
    own, horizontal = region(polygons(own)), layout.mesh.diameters[0] * (bars.role != "horizontal")
    levels = spread(own, bars.spacing, wall.cast.cover + horizontal + bars.diameter / 2)
    for level, diameter, inward in () if taken is None else taken:
        touching = (diameter + bars.diameter) / 2
        gap = np.clip(0.4 * bars.spacing - bars.diameter / 2, touching, touching + _CLEAR)
        levels = np.where(np.abs(levels - level) < gap, level + inward * gap, levels)
    spans = lapped(chords(own, levels), 0.0 if layout.patch else bars.lap, chords(plane.outline, levels))
    return [_settled(wall, bars, plane, levels, depth, spans) for depth in depths_of(bars)]


def lapped(spans: Runs, lap: float, whole: Runs) -> Runs:
    """Each runs on by a lap where it is cut off within the wall, and joins any that it then meets."""
    _, edge, own = meetings(spans, whole)
    start, end = (
        np.maximum(spans.start[own] - lap, whole.start[edge]),
        np.minimum(spans.end[own] + lap, whole.end[edge]),
    )
    first = np.append(True, (edge[1:] != edge[:-1]) | (start[1:] > end[:-1]))[: len(edge)]
    return Runs(spans.line[own][first], start[first], end[np.roll(first, -1)])


def _settled(wall: Upright, bars: BarSet, plane: Plane, levels: Floats, depth: float, spans: Runs) -> Row:
    """A little further in, where the face is not quite flat."""
    rows = []
    for shift in (0.0, _ROUGH):
        places = np.column_stack([levels, np.full(len(levels), depth - np.sign(depth) * shift)])
        rows.append(row_of(wall.cast, bars, plane, places, spans, bars.layout.mesh.thickness))
        if not rows[-1].broken:
            break
    return min(rows, key=lambda row: row.broken)


def trimmer_rows(wall: Upright, role: str) -> Iterator[Row]:
    """Along each side of an opening that no pier's or lintel's bars follow."""
    outline, axis = wall.plane.outline, int(role == "vertical")
    if not (meshes := wall.laid(Curtains, role)):
        return
    mesh, base = meshes[0].layout.mesh, meshes[0]
    kinds = (
        wall.laid(Boundary, "boundary") + wall.laid(Post, "longitudinal")
        if axis
        else wall.laid(Spanned, "top")
    )
    followed = shapely.union_all([shapely.box(*wall.box_of(each)) for each in kinds])
    bar = sizes(wall.site.basis.series, max(0.012, base.diameter))[0]
    grown = bar.diameter / base.diameter
    lengths = {key: round(getattr(base, key) * grown + 0.005, 2) for key in ("anchorage", "lap", "hook")}
    bars = replace(base, size=bar.size, diameter=bar.diameter, bar_area=bar.area, spacing=None, **lengths)
    bars = replace(bars, label=f"{mesh.curtains} {bar.label}", zone=TRIMMER, effective_depth=None)
    inset = mesh.cover + mesh.diameters[0] + mesh.diameters[1] * (not axis) + bar.diameter / 2
    depths = (
        np.array([1, -1][: mesh.curtains])
        * max(mesh.thickness / 2 - inset, bar.diameter / 2)
        * (mesh.curtains - 1)
    )
    past, found = max(lengths["anchorage"], _PAST_A_CORNER), []
    for hole in polygons(outline.convex_hull.difference(outline)):
        box = np.reshape(hole.bounds, (2, 2))
        if np.ptp(box, axis=0).min() < SLEEVE or hole.area < hole.envelope.area * 0.6:
            continue
        for end, sign in enumerate((-1, 1)):
            level, beside = box[end, 1 - axis] + sign * inset, box.mean(axis=0)
            beside[1 - axis] = level + sign * SAME / 2
            if shapely.contains_xy(outline, *beside) and not shapely.intersects_xy(followed, *beside):
                found += [(level, depth, box[0, axis], box[1, axis]) for depth in depths]
    if found:
        table, plane = np.array(found), plane_of(wall, bars)
        spans = lapped(Runs(np.arange(len(table)), *table[:, 2:].T), past, chords(plane.outline, table[:, 0]))
        yield row_of(wall.cast, bars, plane, table[:, :2], spans)
