"""Sections through members, with the bars that cross them or lie in them."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from analysis.arrays import Floats
from analysis.geometry.mesh import to_local
from analysis.geometry.outline import cut, silhouette
from analysis.model.parts import Part
from bimstruct.drawings.cages import Eye, centre_line, size_of
from bimstruct.drawings.lettering import width
from bimstruct.drawings.plans import layer_of
from bimstruct.drawings.primitives import SMALL, TEXT, Layer, Point
from bimstruct.drawings.subject import Subject, alike
from bimstruct.drawings.view import View
from design.placing.building import Marked

_IN_PLANE = 0.2  # the sine within which a bar's longest leg lies in a section
_OFF = 1e-4  # m; keeps a cut off the faces of the solids


class Cut(NamedTuple):
    dots: list[tuple[Marked, Floats]]  # where each group crosses
    lines: list[tuple[Marked, Floats]]  # the nearest bars of each group that lies in the plane

    @property
    def lapped(self) -> bool:
        """Whether two bars lie on one another."""
        points = np.concatenate([np.empty((0, 2)), *(own for _, own in self.dots)])
        return bool((np.abs(points[:, None] - points).max(axis=2, initial=0) < 0.015).sum() > len(points))

    @property
    def likeness(self) -> Hashable:
        """Whatever their marks."""
        dots = (
            (each.bars.of.size, *at) for each, own in self.dots for at in np.rint(own * 200 + 0.1).tolist()
        )
        lines = ((each.bars.of.size, *np.rint(own * 200 + 0.1).ravel().tolist()) for each, own in self.lines)
        return tuple(sorted(dots)), frozenset(lines)


def seen(part: Part, eye: Eye) -> shapely.Geometry:
    if part.body.solid.is_empty():
        return shapely.multipoints(eye.local(part.body.vertices)[:, :2]).convex_hull
    return silhouette(to_local(part.body.solid, eye.origin, eye.axes))


def sliced(part: Part, eye: Eye) -> shapely.Geometry:
    depths = eye.local(part.body.vertices)[:, 2]
    if not depths.min() < _OFF < depths.max():
        return shapely.Polygon()
    return cut(to_local(part.body.solid, eye.origin, eye.axes), _OFF)


def draw_neighbours(
    subject: Subject, view: View, eye: Eye, own: Sequence[Part], shape: shapely.Geometry, reach: float
) -> None:
    """What the eye's plane cuts within `reach` of the shape's bounds, open where it goes on."""
    x0, y0, x1, y1 = np.add(shape.bounds, np.repeat([-reach, reach], 2)).tolist()
    corners = eye.origin + np.array([(x0, y0), (x1, y0), (x1, y1), (x0, y1)]) @ eye.axes[:2]
    window, hole = shapely.box(x0, y0, x1, y1), shape.buffer(0.002, quad_segs=1)
    others = [(part, sliced(part, eye)) for part in subject.within(corners, 0.0) if part not in own]
    others = [(part, each) for part, each in others if each.intersects(window)]
    for same in alike(others, lambda other: subject.pen(Layer.BEYOND, other[0])):
        whole = shapely.union_all([each for _, each in same], grid_size=1e-4)
        edges = shapely.clip_by_rect(whole.boundary, x0, y0, x1, y1) if whole.area else shapely.LineString()
        for line in shapely.get_parts(shapely.line_merge(edges - hole)):
            points = shapely.get_coordinates(line.simplify(0.1 * view.mm))
            view.line(subject.pen(Layer.BEYOND, same[0][0]), points)
    view.beyond.update(part.id for part, _ in others)


def bars_at(eye: Eye, cage: Sequence[Marked]) -> Cut:
    found, normal = Cut([], []), eye.axes[2]
    for each in cage:
        bars = each.bars
        if abs(bars.ways[bars.legs.argmax()] @ normal) > _IN_PLANE:
            if len(points := bars.crossings(eye.origin, normal)):
                found.dots.append((each, eye.local(points)[:, :2]))
            continue
        gaps = np.abs((bars.corners.mean(axis=0) + bars.offsets - eye.origin) @ normal)
        if gaps.min() <= max(bars.of.spacing or 0.0, 0.2):
            line = eye.local(centre_line(bars))[:, :2]
            nearest = bars.offsets[gaps < gaps.min() + 0.002] @ eye.axes[:2].T
            found.lines.extend((each, line + offset) for offset in nearest)
    return found


def draw_cut(view: View, found: Cut) -> None:
    drawn = set()
    for each, line in found.lines:
        if (key := line.round(3).tobytes()) not in drawn:
            drawn.add(key)
            view.line(Layer.LINK if each.bars.of.role == "link" else Layer.BAR, line)
    for each, points in found.dots:
        for point in points:
            view.circle(Layer.BAR, point, max(each.bars.diameter / 2, 0.35 * view.mm), solid=True)


def point_at(view: View, text: str, tips: Floats, bounds: Floats, side: tuple[int, int]) -> None:
    """A label outside the bounds on one side, with leaders."""
    mm, (x, y) = view.mm, tips.mean(axis=0).tolist()
    half = (width(text, SMALL) / 2 + 1) * mm
    places: list[Point]
    if side[0]:
        out = bounds[int(side[0] > 0), 0] + side[0] * (half + 3 * mm)
        places = [(out, y + step * 1.7 * mm) for step in (1, -1, 2, -2, 3, -3, 4, -4, 5, -5)]
    else:
        rows = (bounds[int(side[1] > 0), 1] + side[1] * away * mm for away in (4.5, 8.0, 11.5))
        places = [(x + step * half, row) for row in rows for step in (0, 1, -1, 2, -2)]
    view.label(text, places, (x, y), Layer.CALL_UP, SMALL, leaders=[(a, b) for a, b in tips.tolist()])


def plate_section(
    subject: Subject, part: Part, cage: Sequence[Marked], eye: Eye, name: str, view: View
) -> None:
    """Through a footing, wall or stair. Each mark is pointed at once."""
    shape, found, mm = sliced(part, eye), bars_at(eye, cage), view.mm
    if shape.is_empty:
        shape = seen(part, eye)
    bounds = np.reshape(shape.bounds, (2, 2))
    draw_neighbours(subject, view, eye, [part], shape, 0.3)
    view.outline(layer_of(subject, part), shape)
    draw_cut(view, found)
    outer = view.bounds
    middle, tall = bounds.mean(axis=0), bool(np.diff(np.ptp(bounds, axis=0))[0] > 0)
    tips = [(each, points[len(points) // 3]) for each, points in found.dots]
    for each, line in found.lines:
        main = int(np.linalg.norm(np.diff(line, axis=0), axis=1).round(3).argmax())
        low, high = sorted(line[main : main + 2].tolist())
        tips.append((each, np.multiply(low, 0.3) + np.multiply(high, 0.7)))
    for (each, tip), *_ in alike(tips, lambda tip: (tip[0].shape.mark, tip[0].bars.of.role)):
        text = f"{size_of(each.bars)} ({each.shape.mark})"
        if part.role == "stair":
            x, y, up = *tip.tolist(), 1 if each.bars.of.role == "top" else -1
            places = [(x + dx * mm, y + up * dy * mm) for dy in (14, 18, 22) for dx in (0, 8, -8, 16, -16)]
            view.label(text, places, (x, y), Layer.CALL_UP, SMALL, leaders=[(x, y)])
        else:
            point_at(view, text, tip[None], outer, (1, 0) if tall else (0, 1 if tip[1] > middle[1] else -1))
    (left, low), _ = view.bounds
    view.chain(bounds[:, 0], low, low - 5 * mm)
    view.chain(bounds[:, 1], left, left - 5 * mm, upright=True)
    view.caption(f"{subject.tag(part)}: section {name}", layer=subject.pen(Layer.NOTE, part), height=TEXT)


def mark_cut(view: View, name: str, ends: Floats, look: Floats) -> None:
    """Beyond each end of a section's line: its name, and an arrow the way that it looks."""
    way, look = (ends[1] - ends[0]) / np.linalg.norm(ends[1] - ends[0]) * view.mm, look * view.mm
    for end, out in ((ends[0], -way), (ends[1], way)):
        arrow = np.array([(1.2, 0), (4, 0), (4, 2.5), (3.4, 1.2), (4.6, 1.2), (4, 2.5)])
        view.line(Layer.NOTE, end + arrow @ (out, look))
        places = (end + np.array([(3.4, -2.4), (3.4, 5), (7.2, 1), (7.2, -2.4)]) @ (out, look)).tolist()
        view.label(name, places, (end + 4 * out).tolist())
