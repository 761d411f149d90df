"""The contents of our own property sets, which are meant for people to read."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping

from analysis.geometry.section import Section
from analysis.steel.shape import SteelShape
from design.quantities import rebar_mass
from design.results import BarSet
from ifc_io.write.record import Record
from ifc_io.write.step import enum, typed
from ifc_io.write.units import Figure, Value

ROLE_NAMES = {
    "top": "Top bars",
    "bottom": "Bottom bars",
    "side": "Side bars",
    "longitudinal": "Bars",
    "link": "Links",
    "vertical": "Vertical bars",
    "horizontal": "Horizontal bars",
    "boundary": "Boundary bars",
    "diagonal": "Diagonal bars",
}
_STEEL = {"Section": "section", "LightestSection": "lightest", "SuggestedSection": "suggested"}
_PLACES = {1: ("",), 2: ("X", "Y"), 3: ("Start", "Middle", "End")}


def design_set(record: Record, code_name: str) -> dict[str, Value]:
    """With no check made, Utilization is unset: a zero would read as a pass."""
    design, check = record.design, record.design.governing
    steel = design.details.get("steel", {})
    return {
        "Status": design.status,
        "Utilization": typed("IfcRatioMeasure", float(check.utilization)) if check else None,
        "GoverningCheck": check.name if check else None,
        "GoverningClause": check.clause if check else None,
        "GoverningCombination": check.combination if check else None,
        "DesignCode": record.standard or code_name,
        "LoadStandards": record.load_standards or None,
        "LoadsNotApplied": ", ".join(record.not_applied) or None,
        "Role": record.role,
        **({"Mark": record.mark} if record.mark else {}),
        **({"Proposed": typed("IfcBoolean", enum("T"))} if record.proposed else {}),
        "Reason": design.reason or None,
    } | {name: steel[key] for name, key in _STEEL.items() if steel.get(key)}


def reinforcement_set(record: Record) -> dict[str, Value]:
    design = record.design
    zones = defaultdict(list)
    for bars in design.bars:
        zones[", ".join(filter(None, [bars_name(bars), bars.zone]))].append(bars.label)
    found: dict[str, Value] = {"Status": design.status}
    found |= {zone: " + ".join(labels) for zone, labels in zones.items()}
    found |= dict(_areas(design.required, "Required")) | dict(_areas(design.provided, "Provided"))
    figures = [
        ("Cover", design.cover, 1e3, "mm"),
        ("ConcreteStrength", record.concrete_strength, 1e-6, "MPa"),
        ("BarStrength", record.rebar_strength, 1e-6, "MPa"),
        ("Mass", record.bar_mass, 1.0, "kg"),
        ("MassWithoutLaps", rebar_mass(design, laps=False), 1.0, "kg"),
    ]
    return found | {name: Figure(value * scale, unit) for name, value, scale, unit in figures if value}


def section_set(section: Section) -> dict[str, Value]:
    """In the member's axes."""
    y0, z0, y1, z1 = section.outline.bounds
    return {
        "Shape": section.kind.replace("_", "-"),
        "Width": Figure(section.width * 1e3, "mm"),
        "Depth": Figure(section.depth * 1e3, "mm"),
        "Area": Figure(section.area * 1e6, "mm2"),
        "Iy": Figure(section.iy * 1e12, "mm4"),
        "Iz": Figure(section.iz * 1e12, "mm4"),
        "Iyz": Figure(product_of_inertia(section) * 1e12, "mm4"),
        "TorsionConstant": Figure(section.torsion * 1e12, "mm4"),
        "ElasticModulusY": Figure(section.iy / max(-z0, z1) * 1e9, "mm3"),
        "ElasticModulusZ": Figure(section.iz / max(-y0, y1) * 1e9, "mm3"),
    }


def product_of_inertia(section: Section) -> float:
    """Zero where only rounding keeps it from being so."""
    return section.iyz if abs(section.iyz) > 1e-6 * min(section.iy, section.iz) else 0.0


def steel_set(shape: SteelShape) -> dict[str, Value]:
    """In the section's own axes."""
    figures = [
        ("Area", shape.area * 1e6, "mm2"),
        ("Iy", shape.iy * 1e12, "mm4"),
        ("Iz", shape.iz * 1e12, "mm4"),
        ("ElasticModulusY", shape.elastic_y * 1e9, "mm3"),
        ("ElasticModulusZ", shape.elastic_z * 1e9, "mm3"),
        ("PlasticModulusY", shape.plastic_y * 1e9, "mm3"),
        ("PlasticModulusZ", shape.plastic_z * 1e9, "mm3"),
        ("TorsionConstant", shape.torsion * 1e12, "mm4"),
        ("WarpingConstant", shape.warping * 1e18, "mm6"),
        ("Mass", shape.mass, "kg_per_m"),
    ]
    found: dict[str, Value] = {"Name": shape.name}
    return found | {name: Figure(value, unit) for name, value, unit in figures if math.isfinite(value)}


def cautioned(name: str, record: Record) -> str:
    return name if record.design.status == "pass" else f"{name} (not for construction)"


def bar_grade(record: Record) -> str:
    return f"{(record.rebar_strength or 0.0) / 1e6:.4g} MPa"


def bars_name(bars: BarSet) -> str:
    return ROLE_NAMES[bars.role] + (f" along {bars.direction}" if bars.direction else "")


def _areas(areas: Mapping[str, float | tuple[float, ...]], word: str) -> Iterator[tuple[str, Figure]]:
    """top_mm2 = (a, b, c) gives TopStartRequired_mm2 = a, and so on."""
    for key, found in areas.items():
        face, _, per = key.partition("_mm2")
        values = found if isinstance(found, tuple | list) else (found,)
        for place, value in zip(_PLACES[len(values)], values, strict=True):
            yield f"{face.title().replace('_', '')}{place}{word}", Figure(value, f"mm2{per}")
