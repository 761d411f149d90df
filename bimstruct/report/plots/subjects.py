"""The plots of each kind of member, from the forces that it was designed for."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from analysis.arrays import Floats
from analysis.forces.masonry_demand import MasonryWall
from analysis.forces.members import BeamForces, ColumnForces, PadForces
from analysis.forces.walls import WallForces
from bimstruct.report.blocks import Figure
from bimstruct.report.plots import interaction, soil
from bimstruct.report.plots.charts import Axis, envelope
from bimstruct.report.plots.contours import contours, over_cells
from bimstruct.report.plots.sections import Sketch, checked
from bimstruct.report.words import Words
from design.basis import Basis
from design.masonry.loads import of_strip
from design.members.beam import NOTHING_GIVEN, _task
from design.members.slab.cells import cells_of
from design.members.slab.governing import distinct
from design.members.slab.moments import reach_of
from design.members.wall.field import _bent
from design.results import BarSet, MemberDesign, MomentField
from design.steel.design import _Loaded
from design.steel.member import SteelMember

_SLIGHT = 0.01  # of the greatest force or moment: a lesser one gets no plot
_LONG = 40  # depths, from which a beam has several spans and its plots take the width of the page
_FORCES = {
    0: (Axis("N, tension", "kN"), "Axial force"),
    4: (Axis("My", "kNm", downward=True), "Moment about y"),
    2: (Axis("Vz", "kN"), "Shear along z"),
    5: (Axis("Mz", "kNm"), "Moment about z"),
    1: (Axis("Vy", "kN"), "Shear along y"),
}


def figures_of(subject: object, basis: Basis, design: MemberDesign, words: Words) -> list[Figure]:
    """Of a member with no model round it."""
    return [*sketches(subject, design.bars, design.cover, words), *plots(subject, basis, design, words)]


def beam_cuts(stations: Floats) -> list[float]:
    """Near each end and at the middle."""
    return (stations[0] + np.ptp(stations) * np.array([0.04, 0.5, 0.96])).tolist()


def sketches(subject: object, sets: Sequence[BarSet], cover: float | None, words: Words) -> Iterator[Figure]:
    """The sections as they were checked."""
    if isinstance(subject, BeamForces):
        web = shapely.box(-subject.width / 2, -subject.depth / 2, subject.width / 2, subject.depth / 2)
        if all(each.zone == "section" for each in sets):
            yield checked(web, sets, cover).figure("The web", words)
            return
        for at in beam_cuts(subject.stations):
            yield checked(web, sets, cover, at).figure(
                f"The web at {words.measure(round(at, 2), 'm')}", words
            )
    elif isinstance(subject, ColumnForces):
        yield checked(subject.outline, sets, cover, subject.length / 2).figure(
            "Section, y to the right", words
        )
    elif isinstance(subject, SteelMember):
        yield Sketch(subject.shape.outline, "steel").figure(f"{subject.shape.name}, y to the right", words)


def plots(subject: object, basis: Basis, design: MemberDesign, words: Words) -> Iterator[Figure]:
    """`design` has the bars of this piece alone."""
    if isinstance(subject, BeamForces) and not (design.bars and design.bars[0].zone == "section"):
        task = _task(subject, basis, NOTHING_GIVEN)
        peaks = np.abs(task.forces).max(axis=(0, 1))
        pulled = task.forces[..., 0].max() * subject.depth / 2 > 0.1 * peaks[4]  # as flexure counts it
        long = np.ptp(subject.stations) > _LONG * subject.depth
        size = "whole" if long else "third" if pulled else "half"
        for index in (4, 2, 0)[: 2 + pulled]:
            yield envelope(task.beam.stations, task.forces[..., index], *_FORCES[index], words, size)
    elif isinstance(subject, ColumnForces):
        forces = basis.combinations.apply("strength", subject.forces)
        for index in (4, 5):
            up, title = _FORCES[index]
            yield envelope(
                subject.stations, forces[..., index], up, f"{title}, from the analysis", words, "third"
            )
        if design.bars:
            yield from interaction.column_figures(subject, basis, design.bars, design.cover, words)
    elif isinstance(subject, SteelMember):
        trial = _Loaded(subject, basis).trial(subject.shape)
        demands = trial.demands
        yield from along_a_bar(subject.stations, np.moveaxis(demands.forces, 0, 2), words)
        if demands is not trial.plain:
            yield Figure(
                "", "Mz includes the flanges' bending that stands for torsion, as it is checked.", "whole"
            )
        if demands.turn:
            yield Figure(
                "", "The moments are about the section's principal axes, as they are checked.", "whole"
            )
    elif isinstance(subject, WallForces):
        yield from _wall(subject, basis, design, words)
    elif isinstance(subject, MasonryWall):
        yield from _masonry(subject, basis, design, words)
    elif isinstance(subject, PadForces) and not soil.overturns(design):
        yield soil.under_pad(subject, soil.governing_basis(basis, design)).figure(words)


def along_a_bar(stations: Floats, forces: Floats, words: Words) -> Iterator[Figure]:
    """`forces` is (combination, station, 6)."""
    peaks = np.abs(forces).max(axis=(0, 1))
    for index, (axis, title) in _FORCES.items():
        rivals = peaks[:3] if index < 3 else peaks[4:]
        if peaks[index] > max(_SLIGHT * rivals.max(), 100.0):
            yield envelope(stations, forces[..., index], axis, title, words, "third")


def over_a_slab(slab: MomentField, words: Words) -> Iterator[Figure]:
    for (face, axis), name in np.ndenumerate([["Bottom"] * 2, ["Top"] * 2]):
        caption = (
            f"{name} bars along {'xy'[axis]}: the greatest design moment, with twist and membrane tension."
        )
        field = over_cells(slab.cells, slab.values[face, axis])
        yield contours(field, slab.outline, "kNm/m", caption, words, slab.supports)


def _wall(wall: WallForces, basis: Basis, design: MemberDesign, words: Words) -> Iterator[Figure]:
    plate, cells = wall.plate, cells_of(wall.plate)
    bent, _ = _bent(distinct(plate, basis), wall, cells, reach_of(cells), "strength")
    corner = np.array(plate.outline.bounds[:2])  # from which its checks measure
    shapes = [plate.outline, *(shapely.box(*pier.bounds) for pier in wall.piers)]
    outline, *marks = shapely.transform(shapes, lambda points: points - corner)
    for values, unit, caption in (
        (bent.compression[..., 1], "kN/m", "the greatest vertical compression"),
        (bent.moment[..., 1], "kNm/m", "the greatest moment out of plane on the vertical bars"),
    ):
        field = over_cells(plate.cells - corner, values.max(axis=0))
        yield contours(
            field, outline, unit, f"Elevation with its piers: {caption}.", words, marks, upright=True
        )
    check = next((each for each in design.checks if each.name == "in-plane bending"), None)
    if check and (found := interaction.of_pier(wall, basis, design.bars, check)):
        yield interaction.pier_figure(*found, words)


def _masonry(wall: MasonryWall, basis: Basis, design: MemberDesign, words: Words) -> Iterator[Figure]:
    """The strip of the hardest check that is made on one."""
    checks = sorted(design.checks, key=lambda check: -check.utilization)
    strips = sorted(wall.strips, key=lambda strip: -len(strip.place))
    if strip := next((one for check in checks for one in strips if one.place in check.location), None):
        loads, height, place = of_strip(strip, basis), strip.held.height, words.text(strip.place)
        levels, along = np.array([1.0, 0.5, 0.0]) * height, "Above the foot"
        title = f"Compression in {place}"
        yield envelope(levels, loads.axial, Axis("N, compression", "kN/m"), title, words, "third", along)
        up, title = Axis("M", "kNm/m"), f"Moment from load on the face of {place}"
        yield envelope(strip.levels * height, loads.lateral, up, title, words, "third", along)
