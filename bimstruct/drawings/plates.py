"""Details of footings, walls and stairs."""

import re
from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
import shapely

from analysis.arrays import Floats
from analysis.geometry.mesh import UP
from analysis.geometry.outline import polygons
from analysis.geometry.shapes import Panel
from analysis.model.parts import UPRIGHT, Part
from bimstruct.display import Display
from bimstruct.drawings.cages import Eye, by_shape, facing, rightwards, signature
from bimstruct.drawings.cuts import draw_neighbours, mark_cut, plate_section, seen
from bimstruct.drawings.grids import draw_lines, letters
from bimstruct.drawings.plans import draw_openings, draw_treads, layer_of
from bimstruct.drawings.primitives import TEXT, Layer
from bimstruct.drawings.ranges import draw_bars
from bimstruct.drawings.slabs import is_plate, layering
from bimstruct.drawings.subject import Subject, alike
from bimstruct.drawings.view import View
from bimstruct.results.numbers import Json
from design.placing.bars import Bars
from design.placing.building import Marked

_BUSY = 8  # groups, beyond which the top and the bottom bars have a plan each
_LARGE = 3.0  # m, beyond which a detail is at 1:50


class Plate(NamedTuple):
    part: Part
    eye: Eye
    shape: shapely.Geometry  # as the eye sees it
    cage: Sequence[Marked]

    @property
    def bounds(self) -> Floats:
        return np.reshape(self.shape.bounds, (2, 2))

    @property
    def on_plan(self) -> bool:
        return bool(self.eye.axes[2, 2] > 0.99)


def footing_details(subject: Subject) -> Iterator[list[View]]:
    """A footing that stands taller than it is wide is drawn as a wall is."""
    parts = [
        part for part in subject.of_role("footing") if subject.cage(part) and not is_plate(subject, part)
    ]
    return _details(
        subject, (_from_side(subject, p) if _stands(subject, p) else _from_above(subject, p) for p in parts)
    )


def stair_details(subject: Subject) -> Iterator[list[View]]:
    parts = [part for part in subject.of_role("stair") if part.concrete]
    return _details(subject, (_from_above(subject, part) for part in parts))


def wall_details(subject: Subject) -> Iterator[list[View]]:
    """Of those with bars or lintels."""
    plates = []
    for part in subject.of_role("wall"):
        for shape, cage in by_shape(part, subject.cage(part)):
            if isinstance(shape, Panel) and (cage or _lintels(subject, part)):
                start = shape.at(np.array(shape.outline.centroid.coords[0]))
                up = shape.axes[1] if abs(shape.axes[2, 2]) > 0.01 else UP
                eye = facing(start, rightwards(shape.axes[0], subject.axes), up)
                outline = shapely.transform(shape.outline, lambda uv: eye.local(shape.at(uv))[:, :2])  # noqa: B023
                plates.append(Plate(part, eye, outline, cage))
    return _details(subject, plates)


def other_details(subject: Subject) -> Iterator[list[View]]:
    """For the bars that no other view has called up."""
    left = [(p, [e for e in subject.cage(p) if id(e.bars) not in subject.called]) for p in subject.parts]
    plates = (
        (_from_side if p.role in UPRIGHT else _from_above)(subject, p)._replace(cage=c) for p, c in left if c
    )
    return _details(subject, plates)


def _stands(subject: Subject, part: Part) -> bool:
    return any(bars.of.role in ("vertical", "horizontal") for _, bars in subject.cage(part)) and not any(
        bars.of.role == "bottom" for _, bars in subject.cage(part)
    )


def _lengthwise(subject: Subject, part: Part) -> Floats:
    box = shapely.oriented_envelope(shapely.multipoints(part.body.vertices[:, :2]))
    sides = np.diff(shapely.get_coordinates(box)[:3], axis=0)
    ways = [rightwards(np.append(side, 0.0), subject.axes) for side in sides] or [subject.axes[0]]
    return max(ways, key=lambda way: (round(np.ptp(part.body.vertices @ way), 2), way @ subject.axes[0]))


def _from_above(subject: Subject, part: Part) -> Plate:
    way = _lengthwise(subject, part)
    eye = facing(part.body.centroid, way, np.array([-way[1], way[0], 0.0]))
    return Plate(part, eye, seen(part, eye), subject.cage(part))


def _from_side(subject: Subject, part: Part) -> Plate:
    eye = facing(part.body.centroid, _lengthwise(subject, part))
    return Plate(part, eye, seen(part, eye), subject.cage(part))


