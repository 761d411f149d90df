"""Operations on plan areas, in the building's axes."""

from collections.abc import Iterable
from typing import TypeAlias

import numpy as np
import shapely

from analysis.arrays import Floats

Plan: TypeAlias = shapely.Geometry
SPECK = 1e-3  # m2
_NOTHING = shapely.Polygon()


def pieces_of(plan: Plan) -> list[shapely.Polygon]:
    """Its polygons, without the lines and specks that boolean operations leave."""
    if isinstance(plan, shapely.Polygon):
        return [plan] if plan.area > SPECK else []
    return [piece for part in getattr(plan, "geoms", ()) for piece in pieces_of(part)]


def tidy(plan: Plan) -> Plan:
    pieces = pieces_of(shapely.make_valid(plan))
    return pieces[0] if len(pieces) == 1 else shapely.multipolygons(pieces) if pieces else _NOTHING


def union(plans: Iterable[Plan]) -> Plan:
    return tidy(shapely.union_all(list(plans)))


def grown(plan: Plan, reach: float) -> Plan:
    """A side that round-off has left at a corner would be grown into a chamfer."""
    return tidy(plan.simplify(1e-6).buffer(reach, join_style="mitre", mitre_limit=3))


def closed(plan: Plan, gap: float) -> Plan:
    """Without the gaps and notches narrower than this."""
    return grown(grown(plan, gap / 2), -gap / 2)


def opened(plan: Plan, width: float) -> Plan:
    """Without the strips narrower than this."""
    return grown(grown(plan, -width / 2), width / 2)


def filled(plan: Plan, largest: float = np.inf) -> Plan:
    """Without its holes up to this area."""
    return union(
        shapely.Polygon(part.exterior, [h for h in part.interiors if shapely.Polygon(h).area > largest])
        for part in pieces_of(plan)
    )


def edges(plan: Plan) -> Floats:
    """(n, 2, 2): the straight sides, each with the area on its left."""
    parts = shapely.orient_polygons(pieces_of(plan.simplify(2e-3)))
    rings = [shapely.get_coordinates(ring) for ring in shapely.get_rings(parts)] if len(parts) else []
    sides = np.concatenate([np.empty((0, 2, 2)), *(np.stack([xy[:-1], xy[1:]], axis=1) for xy in rings)])
    return sides[np.linalg.norm(sides[:, 1] - sides[:, 0], axis=1) > 1e-3]


def outward(sides: Floats) -> Floats:
    run = sides[:, 1] - sides[:, 0]
    return run[:, ::-1] * [1, -1] / np.linalg.norm(run, axis=1)[:, None]


def swept(plan: Plan, direction: Floats, reach: float) -> Plan:
    """All that lies within reach, going in this direction, of a side that faces the other way."""
    sides = edges(plan)
    sides = sides[outward(sides) @ direction < -0.05]
    back = sides - 0.01 * direction
    return union(shapely.polygons(np.concatenate([back, sides[:, ::-1] + reach * direction], axis=1)))


def positive_part(plan: Plan, plane: Floats) -> Plan:
    """Where a x + b y + c is above zero."""
    corners = shapely.get_coordinates(plan)
    values = corners @ plane[:2] + plane[2]
    if not len(values) or values.max() <= 0:
        return shapely.Polygon()
    if values.min() >= 0:
        return plan
    slope, size = np.linalg.norm(plane[:2]), float(np.ptp(corners, axis=0).sum()) + 1
    rise = plane[:2] / slope
    start, side = corners[0] - rise * values[0] / slope, size * np.array([-rise[1], rise[0]])
    far = start + 2 * size * rise
    return tidy(plan.intersection(shapely.Polygon([start - side, start + side, far + side, far - side])))


def divisions(length: Floats | float, size: float) -> Floats:
    """Into how many equal parts, none over this size. Rounding error does not add one."""
    return np.maximum(np.ceil(np.asarray(length) / size - 1e-3), 1)


def cells(plan: Plan, size: float) -> Floats:
    """The plan cut by a grid, as an array of shapes."""
    found = []
    for part in pieces_of(plan):
        x0, y0, x1, y1 = part.bounds
        xs, ys = (np.linspace(a, b, int(divisions(b - a, size)) + 1) for a, b in ((x0, x1), (y0, y1)))
        boxes = shapely.box(xs[:-1, None], ys[None, :-1], xs[1:, None], ys[None, 1:]).ravel()
        shapely.prepare(part)
        boxes = boxes[shapely.intersects(part, boxes)]
        cut = ~shapely.contains(part, boxes)
        boxes[cut] = shapely.intersection(boxes[cut], part)
        found.append(boxes[shapely.area(boxes) > 1e-9])
    return np.concatenate([np.empty(0, object), *found])
