"""Filled contours of a field over a plate."""

from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Geometry

from analysis.arrays import Floats, Ints
from bimstruct.report.blocks import Figure
from bimstruct.report.plots.canvas import WIDTHS, Canvas, ticks
from bimstruct.report.words import Words, number

_BANDS = 8  # that the styles have colours for
_TALLEST = 250
_CLOCKWISE = np.array([[0.0, -1.0], [1.0, 0.0]])


class Field(NamedTuple):
    """Linear over each triangle."""

    points: Floats  # (n, 2)
    triangles: Ints  # (m, 3)
    values: Floats  # (n,)


def over_cells(corners: Floats, values: Floats) -> Field:
    """Each cell (n, 4, 2) keeps its own value at its centre, so no peak is smoothed away."""
    places, nodes = np.unique(corners.round(5).ravel().view(complex), return_inverse=True)
    points, nodes = places.view(float).reshape(-1, 2), nodes.reshape(-1, 4)
    means = np.bincount(nodes.ravel(), np.repeat(values, 4)) / np.bincount(nodes.ravel())
    centres = np.broadcast_to(len(points) + np.arange(len(nodes))[:, None], nodes.shape)
    fans = np.stack([nodes, np.roll(nodes, -1, axis=1), centres], axis=-1).reshape(-1, 3)
    kept = fans[:, 0] != fans[:, 1]
    return Field(np.vstack([points, corners.mean(axis=1)]), fans[kept], np.concatenate([means, values]))


class Tracer:
    """Finds the outlines of where a field is above a level."""

    def __init__(self, field: Field) -> None:
        first, second = (
            field.points[field.triangles[:, k]] - field.points[field.triangles[:, 0]] for k in (1, 2)
        )
        clockwise = first[:, 0] * second[:, 1] < first[:, 1] * second[:, 0]
        self._field, self._count = field, len(field.points)
        self._starts = np.where(clockwise[:, None], field.triangles[:, ::-1], field.triangles)
        self._ends = np.roll(self._starts, -1, axis=1)
        low, high = np.minimum(self._starts, self._ends), np.maximum(self._starts, self._ends)
        self._edges = low * self._count + high
        _, inverse, counts = np.unique(self._edges, return_inverse=True, return_counts=True)
        self._outer = counts[inverse].reshape(-1, 3) == 1
        self._on_rim = self._outer.any(axis=1)

    def rings(self, level: float) -> list[Geometry]:
        """A point is named by the edge that it lies on, and a node by the edge from itself to itself."""
        above = self._field.values > level
        start = above[self._starts]
        crossed = start[:, 0] ^ start[:, 1] | start[:, 0] ^ start[:, 2]
        kept = np.flatnonzero(crossed | self._on_rim)
        starts, ends, edges, start = self._starts[kept], self._ends[kept], self._edges[kept], start[kept]
        end, node = above[ends], self._count + 1
        rim = self._outer[kept] & (start | end)
        froms = edges[start & ~end], np.where(start, starts * node, edges)[rim]
        tos = edges[~start & end], np.where(end, ends * node, edges)[rim]
        onward, names, sizes = defaultdict(list), [], []
        for here, there in zip(np.concatenate(froms).tolist(), np.concatenate(tos).tolist(), strict=True):
            onward[here].append(there)
        for first, left in list(onward.items()):
            ring = [first]
            while left:
                ring.append(there := left.pop())
                left = onward[there]
            if len(ring) > 3:
                names += ring
                sizes.append(len(ring))
        if not sizes:
            return []
        points = self._placed(np.array(names), level)
        return list(shapely.linestrings(points, indices=np.repeat(np.arange(len(sizes)), sizes)))

    def _placed(self, names: Ints, level: float) -> Floats:
        (points, _, values), (low, high) = self._field, np.divmod(names, self._count)
        share = (level - values[low]) / np.where(low == high, np.inf, values[high] - values[low])
        return points[low] + share[:, None] * (points[high] - points[low])


