"""The bars on a beam's sides: skin steel, a deep beam's mesh, and those that torsion needs."""

from math import ceil

import numpy as np

from design.detailing.bars import sizes
from design.detailing.beam_rows import Cage
from design.members.beam.bending import Faces
from design.members.beam.demand import Demand, bare_web
from design.members.beam.schedule import straight
from design.members.beam.task import Task
from design.members.links import SPACINGS
from design.results import BarSet
from design.sheet import Sheet


def side_bars(sheet: Sheet, task: Task, cage: Cage, demand: Demand, faces: Faces) -> list[BarSet]:
    basis, room = task.basis, cage.height - 2 * cage.inset
    skin = basis.code.detailing.side_steel(basis.materials, bare_web(cage), bool(demand.twist.any()))
    needs = [(each.mesh.area / 2, each.mesh.spacing) for each in demand.trusses] + ([skin] if skin else [])
    area, widest = (
        max((each[0] for each in needs), default=0.0),
        min((each[1] for each in needs), default=room),
    )
    if task.given.side:
        bar, count = task.given.side
    elif room <= widest:
        return []
    else:
        bars = sizes(basis.series, 0.012 if skin else 0.008, cage.inset)
        bar = next((bar for bar in bars if bar.area >= area * widest), bars[-1])
        count = max(ceil(room / max(min(widest, bar.area / max(area, 1e-12)), SPACINGS[-1])), 2) - 1
    if room > widest:
        spacing = min(widest, bar.area / max(area, 1e-12))
        formula = "their spacing ≤ its limit, and that of the least area"
        sheet.rule("side bars", formula, "mm", room / (count + 1), spacing, lambda _: "whole length")
    if not count:
        return []
    side = max(cage.width / 2 - cage.inset - bar.diameter / 2, 0)
    layers = -(-faces.rows.count // faces.rows.outer)
    taken = cage.sunk_by_face(len(layers)) + layers * faces.rows.pitch
    free = room / 2 - taken - bar.diameter / 2  # from the centre, clear of inner layers
    outermost = np.array([-1, 1]) * room * (0.5 - 1 / (count + 1))
    lowest, highest = np.clip(outermost, -free[::2].min(), free[1::2].min())
    if not task.given.side:  # inner layers of the main bars take the place of those that they crowd out
        pitch = bar.diameter + float(basis.code.detailing.clear_spacing("beam", bar.diameter))
        count = min(count, max(int((highest - lowest) / pitch + 1e-9), 0) + 1)
    places = np.array([(y, z) for z in np.linspace(lowest, highest, count) for y in (-side, side)])
    return [straight("side", bar, places, "whole length", 0.0, task.beam.length, None)]
