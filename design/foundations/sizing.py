"""Growing proposed footings until the soil and the concrete both hold."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import networkx as nx
import numpy as np
import shapely

from analysis.arrays import Floats
from analysis.foundations.bed import Bed, Block, Foot, one_plan, turned
from analysis.foundations.layout import with_company
from analysis.foundations.resting import Resting
from analysis.geometry.outline import polygons
from analysis.load_path.soil import Site, site_at
from analysis.loads.combination import Limit
from design.foundations.ground import Ground
from design.foundations.growth import LARGEST, PROJECTION, Growth
from design.foundations.units import LEVEL, THINNEST, Unit, clashes, combined, mat_under, standardised, up
from design.members.bed import Solved
from design.members.footing import Founded, design_bed, holds_if_rigid, on_soil
from design.members.stability import working_limit
from design.members.wall.pull import embedment
from design.members.wall.systems import wall_rules
from design.results import MemberDesign

_ROUNDS = 24
_UNDER_STARTERS = 0.06  # m: the bottom mesh, and half a bar
_SLIVER = 0.04  # m


class _Trial(NamedTuple):
    designs: list[MemberDesign]
    solved: Solved | None
    founded: Founded | None


def _areal(shape: shapely.Geometry) -> list[shapely.Polygon]:
    opened = shape.buffer(-_SLIVER / 2, join_style="mitre").buffer(_SLIVER / 2, join_style="mitre")
    return [part.simplify(1e-4) for part in polygons(opened.intersection(shape)) if part.area > _SLIVER]


class Sizer:
    def __init__(self, ground: Ground, existing: Sequence[Block], resting: Resting) -> None:
        assert ground.study.response
        self.ground, self._existing, self._resting = ground, existing, resting
        self._axes = ground.study.response.actions.place.axes
        self._weight = ground.study.options.concrete_unit_weight
        self._gravity = ground.cover.of_gravity(np.ones(3))
        self._trials: dict[object, _Trial] = {}
        self._growth = Growth()

    def _bed(self, blocks: Sequence[Block], feet: Sequence[Foot]) -> Bed:
        cover = self.ground.cover
        bed = Bed(tuple(blocks), tuple(feet), cover.dead, (), cover.burdens(blocks, feet, {}))
        return with_company([self._resting.loaded(bed)], self.ground.feet)[0]

    def _block(self, name: int, unit: Unit, plan: shapely.Polygon) -> Block:
        weight = plan.area * unit.thickness * self._weight
        return Block(str(name), plan, unit.top - unit.thickness, unit.top, weight, unit.axes)

    def beds(self, units: Sequence[Unit]) -> Iterator[Bed]:
        """An overlap belongs to the thicker footing, and what is drawn already is kept clear of."""
        for group in clashes(units):
            feet, blocks = [foot for index in group for foot in units[index].feet], []
            top, low = units[group[0]].top, units[group[0]].top - max(units[i].thickness for i in group)
            drawn = [each.plan for each in self._existing if each.low < top - 0.01 and each.high > low + 0.01]
            standing = shapely.union_all([foot.outline for foot in feet]).buffer(0.05, join_style="mitre")
            taken = shapely.union_all(drawn).difference(standing)
            for index in sorted(
                group, key=lambda i: (-units[i].thickness, units[i].kind == "strip", -units[i].size, i)
            ):
                whole = units[index].plan
                parts = _areal(whole.difference(taken)) if whole.intersection(taken).area > 1e-6 else [whole]
                blocks += [self._block(index, units[index], plan) for plan in parts]
                taken = taken.union(whole)
            plans = one_plan([block.plan for block in blocks])
            tree = shapely.STRtree(plans)
            homes = tree.nearest([block.plan.representative_point() for block in blocks])
            under = tree.nearest([foot.outline.centroid for foot in feet])
            for index in np.unique(under):
                own = [block for block, home in zip(blocks, homes, strict=True) if home == index]
                yield self._bed(own, [foot for foot, home in zip(feet, under, strict=True) if home == index])

    def _holds_alone(self, unit: Unit) -> bool:
        bed = self._bed([self._block(0, unit, unit.plan)], unit.feet)
        return holds_if_rigid(bed, self.ground.basis_for(bed, self.ground.basis))

    def _for_starters(self, unit: Unit) -> float:
        """The thickness that anchors the bars of a ductile wall, which yield at its foot."""
        basis = self.ground.basis
        if wall_rules(basis).frame is None or all(foot.kind != "wall" for foot in unit.feet):
            return 0.0
        above = self.ground.above()
        names = sorted({foot.name for foot in unit.feet} & above.keys())
        depth = max((embedment(basis, above[name]) for name in names), default=0.0)
        return up(depth + basis.cover_of("pad") + _UNDER_STARTERS, 0.05)

    def start(self, unit: Unit) -> Unit:
        """The least size at which it holds as a rigid body by itself."""
        least, unit = unit.size, replace(unit, thickness=max(unit.thickness, self._for_starters(unit)))

        def at(size: float) -> Unit:
            thickness = up((size - least) / 2 / PROJECTION, 0.05) * (unit.kind != "mat")
            return replace(unit, size=size, thickness=max(unit.thickness, thickness))

        if unit.kind == "strip":
            return at(self._width(unit))
        sizes = np.arange(least, LARGEST[unit.kind] + 0.05, 0.1).round(6).tolist() or [least]
        low, high = 0, len(sizes) - 1
        while low < high:
            middle = (3 * low + high) // 4
            low, high = (low, middle) if self._holds_alone(at(sizes[middle])) else (middle + 1, high)
        return at(sizes[low])

    def _width(self, unit: Unit) -> float:
        """For the wall's mean load and moment. The plate finds what its peaks need."""
        basis, first = self.ground.basis, next(foot for foot in unit.feet if foot.length)
        forces = turned(
            np.sum([foot.on_soil(unit.top - THINNEST) for foot in unit.feet], axis=0),
            first.axes,
        )
        widths = np.arange(unit.size, max(LARGEST["strip"] / 2, unit.size) + 0.05, 0.1)[:, None]
        length = unit.plan.area / unit.size

        def per_metre(limit: Limit) -> tuple[Floats, Floats]:
            by_case = np.column_stack([-forces[:, 2], forces[:, 3], self.ground.cover.dead])
            load, moment, dead = basis.combinations.apply(limit, by_case).T
            return load / length + dead * widths * THINNEST * self._weight, np.abs(moment) / length

        load, moment = per_metre(working_limit(basis))
        holds = (moment <= load * widths / 3).all(axis=1)
        if basis.ground.presumed:
            holds &= (load / widths + 3 * moment / widths**2 <= basis.bearing).all(axis=1)
        return round(float(widths[holds.argmax(), 0]), 6) if holds.any() else unit.size

    def _merged(self, units: list[Unit]) -> list[Unit]:
        """Pads that run into one another become one footing, and too many footings a mat."""
        while True:
            typed = standardised(units)
            pads = [index for index, unit in enumerate(units) if unit.kind in ("pad", "combined")]
            groups = [
                [pads[i] for i in group]
                for group in clashes([typed[index] for index in pads])
                if len(group) > 1
            ]
            if mats := list(self._mats(units)):
                groups, new = [group for group, _ in mats], [mat for _, mat in mats]
            else:
                new = [
                    self.start(combined([units[i] for i in group], self._gravity, self._axes))
                    for group in groups
                ]
            if not groups:
                return units
            gone = {index for group in groups for index in group}
            units = [unit for index, unit in enumerate(units) if index not in gone] + new

    def _mats(self, units: Sequence[Unit]) -> Iterator[tuple[list[int], Unit]]:
        structure = self.ground.study.structure
        levels: dict[Site, list[list[int]]] = defaultdict(list)
        for index in sorted(range(len(units)), key=lambda index: units[index].top):
            own = levels[site_at(structure.sites, units[index].plan)]
            if not own or units[index].top > units[own[-1][0]].top + LEVEL:
                own.append([])
            own[-1].append(index)
        for site, groups in levels.items():
            floors = shapely.union_all(
                [piece.plan for piece in site.pieces if structure.pieces[piece.index].role == "slab"]
            )
            for group in (part for each in groups for part in _neighbours(units, each, floors)):
                mat = mat_under([units[index] for index in group], floors, self._axes)
                drawn = shapely.union_all(
                    [b.plan for b in self._existing if mat and abs(b.high - mat.top) < 2 * LEVEL]
                )
                if mat and mat.core.intersection(drawn).area < 0.01 * mat.core.area:
                    yield group, self.start(mat)

    def _trial(self, bed: Bed, whole: bool) -> _Trial:
        key = (tuple((each.plan.wkb, each.low, each.high) for each in bed.blocks), tuple(map(id, bed.feet)))
        basis = self.ground.basis_for(bed, self.ground.basis)
        if key not in self._trials:
            self._trials[key] = _Trial(*on_soil(bed, basis), None)
        if whole and self._trials[key].founded is None:
            founded = design_bed(bed, basis, solved=self._trials[key].solved)
            self._trials[key] = _Trial(founded.designs, None, founded)
        return self._trials[key]

    def sized(self, units: Sequence[Unit]) -> tuple[list[Unit], list[tuple[Bed, Founded]]]:
        """A block's name is the place of its unit in the list. What cannot be mended is left failing."""
        needed = [self.start(unit) for unit in units]
        for left in reversed(range(_ROUNDS)):
            needed = self._merged(needed)
            typed = standardised(needed)
            beds, grown = list(self.beds(typed)), list(needed)
            for whole in (False, True) if left else ():
                for bed in beds:
                    for block, design in zip(bed.blocks, self._trial(bed, whole).designs, strict=True):
                        index = int(block.name)
                        grown[index] = self._growth.grown(grown[index], typed[index], design)
                if grown != needed:
                    break
            if grown == needed:
                break
            needed, self._trials = (
                grown,
                {key: each for key, each in self._trials.items() if each.solved is None},
            )
        return typed, [(bed, found) for bed in beds if (found := self._trial(bed, True).founded)]


def _neighbours(units: Sequence[Unit], group: Sequence[int], floors: shapely.Geometry) -> list[list[int]]:
    """Those under one floor. Posts and walls that stand outside the building are left to themselves."""
    parts = polygons(floors.buffer(0.5, join_style="mitre"))
    if not parts:
        return [list(group)]
    graph = nx.empty_graph(group)
    for part in parts:
        nx.add_path(graph, [i for i in group if any(foot.outline.intersects(part) for foot in units[i].feet)])
    return sorted(map(sorted, nx.connected_components(graph)))
