"""One layer of a footing's bars: its base mesh, and the extra bars between."""

from collections.abc import Iterator, Sequence
from itertools import product
from math import ceil

import numpy as np
import shapely

from analysis.arrays import Floats
from analysis.foundations.bed import centre_of, in_axes
from analysis.geometry.outline import Region, polygons, region
from design.members.laid import Laid
from design.placing.foundations.faces import Face, seen_in
from design.placing.planes import Plane, chords, spread
from design.placing.rows import Cast, Ends, Row, row_of
from design.results import BarSet

_AT_AN_EDGE = 0.02  # m
_FLATTEST = 0.25  # the sine of a leaning hook's slope, to clear the next bar


def rows_of(cast: Cast, layer: Sequence[BarSet], faces: Sequence[Face], link: float) -> Iterator[Row]:
    """The base mesh comes first in `layer`. `link` is the diameter of the links round it."""
    base, laid = layer[0], layer[0].layout
    axes, centre = laid.blocks[0].axes, centre_of(region([block.plan for block in laid.blocks]))
    for face in faces:
        plane = face.plane(axes[int(base.direction == "y")])
        levels = _levels(plane.outline, base, cast.cover + link + max(each.diameter for each in layer) / 2)
        yield _row(cast, base, plane, levels)
        for bars in layer[1:]:
            assert bars.region and bars.spacing
            box = in_axes(shapely.box(*bars.region), axes.T, -centre @ axes.T)
            if parts := polygons(seen_in(plane, box).intersection(plane.outline)):
                yield _row(
                    cast, bars, plane, _between(levels, region(parts), bars.spacing), seen_in(plane, box)
                )


def _levels(outline: Region, bars: BarSet, inset: float) -> Floats:
    assert bars.spacing
    if bars.layout.counted:
        return np.linspace(outline.bounds[1] + inset, outline.bounds[3] - inset, bars.count)
    return spread(outline, bars.spacing, inset, to_edges=True)


def _between(levels: Floats, patch: Region, spacing: float) -> Floats:
    """Half way between the base bars. Where those places are too few, the nearest others are added."""
    _, low, _, high = patch.bounds
    gaps = np.diff(levels) if len(levels) > 1 else np.array([spacing])
    halves, quarters = (levels[: len(gaps)] + share * gaps for share in (0.5, 0.25))
    places = np.concatenate([halves, quarters])
    outside = np.maximum(np.maximum(low - places, places - high), 0) + np.repeat([0, spacing / 2], len(gaps))
    count = max(ceil((high - low) / spacing - 1e-3), int((outside == 0).sum()))
    return np.sort(places[np.argsort(outside.round(6), kind="stable")[:count]])


def _row(cast: Cast, bars: BarSet, plane: Plane, levels: Floats, box: Region | None = None) -> Row:
    places = np.column_stack([levels, np.full(len(levels), bars.layout.inset)])
    if box is None:
        return row_of(cast, bars, plane, places)
    _, low, _, high = box.bounds
    return row_of(cast, bars, plane, places, chords(box, np.clip(levels, low + 1e-3, high - 1e-3)))


def ends_of(row: Row) -> tuple[Ends, float]:
    """Also the share of the bars that lack the bends that the check of its anchorage relied on.

    A bar laps on into the next footing of its bed. It is bent where that is too short to anchor it.
    """
    bars, cover, size = row.of, row.cast.cover, row.of.diameter
    laid: Laid = bars.layout
    assert bars.lap and bars.anchorage and bars.effective_depth
    at_edge = row.at_edge
    stopped = at_edge & (row.beyond - cover < bars.anchorage)
    joined = stopped & (row.beyond > _AT_AN_EDGE)
    bent = joined | (stopped & (laid.bends > 0))
    ends = row.reaching(np.where(at_edge, bars.lap, 0.0), cover + bent * size / 2)
    rise = bars.effective_depth - cover
    counted = max(rise * laid.bends * row.cast.code.detailing.PAST_A_BEND, laid.leg)
    lengths = bent * np.maximum(max(counted, row.hook), joined * (bars.anchorage - row.beyond + cover))
    twice = lengths > max(rise, row.hook) + 0.01
    ends = _turned_up(row, ends, np.where(twice, max(rise, 2 * row.radius + size), lengths), rise)
    ends = _turned_back(row, ends, np.where(twice, lengths, 0.0))
    had = np.linalg.norm(ends.legs, axis=2) + ends.backs
    lacking = (bent & (had < max(laid.leg, row.hook) - 0.01)).any(axis=1) * (laid.bends > 0)
    return ends, float(np.average(lacking, weights=np.ptp(row.wanted, axis=1)))


def _turned_up(row: Row, ends: Ends, lengths: Floats, rise: float) -> Ends:
    """Hooks that are longer than the footing is deep lean, towards its middle if they can."""
    _, across, inward = row.plane.axes
    middle = np.mean(row.plane.outline.bounds[1::2])
    side = np.where((row.points - row.plane.origin) @ across > middle, -1.0, 1.0)[:, None]
    lengths = np.floor(lengths / 0.005 + 0.01) * 0.005 + 0.005 * (lengths > rise)
    steepest = np.clip((rise - row.of.diameter) / max(lengths.max(), 1e-3), _FLATTEST, 1.0)
    towards = [(inward, np.ones_like(side))]
    for sine, turn, sign in product((steepest, _FLATTEST), (1, -1), (1, -1)):
        towards.append((inward * sine + across * sign * np.sqrt(1 - sine**2), 1.0 * (side == sign * turn)))
    return row.hooked(ends, lengths, towards, either=False)


def _turned_back(row: Row, ends: Ends, lengths: Floats) -> Ends:
    """What is left of these lengths goes back along the far face."""
    size, rises = row.of.diameter, np.linalg.norm(ends.legs, axis=2)
    rise = np.floor((rises - size / 2) / 0.005 + 0.01) * 0.005
    bar, side = np.nonzero((lengths > 0) & (rise >= 2 * row.radius))
    if not len(bar):
        return ends
    legs = ends.legs[bar, side] * (rise / np.maximum(rises, 1e-9))[bar, side, None]
    room = row.cast.room(row.at(ends.at)[bar, side] + legs, row.way, row.plane.axes[2], size)
    wanted = np.ceil(np.maximum(lengths - rise, row.radius + 5 * size)[bar, side] / 0.01) * 0.01
    backs = np.minimum(wanted, np.floor(room[np.arange(len(bar)), 1 - side] / 0.01) * 0.01)
    fits = backs > row.radius + size
    found = Ends(ends.at, ends.legs.copy(), ends.backs.copy())
    found.legs[bar[fits], side[fits]], found.backs[bar[fits], side[fits]] = legs[fits], backs[fits]
    return found
