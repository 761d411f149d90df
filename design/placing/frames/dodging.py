"""Moves a beam's bars sideways, to pass between the bars of its columns."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import pairwise

import numpy as np

from analysis.arrays import Floats
from design.placing.frames.anchoring import need_of
from design.placing.frames.crowd import GRAZE, Rods, clashes, gravity, rods_of
from design.placing.frames.lines import Row, Track

_SHIFTS = np.arange(-25, 26) * 0.002  # m
_STILL = len(_SHIFTS) // 2
_CLASH, _FORBIDDEN = 1e3, 1e6  # costs; that of a shift is its square in centimetres
_MOVED = (100 * _SHIFTS) ** 2
_FIXED = np.where(np.eye(len(_SHIFTS)), 0.0, np.inf)  # the costs of a bar that has its shift
_PLAY = 0.0005  # m
_MERGED = 0.005  # m of a spacing that running on into another row may take
_SNAG = 0.6  # of a straight bar's clash: a hook has other ways out

Hooks = Mapping[tuple[int, int, float, float], Floats]  # the centre lines that they had, by `hook_key`


def hook_key(track: Track, side: int) -> tuple[int, int, float, float]:
    """The same each time that its line is laid. `side` is 0 at its start and 1 at its end."""
    return id(track.rows[-side].of), side, round(track.y - track.moved, 2), round(track.z, 2)


def _clashes(
    tracks: Sequence[Track], reaches: Sequence[tuple[float, float]], rods: Rods, weights: Floats
) -> Floats:
    """(track, shift): the weight of the rods that it would meet. Those are in the line's axes."""
    sizes = [(one.y, one.z, one.diameter / 2, *reach) for one, reach in zip(tracks, reaches, strict=True)]
    y, z, half, low, high = np.transpose(sizes)[..., None]
    least, most = (each.T for each in rods.boxes())
    near = (least[0] <= high) & (most[0] >= low) & (least[2] <= z + 0.04) & (most[2] >= z - 0.04)
    track, rod = np.nonzero(near & (least[1] <= y + 0.1) & (most[1] >= y - 0.1))
    reach, start = rods.radius[rod] + half[track, 0], rods.ends[rod, 0]
    way = rods.ends[rod, 1] - start
    rise = np.where(np.abs(way[:, 2]) < 1e-9, 1e-9, way[:, 2])
    shares = (z[track, 0] - start[:, 2] + np.outer((-1, 1), reach - GRAZE)) / rise
    level = (shares.min(axis=0) <= 1) & (shares.max(axis=0) >= 0)
    across = start[:, 1] + np.clip(shares, 0, 1) * way[:, 1] - y[track, 0]
    first = np.searchsorted(_SHIFTS, across.min(axis=0) - reach + 1e-7)
    last = np.searchsorted(_SHIFTS, across.max(axis=0) + reach - 1e-7)
    steps = np.zeros((len(tracks), len(_SHIFTS) + 1))
    np.add.at(steps, (track, first), weights[rod] * level)
    np.add.at(steps, (track, last), -weights[rod] * level)
    return steps.cumsum(axis=1)[:, :-1].round(6)


def _costs(track: Track, met: Floats) -> Floats:
    """Of each shift. No bar leaves the links of a beam that it runs through."""
    low, high = -np.inf, np.inf
    for row in track.rows:
        aside = track.y - row.start[1]
        half = max(row.beam.box[1, 0] - (row.beam.links[0].diameter + track.diameter) / 2, abs(aside)) + _PLAY
        low, high = max(low, -half - aside), min(high, half - aside)
    return _MOVED + _CLASH * met + _FORBIDDEN * ((low > _SHIFTS) | (high < _SHIFTS))


def _spacings(row: Row, layer: Sequence[Track], outer: bool) -> tuple[float, float]:
    """The least and the most between centres, that its anchorage and its cracks allow."""
    code, mat, size = row.beam.code, row.beam.materials, row.of.diameter
    level = layer[0].z - row.start[2]
    given = [b - a for a, b in pairwise(sorted(y for y, z in row.of.positions if abs(z - level) < size / 2))]
    closest = min(given, default=1.0) - size
    anchors = [one for one in row.lane.anchors if one.room < np.inf]

    def anchored(gap: float) -> bool:
        needs = (
            need_of(code, mat, one.bar._replace(gap=min(gap, one.bar.gap)), one.fixed) for one in anchors
        )
        return all(min(need[:2]) <= one.room for need, one in zip(needs, anchors, strict=True))

    least = min(float(code.detailing.clear_spacing("beam", size)), closest)
    gaps = (round(least + (closest - least) * step / 3, 4) for step in range(4))
    widest = max([row.lane.widest, *given]) if outer else np.inf
    return size + next(filter(anchored, gaps), closest), widest


