"""Figures in SI or US customary units. results.json is always in SI."""

from dataclasses import dataclass
from functools import lru_cache

from bimstruct.results.numbers import Json
from bimstruct.settings.project import Units

_FOOT, _INCH, _KIP, _POUND = 0.3048, 25.4, 4.4482216152605, 0.45359237
# Each SI unit's counterpart, and how many of the SI unit make one of that.
_CUSTOMARY = {
    "m": ("ft", _FOOT),
    "mm": ("in", _INCH),
    "m2": ("ft2", _FOOT**2),
    "m3": ("yd3", 27 * _FOOT**3),
    "mm2": ("in2", _INCH**2),
    "mm3": ("in3", _INCH**3),
    "mm4": ("in4", _INCH**4),
    "mm2/m": ("in2/ft", _INCH**2 / _FOOT),
    "kN": ("kip", _KIP),
    "kN/m": ("kip/ft", _KIP / _FOOT),
    "kNm": ("kip-ft", _KIP * _FOOT),
    "kNm/m": ("kip-ft/ft", _KIP),
    "kPa": ("psf", _KIP / 1e3 / _FOOT**2),
    "MPa": ("ksi", _KIP * 1e3 / _INCH**2),
    "kN/m3": ("pcf", _KIP / 1e3 / _FOOT**3),
    "kg": ("lb", _POUND),
    "kg/m": ("lb/ft", _POUND / _FOOT),
    "t": ("ton", 2 * _POUND),
    "m/s": ("mph", 0.44704),
    "kNm2": ("kip-ft2", _KIP * _FOOT**2),
    "kg/m2": ("lb/ft2", _POUND / _FOOT**2),
    "kg/m3": ("lb/ft3", _POUND / _FOOT**3),
}
# How a key ends, and the unit that it means. The first that fits counts.
_ENDINGS = {
    "kN_m3": "kN/m3",
    "kNm_per_m": "kNm/m",
    "kNm_m": "kNm/m",
    "mm2_per_m": "mm2/m",
    "kN_per_m": "kN/m",
    "kN_m": "kN/m",
    "kg_m": "kg/m",
    "kg_m2": "kg/m2",
    "m_s": "m/s",
} | {
    unit: unit
    for unit in (
        "kNm",
        "kN",
        "kPa",
        "MPa",
        "mm",
        "mm2",
        "mm3",
        "mm4",
        "m",
        "m2",
        "m3",
        "kg",
        "s",
        "deg",
        "t",
        "g",
    )
}


@lru_cache(maxsize=1024)
def named(key: str) -> tuple[str, str]:
    """The words and the SI unit of a key such as `own_weight_kN`."""
    ending = next((ending for ending in _ENDINGS if key.endswith(f"_{ending}")), "")
    words = key.removesuffix(f"_{ending}") if ending else key
    return words.replace("_", " "), _ENDINGS.get(ending, "")


def design_codes(data: Json) -> str:
    """Of the materials in a results.json."""
    return "; ".join(filter(None, map(data["standards"].get, ("design", "steel", "masonry"))))


@dataclass(frozen=True)
class Display:
    """A unit that has no counterpart stays as it is."""

    units: Units = "si"

    def unit(self, unit: str) -> str:
        return self._of(unit)[0]

    def value(self, value: float, unit: str) -> float:
        return value / self._of(unit)[1]

    def _of(self, unit: str) -> tuple[str, float]:
        return _CUSTOMARY.get(unit, (unit, 1.0)) if self.units == "us" else (unit, 1.0)
