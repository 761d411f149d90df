"""A sheet as DXF: each view at full size in model space, and the sheet as a layout with viewports."""

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from math import cos, radians, sin
from typing import Any

import ezdxf
import numpy as np
from ezdxf.document import Drawing
from ezdxf.filemanagement import new
from ezdxf.layouts.base import BaseLayout
from ezdxf.layouts.layout import Paperspace

from analysis.arrays import Floats
from bimstruct.drawings import STARTS
from bimstruct.drawings.measures import INCH, Measures
from bimstruct.drawings.page import Page
from bimstruct.drawings.primitives import (
    DASHES,
    SMALL,
    TICK,
    Circle,
    Dimension,
    Fill,
    Item,
    Layer,
    Line,
    Point,
    Text,
)
from bimstruct.drawings.view import View

_STYLE, _PORTS = "Arial", "S-ANNO-VPRT"
_ROUND = 1.0  # mm of paper that a viewport shows round its view


def dxf_of(page: Page, measures: Measures) -> bytes:
    with _undated():
        document = _document(measures)
        per_mm = 0.001 / measures.unit  # the layout is in the model's unit, so a viewport's scale is true
        layout = _layout(document, page, measures, per_mm)
        widest = max(placed.view.scale for placed in page.views)
        for placed in page.views:
            view = placed.view
            if not view.scale:
                _Writer(document, layout, view, per_mm, placed.origin * per_mm).write()
                continue
            # In model space the views lie as on the sheet, spread so that the largest have room.
            middle, size = view.bounds.mean(axis=0), (view.size + 2 * _ROUND) * per_mm
            centre = (placed.origin + middle / view.mm) * per_mm
            shift = np.round(centre * widest - middle / measures.unit)
            _Writer(document, document.modelspace(), view, 1 / measures.unit, shift).write()
            target = middle / measures.unit + shift
            port = layout.add_viewport(
                centre, tuple(size), target, size[1] * view.scale, 2, {"layer": _PORTS}
            )
            port.dxf.flags |= ezdxf.const.VSF_VIEWPORT_ZOOM_LOCKING
        paper = np.array(page.paper[1:]) * per_mm * max(widest, 1)
        document.set_modelspace_vport(paper[1], tuple(paper / 2))
        # Left to itself, ezdxf lists the classes in the order of a set.
        for name in sorted(document.entitydb.dxf_types_in_use()):
            document.classes.add_class(name)
        stream = io.StringIO()
        document.write(stream)
    return STARTS[".dxf"] + document.encode(stream.getvalue())


def literal(text: str) -> str:
    """For a TEXT entity, in which %%, ^ and a backslash would begin a code."""
    text = re.sub("%{2,}|%(?=<)", lambda found: "%%%" * len(found[0]), text)
    return text.replace("^", "^ ").replace("\\", "\\U+005C")


@contextmanager
def _undated() -> Iterator[None]:
    before, ezdxf.options.write_fixed_meta_data_for_testing = (
        ezdxf.options.write_fixed_meta_data_for_testing,
        True,
    )
    try:
        yield
    finally:
        ezdxf.options.write_fixed_meta_data_for_testing = before


def _document(measures: Measures) -> Drawing:
    document, per_mm = new("R2010", units=1 if measures.us else 4), 0.001 / measures.unit
    document.header["$MEASUREMENT"] = int(not measures.us)
    document.header["$LUNITS"] = 4 if measures.us else 2
    document.header["$LWDISPLAY"], document.header["$PSLTSCALE"], document.header["$TILEMODE"] = 1, 0, 0
    document.styles.add(_STYLE, font="arial.ttf")
    for name, dashes in DASHES.items():
        steps = [each * per_mm * (-1) ** index for index, each in enumerate(dashes)]
        document.linetypes.add(name, [sum(dashes) * per_mm, *steps])
    for layer in Layer:
        name, colour, weight, pattern = layer.value
        document.layers.add(
            name, color=colour, linetype=pattern or "Continuous", lineweight=round(weight * 100)
        )
    document.layers.add(_PORTS, plot=False)
    return document


def _layout(document: Drawing, page: Page, measures: Measures, per_mm: float) -> Paperspace:
    document.layouts.rename("Layout1", page.number)
    layout = document.paperspace(page.number)
    size = page.paper.width * per_mm, page.paper.height * per_mm
    unit = "inch" if measures.unit == INCH else "mm"
    layout.page_setup(size, (0, 0, 0, 0), unit, name=page.paper.name.replace(" ", "_"))
    layout.dxf.layout_flags &= ~1  # each entity scales its own dashes
    return layout


