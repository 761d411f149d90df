"""The factorised stiffness of the unknowns, which may be singular.

The matrix is scaled to a diagonal of about one and shifted by a little more than its round-off, so that it
always factorises. The factor only steers an iteration on the true stiffness: the shift is not in the answer.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array, diags_array
from scipy.sparse.linalg import SuperLU

from analysis.arrays import Floats
from analysis.fem.assembly import Assembly
from analysis.fem.cholesky import Cholesky, cholesky
from analysis.fem.constraints import Constraints
from analysis.fem.fronts import planned
from analysis.fem.ordering import dissected
from analysis.fem.sparse import factorise, in_batches

SHIFT = 1e-14  # a motion with less scaled stiffness than this cannot be told from a free one
SHORTEST_ARM = 1e-3  # m; gives rotations a scale where nothing resists them
NOISE = 1e-16  # a smaller term is round-off, which would couple bending to stretching in the factor
SETTLED = 1e-8
MOST_STEPS = 30
LARGE = 10_000  # unknowns; from here on the multifrontal factor repays its planning


@dataclass(frozen=True, eq=False)
class System:
    """Works on scaled unknowns. `basis` turns them into displacements, and its transpose scales loads."""

    assembly: Assembly
    basis: csr_array
    reference: Floats  # (freedoms,) the stiffness typical of each freedom's node
    factor: SuperLU | Cholesky

    def free_part(self, motions: Floats) -> tuple[Floats, list[float]]:
        """What is left of motions of about unit size once all strain is gone, and the size of each step."""
        sizes: list[float] = []
        last = np.inf
        while len(sizes) < MOST_STEPS:
            strained = self.factor.solve(self.resistance(motions))
            motions = motions - strained
            sizes.append(float(np.linalg.norm(strained)))
            change = np.abs(strained).max(initial=0)
            stalled = len(sizes) > 6 and change > 0.8 * last  # on the round-off of shells that move freely
            if min(change, np.abs(motions).max(initial=0)) < SETTLED or stalled:
                break
            last = change
        return motions, sizes

    def respond(self, loads: Floats, steps: int, in_place: bool = False) -> Floats:
        """The unknowns after so many solves with the factor."""
        unknowns = loads if in_place else np.empty(loads.shape)
        for cases in in_batches(*loads.shape):
            own = self.factor.solve(loads[:, cases])
            for _ in range(steps - 1):
                own += self.factor.solve(loads[:, cases] - self.resistance(own))
            unknowns[:, cases] = own
        return unknowns

    def resistance(self, unknowns: Floats) -> Floats:
        return self.basis.T @ self.assembly.resistance(self.basis @ unknowns)


def build_system(assembly: Assembly, constraints: Constraints, points: Floats) -> System:
    stiffness = assembly.stiffness()
    if not np.isfinite(stiffness.data).all():
        raise ValueError("an element's stiffness is not a finite number")
    reference = _reference(stiffness.diagonal())
    basis = constraints.basis
    basis = basis @ diags_array((basis.power(2).T @ reference) ** -0.5).tocsr()
    stiffness = basis.T.tocsr() @ stiffness @ basis + diags_array(np.full(basis.shape[1], SHIFT))
    if basis.shape[1] < LARGE:
        return System(assembly, basis, reference, factorise(stiffness))
    stiffness.data[np.abs(stiffness.data) < NOISE] = 0
    stiffness.eliminate_zeros()
    nodes = np.flatnonzero(~constraints.fixed & ~constraints.dependent) // 6
    order, batches = planned(stiffness, dissected(stiffness, nodes, points))
    stiffness, basis = stiffness[order][:, order], basis[:, order]
    try:
        return System(assembly, basis, reference, cholesky(stiffness, batches))
    except np.linalg.LinAlgError:  # round-off has outweighed the shift in a free motion
        return System(assembly, basis, reference, factorise(stiffness, ordered=True))


def _reference(diagonal: Floats) -> Floats:
    """One stiffness for a node's translations and one for its rotations.

    Scaling by the diagonal itself would blow up a term that is mere round-off into a sound stiffness.
    """
    reference = diagonal.reshape(-1, 2, 3).mean(axis=2)
    moving = reference[:, 0]
    held = moving > 0
    moving[~held] = moving[held].min() if held.any() else 1.0
    reference[:, 1] = np.maximum(reference[:, 1], moving * SHORTEST_ARM**2)
    return np.repeat(reference.ravel(), 3)
