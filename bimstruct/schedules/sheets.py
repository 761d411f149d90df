"""One schedule: columns with their units, and rows."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from bimstruct.display import Display
from bimstruct.results.numbers import Json
from bimstruct.spreadsheet import Cell, csv_of


class Column(NamedTuple):
    heading: str
    unit: str = ""  # in SI
    decimals: int = 0  # as shown in SI

    @property
    def title(self) -> str:
        return f"{self.heading} ({self.unit})" if self.unit else self.heading


@dataclass(frozen=True)
class Sheet:
    name: str  # of its CSV file
    title: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]]
    totals: int = 0  # how many of the last rows are sums

    def shown(self, display: Display) -> "Sheet":
        """In the units of the display, and rounded. A row's own unit is in the column after its quantity."""
        columns = [_converted(column, display) for column in self.columns]
        own = next((index for index, column in enumerate(self.columns) if column.unit == "*"), None)

        def cells(row: Sequence[Cell]) -> list[Cell]:
            units, found = [column.unit for column in self.columns], list(row)
            if own is not None:
                units[own] = str(row[own + 1])
                found[own + 1] = display.unit(units[own])
            return [
                cell if cell is None or isinstance(cell, str) else _rounded(display.value(cell, unit), column)
                for cell, unit, column in zip(found, units, columns, strict=True)
            ]

        return replace(self, columns=columns, rows=list(map(cells, self.rows)))


def _converted(column: Column, display: Display) -> Column:
    unit = "" if column.unit == "*" else display.unit(column.unit)
    return Column(column.heading, unit, column.decimals + 2 * (unit == "in"))


def _rounded(value: float, column: Column) -> float:
    return round(value, column.decimals) if column.decimals else round(value)


def csv_bytes(sheet: Sheet) -> bytes:
    return csv_of([column.title for column in sheet.columns], sheet.rows)


def in_order(elements: Iterable[Json]) -> list[Json]:
    """By mark, with B2 before B10."""

    def place(element: Json) -> tuple[object, ...]:
        letters, digits = re.split(r"(?=\d*$)", element["mark"], maxsplit=1)
        return not element["mark"], letters, int(digits or 0), element["storey"], element["global_id"]

    return sorted(elements, key=place)


def spoken(word: str) -> str:
    return word.replace("_", " ")
