"""A verdict for every part of a building: its design, or the reason why it has none."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from functools import cache, lru_cache, partial

from analysis.lanes import begun
from analysis.load_path.pieces import Piece
from analysis.load_path.runs import Group, floors_of, runs_of
from analysis.model.parts import Part
from analysis.study import Study
from design.basis import Basis
from design.detailing.detailer import Detailer, detailed_stair
from design.foundations.building import Foundations, design_foundations
from design.foundations.ground import Overstrong
from design.guard import guarded
from design.kinds import Demand, decks, kind_of, masonry, out_of_scope, stairs, steel
from design.kinds.member import Member
from design.results import MemberDesign, combine, withheld
from design.seismic.frames import Frames
from design.seismic.systems import unbuilt
from design.steel.framing.given import is_steel_member

_BATCH = 4
_RECENT = 256  # members that keep their forces
_OPEN = "its surface does not close, so its size is an estimate"


def verdicts(
    study: Study, basis: Basis | None, named: Callable[[str], str] = str
) -> tuple[dict[str, MemberDesign], Foundations]:
    """By GlobalId, which `named` makes for a proposed footing. Without a basis nothing is designed."""
    pieces = defaultdict(list)
    for piece in study.structure.pieces:
        pieces[piece.part.id].append(piece)
    joints = study.structure.paths.joints
    frame = study.structure.frame
    groups = {
        piece.index: group
        for group in (*runs_of(frame, joints), *floors_of(frame, joints))
        for piece in group
    }
    member_of = lru_cache(_RECENT)(partial(Member, groups=groups, study=study))
    design, overstrong = (
        _designer(study, basis, groups, member_of) if basis and study.forces else (None, None)
    )

    bars = {
        part.id: list(map(member_of, pieces[part.id]))
        for part in study.structure.parts
        if is_steel_member(part) and not _refusal(part, pieces[part.id], study, basis)
    }
    of_steel = steel.designs(study, bars, basis) if basis else {}

    def verdict(part: Part) -> MemberDesign:
        if refused := _refusal(part, pieces[part.id], study, basis):
            return refused
        assert basis and design
        if part.founding:
            return _founded(part, pieces[part.id], study, foundations)
        if part.role == "stair":
            own = _basis_of(part, study, basis)
            return guarded(part.id, lambda: detailed_stair(part, own, partial(stairs.verdict, part, study)))
        if part.id in of_steel:
            return withheld(of_steel[part.id], _doubt(part, pieces[part.id], study))
        members = map(member_of, pieces[part.id])
        if not part.concrete:
            return combine(
                [guarded(part.id, partial(_other, each, _basis_of(part, study, basis))) for each in members]
            )
        return combine([guarded(part.id, partial(_verdict, member, design)) for member in members])

    raised = [part for part in study.structure.parts if not part.founding]
    # The slowest first, and then those that are neighbours, as they share much of their working.
    queue = sorted(raised, key=lambda part: (part.role in ("beam", "column"), round(part.body.bounds[1, 2])))
    with begun(verdict, queue, _BATCH if design else len(queue) + 1) as finish:
        found = cache(lambda: {part.id: each for part, each in zip(queue, finish(), strict=True)})
        foundations = (
            design_foundations(study, basis, overstrong, named, found)
            if basis and overstrong
            else Foundations()
        )
        above = {part.id: found()[part.id] for part in raised}
    below = {part.id: verdict(part) for part in study.structure.parts if part.founding}
    return above | below | {each.part.id: each.design for each in foundations.proposals}, foundations


def _founded(part: Part, pieces: list[Piece], study: Study, foundations: Foundations) -> MemberDesign:
    design = foundations.designs.get(part.id, MemberDesign("not_designed", "it has no usable plan"))
    return withheld(design, _doubt(part, pieces, study))


def _doubt(part: Part, pieces: list[Piece], study: Study) -> str:
    doubts = filter(None, (study.doubts.get(piece.index) for piece in pieces))
    return next(doubts, "") if part.body.closed else _OPEN


def _basis_of(part: Part, study: Study, basis: Basis) -> Basis:
    """Its cases are those of the forces."""
    assert study.response
    concrete = part.fabric.strength or basis.concrete
    return replace(basis, concrete=concrete, combinations=study.response.combinations)


def _designer(
    study: Study, basis: Basis, groups: dict[int, Group], member_of: Callable[[Piece], Member]
) -> tuple[Callable[[Piece], MemberDesign], Overstrong]:
    assert study.forces and study.response
    detailer = Detailer(study.response)

    def demand(piece: Piece) -> tuple[Demand | str, Basis]:
        own = _basis_of(piece.part, study, basis)
        if refused := _refusal(piece.part, [piece], study, basis):
            return refused.reason, own
        if not piece.part.concrete:
            return "it is not concrete", own  # a frame's joint asks this of its neighbours
        member = member_of(piece)
        quake = member.response.quake_at(piece.index)
        found, own = kind_of(piece).demand(member), replace(own, ductility=quake.ductility if quake else None)
        return found, own if isinstance(found, str) else detailer.prepare(member, found, own)

    def alone(piece: Piece, demand: Demand | str, basis: Basis) -> MemberDesign:
        if isinstance(demand, str):
            return MemberDesign("not_designed", demand)
        found = detailer.anchorable(piece, basis, partial(kind_of(piece).design, demand))
        return withheld(found, unbuilt(basis.ductility))

    if basis.ductility:
        frames = Frames(study.response, groups, demand, alone)
        return lambda piece: detailer.finish(piece, frames.design(piece)), frames.overstrong
    return lambda piece: detailer.finish(piece, alone(piece, *demand(piece))), lambda _, own: own


def _refusal(part: Part, pieces: list[Piece], study: Study, basis: Basis | None) -> MemberDesign | None:
    if part.ignored:
        return MemberDesign("ignored", part.ignored)
    if part.role == "non_structural":
        return MemberDesign("load_only", part.why)
    if any(piece.index in study.structure.unstable for piece in pieces):
        return MemberDesign("not_designed", "it is part of a mechanism")
    if any(piece.index not in study.structure.paths.graph for piece in pieces):
        return MemberDesign("not_designed", "it has no path to the ground")
    if basis is None:
        return MemberDesign("not_designed", "check designs no members")
    if why := out_of_scope(part):
        return MemberDesign("not_designed", why)
    if study.forces is None:
        return MemberDesign("not_designed", "no structure stands on it")
    return None


def _other(member: Member, basis: Basis) -> MemberDesign:
    piece = member.piece
    if piece.part.fabric.family == "masonry":
        found = _of_piece(masonry.verdict(member, basis), piece)
    elif piece.is_bar:
        found = MemberDesign("not_designed", "it is made of both bars and plates")
    else:
        found = decks.verdict(member, basis)
    return withheld(found, _doubt(piece.part, [piece], member.study))


def _verdict(member: Member, design: Callable[[Piece], MemberDesign]) -> MemberDesign:
    piece, found = member.piece, _of_piece(design(member.piece), member.piece)
    if not piece.part.body.closed:
        return withheld(found, _OPEN)
    return withheld(found, member.study.doubts.get(piece.index) or kind_of(piece).unchecked(member))


def _of_piece(design: MemberDesign, piece: Piece) -> MemberDesign:
    bars = tuple(replace(each, piece=piece.index) for each in design.bars)
    moments = tuple(replace(each, piece=piece.index) for each in design.moments)
    return replace(design, bars=bars, moments=moments)
