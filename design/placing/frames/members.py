"""A beam or column with the bars that its design chose, in the axes that their positions are given in."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from analysis.arrays import Bools, Floats
from analysis.forces.beam_slabs import web_centre
from analysis.load_path.pieces import GROUND, Piece
from design.codes import ConcreteCode
from design.codes.terms import Materials
from design.detailing.holds import Clear
from design.placing.bars import Bars
from design.placing.bending import bend_radius
from design.placing.concrete import Runs
from design.placing.frames.sounding import Soundings, Surroundings
from design.placing.site import Site
from design.results import BarSet

DUCTILE = ("special", "dcm")  # frames whose laps keep out of hinges, and are hooped
LAP_HOOPS = 0.1  # m, or a quarter of the section: ACI 318 18.6.3.3, EN 1998-1 5.6.3(3)
_SPLITTING = 0.0199  # m: thinner bars lap within the links that are there anyway
_LAP_LINKS = (0.03, 0.15)  # m
_MOST_TRIED = 12  # places for a web, each way


def extent(bars: BarSet) -> tuple[float, float]:
    return float(bars.start or 0.0), float(bars.end or 0.0)


@lru_cache(maxsize=1024)
def _box(rows: frozenset[tuple[tuple[tuple[float, float], ...], float]], link: float) -> Floats:
    places = np.vstack([positions for positions, _ in rows])
    half = np.concatenate([[diameter + link] * len(positions) for positions, diameter in rows]) / 2
    return np.array([(places.T - half).min(axis=1), (places.T + half).max(axis=1)]).round(5)


@dataclass(frozen=True, eq=False)
class Caged:
    site: Site
    piece: Piece
    sets: tuple[BarSet, ...]
    origin: Floats  # level with the piece's start, at the centre of a beam's web
    soundings: Soundings

    @cached_property
    def host(self) -> str:
        return self.piece.part.id

    @cached_property
    def axes(self) -> Floats:
        return self.piece.bar.axes

    @cached_property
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
    def concrete(self) -> Surroundings:
        """All that its bars may reach."""
        reach, corners = np.abs(self.axes[0]) * 2.5 + 0.6, self.piece.corners
        parts = self.soundings.round(self.host, corners.min(axis=0) - reach, corners.max(axis=0) + reach)
        return Surroundings(self.soundings, parts, self.origin)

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
        return self.soundings.meet(self.host, other.host)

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
        main = frozenset((each.positions, each.diameter) for each in self.of("top", "bottom", "longitudinal"))
        return _box(main, self.links[0].diameter)

    @cached_property
    def side(self) -> float:
        """The larger one of that link."""
        return max((self.box[1] - self.box[0]).tolist())

    def lap_links(self, bars: BarSet, lap: float) -> float:
        """The widest spacing along a lap, whose outer thirds need one bar's area: EN 1992-1-1 8.7.4.1."""
        if not self.code.name.startswith("EN") or bars.diameter < _SPLITTING:
            return np.inf
        spacing = 2 / 3 * lap * self.links[0].bar_area / bars.bar_area
        return float(np.clip(spacing // 0.005 * 0.005, *_LAP_LINKS))

    def of(self, *roles: str) -> list[BarSet]:
        return [each for each in self.sets if each.role in roles]

    def at(self, places: Floats, along: float = 0.0) -> Floats:
        """Points in space, of (y, z) in a section."""
        return self.origin + along * self.axes[0] + places @ self.axes[1:]

    def runs(self, places: Floats, clearance: float, end_cover: float) -> Runs:
        return self.concrete.runs(self.at(places), self.axes[0], self.axes[2], clearance, end_cover)

    def row(self, of: BarSet, corners: Floats, along: Floats, radius: float) -> Bars:
        """Links with these corners in the section, at these distances."""
        offsets = (along - along[0])[:, None] * self.axes[0]
        return Bars(self.host, of, self.at(corners, float(along[0])), offsets, radius)


def by_line(runs: Runs, lines: int) -> list[list[tuple[float, float]]]:
    found: list[list[tuple[float, float]]] = [[] for _ in range(lines)]
    for line, start, end in zip(runs.line.tolist(), runs.start.tolist(), runs.end.tolist(), strict=True):
        found[line].append((start, end))
    return found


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
