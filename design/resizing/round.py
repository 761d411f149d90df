"""One analysis of the building, with the sizes that it was made for."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeAlias

from analysis.arrays import Floats
from analysis.load_path.pieces import GROUND, Joint, Piece, by_piece
from analysis.load_path.runs import Group, floors_of, runs_of
from analysis.steel.framing import framing_of
from analysis.study import Study
from design.basis import Basis
from design.foundations.building import Foundations
from design.kinds.member import Member
from design.resizing.forms import Form, Size
from design.resizing.members import Members
from design.resizing.sections import SteelForm
from design.results import MemberDesign
from design.steel.framing.restraints import Steelwork

Wanted: TypeAlias = Iterator[tuple[str, Size]]  # sizes by GlobalId


@dataclass(frozen=True, eq=False)
class Round:
    study: Study
    basis: Basis
    designs: Mapping[str, MemberDesign]
    foundations: Foundations
    members: Members
    sizes: Mapping[str, Size]  # of those that have changed

    @cached_property
    def pieces(self) -> Mapping[str, list[Piece]]:
        found = defaultdict(list)
        for piece in self.study.structure.pieces:
            found[piece.part.id].append(piece)
        return found

    @cached_property
    def steelwork(self) -> Steelwork:
        assert self.study.response
        return Steelwork(self.study.response.forces, framing_of(self.study.structure))

    @cached_property
    def combined(self) -> Basis:
        assert self.study.response
        return replace(self.basis, combinations=self.study.response.combinations)

    @cached_property
    def _groups(self) -> Mapping[int, Group]:
        frame, joints = self.study.structure.frame, self.study.structure.paths.joints
        groups = (*runs_of(frame, joints), *floors_of(frame, joints))
        return {piece.index: group for group in groups for piece in group}

    @cached_property
    def _joints(self) -> Mapping[int, list[Joint]]:
        return by_piece(self.study.structure.paths.joints)

    def member(self, piece: Piece) -> Member:
        return Member(piece, self._groups, self.study)

    def around(self, pieces: Sequence[Piece]) -> Iterator[tuple[Piece, Joint]]:
        """What is joined to these pieces."""
        for piece in pieces:
            for joint in self._joints[piece.index]:
                if (other := joint.other(piece.index)) != GROUND:
                    yield self.study.structure.pieces[other], joint

    def bounds(self, key: str) -> Floats:
        parts = (*self.study.structure.parts, *(each.part for each in self.foundations.proposals))
        return next(part for part in parts if part.id == key).body.bounds

    def size(self, key: str) -> Size:
        return self.sizes.get(key) or self.members.able(key).drawn

    def concrete(self, key: str) -> Form | None:
        return form if isinstance(form := self.members.form(key), Form) else None

    def steel(self, key: str) -> SteelForm | None:
        return form if isinstance(form := self.members.form(key), SteelForm) else None

    def grown(self, key: str, *more: tuple[Floats, float]) -> Wanted:
        """A concrete part, larger by so much in each of these directions. Any other gives nothing."""
        if form := self.concrete(key):
            by_side = [max(each) for each in zip(*(form.towards(*pair) for pair in more), strict=True)]
            yield key, form.grown(self.size(key), by_side)
