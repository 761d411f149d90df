"""CSV files that a spreadsheet shows as they are."""

import csv
import io
from collections.abc import Iterable, Sequence

Cell = str | float | None

ENCODING = "utf-8-sig"  # without the mark, Excel reads a code page
_FORMULA = tuple("=+-@＝＋－＠")


def csv_of(headings: Sequence[str], rows: Iterable[Sequence[Cell]]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerow(map(_inert, headings))
    cells = ([_inert(cell) if isinstance(cell, str) else cell for cell in row] for row in rows)
    csv.writer(text, quoting=csv.QUOTE_NONNUMERIC).writerows(cells)
    return text.getvalue().encode(ENCODING, errors="replace")


def on_one_line(text: str) -> str:
    return text if text.isprintable() else "".join(char if char.isprintable() else " " for char in text)


def _inert(text: str) -> str:
    """Text that a spreadsheet shows and does not work out, even one that parts cells at semicolons."""
    cells = on_one_line(text).split(";")
    return ";".join(f"'{cell}" if cell.lstrip(' "').startswith(_FORMULA) else cell for cell in cells)
