"""The ends of horizontal bars: laps into the next wall, bends round a skew corner, and U-bars."""

from collections.abc import Iterator, Sequence

import numpy as np

from analysis.arrays import Bools
from design.placing.bars import Bars
from design.placing.bending import bend_radius
from design.placing.rows import OUTWARD, Ends, Row, grouped
from design.placing.walls.uprights import Upright

_JOINED = 0.03  # m of concrete past a wall's end


def _reaching(wall: Upright, row: Row) -> tuple[Ends, Bools]:
    """Also the ends that are still to be anchored."""
    lap, size = row.of.lap or 0.0, row.of.diameter
    insets = wall.insets(row.at(row.solid - 0.02 * OUTWARD).reshape(-1, 3)).reshape(-1, 2)
    insets = np.where(row.beyond > insets, insets, row.cast.cover)
    stopped = row.at_edge & (row.beyond - insets < lap)
    ends = row.reaching(np.where(row.at_edge, lap, 0.0), insets + stopped * size / 2)
    if wall.skews:
        turned = row.hooked(
            ends, np.where(stopped, lap, 0.0), [(way, OUTWARD) for way in wall.skews], either=False
        )
        kept = np.linalg.norm(turned.legs, axis=2) >= row.hook
        ends, stopped = ends._replace(legs=turned.legs * kept[..., None]), stopped & ~kept
    return ends, stopped


def horizontal_bars(wall: Upright, rows: Sequence[Row], purpose: str = "") -> Iterator[Bars]:
    """`rows` are the curtains of one set. U-bars close them in pairs, and any other end is hooked."""
    found = [_reaching(wall, row) for row in rows]
    needed = [np.ones(len(row), dtype=bool) for row in rows]
    if len(rows) == 2:
        yield from _closers(rows, found, needed)
    for row, (ends, loose), kept in zip(rows, found, needed, strict=True):
        _, up, across = row.plane.axes
        embedded, joined = np.maximum((ends.at - row.wanted) * OUTWARD, 0), row.beyond > _JOINED
        lengths = loose * np.maximum(row.hook, joined * ((row.of.anchorage or 0.0) - embedded))
        inward = np.where((row.points - row.plane.origin) @ across > 0, -1.0, 1.0)[:, None]
        ends = row.hooked(ends, lengths, [(across, inward), (up, -1.0)])
        yield from row.only(kept).bars(Ends(*(each[kept] for each in ends)), purpose)


def _closers(
    rows: Sequence[Row], found: Sequence[tuple[Ends, Bools]], needed: Sequence[Bools]
) -> Iterator[Bars]:
    """Strikes out the ends that they close, and the straight bars that two of them make needless."""
    near, far = rows
    (first, loose), (second, other) = found
    lap, size, (way, _, across) = near.of.lap or 0.0, near.of.diameter, near.plane.axes
    places = {key: index for index, key in enumerate(_keys(far))}
    pairs = [(index, places[key]) for index, key in enumerate(_keys(near)) if key in places]
    if not pairs:
        return
    one, two = np.array(pairs).T
    width = float((near.points[one[0]] - far.points[two[0]]) @ across)
    if width < 2 * bend_radius(near.cast.code, size, link=True):
        return
    radius = near.radius if width >= 2 * near.radius else bend_radius(near.cast.code, size, link=True)
    at = np.minimum(first.at[one] * OUTWARD, second.at[two] * OUTWARD) * OUTWARD
    length = at[:, 1] - at[:, 0]
    closed = loose[one] & other[two] & (length > radius + 5 * size)[:, None]
    alone = closed.all(axis=1) & (length <= 2 * lap)
    legs = np.minimum(
        np.where(alone, np.ceil((length + lap) / 0.02) * 0.01, lap + radius),
        np.floor((length - size) / 0.01) * 0.01,
    )
    pair, side = np.nonzero(closed)
    corners = np.stack(
        [each.points[own[pair]] + np.outer(at[pair, side], way) for each, own in ((near, one), (far, two))],
        axis=1,
    )
    tips = corners - (legs[pair] * OUTWARD[side])[:, None, None] * way
    lines = np.stack([tips[:, 0], corners[:, 0], corners[:, 1], tips[:, 1]], axis=1)
    held = (
        near.cast.room(corners.mean(axis=1), across, way, size).min(axis=1) >= width / 2 - 1e-3
        if len(pair)
        else pair > 0
    )
    loose[one[pair[held]], side[held]] = other[two[pair[held]], side[held]] = False
    alone &= ~loose[one].any(axis=1)
    needed[0][one[alone]] = needed[1][two[alone]] = False
    yield from grouped(near.cast.host, near.of, lines[held], radius)


def _keys(row: Row) -> list[tuple[int, ...]]:
    """What a bar shares with the one opposite it in the other curtain."""
    table = np.column_stack(
        [(row.points - row.plane.origin) @ row.plane.axes[1], row.own, row.wanted.mean(axis=1) / 500]
    )
    return list(map(tuple, np.rint(table * 1e3 + 0.123).astype(int).tolist()))
