"""Elevations and sections of concrete beams, columns and piles."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import partial
from itertools import chain
from typing import NamedTuple

import networkx as nx
import numpy as np
import shapely
from scipy.spatial import KDTree

from analysis.arrays import Floats
from analysis.geometry.shapes import Bar
from analysis.model.parts import Part
from bimstruct.cutting import Eye, facing
from bimstruct.drawings.cages import by_shape, reaches, rightwards, signature, size_of
from bimstruct.drawings.cuts import (
    Around,
    Cut,
    around,
    cutter_of,
    draw_cut,
    draw_neighbours,
    mark_cut,
    point_at,
    seen,
)
from bimstruct.drawings.grids import draw_lines, letters
from bimstruct.drawings.plans import layer_of
from bimstruct.drawings.primitives import SMALL, TEXT, Layer
from bimstruct.drawings.pulled import draw_in_place, pull_out
from bimstruct.drawings.subject import Subject, alike
from bimstruct.drawings.view import View
from design.placing.building import Marked

_SUPPORT = 1.3  # m, the widest that a run goes through
# For each section, the shares of the member's length at which it is tried.
_OF_BEAM = ((0.07, 0.15), (0.5, 0.38, 0.62), (0.93, 0.85))
_OF_COLUMN = ((0.55, 0.78, 0.3),)


class Span(NamedTuple):
    part: Part
    bar: Bar
    cage: list[Marked]


class Run(NamedTuple):
    eye: Eye
    spans: Sequence[Span]  # from left to right
    upright: bool = False
    entering: Sequence[Marked] = ()  # the main bars that reach into it from the rest of its line

    @property
    def parts(self) -> list[Part]:
        return list(dict.fromkeys(span.part for span in self.spans))

    @property
    def cage(self) -> list[Marked]:
        return [each for span in self.spans for each in span.cage]

    def ends(self, span: Span) -> Floats:
        return self.eye.local(np.array([span.bar.start, span.bar.end]))[:, :2]


def _spans(subject: Subject, *roles: str) -> list[Span]:
    return [
        Span(part, shape, cage)
        for part in subject.of_role(*roles)
        if subject.cage(part)
        for shape, cage in by_shape(part, subject.cage(part))
        if isinstance(shape, Bar)
    ]


def beam_details(subject: Subject) -> Iterator[list[View]]:
    rank = {part.id: number for number, part in enumerate(subject.parts)}
    runs = [run for line in _lines(_spans(subject, "beam", "brace")) for run in _runs(subject, line)]
    yield from _details(subject, sorted(runs, key=lambda run: sorted(rank[part.id] for part in run.parts)))


def _lines(spans: Sequence[Span]) -> list[list[Span]]:
    """Beams that continue one another, end to end or through a support."""
    ends = np.array([(span.bar.start, span.bar.end) for span in spans]).reshape(-1, 3)
    graph = nx.empty_graph(len(spans))
    for near, far in KDTree(ends).query_pairs(_SUPPORT):
        one, other = spans[near // 2].bar, spans[far // 2].bar
        aside, rise = np.abs(one.axes[1:] @ (ends[far] - ends[near]))
        opposed = (ends[near ^ 1] - ends[near]) @ (
            ends[far ^ 1] - ends[far]
        ) < -0.9999 * one.length * other.length
        outwards = (ends[far] - ends[near]) @ (ends[near] - ends[near ^ 1]) > -0.6 * one.length
        if opposed and outwards and aside < 0.3 * one.section.width and rise < 0.45 * one.section.depth:
            graph.add_edge(near // 2, far // 2)
    return [[spans[index] for index in sorted(line)] for line in nx.connected_components(graph)]


def _runs(subject: Subject, line: Sequence[Span]) -> Iterator[Run]:
    """A line of beams that is longer than the sheet is drawn in several lengths."""
    right = rightwards(line[0].bar.axes[0], subject.axes)
    longest = (subject.room[0] - 90) * subject.measures.scales(50)[0] / 1e3
    lengths: list[list[Span]] = []
    for span in sorted(line, key=lambda span: (span.bar.start + span.bar.end) @ right):
        if not lengths or sum(each.bar.length + 0.5 for each in (*lengths[-1], span)) > longest:
            lengths.append([])
        lengths[-1].append(span)
    for own in lengths:
        run = Run(facing(min(own[0].bar.start, own[0].bar.end, key=lambda end: end @ right), right), own)
        last = run.ends(own[-1])[:, 0].max()
        others = [each for rest in lengths if rest is not own for span in rest for each in span.cage]
        main = [each for each in others if each.bars.of.role != "link"]
        pairs = zip(main, reaches(run.eye, main), strict=True)
        yield run._replace(entering=[each for each, (low, high) in pairs if low < last and high > 0])


def column_details(subject: Subject) -> Iterator[list[View]]:
    def run(span: Span) -> Run:
        axis, side = span.bar.axes[:2]
        return Run(
            facing(span.bar.start, side * (np.sign(side @ rightwards(side, subject.axes)) or 1), axis),
            [span],
            True,
        )

    yield from _details(subject, [run(span) for span in _spans(subject, "column", "pile")])


def _details(subject: Subject, runs: Sequence[Run]) -> Iterator[list[View]]:
    def likeness(run: Run) -> Hashable:
        spans = ((subject.tag(span.part), *run.ends(span).round(2).ravel().tolist()) for span in run.spans)
        return *spans, signature(run.eye, run.cage), signature(run.eye, run.entering)

    drawn: dict[Hashable, View] = {}
    for same in alike(runs, likeness):
        if same[0].cage:
            yield subject.attempt(subject.tags(same[0].parts), partial(_detail, subject, same, drawn))


def _detail(subject: Subject, same: Sequence[Run], drawn: dict[Hashable, View]) -> list[View]:
    run, names, sections, marks = same[0], dict[Hashable, str](), [], []
    cut = cutter_of([*run.cage, *run.entering])
    for span in run.spans:
        size = subject.size(span.part), subject.pen(Layer.NOTE, span.part)
        for found in _cuts(run, span, cut):
            key = size, found.likeness
            if key not in names:
                names[key] = letters(len(names))
                sections.append(_section(subject, span, found, names[key], drawn))
            marks.append((names[key], span, run.eye.local(found.eye.origin)[:2]))
    size = np.ptp(np.concatenate([run.ends(span) for span in run.spans]), axis=0)
    view = subject.fitted(50, size, partial(_elevation, subject, same, marks))
    for each in same:
        subject.stand_for(view, each.parts, each.cage)
    return [view, *sections]


def _cuts(run: Run, span: Span, cut: Callable[[Eye], Cut]) -> Iterator[Cut]:
    """Near each end and the middle of a beam, looking right, or down a column. Clear of laps if possible."""
    bar = span.bar
    sign = 1.0 if run.upright or bar.axes[0] @ run.eye.axes[0] > 0 else -1.0
    right, up = (run.eye.axes[0], -run.eye.axes[2]) if run.upright else (-sign * bar.axes[1], bar.axes[2])
    for shares in (
        _OF_COLUMN if run.upright else _OF_BEAM[:: int(sign)] if bar.length > 1.5 else _OF_BEAM[1:2]
    ):
        tried = (cut(facing(bar.at(share * bar.length), right, up)) for share in shares)
        first = next(tried)
        yield next((one for one in chain([first], tried) if one.dots and not one.lapped), first)


def _section(subject: Subject, span: Span, found: Cut, name: str, drawn: dict[Hashable, View]) -> View:
    """Many runs have the same section, which is kept in `drawn` without its caption."""
    outline = shapely.get_coordinates(span.bar.section.outline)
    turn, part = span.bar.axes[1:] @ found.eye.axes[:2].T, span.part
    corners, upright = (outline @ turn).round(4) + 0.0, part.role not in ("beam", "brace")
    bounds = [*corners.min(axis=0).tolist(), *corners.max(axis=0).tolist()]
    near = None if upright else around(subject, found.eye, [part], bounds, 0.12)
    layer = layer_of(subject, part)
    key = frozenset(map(tuple, corners.tolist())), layer, found.likeness, near and near.likeness
    if key not in drawn:
        shape = shapely.transform(span.bar.section.outline, lambda yz: yz @ turn)
        drawn[key] = subject.fitted(
            20, 2 * np.ptp(corners, axis=0), partial(_draw_section, shape, layer, found, near)
        )
    view = drawn[key].copy()
    view.beyond = {each.id for each in near.parts} if near else set()
    return view.caption(f"Section {name}", "Lapped bars are both counted." * found.lapped, height=TEXT)


def _draw_section(shape: shapely.Geometry, layer: Layer, found: Cut, near: Around | None, view: View) -> None:
    """Nothing is near a column's."""
    bounds, mm = np.reshape(shape.bounds, (2, 2)), view.mm
    view.outline(layer, shape)
    view.keep_clear(bounds)
    if near:
        near.draw(view, shape)
    draw_cut(view, found)
    for face in alike(found.dots, lambda dots: dots[0].bars.of.role if near else ""):
        role, sizes = face[0][0].bars.of.role, alike(face, lambda dots: dots[0].bars.of.size)
        side = {"top": (0, 1), "bottom": (0, -1)}.get(role, (1, 0))
        for same in sizes:
            points = np.concatenate([points for _, points in same])
            first = points[[(points @ np.add(np.multiply(side, 10), 1)).argmax()]]
            text = f"{len(points)} {size_of(same[0][0].bars)}"
            point_at(view, text, points if len(sizes) > 1 else first, bounds, side)
    for same in alike(found.lines, lambda line: line[0].bars.of.size):
        line = max((line for _, line in same), key=lambda line: line[:, 0].max())
        tip = np.array([[line[:, 0].max(), np.interp(0.35, (0, 1), (line[:, 1].min(), line[:, 1].max()))]])
        point_at(view, f"{size_of(same[0][0].bars)} {same[0][0].bars.of.role}", tip, bounds, (1, 0))
    low = view.bounds[0, 1]
    view.chain(bounds[:, 0], bounds[0, 1], low - 5 * mm)
    view.chain(bounds[:, 1], bounds[0, 0], view.bounds[0, 0] - 4 * mm, upright=True)


