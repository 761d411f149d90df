"""The physical building elements of one model, with what the file says about each."""

from collections import Counter
from dataclasses import replace

from analysis.model.building import Element, Space, Storey
from analysis.model.findings import Finding
from ifc_io.read.bodies import Bodies
from ifc_io.read.entities import Entity, Model, instances, many, number, one, related, text, value
from ifc_io.read.materials import Materials
from ifc_io.read.placements import Misplaced, Placements
from ifc_io.read.properties import (
    Properties,
    casting,
    cover,
    exposure_class,
    fire_rating,
    flag,
    grade,
    occupancy,
)
from ifc_io.read.spaces import drawn_extent
from ifc_io.read.survey import Body
from ifc_io.read.units import Units

_BUILT = ("IfcBuildingElement", "IfcBuiltElement", "IfcBuildingElementPart", "IfcElementAssembly", "IfcProxy")
_PLANT = ("IfcFlowStorageDevice", "IfcEnergyConversionDevice", "IfcTransportElement")
_PLACES = ("IfcSite", "IfcBuilding", "IfcBuildingStorey", "IfcFacility", "IfcFacilityPart")
_NOT_PHYSICAL = ("IfcFeatureElementSubtraction", "IfcVirtualElement")
_INHERITED = (
    "type_name",
    "load_bearing",
    "is_external",
    "strength_class",
    "fire_rating",
    "exposure_class",
    "cover",
)


class Catalogue:
    """Indexes a model's relations once, and describes its elements from them."""

    def __init__(self, model: Model, units: Units, source: int, taken: set[str], damaged: set[int]) -> None:
        self._model, self._units, self._source, self._damaged = model, units, source, damaged
        self._placements = Placements(units.length)
        self._bodies = Bodies(model, self._placements)
        self._properties = Properties(model)
        self._materials = Materials(model, units)
        self._types = related(model, "IfcRelDefinesByType", "RelatedObjects", "RelatingType")
        self._wholes = related(model, "IfcRelAggregates", "RelatedObjects", "RelatingObject")
        self._containers = related(
            model, "IfcRelContainedInSpatialStructure", "RelatedElements", "RelatingStructure"
        )
        cages = [e for e in instances(model, "IfcElementAssembly") if self._is_cage(e)]
        self._bars = instances(model, "IfcReinforcingElement") + cages
        bars = {bar.id() for bar in self._bars}  # building elements too, in IFC2X3
        self._built = [entity for entity in instances(model, *_BUILT) if entity.id() not in bars]
        self._ids = _unique_ids(self._built, source, taken)

    def elements(self) -> list[tuple[Element, Body]]:
        return [found for entity in self._built if (found := self._with_body(entity))]

    def storeys(self) -> list[Storey]:
        return [self._describe_storey(storey) for storey in instances(self._model, "IfcBuildingStorey")]

    def spaces(self) -> list[tuple[Space, Body]]:
        return [self._describe_space(space) for space in instances(self._model, "IfcSpace")]

    def findings(self) -> list[Finding]:
        return [
            *self._renamed(),
            *self._bodiless(),
            *self._in_doubt(),
            *self._ambiguous(),
            *self._reinforcement(),
            *self._left_out(),
        ]

    def _is_cage(self, assembly: Entity) -> bool:
        """Reinforcement modelled as one body, with no bars of its own."""
        return text(assembly, "PredefinedType") == "REINFORCEMENT_UNIT" and bool(
            self._bodies.representations(assembly)
        )

    def _with_body(self, entity: Entity) -> tuple[Element, Body] | None:
        representation = next(iter(self._bodies.representations(entity)), None)
        if representation is None:
            lost = entity.id() in self._damaged and not many(entity, "IsDecomposedBy")
            return (
                (replace(self._describe(entity), fault="its body is missing from the file"), Body())
                if lost
                else None
            )
        element = self._describe(entity)
        try:
            body = self._bodies.body(entity, representation)
            profile = element.profile_name or self._bodies.profile_name(representation)
            if len(element.materials) > 1 and (usage := self._materials.layer_axis(entity)):
                element = replace(element, layers_run=self._bodies.layers_run(entity, representation, *usage))
        except Misplaced:
            return replace(element, fault="its placement is damaged or of a kind that is not read"), Body()
        return replace(element, profile_name=profile), body

    def _describe(self, entity: Entity) -> Element:
        kind = next(iter(self._types.get(entity.id(), [])), None)
        properties = self._properties.of(entity, kind)
        element = Element(
            global_id=self._ids[entity.id()],
            name=text(entity, "Name"),
            ifc_class=entity.is_a(),
            base_class=_base_class(entity),
            solids=(),
            predefined_type=_predefined_type(entity, kind),
            type_name=text(kind, "Name") or text(entity, "ObjectType"),
            profile_name=self._materials.profile_name(entity, kind),
            storey=self._storey(entity),
            load_bearing=flag(properties.get("loadbearing")),
            is_external=flag(properties.get("isexternal")),
            materials=self._materials.of(entity, kind),
            strength_class=grade(properties),
            fire_rating=fire_rating(properties),
            exposure_class=exposure_class(properties),
            cover=cover(properties, self._units.length),
            casting=casting(properties),
            source=self._source,
        )
        whole = next((found for found in self._wholes.get(entity.id(), []) if found.id() in self._ids), None)
        return element if whole is None else _within(element, self._describe(whole))

    def _storey(self, entity: Entity | None) -> str:
        seen = set()
        while entity is not None and entity.id() not in seen:
            if entity.is_a("IfcBuildingStorey"):
                return text(entity, "Name")
            seen.add(entity.id())
            above = self._containers.get(entity.id(), []) + self._wholes.get(entity.id(), [])
            entity = next(iter(above), None)
        return ""

    def _describe_space(self, entity: Entity) -> tuple[Space, Body]:
        kind = next(iter(self._types.get(entity.id(), [])), None)
        stated = occupancy(self._properties.of(entity, kind))
        space = Space(
            global_id=text(entity, "GlobalId"),
            name=text(entity, "Name"),
            long_name=text(entity, "LongName"),
            storey=self._storey(entity),
            type_name=text(kind, "Name") or text(entity, "ObjectType"),
            occupancy=stated + ("parking",) * (_predefined_type(entity, kind) == "PARKING"),
        )
        try:
            placement = self._placements.world(one(entity, "ObjectPlacement", "IfcObjectPlacement"))
            drawn = drawn_extent(entity, placement, self._units.length)
            return replace(space, extent=drawn), self._bodies.room(entity, placement)
        except Misplaced:
            return space, Body()

    def _describe_storey(self, storey: Entity) -> Storey:
        elevation, placement = (
            number(value(storey, "Elevation")),
            one(storey, "ObjectPlacement", "IfcObjectPlacement"),
        )
        try:
            z = float(self._placements.world(placement)[2, 3]) if placement else None
        except Misplaced:
            z = None
        return Storey(text(storey, "Name"), None if elevation is None else elevation * self._units.length, z)

    def _renamed(self) -> list[Finding]:
        renamed = [e for e in self._built if self._ids[e.id()] != text(e, "GlobalId")]
        message = (
            f"{len(renamed)} elements have no GlobalId or share one with another element. "
            "Each is named by its GlobalId and its entity number."
        )
        return self._about(renamed, "duplicate_global_id", message)

    def _bodiless(self) -> list[Finding]:
        excused = self._damaged | {whole.id() for found in self._wholes.values() for whole in found}
        lacking = [
            entity
            for entity in self._built
            if entity.id() not in excused
            and not entity.is_a("IfcElementAssembly")
            and not self._bodies.representations(entity)
        ]
        message = f"{len(lacking)} building elements have no body and are left out: {_census(lacking)}."
        return self._about(lacking, "no_body", message)

    def _in_doubt(self) -> list[Finding]:
        doubtful = [entity for entity in self._built if entity.id() in self._damaged]
        message = (
            f"The place, shape or openings of {len(doubtful)} elements refer to entities the file lacks, "
            "so they may be wrong."
        )
        return self._about(doubtful, "geometry_in_doubt", message)

    def _ambiguous(self) -> list[Finding]:
        several = [entity for entity in self._built if len(self._bodies.representations(entity)) > 1]
        message = f"{len(several)} elements have several bodies where one is expected. The first is read."
        return self._about(several, "several_bodies", message)

    def _about(self, entities: list[Entity], kind: str, message: str) -> list[Finding]:
        ids = tuple(sorted(self._ids[entity.id()] for entity in entities))
        return [Finding(kind, "warning", message, ids)] if ids else []

    def _reinforcement(self) -> list[Finding]:
        message = (
            f"The model already holds {len(self._bars)} reinforcing elements. "
            "They are left as they are and play no part in the design."
        )
        return [Finding("existing_reinforcement", "info", message)] if self._bars else []

    def _left_out(self) -> list[Finding]:
        known = {
            entity.id() for entity in (*self._built, *self._bars, *instances(self._model, *_NOT_PHYSICAL))
        }
        others = [entity for entity in instances(self._model, "IfcElement") if entity.id() not in known]
        others += [place for place in instances(self._model, *_PLACES) if self._bodies.representations(place)]
        message = (
            f"{len(others)} objects are not building elements; their weight is not counted: "
            f"{_census(others)}."
        )
        heavy = any(entity.is_a(kind) for entity in others for kind in _PLANT)
        return [Finding("left_out", "warning" if heavy else "info", message)] if others else []


