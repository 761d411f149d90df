"""One clear length of a column: rectangular, round or any polygon, with bars chosen or given."""

from dataclasses import replace
from typing import Annotated, Any

import numpy as np
import shapely
from pydantic import BeforeValidator
from shapely import Polygon, affinity

from analysis.errors import SettingsError
from analysis.forces.members import ColumnForces, Unbraced
from analysis.geometry.section import circle, rectangle
from analysis.working import MM
from bimstruct.calc.actions import Force, Loaded, Loading, Moment, loading
from bimstruct.calc.bars import CountedBars, SpacedBars, series_of
from bimstruct.calc.fields import Metres, checker, each, whole
from bimstruct.calc.job import Job, Outcome
from bimstruct.settings.values import between
from design.basis import Basis
from design.detailing.bars import sizes
from design.detailing.column_layouts import layout_of
from design.members.column import Given, design_column

_SWAYS = 0.05  # the stability index past which some code asks for the ends' restraint
_FORCES = ("axial_kN", "shear_y_kN", "shear_z_kN", "torsion_kNm")
_MOMENTS = ("moment_y_kNm", "moment_z_kNm", "foot_moment_y_kNm", "foot_moment_z_kNm")
_POINT = each(between(-20_000, 20_000, "mm"), 2, 2)


def _polygon(value: Any) -> Any:
    points = checker(each(_POINT, 3))(value)
    if points and not (Polygon(points).is_valid and Polygon(points).area > 400):
        raise ValueError("must list the corners of an outline in order, with no side crossing another")
    return points


Side = Annotated[float | None, between(20, 20_000, "mm")]
Corners = Annotated[tuple[tuple[float, float], ...] | None, BeforeValidator(_polygon)]
Restraint = Annotated[tuple[float, ...] | None, each(between(0, 1e6, ""), 1, 2)]


class Caged(Loaded):
    width_mm: Side = None
    bars: CountedBars = None
    bars_along_width: Annotated[int | None, whole(2, 200)] = None
    ties: SpacedBars = None


class Keys(Caged):
    depth_mm: Side = None
    diameter_mm: Side = None
    outline_mm: Corners = None
    void_mm: Corners = None
    length_m: Metres
    psi_y: Restraint = None
    psi_z: Restraint = None
    stability_index: Annotated[float | None, between(0, 1, "")] = None
    axial_kN: Force
    moment_y_kNm: Moment = None
    moment_z_kNm: Moment = None
    foot_moment_y_kNm: Moment = None
    foot_moment_z_kNm: Moment = None
    shear_y_kN: Force = None
    shear_z_kN: Force = None
    torsion_kNm: Moment = None


def _outline(keys: Keys, job: Job, cover: float) -> Polygon:
    """About its centroid."""
    stated = [key for key in ("width_mm", "depth_mm", "diameter_mm", "outline_mm") if getattr(keys, key)]
    if keys.outline_mm and len(stated) == 1:
        solid = Polygon(np.array(keys.outline_mm) * MM)
        job.check_cover(cover, outline_mm=float(np.ptp(keys.outline_mm, axis=0).min()))
    elif keys.diameter_mm and len(stated) == 1:
        solid = Polygon(circle(keys.diameter_mm * MM).outline)
    elif keys.width_mm and keys.depth_mm and len(stated) == 2:
        solid = Polygon(rectangle(keys.width_mm * MM, keys.depth_mm * MM).outline)
    else:
        raise SettingsError("give the section as width_mm with depth_mm, as diameter_mm, or as outline_mm")
    job.check_cover(cover, **{key: getattr(keys, key) for key in stated if key != "outline_mm"})
    if keys.void_mm:
        if not shapely.contains_properly(solid, void := Polygon(np.array(keys.void_mm) * MM)):
            raise SettingsError("void_mm must lie inside the section")
        solid = Polygon(solid.exterior, [void.exterior])
    return affinity.translate(solid, -solid.centroid.x, -solid.centroid.y)


