"""Seams, the edges that a triangle shares with a neighbour in its plane, and the shears across them.

A triangle's nodal forces include pairs, equal and opposite to its neighbour's, that stand for the twisting
moment on their seam. They cancel at the nodes but swamp the element's shear. The filter removes them by
making the shear along each seam agree on its two sides, as in thin-plate theory. No nodal force changes, so
the shears stay in equilibrium and keep their jump over a support.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array, diags_array

from analysis.arrays import Bools, Floats, Ints
from analysis.fem.model import Shells
from analysis.fem.sparse import factorise, scatter

COPLANAR = 0.999  # cosine between normals
SHIFT = 1e-13  # some patterns of pairs change no shear, and leave the equations singular


@dataclass(frozen=True, eq=False)
class Seams:
    elements: Ints  # (n, 2)
    edges: Ints  # (n, 2): which edge of each element
    ends: Ints  # (n, 2): nodes, in the first element's order

    def between_triangles(self, nodes: Ints) -> Bools:
        """(shells, 3): the edges of triangles that are free to curve."""
        both = (nodes[self.elements, 3] < 0).all(axis=1)
        curved = np.zeros((len(nodes), 3), dtype=bool)
        curved[self.elements[both], self.edges[both]] = True
        return curved


@dataclass(frozen=True, eq=False)
class ShearFilter:
    pairs: csr_array  # (8 shells, seams): the shell forces of a unit pair on each seam
    mismatch: csr_array  # shell forces to the step, across each seam, in shear over plate rigidity

    def apply(self, forces: Floats) -> Floats:
        """For shell forces (8 shells, cases)."""
        if not self.pairs.nnz:
            return forces
        matrix = self.mismatch @ self.pairs
        factor = factorise(matrix + diags_array(SHIFT * matrix.diagonal()))
        return forces - self.pairs @ factor.solve(self.mismatch @ forces)


def find_seams(nodes: Ints, normals: Floats) -> Seams:
    following = np.roll(nodes, -1, axis=1)
    element, edge = np.nonzero(nodes >= 0)
    ends = np.stack([nodes, np.where(following < 0, nodes[:, :1], following)], axis=2)[element, edge]
    order = np.lexsort(np.sort(ends, axis=1).T)
    sides = np.column_stack([order[:-1], order[1:]])
    same = (np.sort(ends[sides[:, 0]]) == np.sort(ends[sides[:, 1]])).all(axis=1)
    branching = np.convolve(same, [1, 1, 1])[1:-1] > 1 if same.any() else same
    sides = sides[same & ~branching]
    flat = normals[element[sides]].prod(axis=1).sum(axis=1) > COPLANAR
    sides = sides[flat & (nodes[element[sides], 3] < 0).any(axis=1)]
    return Seams(element[sides], edge[sides], ends[sides[:, 0]])


def shear_filter(points: Floats, shells: Shells, axes: Floats, areas: Floats, seams: Seams) -> ShearFilter:
    count, elements = len(seams.ends), seams.elements
    along = points[seams.ends[:, 1]] - points[seams.ends[:, 0]]
    local = np.einsum("nsij,nj,s->nsi", axes[elements, :2], along, [1.0, -1.0])
    rows = (8 * elements[:, :, None] + np.arange(6, 8)).reshape(count, 4)
    rigidity = shells.modulus * shells.bending_factor * shells.thickness**3

    def divided_by(values: Floats) -> csr_array:
        blocks = (local / values[elements, None]).reshape(count, 4, 1)
        return scatter(blocks, rows, np.arange(count)[:, None], (8 * len(areas), count))

    return ShearFilter(divided_by(areas), divided_by(rigidity).T.tocsr())
