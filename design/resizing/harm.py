"""Whether the model that was drawn again is the same structure, with just the sizes that were meant."""

from collections.abc import Iterator, Mapping

import numpy as np

from analysis.geometry.contact import gap
from analysis.geometry.shapes import Bar, Panel
from analysis.load_path.pieces import CLOSABLE, GROUND, TOUCH
from analysis.model.parts import Part
from analysis.steel.recognise import recognise
from design.resizing.change import pushed
from design.resizing.forms import Form, Size
from design.resizing.round import Round
from design.resizing.sections import SteelForm

_TOLERANCE = 0.004  # m; a curve is meshed a little differently each time
_SAME_AREA = 0.01


def harm(before: Round, now: Round) -> Mapping[str, str]:
    """The members whose latest change must be undone, and why."""
    changed = [key for key, size in now.sizes.items() if size != before.sizes.get(key)]
    parts = {part.id: part for part in now.study.structure.parts}
    found = {}
    for key in changed:
        if key not in parts or not _as_meant(now.members.able(key), now.sizes[key], parts[key]):
            found[key] = "its body could not be redrawn faithfully"
    were = _gaps(before)
    for pair, apart in _gaps(now).items():
        if apart > TOUCH >= were.get(pair, np.inf):
            found |= dict.fromkeys(
                pair.intersection(changed), "a larger size would open a gap to a neighbour"
            )
    for old in before.study.structure.parts:
        if old.id in found or not (fault := next(_faults(old, parts.get(old.id), before, now), "")):
            continue
        if old.id in changed:
            found[old.id] = f"at a larger size it would {fault}"
            continue
        near = [k for k in changed if k in parts and gap(parts[k].body, old.body, CLOSABLE) < CLOSABLE]
        if not found.keys() & near:
            why = f"at a larger size {now.members.called(old.id)} would {fault}"
            found |= dict.fromkeys(near or changed, why)
    return found


def _gaps(at: Round) -> dict[frozenset[str], float]:
    found: dict[frozenset[str], float] = {}
    structure = at.study.structure
    for joint in structure.paths.joints:
        if joint.carrier != GROUND:
            pair = frozenset(structure.pieces[index].part.id for index in (joint.carried, joint.carrier))
            found[pair] = min(joint.gap, found.get(pair, np.inf))
    return found


def _faults(old: Part, new: Part | None, before: Round, now: Round) -> Iterator[str]:
    if old.ignored or (old.role == "non_structural" and new and new.role == old.role):
        return
    if new is None or new.ignored:
        yield "be left out of the structure"
        return
    if new.role != old.role:
        yield f"be taken as a {new.role.replace('_', ' ')}"
    if new.given != old.given:
        yield "take other settings"
    if (new.fabric.family, new.fabric.strength) != (old.fabric.family, old.fabric.strength):
        yield "be read as of another material"
    if _grounded(old.id, before) and not _grounded(old.id, now):
        yield "lose its path to the ground"
    was, later = before.designs[old.id], now.designs[old.id]
    if was.checks and not later.checks:
        yield f"not be designed: {later.reason}"


def _grounded(key: str, at: Round) -> bool:
    return all(piece.index in at.study.structure.paths.graph for piece in at.pieces.get(key, []))


def _as_meant(form: Form | SteelForm, size: Size, part: Part) -> bool:
    if not part.body.closed or not part.shapes:
        return False
    if isinstance(form, SteelForm):
        if not isinstance(bar := part.shapes[0], Bar):
            return False
        found, meant = recognise(part, bar, form.family), form.shape(size)
        return not found.doubt and abs(found.shape.area / meant.area - 1) < 0.08
    meant_corners = pushed(form.part.body.vertices, list(form.pushes(size)))
    extents = [np.ptp(corners @ form.axes.T, axis=0) for corners in (meant_corners, part.body.vertices)]
    # A plate's area shows an opening that has closed.
    areas = [sum(s.outline.area for s in each.shapes if isinstance(s, Panel)) for each in (form.part, part)]
    same_face = len(size) > 1 or part.founding or abs(areas[1] - areas[0]) <= _SAME_AREA * areas[0]
    return same_face and bool(np.allclose(extents[0], extents[1], atol=_TOLERANCE, rtol=0.01))
