"""A column's ties, from its foot up through the joint at its head."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Polygon

from analysis.arrays import Floats
from design.detailing.column_layouts import UNTIED, caged, is_round
from design.detailing.holds import HINGING
from design.placing.frames.members import DUCTILE, LAP_HOOPS, extent
from design.placing.frames.outlines import Reach, centre_line, closed_link, cross_tie, hoop, limbs, stations
from design.placing.frames.stacks import Post
from design.placing.frames.stirrups import FIRST_LINK, GAPPED, UNBENDABLE, nearest_links
from design.placing.site import Placed

_OPEN_JOINT = "the joint at its head has no room for its ties"
_ON_A_FACE = 0.004  # m


class _Ties(NamedTuple):
    """All that lie at one level. Each shape has its corners, and the number of ties that it rests on."""

    closed: list[tuple[Floats, int]]
    cross: list[tuple[Floats, int]]
    radius: float
    centres: Floats  # of their bends
    whole: bool = True  # none had to be left out


def _legs(limb: Polygon, places: Floats, reach: float, every: bool) -> Iterator[tuple[Floats, Floats]]:
    """For the bars on each face that need a leg: the bar, and the way across from it."""
    ring = shapely.get_coordinates(shapely.geometry.polygon.orient(limb).exterior)
    for start, end in pairwise(ring):
        length = float(np.linalg.norm(end - start))
        way = (end - start) / length
        inward = np.array([-way[1], way[0]])
        along, inside = (places - start) @ way, (places - start) @ inward
        on = np.flatnonzero((np.abs(inside - reach) < _ON_A_FACE) & (along > 0) & (along < length))
        on = on[np.argsort(along[on] * np.sign(way @ (1.0, 1e-3)))]
        if len(on) > 2:
            wide = np.abs(np.diff(along[on])).max() > UNTIED + 1e-6
            yield from ((places[index], inward) for index in (on[1:-1] if every or wide else on[2:-1:2]))


def _crossing(
    shapes: Sequence[Polygon], places: Floats, sizes: tuple[float, float], radius: float, every: bool
) -> list[tuple[Floats | None, int]]:
    """Each passes beside its bar and hooks round it. Bars in a closed tie's corner need none."""
    found, (bar, tie) = [], sizes
    reach = (bar + tie) / 2
    taken = shapely.get_coordinates([shape.buffer(-reach, join_style="mitre") for shape in shapes])
    for limb in shapes:
        for place, inward in _legs(limb, places, reach, every):
            if np.linalg.norm(taken - place, axis=1).min(initial=1.0) < bar:
                continue
            aside = np.array([-inward[1], inward[0]])
            aside *= 1 if (shapely.get_coordinates(limb.centroid)[0] - place) @ aside > -1e-6 else -1
            leg = place + aside * max(radius, reach)
            chord = limb.intersection(shapely.linestrings([leg - inward, leg + inward * limb.length]))
            ends = shapely.get_coordinates(chord)
            if len(ends) == 2:
                taken = np.vstack([taken, ends[(ends @ inward).argmax()] - inward * reach + place - leg])
                found.append((cross_tie(ends, -aside, tie, radius, limb), 1 if abs(inward[0]) > 0.7 else -1))
    return found


@lru_cache(maxsize=256)
def _ties(
    outline: Polygon, cover: float, spots: bytes, sizes: tuple[float, float], radius: float, crossing: int
) -> _Ties | None:
    """With at least so many cross-ties, if there are bars for them. None where they cannot be bent."""
    tie, places = sizes[1], np.frombuffer(spots).reshape(-1, 2)
    path = caged(outline).buffer(-cover - tie / 2, join_style="mitre")
    if not isinstance(path, Polygon) or path.is_empty:
        return None
    if is_round(outline):
        centre, reach = shapely.get_coordinates(path.centroid), path.exterior.distance(path.centroid)
        return _Ties([(hoop(centre[0], reach, tie), 0)], [], reach, centre)
    shapes = limbs(path) or [Polygon(path.exterior)]
    closed = [(closed_link(shape, tie, radius), index) for index, shape in enumerate(shapes)]
    cross = _crossing(shapes, places, sizes, radius, False)
    if len(cross) < crossing:
        cross = _crossing(shapes, places, sizes, radius, True)
    covered = outline.buffer(1e-3 - cover - tie / 2, join_style="mitre")
    made = [(one, level) for one, level in closed if one is not None]
    legs = [
        (one, level + (len(shapes) - 1) * (level > 0))
        for one, level in cross
        if one is not None and covered.covers(centre_line(one, radius))
    ]
    centres = shapely.get_coordinates([shape.buffer(-radius, join_style="mitre") for shape in shapes])
    whole = len(made) == len(closed) and len(legs) == len(cross)
    return _Ties(made, legs, radius, np.unique(centres, axis=0), whole) if made and len(centres) else None


