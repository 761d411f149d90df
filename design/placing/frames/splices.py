"""A track cut into bars that can be bought, lapped where the beam works least."""

from collections.abc import Iterator
from itertools import pairwise
from math import hypot

import numpy as np

from design.placing.bars import Bars
from design.placing.frames.anchoring import COARSE, rounded, rounded_bent
from design.placing.frames.crowd import SINGLE
from design.placing.frames.ends import End
from design.placing.frames.lines import Line, Track
from design.placing.frames.members import DUCTILE
from design.quantities import STOCK_LENGTH

_HINGE = 2.0  # depths from a support's face: ACI 318 18.6.3.3, which is more than EN 1998-1 asks


def _sites(line: Line, track: Track, lap: float) -> list[float]:
    """The centres of laps. Top bars lap at midspan; bottom bars at supports, or just clear of hinges."""
    found = []
    for beam in line.beams:
        for low, high, overhang in beam.spans:
            clear = min(_HINGE * beam.depth + lap / 2, (high - low) / 2)
            places = [(low + high) / 2] * (not overhang)
            if track.role == "bottom":
                places = [low + clear, high - clear] if beam.detailing in DUCTILE else [low, high]
            found += [line.starts[beam][0] + at for at in places]
    return sorted(found)


def _extra(end: End) -> float:
    return sum(hypot(*leg.tolist()) for leg in end.legs)


def laps_of(line: Line, first: End, last: End) -> list[tuple[float, float]]:
    """Hooks of two radii are bent on separate bars."""
    lap = min(max(row.lengths[1] for row in first.track.rows), STOCK_LENGTH / 2)
    low, stock, found = -first.reach, STOCK_LENGTH - COARSE, list[tuple[float, float]]()
    parted = bool(first.legs and last.legs) and abs(first.radius - last.radius) > 1e-6
    start, stop = low - _extra(first), last.reach + _extra(last)
    if stop - start <= stock and not parted:
        return found
    sites = [
        at
        for at in _sites(line, first.track, lap)
        if low + first.radius + lap / 2 < at < last.reach - last.radius - lap / 2
    ]
    while stop - start > stock or (parted and not found):
        within = [at for at in sites if start + 1.5 * lap < at <= start + stock - lap / 2]
        closing = [at for at in within if stop - at + lap / 2 <= stock]
        even = min((start + stop) / 2, start + stock - lap / 2)
        at = min(closing, key=lambda site: abs(site - even)) if closing else max(within, default=even)
        found.append((at - lap / 2, at + lap / 2))
        start = at - lap / 2
    return found


def _in_a_beam(line: Line, at: float) -> bool:
    """Where a bar may grow by a coarse step. Beyond its line it would only crowd other members."""
    return line.rows[0].faces[0] + COARSE < at < line.rows[-1].faces[1] - COARSE


def cut(line: Line, first: End, last: End, laps: list[tuple[float, float]]) -> Iterator[Bars]:
    """A straight end grows, where there is room, until its bar has a round length."""
    track = first.track
    marks = [(-first.reach, -first.reach), *laps, (last.reach, last.reach)]
    for index, ((low, _), (_, high)) in enumerate(pairwise(marks)):
        before, after = first.legs * (index == 0), last.legs * (index == len(laps))
        back = 0.0 if before else low + first.limit
        on = 0.0 if after else last.limit - high
        coarse = (before or after) and _in_a_beam(line, high if before else low)
        more = (rounded_bent if coarse else rounded)(high - low, high - low + back + on) - (high - low)
        low, high = low - max(more - on, 0.0), high + min(more, on)
        corners = np.array([(low, track.y, track.z), (high, track.y, track.z)])
        if before:
            corners = np.concatenate([(corners[0] + np.cumsum(before, axis=0))[::-1], corners])
        if after:
            corners = np.concatenate([corners, corners[-1] + np.cumsum(after, axis=0)])
        row = max(track.rows, key=lambda one: round(100 * (min(one.ends[1], high) - max(one.ends[0], low))))
        radius = max(first.radius * bool(before), last.radius * bool(after))
        yield Bars(row.beam.host, row.of, line.at(corners), SINGLE, radius)
