"""The anchorage, lap and hook length of every set of bars, and the room that a column has for its laps."""

from dataclasses import replace
from functools import lru_cache
from itertools import combinations, starmap
from math import ceil, dist

import numpy as np

from analysis.forces.members import ColumnForces
from analysis.working import Note, silent
from design.basis import Basis
from design.codes import ConcreteCode
from design.codes.protocol.bond import Embedded
from design.codes.terms import Kind, Materials
from design.detailing.amend import amended
from design.results import BarSet, MemberDesign
from design.sheet import Cases, Sheet

_LOWEST_STOREY = 2.0  # m; the bars of a shorter column run through it without a lap
_UPRIGHT = ("longitudinal", "vertical", "boundary")


def embedded(bars: BarSet, design: MemberDesign, kind: Kind, height: float) -> Embedded:
    """One fully stressed bar of a set, in a member that is cast `height` deep."""
    framed, size = kind in ("beam", "column"), bars.diameter
    link = min((each.diameter for each in design.bars if each.role == "link" and framed), default=0.0)
    cover = (design.cover or size) + link
    pitch = bars.spacing or np.inf
    if len(bars.positions) > 1:
        pitch = min(starmap(dist, combinations(bars.positions, 2)))
    gap = max(pitch - size, 0.0) if np.isfinite(pitch) else 2 * size
    below = 0.0 if bars.role in ("bottom", *_UPRIGHT) else max(height - cover - size, 0.0)
    return Embedded(size, 1.0, cover, round(gap, 4), cover, cover, below, cover, linked=bool(link))


def tension_lap(code: ConcreteCode, mat: Materials, bar: Embedded, note: Note) -> float:
    """With all the bars lapped at one section, and long enough for compression too."""
    return float(max(code.bond.lap(mat, bar, 1.0, note), code.bond.pushed_lap(mat, bar)))


@lru_cache(maxsize=4096)
def lengths_of(code: ConcreteCode, mat: Materials, bar: Embedded) -> tuple[float, ...]:
    """Straight, lapped and hooked, each rounded up to 10 mm."""
    found = code.bond.straight(mat, bar), tension_lap(code, mat, bar, silent), code.bond.hooked(mat, bar)
    return tuple(ceil(length * 100 - 1e-6) / 100 for length in found)


def with_lengths(design: MemberDesign, basis: Basis, kind: Kind, height: float) -> MemberDesign:
    """A length that a set already has is kept. Links are closed, and have none."""

    def measured(bars: BarSet) -> BarSet:
        if bars.role == "link":
            return bars
        straight, lap, hook = lengths_of(basis.code, basis.materials, embedded(bars, design, kind, height))
        return replace(
            bars, anchorage=bars.anchorage or straight, lap=bars.lap or lap, hook=bars.hook or hook
        )

    return replace(design, bars=tuple(map(measured, design.bars)))


def with_column_laps(design: MemberDesign, basis: Basis, column: ColumnForces) -> MemberDesign:
    """A special moment frame laps its bars within the middle half of the clear height (ACI 318 18.7.4)."""
    main = [each for each in design.bars if each.role == "longitudinal"]
    storey = max(column.lengths, key=lambda one: one.clear, default=None)
    if not main or storey is None or storey.clear < _LOWEST_STOREY:
        return design
    special = basis.ductility is not None and basis.ductility.detailing == "special"
    room = storey.clear / 2 if special else max(storey.end - storey.start, storey.clear)

    def evaluate(basis: Basis, note: Note, bar: Embedded) -> tuple[float, float]:
        return tension_lap(basis.code, basis.materials, bar, note), room

    sheet = Sheet(basis)
    formula = "lap ≤ " + ("the middle half of the clear height" if special else "the storey's height")
    for bars in main:
        sheet.check(
            "lap", formula, "mm", evaluate, Cases.one([""], ""), bar=embedded(bars, design, "column", 0.0)
        )
    sheet.advise("lap", ": splice the bars with couplers, or use a larger section with thinner bars")
    return amended(design, sheet, basis)
