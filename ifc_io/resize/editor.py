"""Edits a parsed copy of a model, and puts only what changed back into its text."""

from collections.abc import Iterator
from typing import Any

import ifcopenshell

from ifc_io.read.entities import Entity, instances, many, text
from ifc_io.read.units import Units
from ifc_io.write.step import Additions, StepText, stable_id

# These only decorate what they point at, and go with it.
_DECORATIONS = ("IfcStyledItem", "IfcShapeAspect", "IfcIndexedColourMap", "IfcTextureCoordinate")
_GEOMETRY = ("IfcRepresentationItem", "IfcRepresentation", "IfcProductRepresentation", "IfcProfileDef")
_DATA = ("IfcPropertySetDefinition", "IfcProperty", "IfcPhysicalQuantity", "IfcMaterialLayerSetUsage")
_OWNED = (*_GEOMETRY, *_DATA, "IfcRepresentationMap", "IfcMaterialProfileSetUsage")
_PLAIN = ("IfcPoint", "IfcDirection", "IfcPlacement")
_CROWD = 64  # a point or direction with more users than this is kept without asking who they are


def is_any(entity: Entity, classes: tuple[str, ...]) -> bool:
    return any(entity.is_a(name) for name in classes)


class _Lines(Additions):
    def __init__(self, lines: list[str]) -> None:
        self._lines = lines

    def lines(self) -> Iterator[str]:
        return iter(self._lines)


class Editor:
    def __init__(self, step: StepText) -> None:
        self._step = step
        self.model: Any = ifcopenshell.file.from_string(step.text)
        self.units = Units(self.model)
        self._next = step.highest_id + 1
        self._written: dict[int, Entity] = {}
        self._dropped: set[int] = set()
        self._released: list[Entity] = []
        self._taken = {text(each, "GlobalId") for each in instances(self.model, "IfcRoot")}

    def new(self, ifc_class: str, **attributes: Any) -> Entity:
        entity = self.model.create_entity(ifc_class, id=self._next)
        self._next += 1
        return self.set(entity, **{name: value for name, value in attributes.items() if value is not None})

    def rooted(self, ifc_class: str, key: str, like: Entity, **attributes: Any) -> Entity:
        """Its GlobalId follows from `key`, and it shares the owner history of `like`."""
        while (found := stable_id(ifc_class, f"resized/{key}")) in self._taken:
            key += "+"
        self._taken.add(found)
        return self.new(ifc_class, **attributes | {"GlobalId": found, "OwnerHistory": like.OwnerHistory})

    def copy(self, entity: Entity, key: str = "", /, **changes: Any) -> Entity:
        """It refers to the same entities as the original."""
        attributes = {entity.attribute_name(index): value for index, value in enumerate(entity)} | changes
        if entity.is_a("IfcRoot"):
            return self.rooted(entity.is_a(), f"{key}/{entity.GlobalId}", entity, **attributes)
        return self.new(entity.is_a(), **attributes)

    def set(self, entity: Entity, **attributes: Any) -> Entity:
        for name, value in attributes.items():
            if getattr(entity, name) is not None or value is not None:
                setattr(entity, name, value)
        self._written[entity.id()] = entity
        return entity

    def users(self, entity: Entity, ifc_class: str = "") -> list[Entity]:
        found = (each for each in self.model.get_inverse(entity) if each.id() not in self._dropped)
        return sorted((each for each in found if not ifc_class or each.is_a(ifc_class)), key=lambda e: e.id())

    def enlist(self, holder: Entity, name: str, entity: Entity) -> None:
        self.set(holder, **{name: [*many(holder, name), entity]})

    def unlist(self, holder: Entity, name: str, entity: Entity) -> None:
        """A holder that is left with nothing goes."""
        if rest := [each for each in many(holder, name) if each.id() != entity.id()]:
            self.set(holder, **{name: rest})
        else:
            self._drop(holder)

    def release(self, entity: Entity) -> None:
        """It goes in the end if nothing uses it, and so does all that only it used."""
        self._released.append(entity)

    def text(self) -> str:
        while self._released:
            self._collect(self._released.pop())
        kept = sorted(self._written.keys() - self._dropped)
        lines = [f"{self._written[key].to_string()};\n" for key in kept]
        return self._step.without(self._dropped | self._written.keys()).extended(_Lines(lines))

    def _drop(self, entity: Entity) -> None:
        self._dropped.add(entity.id())
        self._released += self.model.traverse(entity, max_levels=1)[1:]

    def _collect(self, entity: Entity) -> None:
        if not entity.id() or entity.id() in self._dropped or not is_any(entity, _OWNED):
            return
        if is_any(entity, _PLAIN) and self.model.get_total_inverses(entity) > _CROWD:
            return
        users = self.users(entity)
        layers = [each for each in users if each.is_a("IfcPresentationLayerAssignment")]
        decorations = [each for each in users if is_any(each, _DECORATIONS)]
        if len(layers) + len(decorations) < len(users):
            return
        for layer in layers:
            self.unlist(layer, "AssignedItems", entity)
        for gone in (entity, *decorations):
            self._drop(gone)
