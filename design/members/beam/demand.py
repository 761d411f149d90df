"""What the top and bottom bars must carry. Arrays run over faces: each zone's bottom, then its top."""

from typing import NamedTuple

import numpy as np

from analysis.arrays import Floats
from design.basis import Basis
from design.codes.terms import Actions, Web
from design.detailing.beam_rows import Cage
from design.members import flexure
from design.members.beam.deep import Truss, tie_steel
from design.members.beam.flanges import Flanging
from design.members.beam.strut import Pushed, pushed_spans
from design.members.beam.supports import crowding
from design.members.beam.task import Task
from design.members.beam.zones import shifted
from design.members.links import torsion_tension

_SIDE_BLOCK = 0.25  # of the width: the most that weak-axis bending may compress
_TRANSFER = 2.0  # depths: a column takes moment from its width and 3 h, which is 2 h more than for shear


class Demand(NamedTuple):
    moment: Floats  # (combinations, faces), positive towards the face
    tension: Floats  # concurrent, with what stands for torsion and weak-axis bending
    width: Floats  # (faces,): what weak-axis bending leaves to the main stress block
    sustained: Floats  # (faces,)
    twist: Floats  # (combinations, stations): the tension that stands for torsion
    flanging: Flanging | None
    trusses: list[Truss]
    ties: Floats  # (faces,): the steel of deep spans
    pushed: list[Pushed]


def bare_web(cage: Cage) -> Web:
    """The section before its bars are known, on the safe side for the threshold of torsion."""
    inset = cage.inset + float(cage.sunk.sum()) * _lost_share(cage)
    edge = min(inset + 0.0125, cage.height / 2)
    return Web(cage.width, cage.height, 0.7 * cage.height, 0.0, 0.0, edge, inset - cage.link.diameter / 2)


def _lost_share(cage: Cage) -> float:
    """A link that is shorter by 1 encloses no less than one that is this much further in all round."""
    across, down = (max(side - 2 * cage.inset + cage.link.diameter, 1e-3) for side in cage[:2])
    return across / (2 * max(across + down - float(cage.sunk.sum()), across))


def weak_axis_limit(basis: Basis, cage: Cage) -> float:
    block = _SIDE_BLOCK * cage.width
    force = basis.materials.block_stress * cage.height * block
    return flexure.ductile_factor(basis) * force * (cage.width - block) / 2


def _weak_axis(basis: Basis, cage: Cage, moment: Floats) -> tuple[Floats, Floats]:
    """The strip of concrete down one side, and the tension in all the bars, that carry this moment."""
    stress = flexure.ductile_factor(basis) * basis.materials.block_stress * cage.height
    carried = np.minimum(np.abs(moment), weak_axis_limit(basis, cage))
    strip = (cage.width - np.sqrt(cage.width**2 - 8 * carried / stress)) / 2
    return strip, 2 * np.abs(moment) / (cage.width - strip)


def _by_face(task: Task, forces: Floats, shift: float) -> Floats:
    """(combination, face, force) at each face's worst point, with the moment positive towards it."""
    beam, worst = task.beam, []
    for zone in task.zones:
        points = shifted(beam.stations, forces, zone, shift)
        nearest = np.array([zone.low, zone.high])
        hogging = crowding(task, zone.stretch, nearest, _TRANSFER * beam.depth).max()
        for sign in (1, -hogging):
            index = (sign * points[..., 4] + points[..., 0] * beam.depth / 2).argmax(axis=1)
            worst.append(points[np.arange(len(points)), index] * (1, 1, 1, 1, sign, 1))
            worst[-1][:, 5] = points[..., 5].max(axis=1)
    return np.stack(worst, axis=1)


def demand_on(task: Task, cage: Cage, flanging: Flanging | None, trusses: list[Truss]) -> Demand:
    basis, forces = task.basis, task.forces.copy()
    web, shear = bare_web(cage), basis.code.shear
    twist = torsion_tension(basis, web, forces)
    strip, sideways = _weak_axis(basis, cage, forces[..., 5])
    forces[..., 0] = np.maximum(forces[..., 0], 0) + twist + sideways
    forces[..., 5] = strip
    flattest = shear.strut_slope(basis.materials, web, Actions(0.0, 0.0, 0.0))
    worst = _by_face(
        task, forces, float(shear.shift(cage.height - cage.inset + cage.link.diameter / 2, flattest))
    )
    service = basis.combinations.apply("sustained", task.beam.forces)
    service[..., 0] = np.maximum(service[..., 0], 0)
    service[..., 4] -= service[..., 0] * task.beam.axis_height
    lasting = _by_face(task, service, 0.0)
    sustained = flexure.with_tension(lasting[..., 4], lasting[..., 0], cage.height).max(axis=0)
    width = cage.width - 2 * worst[..., 5].max(axis=0)
    ties, pushed = tie_steel(task, trusses, twist), pushed_spans(task, twist)
    return Demand(worst[..., 4], worst[..., 0], width, sustained, twist, flanging, trusses, ties, pushed)
