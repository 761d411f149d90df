"""The grid: the model's own, or else lines through its columns and walls."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely

from analysis.arrays import Floats
from analysis.geometry.shapes import Panel
from analysis.model.building import GridAxis
from analysis.model.parts import Part
from bimstruct.drawings.lettering import plain, width
from bimstruct.drawings.measures import Measures
from bimstruct.drawings.primitives import TEXT, Layer
from bimstruct.drawings.view import View

_LETTERS = "ABCDEFGHJKLMNPQRSTUVWXYZ"  # I and O would be read as figures
_SQUARE = 1e-3  # the sine within which a line follows an axis
_APART, _MOST = 1.2, 40  # m between derived lines, and how many there are each way
_ON = 0.003  # m
_BUBBLE = 4.5  # mm, its radius


class Axis(NamedTuple):
    name: str
    point: Floats
    way: Floats


@dataclass(frozen=True, eq=False)
class Grid:
    """In the building's axes."""

    square: tuple[dict[float, str], dict[float, str]]  # the names of the lines at each x, and at each y
    skew: tuple[Axis, ...] = ()
    derived: bool = True

    def name(self, point: Floats, measures: Measures, slack: float = _ON) -> str:
        """Such as "2/B", or "2(+300)/B" for a point that lies 300 mm along x from there."""
        names = []
        for lines, at in zip(self.square, point.tolist(), strict=True):
            if lines:
                line = min(lines, key=lambda line: abs(line - at))
                off = "+" * (at > line) + measures.length(at - line)
                names.append(lines[line] + f"({off})" * (abs(at - line) > slack))
        return "/".join(names)

    def along(self, start: Floats, way: Floats, low: float, high: float) -> dict[float, str]:
        """The lines that cross a level line between two distances along it."""
        axis = int(np.abs(way).argmax())
        found = {float((at - start[axis]) / way[axis]): name for at, name in self.square[axis].items()}
        return {at: name for at, name in found.items() if low <= at <= high}


def grid_of(parts: Sequence[Part], given: Sequence[GridAxis], axes: Floats, bounds: Floats) -> Grid:
    square: tuple[dict[float, str], dict[float, str]] = ({}, {})
    skew, near = [], shapely.box(*(bounds + np.array([[-2.0], [2.0]])).ravel())
    for each in given:
        start, end = np.array([each.start, each.end]) @ axes.T
        way, name = (end - start) / np.linalg.norm(end - start), plain(each.name)[:8]
        across = int(np.abs(way).argmin())
        if not near.intersects(shapely.LineString([start, end])):
            continue
        if abs(way[across]) > _SQUARE:
            skew.append(Axis(name, start, way))
        elif all(abs(at - start[across]) > _ON for at in square[across]):
            square[across][float(start[across] + end[across]) / 2] = name
    if all(square):
        return Grid(square, tuple(skew), derived=False)
    xs, ys = (_derived(parts, axes[axis], bounds[:, axis]) for axis in (0, 1))
    return Grid(({at: str(n + 1) for n, at in enumerate(xs)}, {at: letters(n) for n, at in enumerate(ys)}))


def letters(number: int) -> str:
    rest, last = divmod(number, len(_LETTERS))
    return (letters(rest - 1) if rest else "") + _LETTERS[last]


def _derived(parts: Sequence[Part], axis: Floats, bounds: Floats) -> list[float]:
    """The places with the most columns or wall come first, and keep their neighbours off."""
    weights: dict[float, list[float]] = {}
    for part in parts:
        found = [(part.body.centroid, 4.0)] if part.role == "column" else []
        for shape in part.shapes if part.role == "wall" else ():
            if isinstance(shape, Panel) and abs(shape.axes[0, :2] @ axis) < 10 * _SQUARE:
                left, _, right, _ = shape.outline.bounds
                found += [(shape.at(np.array([(left + right) / 2, 0])), (right - left) / 2)] * (
                    right - left > 1.5
                )
        for point, weight in found:
            at = float(point[:2] @ axis)
            weights.setdefault(round(at, 2), [0.0, at])[0] += weight
    kept: list[float] = []
    apart = max(_APART, float(np.ptp(bounds)) / _MOST)
    for _, at in sorted(weights.values(), key=lambda pair: (-round(pair[0], 2), pair[1])):
        kept += [at] * all(abs(at - other) >= apart for other in kept)
    return sorted(kept) or sorted(set(bounds.tolist()))


def draw_grid(view: View, grid: Grid, bounds: Floats) -> None:
    """Over a plan with these bounds: bubbles and dimensions above it and to its left."""
    mm = view.mm
    for axis, lines in enumerate(grid.square):
        own = {at: name for at, name in lines.items() if bounds[0, axis] - 2 <= at <= bounds[1, axis] + 2}
        out = -mm if axis else mm
        near, far = bounds[1 - axis, 1 - axis], bounds[axis, 1 - axis]
        draw_lines(view, own, far - 6 * out, near + 28 * out, upright=not axis)
        view.chain(own, near + 12 * out, near + 16 * out, bool(axis))
        if len(own) > 2:
            view.chain([min(own), max(own)], near + 19 * out, near + 23 * out, bool(axis))
    frame = shapely.box(*(bounds + np.array([[-6 * mm], [6 * mm]])).ravel())
    for name, point, way in grid.skew:
        ends = shapely.get_coordinates(frame & shapely.LineString([point - 1e4 * way, point + 1e4 * way]))
        if len(ends) == 2:
            _bubbled(view, name, *ends[np.argsort(ends @ (-1, 1))])


def draw_lines(view: View, lines: dict[float, str], start: float, end: float, upright: bool = True) -> None:
    """With the bubbles at `end`."""
    for at, name in sorted(lines.items()):
        ends = np.array([(at, start), (at, end)])
        _bubbled(view, name, *(ends if upright else ends[:, ::-1]))


def _bubbled(view: View, name: str, start: Floats, end: Floats) -> None:
    way, radius = (end - start) / np.linalg.norm(end - start), max(_BUBBLE, width(name, TEXT) / 2 + 1)
    box = (-radius, -radius, radius, radius)
    places = (tuple(end / view.mm + way * (radius + 2 * step)) for step in range(10_000))
    found = view.room.best([box], places, np.inf)
    assert found
    centre = np.array(found) * view.mm
    view.line(Layer.GRID, [start, centre - way * radius * view.mm])
    view.circle(Layer.NOTE, centre, radius * view.mm)
    view.centred(name, (centre[0], centre[1]))
    view.room.claim([box], found)
