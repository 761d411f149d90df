"""The bars of a beam or column: in their places, and pulled out beside it where each can be seen whole."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from analysis.arrays import Floats
from bimstruct.cutting import Eye, centre_line
from bimstruct.drawings.cages import call_up, pitch_of
from bimstruct.drawings.dots import middles
from bimstruct.drawings.lettering import width
from bimstruct.drawings.primitives import SMALL, Layer
from bimstruct.drawings.subject import alike
from bimstruct.drawings.view import View
from design.placing.bars import Bars
from design.placing.building import Marked

_UPRIGHT = np.array([[0.0, 1.0], [-1.0, 0.0]])  # from along and across a column to the view's axes


class _Strip(NamedTuple):
    """Along the member and across it."""

    layer: Layer
    line: Floats
    text: str


def _is_link(each: Marked) -> bool:
    return each.bars.of.role == "link"


def draw_in_place(view: View, eye: Eye, cage: Sequence[Marked], upright: bool) -> dict[str, list[float]]:
    """Of links, the first and last of each group. Gives where the "top" and the "other" main bars end."""
    stops, drawn, axis = defaultdict[str, list[float]](list), set(), int(upright)
    for each in cage:
        bars = each.bars
        offsets = (bars.offsets @ eye.axes[:2].T).round(3)
        if _is_link(each):
            corners = eye.local(bars.corners)[:, :2]
            line = corners[[corners[:, 1 - axis].argmin(), corners[:, 1 - axis].argmax()]]
            offsets = offsets[[offsets[:, axis].argmin(), offsets[:, axis].argmax()]]
        else:
            line = eye.local(centre_line(bars))[:, :2]
            ends = line[:, axis].min() + offsets[:, axis].min(), line[:, axis].max() + offsets[:, axis].max()
            stops["top" if bars.of.role == "top" else "other"] += ends
        lines = line + offsets[:, None]
        for own, rounded in zip(lines, np.rint(lines * (3 / view.mm)) + 0.0, strict=True):
            if (key := rounded.tobytes()) not in drawn:
                drawn.add(key)
                view.line(Layer.LINK if _is_link(each) else Layer.BAR, own)
    return stops


def pull_out(view: View, eye: Eye, cage: Sequence[Marked], upright: bool, side: int) -> None:
    """In rows above a beam (side 1), or below it or to the right of a column (side -1)."""
    turn, mm = _UPRIGHT if upright else np.eye(2), view.mm
    edge = (view.bounds @ turn.T)[:, 1]
    level = edge.max() + mm if side > 0 else edge.min() - mm
    labels = []
    for links in (True, False):
        own = [each for each in cage if _is_link(each) == links]
        for row in _rows(list((_ranges if links else _bars)(view, eye, own, turn)), mm):
            across = [y for strip in row for y in strip.line[:, 1].tolist()]
            low, high = min(across), max(across)
            height = max(high, 3.8 * mm) - low + 1.5 * mm
            base = (level if side > 0 else level - height) - low + 0.75 * mm
            level += side * height
            for layer, line, text in row:
                view.line(layer, np.add(line, (0, base)) @ turn)
                along = line[:, 0].tolist()
                labels.append((text, (min(along) + max(along)) / 2, base))
    for text, middle, base in labels:
        places = [(middle, base), *((middle + shift * mm, base + 2.1 * mm) for shift in (0, 2, -2, 5, -5))]
        anchor, *places = [(-y, x) for x, y in places] if upright else places
        view.label(text, places, anchor, Layer.CALL_UP, SMALL, 90.0 * upright)


def _bars(view: View, eye: Eye, cage: Sequence[Marked], turn: Floats) -> Iterator[_Strip]:
    """Those of one mark that start together are called up as one."""

    def start(each: Marked) -> tuple[str, str, float]:
        along = eye.local(each.bars.corners + each.bars.offsets[0])[:, :2] @ turn[0]
        return each.shape.mark, each.bars.of.role, round(float(along.min()), 2)

    for same in alike(cage, start):
        lines = [eye.local(centre_line(bars) + bars.offsets[0])[:, :2] @ turn.T for _, bars in same]
        line, (shape, bars) = max(lines, key=lambda line: round(np.ptp(line[:, 1]), 3)), same[0]
        main = int(np.abs(np.diff(line[:, 0])).argmax())
        line[:, 1] -= line[main : main + 2, 1].mean()
        text = call_up(view, bars, {shape.mark: sum(each.bars.count for each in same)})
        role = bars.purpose or ("" if bars.of.role == "longitudinal" else bars.of.role)
        yield _Strip(
            Layer.BAR, line, f"{text} {role}".rstrip() + f", L = {view.measures.length(bars.length)}"
        )


def _ranges(view: View, eye: Eye, cage: Sequence[Marked], turn: Floats) -> Iterator[_Strip]:
    """One for each set of links: those that lie together, such as an outer link and its inner ties."""

    along = {each.bars: (middles(eye, [each]) @ turn[0]).tolist() for each in cage}
    reach = {bars: (min(own), max(own)) for bars, own in along.items()}

    def together(one: Bars, other: Bars) -> bool:
        (a, b), (c, d) = reach[one], reach[other]
        return max(abs(a - c), abs(b - d)) <= 0.05 and one.of.spacing == other.of.spacing

    sets: list[list[Marked]] = []
    for each in sorted(cage, key=lambda each: reach[each.bars]):
        if own := next((own for own in sets if together(own[0].bars, each.bars)), None):
            own.append(each)
        else:
            sets.append([each])
    for own in sets:
        marks, (first, last) = alike(own, lambda each: each.shape.mark), reach[own[0].bars]
        counts = [(same[0], sum(each.bars.count for each in same)) for same in marks]
        pitches = [*[None] * (len(counts) - 1), pitch_of(own[0].bars, along[own[0].bars])]
        text = " + ".join(
            call_up(view, each.bars, {each.shape.mark: count}, pitch)
            for (each, count), pitch in zip(counts, pitches, strict=True)
        )
        tick = 0.7 * view.mm
        line = np.array([(first, -tick), (first, tick), (first, 0), (last, 0), (last, tick), (last, -tick)])
        yield _Strip(Layer.LINK, line, f"{text} {own[0].bars.purpose}".rstrip())


def _rows(strips: Sequence[_Strip], mm: float) -> list[list[_Strip]]:
    """Each goes in the first row that has room for it and its text."""

    def reach(strip: _Strip) -> tuple[float, float]:
        along = strip.line[:, 0].tolist()
        low, high = min(along), max(along)
        over = max(
            (width(strip.text, SMALL) / 2 + 1) * mm - (high - low) / 2, mm * (strip.layer == Layer.BAR)
        )
        return low - over, high + over

    rows: list[list[_Strip]] = []
    ends: list[float] = []
    for (low, high), strip in sorted(((reach(each), each) for each in strips), key=lambda pair: pair[0]):
        number = next((number for number, end in enumerate(ends) if end < low), len(rows))
        if number == len(rows):
            rows.append([])
        rows[number].append(strip)
        ends[number : number + 1] = [high]
    return rows
