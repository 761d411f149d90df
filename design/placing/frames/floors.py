"""The lines of beams at one level, each laid to miss the bars of the columns and of the other lines."""

from collections.abc import Sequence

import numpy as np

from analysis.arrays import Floats
from analysis.geometry.mesh import unit
from design.placing.frames.beams import Laid, lay, parted, with_links
from design.placing.frames.crowd import CAGE, Crowd, Rods, gravity, joined
from design.placing.frames.lines import Line
from design.placing.frames.merging import guarded, merge
from design.placing.site import Placed

_AROUND = np.array([1.5, 1.5, 1.0])  # m that a line's bars may reach beyond its beams
_ROUNDS = 3  # in which each line that meets other bars is laid again


def _outermost_first(line: Line) -> float:
    beam = line.beams[0]
    return round(float(beam.depth / 2 - beam.cover - beam.box[1, 1] - beam.links[0].diameter / 2), 3)


def _heading(line: Line) -> Floats:
    return unit(line.axes[0] * (1, 1, 0))


def floors_of(lines: Sequence[Line]) -> list[list[Line]]:
    """Groups that are too far above one another for their bars to meet."""
    floors, top = list[list[Line]](), -np.inf
    for line in sorted(lines, key=lambda line: round(line.bounds[0, 2], 3)):
        if line.bounds[0, 2] > top + _AROUND[2]:
            floors.append([])
        floors[-1].append(line)
        top = max(top, line.bounds[1, 2])
    return [sorted(floor, key=_outermost_first) for floor in floors]


class _Floor:
    def __init__(self, columns: Crowd, count: int) -> None:
        self.columns, self.beams = columns, Crowd(count, len(columns.cages))
        self.laid: dict[int, Laid] = {}
        self.met: list[tuple[int, int]] = []
        self._tried: dict[int, set[frozenset[int]]] = {}

    def _others(self, line: Line) -> Rods:
        low, high = line.bounds + np.outer((-1, 1), _AROUND)
        near = [*self.columns.near(low, high), *self.beams.near(low, high, _heading(line))]
        return joined(near).within(low, high)

    def _own(self, number: int) -> list[tuple[int, int]]:
        return [pair for pair in self.met if number in (pair[0] // CAGE, pair[1] // CAGE)]

    def _put(self, number: int, laid: Laid) -> None:
        self.laid[number], self.met = laid, sorted({*self.met} - {*self._own(number)}) + laid.met
        self.beams.put(number, laid.main, laid.rods, _heading(laid.line))

    def lay(self, number: int, line: Line) -> None:
        self._put(number, lay(line, number, self._others(line), self.beams.first))

    def _gravity(self, pairs: list[tuple[int, int]]) -> float:
        return float(gravity(np.array([min(pair) for pair in pairs], int), self.beams.first).sum())

    def relay(self, number: int) -> None:
        """It changes only for the better. The bars that it met last time are not tried against again."""
        if not (met := self._own(number)) or self._tried.get(number) == set(map(frozenset, met)):
            return
        before = self.laid[number]
        others = self._others(before.line)
        hooks = before.hooks(bar for pair in met for bar in pair if bar // CAGE == number)
        found = lay(parted(before, others), number, others, self.beams.first, hooks)
        self._tried[number] = set(map(frozenset, met))
        if self._gravity(found.met) < self._gravity(met) and (
            found.placed.shortfalls.keys() <= before.placed.shortfalls.keys()
        ):
            self._put(number, found)

    def host(self, bar: int) -> str:
        return (self.beams if bar // CAGE in self.laid else self.columns).host(bar)


def place_floor(columns: Crowd, lines: Sequence[Line]) -> tuple[Placed, list[tuple[str, str]]]:
    """With the hosts of each two bars that pass through each other."""
    placed, floor = Placed(), _Floor(columns, len(lines))
    for number, line in enumerate(lines, floor.beams.first):
        with guarded([beam.host for beam in line.beams], placed):
            floor.lay(number, line)
    for _ in range(_ROUNDS):
        for number, laid in floor.laid.items():
            with guarded([beam.host for beam in laid.line.beams], placed):
                floor.relay(number)
    for laid in floor.laid.values():
        with guarded([beam.host for beam in laid.line.beams], placed):
            merge(placed, with_links(laid))
    return placed, [(floor.host(own), floor.host(other)) for own, other in floor.met]
