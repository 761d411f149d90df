"""The stretches of parallel lines that need a bar, and how much of each the concrete has room for."""

from typing import NamedTuple

import numpy as np
import shapely

from analysis.arrays import Bools, Floats, Ints
from design.placing import planes
from design.placing.concrete import Runs, pairs

_ASIDE = 1.3e-6  # keeps a line off the corners of a region
_SHORTEST = 0.1  # m of a stretch that a bar must serve, unless it serves most of it


class Wanted(NamedTuple):
    """Each stretch, with its ends as (n, 2)."""

    line: Ints
    owner: Ints  # the index of its set of bars
    ends: Floats
    reach: Floats  # how far its bar should run on past each end

    def only(self, rows: Bools | Ints) -> "Wanted":
        return Wanted(self.line[rows], self.owner[rows], self.ends[rows], self.reach[rows])


class Strands(NamedTuple):
    """Each bar before it is bent or cut, with its ends as (n, 2)."""

    line: Ints
    owner: Ints
    ends: Floats
    needed: Floats  # the ends of the stretches that it serves
    goal: Floats  # where it would end in endless concrete
    limits: Floats  # of the concrete

    @property
    def stopped(self) -> Bools:
        return np.abs(self.ends - self.limits) < 1e-9

    @property
    def past(self) -> Floats:
        """How far it runs on beyond what it serves."""
        return (self.ends - self.needed) * (-1, 1)


def chords(region: shapely.Geometry, points: Floats, heading: Floats) -> tuple[Ints, Floats]:
    """The line and the (n, 2) ends of each stretch in a region, measured from that line's point."""
    axes = np.array([heading, heading[::-1] * (-1, 1)])
    own = points @ axes.T
    line, start, end = planes.chords(shapely.transform(region, lambda xy: xy @ axes.T), own[:, 1] + _ASIDE)
    return line, np.column_stack([start, end]) - own[line, :1]


def fitted(wanted: Wanted, runs: Runs) -> Strands:
    """Stretches of one set that come near one another in one run of concrete share a bar."""
    one, run = pairs(wanted.line, runs.line)
    limits = np.column_stack([runs.start, runs.end])[run]
    served = np.diff(np.clip(wanted.ends[one], limits[:, :1], limits[:, 1:]))[:, 0]
    kept = np.flatnonzero(served > np.minimum(_SHORTEST, np.diff(wanted.ends[one])[:, 0] / 2))
    kept = kept[np.lexsort((wanted.ends[one[kept], 0], wanted.owner[one[kept]], run[kept]))]
    own, run, limits = wanted.only(one[kept]), run[kept], limits[kept]
    goal = own.ends + own.reach * (-1, 1)
    joins = (run[1:] == run[:-1]) & (own.owner[1:] == own.owner[:-1]) & (goal[1:, 0] <= goal[:-1, 1])
    first = np.flatnonzero(np.append(True, ~joins)[: len(run)])
    needed, goal = (
        np.column_stack([np.minimum.reduceat(each[:, 0], first), np.maximum.reduceat(each[:, 1], first)])
        for each in (own.ends, goal)
    )
    limits = limits[first]
    ends = np.clip(goal, limits[:, :1], limits[:, 1:])
    return Strands(own.line[first], own.owner[first], ends, needed, goal, limits)


def unserved(wanted: Wanted, strands: Strands) -> tuple[Ints, Floats]:
    """The line and the ends of each part of a stretch that no bar lies along."""
    line = np.concatenate([np.repeat(wanted.line, 2), np.repeat(strands.line, 2)])
    at = np.concatenate([wanted.ends.ravel(), strands.ends.ravel()])
    steps = np.tile([1, -1], len(line) // 2)
    asks = np.arange(len(line)) < 2 * len(wanted.line)
    order = np.lexsort((at, line))
    asked, given = (np.cumsum((steps * own)[order]) for own in (asks, ~asks))
    bare = np.flatnonzero((asked > 0) & (given <= 0))
    ends = np.column_stack([at[order][bare], at[order][bare + 1]])
    long = ends[:, 1] - ends[:, 0] > 1e-3
    return line[order][bare][long], ends[long]
