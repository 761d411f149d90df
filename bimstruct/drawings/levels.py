"""Which plan shows each member. Levels come from the solids, since a model's storeys cannot be trusted."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import count, takewhile

import numpy as np
import shapely

from analysis.geometry.shapes import Bar
from analysis.model.parts import FOUNDATION, UPRIGHT, Part
from bimstruct.drawings.lettering import listed
from bimstruct.drawings.subject import Subject, alike

_SAME = 1.0  # m within which members belong to one floor
_NEAR = 2.1  # m within which they may share a plan
_STEEP = 0.35  # the sine from which a brace is shown in elevation


@dataclass(eq=False)
class Level:
    low: float  # of the top of its first member
    high: float
    parts: list[Part] = field(default_factory=list)  # slabs, beams, braces and stairs
    under: list[Part] = field(default_factory=list)  # columns and walls
    apart: bool = False  # it lies over a larger floor of the same name

    def gap(self, low: float, high: float) -> float:
        return max(self.low - high, low - self.high, 0.0)


def in_elevation(subject: Subject, part: Part) -> bool:
    """Whether a member lies in an upright frame, where a plan would hide it behind others."""
    bars = [shape for shape in part.shapes if isinstance(shape, Bar)]
    if not bars or subject.cage(part):
        return False
    if "girt" in subject.dossier.entries[part.id] or subject.steel(part).get("use") in ("web", "girt"):
        return True
    return part.role == "brace" and all(abs(bar.axes[0, 2]) > _STEEP for bar in bars)


def levels_of(subject: Subject) -> list[Level]:
    """From the lowest up, without the foundations."""
    levels = _merged(subject, _floors(subject))
    for part in subject.of_role(*UPRIGHT, "stair"):
        if in_elevation(subject, part):
            continue
        low, high = part.body.bounds[:, 2].tolist()
        reached = [each for each in levels if low + _SAME < each.high and each.low < high + _SAME]
        if not reached:
            reached = [each for each in levels if each.gap(high, high) <= _NEAR]
            reached = sorted(reached, key=lambda each: each.gap(high, high))[:1]
        if not reached:
            levels.append(Level(high, high))
        for each in reached or levels[-1:]:
            (each.parts if part.role == "stair" else each.under).append(part)
    for same in alike(levels, partial(name_of, subject)):
        for each in same[1:]:
            each.apart = True
    return sorted(levels, key=lambda each: each.high)


def _floors(subject: Subject) -> list[Level]:
    """The largest slabs set the levels. A beam goes with a slab that it carries, or else with the nearest."""
    slabs = sorted(subject.of_role("slab"), key=lambda part: -round(subject.plan(part).area, 2))
    beams = [part for part in subject.of_role("beam", "brace") if not in_elevation(subject, part)]
    beams.sort(key=lambda part: -round(part.body.volume, 3))
    levels: list[Level] = []
    carrying = defaultdict[str, list[Level]](list)
    for part in (*slabs, *beams):
        low, high = top_of(part)
        near = [each for each in levels if each.gap(low, high) <= _SAME]
        if part.role == "slab":
            near = [each for each in near if not _over(subject, [part], each.parts)]
        else:
            near = [each for each in near if each.low == each.high or _beside(subject, part, each)]
        near = [each for each in carrying[part.id] if each.gap(low, high) <= _NEAR] or near
        if not near:
            levels.append(Level(low, high))
        level = min(near or levels[-1:], key=lambda each: each.gap(high, high))
        level.parts.append(part)
        for key in subject.dossier.entries[part.id]["supported_by"] if part.role == "slab" else ():
            carrying[key].append(level)
    return levels


def _merged(subject: Subject, levels: Sequence[Level]) -> list[Level]:
    """A landing, a split level or a few beams join a larger floor nearby, unless they overlap it."""
    kept: list[Level] = []
    for level in sorted(
        levels, key=lambda each: -np.ptp(subject.bounds_of(each.parts), axis=0).prod().round()
    ):
        near = (each for each in kept if max(each.gap(z, z) for z in (level.low, level.high)) <= _NEAR)
        hosts = [each for each in near if not _over(subject, level.parts, each.parts)]
        if hosts:
            min(hosts, key=lambda each: each.gap(level.low, level.high)).parts += level.parts
        else:
            kept.append(level)
    return kept


def founded(subject: Subject) -> Level:
    """The foundations, with what stands on them or on the ground."""
    parts = subject.of_role(*FOUNDATION)
    below = {"ground", *(part.id for part in parts)}
    entries = subject.dossier.entries
    standing = [
        part for part in subject.of_role(*UPRIGHT) if below.intersection(entries[part.id]["supported_by"])
    ]
    top = max((float(part.body.bounds[1, 2]) for part in parts), default=0.0)
    return Level(top, top, parts, standing)


def name_of(subject: Subject, level: Level) -> str:
    """Its storey's name, where one lies there, and its level."""
    storeys = [
        (level.gap(each.z, each.z), each.name)
        for each in subject.dossier.study.building.storeys
        if each.z is not None
    ]
    gap, name = min(storeys, default=(0.0, ""))
    height = " to ".join(dict.fromkeys(map(subject.level, (level.low, level.high))))
    whose = f", {listed(map(subject.mark, level.parts or level.under))}" if level.apart else ""
    return (f"{name[:60]} ({height})" if name and gap < _SAME / 2 else height) + whose


def top_of(part: Part) -> tuple[float, float]:
    """The least and the greatest level of its top."""
    high, falls = float(part.body.bounds[1, 2]), [0.0]
    for shape in part.shapes:
        if isinstance(shape, Bar):
            falls.append(abs(float(shape.end[2] - shape.start[2])))
        else:
            left, low, right, top = shape.outline.bounds
            falls.append(float(abs(shape.axes[0, 2]) * (right - left) + abs(shape.axes[1, 2]) * (top - low)))
    return high - min(max(falls), high - float(part.body.bounds[0, 2])) * (max(falls) > 0.01), high


def _beside(subject: Subject, part: Part, level: Level) -> bool:
    """One of its slabs, or else its first beam."""
    others = list(takewhile(lambda each: each.role == "slab", level.parts)) or level.parts[:1]
    return bool(shapely.dwithin(list(map(subject.plan, others)), subject.plan(part).centroid, _SAME).any())


def side_by_side(subject: Subject, parts: Sequence[Part]) -> list[list[Part]]:
    """In sets within which none lies over another. The first has the largest."""
    ranked = sorted(parts, key=lambda part: -round(subject.plan(part).area, 2))
    tree, sets = shapely.STRtree([subject.plan(part) for part in ranked]), dict[Part, int]()
    for part in ranked:
        near = (ranked[index] for index in tree.query(subject.plan(part), "intersects"))
        taken = {sets[other] for other in near if other in sets and _over(subject, [part], [other])}
        sets[part] = next(number for number in count() if number not in taken)
    return sorted(alike(parts, sets.get), key=lambda own: sets[own[0]])


def _over(subject: Subject, parts: Sequence[Part], others: Sequence[Part]) -> bool:
    """Whether much of their plan lies on the others'."""
    plan, rest = (shapely.union_all([subject.plan(part) for part in own]) for own in (parts, others))
    return bool((plan & rest).area > max(0.3 * min(plan.area, rest.area), 1.0))
