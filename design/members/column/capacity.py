"""A column of a seismic frame: the bars that its joints ask for, and the shear that those bars can bring."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from shapely import Polygon

from analysis.arrays import Floats
from analysis.forces.members import ColumnForces
from analysis.working import Note, Num
from design.basis import Basis
from design.codes.terms import Materials
from design.detailing.column_layouts import Layout, is_round
from design.members.column.joints import check_joints
from design.members.column.storeys import Storey, storeys_of, sway_of
from design.members.stations import between, weights_at
from design.sections.interaction import Surface, moment_capacity, surface
from design.seismic.rules import Rules
from design.seismic.shear import Swing
from design.seismic.situations import in_earthquake
from design.seismic.terms import AXES, ENVELOPE, Core, Knot, Limit, Pair, Post
from design.sheet import Cases, Sheet, ratio

_LEAST_BAR = 0.0155  # thinner bars would need hoops too close to place


class _Duty(NamedTuple):
    """What one side of a joint asks of the column."""

    axis: int
    beams: float
    share: float
    axial: Pair  # the least and the greatest compression
    place: str


@lru_cache(maxsize=512)
def _unfactored(mat: Materials, outline: Polygon, places: bytes, bar_area: float) -> Surface:
    return surface(outline, mat, np.frombuffer(places).reshape(-1, 2), bar_area, np.ones_like)


def _strong(basis: Basis, note: Note, factor: float, duty: _Duty, strength: float) -> tuple[Num, Num]:
    note("ΣMb", "strength of the beams as placed, with the slab's bars", duty.beams, "kNm")
    note("k", "this column's share of the joint's columns, by Ac h", duty.share)
    note("Nmin", "least compression in an earthquake", duty.axial[0], "kN")
    note("Nmax", "greatest compression in an earthquake", duty.axial[1], "kN")
    needed = note("Mreq", f"{factor} k ΣMb", factor * duty.share * duty.beams, "kNm")
    return needed, note("Mc", "least strength between Nmin and Nmax", strength, "kNm")


@dataclass(frozen=True, eq=False)
class Standing:
    basis: Basis
    rules: Rules
    column: ColumnForces
    outline: Polygon
    post: Post
    _weaknesses: dict[Layout, float] = field(default_factory=dict)

    @cached_property
    def forces(self) -> Floats:
        return in_earthquake(self.basis.combinations, self.column.forces)

    @cached_property
    def compression(self) -> float:
        return max(float(-self.forces[..., 0].min()), 0.0)

    @cached_property
    def sides(self) -> Pair:
        y, z = np.ptp(np.reshape(self.outline.bounds, (2, 2)), axis=0).tolist()
        return y, z

    @cached_property
    def confined(self) -> bool:
        """Hoops are laid out only in rectangles and circles."""
        return self.rules.confines and (self.circular or self.outline.area > 0.97 * np.prod(self.sides))

    @cached_property
    def circular(self) -> bool:
        return is_round(self.outline)

    @cached_property
    def storeys(self) -> list[Storey]:
        return storeys_of(self.column, self.post)

    def _axial(self, weights: Floats) -> Pair:
        pushes = -self.forces[..., 0] @ weights.T
        return float(pushes.min()), float(pushes.max())

    def _is_strong(self, knot: Knot) -> bool:
        """A joint with no column below is the frame's base, where columns are meant to yield."""
        if not self.rules.strong_column or knot.between or not knot.below:
            return bool(self.rules.strong_column and knot.between)
        pushed = self._axial(weights_at(self.column.stations, np.array([knot.low]), False))[1]
        return not self.rules.top_may_yield(self.basis.materials, self.outline.area, pushed)

    @cached_property
    def _duties(self) -> list[_Duty]:
        found = []
        for knot in filter(self._is_strong, self.post.knots):
            for above in [False] * knot.below + [True] * knot.above:
                at = knot.high if above else knot.low
                axial = self._axial(weights_at(self.column.stations, np.array([at]), above))
                for axis, sway in enumerate(knot.sways):
                    place = f"{'above' if above else 'below'} the joint at {at:z.2f} m, along {AXES[axis]}"
                    share = 1 - sway.share if above else sway.share
                    found += [_Duty(axis, sway.nominal, share, axial, place)] * (sway.nominal > 0)
        return found

    def _surface(self, layout: Layout, overstrength: float) -> Surface:
        mat = self.basis.materials
        mat = mat._replace(bar_stress=overstrength * mat.bar_stress)
        return _unfactored(mat, self.outline, layout.places.tobytes(), layout.bar.area)

    def _least(self, layout: Layout) -> Floats:
        axial, axis = (
            np.array([duty.axial for duty in self._duties]),
            np.array([[d.axis] for d in self._duties]),
        )
        return moment_capacity(self._surface(layout, 1.0), axial, 1.0 * axis, 1.0 - axis).min(axis=1)

    def greatest(self, layout: Layout, axis: int, axial: Pair) -> float:
        """The most moment that it can develop at any compression within this range."""
        section, levels = self._surface(layout, self.rules.bar_overstrength), np.linspace(*axial, 9)
        quarter = len(section.axial) // 4
        return max(
            float(np.interp(levels, section.axial[angle], np.abs(section.moments[angle, :, axis])).max())
            for angle in (axis * quarter, (axis + 2) * quarter)
        )

    def weakness(self, layout: Layout) -> float:
        """The worst ratio of what a joint asks to what these bars give."""
        if self._duties and layout not in self._weaknesses:
            asked = self.rules.strong_column * np.array([duty.share * duty.beams for duty in self._duties])
            self._weaknesses[layout] = float(ratio(asked, self._least(layout)).max())
        return self._weaknesses.get(layout, 0.0)

    def swing(self, layout: Layout, storey: Storey) -> tuple[Swing, float]:
        """With the least compression. Beams limit an end's moment, shared with the least that the column
        across the joint is checked to have."""
        rules, weights = self.rules, between(self.column.stations, storey.low, storey.high)
        axial, ends = self._axial(weights), []
        strength = self.greatest(layout, storey.axis, axial)
        for knot, below in ((storey.foot, False), (storey.head, True)):
            share = 1.0
            if (
                knot
                and rules.confines
                and (sway := knot.sways[storey.axis]).probable
                and (below or knot.between)
            ):
                other = rules.strong_column * sway.nominal * (1 - sway.share if below else sway.share)
                share = min(sway.probable / max(strength + other, 1.0), 1.0)
            ends.append(np.full((1, 1), rules.shear_factors[1] * strength * share))
        by_case, most = self.column.forces[..., 1 + storey.axis] @ weights.T, None
        if cap := rules.shear_caps[1]:
            most = np.abs(in_earthquake(self.basis.combinations, by_case, cap)).max()
        least = np.abs(self.forces[..., 1 + storey.axis] @ weights.T).max()
        return Swing(ends[0], ends[1], storey.clear, 0.0, least, most), axial[0]

    def overstrength(self, layout: Layout) -> Floats:
        """By seismic combination, the ratio of strength to moment at the foot, the lesser of the two ways."""
        foot = self.forces[:, 0]
        axial = float(-foot[:, 0].max()), float(-foot[:, 0].min())
        strengths = [self.greatest(layout, axis, axial) for axis in (0, 1)]
        return (strengths / np.maximum(np.abs(foot[:, [5, 4]]), 1.0)).min(axis=1)

    def grid(self, layout: Layout) -> tuple[Pair, Pair]:
        """The bars on a face along y and on one along z, and their spacing."""
        if self.circular:
            return (len(layout.places) / 4 + 1,) * 2, (layout.closest,) * 2
        reach = np.ptp(layout.places, axis=0)
        counts = (layout.places > layout.places.max(axis=0) - layout.bar.diameter).sum(axis=0)[::-1]
        gaps = reach / np.maximum(counts - 1, 1)
        return (float(counts[0]), float(counts[1])), (float(gaps[0]), float(gaps[1]))

    def core(self, layout: Layout) -> Core:
        """In a confined rectangle a leg holds every bar. A circular hoop crosses a crack at a slant."""
        counts, gaps = self.grid(layout)
        plain = np.pi / 2 if self.circular else 2.0
        legs = counts[::-1] if self.confined and not self.circular else (plain, plain)
        section = self.sides, self.outline.area, self.circular, self.basis.cover_of("column")
        bars = layout.tie, layout.bar.diameter, len(layout.places)
        return Core(*section, *bars, legs, gaps, self.compression, self.post.founded)

    def _bar_limits(self, layout: Layout) -> Iterator[Limit]:
        rules, area = self.rules, self.outline.area
        if rules.confines:
            least, most = rules.column_steel
            yield Limit("column steel", f"{least:g} Ac ≤ As", "mm2", least * area, layout.steel)
            yield Limit("column steel", f"As ≤ {most:g} Ac", "mm2", layout.steel, most * area)
        if self.confined:
            counts, gaps = self.grid(layout)
            widest = rules.widest_gap(self.basis.materials, area, self.compression)
            yield Limit("held bars", "their spacing ≤ its limit", "mm", max(gaps), widest)
            if free := [storey.clear for storey in self.storeys if storey.clear > 2 * max(self.sides)]:
                yield from rules.bond_limits(self.basis.materials, self.core(layout), min(free))
            if rules.bars_on_a_side > 2:
                yield Limit(
                    "bars on a side", "one between the corners", "", rules.bars_on_a_side, min(counts)
                )

    def suitable(self, layouts: tuple[Layout, ...]) -> tuple[Layout, ...]:
        legal = [
            one for one in layouts if all(each.demand <= each.capacity for each in self._bar_limits(one))
        ]
        stout = [one for one in legal if one.bar.diameter > _LEAST_BAR or not self.rules.hinges]
        return tuple(stout or legal) or layouts

    def check(self, sheet: Sheet, layout: Layout) -> None:
        rules, mat, area = self.rules, self.basis.materials, self.outline.area
        limits = (*rules.material_limits(mat), *rules.column_limits(mat, self.sides, area, self.compression))
        sheet.rules((*limits, *self._bar_limits(layout)), lambda _: "whole height")
        if rules.confines and not self.confined:
            sheet.cannot(
                "hoops that confine it for an earthquake are designed only in rectangles and circles"
            )
        for duty, strength in zip(self._duties, self._least(layout) if self._duties else (), strict=True):
            given = {"factor": rules.strong_column, "duty": duty, "strength": float(strength)}
            sheet.check(
                "strong column", "Mreq ≤ Mc", "kNm", _strong, Cases.one(ENVELOPE, duty.place), **given
            )
        side = area**0.5
        check_joints(sheet, rules, self.post.knots, (side, side) if self.circular else self.sides)
        for storey in self.storeys:
            if least := rules.least_side(*sway_of(self.basis, self.column, storey)):
                limit = Limit("column proportions", "(M/V)/10 ≤ h", "mm", least, self.sides[storey.axis])
                sheet.rules([limit], lambda _: "whole height")
            if storey.captive and rules.hinges:
                sheet.cannot("a wall joins it for part of its height, which makes a short column")
