"""The bars of slabs, walls and footings: one bar for each group, with a range line and a call-up."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from math import atan2, degrees

import numpy as np

from analysis.arrays import Floats
from bimstruct.cutting import Eye, centre_line
from bimstruct.drawings.cages import call_up, pitch_of
from bimstruct.drawings.dots import draw_dots
from bimstruct.drawings.primitives import SMALL, Layer
from bimstruct.drawings.subject import alike
from bimstruct.drawings.view import View
from design.placing.bars import Bars
from design.placing.building import Marked

Face = Callable[[Bars, Floats], str]  # from some bars and their depths towards the viewer, such as "T1"

_FEW = 3  # bars; groups this small that lie side by side are called up as one, with lengths that vary
_CLEAR = 8.0  # mm between parallel lines, which leaves room for a call-up


@dataclass(eq=False)
class _Row:
    """Parallel bars side by side. Coordinates are along them and across them."""

    bars: Bars
    marks: list[str]
    lines: list[Floats]  # the shape of each bar, from its place
    places: Floats  # (n, 3): along, across and depth, in order across

    @property
    def span(self) -> tuple[float, float]:
        """Of its last bar."""
        along = self.lines[-1][:, 0] + self.places[-1, 0]
        return float(along.min()), float(along.max())


def draw_bars(
    view: View, eye: Eye, cage: Sequence[Marked], face: Face, locate: Callable[[Floats], None] | None = None
) -> None:
    """All lines come first, so that the call-ups can keep off them. `locate` may dimension a bar's ends."""
    rows, scattered = defaultdict[int, list[_Row]](list), []
    for each in cage:
        legs = np.diff(each.bars.corners, axis=0) @ eye.axes[:2].T
        x, y = legs[np.linalg.norm(legs, axis=1).round(3).argmax()].tolist()
        end_on = abs(each.bars.ways[each.bars.legs.argmax()] @ eye.axes[2]) > 0.9
        end_on = end_on and (each.bars.purpose == "starter" or each.bars.of.role == "link")
        if each.bars.purpose == "punching" or end_on or np.hypot(x, y) < 0.05:
            scattered.append(each)
        else:
            angle = round(degrees(atan2(y, x)) * 10) % 1800
            rows[angle].append(_row(each, eye, angle))
    lanes = defaultdict[int, list[tuple[float, float, float]]](list)
    labels = [
        _draw(view, row, angle, lanes, face)
        for angle in sorted(rows)
        for row in sorted(_regrouped(rows[angle]), key=lambda row: round(np.ptp(row.places[:, 1]), 2))
    ]
    if locate:
        for _, ends in labels:
            locate(ends)
    draw_dots(view, eye, scattered)
    for text, ends in sorted(labels, key=lambda label: round(float(np.ptp(label[1], axis=0).max()), 2)):
        view.beside(text, ends, 0.0, Layer.CALL_UP, SMALL)


def _turn(angle: int) -> Floats:
    """From the view's axes to those along and across, as rows. The angle is in tenths of a degree."""
    cos, sin = np.cos(np.radians(angle / 10)), np.sin(np.radians(angle / 10))
    return np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]])


def _row(each: Marked, eye: Eye, angle: int) -> _Row:
    """Hooks that point at the viewer are turned flat."""
    bars, axes = each.bars, _turn(angle) @ eye.axes
    corners = (bars.corners - eye.origin) @ axes.T
    main = int(np.abs(np.diff(corners[:, 0])).round(3).argmax())
    base = corners[main : main + 2].mean(axis=0)
    line = (centre_line(bars) - eye.origin) @ axes.T - base
    level = abs(corners[main + 1, 2] - corners[main, 2]) < 0.01
    if level and np.ptp(corners[:, 1]) < 0.02 and bars.of.role != "link":
        line[:, 1] += line[:, 2]
    return _Row(
        bars, [each.shape.mark] * bars.count, [line[:, :2]] * bars.count, bars.offsets @ axes.T + base
    )


def _regrouped(rows: Sequence[_Row]) -> Iterator[_Row]:
    """A group may be spread over a floor, or be one bar of many at a sloping edge."""

    def kind(row: _Row) -> tuple[object, ...]:
        of = row.bars.of
        return row.bars.host, of.size, of.role, row.bars.purpose, round(of.spacing or 0.0, 3)

    for same in alike(rows, kind):
        spacing = same[0].bars.of.spacing
        marked = alike(same, lambda row: row.marks[0])
        runs = sorted((run for own in marked for run in _runs(_joined(own))), key=lambda r: r.places[0, 1])
        chains: list[list[_Row]] = []
        for run in runs:
            if not spacing or len(np.unique(run.places[:, 1].round(2))) > _FEW:
                yield run
            elif chain := next((each for each in chains[::-1] if _follows(each[-1], run, spacing)), None):
                chain.append(run)
            else:
                chains.append([run])
        yield from map(_joined, chains)


