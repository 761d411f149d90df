"""Spreads a column's starters along its faces, to leave aisles for the bars of the beams at its foot."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy.spatial.distance import cdist, pdist

from analysis.arrays import Floats
from design.detailing.holds import HINGING
from design.detailing.lengths import lengths_of
from design.placing.frames.members import extent
from design.placing.frames.stacks import Post

_SPREADS = np.arange(1, 31) * 0.002  # m
_SPARES = (0.0005, 0.002)  # m round each bar, at least and for choice: a beam's bars move in steps
_AT_THE_JOINT = 0.6  # m from the column's axis
_SQUARE = 0.999


class _Passing(NamedTuple):
    """The outer layer of one row of a beam, across the column."""

    low: float
    high: float
    number: int
    size: float
    pitch: float  # the least


def _passing(post: Post, lower: Post, axis: int) -> Iterator[_Passing]:
    """Of the beams whose width lies along this axis of the section."""
    column, foot = post.column, post.point(post.foot)
    across = column.axes[1 + axis]
    for beam in filter(None, map(post.beams.get, lower.column.neighbours)):
        turn, at = beam.axes[1] @ across, float(beam.piece.bar.along(foot))
        if abs(turn) < _SQUARE or beam.piece.high < foot[2] - _AT_THE_JOINT:
            continue
        for bars in beam.of("top", "bottom"):
            if extent(bars)[0] - _AT_THE_JOINT < at < extent(bars)[1] + _AT_THE_JOINT:
                y, z = np.transpose(bars.positions)
                y = (beam.origin - foot) @ across + turn * y[np.abs(z - z[0]) < 1e-6]
                clear = float(beam.code.detailing.clear_spacing("beam", bars.diameter))
                yield _Passing(y.min(), y.max(), len(y), bars.diameter, bars.diameter + clear)


def _left_out(row: _Passing, uprights: Sequence[tuple[float, float]], spare: float) -> int:
    """How many of its bars find no room between these, each a place and a diameter, in order."""
    at, left = row.low, row.number
    while left:
        for place, size in uprights:
            if abs(at - place) < (clear := (size + row.size) / 2 + spare):
                at = place + clear
        if at > row.high + 1e-9:
            break
        at, left = at + row.pitch + spare, left - 1
    return left


def _fits(post: Post, moved: Floats) -> bool:
    """Within the column's bars, and no closer than the code and the length of their lap allow."""
    code, mat, bar = post.column.code, post.column.materials, post.bar
    gap = round(float(pdist(moved).min()) - bar.diameter, 4)
    return bool(
        (np.ptp(moved, axis=0) <= np.ptp(post.places, axis=0) + 1e-9).all()
        and gap >= code.detailing.clear_spacing("column", bar.diameter)
        and lengths_of(code, mat, bar._replace(gap=gap))[1] <= post.lap
    )


def _spread(post: Post, lower: Post, places: Floats, axis: int) -> Floats:
    """By the least that lets the most bars pass. Starters only move outward, so none loses depth."""
    size, thick = post.main.diameter, lower.main.diameter
    side = places[:, axis] - post.column.box[:, axis].mean()
    free = ~np.isin(np.arange(len(places)), list(post.lapped))
    free &= (np.abs(side) > 1e-3) & (np.abs(side) < np.abs(side).max() - 1e-3)
    if not free.any() or abs(np.sign(side[free]).sum()) > 0:
        return places
    rows = set(_passing(post, lower, axis))
    below = (lower.column.at(lower.places) - post.column.origin) @ post.column.axes[1:].T
    fixed = [(place, thick) for place in below[:, axis].tolist()]

    def left_out(moved: Floats) -> list[int]:
        uprights = sorted({*fixed, *((place, size) for place in moved[:, axis].tolist())})
        return [sum(_left_out(row, uprights, spare) for row in rows) for spare in _SPARES]

    if not any(left_out(places)):
        return places
    step = np.outer(np.sign(side) * free, np.eye(2)[axis])
    tried = (places + each * step for each in _SPREADS)
    clear = (one for one in tried if cdist(one[free], below).min() >= (size + thick) / 2)
    return min([places, *(one for one in clear if _fits(post, one))], key=left_out)


def starter_places(post: Post) -> Floats:
    """They stay under its own bars if it is no rectangle, or if it may form a hinge."""
    places, lower, outline = post.places, post.below, post.pulls.outline
    plain = outline.area > _SQUARE * outline.envelope.area and post.column.detailing not in HINGING
    if lower and plain and post.laps and len(post.lapped) < len(places) > 4:
        for axis in (0, 1):
            places = _spread(post, lower, places, axis)
    return places
