"""A finished mesh, and where a point lies in it."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from analysis.arrays import Floats, Ints
from analysis.meshing.planar import cross, least_of_each

_CORNERS = np.array([[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]])
_NEWTON_STEPS = 10


class Draft(NamedTuple):
    """A mesh that may still have unused nodes."""

    xy: Floats
    cells: Ints
    owned: Ints  # (k, 2), a feature and a node on it


@dataclass(frozen=True, eq=False)
class Mesh:
    """Convex quadrilaterals and triangles that cover a panel, in the panel's axes."""

    points: Floats  # (n, 2)
    cells: Ints  # (m, 4), anticlockwise; the last is -1 in a triangle
    areas: Floats  # (m,)
    centres: Floats  # (m, 2), centroids
    on_line: tuple[Ints, ...]  # for each line its nodes, from its start to its end; never empty
    at_point: Ints  # a node for each point
    is_rough: bool = False  # meshing failed: the cells ignore the features and may be of any size or shape

    def locate(self, xy: Floats) -> tuple[Ints, Ints, Floats]:
        """For each point: its cell, the cell's nodes (k, 4) and their shape-function weights (k, 4).

        A point outside the mesh stands for the nearest point of the nearest cell.
        """
        xy = np.array(xy, dtype=float).reshape(-1, 2)
        spots = shapely.points(xy)
        cell = np.full(len(xy), -1, dtype=np.int64)
        spot, found = self._tree.query(spots, "intersects")
        first = least_of_each(spot, found)
        cell[spot[first]] = found[first]
        outside = np.flatnonzero(cell < 0)
        spot, found = self._tree.query_nearest(spots[outside])
        cell[outside] = found[least_of_each(spot, found)]
        links = shapely.shortest_line(self._tree.geometries[cell[outside]], spots[outside])
        xy[outside] = shapely.get_coordinates(links)[::2]

        nodes = self.cells[cell]
        corners = self.points[nodes] - xy[:, None]
        quad = nodes[:, 3] >= 0
        weights = np.zeros((len(xy), 4))
        weights[quad] = _bilinear(corners[quad])
        weights[~quad, :3] = cross(corners[~quad][:, [1, 2, 0]], corners[~quad][:, [2, 0, 1]])
        weights = np.maximum(weights, 0)
        return cell, nodes, weights / weights.sum(axis=1, keepdims=True)

    def areas_in(self, region: shapely.Geometry) -> Floats:
        """How much of each cell lies in a region."""
        cells, areas = self._insides, np.zeros(len(self.areas))
        inside = cells.query(region, "contains")
        cut = np.setdiff1d(cells.query(region, "intersects"), inside, assume_unique=True)
        areas[inside] = self.areas[inside]
        areas[cut] = shapely.area(shapely.intersection(cells.geometries[cut], region))
        return areas

    @cached_property
    def _insides(self) -> shapely.STRtree:
        """The cells, a hair smaller, so that those along a region's edge need not be cut by it."""
        corners = self.points[closed(self.cells)]
        return shapely.STRtree(shapely.polygons(corners + 1e-10 * (self.centres[:, None] - corners)))

    @cached_property
    def _tree(self) -> shapely.STRtree:
        return shapely.STRtree(shapely.polygons(self.points[closed(self.cells)]))


def closed(cells: Ints) -> Ints:
    """Cells with four corners each: a triangle repeats its first."""
    return np.where(cells < 0, cells[:, :1], cells)


def measure(points: Floats, cells: Ints) -> tuple[Floats, Floats]:
    """The area and centroid of each cell."""
    a, b, c, d = points[closed(cells).T]
    b, c, d = b - a, c - a, d - a
    first, second = cross(b, c)[:, None] / 2, cross(c, d)[:, None] / 2
    areas = first + second
    return areas[:, 0], a + (first * (b + c) + second * (c + d)) / (3 * areas)


def _bilinear(corners: Floats) -> Floats:
    """The shape functions of quadrilaterals (k, 4, 2) at the origin."""
    along, across = _CORNERS[:, 0] @ corners / 4, _CORNERS[:, 1] @ corners / 4
    middle, twist = corners.mean(axis=1), _CORNERS.prod(axis=1) @ corners / 4
    r, s = np.zeros((2, len(corners), 1))
    for _ in range(_NEWTON_STEPS):
        miss = middle + along * r + across * s + twist * r * s
        by_r, by_s = along + twist * s, across + twist * r
        jacobian = cross(by_r, by_s)
        r = np.clip(r - (cross(miss, by_s) / jacobian)[:, None], -1, 1)
        s = np.clip(s - (cross(by_r, miss) / jacobian)[:, None], -1, 1)
    return (1 + r * _CORNERS[:, 0]) * (1 + s * _CORNERS[:, 1]) / 4
