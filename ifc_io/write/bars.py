"""3D bars: for each host an assembly, and in it one IfcReinforcingBar for each set of equal bars."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import chain
from math import radians
from string import ascii_uppercase

import numpy as np

from analysis.arrays import Floats
from design.placing.bars import Bars
from design.placing.shapes import Shape, own_axes, standard
from ifc_io.read.entities import Entity, text
from ifc_io.write.bar_shapes import BarSolids
from ifc_io.write.materials import Materials
from ifc_io.write.own_sets import ROLE_NAMES, bar_grade, cautioned
from ifc_io.write.pen import Pen
from ifc_io.write.places import body_context
from ifc_io.write.record import Record
from ifc_io.write.step import Token, enum, ref, ref_to, typed
from ifc_io.write.units import Figure, Measure, Value

_KINDS = {"link": "LIGATURE", "punching": "PUNCHING", "trimmer": "EDGE", "hanger": "SHEAR"}


@dataclass(eq=False)
class _Type:
    """What the bars of one mark and grade share."""

    key: str  # of its size and shape: a mark is a running number, and changes with other members
    shape: Shape
    grade: str
    source: Token
    users: list[Token] = field(default_factory=list)


class Cages:
    def __init__(self, pen: Pen, materials: Materials, origin: Floats) -> None:
        self._additions, self._units, self._places, self._sets = (
            pen.additions,
            pen.units,
            pen.places,
            pen.sets,
        )
        self._materials, self._origin = materials, origin
        self._old = pen.additions.schema == "IFC2X3"
        self._solids = BarSolids(pen.additions, pen.units, pen.places)
        self._types: dict[tuple[Shape, str], _Type] = {}
        self._items: dict[tuple[Token, bytes, bytes], list[Token]] = {}

    def write(self, record: Record, host: Token, element: Entity) -> None:
        """`element` is the host, or what a proposed footing carries."""
        key, rooted, storey = record.global_id, self._additions.add_rooted, self._places.storey(element)
        parent, inward = self._places.frame(storey)
        inward = inward.copy()
        inward[:3, 3] += inward[:3, :3] @ self._origin
        placement, context = (
            self._places.placement(parent, np.zeros(3), np.eye(3)),
            ref_to(body_context(element)),
        )
        groups = defaultdict(list)
        for shape, bars in record.cage:
            kind = self._type(shape, bar_grade(record), context)
            groups[bars.purpose or bars.of.role, kind].append(bars)
        ordered = sorted(groups.items(), key=lambda item: (item[0][0], item[0][1].key))
        found = [self._set(record, *each, group, placement, inward, context) for each, group in ordered]
        name = record.proposed.name if record.proposed else text(element, "Name") or record.role
        tail = None, placement, None, None, enum("NOTDEFINED"), enum("REINFORCEMENT_UNIT")
        whole = rooted("IfcElementAssembly", key, cautioned(f"Bars of {name[:200]}", record), *tail)
        rooted("IfcRelAggregates", f"{key}/bars", None, whole, found)
        rooted("IfcRelAssignsToProduct", f"{key}/bars", None, [whole], None, host)
        if storey:
            rooted("IfcRelContainedInSpatialStructure", f"{key}/bars", None, [whole], ref(storey.id()))

    def finish(self) -> None:
        """Writes the types and the steel."""
        made_of = defaultdict[str, list[Token]](list)
        for kind in self._types.values():
            made_of[kind.grade] += self._shared(kind) if self._old else [self._typed(kind)]
        for grade, targets in made_of.items():
            steel = self._materials.plain(f"Reinforcing steel {grade}", "steel")
            self._additions.add_rooted("IfcRelAssociatesMaterial", f"bars/{grade}", None, targets, steel)

    def _type(self, shape: Shape, grade: str, context: Token | None) -> _Type:
        if (shape, grade) not in self._types:
            own, solid = self._additions.add_own, self._solids.solid(shape.bar)
            body = own("IfcShapeRepresentation", context, "Body", "AdvancedSweptSolid", [solid])
            origin = self._additions.add("IfcAxis2Placement3D", self._places.point(np.zeros(3)), None, None)
            size, radius, corners = standard(shape.bar)[1]
            key = f"{grade}/{size:.5f}/{radius:.4f}/{corners}"
            self._types[shape, grade] = _Type(key, shape, grade, own("IfcRepresentationMap", origin, body))
        return self._types[shape, grade]

    def _set(
        self,
        record: Record,
        role: str,
        kind: _Type,
        group: Sequence[Bars],
        parent: Token,
        inward: Floats,
        context: Token | None,
    ) -> Token:
        """Its placement is its first bar's, so equal sets share their mapped items."""
        own, turn, bar = self._additions.add_own, inward[:3, :3].T, kind.shape.bar
        key, count = f"{record.global_id}/{role}/{kind.key}", sum(bars.count for bars in group)
        frames = [_axes(bars) for bars in group]
        start, axes = group[0].corners[0] + group[0].offsets[0], frames[0]
        items = chain.from_iterable(
            self._mapped(kind.source, frame @ axes.T, (bars.corners[0] - start + bars.offsets) @ axes.T)
            for bars, frame in zip(group, frames, strict=True)
        )
        body = own(
            "IfcShapeRepresentation", context, "Body", "MappedRepresentation", self._apart(list(items))
        )
        found = self._additions.add_rooted(
            "IfcReinforcingBar",
            key,
            cautioned(f"{ROLE_NAMES.get(role) or f'{role.capitalize()} bars'} {_size(bar)}", record),
            None,
            self._places.placement(parent, start @ turn + inward[:3, 3], axes @ turn),
            own("IfcProductDefinitionShape", None, None, [body]),
            kind.shape.mark,
            kind.grade,
            *self._sizes(bar),
            enum(_KINDS.get(role, "MAIN")),
            None,
        )
        kind.users.append(found)
        stated: dict[str, Value] = {
            "Status": cautioned(record.design.status, record),
            "Role": role,
            "Count": typed("IfcInteger", count),
            "Zones": "; ".join(dict.fromkeys(f"{b.of.label}, {b.of.zone}".strip(", ") for b in group)),
        }
        self._sets.properties(key, [found], "Bimstruct_Bars", stated)
        amounts = {"Count": count, "Length": count * bar.length, "Weight": count * bar.mass}
        self._sets.quantities(key, found, "Qto_ReinforcingElementBaseQuantities", amounts)
        return found

    def _mapped(self, source: Token, axes: Floats, shifts: Floats) -> list[Token]:
        axes, shifts = axes.round(9) + 0.0, shifts.round(6) + 0.0
        key = source, axes.tobytes(), shifts.tobytes()
        if key not in self._items:
            plain = np.array_equal(axes, np.eye(3))
            x, y, z = "$$$" if plain else map(self._places.direction, axes)
            add = self._additions.add_spelt
            self._items[key] = [
                add(
                    f"IFCMAPPEDITEM({source},{add(f'IFCCARTESIANTRANSFORMATIONOPERATOR3D({x},{y},{at},$,{z})')})"
                )
                for at in self._additions.add_points(shifts * self._places.scale)
            ]
        return self._items[key]

    def _apart(self, items: list[Token]) -> list[Token]:
        """A set cannot list one item twice, and a bar that lies on another must still be counted."""
        if len(set(items)) == len(items):
            return items
        counts = Counter(items)
        return [*counts, *(self._additions.copy(item) for item, n in counts.items() for _ in range(n - 1))]

    def _sizes(self, bar: Bars) -> tuple[float, float, float]:
        area = self._units.bare(Measure("IfcAreaMeasure", bar.of.bar_area))
        return bar.diameter * self._places.scale, area, round(bar.length, 6) * self._places.scale

    def _typed(self, kind: _Type) -> Token:
        shape, rooted = kind.shape, self._additions.add_rooted
        bending = [typed("IfcLengthMeasure", round(leg, 4) * self._places.scale) for leg in shape.dimensions]
        bending += [typed("IfcPlaneAngleMeasure", self._units.angle(radians(each))) for each in shape.angles]
        found = rooted(
            "IfcReinforcingBarType",
            kind.key,
            f"{_size(shape.bar)}, shape {shape.code}, {shape.bar.length * 1e3:.0f} mm",
            None,
            [self._sets.property_set(kind.key, "Bimstruct_Bending", _bending(shape))],
            [kind.source],
            shape.mark,
            None,
            enum("NOTDEFINED"),
            *self._sizes(shape.bar),
            None,
            shape.code,
            bending,
        )
        rooted("IfcRelDefinesByType", kind.key, None, kind.users, found)
        return found

    def _shared(self, kind: _Type) -> list[Token]:
        """IFC2X3 has no type for a bar."""
        shape = kind.shape
        self._sets.properties(kind.key, kind.users, "Bimstruct_Bending", _bending(shape))
        stated = {"BS8666ShapeCode": shape.code}
        self._sets.properties(kind.key, kind.users, "Pset_ReinforcingBarBendingsBS8666Common", stated)
        return kind.users


