"""Views laid out on sheets."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from analysis.arrays import Floats
from bimstruct.drawings.measures import Paper
from bimstruct.drawings.view import View

BINDING, MARGIN, STRIP = 20.0, 10.0, 120.0  # mm: left of the frame, round the rest, and the title strip
_PAD, _GAP = 8.0, 12.0  # mm: inside the frame, and between views


class Placed(NamedTuple):
    view: View
    origin: Floats  # where its (0, 0) lies on the sheet, in mm


@dataclass(eq=False)
class Page:
    paper: Paper
    number: str
    title: str
    views: list[Placed] = field(default_factory=list)
    notes: Sequence[str] = ()

    @property
    def members(self) -> set[str]:
        return {key for placed in self.views for key in placed.view.members}


def room_on(paper: Paper) -> tuple[float, float]:
    return paper.width - BINDING - MARGIN - STRIP - 2 * _PAD, paper.height - 2 * (MARGIN + _PAD)


def laid_out(groups: Iterable[Sequence[View]], paper: Paper, downwards: bool = False) -> list[list[Placed]]:
    """In rows, in their order. The views of a group stay side by side, and on one sheet where they can."""
    wide, high = room_on(paper)
    sheets: list[list[Placed]] = []
    x = y = row = 0.0
    for block, size in (each for group in groups for each in _blocks(group, wide, high, downwards)):
        if x and x + size[0] > wide:
            x, y, row = 0.0, y + row + _GAP, 0.0
        if not sheets or y + size[1] > high:
            sheets.append([])
            x = y = row = 0.0
        corner = np.array([BINDING + _PAD + x, paper.height - MARGIN - _PAD - y])
        sheets[-1] += [Placed(view, origin + corner) for view, origin in block]
        x, row = x + size[0] + 1.5 * _GAP, max(row, size[1])
    return [_centred(each[0], paper) if len(each) == 1 and each[0].view.scale else each for each in sheets]


def _centred(placed: Placed, paper: Paper) -> list[Placed]:
    spare = (room_on(paper) - placed.view.size) / 2
    return [Placed(placed.view, placed.origin + spare * (1, -1))]


def _blocks(
    group: Sequence[View], wide: float, high: float, downwards: bool
) -> list[tuple[list[Placed], Floats]]:
    """Each from its top left corner, with its size. A small view goes under the one before, if it fits."""
    blocks: list[tuple[list[Placed], Floats]] = []
    left = right = top = low = bottom = 0.0
    for view in group:
        (w, h), (least, most) = view.size.tolist(), view.bounds / view.mm
        if blocks and low + _GAP / 2 + h <= (high if downwards else bottom) and left + w <= wide:
            x, y = left, low + _GAP / 2
        elif blocks and right + _GAP / 2 + w <= wide and top + h <= high:
            x, y = right + _GAP / 2, top
        elif blocks and bottom + _GAP / 2 + h <= high:
            x, y, top, right = 0.0, bottom + _GAP / 2, bottom + _GAP / 2, 0.0
        else:
            blocks.append(([], np.zeros(2)))
            x = y = top = right = bottom = 0.0
        left, right, low, bottom = x, max(right, x + w), y + h, max(bottom, y + h)
        blocks[-1][0].append(Placed(view, np.array([x - least[0], -y - most[1]])))
        np.maximum(blocks[-1][1], (right, bottom), out=blocks[-1][1])
    return blocks
