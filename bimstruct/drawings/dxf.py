"""A sheet as DXF: each view at full size in model space, and the sheet as a layout with viewports.

ezdxf writes the document round them. The entities' tags are written here, which takes a tenth of the time.
"""

import re
from math import cos, radians, sin

import numpy as np

from analysis.arrays import Floats
from bimstruct.drawings import STARTS
from bimstruct.drawings.dxf_blank import PORTS, STYLE, Blank, blank_of, dimension_style
from bimstruct.drawings.measures import Measures
from bimstruct.drawings.page import Page
from bimstruct.drawings.primitives import Circle, Dimension, Fill, Layer, Line, Point, Text
from bimstruct.drawings.view import View

_ROUND = 1.0  # mm of paper that a viewport shows round its view
_CODES = re.compile("%{2,}|%(?=<)")
_VERTEX = "10\n%.3f\n20\n%.3f\n"
_LINE = "100\nAcDbLine\n" + _VERTEX + "11\n%.3f\n21\n%.3f\n"
_SOLID = "100\nAcDbHatch\n10\n0\n20\n0\n30\n0\n210\n0\n220\n0\n230\n1\n2\nSOLID\n70\n1\n71\n0\n"
_FROM_ABOVE = "16\n0\n26\n0\n36\n1\n17\n0\n27\n0\n37\n0\n42\n50\n43\n0\n44\n0\n"
_LOCKED = "50\n0\n51\n0\n72\n100\n90\n16384\n1\n\n"


def dxf_of(page: Page, measures: Measures) -> bytes:
    per_mm = 0.001 / measures.unit  # the layout is in the model's unit, so a viewport's scale is true
    widest = max(1, *(placed.view.scale for placed in page.views))
    file = _File(blank_of(page.paper, measures, widest))
    for number, (view, origin) in enumerate(page.views, 2):
        if not view.scale:
            _Writer(file, view, per_mm, origin * per_mm).write(file.blank.layout)
            continue
        # In model space the views lie as on the sheet, spread so that the largest have room.
        middle, size = view.bounds.mean(axis=0), (view.size + 2 * _ROUND) * per_mm
        centre = (origin + middle / view.mm) * per_mm
        shift = np.round(centre * widest - middle / measures.unit)
        _Writer(file, view, 1 / measures.unit, shift).write(file.blank.model)
        file.viewport(number, centre, size, middle / measures.unit + shift, view.scale)
    text = file.blank.filled(page.number, file.records, file.blocks, file.entities, file.free)
    return STARTS[".dxf"] + text.encode()


def literal(text: str) -> str:
    """For a TEXT entity, in which %%, ^ and a backslash would begin a code."""
    text = _CODES.sub(lambda found: "%%%" * len(found[0]), text)
    return text.replace("^", "^ ").replace("\\", "\\U+005C")


def _tags(code: int, point: Point) -> str:
    return f"{code}\n{point[0]:.3f}\n{code + 10}\n{point[1]:.3f}\n"


class _File:
    """The tags that are added to a blank."""

    def __init__(self, blank: Blank) -> None:
        self.blank, self.free = blank, blank.free
        self.records: list[str] = []
        self.blocks: list[str] = []
        self.entities: list[str] = []

    def handle(self) -> str:
        self.free += 1
        return f"{self.free - 1:X}"

    def head(self, kind: str, owner: str, layer: str) -> str:
        space = "67\n1\n" if owner == self.blank.layout else ""
        return f"0\n{kind}\n5\n{self.handle()}\n330\n{owner}\n100\nAcDbEntity\n{space}8\n{layer}\n"

    def viewport(self, number: int, centre: Floats, size: Floats, target: Floats, scale: int) -> None:
        wide, high = size.tolist()
        self.entities.append(
            f"{self.head('VIEWPORT', self.blank.layout, PORTS)}100\nAcDbViewport\n"
            f"{_tags(10, centre.tolist())}40\n{wide}\n41\n{high}\n68\n2\n69\n{number}\n"
            f"{_tags(12, target.tolist())}{_FROM_ABOVE}45\n{high * scale}\n{_LOCKED}"
        )

    def block(self, name: str, owner: str, content: str) -> None:
        self.records.append(
            f"0\nBLOCK_RECORD\n5\n{owner}\n330\n{self.blank.table}\n100\nAcDbSymbolTableRecord\n"
            f"100\nAcDbBlockTableRecord\n2\n{name}\n340\n0\n70\n0\n280\n1\n281\n0\n"
        )
        self.blocks.append(
            f"{self.head('BLOCK', owner, '0')}100\nAcDbBlockBegin\n2\n{name}\n70\n1\n10\n0\n20\n0\n30\n0\n"
            f"3\n{name}\n1\n\n{content}{self.head('ENDBLK', owner, '0')}100\nAcDbBlockEnd\n"
        )


