"""Supports and ties: the unknowns that they leave, and the forces that they carry."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array, diags_array
from scipy.sparse.linalg import SuperLU

from analysis.arrays import Bools, Floats
from analysis.fem.elimination import eliminate
from analysis.fem.model import Model, Ties
from analysis.fem.sparse import cross_matrix, factorise, freedoms, numbered, scatter

REFINEMENTS = 3  # the normal equations of the tie forces square the condition number
_BALANCED = 1e-14  # of the largest force; round-off leaves as much


@dataclass(frozen=True, eq=False)
class Constraints:
    basis: csr_array  # unknowns to the displacements of all freedoms
    rows: csr_array  # six conditions a tie, on all freedoms; those of a hinge are empty
    directions: Floats  # (ties, 6, 6): what each condition holds at the tie's node
    dependent: Bools  # (freedoms,) determined by ties
    fixed: Bools  # (freedoms,)

    def forces(self, unbalanced: Floats) -> tuple[Floats, Floats]:
        """Split K u - f (freedoms, cases) into reactions (fixed ones, cases) and tie forces (cases, ties, 6).

        Redundant ties take the least-squares share, as equal springs would.
        """
        cases = unbalanced.shape[1]
        multipliers = np.zeros((self.rows.shape[0], cases))
        if self.dependent.any():
            (rows, factor), wanted = self._normal_equations, unbalanced[self.dependent]
            for _ in range(REFINEMENTS):
                left = wanted - rows.T @ multipliers
                if (np.abs(left).max(axis=0) <= _BALANCED * np.abs(wanted).max(axis=0)).all():
                    break
                multipliers += rows @ factor.solve(left)
        reactions = unbalanced[self.fixed] - self.rows[:, np.flatnonzero(self.fixed)].T @ multipliers
        by_tie = multipliers.reshape(len(self.directions), 6, cases)
        return reactions, (self.directions.swapaxes(1, 2) @ by_tie).transpose(2, 0, 1)

    @cached_property
    def _normal_equations(self) -> tuple[csr_array, SuperLU]:
        rows = self.rows[:, np.flatnonzero(self.dependent)]
        return rows, factorise(rows.T @ rows)


def constrain(model: Model) -> Constraints:
    directions = _directions(model.ties.held)
    rows = _tie_rows(model.points, model.ties, directions)
    fixed = model.fixed.ravel()
    own = 6 * model.ties.node[:, None] + np.abs(directions).argmax(axis=2)
    basis, dependent = eliminate(rows @ diags_array(1.0 - fixed).tocsr(), own.ravel())
    return Constraints(basis[:, np.flatnonzero(~fixed & ~dependent)], rows, directions, dependent, fixed)


def _directions(held: Floats) -> Floats:
    directions = np.tile(np.eye(6), (len(held), 1, 1))
    hinged = np.trace(held, axis1=1, axis2=2) < 2.5
    values, vectors = np.linalg.eigh(held[hinged])
    directions[hinged, 3:, 3:] = vectors.swapaxes(1, 2) * (values > 0.5)[:, :, None]
    return directions


def _tie_rows(points: Floats, ties: Ties, directions: Floats) -> csr_array:
    """u = Σ w (u_i + θ_i × arm) and θ = Σ w θ_i, where the arm starts at the masters' weighted mean."""
    used = ties.masters >= 0
    masters, weights = np.where(used, ties.masters, 0), np.where(used, ties.weights, 0.0)
    weights = weights / weights.sum(axis=1, keepdims=True)  # any rounding here would act as a support
    arm = np.einsum("nm,nmi->ni", weights, points[ties.node, None] - points[masters])
    carried = directions.copy()
    carried[:, :3, 3:] = -cross_matrix(arm)
    rows, shape = numbered(np.arange(len(arm)), 6), (6 * len(arm), 6 * len(points))
    matrix = scatter(directions, rows, freedoms(ties.node[:, None]), shape)
    for master, weight in zip(masters.T, weights.T, strict=True):
        matrix -= scatter(weight[:, None, None] * carried, rows, freedoms(master[:, None]), shape)
    return matrix
