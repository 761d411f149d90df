"""Timoshenko frame elements, written in their six natural deformations.

The natural forces are N, T, My at the start and the end, and Mz at the start and the end. A release strikes
one of them out, which is static condensation in closed form.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from analysis.arrays import Bools, Floats, Ints
from analysis.fem.model import Frames
from analysis.fem.sparse import freedoms, numbered, scatter

STATIONS = np.array([0.0, 0.5, 1.0])


@dataclass(frozen=True, eq=False)
class FrameElements:
    nodes: Ints  # (n, 2)
    length: Floats  # (n,)
    axes: Floats  # (n, 3, 3): local x, y and z as rows
    deformation: csr_array  # displacements to natural deformations
    rigidity: csr_array  # natural deformations to natural forces
    fixed_end: Floats  # (n, 6, 3): natural forces of a held element under unit local loads

    def stiffness(self) -> csr_array:
        return (self.deformation.T @ (self.rigidity @ self.deformation)).tocsr()

    def resistance(self, displacements: Floats) -> Floats:
        """Stiffness times displacements, with each element in equilibrium however stiff it is."""
        return self.deformation.T @ (self.rigidity @ (self.deformation @ displacements))

    def nodal_loads(self, loads: Floats) -> Floats:
        """Uniform loads (cases, n, 3) as loads on the freedoms (freedoms, cases)."""
        held = self.fixed_end @ self.axes
        count, cases = len(self.nodes), len(loads)
        own = np.ascontiguousarray(loads.transpose(1, 2, 0))
        nodal = self.deformation.T @ (-held @ own).reshape(6 * count, cases)
        halves = np.repeat(self.length / 2, 2), (self.nodes.ravel(), np.repeat(np.arange(count), 2))
        at_ends = csr_array(halves, shape=(len(nodal) // 6, count)) @ own.reshape(count, 3 * cases)
        nodal.reshape(len(at_ends), 6, cases)[:, :3] += at_ends.reshape(len(at_ends), 3, cases)
        return nodal

    def forces(self, displacements: Floats, loads: Floats) -> Floats:
        """N, Vy, Vz, T, My, Mz at the stations: (cases, n, 3, 6)."""
        count, cases = len(self.nodes), len(loads)
        local = self.axes @ np.ascontiguousarray(loads.transpose(1, 2, 0))
        natural = (self.rigidity @ (self.deformation @ displacements)).reshape(count, 6, cases)
        causes = np.concatenate([natural + self.fixed_end @ local, local], axis=1)
        return (self._statics() @ causes).reshape(count, 3, 6, cases).transpose(3, 0, 1, 2)

    def _statics(self) -> Floats:
        """(n, 18, 9): from the natural forces and the local loads to the forces at the stations."""
        length = self.length[:, None]
        past_middle = length * (STATIONS - 0.5)
        parabola = length**2 * STATIONS * (STATIONS - 1) / 2
        statics = np.zeros((len(length), len(STATIONS), 6, 9))
        statics[:, :, 0, 0] = statics[:, :, 3, 1] = 1.0
        statics[:, :, 0, 6] = -past_middle
        for shear, moment, start, load in ((2, 4, 2, 8), (1, 5, 4, 7)):
            statics[:, :, shear, start : start + 2] = [-1.0, 1.0] / length[:, None]
            statics[:, :, moment, start : start + 2] = np.column_stack([1 - STATIONS, STATIONS])
            statics[:, :, shear, load], statics[:, :, moment, load] = past_middle, parabola
        return statics.reshape(len(length), 18, 9)


def frame_elements(points: Floats, frames: Frames) -> FrameElements:
    count = len(frames.nodes)
    span = points[frames.nodes[:, 1]] - points[frames.nodes[:, 0]]
    length = np.linalg.norm(span, axis=1)
    axes = _axes(span, frames.up)
    rigidity, fixed_end = np.zeros((count, 6, 6)), np.zeros((count, 6, 3))
    rigidity[:, 0, 0] = frames.axial / length
    rigidity[:, 1, 1] = frames.torsion / length * ~frames.releases[:, :, 0].any(axis=1)
    for about, along, ends in ((1, 2, slice(2, 4)), (2, 1, slice(4, 6))):
        rigidity[:, ends, ends], fixed_end[:, ends, along] = _bending(
            length, frames.bending[:, about - 1], frames.shear[:, along - 1], frames.releases[:, :, about]
        )
    rows = numbered(np.arange(count), 6)
    return FrameElements(
        frames.nodes,
        length,
        axes,
        scatter(_deformation(length, axes), rows, freedoms(frames.nodes), (6 * count, 6 * len(points))),
        scatter(rigidity, rows, rows, (6 * count, 6 * count)),
        fixed_end,
    )


def _axes(span: Floats, up: Floats) -> Floats:
    side = np.cross(up, span)
    axes = np.stack([span, side, np.cross(span, side)], axis=1)
    size = np.linalg.norm(axes, axis=2, keepdims=True)
    sound = (size > 0).all(axis=(1, 2))
    if not sound.all():
        raise ValueError(f"frame element {sound.argmin()} has no length, or lies along its up vector")
    return axes / size


def _deformation(length: Floats, axes: Floats) -> Floats:
    """Stretch, twist and the end rotations from the chord, in terms of the twelve global freedoms."""
    x, y, z = np.moveaxis(axes, 1, 0)
    chord_y, chord_z, none = y / length[:, None], z / length[:, None], np.zeros_like(x)
    rows = [
        [-x, none, x, none],
        [none, -x, none, x],
        [-chord_z, y, chord_z, none],
        [chord_z, none, -chord_z, -y],
        [-chord_y, -z, chord_y, none],
        [chord_y, none, -chord_y, z],
    ]
    return np.stack([np.concatenate(row, axis=1) for row in rows], axis=1)


def _bending(length: Floats, flexural: Floats, shear: Floats, released: Bools) -> tuple[Floats, Floats]:
    """In one plane: the stiffness of the two end moments, and their values under a unit load."""
    phi = 12 * flexural / (shear * length**2)
    both = ~released.any(axis=1)
    direct = np.where(both, (4 + phi) / (1 + phi), 12 / (4 + phi))[:, None] * ~released
    carried = both * (phi - 2) / (1 + phi)
    stiffness = direct[:, :, None] * np.eye(2) + carried[:, None, None] * (1 - np.eye(2))
    fixed_end = (length**2 * np.where(both, 1 / 12, 1 / (8 + 2 * phi)))[:, None] * ~released
    return stiffness * (flexural / length)[:, None, None], fixed_end
