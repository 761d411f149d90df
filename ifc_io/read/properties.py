"""The few properties that matter to a structure, from an element's sets and its type's."""

import re
from typing import Any

from ifc_io.read.entities import Entity, Model, many, related, text, unwrap, value

MARK = "Written by bimstruct"
_GRADES = ("strengthclass", "concretegrade", "concreteclass", "steelgrade", "structuralgrade")
_USES = (
    "occupancytype",
    "occupancy",
    "category",
    "categorydescription",
    "omniclasstable13category",
    "spaceusage",
    "usage",
    "nutzung",
    "nutzungsart",
    "raumnutzung",
    "gebruiksfunctie",
)
_RATINGS = (
    "firerating",
    "fireresistancerating",
    "fireresistance",
    "feuerwiderstandsklasse",
    "brandwerendheid",
)
_EXPOSURES = ("exposureclass", "expositionsklasse", "milieuklasse")
_COVERS = ("concretecoveratlinks", "concretecover", "betondeckung")
_METHODS = ("castingmethod", "constructionmethod", "castunittype")
_COVER_RANGE = (0.010, 0.150)  # m
_WANTED = {"loadbearing", "isexternal", *_GRADES, *_USES, *_RATINGS, *_EXPOSURES, *_COVERS, *_METHODS}
_FLAGS = {
    "true": True,
    "t": True,
    "yes": True,
    "1": True,
    "false": False,
    "f": False,
    "no": False,
    "0": False,
}


def is_ours(property_set: Entity) -> bool:
    """Whether an earlier run wrote this set. Its values are results and assumptions, not the architect's."""
    return text(property_set, "Name").startswith("Bimstruct_") or text(property_set, "Description") == MARK


def key(prop: Entity) -> str:
    return re.sub(r"[\s_]", "", text(prop, "Name")).lower()


def stated_value(prop: Entity) -> Any:
    listed = value(prop, "EnumerationValues")
    if key(prop) in _EXPOSURES and isinstance(listed, tuple) and listed:
        return ", ".join(str(unwrap(one)) for one in listed)
    return unwrap(listed[0] if isinstance(listed, tuple) and listed else value(prop, "NominalValue"))


def flag(found: Any) -> bool | None:
    return _FLAGS.get(str(found).strip(" .").lower())


def _first_text(properties: dict[str, Any], names: tuple[str, ...]) -> str:
    return next((found.strip() for name in names if isinstance(found := properties.get(name), str)), "")


def grade(properties: dict[str, Any]) -> str:
    return _first_text(properties, _GRADES)


def fire_rating(properties: dict[str, Any]) -> str:
    found = (properties.get(name) for name in _RATINGS)
    return next((str(one).strip() for one in found if type(one) in (str, int, float)), "")


def exposure_class(properties: dict[str, Any]) -> str:
    return _first_text(properties, _EXPOSURES)


def casting(properties: dict[str, Any]) -> str:
    return _first_text(properties, _METHODS)


def cover(properties: dict[str, Any], unit: float) -> float | None:
    """In the file's length unit, else in millimetres. What is a cover in neither is a placeholder."""
    for name in _COVERS:
        found = re.fullmatch(r"(\d+(?:[.,]\d+)?) ?(mm|cm|in|)", str(properties.get(name)).strip().lower())
        if found:
            units = {"mm": (1e-3,), "cm": (1e-2,), "in": (0.0254,), "": (unit, 1e-3)}[found[2]]
            lengths = (round(float(found[1].replace(",", ".")) * each, 5) for each in units)
            if length := next((one for one in lengths if _COVER_RANGE[0] <= one <= _COVER_RANGE[1]), None):
                return length
    return None


def occupancy(properties: dict[str, Any]) -> tuple[str, ...]:
    return tuple(found.strip() for name in _USES if isinstance(found := properties.get(name), str))


class Properties:
    """Reads each set once, however many elements share it."""

    def __init__(self, model: Model) -> None:
        self._sets = related(
            model, "IfcRelDefinesByProperties", "RelatedObjects", "RelatingPropertyDefinition"
        )
        self._read: dict[int, dict[str, Any]] = {}

    def of(self, element: Entity, element_type: Entity | None) -> dict[str, Any]:
        """Values by `key`. The element's come before its type's, and standard sets before others."""
        found: dict[str, Any] = {}
        for sets in (many(element_type, "HasPropertySets"), self._sets.get(element.id(), [])):
            for property_set in sorted(filter(self._values, sets), key=_precedence):
                found.update(self._values(property_set))
        return found

    def _values(self, property_set: Entity) -> dict[str, Any]:
        if property_set.id() not in self._read:
            listed = [] if is_ours(property_set) else many(property_set, "HasProperties")
            pairs = ((name, stated_value(prop)) for prop in listed if (name := key(prop)) in _WANTED)
            self._read[property_set.id()] = {name: v for name, v in pairs if v not in (None, "", "UNKNOWN")}
        return self._read[property_set.id()]


def _precedence(property_set: Entity) -> tuple[bool, str]:
    name = text(property_set, "Name")
    return name.startswith("Pset_"), name
