"""Pieces of structure and the joints between them."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from analysis.arrays import Floats
from analysis.geometry.mesh import UP
from analysis.geometry.shapes import Bar, Panel, Shape
from analysis.model.options import Role
from analysis.model.parts import UPRIGHT, Part

GROUND = -1  # stands for the soil where a piece's index is expected
TOUCH = 0.05  # m; solids this close are in contact
MOVEMENT_JOINT = 0.012  # m; neighbours further apart than this are not cast together
CLOSABLE = 0.25  # m; a loose end this close to a support is joined to it, with a warning
NEAR_MISS = 1.0  # m; a loose end this close to a support is reported as a gap
_DEEPEST_RIB = 1.0  # m


@dataclass(frozen=True, eq=False)
class Piece:
    """One straight bar or flat panel of a part. Most parts have just one."""

    index: int
    part: Part
    shape: Shape

    @property
    def role(self) -> Role:
        return self.part.role

    @property
    def upright(self) -> bool:
        return self.role in UPRIGHT

    @property
    def bar(self) -> Bar:
        assert isinstance(self.shape, Bar)
        return self.shape

    @property
    def panel(self) -> Panel:
        assert isinstance(self.shape, Panel)
        return self.shape

    @property
    def is_bar(self) -> bool:
        return isinstance(self.shape, Bar)

    @cached_property
    def faces(self) -> Floats:
        """Where a panel's two faces lie along its normal. A slab's ribs and drops count."""
        if self.panel.uniform or self.upright or len(self.part.shapes) > 1:
            return np.array([-0.5, 0.5]) * self.panel.thickness
        heights = self.panel.local(self.part.body.vertices)[:, 2]
        return np.clip([heights.min(), heights.max()], -_DEEPEST_RIB, self.panel.thickness)

    @cached_property
    def _ring(self) -> Floats:
        """From a bar's axis to the corners of its section."""
        return shapely.get_coordinates(self.bar.section.outline.convex_hull) @ self.bar.axes[1:]

    @cached_property
    def corners(self) -> Floats:
        """Points whose hull holds the piece."""
        if isinstance(self.shape, Bar):
            return np.vstack([self.shape.start + self._ring, self.shape.end + self._ring])
        ring = self.shape.at(shapely.get_coordinates(self.shape.outline.exterior))
        return np.vstack([ring + face * self.shape.axes[2] for face in self.faces])

    @cached_property
    def low(self) -> float:
        return float(self.corners[:, 2].min())

    @cached_property
    def high(self) -> float:
        return float(self.corners[:, 2].max())

    @cached_property
    def plan(self) -> shapely.Geometry:
        shape = self.shape
        if isinstance(shape, Panel) and abs(shape.axes[2, 2]) > 0.1:
            return shapely.transform(shape.outline, lambda uv: shape.at(uv)[:, :2]).buffer(0)
        return shapely.multipoints(self.corners[:, :2]).convex_hull

    def with_part(self, part: Part) -> "Piece":
        """What has been measured is kept, unless it depends on what has changed."""
        piece = replace(self, part=part)
        if piece.upright == self.upright and part.shapes is self.part.shapes and part.body is self.part.body:
            vars(piece).update(vars(self) | vars(piece))
        return piece

    def share_over(self, plan: shapely.Geometry) -> float:
        return self.plan.intersection(plan).area / max(self.plan.area, 1e-9)

    def half(self, direction: Floats) -> float:
        """How far the section or the thickness reaches from the axis or mid-plane in this direction."""
        if isinstance(self.shape, Panel):
            return float(abs(self.shape.axes[2] @ direction) * np.abs(self.faces).max())
        return float(max(map(abs, (self._ring @ direction).tolist())))

    def nearest(self, points: Floats) -> Floats:
        """The points of the axis or mid-plane nearest to these."""
        if isinstance(self.shape, Bar):
            return self.shape.at(np.clip(self.shape.along(points), 0, self.shape.length))
        links = shapely.shortest_line(self.shape.outline, shapely.points(self.shape.local(points)[:, :2]))
        return self.shape.at(shapely.get_coordinates(links)[::2])

    def top_at(self, xy: Floats) -> Floats:
        """The level of the top face above these plan points."""
        shape = self.shape
        if isinstance(shape, Panel) and abs(shape.axes[2, 2]) > 0.1:
            normal = shape.axes[2]
            return shape.origin[2] + (shape.thickness / 2 - (xy - shape.origin[:2]) @ normal[:2]) / normal[2]
        if isinstance(shape, Bar) and abs(shape.axes[0, 2]) < 0.9:
            run = shape.axes[0, :2]
            along = np.clip((xy - shape.start[:2]) @ run / (run @ run), 0, shape.length)
            return shape.at(along)[:, 2] + self.half(UP)
        return np.full(len(xy), self.high)


@dataclass(frozen=True, eq=False)
class Joint:
    """Where two pieces meet: a point (one row) or a line (two rows) on the axis or mid-plane of each."""

    carried: int
    carrier: int
    on_carried: Floats
    on_carrier: Floats
    gap: float = 0.0
    bearing: bool = True  # false where they meet side by side and neither plainly carries the other
    hinged: bool = False
    air: float = 0.0  # for a joint through a floor: the height that the floor leaves open

    @property
    def is_line(self) -> bool:
        return len(self.on_carried) == 2

    @property
    def length(self) -> float:
        return math.dist(self.on_carried[-1].tolist(), self.on_carried[0].tolist())

    def flipped(self) -> "Joint":
        return replace(
            self,
            carried=self.carrier,
            carrier=self.carried,
            on_carried=self.on_carrier,
            on_carrier=self.on_carried,
        )

    def onto(self, index: int) -> "Joint":
        """This joint with the given piece as its carrier."""
        return self if self.carrier == index else self.flipped()

    def other(self, index: int) -> int:
        return self.carrier if self.carried == index else self.carried

    def on(self, index: int) -> Floats:
        return self.on_carried if self.carried == index else self.on_carrier


def pieces_of(parts: Sequence[Part]) -> tuple[Piece, ...]:
    shapes = [(part, shape) for part in parts if not part.ignored for shape in part.shapes]
    return tuple(Piece(index, part, shape) for index, (part, shape) in enumerate(shapes))


def with_parts(pieces: Sequence[Piece], changed: Iterable[Part]) -> tuple[Piece, ...]:
    """The same pieces, under the same indices, after some of their parts have changed."""
    by_id = {part.id: part for part in changed}
    return tuple(
        piece.with_part(by_id[piece.part.id]) if piece.part.id in by_id else piece for piece in pieces
    )


def by_piece(joints: Iterable[Joint]) -> defaultdict[int, list[Joint]]:
    found = defaultdict(list)
    for joint in joints:
        found[joint.carried].append(joint)
        found[joint.carrier].append(joint)
    return found
