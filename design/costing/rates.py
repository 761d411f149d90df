"""A rate table, from the text of a CSV file."""

import re
from dataclasses import dataclass
from difflib import get_close_matches
from typing import get_args

from analysis.errors import SettingsError
from analysis.model.options import Role
from design.costing.bill import ITEMS, Heading
from design.costing.figures import Figures
from design.tables.cells import Line, quoted, table_lines, word

MOST_RATES = 5000
_FOOT, _POUND = 0.3048, 0.45359237
# Each unit of a rate, as so many of a unit of the bill.
UNITS = {
    "m3": ("m3", 1.0),
    "yd3": ("m3", 27 * _FOOT**3),
    "ft3": ("m3", _FOOT**3),
    "m2": ("m2", 1.0),
    "yd2": ("m2", 9 * _FOOT**2),
    "ft2": ("m2", _FOOT**2),
    "m": ("m", 1.0),
    "ft": ("m", _FOOT),
    "kg": ("kg", 1.0),
    "t": ("kg", 1e3),
    "lb": ("kg", _POUND),
    "short_ton": ("kg", 2e3 * _POUND),
    "each": ("each", 1.0),
}
_SPELLINGS = {
    "m3": "cum cbm",
    "yd3": "cy cuyd",
    "ft3": "cf cuft",
    "m2": "sqm qm",
    "yd2": "sy sqyd",
    "ft2": "sf sqft sfca",
    "m": "lm",
    "ft": "lf",
    "t": "tonne tonnes",
    "lb": "lbs",
    "short_ton": "shortton uston",
    "each": "ea no nr pc pcs",
}
_UNIT_NAMES = {name: unit for unit in UNITS for name in (unit, *_SPELLINGS.get(unit, "").split())}
_PRICES = ("material", "labour", "hours")
_COLUMNS = ("item", "kind", "size", "unit", *_PRICES, "quantity", "note")
_ALIASES = {
    "labor": "labour",
    "labor_hours": "hours",
    "labour_hours": "hours",
    "units": "unit",
}
_ALIASES |= {"rebar": "reinforcement", "qty": "quantity"}
_ALIASES |= dict.fromkeys(("notes", "description", "remark", "remarks", "comment", "comments"), "note")
_KINDS = tuple(role for role in get_args(Role) if role != "non_structural")


@dataclass(frozen=True)
class Rate:
    """For one `unit`. An empty kind or size stands for any."""

    line: int
    item: str
    kind: str
    size: str
    unit: str
    material: float
    labour: float | None  # None where the table has no such column
    hours: float | None
    quantity: float | None = None  # of an item of the user's own, which is not measured from the model

    def suits(self, heading: Heading) -> bool:
        named = self.item == heading.item and self.kind in ("", heading.kind)
        return named and self.quantity is None and size_key(self.size) in ("", size_key(heading.size))


def size_key(size: str) -> str:
    """`Ø16`, `16` and `16 mm` are one size, as are `W310×39` and `w310x39`."""
    plain = re.sub(r"\s", "", size.casefold()).replace("×", "x").replace(",", ".")
    return re.sub(r"^[ø⌀]|(?<=\d)(?:\.0+)?(?:mm|mpa)?$", "", plain)


def read_rates(text: str, mark: str = "") -> tuple[Rate, ...]:
    """`mark` is the decimal mark, if the user states it."""
    (header, *lines), delimiter = table_lines(text, ("item", "unit"), _word)
    if len(lines) > MOST_RATES:
        raise SettingsError(f"it has more than the limit of {MOST_RATES} rates")
    columns = _columns(header)
    rows = {line.number: _cells(line, columns) for line in lines if line.cells != header.cells}
    numbers = (row.get(key, "") for row in rows.values() for key in (*_PRICES, "quantity"))
    figures, rates = Figures(numbers, mark, "." * (delimiter == ",")), dict[tuple[str, ...], Rate]()
    for number, row in rows.items():
        rate = _rate(number, row, figures)
        key = (rate.item, rate.kind, size_key(rate.size), "" if rate.quantity is None else str(number))
        if key in rates:
            raise SettingsError(f"line {number} has the same item, kind and size as line {rates[key].line}")
        rates[key] = rate
    if not rates:
        raise SettingsError(f"it has no rates below its header on line {header.number}")
    return tuple(rates.values())


def _word(cell: str) -> str:
    return _ALIASES.get(word(cell), word(cell))


def _among(cell: str, known: tuple[str, ...], line: int, what: str, advice: str = "") -> str:
    name = _word(cell)
    if found := next((each for each in known if name in (each, f"{each}s")), None):
        return found
    near = get_close_matches(name, known, 1)
    hint = f"did you mean {near[0]}?" if near else f"use one of {', '.join(known)}."
    raise SettingsError(f"line {line}: {quoted(cell)} is not {what}; {hint}{advice}")


def _columns(header: Line) -> dict[str, int]:
    columns: dict[str, int] = {}
    for index, cell in enumerate(header.cells):
        if cell:
            name = _among(cell, _COLUMNS, header.number, "a column of a rate table")
            if columns.setdefault(name, index) != index and name != "note":
                raise SettingsError(f"line {header.number}: there are two columns {name}")
            columns[f"note {index}" if columns[name] != index else name] = index
    if "material" not in columns:
        raise SettingsError(f"line {header.number}: the column material is needed")
    return columns


def _cells(line: Line, columns: dict[str, int]) -> dict[str, str]:
    if stray := [cell for index, cell in enumerate(line.cells) if cell and index not in columns.values()]:
        raise SettingsError(
            f"line {line.number}: {quoted(stray[0])} is under no heading; "
            "a cell that holds the separator needs quotation marks"
        )
    return {name: line.cells[index] if index < len(line.cells) else "" for name, index in columns.items()}


def _rate(line: int, row: dict[str, str], figures: Figures) -> Rate:
    item, kind, unit = row["item"], row.get("kind", ""), row["unit"]
    if not item:
        raise SettingsError(f"line {line}: the item is missing")
    if not unit:
        raise SettingsError(f"line {line}: the unit of {quoted(item)} is missing")
    material, labour, hours = (
        figures(row[key], line, f"the {key} rate of {quoted(item)}") if key in row else None
        for key in _PRICES
    )
    assert material is not None
    if row.get("quantity"):
        quantity = figures(row["quantity"], line, f"the quantity of {quoted(item)}")
        return Rate(line, item, kind, row.get("size", ""), unit, material, labour, hours, quantity)
    item = _among(item, ITEMS, line, "an item of the bill", " An item of your own needs a quantity")
    kind = kind and _among(kind, _KINDS, line, "a kind of member")
    return Rate(line, item, kind, row.get("size", ""), _unit(unit, line), material, labour, hours)


def _unit(cell: str, line: int) -> str:
    name = re.sub(r"^(?:per\b|/)|[\W_]", "", cell.casefold())
    if name in ("ton", "tons"):
        raise SettingsError(f"line {line}: a ton may be either of two units: write t or short_ton")
    if name not in _UNIT_NAMES:
        raise SettingsError(f"line {line}: the unit {quoted(cell)} is not one of {', '.join(UNITS)}")
    return _UNIT_NAMES[name]
