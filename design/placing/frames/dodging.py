"""Moves a beam's bars sideways, to pass between the bars of its columns."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from analysis.arrays import Floats, Ints
from design.placing.frames.anchoring import need_of
from design.placing.frames.crowd import GRAZE, Rods
from design.placing.frames.lines import Row, Track

_SHIFTS = np.arange(-25, 26) * 0.002  # m
_STILL = len(_SHIFTS) // 2
_CLASH, _FORBIDDEN = 1e3, 1e6  # costs; that of a shift is its square in centimetres
_PLAY = 0.0005  # m
_MERGED = 0.005  # m of a spacing that running on into another row may take


def _blocked(track: Track, rods: Rods) -> Floats:
    """(n, 2): the ranges of y in which it would meet a rod. Those are in the line's axes."""
    first, last = track.rows[0], track.rows[-1]
    low, high = first.needed[0] - (first.of.lap or 0.0), last.needed[1] + (last.of.lap or 0.0)
    rods = rods.within(
        np.array([low, track.y - 0.1, track.z - 0.04]), np.array([high, track.y + 0.1, track.z + 0.04])
    )
    reach = rods.radius + track.diameter / 2
    start, way = rods.ends[:, 0], rods.ends[:, 1] - rods.ends[:, 0]
    rise = np.where(np.abs(way[:, 2]) < 1e-9, 1e-9, way[:, 2])
    shares = (track.z - start[:, 2] + np.outer((-1, 1), reach - GRAZE)) / rise
    level = (shares.min(axis=0) <= 1) & (shares.max(axis=0) >= 0)
    y = start[:, 1] + np.clip(shares, 0, 1) * way[:, 1]
    return np.column_stack([y.min(axis=0) - reach, y.max(axis=0) + reach])[level]


def _costs(track: Track, rods: Rods) -> Floats:
    """Of each shift. No bar leaves the links of a beam that it runs through."""
    y, blocked = track.y + _SHIFTS, _blocked(track, rods)
    costs = (100 * _SHIFTS) ** 2 + _CLASH * ((blocked[:, :1] < y) & (y < blocked[:, 1:])).sum(axis=0)
    for row in track.rows:
        half = row.beam.box[1, 0] - (row.beam.links[0].diameter + track.diameter) / 2
        costs += _FORBIDDEN * (np.abs(y - row.start[1]) > max(half, abs(track.y - row.start[1])) + _PLAY)
    return costs


def _spacings(row: Row, layer: Sequence[Track], outer: bool) -> tuple[float, float]:
    """The least and the most between centres, that its anchorage and its cracks allow."""
    code, mat, size = row.beam.code, row.beam.materials, row.of.diameter
    places = np.array(row.of.positions)
    given = np.diff(np.sort(places[np.abs(places[:, 1] + row.start[2] - layer[0].z) < size / 2, 0]))
    closest = given.min(initial=1.0) - size
    anchors = [one for one in row.lane.anchors if one.room < np.inf]

    def anchored(gap: float) -> bool:
        needs = (
            need_of(code, mat, one.bar._replace(gap=min(gap, one.bar.gap)), one.fixed) for one in anchors
        )
        return all(min(need[:2]) <= one.room for need, one in zip(needs, anchors, strict=True))

    gaps = np.linspace(min(float(code.detailing.clear_spacing("beam", size)), closest), closest, 4).round(4)
    widest = max(row.lane.widest, given.max(initial=0.0)) if outer else np.inf
    return size + next(filter(anchored, gaps.tolist()), closest), widest


def _cheapest(places: Floats, costs: Sequence[Floats], least: float, most: float) -> Ints:
    """The shift of each bar of a layer, by dynamic programming from one side to the other."""
    total, back = costs[0], []
    for spacing, own in zip(np.diff(places), costs[1:], strict=True):
        apart = spacing + _SHIFTS - _SHIFTS[:, None]
        ways = total[:, None] + _FORBIDDEN * (
            np.maximum(np.maximum(least - apart, apart - most), _PLAY) / _PLAY - 1
        )
        back.append(ways.argmin(axis=0))
        total = ways.min(axis=0) + own
    chosen = [int(total.argmin())]
    for step in reversed(back):
        chosen.append(int(step[chosen[-1]]))
    return np.array(chosen[::-1])


def _layers(tracks: Sequence[Track]) -> list[tuple[Row, list[Track], bool]]:
    """The fullest first, each with whether it is its row's outermost."""
    rows, found = defaultdict(list), []
    for track in tracks:
        for row in track.rows:
            rows[row].append(track)
    for row, own in rows.items():
        own.sort(key=lambda track: track.z, reverse=row.of.role == "top")
        steps = np.flatnonzero(np.abs(np.diff([track.z for track in own])) > row.of.diameter / 2) + 1
        for start, end in zip([0, *steps], [*steps, len(own)], strict=True):
            found.append((row, sorted(own[start:end], key=lambda track: track.y), start == 0))
    return sorted(found, key=lambda each: -len(each[1]))


def dodge(tracks: Sequence[Track], rods: Rods) -> None:
    """Those of one role. Where the rows that they share cannot all keep their spacing, none moves."""
    costs = {track: _costs(track, rods) for track in tracks}
    if all(own.argmin() == _STILL for own in costs.values()):
        return
    before, layers = {track: track.y for track in tracks}, _layers(tracks)
    limits = [_spacings(*each) for each in layers]
    for (_, layer, _), limit in zip(layers, limits, strict=True):
        places = np.array([before[track] for track in layer])
        for track, shift in zip(layer, _cheapest(places, [costs[one] for one in layer], *limit), strict=True):
            track.y = before[track] + float(_SHIFTS[shift])
            costs[track] = np.where(np.arange(len(_SHIFTS)) == shift, 0.0, np.inf)
    spacings = [np.diff([track.y for track in layer]) for _, layer, _ in layers]
    if any(
        ((apart < least - _MERGED) | (apart > most + _MERGED)).any()
        for apart, (least, most) in zip(spacings, limits, strict=True)
    ):
        for track in tracks:
            track.y = before[track]
        return
    for (row, layer, _), apart in zip(layers, spacings, strict=True):
        if any(track.y != before[track] for track in layer):
            row.gap = min(row.gap, float(apart.min(initial=np.inf)) - row.of.diameter + _PLAY)
