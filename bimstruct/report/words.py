"""Numbers, units and tables as the reader sees them."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import zip_longest
from typing import Any

from analysis.working import LARGEST, UNITS
from bimstruct.display import Display, named
from bimstruct.report.blocks import Cell, Table
from design.sheet import HOPELESS

_RAISED = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
_NUMBER = r"-?\d+(?:,\d{3})*(?:\.\d+)?(?:e[+-]\d+)?"
_BETWEEN = r"( to | x | × | by | ≤ )"
_IN_TEXT = "kN/m3|kNm/m|mm2/m|kN/m|kg/m|m/s|kNm|kN|kPa|MPa|mm2|mm|m2|m3|m|kg"
_QUANTITY = re.compile(rf"(?<![\w.,/#Ø])({_NUMBER}(?:{_BETWEEN}{_NUMBER})*) ({_IN_TEXT})(?![\w/²³])")
_WRITTEN = re.compile(r"[+−]?\d+\.\d+%?|∞")  # a ratio or a share
_SPACING = re.compile(r"(@ |rows at | by )(\d+)(?![\d.]| mm)")


@lru_cache(maxsize=16384)
def number(value: float) -> str:
    """Four significant figures, and every digit of a whole number up to ten million."""
    size = abs(value)
    if not size < LARGEST:
        return "−∞" if value < 0 else "∞"
    if size < 5e-7:
        return "0"
    text = f"{value:,.0f}" if 9999.5 <= size < 1e7 else f"{value:.4g}"
    figures, _, power = text.partition("e")
    figures = figures.replace("-", "−")
    return f"{figures}×10{str(int(power)).translate(_RAISED)}" if power else figures


def ratio(utilization: float | None) -> str:
    """One that fails never shows as 1.00."""
    if utilization is None:
        return "–"
    return "∞" if utilization >= HOPELESS else f"{max(utilization, 1.01 * (utilization > 1)):.2f}"


def counted(count: int, thing: str) -> str:
    return f"{count:,} {thing}{'s' * (count != 1)}"


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


@lru_cache(maxsize=256)
def _typeset(unit: str) -> str:
    return "°" if unit == "deg" else re.sub(r"(?<=[a-z])\d", lambda found: found[0].translate(_RAISED), unit)


@dataclass(frozen=True)
class Words:
    """Its methods take figures in the SI unit that they name."""

    display: Display

    @property
    def customary(self) -> bool:
        return self.display.units == "us"

    def unit(self, unit: str) -> str:
        return _typeset(self.display.unit(unit))

    def scale(self, unit: str) -> float:
        """What turns a figure in N, m and Pa into one in this unit, as it is shown."""
        return self.display.value(1 / UNITS[unit], unit)

    def value(self, value: float, unit: str) -> str:
        return number(self.display.value(value, unit) if abs(value) < LARGEST else value)

    def quantity(self, value: float, unit: str) -> str:
        return f"{self.value(value, unit)} {self.unit(unit)}".rstrip()

    def measure(self, value: float, unit: str) -> str:
        """Of a figure in N, m and Pa."""
        return self.quantity(value / UNITS[unit], unit)

    def text(self, text: str) -> str:
        """Sentences are written in SI, and keep their figures. Each gets its customary value beside it."""
        return _QUANTITY.sub(self._beside, text) if self.customary else text

    def label(self, bars: str) -> str:
        """A label's spacing is in mm, which a reader of inches must be told."""
        return self.text(_SPACING.sub(r"\1\2 mm", bars)) if self.customary else bars

    def _beside(self, found: re.Match[str]) -> str:
        parts, unit = re.split(_BETWEEN, found[1]), found[3]
        parts[::2] = (self.value(float(each.replace(",", "")), unit) for each in parts[::2])
        return f"{found[0]} [{''.join(parts)} {self.unit(unit)}]"

    def cell(self, value: Any, unit: str = "") -> Cell:
        if isinstance(value, float):
            return self.value(value, unit)
        if value is None:
            return "–"
        if isinstance(value, Cell):
            return value
        if isinstance(value, bool):
            return "yes" if value else "no"
        if isinstance(value, list | tuple):
            return "; ".join(str(self.cell(each, unit)) for each in value)
        if isinstance(value, Mapping):
            return "; ".join(f"{words} {text}" for words, text in self.pairs(value))
        return self.value(value, unit)

    def pairs(self, values: Mapping[str, Any]) -> list[tuple[str, Cell]]:
        """Each key's words, and its value with its unit."""
        found = []
        for key, value in values.items():
            words, unit = named(key)
            cell = self.cell(value, unit)
            found.append((words, f"{cell} {self.unit(unit)}" if unit and value is not None else cell))
        return found

    def facts(self, title: str, values: Mapping[str, Any]) -> Table:
        """A long list runs down two columns."""
        rows = [(sentence(words), cell) for words, cell in self.pairs(values)]
        half = (len(rows) + 1) // 2 if len(rows) > 6 else len(rows)
        beside = zip_longest(rows[:half], rows[half:], fillvalue=("", "") * (half < len(rows)))
        return Table(title, (), [(*left, *right) for left, right in beside])

    def table(
        self, title: str, rows: Iterable[Mapping[str, Any]], note: str = "", folded: bool = False
    ) -> Table:
        """Keys carry their unit, as those of results.json do. A column with nothing in it is left out."""
        rows = list(rows)
        keys = dict.fromkeys(key for row in rows for key in row)
        columns = {key: named(key) for key in keys if any(row.get(key) not in (None, "") for row in rows)}
        head = [sentence(words) + f" ({self.unit(unit)})" * bool(unit) for words, unit in columns.values()]
        cells = [[self.cell(row.get(key), unit) for key, (_, unit) in columns.items()] for row in rows]
        numeric = [any(_is_number(row.get(key)) for row in rows) for key in columns]
        return Table(title, head, cells, numeric, note, folded)

    def step(self, value: float, unit: str) -> Sequence[str]:
        """Formulas hold constants that are true in SI alone, so a line of working always has that value."""
        own = f"{number(value)} {_typeset(unit)}".rstrip()
        if not self.customary:
            return (own,)
        return own, self.quantity(value, unit) * (self.display.unit(unit) != unit)

    @property
    def step_head(self) -> Sequence[str]:
        values = ("Value in SI", "In US units") if self.customary else ("Value",)
        return "Symbol", "Formula or meaning", *values, "Clause"

    def working(self, title: str, steps: Iterable[Mapping[str, Any]]) -> Table:
        rows = [
            (one["symbol"], one["formula"], *self.step(one["value"], one["unit"]), one["clause"])
            for one in steps
        ]
        return Table(self.text(title), self.step_head, rows, (False, False, True, self.customary, False))


def _is_number(value: Any) -> bool:
    if isinstance(value, str):
        return bool(_WRITTEN.fullmatch(value))
    return isinstance(value, (int, float)) and not isinstance(value, bool)