def _details(subject: Subject, plates: Iterable[Plate]) -> Iterator[list[View]]:
    def likeness(plate: Plate) -> Hashable:
        outline = np.rint(shapely.get_coordinates(plate.shape) * 100 + 0.123).tolist()
        return (
            subject.tag(plate.part),
            frozenset(map(tuple, outline)),
            signature(plate.eye, plate.cage),
            *_lintels(subject, plate.part),
        )

    for same in alike(plates, likeness):
        yield subject.attempt(subject.tag(same[0].part), partial(_detail, subject, same))


def _detail(subject: Subject, same: Sequence[Plate]) -> list[View]:
    plate = same[0]
    size, cuts = np.ptp(plate.bounds, axis=0), list(_cuts(plate))
    layers = [("", plate.cage)]
    if plate.on_plan and len(plate.cage) > _BUSY:
        faces = alike(plate.cage, lambda each: each.bars.of.role == "top")
        layers = [("Top bars" if own[0].bars.of.role == "top" else "Bottom bars", own) for own in faces]
        layers.sort(key=lambda layer: layer[0])
    scale = 25 if size.max() <= _LARGE and plate.on_plan else 50
    views = [
        subject.fitted(scale, size, partial(_face, subject, same, cuts, name, cage, not number))
        for number, (name, cage) in enumerate(layers)
    ]
    for number, (eye, ends) in enumerate(cuts):
        long = float(np.ptp(ends, axis=0).max())
        draw = partial(plate_section, subject, plate.part, plate.cage, eye, letters(number))
        views.append(
            subject.fitted(
                25 if long <= (_LARGE if plate.on_plan else 2 * _LARGE) else 50, np.array([long, 0.0]), draw
            )
        )
    for view in views:
        for each in same:
            subject.stand_for(view, [each.part], each.cage)
    return views


def _cuts(plate: Plate) -> Iterator[tuple[Eye, Floats]]:
    """Each section's eye, and the ends of its line on the plan or elevation."""
    if plate.part.role == "stair":
        lines = _flights(plate)
    elif not plate.cage:
        lines = []
    else:
        size = np.ptp(plate.bounds, axis=0)
        both = (
            size[0] < 5 * size[1]
            if plate.on_plan
            else any(b.of.role in ("link", "boundary") for _, b in plate.cage)
        )
        lines = [_fullest(plate, axis) for axis in ((0, 1) if both else (1,))]
    for ends in lines:
        way = (ends[1] - ends[0]) @ plate.eye.axes[:2] / np.linalg.norm(ends[1] - ends[0])
        origin, normal = plate.eye.origin + ends.mean(axis=0) @ plate.eye.axes[:2], plate.eye.axes[2]
        if plate.on_plan:
            yield facing(origin, way), ends
        else:
            yield (facing(origin, normal, way) if abs(way[2]) > 0.1 else facing(origin, way, -normal)), ends


def _fullest(plate: Plate, axis: int) -> Floats:
    """The line along this axis that is nearest to the middle and misses the openings. In a ring, one side."""
    lines = []
    for share in (0.51, 0.41, 0.61, 0.3, 0.7, 0.15, 0.85):
        ends = plate.bounds.copy()
        ends[:, 1 - axis] = np.interp(share, (0, 1), ends[:, 1 - axis])
        lines.append(ends)
    sign = -1 if plate.on_plan and axis else 1
    lengths = [round((plate.shape & shapely.LineString(ends)).length, 2) for ends in lines]
    return lines[int(np.argmax([sign * each if each else -np.inf for each in lengths]))]


def _flights(plate: Plate) -> list[Floats]:
    """Up the middle of each sloping soffit."""
    body = plate.part.body
    triangles = plate.eye.local(body.vertices)[body.faces]
    normals = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
    areas = np.linalg.norm(normals, axis=1).clip(1e-12)
    sloping = np.flatnonzero((normals[:, 2] / areas < -0.5) & (normals[:, 2] / areas > -0.99))
    groups = alike(sloping.tolist(), lambda face: tuple((normals[face] / areas[face]).round(2) + 0.0))
    found: list[Floats] = []
    for faces in sorted(groups, key=lambda faces: -round(areas[faces].sum(), 2))[:4]:
        if areas[faces].sum() > 1.0:
            way = rightwards(normals[faces].sum(axis=0), np.eye(3))[:2]
            middle = np.average(triangles[faces, :, :2].mean(axis=1), axis=0, weights=areas[faces])
            reach = (shapely.get_coordinates(plate.shape) - middle) @ way
            found.append(middle + np.outer([reach.min(), reach.max()], way))
    return found or [_fullest(plate, 0)]


