"""Where a new element goes: its storey, its placement and the context of its shape."""

from functools import cache

import numpy as np

from analysis.arrays import Floats
from ifc_io.read.entities import Entity, Model, many, one, related, text
from ifc_io.read.placements import Misplaced, Placements
from ifc_io.write.step import Additions, Token, ref_to
from ifc_io.write.units import Units


class Places:
    def __init__(self, model: Model, additions: Additions, units: Units) -> None:
        self._additions, self._add = additions, additions.add
        self.scale = units.length(1.0)  # from metres to the file's unit
        self._placements = Placements(1 / self.scale)
        self._wholes = related(model, "IfcRelAggregates", "RelatedObjects", "RelatingObject")
        self._containers = related(
            model, "IfcRelContainedInSpatialStructure", "RelatedElements", "RelatingStructure"
        )
        self._frames: dict[int, tuple[Token | None, Floats]] = {}
        self._point = cache(lambda at: self._add("IfcCartesianPoint", [each * self.scale for each in at]))
        self._direction = cache(lambda ratios: self._add("IfcDirection", ratios))

    def storey(self, element: Entity | None) -> Entity | None:
        """What contains the element, or its whole."""
        seen = set()
        while element is not None and element.id() not in seen:
            seen.add(element.id())
            if found := self._containers.get(element.id()):
                return found[0]
            element = next(iter(self._wholes.get(element.id(), [])), None)
        return None

    def frame(self, storey: Entity | None) -> tuple[Token | None, Floats]:
        """Its placement, if that is sound, and the matrix from the world's coordinates to those."""
        key = storey.id() if storey else 0
        if key not in self._frames:
            parent = one(storey, "ObjectPlacement", "IfcObjectPlacement")
            try:
                inward = np.linalg.inv(self._placements.world(parent))
                self._frames[key] = ref_to(parent), np.asarray(inward, float)
            except (Misplaced, np.linalg.LinAlgError):
                self._frames[key] = None, np.eye(4)
        return self._frames[key]

    def placement(self, parent: Token | None, origin: Floats, axes: Floats) -> Token:
        """`origin` and the rows x, y and z of `axes` are in the parent's coordinates."""
        return self._additions.add_own("IfcLocalPlacement", parent, self.axes(origin, axes[2], axes[0]))

    def axes(self, origin: Floats, up: Floats, along: Floats) -> Token:
        return self._add("IfcAxis2Placement3D", self.point(origin), self.direction(up), self.direction(along))

    def point(self, metres: Floats) -> Token:
        """To a micrometre."""
        return self._point(tuple(metres.round(6).tolist()))

    def direction(self, way: Floats) -> Token:
        return self._direction(tuple(way.round(9).tolist()))


def body_context(element: Entity) -> Entity | None:
    shapes = many(one(element, "Representation"), "Representations")
    shapes = sorted(shapes, key=lambda shape: text(shape, "RepresentationIdentifier").lower() != "body")
    return next((found for shape in shapes if (found := one(shape, "ContextOfItems"))), None)
