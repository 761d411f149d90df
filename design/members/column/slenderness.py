"""A column's first-order actions, gathered for each length between restraints."""

from itertools import product
from typing import Literal, NamedTuple

import numpy as np
from shapely import Polygon

from analysis.arrays import Floats, Ints
from analysis.forces.members import ColumnForces, Unbraced
from analysis.working import Num
from design.basis import Basis
from design.codes.terms import Strut, Thrust
from design.members.stations import TOLERANCE, between, clear_range
from design.sections.interaction import area_moments, edges_of

_MOMENT = {"y": 4, "z": 5}


class Loading(NamedTuple):
    """Arrays of (combination, case). Each part of the column has four cases: its greatest and its least
    axial force, with the imperfection about y and about z."""

    axial: Floats  # compression is positive
    strut_y: Strut  # without its bars
    strut_z: Strut
    thrust_y: Thrust
    thrust_z: Thrust
    places: tuple[str, ...]

    def rows(self, rows: Ints) -> "Loading":
        """The same for some of the combinations."""
        y, z = (Thrust(*(_some(field, rows) for field in each)) for each in (self.thrust_y, self.thrust_z))
        return self._replace(axial=self.axial[rows], thrust_y=y, thrust_z=z)


def _some(field: Num, rows: Ints) -> Num:
    return field[rows] if np.ndim(field) == 2 else field


class _Length(NamedTuple):
    unbraced: Unbraced
    low: float
    high: float


def lengths_of(column: ColumnForces, axis: Literal["y", "z"]) -> list[_Length]:
    """They cover every station, even one that no length claims."""
    x = column.stations
    own = sorted((each for each in column.lengths if each.axis == axis), key=lambda each: each.start)
    here = [each for each in own if each.end > x[0] + TOLERANCE and each.start < x[-1] - TOLERANCE]
    still = (0.0,) * len(column.forces)
    here = here or own[:1] or [Unbraced(axis, 0.0, column.length, column.length, (np.inf, np.inf), still)]
    cuts = [x[0], *(each.start for each in here[1:]), x[-1]]
    return [
        _Length(each, *clear_range(x, start, end, end - start - (each.end - each.start - each.clear)))
        for each, start, end in zip(here, cuts[:-1], cuts[1:], strict=True)
    ]


def _thrust(basis: Basis, column: ColumnForces, length: _Length) -> Thrust:
    apply, unbraced = basis.combinations.apply, length.unbraced
    by_case = between(column.stations, length.low, length.high) @ column.forces
    forces, sustained, index = apply("strength", by_case), apply("sustained", by_case), _MOMENT[unbraced.axis]
    compression = np.maximum(-forces[..., 0].min(axis=1), 0)
    first, last = forces[:, 0, index], forces[:, -1, index]
    greater, largest = np.maximum(np.abs(first), np.abs(last)), np.abs(forces[..., index]).max(axis=1)
    whole = length.high - length.low >= 0.95 * unbraced.clear  # else its end moments are in other members
    known = whole & (greater > 1e-6) & (largest <= 1.01 * greater)
    lasting = -apply("strength", basis.combinations.lasting[:, None] * by_case[..., 0]).min(axis=1)
    return Thrust(
        compression=compression,
        moment=largest,
        end_ratio=np.where(known, first * last / np.maximum(greater, 1e-6) ** 2, 1.0),
        sway=np.maximum(apply("strength", np.array(unbraced.sway)), 0),
        lasting=np.clip(lasting / np.maximum(compression, 1e-6), 0, 1),
        sustained_compression=np.full_like(compression, max(-sustained[..., 0].min(), 0)),
        sustained_moment=np.full_like(compression, np.abs(sustained[..., index]).max()),
        imperfect=compression,
        swayed=np.full(len(compression), basis.second_order),
    )


def inertias(second: Floats) -> tuple[float, float]:
    """About y and z, from the integrals of (y, z) times its transpose.

    A section whose principal axes are askew buckles about the weaker, so that one stands for both.
    """
    if abs(second[0, 1]) > 0.02 * np.sqrt(second[0, 0] * second[1, 1]):
        least = max(float(np.linalg.eigvalsh(second)[0]), 0.0)
        return least, least
    return float(second[1, 1]), float(second[0, 0])


def _strut(outline: Polygon, lengths: list[_Length], axis: int) -> Strut:
    low, high = np.reshape(outline.bounds, (2, 2))
    inertia = inertias(area_moments(*edges_of(outline))[1:, 1:])[axis]
    clear, start, end = np.repeat(
        [(each.unbraced.clear, *each.unbraced.psi) for each in lengths], 4, axis=0
    ).T
    return Strut(
        np.maximum(clear, 1e-3), start, end, float((high - low)[1 - axis]), outline.area, inertia, 0.0, 0.0
    )


def _stacked(basis: Basis, column: ColumnForces, lengths: list[_Length], imperfect: Num) -> Thrust:
    fields = zip(*(_thrust(basis, column, each) for each in lengths), strict=True)
    thrust = Thrust(*(np.repeat(np.column_stack(field), 4, axis=1) for field in fields))
    return thrust._replace(imperfect=np.tile(imperfect, len(lengths)))


def loading_of(basis: Basis, column: ColumnForces, outline: Polygon, added_tension: Floats) -> Loading:
    """`added_tension` (combination, station) stands for torsion, and never relieves compression."""
    pairs = list(product(lengths_of(column, "y"), lengths_of(column, "z")))
    pairs = [(y, z) for y, z in pairs if min(y.high, z.high) > max(y.low, z.low) + TOLERANCE] or pairs[:1]
    compression = -basis.combinations.apply("strength", column.forces)[..., 0]
    axial, places = [], []
    for y, z in pairs:
        low, high = max(y.low, z.low), min(y.high, z.high)
        weights = between(column.stations, low, high).T
        axial += 2 * [
            (compression @ weights).max(axis=1),
            ((compression - added_tension) @ weights).min(axis=1),
        ]
        places += 4 * [f"from {low:z.2f} to {high:z.2f} m"]
    about_y, about_z = (list(lengths) for lengths in zip(*pairs, strict=True))
    first = np.array([True, True, False, False])
    return Loading(
        np.column_stack(axial),
        _strut(outline, about_y, 0),
        _strut(outline, about_z, 1),
        _stacked(basis, column, about_y, first),
        _stacked(basis, column, about_z, ~first),
        tuple(places),
    )
