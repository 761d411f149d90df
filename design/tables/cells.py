"""The cells of a load table or a rate table, as a spreadsheet saves them."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Sequence
from typing import NamedTuple

from analysis.errors import SettingsError

_NAMES = ("name", "designation", "section", "profile")
_NUMBER = re.compile(r"\d{1,9}([.,]\d*)?|[.,]\d+")
_BLANK = ("", "-", "–", "—", "n/a")


class Line(NamedTuple):
    number: int
    cells: list[str]


def word(cell: str) -> str:
    """Without case or punctuation: `Mass (kg/m²)` is `mass_kg_m2`."""
    return re.sub(r"[\W_]+", "_", cell.casefold()).strip("_")


def heading(cell: str) -> str:
    return "name" if word(cell) in _NAMES else word(cell)


def quoted(cell: str) -> str:
    return repr(cell if len(cell) <= 40 else cell[:40] + "...")


def number(cell: str, line: int, what: str) -> float | None:
    """A comma is always a decimal mark, so a grouped thousand reads too low, never too high."""
    if cell.casefold() in _BLANK:
        return None
    if not _NUMBER.fullmatch(cell):
        raise SettingsError(
            f"line {line}: {what} must be a number with no sign, unit or thousands mark, not {quoted(cell)}"
        )
    return float(cell.replace(",", "."))


def lines_of(text: str) -> list[Line]:
    return table_lines(text, ("name", "quantity"), heading)[0]


def table_lines(text: str, needed: Sequence[str], named: Callable[[str], str]) -> tuple[list[Line], str]:
    """The header and the rows that hold something, and their separator. Above the header is a title."""
    if "\0" in text:
        raise SettingsError("it is not text: save the sheet as CSV")
    text, damage = re.sub(r"\r{1,2}\n|\r", "\n", text).lstrip("\ufeff").rstrip("\x1a"), None
    for delimiter in "\t;,":
        try:
            lines = _split(text, delimiter)
        except SettingsError as error:
            damage = error
            continue
        for start, line in enumerate(lines):
            if set(needed) <= set(map(named, line.cells)):
                return lines[start:], delimiter
    raise damage or SettingsError(
        f"no line is a header with the columns {' and '.join(needed)}, parted by commas, semicolons or tabs"
    )


def _split(text: str, delimiter: str) -> list[Line]:
    reader, found, start = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True), [], 1
    try:
        for row in reader:
            cells = [" ".join(unicodedata.normalize("NFKC", cell).split()) for cell in row]
            if any(cells) and not cells[0].startswith("#"):
                found.append(Line(start, cells))
            start = reader.line_num + 1
    except csv.Error:
        raise SettingsError(
            f"line {start}: a cell is too long, or its quotation marks do not close"
        ) from None
    return found
