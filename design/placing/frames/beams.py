"""All the bars of the beams in one line."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from design.placing.bars import Bars
from design.placing.frames.crowd import Rods, clashes, grouped
from design.placing.frames.dodging import dodge
from design.placing.frames.ends import End, ends_of
from design.placing.frames.lines import Line, Row, Track
from design.placing.frames.members import DUCTILE, LAP_HOOPS, Caged, by_line
from design.placing.frames.outlines import Reach
from design.placing.frames.splices import cut, laps_of
from design.placing.frames.stirrups import place_links
from design.placing.frames.twisting import untangled
from design.placing.site import Placed

_SKEW_END = 1.0  # of the web's larger side: how far short of a beam's end a corner's concrete may stop
_SHORTEST = 0.15  # m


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
                    yield Track([row for _, row in run], track.y, track.z), home[0], home[1]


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


def _judge(end: End, placed: Placed) -> None:
    host = end.row.beam.host
    if not end.developed:
        placed.shortfalls[host] = f"its {end.track.role} bars have no room to be anchored"
    if end.in_hinge:
        placed.remarks[host] = "bars that no column can anchor lap in the next beam's hinge"


def lay(line: Line, number: int, others: Rods) -> Laid:
    """As the cage of this number, missing the others' bars where it can."""
    placed, tracks = Placed(), line.tracks()
    half = max(abs(track.y) for track in tracks) + 0.12
    rods = others._replace(ends=line.local(others.ends))
    rods = rods.within(np.array([-np.inf, -half, -np.inf]), np.array([np.inf, half, np.inf]))
    dodge(tracks, rods)
    singles, laps = list[Bars](), list[Reach]()
    for first, last in ends_of(line, list(_in_concrete(line, tracks, placed)), rods):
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
    return Laid(line, tracks, list(dict.fromkeys(laps)), placed, main, cage, clashes(cage, others))


def with_links(laid: Laid) -> Placed:
    across = defaultdict(list)
    for track in laid.tracks:
        for beam in {row.beam for row in track.rows} if track.role != "side" else ():
            across[beam].append((track.y - laid.line.starts[beam][1], track.diameter))
    for beam, start in laid.line.starts.items():
        place_links(beam, np.array(across[beam]), _hooped(beam, start[0], laid.laps), laid.placed)
    return laid.placed
