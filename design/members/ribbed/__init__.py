"""Ribbed and waffle slabs: ribs as T sections, the topping between them, and the solid zones."""

from dataclasses import replace

import numpy as np
import shapely

from analysis.arrays import Floats
from analysis.forces.members import SlabForces
from analysis.forces.slab_types import ProfiledSlab
from analysis.geometry.outline import polygons
from analysis.geometry.ribs import Ribs
from analysis.working import silent
from design.basis import Basis
from design.codes.protocol.slabs import Joist
from design.codes.terms import Web
from design.members import flexure
from design.members.ribbed import rib_shear, topping
from design.members.slab import mats as layout
from design.members.slab import shear, solid
from design.members.slab.advice import advised
from design.members.slab.cells import place
from design.members.slab.courses import Course, InRibs
from design.members.slab.forms import Rib
from design.members.slab.governing import distinct
from design.results import BarSet, MemberDesign
from design.sheet import Cases, Sheet

_AVERAGED = 1.0  # m, or a rib and a half: ribs share a peak less than a solid slab does


def design_ribbed(slab: ProfiledSlab, basis: Basis) -> MemberDesign:
    return solid.refusal(slab) or advised(_design, slab, distinct(slab, basis))


def _design(slab: SlabForces, basis: Basis) -> MemberDesign:
    assert isinstance(slab, ProfiledSlab) and slab.profile.ribs
    ribs, sheet = slab.profile.ribs, Sheet(basis)
    given = solid.loaded(slab, basis, max(_AVERAGED, 1.5 * max(ribs.spacings)))
    parts = [solid.design_solid(sheet, basis, given, ribs.solid)]
    if given.profile.ribbed.any():
        parts.append(_design_ribs(sheet, basis, given, ribs))
    if slab.shell or solid.is_squeezed(basis, given.compression, _areas(given, ribs)):
        sheet.cannot("it is folded or heavily compressed, and only solid slabs are designed as shells")
    # A bay sags with its ribs, if there are any about its lowest point.
    for bay in slab.bays:
        around = given.cells.tree.query(shapely.Point(bay.point), "dwithin", bay.span / 4)
        solid.check_bays(sheet, basis, given, parts[int(given.profile.ribbed[around].any())], [bay])
    return solid.finish(sheet, basis, given, parts)


def _areas(given: solid.Loaded, ribs: Ribs) -> Floats:
    """(cell, axis): of concrete in each metre."""
    share = np.array([ribs.widths[axis] / (ribs.spacings[axis] or 1.0) for axis in (0, 1)])
    between = ribs.topping + share * (ribs.height - ribs.topping)
    return np.where(given.profile.ribbed[:, None], between, given.profile.heights[0, :, None])


def _design_ribs(sheet: Sheet, basis: Basis, given: solid.Loaded, ribs: Ribs) -> solid.Reinforced:
    slab, cells, own = given.slab, given.cells, given.profile.ribbed
    span = min((bay.span for bay in slab.bays), default=np.sqrt(slab.outline.area))
    joists = {
        axis: Joist(ribs.widths[axis], ribs.spacings[axis], ribs.height, ribs.topping) for axis in ribs.axes
    }
    link = rib_shear.link_bar(basis)
    forms = {axis: Rib(joist, span, basis.cover_of("slab") + link.diameter) for axis, joist in joists.items()}
    zone = layout.Zone(forms, own, given.profile.heights, link.diameter)
    none = np.zeros_like(given.strength)
    mats = layout.choose_mats(basis, cells, zone, given.bending, none)
    layout.check_mats(sheet, basis, cells, zone, given.bending, mats)
    sheet.advise("ductility", ": ribs that hog this much need a larger solid zone")
    bars = layout.bar_sets(slab.outline, mats, layout.efforts(basis, cells, zone, given.bending, mats))
    shears = shear.rib_shears(basis, slab, cells, float(mats.depth[:, ribs.axes].min()), own)[:, own]
    faces, chosen = shear.tension_faces(basis, slab)[:, own], np.flatnonzero(own)
    names = basis.combinations.names("strength")
    for axis, joist in joists.items():
        depth, steel = (
            np.where(faces[..., axis], each[1, axis, own], each[0, axis, own]) for each in mats[1:3]
        )
        web = Web(joist.width, joist.height, depth, steel * joist.spacing)
        loads = rib_shear.RibShear(
            web, *(each[..., axis] * joist.spacing for each in (shears, given.tension[:, own]))
        )
        linked = rib_shear.needs_links(basis, joist, loads)
        links = rib_shear.choose_links(basis, joist, loads, linked)

        def where(index: int, name: str = f"ribs along {layout.AXES[axis]}") -> str:
            return f"{name}, {place(cells, chosen[index])}"

        rib_shear.check_ribs(sheet, basis, loads, linked, links, Cases(names, where))
        if links:
            for part in polygons(shapely.union_all(cells.shapes[chosen[linked]], grid_size=1e-4)):
                run, name = part.area / joist.spacing, f"ribs along {layout.AXES[axis]}"
                found = rib_shear.link_set(basis, joist, link, links, run, name)
                bars.append(replace(found, region=part.bounds, layout=InRibs(axis, part)))
        if len(joists) == 2 and (broken := rib_shear.broken_limits(basis, joist)):
            sheet.cannot(f"its {' and '.join(broken)} is beyond what lets a waffle be analysed as a plate")
    bars += _design_topping(sheet, basis, given, ribs, joists, shears)
    return solid.Reinforced(zone, mats, bars, layout.required_steel(basis, given.bending, mats, none))


def _design_topping(
    sheet: Sheet, basis: Basis, given: solid.Loaded, ribs: Ribs, joists: dict[int, Joist], shears: Floats
) -> list[BarSet]:
    """Across one-way ribs, the topping alone carries what the analysis sends that way."""
    own, height, names = (
        np.flatnonzero(given.profile.ribbed),
        ribs.topping,
        basis.combinations.names("strength"),
    )
    joist = max(joists.values(), key=lambda each: each.gap)
    pressure = basis.combinations.apply("strength", given.slab.pressure[:, own])
    cases = Cases(names, lambda index: f"topping, {place(given.cells, own[index])}")
    local = topping.between_ribs(joist.gap, np.abs(pressure).max())
    bare = [axis for axis in (0, 1) if axis not in joists]
    across = [
        flexure.with_tension(
            given.bending.moment[:, axis][..., own].max(axis=0), given.bending.tension[axis][:, own], height
        )
        for axis in bare
    ]
    cover, most = basis.cover_of("slab") * ribs.filled, max((each.max() for each in across), default=0.0)
    mesh = topping.choose_mesh(basis, height, local + most, cover)
    topping.check_topping(sheet, basis, joist, mesh, pressure, cases, cover)
    web = topping.section(height, mesh, cover)
    for axis, moment in zip(bare, across, strict=True):
        bends = moment.max() + local > topping.resistance(basis, silent, web)
        if bends or shears[..., axis].max() > basis.code.shear.slab_shear(basis.materials, web, 0.0):
            sheet.cannot("the analysis sends more load across its one-way ribs than the topping can carry")
    outline, middle = given.slab.outline, height / 2 + topping.sunk(height, mesh[0], cover)
    return [
        replace(
            layout.bar_set(outline, (1, axis), *mesh, web.depth, "topping"),
            layout=Course("topping", middle - axis * mesh[0].diameter, outline),
        )
        for axis in (0, 1)
    ]
