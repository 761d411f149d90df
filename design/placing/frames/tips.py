"""How a column's bars end: straight or hooked, in the floor at its head and in what it stands on."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from analysis.arrays import Floats
from design.detailing.holds import HINGING
from design.placing.frames.anchoring import SLIP, Need, radius_for, return_for, rounded, tail_for, within
from design.placing.frames.bases import Base
from design.placing.frames.necks import Crossing
from design.placing.frames.stacks import Post
from design.results import BarSet

_WAYS = np.array([(1.0, 0.0), (-1.0, 0.0), (0.0, 1.0), (0.0, -1.0)])
_UNDER_HOOKS = 0.15  # m by which the bars of the column below stop short of the floor
_FOOT = 0.3  # m: the tail that a starter stands on


@dataclass(eq=False)
class Tip:
    """One end of a bar."""

    place: Floats
    at: float  # of its end, or of its hook's corner
    limit: float  # of a straight end
    leg: Floats | None = None  # (y, z) of a hook's tail
    radius: float = 0.0
    back: float = 0.0  # along the column, where that tail turns again to make a U

    def beyond(self, corner: Floats, axes: Floats) -> list[Floats]:
        if self.leg is None:
            return []
        end = corner + self.leg @ axes[1:]
        return [end, end + self.back * axes[0]] if self.back else [end]


def _inward(post: Post, place: Floats) -> list[int]:
    """Indices into _WAYS, best first. A corner bar turns along z."""
    centre, half = post.column.box.mean(axis=0), np.ptp(post.column.box, axis=0) / 2
    share = (place - centre) / half * (1.0, 1.05)
    return np.argsort(_WAYS @ share, kind="stable").tolist()


class _Way(NamedTuple):
    """How hooks are to be bent."""

    cover: float
    radius: float = 0.0  # at least
    outward: bool = False
    tail: float = 0.0  # at least, where there is room


def _rooms(post: Post, tips: Sequence[Tip], size: float, cover: float) -> Floats:
    """(tip, way): how far a tail can run."""
    column, rooms = post.column, []
    corners = np.array([column.at(tip.place, tip.at) for tip in tips])
    for axis in column.axes[1:]:
        runs = column.concrete.runs(corners, axis, column.axes[0], cover + size / 2, cover)
        start, end = np.nan_to_num(runs.around(len(tips)))
        rooms += [end, -start]
    return np.transpose(rooms)


def _hook(post: Post, tip: Tip, room: Floats, of: BarSet, out: int, need: Need, how: _Way) -> bool:
    """At its `at`, if it has room. Whether it then develops what is needed."""
    code, size, face = post.column.code, of.diameter, post.face(out)
    embedded, whole = out * (tip.at - face), (of.anchorage or 0.0) * code.detailing.PAST_A_BEND
    radius = max(radius_for(code, size, need.radius * (embedded < need.straight), embedded), how.radius)
    needed = tail_for(code, size, radius, need.along - embedded)
    wanted = max(needed, tail_for(code, size, radius, whole - embedded), how.tail)
    best, *others = _inward(post, tip.place)
    order = (best ^ 1, best, *others) if how.outward else (best, best ^ 1, *others)
    way = next((way for length in (wanted, needed) for way in order if room[way] >= length - SLIP), None)
    across = rounded(2 * radius, room[best])
    back = return_for(code, size, radius, need.along - embedded - across)
    if embedded >= radius - SLIP and way is not None:
        tip.leg = _WAYS[way] * rounded(max(needed, min(wanted, within(room[way]))), room[way])
    elif (
        embedded >= radius and across <= room[best] and back <= embedded + post.column.length / 2 * (out > 0)
    ):
        tip.leg, tip.back = _WAYS[best] * across, -out * back
    else:
        tip.at = tip.limit
        return not any(need) or out * (tip.at - face) >= need.straight - SLIP
    tip.radius = radius
    return embedded >= min(need.straight, need.hooked - size / 2) - SLIP


def _anchor(post: Post, tips: Sequence[Tip], of: BarSet, out: int, need: Need, how: _Way) -> bool:
    """Whether all are developed. Where tails cross, those along y pass inside those along z."""

    def hooks(some: Sequence[Tip]) -> list[bool]:
        rooms = _rooms(post, some, of.diameter, how.cover) if some else ()
        return [_hook(post, tip, room, of, out, need, how) for tip, room in zip(some, rooms, strict=True)]

    holds, centre = all(hooks(tips)), post.column.box.mean(axis=0)
    legs = [(tip, tip.leg) for tip in tips if tip.leg is not None]
    if any(leg[1] for _, leg in legs) and any(leg @ (centre - tip.place) > 0 for tip, leg in legs):
        crossing = [tip for tip, leg in legs if leg[0]]
        sunk = [replace(tip, at=tip.at - out * of.diameter, leg=None, back=0.0) for tip in crossing]
        for tip, lower, held in zip(crossing, sunk, hooks(sunk), strict=True):
            if held and lower.leg is not None:
                tip.at, tip.leg, tip.radius, tip.back = lower.at, lower.leg, lower.radius, lower.back
    return holds


def _under_beams(post: Post) -> float:
    """The underside of the top bars of the beams at its head."""
    found, tip = [np.inf], post.point(post.column.length)
    for beam in filter(None, map(post.beams.get, post.column.neighbours)):
        lowest = min(z - each.diameter / 2 for each in beam.of("top") for _, z in each.positions)
        level = post.along(beam.at(np.array([0.0, lowest]), float(beam.piece.bar.along(tip)))[2])
        found += [level] * bool(post.head and level > post.head[0])
    return min(found)


def _need_at_head(post: Post, bars: Crossing, top: float, under: float) -> Need:
    """With close ties round its hooks, if only those make them fit."""
    spaced = post.spaced(bars.places, post.main.diameter)
    need, tied = (post.need(bars.use, tied=each, **spaced) for each in (False, True))
    limit, face = top - post.column.cover, post.face(1)
    post.tied = (
        tied.hooked < need.hooked > min(under, limit) - post.main.diameter - face
        and face + need.straight > limit
    )
    return tied if post.tied else need


def heads(post: Post, bars: Crossing, radius: float = 0.0) -> tuple[list[Tip], bool]:
    """And whether they hold. A bar that laps with none above ends in the floor, under its beams' bars."""
    column, size = post.column, post.main.diameter
    face, floor = post.head or (column.length, column.length)
    if len(post.onward) == len(bars.places):
        ends = enumerate(zip(bars.places, post.concrete[1].tolist(), strict=True))
        return [Tip(place, post.onward[index], top - column.cover) for index, (place, top) in ends], True
    top = np.nan_to_num(post.concrete_at(bars.places, size)[1], nan=face)
    wanted, floored = face + (post.main.anchorage or 0.0), bool(post.head or post.above)
    under = _under_beams(post)
    need, tips, hooked = (
        _need_at_head(post, bars._replace(use=bars.use * floored), float(top.min()), under),
        [],
        [],
    )
    for index, (place, limit) in enumerate(zip(bars.places, (top - column.cover).tolist(), strict=True)):
        tip = Tip(place, post.onward.get(index, min(max(wanted, floor), limit)), limit)
        tips.append(tip)
        roofed = limit < floor and column.detailing in HINGING
        if index not in post.onward and floored and (limit < wanted or roofed):
            tip.at = (under if face + max(need.hooked, 8 * size) <= under < limit else limit) - size / 2
            hooked.append(tip)
    return tips, _anchor(post, hooked, post.main, 1, need, _Way(column.cover, radius))


