"""All the elements of a model, on all freedoms, before supports and ties."""

from dataclasses import dataclass

from scipy.sparse import csr_array

from analysis.arrays import Floats
from analysis.fem.frames import FrameElements, frame_elements
from analysis.fem.model import Loads, Model
from analysis.fem.shells import ShellElements, shell_elements


@dataclass(frozen=True, eq=False)
class Assembly:
    frames: FrameElements
    shells: ShellElements

    def stiffness(self) -> csr_array:
        return self.frames.stiffness() + self.shells.stiffness

    def resistance(self, displacements: Floats) -> Floats:
        """Stiffness times displacements (freedoms, cases), with less round-off than the matrix gives."""
        forces = self.frames.resistance(displacements)
        forces += self.shells.stiffness @ displacements
        return forces

    def nodal_loads(self, loads: Loads) -> Floats:
        """(freedoms, cases)"""
        cases, nodes, _ = loads.nodal.shape
        applied = self.frames.nodal_loads(loads.frame).reshape(nodes, 6, cases)
        applied += loads.nodal.transpose(1, 2, 0)
        applied[:, :3] += self.shells.nodal_loads(loads.shell)
        return applied.reshape(6 * nodes, cases)


def assemble(model: Model) -> Assembly:
    shells = shell_elements(model.points, model.shells, model.bare_sides)
    return Assembly(frame_elements(model.points, model.frames), shells)
