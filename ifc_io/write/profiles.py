"""Section properties on a profile, and the link from the element to that profile."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import shapely
from scipy.constants import g

from analysis.geometry.section import Section
from analysis.geometry.shapes import Bar
from ifc_io.read.entities import Entity, Model, instances, many, related, text
from ifc_io.read.properties import MARK
from ifc_io.write.outlines import Fit, fit, profiles_under
from ifc_io.write.own_sets import product_of_inertia
from ifc_io.write.step import Additions, Token, enum, ref
from ifc_io.write.tracing import Tracer
from ifc_io.write.units import Measure, Units

_CENTROID = 10  # as a cardinal point
_SET = "Pset_ProfileMechanical"
# The attributes of IFC2X3's IfcStructuralProfileProperties after its name and profile, by their IFC4 names.
_ATTRIBUTES = (
    "MassPerLength", "Perimeter", "MinimumPlateThickness", "MaximumPlateThickness", "CrossSectionArea",
    "TorsionalConstantX", "MomentOfInertiaYZ", "MomentOfInertiaY", "MomentOfInertiaZ", "WarpingConstant",
    "ShearCentreZ", "ShearCentreY", "ShearDeformationAreaZ", "ShearDeformationAreaY",
    "MaximumSectionModulusY", "MinimumSectionModulusY", "MaximumSectionModulusZ", "MinimumSectionModulusZ",
    "TorsionalSectionModulus", "CentreOfGravityInX", "CentreOfGravityInY",
)  # fmt: skip


@dataclass(frozen=True, eq=False)
class Member:
    key: str
    element: Entity
    materials: list[Entity]  # associated with the element or its type
    section: Section
    unit_weight: float
    material: Token | None = None  # ours, where the author gave it none


class Profiles:
    def __init__(self, model: Model, additions: Additions, units: Units, tracer: Tracer) -> None:
        self._model = model
        self._additions = additions
        self._add = additions.add
        self._units = units
        self._tracer = tracer
        self._added: dict[bytes, Token] = {}
        self._fits: dict[tuple[bytes, bytes], Fit | None] = {}
        self.with_material: set[str] = set()  # the members whose material came with their profile

    def write(self, members: Sequence[Member]) -> dict[str, Token]:
        """Returns, by key, a property for each member whose profile no relation can lead to."""
        described = self._described()
        users: dict[Token, list[Member]] = defaultdict(list)
        fits: dict[Token, Fit] = {}
        pointers = {}
        for member in members:
            if ref(member.element.id()) in described:
                continue
            own = self._own_profile(member)
            profile, lie = own or (self.added(member.section), Fit())
            fits.setdefault(profile, lie)
            users[profile].append(member)
            if not own and (pointer := self._link(member, profile)):
                pointers[member.key] = pointer
        for profile, sharing in users.items():
            if profile not in described:
                self._describe(profile, _mechanical(sharing, fits[profile]), sharing)
        return pointers

    def of_analysed(self, key: str, item: Token, bar: Bar, material: Token | None) -> Token | None:
        """Gives a structural member its section. Returns what is to be its material."""
        profile = self.added(bar.section)
        if self._additions.schema == "IFC2X3":
            area = self._units.bare(Measure("IfcAreaMeasure", round(bar.section.area, 9)))
            found = self._add("IfcGeneralProfileProperties", None, profile, None, None, None, None, area)
            up = self._add("IfcDirection", bar.axes[2].round(9).tolist())
            self._additions.add_rooted(
                "IfcRelAssociatesProfileProperties", key, None, [item], found, None, up
            )
            return material
        entry = self._add("IfcMaterialProfile", None, MARK, material, profile, None, None)
        profile_set = self._add("IfcMaterialProfileSet", None, MARK, [entry], None)
        return self._additions.add_own("IfcMaterialProfileSetUsage", profile_set, _CENTROID, None)

    def added(self, section: Section) -> Token:
        if (key := _likeness(section.outline)) not in self._added:
            self._added[key] = self._add_profile(section)
        return self._added[key]

    def rectangle(self, width: float, depth: float, name: str | None = None) -> Token:
        sizes = (self._length(max(each, 1e-3)) for each in (width, depth))
        return self._add("IfcRectangleProfileDef", enum("AREA"), name, self._centred(), *sizes)

    def _centred(self) -> Token:
        return self._add("IfcAxis2Placement2D", self._add("IfcCartesianPoint", (0.0, 0.0)), None)

    def _described(self) -> set[Token]:
        """What has the author's section properties already: elements in IFC2X3, and later profiles."""
        links = related(
            self._model, "IfcRelAssociatesProfileProperties", "RelatedObjects", "RelatingProfileProperties"
        )
        elements = [
            key for key, sets in links.items() if any(s.is_a("IfcStructuralProfileProperties") for s in sets)
        ]
        sets = [
            found for found in instances(self._model, "IfcProfileProperties") if text(found, "Name") == _SET
        ]
        return set(
            map(ref, elements + [profile.id() for s in sets for profile in many(s, "ProfileDefinition")])
        )

    def _own_profile(self, member: Member) -> tuple[Token, Fit] | None:
        for profile in profiles_under([*member.materials, member.element]):
            outline = self._tracer.outline(profile)
            if (key := (_likeness(member.section.outline), _likeness(outline))) not in self._fits:
                self._fits[key] = fit(member.section, outline)
            if found := self._fits[key]:
                return ref(profile.id()), found
        return None

    def _link(self, member: Member, profile: Token) -> Token | None:
        """Ties a profile of ours to its element. In IFC2X3 the link goes through the properties instead."""
        elements = [ref(member.element.id())]
        if self._additions.schema == "IFC4X3":
            self._additions.add_rooted("IfcRelAssociatesProfileDef", member.key, None, elements, profile)
        elif self._additions.schema == "IFC4":
            entry = self._add("IfcMaterialProfile", None, MARK, member.material, profile, None, None)
            profile_set = self._add("IfcMaterialProfileSet", None, MARK, [entry], None)
            if member.materials:  # an element may have only one material association
                return self._add("IfcPropertyReferenceValue", "Profile", None, None, profile_set)
            self._additions.add_rooted("IfcRelAssociatesMaterial", member.key, None, elements, profile_set)
            self.with_material.add(member.key)
        return None

    def _describe(self, profile: Token, values: dict[str, Measure], members: list[Member]) -> None:
        if self._additions.schema != "IFC2X3":
            properties = [self._units.property(name, value) for name, value in values.items()]
            self._add("IfcProfileProperties", _SET, MARK, properties, profile)
            return
        numbers = [self._units.bare(values[name]) if name in values else None for name in _ATTRIBUTES]
        found = self._add("IfcStructuralProfileProperties", None, profile, *numbers)
        elements = [ref(member.element.id()) for member in members]
        self._additions.add_rooted(
            "IfcRelAssociatesProfileProperties", members[0].key, None, elements, found, None, None
        )

    def _add_profile(self, section: Section) -> Token:
        """Unnamed, since a profile's name is evidence of an element's material when the file is read."""
        if section.kind not in ("rectangle", "circle"):
            parts = [self._add_polygon(part) for part in shapely.get_parts(section.outline)]
            return (
                parts[0]
                if len(parts) == 1
                else self._add("IfcCompositeProfileDef", enum("AREA"), None, parts, None)
            )
        if section.kind == "circle":
            return self._add(
                "IfcCircleProfileDef", enum("AREA"), None, self._centred(), self._length(section.width / 2)
            )
        return self.rectangle(section.width, section.depth)

    def _add_polygon(self, polygon: shapely.Polygon) -> Token:
        outer, *holes = [
            self._add(
                "IfcPolyline",
                [self._add("IfcCartesianPoint", [*map(self._length, xy)]) for xy in ring.coords],
            )
            for ring in shapely.get_rings(polygon)
        ]
        if holes:
            return self._add("IfcArbitraryProfileDefWithVoids", enum("AREA"), None, outer, holes)
        return self._add("IfcArbitraryClosedProfileDef", enum("AREA"), None, outer)

    def _length(self, metres: float) -> float:
        """To a micrometre, so that sections which differ only by rounding share a profile."""
        return self._units.length(round(metres, 6))