def _face(
    subject: Subject,
    same: Sequence[Plate],
    cuts: Sequence[tuple[Eye, Floats]],
    name: str,
    cage: Sequence[Marked],
    first: bool,
    view: View,
) -> None:
    (part, eye, shape, _), mm = same[0], view.mm
    (x0, y0), (x1, y1) = same[0].bounds.tolist()
    if part.role == "stair":
        draw_treads(view, part, eye)
    elif same[0].on_plan:
        above = Eye(eye.origin + UP * (part.body.bounds[1, 2] - eye.origin[2] + 0.02), eye.axes)
        draw_neighbours(subject, view, above, [part], shapely.Polygon(), 0.0, shape.bounds)
    else:
        draw_neighbours(subject, view, eye, [part], shape, 0.3)
    view.outline(layer_of(subject, part), shape)
    draw_openings(view, shape)
    for number, (cut, ends) in enumerate(cuts if first else ()):
        mark_cut(view, letters(number), ends, -eye.axes[:2] @ cut.axes[2])
    draw_bars(view, eye, cage, layering(subject, [part]) if same[0].on_plan else _near_or_far)
    _mark_lintels(subject, view, part, eye)
    corners = [shapely.get_coordinates(ring) for ring in shapely.get_rings(polygons(shape.simplify(0.01)))]
    stops = np.concatenate(
        [ring if len(ring) < 30 else np.reshape(shapely.multipoints(ring).bounds, (2, 2)) for ring in corners]
    )
    left, low = view.bounds[0]
    view.chain(stops[:, 0], y0, low - 6 * mm)
    view.chain(stops[:, 1], x0, left - 5 * mm, upright=True)
    if not first:
        view.caption(f"{subject.tag(part)}: {name.lower()}", layer=subject.pen(Layer.NOTE, part), height=TEXT)
        return
    if len(same) == 1 and not same[0].on_plan:
        lines = subject.grid.along(
            *(np.array([eye.origin, eye.axes[0]]) @ subject.axes[:2].T), x0 - 0.5, x1 + 0.5
        )
        draw_lines(view, lines, y1, view.bounds[1, 1] + 2 * mm)
    seen_from = "the bottom" if abs(eye.axes[0] @ subject.axes[0]) > 0.7 else "the right"
    turned = ", turned to lie lengthwise" if eye.axes[0] @ subject.axes[0] < 0.9999 else ""
    how = f"{name or 'Plan'}{turned}." if same[0].on_plan else f"Seen from {seen_from} of the plan."
    subject.caption(view, [[each.part] for each in same], how, *_lintels(subject, part))


def _near_or_far(bars: Bars, depths: Floats) -> str:
    near, far = bool((depths > 0.015).any()), bool((depths < -0.015).any())
    return "" if bars.of.role == "link" else "EF" if near and far else "NF" if near else "FF" if far else ""


def _lintels(subject: Subject, part: Part) -> list[str]:
    length, shown = subject.measures.length, Display(subject.dossier.presentation.units)
    return [
        f"Lintel {row['name']}: clear span {length(row['clear_span_m'])}, factored load "
        f"{shown.value(row['factored_load_kN_per_m'], 'kN/m'):.3g} {shown.unit('kN/m')}, "
        f"seats of {length(row['seat_mm'] / 1e3)}; {row['design']}."
        for row in _rows_of_lintels(subject, part)
    ]


def _rows_of_lintels(subject: Subject, part: Part) -> list[Json]:
    return subject.dossier.entries[part.id].get("masonry", {}).get("lintels", [])


def _mark_lintels(subject: Subject, view: View, part: Part, eye: Eye) -> None:
    """A lintel's place is given in the axes of its panel, so a wall of several has them in its notes only."""
    for row in _rows_of_lintels(subject, part) if len(part.shapes) == 1 else ():
        left, right, level = map(float, re.findall(r"-?\d+\.\d+", row["place"]))
        seat, panel = row["seat_mm"] / 1e3, part.shapes[0]
        ends = eye.local(panel.at(np.array([(left - seat, level + 0.05), (right + seat, level + 0.05)])))[
            :, :2
        ]
        view.line(Layer.STEEL, ends)
        view.beside(row["name"], ends)
