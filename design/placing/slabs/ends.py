"""What a bar does where the concrete stops it short: it turns along a fold, or bends back in a U."""

from math import ceil, floor, sqrt
from typing import NamedTuple

import numpy as np

from analysis.arrays import Bools, Floats, Ints
from analysis.geometry.mesh import cross, unit
from design.placing.bending import bend_radius, hook_leg
from design.placing.concrete import SEAM, Runs, pairs
from design.placing.slabs.host import Host
from design.placing.slabs.strands import Strands
from design.results import BarSet

STEP = 0.05  # m that the length of a leg is rounded to
_SETBACKS = 0.025 * np.arange(25)  # from the end of the concrete, at which a turn is tried
_SQUARE = np.array([(1, 1), (1, -1), (-1, 1), (-1, -1)])
_FOLD = 0.2, 0.9986  # the cosines of the sharpest and the slightest turn


class Row(NamedTuple):
    """Parallel lines for bars of one size."""

    points: Floats  # (n, 3): distances along each line are from here
    way: Floats
    inward: Floats  # away from the face that they are nearest to
    rise: float  # from them to the far face's bars
    back: float = 0.0  # the least length for the returning leg of a U

    def at(self, line: Ints, distance: Floats) -> Floats:
        return self.points[line] + distance[..., None] * self.way


class Tails:
    """The ends of some strands, as they are bent. Arrays are (n, 2)."""

    def __init__(self, strands: Strands) -> None:
        self.ends = strands.ends.copy()
        self.kind = np.zeros(strands.ends.shape, np.int64)
        self.shapes: list[Floats] = [np.empty((0, 3))]  # by kind: the further corners, from the end
        self.added = np.zeros(strands.ends.shape)  # the length past the bend

    def bend(
        self, rows: Ints, end: int, at: Floats, corner: Floats | None, way: Floats, legs: Floats
    ) -> None:
        """By way of any `corner`, to a last leg along `way`."""
        self.ends[rows, end] = at
        for leg in np.unique(legs):
            shape = np.array([leg * way] if corner is None else [corner, corner + leg * way])
            self.kind[rows[legs == leg], end] = len(self.shapes)
            self.added[rows[legs == leg], end] = leg + (0 if corner is None else np.linalg.norm(corner))
            self.shapes.append(shape)


def _rounded(lengths: Floats, room: Floats) -> Floats:
    return STEP * np.minimum(np.ceil(lengths / STEP - 1e-6), np.floor(room / STEP + 1e-6))


def turn(host: Host, of: BarSet, row: Row, strands: Strands, tails: Tails) -> None:
    """Each bar runs on to the face that it meets and bends there, so never round an inside corner."""
    size, across = of.diameter, cross(row.inward, row.way)
    ways = unit(np.cross(across, host.folds))
    ways = ways * np.sign(ways @ row.way)[:, None]
    ways = ways[(ways @ row.way > _FOLD[0]) & (ways @ row.way < _FOLD[1])]
    shortest = hook_leg(host.basis.code, size)
    # Round an outside corner, the second leg has the concrete all round it only a little way on.
    begins = host.cover + 1e-3 + (host.cover + size / 2) * np.tan(np.arccos(ways @ row.way) / 2)
    for end, sign in enumerate((-1, 1)) if len(ways) else ():
        rows = np.flatnonzero(sign * (strands.goal[:, end] - strands.ends[:, end]) > STEP)
        if not len(rows):
            continue
        at = strands.ends[rows, end, None] + sign * (host.cover / 2 - _SETBACKS)
        lacking = np.maximum(sign * (strands.goal[rows, end, None] - at), shortest)
        points = row.at(strands.line[rows, None], at).reshape(-1, 3)
        rooms = [
            host.runs(points, sign * way, across, size).around(len(points), clear)[1]
            for way, clear in zip(ways, begins, strict=True)
        ]
        legs = _rounded(lacking, np.nan_to_num(rooms).reshape(len(ways), *at.shape))
        straight = sign * (at - strands.ends[rows, 1 - end, None])
        gains = np.minimum(legs, lacking) - _SETBACKS
        gains = np.where((legs >= shortest) & (straight >= shortest), gains, -np.inf)
        best = (gains - 1e-3 * _SETBACKS).transpose(1, 0, 2).reshape(len(rows), -1).argmax(axis=1)
        which, setback = np.divmod(best, len(_SETBACKS))
        each = np.arange(len(rows))
        enough = np.minimum(lacking[each, setback] - _SETBACKS[setback], 2 * shortest) - 1e-6
        good = gains[which, each, setback] >= np.maximum(enough, host.cover)
        for index, way in enumerate(ways):
            own = np.flatnonzero(good & (which == index))
            tails.bend(
                rows[own], end, at[own, setback[own]], None, sign * way, legs[index, own, setback[own]]
            )


