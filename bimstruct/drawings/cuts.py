"""Sections through members, with the bars that cross them or lie in them."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np
import shapely

from analysis.arrays import Floats
from analysis.geometry.mesh import to_local
from analysis.geometry.outline import polygons, silhouette
from analysis.model.parts import Part
from bimstruct.cutting import Cutter, Eye, sliced
from bimstruct.drawings.cages import size_of
from bimstruct.drawings.lettering import width
from bimstruct.drawings.plans import layer_of
from bimstruct.drawings.primitives import SMALL, TEXT, Layer, Point
from bimstruct.drawings.subject import Subject, alike
from bimstruct.drawings.view import View
from design.placing.building import Marked

# In mm, outwards and the way that a section looks: its arrow, and then the places for its name.
_CUT_MARK = np.array(
    [
        (1.2, 0),
        (4, 0),
        (4, 2.5),
        (3.4, 1.2),
        (4.6, 1.2),
        (4, 2.5),
        (3.4, -2.4),
        (3.4, 5),
        (7.2, 1),
        (7.2, -2.4),
    ]
)


class Cut:
    """The bars of a cage in an eye's plane."""

    def __init__(self, cage: Sequence[Marked], cutter: Cutter, eye: Eye) -> None:
        self._cage, self._cutter, self.eye = cage, cutter, eye
        self.dots = [(cage[index], points) for index, points in cutter.dots(*eye)]

    @cached_property
    def lines(self) -> list[tuple[Marked, Floats]]:
        return [(self._cage[index], line) for index, line in self._cutter.lines(*self.eye)]

    @cached_property
    def lapped(self) -> bool:
        """Whether two bars lie on one another."""
        points = np.concatenate([np.empty((0, 2)), *(own for _, own in self.dots)])
        return bool((np.abs(points[:, None] - points).max(axis=2, initial=0) < 0.015).sum() > len(points))

    @cached_property
    def likeness(self) -> Hashable:
        """Whatever their marks."""

        def rounded(each: Marked, points: Iterable[float]) -> tuple[str | int, ...]:
            return each.bars.of.size, each.bars.of.role, *(round(at * 200 + 0.1) for at in points)

        dots = (rounded(each, at) for each, own in self.dots for at in own.tolist())
        return tuple(sorted(dots)), frozenset(rounded(each, own.ravel().tolist()) for each, own in self.lines)


def seen(part: Part, eye: Eye) -> shapely.Geometry:
    if part.body.solid.is_empty():
        return shapely.multipoints(eye.local(part.body.vertices)[:, :2]).convex_hull
    return silhouette(to_local(part.body.solid, eye.origin, eye.axes))


class Around(NamedTuple):
    """What an eye's plane cuts near a member."""

    window: tuple[float, ...]
    parts: list[Part]
    shapes: list[tuple[Layer, shapely.Geometry]]  # each to just beyond the window

    @property
    def likeness(self) -> Hashable:
        return frozenset(
            (layer, frozenset(map(tuple, shapely.get_coordinates(shape).round(3).tolist())))
            for layer, shape in self.shapes
        )

    def draw(self, view: View, own: shapely.Geometry) -> None:
        """Open where it goes on."""
        hole = own.buffer(0.002, quad_segs=1)
        for same in alike(self.shapes, lambda pair: pair[0]):
            whole = shapely.union_all([each for _, each in same], grid_size=1e-4)
            edges = shapely.clip_by_rect(shapely.boundary(polygons(whole)), *self.window)
            lines = (
                shapely.line_merge(shapely.multilinestrings(shapely.get_parts(edges)) - hole)
                if len(edges)
                else []
            )
            for line in shapely.simplify(shapely.get_parts(lines), 0.1 * view.mm):
                view.line(same[0][0], shapely.get_coordinates(line))
        view.beyond.update(part.id for part in self.parts)


def around(subject: Subject, eye: Eye, own: Sequence[Part], bounds: Sequence[float], reach: float) -> Around:
    x0, y0, x1, y1 = bounds[0] - reach, bounds[1] - reach, bounds[2] + reach, bounds[3] + reach
    corners = eye.origin + np.array([(x0, y0), (x1, y0), (x1, y1), (x0, y1)]) @ eye.axes[:2]
    found = Around((x0, y0, x1, y1), [], [])
    for part in (part for part in subject.within(corners, 0.0) if part not in own):
        shape = sliced(part, eye) & shapely.box(x0 - 0.01, y0 - 0.01, x1 + 0.01, y1 + 0.01)
        if shape.area:
            found.parts.append(part)
            found.shapes.append((subject.pen(Layer.BEYOND, part), shape.simplify(1e-4)))
    return found


def draw_neighbours(
    subject: Subject, view: View, eye: Eye, own: Sequence[Part], shape: shapely.Geometry, reach: float
) -> None:
    around(subject, eye, own, shape.bounds, reach).draw(view, shape)


def cutter_of(cage: Sequence[Marked]) -> Callable[[Eye], Cut]:
    return partial(Cut, cage, Cutter([bars for _, bars in cage]))


def draw_cut(view: View, found: Cut) -> None:
    drawn = set()
    for each, line in found.lines:
        if (key := line.round(3).tobytes()) not in drawn:
            drawn.add(key)
            view.line(Layer.LINK if each.bars.of.role == "link" else Layer.BAR, line)
    for each, points in found.dots:
        for point in points.tolist():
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
    shape, found, mm = sliced(part, eye), cutter_of(cage)(eye), view.mm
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
            (x, y), up = tip.tolist(), 1 if each.bars.of.role == "top" else -1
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
        points = end + _CUT_MARK @ (out, look)
        view.line(Layer.NOTE, points[:6])
        view.label(name, points[6:].tolist(), points[1].tolist())
