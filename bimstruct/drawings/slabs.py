"""Reinforcement plans of slabs and mats."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import partial
from math import atan2, degrees

import numpy as np
import shapely

from analysis.arrays import Floats
from analysis.geometry.mesh import UP
from analysis.geometry.shapes import Panel
from analysis.model.parts import Part
from bimstruct.cutting import Eye
from bimstruct.drawings.cages import by_shape, signature
from bimstruct.drawings.grids import draw_grid
from bimstruct.drawings.lettering import listed
from bimstruct.drawings.levels import Level, name_of, side_by_side
from bimstruct.drawings.plans import draw_openings, inside, layer_of, plan_scale
from bimstruct.drawings.primitives import Layer
from bimstruct.drawings.ranges import Face, draw_bars
from bimstruct.drawings.studs import draw_extents, layouts_of, stud_details
from bimstruct.drawings.subject import Subject, alike
from bimstruct.drawings.view import View
from design.placing.bars import Bars
from design.placing.building import Marked

_MAT = 60.0  # m2; a larger footing is drawn as a slab is
_AT_EDGE = 0.3  # m
_KINDS = 10  # of slab that a caption lists
_CROWDED = 45  # groups, beyond which each direction has a plan of its own


def is_plate(subject: Subject, part: Part) -> bool:
    plan = subject.plan(part)
    wide = part.role == "footing" and plan.area > _MAT and plan.area > plan.length
    return bool(subject.cage(part)) and (wide or part.role in ("slab", "ground_slab"))


def slab_plans(subject: Subject, levels: Sequence[Level]) -> Iterator[tuple[str, list[View]]]:
    """The first of the levels is that of the foundations."""
    floors = [(level, [part for part in level.parts if is_plate(subject, part)]) for level in levels]
    floors[:1] = [(levels[0], own) for own in alike(floors[0][1], lambda part: part.role)]
    sets = [(level, side_by_side(subject, parts)) for level, parts in floors if parts]
    over = {own[0] for _, (_, *rest) in sets for own in rest}

    def likeness(floor: tuple[Level, list[Part]]) -> Hashable:
        level, parts = floor
        eye = Eye(UP * level.high, subject.axes)
        return tuple(sorted(map(subject.tag, parts))), signature(eye, subject.cage(*parts))

    for same in alike(((level, own) for level, each in sets for own in each), likeness):
        ground = "ground slabs" if same[0][1][0].role == "ground_slab" else "mats"
        name = ", ".join(ground if level is levels[0] else name_of(subject, level) for level, _ in same)
        name += f", {listed(map(subject.mark, same[0][1]))}" * (same[0][1][0] in over)
        yield name, subject.attempt(f"Slab bars: {name}", partial(_plans, subject, same, name))


def _plans(subject: Subject, same: Sequence[tuple[Level, list[Part]]], name: str) -> list[View]:
    level, parts = same[0]
    size, whole = np.ptp(subject.bounds_of(parts), axis=0), subject.cage(*parts)
    floor = shapely.union_all([subject.plan(part) for part in parts])
    locate, faces = partial(_locate, subject, floor.boundary), layering(subject, parts)

    def bars(cage: Sequence[Marked], view: View) -> None:
        draw_bars(view, Eye(np.zeros(3), subject.axes), cage, faces, partial(locate, view))

    plain = [each for each in whole if each.bars.purpose != "punching"]
    contents = [(title, partial(bars, cage)) for title, cage in _layers(subject, plain)]
    heads = layouts_of(subject, [each for each in whole if each.bars.purpose == "punching"], level.under)
    contents += [("Punching steel", partial(draw_extents, layouts=heads))] if heads else []
    views, supports = [], [_supports(subject, each, floor) for each, _ in same]
    for title, content in contents:
        draw = partial(_plan, subject, supports[0], parts, content, f"{title}: {name}")
        views.append(subject.fitted(plan_scale(subject, size), size, draw))
        for (_, own), under in zip(same, supports, strict=True):
            subject.stand_for(views[-1], own, subject.cage(*own))
            views[-1].beyond.update(part.id for part in under)
    return [*views, *stud_details(subject, heads, parts)]


def _layers(subject: Subject, cage: Sequence[Marked]) -> Iterator[tuple[str, Sequence[Marked]]]:
    def layer(each: Marked) -> str:
        return {"bottom": "Bottom bars", "top": "Top bars"}.get(each.bars.of.role, "Shear and edge bars")

    def way(each: Marked) -> str:
        """The two ways of a mesh at 45 degrees are parted too."""
        x, y = subject.axes[:2] @ each.bars.ways[each.bars.legs.argmax()]
        return "across the sheet" if (degrees(atan2(y, x)) + 42.5) % 180 < 90 else "up the sheet"

    for own in sorted(alike(cage, layer), key=lambda own: "BTS".index(layer(own[0])[0])):
        if len(own) > _CROWDED and own[0].bars.of.role in ("top", "bottom"):
            for some in sorted(alike(own, way), key=lambda some: way(some[0])):
                yield f"{layer(own[0])} {way(some[0])}", some
        else:
            yield layer(own[0]), own


def _plan(
    subject: Subject,
    supports: Sequence[Part],
    parts: Sequence[Part],
    content: Callable[[View], None],
    title: str,
    view: View,
) -> None:
    for part in supports:
        view.outline(subject.pen(Layer.HIDDEN, part), subject.plan(part), filled=part.role == "column")
    for part in parts:
        view.outline(layer_of(subject, part), subject.plan(part))
        draw_openings(view, subject.plan(part))
    draw_grid(view, subject.grid, subject.bounds_of(parts))
    content(view)
    for part in parts:
        inside(view, [subject.tag(part, short=True)], subject.plan(part), subject.pen(Layer.NOTE, part))
    kinds = alike(parts, lambda part: (subject.size(part), subject.made_of(part)))
    view.caption(
        title,
        *(
            f"{subject.tags(own)}: {subject.size(own[0])}. {subject.made_of(own[0])}"
            for own in kinds[:_KINDS]
        ),
        "The schedule has the other slabs." * (len(kinds) > _KINDS),
    )


def _supports(subject: Subject, level: Level, floor: shapely.Geometry) -> list[Part]:
    parts = (*level.under, *(part for part in level.parts if part.role == "beam"))
    return [part for part in parts if floor.dwithin(subject.plan(part), 0.3)]


def _locate(subject: Subject, edges: shapely.Geometry, view: View, ends: Floats) -> None:
    """A bar that reaches no edge of the slab has one end dimensioned from the grid."""
    axis = int(np.ptp(ends, axis=0).argmax())
    if np.ptp(ends[:, 1 - axis]) > 1e-3 or shapely.dwithin(edges, shapely.points(ends), _AT_EDGE).any():
        return
    gaps = [
        (round(abs(end - at), 3), end, at)
        for end in ends[:, axis].tolist()
        for at in subject.grid.square[axis]
    ]
    _, end, line = min(gaps, key=lambda gap: (gap[0] < 8 * view.mm, gap[0]))
    across = float(ends[0, 1 - axis])
    view.chain((end, line), across, across + (4.2 if axis else -4.2) * view.mm, bool(axis))


def layering(subject: Subject, parts: Sequence[Part]) -> Face:
    """B1 and T1 are the outer layers at the bottom and top, as the bars lie."""
    names: dict[int, str] = {}
    for part in parts:
        for shape, cage in by_shape(part, subject.cage(part)):
            normal = shape.axes[2] if isinstance(shape, Panel) and shape.axes[2, 2] > 0.5 else UP
            for role, outwards in (("bottom", -normal), ("top", normal)):
                own = [bars for _, bars in cage if bars.of.role == role and not bars.purpose]
                ways = alike(own, lambda bars: bars.of.direction)
                heights = [_height(max(each, key=lambda bars: bars.count), outwards) for each in ways]
                for height, each in zip(heights, ways, strict=True):
                    number = 1 + sum(other > height + 0.002 for other in heights)
                    known = len(ways) == 2 and abs(heights[0] - heights[1]) > 0.002 and part.role != "stair"
                    names |= {id(bars): f"{role[0].upper()}{number if known else ''}" for bars in each}
    return lambda bars, _: names.get(id(bars)) or {"top": "T", "bottom": "B"}.get(bars.of.role, "")


def _height(bars: Bars, outwards: Floats) -> float:
    main = int((bars.legs * (1 - np.abs(bars.ways @ outwards))).argmax())
    return float((bars.corners[main] + bars.offsets[0]) @ outwards)
