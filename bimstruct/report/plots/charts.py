"""Graphs with axes. Figures are given in N, m and Pa."""

from typing import NamedTuple

import numpy as np

from analysis.arrays import Floats
from bimstruct.report.blocks import Figure
from bimstruct.report.plots.canvas import Canvas, text_width, ticks
from bimstruct.report.words import Words, number


class Axis(NamedTuple):
    name: str
    unit: str
    downward: bool = False


def chart(size: str, height: float, points: Floats, across: Axis, up: Axis, words: Words) -> Canvas:
    """With a grid that holds these points and the origin. Where `across` is a length, it ends with them."""
    canvas, scales = Canvas(size, height), np.array([words.scale(across.unit), words.scale(up.unit)])
    low, high = np.minimum(points.min(axis=0), 0) * scales, np.maximum(points.max(axis=0), 0) * scales
    xs, ys = ticks(low[0], high[0], 4 if size == "third" else 7), ticks(low[1], high[1], 5)
    if across.unit == "m":
        xs = xs[(xs >= low[0] - 1e-9) & (xs <= high[0] + 1e-9)]
    else:
        low[0], high[0] = xs[[0, -1]]
    low[1], high[1] = ys[[-1, 0] if up.downward else [0, -1]]
    left, bottom = 20 + max(text_width(number(y)) for y in ys), height - 30
    canvas.fit(low / scales, high / scales, (left, 8, canvas.width - 18, bottom), equal=False)
    grid = [[(x, low[1]), (x, high[1])] for x in xs] + [[(low[0], y), (high[0], y)] for y in ys]
    canvas.lines(np.array(grid) / scales, "grid")
    canvas.lines(np.array([[(0, low[1]), (0, high[1])], [(low[0], 0), (high[0], 0)]]) / scales, "axis")
    for x in xs:
        canvas.text(canvas.at((x / scales[0], 0))[0], bottom + 12, number(x))
    for y in ys:
        canvas.text(left - 4, canvas.at((0, y / scales[1]))[1] + 3.5, number(y), "end")
    canvas.text((left + canvas.width - 18) / 2, height - 4, f"{across.name} ({words.unit(across.unit)})")
    canvas.text(10, (8 + bottom) / 2, f"{up.name} ({words.unit(up.unit)})", upright=True)
    return canvas


def envelope(
    stations: Floats,
    values: Floats,
    up: Axis,
    title: str,
    words: Words,
    size: str,
    along: str = "Along the member",
) -> Figure:
    """`values` is (combination, station)."""
    least, most = values.min(axis=0), values.max(axis=0)
    lower, upper = np.column_stack([stations, least]), np.column_stack([stations, most])
    canvas = chart(size, 170, np.vstack([lower, upper]), Axis(along, "m"), up, words)
    hull = np.column_stack([stations, np.maximum(most, 0)]), np.column_stack([stations, np.minimum(least, 0)])
    canvas.lines([np.vstack([hull[0], hull[1][::-1]])], "band", closed=True)
    canvas.lines([upper], "curve")
    canvas.lines([lower], "curve least")
    extremes = (words.measure(round(float(each), -1), up.unit) for each in (least.min(), most.max()))
    return canvas.figure("{}: from {} to {}.".format(title, *extremes))
