"""The ways in which bars can lie along the top or bottom of a beam."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from analysis.arrays import Floats
from analysis.working import Num
from design.codes import ConcreteCode
from design.detailing.bars import FIXING, Bar, Series, sizes

_MOST_LAYERS = 4
_POKER = 0.04  # the gap that lets a vibrator between bars; a tighter row must save steel to be chosen
_OUT_OF_LANE = 5  # tenths of its cost, for a bar so thick that it meets those of a crossing beam
_MOST_CHOICES = 40  # of the number of bars in a layer, however wide the beam


class Layers(NamedTuple):
    """How a beam shares its joints with those that cross it. Depths are from the inside of its cover."""

    taken: tuple[float, float] = (0.0, 0.0)  # by their bars, at its bottom and top
    lane: float = np.inf  # what they leave for its own link and bar
    lifts: tuple[float, ...] = (0.0, 0.0, 0.0)  # less at its top: in the first zone, between, in the last


UNCROSSED = Layers()


class Cage(NamedTuple):
    """A beam's section with its links."""

    width: float
    height: float
    cover: float
    link: Bar
    legs: int
    given: tuple[tuple[Bar, int], ...] = ()  # the bar and count of each row that is not for design to choose
    layers: Layers = UNCROSSED

    @property
    def inset(self) -> float:
        """From a face to the inside of the links."""
        return self.cover + self.link.diameter

    @property
    def sunk(self) -> Floats:
        """How much further in its bottom and top bars lie, with the link's legs there."""
        return np.maximum(np.array(self.layers.taken) - self.link.diameter, 0.0)

    def sunk_by_face(self, faces: int) -> Floats:
        lifts = np.repeat(self.layers.lifts, (1, faces // 2 - 2, 1)) if faces > 2 else 0.0
        return np.maximum(self.sunk - np.outer(lifts, (0, 1)), 0.0).ravel()


class Rows(NamedTuple):
    """Arrangements of equal bars, one in each element of these arrays."""

    bar: Num  # index into main_bars
    count: Num
    outer: Num  # how many are in the outer layer
    steel: Num
    edge: Num  # from the face to their centroid; `Cage.sunk` is added once the face is known
    spacing: Num  # in the outer layer
    pitch: Num  # of the layers
    width_needed: Num
    height_needed: Num  # were the other face the same
    cost: Num

    def take(self, index: Num) -> "Rows":
        return Rows(*(field[index] for field in self))


def main_bars(series: Series, cage: Cage) -> tuple[Bar, ...]:
    """Those to choose from, none thicker than its cover, which bond needs; then those that are given."""
    return (*sizes(series, 0.012, cage.inset), *(bar for bar, _ in cage.given))


def diameters(series: Series, cage: Cage, rows: Rows) -> Floats:
    return np.array([bar.diameter for bar in main_bars(series, cage)])[rows.bar]


def _most_in_layer(cage: Cage, bar: Bar, gap: float) -> int:
    return max(int((cage.width - 2 * cage.inset + gap) / (bar.diameter + gap) + 1e-9), cage.legs)


def _row(cage: Cage, sunk: float, index: int, bar: Bar, gap: float, count: int) -> tuple[float, ...]:
    """The fields of Rows. `sunk` is that of both faces together."""
    woven = 2 * (cage.layers.lane - 0.008) if cage.layers.lane < np.inf else 0.0  # round a crossing layer
    pitch, outer = max(bar.diameter + gap, woven), min(count, _most_in_layer(cage, bar, gap))
    layer = np.arange(count) // outer
    edge = min(cage.inset + bar.diameter / 2 + pitch * layer.mean(), cage.height / 2)
    wide = 2 * cage.inset + outer * (bar.diameter + gap) - gap
    high = 2 * (cage.inset + bar.diameter + pitch * layer[-1]) + gap + sunk
    spacing = max(cage.width - 2 * cage.inset - bar.diameter, 0) / (outer - 1)
    awkward = layer[-1] + 2 * (spacing - bar.diameter < _POKER)
    awkward += _OUT_OF_LANE * (cage.link.diameter + bar.diameter > cage.layers.lane + 1e-6)
    cost = count * (bar.area + FIXING) * (1 + 0.1 * awkward)
    return index, count, outer, count * bar.area, edge, spacing, pitch, wide, high, cost


@lru_cache(maxsize=512)
def rows_for(code: ConcreteCode, series: Series, cage: Cage) -> Rows:
    """All that fit, each with a bar in every corner of the links; failing any, the one that comes nearest.

    The cage's given rows come last, whether they fit or not.
    """
    bars = main_bars(series, cage)
    gaps = [float(code.detailing.clear_spacing("beam", bar.diameter)) for bar in bars]
    free, found, sunk = len(bars) - len(cage.given), [], float(cage.sunk.sum())
    for index, (bar, gap) in enumerate(zip(bars[:free], gaps, strict=False)):
        most = _most_in_layer(cage, bar, gap)
        for count in range(cage.legs, most * _MOST_LAYERS + 1, 1 + most // _MOST_CHOICES):
            if count % most != 1:  # a lone bar has no leg to be tied to
                found.append(_row(cage, sunk, index, bar, gap, count))
    fitting = [row for row in found if row[7] <= cage.width + 1e-9 and row[8] <= cage.height + 1e-9]
    given = [_row(cage, sunk, i, bar, gaps[i], count) for i, (bar, count) in enumerate(cage.given, free)]
    return Rows(*map(np.array, zip(*(fitting or found[:1]), *given, strict=True)))


def positions(cage: Cage, row: Rows, diameter: float, top: bool) -> Floats:
    """(y, z) of each bar about the web's centre. An inner layer fills from the sides."""
    across = (np.arange(row.outer) - (row.outer - 1) / 2) * row.spacing
    across = across[np.argsort(-np.abs(across).round(9), kind="stable")]
    number = np.arange(row.count)
    outer = cage.height / 2 - cage.inset - cage.sunk[int(top)] - diameter / 2
    level = np.maximum(outer - number // row.outer * row.pitch, 0)
    return np.column_stack([across[number % row.outer], level if top else -level])