class _Writer:
    def __init__(
        self, document: Drawing, space: BaseLayout, view: View, factor: float, shift: Floats
    ) -> None:
        self.document, self.space, self.view, self.factor, self.shift = document, space, view, factor, shift
        self.dx, self.dy = shift.tolist()
        self.mm = view.mm * factor

    def write(self) -> None:
        for item in sorted(self.view.items, key=lambda item: not isinstance(item, Fill)):
            self._add(self.space, item)

    def _point(self, point: Point) -> Point:
        return round(point[0] * self.factor + self.dx, 4), round(point[1] * self.factor + self.dy, 4)

    def _points(self, points: Floats) -> list[list[float]]:
        return (points * self.factor + self.shift).round(4).tolist()

    def _add(self, space: BaseLayout, item: Item) -> None:
        if isinstance(item, Dimension):
            self._dimension(item)
            return
        pen = item.layer.value
        own: dict[str, Any] = {"layer": pen.name}
        if pen.dashes and self.view.scale:
            own["ltscale"] = self.view.scale
        if isinstance(item, Line):
            points = self._points(item.points)
            if len(points) == 2:
                space.add_line(points[0], points[1], own)
            else:
                space.add_lwpolyline(points, "xy", close=item.closed, dxfattribs=own)
        elif isinstance(item, Fill):
            hatch = space.add_hatch(ezdxf.const.BYLAYER, own)
            for number, ring in enumerate(item.rings):
                hatch.paths.add_polyline_path(self._points(ring), flags=int(not number))
        elif isinstance(item, Circle):
            (x, y), radius = self._point(item.centre), round(item.radius * self.factor, 4)
            if item.solid:
                halves = [(x - radius / 2, y, 1), (x + radius / 2, y, 1)]
                space.add_lwpolyline(halves, "xyb", close=True, dxfattribs=own | {"const_width": radius})
            else:
                space.add_circle((x, y), radius, own)
        else:
            self._text(space, item, own)

    def _text(self, space: BaseLayout, item: Text, own: dict[str, Any]) -> None:
        at = self._point(item.at)
        own |= {"text": literal(item.text), "style": _STYLE, "height": round(item.height * self.mm, 4)}
        own |= {"halign": 1, "align_point": at} if item.centred else {}
        space.new_entity("TEXT", own | {"insert": at} | ({"rotation": item.angle} if item.angle else {}))

    def _dimension(self, item: Dimension) -> None:
        """Its block is drawn here, since ezdxf writes no feet and inches and knows nothing of other text."""
        block, text = self.document.blocks.new_anonymous_block("D"), item.text
        for each in (item.line, text):
            self._add(block, each)
        start, end, rise = self._point(item.start), self._point(item.end), text.height * self.view.mm / 2
        middle = text.at[0] - rise * sin(radians(text.angle)), text.at[1] + rise * cos(radians(text.angle))
        own = {
            "layer": Layer.DIMENSION.value.name,
            "dimstyle": self._style(),
            "geometry": block.name,
            "dimtype": 32 | 128,  # linear, with a block of its own and its text where it was put
            "defpoint": self._point(item.through),
            "defpoint2": start,
            "defpoint3": end,
            "angle": 90.0 * item.upright,
            "text_midpoint": self._point(middle),
            "actual_measurement": round(end[item.upright] - start[item.upright], 4),
        }
        self.space.new_entity("DIMENSION", own)

    def _style(self) -> str:
        name, us = f"S-1-{self.view.scale}", self.view.measures.us
        if name not in self.document.dimstyles:
            sizes = {"dimtxt": SMALL, "dimtsz": TICK, "dimexo": 1.0, "dimexe": 1.5, "dimgap": 1.0}
            own: dict[str, Any] = {key: size * self.mm / self.view.scale for key, size in sizes.items()}
            own |= {
                "dimscale": self.view.scale,
                "dimlfac": 1.0,
                "dimtxsty": _STYLE,
                "dimtad": 1,
                "dimtmove": 2,
            }
            own |= {"dimlunit": 4, "dimdec": 3, "dimzin": 3, "dimfrac": 2} if us else {"dimdec": 0}
            self.document.dimstyles.new(name, own)
        return name
