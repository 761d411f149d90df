"""A concrete slab's section, cell by cell: its ribs, drops, steps and falls."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from weakref import WeakKeyDictionary

import numpy as np
import shapely
from manifold3d import Manifold

from analysis.arrays import Bools, Floats
from analysis.geometry.mesh import to_local
from analysis.geometry.ribs import Ribs, find_ribs
from analysis.geometry.soundings import soundings
from analysis.idealise.drops import Drop
from analysis.load_path.pieces import Piece

_STEP = 0.01  # thicknesses are rounded down to this, counted from the usual one
_EDGE = 0.35  # rebates and bevels lie within this of a plain slab's edge
_RIBBED = 0.1  # a cell with more than this share outside the solid zones is designed as ribs
_MEASURED: WeakKeyDictionary[Piece, Ribs | None] = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class Profile:
    heights: Floats  # (face, cell): of the section that the bottom and the top bars work in
    inertia: Floats  # (cell,), for each metre of width
    ribbed: Bools
    ribs: Ribs | None = None
    refusal: str = ""  # why its section is not understood


def plain(thickness: float, count: int) -> Profile:
    return Profile(np.full((2, count), thickness), np.full(count, thickness**3 / 12), np.zeros(count, bool))


def _solid(slab: Piece) -> Manifold:
    part = slab.part
    body = part.net if part.voided and part.net else part.body
    return to_local(body.solid, slab.panel.origin, slab.panel.axes)


def ribs_of(slab: Piece) -> Ribs | None:
    """Measured once for each piece, as its neighbours and beams all ask."""
    part = slab.part
    if slab.role != "slab" or not part.concrete or (slab.panel.uniform and not part.voided):
        return None
    if slab not in _MEASURED:
        ribs = find_ribs(_solid(slab), slab.panel.outline) if part.body.closed else None
        _MEASURED[slab] = ribs and replace(ribs, filled=part.voided)
    return _MEASURED[slab]


def profile_of(slab: Piece, thickness: float, corners: Floats, drops: Sequence[Drop]) -> Profile:
    """`thickness` is that of the slab's core, and `corners` are its cells'."""
    ribs, count = ribs_of(slab), len(corners)
    if ribs and not ribs.skew:
        cells = shapely.convex_hull(shapely.linestrings(corners))
        ribbed = shapely.area(shapely.intersection(cells, ribs.solid)) < (1 - _RIBBED) * shapely.area(cells)
        in_solid = shapely.contains_xy(ribs.solid, corners.mean(axis=1))
        inertia = np.where(in_solid, ribs.height**3 / 12, max(map(ribs.inertia, ribs.axes)))
        found = Profile(np.full((2, count), ribs.height), inertia, ribbed, ribs)
    else:
        heights = _sounded(slab, thickness, corners, drops)
        if ribs or heights is None:
            why = (
                "its ribs run askew to its edges" if ribs else "its voids or its thickness follow no pattern"
            )
            return replace(plain(thickness, count), refusal=f"{why}, so it is not designed")
        found = Profile(np.array([heights, heights]), heights**3 / 12, np.zeros(count, bool))
    return _with_drops(found, slab, corners, drops) if drops else found


def _samples(corners: Floats) -> Floats:
    """(cell, 4, 2): halfway from each centre to the corners."""
    return (corners + corners.mean(axis=1, keepdims=True)) / 2


def _sounded(slab: Piece, thickness: float, corners: Floats, drops: Sequence[Drop]) -> Floats | None:
    """Each cell's least thickness, without drops. A plain slab is thinned only where a whole cell is."""
    part, panel, same = slab.part, slab.panel, np.full(len(corners), thickness)
    even = panel.uniform and not part.voided
    prism = abs(part.body.volume / (panel.outline.area * panel.thickness) - 1) < 1e-3
    if even and (prism or len(part.shapes) > 1 or not part.body.closed):
        return same
    points = _samples(corners).reshape(-1, 2)
    through, between = soundings(_solid(slab), points)
    hit = between > 1e-3
    if not even and (hit.mean() < 0.8 or (between - through > 0.02).any() or part.voided):
        return None
    for drop in drops:
        through = through - drop.depth * (drop.piece is None) * shapely.contains_xy(drop.outline, points)
    share = thickness / panel.thickness
    if even:
        inner = shapely.contains_xy(panel.outline.buffer(-_EDGE), corners.mean(axis=1))
        lost = np.maximum(panel.thickness - through.reshape(-1, 4).max(axis=1), 0) * inner
        return np.maximum(
            thickness - _STEP * np.ceil(lost / _STEP - 0.2) * hit.reshape(-1, 4).all(axis=1), _STEP
        )
    least = np.where(hit, through, through[hit].min()).reshape(-1, 4).min(axis=1)
    if share < 1:  # the fall may be in any of its layers
        return np.full(len(corners), least.min() * share)
    usual = np.round(np.quantile(least, 0.5, method="lower"), 3)
    return np.maximum(usual + _STEP * np.floor((least - usual) / _STEP + 0.06), _STEP)


def _with_drops(profile: Profile, slab: Piece, corners: Floats, drops: Sequence[Drop]) -> Profile:
    """Top bars count a drop's depth up to a quarter of its reach from the column: ACI 318-14 8.5.2.2."""
    heights, inertia = profile.heights.copy(), profile.inertia.copy()
    for drop in drops:
        column = shapely.multipoints(slab.panel.local(drop.column.corners)[:, :2]).convex_hull
        rim = drop.outline.exterior.intersection(slab.panel.outline.buffer(-0.01))
        reach = 0.0 if rim.is_empty else column.distance(rim)
        inside = shapely.contains_xy(drop.outline, _samples(corners)) & ~profile.ribbed[:, None]
        heights[1, inside.all(axis=1)] += min(drop.depth, reach / 4)
        own = inside.any(axis=1)
        thicker = heights[0, own, None] + min(drop.depth, reach) * inside[own]
        inertia[own] = 1 / (12 / thicker**3).mean(axis=1)
    return Profile(heights, inertia, profile.ribbed, profile.ribs)
