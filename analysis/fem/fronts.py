"""The plan of a Cholesky factorisation: which unknowns are eliminated together, and in what order.

A front is a dense block: some unknowns, its pivots, and its border, the later unknowns that they are coupled
to once all earlier ones are gone. What it leaves on its border goes to one later front, its parent.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.sparse import csr_array, vstack
from scipy.sparse.csgraph import connected_components

from analysis.arrays import Ints
from analysis.fem.sparse import gather

_BRANCH = 100_000  # unknowns; one branch of the tree is finished before the next, which bounds the memory
_BATCH = 2**18  # coefficients in a batch, so that it stays in the processor's cache


@dataclass(frozen=True, eq=False)
class Batch:
    """Fronts of one size that do not depend on one another. Unknowns count in the order of elimination."""

    pivots: slice  # those of each front in turn
    borders: Ints  # (fronts, b), rising
    parents: Ints  # (fronts,): each parent's first pivot


def planned(matrix: csr_array, stages: Ints) -> tuple[Ints, list[Batch]]:
    """The unknowns of a symmetric matrix in the order of elimination, and their batches."""
    owners, parents, borders = _tree(matrix, stages)
    pivots, widths = np.bincount(owners), np.diff(borders.indptr)
    kinds = np.array([widths, pivots, *_heights_and_branches(parents, pivots)])
    fronts = np.lexsort(kinds)
    ranks = np.argsort(fronts)
    order = np.argsort(ranks[owners], kind="stable")
    borders = borders[fronts]
    borders = csr_array((borders.data, np.argsort(order)[borders.indices], borders.indptr), borders.shape)
    borders.sort_indices()
    starts = np.append(0, np.cumsum(pivots[fronts]))
    changes = np.flatnonzero(np.diff(kinds[:, fronts], prepend=-1, append=-1).any(axis=0))
    batches = []
    for first, last in pairwise(changes.tolist()):
        step = max(_BATCH // int(pivots[fronts[first]] + widths[fronts[first]]) ** 2, 1)
        for low, high in pairwise([*range(first, last, step), last]):
            own = borders.indices[borders.indptr[low] : borders.indptr[high]].reshape(high - low, -1)
            batches.append(Batch(slice(*starts[[low, high]]), own, starts[ranks[parents[fronts[low:high]]]]))
    return order, batches


def _tree(matrix: csr_array, stages: Ints) -> tuple[Ints, Ints, csr_array]:
    """Each unknown's front; each front's parent, or itself; and the borders, as (fronts, unknowns).

    The unknowns of a stage share a front only if they are coupled. So a flat slab's bending and stretching
    are kept apart, which halves its factor.
    """
    pattern = csr_array((np.ones(matrix.nnz, bool), matrix.indices, matrix.indptr), matrix.shape)
    owners, parents, borders = np.empty(len(stages), int), np.arange(len(stages)), []
    orphans, waiting, total = np.empty(0, int), pattern[:0], 0
    for stage in np.unique(stages):
        own = np.flatnonzero(stages == stage)
        rows = vstack([pattern[own], waiting], format="csr")
        links = rows[:, own]
        links.resize(rows.shape[0], rows.shape[0])
        labels = connected_components(links, directed=False)[1]  # numbered as they first appear
        count, of_orphans = labels[: len(own)].max() + 1, labels[len(own) :]
        owners[own], adopted = total + labels[: len(own)], of_orphans < count
        parents[orphans[adopted]] = total + of_orphans[adopted]
        waiting = gather(labels, labels.max() + 1, bool) @ rows
        waiting.data = stages[waiting.indices] > stage
        waiting.eliminate_zeros()
        borders.append(waiting[:count])
        orphans, total = np.append(total + np.arange(count), orphans[~adopted]), total + count
    return owners, parents[:total], vstack(borders, format="csr")


def _heights_and_branches(parents: Ints, pivots: Ints) -> tuple[Ints, Ints]:
    """How many generations lie under each front; and its branch, which is no later than its parent's."""
    heights, sizes = [0] * len(parents), pivots.tolist()
    family = [(child, parent) for child, parent in enumerate(parents.tolist()) if child != parent]
    ends = [0] * len(parents)  # in a depth-first order of the unknowns; at first from the parent's end
    for child, parent in family:
        heights[parent] = max(heights[parent], heights[child] + 1)
        ends[child] = -sizes[parent]
        sizes[parent] += sizes[child]
    total = 0
    for root in np.flatnonzero(parents == np.arange(len(parents))).tolist():
        ends[root] = total = total + sizes[root]
    for child, parent in reversed(family):
        ends[child] += ends[parent]
    return np.array(heights), np.array(ends) // _BRANCH
