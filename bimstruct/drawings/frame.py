"""A sheet's frame, title block, notes and list of flagged members."""

from collections.abc import Iterator

from bimstruct import __version__
from bimstruct.drawings.lettering import LEADING, listed, wrapped
from bimstruct.drawings.page import BINDING, MARGIN, STRIP, Page
from bimstruct.drawings.primitives import HEADING, SMALL, TEXT, Layer
from bimstruct.drawings.subject import FLAGS, Subject, alike
from bimstruct.drawings.view import View

WARNING = "NOT FOR CONSTRUCTION UNTIL CHECKED AND SIGNED"
_MEANINGS = {
    Layer.FAILS: "FAILS: does not pass its checks. Do not build as drawn.",
    Layer.NOT_DESIGNED: "NOT DESIGNED, or (ND): it has no verdict. Its size and any bars are unproven.",
    Layer.PROPOSED: "PROPOSED: a footing that the model does not have.",
}
_PAD = 2.5  # mm


def frame_of(subject: Subject, page: Page, position: str) -> View:
    view, paper = View(subject.measures), page.paper
    right, top = paper.width - MARGIN, paper.height - MARGIN
    left = right - STRIP
    view.box(Layer.FRAME, BINDING, MARGIN, right, top)
    view.line(Layer.FRAME, [(left, MARGIN), (left, top)])
    floor = _title_block(subject, page, position, view, left)
    y = top - _PAD
    for text, height, layer in _notes(subject, page, top - floor):
        y -= LEADING * height
        view.text(text, left + _PAD, y, height, layer)
    return view


def _title_block(subject: Subject, page: Page, position: str, view: View, left: float) -> float:
    """From the bottom up. Gives its top."""
    shown, measures = subject.dossier.presentation, subject.measures
    project, scales = shown.project, sorted({placed.view.scale for placed in page.views} - {0})
    standards = subject.dossier.data["standards"]
    scale = measures.scale(scales[0]) if len(scales) == 1 else "As shown" if scales else "None"
    rows: list[tuple[float, int, list[tuple[str, str | None]]]] = [
        (5.0, 1, [("Sheet", page.number), ("Revision", project.revision), ("Number in set", position)]),
        (
            TEXT,
            2,
            [
                (f"Scale at {page.paper.name}", scale),
                ("Date", project.date),
                ("Project number", project.number),
            ],
        ),
        (
            TEXT,
            2,
            [
                ("Designed", project.designed_by),
                ("Checked", project.checked_by),
                ("Approved", project.approved_by),
            ],
        ),
        (
            TEXT,
            2,
            [
                ("Design code", "; ".join(filter(None, map(standards.get, ("design", "steel", "masonry"))))),
                (f"Drawn by bimstruct {__version__} from", shown.source),
            ],
        ),
        (HEADING, 3, [("Title", page.title)]),
        (TEXT, 2, [("Client", project.client)]),
        (HEADING, 2, [("Project", shown.title)]),
    ]
    y = MARGIN
    for height, most, cells in rows:
        wide, top = STRIP / len(cells), y + 7 + most * LEADING * height
        for number, (name, value) in enumerate(cells):
            x = left + number * wide
            view.box(Layer.NOTE, x, y, x + wide, top)
            view.text(name, x + _PAD, top - 3.5, SMALL)
            for row, line in enumerate(wrapped(value or "", height, wide - 2 * _PAD, most), 1):
                view.text(line, x + _PAD, top - 4.5 - row * LEADING * height, height)
        y = top
    view.box(Layer.FRAME, left, y, left + STRIP, y + 11)
    view.centred(WARNING, (left + STRIP / 2, y + 5.5), 2.8, Layer.FAILS)
    return y + 11


def _notes(subject: Subject, page: Page, room: float) -> list[tuple[str, float, Layer]]:
    """Each flagged mark is listed. The reasons follow as far as there is room."""

    def lines(
        text: str, height: float, layer: Layer = Layer.NOTE, most: int | None = None
    ) -> Iterator[tuple[str, float, Layer]]:
        yield from ((line, height, layer) for line in wrapped(text, height, STRIP - 2 * _PAD, most))
        yield "", 1.0, layer

    units = "feet and inches" if subject.measures.us else "millimetres, and levels in metres"
    notes = [f"Dimensions are in {units}. Read with the general notes on S-001.", *page.notes]
    found = [*lines("Notes", HEADING)]
    found += [each for number, note in enumerate(notes, 1) for each in lines(f"{number}. {note}", TEXT)]
    members = page.members
    seen = members.union(*(placed.view.beyond for placed in page.views))
    flagged = [part for part in subject.parts if part.id in seen and subject.flags(part)]
    if flagged:
        found += [("", TEXT, Layer.NOTE), *lines("Flagged on this sheet", HEADING)]
    for layer in FLAGS:
        if marks := [subject.mark(part) for part in flagged if layer in subject.flags(part)]:
            found += [*lines(_MEANINGS[layer], TEXT, layer), *lines(listed(marks), TEXT, layer, 12)]
    for finding in subject.dossier.reinforcement.findings:
        marks = [subject.mark(subject.dossier.parts[key]) for key in members.intersection(finding.global_ids)]
        if marks and finding.kind == "bars_to_detail" and sum(LEADING * each[1] for each in found) < room / 2:
            found += lines(
                f"To be detailed, in {listed(marks)}: {finding.message.partition(': ')[2]}", SMALL, most=8
            )
    flagged.sort(key=lambda part: subject.flags(part)[0] != Layer.FAILS)
    reasons = [part for part in flagged if subject.flags(part) != [Layer.PROPOSED]]
    for same in alike(reasons, subject.reason):
        reason = subject.reason(same[0])
        more = [*lines(f"{listed(map(subject.mark, same))}: {reason}.", SMALL, most=8)]
        if sum(LEADING * height for _, height, _ in (*found, *more)) > room - 15:
            return [*found, *lines("The schedules give the other reasons.", SMALL)]
        found += more
    return found
