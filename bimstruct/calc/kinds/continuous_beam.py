"""A continuous beam with pattern loading: its envelopes and, where it has a section, its bars."""

from dataclasses import replace
from typing import Annotated, Self, get_args

import numpy as np
from pydantic import model_validator

from analysis.errors import SettingsError
from analysis.hand.continuous import End, Line, Section, SpanLoad
from analysis.hand.envelope import FURTHEST_FACE, Patterned, patterned, with_light_spans
from analysis.loads.combination import Combinations
from analysis.working import MM
from bimstruct.calc.actions import UseName, combinations_for
from bimstruct.calc.fields import Millimetres, each, whole
from bimstruct.calc.job import Job, Outcome
from bimstruct.calc.kinds._envelopes import envelope_tables
from bimstruct.settings.table import Switch, Table
from bimstruct.settings.values import between, one_of
from design.members.beam import design_beam

_MOST_SPANS = 20
Loads = Annotated[tuple[float, ...], each(between(0, 2000, "kN/m"), 1, _MOST_SPANS)]


class Point(Table):
    span: Annotated[int, whole(1, _MOST_SPANS)]
    at_m: Annotated[float, between(0, 50, "m")]
    dead_kN: Annotated[float, between(0, 1e5, "kN")] = 0.0
    live_kN: Annotated[float, between(0, 1e5, "kN")] = 0.0


class Keys(Table):
    spans_m: Annotated[tuple[float, ...], each(between(0.2, 50, "m"), 1, _MOST_SPANS)]
    ends: Annotated[tuple[End, End] | None, each(one_of(get_args(End)), 2, 2)] = None
    support_width_mm: Annotated[tuple[float, ...], each(between(0, 5000, "mm"))] = (0.0,)
    dead_kN_m: Loads = (0.0,)
    live_kN_m: Loads = (0.0,)
    point: tuple[Point, ...] = ()
    use: UseName = None
    own_weight: Switch = None
    unloaded_dead_factor: Annotated[float | None, between(0.8, 1.2, "")] = None
    sections_m: Annotated[tuple[float, ...], each(between(0, 1000, "m"))] = ()
    width_mm: Millimetres | None = None
    depth_mm: Millimetres | None = None
    flange_width_mm: Millimetres | None = None
    flange_thickness_mm: Millimetres | None = None

    @model_validator(mode="after")
    def _section_is_whole(self) -> Self:
        for key, other in (
            ("width_mm", "depth_mm"),
            ("depth_mm", "width_mm"),
            ("own_weight", "width_mm"),
            ("flange_width_mm", "flange_thickness_mm"),
            ("flange_thickness_mm", "flange_width_mm"),
            ("flange_width_mm", "width_mm"),
        ):
            if getattr(self, key) and not getattr(self, other):
                raise ValueError(f"{other} is needed with {key}")
        for less, more in (("width_mm", "flange_width_mm"), ("flange_thickness_mm", "depth_mm")):
            if (getattr(self, less) or 0) > (getattr(self, more) or np.inf):
                raise ValueError(f"{less} must not be more than {more}")
        return self


def calculate(keys: Keys, job: Job) -> Outcome:
    line = Line(keys.spans_m, job.value(keys, "ends", Line.ends, "Both ends are pinned."))
    if not line.stable:
        raise SettingsError("ends leaves the beam free to fall: it needs two supports, or one that is fixed")
    own = _own_weight(keys, job)
    dead, live = _loads(keys, "dead", own), _loads(keys, "live", 0.0)
    if not any(load.uniform or load.points for load in (*dead, *live)):
        raise SettingsError("the beam has no load: give dead_kN_m, live_kN_m or a [[point]]")
    beam, wanted = patterned(line, _widths(keys, line), dead, live), _sections(keys, line)
    variants = beam.variants(wanted, keys.unloaded_dead_factor is not None)
    combinations = combinations_for(set(), keys.use, job, variants)
    combinations = replace(combinations, cases=(*combinations.cases, *beam.span_cases))
    if keys.unloaded_dead_factor:
        combinations = with_light_spans(combinations, keys.unloaded_dead_factor)
    results = envelope_tables(beam, combinations, wanted)
    _state_method(job, beam, len(variants))
    if lifted := [str(row["support"]) for row in results["reactions"] if row["least_kN"] < -1e-3]:
        job.warnings.append(
            f"The beam must be held down at support {', '.join(lifted)}, which is not designed."
        )
    weight = {"own_weight_kN_m": own / 1e3} if own else {}
    return replace(_design(keys, job, beam, combinations), results=weight | results)


