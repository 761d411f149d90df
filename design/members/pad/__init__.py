"""Rectangular pads under one column."""

from collections.abc import Callable
from functools import cache, partial
from typing import NamedTuple

import numpy as np
import shapely

from analysis.arrays import Floats
from analysis.forces.members import PadForces
from design.basis import Basis
from design.members import plate_shear
from design.members.dowels import Seat, check_seat
from design.members.pad.actions import Cantilevers, cantilevers, punching_sites, shears
from design.members.pad.mesh import Mesh, bar_set, cases_of, check_mesh, choose_mesh
from design.members.pad.soil import Soil, base_of, check_soil, peak_pressure, soil_under
from design.members.slab.mats import per_metre
from design.results import MemberDesign
from design.sheet import Cases, Sheet, unusable

__all__ = ["design_pad"]

_ROUNDS = 3  # of adding tension steel for shear
_Sites = list[tuple[plate_shear.Site, plate_shear.Site]]


class _Trial(NamedTuple):
    meshes: list[Mesh]  # the two at the bottom come first
    shears: list[Floats]
    sites: _Sites
    steel_ratio: float


def _trial(
    basis: Basis,
    pad: PadForces,
    soil: Soil,
    both: list[Cantilevers],
    for_shear: Floats,
    sites_at: Callable[[float], _Sites],
) -> _Trial:
    """There is a top mesh only where the pad's own weight hangs from the column."""
    pressure, meshes = float(peak_pressure(soil, pad).max()), []
    for face in (0, 1) if min(arms.moment.min() for arms in both) < -1.0 else (0,):
        under = 0.0
        for arms in sorted(both, key=lambda arms: -arms.moment.max().round(3)):
            least = float(for_shear[arms.axis]) * (face == 0)
            meshes.append(choose_mesh(basis, pad, arms, face, under, pressure, least))
            under = meshes[-1].bar.diameter
    first, second = (mesh.web for mesh in meshes[:2])
    return _Trial(
        meshes,
        [shears(pad, soil, mesh.arms, mesh.web.depth) for mesh in meshes[:2]],
        sites_at(float(first.depth + second.depth) / 2),
        float(np.sqrt(first.steel / first.depth * second.steel / second.depth)),
    )


def _reinforce(basis: Basis, pad: PadForces, soil: Soil) -> _Trial:
    both, for_shear = [cantilevers(pad, soil, axis) for axis in (0, 1)], np.zeros(2)
    sites_at = cache(partial(punching_sites, basis, pad, soil))
    for _ in range(_ROUNDS):
        trial = _trial(basis, pad, soil, both, for_shear, sites_at)
        ratios = [plate_shear.punching_ratio(basis, site, trial.steel_ratio) for site, _ in trial.sites]
        wanted = np.full(2, max(ratios, default=0.0))
        for mesh, shear in zip(trial.meshes, trial.shears, strict=False):
            axis = mesh.arms.axis
            wanted[axis] = max(wanted[axis], plate_shear.one_way_ratio(basis, mesh.web, shear).max())
        if (wanted <= for_shear).all():
            break
        for_shear = np.maximum(for_shear, wanted)
    return trial


def design_pad(pad: PadForces, basis: Basis) -> MemberDesign:
    seated = shapely.intersection(pad.column, base_of(pad)).area if pad.column.is_valid else 0.0
    if refused := unusable([pad.forces, np.array([pad.weight])], *pad.size, pad.thickness, seated**0.5):
        return refused
    soil, sheet = soil_under(basis, pad, "strength"), Sheet(basis)
    trial, names = _reinforce(basis, pad, soil), basis.combinations.names("strength")
    check_soil(sheet, basis, pad)
    provided, required = np.zeros((2, 2, 2))
    for mesh in trial.meshes:
        check_mesh(sheet, basis, mesh)
        provided[mesh.face, mesh.arms.axis], required[mesh.face, mesh.arms.axis] = (
            mesh.web.steel,
            mesh.required,
        )
    for mesh, shear in zip(trial.meshes, trial.shears, strict=False):
        sheet.check(
            "shear", "V ≤ Vc", "kN/m", plate_shear.one_way, cases_of(basis, mesh), web=mesh.web, shear=shear
        )
    sheet.advise("shear", plate_shear.NO_LINKS)
    cases = Cases(names, lambda _: "round the column")
    for site, _ in trial.sites:
        plate_shear.check_punching(sheet, site, trial.steel_ratio, cases)
    whole = [pair for pair in trial.sites if not (pair[0].ring.edges_x or pair[0].ring.edges_y)]
    for _, site in whole[-1:] or trial.sites[:1]:
        plate_shear.check_face(sheet, basis, site, pad.column.convex_hull.length, cases)
    stack = sum(mesh.bar.diameter for mesh in trial.meshes) + 2 * basis.cover_of("pad")
    sheet.rule("bar fit", "the layers and their cover ≤ h", "mm", stack, pad.thickness, cases.place)
    bars = [bar_set(basis, pad, mesh) for mesh in trial.meshes]
    if pad.concrete != 0:
        seat = Seat(pad.column, base_of(pad), pad.thickness, pad.forces, pad.concrete or basis.concrete)
        bars.append(check_seat(sheet, basis, seat, cases, bars))
    return sheet.finish(bars, per_metre(provided), per_metre(required), basis.cover_of("pad"))
