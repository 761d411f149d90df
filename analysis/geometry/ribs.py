"""The topping and ribs of a plate, from the voids in its solid."""

from dataclasses import dataclass

import numpy as np
import shapely
from manifold3d import Manifold
from shapely import Polygon

from analysis.arrays import Floats
from analysis.geometry.outline import Region, bridged, cut, extent, polygons, region, side_angle
from analysis.geometry.soundings import soundings

_JOINT = 0.045  # between filler blocks: what is narrower is no rib
_WIDEST_GAP = 1.5  # between ribs; anything wider is a slab on beams
_WIDEST_RIB = 0.6
_FEWEST = 3  # voids
_SMALLEST_SOLID = 0.3  # a solid zone is at least this wide
_SKEW = np.radians(3)


@dataclass(frozen=True, eq=False)
class Ribs:
    """In the plate's axes. Pairs are for the ribs along x and along y, and are 0 where there are none."""

    height: float  # with the topping
    topping: float
    widths: tuple[float, float]
    spacings: tuple[float, float]
    solid: Region  # the plate's solid zones
    skew: bool = False  # they do not follow the plate's axes, so their sizes mean nothing
    filled: bool = False  # void formers stay between them

    @property
    def axes(self) -> tuple[int, ...]:
        return tuple(axis for axis in (0, 1) if self.widths[axis])

    def inertia(self, axis: int) -> float:
        """For each metre of width."""
        share = self.widths[axis] / self.spacings[axis] if self.widths[axis] else 0.0
        depths = np.array([self.topping, self.height - self.topping])
        areas, centres = depths * (1, share), np.cumsum(depths) - depths / 2
        return float(areas @ (depths**2 / 12 + (centres - np.average(centres, weights=areas)) ** 2))


def find_ribs(solid: Manifold, outline: Polygon) -> Ribs | None:
    """`solid` is in the plate's axes. Ribs hang below a topping, and are measured where narrowest."""
    low, high = solid.bounding_box()[2::3]
    levels = low + (high - low) * np.array([0.1, 0.2, 0.3, 0.4, 0.5, 0.6])
    found = [(level, voids) for level in levels if len(voids := _voids(solid, outline, level)) >= _FEWEST]
    if not found:
        return None
    level, voids = max(found, key=lambda each: round(region(each[1]).area, 3))
    hollow = region(voids)
    if abs(side_angle(hollow)) > _SKEW:
        return Ribs(high - low, 0.0, (0.0, 0.0), (0.0, 0.0), Polygon(), skew=True)
    (width_x, spacing_x, _), (width_y, spacing_y, _) = sizes = [_across(voids, axis) for axis in (0, 1)]
    topping = _topping(solid, voids, level)
    if not (width_x or width_y) or topping < 0.02:
        return None
    height = float(np.quantile(soundings(solid, np.vstack([each[2] for each in sizes]))[1], 0.1))
    zone = bridged(hollow, 1.5 * max(width_x, width_y))
    rest = bridged(region(polygons(outline.difference(zone))), -_SMALLEST_SOLID)
    return Ribs(height, topping, (width_x, width_y), (spacing_x, spacing_y), rest)


def _voids(solid: Manifold, outline: Polygon, level: float) -> list[Polygon]:
    empty = bridged(region(polygons(outline.difference(cut(solid, level)))), -_JOINT / 2)
    voids = polygons(bridged(empty, _JOINT)) if not empty.is_empty else []
    return [void for void in voids if void.buffer(-_WIDEST_GAP / 2).is_empty]


def _across(voids: list[Polygon], axis: int) -> tuple[float, float, Floats]:
    """The width and spacing of the ribs along an axis, and points on them. A few odd ones are overlooked."""
    across, hollow = 1 - axis, region(voids)
    reach = np.array(hollow.bounds[across::2]) + np.array([-1, 1])
    ribs: list[tuple[float, float, float, float]] = []
    for at in np.unique(np.round([void.point_on_surface().coords[0][axis] for void in voids], 2)):
        line = shapely.linestrings(np.column_stack([[at, at], reach])[:, :: 1 - 2 * axis])
        chords = shapely.bounds(shapely.get_parts(hollow.intersection(line)))[:, across::2]
        starts, ends = chords[np.argsort(chords[:, 0])].T
        gaps = np.maximum((ends - starts)[1:], (ends - starts)[:-1])
        ribs += [
            (start - end, gap, at, (start + end) / 2)
            for start, end, gap in zip(starts[1:], ends[:-1], gaps, strict=True)
            if _JOINT <= start - end <= _WIDEST_RIB and gap <= _WIDEST_GAP
        ]
    if len(ribs) < _FEWEST - 1 or np.median([extent(void)[across] for void in voids]) > _WIDEST_GAP:
        return 0.0, 0.0, np.empty((0, 2))
    found = np.array(ribs)
    width, gap = (
        np.quantile(found[:, 0], 0.05, method="lower"),
        np.quantile(found[:, 1], 0.95, method="higher"),
    )
    return round(float(width), 4), round(float(width + gap), 4), found[:, 2:][:, :: 1 - 2 * axis]


def _topping(solid: Manifold, voids: list[Polygon], level: float) -> float:
    """The concrete over the voids."""
    points = shapely.get_coordinates(shapely.point_on_surface(voids))
    above = solid.trim_by_plane((0.0, 0.0, 1.0), level)
    return round(float(np.quantile(soundings(above, points)[0], 0.1)), 4)
