"""Which spans are loaded together: alternate ones, adjacent pairs and a chequerboard."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache

import numpy as np
import shapely

from analysis.arrays import Ints
from analysis.loads.live.bays import Bays, Floor
from analysis.loads.place import Place
from analysis.repeats import once

MOST_PATTERNS = 16
_ALIKE = 0.02  # patterns that differ on less than this share of a bay's area are one

Regions = Mapping[str, Mapping[int, shapely.Geometry]]
Rule = Callable[[Ints], np.ndarray]  # from the bays' counts to which of them are loaded


def on_plan(floors: Sequence[Floor], place: Place) -> Regions:
    """For each pattern and each slab or beam, the loaded part of its floor, in the model's axes.

    A pattern that loads everything, nothing, or the same as an earlier one is left out.
    """
    wholes = [shapely.union_all(floor.panels.regions) for floor in floors]
    slack = [_ALIKE * np.median(shapely.area(floor.panels.regions)) for floor in floors]
    seen = [wholes, [shapely.Polygon()] * len(floors)]
    found: dict[str, dict[int, shapely.Geometry]] = {}
    loaded, differs = cache(_loaded), once(_difference)
    for name, of_frames, rule in _rules():
        regions = [loaded(floor.frames if of_frames else floor.panels, rule) for floor in floors]
        if len(found) == MOST_PATTERNS or any(_alike(regions, other, slack, differs) for other in seen):
            continue
        seen.append(regions)
        plans = [shapely.transform(region, lambda xy: xy @ place.axes).buffer(0) for region in regions]
        found[name] = {
            piece.index: plan for floor, plan in zip(floors, plans, strict=True) for piece in floor.pieces
        }
    return found


def _rules() -> Iterator[tuple[str, bool, Rule]]:
    """The name, whether it counts the spans of girders, and the rule. The least needed come last."""

    def alternate(column: int, first: int) -> Rule:
        return lambda spans: spans[:, column] % 2 == first

    def pairs(column: int, first: int) -> Rule:
        return lambda spans: (spans[:, column] - first) % 3 < 2

    for prefix in ("", "girder_"):
        for column, axis in enumerate("xy"):
            for first, parity in enumerate(("odd", "even")):
                yield f"{prefix}{axis}_{parity}", bool(prefix), alternate(column, first)
    for prefix in ("", "girder_"):
        for column, axis in enumerate("xy"):
            for first in range(3):
                yield f"{prefix}{axis}_pairs_{first + 1}", bool(prefix), pairs(column, first)
        if not prefix:
            yield "chequer_odd", False, alternate(2, 0)
            yield "chequer_even", False, alternate(2, 1)


def _loaded(bays: Bays, rule: Rule) -> shapely.Geometry:
    chosen = [region for region, loaded in zip(bays.regions, rule(bays.spans), strict=True) if loaded]
    return shapely.union_all([shapely.Polygon(), *chosen])


def _alike(
    first: Sequence[shapely.Geometry],
    second: Sequence[shapely.Geometry],
    slack: Sequence[float],
    differs: Callable[[shapely.Geometry, shapely.Geometry], float],
) -> bool:
    return all(
        abs(a.area - b.area) <= most and differs(a, b) <= most
        for a, b, most in zip(first, second, slack, strict=True)
    )


def _difference(first: shapely.Geometry, second: shapely.Geometry) -> float:
    return first.symmetric_difference(second).area
