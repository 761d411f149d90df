"""Members that pass, but whose bars prove to have no room for their anchorage when they are placed."""

from collections.abc import Callable

import numpy as np
import shapely

from analysis.geometry.mesh import UP
from design.resizing.round import Round, Wanted

_NEAR = 0.15  # m
_STEP = 0.05  # m at the first try, and twice that at the second


def cure_for(now: Round, key: str) -> Callable[[Round, str, int], Wanted] | None:
    """It takes the number of tries so far."""
    reason, role = now.designs[key].reason, now.pieces[key][0].role if key in now.pieces else ""
    if role == "slab" and "cannot be anchored in a support" in reason:
        return _at_edges
    if role in ("beam", "column") and "no room to be anchored" in reason:
        return _at_ends if role == "beam" else _in_floors
    return None


def _at_edges(now: Round, key: str, tries: int) -> Wanted:
    """The beams and walls at the edge of a slab's floor."""
    pieces = now.pieces[key]
    floor = shapely.union_all([each.plan for piece in pieces for each in now.member(piece).group])
    for other, joint in now.around(pieces):
        if other.role in ("beam", "wall") and joint.is_line and other.low < pieces[0].low:
            across = other.bar.axes[1] if other.is_bar else other.panel.axes[2]
            middle = joint.on(other.index).mean(axis=0)
            sides = middle + np.outer((-1, 1), across) * (other.half(across) + _NEAR)
            if not shapely.contains_xy(floor, sides[:, :2]).all():
                yield from now.grown(other.part.id, (across, _STEP * (1 + tries)))


def _at_ends(now: Round, key: str, tries: int) -> Wanted:
    """The columns under a beam."""
    along = now.pieces[key][0].bar.axes[0]
    for other, _ in now.around(now.pieces[key]):
        if other.role == "column":
            yield from now.grown(other.part.id, (along, _STEP * (1 + tries)))


def _in_floors(now: Round, key: str, tries: int) -> Wanted:
    """The column, for its hooks' tails, and what its end is cast into: beams or a footing, else the slab."""
    pieces, reason = now.pieces[key], now.designs[key].reason
    yield from now.grown(key, *((axis, _STEP) for axis in pieces[0].bar.axes[1:]))
    ends = {"head": max(piece.high for piece in pieces), "foot": min(piece.low for piece in pieces)}
    for level in (level for name, level in ends.items() if f"anchored at its {name}" in reason):
        there = [
            other
            for other, _ in now.around(pieces)
            if not other.upright and other.low - _NEAR < level < other.high + _NEAR
        ]
        for other in [each for each in there if each.role != "slab"] or there:
            yield from now.grown(other.part.id, (UP, _STEP * (1 + tries)))
