"""The lines of beams at one level, each laid to miss the bars of the columns and of the other lines."""

from collections.abc import Sequence

import numpy as np

from analysis.geometry.mesh import unit
from design.placing.frames.beams import Laid, lay, with_links
from design.placing.frames.crowd import CAGE, Crowd, joined
from design.placing.frames.lines import Line
from design.placing.frames.merging import guarded, merge
from design.placing.site import Placed

_AROUND = np.array([1.5, 1.5, 1.0])  # m that a line's bars may reach beyond its beams
_DRAWN_BACK = 0.65  # the `far_side` of a line that is laid again, as it meets another


def _outermost_first(line: Line) -> float:
    beam = line.beams[0]
    return round(float(beam.depth / 2 - beam.cover - beam.box[1, 1] - beam.links[0].diameter / 2), 3)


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

    def lay(self, number: int, line: Line) -> None:
        """A line that is there already changes only for the better."""
        (low, high), heading = line.bounds + np.outer((-1, 1), _AROUND), unit(line.axes[0] * (1, 1, 0))
        others = joined([*self.columns.near(low, high), *self.beams.near(low, high, heading)])
        found, before = lay(line, number, others.within(low, high)), self.laid.get(number)
        rest = [pair for pair in self.met if number not in (pair[0] // CAGE, pair[1] // CAGE)]
        if before is None or (
            len(rest) + len(found.met) < len(self.met)
            and found.placed.shortfalls.keys() <= before.placed.shortfalls.keys()
        ):
            self.laid[number], self.met = found, rest + found.met
            self.beams.put(number, found.main, found.rods, heading)

    def host(self, bar: int) -> str:
        return (self.beams if bar // CAGE in self.laid else self.columns).host(bar)


def place_floor(columns: Crowd, lines: Sequence[Line]) -> tuple[Placed, list[tuple[str, str]]]:
    """With the hosts of each two bars that pass through each other."""
    placed, floor = Placed(), _Floor(columns, len(lines))
    for number, line in enumerate(lines, floor.beams.first):
        with guarded([beam.host for beam in line.beams], placed):
            floor.lay(number, line)
    for number, laid in floor.laid.items():
        if any(
            number in (own // CAGE, other // CAGE) for own, other in floor.met if other // CAGE in floor.laid
        ):
            with guarded([beam.host for beam in laid.line.beams], placed):
                floor.lay(number, Line(laid.line.beams, _DRAWN_BACK))
    for laid in floor.laid.values():
        with guarded([beam.host for beam in laid.line.beams], placed):
            merge(placed, with_links(laid))
    return placed, [(floor.host(own), floor.host(other)) for own, other in floor.met]
