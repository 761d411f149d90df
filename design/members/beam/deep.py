"""Deep beams, by struts and ties. They get the checks of ordinary beams too, with no relief near supports.

The lever arm is that of the CEB-FIP rules. A direct strut and a truss with a vertical tie share the shear as
the FIP Recommendations of 1996 divide it.
"""

from typing import NamedTuple

import numpy as np

from analysis.arrays import Floats
from analysis.forces.members import Span
from analysis.working import Note, Num, silent
from design.basis import Basis
from design.codes.protocol.beams import WebSteel
from design.codes.terms import Web
from design.members.beam.task import Task
from design.members.beam.zones import Stretch
from design.members.links import SPACINGS
from design.members.stations import between, weights_at
from design.sheet import Cases, Sheet

_WIDEST_LOAD = 1.0  # m: of a column that the beam carries
_LONGEST_LEVER = 0.85  # of the effective depth, which leaves the rest to the compression chord
_STEEPEST = 0.25  # cot θ
_PAST = 0.05  # m: beyond a carried column, where all of its load is in the shear


class Truss(NamedTuple):
    """The struts and ties of one span."""

    stretch: Stretch
    lever: float
    forces: Floats  # (combination, point, 6)
    cot: Floats  # (combination, 1): of the strut that reaches a support
    links: float  # per metre
    mesh: WebSteel


def _nearest_heavy_load(stretch: Stretch, x: Floats, shear: Floats, concrete: float) -> float:
    """From a support's face to a point load that brings most of the shear, and more than concrete carries.

    Such a load is a fall in shear, beyond what the spread load explains, between stations that are close.
    """
    step, fall = np.diff(x), -np.diff(shear)
    rate = fall[:, step > 1e-3] / step[step > 1e-3]
    spread = np.median(rate, axis=1, keepdims=True) if rate.size else 0.0
    jump = np.abs(fall - spread * step).max(axis=0) * (step <= _WIDEST_LOAD)
    heavy = (x[1:] - step / 2)[jump > max(0.5 * np.abs(shear).max(), concrete)]
    span, half = stretch.span, stretch.supports / 2
    reach = [
        gap
        for gap, kind in zip((heavy - span.start, span.end - heavy), span.ends, strict=True)
        if kind != "free"
    ]
    return float(np.min(reach, initial=np.inf)) - half


def _uncracked(basis: Basis, web: Web, forces: Floats) -> bool:
    """Whether plain concrete would carry these forces, so that no model of struts and ties is needed."""
    mat, tension = basis.materials, np.maximum(forces[..., 0], 0)
    moment = np.abs(forces[..., 4]) + tension * web.height / 6
    return bool(
        (np.abs(forces[..., 2]) <= basis.code.shear.concrete_shear(mat, web, tension) / 2).all()
        and moment.max() <= web.width * basis.code.section.plain_moment(mat, web.height)
    )


def lever_arm(span: Span, height: float) -> float:
    """A cantilever is half of a continuous span."""
    length = (span.end - span.start) * (1 + ("free" in span.ends))
    if "continuous" in span.ends:
        return min(0.2 * (length + 1.5 * height), 0.5 * length)
    return min(0.2 * (length + 2 * height), 0.6 * length)


def _truss(task: Task, stretch: Stretch, forces: Floats, web: Web) -> Truss:
    basis, shear = task.basis, np.abs(forces[..., 2]).max(axis=1, keepdims=True)
    lever = max(min(lever_arm(stretch.span, web.height), _LONGEST_LEVER * task.rough_depth), 1e-3)
    # The shear span runs to the supports' centres, where the moments are not known.
    reach = np.ptp(forces[..., 4], axis=1, keepdims=True) / np.maximum(shear, 1.0) + stretch.supports / 2
    slope = np.clip(reach / lever, _STEEPEST, 2.0)
    hung = np.maximum(2 * slope - 1, 0) / 3
    links = hung * shear / (np.maximum(0.85 * slope - 0.25, 0.1) * lever)
    area, spacing = basis.code.beams.web_steel(web._replace(depth=task.rough_depth))
    mesh = WebSteel(area, max(spacing, SPACINGS[-1]))
    needed = float(links.max()) / basis.code.beams.tie_stress(basis.materials)
    return Truss(stretch, lever, forces, slope * (1 - hung / 2), needed, mesh)


def trusses_of(task: Task) -> list[Truss]:
    """Of each span that the code calls deep."""
    basis, beam, found = task.basis, task.beam, []
    web = Web(beam.width, beam.depth, 0.8 * beam.depth, 0.0)
    concrete = float(basis.code.shear.concrete_shear(basis.materials, web, 0.0))
    for stretch in task.stretches:
        span, weights = stretch.span, between(beam.stations, *stretch.spanning)
        inside = weights @ task.forces
        mirrored = 2 if "free" in span.ends else 1  # a cantilever is half of a span
        load = _nearest_heavy_load(stretch, weights @ beam.stations, inside[..., 2], concrete)
        length, clear = mirrored * (span.end - span.start), mirrored * span.clear
        is_deep = basis.code.detailing.is_deep(length, clear, beam.depth, load)
        if is_deep and not _uncracked(basis, web, inside):
            found.append(_truss(task, stretch, inside, web))
    return found


def _chord(truss: Truss, sign: int) -> Floats:
    """The moment that a tie along the bottom (1) or the top (−1) stands for, at the supports' centres."""
    moment = sign * truss.forces[..., 4]
    free = np.array([end == "free" for end in truss.stretch.span.ends])
    beyond = sign * truss.forces[:, [0, -1], 2] * (-1, 1) * ~free * truss.stretch.supports / 4
    moment[:, [0, -1]] += np.maximum(beyond, 0) * (moment[:, [0, -1]] > 0)
    return np.maximum(moment, 0)


