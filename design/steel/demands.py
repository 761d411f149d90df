"""A member's factored forces in its section's principal axes: at stations, and over each stretch."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from analysis.arrays import Floats
from analysis.working import Num
from design.sheet import Cases
from design.steel.member import SteelMember, Stretch
from design.steel.section import turned
from design.steel.terms import Acting, Diagram, Flange, Lengths

_INSIDE = 1e-7  # of the length: a step in a diagram at a restraint belongs to the next stretch
_STRAIGHT = 0.02  # of the peak
_QUARTERS = np.linspace(0, 1, 5)
_CANTILEVER = 2.0  # the least factor on its length, as a strut
_ON_TOP = 1.2  # on a flange's length, under a load that stands on top and sways with it
_ON_A_CANTILEVER = 2.5  # the least factor under such a load


class Zones(NamedTuple):
    """Arrays by combination and zone. A zone lies within one stretch of each kind."""

    cases: Cases
    lengths: Lengths
    compression: Floats  # the most in the zone itself
    acting: Acting  # the most in the stretches round it
    about_y: Diagram
    about_z: Diagram
    flanges: dict[int, tuple[Flange, Floats]]  # by side, each with the most moment that presses it


@dataclass(frozen=True, eq=False)
class Demands:
    member: SteelMember
    names: Sequence[str]
    forces: Floats  # (6, combinations, stations), with shears still along the shape's own axes
    turn: float

    @classmethod
    def of(cls, member: SteelMember, names: Sequence[str], factored: Floats, turn: float) -> "Demands":
        forces = np.moveaxis(factored, 2, 0).copy()
        if turn:
            forces[5], forces[4] = np.moveaxis(turned(factored[..., [5, 4]], turn), 2, 0)
        if member.use == "tie":
            forces[0], forces[1:] = np.maximum(forces[0], 0), 0.0
        return cls(member, names, forces, turn)

    @cached_property
    def cases(self) -> Cases:
        return Cases(self.names, lambda index: f"{self.member.stations[index]:z.2f} m")

    @cached_property
    def sizes(self) -> Floats:
        return np.abs(self.forces)

    @cached_property
    def acting(self) -> Acting:
        return Acting(np.maximum(-self.forces[0], 0), np.maximum(self.forces[0], 0), *self.sizes[4:])

    @cached_property
    def peaks(self) -> Acting:
        return Acting(*(float(each.max()) for each in self.acting))

    @cached_property
    def _restraints(self) -> tuple[tuple[Stretch, ...], ...]:
        """About y, about z, and the flanges at +z and -z. A skew section takes the longest of each pair."""
        member, whole = self.member, (Stretch(0.0, self.member.length),)
        y, top, bottom = member.about_y or whole, member.top_flange, member.bottom_flange
        z = member.about_z or (whole if top else (Stretch(0.0, member.length, 0.0),))
        if not self.turn:
            return y, z, top, bottom
        if abs(math.cos(self.turn)) < 1e-9:
            return z, y, y, y
        flanges = top + bottom + (y if abs(self.turn) > 0.8 else ())
        return y + z, y + z, flanges, flanges

    def _along(self, force: int, stretch: Stretch) -> tuple[Floats, Floats]:
        """Places along the stretch as shares of it, and the force at each: quarter points, then stations."""
        stations, length = self.member.stations, self.member.length
        start, end = max(stretch.start, 0) + _INSIDE * length, min(stretch.end, length) - _INSIDE * length
        inner = np.flatnonzero((stations > start) & (stations < end))
        at = np.interp(start + (end - start) * _QUARTERS, stations, np.arange(len(stations)))
        low = at.astype(int)
        values, high = self.forces[force].T, np.minimum(low + 1, len(stations) - 1)
        quarters = values[low] + (values[high] - values[low]) * (at - low)[:, None]
        shares = (stations[inner] - start) / max(end - start, _INSIDE)
        return np.concatenate([_QUARTERS, shares]), np.concatenate([quarters, values[inner]])

    def _diagram(self, shares: Floats, moments: Floats, stretch: Stretch, known: bool = True) -> Diagram:
        slack = 0.01 * self.member.length
        within = stretch.start >= -slack and stretch.end <= self.member.length + slack
        largest = np.abs(moments).max(axis=0)
        chord = moments[0] + (moments[4] - moments[0]) * shares[:, None]
        straight = np.abs(moments - chord).max(axis=0) <= _STRAIGHT * largest
        known = known and within and not stretch.free_end and stretch.factor <= 1
        return Diagram._make([*moments[:5], largest, straight, np.full(len(largest), known)])

    def _flange(
        self, side: int, stretch: Stretch, held: bool, other_held: bool
    ) -> tuple[float, Diagram, Floats]:
        shares, moments = self._along(4, stretch)
        pressing, on_top = np.maximum(side * moments, 0), self.member.loaded_on_top
        # With the other flange held throughout, only the moment that presses this one can make it buckle.
        moments = side * pressing if other_held else moments
        diagram = self._diagram(shares, moments, stretch, not (on_top or held) and stretch.factor == 1)
        factor = stretch.factor
        if on_top:
            factor = max(factor, _ON_A_CANTILEVER) if stretch.free_end else _ON_TOP * factor
        return 0.0 if held else factor * (stretch.end - stretch.start), diagram, pressing.max(axis=0)

    @cached_property
    def zones(self) -> Zones:
        length, restraints = self.member.length, self._restraints
        ends = {round(at, 4) for each in restraints for one in each for at in (one.start, one.end)}
        cuts = [0.0, *sorted(at for at in ends if 1e-3 < at < length - 1e-3), length]
        own = [Stretch(start, end) for start, end in pairwise(cuts)]
        y, z, top, bottom = ([_round_it(zone, each, length) for zone in own] for each in restraints)
        axial = {one: self._along(0, one)[1] for one in {*own, *y, *z}}
        pressed = {one: np.maximum(-values.min(axis=0), 0) for one, values in axial.items()}
        pulled = {one: np.maximum(values.max(axis=0), 0) for one, values in axial.items()}
        about_y, about_z = (
            _stacked(row, {one: self._diagram(*self._along(force, one), one) for one in set(row)})
            for force, row in ((4, y), (5, z))
        )
        flanges = {}
        above, below = restraints[2:]
        for side, row, held, other in ((1, top, above, below), (-1, bottom, below, above)):
            row = row if held else y
            found = {one: self._flange(side, one, not held, not other) for one in set(row)}
            diagram = _stacked(row, {one: each[1] for one, each in found.items()})
            unbraced = np.array([[found[one][0] for one in row]])
            flanges[side] = Flange(unbraced, side, diagram), np.column_stack([found[one][2] for one in row])
        strong, weak = (np.array([[_effective(one) for one in row]]) for row in (y, z))
        loose = [row for row, given in zip((top, bottom), restraints[2:], strict=True) if given]
        twist = np.max(
            [weak[0], *([one.factor * (one.end - one.start) for one in row] for row in loose)], axis=0
        )
        one_leg = self.member.shape.kind == "angle" and self.member.use in ("web", "brace")
        most = (
            np.column_stack([np.maximum(of[a], of[b]) for a, b in zip(y, z, strict=True)])
            for of in (pressed, pulled)
        )
        return Zones(
            Cases(self.names, lambda index: f"{cuts[index]:z.2f} to {cuts[index + 1]:z.2f} m"),
            Lengths(strong, weak, twist[None], one_leg),
            np.column_stack([pressed[one] for one in own]),
            Acting._make([*most, about_y.largest, about_z.largest]),
            about_y,
            about_z,
            flanges,
        )

    def with_sideways(self, moment: Floats) -> "Demands":
        """With this much more moment about z, whichever way that acts."""
        forces = self.forces.copy()
        forces[5] = self.sizes[5] + moment
        return replace(self, forces=forces)


def _effective(stretch: Stretch) -> float:
    return max(stretch.factor, _CANTILEVER * stretch.free_end) * (stretch.end - stretch.start)


def _round_it(zone: Stretch, stretches: tuple[Stretch, ...], length: float) -> Stretch:
    """The first of the longest that hold the zone. Where none does, the whole member."""
    middle = (zone.start + zone.end) / 2
    holding = (one for one in stretches if one.start - 1e-3 <= middle <= one.end + 1e-3)
    return max(holding, key=lambda one: round(_effective(one), 6), default=Stretch(0.0, length))


def _stacked(row: Sequence[Stretch], found: dict[Stretch, Diagram]) -> Diagram:
    fields: list[Num] = [np.column_stack(field) for field in zip(*(found[one] for one in row), strict=True)]
    return Diagram._make(fields)
