"""What makes two bars equal, and the code of their shape."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from analysis.arrays import Floats
from design.placing.bars import Bars

_SQUARE = 1.0  # degrees within which a bend is a right angle


@dataclass(frozen=True, eq=False)
class Shape:
    """One bar in its own axes: it starts at the origin along x, and first bends towards y."""

    mark: str
    bar: Bars  # a single bar; its host, role and zone are those of the first with this mark

    @cached_property
    def code(self) -> str:
        """Of BS 8666:2020, where 99 is any other shape."""
        return _code(self.bar)

    @cached_property
    def dimensions(self) -> tuple[float, ...]:
        """Each leg, to the outside of its bends. A hoop has its outer diameter."""
        bar = self.bar
        if self.code == "75":
            return (2 * bar.radius + bar.diameter,)
        outer = (bar.radius + bar.diameter / 2) * np.tan(np.minimum(bar.turns, np.pi / 2) / 2) - bar.setbacks
        return tuple((bar.legs + np.append(outer, 0.0) + np.append(0.0, outer)).tolist())

    @property
    def angles(self) -> tuple[float, ...]:
        """Of each bend, in degrees."""
        return () if self.code == "75" else tuple(np.degrees(self.bar.turns).round(1).tolist())


def own_axes(corners: Floats) -> Floats:
    """Rows x, y, z."""
    legs = np.diff(corners, axis=0)
    x = legs[0] / np.linalg.norm(legs[0])
    towards = legs[1] if len(legs) > 1 else np.eye(3)[np.abs(x).argmin()]
    y = towards - x * (x @ towards)
    y /= np.linalg.norm(y)
    return np.array([x, y, [x[1] * y[2] - x[2] * y[1], x[2] * y[0] - x[0] * y[2], x[0] * y[1] - x[1] * y[0]]])


def standard(bars: Bars) -> tuple[Bars, tuple[object, ...]]:
    """The same bars, running the way that all their equals do, and a key that only equals share."""
    if len(bars.corners) == 2:
        return bars, (bars.diameter, 0.0, (0, 0, 0, round(bars.length * 1e3 + 1e-4), 0, 0))
    forward, backward = (_in_millimetres(corners) for corners in (bars.corners, bars.corners[::-1]))
    turned = bars if forward <= backward else replace(bars, corners=bars.corners[::-1])
    return turned, (bars.diameter, round(bars.radius, 4), min(forward, backward))


def shape_of(bars: Bars, mark: str) -> Shape:
    local = (bars.corners - bars.corners[0]) @ own_axes(bars.corners).T
    return Shape(mark, replace(bars, corners=local, offsets=np.zeros((1, 3))))


def _in_millimetres(corners: Floats) -> tuple[int, ...]:
    local = (corners - corners[0]) @ own_axes(corners).T
    return tuple(np.rint(local.ravel() * 1e3 + 1e-4).astype(int).tolist())


def _code(bar: Bars) -> str:
    if len(bar.corners) == 2:
        return "00"
    if np.abs(bar.corners[:, 2]).max() > 2 * bar.diameter:
        return "99"
    sides = np.sign(np.cross(bar.ways[:-1], bar.ways[1:])[:, 2])
    turns, one_way = np.degrees(bar.turns), bool(np.all(sides == sides[0]))
    straights = bar.legs[1:-1] - bar.setbacks[:-1] - bar.setbacks[1:]
    if one_way and turns.sum() > 359 and np.sum(straights < 1e-4) >= 3:
        return "75"
    bends = "".join("L" if abs(turn - 90) < _SQUARE else "o" if turn < 90 else "V" for turn in turns)
    if one_way:
        known = {"L": "11", "V": "14", "o": "15", "LL": "21", "oo": "25", "LLL": "31", "LLLLL": "51"}
        return (known | {"VLLLV": "52", "oL": "27", "Lo": "27"}).get(bends, "99")
    return {"LL": "23", "oo": "26", "oL": "28", "Lo": "28"}.get(bends, "99")
