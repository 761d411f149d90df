"""A deep pile cap under one column, by struts and ties."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from analysis.arrays import Floats
from analysis.foundations.bed import Bed, Foot, centre_of, in_axes, moved
from analysis.loads.combination import Limit
from analysis.working import Note, Num
from design.basis import Basis
from design.codes.protocol.bond import Embedded
from design.members.dowels import check_seat, seat_of, spread_area
from design.members.laid import Laid
from design.members.metre import Row, check_row, choose_row
from design.members.slab.mats import AXES, FACES, bar_set, per_metre
from design.results import BarSet, MemberDesign
from design.sheet import Cases, Sheet

_FLATTEST = 2.0  # cot θ
_BAND = 1.0  # pile diameters on each side of a pile's centre, within which bars belong to its tie
_UNCONFINED = 0.8  # on a strut that no mesh crosses
_CONFINED = 2.0  # the most that the concrete round the column adds to its node


def _lever(bed: Bed, basis: Basis) -> float:
    return 0.9 * max(bed.main.thickness - basis.cover_of("pad") - 0.03, bed.main.thickness / 5)


def column_of_cap(bed: Bed, basis: Basis) -> Foot | None:
    """The column, if this is one block whose piles are all near enough to it for struts."""
    columns = [foot for foot in bed.feet if foot.kind == "column" and foot.line is None]
    if not bed.piles or len(bed.blocks) > 1 or len(columns) != 1 or bed.main.body is not None:
        return None
    reach = max(np.linalg.norm(centre_of(pile.outline) - columns[0].at[:2]) for pile in bed.piles)
    hull = shapely.union_all([pile.outline for pile in bed.piles]).convex_hull
    compact = hull.buffer(1.0).covers(bed.plan) and hull.intersects(shapely.Point(columns[0].at[:2]))
    return columns[0] if reach <= _FLATTEST * _lever(bed, basis) and compact else None


def rigid_shares(bed: Bed) -> Floats:
    """(case, pile, 3): Fz, Mx and My on the cap. Piles in one line bend under a moment about that line."""
    places = np.array([centre_of(pile.outline) for pile in bed.piles])
    areas = np.array([pile.outline.area for pile in bed.piles])
    middle = areas @ places / areas.sum()
    load = -moved(bed.resultant, np.append(centre_of(bed.plan), 0.0), np.append(middle, 0.0))
    arms = np.column_stack([(places - middle)[:, 1], -(places - middle)[:, 0]])
    values, vectors = np.linalg.eigh((arms.T * areas) @ arms)
    spread = values > areas.sum() * (bed.piles[0].diameter / 2) ** 2
    flexibility = (vectors[:, spread] / values[spread]) @ vectors[:, spread].T
    forces = (load[:, 2:3] / areas.sum() + load[:, 3:5] @ flexibility @ arms.T) * areas
    left = (load[:, 3:5] - forces @ arms)[:, None] * (areas / areas.sum())[:, None]
    return np.concatenate([forces[..., None], left], axis=2)


class _Tie(NamedTuple):
    force: Floats  # (combination, side)
    band: float  # the width of the bars that count
    room: float  # from the inner face of the outermost piles to the cover


def _tie(bed: Bed, column: Foot, basis: Basis, loads: Floats, axis: int) -> _Tie:
    """Of the row of piles that needs the most steel.

    `loads` is (combination, pile), of the piles that push or of those that pull.
    """
    block, cover = bed.main, basis.cover_of("pad")
    plan, outline = (in_axes(each, block.axes, column.at[:2]) for each in (block.plan, column.outline))
    places = (np.array([centre_of(pile.outline) for pile in bed.piles]) - column.at[:2]) @ block.axes.T
    diameter, (low, high) = min(pile.diameter for pile in bed.piles), np.reshape(plan.bounds, (2, 2))
    side = np.ptp(np.reshape(outline.bounds, (2, 2)), axis=0)[axis]
    arms = np.maximum(np.outer(places[:, axis], (-1, 1)) - side / 4, 0)
    lines, row = np.unique(places[:, 1 - axis].round(2), return_inverse=True)
    reach = np.clip(
        [lines - _BAND * diameter, lines + _BAND * diameter], low[1 - axis] + cover, high[1 - axis] - cover
    )
    # Rows that are staggered by less than a band are one tie.
    shared = (np.abs(lines[:, None] - lines) < _BAND * diameter) | np.eye(len(lines), dtype=bool)
    bands = np.maximum(np.ptp(reach, axis=0), 0.05)
    force = np.einsum("cp,ps,pr->crs", loads, arms, np.eye(len(lines))[row]) / _lever(bed, basis)
    if not arms.any():  # bursting
        force += (loads @ np.eye(len(lines))[row])[..., None] / 4 * max(1 - side / (high - low)[axis], 0)
    between = np.concatenate([[-np.inf], (lines[1:] + lines[:-1]) / 2, [np.inf]])
    bands = np.where(
        shared.sum(axis=1) > 1, bands, np.minimum(reach[1], between[1:]) - np.maximum(reach[0], between[:-1])
    )
    force = np.einsum("crs,rq->cqs", force, shared * 1.0)
    worst = int((force.max(axis=(0, 2)) / np.maximum(bands, 0.05)).argmax())
    force, band = force[:, worst], float(bands[worst])
    beyond = min(high[axis] - places[:, axis].max(), places[:, axis].min() - low[axis])
    return _Tie(force, max(band, 0.05), max(beyond + diameter / 2 - cover, 0.0) if arms.any() else np.inf)


def _pulled(basis: Basis, note: Note, force: Num, steel: float, band: float) -> tuple[Num, Num]:
    note("b", "width of the bars over the piles", band, "mm")
    return force, note("As", "within it", steel * band, "mm2") * basis.code.beams.tie_stress(
        basis.materials, note
    )


def _hook(basis: Basis, tie: _Tie, row: Row) -> float:
    use = min(
        float(tie.force.max() / (row.web.steel * tie.band * basis.code.beams.tie_stress(basis.materials))), 1
    )
    cover = basis.cover_of("pad")
    bar = Embedded(row.bar.diameter, use, cover, row.spacing - row.bar.diameter, np.inf, cover)
    return float(basis.code.bond.hooked(basis.materials, bar)) * (use > 0)


def _row(basis: Basis, height: float, clear: float, tie: _Tie) -> Row:
    """The thickest bars that can be anchored."""
    steel = float(tie.force.max() / basis.code.beams.tie_stress(basis.materials) / tie.band)
    rows = [
        choose_row(basis, height, clear, 0.0, more * steel, size)
        for more in (1, 1.5)
        for size in (0.033, 0.02, 0.0165, 0.013)
    ]
    return next(
        (row for row in rows if row.web.steel >= steel and _hook(basis, tie, row) <= tie.room), rows[0]
    )


def _crushed(basis: Basis, note: Note, force: Num, area: Num, cot: Num, gain: float) -> tuple[Num, Num]:
    """Over a pile where `gain` is nil, else under the column."""
    mat, clauses = basis.materials, basis.code.beams
    stress = note("σ", "R/(A sin² θ)", force * (1 + note("cot θ", "", cot) ** 2) / area, "MPa")
    if gain:
        return stress, clauses.node_stress(mat, 0, note) * note("βc", "for confinement", gain)
    return stress, np.minimum(
        clauses.node_stress(mat, 2, note), _UNCONFINED * clauses.strut_stress(mat, cot, note)
    )


def _check_struts(sheet: Sheet, basis: Basis, bed: Bed, column: Foot, pushes: Floats) -> None:
    names, formula = basis.combinations.names("strength"), "σ ≤ its limit"
    gaps = np.array([np.linalg.norm(centre_of(pile.outline) - column.at[:2]) for pile in bed.piles])
    cot = np.maximum(gaps - np.sqrt(column.outline.area) / 4, 0) / _lever(bed, basis)
    areas = np.array([pile.outline.intersection(bed.plan).area for pile in bed.piles])
    # The node is as high as twice the ties' distance from the underside, which widens the strut.
    areas = areas + np.sqrt(np.pi * areas) / 2 * 2 * (basis.cover_of("pad") + 0.015) * cot
    cases = Cases(names, lambda index: f"over {bed.piles[index].name}")
    sheet.check("cap strut", formula, "MPa", _crushed, cases, force=pushes, area=areas, cot=cot, gain=0.0)
    if column.concrete:
        loaded, spread = spread_area(basis, column.outline, bed.plan, bed.main.thickness)
        given = {"force": pushes.sum(axis=1, keepdims=True), "area": loaded, "cot": float(cot.max())}
        gain = min((spread / loaded) ** 0.5, _CONFINED)
        sheet.check(
            "cap strut", formula, "MPa", _crushed, Cases.one(names, "under the column"), gain=gain, **given
        )


def design_cap(bed: Bed, column: Foot, basis: Basis) -> MemberDesign:
    """All that stands on it is taken at the column, which gives the longest arms."""
    limit: Limit = "strength"
    sheet, block, cover = Sheet(basis), bed.main, basis.cover_of("pad")
    loads = basis.combinations.apply(limit, rigid_shares(bed)[..., 0])
    plan, areas = in_axes(block.plan, block.axes, centre_of(block.plan)), np.zeros((2, 2, 2))
    bars: list[BarSet] = []
    for face in (0, 1) if loads.min() < -1.0 else (0,):
        ties = [_tie(bed, column, basis, np.maximum((1 - 2 * face) * loads, 0), axis) for axis in (0, 1)]
        clear = cover
        for axis in sorted((0, 1), key=lambda axis: -ties[axis].force.max().round(3)):
            tie, name = ties[axis], f"{FACES[face]} bars along {AXES[axis]}"
            row, cases = (
                _row(basis, block.thickness, clear, tie),
                Cases.one(basis.combinations.names(limit), name),
            )
            given = {"force": tie.force, "steel": row.web.steel, "band": tie.band}
            sheet.check("cap tie", "T = Σ R a/z ≤ As fyd", "kN", _pulled, cases, **given)
            check_row(sheet, basis, row, cases)
            formula = "a hooked bar's length ≤ that from the pile's inner face"
            sheet.rule("anchorage", formula, "mm", _hook(basis, tie, row), min(tie.room, 9.0), cases.place)
            found = bar_set(
                plan,
                (face, axis),
                row.bar,
                row.spacing,
                row.web.depth,
                "whole cap",
                f"{row.label}, ends bent",
            )
            length = found.length - 2 * cover + 2 * max(row.web.depth - cover, 0)
            bars.append(replace(found, length=length, layout=Laid(clear + row.bar.diameter / 2, 1)))
            areas[:, face, axis], clear = (row.web.steel, row.required), clear + row.bar.diameter
    _check_struts(sheet, basis, bed, column, np.maximum(loads, 0))
    if column.concrete:
        cases = Cases.one(basis.combinations.names(limit), "round the column")
        bars.append(check_seat(sheet, basis, seat_of(column, bed, block.thickness), cases, bars))
    return sheet.finish(bars, per_metre(areas[0]), per_metre(areas[1]), cover)
