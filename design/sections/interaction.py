"""The surface of axial force and biaxial bending of any polygon, by strain compatibility.

Concrete's law is a flight of stairs, so its force is a sum of uniform stresses on half-planes, and each
half-plane's area and moments are exact.
"""

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Polygon

from analysis.arrays import Floats
from analysis.working import Num
from design.codes.terms import Materials

_ANGLES = 48
_LEVELS = 128
_DEPTHS = np.concatenate(
    [np.geomspace(0.001, 0.05, 7), np.linspace(0.07, 1, 48), 1 + np.geomspace(0.03, 1e3, 17)]
)


class Surface(NamedTuple):
    """Design resistances, by (angle of the neutral axis, its depth). Compression is positive."""

    axial: Floats
    moments: Floats  # (..., 2): first moments of the stress along y and along z


class _Strains(NamedTuple):
    normals: Floats  # (angles, 2), towards the compressed side
    neutral: Floats  # (angles, depths): the axis's offset along its normal
    curvature: Floats
    concrete: Floats  # (angles, depths, 3): force and first moments


def edges_of(outline: Polygon) -> tuple[Floats, Floats]:
    """The start and end of each edge, anticlockwise outside and clockwise round holes."""
    points = shapely.get_coordinates(outline := shapely.orient_polygons(outline))
    if not shapely.get_num_interior_rings(outline):
        return points[:-1], points[1:]
    rings = [shapely.get_coordinates(ring) for ring in shapely.get_rings(outline)]
    return np.concatenate([ring[:-1] for ring in rings]), np.concatenate([ring[1:] for ring in rings])


def area_moments(start: Floats, end: Floats) -> Floats:
    """The integrals of (1, x, y) times its transpose over the polygon with these edges."""
    twice = start[:, 0] * end[:, 1] - end[:, 0] * start[:, 1]
    corners = np.stack([np.zeros_like(start), start, end], axis=1)
    corners = np.concatenate([np.ones((len(start), 3, 1)), corners], axis=2)
    total = corners.sum(axis=1)
    return (np.einsum("t,tki,tkj->ij", twice, corners, corners) + (twice * total.T) @ total) / 24


def _beyond(outline: Polygon, normals: Floats, levels: Floats) -> Floats:
    """Area and first moments of the part past each level (angles, levels), by Green's theorem."""
    tangents = normals[:, ::-1] * (1, -1)
    u1, v1, u2, v2 = ((axis @ ends.T)[:, None] for ends in edges_of(outline) for axis in (tangents, normals))
    slope = (u2 - u1) / np.where(np.abs(v2 - v1) > 1e-12, v2 - v1, np.inf)
    low, high = np.maximum(v1, levels[..., None]), np.maximum(v2, levels[..., None])
    first, last, rise = u1 + slope * (low - v1), u1 + slope * (high - v1), high - low
    area = (rise * (first + last)).sum(-1) / 2
    along = (rise * (first**2 + first * last + last**2)).sum(-1) / 6
    across = (rise * (first * (2 * low + high) + last * (low + 2 * high))).sum(-1) / 6
    moments = along[..., None] * tangents[:, None] + across[..., None] * normals[:, None]
    return np.concatenate([area[..., None], moments], axis=-1)


@lru_cache(maxsize=128)
def _strains(outline: Polygon, mat: Materials) -> _Strains:
    points = shapely.get_coordinates(outline)
    turn = np.linspace(0, 2 * np.pi, _ANGLES, endpoint=False)
    normals = np.column_stack([np.cos(turn), np.sin(turn)]) / np.ptp(points, axis=0)  # even on long sections
    normals /= np.linalg.norm(normals, axis=1, keepdims=True)
    offsets = normals @ points.T
    top, height = offsets.max(axis=1, keepdims=True), np.ptp(offsets, axis=1, keepdims=True)
    pivot = 1 - mat.squash_strain / mat.crushing_strain
    turning = mat.squash_strain / (np.maximum(_DEPTHS, 1) - pivot)
    curvature = np.where(_DEPTHS <= 1, mat.crushing_strain / _DEPTHS, turning) / height

    table = _beyond(outline, normals, top - height * np.linspace(0, 1, _LEVELS + 1))
    strains, rises = np.array(mat.stress_rises).T
    level = np.clip(_DEPTHS[:, None] - strains / (curvature * height)[..., None], 0, 1) * _LEVELS
    below = np.minimum(level.astype(int), _LEVELS - 1)
    angle, share = np.arange(_ANGLES)[:, None, None], (level - below)[..., None]
    stairs = table[angle, below] * (1 - share) + table[angle, below + 1] * share
    return _Strains(normals, top - _DEPTHS * height, curvature, rises @ stairs)


