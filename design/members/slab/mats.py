"""A slab's four layers together. Arrays run over (face, axis, ...): the bottom, then the top."""

from collections.abc import Mapping
from dataclasses import replace
from math import ceil
from typing import Literal, NamedTuple

import numpy as np
import shapely
from shapely import Geometry

from analysis.arrays import Bools, Floats
from analysis.working import shown
from design.basis import Basis
from design.codes.terms import Web
from design.detailing.bars import Bar, sizes
from design.members import flexure
from design.members.slab.cells import Cells, place
from design.members.slab.courses import Built, Course, Effort
from design.members.slab.forms import Form, Rib
from design.members.slab.layer_checks import check_layer, check_strength, within
from design.members.slab.layers import Layer, choose_layer
from design.members.slab.options import Need
from design.results import BarRole, BarSet
from design.sheet import Cases, Sheet, pick

FACES: tuple[BarRole, ...] = ("bottom", "top")
AXES: tuple[Literal["x", "y"], ...] = ("x", "y")
Key = tuple[int, int]  # face and axis


class Bending(NamedTuple):
    """Per metre."""

    moment: Floats  # (face, axis, combination, cell)
    tension: Floats  # (axis, combination, cell)
    sustained: Floats  # (face, axis, cell), with membrane tension
    governing: Floats  # the same, for strength


class Zone(NamedTuple):
    """The cells of a slab that are built alike: solid, or ribbed."""

    forms: Mapping[int, Form]  # by axis
    own: Bools
    heights: Floats  # (face, cell)
    link: float = 0.0  # the diameter of links outside the bars


class Mats(NamedTuple):
    layers: dict[tuple[int, int], Layer]  # by (face, axis)
    depth: Floats  # (face, axis, cell)
    steel: Floats  # per metre
    single: bool  # one mesh at mid-depth serves both faces

    def web(self, face: int, axis: int, cell: int) -> Web:
        """One cell's section, with the far face's bars as its compression steel."""
        own, far = (
            pick(self.layers[each, axis].web, self.depth.shape[2:], (cell,)) for each in (face, 1 - face)
        )
        return own if self.single else own._replace(other_steel=far.steel, other_depth=far.height - far.depth)


def bars_for(basis: Basis, form: Form, height: float) -> tuple[Bar, ...]:
    thickest = max(height / 10, 0.013)
    if basis.cover is not None:
        thickest = min(thickest, basis.cover)
    return sizes(basis.series, 0.010 if isinstance(form, Rib) else 0.008, thickest)


def bond_cover(basis: Basis, diameter: float) -> float:
    """The code's own cover grows with the bars."""
    return (diameter + basis.code.detailing.COVER_TOLERANCE) * (basis.cover is None)


def choose_mats(basis: Basis, cells: Cells, zone: Zone, bending: Bending, asked: Floats) -> Mats:
    """The direction that works harder lies outside. `asked` is the steel that other checks want."""
    heights = np.where(
        zone.own, zone.heights, zone.heights[:, zone.own].min() if zone.own.any() else zone.heights
    )
    cover, height = basis.cover_of("slab") + zone.link, float(np.median(heights[0]))
    bars = bars_for(basis, next(iter(zone.forms.values())), height)
    needs = np.array([bending.governing, bending.sustained, asked]) * zone.own
    single = not zone.link and height < 2 * cover + 4 * bars[0].diameter
    layers: dict[tuple[int, int], Layer] = {}

    def lay(face: int, axis: int, clear: float, need: Floats) -> Layer:
        form = zone.forms[axis]
        layers[face, axis] = choose_layer(
            basis, cells, form, face, axis, heights[face], clear, bars, Need(*need * form.breadth), zone.own
        )
        return layers[face, axis]

    for face in () if single else (0, 1):
        outer, *inner = sorted(zone.forms, key=lambda axis: -needs[0, face, axis].max())
        clear = cover
        while (
            bond := bond_cover(basis, lay(face, outer, clear, needs[:, face, outer]).thickest)
        ) > clear + 1e-9:
            clear = bond
        for axis in inner:
            lay(face, axis, clear + layers[face, outer].thickest, needs[:, face, axis])
    for axis in zone.forms if single else ():  # either way up, a bar is half its diameter off the middle
        layers[0, axis] = lay(1, axis, height / 2, needs[:, :, axis].max(axis=1))
    return mats_of(layers, single)


def mats_of(layers: Mapping[tuple[int, int], Layer], single: bool) -> Mats:
    depth, steel = np.zeros((2, 2, 2, len(next(iter(layers.values())).step)))
    for key, layer in layers.items():
        depth[key], steel[key] = layer.web.depth, layer.web.steel / layer.form.breadth
    return Mats(dict(sorted(layers.items())), depth, steel, single)


def least_cover(mats: Mats) -> float:
    return min(layer.cover - mats.single * layer.thickest for layer in mats.layers.values())