def _elevation(
    subject: Subject, same: Sequence[Run], cuts: Sequence[tuple[str, Span, Floats]], view: View
) -> None:
    run, mm = same[0], view.mm
    shapes = [_side(run, span) for span in run.spans]
    whole = shapely.union_all(shapes)
    (x0, y0), (x1, y1) = np.reshape(whole.bounds, (2, 2)).tolist()
    draw_neighbours(subject, view, run.eye, run.parts, whole, 0.3 if run.upright else 0.65)
    for span, shape in zip(run.spans, shapes, strict=True):
        view.outline(subject.pen(Layer.COLUMN if run.upright else Layer.BEAM, span.part), shape)
    stops = draw_in_place(view, run.eye, run.cage, run.upright)
    for name, span, at in cuts:
        half = np.array([(x1 - x0) / 2, 0] if run.upright else [0, span.bar.section.depth / 2])
        mark_cut(view, name, np.array([at - half, at + half]), np.array([0, -1] if run.upright else [1, 0]))
    notes = []
    if run.upright:
        notes += ["Dashed bars are in the detail of the member below."] * _draw_from_below(
            subject, view, run, whole
        )
        laps = [y for y in stops["other"] if min(abs(y - y0), abs(y - y1)) > 0.1]
        if any(y0 < y < y1 for y in laps):
            view.chain((y0, y1), x0, view.bounds[0, 0] - 5 * mm, upright=True)
        view.chain([y0, y1, *laps], x0, view.bounds[0, 0] - 5 * mm, upright=True)
        pull_out(view, run.eye, run.cage, True, -1)
    else:
        notes += ["Dashed bars are in the detail of the next beam in line."] * _draw_entering(
            view, run, whole
        )
        faces = [x for shape in shapes for x in shape.bounds[::2]]
        above = [each for each in run.cage if each.bars.of.role == "top"]
        for side, cage, role in (
            (1, above, "top"),
            (-1, [e for e in run.cage if e.bars.of.role != "top"], "other"),
        ):
            inside = [
                x for x in stops[role] if any(a + 0.1 < x < b - 0.1 for a, b in np.reshape(faces, (-1, 2)))
            ]
            if inside or side < 0:
                edge = view.bounds[int(side > 0), 1]
                view.chain([*faces, *inside], edge - side * 2 * mm, edge + side * (3 if side > 0 else 5) * mm)
            pull_out(view, run.eye, cage, False, side)
        top = view.bounds[1, 1]
        for span, shape in zip(run.spans, shapes, strict=True):
            x, text = shape.centroid.x, f"{subject.tag(span.part)}  {subject.size(span.part)}"
            places = [(x, top + rise * mm) for rise in (4, 8, 12)]
            view.label(
                text, places, (x, top), subject.pen(Layer.NOTE, span.part), TEXT if len(text) < 30 else SMALL
            )
        grid = [subject.lines_across(r.eye, x0 - 0.6, x1 + 0.6) for r in same]
        if all(list(each.values()) == list(grid[0].values()) for each in grid):
            draw_lines(view, grid[0], y0 - 2 * mm, view.bounds[1, 1] - 4 * mm)
    subject.caption(view, [each.parts for each in same], *notes)


