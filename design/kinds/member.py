"""A piece with all that its forces are found from."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

from analysis.arrays import Floats
from analysis.forces.beams import beam_forces
from analysis.forces.member_cases import MemberCases
from analysis.forces.members import BeamForces
from analysis.forces.relief import shed_load
from analysis.forces.solved import Forces
from analysis.load_path.pieces import GROUND, Piece
from analysis.load_path.runs import Group
from analysis.response import Response
from analysis.study import Study


@dataclass(frozen=True, eq=False)
class Member:
    piece: Piece
    groups: Mapping[int, Group]  # by piece: the run of bars, or the floor, that it belongs to
    study: Study

    @property
    def response(self) -> Response:
        assert self.study.response
        return self.study.response

    @property
    def forces(self) -> Forces:
        return self.response.forces

    @property
    def group(self) -> Group:
        return self.groups[self.piece.index]

    @cached_property
    def cases(self) -> MemberCases:
        return self.response.cases_of(self.piece.index)

    @cached_property
    def as_beam(self) -> BeamForces:
        return beam_forces(self.piece, self.group, self.forces)

    def shed(self) -> Floats:
        """By solved case: the compression that the take-down gives a column beyond the analysis's."""
        return self.forces.likeness @ shed_load(
            self.piece, self.group, self.forces.first, self.study.take_down
        )

    def bearings(self) -> Iterator[tuple[Piece, Piece, float]]:
        """The upper piece, the lower piece and the length of each bearing that this one takes part in."""
        for joint in self.forces.around[self.piece.index]:
            if joint.bearing and joint.carrier != GROUND:
                yield self.forces.pieces[joint.carried], self.forces.pieces[joint.carrier], joint.length
