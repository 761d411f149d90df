"""The stages of a slab's design that solid and ribbed slabs share, and the design of what is solid."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from analysis.arrays import Floats
from analysis.forces.members import Bay, SlabForces, WallEnd
from analysis.forces.slab_types import DropEdge, ProfiledSlab
from analysis.idealise.profile import Profile, plain
from design.basis import Basis
from design.members.slab import heads as head_checks
from design.members.slab import mats as layout
from design.members.slab import punching, shear, strips
from design.members.slab.cells import Cells, cells_of
from design.members.slab.deflection import check_bay
from design.members.slab.forms import Solid
from design.members.slab.moments import by_face, envelope_in, greatest, moments_in, reach_of
from design.results import BarSet, MemberDesign, MomentField
from design.sheet import Sheet, unusable

ROUNDS = 4  # of adding tension steel for shear, each of which may cost some depth
_SMALL_COMPRESSION = 0.25  # of the stress block over the thickness: it only adds to a ductile section


class Loaded(NamedTuple):
    """A slab with its design moments."""

    slab: SlabForces
    profile: Profile
    cells: Cells
    floor: punching.Floor
    posts: list[strips.Post]
    bands: punching.Bands
    bending: layout.Bending  # with what the bands over columns ask for
    strength: Floats  # (face, axis, cell): the envelope without that
    service: Floats
    tension: Floats  # (combination, cell, axis)
    compression: Floats


class Reinforced(NamedTuple):
    zone: layout.Zone
    mats: layout.Mats
    bars: list[BarSet]
    required: Floats  # (face, axis, cell)


def refusal(slab: SlabForces) -> MemberDesign | None:
    loads = [
        slab.forces,
        slab.pressure,
        *(each.forces for each in slab.punches),
        *(bay.sag for bay in slab.bays),
    ]
    return unusable(loads, slab.thickness, slab.outline.area**0.5)


def loaded(slab: SlabForces, basis: Basis, averaged: float | None = None) -> Loaded:
    """`averaged` is the width that peaks are spread over, if not the usual."""
    profile = slab.profile if isinstance(slab, ProfiledSlab) else plain(slab.thickness, len(slab.cells))
    cells, floor, heights = cells_of(slab, averaged), punching.floor_of(slab), profile.heights
    slab, reach = replace(slab, punches=punching.cones(slab, cells, floor)), reach_of(cells)
    strength = moments_in(slab, cells, reach, basis.combinations, "strength")
    service, sustained = (
        envelope_in(slab, cells, reach, basis.combinations, limit, heights)
        for limit in ("service", "sustained")
    )
    (moment, tension), posts = by_face(strength), strips.posts_of(basis, slab, cells)
    bands = punching.bands_of(basis, slab, cells, floor, moment.shape)
    strips.concentrate(basis, cells, posts, slab.thickness, moment, bands.moments)
    raised = np.maximum(moment, bands.moments, out=bands.moments)
    bending = layout.Bending(raised, tension, sustained, greatest(raised, tension, heights))
    envelope, membrane = greatest(moment, tension, heights), (strength.tension, strength.compression)
    return Loaded(slab, profile, cells, floor, posts, bands, bending, envelope, service, *membrane)


def design_solid(sheet: Sheet, basis: Basis, given: Loaded, region: shapely.Geometry) -> Reinforced:
    """The bars, shear and punching of the solid cells, which lie in `region`."""
    slab, cells, bending = given.slab, given.cells, given.bending
    zone = layout.Zone({0: Solid(), 1: Solid()}, ~given.profile.ribbed, given.profile.heights)
    asked = wanted = np.zeros_like(bending.sustained)
    known: tuple[float, list[float]] | None = None
    for _ in range(ROUNDS):
        asked = np.maximum(asked, wanted)
        mats = layout.choose_mats(basis, cells, zone, bending, asked)
        at = head_checks.Setting(slab, cells, given.floor, zone, mats)
        heads = list(head_checks.heads_of(basis, at, given.bands, given.tension))
        rails = [head_checks.reinforce(basis, at, head) for head in heads]
        outer = {
            head.punch: each.outer[0].ring.distance
            for head, each in zip(heads, rails, strict=True)
            if each and each.outer and not isinstance(head.punch, WallEnd)
        }
        state = float(mats.depth.min()), [outer.get(punch, 0.0) for punch in slab.punches]
        if state != known:
            known, shears = state, shear.critical_shears(basis, slab, cells, state[0], zone.own, state[1])
        one_way = shear.one_way_of(basis, slab, shears, given.tension, mats, zone.heights)
        wanted = np.maximum(
            shear.steel_for_one_way(basis, one_way), head_checks.steel_for_punching(basis, heads, mats)
        )
        if (wanted * zone.own <= np.maximum(asked, mats.steel)).all():
            break
    layout.check_mats(sheet, basis, cells, zone, bending, mats)
    shear.check_one_way(sheet, basis, cells, one_way)
    effort = layout.efforts(basis, cells, zone, bending, mats)
    bars = layout.bar_sets(region, mats, effort) if region.area > 0 else []
    for head, each in zip(heads, rails, strict=True):
        bars += head_checks.check_head(sheet, basis, at, head, each)
    bars += strips.integrity_bars(sheet, basis, slab, given.posts)
    return Reinforced(
        zone, mats, bars, layout.required_steel(basis, bending, mats, np.maximum(asked, wanted))
    )


def is_squeezed(basis: Basis, compression: Floats, thickness: Floats) -> bool:
    return bool((compression > _SMALL_COMPRESSION * basis.materials.block_stress * thickness).any())


def check_bays(sheet: Sheet, basis: Basis, given: Loaded, part: Reinforced, bays: list[Bay]) -> None:
    posts = shapely.GeometryCollection(
        [punch.outline for punch in given.slab.punches if not isinstance(punch, DropEdge)]
    )
    breadths = np.array([part.zone.forms[axis].breadth if axis in part.zone.forms else 0 for axis in (0, 1)])
    service, strength = (each * breadths[:, None] * part.zone.own for each in (given.service, given.strength))
    for bay in bays:
        check_bay(sheet, basis, given.cells, bay, posts, service, strength, part.mats)


def finish(sheet: Sheet, basis: Basis, given: Loaded, parts: list[Reinforced]) -> MemberDesign:
    zones = [(part.zone.own, part.mats) for part in parts]
    strips.check_strips(sheet, basis, given.cells, given.posts, given.strength, zones)
    provided = layout.per_metre(np.max([part.mats.steel * part.zone.own for part in parts], axis=0))
    required = layout.per_metre(np.max([part.required * part.zone.own for part in parts], axis=0))
    cover = min(layout.least_cover(part.mats) - part.zone.link for part in parts)
    design = sheet.finish([each for part in parts for each in part.bars], provided, required, cover)
    slab, governing = given.slab, given.bending.governing
    return replace(design, moments=(MomentField(slab.cells, governing, slab.outline, slab.supports),))