@lru_cache(maxsize=1024)
def _strains(spacing: float, least: float, most: float) -> Floats:
    """The cost of two neighbours' shifts, where those leave them too close or too far apart."""
    apart = spacing + _SHIFTS - _SHIFTS[:, None]
    return _FORBIDDEN * (np.maximum(np.maximum(least - apart, apart - most), _PLAY) / _PLAY - 1)


def _cheapest(places: Sequence[float], costs: Sequence[Floats], least: float, most: float) -> list[int]:
    """The shift of each bar of a layer, by dynamic programming from one side to the other."""
    total, back = costs[0], []
    for (before, after), own in zip(pairwise(places), costs[1:], strict=True):
        ways = total[:, None] + _strains(round(after - before, 6), round(least, 6), round(min(most, 1.0), 6))
        back.append(ways.argmin(axis=0))
        total = ways.min(axis=0) + own
    chosen = [int(total.argmin())]
    for step in reversed(back):
        chosen.append(int(step[chosen[-1]]))
    return chosen[::-1]


def _layers(tracks: Sequence[Track]) -> list[tuple[Row, list[Track], bool]]:
    """The fullest first, each with whether it is its row's outermost."""
    rows, found = defaultdict(list), []
    for track in tracks:
        for row in track.rows:
            rows[row].append(track)
    for row, own in rows.items():
        own.sort(key=lambda track: track.z, reverse=row.of.role == "top")
        steps = [at for at in range(1, len(own)) if abs(own[at].z - own[at - 1].z) > row.of.diameter / 2]
        for start, end in zip([0, *steps], [*steps, len(own)], strict=True):
            found.append((row, sorted(own[start:end], key=lambda track: track.y), start == 0))
    return sorted(found, key=lambda each: -len(each[1]))


def _move(costs: dict[Track, Floats]) -> None:
    """Those of one role. Where the rows that they share cannot all keep their spacing, none moves."""
    before, layers, spaced = {track: track.y for track in costs}, _layers(list(costs)), []
    for row, layer, outer in layers:
        least, most = _spacings(row, layer, outer)
        shifts = _cheapest([before[one] for one in layer], [costs[one] for one in layer], least, most)
        for track, shift in zip(layer, shifts, strict=True):
            track.y, costs[track] = before[track] + float(_SHIFTS[shift]), _FIXED[shift]
        apart = [b.y - a.y for a, b in pairwise(layer)]
        if any(not least - _MERGED <= each <= most + _MERGED for each in apart):
            for track, y in before.items():
                track.y = y
            return
        spaced += [(row, min(apart, default=np.inf))] * any(shift != _STILL for shift in shifts)
    for track, y in before.items():
        track.moved = track.y - y
    for row, spacing in spaced:
        row.gap = min(row.gap, spacing - row.of.diameter + _PLAY)


def _with_hooks(track: Track, hooks: Hooks, rods: Rods) -> tuple[tuple[float, float], Floats]:
    """How far it runs straight, and by shift how many bars its hooks would meet."""
    reach, met = [track.rows[0].reach[0], track.rows[-1].reach[1]], np.zeros(len(_SHIFTS))
    for side in (0, 1) if hooks else ():
        if (hook := hooks.get(hook_key(track, side))) is not None:
            line, reach[side] = np.array([0.0, track.y, 0.0]) + hook * (1, 0, 1), hook[0, 0]
            shifted = rods_of(line, np.outer(_SHIFTS, (0, 1, 0)), track.diameter)
            pairs = clashes(shifted, rods.near(shifted), 0.0)
            met += np.bincount([own for own, _ in pairs], minlength=len(_SHIFTS))
    return (reach[0], reach[1]), met


def dodge(tracks: Sequence[Track], rods: Rods, hooks: Hooks, columns: int) -> None:
    """The cages below the number `columns` are those of columns."""
    reaches, snags = zip(*(_with_hooks(track, hooks, rods) for track in tracks), strict=True)
    met = _clashes(tracks, reaches, rods, gravity(rods.bar, columns)) + _SNAG * np.array(snags)
    for role in sorted(
        {track.role for track, own in zip(tracks, met[:, _STILL].tolist(), strict=True) if own}
    ):
        _move({one: _costs(one, own) for one, own in zip(tracks, met, strict=True) if one.role == role})


def blocked(tracks: Sequence[Track], rods: Rods) -> set[Row]:
    """The rows in which a bar that runs on into other rows meets a rod."""
    pieces = [Track([row], one.y, one.z) for one in tracks if len(one.rows) > 1 for row in one.rows]
    met = (
        _clashes(pieces, [one.rows[0].reach for one in pieces], rods, np.ones(len(rods.bar)))[:, _STILL]
        if pieces
        else ()
    )
    return {one.rows[0] for one, own in zip(pieces, met, strict=True) if own}
