"""A bed by the method that suits it: a rigid pad, a deep cap, or a plate."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from analysis.arrays import Floats
from analysis.forces.members import PadForces
from analysis.foundations.bed import Bed, centre_of, in_axes, moved, turned
from analysis.loads.combination import Combination, Combinations, Limit
from design.basis import Basis
from design.members.bed import Solved, design_blocks, soil_verdicts
from design.members.cap import column_of_cap, design_cap, rigid_shares
from design.members.laid import laid_in
from design.members.pad import design_pad
from design.members.pad.soil import base_of, check_soil, soil_under, upthrust
from design.members.piles import PileLoads
from design.members.stability import working_limit
from design.results import MemberDesign
from design.sheet import Sheet

WEIGHED = {"dead": {"dead": 1.0}, "gravity": {"dead": 1.0, "live": 1.0, "roof_live": 1.0}}
_RIGID = 6.0  # thicknesses that a pad may project
_ALONE = 0.3  # of a column's dead load: other loads on its pad up to this are taken with it


class Founded(NamedTuple):
    designs: list[MemberDesign]  # by block
    reactions: Floats  # (block, WEIGHED): what the soil gives back
    piles: list[PileLoads]
    on_piles: Floats  # (pile, WEIGHED)


def weighed(basis: Basis) -> Basis:
    """With the sums that reactions are reported for as its service combinations."""
    items = tuple(Combination(name, "service", factors, "") for name, factors in WEIGHED.items())
    return replace(basis, combinations=Combinations(basis.combinations.cases, items))


def pad_of(bed: Bed) -> PadForces | None:
    """None unless it is one rectangle under one column."""
    block, standing = bed.main, [foot for foot in bed.feet if foot.kind != "load"]
    if len(bed.blocks) > 1 or bed.piles or not block.is_rectangle or len(standing) != 1:
        return None
    (foot,), centre = standing, centre_of(block.plan)
    outline = in_axes(foot.outline, block.axes, centre)
    projection = (block.sides - np.ptp(np.reshape(outline.bounds, (2, 2)), axis=0)).max() / 2
    others = sum(np.abs(each.forces[:, 2]) for each in bed.feet if each is not foot)
    others = (others + (bed.lumps.forces.sum(axis=1) if bed.lumps else 0 * bed.dead)) @ bed.dead
    crowded = others > _ALONE * abs(foot.forces[:, 2] @ bed.dead) + 5e3
    if (
        foot.line is not None
        or projection > _RIGID * block.thickness
        or crowded
        or not foot.outline.intersects(block.plan)
    ):
        return None
    loads = replace(bed, blocks=(replace(block, weight=0.0),), burdens=()).resultant
    forces = turned(
        moved(loads, np.append(centre, block.low), np.append(centre_of(foot.outline), block.high)), block.axes
    )
    size = (float(block.sides[0]), float(block.sides[1]))
    return PadForces(
        size, block.thickness, block.weight, outline, forces, bed.burden, bed.buoyancy, foot.concrete
    )


def _plain(bed: Bed) -> Bed:
    return replace(bed, feet=tuple(replace(foot, surplus=0.0) for foot in bed.feet))


def _at_heads(bed: Bed, basis: Basis, limit: Limit, shares: Floats) -> Floats:
    """(combination, pile, 3): compression, shear and moment. Piles share the shear by their areas."""
    areas = np.array([pile.outline.area for pile in bed.piles])
    shear = np.linalg.norm(basis.combinations.apply(limit, bed.resultant[:, :2]), axis=1)
    moment = np.linalg.norm(shares[..., 1:], axis=2)
    return np.stack([shares[..., 0], np.outer(shear, areas / max(areas.sum(), 1e-9)), moment], axis=2)


def _of_piles(basis: Basis) -> tuple[Limit, ...]:
    return "strength", working_limit(basis)


def _by_pile(loads: Mapping[Limit, Floats]) -> list[PileLoads]:
    return [{limit: each[:, i] for limit, each in loads.items()} for i in range(loads["strength"].shape[1])]


def rigid_piles(bed: Bed, basis: Basis) -> tuple[list[PileLoads], Floats]:
    limits, shares = _of_piles(basis), rigid_shares(bed)
    loads = {each: _at_heads(bed, basis, each, basis.combinations.apply(each, shares)) for each in limits}
    return _by_pile(loads), weighed(basis).combinations.apply("service", rigid_shares(_plain(bed))[..., 0]).T


def _as_rigid(bed: Bed) -> PadForces:
    """The rectangle round its one block, with the same mean pressure and the same moments."""
    block = bed.main
    forces = turned(bed.resultant, block.axes) * block.sides.prod() / block.plan.area
    size = (float(block.sides[0]), float(block.sides[1]))
    forces = moved(forces, np.zeros(3), np.array([0.0, 0.0, block.thickness]))
    forces[:, :2] = turned(bed.resultant, block.axes)[:, :2] * (not np.any(bed.company))
    return PadForces(size, block.thickness, 0.0, shapely.box(-0.1, -0.1, 0.1, 0.1), forces, 0.0, bed.buoyancy)


def holds_if_rigid(bed: Bed, basis: Basis) -> bool:
    """On the soil, as a first estimate."""
    check_soil(sheet := Sheet(basis), basis, pad_of(bed) or _as_rigid(bed))
    return not sheet.failures


def on_soil(bed: Bed, basis: Basis) -> tuple[list[MemberDesign], Solved | None]:
    """The checks of the soil alone, and the plate if they needed one."""
    if pad := pad_of(bed):
        check_soil(sheet := Sheet(basis), basis, pad)
        return [sheet.finish((), {}, {}, 0.0)], None
    solved = Solved(bed, basis)
    return soil_verdicts(solved), solved


def design_bed(
    bed: Bed, basis: Basis, bases: Mapping[str, Basis] | None = None, solved: Solved | None = None
) -> Founded:
    sums = weighed(basis)
    if (pad := pad_of(bed)) and (plain := pad_of(_plain(bed))):
        soil, base = soil_under(sums, plain, "service"), base_of(pad)
        reactions = upthrust(soil, base, base)[:, 0] + soil.weight
        return Founded(
            [laid_in(design_pad(pad, basis), bed.main)], reactions[None], [], np.zeros((0, len(WEIGHED)))
        )
    if column := column_of_cap(bed, basis):
        return Founded(
            [laid_in(design_cap(bed, column, basis), bed.main)],
            np.zeros((1, len(WEIGHED))),
            *rigid_piles(bed, basis),
        )
    solved = solved or Solved(bed, basis)
    plate, limits = solved.plate, _of_piles(basis)
    state = plate.settle(sums.combinations.apply("service", np.eye(len(bed.dead))), surplus=False)
    bearing = (plate.depths > 0) & np.array([[block.on_soil] for block in bed.blocks])
    reactions = bearing / np.maximum(bearing.sum(axis=0), 1) @ (plate.soil(state) * plate.mesh.areas).T
    loads = {each: _at_heads(bed, basis, each, plate.on_piles(solved.state(each))) for each in limits}
    designs = list(map(laid_in, design_blocks(solved, bases), bed.blocks))
    return Founded(designs, reactions, _by_pile(loads), plate.on_piles(state)[..., 0].T)