@lru_cache(maxsize=256)
def _rounded(outline: bytes) -> Polygon:
    return shapely.transform(shapely.from_wkb(outline), lambda points: points.round(6) + 0.0)


def _asked(post: Post) -> list[Reach]:
    """A ductile frame's laps are hooped as closely as its hinges."""
    column = post.column
    asked = [(*extent(each), each.spacing or 0.0) for each in column.links]
    closest = min(each[2] for each in asked)
    if column.detailing == "dcm":
        closest = min(closest, LAP_HOOPS, (np.ptp(column.box, axis=0).min() + 2 * column.cover) / 4)
    if post.tied:
        spacing = column.code.bond.hook_ties(post.main.diameter, 0.0, column.links[0].bar_area)[1]
        asked.append((post.face(1), np.inf, spacing))
    spacing = min(closest if column.detailing in DUCTILE else np.inf, column.lap_links(post.main, post.lap))
    return asked + [(*lap, spacing) for lap in post.laps if spacing < np.inf]


def _reach(post: Post, ties: _Ties, top: float, placed: Placed) -> tuple[float, float]:
    """Of the lowest closed tie at each level: up to the next column's, or to the top of its own bars."""
    column, size = post.column, post.column.links[0].diameter
    levels, clear = [level * size for _, level in (*ties.closed, *ties.cross)], column.cover + size / 2
    runs, middle = column.runs(ties.centres, clear + ties.radius, clear), column.length / 2
    starts, ends = runs.around(len(ties.centres), middle)
    first, last = (middle, middle) if np.isnan(starts).any() else (float(starts.max()), float(ends.min()))
    spacings = [each.spacing or 0.0 for each in column.links]
    edge, (face, floor) = min(FIRST_LINK, min(spacings) / 2), post.head or (column.length, column.length)
    end = post.distance(post.above.point(0.0)) - edge if post.above else top
    if len(post.onward) < len(post.places):
        end = max(end, min(top, floor - edge))
    low, high = max(edge, first - min(levels)), min(end, last - max(levels))
    bare = max(max(spacings) + column.cover, column.side / 2)  # at a skew end
    stop = min(face, column.length, end)
    if (max(low - post.foot, stop - high) if high > low else stop - post.foot) > bare:
        placed.shortfalls[column.host] = GAPPED
    elif high < min(end, floor) - bare and post.head:
        needed = post.tied or column.detailing in HINGING
        (placed.shortfalls if needed else placed.remarks)[column.host] = _OPEN_JOINT
    return low, high


def place_ties(post: Post, top: float, placed: Placed) -> None:
    """`top` is where its highest bar ends."""
    column, link = post.column, post.column.links[0]
    crossing = [each for each in column.of("link") if each.legs == 1]
    wanted = sum(each.count for each in crossing if extent(each) == extent(link)) // link.count
    outline = _rounded(post.pulls.outline.wkb)
    spots, sizes = (post.places.round(6) + 0.0).tobytes(), (post.main.diameter, link.diameter)
    ties = _ties(outline, column.cover, spots, sizes, column.link_radius, wanted)
    if not (ties and ties.whole):
        placed.shortfalls[column.host] = UNBENDABLE
    if not ties:
        return
    low, high = _reach(post, ties, top, placed)
    for along, spacing in stations(_asked(post), low, high) if high > low else ():
        of = nearest_links(column.links, spacing, along)
        legs = next((each for each in crossing if extent(each) == extent(of)), of)
        for own, shapes in ((of, ties.closed), (legs, ties.cross)):
            placed.bars += [
                column.row(own, corners, along + level * link.diameter, ties.radius)
                for corners, level in shapes
            ]
    if column.detailing in DUCTILE and is_round(outline):
        placed.remarks[column.host] = "its hoops are drawn lapped, and need hooks or welds for an earthquake"
    elif _hollow_faced(outline):
        placed.remarks[column.host] = "its tie follows a re-entrant face, and must be held there"


@lru_cache(maxsize=256)
def _hollow_faced(outline: Polygon) -> bool:
    return not is_round(outline) and limbs(caged(outline)) is None
