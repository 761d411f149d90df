"""A finite-element model and its loads, as arrays.

A node has six freedoms: ux, uy, uz, rx, ry, rz in global axes. docs/axes-and-signs.md fixes the signs.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analysis.arrays import Bools, Floats, Ints


@dataclass(frozen=True, eq=False)
class Frames:
    """Straight Timoshenko elements."""

    nodes: Ints  # (n, 2)
    up: Floats  # (n, 3): local z lies in the plane of the axis and this vector
    axial: Floats  # (n,) EA
    torsion: Floats  # (n,) GJ
    bending: Floats  # (n, 2) EIy, EIz
    shear: Floats  # (n, 2) GAy, GAz; infinity turns shear deformation off
    releases: Bools  # (n, 2, 3): local rx, ry, rz let go at the start and at the end


@dataclass(frozen=True, eq=False)
class Shells:
    """Flat quadrilaterals and triangles, wound anticlockwise about their normal."""

    nodes: Ints  # (n, 4); the last is -1 in a triangle
    x_axis: Floats  # (n, 3): local x, in the element's plane
    thickness: Floats  # (n,)
    modulus: Floats  # (n,)
    poisson: Floats  # (n,)
    bending_factor: Floats  # (n,) on plate stiffness
    shear_factor: Floats  # (n,) on in-plane stiffness in shear and along x; a small one leaves strips along y
    stretch_factor: Floats | None = None  # (n,) on in-plane stiffness along x and y, but not in shear
    cross_factor: Floats | None = None  # (n,) on plate stiffness along y and in twist


@dataclass(frozen=True, eq=False)
class Ties:
    """Rigid offsets. A node follows the weighted mean of its masters, as if on an arm from that point.

    Ties may form chains and loops, and a node may be tied more than once.
    """

    node: Ints  # (n,)
    masters: Ints  # (n, 4), padded with -1
    weights: Floats  # (n, 4); each row adds up to 1
    held: Floats  # (n, 3, 3) projector onto the rotations that are tied; the hinge is at `node`


@dataclass(frozen=True, eq=False)
class Model:
    points: Floats  # (nodes, 3)
    fixed: Bools  # (nodes, 6)
    frames: Frames
    shells: Shells
    ties: Ties

    @cached_property
    def bare_sides(self) -> Bools:
        """(shells, 3): for quadrilaterals in a strip one element wide, whether side 0 or 1 runs along it.

        That side and the one opposite touch no other shell, and no support, tie or frame holds both its ends.
        """
        nodes = self.shells.nodes
        held = np.asarray(self.fixed.any(axis=1))
        for others in (self.frames.nodes, self.ties.node, self.ties.masters):
            held[others[others >= 0]] = True
        starts = np.where(nodes < 0, nodes[:, :1], nodes)
        ends = np.roll(starts, -1, axis=1)
        keys = np.minimum(starts, ends).astype(np.int64) * len(held) + np.maximum(starts, ends)
        _, side, count = np.unique(keys.ravel(), return_inverse=True, return_counts=True)
        bare = (count[side] == 1).reshape(keys.shape) & ~(held[starts] & held[ends]) & (nodes[:, 3:] >= 0)
        pairs = bare[:, :2] & bare[:, 2:]
        return np.pad(pairs & ~pairs[:, ::-1], ((0, 0), (0, 1)))


@dataclass(frozen=True, eq=False)
class Loads:
    """All load cases, in global axes."""

    nodal: Floats  # (cases, nodes, 6)
    frame: Floats  # (cases, frames, 3), uniform, per metre of element
    shell: Floats  # (cases, shells, 3), uniform, per square metre of element

    def of(self, cases: slice) -> "Loads":
        return Loads(self.nodal[cases], self.frame[cases], self.shell[cases])


@dataclass(frozen=True, eq=False)
class Struts:
    """Geometric stiffness. A strut whose head drifts from its foot pushes the two further apart."""

    nodes: Ints  # (n, 2): foot and head
    direction: Floats  # (n, 3): the unit vector along which drift counts
    softening: Floats  # (n,) compression over height; negative in tension


@dataclass(frozen=True, eq=False)
class Solution:
    displacements: Floats  # (cases, nodes, 6)
    reactions: Floats  # (cases, nodes, 6), on the structure
    applied: Floats  # (cases, 6): the loads' resultant about the origin
    reacted: Floats  # (cases, 6): the reactions' resultant about the origin; its moments include P-delta
    frame_forces: Floats  # (cases, frames, 3, 6): N, Vy, Vz, T, My, Mz at the start, middle and end
    shell_forces: Floats  # (cases, shells, 8): nx, ny, nxy, mx, my, mxy, qx, qy at the centre
    tie_forces: Floats  # (cases, ties, 6): what each tie puts on its `node`, in global axes
    unknowns: int
