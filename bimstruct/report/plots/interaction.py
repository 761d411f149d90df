"""Interaction diagrams of columns and of walls' piers, with their demands."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from analysis.arrays import Floats
from analysis.forces.members import ColumnForces
from analysis.forces.walls import WallForces
from analysis.working import MM, silent
from bimstruct.report.blocks import Figure
from bimstruct.report.plots.charts import Axis, chart
from bimstruct.report.words import Words
from design.basis import Basis
from design.detailing.bars import Bar
from design.detailing.column_layouts import Layout
from design.members.column import _tidy, strength
from design.members.column.slenderness import loading_of
from design.members.column.ties import twist_tension
from design.members.wall import piers
from design.members.wall.bars import Ends, Mesh, Run, end_pitch
from design.members.wall.layouts import Curtains
from design.members.wall.sections import moment_in_plane
from design.members.wall.systems import wall_rules
from design.results import BarSet, Check
from design.sections.interaction import moment_capacity
from design.sheet import governing, ratio

_LEVELS = 60
_PUSH = Axis("N, compression", "kN")


class Interaction(NamedTuple):
    """Points are a moment and a compression, or two moments."""

    resistance: Floats  # (n, 2)
    demands: Floats  # (m, 2)
    governs: Floats  # (2,)

    def figure(self, across: Axis, up: Axis, caption: str, words: Words, size: str = "third") -> Figure:
        canvas = chart(size, 210, np.vstack([self.resistance, self.demands, self.governs]), across, up, words)
        canvas.lines([self.resistance], "band", closed=True)
        canvas.lines([self.resistance], "curve")
        canvas.dots(self.demands, "demand", 1.3)
        canvas.dots(self.governs, "halo", 4.5)
        canvas.dots(self.governs, "governs", 3)
        return canvas.figure(caption)


def _bar(bars: BarSet) -> Bar:
    return Bar(bars.size, bars.diameter, bars.bar_area)


def _closed(moments: Floats, levels: Floats) -> Floats:
    """Cut off at the greatest compression and tension that the code allows."""
    return np.vstack([(0, levels[0]), np.column_stack([moments, levels]), (0, levels[-1])])


def of_column(
    column: ColumnForces, basis: Basis, sets: Sequence[BarSet], cover: float | None
) -> list[Interaction]:
    """About y, about z, and both moments at the compression that governs bending."""
    main, link = (next(each for each in sets if each.role == role) for role in ("longitudinal", "link"))
    basis, outline = replace(basis, cover=cover), _tidy(column.outline)
    places = np.array(main.positions) - np.array(column.outline.centroid.coords)
    layout = Layout(_bar(main), _bar(link), places, 0.0, 0)
    twist = twist_tension(basis, outline, basis.combinations.apply("strength", column.forces), layout.tie)
    loading = loading_of(basis, column, outline, twist)
    struts, axial = strength._struts(loading, layout), loading.axial
    moments = [
        basis.code.columns.design_moment(
            basis.materials, struts[f"strut_{axis}"], struts[f"thrust_{axis}"], silent
        )[0]
        for axis in "yz"
    ]
    worst = governing(ratio(*strength._bending(basis, silent, outline, layout, axial, **struts)))
    section = strength._surface(basis.code, basis.materials, outline, places.tobytes(), layout.bar.area)
    most = strength._compression(basis, silent, 0.0, outline.area, layout.steel)[1]
    levels = np.linspace(-strength._tension(basis, silent, 0.0, layout.steel)[1], most, _LEVELS)
    curves = moment_capacity(section, levels, 1.0, 0.0), moment_capacity(section, levels, 0.0, 1.0)
    # A column past its buckling load has no finite moment, and is drawn beyond the curve.
    moments = [np.fmin(own, 3 * curve.max()) for own, curve in zip(moments, curves, strict=True)]
    found = [
        Interaction(
            _closed(curve, levels),
            np.column_stack([own.ravel(), axial.ravel()]),
            np.array([own[worst], axial[worst]]),
        )
        for own, curve in zip(moments, curves, strict=True)
    ]
    ways = np.column_stack([turn(np.linspace(0, np.pi / 2, 25)) for turn in (np.cos, np.sin)])
    ring = ways * moment_capacity(section, axial[worst], *ways.T)[:, None]
    point = np.array([own[worst] for own in moments])
    return [*found, Interaction(np.vstack([(0, 0), ring]), point[None], point)]


def column_figures(
    column: ColumnForces, basis: Basis, sets: Sequence[BarSet], cover: float | None, words: Words
) -> Iterator[Figure]:
    *single, both = of_column(column, basis, sets, cover)
    for axis, one in zip("yz", single, strict=True):
        caption = (
            f"Resistance about {axis} alone, with each combination's design moment, slenderness included."
        )
        yield one.figure(Axis(f"M{axis}", "kNm"), _PUSH, caption, words)
    push = words.measure(float(single[0].governs[1]), "kN")
    caption = f"Resistance about both axes at N = {push}. The large dot is the case that governs bending."
    yield both.figure(Axis("My", "kNm"), Axis("Mz", "kNm"), caption, words)


def _ends(mesh: Mesh, label: str, sets: Sequence[BarSet]) -> Ends:
    own = {each.role: each for each in sets if each.zone.endswith(f"{label}, each end")}
    if not (bars := own.get("boundary")):
        return Ends(mesh.runs[1].bar, 0, end_pitch(mesh.thickness))
    stated, link = re.search(r"rows at (\d+)", bars.label), own.get("link")
    pitch = int(stated[1]) * MM if stated else end_pitch(mesh.thickness)
    hoops = Run(_bar(link), link.spacing or 1.0) if link else None
    return Ends(_bar(bars), bars.count // (2 * mesh.curtains), pitch, hoops)


def of_pier(
    wall: WallForces, basis: Basis, sets: Sequence[BarSet], check: Check
) -> tuple[str, Interaction] | None:
    """Of the pier that governs bending in plane; none unless its bars give the strength that was checked."""
    pier = next((one for one in wall.piers if f"{one.label}, " in f"{check.location}, "), None)
    curtains = (each.layout for each in sets if isinstance(each.layout, Curtains))
    mesh = next((each.mesh for each in curtains if not each.patch), None)
    if pier is None or mesh is None:
        return None
    ends, loaded = _ends(mesh, pier.label, sets), piers.Loaded(basis, wall_rules(basis), pier)
    load, segment = loaded._load._replace(moment=loaded._load.moment.copy()), loaded.section(mesh, ends)
    load.moment[loaded._seismic] = loaded._quake.moment
    demand, capacity = piers._bending(
        basis, silent, segment, mesh, ends, load, np.abs(loaded._forces[..., 4])
    )
    worst = governing(used := ratio(demand, capacity))
    if not np.isclose(used[worst], check.utilization, rtol=0.01, atol=1e-3):
        return None
    least, most = (limit(basis, silent, segment, 0.0)[1] for limit in (piers._tension, piers._compression))
    levels = np.linspace(-least, most, _LEVELS)
    curve = _closed(moment_in_plane(basis, pier.length, mesh, ends, levels), levels)
    points = np.stack([load.moment, load.compression], axis=-1)
    return pier.label, Interaction(curve, points.reshape(-1, 2), points[worst])


def pier_figure(label: str, found: Interaction, words: Words) -> Figure:
    caption = (
        f"{label.capitalize()}: resistance in plane, with each combination at its foot and head. "
        "The large dot governs; its check also counts the moment out of plane."
    )
    return found.figure(Axis("M in plane", "kNm"), _PUSH, caption, words, "half")
