"""What the soil does to a pad: moments at the column's faces, shear at d from them, and punching."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely

from analysis.arrays import Floats
from analysis.forces.members import PadForces
from design.basis import Basis
from design.members import plate_shear
from design.members.pad.soil import Soil, base_of, upthrust
from design.sections.perimeter import Control, control, ground_of

SIDES = (-1, 1)
_OFF_CENTRE = 0.6  # a column is near an edge when its gap is this much of that on the other side


class Cantilevers(NamedTuple):
    """The two sides of a pad along one axis."""

    axis: int
    column: float  # its side
    projection: Floats  # (2,)
    moment: Floats  # (combination, 2), per metre; positive with the bottom in tension


def _beyond(pad: PadForces, soil: Soil, axis: int, side: int, length: float) -> Floats:
    """(combination, 2): per metre, the shear and moment from the last `length` of one side."""
    base, half = base_of(pad), np.array(pad.size) / 2
    if length <= 0:
        return np.zeros((len(soil.weight), 2))
    corners, cut = np.array([-half, half]), side * (half[axis] - length)
    corners[int(side < 0), axis] = cut
    push = upthrust(soil, base, shapely.box(*corners.ravel()))
    return np.column_stack([push[:, 0], side * (push[:, 1 + axis] - cut * push[:, 0])]) / pad.size[1 - axis]


def cantilevers(pad: PadForces, soil: Soil, axis: int) -> Cantilevers:
    """A column that is not a rectangle counts as the rectangle of its area and proportions."""
    low, high = np.reshape(pad.column.bounds, (2, 2))
    side = float((high - low)[axis] * np.sqrt(pad.column.area / (high - low).prod()))
    centre = shapely.get_coordinates(pad.column.centroid)[0, axis]
    projection = np.clip((pad.size[axis] - side) / 2 - np.array(SIDES) * centre, 0, pad.size[axis])
    moments = [
        _beyond(pad, soil, axis, way, length)[:, 1] for way, length in zip(SIDES, projection, strict=True)
    ]
    return Cantilevers(axis, side, projection, np.column_stack(moments))


def shears(pad: PadForces, soil: Soil, arms: Cantilevers, depth: float) -> Floats:
    """(combination, 2), per metre."""
    lengths = zip(SIDES, arms.projection - depth, strict=True)
    return np.abs(
        np.column_stack([_beyond(pad, soil, arms.axis, way, length)[:, 0] for way, length in lengths])
    )


@lru_cache(maxsize=256)
def _controls(
    column: shapely.Polygon, size: tuple[float, ...], reaches: tuple[float, ...], rounded: bool
) -> tuple[Control, ...]:
    """Perimeters that close within the pad, or run out to the edges that an off-centre column is near.

    One that would cross the whole pad is no cone, and one-way shear stands for it.
    """
    base, half = shapely.box(0, 0, *size), np.array(size) / 2
    gaps = half - np.array(SIDES)[:, None] * np.reshape(column.bounds, (2, 2))  # (side, axis)
    closed, near = np.zeros((2, 2), dtype=bool), gaps < _OFF_CENTRE * gaps[::-1]
    found = []
    for free in (closed, near) if near.any() else (closed,):
        beyond = ~free * 100 * base.length
        ground = ground_of(shapely.box(*(-half - beyond[0]), *(half + beyond[1])))
        distances = [each for each in reaches if (gaps[~free] >= each).all()]
        found += [control(column, distance, rounded, ground) for distance in distances]
    return tuple(filter(None, found))


def punching_sites(
    basis: Basis, pad: PadForces, soil: Soil, depth: float
) -> list[tuple[plate_shear.Site, plate_shear.Site]]:
    """For each perimeter: relieved by the soil inside it, and relieved only under the column."""
    base, centre = base_of(pad), shapely.get_coordinates(pad.column.centroid)[0]
    own = soil.column - soil.column[:, :1] * (0, *centre)

    def site(each: Control, relief: Floats) -> plate_shear.Site:
        net = soil.column - relief
        net -= net[:, :1] * (0, *centre)
        if not (each.ring.edges_x or each.ring.edges_y):  # EN 1992-1-1 Eq. 6.51 relieves the force alone
            net[:, 1:] = own[:, 1:]
        return plate_shear.site_of(each, net, depth)

    clauses, under_column = basis.code.punching, upthrust(soil, base, pad.column.convex_hull)
    column = shapely.transform(pad.column, lambda points: points.round(9) + 0.0)  # so that equal pads share
    size = tuple(round(side, 9) for side in pad.size)
    controls = _controls(column, size, tuple(clauses.distances(depth, True)), clauses.ROUNDED)
    return [(site(each, upthrust(soil, base, each.inside)), site(each, under_column)) for each in controls]
