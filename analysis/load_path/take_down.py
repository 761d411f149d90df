"""The tributary take-down: each piece hands its load to its supports, from the roof to the ground."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import networkx as nx
import numpy as np
import shapely
from scipy.sparse import csr_array
from scipy.spatial import KDTree

from analysis.arrays import Floats
from analysis.load_path.graph import Paths
from analysis.load_path.pieces import GROUND, Joint, Piece
from analysis.loads.applied import Gravity, PieceLoads, PointLoads, by_case
from analysis.repeats import in_order, once

_STEP = 0.1  # m between the points that stand for a spread load or a line of support
_MOST_POINTS = 30_000  # on one panel


@dataclass(frozen=True, eq=False)
class TakeDown:
    loads: Mapping[int, PointLoads]  # all that acts on each piece, its own weight included
    flows: Mapping[tuple[int, int], Floats]  # along each edge of the graph, by case

    def total(self, index: int) -> Floats:
        return self.loads[index].forces.sum(axis=0)


def take_down(pieces: Sequence[Piece], paths: Paths, gravity: Gravity) -> TakeDown:
    received: dict[int, list[PointLoads]] = defaultdict(list)
    flows: dict[tuple[int, int], Floats] = defaultdict(by_case)
    loads, nearest = {}, once(_to_nearest)
    for index in nx.topological_sort(paths.graph):
        own = gravity.on.get(index, PieceLoads())
        framed = index != GROUND and pieces[index].part.framed
        groups = [own.placed, *received[index], *(_as_points(pieces[index], own) if framed else ())]
        load = loads[index] = PointLoads(
            np.concatenate([group.points for group in groups]),
            np.concatenate([group.forces for group in groups]),
        )
        if index == GROUND:
            continue
        supports = paths.supports(index)
        handed = _share(pieces[index], supports, load, nearest) if supports else []
        for carrier, share in handed or [(GROUND, load)]:
            received[carrier].append(share)
            flows[index, carrier] += share.forces.sum(axis=0)
    return TakeDown(loads, dict(flows))


def _as_points(piece: Piece, loads: PieceLoads) -> list[PointLoads]:
    if piece.is_bar:
        count = max(_steps(piece.bar.length), 2)
        return [_evenly(piece.bar.at((np.arange(count) + 0.5) * piece.bar.length / count), loads.spread)]
    regions = [(piece.panel.outline, loads.spread)]
    for patch in loads.patches:
        if patch.region is piece.panel.outline:
            regions[0] = patch.region, regions[0][1] + patch.pressure * patch.region.area
        else:
            regions.append((patch.region, patch.pressure * patch.region.area))
    step = _STEP * (2 if piece.upright else 1)
    return [_evenly(piece.panel.at(_scatter(region, step)), total) for region, total in regions]


def _steps(length: float) -> int:
    """Round-off does not take one away."""
    return int(length / _STEP + 1e-6)


def _evenly(points: Floats, total: Floats) -> PointLoads:
    return PointLoads(points, np.tile(total / len(points), (len(points), 1)))


def _scatter(region: shapely.Geometry, step: float) -> Floats:
    low, high = np.reshape(region.bounds, (2, 2))
    step = max(step, float(np.sqrt(np.prod(high - low) / _MOST_POINTS)))
    counts = 2 * np.maximum(np.round((high - low) / step / 2), 1).astype(int)
    u, v = np.meshgrid(
        *(a + (np.arange(n) + 0.5) * (b - a) / n for a, b, n in zip(low, high, counts, strict=True))
    )
    inside = shapely.contains_xy(region, u, v)
    if not inside.any():
        return shapely.get_coordinates(region.representative_point())
    return np.column_stack([u[inside], v[inside]])


def _share(
    piece: Piece, supports: Sequence[Joint], load: PointLoads, nearest: Callable[[Floats, Floats], csr_array]
) -> list[tuple[int, PointLoads]]:
    fractions = [np.linspace(0, 1, _steps(joint.length) + 1 + joint.is_line)[:, None] for joint in supports]
    here = np.concatenate(
        [_between(joint.on_carried, at) for joint, at in zip(supports, fractions, strict=True)]
    )
    if piece.is_bar and not piece.upright and piece.role != "footing":
        forces = _by_lever(piece.bar.along(here), piece.bar.along(load.points), load.forces)
    elif len(here) == 1:
        forces = load.forces.sum(axis=0, keepdims=True)
    else:
        order = in_order(here[:, :2])
        forces = (nearest(here[order, :2], load.points[:, :2]) @ load.forces)[np.argsort(order)]
    shares = np.split(forces, np.cumsum([len(at) for at in fractions])[:-1])
    return [
        (joint.carrier, PointLoads(_between(joint.on_carrier, at), share))
        for joint, at, share in zip(supports, fractions, shares, strict=True)
    ]


def _between(ends: Floats, fractions: Floats) -> Floats:
    return ends[0] + fractions * (ends[-1] - ends[0])


def _by_lever(supports: Floats, positions: Floats, forces: Floats) -> Floats:
    """Each load is shared by the supports on either side of it; an overhang's goes to the last one."""
    stations, which, repeats = np.unique(np.round(supports, 3), return_inverse=True, return_counts=True)
    place = np.interp(positions, stations, np.arange(len(stations)))
    left = np.floor(place).astype(int)
    shares = np.zeros((len(stations) + 1, forces.shape[1]))
    np.add.at(shares, left, forces * (1 - (place - left))[:, None])
    np.add.at(shares, left + 1, forces * (place - left)[:, None])
    return shares[which] / repeats[which, None]


def _to_nearest(supports: Floats, points: Floats) -> csr_array:
    """(supports, points): each load goes to the nearest support, or to all that are equally near."""
    distances, nearest = KDTree(supports).query(points, k=list(range(1, min(len(supports), 4) + 1)))
    point, rank = np.nonzero(distances <= distances[:, :1] + 1e-4)
    shares = 1 / np.bincount(point)[point]
    return csr_array((shares, (nearest[point, rank], point)), shape=(len(supports), len(points)))