def _tie(basis: Basis, note: Note, moment: Num, tension: Num, lever: float, steel: Num) -> tuple[Num, Num]:
    force = note("Ft", "M/z + N/2", moment / lever + tension / 2, "kN")
    return force, note(
        "FtR", "As times the stress", steel * basis.code.beams.tie_stress(basis.materials, note), "kN"
    )


def _pulls(task: Task, truss: Truss, twist: Floats, sign: int) -> dict[str, Num]:
    added = twist @ between(task.beam.stations, *truss.stretch.spanning).T
    tension = np.maximum(truss.forces[..., 0], 0) + added
    return {"moment": _chord(truss, sign), "tension": tension, "lever": truss.lever}


def tie_steel(task: Task, trusses: list[Truss], twist: Floats) -> Floats:
    """By face. Each tie runs the whole span. `twist` (combination, station) is the tension of torsion."""
    steel = np.zeros((len(task.zones), 2))
    for truss in trusses:
        for side, sign in enumerate((1, -1)):
            force, stress = _tie(task.basis, silent, **_pulls(task, truss, twist, sign), steel=1.0)
            steel[task.own(truss.stretch), side] = force.max() / stress
    return steel.ravel()


def _strut(
    basis: Basis, note: Note, shear: Num, cot: Num, width: float, seat: float, tie: float
) -> tuple[Num, Num]:
    sine = 1 / np.hypot(1, cot)
    breadth = note("ws", "lb sin θ + wt cos θ", (seat + tie * cot) * sine, "mm")
    stress = note("σ", "V/(b ws sin θ)", shear / (width * breadth * sine), "MPa")
    return stress, basis.code.beams.strut_stress(basis.materials, cot, note)


def _node(basis: Basis, note: Note, shear: Num, loaded: float, ties: Num) -> tuple[Num, Num]:
    stress = note("σ", "V/A1", shear / loaded, "MPa")
    return stress, basis.code.beams.node_stress(basis.materials, ties, note)


def _compression_chord(
    basis: Basis, note: Note, moment: Num, compression: Num, lever: float, width: float, depth: float
) -> tuple[Num, Num]:
    breadth = note("wc", "2 (d − z)", 2 * (depth - lever), "mm")
    stress = note("σ", "(M/z + N/2)/(b wc)", (moment / lever + compression / 2) / (width * breadth), "MPa")
    return stress, basis.code.beams.node_stress(basis.materials, 0, note)


def _check_nodes(sheet: Sheet, task: Task, truss: Truss, edge: float) -> None:
    span, name = truss.stretch.span, task.cases(truss.stretch).place(0)
    for index, word, kind, bearing in zip((0, -1), ("start", "end"), span.ends, span.bearings, strict=True):
        if kind == "free":
            continue
        # Without a bearing, the beam is cast into another, or into a wall, over its whole depth.
        width, seat = (bearing.width, bearing.length) if bearing else (task.beam.width, 0.0)
        tie = 2 * edge if bearing else max(2 * edge, truss.lever / 2)
        cases, shear = Cases.one(task.names, f"{name}, {word}"), np.abs(truss.forces[:, [index], 2])
        slope = truss.cot if bearing else np.maximum(truss.cot, 1.0)
        given = {"shear": shear, "cot": slope, "width": width, "seat": seat, "tie": tie}
        sheet.check("deep-beam strut", "σ ≤ its limit", "MPa", _strut, cases, **given)
        if bearing:
            given = {"shear": shear, "loaded": width * seat, "ties": 1}
            sheet.check("deep-beam node", "σ ≤ its limit", "MPa", _node, cases, **given)
    for at, post in task.beam.posts:
        if span.start < at < span.end + _PAST:
            sides = np.clip(at + np.array([-1, 1]) * (post.length / 2 + _PAST), *truss.stretch.spanning)
            shears = task.forces[..., 2] @ weights_at(task.beam.stations, sides, True).T
            load = np.maximum(np.abs(np.diff(shears)), np.abs(shears).max(axis=1, keepdims=True))
            given = {"shear": load, "loaded": post.length * post.width, "ties": int("free" in span.ends)}
            cases = Cases.one(task.names, f"under the column at {at:z.2f} m")
            sheet.check("deep-beam node", "σ ≤ its limit", "MPa", _node, cases, **given)


def check_trusses(sheet: Sheet, task: Task, trusses: list[Truss], web: Web, twist: Floats) -> None:
    for truss in trusses:
        if any(truss.stretch.missing):
            sheet.cannot("it is one part of a deep beam, whose struts and ties need the whole span")
        faces, cases = 2 * task.own(truss.stretch), task.cases(truss.stretch)
        for side, sign in enumerate((1, -1)):
            pulls = _pulls(task, truss, twist, sign)
            named = Cases.one(task.names, f"{cases.place(0)}, {('bottom', 'top')[side]}")
            sheet.check(
                "deep-beam tie", "Ft ≤ FtR", "kN", _tie, named, **pulls, steel=web.steel[faces + side].min()
            )
            given = {
                "moment": pulls["moment"],
                "compression": np.maximum(-truss.forces[..., 0], 0),
                "lever": truss.lever,
                "width": task.beam.width,
                "depth": web.depth[faces + side].min(),
            }
            sheet.check("deep-beam chord", "σ ≤ its limit", "MPa", _compression_chord, named, **given)
        _check_nodes(sheet, task, truss, float(task.beam.depth - web.depth[[*faces, *faces + 1]].max()))
