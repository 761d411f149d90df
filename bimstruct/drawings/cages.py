"""Bars as seen from one side, and what is written beside them."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import pairwise
from statistics import median

import numpy as np

from analysis.arrays import Floats
from analysis.geometry.shapes import Shape
from analysis.load_path.pieces import Piece
from analysis.model.parts import Part
from bimstruct.cutting import Eye, spreads
from bimstruct.drawings.lettering import listed
from bimstruct.drawings.view import View
from design.placing.bars import Bars
from design.placing.building import Marked

_FEW_MARKS = 2


def rightwards(way: Floats, axes: Floats) -> Floats:
    """The level part of a direction, turned so that it is seen from the bottom or the right of the plan."""
    own = axes[:2] @ way
    if np.linalg.norm(own) < 1e-6:
        return axes[0]
    level = way * (1, 1, 0) / np.linalg.norm(own)
    return level * np.sign(own[int(abs(own[1]) > abs(own[0]) + 1e-6)])


def size_of(bars: Bars) -> str:
    return f"Ø{bars.of.size}" if bars.of.size.isdigit() else bars.of.size


def pitch_of(bars: Bars, places: Iterable[float]) -> float | None:
    """The design's spacing, unless the bars at these places along their range lie otherwise."""
    gaps = [b - a for a, b in pairwise(sorted(places)) if b - a > 1.5 * bars.diameter]
    if not bars.of.spacing or not gaps:
        return None
    found = median(gaps)
    return bars.of.spacing if 0.7 * bars.of.spacing <= found <= bars.of.spacing + 0.001 else found


def call_up(view: View, bars: Bars, counts: Mapping[str, int], pitch: float | None = None) -> str:
    """Such as "12 Ø16 (23) @ 200". `counts` are by mark, in their order. Many are listed in the caption."""
    spacing = f" @ {view.measures.spacing(pitch)}" if pitch else ""
    if len(counts) <= _FEW_MARKS:
        return " + ".join(f"{count} {size_of(bars)} ({mark})" for mark, count in counts.items()) + spacing
    view.lists.append(", ".join(f"{count} of " * (count > 1) + mark for mark, count in counts.items()))
    return f"{sum(counts.values())} {size_of(bars)} (list {len(view.lists)}){spacing}"


def summed(cage: Iterable[Marked]) -> str:
    """How many there are of each size, with their marks."""
    counts, marks = Counter[str](), dict[str, set[str]]()
    for shape, bars in cage:
        counts[size_of(bars)] += bars.count
        marks.setdefault(size_of(bars), set()).add(shape.mark)
    return " + ".join(f"{count} {size} ({listed(marks[size])})" for size, count in counts.items())


def reaches(eye: Eye, cage: Sequence[Marked]) -> list[list[float]]:
    """How far each group goes to the left and to the right."""
    return spreads(eye, [bars for _, bars in cage])[:, :2, 0].tolist()


def signature(eye: Eye, cage: Sequence[Marked]) -> Hashable:
    """Equal for cages whose bars of each mark lie in the same places, to 5 mm."""
    places = np.rint(spreads(eye, [bars for _, bars in cage]).reshape(-1, 9) * 200 + 0.123).tolist()
    return tuple(
        sorted((shape.mark, bars.count, *own) for (shape, bars), own in zip(cage, places, strict=True))
    )


def by_shape(part: Part, cage: Sequence[Marked]) -> list[tuple[Shape, list[Marked]]]:
    """Each of a member's bars or panels, with the groups that lie nearest to it."""
    if len(part.shapes) < 2 or not cage:
        return [(shape, list(cage)) for shape in part.shapes]
    middles = np.array([bars.corners.mean(axis=0) + bars.offsets[bars.count // 2] for _, bars in cage])
    gaps = [np.linalg.norm(Piece(0, part, each).nearest(middles) - middles, axis=1) for each in part.shapes]
    owners = np.argmin(gaps, axis=0)
    return [
        (shape, [cage[i] for i in np.flatnonzero(owners == n).tolist()])
        for n, shape in enumerate(part.shapes)
    ]
