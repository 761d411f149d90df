"""Which representation is an element's body, and where each of its items stands."""

import re
from collections.abc import Iterator

import numpy as np

from analysis.arrays import Floats
from analysis.errors import ModelError
from ifc_io.read import limits
from ifc_io.read.entities import Entity, Model, many, one, related, text
from ifc_io.read.placements import Placements
from ifc_io.read.survey import Body, Shape

_PREFERRED = ("body", "body-fallback", "facetation", "")
_NOT_BODIES = {
    "axis",
    "box",
    "boundingbox",
    "footprint",
    "annotation",
    "clearance",
    "profile",
    "cog",
    "lighting",
}
_NOT_SOLID = (
    "IfcCurve",
    "IfcPoint",
    "IfcGeometricCurveSet",
    "IfcBoundingBox",
    "IfcTextLiteral",
    "IfcAnnotationFillArea",
    "IfcStyledItem",
    "IfcPlacement",
)
# Their weight is small and their shapes are the most intricate in a model.
_COARSE = ("IfcDoor", "IfcWindow", "IfcRailing")
_REFERENCE = re.compile(r"#\d+")


class Bodies:
    """Splits bodies into items, so that an item which many elements share or repeat is meshed once."""

    def __init__(self, model: Model, placements: Placements) -> None:
        self._model, self._placements = model, placements
        self._extrusions: dict[str, int] = {}
        self._openings = related(
            model, "IfcRelVoidsElement", "RelatingBuildingElement", "RelatedOpeningElement"
        )
        self._counts: dict[int, int] = {}
        self._total = 0

    def representations(self, product: Entity) -> list[Entity]:
        """The Body, or else whichever other representation holds solids or faces. There should be one."""
        found = [
            shape
            for shape in many(one(product, "Representation"), "Representations", "IfcShapeRepresentation")
            if _identifier(shape) not in _NOT_BODIES and self._count(shape)
        ]
        best = min(map(_rank, found), default=None)
        return [shape for shape in found if _rank(shape) == best]

    def body(self, product: Entity, representation: Entity) -> Body:
        self._total += self._count(representation)
        if self._total > limits.SOLIDS:
            raise ModelError(f"the model has more than {limits.SOLIDS:,} solids, which is the limit")
        coarse = any(product.is_a(name) for name in _COARSE)
        placement = self._placements.world(one(product, "ObjectPlacement", "IfcObjectPlacement"))
        items = tuple(
            (Shape(self._first_alike(item), coarse=coarse), at)
            for item, at in self._items(representation, placement)
        )
        if coarse or not self._openings.get(product.id()):
            return Body(items)
        return Body(items, (Shape(representation.id(), product.id()), placement))

    def room(self, space: Entity, placement: Floats) -> Body:
        """A space's body, roughly. It has no items where there is none, or where they are too many."""
        representation = next(iter(self.representations(space)), None)
        if representation is None or self._count(representation) > limits.SPACE_SOLIDS:
            return Body()
        items = self._items(representation, placement)
        return Body(tuple((Shape(item.id(), coarse=True), at) for item, at in items))

    def profile_name(self, representation: Entity) -> str:
        for item, _ in self._items(representation, np.eye(4)):
            profile = one(_uncut(item), "SweptArea")
            if name := text(profile, "ProfileName") or text(one(profile, "ParentProfile"), "ProfileName"):
                return name
        return ""

    def _first_alike(self, item: Entity) -> int:
        """The id of the first extrusion that is written the same, but for the ids of its entities."""
        if not item.is_a("IfcExtrudedAreaSolid"):
            return item.id()
        parts = [part for part in self._model.traverse(item) if part.id()]
        numbers = {f"#{part.id()}": f"@{number}" for number, part in enumerate(parts)}
        written = "".join(part.to_string() for part in parts)
        key = _REFERENCE.sub(lambda found: numbers.get(found[0], found[0]), written)
        return self._extrusions.setdefault(key, item.id())

    def layers_run(self, product: Entity, representation: Entity, axis: int, sense: int) -> tuple[float, ...]:
        """In the world. A slab's third axis is that of its extrusion, which may be upside down."""
        frame = self._placements.world(one(product, "ObjectPlacement", "IfcObjectPlacement"))
        if axis == 2:
            item, frame = next(self._items(representation, frame))
            if not (solid := _uncut(item)).is_a("IfcExtrudedAreaSolid"):
                return ()
            if position := one(solid, "Position"):
                frame = frame @ self._placements.matrix(position)
        return tuple((sense * frame[:3, axis] / np.linalg.norm(frame[:3, axis])).tolist())

    def _count(self, representation: Entity | None) -> int:
        """Counted apart from `_items`, since a few nested maps can stand for billions of solids."""
        if representation is None:
            return 0
        if representation.id() not in self._counts:
            self._counts[representation.id()] = sum(
                self._count(mapped_representation(item)) if item.is_a("IfcMappedItem") else 1
                for item in _solid_items(representation)
            )
        return self._counts[representation.id()]

    def _items(self, representation: Entity, at: Floats) -> Iterator[tuple[Entity, Floats]]:
        for item in _solid_items(representation):
            if not item.is_a("IfcMappedItem"):
                yield item, at
            elif self._count(inner := mapped_representation(item)):
                target = self._placements.matrix(one(item, "MappingTarget"))
                origin = self._placements.matrix(one(one(item, "MappingSource"), "MappingOrigin"))
                yield from self._items(inner, at @ target @ origin)


def mapped_representation(item: Entity) -> Entity | None:
    return one(one(item, "MappingSource"), "MappedRepresentation")


def _uncut(item: Entity) -> Entity:
    while operand := one(item, "FirstOperand"):
        item = operand
    return item


def _solid_items(representation: Entity) -> list[Entity]:
    return [item for item in many(representation, "Items", "IfcRepresentationItem") if _is_solid(item)]


def _is_solid(item: Entity) -> bool:
    if item.is_a("IfcGeometricSet"):
        return bool(many(item, "Elements", "IfcSurface"))
    return not any(item.is_a(name) for name in _NOT_SOLID)


def _identifier(representation: Entity) -> str:
    return text(representation, "RepresentationIdentifier").lower()


def _rank(representation: Entity) -> tuple[bool, int]:
    name = _identifier(representation)
    in_plan = text(one(representation, "ContextOfItems"), "TargetView").endswith("PLAN_VIEW")
    return in_plan, _PREFERRED.index(name) if name in _PREFERRED else len(_PREFERRED)
