"""Quantities, from the bars as placed."""

import math

from design.results import BarSet, MemberDesign

STEEL_DENSITY = 7850.0  # kg/m3
STOCK_LENGTH = 12.0
_LAP_DIAMETERS = 50  # for bars whose lap was not worked out


def lap_of(bars: BarSet) -> float:
    return min(bars.lap or _LAP_DIAMETERS * bars.diameter, STOCK_LENGTH / 2)


def lapped_length(bars: BarSet) -> float:
    """Of one bar, with the laps that join the stock lengths it is made from."""
    lap = lap_of(bars)
    return bars.length + lap * max(0, math.ceil((bars.length - STOCK_LENGTH) / (STOCK_LENGTH - lap) - 1e-9))


def rebar_mass(design: MemberDesign, laps: bool = True) -> float:
    """In kg. The only laps counted are those in bars longer than the stock length."""
    return STEEL_DENSITY * sum(
        bars.count * (lapped_length(bars) if laps else bars.length) * bars.bar_area for bars in design.bars
    )
