"""One layer of a pad's bars, spread evenly over its width."""

from typing import NamedTuple

import numpy as np

from analysis.arrays import Floats
from analysis.forces.members import PadForces
from design.basis import Basis
from design.codes.terms import Toe, Web
from design.detailing.bars import Bar, sizes
from design.members import flexure
from design.members.laid import Laid
from design.members.pad.actions import Cantilevers
from design.members.slab.mats import AXES, FACES
from design.members.toes import anchorage, past_the_bend
from design.results import BarSet
from design.sheet import Cases, Sheet, ratio

_PITCHES = np.array([300, 250, 225, 200, 175, 150, 125, 100]) * 1e-3
_FIXING = 50e-6  # m2; what placing a bar costs, as an area of steel


class Mesh(NamedTuple):
    face: int
    arms: Cantilevers
    bar: Bar
    number: int
    spacing: float
    web: Web
    moment: Floats  # (combination, side)
    required: float
    toe: Toe


def choose_mesh(
    basis: Basis,
    pad: PadForces,
    arms: Cantilevers,
    face: int,
    under: float,
    pressure: float,
    for_shear: float,
) -> Mesh:
    """`under` is the layer between it and the cover, and `for_shear` the steel ratio that shear asks for.

    Bars across an oblong pad all get the density that its central band needs (ACI 318-14 13.3.3.3).
    """
    mat, detailing, cover, height = (
        basis.materials,
        basis.code.detailing,
        basis.cover_of("pad"),
        pad.thickness,
    )
    bars, width = sizes(basis.series, 0.010, 0.033), pad.size[1 - arms.axis]
    band = 2 / (1 + min(pad.size[arms.axis] / width, 1))
    moment = np.maximum((1 - 2 * face) * arms.moment, 0)
    index, pitch = (grid.reshape(-1, 1) for grid in np.meshgrid(np.arange(len(bars)), _PITCHES))
    diameter, area = np.array([bar[1:] for bar in bars]).T[:, index]
    room = np.maximum(width - 2 * cover - diameter, 1e-3)
    number = np.ceil(room / pitch - 1e-9) + 1
    spacing = room / (number - 1)
    steel = np.minimum(number * area / width, area / spacing)
    web = Web(1.0, height, np.maximum(height - cover - under - diameter / 2, height / 5), steel)
    needed = band * flexure.steel_needed(basis, web, moment.max())
    required = np.maximum(np.maximum(needed, for_shear * web.depth), detailing.least_steel(mat, "pad", web))
    use = np.minimum(moment.max(axis=0) / flexure.resistance(basis, web), 1)
    use = use * (moment.max(axis=0) > basis.code.section.plain_moment(mat, height))
    toe = Toe(arms.projection, arms.column, height, web.depth, cover, diameter, steel, use, pressure, False)
    straight, bent = (
        ratio(*anchorage(basis, toe._replace(bent=way))).max(axis=1, keepdims=True) for way in (False, True)
    )
    broken = (
        (spacing > detailing.mesh_spacing("pad", height))
        | (spacing < diameter + detailing.clear_spacing("pad", diameter))
        | (flexure.depth_ratio(basis, web) > mat.ductile_depth_ratio)
    )
    faults = (
        1e6 * broken
        + 1e3 * np.maximum(required / steel - 1, 0)
        + 10 * (required > steel)
        + (np.minimum(straight, bent) > 1)
    )
    best = int((faults + number * (area + _FIXING) / width * (1 + 0.15 * (straight > 1))).argmin())
    web = web._replace(depth=float(web.depth[best, 0]), steel=float(steel[best, 0]))
    bar = bars[index[best, 0]]
    toe = toe._replace(
        depth=web.depth,
        diameter=bar.diameter,
        steel=web.steel,
        use=use[best],
        bent=bool(straight[best, 0] > 1),
    )
    return Mesh(
        face,
        arms,
        bar,
        int(number[best, 0]),
        float(spacing[best, 0]),
        web,
        moment,
        float(required[best, 0]),
        toe,
    )


def cases_of(basis: Basis, mesh: Mesh) -> Cases:
    axis = AXES[mesh.arms.axis]
    places = [f"{FACES[mesh.face]} bars along {axis}, {side}{axis} side" for side in "−+"]
    return Cases(basis.combinations.names("strength"), places.__getitem__)


def check_mesh(sheet: Sheet, basis: Basis, mesh: Mesh) -> None:
    detailing, cases, web = basis.code.detailing, cases_of(basis, mesh), mesh.web
    sheet.check("flexure", "M ≤ MR", "kNm/m", flexure.bending, cases, web=web, moment=mesh.moment)
    flexure.check_ductility(sheet, basis, web, cases.place)
    least = detailing.least_steel(basis.materials, "pad", web)
    sheet.rule("minimum steel", "As,min ≤ As", "mm2/m", least, web.steel, cases.place)
    sheet.rule(
        "bar spacing", "s ≤ smax", "mm", mesh.spacing, detailing.mesh_spacing("pad", web.height), cases.place
    )
    pitch = mesh.bar.diameter + detailing.clear_spacing("pad", mesh.bar.diameter)
    sheet.rule("bar fit", "a bar and its gap ≤ the spacing", "mm", pitch, mesh.spacing, cases.place)
    if mesh.face == 0:
        formula = f"length needed ≤ length available, for a {'bent' if mesh.toe.bent else 'straight'} bar"
        sheet.rule("anchorage", formula, "mm", *anchorage(basis, mesh.toe), cases.place)
        sheet.rule("minimum depth", "dmin ≤ d", "mm", detailing.LEAST_PAD_DEPTH, web.depth, cases.place)


def bar_set(basis: Basis, pad: PadForces, mesh: Mesh) -> BarSet:
    axis, toe, (x, y) = mesh.arms.axis, mesh.toe, (side / 2 for side in pad.size)
    length = max(pad.size[axis] - 2 * toe.cover, 0) + toe.bent * 2 * max(
        toe.depth - toe.cover, 12 * toe.diameter
    )
    label = f"{mesh.number} {mesh.bar.at(mesh.spacing)}" + toe.bent * ", ends bent up"
    return BarSet(
        FACES[mesh.face],
        *mesh.bar,
        mesh.number,
        length,
        label,
        "whole pad",
        mesh.spacing,
        direction=AXES[axis],
        region=(-x, -y, x, y),
        effective_depth=toe.depth,
        layout=Laid(pad.thickness - toe.depth, int(toe.bent), past_the_bend(basis, toe), counted=True),
    )
