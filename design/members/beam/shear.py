"""The links of a beam: one size and number of legs, at a spacing for each zone."""

from typing import NamedTuple

import numpy as np

from analysis.arrays import Floats, Ints
from design.basis import Basis
from design.codes.terms import Actions, LinkLimits, Web
from design.detailing.bars import sizes
from design.detailing.beam_rows import Cage, diameters
from design.members import links
from design.members.beam.bending import Faces
from design.members.beam.demand import Demand, bare_web
from design.members.beam.hoops import Hoops, choose_hoops
from design.members.beam.supports import crowding, hangers
from design.members.beam.task import Task
from design.members.beam.zones import Zone, critical_range, critical_shear, opposite
from design.members.stations import between
from design.sheet import Cases, Sheet, pick

_ROOMY = 0.1  # a spacing below which thicker links are worth trying


class Stirrups(NamedTuple):
    loads: links.Truss
    limits: LinkLimits
    zones: list[Zone]  # of the links, which a critical region divides further than those of the bars
    zone: Ints  # of each place
    places: Floats
    spacing: Floats  # by zone
    holds: bool
    roomy: bool
    hoops: Hoops | None
    hangers: Floats  # by place

    def place(self, index: int) -> str:
        return f"{self.zones[self.zone[index]].name}, at {self.places[index]:z.2f} m"


def leg_spacing(cage: Cage) -> float:
    return max(cage.width - 2 * cage.cover - cage.link.diameter, 0) / (cage.legs - 1)


def cages_for(task: Task) -> list[Cage]:
    """Lightest first."""
    basis, beam, given = task.basis, task.beam, task.given
    bars = (given.link,) if given.link else sizes(basis.series, basis.code.columns.least_tie(0.0), 0.016)
    two = Cage(beam.width, beam.depth, basis.cover_of("beam"), bars[0], 2, given.rows, basis.layers)
    web = bare_web(two)._replace(depth=max(beam.depth - two.inset - two.sunk.max() - 0.006, beam.depth / 2))
    widest = basis.code.shear.link_limits(basis.materials, web, Actions(0.0, 0.0, 0.0)).leg_spacing
    fewest = max(int(np.ceil(leg_spacing(two) / max(widest, 0.05))) + 1, 2)
    counts = {fewest, fewest + 1, 2 * fewest} if beam.width > 0.2 else {fewest, fewest + 1}
    if task.framing and beam.width > 0.45:
        counts |= {fewest + 2, fewest + 3, fewest + 4}
    counts = {given.legs} if given.legs else counts
    cages = [two._replace(link=bar, legs=legs) for bar in bars for legs in sorted(counts)]
    return sorted(cages, key=lambda cage: cage.link.area * cage.legs**1.5)


def _truss(
    task: Task, zones: list[Zone], cage: Cage, demand: Demand, faces: Faces
) -> tuple[links.Truss, Ints, Floats]:
    """Shear is taken at the face where the span is deep, or where its load hangs from the soffit."""
    forces, x, depth = task.forces, task.beam.stations, float(faces.web.depth.min())
    weights = [between(x, zone.low, zone.high) for zone in zones]
    bounds = {
        each: (each.low, each.high)
        if task.beam.axis_height < -1e-3 or any(truss.stretch is each for truss in demand.trusses)
        else critical_range(x, forces[..., 2], each, depth)
        for each in task.stretches
    }
    shear = [
        critical_shear(x, forces[..., 2], w, bounds[zone.stretch])
        for w, zone in zip(weights, zones, strict=True)
    ]
    zone = np.repeat(np.arange(len(zones)), [len(w) for w in weights])
    points = np.vstack(weights) @ forces
    crowded = np.hstack([crowding(task, z.stretch, w @ x) for w, z in zip(weights, zones, strict=True)])
    points[..., 2] *= crowded
    face = 2 * zone + (points[..., 4] < 0)
    bare = bare_web(cage)
    shallower = faces.web.depth.reshape(-1, 2).min(axis=1)  # a crack may reach either face's bars
    web = bare._replace(depth=shallower[zone], steel=faces.web.steel[face])
    corners = 2 * (faces.rows.steel / faces.rows.count).min()
    turned = Web(cage.height, cage.width, max(cage.width - bare.other_depth, cage.width / 2), corners)
    return links.truss(task.basis, web, turned, points, np.hstack(shear) * crowded), zone, np.vstack(weights)


