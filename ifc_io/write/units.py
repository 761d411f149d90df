"""Values in the project's units, or with a unit of their own where it declares none."""

from dataclasses import dataclass
from functools import cache

from ifc_io.read.entities import Model, instances, many, text
from ifc_io.read.units import factor
from ifc_io.write.step import Additions, Token, enum, typed

# Unit type, prefix and name of each IfcSIUnit that we use.
_NAMED = {
    "m": ("LENGTHUNIT", None, "METRE"),
    "mm": ("LENGTHUNIT", "MILLI", "METRE"),
    "m2": ("AREAUNIT", None, "SQUARE_METRE"),
    "mm2": ("AREAUNIT", "MILLI", "SQUARE_METRE"),
    "volume": ("VOLUMEUNIT", None, "CUBIC_METRE"),
    "kg": ("MASSUNIT", "KILO", "GRAM"),
    "N": ("FORCEUNIT", None, "NEWTON"),
    "Pa": ("PRESSUREUNIT", None, "PASCAL"),
    "MPa": ("PRESSUREUNIT", "MEGA", "PASCAL"),
}
# Unit type, and the powers of named units, of each IfcDerivedUnit.
_DERIVED = {
    "m3": ("SECTIONMODULUSUNIT", {"m": 3}),
    "mm3": ("SECTIONMODULUSUNIT", {"mm": 3}),
    "m4": ("MOMENTOFINERTIAUNIT", {"m": 4}),
    "mm4": ("MOMENTOFINERTIAUNIT", {"mm": 4}),
    "mm6": ("WARPINGCONSTANTUNIT", {"mm": 6}),
    "modulus": ("MODULUSOFELASTICITYUNIT", {"N": 1, "m": -2}),
    "kg_per_m": ("MASSPERLENGTHUNIT", {"kg": 1, "m": -1}),
    "kg_per_m3": ("MASSDENSITYUNIT", {"kg": 1, "m": -3}),
    "mm2_per_m": ("USERDEFINED", {"mm2": 1, "m": -1}),
}
_SI_UNITS = {
    "IfcLengthMeasure": "m",
    "IfcPositiveLengthMeasure": "m",
    "IfcAreaMeasure": "m2",
    "IfcVolumeMeasure": "volume",
    "IfcPressureMeasure": "Pa",
    "IfcModulusOfElasticityMeasure": "modulus",
    "IfcMassMeasure": "kg",
    "IfcSectionModulusMeasure": "m3",
    "IfcMomentOfInertiaMeasure": "m4",
    "IfcMassPerLengthMeasure": "kg_per_m",
    "IfcMassDensityMeasure": "kg_per_m3",
}
_LONGEST_LABEL = 255


@dataclass(frozen=True)
class Measure:
    """A value in SI units, to be written as this IFC type."""

    ifc_type: str
    value: float


@dataclass(frozen=True)
class Figure:
    """A number in the unit that ends its property's name, so it reads right in a viewer that hides units."""

    value: float
    unit: str


@dataclass(frozen=True)
class Choice:
    """One label of a standard property's enumeration."""

    label: str


Value = Measure | Figure | Choice | Token | str | None


class Units:
    """Writes properties. It never declares a project unit: that would change the meaning of values there."""

    def __init__(self, model: Model, additions: Additions) -> None:
        self._add = additions.add
        self._schema = additions.schema
        assignments = [
            found for project in instances(model, "IfcProject") for found in many(project, "UnitsInContext")
        ]
        self._declared = {
            text(unit, "UnitType"): factor(unit) for a in assignments for unit in many(a, "Units")
        }
        self._unit = cache(self._add_unit)
        self._properties: dict[tuple[str, type, Value], Token] = {}

    def in_4x3(self, attribute: object) -> list[object]:
        """An attribute that the earlier schemas lack."""
        return [attribute] * (self._schema == "IFC4X3")

    def bare(self, measure: Measure) -> float:
        """For an attribute, which cannot name a unit: in the project's unit, else in SI."""
        return float(measure.value) / (self._factor(measure) or 1.0)

    def length(self, metres: float) -> float:
        return self.bare(Measure("IfcLengthMeasure", metres))

    def angle(self, radians: float) -> float:
        return radians / (self._declared.get("PLANEANGLEUNIT") or 1.0)

    def force(self, newtons: float) -> float:
        return newtons / (self._declared.get("FORCEUNIT") or 1.0)

    def torque(self, newton_metres: float) -> float:
        return newton_metres / (self._declared.get("TORQUEUNIT") or 1.0)

    def count(self, number: float) -> float:
        """An IfcCountMeasure, which is a real before IFC4X3."""
        return round(number) if self._schema == "IFC4X3" else float(number)

    def own_unit(self, measure: Measure) -> Token | None:
        """None where the project declares one."""
        return None if self._factor(measure) else self._unit(_SI_UNITS[measure.ifc_type])

    def property(self, name: str, value: Value) -> Token:
        if (key := (name, type(value), value)) not in self._properties:
            self._properties[key] = self._add_property(name, value)
        return self._properties[key]

    def _add_property(self, name: str, value: Value) -> Token:
        if isinstance(value, Choice):
            return self._add("IfcPropertyEnumeratedValue", name, None, [typed("IfcLabel", value.label)], None)
        unit = None
        if isinstance(value, Measure):
            unit = self.own_unit(value)
            value = typed(value.ifc_type, self.bare(value))
        elif isinstance(value, Figure):
            name, unit = f"{name}_{value.unit}", self._unit(value.unit)
            value = typed("IfcReal", float(f"{value.value:.6g}"))
        elif value is not None and not isinstance(value, Token):
            value = typed("IfcLabel" if len(value) <= _LONGEST_LABEL else "IfcText", value)
        return self._add("IfcPropertySingleValue", name[:_LONGEST_LABEL], None, value, unit)

    def _factor(self, measure: Measure) -> float | None:
        symbol = _SI_UNITS[measure.ifc_type]
        return self._declared.get((_NAMED.get(symbol) or _DERIVED[symbol])[0])

    def _add_unit(self, symbol: str) -> Token:
        if symbol in _NAMED:
            kind, prefix, name = _NAMED[symbol]
            return self._add("IfcSIUnit", Token("*"), enum(kind), prefix and enum(prefix), enum(name))
        kind, powers = _DERIVED[symbol]
        parts = [
            self._add("IfcDerivedUnitElement", self._unit(base), power) for base, power in powers.items()
        ]
        label = symbol.replace("_per_", "/") if kind == "USERDEFINED" else None
        return self._add("IfcDerivedUnit", parts, enum(kind), label, *self.in_4x3(None))
