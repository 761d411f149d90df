"""Elevations of trusses and braced frames."""

from collections.abc import Hashable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
import shapely

from analysis.arrays import Floats
from analysis.geometry.shapes import Bar
from analysis.model.parts import Part
from bimstruct.cutting import Eye, facing
from bimstruct.drawings.cages import rightwards
from bimstruct.drawings.grids import draw_lines
from bimstruct.drawings.lettering import listed, width
from bimstruct.drawings.levels import in_elevation
from bimstruct.drawings.primitives import SMALL, Layer
from bimstruct.drawings.subject import Subject, alike
from bimstruct.drawings.view import View

_JOINT = 0.3  # m within which members' ends make one joint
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
        return bool(frame.name), frozenset(
            (subject.tag(p), _weld(subject, p), *at.tolist())
            for p, at in zip(frame.parts, places, strict=True)
        )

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
    places = np.sort(nodes[:, 0])
    joints = [own[len(own) // 2] for own in np.split(places, np.flatnonzero(np.diff(places) > _JOINT) + 1)]
    low = view.bounds[0, 1]
    view.chain(joints, y0, low - 6 * mm)
    if len(joints) > 2:
        view.chain([joints[0], joints[-1]], low - 7 * mm, low - 13 * mm)
    rails = [ends[0, 1] for _, _, ends, _ in labels if abs(ends[1, 1] - ends[0, 1]) < 0.001]
    view.chain([nodes[:, 1].min(), *rails, nodes[:, 1].max()], x0, view.bounds[0, 0] - 6 * mm, upright=True)
    for z in dict.fromkeys((nodes[:, 1].min(), nodes[:, 1].max())):
        view.line(Layer.RANGE, [(x1 + 2 * mm, z), (x1 + 22 * mm, z)])
        view.label(subject.level(z), [(x1 + 13 * mm, z + 2.2 * mm)], (x1 + 13 * mm, z), height=SMALL)
    lines = subject.lines_across(eye, x0 - 0.5, x1 + 0.5)
    draw_lines(view, lines, y0, max(y1, view.bounds[1, 1]) + 2 * mm)
    title = (
        "Truss " + listed(frame.name.split()[-1] for frame in same)
        if name
        else f"Frame {subject.where(parts)}"
    )
    sizes = "; ".join(f"{subject.tags(own)}: {subject.size(own[0])}" for own in alike(unsized, subject.size))
    welded = alike(parts, partial(_weld, subject))
    where = "; ".join(subject.where(frame.parts) for frame in same)
    view.caption(
        title,
        f"{len(same)} thus: {where}. Dimensions are between the joints, and levels are of the axes.",
        sizes,
        "Weld sizes are a guide for the fabricator." * any(_weld(subject, part) for part in parts),
        *(f"{subject.tags(own)}: {_weld(subject, own[0])}." for own in welded if _weld(subject, own[0])),
    )


def _weld(subject: Subject, part: Part) -> str:
    weld = subject.dossier.entries[part.id].get("steel", {}).get("weld", {})
    if "leg_mm" not in weld:
        return f"end welds not sized, as {weld['reason']}" if weld else ""
    leg, heel, toe, gusset = (
        subject.measures.size(weld[f"{key}_mm"] / 1e3) for key in ("leg", "heel", "toe", "gusset")
    )
    lengths = f"{heel} along each edge" if heel == toe else f"{heel} at the heel and {toe} at the toe"
    faces = "both faces" if weld.get("faces") == 2 else "one face"
    across = " and across the end" if weld.get("across_mm") else ""
    return f"at each end a {leg} fillet, {lengths}{across}, on {faces} of a gusset at least {gusset} thick"
