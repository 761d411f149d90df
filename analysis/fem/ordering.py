"""Nested dissection by position: an order of the unknowns that keeps the factor sparse.

On a block of walls and slabs, a minimum-degree order is several times slower. METIS has no wheel for Windows.
"""

import numpy as np
from scipy.sparse import csr_array, triu

from analysis.arrays import Bools, Floats, Ints
from analysis.fem.sparse import gather

_LEAF = 10  # nodes
_LEAST_SHARE = 0.2  # of a part's nodes, on either side of its cut


def dissected(matrix: csr_array, nodes: Ints, points: Floats) -> Ints:
    """The stage in which each unknown is eliminated. `nodes` gives each unknown's row in `points`.

    All parts are halved at once, over and over. The nodes that separate two halves come after both.
    """
    used, own = np.unique(nodes, return_inverse=True)
    linked = csr_array(
        (np.ones(matrix.nnz, bool), own.astype(np.int32)[matrix.indices], matrix.indptr),
        shape=(len(own), len(used)),
    )
    linked = gather(own, len(used), bool) @ linked
    edges = np.array(triu(linked + linked.T, 1).nonzero(), dtype=np.intp)
    ranked = np.argsort(_squared_up(points[used], edges).T, kind="stable")
    parts, depths = np.zeros((2, len(used)), int)
    while ranked.size:
        depths[ranked[0]] += 1
        upper, separator = _cuts(ranked, parts, edges)
        parts = 2 * parts + upper
        stays = np.zeros(len(used), bool)
        stays[ranked[0]] = ~separator[ranked[0]]
        _, parts[stays], sizes = np.unique(parts[stays], return_inverse=True, return_counts=True)
        depths[stays] += sizes[parts[stays]] <= _LEAF
        stays[stays] = sizes[parts[stays]] > _LEAF
        edges = edges[:, stays[edges[0]] & stays[edges[1]]]
        ranked = ranked[stays[ranked]].reshape(3, -1)
        ranked = np.take_along_axis(ranked, np.argsort(parts[ranked], kind="stable"), axis=1)
    return (depths.max() - depths)[own]


def _squared_up(points: Floats, edges: Ints) -> Floats:
    """The points turned about z so that most edges run along x or y."""
    plan = points[:, 0] + 1j * points[:, 1]
    steps = plan[edges[0]] - plan[edges[1]]
    plan = plan * np.exp(-1j * np.angle(np.exp(8j * np.angle(steps)).sum()) / 8)
    steps = plan[edges[0]] - plan[edges[1]]
    if np.cos(4 * np.angle(steps[np.abs(steps) > 1e-6])).sum() < 0:
        plan = plan * np.exp(0.25j * np.pi)
    return np.column_stack([plan.real, plan.imag, points[:, 2]]).round(4)


def _cuts(ranked: Ints, parts: Ints, edges: Ints) -> tuple[Bools, Bools]:
    """Which nodes lie above their part's best cut, and which separate the two sides.

    `ranked` (3, n) lists the nodes part by part, and within a part along each axis.
    """
    count = ranked.shape[1]
    _, starts, part, sizes = np.unique(parts[ranked[0]], True, True, True)
    below = np.arange(count) - starts[part]
    size, backwards = sizes[part], starts[part] + sizes[part] - 1 - below
    least, (upper, separator) = np.full(len(sizes), np.inf), np.zeros((2, len(parts)), bool)
    for order in (*ranked, *ranked[:, backwards]):
        reach = _reach(order, edges, len(parts))
        # A cut before each place is separated by the earlier nodes that reach it or beyond.
        crossing = np.arange(count) - np.cumsum(np.bincount(reach + 1, minlength=count))[:count]
        lesser = np.minimum(below - crossing, size - below)
        cost = (crossing + 1) / np.maximum((below - crossing) * (size - below), 0.5)
        cost += (lesser < _LEAST_SHARE * size) * (2 * size - lesser)
        cost[starts] = np.inf  # that would leave the part whole
        lowest = np.minimum.reduceat(cost, starts)
        cut = np.maximum.reduceat(np.where(cost == lowest[part], np.arange(count), 0), starts)[part]
        better, above = (lowest < least)[part], np.arange(count) >= cut
        upper[order[better]], separator[order[better]] = above[better], (~above & (reach >= cut))[better]
        least = np.minimum(least, lowest)
    return upper, separator


def _reach(order: Ints, edges: Ints, nodes: int) -> Ints:
    """For each place in an order, the last place of its node and that node's neighbours."""
    places, reach = np.empty(nodes, int), np.arange(len(order))
    places[order] = reach
    first, second = places[edges]
    np.maximum.at(reach, np.minimum(first, second), np.maximum(first, second))
    return reach
