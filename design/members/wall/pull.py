"""How hard a wall pulls on the bars that cross the joint at its foot."""

import numpy as np

from analysis.working import silent
from design.codes.protocol.walls import InPlane
from design.members.flexure import ductile_factor
from design.members.wall.bars import Ends, Mesh
from design.members.wall.piers import Loaded

_LEAST_BLOCK = 0.1  # of the section: the compressed part, under a light load


def pull_at_foot(loaded: Loaded, mesh: Mesh, ends: Ends) -> float:
    """The share of the vertical bars' strength that bending in both planes, or sliding, needs.

    It is all of it where the pier is meant to yield.
    """
    basis, pier, mat = loaded.basis, loaded.pier, loaded.basis.materials
    if loaded.shaken(mesh, ends):
        return 1.0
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
