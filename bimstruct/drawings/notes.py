"""The general notes and the index."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence

from bimstruct.drawings.frame import WARNING
from bimstruct.drawings.lettering import listed
from bimstruct.drawings.page import Page
from bimstruct.drawings.primitives import Layer
from bimstruct.drawings.subject import FLAGS, Subject, alike
from bimstruct.drawings.tables import Row, table
from bimstruct.drawings.view import View
from bimstruct.omissions import NOT_APPLIED, NOT_CHECKED, omissions
from bimstruct.results.numbers import Json

_COLUMNS, _BETWEEN = 3, 18.0  # of notes, and the mm between them
_MOST_FINDINGS = 40
BARS = (
    "A call-up gives the number of bars, their size, their mark in brackets and their greatest spacing. "
    "The bar bending schedule gives each mark's shape."
)
RANGES = (
    "One bar of each group is drawn, with its hooks turned flat. A dot joins it to the range line, which "
    "runs from the group's first bar to its last."
)
FACES = (
    "In a call-up, B1 and T1 are the outer bottom and top layers, and B2 and T2 the inner. NF and FF are the "
    "near and far faces. EF is each face, and the number is then that of both."
)
PULLED = (
    "Main bars are drawn again beside their member, with their cut length L. Of links, the first and last of "
    "each range are drawn. Lapped bars are drawn on one line. Members of one mark whose laps or hooks "
    "differ have a detail each, which says where they are."
)


def general_notes(subject: Subject, shown: Collection[str]) -> list[View]:
    """`shown` are the GlobalIds on the plans and details."""
    data = subject.dossier.data
    findings = [each for each in data["findings"] if each["severity"] != "info"]
    rest = len(findings) - _MOST_FINDINGS
    left = [each for each in data["assumptions"] if each["value"] in (NOT_APPLIED, NOT_CHECKED)]
    sections: dict[str, Sequence[str | tuple[str, Layer]]] = {
        "Status": list(_status(subject)),
        "Not checked: the engineer must see to these": [
            *(each["message"] for each in left),
            *(f"{kind}: {text}." for kind, text in omissions(data)),
        ],
        "Not drawn": list(_left_out(subject, shown)),
        "Basis of design": [
            *(each["message"] for each in data["findings"] if each["kind"] == "design_basis"),
            *(
                f"{listed(map(subject.mark, own))}: {subject.material(own[0])}."
                for own in alike(subject.parts, subject.material)
            ),
            f"Bars yield at {subject.measures.stress(subject.dossier.basis.rebar)}.",
        ],
        "Reading the drawings": [
            _grid(subject),
            "Levels are those of the model. Do not scale.",
            BARS,
            RANGES,
            FACES,
            PULLED,
        ],
        "Warnings": [_warning(subject, each) for each in findings[:_MOST_FINDINGS]]
        + [f"The report has {rest} more."] * (rest > 0),
        "Assumed": [each["message"] for each in data["assumptions"] if each not in left],
    }
    wide, high = subject.room
    room = (wide - _BETWEEN * (_COLUMNS - 1)) / _COLUMNS - 1, high
    views = []
    for number, (title, notes) in enumerate(
        ((title, notes) for title, notes in sections.items() if notes), 1
    ):
        penned = ((note, Layer.NOTE) if isinstance(note, str) else note for note in notes)
        rows = [Row((f"{number}.{count}", note), layer) for count, (note, layer) in enumerate(penned, 1)]
        views += table(subject.measures, f"{number}  {title}", (), rows, room)
    return views


def index(subject: Subject, pages: Sequence[Page]) -> list[View]:
    rows = [Row((page.number, page.title)) for page in pages]
    return table(
        subject.measures,
        "Index of sheets",
        ("Sheet", "Title"),
        rows,
        (subject.room[0] / _COLUMNS - _BETWEEN, subject.room[1]),
    )


def _warning(subject: Subject, finding: Json) -> tuple[str, Layer]:
    marks, text = subject.marks(finding["global_ids"]), subject.with_marks(finding["message"])
    return f"{marks}: {text}" if marks else text, Layer.FAILS if finding[
        "severity"
    ] == "error" else Layer.NOTE


def _status(subject: Subject) -> Iterator[str | tuple[str, Layer]]:
    yield f"{WARNING}. A program drew these sheets from the same results as the report."
    counts = Counter(layer for part in subject.parts for layer in subject.flags(part))
    passing = len(subject.parts) - counts[Layer.FAILS] - counts[Layer.NOT_DESIGNED]
    yield f"Of {len(subject.parts)} members, {passing} pass, for the loads and assumptions below."
    for layer, word in FLAGS.items():
        if marks := [subject.mark(part) for part in subject.parts if layer in subject.flags(part)]:
            yield f"{word} ({len(marks)}): {listed(marks)}.", layer


def _left_out(subject: Subject, shown: Collection[str]) -> Iterator[str | tuple[str, Layer]]:
    unmarked = [each for each in subject.dossier.data["elements"] if not each["mark"]]
    lost = [each for each in unmarked if each["status"] == "not_designed"]
    for same in alike(lost, lambda each: each["reason"]):
        names = ", ".join(each["name"] or each["global_id"] for each in same)
        yield f"NOT DESIGNED ({len(same)}), as {same[0]['reason']}: {names}.", Layer.NOT_DESIGNED
    if others := len(unmarked) - len(lost):
        yield f"Elements that are not structure, or are ignored ({others}). The report lists them."
    if missing := [part for part in subject.parts if part.id not in shown]:
        yield f"These are in the schedules only: {subject.tags(missing)}."
    if subject.undrawn:
        yield f"The views of these could not be made: {'; '.join(subject.undrawn)}."
    if bare := [
        p for p in subject.parts if any(id(bars) not in subject.called for _, bars in subject.cage(p))
    ]:
        yield f"Some bars of these are in the bar bending schedule only: {subject.tags(bare)}."
    if bare := [p for p in subject.parts if subject.dossier.designs[p.id].bars and not subject.cage(p)]:
        yield f"The bars of these are in the schedules' remarks only: {subject.tags(bare)}."
    if any(part.fabric.family == "steel" for part in subject.parts):
        yield "Steel connections other than base plates. They are left to the fabricator."
    yield "Construction and movement joints, chairs, spacers, blinding, grout and temporary works."


def _grid(subject: Subject) -> str:
    angle = subject.place.angle
    turned = f" Its x axis is {angle:.2f}° anticlockwise from the model's." if abs(angle) > 0.005 else ""
    source = (
        "derived from the columns and walls, as the model has none that is square to them"
        if subject.grid.derived
        else "the model's"
    )
    names = [min(lines.items()) for lines in subject.grid.square]
    at = subject.axes[:2, :2].T @ [place for place, _ in names] + subject.dossier.study.building.origin[:2]
    x, y = map(subject.measures.length, at.tolist())
    return (
        f"The grid is {source}.{turned} {names[0][1]}/{names[1][1]} is at x = {x}, y = {y} in the model. "
        "A figure in brackets after a line's name is a distance from it, to the right or up the plan."
    )
