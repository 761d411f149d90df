"""The two shapes that members are reduced to."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from shapely import Polygon

from analysis.arrays import Floats
from analysis.geometry.section import Section


@dataclass(frozen=True, eq=False)
class Bar:
    """A straight prism. It starts at its lower end or, if level, at the end of lesser x, then y."""

    start: Floats  # on the centroid
    end: Floats
    axes: Floats  # rows x (start to end), y, z; right-handed; z points up unless the bar is upright
    section: Section  # in (y, z)
    uniform: bool = True  # false where the solid tapers or has holes or notches away from its ends

    @cached_property
    def length(self) -> float:
        return float(np.linalg.norm(self.end - self.start))

    def at(self, distance: Floats | float) -> Floats:
        """Points on the axis at these distances from the start."""
        return self.start + np.multiply.outer(distance, self.axes[0])

    def along(self, points: Floats) -> Floats:
        """Distances from the start of these points' feet on the axis, not limited to the bar."""
        return (points - self.start) @ self.axes[0]

    def shifted(self, step: Floats) -> "Bar":
        return replace(self, start=self.start + step, end=self.end + step)


@dataclass(frozen=True, eq=False)
class Panel:
    """A flat plate. In a wall, u is level and v points up; otherwise n points up."""

    origin: Floats  # on the mid-plane
    axes: Floats  # rows u, v, n; right-handed
    outline: Polygon  # in (u, v), with its openings
    thickness: float
    uniform: bool = True  # false for ribs, voids or steps: the thickness is then volume over area

    def local(self, points: Floats) -> Floats:
        """(u, v, n) of points in space."""
        return (points - self.origin) @ self.axes.T

    def at(self, uv: Floats) -> Floats:
        """Points in space of (u, v) on the mid-plane."""
        return self.origin + uv @ self.axes[:2]

    def shifted(self, step: Floats) -> "Panel":
        return replace(self, origin=self.origin + step)


Shape = Bar | Panel
