"""Strips, combined and strap footings, ground beams, mats and shallow caps: plates on soil or on piles."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from design.basis import Basis
from design.members.bed.actions import Region, region_of
from design.members.bed.bars import Meshes, bar_sets, check_meshes, choose_meshes, steel_areas
from design.members.bed.punching import Head, check_punching, heads_of, steel_for_punching
from design.members.bed.shear import check_shear, link_size, steel_for_shear
from design.members.bed.soil import check_soil
from design.members.bed.solved import Solved
from design.members.dowels import check_seat, seat_of
from design.results import MemberDesign
from design.sheet import Cases, Sheet

__all__ = ["Solved", "design_blocks", "soil_verdicts"]

_ROUNDS = 4


def soil_verdicts(solved: Solved) -> list[MemberDesign]:
    """By block, with no bars."""
    return [_on_soil(solved, index, solved.basis).finish((), {}, {}, 0.0) for index in solved.indices]


def design_blocks(solved: Solved, bases: Mapping[str, Basis] | None = None) -> list[MemberDesign]:
    """By block. `bases` are those of the blocks that have their own concrete or cover."""
    blocks = solved.plate.bed.blocks
    return [_design(solved, i, (bases or {}).get(blocks[i].name, solved.basis)) for i in solved.indices]


def _on_soil(solved: Solved, index: int, basis: Basis) -> Sheet:
    sheet = Sheet(basis)
    check_soil(sheet, solved, index)
    return sheet


def _reinforce(basis: Basis, solved: Solved, region: Region, link: float = 0.0) -> tuple[Meshes, list[Head]]:
    """Each round adds the tension steel that would mend shear or punching. Links move the bars inward."""
    asked = wanted = 0 * region.moment.values
    for _ in range(_ROUNDS):
        asked = np.maximum(asked, wanted)
        meshes = choose_meshes(basis, region, asked, link)
        heads = heads_of(solved, region, meshes)
        wanted = np.maximum(steel_for_shear(basis, region, meshes), steel_for_punching(basis, region, heads))
        if (wanted <= asked).all():
            break
    needed = link_size(basis, region, meshes)
    return _reinforce(basis, solved, region, needed) if needed > link else (meshes, heads)


def _design(solved: Solved, index: int, basis: Basis) -> MemberDesign:
    sheet, bed, cover = _on_soil(solved, index, basis), solved.plate.bed, basis.cover_of("pad")
    if not solved.plate.is_sound:
        sheet.cannot("its plan could not be meshed well enough to analyse")
    if not solved.state("strength").held.any():
        return replace(sheet.finish((), {}, {}, cover), cover=None)
    region = region_of(basis, solved, index)
    meshes, heads = _reinforce(basis, solved, region)
    check_meshes(sheet, basis, region, meshes)
    bars = bar_sets(basis, region, meshes) + check_shear(sheet, basis, region, meshes)
    check_punching(sheet, basis, heads)
    for foot in bed.feet:
        if foot.concrete and foot.line is None and bed.under(foot) is region.block:
            cases = Cases.one(basis.combinations.names("strength"), f"under {foot.name}")
            thickness = float(region.block.thickness_at(foot.at[None, :2])[0]) or region.block.thickness
            bars.append(check_seat(sheet, basis, seat_of(foot, bed, thickness), cases, bars))
    provided, required = steel_areas(basis, region, meshes)
    return sheet.finish(bars, provided, required, cover)
