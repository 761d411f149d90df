"""Beams with a rectangular web, and any flange that a slab gives them."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from analysis.forces.members import BeamForces, Span
from design.basis import Basis
from design.detailing.beam_rows import Cage, diameters
from design.members.beam import schedule
from design.members.beam.bending import Faces, check_faces, choose_faces, face_name, widest_spacing
from design.members.beam.deep import Truss, check_trusses, trusses_of
from design.members.beam.deflection import check_deflection
from design.members.beam.demand import Demand, demand_on
from design.members.beam.flanges import Flanging, check_flanges, flanging_of
from design.members.beam.given import NOTHING_GIVEN, Given
from design.members.beam.hinges import Framing
from design.members.beam.hoops import check_hoops
from design.members.beam.lateral import check_lateral, slender_spans, with_bow
from design.members.beam.remedy import remedy
from design.members.beam.shear import Stirrups, cages_for, check_stirrups, choose_stirrups
from design.members.beam.sides import side_bars
from design.members.beam.strut import check_struts
from design.members.beam.supports import check_bearings
from design.members.beam.task import Task
from design.members.beam.zones import stretches_of, with_peaks, zones_of
from design.results import BarSet, MemberDesign
from design.seismic.rules import Rules
from design.seismic.terms import Hinge, Seat
from design.sheet import Sheet, unusable

__all__ = ["Given", "design_beam", "design_frame_beam", "design_section"]


class _Trial(NamedTuple):
    cage: Cage
    demand: Demand
    faces: Faces
    stirrups: Stirrups


class _Worked(NamedTuple):
    sheet: Sheet
    task: Task
    trial: _Trial
    sides: list[BarSet]
    seated: Framing | None


def _reinforce(task: Task, flanging: Flanging | None, trusses: list[Truss]) -> _Trial:
    """The links set the bars' depth and the bars set the links' strength, so each cage is tried whole."""
    trials: list[_Trial] = []
    demands: dict[float, Demand] = {}
    for cage in cages_for(task):
        if cage.inset not in demands:
            demands[cage.inset] = demand_on(task, cage, flanging, trusses)
        demand = demands[cage.inset]
        faces = choose_faces(task, cage, demand)
        if trials and faces.rows.width_needed.max() > cage.width:
            continue
        trials.append(_Trial(cage, demand, faces, choose_stirrups(task, cage, demand, faces)))
        if trials[-1].stirrups.roomy and (faces.hold or not demand.pushed):
            break
    return max(trials, key=lambda one: (one.faces.hold, one.stirrups.holds, one.stirrups.roomy))


def _task(beam: BeamForces, basis: Basis, given: Given) -> Task:
    """Tension acts at the level of the analysis's axis, so it adds a moment about the web's centre."""
    beam, zones = with_peaks(beam), zones_of(stretches_of(beam))
    forces = basis.combinations.apply("strength", beam.forces)
    forces[..., 4] -= np.maximum(forces[..., 0], 0) * beam.axis_height
    return Task(basis, beam, zones, forces, given, None)


def _work(
    beam: BeamForces, basis: Basis, given: Given, rules: Rules | None, seats: Sequence[Seat], spans: bool
) -> _Worked:
    """Unless it `spans`, only what concerns a cross-section is checked."""
    sheet, task = Sheet(basis, rules.cite() if rules else None), _task(beam, basis, given)
    slender = slender_spans(task) if spans else []
    task = with_bow(task, slender)
    flanging, trusses, seated = flanging_of(task), trusses_of(task) if spans else [], None
    if rules:  # a hinge is no weaker than the flange that its bars were chosen with
        widest = beam.width + np.max(flanging.flanges.overhang[::2]) if flanging else 0.0
        hinged = replace(task.beam, flange_width=max(beam.flange_width, widest))
        seated = Framing(basis, rules, hinged, task.zones, seats)
        task = task._replace(framing=seated if seated.bays else None)
    trial = cage, demand, faces, stirrups = _reinforce(task, flanging, trusses)
    place = partial(face_name, task.zones)
    check_faces(sheet, task, cage, demand, faces)
    check_stirrups(sheet, basis, cage, stirrups)
    check_flanges(sheet, task, flanging)
    check_trusses(sheet, task, trusses, faces.web, demand.twist)
    check_struts(sheet, task, cage, demand.pushed, faces.rows, place)
    check_lateral(sheet, task, slender)
    check_bearings(sheet, task)
    if framing := task.framing:
        framing.check(sheet, faces.web, diameters(basis.series, cage, faces.rows), place)
        if stirrups.hoops:
            check_hoops(sheet, framing, cage, stirrups.hoops, stirrups.spacing[stirrups.zone], stirrups.place)
    if spans:
        check_deflection(sheet, task, faces, flanging)
    return _Worked(sheet, task, trial, side_bars(sheet, task, cage, demand, faces), seated)


def _design(
    beam: BeamForces, basis: Basis, given: Given, rules: Rules | None, seats: Sequence[Seat], spans: bool
) -> tuple[MemberDesign, list[Hinge]]:
    if refused := unusable([beam.forces, beam.stations], beam.width, beam.depth):
        return refused, []
    sheet, task, (cage, demand, faces, stirrups), sides, seated = _work(
        beam, basis, given, rules, seats, spans
    )
    bars = [
        *schedule.main_sets(
            basis, task.zones, beam.length, cage, faces, widest_spacing(task, cage, demand, faces)
        ),
        *sides,
        *schedule.link_sets(stirrups.zones, cage, stirrups.spacing),
    ]
    provided, required = (schedule.by_thirds(task.zones, each) for each in (faces.rows.steel, faces.required))
    design = sheet.finish(bars, provided, required, cage.cover)

    def works(width: float, depth: float) -> bool:
        resized = _resized(beam, width, depth)
        return not _work(resized, basis, NOTHING_GIVEN, rules, seats, spans).sheet.failures

    if design.status == "fail" and beam.cautious:
        design = replace(design, status="not_designed", reason=f"{beam.cautious}, on which {design.reason}")
    elif design.status == "fail":
        same = given != NOTHING_GIVEN and works(beam.width, beam.depth)
        advice = (
            "the section is large enough for other bars" if same else remedy(beam.width, beam.depth, works)
        )
        design = replace(design, reason="; ".join(filter(None, (design.reason, advice))))
    return design, [seated.hinge(seat, faces.web) for seat in seats] if seated else []


def _resized(beam: BeamForces, width: float, depth: float) -> BeamForces:
    """It grows away from its slab, and is taken to be as well seated across its width as before."""

    def widened(span: Span) -> Span:
        first, second = (
            replace(each, spread=min(each.spread + depth - beam.depth + width - beam.width, width))
            if each
            else None
            for each in span.bearings
        )
        return replace(span, bearings=(first, second))

    height = beam.axis_height + np.sign(beam.axis_height) * (depth - beam.depth) / 2
    return replace(beam, width=width, depth=depth, axis_height=height, spans=tuple(map(widened, beam.spans)))


def design_beam(beam: BeamForces, basis: Basis, given: Given = NOTHING_GIVEN) -> MemberDesign:
    return _design(beam, basis, given, None, (), True)[0]


def design_section(beam: BeamForces, basis: Basis, given: Given = NOTHING_GIVEN) -> MemberDesign:
    """Forces that hold all along, without the checks that need a real span."""
    return _design(beam, basis, given, None, (), False)[0]


def design_frame_beam(
    beam: BeamForces, basis: Basis, rules: Rules | None, seats: Sequence[Seat]
) -> tuple[MemberDesign, list[Hinge]]:
    """A beam that may frame into columns or walls in an earthquake, and its strength at each seat."""
    return _design(beam, basis, NOTHING_GIVEN, rules, seats, True)
