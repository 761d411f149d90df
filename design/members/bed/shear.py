"""One-way shear in a block of a bed. Beams and caps get links; strips, pads and mats must do without."""

from math import ceil
from typing import NamedTuple

import numpy as np

from analysis.arrays import Floats
from analysis.working import Note, Num, silent
from design.basis import Basis
from design.codes.terms import Actions, Web
from design.detailing.bars import FIXING, Bar, hooks, sizes
from design.members import plate_shear
from design.members.bed.actions import Region
from design.members.bed.bars import Meshes, by_layer, check_worst
from design.members.laid import Laid
from design.members.links import SPACINGS
from design.results import BarSet
from design.sheet import Sheet, ratio


class _Links(NamedTuple):
    bar: Bar
    spacing: float
    legs: int
    area: float  # for each metre along and across


def _plain(basis: Basis, note: Note, web: Web, shear: Num) -> tuple[Num, Num]:
    return plate_shear.one_way_in_slab(basis, note, web, shear, 0.0)


def steel_for_shear(basis: Basis, region: Region, meshes: Meshes) -> Floats:
    """(face, axis, cell): the tension steel that would mend a failure, or that links need to hang on."""
    steel = np.zeros_like(region.shear.values)
    for key, shear, _, _ in by_layer(region, region.shear):
        web = meshes.in_tension(*key).web
        if region.block.is_beam:
            steel[1] = np.maximum(steel[1], 1e-6 * (ratio(*_plain(basis, silent, web, shear)) > 1).any())
        else:
            wanted = plate_shear.one_way_ratio(basis, web, shear[None], 0.0, plate_shear.one_way_in_slab)
            steel[key] = wanted * web.depth
    return steel


def _slope(basis: Basis, web: Web, shear: Num) -> Num:
    """No flatter than 1 in 1.5, since the bars run on by only d."""
    cot = basis.code.shear.strut_slope(basis.materials, web, Actions(shear, 0.0 * shear, 0.0 * shear))
    return np.minimum(cot, 1.5)


def _linked(basis: Basis, note: Note, web: Web, shear: Num, links: Num) -> tuple[Num, Num]:
    carried = basis.code.shear.link_shear(basis.materials, web, 0.0, links, _slope(basis, web, shear), note)
    return shear, np.maximum(carried, _plain(basis, silent, web, shear)[1])


def _crushed(basis: Basis, note: Note, web: Web, shear: Num) -> tuple[Num, Num]:
    acts = Actions(shear, 0.0 * shear, 0.0 * shear)
    return basis.code.shear.crushing(basis.materials, web, acts, _slope(basis, web, shear), note)


def _choose_links(basis: Basis, region: Region, meshes: Meshes) -> tuple[_Links, tuple[float, float]]:
    """With the least area and the widest spacing that the code allows."""
    layers = [(meshes.in_tension(*key).web, shear) for key, shear, _, _ in by_layer(region, region.shear)]
    limits = [
        basis.code.shear.link_limits(basis.materials, web, Actions(v, 0.0 * v, 0.0 * v)) for web, v in layers
    ]
    least, widest, apart = (
        pick(np.concatenate([np.ravel(each[i]) for each in limits]))
        for i, pick in enumerate((np.max, np.min, np.min))
    )
    width = float(region.block.sides.min())
    fewest = 2 * ceil((ceil((width - 2 * basis.cover_of("pad")) / apart - 1e-9) + 1) / 2)
    options = [
        _Links(bar, spacing, legs, legs * bar.area / spacing / width)
        for bar in sizes(basis.series, 0.008, 0.017)
        for spacing in SPACINGS[:-3]
        for legs in (max(fewest, 2), max(fewest, 2) + 2)
        if spacing <= max(widest, SPACINGS[-4]) + 1e-9
    ]
    options.sort(key=lambda each: each.area * (1 + FIXING / each.bar.area))

    def holds(each: _Links) -> bool:
        return each.area >= least and all(
            (ratio(*_linked(basis, silent, *layer, each.area)) <= 1).all() for layer in layers
        )

    return next(filter(holds, options), options[-1]), (float(least), float(widest))


def _is_linked(basis: Basis, region: Region, meshes: Meshes) -> bool:
    """A beam that spans without soil has links whatever its shear."""
    if not region.block.is_beam or (1, 0) not in meshes.layers:
        return False
    return not region.block.on_soil or any(
        (ratio(*_plain(basis, silent, meshes.in_tension(*key).web, shear)) > 1).any()
        for key, shear, _, _ in by_layer(region, region.shear)
    )


def link_size(basis: Basis, region: Region, meshes: Meshes) -> float:
    """Nil where it has no links."""
    return _choose_links(basis, region, meshes)[0].bar.diameter if _is_linked(basis, region, meshes) else 0.0


def check_shear(sheet: Sheet, basis: Basis, region: Region, meshes: Meshes) -> list[BarSet]:
    layers = [
        (meshes.in_tension(*key).web, v, rows, where)
        for key, v, rows, where in by_layer(region, region.shear)
    ]
    if not _is_linked(basis, region, meshes):
        for web, shear, rows, where in layers:
            check_worst(sheet, basis, ("shear", "V ≤ Vc", "kN/m", _plain), rows, where, web=web, shear=shear)
        sheet.advise("shear", plate_shear.NO_LINKS)
        return []
    links, (least, widest) = _choose_links(basis, region, meshes)
    for web, shear, rows, where in layers:
        check = ("shear", "V ≤ VR with links", "kN/m", _linked)
        check_worst(sheet, basis, check, rows, where, web=web, shear=shear, links=links.area)
        check_worst(
            sheet, basis, ("web crushing", "v ≤ vmax", "MPa", _crushed), rows, where, web=web, shear=shear
        )
    sheet.rule(
        "minimum links", "Av,min ≤ Av, on each metre of width", "mm2/m", least, links.area, lambda _: "links"
    )
    sheet.rule("link spacing", "s ≤ smax", "mm", links.spacing, widest, lambda _: "links")
    inner = np.maximum(
        np.array([region.block.sides.min(), region.block.thickness]) - 2 * basis.cover_of("pad"), 0
    )
    length = 2 * inner[0] + links.legs * inner[1] + links.legs / 2 * hooks(links.bar)
    count, label = (
        ceil(region.block.sides.max() / links.spacing),
        f"{links.bar.at(links.spacing)}, {links.legs} legs",
    )
    sizing = float(links.spacing), links.legs
    return [BarSet("link", *links.bar, count, float(length), label, "whole length", *sizing, layout=Laid())]
