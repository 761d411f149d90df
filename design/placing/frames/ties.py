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
from design.placing.frames.members import extent, held
from design.placing.frames.outlines import Reach, closed_link, cross_tie, hoop, limbs, stations
from design.placing.frames.stacks import Post
from design.placing.frames.stirrups import FIRST_LINK, GAPPED, UNBENDABLE
from design.placing.site import Placed

_LAP_HOOPS = 0.1  # m, or a quarter of the least side: EN 1998-1 5.6.3(3)
_ON_A_FACE = 0.004  # m


class _Ties(NamedTuple):
    """All that lie at one level. Each shape has its corners, and the number of ties that it rests on."""

    closed: list[tuple[Floats, int]]
    cross: list[tuple[Floats, int]]
    radius: float
    centres: Floats  # of their bends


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
    covered = outline.buffer(-cover + 1e-3, join_style="mitre")
    if any(one is None for one, _ in (*closed, *cross)) or not all(
        covered.covers(shapely.linestrings(_straight(one, radius))) for one, _ in cross if one is not None
    ):
        return None
    centres = shapely.get_coordinates([shape.buffer(-radius, join_style="mitre") for shape in shapes])
    made = [[(one, level) for one, level in each if one is not None] for each in (closed, cross)]
    return _Ties(
        made[0],
        [(one, level + (len(shapes) - 1) * (level > 0)) for one, level in made[1]],
        radius,
        np.unique(centres, axis=0),
    )


def _straight(corners: Floats, radius: float) -> Floats:
    """A cross-tie's leg, without the points beyond its hooks."""
    way = (corners[2] - corners[1]) / np.linalg.norm(corners[2] - corners[1])
    return corners[1:3] + np.outer((1, -1), way) * 2.5 * radius


def _asked(post: Post) -> list[Reach]:
    """A ductile frame's laps are hooped as closely as its hinges."""
    column = post.column
    asked = [(*extent(each), each.spacing or 0.0) for each in column.links]
    closest = min(each[2] for each in asked)
    if column.detailing == "dcm":
        closest = min(closest, _LAP_HOOPS, (np.ptp(column.box, axis=0).min() + 2 * column.cover) / 4)
    if post.tied:
        spacing = column.code.bond.hook_ties(post.main.diameter, 0.0, column.links[0].bar_area)[1]
        asked.append((post.head[0] if post.head else column.length, np.inf, spacing))
    return asked + [(*lap, closest) for lap in post.laps if column.detailing in ("special", "dcm")]


def place_ties(post: Post, top: float, placed: Placed) -> None:
    """`top` is where its highest bar ends."""
    column, link = post.column, post.column.links[0]
    crossing = [each for each in column.of("link") if each.legs == 1]
    wanted = sum(each.count for each in crossing if extent(each) == extent(link)) // link.count
    outline = shapely.transform(post.pulls.outline, lambda points: points.round(6) + 0.0)
    sizes = post.main.diameter, link.diameter
    ties = _ties(
        outline, column.cover, (post.places.round(6) + 0.0).tobytes(), sizes, column.link_radius, wanted
    )
    if ties is None or not len(ties.centres):
        placed.shortfalls[column.host] = UNBENDABLE
        return
    levels = np.array([level for _, level in (*ties.closed, *ties.cross)]) * link.diameter
    clear = column.cover + link.diameter / 2
    runs, lines = column.runs(ties.centres, clear + ties.radius, clear), len(ties.centres)
    first, last = (
        np.nan_to_num(each, nan=column.length / 2) for each in runs.around(lines, column.length / 2)
    )
    edge = min(FIRST_LINK, min(each.spacing or 0.0 for each in column.links) / 2)
    end = post.distance(post.above.point(0.0)) - edge if post.above else top
    low, high = max(edge, first.max() - levels.min()), min(end, last.min() - levels.max())
    asked, skew = _asked(post), float(np.ptp(column.box, axis=0).max()) / 2
    allowed, face = (
        max(each[2] for each in asked) + column.cover,
        post.head[0] if post.head else column.length,
    )
    start, stop, bare = post.foot, min(face, column.length, end), max(allowed, skew)
    if (max(low - start, stop - high) if high > low else stop - start) > bare:
        placed.shortfalls[column.host] = GAPPED
    elif post.above and high < end - allowed:
        placed.remarks[column.host] = "the joint at its head has no room for its ties"
    for along, spacing in stations(asked, low, high) if high > low else ():
        if len(along := along[held(runs, lines, along)]):
            of = min(column.links, key=lambda each: abs((each.spacing or 0.0) - spacing))
            legs = next((each for each in crossing if each.spacing == of.spacing), of)
            for own, shapes in ((of, ties.closed), (legs, ties.cross)):
                placed.bars += [
                    column.row(own, corners, along + level * link.diameter, ties.radius)
                    for corners, level in shapes
                ]
    if is_round(outline) and column.detailing in ("special", "dcm"):
        placed.remarks[column.host] = "its hoops are drawn lapped, and need hooks or welds for an earthquake"
    elif not is_round(outline) and _hollow_faced(outline):
        placed.remarks[column.host] = "its tie follows a re-entrant face, and must be held there"


@lru_cache(maxsize=256)
def _hollow_faced(outline: Polygon) -> bool:
    return limbs(caged(outline)) is None
