"""Beams in one straight line, and the tracks along which their bars run on from set to set."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property

import networkx as nx
import numpy as np
import shapely

from analysis.arrays import Floats
from design.codes.protocol.bond import Embedded
from design.detailing.holds import Anchor, Lane
from design.detailing.lengths import embedded, lengths_of
from design.placing.frames.members import Caged, extent
from design.placing.frames.sounding import Surroundings
from design.results import BarSet

WIDEST_JOINT = 1.5  # m between two beams that share bars
_ASKEW = 1e-4  # radians
_SAME_PLACE = 0.0041  # m: links of another size move a bar this far


@dataclass(eq=False)
class Row:
    """One set of bars. Distances are along the line."""

    beam: Caged
    of: BarSet
    start: Sequence[float]  # of its beam, in the line's axes
    gap: float = np.inf  # the least between its bars as they were moved

    @cached_property
    def ends(self) -> tuple[float, float]:
        low, high = extent(self.of)
        return self.start[0] + low, self.start[0] + high

    @cached_property
    def faces(self) -> tuple[float, float]:
        """Of its beam's outer supports."""
        return self.start[0] + float(self.beam.spans[0].low), self.start[0] + float(self.beam.spans[-1].high)

    @cached_property
    def needed(self) -> tuple[float, float]:
        """Its ends, but no further than those faces."""
        (first, last), (low, high) = self.faces, self.ends
        return min(max(low, first), last), min(max(high, first), last)

    @cached_property
    def reach(self) -> tuple[float, float]:
        """The furthest that its straight bars run, to be anchored or lapped."""
        lap = self.of.lap or 0.0
        within = max(self.of.anchorage or 0.0, lap / 2)
        before, after = (
            lap if at == face else within for at, face in zip(self.needed, self.faces, strict=True)
        )
        return self.needed[0] - before, self.needed[1] + after

    @property
    def lane(self) -> Lane:
        return self.of.layout or Lane()

    @cached_property
    def anchors(self) -> dict[int, list[Anchor]]:
        """By their way, as its bars were moved."""
        found: dict[int, list[Anchor]] = {1: [], -1: []}
        for face, way, bar, fixed, room in self.lane.anchors:
            found[way].append(
                Anchor(float(face) + self.start[0], way, self._as_moved(bar), fixed, float(room))
            )
        return found

    def stops(self, way: int) -> bool:
        return any(one.way == way and one.room < np.inf for one in self.lane.anchors)

    def _as_moved(self, bar: Embedded) -> Embedded:
        return bar._replace(gap=round(self.gap, 4)) if self.gap < bar.gap else bar

    @cached_property
    def bar(self) -> Embedded:
        """Fully stressed, and as it was moved."""
        design = self.beam.site.designs[self.beam.host]
        return self._as_moved(embedded(self.of, design, "beam", self.beam.depth))

    @cached_property
    def lengths(self) -> tuple[float, ...]:
        """Of an anchorage and of a lap, as its bars were moved."""
        own = self.of.anchorage or 0.0, self.of.lap or 0.0
        if self.gap == np.inf:
            return own
        return tuple(map(max, own, lengths_of(self.beam.code, self.beam.materials, self.bar)))


@dataclass(eq=False)
class Track:
    """Where one bar lies, through one row or several. It is cut to stock lengths later."""

    rows: list[Row]
    y: float
    z: float
    moved: float = 0.0  # sideways, from its place in the design

    @property
    def diameter(self) -> float:
        return self.rows[0].of.diameter

    @property
    def role(self) -> str:
        return self.rows[0].of.role

    @property
    def cover(self) -> float:
        return self.rows[0].beam.cover


class Line:
    """Its axes are those of its first beam. The rows numbered in `parted` lap with the next zone's."""

    def __init__(self, beams: Sequence[Caged], parted: Collection[int] = ()) -> None:
        self.axes, self.parted = beams[0].axes, parted
        self.beams = sorted(beams, key=lambda beam: float(beam.origin @ self.axes[0]))
        self.origin, self.code = self.beams[0].origin, beams[0].code
        self.starts = {beam: self.local(beam.origin).tolist() for beam in self.beams}
        self.rows = [
            Row(beam, each, self.starts[beam])
            for beam in self.beams
            for each in sorted(beam.of("bottom", "top", "side"), key=extent)
        ]

    @cached_property
    def concrete(self) -> Surroundings:
        parts = dict.fromkeys(part for beam in self.beams for part in beam.concrete.parts)
        return Surroundings(self.beams[0].soundings, list(parts), self.origin)

    @cached_property
    def bounds(self) -> Floats:
        corners = np.vstack([beam.piece.corners for beam in self.beams])
        return np.array([corners.min(axis=0), corners.max(axis=0)])

    def local(self, points: Floats) -> Floats:
        return (points - self.origin) @ self.axes.T

    def at(self, points: Floats) -> Floats:
        return self.origin + points @ self.axes

    def tracks(self) -> list[Track]:
        """A bar that runs on takes the level that is further out, so that no row loses depth."""
        found: list[Track] = []
        parted = {self.rows[index] for index in self.parted}
        for row in self.rows:
            before = {last for last in {track.rows[-1] for track in found} if _runs_on(last, row)}
            before -= {last for last in before if last.beam is row.beam and parted & {last, row}}
            arriving = [track for track in found if track.rows[-1] in before]
            for y, z in ((y + row.start[1], z + row.start[2]) for y, z in row.of.positions):
                same = (one for one in arriving if max(abs(one.y - y), abs(one.z - z)) < _SAME_PLACE)
                if track := next(same, None):
                    arriving.remove(track)
                    track.rows.append(row)
                    track.z = (max if row.of.role == "top" else min)(track.z, z)
                else:
                    found.append(Track([row], y, z))
        return found


def _runs_on(before: Row, after: Row) -> bool:
    return (
        before.of.role == after.of.role
        and before.of.size == after.of.size
        and before.beam.cover == after.beam.cover
        and before.ends[0]
        < after.ends[0]
        < before.ends[1] + (1e-6 if before.beam is after.beam else WIDEST_JOINT)
        and before.ends[1] < after.ends[1]
        and not (before.stops(-1) or after.stops(1))
    )


def _in_line(first: Caged, second: Caged) -> bool:
    along, *aside = first.axes @ (second.origin - first.origin)
    overlap = min(first.length, along + second.length) - max(0.0, along)
    return bool(
        np.abs(first.axes - second.axes).max() < _ASKEW
        and (np.abs(aside) < first.box[1] + second.box[1]).all()
        and overlap < min(first.length, second.length) / 2
        and first.meets(second)
    )


def lines_of(beams: Sequence[Caged]) -> list[Line]:
    if not beams:
        return []
    ends = np.array([(beam.origin, beam.at(np.zeros(2), beam.length)) for beam in beams])
    plans = shapely.linestrings(ends[..., :2])
    first, second = shapely.STRtree(plans).query(plans, "dwithin", WIDEST_JOINT)
    ways = np.array([beam.axes[0] for beam in beams])
    near = np.linalg.norm(ends[first, 1] - ends[second, 0], axis=1) < WIDEST_JOINT
    near &= (first != second) & (np.abs(ways[first] - ways[second]).max(axis=1) < _ASKEW)
    graph = nx.empty_graph(len(beams))
    graph.add_edges_from(
        (a, b) for a, b in np.column_stack([first, second])[near].tolist() if _in_line(beams[a], beams[b])
    )
    return [Line([beams[index] for index in sorted(group)]) for group in nx.connected_components(graph)]
