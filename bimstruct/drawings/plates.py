"""Details of footings, walls and stairs."""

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
from bimstruct.cutting import Eye, facing, sliced
from bimstruct.drawings.cages import by_shape, rightwards, signature
from bimstruct.drawings.cuts import draw_neighbours, mark_cut, plate_section, seen
from bimstruct.drawings.flights import flights_of, stair_notes
from bimstruct.drawings.grids import draw_lines, letters
from bimstruct.drawings.lintels import lintel_notes, mark_lintels
from bimstruct.drawings.plans import draw_openings, draw_treads, layer_of
from bimstruct.drawings.primitives import TEXT, Layer
from bimstruct.drawings.ranges import draw_bars
from bimstruct.drawings.slabs import is_plate, layering
from bimstruct.drawings.subject import Subject, alike
from bimstruct.drawings.view import View
from design.placing.bars import Bars
from design.placing.building import Marked

_BUSY = 10  # groups, beyond which the bars are shared between two views
_DENSE = 0.8  # groups on a square metre, beyond which a view is at 1:25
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
    yield from _details(
        subject, (_from_side(subject, p) if _stands(subject, p) else _from_above(subject, p) for p in parts)
    )


def stair_details(subject: Subject) -> Iterator[list[View]]:
    parts = [part for part in subject.of_role("stair") if subject.dossier.designs[part.id].bars]
    yield from _details(subject, (_from_above(subject, part) for part in parts))


def wall_details(subject: Subject) -> Iterator[list[View]]:
    """Of those with bars or lintels."""
    plates = []
    for part in subject.of_role("wall"):
        for shape, cage in by_shape(part, subject.cage(part)):
            if isinstance(shape, Panel) and (cage or lintel_notes(subject, part)):
                start = shape.at(np.array(shape.outline.centroid.coords[0]))
                up = shape.axes[1] if abs(shape.axes[2, 2]) > 0.01 else UP
                eye = facing(start, rightwards(shape.axes[0], subject.axes), up)
                outline = shapely.transform(shape.outline, lambda uv: eye.local(shape.at(uv))[:, :2])  # noqa: B023
                plates.append(Plate(part, eye, outline, cage))
    yield from _details(subject, plates)


def other_details(subject: Subject) -> Iterator[list[View]]:
    """For the bars that no other view has called up."""
    left = [(p, [e for e in subject.cage(p) if id(e.bars) not in subject.called]) for p in subject.parts]
    plates = (
        (_from_side if p.role in UPRIGHT else _from_above)(subject, p)._replace(cage=c) for p, c in left if c
    )
    yield from _details(subject, plates)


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
            *lintel_notes(subject, plate.part),
        )

    for same in alike(plates, likeness):
        yield subject.attempt(subject.tag(same[0].part), partial(_detail, subject, same))


def _detail(subject: Subject, same: Sequence[Plate]) -> list[View]:
    plate = same[0]
    size, cuts = np.ptp(plate.bounds, axis=0), list(_cuts(plate))
    layers = _layers(plate)
    most = max(sum(each.bars.purpose != "starter" for each in cage) for _, cage in layers)
    crowded = most > max(_DENSE * size.prod(), _BUSY / 2)
    scale = 25 if crowded or (size.max() <= _LARGE and plate.on_plan) else 50
    views = [
        subject.fitted(scale, size, partial(_face, subject, same, cuts, name, cage, not number))
        for number, (name, cage) in enumerate(layers)
    ]
    for number, (eye, ends) in enumerate(cuts):
        long = float(np.ptp(ends, axis=0).max())
        draw = partial(plate_section, subject, plate.part, plate.cage, eye, letters(number))
        large = _LARGE * (2 if plate.part.role == "stair" else 1 if plate.on_plan else 1.5)
        views.append(subject.fitted(25 if long <= large else 50, np.array([long, 0.0]), draw))
    for view in views:
        for each in same:
            subject.stand_for(view, [each.part], each.cage)
    return views


def _layers(plate: Plate) -> list[tuple[str, Sequence[Marked]]]:
    def name(each: Marked) -> str:
        if plate.on_plan:
            return "Top bars" if each.bars.of.role == "top" else "Bottom bars"
        upright = abs(each.bars.ways[each.bars.legs.argmax()] @ plate.eye.axes[1]) > 0.7
        return "Vertical bars" if upright else "Horizontal bars"

    if len(plate.cage) <= _BUSY:
        return [("", plate.cage)]
    return sorted(((name(own[0]), own) for own in alike(plate.cage, name)), key=lambda layer: layer[0])


def _cuts(plate: Plate) -> Iterator[tuple[Eye, Floats]]:
    """Each section's eye, and the ends of its line on the plan or elevation."""
    if plate.part.role == "stair":
        lines = [each.line for each in flights_of(plate.part, plate.eye)] or [_fullest(plate, 0)]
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
        for other in subject.within(part.body.bounds, 0.03):
            if other.role in UPRIGHT:
                view.outline(subject.pen(Layer.BEYOND, other), sliced(other, above) & shape.buffer(0.1))
                view.beyond.add(other.id)
    else:
        draw_neighbours(subject, view, eye, [part], shape, 0.3)
    view.outline(layer_of(subject, part), shape)
    draw_openings(view, shape)
    for number, (cut, ends) in enumerate(cuts if first else ()):
        mark_cut(view, letters(number), ends, -eye.axes[:2] @ cut.axes[2])
    draw_bars(view, eye, cage, layering(subject, [part]) if same[0].on_plan else partial(_near_or_far, eye))
    mark_lintels(subject, view, part, eye)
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
        lines = subject.lines_across(eye, x0 - 0.5, x1 + 0.5)
        draw_lines(view, lines, y1, view.bounds[1, 1] + 2 * mm)
    seen_from = "the bottom" if abs(eye.axes[0] @ subject.axes[0]) > 0.7 else "the right"
    turned = ", turned to lie lengthwise" if eye.axes[0] @ subject.axes[0] < 0.9999 else ""
    how = (
        f"{name or 'Plan'}{turned}."
        if same[0].on_plan
        else f"{name or 'Elevation'}, seen from {seen_from} of the plan."
    )
    subject.caption(
        view,
        [[each.part] for each in same],
        how,
        *lintel_notes(subject, part),
        *stair_notes(subject, part, eye),
    )


def _near_or_far(eye: Eye, bars: Bars, depths: Floats) -> str:
    if len(bars.ways) == 3 and abs(bars.ways[1] @ eye.axes[2]) > 0.9:
        return "U-bar"
    near, far = bool((depths > 0.015).any()), bool((depths < -0.015).any())
    return "" if bars.of.role == "link" else "EF" if near and far else "NF" if near else "FF" if far else ""