def _draw_entering(view: View, run: Run, shape: shapely.Geometry) -> bool:
    """Gives whether there are any."""
    window = shape.buffer(0.6).bounds
    for _, bars in run.entering:
        line = shapely.linestrings(run.eye.local(bars.corners + bars.offsets[0])[:, :2])
        for piece in shapely.get_parts(shapely.clip_by_rect(line, *window)):
            view.line(Layer.HIDDEN, shapely.get_coordinates(piece))
    return bool(run.entering)


def _draw_from_below(subject: Subject, view: View, run: Run, shape: shapely.Geometry) -> bool:
    """The starters and lapping bars that rise into a column. Gives whether there are any."""
    (part, bar, _), (x0, y0, x1, y1), lines = run.spans[0], shape.bounds, set()
    for _, bars in subject.cage(
        *(other for other in subject.within(bar.start[None], 0.6) if other is not part)
    ):
        if bars.of.role == "longitudinal" or (bars.purpose == "starter" and not bars.of.spacing):
            corners = run.eye.local(bars.corners)
            for x, y, z in (
                (corners[corners[:, 1].argmax()] + bars.offsets @ run.eye.axes.T).round(2).tolist()
            ):
                if x0 < x < x1 and y0 + 0.1 < y < y1 and abs(z) < bar.section.depth / 2:
                    lines.add((x, y))
    for x, y in sorted(lines):
        view.line(Layer.HIDDEN, [(x, y0 - 0.3), (x, y)])
    return bool(lines)


def _side(run: Run, span: Span) -> shapely.Geometry:
    if len(span.part.shapes) == 1:
        return seen(span.part, run.eye)
    ring = shapely.get_coordinates(span.bar.section.outline) @ span.bar.axes[1:]
    corners = np.vstack([span.bar.start + ring, span.bar.end + ring])
    return shapely.multipoints(run.eye.local(corners)[:, :2]).convex_hull
