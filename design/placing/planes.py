"""The flat outline that a row of bars is spread over, and where lines along its x cross it."""

from itertools import pairwise
from math import ceil
from typing import NamedTuple

import numpy as np
import shapely

from analysis.arrays import Floats, Ints
from analysis.geometry.outline import Region, sides
from design.placing.concrete import Runs, pairs

SLEEVE = 0.25  # m; bars are moved aside for a smaller hole, and cut for a larger one
_PARALLEL = 0.02  # m that a side may stray from x


class Plane(NamedTuple):
    origin: Floats
    axes: Floats  # rows x, y, z, of either hand
    outline: Region  # in (x, y)

    def turned(self) -> "Plane":
        """With x and y exchanged."""
        return Plane(self.origin, self.axes[[1, 0, 2]], exchanged(self.outline))

    def at(self, points: Floats) -> Floats:
        return self.origin + points @ self.axes


def exchanged(region: Region) -> Region:
    return shapely.transform(region, lambda points: points[:, ::-1])


def chords(region: Region, levels: Floats) -> Runs:
    """Of the lines along x at these y."""
    (x0, y0), (x1, y1) = sides(region).transpose(1, 2, 0)
    line, side = np.nonzero((y0 > levels[:, None]) != (y1 > levels[:, None]))
    x = x0[side] + (levels[line] - y0[side]) / (y1 - y0)[side] * (x1 - x0)[side]
    order = np.lexsort((x, line))
    return Runs(line[order][::2], x[order][::2], x[order][1::2])


def meetings(first: Runs, second: Runs) -> tuple[Runs, Ints, Ints]:
    """The stretches that are in both, and for each its place among the second and among the first."""
    one, other = pairs(first.line, second.line)
    start, end = (
        np.maximum(first.start[one], second.start[other]),
        np.minimum(first.end[one], second.end[other]),
    )
    met = end > start
    return Runs(first.line[one[met]], start[met], end[met]), other[met], one[met]


def edges_along(region: Region) -> Floats:
    """(k, 2, 2): the sides that run along x. The region lies at greater y than those that run forward."""
    ends = sides(region)
    run = np.abs(ends[:, 1] - ends[:, 0])
    return ends[(run[:, 1] < _PARALLEL) & (run[:, 0] > SLEEVE / 2)]


def _obstacles(region: Region, inset: float) -> list[list[float]]:
    """The ranges of y that bars keep clear of: edges along them, and sleeves."""
    holes = [ring.bounds for part in shapely.get_parts(region) for ring in part.interiors]
    ranges = [sorted(side[:, 1].tolist()) for side in edges_along(region)]
    ranges += [[y, y] for bounds in (region.bounds, *holes) for y in bounds[1::2]]
    ranges += [[low, high] for _, low, _, high in holes if high - low < SLEEVE]
    merged: list[list[float]] = []
    for low, high in sorted(ranges):
        near = merged and low < merged[-1][1] + 2 * inset and high < merged[-1][0] + SLEEVE
        if near or (merged and low <= merged[-1][1]):
            merged[-1][1] = max(merged[-1][1], high)
        else:
            merged.append([low, high])
    return merged


def spread(region: Region, spacing: float, inset: float, to_edges: bool = False) -> Floats:
    """The y of bars along x. Between any two edges there is a bar for each `spacing` of the width.

    The outer bars lie half a pitch from an edge or, with `to_edges`, as near as `inset` allows.
    """
    ranges, found = _obstacles(region, inset), list[float]()
    for before, after in pairwise(ranges):
        low, high = before[1], after[0]
        count, clear = ceil((after[1] - before[0]) / spacing - 1e-3), high - low - 2 * inset
        if clear < inset / 2:
            own = np.array([(low + high) / 2])
        elif to_edges:
            own = np.linspace(low + inset, high - inset, max(count, ceil(clear / spacing - 1e-3) + 1, 2))
        else:
            margin = max((high - low) / count / 2, inset)
            own = np.linspace(low + margin, high - margin, count)
        if found and (gaps := ceil((own[0] - found[-1]) / spacing - 1e-3)) > 1:
            found += np.linspace(found[-1], own[0], gaps + 1)[1:-1].tolist()
        found += own.tolist()
    return np.array(found or [float(np.mean(ranges))])


def evenly(low: float, high: float, spacing: float, least: int = 1) -> Floats:
    """From `low` to `high`, at no more than the spacing."""
    count = max(ceil((high - low) / spacing - 1e-3) + 1, least)
    return np.linspace(low, high, count) if high > low else np.array([(low + high) / 2])
