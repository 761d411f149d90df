"""A column among its floors: where its bars lap, and the column that carries them on."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from math import sqrt

import numpy as np
import shapely
from scipy.spatial.distance import pdist

from analysis.arrays import Floats
from analysis.geometry.mesh import UP
from analysis.load_path.pieces import Piece
from design.codes.protocol.bond import Embedded
from design.detailing.holds import IDLE, Pulls
from design.detailing.lengths import embedded
from design.placing.frames.anchoring import Need, need_of
from design.placing.frames.members import Caged
from design.results import BarSet

_AT_AN_END = 0.3  # m: a floor this near to a column's end is at that end
_DEEPEST_JOINT = 1.5  # m
_SAME_PLACE = 0.015  # m: bars of another size in the same corner lie this far apart
_PARALLEL = 0.9


def _is_level(piece: Piece) -> bool:
    if piece.is_bar:
        return abs(piece.bar.axes[0, 2]) < 1e-9
    return piece.panel.uniform and abs(piece.panel.axes[2, 2]) > 1 - 1e-12


@dataclass(eq=False)
class Post:
    """Distances are along the column, from its start."""

    column: Caged
    beams: Mapping[Piece, Caged]
    above: "Post | None" = None
    below: "Post | None" = None
    onward: dict[int, float] = field(default_factory=dict)  # by bar that laps above: where it ends
    lapped: set[int] = field(default_factory=set)  # the bars that those of the column below lap with
    tied: bool = False  # its hooks are short enough only within close ties

    @cached_property
    def main(self) -> BarSet:
        return self.column.of("longitudinal")[0]

    @cached_property
    def places(self) -> Floats:
        return np.array(self.main.positions)

    @cached_property
    def pulls(self) -> Pulls:
        return self.main.layout

    @cached_property
    def bar(self) -> Embedded:
        return embedded(self.main, self.column.site.designs[self.column.host], "column", 0.0)

    @cached_property
    def lap(self) -> float:
        """Of the thicker bar, where two sizes meet."""
        return max(self.main.lap or 0.0, (self.below.main.lap or 0.0) if self.below else 0.0)

    def along(self, level: float) -> float:
        return float((level - self.column.origin[2]) / max(self.column.axes[0, 2], 0.1))

    def _extent(self, floor: Piece) -> tuple[float, float]:
        """Its underside and top, where it meets the column."""
        low, high = floor.low, floor.high
        if floor.role == "footing" or not _is_level(floor):
            spot = self.point(min(max(self.along(high), 0.0), self.column.length))[None, :2]
            high = high if floor.role == "footing" else float(floor.top_at(spot)[0])
            low = max(high - 2 * floor.half(UP), low)
        return self.along(low), self.along(high)

    @cached_property
    def floors(self) -> list[tuple[float, float]]:
        """The underside and top of the concrete that meets it at each level, rising."""
        found = []
        for other in self.column.neighbours:
            under = other.part.founding and other.role != "pile" and other.low < self.column.piece.low
            if other.part.concrete and (under or other.role in ("beam", "slab", "footing")):
                found.append(self._extent(other))
        merged: list[tuple[float, float]] = []
        for low, high in sorted(found):
            if merged and low < merged[-1][1] + _AT_AN_END:
                low, high = merged[-1][0], max(high, merged.pop()[1])
            merged.append((low, high))
        return merged

    @cached_property
    def foot(self) -> float:
        """The top of the floor that it rises from."""
        near = min(_AT_AN_END, self.column.length / 3)
        tops = [high for low, high in self.floors if low < near and high < self.column.length - near]
        return max([0.0, *tops])

    @cached_property
    def head(self) -> tuple[float, float] | None:
        """The floor at its top."""
        length = self.column.length
        return next((one for one in self.floors if one[1] > max(length - _AT_AN_END, self.foot + 0.01)), None)

    def face(self, out: int) -> float:
        """Where it leaves the floor at its head (1) or its foot (-1)."""
        return self.foot if out < 0 else self.head[0] if self.head else self.column.length

    @cached_property
    def laps(self) -> list[tuple[float, float]]:
        """On each floor, or at mid-height in a special frame. A storey lower than a lap has none."""
        found, last = [], self.face(1)
        floors = [one for one in self.floors if self.foot < one[0] < last]
        top = float(self.concrete[1].min()) - self.column.cover - 0.1
        for low, high in zip(
            [self.foot, *(one[1] for one in floors)], [*(one[0] for one in floors), last], strict=True
        ):
            if self.column.detailing == "special":
                low = max((low + high - self.lap) / 2, low)
            if low + self.lap <= min(high + _AT_AN_END, top):
                found.append((low, low + self.lap))
        return found

    @cached_property
    def concrete(self) -> tuple[Floats, Floats]:
        return self.concrete_at(self.places, self.main.diameter)

    def concrete_at(self, places: Floats, size: float) -> tuple[Floats, Floats]:
        """By bar, the ends of the concrete that it has its cover in; NaN where it has none at mid-height."""
        runs = self.column.runs(places, self.column.cover + size / 2, 0.0)
        return runs.around(len(places), self.column.length / 2)

    def need(self, use: float, **held: float) -> Need:
        """Of a bar that is so stressed, and that differs so from one in the column."""
        if use <= IDLE:
            return Need()
        bar = self.bar._replace(use=use, in_core=True)._replace(**held)  # type: ignore[arg-type]
        return need_of(self.column.code, self.column.materials, bar)

    def spaced(self, places: Floats, size: float) -> dict[str, float]:
        """How bars in these places differ from its own. Two that are too close count as a bundle."""
        if size == self.main.diameter and np.array_equal(places, self.places):
            return {}
        gap = round(float(pdist(places).min()) - size, 4)
        bundled = gap < self.column.code.detailing.clear_spacing("column", size) - 1e-4
        return {"diameter": size * sqrt(2) if bundled else size, "gap": gap}

    def shared(self, steel: float) -> float:
        """The share of their strength that is pulled in starters of this area."""
        return round(min(self.pulls.foot * self.main.count * self.main.bar_area / steel, 1.0), 4)

    def point(self, along: float) -> Floats:
        return self.column.at(np.zeros(2), along)

    def distance(self, points: Floats) -> float:
        """Of the furthest."""
        return float(np.max(self.column.piece.bar.along(points)))


def run_on(lower: Post, upper: Post) -> None:
    """A bar laps with one that stands on it, unless that is thicker. A hinge takes no thicker bar either."""
    spare = lower.main.diameter - upper.main.diameter
    if not upper.laps or spare < -1e-6 or (spare > 1e-6 and upper.column.detailing == "special"):
        return
    ends = np.array([upper.column.at(upper.places, at) for at in (upper.foot, upper.laps[0][1])])
    local = (ends - lower.column.origin) @ lower.column.axes.T
    apart = np.linalg.norm(local[:, None, :, 1:] - lower.places[:, None], axis=3).max(axis=0)
    for own, other in zip(*np.nonzero(apart < min(_SAME_PLACE, upper.main.diameter)), strict=True):
        if lower.concrete[1][own] >= local[1, other, 0] + lower.column.cover and other not in upper.lapped:
            lower.onward[int(own)] = float(local[1, other, 0])
            upper.lapped.add(int(other))


def stacks_of(columns: Sequence[Caged], beams: Sequence[Caged]) -> list[list[Post]]:
    """Each from the bottom up."""
    by_piece = {beam.piece: beam for beam in beams}
    posts = [Post(column, by_piece) for column in columns]
    if not posts:
        return []
    plans = [column.piece.plan for column in columns]
    lower, upper = shapely.STRtree(plans).query(plans, "intersects")
    starts, ends = (np.array([getattr(one.piece.bar, name) for one in columns]) for name in ("start", "end"))
    apart = np.linalg.norm(starts[upper] - ends[lower], axis=1)
    near = (apart < _DEEPEST_JOINT) & (starts[upper, 2] > (starts[lower, 2] + ends[lower, 2]) / 2)
    for _, a, b in sorted(zip(apart[near], lower[near], upper[near], strict=True)):
        one, two = posts[a], posts[b]
        parallel = one.column.axes[0] @ two.column.axes[0] > _PARALLEL
        free = parallel and not one.above and not two.below
        if free and plans[a].intersection(plans[b]).area > 0.01 and one.column.meets(two.column):
            one.above, two.below = two, one
    stacks = [[post] for post in posts if not post.below]
    for stack in stacks:
        while stack[-1].above:
            stack.append(stack[-1].above)
    return stacks
