"""Where each space is. A space that cannot be read has no extent, and never stops a run."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import product

import numpy as np
import shapely

from analysis.arrays import Floats
from analysis.model.building import Extent, Space
from ifc_io.read.entities import Entity, many, one, text, value
from ifc_io.read.pool import Meshes, Pool
from ifc_io.read.survey import Body

_DAMAGE = (TypeError, ValueError, IndexError, shapely.errors.GEOSException)
_LEAST_AREA = 1e-3  # m2
_FARTHEST = 1e8  # m


def drawn_extent(space: Entity, placement: Floats, unit: float) -> Extent | None:
    """From the footprint, else the bounding box. It stands in where the body fails or is missing."""
    shapes = many(one(space, "Representation"), "Representations", "IfcShapeRepresentation")
    items = [item for shape in shapes for item in many(shape, "Items")]
    on_plan = [
        curve
        for shape in shapes
        if text(shape, "RepresentationIdentifier").lower() == "footprint"
        for item in many(shape, "Items")
        for curve in many(item, "Elements") or [item]
    ]

    def placed(points: Floats) -> Floats:
        padded = np.pad(points, ((0, 0), (0, 3 - points.shape[1])))
        return padded * unit @ placement[:3, :3].T + placement[:3, 3]

    with suppress(*_DAMAGE):
        lines = [placed(points) for curve in on_plan for points in lines_of(curve) if len(points) > 1]
        noded = shapely.union_all([shapely.LineString(line[:, :2]) for line in lines], grid_size=1e-4)
        if lines and (found := _extent(shapely.build_area(noded), np.concatenate(lines))):
            return found
    for box in (item for item in items if item.is_a("IfcBoundingBox")):
        with suppress(*_DAMAGE):
            size = np.array([value(box, name) for name in ("XDim", "YDim", "ZDim")], dtype=float)
            corner = np.array(value(one(box, "Corner"), "Coordinates"), dtype=float)
            corners = placed(corner + size * list(product((0, 1), repeat=3)))
            return _extent(shapely.multipoints(corners[:, :2]).convex_hull, corners)
    return None


def lines_of(curve: Entity) -> Iterator[Floats]:
    """Arcs are taken through their listed points; any other curve leaves the outline open."""
    if curve.is_a("IfcCompositeCurve"):
        parents = [parent for segment in many(curve, "Segments") for parent in many(segment, "ParentCurve")]
        yield from (line for parent in parents if not parent.is_a(curve.is_a()) for line in lines_of(parent))
    elif curve.is_a("IfcPolyline"):
        yield np.array([value(point, "Coordinates") for point in many(curve, "Points")], dtype=float)
    elif curve.is_a("IfcIndexedPolyCurve"):
        points = np.array(value(one(curve, "Points"), "CoordList"), dtype=float)
        segments = [np.array(segment.wrappedValue) - 1 for segment in value(curve, "Segments") or ()]
        yield from [points[segment] for segment in segments] or [points]


def with_extents(pairs: Sequence[tuple[Space, Body]], pool: Pool) -> tuple[Space, ...]:
    meshes = pool.attempt(shape for _, body in pairs for shape, _ in body.items)
    return tuple(replace(space, extent=_meshed(body, meshes) or space.extent) for space, body in pairs)


def _meshed(body: Body, meshes: Meshes) -> Extent | None:
    triangles = [
        (solid.vertices @ matrix[:3, :3].T + matrix[:3, 3])[solid.faces]
        for shape, matrix in body.items
        if shape in meshes
        for solid in meshes[shape].solids
    ]
    with suppress(*_DAMAGE):
        corners = np.concatenate(triangles)
        faces = shapely.polygons(corners[..., :2])
        plan = shapely.union_all(faces[shapely.area(faces) > 1e-7], grid_size=1e-5)
        return _extent(plan, corners.reshape(-1, 3))
    return None


def _extent(plan: shapely.Geometry, points: Floats) -> Extent | None:
    if not (np.abs(points) < _FARTHEST).all() or plan.area < _LEAST_AREA:
        return None
    return Extent(plan.buffer(0).simplify(1e-4), float(points[:, 2].min()), float(points[:, 2].max()))
