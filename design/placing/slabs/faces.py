"""The flat faces of a slab, which its bars follow."""

import numpy as np
import shapely

from analysis.arrays import Floats
from analysis.geometry.mesh import area_vectors, cross, groups, unit
from analysis.geometry.outline import Region, bridged, cover, extent, polygons, region
from analysis.geometry.shapes import Panel
from analysis.idealise.cores import is_layered, skins_of
from analysis.idealise.profile import ribs_of
from analysis.idealise.webs import core_thickness
from analysis.load_path.pieces import Piece
from design.placing.slabs.host import Face, distinct

_STEEPEST = 0.85  # the cosine of a face's slope against its slab
_FLAT = 0.0004  # m that a corner may lie off its face
_NARROWEST = 0.36  # m; a narrower face is a rebate, a groove or a kerb
_BOW = 0.26  # m from a facet to its solid
_MOST_SLOPES = 4
_DROP = 6.0  # m; bars run straight through a thickening that is no larger


def planes(triangles: Floats) -> list[tuple[Floats, Floats, Floats]]:
    """The normal, a point and the triangles of each plane, the largest first."""
    vectors = area_vectors(triangles)
    sizes, normals = np.linalg.norm(vectors, axis=1), unit(vectors)
    label = np.full(len(triangles), -1)
    for seed in np.argsort(-sizes, kind="stable"):
        if label[seed] < 0:
            off = np.abs((triangles - triangles[seed, 0]) @ normals[seed]).max(axis=1)
            label[(label < 0) & (off <= _FLAT)] = seed
    found = sorted(groups(label) if len(label) else [], key=lambda rows: -round(sizes[rows].sum(), 6))
    return [(normals[label[rows[0]]], triangles[label[rows[0]], 0], triangles[rows]) for rows in found]


def face_on(base: Panel, point: Floats, normal: Floats, plan: Region, side: int) -> Face:
    """The plane through a point, over a plan. All three are in the axes of `base`; the normal points up."""
    x = unit(np.array([normal[2], 0.0, -normal[0]]))
    origin = base.origin + base.axes[2] * (point @ normal / normal[2])
    panel = Panel(origin, np.array([x, cross(normal, x), normal]) @ base.axes, base.outline, base.thickness)
    return Face(panel, shapely.transform(plan, lambda uv: lifted(base, panel, uv)), side)


def lifted(base: Panel, panel: Panel, uv: Floats) -> Floats:
    """Points of one panel, moved along its normal into another, in that one's axes."""
    points = base.at(uv)
    rise = (panel.origin - points) @ panel.axes[2] / (base.axes[2] @ panel.axes[2])
    return panel.local(points + rise[..., None] * base.axes[2])[..., :2]


def under(piece: Piece) -> float:
    """The thickness of the layers below its concrete."""
    return skins_of(piece.part, piece.panel.axes[2]).behind


def slopes_of(piece: Piece) -> Floats:
    """The normals of its sizeable faces, if they are few."""
    body = piece.part.body
    vectors = area_vectors(body.vertices[body.faces])
    along = vectors @ piece.panel.axes[2]
    found = distinct(
        unit(vectors * np.sign(along)[:, None])[
            np.abs(along) > np.maximum(_STEEPEST * np.linalg.norm(vectors, axis=1), _NARROWEST**2)
        ]
    )
    return found[: _MOST_SLOPES * 2]


def is_curved(piece: Piece, plan: Region) -> bool:
    """Whether its soffit turns so often, or so finely, that it has no flat faces to follow."""
    triangles = piece.panel.local(piece.part.body.vertices)[piece.part.body.faces]
    vectors, centres = area_vectors(triangles), triangles.mean(axis=1)
    own = (unit(vectors)[:, 2] < -_STEEPEST) & (np.abs(centres[:, 2]) < piece.panel.thickness + _BOW)
    own &= shapely.contains_xy(plan, centres[:, :2])
    which = np.unique(unit(vectors[own]).round(2) + 0.0, axis=0, return_inverse=True)[1]
    areas = np.bincount(which.ravel(), -vectors[own, 2])
    return bool(
        len(areas) > 1
        and areas.max() < 0.7 * areas.sum()
        and (len(areas) > _MOST_SLOPES or len(piece.part.shapes) > 1)
    )


def faces_of(piece: Piece, plan: Region, side: int) -> list[Face]:
    """They share out the plan between them. None if most of it has no flat face.

    Those of a slab with other layers in its solid lie parallel to its soffit.
    """
    panel, body = piece.panel, piece.part.body
    layered = is_layered(piece.part) and not ribs_of(piece)
    own = 0 if layered else side
    triangles = panel.local(body.vertices)[body.faces]
    outward, heights = unit(area_vectors(triangles))[:, 2] * (2 * own - 1), triangles[..., 2]
    within = (heights.max(axis=1) > piece.faces[0] - _BOW) & (heights.min(axis=1) < piece.faces[1] + _BOW)
    found, left = list[tuple[Floats, Floats, Region]](), plan
    for normal, point, flat in planes(triangles[(outward > _STEEPEST) & within]):
        over = region(polygons(cover(flat).intersection(left, grid_size=1e-6)))
        broad = region([each for each in polygons(over) if not each.buffer(-_NARROWEST / 2).is_empty])
        if (broad := broad if found else over).is_empty:
            continue
        found.append((point, normal * np.sign(normal[2]), broad))
        left = region(polygons(left.difference(broad, grid_size=1e-6)))
        if left.area < 1e-4:
            break
    if not found or left.area > 0.5 * plan.area:
        return []
    (point, normal, _), *others = found
    apart = [each for each in others if not _thickens(point, normal, *each, own)]
    main = plan.difference(shapely.union_all([each[2] for each in apart]), grid_size=1e-6) if apart else plan
    found[0] = point, normal, bridged(region(polygons(main)), -0.01)
    rise = np.array([0.0, 0.0, (under(piece) + core_thickness(piece) * side) * layered])
    return [face_on(panel, point + rise, normal, over, side) for point, normal, over in found]


def _thickens(point: Floats, normal: Floats, other: Floats, its: Floats, plan: Region, side: int) -> bool:
    """Whether a face lies outside the main one, as that of a drop panel or a plinth does."""
    uv = shapely.get_coordinates(plan)
    gaps = (other @ its - uv @ its[:2]) / its[2] - (point @ normal - uv @ normal[:2]) / normal[2]
    return bool(
        (gaps * (2 * side - 1)).min() > -_FLAT and max(extent(each).min() for each in polygons(plan)) <= _DROP
    )
