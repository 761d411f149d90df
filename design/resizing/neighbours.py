"""Members that fail because what they meet is too small."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from analysis.forces.members import BeamForces, SlabForces
from analysis.load_path.pieces import TOUCH, Piece
from analysis.working import MM
from design.detailing.setting import end_supports
from design.kinds import kind_of
from design.resizing.forms import Form, Size
from design.resizing.members import Members
from design.resizing.round import Round, Wanted
from design.resizing.sections import SteelForm
from design.results import Check

_ROOM = re.compile(r"the support needs (\d+) mm")
_NEAR = 0.15  # m
_STOREY_GAP = 1.2  # m of floor and beam between a column and the one on it
_BASE = 0.15  # m added to what a steel column stands on, in one round


def supports_of_ends(now: Round, key: str, failed: Sequence[Check]) -> Wanted:
    """Room for a beam's bars: at the worse end, and at the other if that is held in the same way."""
    needed = max((float(each) * MM for each in _ROOM.findall(now.designs[key].reason)), default=0.0)
    way = 1 if "start," in failed[0].location else -1
    for piece in now.pieces[key]:
        member = now.member(piece)
        if not isinstance(beam := kind_of(piece).demand(member), BeamForces):
            continue
        ends, along = list(end_supports(member, beam)), piece.bar.axes[0]
        kinds = {end.column for end in ends if end.way == way} or {True, False}
        for end in (end for end in ends if end.length < needed and end.column in kinds):
            for other, joint in now.around([piece]):
                inside = (end.face - piece.bar.along(joint.on(piece.index)).mean()) * end.way
                if -_NEAR < inside < end.length + _NEAR and _holds(other, piece, end.column):
                    yield from now.grown(other.part.id, (along, max(needed - end.length, 0.01)))


def _holds(other: Piece, beam: Piece, column: bool) -> bool:
    if column or other.role == "column":
        return column and other.role == "column"
    crosses = other.role == "beam" and abs(other.bar.axes[0] @ beam.bar.axes[0]) < 0.9
    return crosses or other.role == "wall"


def columns_at_joints(now: Round, key: str, failed: Sequence[Check]) -> Wanted:
    """The bars that may pass through a joint go by the column's depth."""
    along = now.pieces[key][0].bar.axes[0]
    for other, _ in now.around(now.pieces[key]):
        if other.role == "column":
            more = 2 * other.half(along) * (min(failed[0].utilization, 2.0) - 1)
            yield from now.grown(other.part.id, (along, max(more, 0.01)))


def punching_columns(now: Round, key: str, failed: Sequence[Check]) -> Wanted:
    """The worst is taken to be the one with most force on its perimeter, and the rest in proportion."""
    worst = max(check.utilization for check in failed)
    heads = []
    for piece in now.pieces[key]:
        if isinstance(slab := kind_of(piece).demand(now.member(piece)), SlabForces):
            for punch in slab.punches:
                force = np.abs(now.combined.combinations.apply("strength", punch.forces)[:, 0]).max()
                round_it = punch.outline.intersection(slab.floor).length + 2 * np.pi * slab.thickness
                heads.append((punch.by, force / round_it, round_it))
    most = max((stress for _, stress, _ in heads), default=0.0)
    for by, stress, round_it in heads:
        column = next(iter(now.pieces.get(by, [])), None)
        # Moments and edges hide the order, so those nearly as bad grow too.
        use = min(1.1 * worst * stress / max(most, 1.0), worst)
        if column and column.role == "column" and use > 1:
            more = min(max((use - 1) * round_it / 4, 0.01), 0.2)
            yield from now.grown(by, *((axis, more) for axis in column.bar.axes[1:]))


def columns_on(now: Round, key: str, failed: Sequence[Check]) -> Wanted:
    """Those that crush a footing. One that is proposed is in no joint, and is found by its plan."""
    share = min(max(check.utilization for check in failed), 2.0) ** 0.5 - 1
    low, high = np.add(now.bounds(key), [[-_NEAR], [_NEAR]])
    for piece in now.study.structure.frame:
        if piece.role == "column" and np.all((low <= piece.bar.start) & (piece.bar.start <= high)):
            more = [(axis, max(2 * piece.half(axis) * share, 0.01)) for axis in piece.bar.axes[1:]]
            yield from now.grown(piece.part.id, *more)


def under_base(now: Round, key: str, failed: Sequence[Check]) -> Wanted:
    """The pier, wall, footing or ground slab that a base plate and its anchors need."""
    foot = min(piece.low for piece in now.pieces[key])
    for other, _ in now.around(now.pieces[key]):
        form = now.concrete(other.part.id)
        if form and other.role not in ("slab", "beam") and other.low < foot - TOUCH:
            yield form.part.id, form.grown(now.size(form.part.id), [_BASE] * len(form.sides))


def stacked(members: Members, key: str, size: Size) -> Iterator[tuple[str, Size]]:
    """The column under one that has grown, if it is now the smaller in a direction in which that one grew."""
    upper = members.able(key)
    if upper.part.role != "column":
        return
    ways, before = _plan_sizes(upper, upper.drawn)
    after = np.array(_plan_sizes(upper, size)[1])
    foot, plan = upper.part.body.bounds[0, 2], upper.part.body.footprint
    for part in members.columns:
        low, high = part.body.bounds[:, 2]
        if low > foot - _STOREY_GAP or not -_NEAR * 4 < foot - high < _STOREY_GAP:
            continue
        if not part.body.footprint.intersects(plan.centroid.buffer(min(before) / 2)):
            continue
        lower = members.form(part.id)
        if isinstance(lower, str) or (isinstance(lower, SteelForm) and not isinstance(upper, SteelForm)):
            continue
        own_ways, own = _plan_sizes(lower, lower.drawn)
        least = ((np.abs(own_ways @ ways.T) > 0.5) * after * (after > np.add(before, 1e-4))).max(axis=1)
        if isinstance(lower, Form):
            yield part.id, lower.grown(lower.drawn, (least - own).tolist())
        elif (least > np.add(own, 0.02)).any():  # one serial size of columns varies by this much
            width, depth = np.maximum(least - 0.02, own).tolist()
            yield part.id, (depth, width, *lower.drawn[2:])


def _plan_sizes(form: Form | SteelForm, size: Size) -> tuple[np.ndarray, Size]:
    if isinstance(form, Form):
        return np.array([side.direction for side in form.sides]), size
    return form.across, (form.shape(size).width, form.shape(size).depth)