def check_mats(sheet: Sheet, basis: Basis, cells: Cells, zone: Zone, bending: Bending, mats: Mats) -> None:
    own = np.flatnonzero(zone.own)
    if not len(own):
        return
    for (face, axis), whole in mats.layers.items():
        layer, breadth = within(whole, own), whole.form.breadth

        def where(
            cell: int, name: str = f"{FACES[face]} bars {'of ribs ' * bool(zone.link)}along {AXES[axis]}"
        ) -> str:
            return f"{name}, {place(cells, own[cell])}"

        moment, tension = (
            each[:, own] * breadth for each in (bending.moment[face, axis], bending.tension[axis])
        )
        check_strength(sheet, layer, moment, tension, Cases(basis.combinations.names("strength"), where))
        check_layer(sheet, basis, layer, face, bending.sustained[face, axis, own] * breadth, where)
    if mats.single:
        stack = 2 * basis.cover_of("slab") + 2 * np.max(
            [each.diameter for each in mats.layers.values()], axis=0
        )
    else:
        tops = {key: layer.cover + layer.diameter for key, layer in mats.layers.items()}
        stack = sum(np.max([tops[face, axis] for axis in zone.forms], axis=0) for face in (0, 1))
    formula = "the layers and their cover ≤ h"
    sheet.rule(
        "bar fit", formula, "mm", stack[own], zone.heights[0, own], lambda cell: place(cells, own[cell])
    )


def bar_set(
    outline: Geometry,
    key: tuple[int, int],
    bar: Bar,
    spacing: float,
    depth: float,
    zone: str,
    label: str = "",
) -> BarSet:
    """Its length is the mean, so that openings and ragged edges take their share out."""
    face, axis = key
    x0, y0, x1, y1 = outline.bounds
    count = max(ceil((y1 - y0, x1 - x0)[axis] / spacing - 1e-9), 1)
    length = min(outline.area / (y1 - y0, x1 - x0)[axis], (x1 - x0, y1 - y0)[axis])
    return BarSet(
        FACES[face],
        *bar,
        count,
        length,
        label or bar.at(spacing),
        zone,
        spacing,
        direction=AXES[axis],
        region=(x0, y0, x1, y1),
        effective_depth=depth,
    )


def efforts(basis: Basis, cells: Cells, zone: Zone, bending: Bending, mats: Mats) -> dict[Key, Effort]:
    found = {}
    for (face, axis), layer in mats.layers.items():
        moment = bending.governing[:, axis].max(axis=0) if mats.single else bending.governing[face, axis]
        resisted = np.maximum(flexure.resistance(basis, layer.web), 1e-9)
        found[face, axis] = Effort(
            cells.centres, np.minimum(moment * layer.form.breadth / resisted, 1) * zone.own
        )
    return found


def bar_sets(outline: Geometry, mats: Mats, effort: Mapping[Key, Effort] | None = None) -> list[BarSet]:
    sets = []
    for key, layer in mats.layers.items():
        if mats.single and key[0]:
            continue
        ribbed, count = isinstance(layer.form, Rib), round(layer.form.breadth / layer.spacing)
        name = "ribs" if ribbed else "central mesh" if mats.single else "base mesh"
        built: Built = "ribs" if ribbed else "central" if mats.single else "solid"
        course = Course(built, layer.cover, outline, effort=effort[key] if effort else None)
        groups = [(outline, layer.bar, layer.depth, name, course)]
        for patch in layer.patches:
            part = shapely.intersection(outline, shapely.box(*patch.region.ravel()))
            groups.append(
                (
                    part if part.area > 0 else outline,
                    patch.bar,
                    patch.depth,
                    "extra bars" + ", in a second row" * bool(patch.stacked),
                    course._replace(extra=True, stacked=bool(patch.stacked)),
                )
            )
        for part, bar, depth, name, own in groups:
            label = f"{count} {bar.label} in each rib" * ribbed
            sets.append(replace(bar_set(part, key, bar, layer.spacing, depth, name, label), layout=own))
    return sets


def required_steel(basis: Basis, bending: Bending, mats: Mats, asked: Floats) -> Floats:
    """Per metre."""
    steel = np.zeros_like(mats.steel)
    for key, layer in mats.layers.items():
        form = layer.form
        strength = flexure.steel_needed(basis, layer.web, bending.governing[key] * form.breadth)
        least = basis.code.detailing.least_steel(basis.materials, form.kind, layer.web)
        steel[key] = np.maximum(np.maximum(strength, least) / form.breadth, asked[key])
    return steel


def per_metre(steel: Floats) -> dict[str, float | tuple[float, ...]]:
    """The largest of (face, axis, ...) under the keys of results.json."""
    return {
        f"{name}_mm2_per_m": tuple(shown(np.max(areas), "mm2/m") for areas in steel[face])
        for face, name in enumerate(FACES)
    }
