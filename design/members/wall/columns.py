"""A pier that is too short on plan to be a wall, as the column that it is."""

from dataclasses import replace

import numpy as np
import shapely

from analysis.forces.members import ColumnForces, Unbraced
from analysis.forces.walls import Pier
from design.basis import Basis
from design.members.column import design_frame_column
from design.members.wall import layouts
from design.members.wall.pull import pull_of_post
from design.members.wall.rules import WallRules
from design.results import MemberDesign, labelled
from design.seismic.terms import Post

_AS_A_BAR = [0, 1, 3, 5, 4, 2]  # N, Vy, Vz, T, My and Mz from a pier's forces, with y along the wall
_TALL = 2.0  # height over length: a squatter pier is held by the wall above and below


def is_column(basis: Basis, pier: Pier, thickness: float) -> bool:
    short = pier.length < basis.code.walls.COLUMN_RATIO * thickness - 1e-6
    return short and pier.alone and pier.height >= _TALL * pier.length


def design_post(basis: Basis, rules: WallRules, pier: Pier, thickness: float) -> MemberDesign:
    """Its twist is only for compatibility."""
    forces, still = pier.forces[..., _AS_A_BAR] * (1, 1, 1, 0, 1, 1), (0.0,) * len(pier.forces)
    loads = (forces[:, 0] - forces[:, 1])[:, [2, 1]] * pier.height / 8  # of a load spread along it
    middle = forces.mean(axis=1)
    middle[:, 4:] += loads
    across = max(pier.unbraced, pier.height)
    lengths = (
        Unbraced("y", 0.0, across, across, (np.inf, np.inf), still),
        Unbraced("z", 0.0, pier.height, pier.height, (np.inf, np.inf), still),
    )
    outline = shapely.box(-pier.length / 2, -thickness / 2, pier.length / 2, thickness / 2)
    stations = np.linspace(0, pier.height, 3)
    column = ColumnForces(outline, pier.height, stations, np.insert(forces, 1, middle, axis=1), lengths)
    design = design_frame_column(column, basis, rules.frame, Post())[0]
    name = f"{pier.label} as a column"
    reason = "; ".join(f"{name}: {part}" for part in design.reason.split("; ") if part)
    layout = layouts.Post(pull_of_post(basis, column, design))
    bars = tuple(replace(each, region=pier.bounds, layout=layout) for each in design.bars)
    return labelled(replace(design, reason=reason, bars=bars), name)
