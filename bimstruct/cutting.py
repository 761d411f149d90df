"""The solids and the bars that a plane cuts, for the report and the drawings."""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely

from analysis.arrays import Floats
from analysis.geometry.mesh import UP, to_local
from analysis.geometry.outline import cut
from analysis.model.parts import Part
from design.placing.bars import Bars
from design.results import BarSet

Found = list[tuple[int, Floats]]  # a group's place in the cage, and (n, 2) points in the plane

_IN_PLANE = 0.2  # the sine within which a bar's longest leg lies in a section
_NEAR = 0.2  # m from which a bar that runs in the plane is drawn, unless its group is wider apart
_OFF = 1e-4  # m; keeps a cut off the faces of the solids
_CHORD = np.pi / 4  # of a bend, as drawn
_ANY = BarSet("top", "", 0.0, 0.0, 1, 0.0, "", "")  # a centre line does not depend on it


class Eye(NamedTuple):
    """Where a view is taken from."""

    origin: Floats
    axes: Floats  # rows: to the right, up, and towards the viewer

    def local(self, points: Floats) -> Floats:
        return (points - self.origin) @ self.axes.T


def facing(origin: Floats, right: Floats, up: Floats = UP) -> Eye:
    (a, b, c), (d, e, f) = right.tolist(), up.tolist()
    return Eye(origin, np.array([right, up, (b * f - c * e, c * d - a * f, a * e - b * d)]))


def sliced(part: Part, eye: Eye) -> shapely.Geometry:
    depths = eye.local(part.body.vertices)[:, 2]
    if not depths.min() < _OFF < depths.max():
        return shapely.Polygon()
    return cut(to_local(part.body.solid, eye.origin, eye.axes), _OFF)


def centre_line(bars: Bars) -> Floats:
    """Bars of one shape that lie the same way share the working."""
    if len(bars.corners) == 2:
        return bars.corners
    own = (bars.corners - bars.corners[0]).round(6) + 0.0
    return _bent(own.tobytes(), bars.radius) + bars.corners[0]


@lru_cache(maxsize=2048)
def _bent(corners: bytes, radius: float) -> Floats:
    return Bars("", _ANY, np.frombuffer(corners).reshape(-1, 3), radius=radius).line(_CHORD)


def spreads(eye: Eye, cage: Sequence[Bars]) -> Floats:
    """(n, 3, 3): the least, the greatest and the mean coordinates of each group."""
    found = np.zeros((len(cage), 3, 3)) - eye.axes @ eye.origin
    for arrays in ([bars.corners for bars in cage], [bars.offsets for bars in cage]) if cage else ():
        points, sizes = np.concatenate(arrays) @ eye.axes.T, np.array(list(map(len, arrays)))
        low, high, total = (
            each.reduceat(points, sizes.cumsum() - sizes) for each in (np.minimum, np.maximum, np.add)
        )
        found += np.stack([low, high, total / sizes[:, None]], axis=1)
    return found


def _reach(bars: Bars) -> float:
    """Of links, only those of the zone that is cut."""
    spacing = bars.of.spacing or 0.0
    return 0.6 * spacing + 2 * bars.diameter if spacing and bars.of.role == "link" else max(spacing, _NEAR)


class Cutter:
    """Holds every bar of a cage in one array, so that each further cut costs little."""

    def __init__(self, cage: Sequence[Bars]) -> None:
        self.cage, none = cage, np.empty((0, 3))
        counts = np.array([bars.count for bars in cage], int)
        sizes = np.repeat(np.array([len(bars.corners) for bars in cage], int), counts)
        self._corners = np.concatenate(
            [none, *((bars.corners + bars.offsets[:, None]).reshape(-1, 3) for bars in cage)]
        )
        self._firsts, ends = np.append(0, counts.cumsum()), sizes.cumsum()
        self._owners = np.repeat(np.repeat(np.arange(len(cage)), counts), sizes)
        self._legs = np.ones(len(self._corners), bool)  # whether one starts at each corner
        self._legs[ends - 1] = False
        self._middles = np.add.reduceat(self._corners, ends - sizes) / sizes[:, None]
        self._ways = np.reshape([bars.ways[bars.legs.argmax()] for bars in cage], (-1, 3))
        self._reaches = np.array([_reach(bars) for bars in cage])

    def dots(self, origin: Floats, axes: Floats) -> Found:
        """Where each group crosses the plane of the first two axes."""
        heights = self._corners @ axes[2] - origin @ axes[2]
        above = heights > 0
        at = np.flatnonzero((above[:-1] != above[1:]) & self._legs[:-1])
        at = at[(np.abs(self._ways @ axes[2]) > _IN_PLANE)[self._owners[at]]]
        starts, shares = self._corners[at], heights[at] / (heights[at] - heights[at + 1])
        points = (starts + shares[:, None] * (self._corners[at + 1] - starts) - origin) @ axes[:2].T
        found, done = [], 0
        for index, count in Counter(self._owners[at].tolist()).items():
            found.append((index, points[done : done + count]))
            done += count
        return found

    def lines(self, origin: Floats, axes: Floats) -> Found:
        """The nearest bars of each group that lies in that plane."""
        gaps, found = np.abs(self._middles @ axes[2] - origin @ axes[2]), list[tuple[int, Floats]]()
        least = np.minimum.reduceat(gaps, self._firsts[:-1])
        near = (np.abs(self._ways @ axes[2]) <= _IN_PLANE) & (least <= self._reaches)
        for index in np.flatnonzero(near).tolist():
            bars, own = self.cage[index], gaps[self._firsts[index] : self._firsts[index + 1]]
            nearest = bars.offsets[own < least[index] + 0.002, None] - origin
            found.extend((index, line) for line in (centre_line(bars) + nearest) @ axes[:2].T)
        return found
