"""A sheet's frame, title block, notes and list of flagged members."""

from collections.abc import Iterator, Sequence

from analysis.model.parts import Part
from bimstruct import __version__
from bimstruct.display import design_codes
from bimstruct.drawings.lettering import LEADING, listed, wrapped
from bimstruct.drawings.page import BINDING, MARGIN, STRIP, Page
from bimstruct.drawings.primitives import HEADING, SMALL, TEXT, Layer
from bimstruct.drawings.subject import FLAGS, Subject, alike
from bimstruct.drawings.view import View
from bimstruct.omissions import unapplied

WARNING = "NOT FOR CONSTRUCTION UNTIL CHECKED AND SIGNED"
_MEANINGS = {
    Layer.FAILS: "FAILS: does not pass its checks. Do not build as drawn.",
    Layer.NOT_DESIGNED: "NOT DESIGNED, or (ND): it has no verdict. Its size and any bars are unproven.",
    Layer.PROPOSED: "PROPOSED: a footing that the model does not have.",
}
_PAD = 2.5  # mm
_Written = tuple[str, float, Layer]  # a line of text and its height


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
                ("Design code", design_codes(subject.dossier.data)),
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


def _lines(text: str, height: float, layer: Layer = Layer.NOTE, most: int | None = None) -> list[_Written]:
    return [
        *((line, height, layer) for line in wrapped(text, height, STRIP - 2 * _PAD, most)),
        ("", 1.0, layer),
    ]


def _notes(subject: Subject, page: Page, room: float) -> list[_Written]:
    """Each flagged mark is listed. The reasons follow as far as there is room."""
    units = "feet and inches" if subject.measures.us else "millimetres, and levels in metres"
    general = f"Dimensions are in {units}. Read with S-001, which says what was not checked."
    found = _lines("Notes", HEADING)
    for number, note in enumerate(filter(None, (general, unapplied(subject.dossier.data), *page.notes)), 1):
        found += _lines(f"{number}. {note}", TEXT)
    members = page.members
    seen = members.union(*(placed.view.beyond for placed in page.views))
    flagged = [part for part in subject.flagged if part.id in seen]
    if flagged:
        found += [("", TEXT, Layer.NOTE), *_lines("Flagged on this sheet", HEADING)]
    for layer in FLAGS:
        if marks := [subject.mark(part) for part in flagged if layer in subject.flags(part)]:
            found += [*_lines(_MEANINGS[layer], TEXT, layer), *_lines(listed(marks), TEXT, layer, 12)]
    for remark in _remarks(subject, flagged, members):
        more = _lines(remark, SMALL, most=8)
        if sum(LEADING * height for _, height, _ in (*found, *more)) > room - 15:
            return [*found, *_lines("The schedules and the report give the rest.", SMALL)]
        found += more
    return found


def _remarks(subject: Subject, flagged: Sequence[Part], members: set[str]) -> Iterator[str]:
    """Why members fail, why they are not designed, and then what is left to the detailer."""
    reasons = [part for part in flagged if subject.flags(part) != [Layer.PROPOSED]]
    reasons.sort(key=lambda part: subject.flags(part)[0] != Layer.FAILS)
    for same in alike(reasons, subject.reason):
        yield f"{listed(map(subject.mark, same))}: {subject.reason(same[0])}."
    for finding in subject.dossier.reinforcement.findings:
        if finding.kind == "bars_to_detail" and (keys := members.intersection(finding.global_ids)):
            yield f"To be detailed, in {subject.marks(keys)}: {finding.message.partition(': ')[2]}"
