"""What lies on a footing: fill, a slab on the ground with its load, and the water beneath."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import shapely
from shapely import Geometry

from analysis.arrays import Floats
from analysis.foundations.bed import Block, Burden, Foot, Lumps
from analysis.geometry.outline import polygons, region
from analysis.load_path.pieces import GROUND, TOUCH, Piece
from analysis.load_path.soil import STEP, site_at
from analysis.loads.applied import CASES, PieceLoads, by_case
from analysis.loads.combination import REDUCTION
from analysis.loads.earth.pit import Pit
from analysis.loads.earth.retaining import retained_by
from analysis.loads.floors import FloorLoads
from analysis.loads.live.zoning import Zoning
from analysis.study import Study

FLOOR = 2.0  # m; a footing with room this far from every edge is also a floor


class Cover:
    def __init__(self, study: Study) -> None:
        assert study.response
        self._study, self._response, structure = study, study.response, study.structure
        self.cases, self._soil = study.response.combinations.cases, study.response.site.soil
        self.dead = self._only("dead")
        graph = structure.paths.graph
        self.slabs = sorted(
            (p for p in structure.pieces if p.role == "ground_slab" and graph.has_edge(p.index, GROUND)),
            key=lambda slab: (slab.low, slab.index),
        )
        self._zoning = Zoning(structure, study.building.spaces, study.options)
        self._floors = FloorLoads(structure.parts, structure.pieces, structure.found.joints, study.options)
        self._retained = list(retained_by(structure))
        self._pits: dict[int, Pit] = {}
        self._loads: dict[int, list[tuple[Geometry, Floats]]] = {}

    def _only(self, name: str) -> Floats:
        return 1.0 * (np.array(self.cases) == name)

    def of_gravity(self, loads: Floats) -> Floats:
        """From (..., gravity cases) to (..., cases)."""
        return loads @ np.array([self._only(name) for name in CASES])

    def uses(self, floor: Piece) -> list[str]:
        return [patch.use.name for patch in self._floors.patches(floor, self._zoning) if patch.use]

    def on_floor(self, floor: Piece) -> list[tuple[Geometry, Floats]]:
        """Finishes and live load: regions of the plan, each with its pressure by gravity case."""
        if floor.index not in self._loads:
            flat = not floor.is_bar and abs(floor.panel.axes[2, 2]) > 0.5
            self._loads[floor.index] = [
                (
                    shapely.transform(patch.region, lambda uv: floor.panel.at(uv)[:, :2]).buffer(0),
                    patch.pressure,
                )
                for patch in (self._floors.patches(floor, self._zoning) if flat else ())
            ]
        return self._loads[floor.index]

    def lumps(self, pieces: Sequence[Piece]) -> Lumps:
        """Partitions and the like, and whatever else a load case puts straight down on these pieces."""
        groups = []
        for piece in pieces:
            placed = self._study.gravity.on.get(piece.index, PieceLoads()).placed
            groups.append(Lumps(placed.points[:, :2], self.of_gravity(placed.forces).T))
        indices = [piece.index for piece in pieces]
        for action in self._response.actions.by_name.values():
            for case in action.cases:
                here = np.isin(case.pushes.targets, indices) & (case.pushes.forces[:, 2] != 0)
                if here.any() and case.name not in (*CASES, REDUCTION):
                    forces = np.outer(self._only(case.name), -case.pushes.forces[here, 2])
                    groups.append(Lumps(case.pushes.points[here, :2], forces))
        return Lumps.of(groups, len(self.cases))

    def _pit(self, plan: Geometry) -> Pit:
        structure = self._study.structure
        site = site_at(structure.sites, plan)
        if id(site) not in self._pits:
            self._pits[id(site)] = Pit(structure, site, self._response.actions.place.ground(site.plan))
        return self._pits[id(site)]

    def burdens(
        self, blocks: Sequence[Block], feet: Sequence[Foot], pieces: Mapping[str, Sequence[Piece]]
    ) -> tuple[Burden, ...]:
        """Where blocks overlap, the highest takes what is above and the lowest what is beneath."""
        found: list[Burden] = []
        taken = shapely.union_all([foot.outline for foot in feet if foot.kind != "load"])
        for block in sorted(blocks, key=lambda block: -block.high):
            found += self._above(block, _areal(block.plan.difference(taken)), pieces.get(block.name, ()))
            taken = taken.union(block.plan)
        taken = shapely.Polygon()
        for block in sorted(blocks, key=lambda block: block.low):
            behind = (level for zone, level in self._retained if zone.intersects(block.plan))
            if lift := float(self._soil.water(max([self._pit(block.plan).ground, *behind]) - block.low)):
                case = self._only("water" if "water" in self.cases else "dead")
                found.append(Burden(_areal(block.plan.difference(taken)), -lift * case))
            taken = taken.union(block.plan)
        return tuple(each for each in found if each.region.area > 1e-4 and each.pressure.any())

    def _fill(self, top: float, level: float, ground: float) -> Floats:
        """Between a block's top and a level."""
        depths = np.array([ground - top, ground - max(level, top)])
        weight = self._soil.effective_stress(depths) + self._soil.water(depths)
        return (weight[0] - weight[1]) * self.dead

    def _above(self, block: Block, free: Geometry, pieces: Sequence[Piece]) -> Iterator[Burden]:
        """The surcharge is a live load here, so that it is not counted on to hold a footing down."""
        pit, surcharge = (
            self._pit(block.plan),
            self._soil.surcharge * self._only("live") * ("surcharge" in self.cases),
        )
        for zone, level in self._retained:
            yield Burden(_areal(free.intersection(zone)), self._fill(block.high, level, level) + surcharge)
            free = _areal(free.difference(zone))
        rooms = shapely.union_all([tier.plan for tier in pit.tiers if tier.high > block.high + TOUCH])
        for slab in self.slabs:
            if slab.high < block.high + TOUCH or not slab.plan.intersects(free):
                continue
            under = _areal(
                free.intersection(slab.plan if slab.low < block.high + STEP else slab.plan - rooms)
            )
            yield Burden(under, self._fill(block.high, slab.low, max(pit.ground, slab.low)))
            yield Burden(under, slab.part.weight / slab.part.body.footprint.area * self.dead, slab.part.id)
            for plan, pressure in self.on_floor(slab):
                yield Burden(_areal(under.intersection(plan)), self.of_gravity(pressure), slab.part.id)
            free = _areal(free.difference(under))
        if pit.ground > block.high + TOUCH:
            yield Burden(
                _areal(free.difference(rooms)), self._fill(block.high, pit.ground, pit.ground) + surcharge
            )
            free = _areal(free.intersection(rooms))
        if not block.plan.buffer(-FLOOR).is_empty:
            options = self._study.options
            loads = [each for piece in pieces for each in self.on_floor(piece)]
            for plan, pressure in loads if pieces else [(free, by_case(options.finishes, options.live))]:
                yield Burden(_areal(free.intersection(plan)), self.of_gravity(pressure))


def _areal(shape: Geometry) -> Geometry:
    return region(polygons(shape))
