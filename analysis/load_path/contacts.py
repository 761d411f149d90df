"""Which pieces touch or nearly touch, and where."""

from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from itertools import combinations, product

import numpy as np

from analysis.arrays import Floats
from analysis.geometry.contact import contact_point, gap, near_pairs
from analysis.load_path.pieces import CLOSABLE, TOUCH, Joint, Piece
from analysis.load_path.places import nearest_place, places

_LEEWAY = 0.03  # m, for the difference between a solid and its idealised shape


def contacts_of(pieces: Sequence[Piece]) -> list[Joint]:
    """A joint, as yet of no direction, wherever two solids come within closing distance."""
    by_part = defaultdict(list)
    for piece in pieces:
        by_part[piece.part.id].append(piece)
    groups = list(by_part.values())
    found = [joint for group in groups for a, b in combinations(group, 2) for joint in meet(a, b, 0.0)]
    bodies, kinds = [group[0].part.body for group in groups], [_kind(group) for group in groups]
    known: dict[Hashable, tuple[int, int, list[Joint]]] = {}
    for i, j in near_pairs(bodies, CLOSABLE + 1e-3):
        if (key := (kinds[i], kinds[j], bodies[j].seen_from(bodies[i]))) not in known:
            known[key] = i, j, _between(groups[i], groups[j])
        first, second, joints = known[key]
        twins = zip(groups[first] + groups[second], groups[i] + groups[j], strict=True)
        index, step = {old.index: new.index for old, new in twins}, bodies[i].shift - bodies[first].shift
        found += [_shifted(joint, index, step) for joint in joints]
    return found


def _kind(group: Sequence[Piece]) -> Hashable:
    """Equal for parts that differ only in place. One that was cut back from a double is of its own kind."""
    part = group[0].part
    return part if part.repeats else (part.body.original, part.role)


def _shifted(joint: Joint, index: Mapping[int, int], step: Floats) -> Joint:
    ends = joint.on_carried + step, joint.on_carrier + step
    return Joint(index[joint.carried], index[joint.carrier], *ends, joint.gap, joint.bearing)


def meet(a: Piece, b: Piece, apart: float) -> list[Joint]:
    """The joints of two pieces whose solids are this far apart."""
    slack = max(apart, TOUCH) + _LEEWAY
    separation = np.maximum(a.corners.min(0) - b.corners.max(0), b.corners.min(0) - a.corners.max(0))
    if separation.max() > slack + 0.2:
        return []
    return [Joint(a.index, b.index, on_a, on_b, apart) for on_a, on_b in places(a, b, slack)]


def _between(first: Sequence[Piece], second: Sequence[Piece]) -> list[Joint]:
    bodies = first[0].part.body, second[0].part.body
    apart = round(gap(*bodies, CLOSABLE + 1e-3), 4)
    if apart > CLOSABLE:
        return []
    found = [joint for a, b in product(first, second) for joint in meet(a, b, apart)]
    if found or apart > TOUCH:
        return found
    # The solids touch where their shapes do not, as on a corbel or at a corner.
    point = contact_point(*bodies, TOUCH + 1e-3)
    a, b = (
        min(group, key=lambda piece: np.linalg.norm(piece.nearest(point[None]) - point))
        for group in (first, second)
    )
    on_a, on_b = nearest_place(a, b, point)
    if np.linalg.norm(on_a - on_b) > 1.5:
        return []
    return [Joint(a.index, b.index, on_a, on_b, apart, bearing=False)]
