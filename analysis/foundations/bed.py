"""Footings that are cast together, and all that acts on them. Plans are in the model's axes."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np
import shapely
from shapely import Geometry, Polygon

from analysis.arrays import Bools, Floats
from analysis.geometry.body import Body
from analysis.geometry.mesh import cross
from analysis.geometry.outline import bridged, polygons
from analysis.geometry.soundings import soundings

SEAM = 0.03  # m; footings closer than this are cast together
_BEAM = 2.5  # thicknesses


def moved(forces: Floats, start: Floats, end: Floats) -> Floats:
    """Forces and moments (..., 6) about one point, about another."""
    return np.concatenate([forces[..., :3], forces[..., 3:] + cross(start - end, forces[..., :3])], -1)


def turned(forces: Floats, axes: Floats) -> Floats:
    """Forces and moments (..., 6) in the plan axes that are these two rows."""
    turn = np.eye(3)
    turn[:2, :2] = axes
    return forces @ np.kron(np.eye(2), turn).T


def axes_along(way: Floats) -> Floats:
    x, y = way / np.linalg.norm(way)
    return np.array([[x, y], [-y, x]])


def nearest_to_x(way: Floats) -> Floats:
    """The axes along and across a direction, with the first within 45 degrees of the model's x."""
    angle = (np.arctan2(way[1], way[0]) + np.pi / 4 - 1e-6) % (np.pi / 2) - np.pi / 4 + 1e-6
    return axes_along(np.array([np.cos(angle), np.sin(angle)]))


def in_axes(plan: Geometry, axes: Floats, origin: Floats) -> Geometry:
    return shapely.transform(plan, lambda xy: (xy - origin) @ axes.T)


def centre_of(plan: Geometry) -> Floats:
    return shapely.get_coordinates(plan.centroid)[0]


def one_plan(plans: Sequence[Geometry]) -> list[Polygon]:
    """The plans together, with the seams between them closed."""
    return [part.simplify(1e-3) for part in polygons(bridged(shapely.union_all(plans), 2 * SEAM))]


@dataclass(frozen=True, eq=False)
class Foot:
    """A column, a length of wall, or some other load, where it meets its foundation."""

    name: str
    kind: Literal["column", "wall", "load"]
    outline: Polygon
    at: Floats  # (3,)
    forces: Floats  # (cases, 6) on the foundation, about `at`
    line: Floats | None = None  # (2, 2): a wall's ends on plan
    concrete: float = 0.0  # its strength, where it is cast on the foundation and has dowels
    masonry: bool = False
    floor: str = ""  # the slab on the ground that props it
    propped: float = 0.0  # the share of its thrust that this slab hands to walls which push the other way
    piece: int = -1
    surplus: Floats | float = 0.0  # by case: compression that it is designed for beyond `forces`
    whole: Sequence[float] = ()  # Fz by solved case, before modes are combined
    earth: Floats | None = None  # (2, cases, 3): the pressure at a wall's foot, and its rise with depth

    @property
    def length(self) -> float:
        return 0.0 if self.line is None else float(np.linalg.norm(self.line[1] - self.line[0]))

    @property
    def axes(self) -> Floats:
        """Along a wall and across it."""
        return np.eye(2) if self.line is None else axes_along(self.line[1] - self.line[0])

    @property
    def design_forces(self) -> Floats:
        return self.forces - np.multiply.outer(self.surplus, np.eye(6)[2])

    def on_soil(self, level: float) -> Floats:
        """(cases, 6) about the point beneath it at this level, with the earth's push on the footing's edge.

        A floor takes a wall's thrust where it acts, so that has no arm.
        """
        below, drop = np.append(self.at[:2], level), self.at[2] - level
        forces, edge = self.design_forces, np.zeros_like(self.forces)
        if self.earth is not None:
            edge[:, :3] = (self.earth[0] + self.earth[1] * drop / 2) * drop * self.length
        across = np.append(self.axes[1], np.zeros(4))
        held, edge_held = (self.propped * np.outer(each @ across, across) for each in (forces, edge))
        forces, edge = (
            moved(forces - held, self.at, below),
            moved(edge - edge_held, (self.at + below) / 2, below),
        )
        return forces + edge + held + edge_held


