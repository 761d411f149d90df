"""Lengths, levels, scales and sheet sizes, in SI or in feet and inches."""

from dataclasses import dataclass
from fractions import Fraction
from math import floor
from typing import NamedTuple

INCH = 0.0254
# Each metric scale, and the architect's scale that stands in for it.
_SCALES = {10: 12, 20: 16, 25: 24, 50: 48, 100: 96, 200: 192, 500: 384, 1000: 768, 2000: 1536, 5000: 6144}


class Paper(NamedTuple):
    name: str
    width: float  # mm
    height: float


@dataclass(frozen=True)
class Measures:
    us: bool

    @property
    def papers(self) -> tuple[Paper, Paper]:
        """The usual sheet, and the one for a large building."""
        if self.us:
            return Paper("ARCH D", 914.4, 609.6), Paper("ARCH E", 1219.2, 914.4)
        return Paper("A1", 841.0, 594.0), Paper("A0", 1189.0, 841.0)

    @property
    def unit(self) -> float:
        """Of the DXF's model space, in m."""
        return INCH if self.us else 0.001

    def scales(self, largest: int) -> list[int]:
        """From this metric scale down."""
        return [(us if self.us else si) for si, us in _SCALES.items() if si >= largest]

    def scale(self, scale: int) -> str:
        return f'{_mixed(Fraction(12, scale))}" = 1\'-0"' if self.us else f"1:{scale}"

    def length(self, metres: float) -> str:
        """In mm, or in feet and inches to an eighth."""
        if not self.us:
            return f"{round(metres * 1e3)}"
        feet, eighths = divmod(round(abs(metres) / INCH * 8), 96)
        sign = "-" if metres < 0 and (feet or eighths) else ""
        inches = "0 " * (0 < eighths < 8 and feet > 0) + _mixed(Fraction(eighths, 8))
        return sign + f"{feet}'-" * bool(feet) + inches + '"'

    def size(self, *metres: float) -> str:
        """Of a section, a cover or a spacing: in mm, or in inches to a sixteenth."""
        if not self.us:
            return " x ".join(map(self.length, metres))
        return " x ".join(_mixed(Fraction(round(each / INCH * 16), 16)) + '"' for each in metres)

    def spacing(self, metres: float) -> str:
        """Never wider than it is."""
        step = INCH / 8 if self.us else 0.001
        return self.size(floor(metres / step + 1e-3) * step)

    def level(self, metres: float) -> str:
        if not self.us:
            return f"{round(metres, 3) + 0.0:+.3f}"
        text = self.length(metres)
        sign, text = "-" if text[0] == "-" else "+", text.lstrip("-")
        return sign + "0'-" * ("'" not in text) + text

    def stress(self, pascals: float) -> str:
        return f"{round(pascals / 6894.757, -1):,.0f} psi" if self.us else f"{pascals / 1e6:.4g} MPa"


def _mixed(number: Fraction) -> str:
    whole, rest = divmod(number, 1)
    return f"{whole} {rest}" if whole and rest else f"{rest or whole}"
