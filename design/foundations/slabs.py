"""A slab on the ground, with the loads that are left to it once columns and walls have footings."""

from collections.abc import Sequence

import numpy as np
import shapely
from scipy.spatial import KDTree

from analysis.foundations.bed import Block, Lumps, centre_of, in_axes
from analysis.foundations.layout import blocks_of
from analysis.geometry.outline import region
from analysis.load_path.pieces import Piece
from design.basis import Basis
from design.foundations.ground import Ground
from design.members.ground_slab import GroundSlab, design_ground_slab
from design.members.laid import laid_in
from design.results import MemberDesign

_EDGE = 0.5  # m; a load this near to an edge is on it
_METRE = 0.499  # the radius that takes in one metre of a line of loads


def _thickness(block: Block) -> float:
    """Of the thinnest tenth, so that thickened edges do not count."""
    x0, y0, x1, y1 = block.plan.bounds
    grid = np.stack(np.meshgrid(np.linspace(x0, x1, 21), np.linspace(y0, y1, 21)), axis=-1).reshape(-1, 2)
    found = block.thickness_at(grid[shapely.contains_xy(block.plan, *grid.T)])
    return float(np.percentile(found[found > 0], 10)) if (found > 0).any() else block.thickness


def design_slab(ground: Ground, pieces: Sequence[Piece], lumps: Lumps, basis: Basis) -> MemberDesign:
    part, cover = pieces[0].part, ground.cover
    blocks = blocks_of(part)
    plan, thickness = region([block.plan for block in blocks]), min(map(_thickness, blocks))
    patches = [patch for piece in pieces for patch in cover.on_floor(piece)]
    places = shapely.point_on_surface([area for area, _ in patches]) if patches else []
    even = [sum((load for area, load in patches if area.intersects(place)), np.zeros(3)) for place in places]
    dead, live, roof = np.max([np.zeros(3), *even], axis=0).tolist()
    points, forces = lumps.points, lumps.forces
    lines = np.zeros(2)
    if len(points):
        points, which = np.unique(points.round(3), axis=0, return_inverse=True)
        sizes = np.zeros((len(points), len(forces)))
        np.add.at(sizes, which, forces.T)
        sums = np.array([sizes[each].sum(axis=0) for each in KDTree(points).query_ball_point(points, _METRE)])
        near = np.abs(basis.combinations.apply("service", sums.T)).max(axis=0)
        level = [s.plan for s in cover.slabs if abs(s.low - pieces[0].low) < thickness]
        inner = shapely.union_all(level).buffer(0.05).buffer(-_EDGE - 0.05)
        np.maximum.at(lines, 1 * ~shapely.contains_xy(inner, *points.T), near)
    parking = any("parking" in use for piece in pieces for use in cover.uses(piece))
    outline = in_axes(plan, blocks[0].axes, centre_of(plan))
    weight = thickness / part.fabric.core_share * part.fabric.unit_weight
    slab = GroundSlab(outline, thickness, weight, dead, live + roof, lines[0], lines[1], parking)
    return laid_in(design_ground_slab(slab, basis), *blocks)
