"""How hard a wall pulls on the bars that cross the joint at its foot, and the depth that anchors them."""

from dataclasses import replace

import numpy as np

from analysis.arrays import Floats
from analysis.forces.members import ColumnForces
from analysis.geometry.outline import extent
from analysis.working import silent
from design.basis import Basis
from design.codes.protocol.bond import Embedded
from design.codes.protocol.walls import InPlane
from design.members.flexure import ductile_factor
from design.members.wall.bars import Ends, Mesh
from design.members.wall.layouts import Curtains, Post
from design.members.wall.piers import Loaded
from design.results import BarSet, MemberDesign

_LEAST_BLOCK = 0.1  # of the section: the compressed part, under a light load
_HARDENED = 1.25  # ACI 318 18.10.2.3
_AT_BASE = 0.5  # m
ARM = 0.6  # of a section: the least lever arm of the bars at its faces


def pull_at_foot(loaded: Loaded, mesh: Mesh, ends: Ends) -> float:
    """The share of the vertical bars' strength that bending in both planes, or sliding, needs.

    It is all of it in a ductile wall, and more at the base, where the bars yield and harden.
    """
    basis, pier, mat = loaded.basis, loaded.pier, loaded.basis.materials
    if loaded.shaken(mesh, ends):
        return _HARDENED if pier.level < _AT_BASE else 1.0
    forces = basis.combinations.apply("strength", pier.forces)[:, 0]
    pushed, (shear, along, across) = -forces[:, 0], np.abs(forces[:, [1, 2, 4]]).T
    stress, area = ductile_factor(basis) * mat.bar_stress, pier.length * mesh.thickness
    web, end = mesh.ratio(1) * area, ends.steel(mesh)
    squash = ductile_factor(basis) * mat.block_stress * area
    arm = (
        1 - np.clip((pushed + web * stress) / squash, _LEAST_BLOCK, 0.9)
    ) / 2  # from the centre to the block
    far = arm + max(0.5 - ends.reach(mesh) / 2 / pier.length, 0.0)
    outer = (web + 2 * end) / mesh.curtains * (arm + mesh.web(1).depth / mesh.thickness - 0.5)
    # The axial force relieves each plane by that plane's share of the two moments.
    moments = np.array([along / pier.length, across / mesh.thickness]) + 1e-6
    relieved = moments * (1 - pushed * arm / moments.sum(axis=0))
    bending = (relieved / np.maximum([web * arm + end * far, outer], 1e-9)).sum(axis=0) / stress
    section, load = loaded.section(mesh, ends), InPlane(pushed, shear, along)
    bare, full = (
        basis.code.walls.sliding(mat, each, load, False, silent)
        for each in (section._replace(vertical=0.0, ends=0.0), section)
    )
    sliding = (shear - bare) / np.maximum(full - bare, 1e-6)
    return float(np.clip(max(bending.max(), sliding.max()), 0.0, 1.0))


def share_of(basis: Basis, pull: Floats, steel: float) -> float:
    strength = ductile_factor(basis) * basis.materials.bar_stress * steel
    return float(np.clip(pull.max() / max(strength, 1e-9), 0.0, 1.0))


def pull_of_post(basis: Basis, column: ColumnForces, design: MemberDesign) -> float:
    """The bars on opposite faces make a couple, and each half takes half of the axial force."""
    axial, _, _, _, about_y, about_z = basis.combinations.apply("strength", column.forces[:, 0]).T
    along, across = extent(column.outline)
    pull = axial + 2 * (np.abs(about_z) / along + np.abs(about_y) / across) / ARM
    return share_of(basis, pull, sum(each.count * each.bar_area for each in design.bars if each.positions))


def buried(basis: Basis, bars: BarSet) -> BarSet:
    """With the lengths that develop it in the mass of a footing, as a column's dowel is."""
    assert bars.anchorage and bars.hook
    mat, bond, size = basis.materials, basis.code.bond, bars.diameter
    gap = (bars.spacing or 0.1) - size
    bar = Embedded(size, 1.0, 3 * size, gap, np.inf, basis.cover_of("pad"), in_core=True)
    straight, hooked = float(bond.straight(mat, bar)), float(bond.hooked(mat, bar))
    return replace(bars, anchorage=min(bars.anchorage, straight), hook=min(bars.hook, hooked))


def embedment(basis: Basis, wall: MemberDesign) -> float:
    """How far the starters of a wall must reach into its footing. Nil for any other member."""
    pull = max((each.layout.pull for each in wall.bars if isinstance(each.layout, Curtains)), default=0.0)
    depths = [0.0]
    for bars in wall.bars:
        own = bars.layout.pull if isinstance(bars.layout, Post) else pull
        if own and bars.hook and bars.role in ("vertical", "boundary", "longitudinal"):
            bars = buried(basis, bars)
            depths.append(
                own * min(bars.hook or 0.0, (bars.anchorage or 0.0) / (1 + basis.code.detailing.PAST_A_BEND))
            )
    return max(depths)
