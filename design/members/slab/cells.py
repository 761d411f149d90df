"""A slab's cells as geometry: how far each reaches, and which it is averaged with."""

from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy import sparse
from shapely import Geometry, STRtree

from analysis.arrays import Bools, Floats
from analysis.forces.members import SlabForces

_HAIR = 1e-7  # m: zones grow by this, so that round-off leaves no sliver along a shared edge
_SLIVER = 0.02  # of a cell's area


class Cells(NamedTuple):
    shapes: NDArray[np.object_]
    tree: STRtree
    centres: Floats  # (n, 2)
    areas: Floats
    bounds: Floats  # (n, low and high, 2)
    neighbours: tuple[
        sparse.csr_array, ...
    ]  # for bars along x and y: the area that two cells share in a strip
    slopes: tuple[sparse.csr_array, ...]  # from values by cell to their slope along x and y
    each_support: NDArray[np.object_]
    supports: Geometry


def averaging_width(thickness: float) -> float:
    """About a column with 1.5 h on each side, which is also half of a usual column strip."""
    return float(np.clip(6 * thickness, 1.0, 2.0))


def _strip(
    slab: SlabForces, centres: Floats, areas: Floats, bounds: Floats, axis: int, width: float
) -> sparse.csr_array:
    """A moving strip across the bars. The matrix is symmetric, and no row exceeds its cell's area."""
    across = 1 - axis
    low, high = bounds[:, 0, axis], bounds[:, 1, axis]
    breadth = areas / np.maximum(high - low, 1e-9)
    margin = np.zeros_like(centres)
    margin[:, axis], margin[:, across] = -0.01 * (high - low), width / 4
    boxes = shapely.box(*(bounds[:, 0] - margin).T, *(bounds[:, 1] + margin).T)
    i, j = STRtree(boxes).query(boxes)
    overlap = np.maximum(np.minimum(high[i], high[j]) - np.maximum(low[i], low[j]), 0)
    apart = np.abs(centres[i, across] - centres[j, across])
    within = np.clip((width - 2 * apart) / np.maximum(breadth[i] + breadth[j], 1e-9) + 0.5, 0, 1)
    joined = (i == j) | shapely.intersects_xy(slab.outline, (centres[i] + centres[j]) / 2)
    shared = overlap * breadth[i] * breadth[j] * within * joined / width
    excess = np.maximum(np.bincount(i, shared, len(areas)) / areas, 1)
    return sparse.csr_array((shared / np.maximum(excess[i], excess[j]), (i, j)), shape=(len(areas),) * 2)


def _slopes(corners: Floats, areas: Floats) -> tuple[sparse.csr_array, ...]:
    """By Gauss's theorem, with nothing on the slab's edges, so that the slopes across any section cancel."""
    following = np.roll(corners, -1, axis=1)
    turning = np.sign((corners[..., 0] * following[..., 1] - corners[..., 1] * following[..., 0]).sum(axis=1))
    normals = ((following - corners)[..., ::-1] * (1, -1) * (turning / areas)[:, None, None]).reshape(-1, 2)
    middles = np.round((corners + following).reshape(-1, 2), 6)
    order = np.lexsort(middles.T)
    order = order[normals[order].any(axis=1)]
    shared = np.flatnonzero((middles[order[1:]] == middles[order[:-1]]).all(axis=1))
    sides = np.concatenate([order[shared], order[shared + 1]])
    own, other = sides // 4, np.roll(sides // 4, len(shared))
    rows, columns = np.tile(own, 2), np.concatenate([own, other])
    weights = areas[columns] / np.tile(areas[own] + areas[other], 2)
    return tuple(
        sparse.csr_array(
            (np.tile(normals[sides, axis], 2) * weights, (rows, columns)), shape=(len(areas),) * 2
        )
        for axis in (0, 1)
    )


def cells_of(slab: SlabForces, width: float | None = None) -> Cells:
    """`width` is that of the strip which values are averaged over."""
    width = width or averaging_width(slab.thickness)
    shapes = shapely.convex_hull(shapely.linestrings(slab.cells))
    centres = shapely.get_coordinates(shapely.centroid(shapes))
    areas = np.maximum(shapely.area(shapes), 1e-12)
    bounds = np.stack([slab.cells.min(axis=1), slab.cells.max(axis=1)], axis=1)
    strips = tuple(_strip(slab, centres, areas, bounds, axis, width) for axis in (0, 1))
    supports = np.array(slab.supports, dtype=object)
    return Cells(
        shapes,
        STRtree(shapes),
        centres,
        areas,
        bounds,
        strips,
        _slopes(slab.cells, areas),
        supports,
        shapely.union_all(supports),
    )


def outside(cells: Cells, zones: NDArray[np.object_]) -> tuple[Floats, Bools]:
    """The bounds, about its centre, of each cell's part outside the zones, and whether it has such a part."""
    rest = cells.shapes.copy()
    zone, cell = cells.tree.query(zones, predicate="intersects")
    touched, zones = np.unique(cell), shapely.buffer(zones, _HAIR, join_style="mitre")
    while len(cell):  # one zone of each cell at a time
        _, first = np.unique(cell, return_index=True)
        rest[cell[first]] = shapely.difference(rest[cell[first]], zones[zone[first]])
        zone, cell = np.delete(zone, first), np.delete(cell, first)
    free = np.ones(len(rest), dtype=bool)
    free[touched] = shapely.area(rest[touched]) > _SLIVER * cells.areas[touched]
    reach = shapely.bounds(rest).reshape(-1, 2, 2) - cells.centres[:, None]
    return np.where(free[:, None, None], reach, 0.0), free


def spread(cells: Cells, values: Floats, active: Bools) -> Floats:
    """Average (combination, cell, axis) across each axis. What one cell gives up its neighbours take."""
    result = np.empty_like(values)
    for axis, shared in enumerate(cells.neighbours):
        own, weight = values[..., axis], active[:, axis].astype(float)
        exchange = (shared @ (own * weight).T).T - own * (shared @ weight)
        result[..., axis] = (own + exchange / cells.areas) * weight
    return result


def mean(cells: Cells, values: Floats, active: Bools) -> Floats:
    """The plain mean of (combination, cell, axis) over the active cells of each strip."""
    result, weight = np.empty_like(values), active.astype(float)
    for axis, shared in enumerate(cells.neighbours):
        result[..., axis] = (shared @ (values[..., axis] * weight).T).T / np.maximum(shared @ weight, 1e-30)
    return result * weight[:, None]


def near(cells: Cells, shape: Geometry, distance: float) -> NDArray[np.int64]:
    """The cells within this distance of a shape, or else the nearest."""
    found = cells.tree.query(shape, predicate="dwithin", distance=distance)
    return np.sort(found) if len(found) else np.array([cells.tree.nearest(shape)])


def place(cells: Cells, index: int) -> str:
    return "x = {:z.2f} m, y = {:z.2f} m".format(*cells.centres[index])
