"""The corners of links in their own plane, and the places of a row of them."""

from collections.abc import Iterable
from functools import lru_cache
from itertools import pairwise
from math import ceil, pi, tan

import numpy as np
import shapely
from shapely import Polygon

from analysis.arrays import Floats
from analysis.geometry.mesh import unit
from analysis.geometry.outline import polygons
from design.placing.bending import link_tail

Reach = tuple[float, float, float]  # from, to, and the widest spacing between

_HOOK = 3 * pi / 4
_HOOP_LAP = 48  # diameters
_MOST_LIMBS = 8
_SLIVER = 0.02  # m


def _turned(way: Floats, angle: float) -> Floats:
    return np.cos(angle) * way + np.sin(angle) * np.array([-way[1], way[0]])


def _hook(begins: Floats, way: Floats, side: int, radius: float, tail: float, room: Polygon) -> Floats:
    """The corner and the end of a 135 degree hook. A link too small for the whole tail gets what fits."""
    setback, then = radius * tan(_HOOK / 2), _turned(way, side * _HOOK)
    corner = begins + way * setback
    tails = np.linspace(tail, 0.001, 20)
    ends = corner + np.outer(setback + tails, then)
    inside = shapely.intersects_xy(room, *ends.T)
    return np.array([corner, ends[inside.argmax() if inside.any() else -1]])


def _bendable(ring: Floats, radius: float) -> tuple[Floats, Floats, Floats] | None:
    """The corners without those too close for two bends, with the way from each and its setback."""
    while len(ring) >= 3:
        legs = np.roll(ring, -1, axis=0) - ring
        lengths = np.linalg.norm(legs, axis=1)
        ways = legs / lengths[:, None]
        turns = np.arccos(np.clip((ways * np.roll(ways, 1, axis=0)).sum(axis=1), -1, 1))
        setbacks = radius * np.tan(turns / 2)
        spare = lengths - setbacks - np.roll(setbacks, -1)
        if spare.min() > -1e-9:
            return ring, ways, setbacks
        ring = np.delete(ring, spare.argmin(), axis=0) if len(ring) > 4 else ring[:0]
    return None


@lru_cache(maxsize=1024)
def closed_link(path: Polygon, diameter: float, radius: float) -> Floats | None:
    """Along this centre line, with both hooks round its highest convex corner; None if it cannot be bent."""
    ring = shapely.get_coordinates(shapely.geometry.polygon.orient(path.simplify(5e-4)).exterior)[:-1]
    found = _bendable(np.roll(ring, -int((ring @ (1e-3, 1.0)).argmax()), axis=0), radius)
    if found is None:
        return None
    ring, ways, setbacks = found
    tail = link_tail(diameter)
    first = _hook(ring[0] + ways[0] * setbacks[0], -ways[0], -1, radius, tail, path)
    last = _hook(ring[0] - ways[-1] * setbacks[0], ways[-1], 1, radius, tail, path)
    return np.vstack([first[::-1], ring[1:], last])


def hoop(centre: Floats, radius: float, diameter: float) -> Floats:
    """A circle, lapped by whole quarter turns."""
    quarters = 4 + min(ceil(_HOOP_LAP * diameter / (radius * pi / 2)), 4)
    angles = np.concatenate([[0.0], np.arange(quarters) + 0.5, [quarters]]) * pi / 2
    reach = radius * np.concatenate([[1.0], np.full(quarters, np.sqrt(2)), [1.0]])
    return centre + reach[:, None] * np.column_stack([np.cos(angles), np.sin(angles)])


def cross_tie(ends: Floats, towards: Floats, diameter: float, radius: float, room: Polygon) -> Floats | None:
    """One leg whose hooks turn `towards` a side, and reach just as far as its two `ends`."""
    length = float(np.linalg.norm(ends[1] - ends[0]))
    if length < 2 * radius:
        return None
    way = (ends[1] - ends[0]) / length
    side, tail = 1 if _turned(way, pi / 2) @ towards > 0 else -1, link_tail(diameter)
    first = _hook(ends[0] + way * radius, -way, -side, radius, tail, room)
    return np.vstack([first[::-1], _hook(ends[1] - way * radius, way, side, radius, tail, room)])


