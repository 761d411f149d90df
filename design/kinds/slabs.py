"""A slab of the model: its forces, and what its checks leave out."""

from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np
import shapely

from analysis.forces.members import SlabForces
from analysis.forces.slab_types import ProfiledSlab
from analysis.forces.slabs import slab_forces
from analysis.idealise.drops import host_of
from analysis.idealise.profile import ribs_of
from analysis.load_path.pieces import Piece
from analysis.roles.understand import ASSUMED
from design.basis import Basis
from design.kinds.capitals import capital_doubt
from design.kinds.member import Member
from design.members.ribbed import design_ribbed
from design.members.slab import design_slab
from design.results import MemberDesign

_AROUND = 1.5  # m of slab round a drop panel that is checked with it
_STEEP = 0.7  # the z of its normal
_HEAVY = 3e3  # N/m3: a filler that weighs more than this is no mere void


@dataclass(frozen=True, eq=False)
class DropPanel(ProfiledSlab):
    """The slab over and round a drop panel, whose bars belong to that slab."""


def demand(member: Member) -> SlabForces | str:
    piece, cases, structure = member.piece, member.cases, member.study.structure
    if host := host_of(piece, structure):
        whole = demand(replace(member, piece=host))
        return _round(piece, host, whole) if isinstance(whole, ProfiledSlab) else whole
    slab = slab_forces(piece, member.group, member.forces)
    if slab.profile.refusal:
        return slab.profile.refusal
    if piece.part.fabric.special == "ribbed" and not slab.profile.ribs:
        return "its name says that it is ribbed, but the model draws no ribs or voids"
    return replace(
        slab,
        forces=cases(slab.forces),
        pressure=cases(slab.pressure),
        punches=tuple(replace(punch, forces=cases(punch.forces)) for punch in slab.punches),
        bays=tuple(replace(bay, sag=cases(bay.sag)) for bay in slab.bays),
    )


def _round(drop: Piece, host: Piece, slab: ProfiledSlab) -> DropPanel:
    outline = shapely.multipoints(host.panel.local(drop.corners)[:, :2]).convex_hull
    near = shapely.dwithin(outline, shapely.points(slab.cells.mean(axis=1)), _AROUND)
    profile = slab.profile
    own: dict[str, Any] = {
        "cells": slab.cells[near],
        "forces": slab.forces[:, near],
        "pressure": slab.pressure[:, near],
        "punches": tuple(each for each in slab.punches if outline.contains(each.outline.centroid)),
        "bays": (),
        "shell": None,
        "profile": replace(
            profile,
            heights=profile.heights[:, near],
            inertia=profile.inertia[near],
            ribbed=profile.ribbed[near],
        ),
    }
    return DropPanel(**({field.name: getattr(slab, field.name) for field in fields(slab)} | own))


def design(slab: SlabForces, basis: Basis) -> MemberDesign:
    if isinstance(slab, ProfiledSlab) and slab.profile.ribs:
        found = design_ribbed(slab, basis)
    else:
        found = design_slab(slab, basis)
    if isinstance(slab, DropPanel):
        checks = tuple(each for each in found.checks if not each.name.endswith("strip"))
        return MemberDesign(found.status, found.reason, checks, moments=found.moments)
    return found


def unchecked(member: Member) -> str:
    piece = member.piece
    if piece.part.fabric.reason == ASSUMED and abs(piece.panel.axes[2, 2]) < 0.97:
        return "nothing says that it is concrete, and sloping roofs seldom are"
    return _stacked(member) or _as_a_wall(member) or _heavy_fillers(member) or capital_doubt(member)


def _stacked(member: Member) -> str:
    for upper, lower, _ in member.bearings():
        stacked = upper.role == lower.role == "slab" and lower.share_over(upper.plan) > 0.5
        if stacked and not host_of(lower, member.study.structure):
            return "slabs that lie one on another are not checked where they meet, but for a drop panel"
    return ""


def _as_a_wall(member: Member) -> str:
    piece = member.piece
    if abs(piece.panel.axes[2, 2]) >= _STEEP:
        return ""
    if ribs_of(piece):
        return "it is steep enough to act as a wall, and only solid slabs are designed as shells"
    carries = any(upper.part is not piece.part and upper.part.concrete for upper, _, _ in member.bearings())
    if carries and member.response.quake_at(piece.index):
        return "it is steep and carries other members, but is not detailed as a wall for an earthquake"
    return ""


def _heavy_fillers(member: Member) -> str:
    """Void formers are taken to weigh nothing."""
    part = member.piece.part
    low, high = part.body.bounds
    for other in member.study.structure.parts if part.voided else ():
        inside = np.all((low <= other.body.centroid) & (other.body.centroid <= high))
        named = other.hint == "void_former" and other.ignored and other.element.materials
        if inside and named and other.fabric.unit_weight > _HEAVY:
            return f"its filler blocks are of {other.fabric.name}, whose weight is not in the loads"
    return ""