def _likeness(outline: shapely.Geometry | None) -> bytes:
    return (shapely.get_coordinates(outline).round(7) + 0.0).tobytes()


def _mechanical(members: list[Member], lie: Fit) -> dict[str, Measure]:
    """The first member's section in the profile's axes: the set's y is the profile's x, and its z the y."""
    section, unit_weight = members[0].section, members[0].unit_weight
    order = -1 if lie.swapped else 1
    iy, iz = (section.iy, section.iz)[::order]
    shear_y, shear_z = (section.shear_area_y, section.shear_area_z)[::order]
    found = {
        "CrossSectionArea": Measure("IfcAreaMeasure", section.area),
        "Perimeter": Measure(
            "IfcPositiveLengthMeasure", sum(p.exterior.length for p in shapely.get_parts(section.outline))
        ),
        "CentreOfGravityInX": Measure("IfcLengthMeasure", lie.centroid[0]),
        "CentreOfGravityInY": Measure("IfcLengthMeasure", lie.centroid[1]),
        "MomentOfInertiaY": Measure("IfcMomentOfInertiaMeasure", iy),
        "MomentOfInertiaZ": Measure("IfcMomentOfInertiaMeasure", iz),
        "MomentOfInertiaYZ": Measure(
            "IfcMomentOfInertiaMeasure", product_of_inertia(section) * lie.sign_x * lie.sign_y
        ),
        "TorsionalConstantX": Measure("IfcMomentOfInertiaMeasure", section.torsion),
        "ShearDeformationAreaY": Measure("IfcAreaMeasure", shear_y),
        "ShearDeformationAreaZ": Measure("IfcAreaMeasure", shear_z),
    }
    # Which fibre is the "maximum" turns on the sense of the axes, so moduli go in only where both are equal.
    y0, z0, y1, z1 = lie.turn(section.outline).bounds
    for axis, inertia, low, high in (("Y", iy, z0, z1), ("Z", iz, y0, y1)):
        if math.isclose(-low, high, rel_tol=0.005):
            modulus = Measure("IfcSectionModulusMeasure", inertia / max(-low, high))
            found |= {f"MaximumSectionModulus{axis}": modulus, f"MinimumSectionModulus{axis}": modulus}
    if unit_weight > 0 and all(member.unit_weight == unit_weight for member in members):
        found["MassPerLength"] = Measure("IfcMassPerLengthMeasure", section.area * unit_weight / g)
    return found
