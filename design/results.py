"""What designing a member gives."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from shapely import Geometry

from analysis.arrays import Floats
from analysis.working import Step

Status = Literal["pass", "fail", "not_designed", "load_only", "ignored"]
BarRole = Literal[
    "top", "bottom", "side", "longitudinal", "link", "vertical", "horizontal", "boundary", "diagonal"
]


@dataclass(frozen=True)
class Check:
    """The governing case of one requirement. Demand and capacity are in `unit`, such as kNm."""

    name: str
    clause: str
    formula: str
    demand: float
    capacity: float
    unit: str
    utilization: float  # finite and not negative; above 1 fails
    combination: str
    location: str = ""
    steps: tuple[Step, ...] = ()


@dataclass(frozen=True)
class BarSet:
    """Equal bars, as placed and checked."""

    role: BarRole
    size: str  # as the code names it: "16" or "#5"
    diameter: float
    bar_area: float  # of one bar
    count: int  # bars, or links
    length: float  # of one bar or link, without laps
    label: str  # such as "3 Ø16" or "Ø10 @ 200"
    zone: str  # such as "span 1, start"
    spacing: float | None = None
    legs: int | None = None  # of a link
    direction: Literal["x", "y"] | None = None  # in a slab or footing
    start: float | None = None  # along a beam or column
    end: float | None = None
    region: tuple[float, float, float, float] | None = None  # in a slab or wall: least x, y and greatest x, y
    positions: tuple[tuple[float, float], ...] = ()  # in a beam's or column's section: (y, z)
    effective_depth: float | None = None
    anchorage: float | None = None  # the straight length that develops one bar
    lap: float | None = None
    hook: float | None = None  # the length that develops one bar with a standard hook
    piece: int | None = field(default=None, compare=False)  # the index of its beam, column, slab or wall
    layout: Any = field(default=None, compare=False, repr=False)  # what else placing needs, by kind of member


@dataclass(frozen=True, eq=False)
class MomentField:
    """The greatest design moments that a slab's bars were checked for, in its axes."""

    cells: Floats  # (cell, 4, 2)
    values: Floats  # (face, axis, cell)
    outline: Geometry
    supports: tuple[Geometry, ...]
    piece: int | None = None


@dataclass(frozen=True)
class MemberDesign:
    """`provided` and `required` have the keys and units of `reinforcement` in results.json."""

    status: Status
    reason: str = ""
    checks: tuple[Check, ...] = ()
    bars: tuple[BarSet, ...] = ()
    provided: Mapping[str, float | tuple[float, ...]] = field(default_factory=dict)
    required: Mapping[str, float | tuple[float, ...]] = field(default_factory=dict)
    cover: float | None = None  # to the outermost bar
    details: Mapping[str, Any] = field(default_factory=dict)  # further keys of its entry in results.json
    moments: tuple[MomentField, ...] = field(default=(), compare=False, repr=False)

    @property
    def governing(self) -> Check | None:
        return max(self.checks, key=lambda check: check.utilization, default=None)


def withheld(design: MemberDesign, why: str) -> MemberDesign:
    """A member that cannot be vouched for keeps its bars and checks, but does not pass."""
    if not why:
        return design
    status = "not_designed" if design.status == "pass" else design.status
    return replace(design, status=status, reason="; ".join(filter(None, (design.reason, why))))


_WORST_FIRST: tuple[Status, ...] = ("fail", "not_designed", "pass", "load_only", "ignored")


def combine(designs: Sequence[MemberDesign]) -> MemberDesign:
    """One design for an element made of several pieces, given in their order along it.

    It has the worst status, the worst case of each check, all the bars and the largest areas.
    """
    if not designs:
        return MemberDesign("not_designed", "no part of it was analysed")
    if len(designs) == 1:
        return designs[0]
    return together([labelled(design, f"piece {number}") for number, design in enumerate(designs, 1)])


def labelled(design: MemberDesign, name: str) -> MemberDesign:
    """With the name of a piece before each check's location and each bar's zone."""
    checks = (replace(check, location=f"{name}, {check.location}".rstrip(", ")) for check in design.checks)
    bars = (replace(each, zone=f"{name}, {each.zone}") for each in design.bars)
    return replace(design, checks=tuple(checks), bars=tuple(bars))


def together(designs: Sequence[MemberDesign]) -> MemberDesign:
    """The same as `combine`, for one or more designs that are labelled already."""
    worst: dict[str, Check] = {}
    for check in (check for design in designs for check in design.checks):
        if check.name not in worst or check.utilization > worst[check.name].utilization:
            worst[check.name] = check
    ranked = sorted(designs, key=lambda design: _WORST_FIRST.index(design.status))
    return MemberDesign(
        status=ranked[0].status,
        reason="; ".join(dict.fromkeys(part for one in ranked for part in one.reason.split("; ") if part)),
        checks=tuple(worst.values()),
        bars=tuple(bars for design in designs for bars in design.bars),
        provided=_largest([design.provided for design in designs]),
        required=_largest([design.required for design in designs]),
        cover=min((design.cover for design in designs if design.cover is not None), default=None),
        details={key: value for design in reversed(ranked) for key, value in design.details.items()},
        moments=tuple(each for design in designs for each in design.moments),
    )


def _largest(areas: list[Mapping[str, float | tuple[float, ...]]]) -> dict[str, float | tuple[float, ...]]:
    merged: dict[str, float | tuple[float, ...]] = {}
    for key in dict.fromkeys(key for piece in areas for key in piece):
        values = [piece[key] for piece in areas if key in piece]
        rows = [value for value in values if isinstance(value, tuple)]
        if not rows:
            merged[key] = max(value for value in values if not isinstance(value, tuple))
        elif len(rows[0]) == 3:  # a beam's start, middle and end
            along = [area for row in rows for area in row]
            merged[key] = (along[0], max(along[1:-1]), along[-1])
        else:
            merged[key] = tuple(map(max, zip(*rows, strict=True)))
    return merged
