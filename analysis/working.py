"""One formula, used twice: a clause runs on arrays in silence, then on the governing case with a recorder."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Protocol

import numpy as np

Num = Any  # a number or an array of them; clauses broadcast

MM = 1e-3
MPA = 1e6
G = 9.80665
UNITS = {
    "": 1.0,
    "m": 1.0,
    "m2": 1.0,
    "1/km": 1e-3,
    "mm": MM,
    "mm2": MM**2,
    "mm4": MM**4,
    "mm2/m": MM**2,
    "kN": 1e3,
    "kN/m": 1e3,
    "kNm": 1e3,
    "kNm/m": 1e3,
    "kNm2": 1e3,
    "kPa": 1e3,
    "MPa": MPA,
    "kN/m3": 1e3,
    "kg/m2": 1.0,
    "kg/m3": 1.0,
    "t": 1e3,
    "m/s": 1.0,
    "s": 1.0,
    "g": 1.0,  # accelerations are held as multiples of G
    "deg": 1.0,  # angles are held in degrees where a clause is written in them
}
LARGEST = 1e12  # stands in for an unbounded value, which JSON and IFC cannot hold


@dataclass(frozen=True)
class Step:
    """One line of working."""

    symbol: str
    formula: str
    value: float
    unit: str
    clause: str = ""


@dataclass(frozen=True)
class Working:
    """How a load or a limit was reached. Each step's clause names its standard and edition."""

    title: str
    steps: tuple[Step, ...]


class Note(Protocol):
    """Takes one line of working, in N, m and Pa, and hands its value back."""

    def __call__(self, symbol: str, formula: str, value: Num, unit: str = "", clause: str = "") -> Num: ...


def silent(symbol: str, formula: str, value: Num, unit: str = "", clause: str = "") -> Num:
    return value


def shown(value: Num, unit: str) -> float:
    """A finite number in the unit that people read."""
    number = float(value) / UNITS[unit]
    if -LARGEST < number < LARGEST:
        return number + 0.0
    return -LARGEST if number < 0 else LARGEST


_shared_step = lru_cache(maxsize=1 << 14)(Step)  # most lines recur in other members


class Recorder:
    """A Note that keeps its lines, each once."""

    def __init__(self) -> None:
        self._lines: dict[tuple[str, str, float, str, str], None] = {}

    @property
    def steps(self) -> list[Step]:
        return [_shared_step(*line) for line in self._lines]

    def __call__(self, symbol: str, formula: str, value: Num, unit: str = "", clause: str = "") -> Num:
        self._lines[symbol, formula, shown(value, unit), unit, clause] = None
        return value


def root_mpa(strength: Num) -> Num:
    """The square root of a strength in MPa, as a stress in Pa: the form that empirical clauses use."""
    return np.sqrt(strength / MPA) * MPA
