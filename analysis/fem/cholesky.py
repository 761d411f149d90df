"""A multifrontal Cholesky factor, in which equal fronts are stacked and all the work is matrix products.

It takes a fraction of SuperLU's time and memory on a large model. Only numpy's BLAS is used: scipy has its
own, and their threads would wait on each other.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from analysis.arrays import Floats, Ints
from analysis.fem.fronts import Batch

_SMALL = 24  # pivots; more are halved, as LAPACK's inverse is slow

_Update = tuple[Ints, Ints, Floats]  # for each child: its parent's first pivot, its border and its stiffness


@dataclass(frozen=True, eq=False)
class Cholesky:
    batches: Sequence[Batch]
    roots: Sequence[Floats]  # (fronts, p, p): the inverse of the pivots' own factor
    couplings: Sequence[Floats]  # (fronts, b, p): the factor's rows for the border

    def solve(self, loads: Floats) -> Floats:
        """Both are (unknowns, cases)."""
        found = np.array(loads, order="C")
        cases = found.shape[1]
        steps = list(zip(self.batches, self.roots, self.couplings, strict=True))
        for batch, root, coupling in steps:
            own = found[batch.pivots].reshape(*root.shape[:2], cases)
            own[:] = root @ own
            places = cases * batch.borders.reshape(-1, 1) + np.arange(cases)
            np.subtract.at(found.ravel(), places.ravel(), (coupling @ own).ravel())
        for batch, root, coupling in reversed(steps):
            own = found[batch.pivots].reshape(*root.shape[:2], cases)
            left = own - coupling.swapaxes(1, 2) @ found.take(batch.borders, axis=0)
            np.matmul(root.swapaxes(1, 2), left, out=own)
        return found


def cholesky(matrix: csr_array, batches: Sequence[Batch]) -> Cholesky:
    """The matrix is in the order of elimination. Raises LinAlgError unless it is positive definite."""
    starts = np.array([batch.pivots.start for batch in batches])
    updates: dict[int, list[_Update]] = defaultdict(list)
    roots, couplings = _stores(batches)
    for number, (batch, root, coupling) in enumerate(zip(batches, roots, couplings, strict=True)):
        size = root.shape[1]
        fronts = _assembled(matrix, batch, size, updates.pop(number, ()))
        _invert_root(fronts[:, :size, :size], root)
        np.matmul(fronts[:, size:, :size], root.swapaxes(1, 2), out=coupling)
        if coupling.size:
            left = coupling @ coupling.swapaxes(1, 2)
            np.subtract(fronts[:, size:, size:], left, out=left)
            targets = np.searchsorted(starts, batch.parents, "right") - 1
            for target in (distinct := set(targets.tolist())):
                own = targets == target if len(distinct) > 1 else slice(None)
                updates[target].append((batch.parents[own], batch.borders[own], left[own]))
    return Cholesky(batches, roots, couplings)


def _stores(batches: Sequence[Batch]) -> tuple[list[Floats], list[Floats]]:
    """Views of one block of zeros, which goes back to the system whole when the factor is dropped."""
    shapes = []
    for batch in batches:
        count, width = batch.borders.shape
        size = (batch.pivots.stop - batch.pivots.start) // count
        shapes += [(count, size, size), (count, width, size)]
    ends = np.cumsum(np.prod(shapes, axis=1))
    views = list(map(np.reshape, np.split(np.zeros(ends[-1]), ends[:-1]), shapes))
    return views[::2], views[1::2]


def _assembled(matrix: csr_array, batch: Batch, size: int, updates: Iterable[_Update]) -> Floats:
    """(fronts, p + b, p + b), of which the upper right block is not complete."""
    start, stop, unknowns = batch.pivots.start, batch.pivots.stop, matrix.shape[0]
    members = np.hstack([np.arange(start, stop).reshape(-1, size), batch.borders])
    count, width = members.shape
    keys = (members + unknowns * np.arange(count)[:, None]).ravel()
    fronts = np.zeros(count * width**2)
    entries = slice(matrix.indptr[start], matrix.indptr[stop])
    pivots = np.repeat(np.arange(stop - start), np.diff(matrix.indptr[start : stop + 1]))
    later = matrix.indices[entries] >= start
    front, column = np.divmod(pivots[later], size)
    rows = np.searchsorted(keys, unknowns * front + matrix.indices[entries][later])
    fronts[width * rows + column] = matrix.data[entries][later]
    for parents, borders, stiffness in updates:
        rows = np.searchsorted(keys, unknowns * ((parents - start) // size)[:, None] + borders)
        np.add.at(fronts, (width * rows[:, :, None] + rows[:, None] % width).ravel(), stiffness.ravel())
    return fronts.reshape(count, width, width)


def _invert_root(blocks: Floats, out: Floats) -> None:
    """Fills a stack of zeros with the inverse of each block's Cholesky factor."""
    if blocks.shape[1] <= _SMALL:
        upper = np.linalg.cholesky(blocks).swapaxes(1, 2)  # whose inverse takes no row swaps
        out[:] = np.linalg.inv(upper).swapaxes(1, 2)
        return
    half = blocks.shape[1] // 2
    first, second = out[:, :half, :half], out[:, half:, half:]
    _invert_root(blocks[:, :half, :half], first)
    coupling = blocks[:, half:, :half] @ first.swapaxes(1, 2)
    _invert_root(blocks[:, half:, half:] - coupling @ coupling.swapaxes(1, 2), second)
    out[:, half:, :half] = second @ -(coupling @ first)