def contours(
    field: Field,
    outline: Geometry,
    unit: str,
    caption: str,
    words: Words,
    marks: Sequence[Geometry] = (),
    peak: int | None = None,
    upright: bool = False,
) -> Figure:
    """`marks` are outlined over it. The greatest value is ringed, unless `peak` names another point.

    A plate that is long in y is turned to lie across the page, unless it is `upright`.
    """
    x0, y0, x1, y1 = outline.bounds
    if turned := not upright and y1 - y0 > 3 * (x1 - x0):
        caption += " Turned, with y to the right."
        field = field._replace(points=field.points @ _CLOCKWISE)
        outline, *marks = shapely.transform([outline, *marks], lambda points: points @ _CLOCKWISE)
    low, high = np.reshape(outline.bounds, (2, 2))
    sides, scale = np.maximum(high - low, 1e-3), words.scale(unit)
    size = "whole" if sides[0] > 5 * sides[1] else "half"
    height = max(min((WIDTHS[size] - 60) * sides[1] / sides[0], _TALLEST), 20)
    canvas = Canvas(size, height + 70)
    canvas.fit(low, high, (44, 8, canvas.width - 16, height + 8), equal=True)
    levels = _levels(field.values * scale)
    colours, tracer = np.linspace(0, _BANDS - 1, len(levels) - 1).round().astype(int), Tracer(field)
    canvas.region(outline, "band0")
    for level, colour in zip(levels[1:-1], colours[1:], strict=True):
        rings = shapely.simplify(tracer.rings(level / scale), 0.2 / canvas.scale[0], preserve_topology=False)
        canvas.lines(map(shapely.get_coordinates, rings), f"band{colour}", closed=True)
    if len(marks):
        canvas.region(_joined(tuple(marks), outline.bounds), "support")
    canvas.region(outline, "outline")
    peak = int(field.values.round(1).argmax()) if peak is None else peak
    canvas.dots(field.points[peak], "halo", 4.5)
    canvas.dots(field.points[peak], "governs", 3)
    _corners(canvas, low, high, words, turned)
    step, left = 270 / len(colours), canvas.width / 2 - 150
    for index, colour in enumerate(colours):
        canvas.box(left + index * step, height + 40, step, 10, f"band{colour}")
    for index, level in enumerate(levels):
        if len(number(levels[-1])) < 6 or index % 2 == 0:
            canvas.text(left + index * step, height + 62, number(level))
    canvas.text(left + 276, height + 49, words.unit(unit), "start")
    return canvas.figure(f"{caption} The dot marks {words.measure(float(field.values[peak]), unit)}.")


@lru_cache(maxsize=1)
def _joined(marks: tuple[Geometry, ...], bounds: tuple[float, ...]) -> Geometry:
    """A plate's plots share it."""
    return shapely.union_all(shapely.buffer(list(marks), 0)).intersection(shapely.box(*bounds))


def _levels(values: Floats) -> Floats:
    """The edges of the bands. An even field is not cut so fine that noise would show."""
    most = max(float(values.max()), 0.01)
    levels = ticks(float(np.clip(values.min(), 0.0, 0.8 * most)), most, _BANDS)
    return levels if len(levels) <= _BANDS + 1 else ticks(levels[0], most, _BANDS - 1)


def _corners(canvas: Canvas, low: Floats, high: Floats, words: Words, turned: bool) -> None:
    """The coordinates of the edges, by which the place of a check can be found."""
    (left, bottom), (right, top) = canvas.at(low), canvas.at(high)
    name, scales = "xy"[turned], np.array([1, -1 if turned else 1]) * words.scale("m")
    first, last = ([number(round(each, 2)) for each in point * scales] for point in (low, high))
    if right - left > 130:
        canvas.text(left, bottom + 13, f"{name} = {first[0]}", "start faint")
        canvas.text(right, bottom + 13, f"{last[0]} {words.unit('m')}", "end faint")
    else:
        canvas.text(
            (left + right) / 2,
            bottom + 13,
            f"{name} = {first[0]} to {last[0]} {words.unit('m')}",
            "middle faint",
        )
    canvas.text(left - 4, max(bottom, top + 18), first[1], "end faint")
    canvas.text(left - 4, top + 7, last[1], "end faint")
