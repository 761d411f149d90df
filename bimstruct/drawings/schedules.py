"""The schedules of members and base plates. Every marked member has a row."""

from collections.abc import Callable, Iterator, Mapping, Sequence

import numpy as np
import shapely

from analysis.geometry.shapes import Bar
from analysis.model.parts import Part
from bimstruct.drawings.bases import base_plates
from bimstruct.drawings.cages import summed
from bimstruct.drawings.primitives import Layer
from bimstruct.drawings.subject import FLAGS, Subject, alike
from bimstruct.drawings.tables import Row, table
from bimstruct.drawings.view import View

_KINDS = {
    "Foundation schedule": ("footing", "pile", "ground_slab"),
    "Column schedule": ("column",),
    "Beam and brace schedule": ("beam", "brace"),
    "Wall schedule": ("wall",),
    "Slab and stair schedule": ("slab", "stair"),
}
_HEADS = ("Mark", "No.", "Size", "Length", "Material", "Bars in each", "Links in each", "Cover", "Status")
_SHARED = ("On the grid", "Top level", "Sheets", "Remarks")


def schedules(subject: Subject, sheets: Mapping[str, Sequence[str]]) -> Iterator[list[View]]:
    """`sheets` has the numbers of those that show each member."""
    for title, roles in _KINDS.items():
        cells = {part.id: _cells(subject, part) for part in subject.of_role(*roles)}
        rows = [
            _row(subject, same, [*cells[same[0].id], *_shared(subject, same, sheets)])
            for same in alike(subject.of_role(*roles), lambda part: cells[part.id])  # noqa: B023
        ]
        yield table(subject.measures, title, (*_HEADS, *_SHARED), rows, subject.room)
    yield _plates(subject)


def _row(subject: Subject, parts: Sequence[Part], cells: Sequence[str]) -> Row:
    layer, keys = subject.pen(Layer.NOTE, *parts), [part.id for part in parts]
    return Row([cells[0], str(len(parts)), *cells[1:]], layer, keys)


def _cells(subject: Subject, part: Part) -> tuple[str, ...]:
    cage, measures = subject.cage(part), subject.measures
    cover = subject.dossier.designs[part.id].cover
    length = sum(shape.length for shape in part.shapes if isinstance(shape, Bar))
    main = sorted((each for each in cage if each.bars.of.role != "link"), key=lambda each: each.bars.purpose)
    bars = "; ".join(
        f"{summed(own)} {own[0].bars.purpose}".rstrip() for own in alike(main, lambda each: each.bars.purpose)
    )
    plate = part.role in ("slab", "ground_slab") or len(bars) > 120
    return (
        subject.mark(part),
        _footing(subject, part) if part.role == "footing" else subject.size(part),
        measures.length(length) if length and part.role != "footing" else "",
        subject.material(part),
        "As drawn" if plate and bars else bars,
        summed(each for each in cage if each.bars.of.role == "link"),
        measures.size(cover) if cover and cage else "",
        ", ".join(FLAGS[layer] for layer in subject.flags(part)) or "Pass",
    )


def _footing(subject: Subject, part: Part) -> str:
    plan, length = subject.plan(part), subject.measures.length
    box = shapely.oriented_envelope(plan)
    sides = sorted(np.linalg.norm(np.diff(shapely.get_coordinates(box)[:3], axis=0), axis=1).tolist())
    depth = float(np.ptp(part.body.bounds[:, 2]))
    whole = part.body.volume > 0.99 * box.area * depth
    return " x ".join(map(length, (*sides[::-1], depth))) + ("" if whole else " overall")


def _shared(subject: Subject, parts: Sequence[Part], sheets: Mapping[str, Sequence[str]]) -> list[str]:
    def joined(values: Callable[[Part], Sequence[str]], between: str = ", ") -> str:
        return between.join(dict.fromkeys(each for part in parts for each in values(part) if each))

    def remarks(part: Part) -> list[str]:
        design = subject.dossier.designs[part.id]
        labels = ", ".join(dict.fromkeys(f"{each.role} {each.label}" for each in design.bars))
        return [
            subject.reason(part),
            f"Bars designed but not drawn, spaced in mm: {labels}"
            if labels and not subject.cage(part)
            else "",
        ]

    located = parts[0].role in ("column", "footing", "pile")
    return [
        joined(lambda part: [subject.where([part])]) if located else "",
        ", ".join(dict.fromkeys(map(subject.level, sorted(part.body.bounds[1, 2] for part in parts)))),
        ", ".join(sorted({number for part in parts for number in sheets.get(part.id, ())})),
        joined(remarks, ". "),
    ]


def _plates(subject: Subject) -> list[View]:
    heads = ("Mark", "No.", "Columns", "On the grid", "Plate", "Steel", "Weld", "Rods", "Gauges", "Embedment")
    rows, size = [], subject.measures.size
    for mark, parts in base_plates(subject).items():
        plate = subject.dossier.entries[parts[0].id]["base_plate"]
        own = {key[:-3]: value / 1e3 for key, value in plate.items() if key.endswith("_mm")}
        needs = [
            f"{size(own[f'concrete_{key}_needed'])} {key}"
            for key in ("side", "depth")
            if f"concrete_{key}_needed" in own
        ]
        bars = [
            f"{key.replace('_', ' ')}: {plate[key]}"
            for key in ("upright_bars", "tie_legs_each_way")
            if key in plate
        ]
        cells = [
            mark,
            subject.tags(parts),
            ", ".join(subject.where([part]) for part in parts),
            size(own["width"], own["length"], own["thickness"]),
            subject.measures.stress(plate["plate_MPa"] * 1e6),
            size(own["weld_leg"]),
            f"{plate['rods']} Ø{size(own['rod'])}, {plate['rod_grade']}",
            size(own["gauge_y"], own["gauge_z"]),
            size(own["embedment"]),
            ", ".join(needs),
            "; ".join(bars),
        ]
        rows.append(_row(subject, parts, cells))
    heads_of_concrete = ("Least concrete", "Bars round the rods, not drawn")
    return table(subject.measures, "Base plate schedule", (*heads, *heads_of_concrete), rows, subject.room)
