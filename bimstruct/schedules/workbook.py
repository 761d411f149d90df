"""schedules.xlsx. It holds values and text only, never a formula."""

import io
from collections import Counter
from collections.abc import Sequence
from datetime import datetime
from functools import cache
from typing import Any

from xlsxwriter import Workbook

from bimstruct import __version__
from bimstruct.omissions import NOT_APPLIED
from bimstruct.results.numbers import Json
from bimstruct.schedules.sheets import Column, Sheet, in_order, spoken
from bimstruct.settings.project import Presentation
from bimstruct.spreadsheet import Cell, on_one_line

_PAPERS = {"letter": 1, "a4": 9}
_WIDEST = 48  # characters
_LONGEST = 32_767  # characters, which is all that a cell holds
_ALERTS = {"fail": "#F4C7C3", "not designed": "#FCE8B2"}
_REVIEW = (
    "A qualified engineer must check these schedules, with the report's assumptions, before they are used."
)


def workbook_bytes(sheets: Sequence[Sheet], shown: Presentation, data: Json) -> bytes:
    stream = io.BytesIO()
    with Workbook(stream, {"in_memory": True}) as book:
        book.set_properties(
            {"author": "bimstruct", "created": datetime(1980, 1, 1)}
        )  # equal runs, equal files
        style = cache(lambda **properties: book.add_format({"valign": "top", **properties}))
        about = _write(book, _about(shown, data), shown, style)
        about.set_column(1, 1, 100, style(text_wrap=True))
        for sheet in sheets:
            page = _write(book, sheet, shown, style)
            page.autofilter(0, 0, len(sheet.rows) - sheet.totals, len(sheet.columns) - 1)
    return stream.getvalue()


def _about(shown: Presentation, data: Json) -> Sheet:
    statuses = Counter(
        spoken(each["status"]) for each in data["elements"] if each["role"] != "non_structural"
    )
    rows: list[list[Cell]] = [[spoken(key).capitalize(), value] for key, value in shown.project]
    rows += [
        ["Model", shown.source],
        ["Written by", f"bimstruct {__version__}"],
        ["Standards", "; ".join(dict.fromkeys([data["code"], *data["standards"].values()]))],
        ["Members", ", ".join(f"{count} {status}" for status, count in sorted(statuses.items()))],
        ["Review", _REVIEW],
        [
            "Bars",
            "Shape codes are those of BS 8666. Legs are to the outside; lengths are on the centre line.",
        ],
        *(["Not applied", each["message"]] for each in data["assumptions"] if each["value"] == NOT_APPLIED),
    ]
    marks = {each["global_id"]: each["mark"] for each in in_order(data["elements"])}
    for finding in (each for each in data["findings"] if each["kind"].startswith("bars_")):
        named = set(finding["global_ids"])
        own = ", ".join(dict.fromkeys(mark for key, mark in marks.items() if key in named))
        rows.append(["Bars", f"{own}: {finding['message']}".removeprefix(": ")])
    return Sheet("about", "About", (Column("Project"), Column("")), rows)


def _write(book: Workbook, sheet: Sheet, shown: Presentation, style: Any) -> Any:
    page = book.add_worksheet(sheet.title)
    page.set_landscape()
    page.set_paper(_PAPERS[shown.paper])
    page.fit_to_pages(1, 0)
    page.repeat_rows(0)
    page.freeze_panes(1, 1)
    page.set_footer("&L&A&RPage &P of &N")
    first_sum = len(sheet.rows) - sheet.totals + 1
    for index, column in enumerate(sheet.columns):
        page.write_string(0, index, on_one_line(column.title), style(bold=True, bottom=1, text_wrap=True))
        figure, width = "#,##0" + "." * bool(column.decimals) + "0" * column.decimals, 0
        for number, row in enumerate(sheet.rows, 1):
            cell, bold = row[index], {"bold": True} if number >= first_sum else {}
            if isinstance(cell, str) and cell:
                alert = _ALERTS.get(cell.partition(":")[0]) if column.heading == "Status" else None
                look = bold | ({"bg_color": alert} if alert else {})
                page.write_string(number, index, _as_text(cell), style(**look) if look else None)
                width = max(width, len(cell))
            elif cell is not None and not isinstance(cell, str):
                page.write_number(number, index, cell, style(num_format=figure, **bold))
                width = max(width, len(f"{cell:,.{column.decimals}f}"))
        longest = max(map(len, column.title.split()), default=0) + 2
        page.set_column(index, index, min(max(width, longest), _WIDEST) + 2)
    return page


def _as_text(cell: str) -> str:
    """XlsxWriter copies a string between <r> and </r> into the file as XML."""
    text = on_one_line(cell)[: _LONGEST - 1]
    return text + " " * text.endswith("</r>")
