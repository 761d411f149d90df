"""The straight lines of the architect's grids. One that cannot be read is left out."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from analysis.arrays import Floats
from analysis.model.building import GridAxis
from ifc_io.read.entities import Entity, Model, instances, many, one, text
from ifc_io.read.placements import Misplaced, Placements
from ifc_io.read.spaces import lines_of

_STRAIGHT, _SHORTEST, _FARTHEST = 0.002, 0.1, 1e8  # m


def grid_axes(model: Model, unit: float) -> Iterator[GridAxis]:
    """In world coordinates."""
    placements = Placements(unit)
    for grid in instances(model, "IfcGrid"):
        for axis in (each for name in ("UAxes", "VAxes", "WAxes") for each in many(grid, name)):
            with suppress(Misplaced, TypeError, ValueError, IndexError, AttributeError):
                matrix = placements.world(one(grid, "ObjectPlacement", "IfcObjectPlacement"))
                points = _points(one(axis, "AxisCurve")) * unit @ matrix[:2, :2].T + matrix[:2, 3]
                if _is_straight(points) and (name := text(axis, "AxisTag").strip()):
                    yield GridAxis(name, tuple(points[0].tolist()), tuple(points[-1].tolist()))


def _points(curve: Entity) -> Floats:
    if curve.is_a("IfcTrimmedCurve") and one(curve, "BasisCurve", "IfcLine"):
        ends = (many(curve, name, "IfcCartesianPoint")[0] for name in ("Trim1", "Trim2"))
        return np.array([end.Coordinates[:2] for end in ends], dtype=float)
    return np.concatenate(list(lines_of(curve)))[:, :2]


def _is_straight(points: Floats) -> bool:
    (x, y), away = points[-1] - points[0], points - points[0]
    length = float(np.hypot(x, y))
    near = bool((np.abs(points) < _FARTHEST).all())
    return near and length > _SHORTEST and bool(np.abs(away @ (-y, x)).max() < _STRAIGHT * length)