def _limits(
    task: Task, zones: list[Zone], zone: Ints, cage: Cage, demand: Demand, faces: Faces, loads: links.Truss
) -> tuple[LinkLimits, Floats]:
    """With those of compression bars, struts and deep spans; and the area that hangs the load."""
    basis, diameter = task.basis, diameters(task.basis.series, cage, faces.rows)
    limits = basis.code.shear.link_limits(basis.materials, loads.web, loads.acts)
    held = np.minimum(basis.code.detailing.COMPRESSION_LINK_PITCH * opposite(diameter), min(cage[:2]))
    held = np.where(faces.web.other_steel > 0, held, np.inf).reshape(-1, 2).min(axis=1)
    if any(span.stocky for span in demand.pushed):
        held = np.minimum(
            held, basis.code.columns.tie_spacing(diameter.min(), cage.link.diameter, min(cage[:2]))
        )
    by_span = {each: hangers(task, each) for each in task.stretches}
    hung = np.array([by_span[each.stretch] for each in zones])
    area = hung.copy()
    for truss in demand.trusses:
        own = np.array([each.stretch is truss.stretch for each in zones])
        area[own] = np.maximum(hung[own] + truss.links, truss.mesh.area)
        held[own] = np.minimum(held[own], truss.mesh.spacing)
    area, spacing = np.maximum(limits.area, area[zone]), np.minimum(limits.spacing, held[zone])
    return limits._replace(area=area, spacing=spacing), hung[zone]


def choose_stirrups(task: Task, cage: Cage, demand: Demand, faces: Faces) -> Stirrups:
    basis, zones, framing, bars = task.basis, task.zones, task.framing, faces.web
    if framing:
        zones, parents, critical = framing.link_zones()
        faces = pick(faces, bars.steel.shape, ((2 * parents[:, None] + np.arange(2)).ravel(),))
    loads, zone, weights = _truss(task, zones, cage, demand, faces)
    limits, hung = _limits(task, zones, zone, cage, demand, faces, loads)
    diameter = diameters(basis.series, cage, faces.rows)
    widest = links.widest_spacing(basis, loads, links.Links(cage.link.area, None, cage.legs, 2, hung), limits)
    hoops, closest = None, np.min(limits.spacing)
    if framing and framing.rules.hinges:
        legs = framing.rules.beam_legs(faces.rows.outer, faces.rows.spacing, diameter) * np.repeat(
            critical, 2
        )
        thinner, lighter = (each.reshape(-1, 2).min(axis=1)[zone] for each in (diameter, faces.web.steel))
        webs = loads.web._replace(steel=lighter)
        hoops = choose_hoops(framing, cage, bars, webs, weights, critical[zone], thinner, int(legs.max()))
        widest, closest = np.minimum(widest, hoops.widest), min(closest, hoops.limit.min())
    spacing = np.minimum.reduceat(widest, np.searchsorted(zone, np.arange(len(zones))))
    holds = bool(spacing.all() and leg_spacing(cage) <= np.min(limits.leg_spacing))
    holds = holds and (not hoops or hoops.legs <= cage.legs)
    roomy = holds and spacing.min() >= min(_ROOMY, 0.75 * closest)
    spacing = np.maximum(spacing, links.SPACINGS[-1])
    if task.given.spacings:
        spacing = np.array([task.given.spacings[each.third] for each in zones])
    places = weights @ task.beam.stations
    return Stirrups(loads, limits, zones, zone, places, spacing, holds, roomy, hoops, hung)


def check_stirrups(sheet: Sheet, basis: Basis, cage: Cage, stirrups: Stirrups) -> None:
    place = stirrups.place
    placed = links.Links(cage.link.area, stirrups.spacing[stirrups.zone], cage.legs, 2, stirrups.hangers)
    cases = Cases(basis.combinations.names("strength"), place)
    links.check_links(sheet, stirrups.loads, placed, stirrups.limits, cases)
    sheet.rule("leg spacing", "st ≤ st,max", "mm", leg_spacing(cage), stirrups.limits.leg_spacing, place)
