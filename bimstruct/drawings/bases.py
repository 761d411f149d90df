"""Details of base plates."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np
import shapely

from analysis.geometry.shapes import Bar
from analysis.model.parts import Part
from bimstruct.drawings.cuts import point_at
from bimstruct.drawings.primitives import TEXT, Layer
from bimstruct.drawings.subject import Subject, alike
from bimstruct.drawings.view import View


def base_plates(subject: Subject) -> dict[str, list[Part]]:
    """The columns on each type of plate, by its mark."""
    entries = subject.dossier.entries
    parts = [part for part in subject.parts if "base_plate" in entries[part.id]]
    kinds = alike(parts, lambda part: (subject.size(part), *sorted(entries[part.id]["base_plate"].items())))
    return {f"BP{number}": own for number, own in enumerate(kinds, 1)}


def plate_details(subject: Subject) -> Iterator[list[View]]:
    for mark, parts in base_plates(subject).items():
        yield subject.attempt(mark, partial(_plate, subject, mark, parts))


def _plate(subject: Subject, mark: str, parts: Sequence[Part]) -> list[View]:
    given = subject.dossier.entries[parts[0].id]["base_plate"]
    own = {key[:-3]: value / 1e3 for key, value in given.items() if key.endswith("_mm")}
    size, scale = subject.measures.size, subject.measures.scales(10)[0]
    x, y, gx, gy = (own[key] / 2 for key in ("width", "length", "gauge_y", "gauge_z"))
    plan, side = View(subject.measures, scale), View(subject.measures, scale)
    section, mm, layer = _upright(parts[0]), plan.mm, subject.pen(Layer.STEEL, *parts)
    plan.box(layer, -x, -y, x, y)
    plan.outline(Layer.COLUMN, section, filled=True)
    for rod in ((i * gx, j * gy) for i in (-1, 1) for j in (-1, 1)):
        plan.circle(Layer.BAR, rod, own["rod"] / 2)
    plan.chain((-x, -gx, gx, x), -y, -y - 7 * mm)
    plan.chain((-x, x), -y - 8 * mm, -y - 15 * mm)
    plan.chain((-y, -gy, gy, y), -x, -x - 7 * mm, upright=True)
    plan.chain((-y, y), -x - 8 * mm, -x - 15 * mm, upright=True)
    thick, deep, head = own["thickness"], own["embedment"], own["anchor_plate"] / 2
    side.box(layer, -y, 0, y, thick)
    _, near, _, far = section.bounds
    side.line(Layer.COLUMN, [(near, thick + 0.2), (near, thick), (far, thick), (far, thick + 0.2)])
    side.line(Layer.BEYOND, [(-y - 0.08, 0), (y + 0.08, 0)])
    for at in (-gy, gy):
        side.box(Layer.LINK, at - own["rod"] / 2, -deep, at + own["rod"] / 2, thick + 2 * own["rod"])
        side.line(Layer.BAR, [(at - head, -deep), (at + head, -deep)])
    bounds = side.bounds
    side.chain((-deep, 0, thick), -y, bounds[0, 0] - 4 * mm, upright=True)
    rods = f"{given['rods']} rods Ø{size(own['rod'])}, {given['rod_grade']}"
    point_at(side, rods, np.array([[gy, -deep / 2]]), bounds, (1, 0))
    point_at(
        side, f"{size(own['anchor_plate'])} anchor plate", np.array([[gy + head, -deep]]), bounds, (1, 0)
    )
    point_at(side, f"{size(own['weld_leg'])} fillet weld", np.array([[far, thick]]), bounds, (1, 0))
    side.caption("Side view", height=TEXT)
    plan.caption(
        f"{mark}: {size(2 * x, 2 * y, thick)}",
        f"{len(parts)} thus, under {subject.tags(parts)} ({subject.size(parts[0])}).",
        "At " + ", ".join(subject.where([part]) for part in parts) + ".",
        layer=subject.pen(Layer.NOTE, *parts),
    )
    subject.stand_for(plan, parts, ())
    return [plan, side]


def _upright(part: Part) -> shapely.Geometry:
    """The column's section with its strong axis across the sheet, as its plate was sized."""
    section = next(shape.section for shape in part.shapes if isinstance(shape, Bar))
    return shapely.transform(
        section.outline, lambda yz: yz[:, ::-1] if section.iz > 1.001 * section.iy else yz
    )
