"""The set of sheets, in its order."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import partial

import numpy as np

from bimstruct.drawings.bases import plate_details
from bimstruct.drawings.frame import frame_of
from bimstruct.drawings.frames import beam_details, column_details
from bimstruct.drawings.levels import founded, levels_of
from bimstruct.drawings.notes import BARS, FACES, PULLED, RANGES, general_notes, index
from bimstruct.drawings.page import Page, Placed, laid_out
from bimstruct.drawings.plans import foundation_plan, framing_plans
from bimstruct.drawings.plates import footing_details, other_details, stair_details, wall_details
from bimstruct.drawings.schedules import schedules
from bimstruct.drawings.slabs import slab_plans
from bimstruct.drawings.steel import frame_elevations
from bimstruct.drawings.subject import Subject
from bimstruct.drawings.view import View

_OF_PLATES, _OF_FRAMES = (BARS, RANGES, FACES), (BARS, PULLED)


def pages_of(subject: Subject) -> list[Page]:
    pages: list[Page] = []

    def add(series: int, title: str, groups: Iterable[Sequence[View]], notes: Sequence[str] = ()) -> None:
        sheets = laid_out(subject.attempt(title, lambda: groups), subject.paper)
        pages.extend(_numbered(subject, pages, series, title, sheets, notes))

    base, levels = founded(subject), subject.attempt("Framing plans", partial(levels_of, subject))
    add(1, "Foundation plan", foundation_plan(subject, base))
    for title, views in subject.attempt("Framing plans", partial(framing_plans, subject, levels)):
        add(1, title, [views])
    for name, views in subject.attempt("Slab bars", partial(slab_plans, subject, [base, *levels])):
        add(2, f"Slab bars: {name}", [views], _OF_PLATES)
    add(3, "Beam details", beam_details(subject), _OF_FRAMES)
    add(4, "Column details", column_details(subject), _OF_FRAMES)
    add(4, "Base plates", plate_details(subject))
    add(5, "Footing details", footing_details(subject), _OF_PLATES)
    add(6, "Wall elevations", wall_details(subject), _OF_PLATES)
    add(6, "Stair details", stair_details(subject), _OF_PLATES)
    add(7, "Trusses and frames", frame_elevations(subject))
    add(8, "Other bars", other_details(subject), _OF_PLATES)
    sheets = defaultdict(list)
    for page in pages:
        for key in page.members:
            sheets[key].append(page.number)
    add(9, "Schedules", schedules(subject, sheets))
    pages[:0] = _front(subject, general_notes(subject, sheets), pages)
    for number, page in enumerate(pages, 1):
        page.views.append(Placed(frame_of(subject, page, f"{number}/{len(pages)}"), np.zeros(2)))
    return pages


def _numbered(
    subject: Subject,
    before: Sequence[Page],
    series: int,
    title: str,
    sheets: Sequence[list[Placed]],
    notes: Sequence[str] = (),
) -> list[Page]:
    first = sum(page.number[2] == str(series) for page in before)
    return [
        Page(
            subject.paper,
            f"S-{series}{first + n:02}",
            title + f", {n} of {len(sheets)}" * (len(sheets) > 1),
            views,
            notes,
        )
        for n, views in enumerate(sheets, 1)
    ]


def _front(subject: Subject, notes: Sequence[View], pages: Sequence[Page]) -> list[Page]:
    """The index lists its own sheets too, so it is made again if that adds one."""
    front: list[Page] = []
    while True:
        sheets = laid_out([[*notes, *index(subject, [*front, *pages])]], subject.paper, downwards=True)
        settled, front = (
            len(sheets) <= len(front),
            _numbered(subject, (), 0, "General notes and index", sheets),
        )
        if settled:
            return front
