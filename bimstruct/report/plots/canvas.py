"""A small SVG picture. The page's styles colour it."""

from collections.abc import Iterable
from html import escape

import numpy as np
import shapely
from shapely import Geometry

from analysis.arrays import Floats
from bimstruct.report.blocks import Figure

WIDTHS = {"third": 250, "half": 375, "whole": 750}  # so that text has one size in all
_CHARACTER = 5.8  # the width of an average one


def ticks(low: float, high: float, most: int) -> Floats:
    """Round figures at even steps, which reach past both ends."""
    span = high - low if high - low > 1e-9 else max(abs(high), 1.0)
    power = 10 ** np.floor(np.log10(span / most))
    step = next(each * power for each in (1, 2, 2.5, 5, 10) if span / (each * power) <= most * (1 + 1e-9))
    first = np.floor(low / step + 1e-9)
    return np.arange(first, max(np.ceil(high / step - 1e-9), first + 1) + 1) * step + 0.0


def text_width(text: str) -> float:
    return _CHARACTER * len(text)


def _path(points: Floats, closed: bool) -> str:
    return ("M%.1f" + " %.1f" * (points.size - 1) + "Z" * closed) % tuple(points.ravel().tolist())


class Canvas:
    """Shapes are in the subject's coordinates, once `fit` has placed those. Text is in the picture's."""

    def __init__(self, size: str, height: float) -> None:
        self.size, self.width, self.height = size, WIDTHS[size], height
        self.scale, self._shift = np.ones(2), np.zeros(2)
        self._parts: list[str] = []

    def fit(self, low: Floats, high: Floats, frame: tuple[float, float, float, float], equal: bool) -> None:
        """`frame` is the left, top, right and bottom of where `low` to `high` is drawn."""
        left, top, right, bottom = frame
        spans = np.where(np.abs(high - low) > 1e-12, high - low, 1e-12)
        scale = np.array([right - left, bottom - top]) / spans
        self.scale = (np.full(2, scale.min()) if equal else scale) * (1, -1)
        self._shift = np.array([left + right, top + bottom]) / 2 - (low + high) / 2 * self.scale

    def at(self, points: Floats | Iterable[float]) -> Floats:
        return np.asarray(points) * self.scale + self._shift

    def lines(self, lines: Iterable[Floats], style: str, closed: bool = False, width: float = 0.0) -> None:
        """`width` is in the subject's units."""
        if path := "".join(_path(self.at(line), closed) for line in lines if len(line)):
            thick = f' stroke-width="{max(width * self.scale[0], 0.7):.1f}"' if width else ""
            self._parts.append(f'<path class="{style}"{thick} d="{path}"/>')

    def region(self, shape: Geometry, style: str) -> None:
        rings = shapely.get_rings(shapely.get_parts(shape))
        self.lines((shapely.get_coordinates(ring)[:-1] for ring in rings), style, closed=True)

    def dots(self, points: Floats, style: str, radius: float) -> None:
        """Each is a round stroke of no length. Those that would hide one another are drawn once."""
        spots = dict.fromkeys((np.rint(self.at(points).reshape(-1, 2) * 2) @ (0.5, 0.5j)).tolist())
        if path := "".join(f"M{spot.real:g} {spot.imag:g}h0" for spot in spots):
            self._parts.append(f'<path class="dots {style}" stroke-width="{2 * radius:.1f}" d="{path}"/>')

    def box(self, left: float, top: float, width: float, height: float, style: str) -> None:
        self._parts.append(
            f'<path class="{style}" d="M{left:.1f} {top:.1f}h{width:.1f}v{height:.1f}h{-width:.1f}Z"/>'
        )

    def text(self, x: float, y: float, text: str, style: str = "middle", upright: bool = False) -> None:
        place = (
            f'transform="translate({x:.1f} {y:.1f}) rotate(-90)"' if upright else f'x="{x:.1f}" y="{y:.1f}"'
        )
        self._parts.append(f'<text class="{style}" {place}>{escape(text)}</text>')

    def figure(self, caption: str) -> Figure:
        head = f'<svg viewBox="0 0 {self.width} {self.height:.0f}" role="img" aria-label="{escape(caption)}">'
        return Figure(f"{head}{''.join(self._parts)}</svg>", caption, self.size)
