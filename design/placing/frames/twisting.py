"""Turns a hooked bar about its own length, as a fixer does, until its tails pass beside other bars."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from scipy.spatial.transform import Rotation

from design.placing.bars import Bars
from design.placing.concrete import SLACK
from design.placing.frames.crowd import (
    CAGE,
    SINGLE,
    Rods,
    cage_of,
    clashes,
    grouped,
    joined,
    line_of,
    rods_of,
)
from design.placing.frames.members import Caged
from design.placing.frames.sounding import Surroundings

_ANGLES = {"beam": (3, 6, 9, 13, 18, 24), "column": (3, 6, 9, 13, 18, 24, 27, 30, 35, 45, 60)}  # degrees
_TWISTS = {role: np.radians([0, *np.outer(angles, (1, -1)).flat]) for role, angles in _ANGLES.items()}
_HOOK = np.radians(50)  # a gentler bend follows the next beam, and must keep its plane
_Met = Callable[[Rods], list[tuple[int, int]]]


def _covered(bar: Bars, main: int, cover: float, concrete: Surroundings) -> bool:
    """Its legs, but for the main one, which has not moved."""
    for leg, (start, way, length) in enumerate(zip(bar.corners, bar.ways, bar.legs, strict=False)):
        if leg != main:
            up = bar.ways[leg + (1 if leg < main else -1)]
            runs = concrete.runs(start[None], way, up, cover + bar.diameter / 2, cover)
            (first,), (last,) = runs.around(1, length / 2)
            if not (first <= SLACK and last >= length - SLACK):
                return False
    return True


def _twisted(bar: Bars, member: Caged, concrete: Surroundings, met: _Met) -> Bars:
    """By the least angle at which it meets the fewest bars, and keeps its cover."""
    if bar.turns.min() < _HOOK:
        return bar
    main = int((bar.legs * (np.abs(bar.ways @ member.axes[0]) > 0.99)).argmax())
    twists = _TWISTS[member.piece.role]
    pivot, turns = bar.corners[main], Rotation.from_rotvec(np.outer(twists, bar.ways[main])).as_matrix()
    lines = pivot + (line_of(bar) - pivot) @ turns
    ends = np.stack([lines[:, :-1], lines[:, 1:]], axis=2).reshape(-1, 2, 3)
    twist = np.arange(len(ends)) // (lines.shape[1] - 1)
    pairs = met(Rods(ends, np.full(len(ends), bar.diameter / 2), -1 - twist))
    counts = np.bincount([-1 - own for own, _ in pairs], minlength=len(twists))
    better = (index for index in np.argsort(counts, kind="stable") if counts[index] < counts[0])
    turned = (replace(bar, corners=pivot + (bar.corners - pivot) @ turns[index]) for index in better)
    cover = member.site.designs[bar.host].cover or member.cover
    return next((one for one in turned if _covered(one, main, cover, concrete)), bar)


def _singles(groups: Sequence[Bars]) -> list[Bars]:
    return [
        replace(bars, corners=bars.corners + offset, offsets=SINGLE)
        for bars in groups
        for offset in bars.offsets
    ]


def untangled(
    groups: list[Bars], number: int, member: Caged, concrete: Surroundings, others: Rods
) -> tuple[list[Bars], Rods]:
    """One cage's bars and their rods.

    A column's bars lap with each other and with the others. A beam's top and bottom hooks share a plane.
    """
    own = before = cage_of(groups, number)
    hooked = [bool(bars.radius) for bars in groups]
    if not any(hooked):
        return groups, own

    def met(rods: Rods, but: int = -1) -> list[tuple[int, int]]:
        if member.piece.role == "beam":
            return clashes(rods, others.near(rods))
        return clashes(rods, joined([own.take(own.bar != but), others]).near(rods), laps=True)

    hooks = own.take(np.repeat(hooked, [bars.count for bars in groups])[own.bar % CAGE])
    tangled = sorted({bar for bar, _ in met(hooks)})
    singles = _singles(groups) if tangled else []
    for index in tangled:
        bar = _twisted(singles[index % CAGE], member, concrete, partial(met, but=index))
        if bar is not singles[index % CAGE]:
            singles[index % CAGE] = bar
            own = joined(
                [own.take(own.bar != index), rods_of(line_of(bar), bar.offsets, bar.diameter, index)]
            )
    if own is before:
        return groups, own
    groups = grouped(singles)
    return groups, cage_of(groups, number)
