"""What design needs to know of masonry. Force arrays are unfactored, and their first axis is the load case.

Compression is positive.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from analysis.arrays import Floats

Head = Literal["concrete", "light", "free", "swaying"]
LEVELS = 9  # at which a strip's moment is known


@dataclass(frozen=True, eq=False)
class Restraint:
    """What holds one storey of a wall out of its plane."""

    height: float  # clear
    head: Head  # a floor of concrete or of anything else; nothing; or a floor that the wall itself steadies
    sides: int = 0  # the upright edges that cross walls stiffen
    width: float = np.inf  # between the two, or from the one to the free edge
    solid: bool = False  # there is no opening between them
    factor: float | None = None  # on the height, where it is given

    @property
    def propped(self) -> bool:
        return self.head in ("concrete", "light")


@dataclass(frozen=True, eq=False)
class Strip:
    """An upright strip of a pier, for each metre of its width.

    Its moments are those of a simple span between floors if it is propped, and else the elastic ones.
    """

    place: str
    held: Restraint
    axial: Floats  # (cases, 3) at the head, the middle and the foot
    own: Floats  # (cases, 3): the weight of the wall itself above those, which is always there
    moments: Floats  # (cases, LEVELS) out of plane
    levels: Floats  # (LEVELS,) from 0 at the storey's foot to 1 at its head
    shears: Floats  # (cases, 2) out of plane, at the head and the foot
    fixing: Floats  # (cases,): the moment of whatever is built into its head
    across: Floats  # (cases,): the horizontal bending moment of a strip that is not propped
    eccentricity: float = 0.0  # of the load on its head
    end_span: float = 0.0  # of a concrete floor that ends on it
    on_floor: bool = False  # it stands on such a floor too
    area: float = np.inf  # of a pier that joins no other wall
    retains: bool = False  # a lasting load presses on it
    inertia: float = 0.0  # the pressure of its own mass in an earthquake


@dataclass(frozen=True, eq=False)
class Pier:
    place: str
    length: float
    axial: Floats  # (cases, 2) at the head and the foot, as are the rest
    shear: Floats
    moment: Floats  # in plane
    pressed: Floats  # the part of `axial` that gravity loads give
    own: Floats  # the weight of the wall itself, which is always there


@dataclass(frozen=True, eq=False)
class Seat:
    """The bearing of a beam or a column."""

    place: str
    along: float
    across: float
    force: Floats  # (cases,)
    to_end: float  # from its edge to the nearer end of the wall
    to_far_end: float
    height: float  # of the wall beneath it


@dataclass(frozen=True, eq=False)
class Anchorage:
    """A floor, beam or column that might pull on the wall."""

    place: str
    bearing: Floats  # (cases,): how hard it presses, with the walls that stand on it there
    whole: Floats  # (cases,): its load on all of its supports
    tipping: Floats  # (cases, edges): the same, if it turned as a body about an edge of its supports
    length: float  # of the wall that it pulls on
    yields: bool = True  # false where `tipping` is known, and nothing is left to shed


@dataclass(frozen=True, eq=False)
class Opening:
    """Masonry with nothing beneath it."""

    place: str
    span: float  # clear
    depth: float  # of the masonry over it
    load: Floats  # (cases,) for each metre
    corner: tuple[float, float] = (0.0, 0.0)  # (u, v) of its soffit's start


@dataclass(frozen=True, eq=False)
class MasonryWall:
    thickness: float  # of the leaf that bears
    strips: tuple[Strip, ...]
    piers: tuple[Pier, ...] = ()
    seats: tuple[Seat, ...] = ()
    anchorages: tuple[Anchorage, ...] = ()
    openings: tuple[Opening, ...] = ()
    length: float = 1.0
    height: float = 1.0
