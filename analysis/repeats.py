"""Work done once for what repeats: a building has few kinds of member, joint and floor, and many of each."""

from collections.abc import Callable, Hashable
from typing import ParamSpec, TypeVar

import numpy as np
import shapely

from analysis.arrays import Floats, Ints

Given = ParamSpec("Given")
Found = TypeVar("Found")

_DIGITS = 11  # values that agree to so many decimals differ by round-off alone


def once(function: Callable[Given, Found]) -> Callable[Given, Found]:
    """The same function, which gives its earlier answer for equal arguments. No answer may be changed."""
    known: dict[Hashable, Found] = {}

    def remembered(*given: Given.args, **named: Given.kwargs) -> Found:
        if (key := key_of((given, *named.items()))) not in known:
            known[key] = function(*given, **named)
        return known[key]

    return remembered


def key_of(value: object) -> Hashable:
    """Arrays, plane figures and sequences count by what they hold."""
    if isinstance(value, np.ndarray):
        return value.shape, _rounded(value).tobytes()
    if isinstance(value, shapely.Geometry):
        return shapely.to_wkb(value)
    return tuple(map(key_of, value)) if isinstance(value, list | tuple) else value


def kinds_of(rows: Floats) -> tuple[Ints, Ints]:
    """The first row of each kind, and each row's kind."""
    rounded = np.ascontiguousarray(_rounded(rows))
    return np.unique(rounded.view(f"V{rounded.itemsize * rows.shape[1]}").ravel(), True, True)[1:]


def in_order(rows: Floats) -> Ints:
    """An order by value. Elements come in that of their GlobalIds, which differs between equal floors."""
    if not len(rows):
        return np.empty(0, int)
    return np.lexsort(_rounded(np.reshape(rows, (len(rows), -1))).T[::-1])


def _rounded(values: Floats) -> Floats:
    return np.rint(values * 10.0**_DIGITS) + 0.0  # the sum turns -0 into 0
