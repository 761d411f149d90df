"""A rectangular, T or L beam, with bars chosen or given: one loaded span, or one section's forces."""

from dataclasses import replace
from typing import Annotated, Self, get_args

import numpy as np
from pydantic import BeforeValidator, model_validator

from analysis.errors import SettingsError
from analysis.forces.members import BeamForces, Bearing, Flange
from analysis.hand.continuous import End, Line, SpanLoad
from analysis.hand.envelope import patterned
from analysis.working import MM
from bimstruct.calc.actions import Force, Loaded, Loading, Moment, PerMetre, loading
from bimstruct.calc.bars import Counted, CountedBars, Spaced, counted, spaced
from bimstruct.calc.fields import Millimetres, each
from bimstruct.calc.job import Job, Outcome
from bimstruct.settings.table import Switch
from bimstruct.settings.values import between, one_of
from design.detailing.bars import Bar
from design.members.beam import Given, design_beam, design_section
from design.results import MemberDesign

_LOADS, _SECTION, _EITHER = ("load_kN_m", "point_kN"), ("moment_kNm", "shear_kN"), ("torsion_kNm", "axial_kN")
_NEEDS = {
    "flange_thickness_mm": ("overhangs_mm", "span_m"),
    "overhangs_mm": ("flange_thickness_mm",),
    "flange": ("flange_thickness_mm",),
    "load_kN_m": ("span_m",),
    "point_kN": ("span_m", "point_at_m"),
    "point_at_m": ("point_kN",),
    "moment_kNm": ("shear_kN",),
    "ends": ("span_m",),
    "support_width_mm": ("span_m",),
}
_NOMINAL_SPAN = 10  # depths: of a section that is given no span
Rows = Annotated[tuple[Counted, ...] | None, each(BeforeValidator(counted), 1, 3)]


class Keys(Loaded):
    width_mm: Millimetres
    depth_mm: Millimetres
    flange_thickness_mm: Millimetres | None = None
    overhangs_mm: Annotated[tuple[float, float] | None, each(between(0, 20_000, "mm"), 2, 2)] = None
    flange: Annotated[str | None, one_of(("top", "bottom"))] = None
    span_m: Annotated[float | None, between(0.2, 50, "m")] = None
    ends: Annotated[tuple[End, End] | None, each(one_of(get_args(End)), 2, 2)] = None
    support_width_mm: Annotated[float | None, between(20, 5000, "mm")] = None
    held: Switch = None
    load_kN_m: PerMetre = None
    point_kN: Force = None
    point_at_m: Annotated[float | None, between(0, 50, "m")] = None
    own_weight: Switch = None
    moment_kNm: Moment = None
    shear_kN: Force = None
    torsion_kNm: Moment = None
    axial_kN: Force = None
    bottom: Rows = None
    top: Rows = None
    links: Annotated[tuple[Spaced, ...] | None, each(BeforeValidator(spaced), 1, 3)] = None
    side: CountedBars = None

    def stated(self, *names: str) -> list[str]:
        return [name for name in names if getattr(self, name) is not None]

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if bool(self.stated(*_LOADS)) == bool(self.stated(*_SECTION)):
            raise ValueError("give either load_kN_m or point_kN on a span, or moment_kNm and shear_kN")
        for key in self.stated(*_NEEDS):
            if missing := [other for other in _NEEDS[key] if not self.stated(other)]:
                raise ValueError(f"{missing[0]} is needed with {key}")
        if self.stated(*_SECTION) and (unread := self.stated("own_weight", "held")):
            raise ValueError(f"{unread[0]} applies only with load_kN_m or point_kN")
        if (self.flange_thickness_mm or 0) >= self.depth_mm:
            raise ValueError("flange_thickness_mm must be less than depth_mm, which includes it")
        if self.held is False and self.flange_thickness_mm:
            raise ValueError("held cannot be false with a flange, which is part of a slab")
        if self.span_m and (self.point_at_m or 0) > self.span_m:
            raise ValueError("point_at_m lies beyond the end of the span")
        if self.span_m and (self.support_width_mm or 0) * MM >= self.span_m:
            raise ValueError("support_width_mm leaves nothing of the span between the faces of its supports")
        for key in self.stated("bottom", "top", "links"):
            if len(getattr(self, key)) not in ((1,) if self.stated(*_SECTION) else (1, 3)):
                raise ValueError(f"{key} takes one value or, on a loaded span, three: start, middle and end")
        return self


def _row(key: str, bars: Counted, least: int) -> tuple[Bar, int]:
    if bars.bars[0] != bars.bars[-1]:
        raise SettingsError(f"{key} must be bars of one size, not {bars.label}")
    if len(bars.bars) < least:
        raise SettingsError(f"{key} must be at least two bars, one in each corner of the links")
    return bars.bars[0], len(bars.bars)


def _given(keys: Keys) -> Given:
    bottom, top = (
        (tuple(_row(key, bars, 2) for bars in getattr(keys, key) or ()) * 3)[:3] for key in ("bottom", "top")
    )
    given = Given(bottom, top, side=_row("side", keys.side, 1) if keys.side else None)
    if not keys.links:
        return given
    (bar, legs), *others = {(one.bar, one.legs or 2) for one in keys.links}
    if others or legs < 2:
        raise SettingsError("links must have one size and one number of legs, which is at least two")
    return given._replace(link=bar, legs=legs, spacings=tuple(one.spacing for one in keys.links * 3)[:3])