def _axes(bars: Bars) -> Floats:
    """A straight bar has no plane of its own, and rounding must not choose one."""
    if len(bars.corners) > 2:
        return own_axes(bars.corners)
    x, y, z = bars.ways[0].tolist()
    level = (x * x + y * y) ** 0.5
    if level < 1e-3:
        return own_axes(np.array([(0.0, 0.0, 0.0), (x, y, z), (1.0, 0.0, 0.0)]))
    return np.array([(x, y, z), (-y / level, x / level, 0.0), (-x * z / level, -y * z / level, level)])


def _bending(shape: Shape) -> dict[str, Value]:
    bar = shape.bar
    found: dict[str, Value] = {"Size": bar.of.size, "ShapeCode": shape.code}
    found["CutLength"] = Figure(round(bar.length * 1e3), "mm")
    for index, leg in enumerate(shape.dimensions):
        found[ascii_uppercase[index % 26] * (index // 26 + 1)] = Figure(round(leg * 1e3), "mm")
    if shape.angles:
        found["Bends_deg"] = ", ".join(f"{angle:g}" for angle in shape.angles)
        found["InnerRadius"] = Figure((bar.radius - bar.diameter / 2) * 1e3, "mm")
    return found


def _size(bar: Bars) -> str:
    return "Ø" * bar.of.size.isdigit() + bar.of.size
