"""A column's main bars, from their starters to their hooks."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from analysis.arrays import Floats
from design.detailing.holds import HINGING
from design.placing.bars import Bars
from design.placing.frames.anchoring import CUT, SLIP, Need, radius_for, return_for, rounded, tail_for, within
from design.placing.frames.bases import Base
from design.placing.frames.members import BRIDGED
from design.placing.frames.stacks import Post
from design.placing.site import Placed
from design.results import BarSet

_WAYS = np.array([(1.0, 0.0), (-1.0, 0.0), (0.0, 1.0), (0.0, -1.0)])
_UNDER_HOOKS = 0.15  # m by which the bars of the column below stop short of the floor
_FOOT = 0.3  # m: the tail that a starter stands on
_NO_ROOM = "its bars have no room to be anchored at its head"
_CUT_OFF = "some of its bars have no concrete above its head to be anchored in"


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
        runs = column.concrete.runs(corners, axis, column.axes[0], cover + size / 2, cover, BRIDGED)
        start, end = np.nan_to_num(runs.around(len(tips)))
        rooms += [end, -start]
    return np.transpose(rooms)


def _anchor(
    post: Post, tips: Sequence[Tip], of: BarSet, face: float, out: int, need: Need, how: _Way
) -> bool:
    """Hooks each tip that has room, at its `at`. Whether all develop what is needed beyond the `face`."""
    code, size, holds = post.column.code, of.diameter, True
    whole = (of.anchorage or 0.0) * code.detailing.PAST_A_BEND
    for tip, room in zip(tips, _rooms(post, tips, size, how.cover) if tips else (), strict=True):
        embedded = out * (tip.at - face)
        radius = max(radius_for(code, size, need.radius * (embedded < need.straight), embedded), how.radius)
        needed = tail_for(code, size, radius, need.along - embedded)
        wanted = max(needed, tail_for(code, size, radius, whole - embedded), how.tail)
        best, *others = _inward(post, tip.place)
        order = (best ^ 1, best, *others) if how.outward else (best, best ^ 1, *others)
        way = next((way for length in (wanted, needed) for way in order if room[way] >= length - SLIP), None)
        across = rounded(2 * radius, room[best])
        back = return_for(code, size, radius, need.along - embedded - across)
        if embedded >= 0 and way is not None:
            tip.leg = _WAYS[way] * rounded(max(needed, min(wanted, within(room[way]))), room[way])
        elif embedded >= 0 and across <= room[best] and back <= embedded + post.column.length / 2 * (out > 0):
            tip.leg, tip.back = _WAYS[best] * across, -out * back
        if tip.leg is None:
            tip.at = tip.limit
            holds &= not any(need) or out * (tip.at - face) >= need.straight - SLIP
        else:
            tip.radius = radius
            holds &= embedded >= min(need.straight, need.hooked - size / 2) - SLIP
    return bool(holds)


def _under_beams(post: Post) -> float:
    """The underside of the top bars of the beams at its head."""
    found, tip = [np.inf], post.point(post.column.length)
    for beam in filter(None, map(post.beams.get, post.column.neighbours)):
        lowest = min(z - each.diameter / 2 for each in beam.of("top") for _, z in each.positions)
        level = post.along(beam.at(np.array([0.0, lowest]), float(beam.piece.bar.along(tip)))[2])
        found += [level] * bool(post.head and level > post.head[0])
    return min(found)


def _heads(post: Post, radius: float, placed: Placed) -> list[Tip]:
    """A bar that does not lap with the column above is anchored in the floor, under its beams' bars."""
    column, size, top = post.column, post.main.diameter, post.concrete[1]
    face, floor = post.head or (column.length, column.length)
    wanted, under = face + (post.main.anchorage or 0.0), _under_beams(post)
    use = post.pulls.head if post.head or post.above else 0.0
    need, tied = (post.need(use, tied=each) for each in (False, True))
    room = min(under, float(top.min()) - column.cover) - size - face
    post.tied = (
        len(post.onward) < len(top)
        and tied.hooked < need.hooked > room
        and face + need.straight > top.min() - column.cover
    )
    need = tied if post.tied else need
    tips, hooked = [], []
    for index, place in enumerate(post.places):
        limit = float(top[index]) - column.cover
        tip = Tip(place, post.onward.get(index, min(max(wanted, floor), limit)), limit)
        tips.append(tip)
        roofed = limit < floor and column.detailing in HINGING
        if index not in post.onward and (post.head or post.above) and (limit < wanted or roofed):
            # Hooks along y pass under those along z, which are the corners'.
            lower = size * (_inward(post, place)[0] < 2)
            levels = (min(under, limit) - lower, min(under, limit), limit - lower, limit)
            enough = face + max(need.hooked, 8 * size)
            tip.at = next((level for level in levels if level >= enough), limit) - size / 2
            hooked.append(tip)
    if not _anchor(post, hooked, post.main, face, 1, need, _Way(column.cover, radius)):
        placed.shortfalls[column.host] = _NO_ROOM if top.min() > face + SLIP else _CUT_OFF
    return tips


