"""The flat parts of a footing's top or underside, each with the axes of the bars that follow it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from analysis.arrays import Floats
from analysis.foundations.bed import Block
from analysis.geometry.mesh import UP, area_vectors, unit
from analysis.geometry.outline import Region, bridged, cover, polygons, region
from design.placing.planes import Plane

_STEEPEST = 0.69  # the least cosine of a face's slope: a steeper one is a side
_NARROWEST = 0.15  # m; a narrower ledge or groove gets no bars of its own
_SAME = 0.002  # m between planes that are one
_MOST_FACES = 40


class Face(NamedTuple):
    plan: Region
    point: Floats
    inward: Floats

    def plane(self, way: Floats) -> Plane:
        """For bars that run this way on plan."""
        x = unit(np.append(way, -way @ self.inward[:2] / self.inward[2]))
        bare = Plane(self.point, np.array([x, np.cross(self.inward, x), self.inward]), self.plan)
        return bare._replace(outline=seen_in(bare, self.plan))


def seen_in(plane: Plane, plan: Region) -> Region:
    """What lies plumb over or under a region on plan."""
    inverse = np.linalg.inv(plane.axes[:2, :2])
    return shapely.transform(plan, lambda xy: (xy - plane.origin[:2]) @ inverse)


def faces_of(blocks: Sequence[Block], top: bool) -> Iterator[Face]:
    for block in blocks:
        if block.body is None:
            corner = shapely.get_coordinates(block.plan)[0]
            yield Face(block.plan, np.append(corner, block.high if top else block.low), -UP if top else UP)
        else:
            yield from _facets(block.body.vertices[block.body.faces], block.plan, top)


def _facets(triangles: Floats, plan: Region, top: bool) -> Iterator[Face]:
    """The largest first."""
    vectors = area_vectors(triangles)
    sizes = np.linalg.norm(vectors, axis=1)
    left = vectors[:, 2] * (1 if top else -1) > _STEEPEST * sizes
    for _ in range(_MOST_FACES):
        if not left.any():
            return
        first = int((sizes * left).argmax())
        point, inward = triangles[first, 0], -vectors[first] / sizes[first]
        own = left & (np.abs((triangles - point) @ inward).max(axis=1) < _SAME)
        left &= ~own
        flat = bridged(cover(triangles[own]), 2 * _SAME).intersection(plan).simplify(1e-4)
        if parts := [part for part in polygons(flat) if not part.buffer(-_NARROWEST / 2).is_empty]:
            yield Face(region(parts), point, inward)
