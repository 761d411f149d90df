"""The ways in which bars can stand round a column of any outline."""

from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise
from math import ceil

import numpy as np
import shapely
from shapely import Polygon

from analysis.arrays import Floats, Ints
from design.codes import ConcreteCode
from design.detailing.bars import FIXING, Bar, Series, sizes

_WIDEST = 0.3  # between bars along a face
UNTIED = 0.15  # the furthest that a bar may be from one that a tie holds
_DUCT = 0.1  # the share of a section up to which its voids are only ducts
_MOST_CHOICES = 12  # of spacing, for each bar size


@dataclass(frozen=True, eq=False)
class Layout:
    bar: Bar
    tie: Bar
    places: Floats  # (bars, 2)
    closest: float  # centre to centre
    cross_ties: int

    @property
    def steel(self) -> float:
        return len(self.places) * self.bar.area

    @property
    def cost(self) -> float:
        return len(self.places) * (self.bar.area + FIXING)


def is_round(outline: Polygon) -> bool:
    """Solid or hollow."""
    return bool(4 * np.pi * Polygon(outline.exterior).area / outline.exterior.length**2 > 0.96)


def caged(outline: Polygon) -> Polygon:
    """The shape that bars and ties follow. A void has bars round it only if it is large and not in a tube."""
    if not outline.interiors:
        return outline
    solid = Polygon(outline.exterior)
    return solid if is_round(outline) or outline.area > (1 - _DUCT) * solid.area else outline


def _round_a_circle(core: Polygon, count: int) -> Floats:
    centre, turn = core.centroid, 2 * np.pi * np.arange(count) / count
    ring = core.exterior.distance(centre) * np.column_stack([np.cos(turn), np.sin(turn)])
    return shapely.get_coordinates(centre) + ring


def _corners(ring: Floats, least: float) -> Floats:
    """The ring's vertices, without those too close to the last one kept to take a bar."""
    kept = [ring[0]]
    for point in ring[1:-1]:
        if min(np.linalg.norm(point - kept[-1]), np.linalg.norm(point - kept[0])) >= least:
            kept.append(point)
    return np.array([*kept, ring[0]])


def _along_faces(faces: Floats, gaps: Ints) -> tuple[Floats, int]:
    """A bar in each corner and evenly between, and how many of those between need a tie of their own."""
    places, loose = [], 0
    for (start, end), count in zip(faces, gaps.tolist(), strict=True):
        places.append(start + np.arange(count)[:, None] / count * (end - start))
        loose += count - 1 if np.linalg.norm(end - start) / count > UNTIED else (count - 1) // 2
    return np.concatenate(places), ceil(loose / 2)


def _faces(core: Polygon, least: float) -> Floats:
    """(faces, start and end, 2)."""
    rings = (
        _corners(shapely.get_coordinates(ring), least) for ring in shapely.get_rings(core.simplify(1e-3))
    )
    return np.array([face for ring in rings for face in pairwise(ring)])


def _layout(bar: Bar, tie: Bar, places: Floats, cross_ties: int) -> Layout:
    points = shapely.points(places)
    _, gaps = shapely.STRtree(points).query_nearest(points, exclusive=True, return_distance=True)
    return Layout(bar, tie, places, float(gaps.min()) if len(gaps) else 0.0, cross_ties)


def _has_room(outline: Polygon, reach: float) -> bool:
    """Whether all but small nibs of the section are twice this thick."""
    opened = outline.buffer(-reach, join_style="mitre").buffer(reach, join_style="mitre")
    return bool(opened.area >= 0.95 * outline.area)


