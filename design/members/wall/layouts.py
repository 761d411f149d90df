"""What placing needs to know of a wall's bars, as their `layout`."""

from typing import NamedTuple

from analysis.geometry.outline import Region
from design.members.wall.bars import Mesh


class Curtains(NamedTuple):
    """Of a mesh's bars, or of the ties through it."""

    mesh: Mesh
    region: Region
    patch: bool = False  # its region includes its anchorage, and the base mesh laps onto it
