"""The calculation report, as one HTML file."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from bimstruct.display import Display
from bimstruct.dossier import Dossier
from bimstruct.report.blocks import Section
from bimstruct.report.front import front_sections, verdict_of
from bimstruct.report.lateral import lateral_sections
from bimstruct.report.loads import basis_section, load_sections
from bimstruct.report.members import index_rows, member_data
from bimstruct.report.page import Page, packed, packed_json, render
from bimstruct.report.roll import Roll
from bimstruct.report.totals import total_sections
from bimstruct.report.words import Words
from bimstruct.results.numbers import Json

if TYPE_CHECKING:
    from bimstruct.drawings import Sheet

BUDGET = 24_000_000  # bytes of the file, up to which drawings are put in
_UNPACKED = 80_000_000  # bytes of drawings that a browser is asked to hold


def report_of(dossier: Dossier, sheets: Sequence["Sheet"] = ()) -> bytes:
    data, words = dossier.data, Words(Display(dossier.presentation.units))
    roll, designed = Roll(data["elements"]), data["command"] == "design"
    sections = [
        *front_sections(data, roll, words),
        Section("view", "The structure"),
        basis_section(dossier, words),
        *load_sections(dossier, roll, words),
        *lateral_sections(data, words),
        *total_sections(data, roll, words),
        Section("members", "Members"),
        *[Section("drawings", "Drawings")] * bool(sheets),
    ]
    members = packed_json(member_data(dossier, roll, words) | {"designed": designed})
    title = "Structural calculations" if designed else "Check of the load path"
    page = Page(title, dossier.presentation, verdict_of(data), sections, members, list(index_rows(roll)))
    bare = render(page)
    return render(replace(page, drawings=list(_drawings(sheets, BUDGET - len(bare))))) if sheets else bare


def _drawings(sheets: Sequence["Sheet"], room: int) -> Iterator[Json]:
    """In their order, each that still fits. The rest are listed with the names of their files."""
    memory = _UNPACKED
    for sheet in sheets:
        content = packed(sheet.svg) if len(sheet.svg) <= memory else ""
        if fits := 0 < len(content) <= room:
            room, memory = room - len(content), memory - len(sheet.svg)
        yield {"name": sheet.name, "number": sheet.number, "title": sheet.title, "content": content * fits}
