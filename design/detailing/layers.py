"""Where two beams cross at one level, the bars of one pass inside those of the other."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import NamedTuple

import networkx as nx
import numpy as np
import shapely

from analysis.arrays import Bools, Floats, Ints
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
_AT_AN_END = 0.35  # m from a crossing
_ONWARD, _IN_LINE = 0.9, 0.3  # m past a beam's end where the next is looked for, and how far aside
_END_BARS = (0.4, 3.5)  # the share of a beam, and the most in m, that the bars of an end zone run through
_START, _MIDDLE, _END = _ZONES = range(3)
_Cover = Callable[[Piece], float]


class _Crossing(NamedTuple):
    other: Piece
    inside: Floats  # how far the beam's bottom and top lie inside the other's
    along: tuple[float, float]  # the beam, and the other
    yields: tuple[bool, bool]  # at its bottom and top, if the two share that face
    zone: int | None = None  # the only one whose top bars yield

    @property
    def under(self) -> bool:
        """Whether its top bars yield because of the way that it runs."""
        return all(self.yields) and abs(self.inside[1]) <= _LEVEL


def _along(beam: Piece, at: Floats) -> float:
    run = beam.bar.axes[0, :2]
    return float((at - beam.bar.start[:2]) @ run / (run @ run))


def _zone(beam: Piece, along: float, reach: float) -> int:
    """The end that is within reach, if any."""
    rest = beam.bar.length - along
    return _MIDDLE if min(along, rest) > reach else _START if along < rest else _END


class Crossings:
    """Beams that run the way of the building's heaviest spans keep the outer layer.

    With `wide_bends`, their top bars give it up in the zone where they are hooked into an edge beam:
    such a bend would sweep through the layer beneath it.
    """

    def __init__(self, forces: Forces, wide_bends: bool) -> None:
        found = ((forces.pieces[index], each.web) for index, each in forces.analytical.bars.items())
        self._webs = {
            beam: web
            for beam, web in found
            if web and beam.role == "beam" and beam.part.cast and abs(beam.bar.axes[0, 2]) < _STEEP
        }
        self._crossings: dict[Piece, list[_Crossing]] = defaultdict(list)
        self._depths: dict[tuple[Piece, int, int], Floats] = {}
        if not (beams := list(self._webs)):
            return
        ways = np.array([unit(beam.bar.axes[0, :2]) for beam in beams])
        self._angles = angles = np.arctan2(ways[:, 1], ways[:, 0])
        self._levels = np.array([(beam.low, beam.high) for beam in beams])
        weights = np.array([beam.bar.length**3 for beam in beams])
        grid = np.angle(weights @ np.exp(4j * angles)) / 4
        main = grid + np.pi / 2 * (weights @ np.cos(2 * (angles - grid)) < -1e-3 * weights.sum())
        self._cross(beams, np.abs(np.sin(angles - main + 1e-3)))
        for line in list(self._edges(beams)) if wide_bends else ():
            for beam in line:
                self._raise(beam)

    def _together(self, one: Ints, two: Ints, crossing: bool) -> Bools:
        """Whether these beams are at one level, and either cross or run the same way."""
        low, high = self._levels.T
        askew = np.abs(np.sin(self._angles[one] - self._angles[two])) > _CROSSING
        return (low[one] < high[two]) & (low[two] < high[one]) & (askew == crossing)

    def _cross(self, beams: list[Piece], ranks: Floats) -> None:
        lines = shapely.linestrings(
            [b.bar.at(np.array([-_REACH, b.bar.length + _REACH]))[:, :2] for b in beams]
        )
        pairs = shapely.STRtree(lines).query(lines)
        one, two = pairs[:, self._together(pairs[0], pairs[1], True)]
        for a, b, point in zip(one, two, shapely.intersection(lines[one], lines[two]), strict=True):
            if not point.is_empty:
                at, yields = shapely.get_coordinates(point)[0], bool(ranks[a] > ranks[b])
                inside = (self._faces(beams[a], at) - self._faces(beams[b], at)) * (1, -1)
                places = _along(beams[a], at), _along(beams[b], at)
                self._crossings[beams[a]].append(_Crossing(beams[b], inside, places, (yields, yields)))

    def _onward(self, beams: list[Piece]) -> Iterator[tuple[Piece, int, Piece]]:
        """Each beam and end, with a beam that continues it there."""
        plans = shapely.STRtree(shapely.linestrings([(b.bar.start[:2], b.bar.end[:2]) for b in beams]))
        for zone in (_START, _END):
            beyond = [b.bar.at(b.bar.length + _ONWARD if zone == _END else -_ONWARD)[:2] for b in beams]
            pairs = plans.query(shapely.points(beyond), "dwithin", _IN_LINE)
            for a, b in pairs[:, self._together(pairs[0], pairs[1], False)].T.tolist():
                yield beams[a], zone, beams[b]

    def _edges(self, beams: list[Piece]) -> Iterator[set[Piece]]:
        """The lines of beams that run past the ends of those that they yield to, and yield to no others."""
        onward = list(self._onward(beams))
        continued, graph = {(beam, zone) for beam, zone, _ in onward}, nx.empty_graph(beams)
        graph.add_edges_from((beam, other) for beam, _, other in onward)

        def stops(beam: Piece, along: float) -> bool:
            zone = _zone(beam, along, _AT_AN_END)
            return zone != _MIDDLE and (beam, zone) not in continued

        for line in nx.connected_components(graph):
            under = [(beam, one) for beam in line for one in self._crossings[beam] if one.under]
            if all(stops(one.other, one.along[1]) for _, one in under) and not all(
                stops(beam, one.along[0]) for beam, one in under
            ):
                yield line

    def _raise(self, beam: Piece) -> None:
        """Its top bars, over those of the beams that stop at it."""
        for index, one in enumerate(self._crossings[beam]):
            if one.under:
                self._crossings[beam][index] = one._replace(yields=(True, False))
                zone = _zone(one.other, one.along[1], _AT_AN_END)
                self._crossings[one.other] = [
                    its._replace(yields=(False, True), zone=zone) if its.other is beam else its
                    for its in self._crossings[one.other]
                ]

    def _faces(self, beam: Piece, at: Floats) -> Floats:
        """The levels of its web's bottom and top."""
        bar, web = beam.bar, self._webs[beam]
        axis = bar.at(_along(beam, at))[2]
        return axis + (web_centre(beam, web) + np.array([-0.5, 0.5]) * web.depth) / bar.axes[2, 2]

    def _lane(self, beam: Piece) -> float:
        return next(lane for depth, lane in _LANES if self._webs[beam].depth <= depth + 1e-6)

    def _bands(self, beam: Piece, zone: int, cover_of: _Cover, deeper: int) -> Iterator[Floats]:
        """(from and to, bottom and top): the depths inside its own cover that outer beams' bars take."""
        cover = cover_of(beam)
        for other, inside, (_, along), yields, only in self._crossings[beam]:
            inside = inside + cover - cover_of(other)
            under = np.where(np.abs(inside) <= _LEVEL, yields, inside > 0) & (
                True,
                only in (None, zone) or inside[1] > _LEVEL,
            )
            if under.any():
                there = _zone(other, along, min(_END_BARS[0] * other.bar.length, _END_BARS[1]))
                first, last = (self._taken(other, one, cover_of, deeper - 1) for one in (_MIDDLE, there))
                yield (np.array([first, self._beyond(other, last)]) - inside) * under

    def _beyond(self, beam: Piece, taken: Floats) -> Floats:
        """Where its own bars end, if they begin at this depth."""
        return np.maximum(taken - _LINK, 0) + self._lane(beam)

    def _taken(self, beam: Piece, zone: int, cover_of: _Cover, deeper: int) -> Floats:
        """The least depth at which its bars miss all those of the outer beams, at its bottom and top."""
        if (beam, zone, deeper) not in self._depths:
            taken = np.zeros(2)
            bands = np.reshape(list(self._bands(beam, zone, cover_of, deeper)) if deeper else [], (-1, 2, 2))
            for low, high in np.take_along_axis(bands, bands[:, :1].argsort(axis=0), axis=0):
                taken = np.where(low < self._beyond(beam, taken) - 1e-6, np.maximum(taken, high), taken)
            self._depths[beam, zone, deeper] = taken
        return self._depths[beam, zone, deeper]

    def layers(self, beam: Piece, cover_of: _Cover) -> Layers:
        if not self._crossings.get(beam):
            return UNCROSSED
        taken = np.round([self._taken(beam, zone, cover_of, _INNER_LAYERS) for zone in _ZONES], 4)
        bottom, top = taken.max(axis=0).tolist()
        return Layers((bottom, top), self._lane(beam), tuple((top - taken[:, 1]).tolist()))
