"""Flat views of solids, as shapely polygons."""

from itertools import groupby
from typing import TypeAlias

import numpy as np
import shapely
from manifold3d import CrossSection, Manifold
from shapely import MultiPolygon, Polygon

from analysis.arrays import Floats
from analysis.geometry.mesh import areas

Region: TypeAlias = Polygon | MultiPolygon

HAIRLINE = 1e-4  # cracks and fins under twice this are left by boolean operations, not drawn by anyone


def polygons(geometry: shapely.Geometry) -> list[Polygon]:
    """The parts that have area, largest first."""
    parts = shapely.get_parts(shapely.get_parts(geometry))
    return sorted((p for p in parts if isinstance(p, Polygon) and p.area > 0), key=lambda p: -p.area)


def region(parts: list[Polygon]) -> Region:
    if len(parts) > 1:
        return MultiPolygon(parts)
    return parts[0] if parts else Polygon()


def extent(shape: Region) -> Floats:
    return np.ptp(np.reshape(shape.bounds, (2, 2)), axis=0)


def silhouette(solid: Manifold) -> Region:
    """The solid seen along z."""
    return _from_contours(solid.project())


def cut(solid: Manifold, z: float) -> Region:
    """The solid's section at this z."""
    return _from_contours(solid.slice(z))


def cover(triangles: Floats) -> Region:
    """Loose triangles seen along z."""
    flat = triangles * [1, 1, 0]
    return region(polygons(shapely.union_all(shapely.polygons(flat[areas(flat) > 1e-12, :, :2]))))


def bridged(shape: Region, gap: float) -> Region:
    """The shape with its slits narrower than `gap` filled."""
    wide = shape.buffer(gap / 2, join_style="mitre", mitre_limit=50)
    return region(polygons(wide.buffer(-gap / 2, join_style="mitre", mitre_limit=50)))


def tidy(shape: Region, tolerance: float, least_hole: float = 0.0) -> Region:
    """The shape, valid, without hairline cracks and fins, small holes or vertices that add nothing."""
    parts = polygons(shape.simplify(HAIRLINE / 10))
    if len(parts) != 1 or parts[0].convex_hull.area > parts[0].area * (1 + 1e-9):
        parts = polygons(bridged(bridged(region(parts), 2 * HAIRLINE), -2 * HAIRLINE)) or parts
    parts = [Polygon(p.exterior, [r for r in p.interiors if Polygon(r).area > least_hole]) for p in parts]
    return region(polygons(shapely.make_valid(region(parts).simplify(tolerance), method="structure")))


def sides(shape: Region) -> Floats:
    """(k, 2, 2): the ends of every side, running with the material on the left."""
    rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(shape)))
    points, ring = shapely.get_coordinates(rings, return_index=True)
    keep = (ring[1:] == ring[:-1]) & (points[1:] != points[:-1]).any(axis=1)
    return np.stack([points[:-1], points[1:]], axis=1)[keep]


def main_angle(vectors: Floats, favour: float = 1.0) -> float:
    """The angle, within 45 degrees of x, of the square grid that most of these vectors' length follows.

    Length along x and y themselves counts `favour` times.
    """
    lengths = np.hypot(vectors[:, 0], vectors[:, 1])
    if not lengths.any():
        return 0.0
    phases = np.exp(4j * np.arctan2(vectors[:, 1], vectors[:, 0]))
    seeds = phases[np.argsort(-lengths)[:200]]
    sums = (np.abs(seeds[:, None] - phases) < 0.01) @ (lengths * phases)
    angles = np.angle(sums) / 4
    weights = np.abs(sums) * np.where(np.abs(angles) < 1e-4, favour, 1.0)
    angle = float(angles[np.argmax(weights * (1 - 1e-6 * np.abs(angles)))])
    if abs(angle) > np.pi / 4 - 1e-9:
        return np.pi / 4
    return angle if abs(angle) > 1e-9 else 0.0


def side_angle(shape: Region, favour: float = 1.0) -> float:
    """The main angle of the shape's sides."""
    ends = sides(shape)
    return main_angle(ends[:, 1] - ends[:, 0], favour)


def seen_turned(shape: Region, angle: float) -> Region:
    """The shape in axes turned by this angle."""
    cos, sin = np.cos(angle), np.sin(angle)
    return shapely.transform(shape, lambda points: points @ [[cos, -sin], [sin, cos]])


def extruded(shape: Region, low: float, high: float) -> Manifold:
    rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(shape)))
    contours = CrossSection([shapely.get_coordinates(ring)[:-1] for ring in rings])
    return contours.extrude(high - low).translate((0.0, 0.0, low))


def _from_contours(contours: CrossSection) -> Region:
    rings = [Polygon(points) for points in contours.to_polygons() if len(points) > 2]
    shape = Polygon()
    # Largest first, so that an island is added after the hole it stands in is taken away.
    for solid, run in groupby(sorted(rings, key=lambda ring: -ring.area), lambda ring: ring.exterior.is_ccw):
        parts = [
            ring if ring.is_valid else shapely.make_valid(ring, method="structure", keep_collapsed=False)
            for ring in run
        ]
        valid = parts[0] if len(parts) == 1 else shapely.union_all(parts)
        if not solid:
            shape = shape.difference(valid)
        elif shape.is_empty:
            shape = valid
        else:
            shape = shape.union(valid)
    return shape if isinstance(shape, Polygon) else region(polygons(shape))
