"""Bent bars in the building's coordinates."""

from dataclasses import dataclass, field
from functools import cached_property
from math import ceil

import numpy as np

from analysis.arrays import Floats
from design.quantities import STEEL_DENSITY
from design.results import BarSet


@dataclass(frozen=True, eq=False)
class Bars:
    """Equal bars that differ only by a shift.

    A hoop is the polygon round it, with the hoop's radius: its bends then meet, and leave no straights.
    """

    host: str  # the GlobalId of the element that they are scheduled with
    of: BarSet  # gives their size, role, label and zone, but not their count or length
    corners: Floats  # (k, 3): the centre line's ends, and between them the points where its legs would meet
    offsets: Floats = field(default_factory=lambda: np.zeros((1, 3)))  # (n, 3): from `corners` to each bar
    radius: float = 0.0  # of each bend, on the centre line
    purpose: str = ""  # where the role does not say it: "starter", "punching", "trimmer" or "hanger"

    @property
    def count(self) -> int:
        return len(self.offsets)

    @property
    def diameter(self) -> float:
        return self.of.diameter

    @cached_property
    def legs(self) -> Floats:
        """From corner to corner."""
        return np.linalg.norm(np.diff(self.corners, axis=0), axis=1)

    @cached_property
    def ways(self) -> Floats:
        """The unit vector along each leg."""
        return np.diff(self.corners, axis=0) / self.legs[:, None]

    @cached_property
    def turns(self) -> Floats:
        """The angle of each bend."""
        return np.arccos(np.clip((self.ways[:-1] * self.ways[1:]).sum(axis=1), -1.0, 1.0))

    @cached_property
    def setbacks(self) -> Floats:
        """How far from its corner each bend begins."""
        return self.radius * np.tan(self.turns / 2)

    @cached_property
    def length(self) -> float:
        """Of one bar, along its centre line."""
        if len(self.corners) == 2:
            return float(self.legs[0])
        return float(self.legs.sum() + (self.radius * self.turns - 2 * self.setbacks).sum())

    @property
    def mass(self) -> float:
        """Of them all, in kg."""
        return self.count * self.length * self.of.bar_area * STEEL_DENSITY

    def bend(self, index: int, steps: int = 2) -> Floats:
        """(steps + 1, 3): points evenly along the bend at `corners[index + 1]`."""
        way, then, turn = self.ways[index], self.ways[index + 1], self.turns[index]
        inward = then - way * (way @ then)
        inward /= max(float(np.linalg.norm(inward)), 1e-12)
        angles = np.linspace(0.0, turn, steps + 1)[:, None]
        start = self.corners[index + 1] - way * self.setbacks[index]
        return start + self.radius * (np.sin(angles) * way + (1 - np.cos(angles)) * inward)

    def line(self, step: float = np.pi / 8) -> Floats:
        """The centre line at `corners`, with its bends as chords of at most this angle."""
        bends = (self.bend(index, max(ceil(turn / step - 1e-9), 1)) for index, turn in enumerate(self.turns))
        return np.vstack([self.corners[:1], *bends, self.corners[-1:]])

    def crossings(self, origin: Floats, normal: Floats) -> Floats:
        """(m, 3): where the bars' legs pass through a plane."""
        corners = self.corners + self.offsets[:, None]
        heights = (corners - origin) @ normal
        bar, leg = np.nonzero((heights[:, :-1] > 0) != (heights[:, 1:] > 0))
        share = heights[bar, leg] / (heights[bar, leg] - heights[bar, leg + 1])
        return corners[bar, leg] + share[:, None] * (corners[bar, leg + 1] - corners[bar, leg])
