"""The main bars that are in place, as straight rods that later ones must miss."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from analysis.arrays import Floats, Ints
from design.placing.bars import Bars

GRAZE = 1e-3  # m by which two bars may overlap and count as touching
_IN_LINE = 0.866  # the cosine between beams whose bars lap, and do not cross


class Rods(NamedTuple):
    ends: Floats  # (n, 2, 3)
    radius: Floats
    bar: Ints  # the same for all the rods of one bar

    def take(self, index: np.ndarray) -> "Rods":
        return Rods(*(field[index] for field in self))

    def within(self, low: Floats, high: Floats) -> "Rods":
        first, second = self.ends[:, 0], self.ends[:, 1]
        return self.take(
            ((np.minimum(first, second) <= high) & (np.maximum(first, second) >= low)).all(axis=1)
        )


def _joined(each: Iterable[Rods]) -> Rods:
    nothing = Rods(np.empty((0, 2, 3)), np.empty(0), np.empty(0, int))
    return Rods(*map(np.concatenate, zip(nothing, *each, strict=True)))


def rods_of(line: Floats, offsets: Floats, diameter: float, first: int = 0) -> Rods:
    ends = (np.stack([line[:-1], line[1:]], axis=1) + offsets[:, None, None]).reshape(-1, 2, 3)
    return Rods(ends, np.full(len(ends), diameter / 2), first + np.arange(len(ends)) // (len(line) - 1))


def _distances(first: Floats, second: Floats) -> Floats:
    """Between pairs of segments, each (n, 2, 3)."""
    u, v, w = first[:, 1] - first[:, 0], second[:, 1] - second[:, 0], first[:, 0] - second[:, 0]
    uu, uv, vv, uw, vw = (np.einsum("ij,ij->i", a, b) for a, b in ((u, u), (u, v), (v, v), (u, w), (v, w)))
    uu, vv = np.maximum(uu, 1e-18), np.maximum(vv, 1e-18)
    s = np.clip((uv * vw - vv * uw) / np.maximum(uu * vv - uv**2, 1e-18), 0, 1)
    t = np.clip((uv * s + vw) / vv, 0, 1)
    s = np.clip((uv * t - uw) / uu, 0, 1)
    return np.linalg.norm(w + s[:, None] * u - t[:, None] * v, axis=1)


def clashes(own: Rods, others: Rods, spare: float = -GRAZE) -> Ints:
    """(n, 2): the bars, one of each, that come closer than `spare`."""
    reach = own.radius.max(initial=0.0) + others.radius.max(initial=0.0) + spare
    low, high = own.ends.min(axis=1) - reach, own.ends.max(axis=1) + reach
    others = others.within(low.min(axis=0, initial=np.inf), high.max(axis=0, initial=-np.inf))
    least, most = others.ends.min(axis=1), others.ends.max(axis=1)
    near = np.ones((len(low), len(least)), bool)
    for axis in range(3):
        near &= (low[:, axis, None] <= most[:, axis]) & (least[:, axis] <= high[:, axis, None])
    a, b = np.nonzero(near)
    met = _distances(own.ends[a], others.ends[b]) < own.radius[a] + others.radius[b] + spare
    return np.array(sorted(set(zip(own.bar[a[met]], others.bar[b[met]], strict=True))), int).reshape(-1, 2)


class Crowd:
    def __init__(self) -> None:
        self._cages: list[Rods] = []
        self._boxes = np.empty((0, 3, 3))  # of each cage: its least and greatest corner, and its heading
        self._hosts: list[str] = []  # by bar
        self.crossed: set[str] = set()
        self.pairs = 0

    def near(self, low: Floats, high: Floats, heading: Floats) -> Rods:
        """Without those of the beams that run the same way."""
        least, most, ways = self._boxes.transpose(1, 0, 2)
        found = ((least <= high) & (most >= low)).all(axis=1) & (np.abs(ways @ heading) < _IN_LINE)
        return _joined(self._cages[index] for index in np.flatnonzero(found)).within(low, high)

    def add(self, groups: Sequence[Bars], heading: Floats, others: Rods | None = None) -> None:
        """And counts the `others` that they meet. A column's heading is nil."""
        each = []
        for bars in groups:
            each.append(rods_of(bars.line(), bars.offsets, bars.diameter, len(self._hosts)))
            self._hosts += [bars.host] * bars.count
        if not each:
            return
        own = _joined(each)
        self._cages.append(own)
        box = [own.ends.min(axis=(0, 1)), own.ends.max(axis=(0, 1)), heading]
        self._boxes = np.concatenate([self._boxes, [box]])
        if others:
            met = clashes(own, others)
            self.pairs += len(met)
            self.crossed.update(self._hosts[bar] for bar in met.ravel())


def grouped(singles: Iterable[Bars]) -> list[Bars]:
    """Equal bars of one set, that lie the same way, as one."""
    alike = defaultdict(list)
    for bars in singles:
        shape = np.rint((bars.corners - bars.corners[0]) * 1e4 + 0.1).astype(int).tobytes()
        alike[bars.host, id(bars.of), bars.purpose, round(bars.radius, 4), shape].append(bars)
    return [
        replace(group[0], offsets=np.array([each.corners[0] for each in group]) - group[0].corners[0])
        for group in alike.values()
    ]
