"""A new size, as the model's editor needs it. Points are from the building's origin."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from analysis.arrays import Floats
from analysis.steel.shape import SteelShape

_FLUSH = 1e-3  # m


@dataclass(frozen=True, eq=False)
class Push:
    """Moves one face outwards. Levels are along `normal`."""

    normal: Floats
    middle: float  # all that lies beyond this level goes with the face
    face: float
    move: Floats
    graded: bool = False  # the move falls from the face to nothing at the middle, so that curves stay curves

    @property
    def distance(self) -> float:
        return float(self.move @ self.normal)


def pushed(points: Floats, pushes: Sequence[Push]) -> Floats:
    """The corners of the member."""
    moved = points.copy()
    for push in pushes:
        share = (points @ push.normal - push.middle) / (push.face - push.middle)
        moved += np.outer(share.clip(0) if push.graded else share > 1e-4, push.move)
    return moved


def lengthened(points: Floats, pushes: Sequence[Push]) -> Floats:
    """The corners of an opening, which stays where it is and still breaks through each face that it did."""
    moved = points.copy()
    for push in pushes:
        beyond = points @ push.normal - push.face
        outside = beyond > -_FLUSH
        if outside.any() and not outside.all() and beyond[outside].min() < push.distance:
            moved[outside] += push.move
    return moved


@dataclass(frozen=True, eq=False)
class Rolled:
    """A length of a steel shape, along the first of its change's axes."""

    shape: SteelShape
    start: Floats  # on its centroid
    length: float
    across: Floats  # (2, 3): where the shape's y and z point; they may mirror it
    cuts: tuple[tuple[Floats, Floats], ...]  # a point and the outward normal of each end that is not square
    heavier: float  # its area over that of the old shape


@dataclass(frozen=True)
class Dimension:
    name: str  # such as width, depth or thickness
    before: float
    after: float


@dataclass(frozen=True, eq=False)
class Change:
    global_id: str
    source: int
    axes: Floats  # rows, right-handed; the body is best extruded along the first
    pushes: tuple[Push, ...]  # of concrete they make the new body; of steel they only lengthen openings
    rolled: Rolled | None
    dimensions: tuple[Dimension, ...]
    layer: int | None  # which of its material layers takes up the growth
    before: str
    after: str
    why: str
    renamed: Callable[[str], str]  # a name with the new size in place of the old
    type_name: str  # the one that it is to have; empty where it has none
    keeps_plan: bool = False  # only the thickness of a plate changes
