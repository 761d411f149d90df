"""Sparse-matrix tools that the rest of the solver shares."""

from itertools import pairwise

import numpy as np
from scipy.sparse import csc_array, csr_array
from scipy.sparse.linalg import SuperLU, splu

from analysis.arrays import Floats, Ints

_BATCH = 16  # cases
_BATCH_VALUES = 12_000_000


def freedoms(nodes: Ints) -> Ints:
    """The numbers of the freedoms of each row of nodes: (n, k) gives (n, 6 k)."""
    return (6 * nodes[:, :, None] + np.arange(6)).reshape(len(nodes), 6 * nodes.shape[1])


def numbered(items: Ints, size: int) -> Ints:
    """The rows that belong to each item, where every item has `size` of them."""
    return size * items[:, None] + np.arange(size)


def scatter(
    blocks: Floats, rows: Ints, columns: Ints, shape: tuple[int, int], kinds: Ints | None = None
) -> csr_array:
    """Add up dense blocks (n, r, c) at their rows (n, r) and columns (n, c).

    With `kinds` (n,), only the distinct blocks are given, and it says which one each place takes.
    """
    _, height, width = blocks.shape
    used = blocks != 0
    within = np.broadcast_to(np.arange(width, dtype=np.int32), blocks.shape)[used]
    ends = np.append(0, used.sum(axis=2)).cumsum(dtype=np.int32)
    stack = csr_array((blocks[used], within, ends), shape=(len(ends) - 1, width))
    if kinds is not None:
        stack = stack[numbered(kinds, height).ravel()]
    stack.indices += np.repeat(width * np.arange(len(rows), dtype=np.int32), np.diff(stack.indptr[::height]))
    placed = columns.astype(np.int32).ravel()[stack.indices]
    stack = csr_array((stack.data, placed, stack.indptr), shape=(rows.size, shape[1]))
    return gather(rows.ravel(), shape[0]) @ stack


def gather(targets: Ints, count: int, kind: type = float) -> csr_array:
    """(count, n): the matrix that adds each of n rows to its target."""
    places = np.arange(len(targets) + 1, dtype=np.int32)
    shape = count, len(targets)
    return csc_array((np.ones(len(targets), kind), targets.astype(np.int32), places), shape=shape).tocsr()


def in_batches(rows: int, cases: int) -> list[slice]:
    """Even groups of cases to work on at once, which bounds the memory."""
    most = np.clip(_BATCH_VALUES // max(rows, 1), _BATCH // 4, _BATCH)
    ends = np.linspace(0, cases, -(-cases // most) + 1).astype(int)
    return [slice(*pair) for pair in pairwise(ends.tolist())]


def cross_matrix(vectors: Floats) -> Floats:
    """The matrices that turn b into vector × b."""
    return np.cross(np.eye(3), vectors[..., None, :])


def factorise(matrix: csr_array, ordered: bool = False) -> SuperLU:
    """Factorise a symmetric positive definite matrix, which needs no pivoting."""
    order = "NATURAL" if ordered else "MMD_AT_PLUS_A"
    return splu(matrix.tocsc(), permc_spec=order, diag_pivot_thresh=0, options={"SymmetricMode": True})
