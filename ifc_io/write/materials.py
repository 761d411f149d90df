"""The materials that the design used, with their mechanical properties."""

from functools import cache

from scipy.constants import g

from ifc_io.read.properties import MARK
from ifc_io.write.pen import Pen
from ifc_io.write.record import Material
from ifc_io.write.step import Token
from ifc_io.write.units import Figure, Measure, Value

# By family: the standard set and property for its strength, and IFC2X3's entity with its count of attributes.
_STRENGTHS = {
    "concrete": (
        "Pset_MaterialConcrete",
        "CompressiveStrength",
        "IfcMechanicalConcreteMaterialProperties",
        12,
    ),
    "steel": ("Pset_MaterialSteel", "YieldStress", "IfcMechanicalSteelMaterialProperties", 13),
}


def material_set(material: Material, evidence: str) -> dict[str, Value]:
    """On the element itself, since the author's material stays as it is."""
    figures = [
        ("Strength", material.strength, 1e-6, "MPa"),
        ("Modulus", material.modulus, 1e-6, "MPa"),
        ("Density", material.unit_weight, 1 / g, "kg_per_m3"),
    ]
    found: dict[str, Value] = {"Name": material.name, "Family": material.family, "Evidence": evidence or None}
    return found | {name: Figure(value * scale, unit) for name, value, scale, unit in figures if value}


class Materials:
    def __init__(self, pen: Pen) -> None:
        self._add, self._own, self._units = pen.additions.add, pen.additions.add_own, pen.units
        self._old = pen.additions.schema == "IFC2X3"
        self.of = cache(self._add_material)

    def plain(self, name: str, category: str) -> Token:
        """Unmarked, so that it stays with a proposed footing that the author keeps."""
        return self._add("IfcMaterial", name, *[None, category] * (not self._old))

    def _add_material(self, material: Material | None) -> Token | None:
        if material is None or material.family == "other":
            return None
        found = self._own("IfcMaterial", material.name, *[MARK, material.family] * (not self._old))
        modulus = Measure("IfcModulusOfElasticityMeasure", material.modulus)
        sets = {
            "Pset_MaterialCommon": (
                "MassDensity",
                Measure("IfcMassDensityMeasure", material.unit_weight / g),
            ),
            "Pset_MaterialMechanical": ("YoungModulus", modulus),
        }
        if material.strength and material.family in _STRENGTHS:
            set_name, name, ifc_class, count = _STRENGTHS[material.family]
            sets[set_name] = name, (strength := Measure("IfcPressureMeasure", material.strength))
            if self._old:
                stated = [
                    found,
                    None,
                    self._units.bare(modulus),
                    None,
                    None,
                    None,
                    self._units.bare(strength),
                ]
                self._add(ifc_class, *stated, *[None] * (count - len(stated)))
        for set_name, item in sets.items():
            listed = [self._units.property(*item)]
            if self._old:
                self._add("IfcExtendedMaterialProperties", found, listed, MARK, set_name)
            else:
                self._add("IfcMaterialProperties", set_name, MARK, listed, found)
        return found
