"""A rectangular pad under one column."""

import numpy as np
import shapely

from analysis.errors import SettingsError
from analysis.forces.members import PadForces
from analysis.working import MM
from bimstruct.calc.actions import Force, Moment, loading
from bimstruct.calc.fields import Metres, Millimetres
from bimstruct.calc.job import Job, Outcome
from bimstruct.calc.kinds._ground import ACTIONS, ON_SOIL, Buried, burden, grounded, on_top, sizing
from design.members.pad import design_pad

READS = ("soil",)


class Keys(Buried):
    size_x_m: Metres
    size_y_m: Metres
    thickness_mm: Millimetres
    column_x_mm: Millimetres
    column_y_mm: Millimetres
    axial_kN: Force
    shear_x_kN: Force = None
    shear_y_kN: Force = None
    moment_x_kNm: Moment = None
    moment_y_kNm: Moment = None


def calculate(keys: Keys, job: Job) -> Outcome:
    for axis in "xy":
        if getattr(keys, f"column_{axis}_mm") * MM > getattr(keys, f"size_{axis}_m"):
            raise SettingsError(f"column_{axis}_mm is larger than the pad's size_{axis}_m")
    job.only("soil", *ON_SOIL)
    loads = loading(keys, job, *ACTIONS, "floor_kPa")
    basis, size, thickness = (
        grounded(job, loads, "footing"),
        (keys.size_x_m, keys.size_y_m),
        keys.thickness_mm * MM,
    )
    job.check_cover(basis.cover_of("pad"), thickness_mm=keys.thickness_mm)
    own, area, above = (
        job.resolved.options.concrete_unit_weight * thickness,
        size[0] * size[1],
        burden(keys, job, loads),
    )
    half = np.array([keys.column_x_mm, keys.column_y_mm]) * MM / 2
    pad = PadForces(size, thickness, own * area, shapely.box(*-half, *half), on_top(loads), above * area)
    net, needed = sizing(basis, loads["axial_kN"], above + own * loads.only("dead"))
    results = {"own_weight_kN": own * area / 1e3, "net_allowable_kPa": net / 1e3, "area_needed_m2": needed}
    return Outcome(design_pad(pad, basis), results=results, subject=(pad, basis))
