"""All the bars of the beams in one line."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from analysis.geometry.mesh import unit
from analysis.working import MM
from design.placing.bars import Bars
from design.placing.frames.crowd import CAGE, Rods, clashes, grouped
from design.placing.frames.dodging import Hooks, blocked, dodge, hook_key
from design.placing.frames.ends import End, ends_of
from design.placing.frames.lines import Line, Row, Track
from design.placing.frames.members import DUCTILE, LAP_HOOPS, Caged, by_line
from design.placing.frames.outlines import Reach
from design.placing.frames.sounding import BRIDGED
from design.placing.frames.splices import cut, laps_of
from design.placing.frames.stirrups import Dip, place_links
from design.placing.frames.twisting import untangled
from design.placing.site import Placed, anchorage_check
from design.results import Check

_SKEW_END = 1.0  # of the web's larger side: how far short of a beam's end a corner's concrete may stop
_SHORTEST = 0.15  # m
_DIPPED = 0.005  # m
_UPRIGHT = 0.9


def _in_concrete(line: Line, tracks: Sequence[Track], placed: Placed) -> Iterator[tuple[Track, float, float]]:
    """Each track with the ends of its concrete, parted where that is broken."""
    alike = defaultdict(list)
    for track in tracks:
        alike[track.cover + track.diameter / 2].append(track)
    for clearance, group in alike.items():
        points = line.at(np.array([(0.0, track.y, track.z) for track in group]))
        runs = line.concrete.runs(points, line.axes[0], line.axes[2], clearance)
        stretches = by_line(runs, len(group))
        for index, track in enumerate(group):
            homes = [_home(row, stretches[index], placed) for row in track.rows]
            for home, run in groupby(zip(homes, track.rows, strict=True), key=lambda pair: pair[0]):
                if home:
                    yield Track([row for _, row in run], track.y, track.z, track.moved), home[0], home[1]


def _home(row: Row, stretches: Sequence[tuple[float, float]], placed: Placed) -> tuple[float, float] | None:
    """The stretch that holds most of a row. Anchorage says whether it may stop short of the beam's end."""
    (low, high), beam = row.needed, row.beam
    start, end = max(stretches, key=lambda one: min(one[1], high) - max(one[0], low), default=(high, low))
    skew = _SKEW_END * beam.side + 2 * beam.cover
    first, last = max(row.faces[0], row.start[0]), min(row.faces[1], row.start[0] + beam.length)
    some = start <= high and end >= low and end - start > _SHORTEST + 2 * beam.cover
    if not some or start > max(low, first + skew) or end < min(high, last - skew):
        placed.shortfalls[beam.host] = f"its solid leaves no cover for some of its {row.of.role} bars"
    return (start, end) if some else None


def _hooped(beam: Caged, start: float, laps: Sequence[Reach]) -> list[Reach]:
    """The laps that need close links, along the beam."""
    hoops = np.inf
    if beam.detailing in DUCTILE:
        depth = min(each.effective_depth or beam.depth for each in beam.of("top", "bottom"))
        hoops = min(LAP_HOOPS, (depth if beam.detailing == "special" else beam.depth) / 4)
    asked = ((low - start, high - start, min(spacing, hoops)) for low, high, spacing in laps)
    return [reach for reach in asked if reach[2] < np.inf]


def _lapped_corner(end: End) -> list[tuple[float, float]]:
    """Where a corner bar stops inside a span, it laps with the next."""
    row, face = end.row, end.row.needed[end.out > 0]
    if row.beam.detailing not in DUCTILE:
        return []
    inside = any(span.low + 1e-6 < face - row.start[0] < span.high - 1e-6 for span in row.beam.spans)
    corner = abs(end.track.y - row.start[1]) > row.beam.box[1, 0] - 2 * end.track.diameter
    outer = np.abs(row.beam.box[:, 1] + row.start[2] - end.track.z).min() < 1.5 * end.track.diameter
    half = abs(end.out * end.reach - face)
    return [(face - half, face + half)] if inside and corner and outer else []


class Laid(NamedTuple):
    """A line's main bars, before its links."""

    line: Line
    tracks: list[Track]
    laps: list[Reach]  # each with the widest spacing of links along it
    placed: Placed
    main: list[Bars]  # without the side bars
    rods: Rods
    met: list[tuple[int, int]]  # its own bars, with those of other members that they pass through
    ends: list[End]

    def hooks(self, met: Iterable[int]) -> Hooks:
        """Of the faces, top or bottom, that have one of these bars of its cage."""
        roles = [bars.of.role for bars in self.main for _ in range(bars.count)]
        faces = {roles[bar % CAGE] for bar in met}
        bent = (end for end in self.ends if end.track.role in faces)
        return {hook_key(end.track, int(end.out > 0)): end.hook() for end in bent if end.turns_inward}


