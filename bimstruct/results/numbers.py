"""Numbers as results.json holds them."""

from dataclasses import is_dataclass
from functools import lru_cache
from math import isfinite
from typing import Any

import numpy as np

from analysis.arrays import Floats
from analysis.loads.applied import CASES
from analysis.working import Step

Json = dict[str, Any]
_PLAIN = frozenset({str, int, bool, type(None)})


def tidy(value: Any) -> Any:
    """Plain JSON values, with floats cut short so that rounding noise does not show as a change."""
    kind = type(value)
    if kind is float:
        return _short(value)
    if kind in _PLAIN:
        return value
    if kind is Step:  # most of the file
        return {**vars(value), "value": _short(float(value.value))}
    if isinstance(value, dict):
        return {key: item if type(item) in _PLAIN else tidy(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return list(map(tidy, value))
    if isinstance(value, np.ndarray | np.generic):
        return tidy(value.tolist())
    return tidy(vars(value)) if is_dataclass(value) else value


@lru_cache(maxsize=1 << 16)
def _short(value: float) -> float | None:
    return float(f"{round(value, 6):.7g}") + 0.0 if isfinite(value) else None


def kilo_by_case(forces: Floats) -> dict[str, float]:
    return {case: round(float(force) / 1e3, 3) for case, force in zip(CASES, forces, strict=True)}
