"""Footings that stand on other footings: piers as short columns, and foundation walls by the metre."""

from dataclasses import replace

import numpy as np

from analysis.arrays import Floats
from analysis.forces.members import ColumnForces, Unbraced
from analysis.foundations.bed import Block, Foot, centre_of, in_axes, moved, turned
from analysis.foundations.layout import Stem
from analysis.working import Note, Num
from design.basis import Basis
from design.codes.amending import amended
from design.codes.terms import Kind, Materials
from design.members import flexure, plate_shear
from design.members.column import Given, design_column
from design.members.metre import check_row, choose_row, row_for
from design.members.slab.mats import per_metre
from design.members.wall import layouts
from design.members.wall.bars import Mesh, Run
from design.members.wall.pull import ARM, pull_of_post, share_of
from design.results import BarSet, MemberDesign
from design.sheet import Cases, Sheet, ratio

_SQUAT = 10.0  # thicknesses: the tallest stem whose slenderness may be left out


def pier_forces(block: Block, forces: Floats, dead: Floats) -> ColumnForces:
    """`forces` is (cases, 6) on the centre of its top, in its own axes. It stands free, as a cantilever."""
    height, own = block.thickness, np.zeros((len(forces), 2, 6))
    for end, drop in enumerate((height, 0.0)):
        fx, fy, fz, mx, my, mz = moved(forces, np.array([0.0, 0.0, drop]), np.zeros(3)).T
        own[:, end] = np.column_stack([fz - block.weight * dead * (drop > 0), fx, fy, mz, mx, my])
    lengths = tuple(
        Unbraced(axis, 0.0, height, 2 * height, (np.inf, np.inf), (0.0,) * len(forces)) for axis in ("y", "z")
    )
    outline = in_axes(block.plan, block.axes, centre_of(block.plan))
    return ColumnForces(outline, height, np.array([0.0, height]), own, lengths)


def design_pier(pier: ColumnForces, basis: Basis, given: Given | None = None) -> MemberDesign:
    """Given bars may be as few as half of a column's least. The forces then grow as the resistance falls."""
    basis, columns = replace(basis, second_order=False, footing=False), basis.code.columns
    share = columns.light_share(given.layout.steel / pier.outline.area) if given else 1.0
    if share < 1:

        def limits(mat: Materials, area: float, compression: float) -> tuple[float, float]:
            least, most = columns.steel_limits(mat, area, compression)
            return least / 2, most

        basis = replace(basis, code=replace(basis.code, columns=amended(columns, {"steel_limits": limits})))
    return design_column(replace(pier, forces=pier.forces / share), basis, given)


def _at(block: Block, foot: Foot, point: Floats) -> Floats:
    return turned(moved(foot.design_forces, foot.at, point), block.axes)


def kind_of_stem(block: Block) -> Kind:
    return (
        "column"
        if block.sides.max() < 3 * block.sides.min() and block.plan.area > 0.7 * block.sides.prod()
        else "wall"
    )


def design_stem(stem: Stem, basis: Basis, dead: Floats) -> MemberDesign:
    block = stem.block
    if block.body is not None:
        return MemberDesign("not_designed", "stepped and sloped piers and foundation walls are not designed")
    if kind_of_stem(block) == "wall":
        return _wall(stem, basis, dead)
    top = np.append(centre_of(block.plan), block.high)
    forces = sum((_at(block, foot, top) for foot in stem.feet), np.zeros((len(dead), 6)))
    forces[:, 2] -= stem.lumps.forces.sum(axis=1)
    pier = pier_forces(block, forces, dead)
    design = design_pier(pier, basis)
    layout = layouts.Stem(block, pull_of_post(basis, pier, design))
    return replace(design, bars=tuple(replace(each, layout=layout) for each in design.bars))


