"""The quantities of the structure, net of overlaps, by storey, kind of member and item."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from analysis.geometry.mesh import area_vectors
from analysis.geometry.shapes import Bar, Panel
from analysis.model.parts import Part
from analysis.working import MM, MPA
from design.placing.building import Reinforcement
from design.quantities import STEEL_DENSITY
from design.results import MemberDesign

Measures = Mapping[str, float]  # by unit: m3, m2, m, kg or each. The first is the one that the bill shows.

ITEMS = (
    "concrete",
    "formwork",
    "reinforcement",
    "precast",
    "steel",
    "deck",
    "joist",
    "girt",
    "base_plate",
    "anchor_rod",
    "masonry",
    "timber",
    "other",
)


class Heading(NamedTuple):
    storey: str
    kind: str  # a role
    item: str
    size: str = ""  # a grade, a bar size, a section or a thickness


@dataclass(frozen=True)
class Line:
    heading: Heading
    measures: Measures

    @property
    def unit(self) -> str:
        return next(iter(self.measures))


def bill_of(
    parts: Iterable[Part], designs: Mapping[str, MemberDesign], reinforcement: Reinforcement, grade: float
) -> list[Line]:
    """From the lowest storey up. `grade` is that of concrete that states none."""
    found, levels = defaultdict[Heading, list[Measures]](list), dict[str, float]()
    for part in parts:
        if part.role == "non_structural" or not part.net:
            continue
        storey = part.element.storey
        levels[storey] = min(levels.get(storey, np.inf), float(part.body.centroid[2]))
        for item, size, measures in _items(part, designs[part.id], reinforcement, grade):
            found[Heading(storey, part.role, item, size)].append(measures)

    def place(heading: Heading) -> tuple[object, ...]:
        storey, kind, item, size = heading
        return round(levels[storey], 2), storey, kind, ITEMS.index(item), len(size), size

    return [Line(heading, _summed(found[heading])) for heading in sorted(found, key=place)]


def total(lines: Iterable[Line], unit: str, *items: str) -> float:
    return sum((line.measures[unit] for line in lines if line.heading.item in items), 0.0)


def _summed(members: list[Measures]) -> Measures:
    """Only in the units that they all have, so that a rate never prices part of a line."""
    units = [unit for unit in members[0] if all(unit in each for each in members)]
    return {unit: float(sum(each[unit] for each in members)) for unit in units}


def _items(
    part: Part, design: MemberDesign, reinforcement: Reinforcement, grade: float
) -> Iterator[tuple[str, str, Measures]]:
    family, details, sizes = part.fabric.family, design.details, _sizes(part)
    solid = {"m3": part.volume * part.fabric.core_share, **sizes}
    if part.concrete:
        made = "precast" if part.fabric.special == "precast" else "concrete"
        yield made, f"{(part.fabric.strength or grade) / MPA:.3g} MPa", solid
        if part.cast and part.role != "pile":
            yield "formwork", "", {"m2": _formwork(part)}
    elif family == "steel":
        item = next((key for key in ("deck", "joist", "girt") if key in details), "steel")
        section = details.get("steel", {}).get("section") or part.element.profile_name
        yield item, section, {"kg": part.volume * STEEL_DENSITY, **sizes}
    else:
        thick = [each.thickness * part.fabric.core_share for each in part.shapes if isinstance(each, Panel)]
        yield family, f"{max(thick) / MM:.0f} mm" if thick else "", solid
    for _, bars in reinforcement.cages.get(part.id, ()):
        yield (
            "reinforcement",
            bars.of.size,
            {"kg": bars.mass, "m": bars.count * bars.length, "each": bars.count},
        )
    if plate := details.get("base_plate"):
        area, thick = plate["length_mm"] * plate["width_mm"] * MM**2, plate["thickness_mm"]
        yield "base_plate", f"{thick:g} mm", {"kg": area * thick * MM * STEEL_DENSITY, "m2": area, "each": 1}
        yield "anchor_rod", f"{plate['rod_mm']:g} mm", {"each": plate["rods"]}


def _sizes(part: Part) -> Measures:
    """As drawn: the length of its bars, and the face of its plates less their openings."""
    length = sum(each.length for each in part.shapes if isinstance(each, Bar))
    area = sum(each.outline.area for each in part.shapes if isinstance(each, Panel))
    if part.role in ("footing", "ground_slab", "stair"):
        area = part.body.footprint.area
    return {unit: size for unit, size in (("m2", area), ("m", length), ("each", 1)) if size}


def _formwork(part: Part) -> float:
    """Sides and soffits: not tops, the ends of bars, or faces cast against the ground or the storey below."""
    assert part.net
    faces = area_vectors(part.net.vertices[part.net.faces])
    areas = np.linalg.norm(faces, axis=1)
    formed = faces[:, 2] < 0.5 * areas
    if part.founding or part.role == "wall":
        formed &= faces[:, 2] > -0.9 * areas
    if len(part.shapes) == 1 and isinstance(bar := part.shapes[0], Bar):
        formed &= np.abs(faces @ bar.axes[0]) < 0.9 * areas
    return float(areas[formed].sum())
