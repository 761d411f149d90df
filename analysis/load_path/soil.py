"""Where the ground is."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import shapely

from analysis.load_path.pieces import Piece
from analysis.model.building import Building

STEP = 1.5  # m; bases within this of the lowest are stepped foundations, not another storey
ABOVE_DATUM = 0.5  # m; how far the ground may lie above elevation zero
_DEEPEST_PIT = 2.2  # m
BAY = 5.0  # m; members up to twice this apart enclose the space between them


@dataclass(frozen=True, eq=False)
class Site:
    """The ground under one building."""

    plan: shapely.Geometry
    pieces: tuple[Piece, ...]
    lowest: float
    highest: float  # nothing that starts above this bears on soil
    datum: float | None  # elevation zero, if the building comes near it
    _basements: dict[float, shapely.Geometry] = field(default_factory=dict)

    @cached_property
    def lowest_foot(self) -> float | None:
        """Of the columns and walls that are not named as piles."""
        return min((p.low for p in self.pieces if p.upright and p.part.hint != "pile"), default=None)

    def basement(self, level: float) -> shapely.Geometry:
        """The plan area that has a storey below this level."""
        key = round(level, 1)
        if key not in self._basements:
            below = [piece.plan for piece in self.pieces if piece.part.framed and piece.low < key - STEP]
            closed = shapely.union_all(shapely.buffer(below, BAY, quad_segs=2, join_style="mitre"))
            filled = shapely.union_all([shapely.Polygon(part.exterior) for part in shapely.get_parts(closed)])
            self._basements[key] = filled.buffer(-BAY, join_style="mitre")
        return self._basements[key]

    def has_soil(self, plan: shapely.Geometry, level: float) -> bool:
        if level > self.highest:
            return False
        return level <= self.lowest + STEP or plan.intersection(self.basement(level)).area < 0.5 * plan.area

    def is_raised(self, plan: shapely.Geometry, level: float) -> bool:
        """Whether a level is clear of the lowest bases and of elevation zero, so that soil is a guess."""
        if level <= self.lowest + ABOVE_DATUM:
            return False
        if self.datum is None or level > self.datum + ABOVE_DATUM:
            return True
        deeper = self.basement(level + STEP - ABOVE_DATUM)
        return level < self.datum - ABOVE_DATUM and plan.intersection(deeper).area > 0.5 * plan.area


def sites_of(pieces: Sequence[Piece], building: Building) -> tuple[Site, ...]:
    """One site for each building. Loose members belong to the nearest one."""
    plans = [piece.plan for piece in pieces]
    islands = shapely.get_parts(shapely.union_all(shapely.buffer(plans, 1.0, quad_segs=1)))
    home = shapely.STRtree(islands).nearest(plans)
    whole = [
        index
        for index in range(len(islands))
        if _is_building([pieces[i] for i in np.flatnonzero(home == index).tolist()])
    ]
    islands = islands[whole] if whole else np.array([shapely.union_all(islands)])
    home = shapely.STRtree(islands).nearest(plans)
    return tuple(
        _site(island, [pieces[i] for i in np.flatnonzero(home == index).tolist()], datum_of(building))
        for index, island in enumerate(islands)
    )


def datum_of(building: Building) -> float:
    """The level that the storeys' elevations count from, else the file's own zero."""
    datums = [s.z - s.elevation for s in building.storeys if s.z is not None and s.elevation is not None]
    return float(np.median(datums)) if datums else -building.origin[2]


def site_at(sites: Sequence[Site], plan: shapely.Geometry) -> Site:
    return min(sites, key=lambda site: site.plan.distance(plan))


def _is_building(group: Sequence[Piece]) -> bool:
    uprights = sum(piece.upright for piece in group)
    return any(piece.part.founding for piece in group) or 0 < uprights < len(group)


def _site(plan: shapely.Geometry, group: Sequence[Piece], datum: float) -> Site:
    uprights = sorted((piece for piece in group if piece.upright), key=lambda piece: piece.low)
    if not uprights:
        lowest = min(datum, *(piece.low for piece in group))
        return Site(plan, tuple(group), lowest, lowest + STEP, datum)
    # A lift pit or a sump does not set the level: the lowest storey spreads over a fair part of the plan.
    spread = 0.25 * hull(uprights).area
    levels = sorted({round(piece.low, 2) for piece in uprights})
    lowest = next(z for z in levels if hull([p for p in uprights if p.low <= z + 0.01]).area >= spread)
    if lowest > max(datum + ABOVE_DATUM, levels[0] + _DEEPEST_PIT):
        lowest = levels[0]
    # Only walls or footings show that the ground lies above the lowest storey: columns may be stilts.
    sunk = any(piece.role == "wall" and piece.low < datum - STEP for piece in group)
    sunk |= any(piece.part.founding and piece.low > lowest + STEP for piece in group)
    storeyed = any(piece.role == "slab" and piece.high > max(lowest, datum) + STEP for piece in group)
    highest = max(lowest + STEP, datum + ABOVE_DATUM) if sunk and storeyed else lowest + STEP
    near = lowest - STEP < datum < max(piece.high for piece in group)
    return Site(plan, tuple(group), lowest, highest, datum if near else None)


def hull(pieces: Sequence[Piece]) -> shapely.Geometry:
    return (
        shapely.geometrycollections([piece.plan for piece in pieces]).convex_hull
        if pieces
        else shapely.Polygon()
    )
