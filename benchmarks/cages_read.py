"""A designed model's solids and bars, as ifcopenshell meshes them. Nothing here comes from our writer."""

from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass

import ifcopenshell
import ifcopenshell.geom
import numpy as np
from ifcopenshell.util import placement, unit

from analysis.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class BarGroup:
    host: str
    role: str
    diameter: float
    area: float
    lines: Floats  # (bars, points, 3): each centre line, in metres
    meshed: float  # the volume of a bar's mesh, over that of its centre line and diameter

    @property
    def length(self) -> float:
        return float(np.linalg.norm(np.diff(self.lines, axis=1), axis=2).sum())


class Steel:
    """The straights of all the bars, in a member's own axes."""

    def __init__(self, ends: Floats, areas: Floats) -> None:
        self.ends, self.areas = ends, areas

    def near(self, bounds: Floats, origin: Floats, axes: Floats) -> "Steel":
        kept = np.all((self.ends.max(axis=1) > bounds[0]) & (self.ends.min(axis=1) < bounds[1]), axis=1)
        return Steel((self.ends[kept] - origin) @ axes.T, self.areas[kept])

    def through(self, axis: int, at: float) -> tuple[Floats, Floats]:
        """The places and areas of the bars that cross a plane nearly squarely."""
        start, run = self.ends[:, 0], self.ends[:, 1] - self.ends[:, 0]
        kept = (start[:, axis] < at) != (self.ends[:, 1, axis] < at)
        kept &= np.abs(run[:, axis]) > 0.7 * np.linalg.norm(run, axis=1)
        start, run = start[kept], run[kept]
        return start + run * ((at - start[:, axis]) / run[:, axis])[:, None], self.areas[kept]


def _settings(**options: object) -> ifcopenshell.geom.settings:
    settings = ifcopenshell.geom.settings()
    for name, value in options.items():
        settings.set(name.replace("_", "-"), value)
    return settings


def _keys(model: ifcopenshell.file) -> dict[int, str]:
    """By entity number: the GlobalId, with that number where it is missing or shared, as in results.json."""
    stated = {each.id(): each.GlobalId or "" for each in model.by_type("IfcElement")}
    uses = Counter(stated.values())
    return {number: key if key and uses[key] == 1 else f"{key}#{number}" for number, key in stated.items()}


def solids(model: ifcopenshell.file, ids: Collection[str]) -> dict[str, list[tuple[Floats, Ints]]]:
    """By GlobalId. An element with no body has those of its parts."""
    settings, found, keys = _settings(use_world_coords=True), {}, _keys(model)
    for element in model.by_type("IfcElement"):
        if keys[element.id()] in ids:
            parts = [part for link in element.IsDecomposedBy for part in link.RelatedObjects]
            bodies = [element] if element.Representation else [p for p in parts if p.Representation]
            shapes = [ifcopenshell.geom.create_shape(settings, each) for each in bodies]
            found[keys[element.id()]] = [
                (np.reshape(each.geometry.verts, (-1, 3)), np.reshape(each.geometry.faces, (-1, 3)))
                for each in shapes
            ]
    return found


def bar_groups(model: ifcopenshell.file) -> Iterator[BarGroup]:
    metre, shapes, keys = unit.calculate_unit_scale(model), {}, _keys(model)
    for link in model.by_type("IfcRelAssignsToProduct"):
        for whole in (each for each in link.RelatedObjects if each.is_a("IfcElementAssembly")):
            for bar in (
                whole.IsDecomposedBy[0].RelatedObjects if whole.Description == "Written by bimstruct" else ()
            ):
                items = bar.Representation.Representations[0].Items
                (solid,) = items[0].MappingSource.MappedRepresentation.Items
                if solid.id() not in shapes:
                    shapes[solid.id()] = _shape(solid, metre)
                line, meshed = shapes[solid.id()]
                frames = placement.get_local_placement(bar.ObjectPlacement) @ np.array(
                    list(map(_frame, items))
                )
                lines = line @ frames[:, :3, :3].swapaxes(1, 2) + metre * frames[:, None, :3, 3]
                area = bar.CrossSectionArea * unit.calculate_unit_scale(model, "AREAUNIT")
                yield BarGroup(
                    keys[link.RelatingProduct.id()], bar[12], 2 * solid.Radius * metre, area, lines, meshed
                )


def _frame(item: ifcopenshell.entity_instance) -> Floats:
    target, frame = item.MappingTarget, np.eye(4)
    for index, axis in enumerate((target.Axis1, target.Axis2, target.Axis3)):
        frame[:3, index] = axis.DirectionRatios if axis else frame[:3, index]
    frame[:3, 3] = target.LocalOrigin.Coordinates
    return frame


def _shape(solid: ifcopenshell.entity_instance, metre: float) -> tuple[Floats, float]:
    curves = ifcopenshell.ifcopenshell_wrapper.CURVES
    curve = ifcopenshell.geom.create_shape(
        _settings(dimensionality=curves, weld_vertices=False), solid.Directrix
    )
    pairs = np.reshape(curve.verts, (-1, 3))[np.reshape(curve.edges, (-1, 2))]
    line = np.vstack([pairs[0, :1], pairs[:, 1]])
    mesh = ifcopenshell.geom.create_shape(_settings(), solid)
    corners = np.reshape(mesh.verts, (-1, 3))[np.reshape(mesh.faces, (-1, 3))]
    exact = np.linalg.norm(np.diff(line, axis=0), axis=1).sum() * np.pi * (solid.Radius * metre) ** 2
    return line, abs(float(np.linalg.det(corners).sum())) / 6 / exact
