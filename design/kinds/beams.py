"""A beam of the model: its forces, and what its checks leave out."""

from dataclasses import replace

from analysis.forces.beam_core import THINNEST_WEB, with_core
from analysis.forces.beam_slabs import hidden_in
from analysis.forces.members import BeamForces
from analysis.forces.relief import beam_relief, unrelieved
from design.basis import Basis
from design.kinds.member import Member
from design.members.beam import design_beam
from design.results import MemberDesign


def _found(member: Member) -> tuple[BeamForces | None, str]:
    """Its forces by solved case, if it has a web; and why they or that web cannot be relied on."""
    piece, forces, beam = member.piece, member.forces, member.as_beam
    if piece.bar.section.outline.geom_type != "Polygon" or piece.bar.section.outline.interiors:
        return None, "hollow concrete sections, and those in several parts, are not designed"
    why, core = "", with_core(beam, piece)
    if core is None:
        if piece.bar.uniform or beam.width < THINNEST_WEB:
            return None, f"it has no rectangular web {THINNEST_WEB * 1e3:g} mm wide to hold bars"
        why, core = (
            "holes or notches cut through it, and are not checked; the bars suit its typical section",
            beam,
        )
    loaded = unrelieved(core, piece, forces, member.study.take_down)
    return (core, why or loaded) if isinstance(loaded, str) else (loaded, why)


def demand(member: Member) -> BeamForces | str:
    beam, why = _found(member)
    if beam is None:
        return why
    hidden = bool(hidden_in(member.piece, member.forces))
    return replace(beam, forces=member.cases(beam.forces), punches_with_slab=hidden)


def design(beam: BeamForces, basis: Basis) -> MemberDesign:
    return design_beam(beam, basis)


def unchecked(member: Member) -> str:
    for upper, lower, length in member.bearings():
        if upper.role == "beam" and lower.part.founding and length > 0.5 * upper.bar.length:
            return "it lies along a foundation, and bending on the soil is not analysed yet"
    return _found(member)[1] or beam_relief(member.piece, member.forces.first)
