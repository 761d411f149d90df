"""The figures on the sheet of a building's member."""

import logging
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cache, cached_property, partial

import numpy as np
import shapely

from analysis.arrays import Floats
from analysis.forces.masonry import masonry_forces
from analysis.forces.masonry_openings import soffits
from analysis.foundations.bed import Bed, Block
from analysis.foundations.plate import Plate
from analysis.geometry.mesh import area_vectors
from analysis.load_path.pieces import Piece
from analysis.load_path.runs import Group, floors_of, runs_of
from analysis.model.parts import Part
from analysis.steel.framing import framing_of
from analysis.steel.recognise import recognise
from bimstruct.cutting import Cutter, Eye, spreads
from bimstruct.dossier import Dossier
from bimstruct.report.blocks import Figure
from bimstruct.report.plots import soil, subjects
from bimstruct.report.plots.sections import Sketch, cut
from bimstruct.report.words import Words
from design.basis import Basis
from design.building import _basis_of
from design.kinds import kind_of, masonry
from design.kinds.member import Member
from design.members.footing import pad_of
from design.placing.bars import Bars
from design.results import MemberDesign
from design.steel.design import design_steel
from design.steel.framing.members import framed
from design.steel.framing.restraints import Steelwork

UNDRAWN = "A figure could not be drawn. The checks do not depend on it."
_UP = np.array([0.0, 0.0, 1.0])
_REACH = 0.9  # m to each side, of a section through a slab or a wall
_WIDEST = 2.5  # the same, through a footing
_log = logging.getLogger("bimstruct")


