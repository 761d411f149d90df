"""Materials through every kind of association, with the mechanical values that the file states."""

from dataclasses import replace

from analysis.model.building import StatedMaterial
from ifc_io.read.entities import Entity, Model, instances, many, number, one, related, text, value
from ifc_io.read.properties import is_ours, key, stated_value
from ifc_io.read.units import Units, factor

AXES = ("AXIS1", "AXIS2", "AXIS3")
# Field: property names, unit types, and the plausible range in SI. Exporters often write MPa as Pa.
_QUANTITIES = {
    "density": (("MassDensity",), ("MASSDENSITYUNIT",), 5.0, 12_000.0),
    "modulus": (("YoungModulus",), ("MODULUSOFELASTICITYUNIT", "PRESSUREUNIT"), 1e8, 3e11),
    "strength": (("CompressiveStrength", "YieldStress"), ("PRESSUREUNIT",), 1e6, 2e9),
}
# The attribute that leads from each kind of association one step towards its materials.
_STEPS = (
    "ForLayerSet",
    "ForProfileSet",
    "MaterialLayers",
    "MaterialProfiles",
    "MaterialConstituents",
    "Materials",
)


class Materials:
    """Reads each association once, however many elements share it."""

    def __init__(self, model: Model, units: Units) -> None:
        self._units = units
        self._associated = related(model, "IfcRelAssociatesMaterial", "RelatedObjects", "RelatingMaterial")
        self._sets: dict[int, list[Entity]] = {}
        for found in sorted(instances(model, "IfcMaterialProperties"), key=lambda found: text(found, "Name")):
            if not is_ours(found) and (material := one(found, "Material")):
                self._sets.setdefault(material.id(), []).append(found)
        self._read: dict[int, StatedMaterial] = {}
        self._expanded: dict[int, list[Entity]] = {}

    def of(self, *owners: Entity | None) -> tuple[StatedMaterial, ...]:
        """The materials of the first owner that has any: an element, then its type."""
        return tuple(self._stated(entry) for entry in self._entries(owners))

    def profile_name(self, *owners: Entity | None) -> str:
        names = (text(one(entry, "Profile"), "ProfileName") for entry in self._entries(owners))
        return next(filter(None, names), "")

    def layer_axis(self, owner: Entity) -> tuple[int, int] | None:
        """The element's own axis along which its layers are listed, and the sense."""
        for link in self._associated.get(owner.id(), []):
            if (axis := text(link, "LayerSetDirection")) in AXES:
                return AXES.index(axis), -1 if text(link, "DirectionSense") == "NEGATIVE" else 1
        return None

    def _entries(self, owners: tuple[Entity | None, ...]) -> list[Entity]:
        for owner in filter(None, owners):
            # An exporter may give a plain material beside the layers or profiles, which say more.
            links = sorted(self._associated.get(owner.id(), []), key=lambda link: link.is_a("IfcMaterial"))
            for link in links:
                if link.id() not in self._expanded:
                    self._expanded[link.id()] = _expand(link)
                if entries := self._expanded[link.id()]:
                    return entries
        return []

    def _stated(self, entry: Entity) -> StatedMaterial:
        if entry.id() not in self._read:
            self._read[entry.id()] = (
                self._material(entry) if entry.is_a("IfcMaterial") else self._share(entry)
            )
        return self._read[entry.id()]

    def _share(self, entry: Entity) -> StatedMaterial:
        """A layer, profile or constituent. A layer with no material is an air gap and keeps its thickness."""
        material = one(entry, "Material", "IfcMaterial")
        stated = self._stated(material) if material else StatedMaterial("")
        thickness = number(value(entry, "LayerThickness"))
        return replace(
            stated,
            name=stated.name or text(entry, "Name"),
            category=stated.category or text(entry, "Category"),
            thickness=None if thickness is None or thickness < 0 else thickness * self._units.length,
        )

    def _material(self, material: Entity) -> StatedMaterial:
        sets = self._sets.get(material.id(), [])
        values = {field: self._quantity(sets, *rule) for field, rule in _QUANTITIES.items()}
        return StatedMaterial(text(material, "Name"), text(material, "Category"), **values)

    def _quantity(
        self, sets: list[Entity], names: tuple[str, ...], unit_types: tuple[str, ...], low: float, high: float
    ) -> float | None:
        scale = self._units.to_si(*unit_types)
        stated = (found for name in names for each in sets for found in _values(each, name, scale))
        return next((found for found in stated if low <= found <= high), None)


def _expand(link: Entity) -> list[Entity]:
    entries = [link]
    for step in _STEPS:
        entries = [
            found for entry in entries for found in (many(entry, step) if hasattr(entry, step) else [entry])
        ]
    return [
        entry
        for entry in entries
        if entry.is_a("IfcMaterial") or (hasattr(entry, "Material") and not _is_our_profile(entry))
    ]


def _is_our_profile(entry: Entity) -> bool:
    """An earlier run's link to a profile. It becomes the author's once it is given a material."""
    return is_ours(entry) and not one(entry, "Material")


def _values(material_set: Entity, name: str, scale: float) -> list[float]:
    """IFC2X3 has attributes for these values; later schemas have properties, which may bring a unit."""
    found = [(number(value(material_set, name)), scale)]
    for prop in many(material_set, "Properties") + many(material_set, "ExtendedProperties"):
        if key(prop) == name.lower():
            unit = one(prop, "Unit")
            found.append((number(stated_value(prop)), (factor(unit) or 0.0) if unit else scale))
    return [stated * to_si for stated, to_si in found if stated is not None]