def _state_method(job: Job, beam: Patterned, patterns: int) -> None:
    job.assume(
        "method",
        "elastic",
        "The beam is prismatic and elastic, on knife edges that do not settle; no moment is redistributed. "
        f"Live load is put on all spans and in each of the {patterns} patterns that govern somewhere.",
    )
    if any(beam.widths):
        job.assume(
            "supports",
            "monolithic",
            "Supports are cast with the beam, so it is designed for the moments at their faces. A face is "
            f"taken no further than {FURTHEST_FACE:g} of the span from the support's centre.",
        )


def _spread(keys: Keys, key: str, count: int, what: str) -> tuple[float, ...]:
    values: tuple[float, ...] = getattr(keys, key)
    if len(values) not in (1, count):
        raise SettingsError(
            f"{key} has {len(values)} values: give one, or one for each of the {count} {what}"
        )
    return values * (count // len(values))


def _own_weight(keys: Keys, job: Job) -> float:
    if not keys.width_mm or not keys.depth_mm:
        return 0.0
    below = " below the flange" if keys.flange_thickness_mm else ""
    if not job.value(keys, "own_weight", True, f"The weight of the web{below} is added to the dead load."):
        return 0.0
    job.adopt("materials.concrete_kN_m3")
    area = keys.width_mm * (keys.depth_mm - (keys.flange_thickness_mm or 0)) * MM**2
    return job.resolved.options.concrete_unit_weight * area


def _loads(keys: Keys, case: str, own: float) -> list[SpanLoad]:
    points: list[list[tuple[float, float]]] = [[] for _ in keys.spans_m]
    for number, point in enumerate(keys.point, 1):
        if point.span > len(points):
            raise SettingsError(f"[[point]] number {number}: span is {point.span}, of only {len(points)}")
        if point.at_m > keys.spans_m[point.span - 1]:
            raise SettingsError(f"[[point]] number {number}: at_m lies beyond the end of span {point.span}")
        if force := getattr(point, f"{case}_kN"):
            points[point.span - 1].append((point.at_m, 1e3 * force))
    uniform = _spread(keys, f"{case}_kN_m", len(points), "spans")
    return [SpanLoad(1e3 * load + own, tuple(on)) for load, on in zip(uniform, points, strict=True)]


def _widths(keys: Keys, line: Line) -> list[float]:
    widths = np.zeros(len(line.nodes))
    widths[line.supported] = _spread(keys, "support_width_mm", len(line.supported), "supports")
    if ((widths[:-1] + widths[1:]) * MM / 2 >= line.spans).any():
        raise SettingsError("support_width_mm leaves nothing of a span between the faces of its supports")
    return (widths * MM).tolist()


def _sections(keys: Keys, line: Line) -> list[Section]:
    nodes = line.nodes
    if max(keys.sections_m, default=0.0) > nodes[-1] + 1e-9:
        raise SettingsError(f"sections_m has a place beyond the beam's end, which is at {nodes[-1]:g} m")
    spans = np.searchsorted(nodes[1:-1], np.add(keys.sections_m, 1e-9)).tolist()
    places = [round(x - float(nodes[span]), 9) for span, x in zip(spans, keys.sections_m, strict=True)]
    return [Section(span, at, at < line.spans[span]) for span, at in zip(spans, places, strict=True)]


def _design(keys: Keys, job: Job, beam: Patterned, combinations: Combinations) -> Outcome:
    if not keys.width_mm or not keys.depth_mm:
        return Outcome()
    basis = replace(job.basis, combinations=combinations)
    job.check_cover(basis.cover_of("beam"), width_mm=keys.width_mm, depth_mm=keys.depth_mm)
    forces = replace(
        beam.beam(combinations.cases, keys.width_mm * MM, keys.depth_mm * MM),
        flange_width=(keys.flange_width_mm or 0) * MM,
        flange_thickness=(keys.flange_thickness_mm or 0) * MM,
    )
    return Outcome(design_beam(forces, basis), subject=(forces, basis))
