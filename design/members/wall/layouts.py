"""What placing needs to know of a wall's bars, as their `layout`."""

from typing import NamedTuple

from analysis.foundations.bed import Block
from analysis.geometry.outline import Region
from design.members.wall.bars import Cage, Ends, Mesh


class Curtains(NamedTuple):
    """Of a mesh's bars, or of the ties through it."""

    mesh: Mesh
    region: Region
    patch: bool = False  # its region includes its anchorage, and the base mesh laps onto it
    pull: float = 0.0  # the share of the vertical bars' strength that the wall's foot needs


class Boundary(NamedTuple):
    """Of the bars at a pier's ends, or of their hoops."""

    mesh: Mesh
    ends: Ends
    legs: int  # along the wall; there is a bar at each end of those between the curtains
    past: float  # how far the bars run on beyond the pier, at the least
    between: bool = False


class Spanned(NamedTuple):
    """Of a lintel's bars and links."""

    mesh: Mesh
    cage: Cage
    inset: float  # from an edge to the nearest side of its bars
    slope: float  # of diagonals
    past: float  # how far the bars run on beyond the span, where there is room
    use: float  # the share of their strength that they must develop at its ends
    ties: int = 2  # legs of its links across the wall


class Post(NamedTuple):
    """Of a pier that is designed as a column."""

    pull: float = 0.0


class Stem(NamedTuple):
    """Of a footing that stands on another: a foundation wall, with its mesh, or else a pier."""

    block: Block
    pull: float
    mesh: Mesh | None = None