def _feet(
    post: Post, of: BarSet, places: Floats, base: Base | None, radius: float, placed: Placed
) -> list[Tip]:
    """Of starters: standing on a footing's mesh, else lapped or anchored in whatever concrete is below."""
    if not len(places):
        return []
    column, size = post.column, of.diameter
    bottom = column.runs(places, column.cover + size / 2, 0.0).around(len(places), column.length / 2)[0]
    limits, how = np.nan_to_num(bottom, nan=post.foot) + column.cover, _Way(column.cover, radius)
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
    need = base.need(post, size, places) if base else post.need(post.pulls.foot)
    anchored = _anchor(post, hooked, of, post.foot, -1, need, how)
    if any(need) and limits.max() >= post.foot - 4 * size:
        placed.shortfalls[column.host] = "some of its bars have no concrete under its foot to be anchored in"
    elif not anchored:
        placed.shortfalls[column.host] = "its bars have no room to be anchored at its foot"
    return tips


def _bar_between(post: Post, host: str, of: BarSet, low: Tip, high: Tip, purpose: str = "") -> Bars:
    """A straight end grows, where there is room, until its bar has a round length."""
    column, length = post.column, high.at - low.at
    up = max(high.limit - high.at, 0.0) if high.leg is None else 0.0
    down = max(low.at - low.limit, 0.0) if low.leg is None else 0.0
    more = rounded(length, length + up + down) - length
    start, end = (
        column.at(low.place, low.at - max(more - up, 0.0)),
        column.at(low.place, high.at + min(more, up)),
    )
    corners = [*low.beyond(start, column.axes)[::-1], start, end, *high.beyond(end, column.axes)]
    return Bars(host, of, np.array(corners), radius=max(low.radius, high.radius), purpose=purpose)


def uprights(post: Post, base: Base | None, placed: Placed) -> list[Bars]:
    column, (bottom, top) = post.column, post.concrete
    last = post.head[0] if post.head else column.length
    skew = float(np.ptp(column.box, axis=0).max()) + 2 * column.cover
    if not ((bottom <= post.foot + skew) & (top >= last - skew) & (top - bottom > 4 * column.cover)).all():
        placed.shortfalls[column.host] = "its solid leaves no cover for some of its main bars"
        return []
    of, places = base.starters(post) if base else (post.main, post.places)
    starting = [index for index in range(len(places)) if index not in post.lapped]
    radius = 0.0
    while True:  # a column too short for a lap has both its hooks on one bar, and so bent alike
        highs, feet = _heads(post, radius, placed), _feet(post, of, places[starting], base, radius, placed)
        radii = {tip.radius for tip in (*highs, *feet)} - {0.0}
        if post.laps or radius or len(radii) < 2:
            break
        radius = max(radii)
    found, lows, host = [], dict(zip(starting, feet, strict=True)), base.host if base else column.host
    for index, place in enumerate(places):
        marks = [(Tip(place, low, low), Tip(place, high, high + CUT)) for low, high in post.laps]
        foot = lows.get(index)
        if foot and not marks and index < len(highs) and of.size == post.main.size:  # too short for a lap
            found.append(_bar_between(post, host, of, foot, highs[index], "starter" * (foot.at < post.foot)))
            continue
        if foot and foot.at < post.foot:
            start = post.laps[0][0] if marks else post.foot
            reach = min(start + max(post.lap, of.lap or 0.0), float(top.min()) - column.cover)
            if reach - start < (of.lap or 0.0) * post.pulls.foot - SLIP:
                placed.shortfalls[column.host] = "it is too short for its bars to lap with their starters"
            end = Tip(place, reach, min(reach + CUT, float(top.min()) - column.cover))
            found.append(_bar_between(post, host, of, foot, end, "starter"))
            foot = None
        if index < len(highs):
            first = foot or (marks[0][0] if marks else Tip(place, post.foot, post.foot))
            ends = [(first, first), *marks[1:], (highs[index], highs[index])]
            found += [_bar_between(post, column.host, post.main, a, b) for (a, _), (_, b) in pairwise(ends)]
    return found
