"""The bars of one facet of a dome or a vault, bent to follow its solid."""

from collections.abc import Iterator

import numpy as np
import shapely

from analysis.arrays import Floats
from analysis.geometry.mesh import area_vectors, mitres, unit
from analysis.idealise.cores import skins_of
from design.placing.bars import Bars
from design.placing.bending import bend_radius
from design.placing.slabs.host import Face
from design.placing.slabs.plate import Plate
from design.placing.slabs.solid import depth_of, wanted_of
from design.results import BarSet

_STEEPEST = 0.6  # the cosine of the slope against its facet, up to which a bar follows the solid
_TRUE = 0.0004  # m that a bar may stray from its curve
_SHORTEST = 0.03  # m between two bends


def place_curved(plate: Plate) -> None:
    plate.host.remark("its bars follow its curve and end straight, with no hooks or trimmers at its edges")
    for built, side in (("solid", 0), ("solid", 1), ("central", 0)):
        face = Face(plate.piece.panel, plate.plan, side)
        for axis in (0, 1):
            sets = plate.layer(built, side, axis)
            for own, offsets, wanted in wanted_of(plate, face, axis, sets) if sets else ():
                surface = _surface(plate, side, depth_of(own[0], axis))[..., [axis, 1 - axis, 2]]
                goals = wanted.ends + wanted.reach * (-1, 1)
                for line, owner, ends, goal in zip(
                    wanted.line, wanted.owner, wanted.ends, goals, strict=True
                ):
                    for path in _paths(surface, offsets[line], ends, goal):
                        _add(
                            plate,
                            own[owner],
                            np.insert(path, 1, offsets[line], axis=1)[:, [axis, 1 - axis, 2]],
                        )


def _surface(plate: Plate, side: int, depth: float) -> Floats:
    """(k, 3, 3) in the facet's axes: one face of the solid, once that has shrunk by `depth`."""
    body, panel = plate.piece.part.body, plate.piece.panel
    vertices, faces = panel.local(body.vertices), body.faces[: body.solid.num_tri()]
    vectors = area_vectors(vertices[faces])
    depth += skins_of(plate.piece.part, panel.axes[2])[side]
    shrunk = (vertices - (depth + _TRUE) * mitres(len(vertices), faces, vectors))[faces]
    return shrunk[unit(vectors)[:, 2] * (2 * side - 1) > _STEEPEST]


def _paths(surface: Floats, offset: float, ends: Floats, goal: Floats) -> Iterator[Floats]:
    """(along, up) where a plane cuts the surface, from one goal to the other or as far as that goes."""
    above = surface[..., 1] > offset + 1e-7
    triangle, side = np.nonzero(above != np.roll(above, -1, axis=1))
    first, second = surface[triangle, side], surface[triangle, (side + 1) % 3]
    points = first + (second - first) * ((offset + 1e-7 - first[:, 1]) / (second - first)[:, 1])[:, None]
    pieces = shapely.linestrings(points[:, ::2].round(6).reshape(-1, 2, 2))
    for chain in shapely.get_parts(shapely.line_merge(shapely.multilinestrings(pieces))):
        along, up = shapely.get_coordinates(chain).T
        along, up = np.sort(along), up[along.argsort()]
        (low, high), served = np.clip(goal, along[0], along[-1]), np.clip(ends, along[0], along[-1])
        if served[1] - served[0] > _SHORTEST and abs(np.interp(served.mean(), along, up)) < 1.0:
            at = np.concatenate(
                [[low], along[(along > low + _SHORTEST) & (along < high - _SHORTEST)], [high]]
            )
            path = shapely.linestrings(at, np.interp(at, along, up)).simplify(_TRUE)
            yield shapely.get_coordinates(shapely.remove_repeated_points(path, _SHORTEST / 10))


def _add(plate: Plate, of: BarSet, local: Floats) -> None:
    panel, host = plate.piece.panel, plate.host
    radius = bend_radius(host.basis.code, of.diameter) * (len(local) > 2)
    host.notes.bars.append(Bars(host.id, of, panel.origin + local @ panel.axes, radius=radius))
