"""The top and bottom bars of a beam. Arrays run over faces: each zone's bottom, then its top."""

from bisect import bisect_left
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from analysis.arrays import Bools, Floats, Ints
from design.codes.terms import Web
from design.detailing.beam_rows import Cage, Rows, diameters, rows_for
from design.members import flexure
from design.members.beam import strut
from design.members.beam.demand import Demand, bare_web, weak_axis_limit
from design.members.beam.flanges import flanged, least_steel
from design.members.beam.task import Task
from design.members.beam.zones import Zone, opposite
from design.sections.elastic import bar_stress
from design.sections.rectangle import compression_steel_for
from design.sheet import Cases, Sheet, as_given, ratio

_MOST_STEEL = 0.04
_CARRIED_THROUGH = 1 / 3  # of a span's bottom steel, into its supports
_LEAST_TOP = 1 / 6  # of a span's heaviest steel: EN 1992-1-1 9.2.1.2(1) and ACI 318-14 9.7.7.1(b)


class Faces(NamedTuple):
    rows: Rows
    web: Web  # without its flanges
    needed: Floats  # for strength alone
    required: Floats
    hold: bool


def _crack_spacing(task: Task, cage: Cage, web: Web, sustained: Floats, diameter: Floats) -> Floats:
    basis, stress = task.basis, bar_stress(web._replace(width=cage.width), sustained)
    cover = cage.inset + cage.sunk_by_face(len(sustained))
    return basis.code.service.crack_spacing(basis.materials, "beam", cage.height, stress, cover, diameter)


def widest_spacing(task: Task, cage: Cage, demand: Demand, faces: Faces) -> Floats:
    """Of the bars of each face, for cracks."""
    web, diameter = flanged(faces.web, demand.flanging), diameters(task.basis.series, cage, faces.rows)
    return np.broadcast_to(_crack_spacing(task, cage, web, demand.sustained, diameter), diameter.shape)


def _cheapest(rows: Rows, holds: Bools, shortfall: Floats) -> Ints:
    """By face, the cheapest row that holds, of one diameter for each side of the beam if that can be."""
    cost = np.where(holds, rows.cost[:, None], np.inf)
    chosen = np.where(holds.any(axis=0), cost.argmin(axis=0), shortfall.argmin(axis=0))
    for side in (slice(0, None, 2), slice(1, None, 2)):
        by_size = np.where((rows.bar == np.unique(rows.bar)[:, None])[..., None], cost[:, side], np.inf)
        totals = by_size.min(axis=1).sum(axis=1)
        if np.isfinite(totals.min()):
            chosen[side] = by_size[totals.argmin()].argmin(axis=0)
    return chosen


def _shared(zones: list[Zone], values: Floats) -> Floats:
    """Bars run through a support, so the zones on its two sides ask for the same."""
    values = values.copy()
    for index, (before, after) in enumerate(pairwise(zones)):
        if before.stretch is not after.stretch:
            pair = values[2 * index : 2 * index + 4].reshape(2, 2)
            pair[:] = pair.max(axis=0)
    return values


def _through(zones: list[Zone], steel: Floats) -> Floats:
    """The steel that each face takes from the heaviest in its span, whatever the analysis shows."""
    span = np.array([zone.stretch.low for zone in zones])
    bottom, top = (((span[:, None] == span) * steel[side::2]).max(axis=1) for side in (0, 1))
    return np.column_stack([_CARRIED_THROUGH * bottom, _LEAST_TOP * np.maximum(bottom, top)]).ravel()


def _as_strut(task: Task, cage: Cage, demand: Demand, rows: Rows, usable: Bools) -> int | None:
    """The cheapest of the usable rows that carries the compression, placed on every face."""
    if any(span.stocky for span in demand.pushed):
        usable = usable & (rows.outer < 2 * cage.legs)
    best = None
    for size in np.unique(rows.bar[usable])[::-1]:  # strength rises with the number of bars of one size
        rivals = np.flatnonzero(usable & (rows.bar == size) & (best is None or rows.cost < rows.cost[best]))

        def carries(index: int) -> bool:
            return strut.holds(task.basis, cage, demand.pushed, rows.take(index))

        if len(rivals) and carries(rivals[-1]):
            best = int(rivals[bisect_left(rivals[:-1].tolist(), True, key=carries)])
    return best


def _on_faces(cage: Cage, rows: Rows, chosen: Ints) -> Rows:
    taken = rows.take(chosen)
    return taken._replace(edge=np.minimum(taken.edge + cage.sunk_by_face(len(chosen)), cage.height / 2))


def _placed(cage: Cage, trial: Web, rows: Rows) -> Web:
    return trial._replace(depth=cage.height - rows.edge, steel=rows.steel, other_depth=opposite(rows.edge))


