"""Rows of parallel bars in a wall or a footing: where they lie, how they end, and which of them are equal."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from analysis.arrays import Bools, Floats, Ints
from analysis.load_path.pieces import TOUCH
from design.codes import ConcreteCode
from design.placing.bars import Bars
from design.placing.bending import bend_radius, hook_leg
from design.placing.concrete import Concrete, Runs
from design.placing.planes import Plane, chords, meetings
from design.results import BarSet

OUTWARD = np.array([-1.0, 1.0])  # at a bar's start and at its end
_FINE, _COARSE = 0.005, 0.05  # m: the steps of a length that many bars have, and of one that few have
_FEW = 3
_STUB = 0.05  # m; a shorter bar is not worth fixing
_RAGGED = 0.03  # m that the concrete may stop short of its outline


class Cast(NamedTuple):
    """A member, and all the concrete that its bars may run into."""

    host: str
    cover: float
    code: ConcreteCode
    concrete: Concrete

    def runs(self, points: Floats, way: Floats, up: Floats, diameter: float) -> Runs:
        return self.concrete.runs(points, way, up, self.cover + diameter / 2, seam=TOUCH + 1e-4)

    def room(self, points: Floats, way: Floats, up: Floats, diameter: float) -> Floats:
        """(n, 2): how far a bar's end can lie behind and ahead of each point."""
        ends = np.column_stack(self.runs(points, way, up, diameter).around(len(points)))
        return np.maximum(np.nan_to_num(ends * OUTWARD) - self.cover, 0.0)

    def holds(self, bars: Bars) -> Bools:
        """Whether each bar has its cover, along its straights and round its bends."""
        held, backs = np.ones(bars.count, dtype=bool), np.pad(bars.setbacks, 1)
        square = np.where(np.pad(bars.turns, 1) < np.pi / 2 + 1e-6, 0.0, backs - bars.radius)
        for leg, way in enumerate(bars.ways):
            up = np.eye(3)[np.abs(way).argmin()] if len(bars.ways) == 1 else bars.ways[abs(leg - 1)]
            room = self.room(
                bars.corners[leg] + way * bars.legs[leg] / 2 + bars.offsets, way, up, bars.diameter
            )
            held &= (room >= bars.legs[leg] / 2 - square[leg : leg + 2] - 1e-3).all(axis=1)
        return held


class Ends(NamedTuple):
    """By bar, and then its start and its end."""

    at: Floats  # along its line
    legs: Floats  # (n, 2, 3): from there to the end of a hook; nil for a straight end
    backs: Floats  # the length of a second bend, back along the bar


