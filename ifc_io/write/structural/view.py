"""The finite-element model as members and connections, in the building's coordinates."""

from collections.abc import Mapping
from dataclasses import dataclass

from analysis.arrays import Bools, Floats
from analysis.geometry.shapes import Shape
from analysis.loads.combination import Combination


@dataclass(frozen=True, eq=False)
class Member:
    key: str
    element: str  # its GlobalId
    name: str
    shape: Shape  # as analysed: a bar runs to the centres of its supports
    tension_only: bool = False


@dataclass(frozen=True, eq=False)
class Attachment:
    member: Member
    place: Floats  # on the member: one point, or the two ends of a line
    held: Bools  # the rotations that pass into the member
    axes: Floats | None = None  # those of `held`, as rows; the member's own if not given


@dataclass(frozen=True, eq=False)
class Connection:
    key: str
    place: Floats
    attachments: tuple[Attachment, ...]
    fixed: Bools | None = None  # of a support: six freedoms, in the building's axes
    reactions: Floats | None = None  # of a support: (cases, 6), with moments about its middle


@dataclass(frozen=True, eq=False)
class Outcome:
    """One load case that has reactions."""

    name: str
    second_order: bool
    direct: Floats  # the reaction to what bears on the foundations or the ground, and so on no member


@dataclass(frozen=True, eq=False)
class View:
    members: Mapping[int, Member]  # by piece
    connections: tuple[Connection, ...]
    outcomes: tuple[Outcome, ...]
    applied: Mapping[str, Floats]  # the resultant of every case
    combinations: tuple[Combination, ...]
