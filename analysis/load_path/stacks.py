"""Columns, walls and upstand beams that stand on those below through a floor, without touching them."""

from collections.abc import Sequence

import numpy as np
import shapely

from analysis.load_path.pieces import CLOSABLE, TOUCH, Joint, Piece
from analysis.load_path.places import PARALLEL, along_line

_DEEPEST_FLOOR = 1.5  # m


def stacks_of(pieces: Sequence[Piece]) -> list[Joint]:
    framed = [piece for piece in pieces if piece.part.framed or piece.part.founding]
    tree = shapely.STRtree([piece.plan for piece in framed])
    highs = np.array([piece.high for piece in framed])
    joints = []
    for upper in (piece for piece in framed if piece.upright):
        crossed = np.sort(tree.query(upper.plan, "intersects"))
        near = [framed[i] for i in crossed[highs[crossed] > upper.low - _DEEPEST_FLOOR]]
        floors = [piece for piece in near if piece.role in ("slab", "beam", "brace", "ground_slab")]
        below = [piece for piece in near if TOUCH < upper.low - piece.high < _DEEPEST_FLOOR]
        bases = [piece for piece in below if piece.upright or (upper.is_bar and piece.role == "footing")]
        found = [joint for lower in bases for joint in _stack(upper, lower, floors)]
        if not found and upper.is_bar and not any(_touches_from_below(other, upper) for other in near):
            found = [
                joint for lower in below if lower.role == "beam" for joint in _stack(upper, lower, floors)
            ]
        joints += found + _through_drop(upper, near) + _under_upstands(upper, near)
    return joints


def _through_drop(column: Piece, near: Sequence[Piece]) -> list[Joint]:
    """A column reaches on through a drop panel to the slab that lies on it."""
    if not column.is_bar or not column.part.framed:
        return []
    slabs = [piece for piece in near if piece.role == "slab"]
    reached = [slab for slab in slabs if slab.low - TOUCH <= column.high < slab.high - TOUCH]
    drops = [slab for slab in reached if column.share_over(slab.plan) > 0.5]
    top = column.bar.end[None]
    return [
        Joint(slab.index, column.index, slab.nearest(top), slab.nearest(top))
        for slab in slabs
        if any(abs(slab.low - drop.high) <= TOUCH and drop.share_over(slab.plan) > 0.5 for drop in drops)
        if column.share_over(slab.plan) > 0.5
    ]


def _under_upstands(column: Piece, near: Sequence[Piece]) -> list[Joint]:
    """A column that ends under a slab also carries a beam that is cast on top of the slab."""
    if not column.is_bar or not column.part.cast:
        return []
    over = [piece for piece in near if piece.part.cast and piece.high > column.high + TOUCH]
    slabs = [piece for piece in over if piece.role == "slab" and piece.low <= column.high + TOUCH]
    beams = [
        beam
        for beam in over
        if beam.role == "beam" and any(abs(beam.low - slab.high) <= TOUCH for slab in slabs)
        if beam.low > column.high + TOUCH and column.share_over(beam.plan) > 0.3
    ]
    if not beams or any(piece.upright and piece.share_over(column.plan) > 0.3 for piece in over):
        return []  # any such beam meets the column above
    top = column.bar.end[None]
    return [Joint(beam.index, column.index, beam.nearest(top), top) for beam in beams]


def _touches_from_below(other: Piece, upper: Piece) -> bool:
    return (
        other.role not in ("slab", "ground_slab")
        and other.low < upper.low - TOUCH
        and other.high >= upper.low - TOUCH
    )


def _stack(upper: Piece, lower: Piece, floors: Sequence[Piece]) -> list[Joint]:
    overlap = upper.plan.intersection(lower.plan)
    if overlap.area < 1e-4 or (air := _air(lower.high, upper.low, overlap, floors)) > CLOSABLE + 1e-3:
        return []
    if not upper.is_bar and not lower.is_bar:
        if abs(upper.panel.axes[2] @ lower.panel.axes[2]) < PARALLEL:
            return []
        base = upper.panel.at(np.array([0.0, upper.panel.outline.bounds[1]]))
        reaches = (TOUCH, upper.low - lower.high + TOUCH)
        lines = along_line(upper.panel, lower.panel, base, upper.panel.axes[0], reaches)
        return [Joint(upper.index, lower.index, *place, air=air) for place in lines]
    column = upper if upper.is_bar else lower
    if overlap.area < 0.3 * min(column.plan.area, lower.plan.area):
        return []
    point = (upper.bar.start if upper.is_bar else lower.bar.end)[None]
    if lower.part.founding:
        return [Joint(upper.index, lower.index, point, point, air=air)]
    return [Joint(upper.index, lower.index, upper.nearest(point), lower.nearest(point), air=air)]


def _air(bottom: float, top: float, plan: shapely.Geometry, floors: Sequence[Piece]) -> float:
    """The height between two levels that slabs and beams leave open; infinite if there are none."""
    bands = sorted(
        (max(floor.low, bottom), min(floor.high, top))
        for floor in floors
        if floor.high > bottom and floor.low < top and floor.plan.dwithin(plan, 1e-9)
    )
    level, open_height = bottom, 0.0
    for low, high in bands:
        open_height += max(low - level, 0.0)
        level = max(level, high)
    return open_height + top - level if bands else np.inf
