"""The calculation report, as one HTML file."""

from collections.abc import Iterator, Sequence

from bimstruct.display import Display
from bimstruct.dossier import Dossier
from bimstruct.drawings import Sheet
from bimstruct.report.blocks import Section
from bimstruct.report.front import front_sections, verdict_of
from bimstruct.report.lateral import lateral_sections
from bimstruct.report.loads import basis_section, load_sections
from bimstruct.report.members import index_rows, member_data
from bimstruct.report.page import Page, filled, packed, packed_json, render
from bimstruct.report.roll import Roll
from bimstruct.report.totals import total_sections
from bimstruct.report.words import Words
from bimstruct.results.numbers import Json

BUDGET = 24_000_000  # bytes of the file, up to which drawings are put in
_LISTED = 500  # bytes round each of them
_UNPACKED = 80_000_000  # bytes of drawings that a browser is asked to hold


def bare_report(dossier: Dossier, drawn: bool) -> bytes:
    """If `drawn`, it has an empty section for the drawings, so that they can be made at the same time."""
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
        *[Section("drawings", "Drawings")] * drawn,
    ]
    members = packed_json(member_data(dossier, roll, words) | {"designed": designed})
    title = "Structural calculations" if designed else "Check of the load path"
    return render(
        Page(title, dossier.presentation, verdict_of(data), sections, members, list(index_rows(roll)))
    )


def with_drawings(bare: bytes, sheets: Sequence[Sheet]) -> bytes:
    return filled(bare, list(_drawings(sheets, BUDGET - len(bare) - _LISTED * len(sheets))))


def _drawings(sheets: Sequence[Sheet], room: int) -> Iterator[Json]:
    """In their order, each that still fits. The rest are listed with the names of their files."""
    memory = _UNPACKED
    for sheet in sheets:
        content = packed(sheet.svg) if len(sheet.svg) <= memory else ""
        if fits := 0 < len(content) <= room:
            room, memory = room - len(content), memory - len(sheet.svg)
        yield {"name": sheet.name, "number": sheet.number, "title": sheet.title, "content": content * fits}
