"""The set of sheets, in its order."""

from collections.abc import Iterable, Sequence

import numpy as np

from bimstruct.drawings.frame import frame_of
from bimstruct.drawings.levels import founded, levels_of
from bimstruct.drawings.page import Page, Placed, laid_out
from bimstruct.drawings.plans import foundation_plan, framing_plans
from bimstruct.drawings.subject import Subject
from bimstruct.drawings.view import View


def pages_of(subject: Subject) -> list[Page]:
    pages: list[Page] = []

    def add(series: int, title: str, groups: Iterable[Sequence[View]], notes: Sequence[str] = ()) -> None:
        sheets = laid_out(groups, subject.paper)
        for count, views in enumerate(sheets, 1):
            number = 1 + sum(page.number[2] == str(series) for page in pages)
            name = title + f", {count} of {len(sheets)}" * (len(sheets) > 1)
            pages.append(Page(subject.paper, f"S-{series}{number:02}", name, views, notes))

    base, levels = founded(subject), levels_of(subject)
    add(1, "Foundation plan", [subject.attempt("Foundation plan", lambda: foundation_plan(subject, base))])
    for title, views in framing_plans(subject, levels):
        add(1, title, [views])
    for number, page in enumerate(pages, 1):
        page.views.append(Placed(frame_of(subject, page, f"{number}/{len(pages)}"), np.zeros(2)))
    return pages
