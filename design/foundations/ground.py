"""What every footing of one building is designed with."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from analysis.foundations.bed import Bed, Foot
from analysis.foundations.cover import Cover
from analysis.load_path.pieces import Piece
from analysis.study import Study
from design.basis import Basis
from design.results import MemberDesign

Overstrong = Callable[[Sequence[Piece], Basis], Basis]
Above = Callable[[], Mapping[str, MemberDesign]]  # waits for the designs of what stands on the footings


@dataclass(frozen=True, eq=False)
class Ground:
    study: Study
    given: Basis  # the building's
    basis: Basis  # of a footing that states nothing of its own
    cover: Cover
    feet: Sequence[Foot]  # all of the building's
    overstrong: Overstrong
    above: Above = dict

    def basis_for(self, bed: Bed, basis: Basis) -> Basis:
        """With the earthquake that capacity design asks of the foundation of these columns and walls."""
        standing = sorted({foot.piece for foot in bed.feet if foot.kind != "load"})
        return self.overstrong([self.study.structure.pieces[index] for index in standing], basis)
