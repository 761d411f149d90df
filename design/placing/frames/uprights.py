"""A column's main bars, from their starters to their hooks."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import pairwise

import numpy as np

from analysis.arrays import Floats
from design.detailing.holds import HINGING, IDLE
from design.placing.bars import Bars
from design.placing.frames.aisles import starter_places
from design.placing.frames.anchoring import CUT, SLIP, rounded
from design.placing.frames.bases import Base
from design.placing.frames.crowd import SINGLE
from design.placing.frames.necks import END, Crossing, gap_check, meets_concrete, through_neck
from design.placing.frames.stacks import Post
from design.placing.frames.tips import Tip, feet, heads
from design.placing.site import Placed
from design.results import BarSet, Check

_Ending = Callable[..., tuple[list[Tip], bool]]  # `heads` or `feet`, given all but the crossing bars


def _bar_between(post: Post, host: str, of: BarSet, low: Tip, high: Tip, purpose: str = "") -> Bars:
    """A straight end grows, where there is room, until its bar has a round length."""
    column, length = post.column, high.at - low.at
    up = max(high.limit - high.at, 0.0) if high.leg is None else 0.0
    down = max(low.at - low.limit, 0.0) if low.leg is None else 0.0
    more = rounded(length, length + up + down) - length
    ends = (
        column.at(low.place)
        + np.array([[low.at - max(more - up, 0.0)], [high.at + min(more, up)]]) * column.axes[0]
    )
    corners = [*low.beyond(ends[0], column.axes)[::-1], *ends, *high.beyond(ends[1], column.axes)]
    return Bars(host, of, np.array(corners), SINGLE, max(low.radius, high.radius), purpose)


def _ended(
    post: Post, out: int, of: BarSet, bars: Crossing, ending: _Ending, placed: Placed
) -> tuple[Crossing, list[Tip]]:
    """In their own places if they hold there. A hinge needs its whole section, and has no other way."""
    (tips, holds), host, end = ending(bars), post.column.host, END[out]
    if gap := gap_check(post, out):
        short = (
            f"it stops short of the concrete at its {end}, which its bars cannot reach: draw it to that face"
        )
        if bars.use > IDLE:
            placed.failures[host] = gap
        (placed.shortfalls if bars.use > IDLE else placed.remarks)[host] = short
    if holds or gap or (bars.use <= IDLE and not meets_concrete(post, out)):
        return bars, tips
    free = ~np.isin(np.arange(len(bars.places)), list(post.onward if out > 0 else post.lapped))
    hinging = post.column.detailing in HINGING and bars.use >= 1
    found = None if hinging else through_neck(post, out, of, bars.places, free, lambda one: ending(one)[1])
    if isinstance(found, Crossing):
        bars = found
    elif isinstance(found, Check):
        placed.failures[host] = found
        placed.shortfalls[host] = (
            f"the joint at its {end} is too weak with the bars that can be anchored there: "
            "draw the column through the floor, or widen or deepen what it meets"
        )
    else:
        placed.shortfalls[host] = f"its bars have no room to be anchored at its {end}"
    return bars, ending(bars)[0]


def _aside(post: Post, tip: Tip) -> float:
    """From the nearest of the column's bars. A lap grows by this."""
    return float(np.hypot(*(post.places - tip.place).T).min())


def _head_dowel(post: Post, tip: Tip, placed: Placed) -> Bars:
    column, (bottom, top) = post.column, post.concrete
    start = min(float(top.min()) - column.cover, post.face(1)) - post.lap - _aside(post, tip)
    if start < (limit := float(bottom.max()) + column.cover):
        placed.shortfalls[column.host] = "it is too short for its bars to lap with those at its head"
    return _bar_between(
        post, column.host, post.main, Tip(tip.place, max(start, limit), limit), tip, "starter"
    )


def _starter(post: Post, host: str, of: BarSet, foot: Tip, placed: Placed) -> Bars:
    cover, (bottom, top) = post.column.cover, post.concrete
    start = max(post.laps[0][0] if post.laps else post.foot, float(bottom.max()) + cover)
    limit = float(top.min()) - cover
    reach = min(start + max(post.lap, of.lap or 0.0) + _aside(post, foot), limit)
    if reach - start < (of.lap or 0.0) * post.pulls.foot - SLIP:
        placed.shortfalls[post.column.host] = "it is too short for its bars to lap with their starters"
    return _bar_between(post, host, of, foot, Tip(foot.place, reach, min(reach + CUT, limit)), "starter")


def _covered(post: Post) -> bool:
    column, (bottom, top) = post.column, post.concrete
    skew = column.side + 2 * column.cover
    whole = (bottom <= post.foot + skew) & (top >= post.face(1) - skew)
    return bool((whole & (top - bottom > 4 * column.cover)).all())


def _tips(
    post: Post, of: BarSet, places: Floats, base: Base | None, placed: Placed
) -> tuple[list[Tip], list[Tip]]:
    """At its foot and at its head. A column too short for a lap has both on one bar, and so bent alike."""
    at_head, at_foot = partial(heads, post), partial(feet, post, of, base)
    upper, highs = _ended(post, 1, post.main, Crossing(post.places, post.pulls.head), at_head, placed)
    lower, lows = _ended(
        post, -1, of, Crossing(places, post.shared(len(places) * of.bar_area)), at_foot, placed
    )
    radii = {tip.radius for tip in (*highs, *lows)} - {0.0}
    if not post.laps and len(radii) > 1:
        (low, low_holds), (high, high_holds) = at_foot(lower, max(radii)), at_head(upper, max(radii))
        if low_holds and high_holds:
            return low, high
    return lows, highs


def _lengths(post: Post, high: Tip, lowest: float) -> Iterator[Bars]:
    """One of the column's own bars, lapped in each storey."""
    marks = [(Tip(high.place, low, low), Tip(high.place, top, top + CUT)) for low, top in post.laps]
    start = max(post.laps[0][0] if marks else post.foot, lowest)
    first = Tip(high.place, start, start)
    for (low, _), (_, end) in pairwise([(first, first), *marks[1:], (high, high)]):
        yield _bar_between(post, post.column.host, post.main, low, end)


def uprights(post: Post, base: Base | None, placed: Placed) -> list[Bars]:
    column = post.column
    if not _covered(post):
        placed.shortfalls[column.host] = "its solid leaves no cover for some of its main bars"
        return []
    of, places = base.starters(post) if base else (post.main, starter_places(post))
    lows, highs = (
        {tip.place.tobytes(): tip for tip in tips} for tips in _tips(post, of, places, base, placed)
    )
    found, host = list[Bars](), base.host if base else column.host
    for place, bottom, top in zip(post.places, *(ends.tolist() for ends in post.concrete), strict=True):
        key, end = place.tobytes(), min(top - column.cover, post.face(1))
        foot, high = lows.get(key), highs.pop(key, None) or Tip(place, end, end)
        alike = foot and (foot.radius == high.radius or not (foot.radius and high.radius))
        if foot and alike and not post.laps and of.size == post.main.size:
            found.append(_bar_between(post, host, of, lows.pop(key), high, "starter" * (foot.at < post.foot)))
        else:
            found += _lengths(post, high, bottom + column.cover)
    found += [_starter(post, host, of, foot, placed) for foot in lows.values() if foot.at < post.foot]
    return found + [_head_dowel(post, tip, placed) for tip in highs.values()]