def _layouts_of(outline: Polygon, cover: float, bar: Bar, tie: Bar, least: float) -> list[Layout]:
    inset = cover + tie.diameter + bar.diameter / 2
    cage = caged(outline)
    core = cage.buffer(-inset, join_style="mitre")
    if not isinstance(core, Polygon) or not _has_room(cage, inset + least / 2 - 1e-6):
        return []
    faces = _faces(core, least)
    lengths = np.linalg.norm(faces[:, 1] - faces[:, 0], axis=1)
    found: dict[int, Layout] = {}
    circular = is_round(outline)
    for pitch in np.geomspace(_WIDEST, least, _MOST_CHOICES):
        if circular:
            places, ties = _round_a_circle(core, max(2 * ceil(core.length / 2 / pitch), 6)), 0
        else:
            places, ties = _along_faces(faces, np.maximum(np.ceil(lengths / pitch - 1e-6), 1).astype(int))
        if len(places) not in found and len(places) >= 3:
            astray = ~shapely.intersects_xy(core, places)  # where a chord cuts across a hollow curve
            places[astray] = shapely.get_coordinates(
                shapely.shortest_line(core, shapely.points(places[astray]))
            )[::2]
            found[len(places)] = _layout(bar, tie, places, ties)
    return [one for one in found.values() if one.closest >= least - 1e-9 and _clears(outline, cover, one)]


def _clears(outline: Polygon, cover: float, layout: Layout) -> bool:
    """Whether the bars have their cover towards the voids."""
    bars, gap = shapely.multipoints(layout.places), cover + layout.bar.diameter / 2 - 1e-6
    return all(Polygon(ring).distance(bars) >= gap for ring in outline.interiors)


def layout_of(
    outline: Polygon, cover: float, bar: Bar, tie: Bar, count: int, along_y: int = 0
) -> Layout | None:
    """So many bars, about the section's centroid; None if they cannot stand in it.

    Each corner has one, and the rest go to the faces where they are furthest apart. A rectangle keeps its
    opposite faces alike, with `along_y` on each face along y if that is given.
    """
    core = caged(outline).buffer(-cover - tie.diameter - bar.diameter / 2, join_style="mitre")
    if not isinstance(core, Polygon) or core.is_empty:
        return None
    places, ties = _round_a_circle(core, count), 0
    if not is_round(outline):
        faces = _faces(core, bar.diameter)
        runs = faces[:, 1] - faces[:, 0]
        lengths, gaps = np.linalg.norm(runs, axis=1).round(9), np.ones(len(faces), dtype=int)
        if len(faces) == 4 and core.area > 0.999 * core.envelope.area:
            level = np.abs(runs[:, 0]) > np.abs(runs[:, 1])
            splits = [along_y - 1] if along_y else range(1, count // 2)
            choices = [np.where(level, split, count // 2 - split) for split in splits]
            gaps = min(choices, key=lambda each: (lengths / np.maximum(each, 1e-9)).max(), default=gaps)
        else:
            for _ in range(count - len(faces)):
                gaps[(lengths / gaps).argmax()] += 1
        if gaps.sum() != count or gaps.min() < 1:
            return None
        places, ties = _along_faces(faces, gaps)
    layout = _layout(bar, tie, places, ties)
    centred = places - shapely.get_coordinates(outline.centroid)
    return replace(layout, places=centred) if _clears(outline, cover, layout) else None


@lru_cache(maxsize=256)
def layouts_for(
    code: ConcreteCode, series: Series, outline: Polygon, cover: float, tie: Bar
) -> tuple[Layout, ...]:
    """All that fit, lightest first; failing any, four thin bars that do not."""
    bars, found = sizes(series, 0.012, cover + tie.diameter), []
    for bar in bars:
        least = bar.diameter + float(code.detailing.clear_spacing("column", bar.diameter))
        own_tie = sizes(series, max(tie.diameter, code.columns.least_tie(bar.diameter)))[0]
        found += _layouts_of(outline, cover, bar, own_tie, least)
    if not found:
        low, high = np.reshape(outline.bounds, (2, 2))
        half = np.maximum((high - low) / 2 - cover - tie.diameter - bars[0].diameter / 2, 0)
        places = (low + high) / 2 + half * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])
        return (Layout(bars[0], tie, places, 0.0, 0),)
    return tuple(sorted(found, key=lambda one: one.cost))
