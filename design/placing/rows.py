"""Rows of parallel bars in a wall or a footing: where they lie, how they end, and which of them are equal."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from analysis.arrays import Bools, Floats, Ints
from analysis.geometry.outline import Region
from analysis.load_path.pieces import TOUCH
from design.codes import ConcreteCode
from design.placing.bars import Bars
from design.placing.bending import bend_radius, hook_leg
from design.placing.concrete import SEAM, Concrete, Runs
from design.placing.planes import Plane, chords, meetings
from design.results import BarSet

OUTWARD = np.array([-1.0, 1.0])  # at a bar's start and at its end
_FINE, _COARSE = 0.005, 0.05  # m: the steps of a length that many bars have, and of one that few have
_FEW = 3
_STUB = 0.05  # m; a shorter bar is not worth fixing
_MOST = 0.6  # of a row's length: with less in the concrete, it is broken wherever that is
_RAGGED = 0.03  # m that the concrete may stop short of its outline


class Cast(NamedTuple):
    """A member, and all the concrete that its bars may run into."""

    host: str
    cover: float
    code: ConcreteCode
    concrete: Concrete

    def runs(self, points: Floats, way: Floats, up: Floats, diameter: float) -> Runs:
        seam = TOUCH + 1e-4 if len(self.concrete.parts) > 1 else SEAM
        return self.concrete.runs(points, way, up, self.cover + diameter / 2, seam=seam)

    def room(self, points: Floats, way: Floats, up: Floats, diameter: float) -> Floats:
        """(n, 2): how far a bar's end can lie behind and ahead of each point."""
        ends = np.column_stack(self.runs(points, way, up, diameter).around(len(points)))
        return np.maximum(np.nan_to_num(ends * OUTWARD) - self.cover, 0.0)

    def holds(self, links: Bars, normal: Floats) -> Bools:
        """Whether each of these bars, which lie square to `normal`, has its cover all along."""
        line, heights = links.line(np.pi / 4), links.offsets @ normal
        points = np.vstack([line, (line[1:] + line[:-1]) / 2])
        stacks, stack = np.unique(
            (links.offsets - np.outer(heights, normal)).round(5), axis=0, return_inverse=True
        )
        runs = self.runs((stacks[:, None] + points).reshape(-1, 3), normal, links.ways[1], links.diameter)
        clear = self.cover + links.diameter / 2 - 1e-3
        own = Runs(stack.ravel(), heights - clear, heights + clear)
        found, _, which = meetings(own, runs._replace(line=runs.line // len(points)))
        return np.bincount(which, found.end - found.start > 2 * clear - 1e-9, links.count) >= len(points)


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
    broken: bool = False  # the concrete interrupts some bar that was asked for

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

    @property
    def at_edge(self) -> Bools:
        """Whether each working stretch reaches its member's edge, and is not cut off within it."""
        return np.minimum((self.own - self.wanted) * OUTWARD, self.beyond) < self.cast.cover + _RAGGED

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

    def hooked(
        self,
        ends: Ends,
        lengths: Floats,
        towards: Sequence[tuple[Floats, Floats | float]],
        either: bool = True,
    ) -> Ends:
        """With legs of these lengths, or as long as fit. An end that has no room for a bend stays straight.

        `towards` has directions, each with the sign that each end tries first, or only unless `either`;
        0 passes it by. The first with room is taken. A leg that is there gives way only to a longer one.
        """
        bar, side = np.nonzero((lengths > 0) & (np.ptp(ends.at, axis=1) > 2 * self.radius)[:, None])
        corners, asked = self.at(ends.at)[bar, side], np.ceil(lengths[bar, side] / _FINE - 0.01) * _FINE
        legs = ends.legs[bar, side]
        best = np.maximum(np.linalg.norm(legs, axis=1), self.radius + self.of.diameter)
        for direction, signs in towards:
            first = np.broadcast_to(signs, lengths.shape)[bar, side]
            if not len(left := np.flatnonzero((best < asked - 1e-6) & (first != 0))):
                continue
            room = self.cast.room(corners[left], direction, self.way, self.of.diameter)
            for sign in (first[left], -first[left])[: 1 + either]:
                found, most = room[np.arange(len(left)), (sign > 0) * 1], asked[left]
                found = np.where(found > most - 1e-4, most, np.floor(found / _FINE + 0.01) * _FINE)
                better = found > best[left] + 1e-6
                best[left[better]], legs[left[better]] = (
                    found[better],
                    np.outer(sign * found, direction)[better],
                )
        bent = ends.legs.copy()
        bent[bar, side] = legs
        return ends._replace(legs=bent)

    def developed(self, ends: Ends) -> Floats:
        """The share of a bar's strength that is anchored beyond each end of its working stretch."""
        assert self.of.anchorage and self.of.hook
        straight, leg = np.maximum((ends.at - self.wanted) * OUTWARD, 0), np.linalg.norm(ends.legs, axis=2)
        along = straight + np.minimum(leg, self.cast.code.detailing.PAST_A_BEND * straight)
        hooked = (straight + self.of.diameter / 2) * (leg > self.hook - 1e-3) * (straight > 0)
        return np.maximum(along / self.of.anchorage, hooked / self.of.hook)

    def bars(self, ends: Ends, purpose: str = "") -> Iterator[Bars]:
        """One group for each shape."""
        corners = self.at(ends.at)
        tips, backs = corners + ends.legs, (ends.backs * OUTWARD)[..., None] * self.way
        lines = np.stack([tips - backs, tips, corners], axis=2)
        lines = np.concatenate([lines[:, 0], lines[:, 1, ::-1]], axis=1)
        kept = ends.at[:, 1] - ends.at[:, 0] >= _STUB
        return grouped(self.cast.host, self.of, lines[kept], self.radius, purpose)


def grouped(host: str, of: BarSet, lines: Floats, radius: float, purpose: str = "") -> Iterator[Bars]:
    """`lines` (n, k, 3) are the corners of each bar. One with fewer bends repeats a corner."""
    groups = defaultdict(list)
    for index, key in enumerate(np.rint((lines - lines[:, :1]) * 2e3 + 0.123).astype(int)):
        groups[key.tobytes()].append(index)
    for group in groups.values():
        line = lines[group[0]]
        corners = line[np.append(True, np.abs(np.diff(line, axis=0)).max(axis=1) > 1e-6)]
        yield Bars(host, of, corners, lines[group, 0] - line[0], radius * (len(corners) > 2), purpose)


def row_of(
    cast: Cast, of: BarSet, plane: Plane, places: Floats, spans: Runs | None = None, bevel: float = 0.0
) -> Row:
    """Bars along the plane's x, at `places` (y, z), right across its outline or within `spans`.

    None counts as broken for lacking concrete within `bevel` of the outline.
    """
    points, own = plane.origin + places @ plane.axes[1:], chords(plane.outline, places[:, 0])
    spans = own if spans is None else spans
    solid = cast.runs(points, plane.axes[0], plane.axes[2], of.diameter) if len(points) else own
    asked, edge, _ = meetings(spans, own)
    stretch, run, found = meetings(asked, solid)
    kept = stretch.end - stretch.start > 2 * cast.cover + _STUB
    clear = cast.cover + of.diameter / 2 - 1e-3
    due, had = _lengths(plane.outline.buffer(-clear, join_style="mitre"), places, spans, solid)
    broken = had.sum() < _MOST * due.sum()
    if not broken and (had < due - _RAGGED).any():
        due, had = _lengths(plane.outline.buffer(-clear - bevel, join_style="mitre"), places, spans, solid)
        broken = (had < due - 2 * _RAGGED).any()
    wanted, edges, limits = (np.column_stack(each[1:]) for each in (stretch, own, solid))
    row = Row(cast, of, plane, points[stretch.line], wanted, edges[edge[found]], limits[run], bool(broken))
    return row.only(kept)


def _lengths(region: Region, places: Floats, spans: Runs, solid: Runs) -> tuple[Floats, Floats]:
    """Of each span within a region, and of its longest stretch in the concrete."""
    due = meetings(spans, chords(region, places[:, 0]))[0]
    had, _, which = meetings(due, solid)
    longest = np.zeros(len(due.line))
    np.maximum.at(longest, which, had.end - had.start)
    return due.end - due.start, longest
