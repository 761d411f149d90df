"""Where a straight bar can lie: the stretches of a line that are inside the concrete, with cover."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from analysis.arrays import Floats, Ints
from analysis.model.parts import Part

SEAM = 0.002  # m; a narrower crack between two solids is concrete
SLACK = 0.0005  # m of cover that rounding may take
_AROUND = np.array([(np.cos(angle), np.sin(angle)) for angle in np.arange(8) * np.pi / 4])
_NUDGE = np.array([1.2345e-6, 2.7183e-6])  # keeps a line off the edges of triangles


class Runs(NamedTuple):
    """Stretches of parallel lines, by line and then along it. Distances are from each line's own point."""

    line: Ints
    start: Floats
    end: Floats

    def around(self, count: int, at: Floats | float = 0.0) -> tuple[Floats, Floats]:
        """For each of `count` lines, the ends of its stretch that holds `at`; NaN where none does."""
        own = np.broadcast_to(at, count)[self.line]
        held = (self.start <= own) & (own <= self.end)
        start, end = np.full(count, np.nan), np.full(count, np.nan)
        start[self.line[held]], end[self.line[held]] = self.start[held], self.end[held]
        return start, end


class Concrete:
    """The solids of some parts, taken as one."""

    def __init__(self, parts: Iterable[Part]) -> None:
        self.parts = [part for part in parts if not part.body.solid.is_empty()]
        self._bounds = np.array([part.body.bounds for part in self.parts]).reshape(-1, 2, 3)
        self._triangles: Floats | None = None

    def within(self, low: Floats, high: Floats) -> "Concrete":
        """The parts that reach into a box. Queries are much quicker on few parts."""
        meets = np.all((self._bounds[:, 0] <= high) & (self._bounds[:, 1] >= low), axis=1)
        return Concrete(self.parts[index] for index in np.flatnonzero(meets))

    def near(self, parts: Sequence[Part], reach: float = 0.5) -> "Concrete":
        bounds = np.array([part.body.bounds for part in parts])
        return self.within(bounds[:, 0].min(axis=0) - reach, bounds[:, 1].max(axis=0) + reach)

    @property
    def triangles(self) -> Floats:
        if self._triangles is None:
            bodies = (part.body for part in self.parts)
            solid = [body.vertices[body.faces[: body.solid.num_tri()]] for body in bodies]
            self._triangles = np.concatenate([np.empty((0, 3, 3)), *solid])
        return self._triangles

    def runs(
        self,
        points: Floats,
        way: Floats,
        up: Floats,
        clearance: float = 0.0,
        end_cover: float = 0.0,
        seam: float = SEAM,
    ) -> Runs:
        """Of the lines through `points` along the unit vector `way`.

        `clearance` is the cover plus half the bar. It is sounded in eight directions, starting from `up`.
        Each stretch stops `end_cover` short of where that is lost. Gaps up to `seam` are bridged.
        """
        up = up - way * (up @ way)
        up = up / np.linalg.norm(up)
        axes = np.array([np.cross(up, way), up, way])
        local = points @ axes.T
        ring = _AROUND * (clearance - SLACK) if clearance > SLACK else np.zeros((1, 2))
        probes = (local[:, None, :2] + ring + _NUDGE).reshape(-1, 2)
        probe, start, end = _inside(self.triangles @ axes.T, probes, seam)
        line, start, end = _deep(probe // len(ring), start, end, len(ring))
        start, end = start + end_cover - local[line, 2], end - end_cover - local[line, 2]
        return Runs(line[end > start], start[end > start], end[end > start])

    def holds(self, starts: Floats, ends: Floats, up: Floats, clearance: float) -> np.ndarray:
        """Whether each of these parallel straights lies inside, with `clearance` beside it."""
        lengths = np.linalg.norm(ends - starts, axis=1)
        runs = self.runs(starts, (ends[0] - starts[0]) / lengths[0], up, clearance)
        start, end = runs.around(len(starts), lengths / 2)
        return (start <= SLACK) & (end >= lengths - SLACK)


def _inside(triangles: Floats, probes: Floats, seam: float) -> tuple[Ints, Floats, Floats]:
    """The stretches of lines along z that lie in any solid."""
    first, second = triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]
    areas = first[:, 0] * second[:, 1] - first[:, 1] * second[:, 0]
    low, high = triangles[:, :, :2].min(axis=1), triangles[:, :, :2].max(axis=1)
    if not len(probes):
        return np.empty(0, int), np.empty(0), np.empty(0)
    seen = (np.abs(areas) > 1e-12) & np.all(
        (low <= probes.max(axis=0)) & (high >= probes.min(axis=0)), axis=1
    )
    face, probe = _pairs(low[seen], high[seen], probes)
    face = np.flatnonzero(seen)[face]
    away, first, second = probes[probe] - triangles[face, 0, :2], first[face], second[face]
    u = (away[:, 0] * second[:, 1] - away[:, 1] * second[:, 0]) / areas[face]
    v = (first[:, 0] * away[:, 1] - first[:, 1] * away[:, 0]) / areas[face]
    hit = (u >= 0) & (v >= 0) & (u + v <= 1)
    depth = (triangles[face, 0, 2] + u * first[:, 2] + v * second[:, 2])[hit]
    probe, enters = probe[hit], areas[face[hit]] < 0
    steps = np.where(enters, 1, -1)
    whole = np.bincount(probe, steps, len(probes))[probe] == 0  # a line that grazes an edge is left out
    probe, start, end = _levels(probe[whole], (depth - steps * seam / 2)[whole], steps[whole], 1)
    return probe, start + seam / 2, end - seam / 2


def _pairs(low: Floats, high: Floats, points: Floats) -> tuple[Ints, Ints]:
    """Each box with each point in it."""
    if len(low) * len(points) < 200_000:
        x, y = points.T
        box, point = np.nonzero(
            (low[:, :1] <= x) & (x <= high[:, :1]) & (low[:, 1:] <= y) & (y <= high[:, 1:])
        )
        return box, point
    box, point = shapely.STRtree(shapely.points(points)).query(shapely.box(*low.T, *high.T))
    return box, point


def _deep(line: Ints, start: Floats, end: Floats, count: int) -> tuple[Ints, Floats, Floats]:
    """Where `count` stretches of one line overlap."""
    return _levels(np.tile(line, 2), np.concatenate([start, end]), np.repeat([1, -1], len(line)), count)


def _levels(line: Ints, depth: Floats, steps: Ints, least: int) -> tuple[Ints, Floats, Floats]:
    """Where the running sum of the steps, which ends each line at zero, is at least `least`."""
    order = np.lexsort((-steps, depth, line))
    line, depth, inside = line[order], depth[order], np.cumsum(steps[order]) >= least
    changes = np.flatnonzero(np.diff(inside, prepend=False))
    return line[changes[::2]], depth[changes[::2]], depth[changes[1::2]]
