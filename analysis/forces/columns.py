"""A column's design forces, unbraced lengths and end restraint."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import numpy as np
from shapely import Polygon

from analysis.arrays import Floats
from analysis.forces.members import ColumnForces, Unbraced
from analysis.forces.solved import Forces
from analysis.idealise.loading import ALONG_X, ALONG_Y
from analysis.idealise.stiffness import bending_factor, rigidity
from analysis.idealise.webs import core_thickness
from analysis.load_path.pieces import GROUND, Joint, Piece
from analysis.load_path.runs import Group

FOOTING_PSI = 1.0  # no real footing is wholly fixed
_CRACKING = 2.0  # stability is judged on cracked stiffness, about half the uncracked
_SLAB_WIDTH = 0.4  # the width of slab that restrains a column, as a share of its span


@dataclass(frozen=True, eq=False)
class _Level:
    """Where a run of columns is held, or ends."""

    at: float
    low: float  # the faces of what holds it
    high: float
    floor: float  # sum(EI/L) of the floor; inf at a foundation
    drift: Floats  # by case, under that case applied sideways


def column_forces(column: Piece, run: Group, forces: Forces) -> ColumnForces:
    stations, values = forces.along(column.index)
    outline = column.bar.section.outline
    assert isinstance(outline, Polygon)
    lengths = [length for axis in ("y", "z") for length in _lengths(column, run, forces, axis, stations)]
    return ColumnForces(outline, column.bar.length, stations, values, tuple(lengths))


def _lengths(
    column: Piece, run: Group, forces: Forces, axis: Literal["y", "z"], stations: Floats
) -> list[Unbraced]:
    sway = column.bar.axes[2 if axis == "y" else 1]
    run, levels = _levels_near(column, run, forces, sway, stations)
    stiffness = [_stiffness(column, run, forces, sway, a.at, b.at) for a, b in pairwise(levels)]
    pinned = [end == "pinned" for end in column.part.given.ends or ("fixed", "fixed")]
    cracked, lengths = bending_factor(column, forces.options) < 1, []
    for number, (low, high) in enumerate(pairwise(levels)):
        psi = [_psi(levels[at], sum(stiffness[max(at - 1, 0) : at + 1])) for at in (number, number + 1)]
        at_ends = low.at < stations[0] + 0.01, high.at > stations[-1] - 0.01
        psi = [
            np.inf if hinge and here else value
            for value, hinge, here in zip(psi, pinned, at_ends, strict=True)
        ]
        height = high.at - low.at
        index = np.abs(high.drift - low.drift) / height * (1.0 if cracked else _CRACKING)
        clear = max(high.low - low.high, 0.05)
        lengths.append(Unbraced(axis, low.at, high.at, clear, (psi[0], psi[1]), tuple(index.tolist())))
    own = [
        length for length in lengths if length.end > stations[0] + 1e-3 and length.start < stations[-1] - 1e-3
    ]
    return own or [min(lengths, key=lambda length: abs(length.start + length.end - 2 * stations[0]))]


def _psi(level: _Level, columns: float) -> float:
    if np.isinf(level.floor):
        return FOOTING_PSI
    return columns / level.floor if level.floor > 0 else np.inf


def _stiffness(column: Piece, run: Group, forces: Forces, sway: Floats, low: float, high: float) -> float:
    middle = column.bar.at((low + high) / 2)
    piece = min(run, key=lambda piece: np.linalg.norm(piece.nearest(middle[None]) - middle))
    shares = (piece.bar.axes[[2, 1]] @ sway) ** 2
    return float(rigidity(forces.analytical.bars[piece.index], forces.options) @ shares) / (high - low)


def _levels_near(
    column: Piece, run: Group, forces: Forces, sway: Floats, stations: Floats
) -> tuple[Group, list[_Level]]:
    """The run and its levels; only two pieces each way, if they cover the neighbouring lengths too."""
    ordered = sorted(run, key=lambda piece: piece.low)
    place = ordered.index(column)
    near = tuple(ordered[max(place - 2, 0) : place + 3])
    levels = _levels(column, near, forces, sway)
    below = near[0] is ordered[0] or sum(level.low < stations[0] + 0.1 for level in levels) > 2
    above = near[-1] is ordered[-1] or sum(level.high > stations[-1] - 0.1 for level in levels) > 2
    return (near, levels) if below and above else (run, _levels(column, run, forces, sway))


def _drifts(column: Piece, sway: tuple[float, ...], forces: Forces) -> Floats:
    """(cases, nodes)."""
    along_x, along_y = (forces.first.moved(column.index, cases) for cases in (ALONG_X, ALONG_Y))
    return forces.likeness @ ((along_x * sway[0] + along_y * sway[1]) @ np.array(sway))


def _levels(column: Piece, run: Group, forces: Forces, sway: Floats) -> list[_Level]:
    found, nodes, way = [], [], tuple(sway.tolist())
    for piece in run:
        member = forces.analytical.bars[piece.index]
        at = column.bar.along(member.points)
        drifts = forces.once(_drifts, piece, way)
        nodes += [_Level(s, s, s, 0.0, drift) for s, drift in zip(at.tolist(), drifts.T, strict=True)]
        for joint in forces.around[piece.index]:
            if (held := forces.once(_restraint, piece, joint, way)) is not None:
                node = member.at_joint[joint][0]
                centre = float(column.bar.along(joint.on(joint.other(piece.index)))[0])
                low, high = min(centre - held[1], at[node]), max(centre + held[1], at[node])
                found.append(_Level(float(at[node]), float(low), float(high), held[0], drifts[:, node]))
    ends = [min(nodes, key=lambda level: level.at), max(nodes, key=lambda level: level.at)]
    levels: list[_Level] = []
    for level in sorted(found, key=lambda level: level.at):
        if levels and level.low <= levels[-1].high + 0.05:
            last = levels.pop()
            level = _Level(
                last.at,
                min(last.low, level.low),
                max(last.high, level.high),
                last.floor + level.floor,
                last.drift,
            )
        levels.append(level)
    before = [ends[0]] if not levels or ends[0].at < levels[0].low - 0.05 else []
    after = [ends[1]] if not levels or ends[1].at > levels[-1].high + 0.05 else []
    levels = before + levels + after
    return levels if len(levels) > 1 else ends


def _restraint(
    column: Piece, joint: Joint, sway: tuple[float, ...], forces: Forces
) -> tuple[float, float] | None:
    """EI/L and half the depth of what holds a column against swaying this way, if this joint does."""
    index = joint.other(column.index)
    if index == GROUND or forces.pieces[index].part.founding:
        return np.inf, 0.0
    other = forces.pieces[index]
    if other.upright:
        stands_on_wall = other.role == "wall" and joint.carried == column.index and joint.bearing
        return (0.0, 0.0) if stands_on_wall else None
    half = other.half(column.bar.axes[0])
    rigid = not joint.hinged and "pinned" not in (other.part.given.ends or ())
    if not other.is_bar:
        plate = (
            other.part.fabric.modulus
            * core_thickness(other) ** 3
            / 12
            * bending_factor(other, forces.options)
        )
        return _SLAB_WIDTH * plate * rigid, half
    member = forces.analytical.bars[index]
    in_line = float(other.bar.axes[0] @ sway) ** 2
    if in_line < 0.1 and not any(forces.pieces[j.carried].role == "slab" for j in forces.around[index]):
        return None
    # A beam restrains the joint on each side where something holds its far end.
    here = float(other.bar.along(joint.on(index))[0])
    held = [j for j in forces.around[index] if j.carried == index and j is not joint]
    steps = np.array([float(other.bar.along(j.on_carried).mean()) - here for j in held])
    spans = [np.abs(side).min() for side in (steps[steps > 0.5], steps[steps < -0.5]) if len(side)]
    return float(
        rigidity(member, forces.options)[0] * in_line * rigid * sum(1 / span for span in spans)
    ), half
