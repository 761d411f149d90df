"""What placing a slab's bars needs to know of their design. Each is a `BarSet.layout`."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from scipy.spatial import KDTree
from shapely import Geometry, Polygon

from analysis.arrays import Floats
from design.sections.perimeter import Control

Built = Literal["solid", "central", "ribs", "topping"]


@dataclass(frozen=True, eq=False)
class Effort:
    """How hard one layer works: its moment over its resistance, at the centre of each cell."""

    centres: Floats
    use: Floats

    @cached_property
    def _tree(self) -> KDTree:
        return KDTree(self.centres)

    def at(self, points: Floats) -> Floats:
        return self.use[self._tree.query(points)[1]]


class Course(NamedTuple):
    """Bars at one depth, all across a region."""

    built: Built
    inset: float  # clear, from the face that their role names
    region: Geometry  # of their layer, in the slab's axes
    extra: bool = False  # they lie between the bars of the base mesh, within `BarSet.region`
    stacked: bool = False  # or in a second row
    effort: Effort | None = None


class Lines(NamedTuple):
    """Punching studs: so many, evenly round each of some perimeters."""

    column: Polygon
    distances: Floats  # from the column
    legs: int
    height: float  # of the slab
    perimeter: Callable[[float], Control | None]


class Through(NamedTuple):
    """Integrity bars, which pass through a column."""

    column: Polygon


class InRibs(NamedTuple):
    """Links in the ribs along an axis."""

    axis: int
    region: Geometry