def feet(
    post: Post, of: BarSet, base: Base | None, bars: Crossing, radius: float = 0.0
) -> tuple[list[Tip], bool]:
    """Of the starters, and whether they hold: on a footing's mesh, else in whatever concrete is below."""
    column, size = post.column, of.diameter
    if len(post.lapped) == len(bars.places):
        return [], True
    places = np.delete(bars.places, list(post.lapped), axis=0)
    limits = np.nan_to_num(post.concrete_at(places, size)[0], nan=post.foot) + column.cover
    how = _Way(column.cover, radius)
    wanted = post.foot - (post.lap + _UNDER_HOOKS if post.below else of.anchorage or 0.0)
    if base:
        limits = np.maximum(limits - column.cover, post.along(base.bottom)) + base.cover + base.mesh
        wanted = -np.inf if base.mesh else wanted
        cover = base.cover if base.host != column.host else column.cover
        how = _Way(cover, radius, column.detailing != "special", max(_FOOT, 16 * size))
    tips = [
        Tip(place, max(wanted, limit), limit) for place, limit in zip(places, limits.tolist(), strict=True)
    ]
    hooked = [tip for tip in tips if wanted < tip.limit < post.foot - 4 * size]
    for tip in hooked:
        tip.at = tip.limit + size / 2
    need = (
        base.need(post, size, bars.places, bars.use)
        if base
        else post.need(bars.use, **post.spaced(bars.places, size))
    )
    return tips, _anchor(post, hooked, of, -1, need, how) and limits.max() < post.foot - 4 * size
