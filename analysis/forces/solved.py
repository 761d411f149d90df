"""The solution, looked up by piece and by joint."""

from collections.abc import Callable, Hashable
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from analysis.arrays import Floats
from analysis.fem.model import Loads, Solution
from analysis.geometry.mesh import cross
from analysis.idealise.analytical import Analytical
from analysis.idealise.loading import DOWN
from analysis.load_path.pieces import Joint, by_piece
from analysis.load_path.structure import Structure
from analysis.model.options import Options

Found = TypeVar("Found")


class Forces:
    """Of the gravity cases to first order or, given those as `first`, of all the cases that were solved.

    `likeness` (cases, gravity cases) says how much of each gravity case a case is like.
    """

    def __init__(
        self,
        structure: Structure,
        analytical: Analytical,
        loads: Loads,
        solution: Solution,
        options: Options,
        first: "Forces | None" = None,
        likeness: Floats | None = None,
    ) -> None:
        self.structure, self.pieces, self.options = structure, structure.pieces, options
        self.analytical, self.solution, self.loads = analytical, solution, loads
        self.first, self.likeness = first or self, np.eye(DOWN.stop) if likeness is None else likeness
        self.cases = slice(0, len(self.likeness))
        self.around = by_piece(self.analytical.joints)

    @cached_property
    def _found(self) -> dict[Hashable, Any]:
        return {}

    def once(self, find: Callable[..., Found], *arguments: Hashable) -> Found:
        """`find(*arguments, self)`, for what several members need."""
        if (key := (find, arguments)) not in self._found:
            self._found[key] = find(*arguments, self)
        return self._found[key]

    @cached_property
    def _at_joints(self) -> dict[Joint, Floats]:
        analytical, links = self.analytical, self.analytical.links
        supports = np.flatnonzero(links.support_joint >= 0)
        nodes = np.concatenate([links.ties.node, supports])
        owners = np.concatenate([links.tie_joint, links.support_joint[supports]])
        forces = np.concatenate(
            [self.solution.tie_forces[self.cases], self.solution.reactions[self.cases][:, supports]], axis=1
        )
        forces[..., 3:] += np.cross(analytical.model.points[nodes], forces[..., :3])
        totals = np.zeros((len(analytical.joints), *forces.shape[::2]))
        np.add.at(totals, owners, forces.transpose(1, 0, 2))
        return dict(zip(analytical.joints, totals, strict=True))

    def on(self, index: int, joint: Joint, about: Floats) -> Floats:
        """(cases, 6): what a joint puts on one of its two pieces, with moments about a point."""
        force = self._at_joints[joint] * (1.0 if joint.carried == index else -1.0)
        return np.hstack([force[:, :3], force[:, 3:] - cross(about, force[:, :3])])

    def lift(self, index: int, joint: Joint) -> Floats:
        """The upward force that a joint puts on one of its pieces, by case."""
        return self._at_joints[joint][:, 2] * (1.0 if joint.carried == index else -1.0)

    def along(self, index: int, whole: bool = False) -> tuple[Floats, Floats]:
        """A bar's stations and its forces there; unless `whole`, none within a rigid joint."""
        member = self.analytical.bars[index]
        forces = self.solution.frame_forces[self.cases, self.analytical.elements[index]]
        stations = np.column_stack([member.stations[:-1], member.middles, member.stations[1:]])
        keep = ~(member.in_joint & self.options.rigid_joints)
        if whole or not keep.any():
            keep = np.ones_like(keep)
        return stations[keep].ravel(), np.ascontiguousarray(forces[:, keep], float).reshape(
            len(forces), -1, 6
        )

    def shells(self, index: int) -> Floats:
        return np.asarray(self.solution.shell_forces[self.cases, self.analytical.elements[index]], float)

    def moved(self, index: int, cases: slice | None = None) -> Floats:
        """(cases, nodes, 3): how a piece's nodes move."""
        return self.solution.displacements[cases or self.cases, self.analytical.nodes[index], :3]

    def at_base(self, index: int) -> Floats:
        """A column's or wall's compression at its base, by case."""
        piece = self.pieces[index]
        if piece.is_bar:
            stations, forces = self.along(index, whole=True)
            feet = [piece.bar.along(joint.on_carried)[0] for joint in self.structure.paths.supports(index)]
            return -forces[:, min(np.searchsorted(stations, min(feet) + 1e-6), len(stations) - 1) // 3 * 3, 0]
        supports = [joint for joint in self.around[index] if joint.carried == index and joint.bearing]
        return sum((self.lift(index, joint) for joint in supports), np.zeros(self.cases.stop))