class _Writer:
    """Its methods give the tags of one entity, in the block with the handle `owner`."""

    def __init__(self, file: _File, view: View, factor: float, shift: Floats) -> None:
        self.file, self.view, self.factor, self.shift = file, view, factor, shift
        self.dx, self.dy = shift.tolist()

    def write(self, owner: str) -> None:
        items, add = self.view.items, self.file.entities.append
        for item in items:
            if isinstance(item, Fill):
                add(self._fill(owner, item))
        for item in items:
            if isinstance(item, Text):
                add(self._text(owner, item))
            elif isinstance(item, Line):
                add(self._line(owner, item))
            elif isinstance(item, Circle):
                add(self._circle(owner, item))
            elif isinstance(item, Dimension):
                add(self._dimension(owner, item))

    def _point(self, point: Point) -> Point:
        return point[0] * self.factor + self.dx, point[1] * self.factor + self.dy

    def _figures(self, points: Floats) -> tuple[float, ...]:
        return tuple((points * self.factor + self.shift).ravel().tolist())

    def _head(self, kind: str, owner: str, layer: Layer) -> str:
        pen = layer.value
        head = self.file.head(kind, owner, pen.name)
        return f"{head}48\n{self.view.scale}\n" if pen.dashes and self.view.scale else head

    def _line(self, owner: str, item: Line) -> str:
        count, figures = len(item.points), self._figures(item.points)
        if count == 2:
            return self._head("LINE", owner, item.layer) + _LINE % figures
        head = self._head("LWPOLYLINE", owner, item.layer)
        return f"{head}100\nAcDbPolyline\n90\n{count}\n70\n{item.closed:d}\n{_VERTEX * count % figures}"

    def _fill(self, owner: str, item: Fill) -> str:
        rings = "".join(
            f"92\n{2 if hole else 3}\n72\n0\n73\n1\n93\n{len(ring)}\n"
            f"{_VERTEX * len(ring) % self._figures(ring)}97\n0\n"
            for hole, ring in enumerate(item.rings)
        )
        head = self._head("HATCH", owner, item.layer)
        return f"{head}{_SOLID}91\n{len(item.rings)}\n{rings}75\n0\n76\n1\n98\n0\n"

    def _circle(self, owner: str, item: Circle) -> str:
        (x, y), radius = self._point(item.centre), item.radius * self.factor
        if not item.solid:
            head = self._head("CIRCLE", owner, item.layer)
            return f"{head}100\nAcDbCircle\n{_tags(10, (x, y))}40\n{radius:.4f}\n"
        halves = f"{_VERTEX}42\n1\n" * 2 % (x - radius / 2, y, x + radius / 2, y)
        head = self._head("LWPOLYLINE", owner, item.layer)
        return f"{head}100\nAcDbPolyline\n90\n2\n70\n1\n43\n{radius:.4f}\n{halves}"

    def _text(self, owner: str, item: Text) -> str:
        at, height = self._point(item.at), item.height * self.view.mm * self.factor
        turn = f"50\n{item.angle:g}\n" if item.angle else ""
        centre = f"72\n1\n{_tags(11, at)}" if item.centred else ""
        return (
            f"{self._head('TEXT', owner, item.layer)}100\nAcDbText\n{_tags(10, at)}40\n{height:.4f}\n"
            f"1\n{literal(item.text)}\n{turn}7\n{STYLE}\n{centre}100\nAcDbText\n"
        )

    def _dimension(self, owner: str, item: Dimension) -> str:
        """Linear, with a block of its own and its text where it was put."""
        name, block, text = f"*D{len(self.file.blocks) + 1}", self.file.handle(), item.text
        self.file.block(name, block, self._line(block, item.line) + self._text(block, text))
        start, end, rise = self._point(item.start), self._point(item.end), text.height * self.view.mm / 2
        middle = text.at[0] - rise * sin(radians(text.angle)), text.at[1] + rise * cos(radians(text.angle))
        return (
            f"{self._head('DIMENSION', owner, Layer.DIMENSION)}100\nAcDbDimension\n280\n0\n2\n{name}\n"
            f"3\n{dimension_style(self.view.scale)}\n{_tags(10, self._point(item.through))}"
            f"{_tags(11, self._point(middle))}70\n160\n71\n5\n"
            f"42\n{end[item.upright] - start[item.upright]:.3f}\n"
            f"100\nAcDbAlignedDimension\n{_tags(13, start)}{_tags(14, end)}50\n{90 * item.upright}\n"
            "100\nAcDbRotatedDimension\n"
        )