def centre_line(corners: Floats, radius: float) -> shapely.Geometry:
    """Of a cross-tie, closely enough to tell whether it has its cover."""
    ends = []
    for tip, corner, other in (corners[:3], corners[:0:-1]):
        way, then = (unit(each) for each in (corner - other, tip - corner))
        begins = corner - way * radius * tan(_HOOK / 2)
        inward, angles = unit(then - way * (way @ then)), np.linspace(_HOOK, 0, 7)[:, None]
        ends.append(
            np.vstack([tip, begins + radius * (np.sin(angles) * way + (1 - np.cos(angles)) * inward)])
        )
    return shapely.linestrings(np.vstack([ends[0], ends[1][::-1]]))


def _hollow_corner(shape: Polygon) -> Floats | None:
    """A re-entrant corner, between its neighbours."""
    for ring in shapely.get_rings(shapely.geometry.polygon.orient(shape)):
        here = shapely.get_coordinates(ring)[:-1]
        before, after = np.roll(here, 1, axis=0), np.roll(here, -1, axis=0)
        (ax, ay), (bx, by) = (here - before).T, (after - here).T
        if len(found := np.flatnonzero(ax * by - ay * bx < -1e-7)):
            return np.array([before[found[0]], here[found[0]], after[found[0]]])
    return None


def limbs(path: Polygon) -> list[Polygon] | None:
    """Overlapping convex shapes that cover it, as no tie may pull across a re-entrant corner."""
    found, waiting = list[Polygon](), [path.simplify(5e-4)]
    for _ in range(16 * _MOST_LIMBS):
        if not waiting:
            return found if len(found) <= _MOST_LIMBS else None
        shape = waiting.pop()
        if any(shape.difference(other).area < 1e-6 for other in found):
            continue
        if (corner := _hollow_corner(shape)) is None:
            found = [*(other for other in found if other.difference(shape).area >= 1e-6), shape]
            continue
        for start, end in pairwise(corner):
            way = (end - start) / np.linalg.norm(end - start) * path.length
            left = _turned(way, pi / 2)
            half = Polygon([start - way, start + way, start + way + left, start - way + left])
            waiting += [
                part.simplify(5e-4) for part in polygons(shape.intersection(half)) if part.area > 1e-4
            ]
    return None


def filled(places: Floats, count: int) -> Floats:
    """Bars with more between them, round the ring that they stand in."""
    steps = np.roll(places, -1, axis=0) - places
    lengths, parts = np.linalg.norm(steps, axis=1).round(6), np.ones(len(places))
    for _ in range(count - len(places)):
        parts[(lengths / parts).argmax()] += 1
    more = (
        at + np.outer(np.arange(1, n) / n, step) for at, step, n in zip(places, steps, parts, strict=True)
    )
    return np.vstack([places, *more])


def stations(reaches: Iterable[Reach], low: float, high: float) -> list[tuple[Floats, float]]:
    """Rows of evenly spaced links from `low` to `high`, each with the least spacing that is asked there."""
    asked = list(reaches)
    inner = sorted({end for reach in asked for end in reach[:2] if low + _SLIVER < end < high - _SLIVER})
    cuts = [low, *(end for before, end in pairwise([low, *inner]) if end - before > _SLIVER), high]
    rows: list[Reach] = []
    for start, end in pairwise(cuts):
        apart = [max(a - end + _SLIVER / 2, start + _SLIVER / 2 - b, 0.0) for a, b, _ in asked]
        spacing = min(zip(apart, (reach[2] for reach in asked), strict=True))[1]
        joined = rows and rows[-1][2] == spacing
        rows.append((rows.pop()[0] if joined else start, end, spacing))
    found = []
    for index, (start, end, spacing) in enumerate(rows):
        gaps = max(ceil((end - start) / spacing - 1e-9), 1)
        places = start + np.arange(gaps + 1) * ((end - start) / gaps)
        # The link between two rows goes with the closer.
        first = int(index > 0 and rows[index - 1][2] < spacing)
        last = len(places) - int(index + 1 < len(rows) and rows[index + 1][2] < spacing)
        found += [(places[first:last], spacing)] * (last > first)
    return found