def _joined(rows: Sequence[_Row]) -> _Row:
    marks, lines = [m for row in rows for m in row.marks], [line for row in rows for line in row.lines]
    return _Row(rows[0].bars, marks, lines, np.concatenate([row.places for row in rows]))


def _runs(row: _Row) -> Iterator[_Row]:
    """Those that start together, with no wide gap between them."""
    starts = np.rint(row.places[:, 0] * 50 + 0.123)
    order = np.lexsort((row.places[:, 1], starts))
    gaps, apart = np.diff(row.places[order, 1]), np.diff(starts[order]) != 0
    usual, spacing = gaps[~apart & (gaps > 0.04)], row.bars.of.spacing
    pitch = min(max(float(np.median(usual)), spacing), 2 * spacing) if spacing and len(usual) else 0.25
    for own in np.split(order, np.flatnonzero(apart | (gaps > 1.7 * pitch)) + 1):
        yield _Row(row.bars, [row.marks[0]] * len(own), [row.lines[i] for i in own], row.places[own])


def _follows(before: _Row, after: _Row, spacing: float) -> bool:
    (a, b), (c, d) = before.span, after.span
    gap = after.places[0, 1] - before.places[-1, 1]
    return bool(0.02 < gap < 1.7 * spacing and min(b, d) - max(a, c) > 0.6 * max(b - a, d - c))


def _draw(
    view: View, row: _Row, angle: int, lanes: dict[int, list[tuple[float, float, float]]], face: Face
) -> tuple[str, Floats]:
    """Gives the call-up, and the line that it belongs beside."""
    back, mm, across = _turn(angle)[:2, :2], view.mm, row.places[:, 1]
    low, high = float(across.min()), float(across.max())
    middle = len(across) // 2
    reach = row.lines[middle][:, 0] + row.places[middle, 0]
    shown = _clearest(across, low + 0.3 * (high - low), reach.min(), reach.max(), lanes[angle], mm)
    line = row.lines[shown] + row.places[shown, :2]
    start, end, at = float(line[:, 0].min()), float(line[:, 0].max()), float(across[shown])
    view.line(Layer.LINK if row.bars.of.role == "link" else Layer.BAR, line @ back)
    if high - low > 0.5 * mm:
        # The lanes of the bars that cross these are measured along -x or +x of this row.
        sign, square = (-1, angle + 900) if angle < 900 else (1, angle - 900)
        stops = start + (end - start) * np.linspace(0.1, 0.9, 17)
        first, last = sorted((-sign * low, -sign * high))
        x = stops[_clearest(sign * stops, sign * stops[2], first, last, lanes[square], mm)]
        ticks = np.array([(-1, 0), (1, 0), (0, 0)]) * min(mm, (end - start) / 2)
        view.line(Layer.RANGE, np.vstack([np.add(ticks, (x, low)), np.add(ticks[::-1], (x, high))]) @ back)
        view.circle(Layer.BAR, np.array([x, at]) @ back, 0.55 * mm, solid=True)
    depths = row.places[:, 2]
    layer = across[np.abs(depths - depths[0]) < 0.02] if len(np.unique(depths.round(2))) == 2 else across
    text = call_up(view, row.bars, Counter(row.marks), pitch_of(row.bars, layer.tolist()))
    words = (text, face(row.bars, depths), row.bars.purpose or "link" * (row.bars.of.role == "link"))
    return " ".join(filter(None, words)), np.array([(start, at), (end, at)]) @ back


def _clearest(
    places: Floats, wanted: float, start: float, end: float, lane: list[tuple[float, float, float]], mm: float
) -> int:
    """Takes the place nearest to the one wanted, of those that are clear of the lane's other lines."""
    others = [at for at, low, high in lane if low < end + 10 * mm and high > start - 10 * mm]
    clear = np.abs(places[:, None] - [np.inf, *others]).min(axis=1).clip(max=_CLEAR * mm)
    best = int(np.lexsort((np.abs(places - wanted).round(4), -clear.round(4)))[0])
    lane.append((float(places[best]), start, end))
    return best
