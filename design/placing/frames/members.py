"""A beam or column with the bars that its design chose, in the axes that their positions are given in."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from analysis.arrays import Bools, Floats
from analysis.forces.beam_slabs import web_centre
from analysis.load_path.pieces import GROUND, TOUCH, Piece
from design.codes import ConcreteCode
from design.codes.terms import Materials
from design.detailing.holds import Clear
from design.placing.bars import Bars
from design.placing.bending import bend_radius
from design.placing.concrete import Concrete, Runs
from design.placing.site import Site
from design.results import BarSet

BRIDGED = TOUCH + 1e-3  # a gap that the analysis closed, and that bars cross
DUCTILE = ("special", "dcm")  # frames whose laps keep out of hinges, and are hooped
LAP_HOOPS = 0.1  # m, or a quarter of the section: ACI 318 18.6.3.3, EN 1998-1 5.6.3(3)
_MOST_TRIED = 12  # places for a web, each way


def extent(bars: BarSet) -> tuple[float, float]:
    return bars.start or 0.0, bars.end or 0.0


@dataclass(frozen=True, eq=False)
class Caged:
    site: Site
    piece: Piece
    sets: tuple[BarSet, ...]
    origin: Floats  # level with the piece's start, at the centre of a beam's web
    joined: Mapping[str, set[str]]  # by GlobalId: the parts that the analysis joined to it, and itself

    @property
    def host(self) -> str:
        return self.piece.part.id

    @property
    def axes(self) -> Floats:
        return self.piece.bar.axes

    @property
    def length(self) -> float:
        return self.piece.bar.length

    @property
    def code(self) -> ConcreteCode:
        return self.site.basis.code

    @cached_property
    def cover(self) -> float:
        return self.site.designs[self.host].cover or 0.0

    @cached_property
    def detailing(self) -> str:
        """The class of its seismic frame, if any."""
        response = self.site.study.response
        quake = response.quake_at(self.piece.index) if response else None
        return quake.ductility.detailing if quake else ""

    @cached_property
    def concrete(self) -> Concrete:
        """All that its bars may reach, but for what lies across a movement joint."""
        reach, corners, own = np.abs(self.axes[0]) * 2.5 + 0.6, self.piece.corners, self.joined[self.host]
        near = self.site.concrete.within(corners.min(axis=0) - reach, corners.max(axis=0) + reach)
        return Concrete(
            part for part in near.parts if part.founding or not own.isdisjoint(self.joined[part.id])
        )

    @cached_property
    def materials(self) -> Materials:
        concrete = self.piece.part.fabric.strength or self.site.basis.concrete
        return self.code.section.materials(concrete, self.site.basis.rebar)

    @cached_property
    def depth(self) -> float:
        """Of a beam's web."""
        row = self.of("bottom")[0]
        return round(2 * ((row.effective_depth or 0.0) + sum(z for _, z in row.positions) / row.count), 6)

    @cached_property
    def spans(self) -> list[Clear]:
        """Of a beam."""
        whole = Clear(extent(self.links[0])[0], extent(self.links[-1])[1])
        return sorted({each.layout or whole for each in self.links})

    @cached_property
    def beams_near(self) -> list[Piece]:
        """Those that it meets, or that meet its supports."""
        forces = self.site.study.forces
        assert forces
        holders = [self.piece, *(one for one in self.neighbours if one.role != "slab")]
        found = {joint.other(one.index) for one in holders for joint in forces.around[one.index]}
        pieces = (forces.pieces[index] for index in sorted(found - {GROUND, self.piece.index}))
        return [one for one in pieces if one.role == "beam" and one.is_bar and one.part.cast]

    def meets(self, other: "Caged") -> bool:
        return not self.joined[self.host].isdisjoint(self.joined[other.host])

    @cached_property
    def neighbours(self) -> list[Piece]:
        forces = self.site.study.forces
        assert forces
        others = dict.fromkeys(joint.other(self.piece.index) for joint in forces.around[self.piece.index])
        return [forces.pieces[index] for index in others if index != GROUND]

    @cached_property
    def links(self) -> list[BarSet]:
        """Those along it, without cross-ties and the ties round a beam's hooks."""
        return [each for each in self.of("link") if each.spacing and each.legs != 1]

    @cached_property
    def link_radius(self) -> float:
        return bend_radius(self.code, self.links[0].diameter, link=True)

    @cached_property
    def box(self) -> Floats:
        """The least and the greatest (y, z) of the centre line of a link round the main bars."""
        main = self.of("top", "bottom", "longitudinal")
        places = np.vstack([each.positions for each in main])
        half = np.concatenate(
            [[each.diameter + self.links[0].diameter] * len(each.positions) for each in main]
        )
        return np.array([(places.T - half / 2).min(axis=1), (places.T + half / 2).max(axis=1)]).round(5)

    def of(self, *roles: str) -> list[BarSet]:
        return [each for each in self.sets if each.role in roles]

    def at(self, places: Floats, along: float = 0.0) -> Floats:
        """Points in space, of (y, z) in a section."""
        return self.origin + along * self.axes[0] + places @ self.axes[1:]

    def runs(self, places: Floats, clearance: float, end_cover: float) -> Runs:
        return self.concrete.runs(self.at(places), self.axes[0], self.axes[2], clearance, end_cover, BRIDGED)

    def row(self, of: BarSet, corners: Floats, along: Floats, radius: float) -> Bars:
        """Links with these corners in the section, at these distances."""
        offsets = np.outer(along - along[0], self.axes[0])
        return Bars(self.host, of, self.at(corners, float(along[0])), offsets, radius)


