"""Views laid out on sheets."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from analysis.arrays import Floats
from bimstruct.drawings.measures import Paper
from bimstruct.drawings.primitives import Point
from bimstruct.drawings.room import Box
from bimstruct.drawings.view import View

BINDING, MARGIN, STRIP = 20.0, 10.0, 120.0  # mm: left of the frame, round the rest, and the title strip
_PAD, _GAP = 8.0, 12.0  # mm: inside the frame, and between views
_OPEN = 3  # sheets on which a gap may still be filled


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
    """Each group in the highest free place on one of the last sheets. Its views stay together."""
    room = room_on(paper)
    sheets: list[list[Placed]] = []
    taken: list[list[Box]] = []  # on each sheet, rightwards and downwards from its top left corner
    for group in groups:
        number = max(len(sheets) - _OPEN, 0)
        for block, (wide, high) in _blocks(group, *room, downwards):
            while number < len(sheets) and not _free(taken[number], wide, high, room):
                number += 1
            if number == len(sheets):
                sheets.append([])
                taken.append([])
            x, y = _free(taken[number], wide, high, room) or (0.0, 0.0)
            taken[number].append((x, y, x + wide + 1.5 * _GAP, y + high + _GAP))
            corner = np.array([BINDING + _PAD + x, paper.height - MARGIN - _PAD - y])
            sheets[number] += [Placed(view, origin + corner) for view, origin in block]
    return [_centred(each[0], paper) if len(each) == 1 and each[0].view.scale else each for each in sheets]


def _free(taken: Sequence[Box], wide: float, high: float, room: tuple[float, float]) -> Point | None:
    x0, y0, x1, y1 = np.reshape(taken, (-1, 4)).T
    xs, ys = (np.unique(np.append(each, 0.0)) for each in (x1, y1))
    xs, ys = xs[xs + wide <= room[0], None], ys[ys + high <= room[1], None]
    across, down = (xs < x1) & (xs + wide + 1.5 * _GAP > x0), (ys < y1) & (ys + high + _GAP > y0)
    rows, columns = np.nonzero(~(down @ across.T))
    return (float(xs[columns[0], 0]), float(ys[rows[0], 0])) if len(rows) else None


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