def surface(
    outline: Polygon, mat: Materials, bars: Floats, bar_area: float, factor: Callable[[Num], Num]
) -> Surface:
    """`factor` is the code's factor on strength, as a function of the greatest tensile strain."""
    state = _strains(outline, mat)
    strain = state.curvature[..., None] * ((state.normals @ bars.T)[:, None] - state.neutral[..., None])
    steps, rises = np.array(mat.stress_rises).T
    displaced = np.concatenate([[0], rises.cumsum()])[np.searchsorted(steps, strain)]
    force = bar_area * (np.clip(mat.bar_modulus * strain, -mat.bar_stress, mat.bar_stress) - displaced)
    total = state.concrete + force @ np.column_stack([np.ones(len(bars)), bars])
    total *= factor(-strain.min(axis=-1))[..., None]
    return Surface(total[..., 0], total[..., 1:])


def contour(section: Surface, compression: Floats) -> Floats:
    """(..., angles, 2): the moments at which each axial force is first reached."""
    level, (angles, depths) = compression[..., None], section.axial.shape
    reached = np.maximum.accumulate(section.axial, axis=1)
    low, span = reached.min(), 2 * np.ptp(reached) + 1
    rows = np.arange(angles)  # laid end to end, so that one search serves every angle
    sought = np.clip(level - low, 0, span / 2) + span * rows
    above = np.searchsorted((reached - low + span * rows[:, None]).ravel(), sought)
    above = np.clip(above, depths * rows + 1, depths * (rows + 1) - 1)
    axial, moments = section.axial.ravel(), section.moments.reshape(-1, 2)
    before = axial.take(above - 1)
    share = np.clip((level - before) / np.maximum(axial.take(above) - before, 1e-9), 0, 1)[..., None]
    return moments.take(above - 1, axis=0) * (1 - share) + moments.take(above, axis=0) * share


def moment_capacity(section: Surface, compression: Num, about_y: Num, about_z: Num) -> Floats:
    """The resultant moment resisted at this axial force along the load's direction, for the worst signs."""
    compression, about_y, about_z = np.broadcast_arrays(compression, about_y, about_z)
    shape, compression = compression.shape, compression.ravel()
    turn = np.arctan2(about_y, about_z).reshape(-1, 1) * np.array([1, -1])
    ring, cosine, sine = contour(section, compression), np.cos(turn), np.sin(turn)
    aside = np.stack([-sine, cosine], axis=-1) @ ring.transpose(0, 2, 1)  # (case, sign, angle)
    left = aside > 0
    case, sign, angle = np.nonzero(left != np.roll(left, -1, axis=-1))
    after = (angle + 1) % ring.shape[1]
    share = aside[case, sign, angle] / (aside[case, sign, angle] - aside[case, sign, after])
    point = ring[case, angle] + (ring[case, after] - ring[case, angle]) * share[:, None]
    reach = point[:, 0] * cosine[case, sign] + point[:, 1] * sine[case, sign]
    nearest = np.full(4 * len(compression), np.inf)  # along each of the four rays that the signs give
    np.minimum.at(nearest, 4 * case + 2 * sign + (reach > 0), np.abs(reach))
    rays = nearest.reshape(-1, 4)
    within = (compression > section.axial[:, 0].max()) & (compression < section.axial.max(axis=1).min())
    return np.where(np.isfinite(rays).all(axis=1) & within, rays.min(axis=1), 0.0).reshape(shape)
