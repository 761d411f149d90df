"""All that is known of a beam before its bars are."""

from typing import NamedTuple

import numpy as np

from analysis.arrays import Floats, Ints
from analysis.forces.members import BeamForces
from design.basis import Basis
from design.members.beam.given import Given
from design.members.beam.hinges import Framing
from design.members.beam.zones import Stretch, Zone
from design.members.stations import between
from design.sheet import Cases


class Task(NamedTuple):
    basis: Basis
    beam: BeamForces
    zones: list[Zone]
    forces: Floats  # (strength combination, station, 6)
    given: Given
    framing: Framing | None

    @property
    def stretches(self) -> list[Stretch]:
        return list(dict.fromkeys(zone.stretch for zone in self.zones))

    @property
    def names(self) -> tuple[str, ...]:
        return self.basis.combinations.names("strength")

    @property
    def rough_depth(self) -> float:
        """Effective, with two layers of bars."""
        edge = self.basis.cover_of("beam") + max(0.01, *self.basis.layers.taken) + 0.035
        return max(self.beam.depth - edge, self.beam.depth / 2)

    def along(self, stretch: Stretch) -> Floats:
        """The forces at a span's faces and at each station between."""
        return between(self.beam.stations, *stretch.spanning) @ self.forces

    def own(self, stretch: Stretch) -> Ints:
        """The indices of a span's zones."""
        return np.flatnonzero([zone.stretch is stretch for zone in self.zones])

    def cases(self, stretch: Stretch) -> Cases:
        return Cases.one(self.names, self.zones[self.own(stretch)[0]].name.split(",")[0])
