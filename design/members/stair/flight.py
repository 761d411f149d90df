"""What a flight or a landing is designed for."""

from math import inf
from typing import NamedTuple

import numpy as np

from analysis.arrays import Floats
from analysis.forces.members import Span


class Flight(NamedTuple):
    """A flight or a landing. Actions are on a metre; x runs up a flight."""

    heights: Floats  # (places,) square to the soffit, without the steps
    sides: tuple[float, float]  # along x and y, measured on the soffit
    moments: Floats  # (cases, face, axis, places): positive where it pulls the bottom, or the top
    shears: Floats  # (cases, axis, places), square to the soffit
    sag: Floats  # (cases,) the greatest of the uncracked span, times the concrete's modulus
    span: float  # on plan
    supports: Span | None = None  # for the rule of span over depth; else a simple span that sags as much
    crown: float = inf  # the height that its top bars lie under, where its waist tapers

    @property
    def waist(self) -> float:
        return float(self.heights.max())

    def heights_for(self, face: int) -> Floats:
        return np.minimum(self.heights, self.crown) if face else self.heights
