"""A beam's bars as a list."""

from dataclasses import replace
from itertools import groupby, pairwise
from math import ceil

from analysis.arrays import Floats
from analysis.working import shown
from design.basis import Basis
from design.detailing.bars import Bar, hooks
from design.detailing.beam_rows import Cage, main_bars, positions
from design.detailing.holds import Clear, Lane
from design.members.beam.bending import Faces
from design.members.beam.zones import Zone
from design.results import BarRole, BarSet


def extents(zones: list[Zone], length: float) -> list[tuple[float, float]]:
    """The zones, grown to meet inside supports and to reach the member's ends."""
    joints = [(before.high + after.low) / 2 for before, after in pairwise(zones)]
    return list(pairwise([min(0.0, zones[0].low), *joints, max(length, zones[-1].high)]))


def straight(
    role: BarRole, bar: Bar, places: Floats, zone: str, start: float, end: float, depth: float | None
) -> BarSet:
    label, spots = f"{len(places)} {bar.label}", tuple((y, z) for y, z in places.tolist())
    return BarSet(
        role,
        *bar,
        len(places),
        end - start,
        label,
        zone,
        start=start,
        end=end,
        positions=spots,
        effective_depth=depth,
    )


def main_sets(
    basis: Basis, zones: list[Zone], length: float, cage: Cage, faces: Faces, widest: Floats
) -> list[BarSet]:
    """Equal bars in neighbouring zones are one set."""
    bars, reach, sets = main_bars(basis.series, cage), extents(zones, length), []
    roles: tuple[BarRole, ...] = ("bottom", "top")
    for side, role in enumerate(roles):
        lifts = cage.sunk[side] - cage.sunk_by_face(2 * len(zones))[side::2]
        kinds = zip((bars[i] for i in faces.rows.bar[side::2]), faces.rows.count[side::2], lifts, strict=True)
        for (bar, _, lift), run in groupby(enumerate(kinds), key=lambda item: item[1]):
            indices = [index for index, _ in run]
            first, last = indices[0], indices[-1]
            row = faces.rows.take(2 * first + side)
            name = " to ".join(dict.fromkeys((zones[first].name, zones[last].name)))
            places = positions(cage, row, bar.diameter, role == "top")
            places[:, 1] += lift
            depth = float(cage.height - row.edge)
            found = straight(role, bar, places, name, reach[first][0], reach[last][1], depth)
            sets.append(replace(found, layout=Lane(float(widest[side::2][indices].min()))))
    return sets


def link_sets(zones: list[Zone], cage: Cage, spacings: Floats) -> list[BarSet]:
    across, down = (max(side - 2 * cage.cover - cage.link.diameter, 0) for side in cage[:2])
    down = max(down - float(cage.sunk.sum()), 0)
    length = 2 * (across + down) + hooks(cage.link) + (cage.legs - 2) * (down + hooks(cage.link))
    sets = []
    for zone, spacing in zip(zones, spacings.tolist(), strict=True):
        count = max(ceil((zone.high - zone.low) / spacing - 1e-9), 1) + (zone.high == zone.stretch.high)
        label = f"{cage.link.at(spacing)}, {cage.legs} legs"
        sets.append(
            BarSet(
                "link",
                *cage.link,
                count,
                length,
                label,
                zone.name,
                spacing,
                cage.legs,
                start=zone.low,
                end=zone.high,
                layout=Clear(zone.stretch.low, zone.stretch.high, "free" in zone.stretch.span.ends),
            )
        )
    return sets


def by_thirds(zones: list[Zone], steel: Floats) -> dict[str, float | tuple[float, ...]]:
    """At the member's start, the most anywhere between its end zones, and at its end."""
    middle = (zones[0].low + zones[-1].high) / 2
    inner = (
        slice(1, -1)
        if len(zones) > 2
        else slice(int(middle > zones[0].high), 1 + int(middle > zones[0].high))
    )
    return {
        key: tuple(shown(area, "mm2") for area in (side[0], side[inner].max(), side[-1]))
        for key, side in (("top_mm2", steel[1::2]), ("bottom_mm2", steel[::2]))
    }
