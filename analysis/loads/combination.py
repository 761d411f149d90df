"""Load combinations."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from math import prod
from typing import Literal, get_args

import numpy as np

from analysis.arrays import Floats

Limit = Literal["strength", "service", "sustained", "permanent", "soil", "geotechnical", "with_earthquake"]
REDUCTION = "live_reduction"  # a member's own case: what the code lets it take off the case `live`


@dataclass(frozen=True)
class Combination:
    """A sum of factored load cases, for one kind of check.

    `service` is the full unfactored gravity load, `sustained` its long-term part, `permanent` dead load
    alone. `soil` is for allowable pressure, sliding and overturning, and `geotechnical` is EN 1990's set C.
    `with_earthquake` is the gravity part of a seismic combination, for capacity design.
    """

    name: str
    limit: Limit
    factors: Mapping[str, float]
    clause: str
    seismic: bool = False


@dataclass(frozen=True)
class Combinations:
    cases: tuple[str, ...]  # the order of the first axis of every force array
    items: tuple[Combination, ...]

    @cached_property
    def _by_limit(self) -> dict[str, tuple[tuple[str, ...], Floats]]:
        found = {}
        for limit in get_args(Limit):
            own = [item for item in self.items if item.limit == limit]
            factors = [[item.factors.get(case, 0.0) for case in self.cases] for item in own]
            found[limit] = tuple(item.name for item in own), np.reshape(factors, (len(own), len(self.cases)))
        return found

    @cached_property
    def lasting(self) -> Floats:
        """By case, the sustained share. Any part of the live load has that of the most lasting use."""
        shares = self._by_limit["sustained"][1].max(axis=0)
        by_case = dict(zip(self.cases, shares, strict=True))
        of_live = [case.startswith("live") for case in self.cases]
        most = by_case.pop("live", 0.0) + max(
            (by_case[case] for case in by_case if case.startswith("live")), default=0.0
        )
        return np.minimum(np.where(of_live, most, shares), 1)

    def names(self, limit: Limit) -> tuple[str, ...]:
        return self._by_limit[limit][0]

    def apply(self, limit: Limit, by_case: Floats) -> Floats:
        """Turn an array whose first axis is the load case into one whose first axis is the combination."""
        factors, (cases, *rest) = self._by_limit[limit][1], np.shape(by_case)
        return (factors @ np.reshape(by_case, (cases, prod(rest)))).reshape(len(factors), *rest)
