"""Where two beams cross at one level, the bars of one pass inside those of the other."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
import shapely

from analysis.arrays import Floats
from analysis.forces.beam_slabs import web_centre
from analysis.forces.solved import Forces
from analysis.geometry.mesh import unit
from analysis.load_path.pieces import Piece
from design.detailing.beam_rows import UNCROSSED, Layers

_LANES = ((0.25, 0.026), (0.55, 0.030), (0.8, 0.0355), (np.inf, 0.045))  # a beam's depth; its link and bar
_CROSSING = 0.5  # the sine of the angle on plan, below which one beam continues the other
_REACH = 0.45  # m that bars run on past a beam's end, into its joint
_LEVEL = 0.005  # m
_STEEP = 0.7
_LINK = 0.008  # m of a lane
_INNER_LAYERS = 2


class _Crossing(NamedTuple):
    other: Piece
    inside: Floats  # how far the beam's bottom and top lie inside the other's
    yields: bool  # at a face that the two share


class Crossings:
    """Beams that run the way of the building's heaviest spans keep the outer layer."""

    def __init__(self, forces: Forces) -> None:
        found = ((forces.pieces[index], each.web) for index, each in forces.analytical.bars.items())
        self._webs = {
            beam: web
            for beam, web in found
            if web and beam.role == "beam" and beam.part.cast and abs(beam.bar.axes[0, 2]) < _STEEP
        }
        self._crossings: dict[Piece, list[_Crossing]] = defaultdict(list)
        self._depths: dict[tuple[Piece, int], Floats] = {}
        if not (beams := list(self._webs)):
            return
        ways = np.array([unit(beam.bar.axes[0, :2]) for beam in beams])
        angles = np.arctan2(ways[:, 1], ways[:, 0])
        weights = np.array([beam.bar.length**3 for beam in beams])
        grid = np.angle(weights @ np.exp(4j * angles)) / 4
        main = grid + np.pi / 2 * (weights @ np.cos(2 * (angles - grid)) < -1e-3 * weights.sum())
        ranks = np.abs(np.sin(angles - main + 1e-3))
        lines = shapely.linestrings(
            [b.bar.at(np.array([-_REACH, b.bar.length + _REACH]))[:, :2] for b in beams]
        )
        levels = np.array([(beam.low, beam.high) for beam in beams])
        one, two = shapely.STRtree(lines).query(lines)
        near = (levels[one, 0] < levels[two, 1]) & (levels[two, 0] < levels[one, 1])
        near &= np.abs(np.sin(angles[one] - angles[two])) > _CROSSING
        one, two = one[near], two[near]
        for a, b, point in zip(one, two, shapely.intersection(lines[one], lines[two]), strict=True):
            if not point.is_empty:
                at = shapely.get_coordinates(point)[0]
                inside = (self._faces(beams[a], at) - self._faces(beams[b], at)) * (1, -1)
                self._crossings[beams[a]].append(_Crossing(beams[b], inside, bool(ranks[a] > ranks[b])))

    def _faces(self, beam: Piece, at: Floats) -> Floats:
        """The levels of its web's bottom and top."""
        bar, web, run = beam.bar, self._webs[beam], beam.bar.axes[0, :2]
        axis = bar.at((at - bar.start[:2]) @ run / (run @ run))[2]
        return axis + (web_centre(beam, web) + np.array([-0.5, 0.5]) * web.depth) / bar.axes[2, 2]

    def _lane(self, beam: Piece) -> float:
        return next(lane for depth, lane in _LANES if self._webs[beam].depth <= depth + 1e-6)

    def _bands(self, beam: Piece, cover_of: Callable[[Piece], float], deeper: int) -> Iterator[Floats]:
        """(from and to, bottom and top): the depths inside its own cover that outer beams' bars take."""
        cover = cover_of(beam)
        for other, inside, yields in self._crossings[beam]:
            inside = inside + cover - cover_of(other)
            under = np.where(np.abs(inside) <= _LEVEL, yields, inside > 0)
            if under.any():
                taken = self._taken(other, cover_of, deeper - 1)
                yield (np.array([taken, self._beyond(other, taken)]) - inside) * under

    def _beyond(self, beam: Piece, taken: Floats) -> Floats:
        """Where its own bars end, if they begin at this depth."""
        return np.maximum(taken - _LINK, 0) + self._lane(beam)

    def _taken(self, beam: Piece, cover_of: Callable[[Piece], float], deeper: int) -> Floats:
        """The least depth at which its bars miss all those of the outer beams, at its bottom and top."""
        if (beam, deeper) not in self._depths:
            taken = np.zeros(2)
            bands = np.reshape(list(self._bands(beam, cover_of, deeper)) if deeper else [], (-1, 2, 2))
            for low, high in np.take_along_axis(bands, bands[:, :1].argsort(axis=0), axis=0):
                taken = np.where(low < self._beyond(beam, taken) - 1e-6, np.maximum(taken, high), taken)
            self._depths[beam, deeper] = taken
        return self._depths[beam, deeper]

    def layers(self, beam: Piece, cover_of: Callable[[Piece], float]) -> Layers:
        if not self._crossings.get(beam):
            return UNCROSSED
        bottom, top = self._taken(beam, cover_of, _INNER_LAYERS).round(4).tolist()
        return Layers((bottom, top), self._lane(beam))
