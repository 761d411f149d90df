"""Each member's own cover and bars before it is designed, and its cover, anchorage and laps afterwards."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

from analysis.forces.members import BeamForces, ColumnForces
from analysis.load_path.pieces import Piece
from analysis.model.parts import Part
from analysis.response import Response
from design.basis import Basis
from design.codes.exposure import out_of_doors, own_class
from design.codes.protocol.bond import Embedded
from design.codes.protocol.cover import Heated
from design.codes.terms import Kind
from design.detailing.bars import capped, sizes
from design.detailing.beam_ends import EndSupport, in_support, with_end_anchorage, with_onward_bars
from design.detailing.conditions import conditions_of, unread
from design.detailing.cover import bars_within, chosen_cover
from design.detailing.cover_checks import with_cover
from design.detailing.holds import with_pulls
from design.detailing.layers import Crossings
from design.detailing.lengths import with_column_laps, with_lengths
from design.detailing.setting import buried_pieces, end_supports, size_of
from design.kinds import Demand
from design.kinds.member import Member
from design.results import MemberDesign, withheld

_KINDS: dict[str, Kind] = {"beam": "beam", "column": "column", "wall": "wall"}  # else a slab
_THINNEST_MAIN, _THINNEST_IN_A_HINGE = 0.012, 0.0158
_FLIGHT = Heated("slab", 0.15)  # stands for a stair until its bars show how thick it is


class _Brief(NamedTuple):
    basis: Basis
    size: Heated | None
    forces: BeamForces | ColumnForces | None
    supports: tuple[EndSupport, ...]
    checked: tuple[MemberDesign, MemberDesign] | None = None  # a design, and the same with its anchorage


def covered(basis: Basis, kind: Kind, size: Heated | None) -> Basis:
    """With the cover that its conditions need, unless one is given, the bars that suit that cover
    and the limit on cracks that suits its exposure."""
    code, mat, conditions = basis.code, basis.materials, basis.conditions
    if kind != "pad" and any(
        code.cover.CLASSES[own_class(code, one)] != "indoors" for one in conditions.exposure
    ):
        basis = replace(basis, code=out_of_doors(code))
    if basis.cover is None:
        cover = chosen_cover(code, mat, basis.series, conditions, kind, size)
        if not conditions.exposure and cover == basis.cover_of(kind):
            return basis
        basis = replace(basis, cover=cover)
    return replace(basis, series=bars_within(code, mat, basis.series, conditions, kind, basis.cover_of(kind)))


def _own(part: Part, basis: Basis, buried: bool) -> Basis:
    cover = part.given.cover or part.element.cover or basis.cover
    conditions = conditions_of(part, basis.conditions, buried)
    return replace(basis, cover=cover, conditions=conditions, footing=part.founding)


def _for_hinges(basis: Basis, beam: BeamForces, supports: tuple[EndSupport, ...]) -> Basis:
    """Capacity design cannot be tried twice, so it is offered only the bars that a column can anchor."""
    cover, bond = basis.cover_of("beam") + 0.010, basis.code.bond

    def fits(diameter: float, support: EndSupport) -> bool:
        loose = Embedded(diameter, 1.0, cover, 2 * diameter, linked=True, tied=True)
        bar, room = in_support(loose, support, beam.width)
        return not support.column or bond.in_support(basis.materials, bar, True, True) <= room

    thinnest, *others = (bar.diameter for bar in sizes(basis.series, _THINNEST_IN_A_HINGE))
    thickest = max([thinnest, *(size for size in others if all(fits(size, one) for one in supports))])
    return replace(basis, series=capped(basis.series, thickest))


class Detailer:
    """Remembers what it found of each piece from `prepare` until `finish`."""

    def __init__(self, response: Response) -> None:
        self._buried = buried_pieces(response)
        self._crossings = cache(partial(Crossings, response.forces))
        self._briefs: dict[Piece, _Brief] = {}
        self._covers: dict[Piece, float] = {}

    def _cover(self, basis: Basis, beam: Piece) -> float:
        """A neighbour's forces are not known, so its fire rating is taken to ask for no more."""
        if beam not in self._covers:
            own = _own(beam.part, replace(basis, concrete=beam.part.fabric.strength or basis.concrete), False)
            self._covers[beam] = covered(own, "beam", None).cover_of("beam")
        return self._covers[beam]

    def prepare(self, member: Member, demand: Demand, basis: Basis) -> Basis:
        piece, buried = member.piece, member.piece.index in self._buried
        size = size_of(member, demand, buried or bool(piece.part.element.is_external))
        crossings = self._crossings(bool(basis.code.detailing.PAST_A_BEND))
        basis = replace(basis, layers=crossings.layers(piece, partial(self._cover, basis)))
        basis = covered(_own(piece.part, basis, buried), _KINDS.get(piece.role, "slab"), size)
        supports = tuple(end_supports(member, demand)) if isinstance(demand, BeamForces) else ()
        if (
            supports
            and basis.ductility
            and basis.ductility.category != "A"
            and basis.ductility.detailing != "dcl"
        ):
            basis = _for_hinges(basis, demand, supports)
        kept = demand if isinstance(demand, BeamForces | ColumnForces) else None
        self._briefs[piece] = _Brief(basis, size, kept, supports)
        return basis

    def anchorable(self, piece: Piece, basis: Basis, design: Callable[[Basis], MemberDesign]) -> MemberDesign:
        """A beam whose bars cannot be anchored is tried with thinner ones."""
        first, brief = design(basis), self._briefs.get(piece)
        if not brief or not isinstance(beam := brief.forces, BeamForces) or first.status == "fail":
            return first
        found = first
        while found.status != "fail":
            anchored = with_end_anchorage(found, basis, beam, brief.supports)
            if anchored.status != "fail":
                self._briefs[piece] = brief._replace(checked=(found, anchored))
                return found
            thickest = max(each.diameter for each in found.bars if each.role in ("top", "bottom"))
            thinner = [bar for bar in sizes(basis.series, _THINNEST_MAIN) if bar.diameter < thickest]
            if not thinner:
                break
            found = design(replace(basis, series=capped(basis.series, thinner[-1].diameter)))
        return first

    def finish(self, piece: Piece, design: MemberDesign) -> MemberDesign:
        if not design.bars or piece not in self._briefs:
            return design
        basis, size, forces, supports, checked = self._briefs.pop(piece)
        kind = _KINDS.get(piece.role, "slab")
        if isinstance(forces, BeamForces):
            known = checked[1] if checked and checked[0] is design else None
            design = known or with_end_anchorage(design, basis, forces, supports)
            design = with_onward_bars(design, basis, forces, supports)
        if isinstance(forces, ColumnForces):
            design = with_pulls(with_column_laps(design, basis, forces), basis, forces)
        cast = forces.depth if isinstance(forces, BeamForces) else piece.high - piece.low
        design = with_lengths(design, basis, kind, size.width if size and kind == "slab" else cast)
        return withheld(with_cover(design, basis, kind, size), unread(piece.part))


def footing_basis(part: Part, basis: Basis, kind: Kind) -> Basis:
    own = _own(part, replace(basis, concrete=part.fabric.strength or basis.concrete), False)
    return covered(own, kind, None)


def detailed_footing(
    part: Part, design: MemberDesign, basis: Basis, height: float, kind: Kind = "pad"
) -> MemberDesign:
    """`basis` is the part's own. The mesh of a slab on the ground lies near its top, away from the soil."""
    design = with_lengths(design, basis, kind, height)
    meshed = part.role == "ground_slab" and design.cover != basis.cover_of(kind)
    return withheld(design if meshed else with_cover(design, basis, kind, None), unread(part))


def detailed_stair(part: Part, basis: Basis, design: Callable[[Basis], MemberDesign]) -> MemberDesign:
    basis = covered(_own(part, basis, False), "slab", _FLIGHT)
    found = design(basis)
    depths = [each.effective_depth + each.diameter / 2 for each in found.bars if each.effective_depth]
    if not depths or found.cover is None:
        return found
    size = Heated("slab", round(min(depths) + found.cover, 4))
    return withheld(
        with_cover(with_lengths(found, basis, "slab", size.width), basis, "slab", size), unread(part)
    )
