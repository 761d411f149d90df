"""The main bars that are in place, as straight rods that later ones must miss."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import compress, cycle
from math import ceil, floor
from typing import NamedTuple

import numpy as np

from analysis.arrays import Floats, Ints
from analysis.geometry.mesh import UP, unit
from design.placing.bars import Bars
from design.results import BarSet

GRAZE = 1e-3  # m by which two bars may overlap and count as touching
CAGE = 1 << 20  # more than the bars of any line of beams
SINGLE = np.zeros((1, 3))  # the offsets of one bar
_THICKEST = 0.04  # m
_FIRM = 4.0
_ANY = BarSet("top", "", 0.0, 0.0, 0, 0.0, "", "")
_PARALLEL = 0.99  # the cosine between bars that lap
_IN_LINE = 0.866  # the cosine between beams whose bars lap, and do not cross


class Rods(NamedTuple):
    ends: Floats  # (n, 2, 3)
    radius: Floats
    bar: Ints  # the same for all the rods of one bar

    def take(self, index: np.ndarray) -> "Rods":
        return Rods(self.ends[index], self.radius[index], self.bar[index])

    def boxes(self) -> tuple[Floats, Floats]:
        return np.minimum(self.ends[:, 0], self.ends[:, 1]), np.maximum(self.ends[:, 0], self.ends[:, 1])

    def within(self, low: Floats, high: Floats) -> "Rods":
        least, most = self.boxes()
        inside = (least <= high) & (most >= low)
        return self.take(np.flatnonzero(inside[:, 0] & inside[:, 1] & inside[:, 2]))

    def near(self, others: "Rods") -> "Rods":
        """Those that may touch the others."""
        points = others.ends.reshape(-1, 3)
        return self.within(points.min(axis=0) - _THICKEST, points.max(axis=0) + _THICKEST)


def joined(each: Iterable[Rods]) -> Rods:
    nothing = Rods(np.empty((0, 2, 3)), np.empty(0), np.empty(0, int))
    return Rods(*map(np.concatenate, zip(nothing, *each, strict=True)))


def _rod_ends(line: Floats, offsets: Floats) -> Floats:
    pairs = np.concatenate([line[:-1], line[1:]], axis=1).reshape(-1, 2, 3)
    return (pairs + offsets[:, None, None]).reshape(-1, 2, 3)


def rods_of(line: Floats, offsets: Floats, diameter: float, first: int = 0) -> Rods:
    ends = _rod_ends(line, offsets)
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


def clashes(own: Rods, others: Rods, spare: float = -GRAZE, laps: bool = False) -> list[tuple[int, int]]:
    """The bars, one of each, that come closer than `spare`. With `laps`, not those that run side by side."""
    if not (len(own.bar) and len(others.bar)):
        return []
    reach = own.radius.max() + others.radius.max() + spare
    (low, high), (least, most) = own.boxes(), others.boxes()
    low, high = low - reach, high + reach
    near = own.bar[:, None] != others.bar if laps else np.ones((len(low), len(least)), bool)
    for axis in range(3):
        near &= (low[:, axis, None] <= most[:, axis]) & (least[:, axis] <= high[:, axis, None])
    a, b = np.nonzero(near)
    if not len(a):
        return []
    met = _distances(own.ends[a], others.ends[b]) < own.radius[a] + others.radius[b] + spare - 1e-9
    a, b = a[met], b[met]
    pairs = list(zip(own.bar[a].tolist(), others.bar[b].tolist(), strict=True))
    lapped = set[tuple[int, int]]()
    if laps and pairs:
        first, second = (unit(ends[:, 1] - ends[:, 0]) for ends in (own.ends[a], others.ends[b]))
        lapped.update(compress(pairs, np.abs((first * second).sum(axis=1)) > _PARALLEL))
    return sorted(set(pairs) - lapped)


def gravity(bars: Ints, columns: int) -> Floats:
    """Of meeting each. A column's bar, in a cage below this number, cannot be laid again to give way."""
    return np.where(bars // CAGE < columns, _FIRM, 1.0)


def chords(radius: float) -> int:
    """How many stand for a right-angled bend, and stray from it by no more than a graze."""
    return max(ceil(np.pi / 2 * (radius / GRAZE / 8) ** 0.5), 2)


@lru_cache(maxsize=4096)
def _bent(corners: bytes, radius: float) -> Floats:
    return Bars("", _ANY, np.frombuffer(corners).reshape(-1, 3), SINGLE, radius).line(
        np.pi / 2 / chords(radius)
    )


def line_of(bars: Bars) -> Floats:
    """Many hooked bars are alike but for a shift."""
    first = bars.corners[0]
    return (
        first + _bent((bars.corners - first).round(6).tobytes(), bars.radius) if bars.radius else bars.corners
    )


def cage_of(groups: Sequence[Bars], number: int) -> Rods:
    """Its bars count up from `number` times `CAGE`, in the order of the groups."""
    if not groups:
        return joined(())
    lines = [line_of(bars) for bars in groups]
    ends = np.concatenate([_rod_ends(line, bars.offsets) for line, bars in zip(lines, groups, strict=True)])
    counts = [bars.count for bars in groups]
    bar = np.repeat(np.arange(sum(counts)), np.repeat([len(line) - 1 for line in lines], counts))
    return Rods(ends, np.repeat([bars.diameter / 2 for bars in groups], counts)[bar], bar + number * CAGE)


class Crowd:
    """Cages by their numbers, which run from `first`."""

    def __init__(self, count: int, first: int = 0) -> None:
        self.first, self.cages = first, dict[int, tuple[Sequence[Bars], Rods]]()
        self._boxes = np.full((3, 3, count), np.nan)  # of each: its least and greatest corner, its heading

    def put(self, number: int, groups: Sequence[Bars], rods: Rods, heading: Floats = UP) -> None:
        self.cages[number] = groups, rods
        if len(rods.bar):
            points = rods.ends.reshape(-1, 3)
            self._boxes[..., number - self.first] = points.min(axis=0), points.max(axis=0), heading

    def near(self, low: Floats, high: Floats, heading: Floats | None = None) -> list[Rods]:
        """Without the cages that run the same way."""
        least, most, ways = self._boxes
        found = ((least <= high[:, None]) & (most >= low[:, None])).all(axis=0)
        if heading is not None:
            found &= np.abs(heading @ ways) < _IN_LINE
        return [self.cages[index + self.first][1] for index in np.flatnonzero(found).tolist()]

    def host(self, bar: int) -> str:
        groups, _ = self.cages[bar // CAGE]
        return [bars.host for bars in groups for _ in range(bars.count)][bar % CAGE]


def grouped(singles: Iterable[Bars]) -> list[Bars]:
    """Equal bars of one set, that lie the same way, as one."""
    alike = defaultdict(list)
    for bars in singles:
        x, y, z = (corners := bars.corners.ravel().tolist())[:3]
        shape = (floor((at - first) * 1e4 + 0.6) for at, first in zip(corners, cycle((x, y, z))))
        alike[bars.host, id(bars.of), bars.purpose, round(bars.radius, 4), *shape].append(bars)
    found = []
    for first, *rest in alike.values():
        offsets = np.array([each.corners[0] for each in (first, *rest)]) - first.corners[0]
        found.append(Bars(first.host, first.of, first.corners, offsets, first.radius, first.purpose))
    return found
