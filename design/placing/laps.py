"""Bars longer than the stock length, cut and lapped."""

from dataclasses import replace
from math import ceil

import numpy as np

from design.placing.bars import Bars
from design.quantities import STOCK_LENGTH, lap_of


def within_stock(bars: Bars) -> list[Bars]:
    """Cuts the longest leg into equal lengths. Lapped bars are drawn on one line."""
    if bars.length <= STOCK_LENGTH + 1e-9:
        return [bars]
    lap, leg = lap_of(bars.of), int(bars.legs.argmax())
    pieces = ceil((bars.length - lap) / (STOCK_LENGTH - lap) - 1e-9)
    each = (bars.length + (pieces - 1) * lap) / pieces
    before = float(bars.legs[:leg].sum() + (bars.radius * bars.turns - 2 * bars.setbacks)[:leg].sum())
    room = float(bars.legs[leg])
    if room < 2 * lap:
        return [bars]
    cut = min(max(each - before, 1.5 * lap), room - lap / 2)
    end, start = (bars.corners[leg] + bars.ways[leg] * distance for distance in (cut, cut - lap))
    head = replace(bars, corners=np.vstack([bars.corners[: leg + 1], end]))
    rest = replace(bars, corners=np.vstack([start, bars.corners[leg + 1 :]]))
    return [*within_stock(head), *within_stock(rest)]
