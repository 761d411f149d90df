"""P-delta: the struts that stand for the gravity load in columns, braces and walls.

A strut spans a whole chord, so the curvature of a member between floors is left to its design.
"""

import numpy as np

from analysis.arrays import Bools, Floats, Ints
from analysis.fem.model import Loads, Solution, Struts
from analysis.fem.solve import InstabilityError, Solver
from analysis.idealise.analytical import Analytical
from analysis.lateral.sway_chords import Chords, chords_of
from analysis.load_path.structure import Structure

NEAR_BUCKLING = 0.75  # a stability index; second-order sway would be four times the first-order
_LOCAL = 0.05  # of the softening at its height; what buckles with more than this may take the storey with it
_RETRIES = 4
_BUCKLES = "the structure buckles sideways under its factored gravity load"
_BUCKLES_ALONE = "it, or a member joined to it, buckles sideways under factored gravity load"


def struts_of(
    structure: Structure, analytical: Analytical, first: Solution, factors: Floats, along: Floats
) -> tuple[Struts, dict[int, str]]:
    """Two struts a chord, at right angles on plan; and why some pieces' struts were left out.

    `factors` (cases,) combine the cases of `first` into the factored gravity load, and `along` (2, cases)
    into the same load along x and y. Under that, a chord's drift ratio is its stability index.
    """
    chords = chords_of(structure, analytical)
    foot, head = chords.nodes.T
    height = analytical.model.points[head, 2] - analytical.model.points[foot, 2]
    softening = _thrusts(chords, analytical, first, factors) / height**2
    drifts = first.displacements[:, head, :2] - first.displacements[:, foot, :2]
    ratios = np.einsum("ac,cnb->nab", along, drifts) / height[:, None, None]
    directions = _directions(chords.along, ratios)
    indices = np.einsum("nda,nab,ndb->nd", directions, ratios, directions)
    wanted = np.column_stack([~chords.slack, np.ones_like(chords.slack)]) & (softening != 0)[:, None]
    sound = indices < NEAR_BUCKLING
    chord, way = np.nonzero(wanted & sound)
    struts = Struts(chords.nodes[chord], np.pad(directions[chord, way], ((0, 0), (0, 1))), softening[chord])
    failing = (wanted & ~sound).any(axis=1) & (softening > 0)
    return struts, _unstable(chords, analytical.owners, failing, (indices * wanted).max(axis=1))


def swayed(
    analytical: Analytical,
    solver: Solver,
    loads: Loads,
    struts: Struts,
    unstable: dict[int, str],
    last: bool = False,
) -> tuple[Solution, dict[int, str]]:
    """The second-order solution, and the pieces for which it does not hold.

    A slight wall or post that buckles by itself is named with its neighbours, and the rest is solved.
    """
    for _ in range(_RETRIES):
        try:
            return solver.solve(loads, struts, last), unstable
        except InstabilityError as error:
            gone = np.isin(struts.nodes, error.nodes).all(axis=1)
        foot, head = analytical.model.points[struts.nodes, 2].T
        middles, softening = ((foot + head) / 2)[gone, None], np.maximum(struts.softening, 0)
        beside = (foot < middles) & (middles < head)
        if (beside @ (softening * gone) > _LOCAL * (beside @ softening)).any():
            break
        own = set(analytical.owners[struts.nodes[gone]].ravel().tolist())
        joined = ({joint.carried, joint.carrier} for joint in analytical.joints)
        named = own.union(*(pair for pair in joined if pair & own)) & analytical.nodes.keys()
        unstable = dict.fromkeys(sorted(named), _BUCKLES_ALONE) | unstable
        struts = Struts(struts.nodes[~gone], struts.direction[~gone], struts.softening[~gone])
    return solver.solve(loads, last=last), dict.fromkeys(analytical.nodes, _BUCKLES)


def _thrusts(chords: Chords, analytical: Analytical, first: Solution, factors: Floats) -> Floats:
    """Each chord's vertical compression, integrated over its height and the rigid offsets at its joints."""
    model = analytical.model
    in_frames, in_shells = np.zeros(len(chords.of_frame)), np.zeros(len(chords.of_shell))
    frame_forces = np.tensordot(factors, first.frame_forces[:, :, 1, :3], 1)
    for index, bar in analytical.bars.items():
        own, upward = analytical.elements[index], bar.axis.axes[:, 2]
        in_frames[own] = frame_forces[own] @ (upward * [-1, 1, 1]) * np.diff(bar.stations) * upward[0]
    shell_forces = np.tensordot(factors, first.shell_forces, 1)
    for index, panel in analytical.panels.items():
        own, (u, v, n) = analytical.elements[index], panel.piece.panel.axes[:, 2]
        in_shells[own] = shell_forces[own] @ [-u * u, -v * v, -2 * u * v, 0, 0, 0, u * n, v * n]
        in_shells[own] *= panel.mesh.areas
    ties = model.ties
    arms = model.points[ties.node, 2] - (model.points[ties.masters, 2] * ties.weights).sum(axis=1)
    own_chord = chords.of_node[ties.node]
    of_tie = np.where(own_chord >= 0, own_chord, chords.of_node[ties.masters[:, 0]])
    owners = np.concatenate([chords.of_frame, chords.of_shell, of_tie])
    thrusts = np.concatenate([in_frames, in_shells, factors @ first.tie_forces[:, :, 2] * arms])
    return np.bincount(owners + 1, thrusts, len(chords.nodes) + 1)[1:].astype(float)


def _directions(along: Floats, ratios: Floats) -> Floats:
    """(n, 2, 2): along and across a wall; the ways in which a bar drifts least and most."""
    symmetric = np.nan_to_num(ratios + ratios.swapaxes(1, 2))
    first = np.where(along.any(axis=1, keepdims=True), along, np.linalg.eigh(symmetric)[1][:, :, 0])
    return np.stack([first, first[:, ::-1] * [-1, 1]], axis=1)


def _unstable(chords: Chords, owners: Ints, failing: Bools, indices: Floats) -> dict[int, str]:
    nodes = np.flatnonzero(np.append(failing, False)[chords.of_node])
    nodes = nodes[np.argsort(indices[chords.of_node[nodes]])]
    worst = dict(zip(owners[nodes].tolist(), indices[chords.of_node[nodes]].tolist(), strict=True))
    return {
        piece: f"it is near to buckling sideways under factored gravity load (stability index {index:.2f})"
        for piece, index in sorted(worst.items())
    }
