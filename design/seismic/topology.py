"""Where beams meet columns and walls, from their solids."""

from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np
import shapely

from analysis.arrays import Floats
from analysis.forces.solved import Forces
from analysis.geometry.mesh import unit
from analysis.load_path.pieces import GROUND, TOUCH, Joint, Piece

_SHORTEST_ARM = 0.15  # m beyond the face
_FLOOR = 0.45  # m: the most that a floor may part a column from the beams below it
_STUB = 1.5  # m: a column this short is a pedestal
_DEEPEST = 2.0  # m: the most that a slab adds to a beam's web
_OPPOSITE = -0.9


@dataclass(frozen=True, eq=False)
class Arm:
    """A beam leaving one face of a column or wall."""

    beam: Piece
    at: float  # the face, along the beam
    way: int
    node: "Node | None" = None  # None at a wall
    in_plane: bool = False  # of that wall

    @property
    def heading(self) -> Floats:
        return self.way * unit(self.beam.bar.axes[0] * (1, 1, 0))

    @property
    def point(self) -> Floats:
        return self.beam.bar.at(self.at)


@dataclass(eq=False)
class Node:
    """A joint of beams with the column below them, above them, or both."""

    low: float
    high: float
    columns: list[Piece]
    arms: list[Arm] = field(default_factory=list)

    @property
    def below(self) -> Piece | None:
        lower = [each for each in self.columns if each.low < self.low - TOUCH]
        return max(lower, key=lambda each: each.high, default=None)

    @property
    def above(self) -> Piece | None:
        upper = [each for each in self.columns if each.high > self.high + _FLOOR]
        return min(upper, key=lambda each: each.low, default=None)

    @property
    def column(self) -> Piece:
        return self.below or self.above or self.columns[0]

    def opposite(self, arm: Arm) -> Arm | None:
        return next((other for other in self.arms if other.heading @ arm.heading < _OPPOSITE), None)

    def offset(self, arm: Arm) -> float:
        """On plan, between the axes of a beam and the column."""
        bar = self.column.bar
        return round(abs(float((arm.point - bar.at(bar.along(arm.point))) @ arm.beam.bar.axes[1])), 4)


