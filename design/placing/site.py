"""What each kind of member's bars are placed from, and what placing gives."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from analysis.load_path.pieces import Piece
from analysis.model.parts import Part
from analysis.study import Study
from analysis.working import shown
from design.basis import Basis
from design.foundations.building import Foundations
from design.placing.bars import Bars
from design.placing.concrete import Concrete
from design.placing.layered import cores_of
from design.results import BarSet, Check, MemberDesign
from design.sheet import ratio

ANCHORAGE = "anchorage as placed"


def anchorage_check(formula: str, needed: float, had: float, unit: str, place: str = "") -> Check:
    """Its clause is filled in when it joins the member's checks."""
    demand, capacity = shown(needed, unit), shown(had, unit)
    return Check(ANCHORAGE, "", formula, demand, capacity, unit, float(ratio(needed, had)), "", place)


@dataclass(frozen=True, eq=False)
class Site:
    study: Study
    designs: Mapping[str, MemberDesign]  # by GlobalId, with the proposed footings
    foundations: Foundations
    basis: Basis

    @cached_property
    def parts(self) -> dict[str, Part]:
        return self.foundations.with_proposed(self.study.structure.parts)

    @cached_property
    def concrete(self) -> Concrete:
        """All the structural concrete that is cast in place, or has bars of ours."""
        structure = (
            part for part in self.parts.values() if part.role != "non_structural" and not part.ignored
        )
        return Concrete(part for part in structure if part.cast or self.reinforced(part))

    @cached_property
    def _cores(self) -> dict[str, Part]:
        return cores_of(self.concrete.parts)

    def core(self, part: Part) -> Part:
        """With only its concrete for a body."""
        return self._cores.get(part.id, part)

    def reinforced(self, part: Part) -> bool:
        return part.concrete and bool(self.designs[part.id].bars)

    def basis_of(self, part: Part) -> Basis:
        return replace(self.basis, concrete=part.fabric.strength or self.basis.concrete)

    def pieces(self, role: str) -> Iterator[tuple[Piece, tuple[BarSet, ...]]]:
        """The beams, columns, slabs or walls of concrete that have bars, each with its own."""
        for piece in self.study.structure.pieces:
            if piece.role == role and self.reinforced(piece.part):
                sets = tuple(each for each in self.designs[piece.part.id].bars if each.piece == piece.index)
                if sets:
                    yield piece, sets


@dataclass(eq=False)
class Placed:
    """The mappings are by GlobalId. The first two hold clauses such as "its top bars do not fit"."""

    bars: list[Bars] = field(default_factory=list)
    shortfalls: dict[str, str] = field(default_factory=dict)  # less steel than a check relied on: no pass
    remarks: dict[str, str] = field(default_factory=dict)  # what is left to the detailer: a warning
    failures: dict[str, Check] = field(default_factory=dict)  # of shortfalls that no detailing can mend
