"""From the unknowns to displacements, reactions and forces, a few cases at a time."""

from dataclasses import dataclass
from math import prod

import numpy as np
from scipy.sparse import csr_array

from analysis.arrays import Floats
from analysis.fem.assembly import Assembly
from analysis.fem.constraints import Constraints
from analysis.fem.model import Loads, Model, Solution
from analysis.fem.sparse import cross_matrix, in_batches

_MOST_DOUBLES = 25_000_000  # more forces than this are stored to seven digits


@dataclass(frozen=True, eq=False)
class Deflection:
    """Of the cases that were solved, which make up all the others."""

    basis: csr_array  # unknowns to displacements
    unknowns: Floats  # (unknowns, solved cases)
    pushes: csr_array  # (freedoms, solved cases): what P-delta adds to the loads
    shares: Floats  # (solved cases, cases)


def recovered(
    model: Model, assembly: Assembly, constraints: Constraints, loads: Loads, found: Deflection
) -> Solution:
    size, count = 6 * len(model.points), len(loads.nodal)
    displacements, reactions, totals = np.empty((size, count)), np.zeros((size, count)), np.empty((count, 6))
    in_frames = _store(count, len(model.frames.nodes), 3, 6)
    in_shells = _store(count, len(model.shells.nodes), 8)
    in_ties = _store(count, len(model.ties.node), 6)
    arms = _arms(model.points)
    for cases in in_batches(size, count):
        moved = displacements[:, cases] = found.basis @ (found.unknowns @ found.shares[:, cases])
        applied = assembly.nodal_loads(loads.of(cases))
        totals[cases] = applied.T @ arms
        applied += found.pushes @ found.shares[:, cases]
        unbalanced = np.subtract(assembly.resistance(moved), applied, out=applied)
        reactions[constraints.fixed, cases], in_ties[cases] = constraints.forces(unbalanced)
        in_frames[cases] = assembly.frames.forces(moved, loads.frame[cases])
        in_shells[cases] = assembly.shells.forces(moved)
    return Solution(
        displacements=by_node(displacements),
        reactions=by_node(reactions),
        applied=totals,
        reacted=reactions[constraints.fixed].T @ arms[constraints.fixed],
        frame_forces=in_frames,
        shell_forces=in_shells,
        tie_forces=in_ties,
        unknowns=len(found.unknowns),
    )


def by_node(values: Floats) -> Floats:
    """(freedoms, cases) as (cases, nodes, 6)."""
    return values.T.reshape(values.shape[1], len(values) // 6, 6)


def _store(cases: int, *shape: int) -> Floats:
    """An empty array (cases, *shape) in which the cases of one element lie side by side in memory."""
    kind = np.float32 if cases * prod(shape) > _MOST_DOUBLES else float
    return np.moveaxis(np.empty((*shape, cases), kind), -1, 0)


def _arms(points: Floats) -> Floats:
    """(freedoms, 6): the resultant about the origin of a unit action on each freedom."""
    arms = np.tile(np.eye(6), (len(points), 1, 1))
    arms[:, :3, 3:] = -cross_matrix(points)
    return arms.reshape(-1, 6)
