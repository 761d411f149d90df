"""Where a heavier mesh takes the place of the base mesh, so that one spot does not size it all."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Polygon

from analysis.arrays import Bools, Floats
from analysis.working import Num, silent
from design.basis import Basis
from design.members.wall import schedule
from design.members.wall.bars import Ends, Mesh
from design.members.wall.choose import Given, Web, first_mesh
from design.members.wall.field import Strips
from design.members.wall.pull import pull_at_foot
from design.members.wall.strips import check_strips
from design.results import BarSet
from design.sheet import Cases, Sheet, ratio

_LIGHT = 0.008  # both ways together: a mesh that is not worth varying
_BASE_SHARE = 0.75  # of the wall's area, that the base mesh is enough for
_WORTHWHILE = 0.85  # of the steel of one mesh throughout


class Patch(NamedTuple):
    strips: Strips  # the places that it answers for
    mesh: Mesh
    regions: list[Polygon]


class Layout(NamedTuple):
    """The piers, and every place that the patch does not answer for, rely on the base mesh alone."""

    web: Web
    mesh: Mesh
    ends: list[Ends]
    patch: Patch | None = None

    def check(self, sheet: Sheet) -> None:
        self.web.check(sheet, self.mesh, self.ends)
        if patch := self.patch:
            own = Web(self.web.basis, self.web.wall._replace(strips=patch.strips), ())
            sheared = self.web.sheared(patch.strips, self.mesh, self.ends)
            for axis in (0, 1):
                check_strips(sheet, own.basis, patch.strips, patch.mesh, axis, 0.0 if axis else sheared)
                sheet.rules(own.strip_limits(patch.mesh, axis), lambda _: "whole wall")
            self.web.check_room(sheet, patch.mesh, self.ends)

    def bars(self) -> Iterator[BarSet]:
        basis, outline = self.web.basis, self.web.wall.outline
        heavier = [(region, self.patch.mesh) for region in self.patch.regions] if self.patch else []
        yield from schedule.mesh_sets(basis, outline, self.mesh, heavier, self._pull())
        for loaded, ends in zip(self.web.piers, self.ends, strict=True):
            yield from schedule.end_sets(basis, loaded.pier, self.mesh, ends)

    def _pull(self) -> float:
        """Of the piers that stand on no other."""
        piers = [loaded.pier.bounds for loaded in self.web.piers]
        pulls = (
            pull_at_foot(loaded, self.mesh, ends)
            for loaded, ends, (left, low, right, _) in zip(self.web.piers, self.ends, piers, strict=True)
            if not any(other[1] < low and other[0] < right and other[2] > left for other in piers)
        )
        return max(pulls, default=0.0)

    def volume(self) -> float:
        return sum(bars.count * bars.length * bars.bar_area for bars in self.bars())


class _ByPlace:
    """Stands in for a Sheet, and keeps the worst utilisation at each place."""

    def __init__(self, basis: Basis) -> None:
        self._basis = basis
        self.uses: Floats = np.zeros(1)

    def check(
        self,
        name: str,
        formula: str,
        unit: str,
        evaluate: Callable[..., tuple[Num, Num]],
        cases: Cases,
        **given: Num,
    ) -> None:
        self.uses = np.maximum(self.uses, ratio(*evaluate(self._basis, silent, **given)).max(axis=0))


def _uses(basis: Basis, strips: Strips, mesh: Mesh) -> Floats:
    """(place, axis)."""
    sheets = _ByPlace(basis), _ByPlace(basis)
    for axis, sheet in enumerate(sheets):
        check_strips(sheet, basis, strips, mesh, axis)
    return np.column_stack([sheet.uses for sheet in sheets])


def _unusual(strips: Strips, uses: Floats) -> Bools:
    """The places that overwork a mesh, and more than most of the wall does."""
    order = np.argsort(uses)
    areas = np.cumsum(np.prod(strips.boxes[order, 2:] - strips.boxes[order, :2], axis=1))
    return uses > max(1.05 * uses[order[np.searchsorted(areas, _BASE_SHARE * areas[-1])]], 1.0)


def _regions(web: Web, strips: Strips, base: Mesh, heavy: Mesh) -> list[Polygon]:
    """Rectangles to an anchorage beyond these places. A tie or a hanger runs right across the wall."""
    outline, load = web.wall.outline, strips.strength
    beyond = max(schedule.anchorage(web.basis, run.bar) for run in heavy.runs)
    pulled = (load.tension * base.thickness / 2).max(axis=0) > load.moment.max(axis=0)
    pulled &= _uses(web.basis, strips, base) > 1
    boxes = np.where(np.tile(pulled, 2), outline.bounds, strips.boxes + beyond * np.array([-1, -1, 1, 1]))
    found, count = shapely.box(*boxes.T), 0
    while len(found) != count:
        found, count = shapely.envelope(shapely.get_parts(shapely.union_all(found))), len(found)
    return [part for box in found if (part := box.intersection(outline)).area > 0]


def _without(web: Web, hard: Bools, given: Given) -> Layout:
    rest = replace(web, wall=web.wall._replace(strips=web.wall.strips.only(~hard)))
    return Layout(rest, *rest.reinforce(given))


def lightened(even: Layout, given: Given) -> Layout:
    """With its mesh kept only where that is needed, if every check still holds and it saves enough steel."""
    web, heavy = even.web, even.mesh
    basis, strips = web.basis, web.wall.strips
    if heavy.ratio(0) + heavy.ratio(1) <= _LIGHT:
        return even
    hard = _unusual(strips, _uses(basis, strips, first_mesh(basis, heavy.thickness, given)).max(axis=1))
    if not hard.any():
        return even
    base = _without(web, hard, given)
    if (fewer := hard & (_uses(basis, strips, base.mesh).max(axis=1) > 1)).any():
        hard, base = fewer, _without(web, fewer, given)
    worked = strips.only(hard)
    patched = base._replace(patch=Patch(worked, heavy, _regions(web, worked, base.mesh, heavy)))
    if patched.volume() > _WORTHWHILE * even.volume():
        return even
    if any(base.mesh.steel(axis) > heavy.steel(axis) for axis in (0, 1)):
        return even
    patched.check(sheet := Sheet(basis))
    return even if sheet.failures else patched