def _gap(end: End) -> float:
    """The least that the analysis closed between this end of its beam and what carries it."""
    beam = end.row.beam
    piece, forces = beam.piece, beam.site.study.forces
    assert forces
    carrying = (joint for joint in forces.around[piece.index] if joint.carried == piece.index)
    places = ((joint.gap, np.mean(piece.bar.along(joint.on(piece.index)))) for joint in carrying)
    return min((gap for gap, at in places if end.out * (at - beam.length / 2) > 0), default=0.0)


def _unanchored(end: End) -> Check:
    """From the section that asks the most of it."""
    face, need = max(end.needs, key=lambda each: each[0] + each[1].straight)
    had, formula = max(end.reach - face, 0.0), "lbd ≤ the straight length, where no hook fits"
    return anchorage_check(formula, need.straight, had, "mm", end.row.of.zone)


def _judge(end: End, placed: Placed) -> None:
    host = end.row.beam.host
    if not end.developed:
        why = "have no room to be anchored"
        if (gap := _gap(end)) > BRIDGED:
            why = f"cannot be anchored across a gap of {gap / MM:.0f} mm: draw it to its support"
        else:
            placed.failures[host] = _unanchored(end)
        placed.shortfalls[host] = f"its {end.track.role} bars {why}"
    if end.in_hinge:
        placed.remarks[host] = "bars that no column can anchor lap in the next beam's hinge"


def _beside(line: Line, tracks: Sequence[Track], others: Rods) -> Rods:
    """Those that its bars may meet, in its axes."""
    half = max(abs(track.y) for track in tracks) + 0.12
    rods = others._replace(ends=line.local(others.ends))
    return rods.within(np.array([-np.inf, -half, -np.inf]), np.array([np.inf, half, np.inf]))


def parted(laid: Laid, others: Rods) -> Line:
    """The same line, but where a bar meets a column's, its row is free of the next zones.

    Not in a ductile frame, where the laps that this adds could reach a hinge.
    """
    line, rods = laid.line, _beside(laid.line, laid.tracks, others)
    upright = np.abs(unit(rods.ends[:, 1] - rods.ends[:, 0])[:, 2]) > _UPRIGHT
    rows = blocked(laid.tracks, rods.take(upright & (np.ptp(rods.ends[..., 2], axis=1) > _SHORTEST)))
    rows = {row for row in rows if row.beam.detailing not in DUCTILE}
    return Line(line.beams, {*line.parted, *(index for index, row in enumerate(line.rows) if row in rows)})


def lay(line: Line, number: int, others: Rods, columns: int, hooks: Hooks | None = None) -> Laid:
    """As the cage of this number, missing the others' bars where it can.

    The cages below `columns` are those of columns. It tries harder with the `hooks` that it had before.
    """
    placed, tracks = Placed(), line.tracks()
    rods = _beside(line, tracks, others)
    dodge(tracks, rods, hooks or {}, columns)
    singles, laps = list[Bars](), list[Reach]()
    pairs = ends_of(line, list(_in_concrete(line, tracks, placed)), rods, hooks is not None)
    for first, last in pairs:
        own = laps_of(line, first, last)
        singles += cut(line, first, last, own)
        for end in (first, last) if first.track.role != "side" else ():
            _judge(end, placed)
            laps += [(*lap, np.inf) for lap in _lapped_corner(end)]
            laps += [(low, high, end.row.beam.lap_links(end.row.of, high - low)) for low, high in own]
    groups = grouped(singles)
    main = [bars for bars in groups if bars.of.role != "side"]
    main, cage = untangled(main, number, line.beams[0], line.concrete, others)
    placed.bars += [*main, *(bars for bars in groups if bars.of.role == "side")]
    ends = [end for pair in pairs for end in pair]
    return Laid(line, tracks, list(dict.fromkeys(laps)), placed, main, cage, clashes(cage, others), ends)


def _dip(beam: Caged, laid: Laid) -> Dip | None:
    """Where its end zones' top bars lie in an inner layer."""
    tops = [max(z for _, z in each.positions) + each.diameter / 2 for each in beam.of("top")]
    if not (lower := [top for top in tops if top < max(tops) - _DIPPED]):
        return None
    lines = ((bars, (bars.corners - beam.origin) @ beam.axes.T) for bars in laid.main)
    raised = [
        (line[:, 0].min() + shift[0], line[:, 0].max() + shift[0])
        for bars, line in lines
        for shift in bars.offsets @ beam.axes.T
        if line[:, 2].max() + shift[2] + bars.diameter / 2 > max(lower) + _DIPPED
    ]
    return Dip(round(max(tops) - max(lower), 5), np.reshape(raised, (-1, 2)))


def with_links(laid: Laid) -> Placed:
    across = defaultdict(list)
    for track in laid.tracks:
        for beam in {row.beam for row in track.rows} if track.role != "side" else ():
            across[beam].append((track.y - laid.line.starts[beam][1], track.diameter))
    for beam, start in laid.line.starts.items():
        hooped = _hooped(beam, start[0], laid.laps)
        place_links(beam, np.array(across[beam]), hooped, _dip(beam, laid), laid.placed)
    return laid.placed
