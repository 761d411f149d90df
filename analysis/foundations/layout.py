"""From the foundations as drawn to beds, with what stands on each."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import networkx as nx
import numpy as np
import shapely

from analysis.arrays import Floats
from analysis.foundations.bed import (
    SEAM,
    Bed,
    Block,
    Foot,
    Lumps,
    Pile,
    centre_of,
    in_axes,
    moved,
    nearest_to_x,
    one_plan,
)
from analysis.foundations.cover import Cover
from analysis.geometry.outline import polygons
from analysis.idealise.cores import core_body
from analysis.load_path.pieces import GROUND, TOUCH, Piece
from analysis.model.parts import Part
from analysis.study import Study

_SEATED = 0.8  # of its plan: a concrete footing with less on other footings spans between them
_BEAM = 1.2  # m; the widest that is taken to span clear of the soil
_POCKET = 1.0  # m2; a smaller hole under a column is filled by it


@dataclass(frozen=True, eq=False)
class Stem:
    """A pier or a foundation wall, which hands its load down to other footings."""

    block: Block
    feet: tuple[Foot, ...]
    lumps: Lumps


@dataclass(frozen=True, eq=False)
class Layout:
    beds: tuple[Bed, ...]
    stems: tuple[Stem, ...]
    bare_piles: tuple[Bed, ...]  # each has one pile, and a weightless block in place of a cap
    on_slabs: Mapping[str, Sequence[Foot]]  # by slab on the ground
    on_ground: tuple[Foot, ...]


def founding_pieces(study: Study) -> dict[str, list[Piece]]:
    found = defaultdict(list)
    for piece in study.structure.pieces:
        if piece.part.founding and piece.index in study.structure.paths.graph:
            found[piece.part.id].append(piece)
    return dict(found)


def blocks_of(part: Part, feet: Sequence[Foot] = ()) -> list[Block]:
    """One for each separate piece of its plan. Layers that are not concrete add only their weight."""
    body = core_body(part)
    low, high = body.bounds[:, 2].tolist()
    even = body.volume > 0.98 * body.footprint.area * (high - low)
    columns = shapely.union_all([foot.outline for foot in feet])
    blocks = []
    for plan in polygons(body.footprint.simplify(1e-3)):
        holes = [
            ring
            for ring in plan.interiors
            if (hole := shapely.Polygon(ring)).area > _POCKET or not hole.intersects(columns)
        ]
        edges = np.diff(shapely.get_coordinates(plan.exterior), axis=0)
        axes = nearest_to_x(edges[np.linalg.norm(edges, axis=1).round(3).argmax()])
        weight = part.weight * plan.area / body.footprint.area
        if plan.area > 0.01 * body.footprint.area:
            blocks.append(
                Block(
                    part.id,
                    shapely.Polygon(plan.exterior, holes),
                    low,
                    high,
                    weight,
                    axes,
                    body=None if even else body,
                )
            )
    total = sum(block.weight for block in blocks)
    return [replace(block, weight=block.weight * part.weight / total) if total else block for block in blocks]


def _nearest(blocks: Sequence[Block], point: Floats) -> Block:
    return min(blocks, key=lambda block: round(block.plan.distance(shapely.Point(point[:2])), 3))


def layout_of(study: Study, feet: Sequence[tuple[int, Foot]], cover: Cover) -> Layout:
    pieces, own = study.structure.pieces, founding_pieces(study)
    graph, by_part = study.structure.paths.graph, defaultdict(list)
    for carrier, foot in feet:
        by_part["" if carrier == GROUND else pieces[carrier].part.id].append(foot)
    below = {
        key: {pieces[i].part.id for piece in group for i in graph.successors(piece.index) if i != GROUND}
        - {key}
        for key, group in own.items()
    }
    parts = {key: group[0].part for key, group in own.items()}
    footings = [
        key
        for key, part in parts.items()
        if part.role == "footing" or (part.role == "ground_slab" and below[key])
    ]
    blocks = {key: blocks_of(parts[key], by_part[key]) for key in footings}
    standing: dict[Block, list[Foot]] = {block: [] for group in blocks.values() for block in group}
    lumps: dict[Block, list[Lumps]] = defaultdict(list)
    for key, group in blocks.items():
        for foot in by_part[key] if group else ():
            standing[_nearest(group, foot.at)].append(foot)
        _share(cover.lumps(own[key]), group, lumps)
    stems = []
    for block in sorted(standing, key=lambda block: -block.low):
        lower = [
            each for key in sorted(below[block.name]) for each in blocks.get(key, ()) if each in standing
        ]
        if lower and _is_stem(block, standing[block], lower, parts[block.name]):
            stem = Stem(block, tuple(standing.pop(block)), Lumps.of(lumps.pop(block, []), len(cover.cases)))
            _hand_down(stem, lower, cover.dead, standing, lumps)
            stems.append(stem)
    piles = {
        key: Pile(key, part.body.footprint.convex_hull) for key, part in parts.items() if part.role == "pile"
    }
    groups = list(_cast_together(list(standing), parts, below))
    caps: dict[int, list[Pile]] = defaultdict(list)
    for key, pile in piles.items():
        over = [
            (b.plan.distance(pile.outline.centroid), b.low, i)
            for i, group in enumerate(groups)
            for b in group
            if key in below[b.name]
        ]
        caps[min(over)[2] if over else -1].append(pile)
    beds = [
        Bed(
            tuple(replace(block, on_soil=_bears(block, group, bool(caps[index]))) for block in group),
            tuple(
                on := [foot for block in group for foot in standing[block]]
                + [f for p in caps[index] for f in by_part[p.name]]
            ),
            cover.dead,
            tuple(caps[index]),
            cover.burdens(group, on, own),
            Lumps.of(
                [
                    *(each for block in group for each in lumps[block]),
                    *(cover.lumps(own[p.name]) for p in caps[index]),
                ],
                len(cover.cases),
            ),
        )
        for index, group in enumerate(groups)
    ]
    bare = [
        Bed(
            (Block(pile.name, pile.outline, top, top, 0.0),),
            tuple(by_part[pile.name]),
            cover.dead,
            (pile,),
            (),
            cover.lumps(own[pile.name]),
        )
        for pile in caps[-1]
        for top in [float(parts[pile.name].body.bounds[1, 2])]
    ]
    slabs = {
        key: by_part[key] for key, part in parts.items() if part.role == "ground_slab" and key not in blocks
    }
    return Layout(tuple(beds), tuple(stems), tuple(bare), slabs, tuple(by_part[""]))


def _share(lumps: Lumps, blocks: Sequence[Block], among: dict[Block, list[Lumps]]) -> None:
    if blocks and len(lumps.points):
        nearest = shapely.STRtree([block.plan for block in blocks]).nearest(shapely.points(lumps.points))
        for index, block in enumerate(blocks):
            among[block].append(lumps.where(nearest == index))


def _least_side(outline: shapely.Polygon) -> float:
    return float(shapely.minimum_clearance(shapely.oriented_envelope(outline)))


def _is_steep(block: Block, feet: Sequence[Foot]) -> bool:
    """Whether loads spread to its whole width at 45 degrees, so that it does not bend."""
    narrowest = min((_least_side(foot.outline) for foot in feet if foot.kind != "load"), default=0.0)
    return block.width - narrowest <= 2 * block.thickness


def _is_stem(block: Block, feet: Sequence[Foot], lower: Sequence[Block], part: Part) -> bool:
    """A flat tier is not: it bends with the footing beneath it."""
    seated = block.plan.intersection(shapely.union_all([each.plan for each in lower])).area
    return (seated >= _SEATED * block.plan.area and _is_steep(block, feet)) or not part.concrete


def _scattered(plan: shapely.Polygon, axes: Floats) -> tuple[Floats, Floats]:
    """Points that stand for a plan, and the share of its area that each has."""
    own = in_axes(plan, axes, np.zeros(2))
    low, high = np.reshape(own.bounds, (2, 2))
    xs, ys = (np.linspace(a, b, int((b - a) / 0.3) + 2) for a, b in zip(low, high, strict=True))
    cells = shapely.box(xs[:-1, None], ys[:-1], xs[1:, None], ys[1:]).ravel()
    cells = shapely.intersection(cells[shapely.intersects(own, cells)], own)
    cells = cells[shapely.area(cells) > 0]
    return shapely.get_coordinates(shapely.centroid(cells)) @ axes, shapely.area(cells) / own.area


def _hand_down(
    stem: Stem,
    lower: Sequence[Block],
    dead: Floats,
    standing: dict[Block, list[Foot]],
    lumps: dict[Block, list[Lumps]],
) -> None:
    """A pier takes the place of its column. Whatever else stands on a stem is not spread by it."""
    block = stem.block
    pier = len(stem.feet) == 1 and stem.feet[0].line is None and block.sides.max() < 3 * block.sides.min()
    for foot in stem.feet:
        if pier and block.body is None and _is_steep(block, stem.feet):
            at = np.append(centre_of(block.plan), foot.at[2])
            foot = replace(
                foot, outline=block.plan.convex_hull, at=at, forces=moved(foot.forces, foot.at, at)
            )
        standing[_nearest(lower, foot.at)].append(foot)
    points, shares = _scattered(block.plan, block.axes)
    _share(Lumps(points, np.outer(dead, block.weight * shares)), lower, lumps)
    _share(stem.lumps, lower, lumps)


def _cast_together(
    blocks: Sequence[Block], parts: Mapping[str, Part], below: Mapping[str, set[str]]
) -> Iterator[list[Block]]:
    """Side by side with half of their depth in common, or one spanning on another."""
    graph, plans = nx.empty_graph(len(blocks)), [block.plan for block in blocks]
    for i, j in shapely.STRtree(plans).query(plans, "dwithin", SEAM).T.tolist() if plans else ():
        a, b = blocks[i], blocks[j]
        level = min(a.high, b.high) - max(a.low, b.low) >= 0.5 * min(a.thickness, b.thickness)
        beside = level and parts[a.name].cast and parts[b.name].cast
        if (beside or b.name in below[a.name]) and len(one_plan([a.plan, b.plan])) == 1:
            graph.add_edge(i, j)
    for group in sorted(map(sorted, nx.connected_components(graph))):
        yield [blocks[index] for index in group]


def _bears(block: Block, group: Sequence[Block], piled: bool) -> bool:
    """A beam that lies higher than all the footings which it joins, two at least, is a strap."""
    others = [each for each in group if each is not block and each.plan.distance(block.plan) < SEAM]
    raised = len(others) > 1 and all(each.low < block.low - TOUCH for each in others)
    return not piled and not (raised and block.width <= _BEAM)


def with_company(beds: Sequence[Bed], feet: Sequence[Foot]) -> list[Bed]:
    """A floor that props walls makes them slide together with all the others that it touches."""

    def joined(bed: Bed) -> Bed:
        floors = {foot.floor for foot in bed.feet if foot.kind == "wall"} - {""}
        own = {foot.piece for foot in bed.feet}
        others = [foot.forces[:, :3] for foot in feet if foot.floor in floors and foot.piece not in own]
        return replace(bed, company=np.sum(others, axis=0)) if others else bed

    return list(map(joined, beds))