@dataclass(frozen=True, eq=False)
class Block:
    """One footing."""

    name: str
    plan: Polygon
    low: float
    high: float
    weight: float
    axes: Floats = field(default_factory=lambda: np.eye(2))  # of its bars
    on_soil: bool = True  # false for a beam that spans between others
    body: Body | None = None  # only where its thickness varies

    @property
    def thickness(self) -> float:
        return self.high - self.low

    @cached_property
    def sides(self) -> Floats:
        """Of the box round it in its axes."""
        return np.ptp(shapely.get_coordinates(self.plan) @ self.axes.T, axis=0)

    @property
    def is_rectangle(self) -> bool:
        return self.body is None and self.plan.area > 0.98 * self.sides.prod()

    @cached_property
    def width(self) -> float:
        """Of the widest circle that fits in it."""
        return 2 * float(shapely.maximum_inscribed_circle(self.plan, 0.005).length)

    @property
    def is_beam(self) -> bool:
        """Whether it is narrow enough to have closed links."""
        filled = self.body is None and self.plan.area > 0.7 * self.sides.prod()
        return filled and bool(self.sides.min() <= _BEAM * self.thickness)

    def thickness_at(self, points: Floats) -> Floats:
        """Nil where a body that varies is missed."""
        if self.body is None:
            return np.full(len(points), self.thickness)
        return soundings(self.body.solid, points)[0]


@dataclass(frozen=True, eq=False)
class Pile:
    name: str
    outline: Polygon

    @property
    def diameter(self) -> float:
        return float(np.sqrt(4 * self.outline.area / np.pi))


@dataclass(frozen=True, eq=False)
class Burden:
    """An even downward pressure: fill, a floor with its load, or water beneath."""

    region: Geometry
    pressure: Floats  # by case
    slab: str = ""  # the slab on the ground that it is part of


@dataclass(frozen=True, eq=False)
class Lumps:
    """Downward forces from what is not structure."""

    points: Floats  # (n, 2)
    forces: Floats  # (cases, n)

    def where(self, chosen: Bools) -> "Lumps":
        return Lumps(self.points[chosen], self.forces[:, chosen])

    @classmethod
    def of(cls, groups: Sequence["Lumps"], cases: int) -> "Lumps":
        points = np.concatenate([np.empty((0, 2)), *(each.points for each in groups)])
        return cls(points, np.concatenate([np.empty((cases, 0)), *(each.forces for each in groups)], axis=1))


@dataclass(frozen=True, eq=False)
class Bed:
    """On piles, it takes nothing from the soil."""

    blocks: tuple[Block, ...]
    feet: tuple[Foot, ...]
    dead: Floats  # by case: 1 for the dead load, else 0
    piles: tuple[Pile, ...] = ()
    burdens: tuple[Burden, ...] = ()
    lumps: Lumps | None = None
    company: Floats | float = 0.0  # (cases, 3): the forces on other footings that a floor joins it to

    @cached_property
    def plan(self) -> Polygon:
        if len(self.blocks) == 1:
            return self.blocks[0].plan
        return max(one_plan([block.plan for block in self.blocks]), key=lambda part: part.area)

    @property
    def main(self) -> Block:
        return max(self.blocks, key=lambda block: round(block.plan.area, 4))

    @property
    def burden(self) -> Floats:
        """By case."""
        return sum((each.region.area * each.pressure for each in self.burdens), 0 * self.dead)

    @property
    def buoyancy(self) -> Floats:
        """By case, the greatest pressure of water beneath it."""
        return np.max([0 * self.dead, *(-each.pressure for each in self.burdens)], axis=0)

    def under(self, foot: Foot) -> Block:
        """The nearest, and of those the lowest."""
        point = shapely.Point(foot.at[:2])
        return min(self.blocks, key=lambda block: (round(block.plan.distance(point), 2), block.low))

    @cached_property
    def resultant(self) -> Floats:
        """(cases, 6): all of its loads on the soil, about the centre of its plan."""
        centre = np.append(centre_of(self.plan), 0.0)
        total = np.zeros((len(self.dead), 6))
        for foot in self.feet:
            total += moved(foot.on_soil(self.under(foot).low), np.append(foot.at[:2], 0.0), centre)
        weights = [(block.plan, block.weight * self.dead) for block in self.blocks]
        weights += [(each.region, each.region.area * each.pressure) for each in self.burdens]
        own = [Lumps(centre_of(plan)[None], force[:, None]) for plan, force in weights]
        lumps = Lumps.of([*own, *filter(None, [self.lumps])], len(self.dead))
        (x, y), down = (lumps.forces @ (lumps.points - centre[:2])).T, lumps.forces.sum(axis=1)
        total[:, 2:5] += np.column_stack([-down, -y, x])
        return total
