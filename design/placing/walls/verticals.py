"""The rows of a wall's or a pier's vertical bars, before their ends are settled."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from analysis.arrays import Floats
from design.members.wall.layouts import Boundary, Curtains, Post
from design.placing.concrete import Runs
from design.placing.planes import chords
from design.placing.rows import Row, row_of
from design.placing.walls.curtains import lapped, mesh_rows, trimmer_rows
from design.placing.walls.uprights import Upright
from design.results import BarSet


def end_places(wall: Upright, bars: BarSet) -> tuple[Floats, Floats]:
    """Of a pier's end bars: x by (end, row), and z across the wall for each leg of their hoops."""
    mesh, ends, legs, _, _ = bars.layout
    left, _, right, _ = wall.box_of(bars)
    rows, depth = ends.places(mesh), max(mesh.thickness / 2 - ends.inset(mesh), 0.0)
    return np.array([left + rows, right - rows]), np.linspace(
        -depth, depth, legs
    ) if mesh.curtains > 1 else np.zeros(1)


def post_places(wall: Upright, bars: BarSet) -> Floats:
    """(n, 2): x and z. They follow the pier's true edges."""
    (left, _, right, _), places = wall.box_of(bars), np.array(bars.positions)
    checked = bars.region[2] - bars.region[0] if bars.region else right - left
    reach = max(float(np.abs(places[:, 0]).max()), 1e-6)
    scale = 1 + (right - left - checked) / 2 / reach
    return places * (scale, 1) + ((left + right) / 2, 0)


def _places(wall: Upright, bars: BarSet) -> Floats:
    if isinstance(bars.layout, Post):
        return post_places(wall, bars)
    along, across = end_places(wall, bars)
    along, across = (
        (along[:, [0, -1]], across[1:-1]) if bars.layout.between else (along, np.unique(across[[0, -1]]))
    )
    return np.array([(x, z) for x in along.ravel() for z in across])


def _of_piers(wall: Upright) -> Iterator[Row]:
    """Equal bars of piers that stand on one another are one bar. It belongs to the lowest."""
    plane, sets = wall.plane.turned(), wall.laid(Boundary, "boundary") + wall.laid(Post, "longitudinal")
    found: dict[int, list[list[float]]] = defaultdict(list)
    lines: dict[tuple[float, ...], list[float]] = {}
    for index in sorted(range(len(sets)), key=lambda index: wall.box_of(sets[index])[1]):
        bars = sets[index]
        (_, low, _, high), places = wall.box_of(bars), _places(wall, bars)
        past = max(bars.lap or 0.0, getattr(bars.layout, "past", 0.0))
        asked = Runs(np.arange(len(places)), np.full(len(places), low), np.full(len(places), high))
        for line, start, end in zip(*lapped(asked, past, chords(plane.outline, places[:, 0])), strict=True):
            key = (bars.diameter, *np.rint(places[line] / 0.005 + 0.123).tolist())
            if (
                key in lines
                and lines[key][2] < start + 1e-6 < lines[key][3] < high + past + 1e-6
                and start < low - 1e-6
            ):
                lines[key][3] = max(lines[key][3], end)
            else:
                lines[key] = [*places[line], start, end]
                found[index].append(lines[key])
    for index, rows in found.items():
        table = np.array(rows)
        yield row_of(
            wall.cast, sets[index], plane, table[:, :2], Runs(np.arange(len(table)), *table[:, 2:].T)
        )


def vertical_rows(wall: Upright) -> list[Row]:
    rows = [*_of_piers(wall), *trimmer_rows(wall, "vertical")]
    taken = [np.empty((0, 3))]
    for row in rows:
        levels = np.unique(((row.points - wall.plane.origin) @ wall.plane.axes[0]).round(4))
        room = chords(row.plane.outline, levels + 2 * wall.cast.cover + 2 * row.of.diameter + 0.025)
        before = chords(row.plane.outline, levels - 2 * wall.cast.cover - 2 * row.of.diameter - 0.025)
        ahead, behind = (
            np.bincount(each.line, each.end - each.start, len(levels)) for each in (room, before)
        )
        taken.append(
            np.column_stack(
                [levels, np.full(len(levels), row.of.diameter), np.where(ahead > behind - 1e-3, 1, -1)]
            )
        )
    meshes = (mesh_rows(wall, bars, np.vstack(taken)) for bars in wall.laid(Curtains, "vertical"))
    return [*rows, *(row for curtains in meshes for row in curtains)]
