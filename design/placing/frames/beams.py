"""All the bars of the beams in one line."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np

from analysis.geometry.mesh import unit
from design.placing.frames.crowd import Crowd, grouped
from design.placing.frames.dodging import dodge
from design.placing.frames.ends import End, ends_of
from design.placing.frames.lines import Line, Row, Track
from design.placing.frames.members import BRIDGED, DUCTILE, LAP_HOOPS, Caged
from design.placing.frames.outlines import Reach
from design.placing.frames.splices import cut, laps_of
from design.placing.frames.stirrups import place_links
from design.placing.site import Placed

_AROUND = np.array([1.5, 1.5, 1.0])  # m that a line's bars may reach beyond its beams
_SKEW_END = (
    1.0  # of the web's larger side: how far short of the centre line's end a corner's concrete may stop
)
_SHORTEST = 0.15  # m


def _in_concrete(line: Line, tracks: Sequence[Track], placed: Placed) -> Iterator[tuple[Track, float, float]]:
    """Each track with the ends of its concrete, parted where that is broken."""
    alike = defaultdict(list)
    for track in tracks:
        alike[track.cover + track.diameter / 2].append(track)
    for clearance, group in alike.items():
        points = line.at(np.array([(0.0, track.y, track.z) for track in group]))
        runs = line.concrete.runs(points, line.axes[0], line.axes[2], clearance, 0.0, BRIDGED)
        stretches = defaultdict(list)
        for index, start, end in zip(*(each.tolist() for each in runs), strict=True):
            stretches[index].append((start, end))
        for index, track in enumerate(group):
            homes = [_home(row, stretches[index], placed) for row in track.rows]
            for home, run in groupby(zip(homes, track.rows, strict=True), key=lambda pair: pair[0]):
                if home:
                    yield Track([row for _, row in run], track.y, track.z), *home


def _home(row: Row, stretches: Sequence[tuple[float, float]], placed: Placed) -> tuple[float, float] | None:
    """The stretch that holds most of a row. Anchorage says whether it may stop short of the beam's end."""
    (low, high), beam = row.needed, row.beam
    start, end = max(stretches, key=lambda one: min(one[1], high) - max(one[0], low), default=(high, low))
    skew = _SKEW_END * float(np.ptp(beam.box, axis=0).max()) + 2 * beam.cover
    first, last = (
        row.start[0] + max(beam.spans[0].low, 0),
        row.start[0] + min(beam.spans[-1].high, beam.length),
    )
    some = start <= high and end >= low and end - start > _SHORTEST + 2 * beam.cover
    if not some or start > max(low, first + skew) or end < min(high, last - skew):
        placed.shortfalls[beam.host] = f"its solid leaves no cover for some of its {row.of.role} bars"
    return (start, end) if some else None


def _hooped(beam: Caged, start: float, laps: Sequence[tuple[float, float]]) -> list[Reach]:
    if beam.detailing not in DUCTILE:
        return []
    depth = min(each.effective_depth or beam.depth for each in beam.of("top", "bottom"))
    spacing = min(LAP_HOOPS, (depth if beam.detailing == "special" else beam.depth) / 4)
    return [(low - start, high - start, spacing) for low, high in dict.fromkeys(laps)]


def _lapped_corner(end: End) -> list[tuple[float, float]]:
    """Where a corner bar stops inside a span, it laps with the next."""
    row, face = end.row, end.row.needed[end.out > 0]
    inside = any(span.low + 1e-6 < face - row.start[0] < span.high - 1e-6 for span in row.beam.spans)
    corner = abs(end.track.y - row.start[1]) > row.beam.box[1, 0] - 2 * end.track.diameter
    outer = np.abs(row.beam.box[:, 1] + row.start[2] - end.track.z).min() < 1.5 * end.track.diameter
    half = abs(end.out * end.reach - face)
    return [(face - half, face + half)] if inside and corner and outer else []


def place_line(line: Line, crowd: Crowd, placed: Placed) -> None:
    corners = np.vstack([beam.piece.corners for beam in line.beams])
    heading = unit(line.axes[0] * (1, 1, 0))
    others = crowd.near(corners.min(axis=0) - _AROUND, corners.max(axis=0) + _AROUND, heading)
    rods, tracks = others._replace(ends=line.local(others.ends)), line.tracks()
    half = max(abs(track.y) for track in tracks) + 0.1
    rods = rods.within(np.array([-np.inf, -half, -np.inf]), np.array([np.inf, half, np.inf]))
    for role in ("bottom", "top", "side"):
        dodge([track for track in tracks if track.role == role], rods)
    singles, laps = [], []
    for first, last in ends_of(line, list(_in_concrete(line, tracks, placed)), rods):
        own = laps_of(line, first, last)
        singles += cut(line, first, last, own)
        for end in (first, last) if first.track.role != "side" else ():
            laps += [*own, *_lapped_corner(end)]
            if not end.developed:
                placed.shortfalls[end.row.beam.host] = (
                    f"its {end.track.role} bars have no room to be anchored"
                )
            if end.in_hinge:
                placed.remarks[end.row.beam.host] = (
                    "bars that no column can anchor lap in the next beam's hinge"
                )
    groups = grouped(singles)
    crowd.add([bars for bars in groups if bars.of.role != "side"], heading, others)
    placed.bars += groups
    for beam in line.beams:
        start = line.starts[beam]
        bars = [
            (track.y - start[1], track.diameter)
            for track in tracks
            if any(row.beam is beam for row in track.rows) and track.role != "side"
        ]
        place_links(beam, np.array(bars), _hooped(beam, start[0], laps), placed)
