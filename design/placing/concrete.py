"""Where a straight bar can lie: the stretches of a line that are inside the concrete, with cover."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from analysis.arrays import Bools, Floats, Ints
from analysis.geometry.mesh import cross
from analysis.model.parts import Part

SEAM = 0.002  # m; a narrower crack between two solids is concrete
SLACK = 0.0005  # m of cover that rounding may take
_AROUND = np.array([(np.cos(angle), np.sin(angle)) for angle in np.arange(8) * np.pi / 4])
_IN_OUT = np.array([1, -1])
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
        self._views: dict[bytes, _View] = {}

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
        up = up / (up @ up) ** 0.5
        axes = np.array([cross(up, way), up, way])
        local, view = points @ axes.T, self._along(axes)
        ring = _AROUND * (clearance - SLACK) if clearance > SLACK else np.zeros((1, 2))
        probes = (local.T[:2, :, None] + (ring + _NUDGE).T[:, None]).reshape(2, -1)
        probe, start, end = _inside(view, probes, seam)
        line, start, end = _deep(probe // len(ring), start, end, len(ring))
        if view.skew and clearance > SLACK and len(line):
            start, end = self._short_of_notches(axes, local[line, :2], np.array([start, end]), clearance)
        start, end = start + end_cover - local[line, 2], end - end_cover - local[line, 2]
        return Runs(line[end > start], start[end > start], end[end > start])

    def _along(self, axes: Floats) -> "_View":
        if (key := axes.tobytes()) not in self._views:
            self._views[key] = _view((self.triangles.reshape(-1, 3) @ axes.T).reshape(-1, 3, 3))
        return self._views[key]

    def _short_of_notches(self, axes: Floats, places: Floats, ends: Floats, clearance: float) -> Floats:
        """The tip of a notch may lie between two soundings, so each of the (2, n) ends is sounded across."""
        inward, flat = _IN_OUT.repeat(len(places)), ends.ravel()
        tips = np.column_stack([np.tile(places, (2, 1)), flat + inward * SEAM / 2])
        if len(cut := np.flatnonzero(~self._broad(axes, tips, clearance))):
            backs = np.arange(SEAM, 2 * clearance, SEAM)
            tried = tips[cut, None] + np.outer(inward[cut], backs)[..., None] * (0, 0, 1)
            clear = self._broad(axes, tried.reshape(-1, 3), clearance).reshape(len(cut), -1)
            flat[cut] += inward[cut] * backs[clear.argmax(axis=1)] * clear.any(axis=1)
        return flat.reshape(2, -1)

    def _broad(self, axes: Floats, local: Floats, clearance: float) -> Bools:
        """Whether the concrete is unbroken so far from each point, along the first two axes."""
        found = np.ones(len(local), bool)
        for order in ([1, 2, 0], [2, 0, 1]):
            own = local[:, order]
            runs = Runs(*_inside(self._along(axes[order]), (own[:, :2] + _NUDGE).T, SEAM))
            start, end = runs.around(len(own), own[:, 2])
            found &= np.minimum(own[:, 2] - start, end - own[:, 2]) > clearance - SEAM
        return found

    def holds(self, starts: Floats, ends: Floats, up: Floats, clearance: float) -> np.ndarray:
        """Whether each of these parallel straights lies inside, with `clearance` beside it."""
        lengths = np.linalg.norm(ends - starts, axis=1)
        runs = self.runs(starts, (ends[0] - starts[0]) / lengths[0], up, clearance)
        start, end = runs.around(len(starts), lengths / 2)
        return (start <= SLACK) & (end >= lengths - SLACK)


class _View(NamedTuple):
    """The triangles that lines along z can pass through."""

    low: Floats  # (2, k): the least x and y of each
    high: Floats
    table: Floats  # (9, k): a corner, the slopes of its two barycentric coordinates, and the rise along each
    steps: Ints  # 1 where a line enters a solid, -1 where it leaves
    skew: bool  # some are not square to the lines


def _view(triangles: Floats) -> _View:
    first, second = triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]
    areas = first[:, 0] * second[:, 1] - first[:, 1] * second[:, 0]
    seen = np.abs(areas) > 1e-12
    triangles, first, second, areas = triangles[seen], first[seen].T, second[seen].T, areas[seen]
    slopes = np.array([second[1], -second[0], -first[1], first[0]]) / areas
    flat = triangles[..., :2].T
    table = np.vstack([triangles[:, 0].T, slopes, first[2], second[2]])
    skew = bool(np.abs(table[-2:]).max(initial=0.0) > SEAM)
    return _View(flat.min(axis=1), flat.max(axis=1), table, np.where(areas < 0, 1, -1), skew)


def _inside(view: _View, probes: Floats, seam: float) -> tuple[Ints, Floats, Floats]:
    """The stretches of lines along z that lie in any solid. `probes` are (2, n)."""
    face, probe = _pairs(view.low, view.high, probes)
    x, y, z, ux, uy, vx, vy, first, second = view.table[:, face]
    x, y = probes[0, probe] - x, probes[1, probe] - y
    u, v = x * ux + y * uy, x * vx + y * vy
    hit = (u >= 0) & (v >= 0) & (u + v <= 1)
    depth, probe, steps = (z + u * first + v * second)[hit], probe[hit], view.steps[face[hit]]
    whole = np.bincount(probe, steps)[probe] == 0  # a line that grazes an edge is left out
    probe, start, end = _levels(probe[whole], (depth - steps * seam / 2)[whole], steps[whole], 1)
    return probe, start + seam / 2, end - seam / 2


def _pairs(low: Floats, high: Floats, points: Floats) -> tuple[Ints, Ints]:
    """Each box with each point in it, found along the axis that parts them best."""
    least, most = points.min(axis=1, initial=np.inf), points.max(axis=1, initial=-np.inf)
    near = np.flatnonzero(
        (low[0] <= most[0]) & (low[1] <= most[1]) & (high[0] >= least[0]) & (high[1] >= least[1])
    )
    axis = int((most - least).argmax())
    order = points[axis].argsort()
    ranked = points[axis, order]
    box, rank = _ranges(ranked.searchsorted(low[axis, near]), ranked.searchsorted(high[axis, near], "right"))
    box, point = near[box], order[rank]
    across = points[1 - axis, point]
    within = (low[1 - axis, box] <= across) & (across <= high[1 - axis, box])
    return box[within], point[within]


def pairs(first: Ints, second: Ints) -> tuple[Ints, Ints]:
    """The indices of each two that are equal. `second` is sorted."""
    return _ranges(second.searchsorted(first), second.searchsorted(first, "right"))


def _ranges(low: Ints, high: Ints) -> tuple[Ints, Ints]:
    """Each number from a `low` to just under its `high`, after the index of those two."""
    counts = high - low
    one = np.arange(len(low)).repeat(counts)
    return one, np.arange(len(one)) + (high - counts.cumsum())[one]


def _deep(line: Ints, start: Floats, end: Floats, count: int) -> tuple[Ints, Floats, Floats]:
    """Where `count` stretches of one line overlap."""
    if count == 1:
        return line, start, end
    return _levels(
        np.concatenate([line, line]), np.concatenate([start, end]), _IN_OUT.repeat(len(line)), count
    )


def _levels(line: Ints, depth: Floats, steps: Ints, least: int) -> tuple[Ints, Floats, Floats]:
    """Where the running sum of the steps, which ends each line at zero, is at least `least`."""
    order = np.lexsort((-steps, depth, line))
    steps = steps[order]
    changes = order[2 * steps.cumsum() - steps == 2 * least - 1]
    return line[changes[::2]], depth[changes[::2]], depth[changes[1::2]]