def _unique_ids(entities: list[Entity], source: int, taken: set[str]) -> dict[int, str]:
    ids = {entity.id(): text(entity, "GlobalId") for entity in entities}
    uses = Counter(ids.values())
    for key, stated in ids.items():
        if not stated or uses[stated] > 1:
            # Entity ids repeat from file to file, so an earlier file may have made the same name.
            ids[key] = f"{stated}#{key}@{source}" if f"{stated}#{key}" in taken else f"{stated}#{key}"
    return ids


def _base_class(entity: Entity) -> str:
    if entity.is_a("IfcProxy"):
        return "IfcBuildingElementProxy"
    return str(entity.is_a().removesuffix("StandardCase").removesuffix("ElementedCase"))


def _predefined_type(entity: Entity, kind: Entity | None) -> str:
    stated = (text(entity, "PredefinedType") or text(entity, "ShapeType"), text(kind, "PredefinedType"))
    return next((name for name in stated if name not in ("", "NOTDEFINED")), "")


def _within(element: Element, whole: Element) -> Element:
    element = replace(element, whole_id=whole.global_id, whole_class=whole.base_class, whole_name=whole.name)
    element = replace(element, casting=element.casting or whole.casting)
    if element.ifc_class != "IfcBuildingElementPart":
        return element
    own = {name: getattr(element, name) for name in _INHERITED}
    lacking = {name: getattr(whole, name) for name, found in own.items() if found in (None, "", ())}
    if not element.materials and len(whole.materials) == 1:  # of several, the file does not say which it is
        lacking["materials"] = whole.materials
    return replace(element, base_class=whole.base_class, predefined_type=whole.predefined_type, **lacking)


def _census(entities: list[Entity]) -> str:
    return ", ".join(f"{n} {name}" for name, n in sorted(Counter(e.is_a() for e in entities).items()))