@dataclass(frozen=True, eq=False)
class Row:
    """Distances are along `way` from each bar's point. Arrays (n, 2) are for its start and its end."""

    cast: Cast
    of: BarSet
    plane: Plane  # its x runs along the bars
    points: Floats
    wanted: Floats  # the stretch in which the bar works
    own: Floats  # the edges of its member
    solid: Floats  # where the concrete, or the cover beside the bar, ends
    broken: float = 0.0  # the share of the bars asked for that the concrete interrupts

    def __len__(self) -> int:
        return len(self.points)

    @property
    def way(self) -> Floats:
        return self.plane.axes[0]

    @property
    def radius(self) -> float:
        return bend_radius(self.cast.code, self.of.diameter)

    @property
    def hook(self) -> float:
        return hook_leg(self.cast.code, self.of.diameter)

    @property
    def beyond(self) -> Floats:
        """The concrete past the stretch in which each bar works."""
        return (self.solid - self.wanted) * OUTWARD

    def at(self, distances: Floats) -> Floats:
        """(n, 2, 3)."""
        return self.points[:, None] + distances[..., None] * self.way

    def only(self, kept: Bools | Ints) -> "Row":
        arrays = {name: getattr(self, name)[kept] for name in ("points", "wanted", "own", "solid")}
        return replace(self, **arrays)

    def reaching(self, past: Floats | float, covers: Floats | float) -> Ends:
        """Straight ends, `past` the working stretch or else `covers` within the concrete.

        Lengths are rounded up where there is room, and down where there is none.
        """
        most = self.solid * OUTWARD - covers
        out = np.minimum(self.wanted * OUTWARD + past, most)
        length = out.sum(axis=1)
        _, kind, counts = np.unique(np.rint(length / _FINE + 0.01), return_inverse=True, return_counts=True)
        step = np.where((counts[kind] < _FEW) & (len(counts) > _FEW), _COARSE, _FINE)
        more, spare = np.ceil(length / step - 0.01) * step - length, most - out
        grown = np.eye(2)[(spare[:, 1] >= more) * 1] * more[:, None]
        out += np.where((spare.max(axis=1) >= more)[:, None], grown, (more - step)[:, None] / 2)
        return Ends(out * OUTWARD, np.zeros((len(self), 2, 3)), np.zeros((len(self), 2)))

    def hooked(self, ends: Ends, lengths: Floats, towards: Sequence[tuple[Floats, Floats | float]]) -> Ends:
        """With legs of these lengths, or as long as fit. An end that has no room for a bend stays straight.

        `towards` has directions, each with the sign that each bar tries first. The first with room is taken.
        """
        long = np.ptp(ends.at, axis=1) > 2 * self.radius
        bar, side = np.nonzero((lengths > 0) & long[:, None])
        corners, asked = self.at(ends.at)[bar, side], np.ceil(lengths[bar, side] / _FINE - 0.01) * _FINE
        best, legs = np.full(len(bar), self.radius + self.of.diameter), np.zeros((len(bar), 3))
        for direction, signs in towards:
            if not len(left := np.flatnonzero(best < asked - 1e-6)):
                break
            room = self.cast.room(corners[left], direction, self.way, self.of.diameter)
            first = np.broadcast_to(signs, len(self))[bar[left]]
            for sign in (first, -first):
                found = np.floor(room[np.arange(len(left)), (sign > 0) * 1] / _FINE + 0.01) * _FINE
                found = np.minimum(found, asked[left])
                better = found > best[left] + 1e-6
                best[left[better]], legs[left[better]] = (
                    found[better],
                    np.outer(sign * found, direction)[better],
                )
        bent = ends.legs.copy()
        bent[bar, side] = legs
        return ends._replace(legs=bent)

    def bars(self, ends: Ends, purpose: str = "") -> Iterator[Bars]:
        """One group for each shape."""
        lengths, starts = ends.at[:, 1] - ends.at[:, 0], self.at(ends.at)[:, 0]
        kept = np.flatnonzero(lengths >= _STUB)
        keys = np.column_stack([lengths, ends.legs.reshape(-1, 6), ends.backs])[kept]
        kinds, kind = np.unique(np.rint(keys * 2e3).astype(int), axis=0, return_inverse=True)
        for group in (kept[kind.ravel() == index] for index in range(len(kinds))):
            first, tips = group[0], []
            for side, corner in enumerate((starts[first], starts[first] + lengths[first] * self.way)):
                leg, back = ends.legs[first, side], ends.backs[first, side] * OUTWARD[side] * self.way
                tips.append(
                    [corner, corner + leg, corner + leg - back][: 1 + int(leg.any()) + int(back.any())]
                )
            corners = np.array([*tips[0][::-1], *tips[1]])
            radius = self.radius * (len(corners) > 2)
            yield Bars(self.cast.host, self.of, corners, starts[group] - starts[first], radius, purpose)


def row_of(cast: Cast, of: BarSet, plane: Plane, places: Floats, spans: Runs | None = None) -> Row:
    """Bars along the plane's x, at `places` (y, z), right across its outline or within `spans`."""
    points, own = plane.origin + places @ plane.axes[1:], chords(plane.outline, places[:, 0])
    spans = own if spans is None else spans
    solid = cast.runs(points, plane.axes[0], plane.axes[2], of.diameter) if len(points) else own
    asked, edge, _ = meetings(spans, own)
    stretch, run, found = meetings(asked, solid)
    kept = stretch.end - stretch.start > 2 * cast.cover + _STUB
    inner = plane.outline.buffer(1e-3 - cast.cover - of.diameter / 2, join_style="mitre")
    due = meetings(spans, chords(inner, places[:, 0]))[0]
    had, _, which = meetings(due, solid)
    longest = np.zeros(len(due.line))
    np.maximum.at(longest, which, had.end - had.start)
    broken = float(np.mean(longest < due.end - due.start - 2 * _RAGGED)) if len(longest) else 0.0
    wanted, edges, limits = (np.column_stack(each[1:]) for each in (stretch, own, solid))
    return Row(cast, of, plane, points[stretch.line], wanted, edges[edge[found]], limits[run], broken).only(
        kept
    )