def choose_faces(task: Task, cage: Cage, demand: Demand) -> Faces:
    basis, zones, framing, flanging = task.basis, task.zones, task.framing, demand.flanging
    mat, rows = basis.materials, rows_for(basis.code, basis.series, cage)
    moment = flexure.with_tension(demand.moment, demand.tension, cage.height).max(axis=0)
    edge = np.minimum(rows.edge[:, None] + cage.sunk_by_face(len(moment)), cage.height / 2)
    depth, steel = cage.height - edge, rows.steel[:, None]
    trial = bare_web(cage)._replace(width=demand.width, depth=depth, steel=steel)
    thickness, shared = diameters(basis.series, cage, rows)[:, None], _shared(zones, moment)
    widest = _crack_spacing(task, cage, flanged(trial, flanging), _shared(zones, demand.sustained), thickness)
    spread = rows.spacing[:, None] <= widest
    fixed, back = task.given.by_face(zones), np.arange(-len(steel), 0)[:, None]
    allowed = (steel <= _MOST_STEEL * cage.width * cage.height) | (
        steel == steel[: -len(cage.given) or None].min()
    )
    allowed = np.where(fixed, back == fixed, allowed & (back < -len(cage.given)))
    thin, asked = np.ones_like(spread), demand.ties
    # Each face's bars are the other's compression steel, and set its lever arm.
    for _ in range(12 if framing else 6):
        need = flexure.steel_needed(basis, flanged(trial, flanging), shared)
        need = np.maximum(need, least_steel(task, flanging, trial, shared, need))
        need = np.maximum(need, _shared(zones, asked))
        holds = allowed & spread & (steel >= need)
        holds &= thin | ~(holds & thin).any(axis=0)  # strength comes before the size that a joint allows
        chosen = _cheapest(rows, holds, np.where(allowed, need / steel, np.inf))
        placed = _on_faces(cage, rows, chosen)
        web = _placed(cage, trial, placed)
        needed = flexure.steel_needed(basis, flanged(web, flanging), moment)
        compressed = compression_steel_for(mat, flanged(web, flanging))
        web = web._replace(other_steel=opposite(placed.steel) * (compressed > 0))
        extra = np.maximum(opposite(compressed * (needed > placed.steel / 2)), _through(zones, placed.steel))
        if framing:
            extra = np.maximum(extra, framing.asked(web))
            thin &= thickness <= -_shared(zones, -framing.thickest(web))
        if (placed.steel >= np.maximum(extra, needed)).all() and (
            thin[chosen, np.arange(len(chosen))] | ~(holds & thin).any(axis=0)
        ).all():
            break
        asked = np.maximum(asked, extra)
        trial = trial._replace(other_depth=np.maximum(trial.other_depth, web.other_depth))
    bare = opposite(compression_steel_for(mat, flanged(web._replace(steel=needed), flanging)))
    required = np.maximum.reduce(
        [needed, least_steel(task, flanging, web, moment, needed), bare, demand.ties]
    )
    hold = bool((placed.steel >= np.maximum(needed, demand.ties)).all())
    if demand.pushed:
        free = fixed == 0
        alike = _as_strut(task, cage, demand, rows, holds[:, free].all(axis=1)) if free.any() else None
        hold = hold and (alike is not None or not free.any())
        if alike is not None:
            placed = _on_faces(cage, rows, np.where(free, alike, chosen))
            web = _placed(cage, trial, placed)._replace(other_steel=opposite(placed.steel))
            required = np.where(free & (placed.steel > rows.steel[chosen].max()), placed.steel, required)
    if framing:
        required = np.maximum(required, framing.asked(web._replace(steel=required), through=False))
    return Faces(placed, web, needed, required, hold)


def face_name(zones: list[Zone], face: int) -> str:
    return f"{zones[face // 2].name}, {('bottom', 'top')[face % 2]}"


def check_faces(sheet: Sheet, task: Task, cage: Cage, demand: Demand, faces: Faces) -> None:
    basis, place = task.basis, partial(face_name, task.zones)
    rows, web = faces.rows, flanged(faces.web, demand.flanging)
    loads = {"moment": demand.moment, "tension": demand.tension}
    sheet.check(
        "flexure", "M + N h/2 ≤ MR", "kNm", flexure.bending, Cases(task.names, place), web=web, **loads
    )
    sideways = np.abs(task.forces[..., 5])
    if sideways.any():
        cases = Cases(task.names, lambda station: f"at {task.beam.stations[station]:z.2f} m")
        formula = "Mz ≤ what a stress block b/4 deep carries, with its tension added to flexure"
        limit = weak_axis_limit(basis, cage)
        sheet.check("weak-axis bending", formula, "kNm", as_given, cases, demand=sideways, capacity=limit)
    flexure.check_ductility(sheet, basis, web, place)
    moment = flexure.with_tension(demand.moment, demand.tension, cage.height).max(axis=0)
    bent = (moment > 1e-9 * moment.max()) | (task.given.by_face(task.zones) == 0)
    least = least_steel(task, demand.flanging, faces.web, moment, faces.needed) * bent
    sheet.rule("minimum steel", "As,min ≤ As", "mm2", least, rows.steel, place)
    if task.given.rows:
        formula = "1/3 of the span's bottom steel, or 1/6 of its heaviest at the top ≤ As"
        sheet.rule(
            "steel into the supports", formula, "mm2", _through(task.zones, rows.steel), rows.steel, place
        )
        sheet.rule("bars held by links", "legs ≤ bars in the outer layer", "", cage.legs, rows.outer, place)
    most = _MOST_STEEL * cage.width * cage.height
    sheet.rule("maximum steel", "As ≤ 0.04 b h", "mm2", rows.steel, most, place)
    wide = ratio(rows.width_needed, cage.width) >= ratio(rows.height_needed, cage.height)
    needed, room = np.where(wide, rows.width_needed, rows.height_needed), np.where(wide, *cage[:2])
    sheet.rule("bar fit", "bars, gaps, links and cover ≤ the section", "mm", needed, room, place)
    widest = widest_spacing(task, cage, demand, faces)
    sheet.rule("crack control", "bar spacing ≤ its limit", "mm", rows.spacing * bent, widest, place)