def _per_metre(block: Block, foot: Foot) -> Floats:
    """(cases, 3): compression, shear and moment across the stem, at its base. Loads spread at 2 in 1."""
    across = int(block.sides.argmin())
    nearest = (
        foot.at[:2]
        + ((centre_of(block.plan) - foot.at[:2]) @ block.axes[across])
        * block.axes[across]
        * block.is_rectangle
    )
    forces = _at(block, foot, np.append(nearest, block.low))
    length = foot.length or foot.outline.area**0.5 + block.thickness / 2
    return np.column_stack([-forces[:, 2], forces[:, across], forces[:, 4 - across]]) / min(
        length, block.sides.max()
    )


def _together(basis: Basis, note: Note, web: Num, compression: Num, moment: Num) -> tuple[Num, Num]:
    """A straight line lies within any interaction diagram."""
    squash = basis.code.section.axial_limit(basis.materials, web.height, 0.0, note)
    bent = ratio(*flexure.bending(basis, note, web, moment, np.maximum(-compression, 0)))
    return np.maximum(compression, 0) / squash + bent, 1.0


def _wall(stem: Stem, basis: Basis, dead: Floats) -> MemberDesign:
    block, sheet, cover = stem.block, Sheet(basis), basis.cover_of("wall")
    thickness = (
        float(block.sides.min())
        if block.is_rectangle
        else min(block.width, 2 * block.plan.area / block.plan.length * 1.1)
    )
    length = block.plan.area / thickness
    own = np.outer(block.weight * dead + stem.lumps.forces.sum(axis=1), (1, 0, 0)) / length
    placed = [_per_metre(block, foot) for foot in stem.feet]
    standing = [each for each, foot in zip(placed, stem.feet, strict=True) if foot.kind != "load"]
    floors = [each for each, foot in zip(placed, stem.feet, strict=True) if foot.kind == "load"]
    own = own + max(floors, key=lambda each: np.abs(each).sum(), default=0.0)
    loads = basis.combinations.apply(
        "strength", np.stack([own + each for each in standing or [0 * own]], axis=1)
    )
    compression, shear, moment = loads[..., 0], np.abs(loads[..., 1]), np.abs(loads[..., 2])

    needed = flexure.with_tension(moment, np.maximum(-compression, 0), thickness)
    squash = basis.code.section.axial_limit(basis.materials, thickness, 0.0)
    row = row_for(
        basis, thickness, cover, needed / np.maximum(1 - np.maximum(compression, 0) / squash, 0.1), shear
    )
    cross = choose_row(basis, thickness, cover + row.bar.diameter, 0.0)
    cases = Cases.one(basis.combinations.names("strength"), "base")
    given = {"web": row.web, "compression": compression, "moment": moment}
    sheet.check("bending with axial force", "N/NR + M/MR ≤ 1", "", _together, cases, **given)
    sheet.check(
        "shear", "V ≤ Vc", "kN/m", plate_shear.one_way_in_slab, cases, web=row.web, shear=shear, tension=0.0
    )
    for each in (row, cross):
        check_row(sheet, basis, each, cases)
    if block.thickness > _SQUAT * thickness:
        sheet.cannot("it is too slender to be designed as part of the footing: give it the role of a wall")
    counts = 2 * np.ceil([length / row.spacing, block.thickness / cross.spacing]).astype(int)
    bars = [
        BarSet("vertical", *row.bar, int(counts[0]), block.thickness, row.label, "each face", row.spacing, 2),
        BarSet("horizontal", *cross.bar, int(counts[1]), length, cross.label, "each face", cross.spacing, 2),
    ]
    mesh = Mesh(thickness, cover, (Run(cross.bar, cross.spacing), Run(row.bar, row.spacing)), 2, outer=1)
    pull = share_of(basis, moment / (ARM * thickness) - compression / 2, row.web.steel)
    bars = [replace(each, layout=layouts.Stem(block, pull, mesh)) for each in bars]

    def areas(vertical: float, horizontal: float) -> dict[str, float | tuple[float, ...]]:
        return {
            **per_metre(np.zeros((2, 2))),
            "vertical_mm2_per_m": 2e6 * vertical,
            "horizontal_mm2_per_m": 2e6 * horizontal,
        }

    return sheet.finish(
        bars, areas(row.web.steel, cross.web.steel), areas(row.required, cross.required), cover
    )
