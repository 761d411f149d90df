"""A seismic column's hoops: one spacing in its critical regions and joints, and one between them."""

from dataclasses import replace
from itertools import pairwise
from math import ceil
from typing import NamedTuple

import numpy as np

from analysis.working import Note, Num
from design.basis import Basis
from design.detailing.bars import hooks
from design.detailing.column_layouts import Layout
from design.members.column.capacity import Standing
from design.members.column.ties import tie_sets
from design.members.column.webs import web_of
from design.members.links import SPACINGS
from design.results import BarSet
from design.seismic import shear
from design.seismic.rules import Rules
from design.seismic.terms import AXES, ENVELOPE, Core, Pair
from design.sheet import Cases, Sheet

_REGIONS = ("critical regions", "between critical regions")
_ROOMY = 0.09  # a spacing below which thicker hoops are worth trying
_SHORTEST = 0.3  # of a stretch that gets the wider spacing


class Hoops(NamedTuple):
    """Arrays are for the critical regions, then for the rest."""

    core: Core
    loads: list[tuple[shear.Sheared, int, str]]  # with the axis and the place
    limit: Num
    spacing: Num
    holds: bool
    roomy: bool


def choose_hoops(standing: Standing, layout: Layout, core: Core, ordinary: float) -> Hoops:
    """`ordinary` is the spacing that the forces of the analysis ask for."""
    basis, rules, mat = standing.basis, standing.rules, standing.basis.materials
    limit, widest, loads = np.array(rules.column_spacings(core)), np.full(2, ordinary), []
    for storey in standing.storeys:
        if rules.sheared_by_strength(core.sides[storey.axis], storey.clear):
            swing, pushed = standing.swing(layout, storey)
            lost = np.array([[True, False]]) & rules.concrete_is_lost(mat, core.area, pushed, 1.0)
            web = web_of(standing.outline, storey.axis, core.cover, layout)
            load = shear.Sheared(swing, web, -pushed, 0.0, lost)
            links = layout.tie.area, core.legs[storey.axis]
            limit = np.minimum(limit, shear.spacing_limit(basis, load, *links))
            widest = np.minimum(widest, shear.widest_spacing(basis, load, *links, np.inf))
            loads.append((load, storey.axis, f"from {storey.low:z.2f} to {storey.high:z.2f} m"))
    allowed = SPACINGS[:, None] <= np.minimum(widest, limit) + 1e-12
    joints = min((rules.joint_spacing(mat, core, knot) for knot in standing.post.knots), default=np.inf)
    allowed[:, 0] &= joints >= SPACINGS
    if standing.confined and (ratios := rules.confinement(mat, core, SPACINGS)):
        allowed[:, 0] &= ratios[0] <= ratios[1]
    spacing = (allowed * SPACINGS[:, None]).max(axis=0)
    roomy = spacing.min() >= min(_ROOMY, 0.75 * min(rules.column_spacings(core)), ordinary)
    return Hoops(core, loads, limit, np.maximum(spacing, SPACINGS[-1]), bool(spacing.all()), bool(roomy))


def _confinement(basis: Basis, note: Note, rules: Rules, core: list[Core], spacing: float) -> Num:
    note("Aleg", "area of one leg", core[0].hoop.area, "mm2")
    note("N", "greatest compression in an earthquake", core[0].compression, "kN")
    return rules.confinement(basis.materials, core[0], spacing, note)


def check_hoops(sheet: Sheet, standing: Standing, hoops: Hoops) -> None:
    rules, mat, core, close = standing.rules, standing.basis.materials, hoops.core, float(hoops.spacing[0])
    for load, axis, place in hoops.loads:
        places = [f"{place}, along {AXES[axis]}, {region}" for region in _REGIONS]
        cases = Cases(ENVELOPE, places.__getitem__)
        shear.check_shear(sheet, "column", cases, load, core.hoop.area, core.legs[axis], hoops.spacing[None])
    if np.isfinite(hoops.limit).all():
        sheet.rule("hoop spacing", "s ≤ smax", "mm", hoops.spacing, hoops.limit, _REGIONS.__getitem__)
    for knot in standing.post.knots:
        if np.isfinite(limit := rules.joint_spacing(mat, core, knot)):
            sheet.rule("joint hoops", "s ≤ smax", "mm", close, limit, lambda _: "joints")
    if standing.confined and rules.confinement(mat, core, close):
        formula, cases = "ratio of hoops needed ≤ ratio placed", Cases.one(ENVELOPE, _REGIONS[0])
        sheet.check("confinement", formula, "", _confinement, cases, rules=rules, core=[core], spacing=close)


def _calm(standing: Standing) -> list[Pair]:
    """The stretches that lie in no critical region for sway either way. Beside a wall there is none."""
    found: tuple[list[Pair], list[Pair]] = ([], [])
    for storey in standing.storeys:
        reach = standing.rules.column_region(max(standing.sides), storey.clear)
        found[storey.axis].extend([(storey.low + reach, storey.high - reach)] * (not storey.walled))
    both = [(max(y[0], z[0]), min(y[1], z[1])) for y in found[0] for z in found[1]]
    return sorted((low, high) for low, high in both if high - low > _SHORTEST)


def hoop_sets(standing: Standing, layout: Layout, hoops: Hoops) -> list[BarSet]:
    """The hoops of a joint belong to the column below it, even where that stops under the beams."""
    core, (close, wide) = hoops.core, hoops.spacing.tolist()
    top = max([standing.column.length, *(knot.high for knot in standing.post.knots if knot.below)])
    if not standing.rules.hinges:
        return tie_sets(standing.outline, (0.0, top), core.cover, layout, min(close, wide))
    cuts = [0.0, *(end for stretch in _calm(standing) for end in stretch if wide > close), top]
    sets = []
    for index, (low, high) in enumerate(pairwise(cuts)):
        spacing, zone = (wide, _REGIONS[1]) if index % 2 else (close, "critical region")
        hoop, *ties = tie_sets(standing.outline, (low, high), core.cover, layout, spacing, zone)
        count = max(ceil((high - low) / spacing - 1e-9) + (-1 if index % 2 else 1), 1)
        if standing.confined:
            ties = [
                _cross_ties(hoop, core, axis) for axis in (0, 1) if not core.circular and core.legs[axis] > 2
            ]
        sets += [replace(each, count=count * each.count // hoop.count) for each in (hoop, *ties)]
    return sets


def _cross_ties(hoop: BarSet, core: Core, axis: int) -> BarSet:
    number, length = int(core.legs[axis]) - 2, core.sides[axis] - 2 * core.cover - core.hoop.diameter
    label = f"{number} × {hoop.label} cross-ties along {AXES[axis]}"
    return replace(hoop, count=number * hoop.count, length=length + hooks(core.hoop), label=label, legs=1)