class Topology:
    """Of concrete columns, concrete walls, and every beam that is not pinned to them."""

    def __init__(self, forces: Forces) -> None:
        self._forces = forces
        bars = [forces.pieces[index] for index in forces.analytical.bars]
        beams = [each for each in bars if each.role == "beam" and abs(each.bar.axes[0, 2]) < 0.9]
        columns = [each for each in bars if each.role == "column" and each.part.concrete]
        self.nodes: dict[int, list[Node]] = defaultdict(list)  # by column, rising
        self.arms: dict[int, list[Arm]] = defaultdict(list)  # by beam
        self._columns = columns
        self._plans = shapely.STRtree([column.plan for column in columns])
        near = shapely.STRtree([beam.plan for beam in beams])
        for column in sorted(columns, key=lambda each: each.low):
            joints = {joint.other(column.index): joint for joint in forces.around[column.index]}
            over = (beams[index] for index in near.query(column.plan, "dwithin", 0.3))
            touching = [
                beam
                for beam in over
                if beam.index in joints or max(beam.low - column.high, column.low - beam.high) < _DEEPEST
            ]
            for beam in sorted(touching, key=lambda each: (each.low, each.index)):
                self._meet(column, beam, joints.get(beam.index))
        for beam in beams:
            self._meet_walls(beam)

    def neighbours(self, piece: Piece) -> list[tuple[Piece, Joint]]:
        others = ((joint.other(piece.index), joint) for joint in self._forces.around[piece.index])
        return [(self._forces.pieces[index], joint) for index, joint in others if index != GROUND]

    def in_line(self, column: Piece, low: float, high: float) -> list[Piece]:
        """The columns over or under this one that reach between these levels."""
        others = (self._columns[index] for index in self._plans.query(column.plan, "intersects"))
        return [
            each
            for each in others
            if each.low < high
            and each.high > low
            and max(each.share_over(column.plan), column.share_over(each.plan)) > 0.3
        ]

    def is_founded(self, column: Piece) -> bool:
        """Whether it starts on something stiffer than another storey of the frame."""
        under = [each for each in self.in_line(column, column.low - 1.5, column.low) if each is not column]
        walled = any(other.role == "wall" for each in (column, *under) for other, _ in self.neighbours(each))
        return walled or all(each.bar.length < _STUB for each in under)

    def carries_a_floor(self, post: Piece) -> bool:
        """A parapet or an upstand does not, and so sends down no storey's overturning."""
        return post.high - post.low > _STUB or any(
            joint.carrier == post.index and joint.bearing for _, joint in self.neighbours(post)
        )

    def couples_walls(self, beam: Piece) -> bool:
        return {arm.way for arm in self.arms[beam.index] if arm.in_plane} == {-1, 1}

    def walls_along(self, column: Piece) -> list[tuple[Piece, tuple[float, float]]]:
        """Those that stand beside a column and touch it, with where they do so along it."""
        found = []
        for wall, joint in self.neighbours(column):
            if wall.role == "wall" and min(wall.high, column.high) - max(wall.low, column.low) > _FLOOR:
                at = column.bar.along(joint.on(column.index))
                found.append((wall, (float(at.min()), float(at.max()))))
        return found

    def _meet(self, column: Piece, beam: Piece, joint: Joint | None) -> None:
        centre = float(beam.bar.along(column.nearest(beam.nearest(column.bar.at(np.zeros(1))))[0]))
        middle = float(beam.bar.at(np.clip(centre, 0, beam.bar.length))[2])
        _, bottom, _, top = beam.bar.section.outline.bounds
        web = self._forces.analytical.bars[beam.index].web
        low, high = middle + bottom, middle + max(top, bottom + (web.depth if web else 0.0))
        if joint is None and (
            beam.plan.distance(column.plan) > TOUCH or low > column.high + TOUCH or high < column.low - TOUCH
        ):
            return
        if joint and joint.hinged:
            return
        node = next((n for n in self.nodes[column.index] if n.low < high and n.high > low), None)
        if node and any(arm.beam is beam for arm in node.arms):
            return
        if node is None:
            node = Node(low, high, self.in_line(column, low - 2 * TOUCH, high + _FLOOR) or [column])
            for each in node.columns:
                self.nodes[each.index] = sorted([*self.nodes[each.index], node], key=lambda one: one.low)
        node.low, node.high = min(node.low, low), max(node.high, high)
        half = node.column.half(unit(beam.bar.axes[0] * (1, 1, 0)))
        node.arms += self._add(beam, (centre - half, centre + half), node)

    def _add(
        self, beam: Piece, faces: tuple[float, float], node: Node | None, in_plane: bool = False
    ) -> list[Arm]:
        pinned = [end == "pinned" for end in beam.part.given.ends or ("fixed", "fixed")]
        before, after = faces[0] > _SHORTEST_ARM, beam.bar.length - faces[1] > _SHORTEST_ARM
        arms = [Arm(beam, faces[0], -1, node, in_plane)] * (before and (after or not pinned[1]))
        arms += [Arm(beam, faces[1], 1, node, in_plane)] * (after and (before or not pinned[0]))
        self.arms[beam.index] += arms
        return arms

    def _meet_walls(self, beam: Piece) -> None:
        for wall, joint in self.neighbours(beam):
            stands_on_it = joint.carried == wall.index and joint.bearing
            if wall.role == "wall" and wall.part.concrete and not joint.hinged and not stands_on_it:
                at = beam.bar.along(joint.on(beam.index))
                half = 0.0 if joint.is_line else wall.half(beam.bar.axes[0])
                faces = float(at.min()) - half, float(at.max()) + half
                if all(min(abs(arm.at - face) for face in faces) > 0.4 for arm in self.arms[beam.index]):
                    self._add(beam, faces, None, abs(wall.panel.axes[2] @ beam.bar.axes[0]) < 0.3)
