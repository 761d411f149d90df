"""A beam's links: a closed one round all its bars, with a cross-tie for each further leg."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely

from analysis.arrays import Bools, Floats
from design.placing.bars import Bars
from design.placing.concrete import Runs
from design.placing.frames.members import Caged, bend_centres, by_line, extent, held, link_runs
from design.placing.frames.outlines import Reach, closed_link, cross_tie, stations
from design.placing.site import Placed
from design.results import BarSet

FIRST_LINK = 0.05  # m from a support's face
UNBENDABLE = "its section has no room for all its links to be bent"
GAPPED = "its solid leaves no cover for some of its links"
_NUDGES = np.array(sorted(np.arange(-30, 31) * 0.001, key=abs))


class Dip(NamedTuple):
    """Links are shorter where all the top bars lie lower, so that those sit in their corners."""

    depth: float
    raised: Floats  # (n, 2): from where to where each of the higher bars runs

    def under(self, along: Floats) -> Bools:
        low, high = self.raised.T[..., None]
        return ~((low - FIRST_LINK < along) & (along < high + FIRST_LINK)).any(axis=0)


@lru_cache(maxsize=1024)
def _outer(box: tuple[float, ...], diameter: float, radius: float) -> Floats | None:
    return closed_link(shapely.box(*box), diameter, radius)


def _inner_legs(beam: Caged, box: Floats, bars: Floats) -> list[Floats | None]:
    """Evenly spaced, but beside any main bar in the way. `bars` has the y and the diameter of each."""
    link, found = beam.links[0], []
    (left, right), gaps = box[:, 0].tolist(), (link.legs or 2) - 1
    for even in (left + (right - left) * leg / gaps for leg in range(1, gaps)):
        away = np.abs(even + _NUDGES[:, None] - bars[:, 0]) - (bars[:, 1] + link.diameter) / 2
        y = even + _NUDGES[np.minimum(away.min(axis=1), 0).round(4).argmax()]
        nearest = bars[np.abs(bars[:, 0] - y).argmin(), 0]
        side = np.sign(nearest - y) or 1.0
        if box[1, 0] - side * y < 2 * beam.link_radius:
            side = -side
        ends = np.column_stack([(y, y), box[:, 1]])
        found.append(
            cross_tie(ends, np.array([side, 0.0]), link.diameter, beam.link_radius, shapely.box(*box.ravel()))
        )
    return found


def _round_hooks(beam: Caged, ties: BarSet, runs: Runs) -> Floats | None:
    """From the support's face to the hooks, at the spacing that shortens them."""
    (low, high), main = extent(ties), beam.of("top", "bottom")
    spacing = beam.code.bond.hook_ties(min(each.diameter for each in main), 0.0, ties.bar_area)[1]
    count = max(ties.count, int((high - low) / spacing) + 1)
    along = np.linspace(low + ties.diameter, high - ties.diameter, count)
    return along if held(runs, 4, along).all() else None


def _shapes(beam: Caged, bars: Floats, lower: float) -> list[Floats]:
    """The closed link and its cross-ties, with their tops so much lower. None if one cannot be bent."""
    box = beam.box - np.array([(0.0, 0.0), (0.0, lower)])
    outer = _outer(tuple(box.ravel().tolist()), beam.links[0].diameter, beam.link_radius)
    found = [outer, *_inner_legs(beam, box, bars)]
    bent = [shape for shape in found if shape is not None]
    return bent if len(bent) == len(found) else []


def _rows(beam: Caged, of: BarSet, shapes: Sequence[Floats], along: Floats) -> list[Bars]:
    """The cross-ties lie against the closed link."""
    size, radius = beam.links[0].diameter, beam.link_radius
    return [beam.row(of, shape, along + size * (index > 0), radius) for index, shape in enumerate(shapes)]


def place_links(beam: Caged, bars: Floats, laps: Sequence[Reach], dip: Dip | None, placed: Placed) -> None:
    if not (shapes := _shapes(beam, bars, 0.0)):
        placed.shortfalls[beam.host] = UNBENDABLE
        return
    shorter = (dip and _shapes(beam, bars, dip.depth)) or shapes
    runs = link_runs(beam, bend_centres(beam))
    stretches = by_line(runs, 4)
    shift = beam.links[0].diameter * (len(shapes) > 1)
    for span in beam.spans:
        own = [each for each in beam.links if span.low - 1e-6 <= sum(extent(each)) / 2 <= span.high + 1e-6]
        asked = [(*extent(each), each.spacing or 0.0) for each in own]
        asked += [lap for lap in laps if lap[0] < span.high and lap[1] > span.low]
        lines = [
            [one for one in own_line if one[0] < span.high and one[1] > span.low] for own_line in stretches
        ]
        if not all(lines):
            placed.shortfalls[beam.host] = GAPPED
            continue
        first, last = max(line[0][0] for line in lines), min(line[-1][1] for line in lines) - shift
        unbroken = all(len(line) == 1 for line in lines)
        edge = min(FIRST_LINK, min(each[2] for each in asked) / 2, (span.high - span.low) / 3)
        low, high = max(span.low + edge, first), min(span.high - edge, last)
        for along, spacing in stations(asked, low, high) if high > low else ():
            if not unbroken and not (fits := held(runs, 4, along) & held(runs, 4, along + shift)).all():
                placed.shortfalls[beam.host], along = GAPPED, along[fits]
            if len(along):
                of = nearest_links(own, spacing, along)
                under = dip.under(along) if dip else np.zeros(len(along), bool)
                for row in np.split(np.arange(len(along)), np.flatnonzero(np.diff(under)) + 1):
                    placed.bars += _rows(beam, of, shorter if under[row[0]] else shapes, along[row])
        drawn = max(span.low, 0.0), min(span.high, beam.length)
        if max(low - drawn[0], drawn[1] - high) > max(each[2] for each in asked) + beam.cover:
            placed.shortfalls[beam.host] = GAPPED
    for ties in (each for each in beam.of("link") if not each.spacing):
        if (places := _round_hooks(beam, ties, runs)) is None:
            placed.shortfalls[beam.host] = "its support has no room for the ties round its hooks"
        else:
            placed.bars.append(beam.row(ties, shapes[0], places, beam.link_radius))


def nearest_links(sets: Sequence[BarSet], spacing: float, along: Floats) -> BarSet:
    """The set that a row of links is scheduled as: the one that holds its middle, if that has its spacing."""
    middle = float(along[0] + along[-1]) / 2

    def unlike(links: BarSet) -> tuple[bool, float]:
        low, high = extent(links)
        return links.spacing != spacing, max(low - middle, middle - high)

    return min(sets, key=unlike)
