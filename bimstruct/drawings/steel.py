"""Elevations of trusses and braced frames, and details of base plates."""

from collections.abc import Hashable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
import shapely

from analysis.arrays import Floats
from analysis.geometry.shapes import Bar
from analysis.model.parts import Part
from bimstruct.drawings.cages import Eye, facing, rightwards
from bimstruct.drawings.cuts import point_at
from bimstruct.drawings.grids import draw_lines
from bimstruct.drawings.lettering import width
from bimstruct.drawings.levels import in_elevation
from bimstruct.drawings.primitives import SMALL, TEXT, Layer
from bimstruct.drawings.subject import Subject, alike
from bimstruct.drawings.view import View

_PLANE = 0.6  # m within which members lie in one frame


class Frame(NamedTuple):
    name: str  # of a truss
    eye: Eye
    parts: list[Part]


def _ends(parts: Sequence[Part]) -> Floats:
    return np.array([end for p in parts for s in p.shapes if isinstance(s, Bar) for end in (s.start, s.end)])


def _eye(subject: Subject, parts: Sequence[Part]) -> Eye:
    ends = _ends(parts)
    way = np.linalg.svd((ends - ends.mean(axis=0)) * (1, 1, 0), full_matrices=False)[2][0]
    right = rightwards(way, subject.axes) if np.ptp(ends @ way) > 0.01 else subject.axes[0]
    return facing(ends[(ends @ right).round(3).argmin()] * (1, 1, 0), right)


def frame_elevations(subject: Subject) -> Iterator[list[View]]:
    bars = [part for part in subject.parts if part.framed and len(_ends([part]))]
    trusses = alike((part for part in bars if subject.truss(part)), subject.truss)
    trusses.sort(key=lambda own: int(subject.truss(own[0]).split()[-1]))
    frames = [Frame(subject.truss(own[0]), _eye(subject, own), own) for own in trusses]
    left = [part for part in bars if in_elevation(subject, part) and not subject.truss(part)]
    left.sort(key=lambda part: -round(float(np.ptp(_ends([part])[:, :2], axis=0).max()), 2))
    ends = {part.id: _ends([part]) for part in bars}
    while left:
        eye = _eye(subject, left[:1])
        flat = {part.id for part in bars if np.abs(eye.local(ends[part.id])[:, 2]).max() < _PLANE} | {
            left[0].id
        }
        own = [part for part in left if part.id in flat]
        reach = eye.local(_ends(own))[:, 0]
        beside = [p for p in bars if p.id in flat and not subject.truss(p) and not subject.cage(p)]
        low, high = reach.min() - _PLANE, reach.max() + _PLANE
        parts = [p for p in beside if p in own or low < eye.local(ends[p.id])[:, 0].mean() < high]
        frames.append(Frame("", Eye(eye.origin + eye.axes[0] * reach.min(), eye.axes), parts))
        left = [part for part in left if part.id not in flat]

    def likeness(frame: Frame) -> Hashable:
        places = (
            np.rint(frame.eye.local(ends[part.id])[:, :2].mean(axis=0) * 50 + 0.123) for part in frame.parts
        )
        return frozenset((subject.tag(p), *at.tolist()) for p, at in zip(frame.parts, places, strict=True))

    for same in alike(frames, likeness):
        yield subject.attempt(same[0].name or "A braced frame", partial(_detail, subject, same))


def _detail(subject: Subject, same: Sequence[Frame]) -> list[View]:
    size = np.ptp(same[0].eye.local(_ends(same[0].parts))[:, :2], axis=0)
    view = subject.fitted(50, size * 1.06, partial(_elevation, subject, same))
    for frame in same:
        subject.stand_for(view, frame.parts, ())
    return [view]


def _elevation(subject: Subject, same: Sequence[Frame], view: View) -> None:
    (name, eye, parts), mm = same[0], view.mm
    labels = []
    for part in parts:
        for bar in (shape for shape in part.shapes if isinstance(shape, Bar)):
            ring = shapely.get_coordinates(bar.section.outline) @ bar.axes[1:]
            hull = shapely.multipoints(
                eye.local(np.vstack([bar.start + ring, bar.end + ring]))[:, :2]
            ).convex_hull
            view.outline(subject.pen(Layer.COLUMN if part.role == "column" else Layer.BEAM, part), hull)
            ends = eye.local(np.array([bar.start, bar.end]))[:, :2]
            length = max(float(np.linalg.norm(ends[1] - ends[0])), 0.01)
            labels.append((length, part, ends, min(hull.area / length / 2, 0.5)))
    (x0, y0), (x1, y1) = view.bounds.tolist()
    unsized = []
    for length, part, ends, half in sorted(labels, key=lambda label: round(label[0], 2)):
        text = f"{subject.tag(part, short=True)} {subject.size(part)}"
        if (width(text, SMALL) + 6) * mm > length:
            text = subject.tag(part, short=True)
            unsized.append(part)
        view.beside(text, ends, half, subject.pen(Layer.NOTE, part), SMALL)
    nodes = eye.local(_ends(parts))
    posts = [ends[0, 0] for _, _, ends, _ in labels if abs(ends[1, 0] - ends[0, 0]) < 0.01]
    low = view.bounds[0, 1]
    view.chain([nodes[:, 0].min(), *posts, nodes[:, 0].max()], y0, low - 6 * mm)
    if posts:
        view.chain([nodes[:, 0].min(), nodes[:, 0].max()], low - 7 * mm, low - 13 * mm)
    view.chain([nodes[:, 1].min(), nodes[:, 1].max()], x0, view.bounds[0, 0] - 6 * mm, upright=True)
    for z in dict.fromkeys((nodes[:, 1].min(), nodes[:, 1].max())):
        view.line(Layer.RANGE, [(x1 + 2 * mm, z), (x1 + 22 * mm, z)])
        view.label(subject.level(z), [(x1 + 13 * mm, z + 2.2 * mm)], (x1 + 13 * mm, z), height=SMALL)
    lines = subject.grid.along(
        *(np.array([eye.origin, eye.axes[0]]) @ subject.axes[:2].T), x0 - 0.5, x1 + 0.5
    )
    draw_lines(view, lines, y0, max(y1, view.bounds[1, 1]) + 2 * mm)
    title = ", ".join(frame.name for frame in same if frame.name).capitalize() or "Frame elevation"
    sizes = "; ".join(f"{subject.tags(own)}: {subject.size(own[0])}" for own in alike(unsized, subject.size))
    places = "; ".join(subject.where(frame.parts) for frame in same)
    view.caption(
        title,
        f"{len(same)} thus: {places}. Dimensions and levels are to the members' axes.",
        sizes,
        *_welds(subject, parts if name else ()),
    )


def _welds(subject: Subject, parts: Sequence[Part]) -> Iterator[str]:
    def weld(part: Part) -> str:
        sizes = subject.dossier.entries[part.id].get("steel", {}).get("weld", {})
        named = ((key[:-3].replace("_", " "), mm) for key, mm in sorted(sizes.items()) if key.endswith("_mm"))
        return ", ".join(f"{name} {subject.measures.size(mm / 1e3)}" for name, mm in named if mm)

    for own in alike(filter(weld, parts), weld):
        yield f"Fillet welds at each end of {subject.tags(own)}: {weld(own[0])}."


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
