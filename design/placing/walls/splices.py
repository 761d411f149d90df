"""Which vertical bars lap with those of the storey below, and which need starters of their own."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from analysis.arrays import Bools, Floats
from design.placing.rows import Row

_APART = 0.2  # m along a wall between two bars that lap
_ASTRAY = 0.06  # m across it
_TOUCHING = 0.05  # m; bars that are further apart lap by that much more
_DEEPEST_FLOOR = 1.5  # m


class Splice(NamedTuple):
    """By bar of one row."""

    lapped: Bools  # bars from below, with as much steel, stand beside its foot
    onward: Floats  # how far past its head it must run to lap with those above; nil where there are none


def splices_of(rows: Sequence[Row], laps: Sequence[float]) -> list[Splice]:
    """No steel is counted twice: each bar from below shares out its area among the nearest above."""
    if not sum(map(len, rows)):
        return [Splice(np.zeros(0, bool), np.zeros(0)) for _ in rows]
    counts = list(map(len, rows))
    owner = np.repeat(np.arange(len(rows)), counts)
    tips = np.concatenate([row.at(row.wanted) for row in rows])
    at_edge, beyond = (
        np.concatenate([row.at_edge for row in rows]),
        np.concatenate([row.beyond for row in rows]),
    )
    area, cover = np.array([(row.of.bar_area, row.cast.cover) for row in rows])[owner].T
    lap = np.array(laps)[owner]
    normals = np.array([row.plane.axes[2] for row in rows])[owner]

    feet, heads = (np.flatnonzero(at_edge[:, end] & (beyond[:, end] > 0)) for end in (0, 1))
    squashed = tips * (1, 1, _APART / _DEEPEST_FLOOR)
    pairs = KDTree(squashed[feet, 0]).sparse_distance_matrix(
        KDTree(squashed[heads, 1]), _APART, np.inf, "ndarray"
    )
    upper, lower = feet[pairs["i"]], heads[pairs["j"]]
    step = tips[upper, 0] - tips[lower, 1]
    apart = np.linalg.norm(step[:, :2], axis=1).round(3)
    past = step[:, 2] + np.maximum(lap[upper], lap[lower]) + np.where(apart > _TOUCHING, _APART, 0.0)
    usable = (apart <= _APART) & (np.abs((step * normals[upper]).sum(axis=1)) <= _ASTRAY)
    usable &= (past <= beyond[lower, 1] - cover[lower]) & (tips[upper, 0, 2] > tips[lower, 0, 2] + 1e-3)
    usable &= tips[upper, 1, 2] >= tips[lower, 1, 2] + past
    order = np.flatnonzero(usable)[np.lexsort((lower[usable], upper[usable], -area[upper[usable]]))]
    order = order[np.argsort(apart[order] > _TOUCHING, kind="stable")]

    lacking, spare, onward = area.tolist(), area.tolist(), np.zeros(len(area))
    for above, below, length in zip(
        upper[order].tolist(), lower[order].tolist(), past[order].tolist(), strict=True
    ):
        given = min(lacking[above], spare[below])
        lacking[above], spare[below] = lacking[above] - given, spare[below] - given
        if given > 0:
            onward[below] = max(onward[below], length, 1e-3)
    cuts = np.cumsum(counts)[:-1]
    return list(map(Splice, np.split(np.array(lacking) < 1e-9, cuts), np.split(onward, cuts)))