def held(runs: Runs, lines: int, places: Floats) -> Bools:
    """Whether all the lines are in concrete at each of these distances."""
    inside = (runs.start[:, None] - 1e-6 <= places) & (places <= runs.end[:, None] + 1e-6)
    return inside.sum(axis=0) >= lines


def bend_centres(beam: Caged) -> Floats:
    (left, low), (right, high) = beam.box + np.array([[1], [-1]]) * beam.link_radius
    return np.array([(left, low), (right, low), (right, high), (left, high)])


def link_runs(member: Caged, centres: Floats) -> Runs:
    """Where links that are bent round these points have their cover."""
    clear = member.cover + member.links[0].diameter / 2
    return member.runs(centres, clear + member.link_radius, clear)


def joined_parts(site: Site) -> dict[str, set[str]]:
    found, pieces = {key: {key} for key in site.parts}, site.study.structure.pieces
    for joint in site.study.structure.paths.joints:
        if joint.carrier != GROUND:
            first, second = pieces[joint.carried].part.id, pieces[joint.carrier].part.id
            found[first].add(second)
            found[second].add(first)
    return found


def caged_beam(beam: Caged) -> Caged:
    """Design knows the web's size. Where the solid is no plain prism, its place is looked for."""
    site, piece = beam.site, beam.piece
    assert site.study.forces
    bar, web = piece.bar, site.study.forces.analytical.bars[piece.index].web
    assert web
    usual = np.array([0.0, web_centre(piece, web)])
    if bar.uniform and bar.section.kind == "rectangle":
        return replace(beam, origin=beam.at(usual))
    half = np.array([beam.box[1, 0] + beam.links[0].diameter / 2 + beam.cover, beam.depth / 2])
    faces = (piece.part.body.vertices - bar.start) @ bar.axes[1:].T
    tried = []
    for axis in (0, 1):
        flush = np.unique(np.add.outer(faces[:, axis], (-half[axis], half[axis])).round(4))
        nearest = flush[np.argsort(np.abs(flush - usual[axis]), kind="stable")][:_MOST_TRIED]
        tried.append([usual[axis], 0.0, *nearest])
    centres = np.array([(y, z) for z in tried[1] for y in tried[0]])
    runs = link_runs(beam, (centres[:, None] + bend_centres(beam)).reshape(-1, 2))
    lengths = np.clip(runs.end, 0, bar.length) - np.clip(runs.start, 0, bar.length)
    inside = np.bincount(runs.line, lengths, 4 * len(centres)).reshape(-1, 4).min(axis=1)
    return replace(beam, origin=beam.at(centres[(inside >= inside.max() - 0.02).argmax()]))
