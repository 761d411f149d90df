"""Property and quantity sets that state the old size. One that others share is copied, never edited."""

import re
from dataclasses import dataclass

from design.resizing.change import Change
from ifc_io.read.entities import Entity, many, number, one, text, unwrap, value
from ifc_io.read.properties import is_ours
from ifc_io.read.units import factor
from ifc_io.resize.editor import Editor

_QUANTITIES = {
    "IfcQuantityLength": "IfcLengthMeasure",
    "IfcQuantityArea": "IfcAreaMeasure",
    "IfcQuantityVolume": "IfcVolumeMeasure",
    "IfcQuantityWeight": "IfcMassMeasure",
}
_LISTS = ("HasProperties", "Quantities", "HasQuantities")
_OF_SECTION = re.compile("MomentOfInertia|SectionModulus|WarpingConstant")
_NO_SIZE = re.compile("offset|elevation|cover|level|extension|distance|spacing|pitch|versatz|abstand", re.I)
_MOVED = re.compile("bottom|unterkante", re.I)
_NOT_THE_FACE = re.compile("footprint|surface|section", re.I)
_CALLED = {
    "width": re.compile(r"width|breite|\bbf?\b", re.I),
    "depth": re.compile(r"depth|height|höhe|\b[hd]\b", re.I),
    "length": re.compile("length|länge", re.I),
}
_SAME = 2e-4  # m


@dataclass(frozen=True, eq=False)
class Restating:
    editor: Editor
    change: Change
    growth: float  # of its volume
    names: tuple[str, ...]  # the element's and its type's, as they were

    def restated(self, entity: Entity, key: str) -> Entity | None:
        """A set or an entry: itself if it still holds, else a copy, or None if its new value is not known."""
        if is_ours(entity):
            return entity
        if listing := next((name for name in _LISTS if many(entity, name)), ""):
            old = many(entity, listing)
            new = [found for each in old if (found := self.restated(each, key))]
            if [each.id() for each in new] == [each.id() for each in old]:
                return entity
            return self.editor.copy(entity, key, **{listing: new}) if new else None
        if measure := _QUANTITIES.get(entity.is_a()):
            attribute, before = entity.attribute_name(3), entity[3]
        elif entity.is_a("IfcPropertySingleValue") and (held := value(entity, "NominalValue")):
            attribute, before, measure = "NominalValue", unwrap(held), held.is_a()
        else:
            return entity
        after = self._text(before) if isinstance(before, str) else self._number(entity, measure, before)
        if after == before or after is None:
            return entity if after == before else None
        if attribute == "NominalValue":
            return self.editor.copy(entity, NominalValue=self.editor.model.create_entity(measure, after))
        return self.editor.copy(entity, key, **{attribute: after})

    def _text(self, stated: str) -> str:
        """A bare number may be anything, such as a fire rating, so only what repeats a name is changed."""
        repeats = any(
            name and (name in stated or (stated in name and len(stated) > 4)) for name in self.names
        )
        return self.change.renamed(stated) if repeats or self.change.rolled else stated

    def _number(self, entity: Entity, measure: str, stated: float) -> float | None:
        name, change = text(entity, "Name"), self.change
        if number(stated) is None:
            return stated
        if measure in ("IfcVolumeMeasure", "IfcMassMeasure", "IfcMassPerLengthMeasure"):
            return float(f"{stated * self.growth:.9g}")
        if measure == "IfcAreaMeasure":
            return stated if change.keeps_plan and not _NOT_THE_FACE.search(name) else None
        if _OF_SECTION.search(measure):
            return None
        return self._length(entity, name, stated) if measure.endswith("LengthMeasure") else stated

    def _length(self, entity: Entity, name: str, stated: float) -> float | None:
        change = self.change
        if _MOVED.search(name) and any(push.move[2] < -_SAME for push in change.pushes):
            return None
        if "perimeter" in name.lower() and not change.keeps_plan:
            return None
        scale = factor(one(entity, "Unit")) or self.editor.units.length
        fitting = [each for each in change.dimensions if abs(each.before - stated * scale) < _SAME]
        if not fitting or _NO_SIZE.search(name):
            return stated
        named = [each for each in fitting if each.name in _CALLED and _CALLED[each.name].search(name)]
        size = (named or fitting)[0]
        return stated if size.after == size.before else float(f"{size.after / scale:.9g}")
