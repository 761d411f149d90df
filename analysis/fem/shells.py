"""Flat shells: a membrane and a plate in each element's own axes, turned into global ones."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from analysis.arrays import Bools, Floats, Ints
from analysis.fem.membrane import membrane
from analysis.fem.model import Shells
from analysis.fem.plate import plate
from analysis.fem.seams import ShearFilter, find_seams, shear_filter
from analysis.fem.shapes import sample_shapes
from analysis.fem.sparse import freedoms, numbered, scatter
from analysis.repeats import kinds_of

CHUNK = 512  # elements built at once, which keeps the work in the processor's cache


@dataclass(frozen=True, eq=False)
class ShellElements:
    stiffness: csr_array
    recovery: csr_array  # displacements to the eight forces of each element
    areas: csr_array  # (nodes, n): the share of each element's area that loads each node
    shears: ShearFilter

    def nodal_loads(self, loads: Floats) -> Floats:
        """Uniform loads (cases, n, 3) as forces on the nodes (nodes, 3, cases)."""
        (nodes, count), cases = self.areas.shape, len(loads)
        return (self.areas @ loads.transpose(1, 2, 0).reshape(count, 3 * cases)).reshape(nodes, 3, cases)

    def forces(self, displacements: Floats) -> Floats:
        """nx, ny, nxy, mx, my, mxy, qx, qy at the centres: (cases, n, 8)."""
        forces = self.shears.apply(self.recovery @ displacements)
        return forces.T.reshape(displacements.shape[1], self.areas.shape[1], 8)


def shell_elements(points: Floats, shells: Shells, bare_sides: Bools | bool = False) -> ShellElements:
    size, count = 6 * len(points), len(shells.nodes)
    stiffness, recovery = csr_array((size, size)), csr_array((8 * count, size))
    areas = csr_array((len(points), count))
    axes = _axes(points[shells.nodes], shells)
    seams = find_seams(shells.nodes, axes[:, 2])
    curved = seams.between_triangles(shells.nodes) | bare_sides
    for own, nodes in _by_corners(shells.nodes):
        corners = points[nodes] - points[nodes[:, :1]]
        first, kinds = _kinds(corners, shells, own, curved[own])
        built = (
            _build(corners[chunk], axes[own[chunk]], shells, own[chunk], curved[own[chunk]])
            for chunk in np.array_split(first, -(-len(first) // CHUNK))
        )
        matrices, forces, shares = map(np.concatenate, zip(*built, strict=True))
        columns = freedoms(nodes)
        stiffness += scatter(matrices, columns, columns, stiffness.shape, kinds)
        recovery += scatter(forces, numbered(own, 8), columns, recovery.shape, kinds)
        areas += scatter(shares[:, :, None], nodes, own[:, None], areas.shape, kinds)
    return ShellElements(
        stiffness, recovery, areas, shear_filter(points, shells, axes, areas.sum(axis=0), seams)
    )


def _by_corners(nodes: Ints) -> Iterator[tuple[Ints, Ints]]:
    """The triangles, then the quadrilaterals, each with their nodes."""
    for corners, of_kind in ((3, nodes[:, 3] < 0), (4, nodes[:, 3] >= 0)):
        if of_kind.any():
            yield np.flatnonzero(of_kind), nodes[of_kind, :corners]


def _kinds(corners: Floats, shells: Shells, own: Ints, curved: Bools) -> tuple[Ints, Ints]:
    """One element of each kind that differs by more than its place, and each element's kind."""
    given = (each[own] for each in vars(shells).values() if each is not None and each is not shells.nodes)
    return kinds_of(np.column_stack([corners.reshape(len(own), -1), curved, *given]))


def _build(
    corners: Floats, axes: Floats, shells: Shells, chunk: Ints, curved: Bools
) -> tuple[Floats, Floats, Floats]:
    """Stiffness and force recovery in global freedoms, and each corner's share of the area."""
    local = (corners - corners.mean(axis=1, keepdims=True)) @ axes.swapaxes(1, 2)
    shapes = sample_shapes(local[:, :, :2])
    thickness, modulus, poisson = shells.thickness[chunk], shells.modulus[chunk], shells.poisson[chunk]
    stretch = 1.0 if shells.stretch_factor is None else shells.stretch_factor[chunk]
    k_membrane, n = membrane(
        shapes, modulus * thickness, poisson, shells.shear_factor[chunk], curved, stretch
    )
    cross = 1.0 if shells.cross_factor is None else shells.cross_factor[chunk]
    k_plate, m = plate(shapes, thickness, modulus * shells.bending_factor[chunk], poisson, curved, cross)
    in_plane, across = _transformations(axes, local[:, :, 2])
    stiffness = in_plane.swapaxes(1, 2) @ k_membrane @ in_plane + across.swapaxes(1, 2) @ k_plate @ across
    return stiffness, np.concatenate([n @ in_plane, m @ across], axis=1), shapes.weights @ shapes.values


def _axes(corners: Floats, shells: Shells) -> Floats:
    last = np.where(shells.nodes[:, 3:] < 0, corners[:, 2], corners[:, 3])
    normal = np.cross(corners[:, 2] - corners[:, 0], last - corners[:, 1])
    y_axis = np.cross(normal, shells.x_axis)
    axes = np.stack([np.cross(y_axis, normal), y_axis, normal], axis=1)
    size = np.linalg.norm(axes, axis=2, keepdims=True)
    if not (size > 0).all():
        raise ValueError("a shell element has no area, or its x axis lies along its normal")
    return axes / size


def _transformations(axes: Floats, warp: Floats) -> tuple[Floats, Floats]:
    """Global freedoms to those of the membrane (u, v, rz) and of the plate (w, rx, ry).

    A corner off the mean plane reaches it on a rigid arm, so a warped element stays in equilibrium.
    """
    count, corners = warp.shape
    local = np.zeros((count, 6, corners, corners, 6))
    for corner in range(corners):
        block = local[:, :, corner, corner]
        block[:, :3, :3] = block[:, 3:, 3:] = axes
        block[:, 0, 3:] = -warp[:, corner, None] * axes[:, 1]
        block[:, 1, 3:] = warp[:, corner, None] * axes[:, 0]
    flat = (count, 3 * corners, 6 * corners)
    return local[:, [0, 1, 5]].reshape(flat), local[:, 2:5].reshape(flat)