def _under_unit_loads(keys: Keys, job: Job) -> BeamForces:
    """Its first case is a unit load on each metre, and its second a unit point load."""
    width, depth = keys.width_mm * MM, keys.depth_mm * MM
    ends = job.value(keys, "ends", Line.ends, "Both ends are pinned.") if keys.span_m else Line.ends
    line, seat = Line((keys.span_m or _NOMINAL_SPAN * depth,), ends), (keys.support_width_mm or 0) * MM
    if not line.stable:
        raise SettingsError("ends leaves the beam free to fall: it needs two supports, or one that is fixed")
    point = SpanLoad(0.0, ((keys.point_at_m, 1.0),) if keys.point_at_m is not None else ())
    solved = patterned(line, [seat * (end != "free") for end in ends], [SpanLoad(1.0)], [point])
    beam = solved.beam(("dead", "live"), width, depth)
    first, second = (Bearing(seat, width, width) if seat and end != "free" else None for end in ends)
    left, right = keys.overhangs_mm or (0, 0)
    span = replace(beam.spans[0], reach=(left * MM, right * MM), bearings=(first, second))
    if not keys.flange_thickness_mm:
        return replace(beam, spans=(span,))
    flange = Flange(keys.flange_thickness_mm * MM, keys.flange != "bottom")
    message = "The flange is a solid slab cast with the web, with at least the code's least mesh across it."
    job.assume("flange", keys.flange or "top", message)
    if flange.on_top:
        return replace(beam, spans=(span,), flange=flange)
    job.assume("flange_load", "hung", "Spread load and axial force come in through the bottom flange.")
    return replace(beam, spans=(span,), flange=flange, axis_height=(flange.thickness - depth) / 2)


def _own_weight(keys: Keys, job: Job, loads: Loading) -> float:
    if loads.factored and keys.own_weight:
        raise SettingsError("own_weight cannot be added to factored loads; give their load cases")
    weighs = not loads.factored and keys.own_weight is not False
    if keys.own_weight is None:
        what = "The web's weight" + (", without the flange's depth," if keys.flange_thickness_mm else "")
        job.assume("own_weight", weighs, f"{what} is {'added to' if weighs else 'taken to be in'} the load.")
    job.adopt(*["materials.concrete_kN_m3"] * weighs)
    area = keys.width_mm * (keys.depth_mm - (keys.flange_thickness_mm or 0)) * MM**2
    return weighs * job.resolved.options.concrete_unit_weight * area


def _loaded(keys: Keys, job: Job, loads: Loading) -> BeamForces:
    beam = _under_unit_loads(keys, job)
    if keys.stated(*_LOADS):
        spread = loads["load_kN_m"] + _own_weight(keys, job, loads) * loads.only("dead")
        forces = np.tensordot(np.column_stack([spread, loads["point_kN"]]), beam.forces, 1)
        if not beam.flange:
            beam = replace(beam, held=job.value(keys, "held", False, "Only its supports hold it sideways."))
    else:
        if keys.span_m is None and loads.strength("axial_kN").max() > 0:
            raise SettingsError("span_m is needed where axial_kN is a compression")
        forces = np.zeros((len(loads["shear_kN"]), 2, 6))
        forces[..., 2], forces[..., 4] = loads["shear_kN"][:, None], loads["moment_kNm"][:, None]
        span = replace(beam.spans[0], bearings=(None, None))
        beam = replace(beam, stations=np.array([0.0, beam.length]), spans=(span,))
    forces[..., 0], forces[..., 3] = -loads["axial_kN"][:, None], loads["torsion_kNm"][:, None]
    return replace(beam, forces=forces)


def _is_deep(beam: BeamForces, job: Job) -> bool:
    span = beam.spans[0]
    mirrored = 2 if "free" in span.ends else 1
    return job.basis.code.detailing.is_deep(mirrored * beam.length, mirrored * span.clear, beam.depth, np.inf)


def _of_one_section(design: MemberDesign) -> MemberDesign:
    """Its zones are all alike, so it names none."""
    bars = {one.role: replace(one, zone="section") for one in design.bars}
    checks = (
        replace(one, location=next((face for face in ("top", "bottom") if one.location.endswith(face)), ""))
        for one in design.checks
    )
    return replace(design, bars=tuple(bars.values()), checks=tuple(checks))


def calculate(keys: Keys, job: Job) -> Outcome:
    loads = loading(keys, job, *_LOADS, *_SECTION, *_EITHER)
    job.check_cover(loads.basis.cover_of("beam"), width_mm=keys.width_mm, depth_mm=keys.depth_mm)
    beam, given = _loaded(keys, job, loads), _given(keys)
    job.assume("design.anchorage", "not checked", "Anchorage and laps are left to the kind anchorage.")
    if keys.stated(*_LOADS):
        design = design_beam(beam, loads.basis, given)
    elif _is_deep(beam, job):
        raise SettingsError("span_m makes it a deep beam, which no section can show: give its loads instead")
    else:
        design = _of_one_section(design_section(beam, loads.basis, given))
        job.assume("moment_kNm", "peak", "The moment is the greatest near the section, so it is not shifted.")
        job.warnings.append(
            "Only this section is checked. Deflection, lateral buckling, bearing, hanger links and "
            "deep-beam action need the span's loads."
        )
    forces = loads.basis.combinations.apply("strength", beam.forces) / 1e3
    results = {
        "sagging_kNm": max(float(forces[..., 4].max()), 0.0),
        "hogging_kNm": max(float(-forces[..., 4].min()), 0.0),
        "shear_kN": float(np.abs(forces[..., 2]).max()),
    }
    return Outcome(design, results=results, subject=(beam, loads.basis))
