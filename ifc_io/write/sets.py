"""Property sets and quantity sets, with the relations that attach them."""

from collections.abc import Mapping, Sequence

from ifc_io.write.step import Additions, Token
from ifc_io.write.units import Measure, Units, Value

# The last word of a standard quantity's name gives its kind.
_QUANTITIES = {
    "Length": ("IfcQuantityLength", "IfcLengthMeasure"),
    "Width": ("IfcQuantityLength", "IfcLengthMeasure"),
    "Height": ("IfcQuantityLength", "IfcLengthMeasure"),
    "Perimeter": ("IfcQuantityLength", "IfcLengthMeasure"),
    "Area": ("IfcQuantityArea", "IfcAreaMeasure"),
    "Volume": ("IfcQuantityVolume", "IfcVolumeMeasure"),
    "Weight": ("IfcQuantityWeight", "IfcMassMeasure"),
}


class Sets:
    def __init__(self, additions: Additions, units: Units) -> None:
        self._additions, self._units = additions, units
        self._formula = [None] * (additions.schema != "IFC2X3")
        self._quantities: dict[tuple[str, float], Token] = {}

    def property_set(
        self, key: str, name: str, values: Mapping[str, Value], extra: Sequence[Token] = ()
    ) -> Token:
        properties = [self._units.property(*item) for item in values.items()]
        return self._additions.add_rooted("IfcPropertySet", f"{key}/{name}", name, [*properties, *extra])

    def properties(
        self,
        key: str,
        targets: Sequence[Token],
        name: str,
        values: Mapping[str, Value],
        extra: Sequence[Token] = (),
    ) -> None:
        self.attach(f"{key}/{name}", targets, self.property_set(key, name, values, extra))

    def quantities(self, key: str, target: Token, name: str, values: Mapping[str, float]) -> None:
        """The values are in SI units."""
        listed = [self._quantity(*item) for item in values.items()]
        found = self._additions.add_rooted("IfcElementQuantity", f"{key}/{name}", name, None, listed)
        self.attach(f"{key}/{name}", [target], found)

    def attach(self, key: str, targets: Sequence[Token], definition: Token) -> None:
        self._additions.add_rooted("IfcRelDefinesByProperties", key, None, targets, definition)

    def _quantity(self, name: str, value: float) -> Token:
        value = float(f"{value:.7g}")
        if (name, value) not in self._quantities:
            if name == "Count":
                kind, unit = "IfcQuantityCount", None
                number = self._units.count(value)
            else:
                kind, ifc_type = next(found for word, found in _QUANTITIES.items() if name.endswith(word))
                measure = Measure(ifc_type, value)
                unit, number = self._units.own_unit(measure), self._units.bare(measure)
            self._quantities[name, value] = self._additions.add(
                kind, name, None, unit, number, *self._formula
            )
        return self._quantities[name, value]
