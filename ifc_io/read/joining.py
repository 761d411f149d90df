"""The files of one building, joined in their common world coordinates."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from analysis.arrays import Floats
from analysis.model.building import Building, Element, Extent, GridAxis, Solid, Space, Storey
from analysis.model.findings import Finding
from ifc_io.read import extent
from ifc_io.read.survey import Survey

_FOOT_AND_INCH = (0.3048, 0.0254)


@dataclass(frozen=True, eq=False)
class Part:
    """One file, read."""

    name: str
    text: str
    survey: Survey  # its elements have their solids, in world coordinates


def join(parts: Sequence[Part]) -> Building:
    elements: dict[str, Element] = {}
    findings: list[Finding] = []
    for part in parts:
        found = [*part.survey.findings, *_take(part, elements)]
        findings += (
            [replace(f, message=f"{part.name}: {f.message}") for f in found] if len(parts) > 1 else found
        )
    corners = [extent.boxes(part.survey.elements) for part in parts]
    origin = extent.origin(np.concatenate(corners))
    return Building(
        elements=tuple(_moved(elements[key], origin) for key in sorted(elements)),
        storeys=_storeys(parts, float(origin[2])),
        spaces=_spaces(parts, origin),
        origin=(float(origin[0]), float(origin[1]), float(origin[2])),
        imperial=any(math.isclose(parts[0].survey.unit, unit, rel_tol=1e-3) for unit in _FOOT_AND_INCH),
        findings=(*findings, *_apart(parts, corners)),
        grids=_grids(parts, origin),
    )


def _take(part: Part, elements: dict[str, Element]) -> list[Finding]:
    """Adds the part's elements. An earlier file's copy stands, unless it has no solids."""
    repeated = tuple(element.global_id for element in part.survey.elements if element.global_id in elements)
    for element in part.survey.elements:
        earlier = elements.get(element.global_id)
        if earlier is None or (element.solids and not earlier.solids):
            elements[element.global_id] = element
    message = f"{len(repeated)} elements are in an earlier file too, and are taken once."
    return [Finding("repeated_element", "info", message, repeated)] if repeated else []


def _apart(parts: Sequence[Part], corners: list[Floats]) -> Iterator[Finding]:
    filled = [index for index, found in enumerate(corners) if len(found)]
    for index in filled[1:]:
        if not any(extent.overlap(corners[index], corners[other]) for other in filled if other != index):
            message = (
                f"{parts[index].name} does not overlap the other files in space. "
                "If they show one building, export them with the same origin."
            )
            yield Finding("files_apart", "warning", message)


def _moved(element: Element, origin: Floats) -> Element:
    if not origin.any():
        return element
    return replace(element, solids=tuple(Solid(s.vertices - origin, s.faces) for s in element.solids))


def _storeys(parts: Sequence[Part], base: float) -> tuple[Storey, ...]:
    """From the lowest up. Storeys of one name and level are the same storey."""
    storeys: dict[tuple[float, str], Storey] = {}
    for part in parts:
        for storey in sorted(part.survey.storeys, key=repr):
            level = (storey.elevation or 0.0) if storey.z is None else storey.z
            moved = storey if storey.z is None else replace(storey, z=storey.z - base)
            storeys.setdefault((round(level, 3), storey.name), moved)
    return tuple(storeys[key] for key in sorted(storeys))


def _spaces(parts: Sequence[Part], origin: Floats) -> tuple[Space, ...]:
    spaces: list[Space] = []
    for part in parts:
        earlier = {space.global_id for space in spaces} - {""}
        spaces += [space for space in part.survey.spaces if space.global_id not in earlier]
    moved = (replace(space, extent=space.extent and _moved_extent(space.extent, origin)) for space in spaces)
    return tuple(sorted(moved, key=repr))


def _moved_extent(where: Extent, origin: Floats) -> Extent:
    base = float(origin[2])
    return Extent(
        shapely.transform(where.plan, lambda xy: xy - origin[:2]), where.bottom - base, where.top - base
    )


def _grids(parts: Sequence[Part], origin: Floats) -> tuple[GridAxis, ...]:
    """Once each, since every storey may repeat the grid."""

    def moved(point: tuple[float, float]) -> tuple[float, float]:
        return round(point[0] - float(origin[0]), 6), round(point[1] - float(origin[1]), 6)

    axes = (axis for part in parts for axis in part.survey.grids)
    return tuple(sorted({GridAxis(each.name, moved(each.start), moved(each.end)) for each in axes}, key=repr))
