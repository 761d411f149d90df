"""What the solution itself shows to be wrong with the structure."""

from collections import defaultdict

import numpy as np

from analysis.forces.solved import Forces
from analysis.idealise.pins import LARGE_MOVEMENT
from analysis.idealise.settle import Settled
from analysis.load_path.doubt import LIFTS_OFF, NEEDS_FIXITY
from analysis.load_path.pieces import GROUND, Piece
from analysis.load_path.review import ids
from analysis.model.findings import Finding, Severity

_LOCKED = 1.5  # times the dead load
_HELD_DOWN = 0.1  # of a member's load; the corners of any slab lift by less


def solver_faults(settled: Settled, forces: Forces | None) -> tuple[dict[int, str], list[Finding]]:
    """The pieces whose forces cannot be trusted, with the reason, and the findings."""
    pieces, findings = settled.structure.pieces, []
    faults: dict[int, str] = {}
    if unstable := ids(pieces[index].part for index in settled.structure.unstable):
        message = f"{len(unstable)} elements can move without straining: they are set aside, with their load."
        findings.append(Finding("mechanism", "error", message, unstable))
    for kind, severity, indices, why in _symptoms(settled, forces) if forces else ():
        if named := ids(pieces[index].part for index in indices):
            faults |= dict.fromkeys(indices, why)
            message = f"The forces of {len(named)} elements cannot be trusted. For each, {why}."
            findings.append(Finding(kind, severity, message, named))
    return faults, findings


def _symptoms(settled: Settled, forces: Forces) -> list[tuple[str, Severity, list[int], str]]:
    analytical = forces.analytical
    rough = [index for index, panel in analytical.panels.items() if panel.mesh.is_rough]
    clamped = [joint.carried for joint in analytical.joints if joint in settled.restored]
    lifting = [piece.index for piece in settled.structure.frame if _lifts_off(piece, forces)]
    soft = [
        index
        for index in analytical.nodes
        if forces.pieces[index].role != "brace"  # a rod's sag is held by its tension
        and not np.linalg.norm(forces.moved(index).sum(axis=0), axis=1).max() < LARGE_MOVEMENT
    ]
    greatest = np.abs(forces.solution.tie_forces[0, :, :3]).max(axis=1, initial=0.0)
    strained = analytical.links.tie_joint[greatest > _LOCKED * abs(forces.solution.applied[0, 2]) + 1e3]
    locked = [
        index for n in strained for index in (analytical.joints[n].carried, analytical.joints[n].carrier)
    ]
    too_far = f"it moves over {LARGE_MOVEMENT * 1e3:g} mm under unfactored load, so a support may be missing"
    return [
        ("rough_mesh", "warning", rough, "its mesh does not follow its supports"),
        ("locked_joint", "warning", locked, "a joint carries more than the whole building weighs"),
        ("fixity_needed", "warning", clamped, NEEDS_FIXITY),
        ("uplift", "warning", lifting, LIFTS_OFF),
        ("large_movement", "error", soft, too_far),
    ]


def _lifts_off(piece: Piece, forces: Forces) -> bool:
    """Whether a floor or beam pulls up on masonry by more than the weight that stands on it there."""
    if piece.upright or not piece.part.concrete:
        return False
    carriers = (forces.pieces[j.carrier] for j in forces.around[piece.index] if j.carrier != GROUND)
    if not any(carrier.part.fabric.family == "masonry" for carrier in carriers):
        return False
    lifts: dict[int, float] = defaultdict(float)
    for joint in forces.around[piece.index]:
        if joint.carried == piece.index and joint.carrier != GROUND:
            lifts[joint.carrier] += float(forces.lift(piece.index, joint).sum())
    pull = sum(
        max(-lift - _ballast(index, forces), 0.0)
        for index, lift in lifts.items()
        if forces.pieces[index].part.fabric.family == "masonry"
    )
    return pull > _HELD_DOWN * max(sum(lifts.values()), 0.0) + 1e3


def _ballast(index: int, forces: Forces) -> float:
    above = (j for j in forces.around[index] if j.carrier == index and j.bearing)
    return -sum(float(forces.lift(index, j)[0]) for j in above if forces.pieces[j.carried].upright)
