"""The pressure under a footing, solved again for the combination that governs it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import networkx as nx
import numpy as np
import shapely
from shapely import Geometry

from analysis.forces.members import PadForces
from analysis.foundations.bed import SEAM, Bed, Block, centre_of, in_axes
from analysis.foundations.cover import Cover
from analysis.foundations.feet import feet_of
from analysis.foundations.layout import founding_pieces, layout_of, with_company
from analysis.foundations.plate import Plate
from analysis.loads.combination import Combinations
from analysis.meshing.cells import closed
from bimstruct.dossier import Dossier
from bimstruct.report.blocks import Figure
from bimstruct.report.plots.contours import Field, contours
from bimstruct.report.words import Words
from design.basis import Basis
from design.foundations.building import _resting
from design.foundations.ground import Ground
from design.foundations.sizing import Sizer
from design.members.pad.soil import base_of, peak_pressure, soil_under
from design.members.stability import WITHIN, working_limit
from design.results import MemberDesign
from design.seismic.situations import amplified, shaken


class Pressure(NamedTuple):
    field: Field
    outline: Geometry
    standing: Sequence[Geometry]
    combination: str
    peak: int  # the point of the greatest pressure under the footing itself

    def figure(self, words: Words, shared: bool = False) -> Figure:
        whose = ", with the footings that are cast with this one" * shared
        caption = f"Soil pressure under {self.combination}{whose}."
        return contours(self.field, self.outline, "kPa", caption, words, self.standing, self.peak)


def beds_of(dossier: Dossier) -> dict[str, list[tuple[Bed, list[Block]]]]:
    """By GlobalId: each bed that a footing is part of, with its own blocks there."""
    study, basis, proposals = dossier.study, dossier.basis, dossier.foundations.proposals
    cover, feet, found = Cover(study), feet_of(study), defaultdict(list)
    ground = Ground(study, basis, basis, cover, [foot for _, foot in feet], lambda _, own: own)
    layout = layout_of(study, feet, cover)
    resting = _resting(ground, layout, founding_pieces(study))
    for bed in with_company(layout.beds, ground.feet):
        loaded, resting = resting.loaded(bed), resting.without([bed])
        for name in dict.fromkeys(block.name for block in bed.blocks):
            found[name].append((loaded, [block for block in loaded.blocks if block.name == name]))
    owners = {block: each for each in proposals for block in each.blocks}
    for blocks in _cast_together(list(owners)):
        own = dict.fromkeys(owners[block].part.id for block in blocks)
        standing = [
            foot
            for each in dict.fromkeys(owners[block] for block in blocks)
            for _, foot in each.feet
            if min(each.blocks, key=lambda block: block.plan.distance(foot.outline.centroid)) in blocks
        ]
        bed = Sizer(ground, (), resting)._bed(blocks, standing)
        for key in own:
            found[key].append((bed, [block for block in blocks if owners[block].part.id == key]))
    return found


def _cast_together(blocks: Sequence[Block]) -> Iterator[list[Block]]:
    graph, plans = nx.empty_graph(len(blocks)), [block.plan for block in blocks]
    pairs = shapely.STRtree(plans).query(plans, "dwithin", 2 * SEAM).T.tolist() if plans else []
    graph.add_edges_from((i, j) for i, j in pairs if abs(blocks[i].high - blocks[j].high) < 1e-3)
    for group in sorted(map(sorted, nx.connected_components(graph))):
        yield [blocks[index] for index in group]


def overturns(design: MemberDesign) -> bool:
    """If so, no pressure balances the load."""
    return any(check.name == WITHIN and check.utilization > 1 for check in design.checks)


def governing_basis(basis: Basis, design: MemberDesign) -> Basis:
    """With only the combination that governs the soil's pressure, where a check names one."""
    checks, combinations = {check.name: check for check in design.checks}, basis.combinations
    if not (check := checks.get("soil bearing") or checks.get("settlement")):
        return basis
    if factor := check.combination.partition(", E × ")[2]:
        combinations = amplified(combinations, np.full(shaken(combinations).sum(), float(factor)))
    limit = working_limit(basis)
    own = [item for item in combinations.items if (item.limit, item.name) == (limit, check.combination)]
    return replace(basis, combinations=Combinations(combinations.cases, tuple(own[:1]))) if own else basis


def under_pad(pad: PadForces, basis: Basis) -> Pressure:
    limit, base = working_limit(basis), base_of(pad)
    soil, water = (
        soil_under(basis, pad, limit),
        basis.combinations.apply(limit, pad.buoyancy + 0 * pad.forces[:, 0]),
    )
    row, corners = int((peak_pressure(soil, pad) + water).argmax()), shapely.get_coordinates(base)[:4]
    values = soil.planes[row, 0] + corners @ soil.planes[row, 1:] + water[row]
    field = Field(corners, np.array([[0, 1, 2], [0, 2, 3]]), values)
    return Pressure(
        field, base, [pad.column], basis.combinations.names(limit)[row], int(values.round().argmax())
    )


def under_plate(plate: Plate, blocks: Sequence[Block], basis: Basis) -> Pressure | None:
    """None where the soil cannot hold it, or it spans between other footings."""
    limit, bed = working_limit(basis), plate.bed
    state = plate.settle(basis.combinations.apply(limit, np.eye(len(bed.dead)))[:1])
    bearing = plate.springs.subgrade > 0
    own = bearing & plate.depths[[block in blocks for block in bed.blocks]].any(axis=0)
    if not state.held[0] or not own.any():
        return None
    water = basis.combinations.apply(limit, bed.buoyancy)[0]
    at_nodes, cells = basis.subgrade * -state.movements[0, ::3] + water, closed(plate.mesh.cells)
    triangles = np.vstack([cells[bearing][:, [0, 1, 2]], cells[bearing][:, [0, 2, 3]]])
    block = max(blocks, key=lambda one: one.plan.area)  # its checks measure from its centre, in its axes
    centre = centre_of(block.plan)
    points = (plate.mesh.points @ plate.axes + plate.origin - centre) @ block.axes.T
    field = Field(points, triangles[triangles[:, 1] != triangles[:, 2]], at_nodes)
    nodes = np.unique(cells[own])
    standing = [in_axes(foot.outline, block.axes, centre) for foot in bed.feet if foot.kind != "load"]
    peak = int(nodes[at_nodes[nodes].round().argmax()])
    return Pressure(
        field, in_axes(bed.plan, block.axes, centre), standing, basis.combinations.names(limit)[0], peak
    )
