"""Members' marks. Members of one size with the same bars share one."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping

import numpy as np

from analysis.geometry.shapes import Bar, Shape
from analysis.model.parts import Part
from design.results import MemberDesign

_PREFIXES = {
    "beam": "B",
    "column": "C",
    "slab": "S",
    "wall": "W",
    "brace": "X",
    "stair": "ST",
    "footing": "F",
    "pile": "PL",
    "ground_slab": "GS",
}


def marks_of(
    parts: Iterable[Part], designs: Mapping[str, MemberDesign], proposed: Mapping[str, str]
) -> dict[str, str]:
    """By GlobalId, numbered from the bottom up and then across the plan.

    `proposed` has the types of the proposed footings. An F before each keeps a strip's S1 from a slab's.
    """
    members = [
        part for part in parts if part.role in _PREFIXES and not part.ignored and part.id not in proposed
    ]
    members.sort(
        key=lambda part: (round(part.body.bounds[0, 2], 1), *part.body.centroid[1::-1].round(1), part.id)
    )
    marks = {key: _PREFIXES["footing"] + mark for key, mark in proposed.items()}
    known, counts = dict[Hashable, str](), Counter[str]()
    for part in members:
        key = _likeness(part, designs[part.id])
        if key not in known:
            counts[part.role] += 1
            known[key] = f"{_PREFIXES[part.role]}{counts[part.role]}"
        marks[part.id] = known[key]
    return marks


def _likeness(part: Part, design: MemberDesign) -> Hashable:
    bars = tuple(
        (
            each.role,
            each.label,
            each.count,
            each.direction,
            round(each.length, 2),
            round(each.start or 0.0, 2),
        )
        for each in design.bars
    )
    sizes = tuple(map(_size, part.shapes)) or tuple(np.ptp(part.body.bounds, axis=0).round(2))
    made = part.fabric.family, part.fabric.strength, part.element.profile_name, round(part.body.volume, 3)
    return part.role, design.status, made, sizes, bars, design.cover and round(design.cover, 3)


def _size(shape: Shape) -> tuple[float, ...]:
    outline = shape.section.outline if isinstance(shape, Bar) else shape.outline
    left, low, right, high = outline.bounds
    third = shape.length if isinstance(shape, Bar) else shape.thickness
    return tuple(round(each, 3) for each in (right - left, high - low, outline.length, third))
