"""Tables and paragraphs, broken into lengths that fit a sheet."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np

from bimstruct.drawings.lettering import LEADING, plain, width, wrapped
from bimstruct.drawings.measures import Measures
from bimstruct.drawings.primitives import HEADING, TEXT, Layer
from bimstruct.drawings.view import View

_PAD, _STEP = 1.5, LEADING * TEXT  # mm
_MOST_LINES, _WIDEST = 40, 240.0  # in a cell, and mm


class Row(NamedTuple):
    cells: Sequence[str]
    layer: Layer = Layer.NOTE
    members: Collection[str] = ()


def table(
    measures: Measures, title: str, heads: Sequence[str], rows: Sequence[Row], room: tuple[float, float]
) -> list[View]:
    """Columns that are empty throughout are left out. Without `heads` it has no rules."""
    used = [index for index in range(len(rows[0].cells) if rows else 0) if any(r.cells[index] for r in rows)]
    head = [Row(heads)] if heads else []
    wanted = [max(width(plain(row.cells[i]), TEXT) for row in (*head, *rows)) + 2 * _PAD + 0.1 for i in used]
    edges = np.cumsum([0.0, *_shared([min(each, _WIDEST) for each in wanted], room[0])]).tolist()

    def lines(row: Row) -> list[list[str]]:
        spaces = (np.diff(edges) - 2 * _PAD).tolist()
        return [
            wrapped(row.cells[i], TEXT, space, _MOST_LINES) for i, space in zip(used, spaces, strict=True)
        ]

    def add(view: View, row: Row, cells: list[list[str]], top: float) -> float:
        for x, cell in zip(edges, cells, strict=False):
            for number, line in enumerate(cell):
                view.text(line, x + _PAD, top - _PAD - TEXT - number * _STEP, TEXT, row.layer)
        view.members.update(row.members)
        low = top - _height(cells)
        if heads:
            view.line(Layer.DIMENSION, [(0, low), (edges[-1], low)])
        return low

    views: list[View] = []
    lows: list[float] = []
    for row in rows:
        cells = lines(row)
        if not views or _height(cells) - lows[-1] > room[1] - 10:
            views.append(View(measures))
            views[-1].text(title + " (continued)" * bool(lows), 0, 3, HEADING)
            lows.append(add(views[-1], head[0], lines(head[0]), 0.0) if head else 0.0)
        lows[-1] = add(views[-1], row, cells, lows[-1])
    for view, low in zip(views, lows, strict=True) if head else ():
        view.box(Layer.NOTE, 0, low, edges[-1], 0)
        view.line(Layer.FRAME, [(x, -_height(lines(head[0]))) for x in (0, edges[-1])])
        for x in edges[1:-1]:
            view.line(Layer.DIMENSION, [(x, 0), (x, low)])
    return views


def _height(cells: list[list[str]]) -> float:
    return max(map(len, cells)) * _STEP + _PAD + 0.5


def _shared(wanted: Sequence[float], room: float) -> list[float]:
    """The widest columns give way."""
    left, most = room, room
    for number, each in enumerate(sorted(wanted)):
        most = left / (len(wanted) - number)
        if each > most:
            break
        left -= each
    return [min(each, most) for each in wanted]