def _returns(row: Row, radius: float) -> list[Floats]:
    """From a bar to the returning leg of its U, the best first. A U that is too tall for the slab leans."""
    across, tight = cross(row.inward, row.way), STEP / 10 * ceil(2 * radius / (STEP / 10) + 0.1)
    rise = max(floor(row.rise * 50 + 1e-6) / 50, 0.0)
    if rise >= tight:
        upright = [rise * row.inward, tight * row.inward]
        return [*upright, tight * across, -tight * across]
    aside = sqrt(tight**2 - rise**2) * across
    return [rise * row.inward + aside, rise * row.inward - aside, tight * across, -tight * across]


def hook(host: Host, of: BarSet, row: Row, strands: Strands, tails: Tails, asked: Bools) -> None:
    """The U is long enough to make up the anchorage round its bends."""
    size, code = of.diameter, host.basis.code
    radius, across = bend_radius(code, size), cross(row.inward, row.way)
    shortest = radius + max(5 * size, 0.065)
    for corner in _returns(row, radius):
        rows, ends = np.nonzero(asked & (tails.kind == 0))
        if not len(rows):
            return
        sign, span = 2 * ends - 1, np.diff(strands.ends[rows])[:, 0]
        at = strands.ends[rows, ends]
        lines, line = np.unique(strands.line[rows], return_inverse=True)
        probe = at - sign * np.minimum(span / 2, 2 * shortest)
        points = row.points[lines] + np.array([1.0, 0.5])[:, None, None] * corner
        low, high = _around(host.runs(points.reshape(-1, 3), row.way, row.inward, size), points, line, probe)
        if abs(corner @ across) > 1e-6:  # it may lie diagonally off the edge of a void, between two soundings
            square = _SQUARE @ np.array([row.inward, across]) * (host.cover + size / 2 - SEAM / 2)
            points = points[0] + square[:, None]
            runs = host.concrete.runs(points.reshape(-1, 3), row.way, row.inward, 0.0, host.cover, host.seam)
            first, last = _around(runs, points, line, probe)
            low[0], high[0] = np.maximum(low[0], first.max(axis=0)), np.minimum(high[0], last.min(axis=0))
        outer = np.where(sign > 0, high.min(axis=0), -low.max(axis=0))
        tip = np.minimum(sign * at, outer) - size / 2
        room = np.minimum(tip - np.where(sign > 0, low[0], -high[0]), span - size - (sign * at - tip))
        height = float(np.linalg.norm(corner))
        full = max(row.back, (of.anchorage or 0.0) - height, shortest)
        legs = 2 * _rounded(np.array(full / 2), room / 2)
        legs = np.where(legs < shortest, _rounded(np.array(shortest), room), legs)
        spare = np.maximum(strands.past[rows, ends], 0.0) + STEP
        good = (legs >= shortest) & (sign * at - tip <= spare)
        for end, way in enumerate((row.way, -row.way)):
            own = good & (ends == end)
            tails.bend(rows[own], end, (sign * tip)[own], corner, way, legs[own])


def _around(runs: Runs, points: Floats, line: Ints, at: Floats) -> tuple[Floats, Floats]:
    """For runs through (k, lines, 3) points: the (k, n) ends of those that hold each distance, or NaN."""
    every, at = (line + points.shape[1] * np.arange(len(points))[:, None]).ravel(), np.tile(at, len(points))
    one, run = pairs(every, runs.line)
    held = (runs.start[run] <= at[one]) & (at[one] <= runs.end[run])
    low, high = np.full((2, len(every)), np.nan)
    low[one[held]], high[one[held]] = runs.start[run[held]], runs.end[run[held]]
    return low.reshape(len(points), -1), high.reshape(len(points), -1)