class Plotter:
    def __init__(self, dossier: Dossier, words: Words) -> None:
        self._dossier, self._study, self._words = dossier, dossier.study, words
        self._main_bars = cache(self._main_bars_of)
        self._plates: dict[Bed, Plate] = {}
        self._pieces: dict[str, list[Piece]] = defaultdict(list)
        for piece in dossier.study.structure.pieces:
            self._pieces[piece.part.id].append(piece)

    def figures(self, key: str) -> list[Figure]:
        part, design = self._dossier.parts[key], self._dossier.designs[key]
        pieces = self._pieces[key]
        if not part.framed or not pieces:
            makers = [lambda: self._solid(part), lambda: self._soil(part, design)]
            return [figure for maker in makers for figure in _guarded(key, maker)]
        named = re.match(r"piece (\d+)", design.governing.location) if design.governing else None
        number = min(int(named[1]), len(pieces)) if named else 1
        found = _guarded(key, lambda: self._framed(pieces[number - 1], number, design))
        note = Figure("", f"The figures are of piece {number} of {len(pieces)}.", "whole")
        return [note] * (len(pieces) > 1) + found

    @cached_property
    def _groups(self) -> dict[int, Group]:
        frame, joints = self._study.structure.frame, self._study.structure.paths.joints
        return {
            one.index: group
            for group in (*runs_of(frame, joints), *floors_of(frame, joints))
            for one in group
        }

    @cached_property
    def _steelwork(self) -> Steelwork:
        assert self._study.response
        return Steelwork(self._study.response.forces, framing_of(self._study.structure))

    @cached_property
    def _beds(self) -> dict[str, list[tuple[Bed, list[Block]]]]:
        return soil.beds_of(self._dossier)

    @cached_property
    def _concrete(self) -> tuple[list[Part], Floats]:
        parts = [one for one in self._dossier.parts.values() if one.concrete and (one.framed or one.founding)]
        return parts, np.reshape([one.body.bounds for one in parts], (-1, 2, 3))

    def _cutting(self, part: Part) -> Callable[..., Sketch | None]:
        """Gives sections through it, with the bars that run on from its neighbours."""
        parts, bounds = self._concrete
        others = [parts[index] for index in _touching(bounds, part) if part.concrete]
        main, reach = self._main_bars(part.role)
        entering = [main[index] for index in _touching(reach, part) if main[index].host != part.id]
        own = [bars for _, bars in self._dossier.reinforcement.cages.get(part.id, ())]
        return partial(cut, part, others, Cutter([*own, *entering]))

    def _main_bars_of(self, role: str) -> tuple[list[Bars], Floats]:
        """Of all members with this role, and the bounds of each group."""
        cages = (
            cage
            for key, cage in self._dossier.reinforcement.cages.items()
            if self._dossier.parts[key].role == role
        )
        main = [bars for cage in cages for _, bars in cage if bars.of.role != "link"]
        return main, spreads(Eye(np.zeros(3), np.eye(3)), main)[:, :2]

    def _subject(self, member: Member, design: MemberDesign, basis: Basis) -> object:
        """The forces that its design was given."""
        piece = member.piece
        if "steel" in design.details:
            one = framed(member, recognise(piece.part, piece.bar, basis.steel.family), self._steelwork, basis)
            eased = one.eased and design.status == "fail" and design_steel(one.eased, basis).status == "fail"
            return one.eased if eased else one.steel
        if "masonry" in design.details and not piece.is_bar:
            bare = soffits(piece, member.forces, self._study.take_down.loads[piece.index])
            spanned, shaking = (
                [one for one in bare if one.held == 2],
                masonry._OWN_MASS * masonry._shaking(member),
            )
            return masonry_forces(piece, member.forces, member.cases, spanned, shaking)
        return kind_of(piece).demand(member) if piece.part.concrete and design.checks else None

    def _framed(self, piece: Piece, number: int, design: MemberDesign) -> Iterator[Figure]:
        study, words = self._study, self._words
        if not study.response or piece.index not in study.response.forces.analytical.elements:
            yield from self._sections(piece)
            return
        if moments := next((each for each in design.moments if each.piece == piece.index), None):
            yield from self._sections(piece)
            yield from subjects.over_a_slab(moments, words)
            return
        member, quake = Member(piece, self._groups, study), study.response.quake_at(piece.index)
        basis = _basis_of(piece.part, study, self._dossier.basis)
        basis = replace(basis, ductility=quake.ductility if quake else None)
        subject = self._subject(member, design, basis)
        here = re.compile(rf"(?!piece (?!{number}\b))")
        design = replace(
            design,
            bars=tuple(each for each in design.bars if each.piece in (None, piece.index)),
            checks=tuple(check for check in design.checks if here.match(check.location)),
        )
        placed = piece.part.id in self._dossier.reinforcement.cages
        tabled = design.details.keys() & {"joist", "girt"}  # whose shape only stands for a product
        checked = (
            [] if placed or tabled else list(subjects.sketches(subject, design.bars, design.cover, words))
        )
        yield from checked or self._sections(piece, getattr(subject, "stations", None))
        if subject is not None and not isinstance(subject, str):
            yield from subjects.plots(subject, basis, design, words)
        elif piece.is_bar:
            stations, forces = member.forces.along(piece.index)
            factored = basis.combinations.apply("strength", member.cases(forces, 0.0))
            yield from subjects.along_a_bar(stations, factored, words)

    def _sections(self, piece: Piece, stations: Floats | None = None) -> Iterator[Figure]:
        part, words, section = piece.part, self._words, self._cutting(piece.part)
        if piece.is_bar:
            bar, spanning = piece.bar, part.concrete and not piece.upright
            for at in subjects.beam_cuts(stations) if spanning and stations is not None else [bar.length / 2]:
                if sketch := section(bar.at(at), bar.axes[1:]):
                    caption = (
                        f"Section at {words.measure(round(at, 2), 'm')}{', y to the right' * piece.upright}"
                    )
                    yield sketch.figure(caption, words, "third")
            return
        panel = piece.panel
        x, y = shapely.get_coordinates(shapely.maximum_inscribed_circle(panel.outline, 0.05))[0]
        if piece.upright:
            row = panel.outline.intersection(shapely.LineString([(-1e4, y), (1e4, y)]))
            x = min(
                x,
                min(each.bounds[0] for each in shapely.get_parts(row) if each.bounds[2] >= x) + _REACH - 0.01,
            )
        for axis in (0,) if piece.upright or not part.concrete else (0, 1):
            if sketch := section(panel.at(np.array([x, y])), panel.axes[[axis, 2]], _REACH):
                corner = np.multiply(panel.outline.bounds[:2], piece.upright)
                along, up = (words.measure(each, "m") for each in np.round((x, y) - corner, 2))
                place = f"{along} along, {up} up" if piece.upright else f"x = {along}, y = {up}"
                way = "on plan" if piece.upright else f"along {'xy'[axis]}"
                yield sketch.figure(f"Section {way} at {place}", words, "half" if part.concrete else "third")

    def _solid(self, part: Part) -> Iterator[Figure]:
        """A foundation across its length, a pile across its axis, and a stair up its largest flight."""
        body, words, section = part.body, self._words, self._cutting(part)
        triangles = body.vertices[body.faces]
        areas = area_vectors(triangles)
        sizes, sideways = np.linalg.norm(areas, axis=1), np.linalg.norm(areas[:, :2], axis=1)
        soffit = sizes * (areas[:, 2] < -0.3 * sizes) * (sideways > 0.1 * sizes)
        if part.role == "pile":
            sketch = section(body.centroid, np.eye(3)[:2])
        elif part.role == "stair" and soffit.any():
            face = int(soffit.round(6).argmax())
            uphill = np.append(areas[face, :2], 0.0) / sideways[face]
            sketch = section(triangles[face].mean(axis=0), (uphill, _UP))
        else:
            inside = shapely.get_coordinates(shapely.maximum_inscribed_circle(body.footprint, 0.01))[0]
            middle = (
                body.centroid[:2] if body.footprint.contains(shapely.Point(body.centroid[:2])) else inside
            )
            edge = shapely.get_coordinates(
                shapely.shortest_line(shapely.Point(middle), body.footprint.boundary)
            )
            across = np.append(edge[1] - edge[0], 0.0) / max(float(np.linalg.norm(edge[1] - edge[0])), 1e-9)
            reach = _REACH if part.role == "ground_slab" else _WIDEST
            sketch = section(np.append(middle, body.centroid[2]), (across, _UP), reach)
        if sketch:
            yield sketch.figure("Section", words, "third" if part.role == "pile" else "half")

    def _soil(self, part: Part, design: MemberDesign) -> Iterator[Figure]:
        if part.role != "footing" or not design.checks or not self._study.response or soil.overturns(design):
            return
        basis = soil.governing_basis(_basis_of(part, self._study, self._dossier.basis), design)
        for bed, blocks in self._beds.get(part.id, ()):
            if pad := pad_of(bed):
                yield soil.under_pad(pad, basis).figure(self._words)
            elif not bed.piles:
                if bed not in self._plates:
                    main = _basis_of(
                        self._dossier.parts.get(bed.main.name, part), self._study, self._dossier.basis
                    )
                    self._plates[bed] = Plate(bed, main.materials.modulus, basis.subgrade)
                if found := soil.under_plate(self._plates[bed], blocks, basis):
                    yield found.figure(self._words, len(blocks) < len(bed.blocks))


def _touching(bounds: Floats, part: Part) -> list[int]:
    low, high = part.body.bounds
    return np.flatnonzero(((bounds[:, 0] <= high + 0.01) & (bounds[:, 1] >= low - 0.01)).all(axis=1)).tolist()


def _guarded(key: str, figures: Callable[[], Iterable[Figure]]) -> list[Figure]:
    """An odd member loses a picture, and never the report."""
    found: list[Figure] = []
    try:
        with np.errstate(all="ignore"):
            found.extend(figures())
    except Exception:
        _log.debug("Plotting %s failed", key, exc_info=True)
        found.append(Figure("", UNDRAWN, "whole"))
    return found