def _forces(keys: Keys, job: Job, loads: Loading) -> np.ndarray:
    """(case, foot and head, 6)."""
    forces = np.zeros((len(loads["axial_kN"]), 2, 6))
    forces[..., 0], forces[..., 3] = -loads["axial_kN"][:, None], loads["torsion_kNm"][:, None]
    for axis, moment, across, shear in (("y", 4, "z", 2), ("z", 5, "y", 1)):
        head = foot = loads[f"moment_{axis}_kNm"]
        if getattr(keys, f"foot_moment_{axis}_kNm") is not None:
            foot = loads[f"foot_moment_{axis}_kNm"]
        elif head.any():
            message = f"The moment about {axis} is the same at both ends, in single curvature."
            job.assume(f"foot_moment_{axis}_kNm", "as at the head", message)
        forces[..., moment] = np.column_stack([foot, head])
        stated = getattr(keys, key := f"shear_{across}_kN") is not None
        forces[..., shear] = (loads[key] if stated else (head - foot) / keys.length_m)[:, None]
    return forces


def _lengths(keys: Keys, job: Job, loads: Loading) -> tuple[Unbraced, ...]:
    """The stability index belongs to the greatest compression, and falls with it."""
    index = job.value(keys, "stability_index", 0.0, "The storey is braced: its stability index is {:g}.")
    sway = index * loads["axial_kN"] / max(float(loads.strength("axial_kN").max()), 1.0)
    found = []
    for axis in ("y", "z"):
        psi = getattr(keys, key := f"psi_{axis}")
        if psi is None and index > _SWAYS:
            raise SettingsError(f"{key} is needed where stability_index is over {_SWAYS}")
        if psi is None:
            job.assume(key, "pinned", f"For bending about {axis}, both ends are pinned: k is 1.")
        ends = (psi[0], psi[-1]) if psi else (np.inf, np.inf)
        found.append(Unbraced(axis, 0.0, keys.length_m, keys.length_m, ends, tuple(sway.tolist())))
    return tuple(found)


def given_cage(keys: Caged, job: Job, basis: Basis, outline: Polygon) -> Given | None:
    if keys.bars is None:
        for key in ("ties", "bars_along_width"):
            if getattr(keys, key) is not None:
                raise SettingsError(f"{key} applies only where bars are given")
        return None
    bar, count = keys.bars.bars[0], len(keys.bars.bars)
    if bar != keys.bars.bars[-1]:
        raise SettingsError(f"bars must be of one size in a column, not {keys.bars.label}")
    if keys.bars_along_width and not keys.width_mm:
        raise SettingsError("bars_along_width applies only to a section given by width_mm and depth_mm")
    if keys.ties and keys.ties.legs not in (None, 2):
        raise SettingsError(
            'ties must be the outer tie alone, such as "10@200": cross-ties are added to suit'
        )
    tie = keys.ties.bar if keys.ties else sizes(series_of(bar), basis.code.columns.least_tie(bar.diameter))[0]
    layout = layout_of(outline, basis.cover_of("column"), bar, tie, count, keys.bars_along_width or 0)
    if layout is None:
        raise SettingsError(
            f"bars is {keys.bars.label}, which cannot stand in this section: each corner needs one inside "
            "the cover, and a rectangle needs as many on opposite faces (bars_along_width)"
        )
    if layout.cross_ties:
        job.assume("cross_ties", layout.cross_ties, f"Each set of ties has {layout.cross_ties} cross-ties.")
    return Given(layout, keys.ties.spacing if keys.ties else None)


def calculate(keys: Keys, job: Job) -> Outcome:
    loads = loading(keys, job, *_FORCES, *_MOMENTS)
    basis = replace(loads.basis, second_order=False)  # the moments are of first order
    outline = _outline(keys, job, basis.cover_of("column"))
    stations = np.array([0.0, keys.length_m])
    column = ColumnForces(
        outline, keys.length_m, stations, _forces(keys, job, loads), _lengths(keys, job, loads)
    )
    design = design_column(column, basis, given_cage(keys, job, basis, outline))
    places = [
        {"y_mm": round(y / MM, 1), "z_mm": round(z / MM, 1)}
        for bars in design.bars
        for y, z in bars.positions
    ]
    results = {"area_mm2": outline.area / MM**2, "bar_places": places}
    return Outcome(design, results=results, subject=(column, basis))
