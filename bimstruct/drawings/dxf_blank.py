"""A DXF document with its layers, styles and layout, and nothing drawn. Sheets of one kind share it."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import Any, NamedTuple

import ezdxf
from ezdxf.document import Drawing
from ezdxf.filemanagement import new

from bimstruct.drawings.measures import INCH, Measures, Paper
from bimstruct.drawings.primitives import DASHES, SMALL, TICK, Layer

STYLE, PORTS = "Arial", "S-ANNO-VPRT"
_UNNAMED = "S-000"


class Blank(NamedTuple):
    text: str
    model: str  # the handles of model space, the layout and the table of blocks
    layout: str
    table: str
    free: int  # the first handle that is not in use

    def filled(self, name: str, records: list[str], blocks: list[str], entities: list[str], free: int) -> str:
        """With the layout named, and these tags at the end of their table or section."""
        text = self.text.replace(f"\n{_UNNAMED}\n", f"\n{name}\n")
        text = text.replace(f"$HANDSEED\n  5\n{self.free:X}\n", f"$HANDSEED\n  5\n{free:X}\n")
        pieces, done = [], 0
        for start, end, tags in (
            ("BLOCK_RECORD", "ENDTAB", records),
            ("BLOCKS", "ENDSEC", blocks),
            ("ENTITIES", "ENDSEC", entities),
        ):
            at = text.index(f"  0\n{end}\n", text.index(f"\n  2\n{start}\n"))
            pieces += [text[done:at], *tags]
            done = at
        return "".join([*pieces, text[done:]])


def dimension_style(scale: int) -> str:
    return f"S-1-{scale}"


@lru_cache(maxsize=16)
def blank_of(paper: Paper, measures: Measures, widest: int) -> Blank:
    """`widest` is the smallest scale on the sheet, by which model space is spread."""
    per_mm = 0.001 / measures.unit
    wide, high = paper.width * per_mm, paper.height * per_mm
    with _undated():
        document = _document(measures, per_mm)
        document.layouts.rename("Layout1", _UNNAMED)
        layout = document.paperspace(_UNNAMED)
        unit = "inch" if measures.unit == INCH else "mm"
        layout.page_setup((wide, high), (0, 0, 0, 0), unit, name=paper.name.replace(" ", "_"))
        layout.dxf.layout_flags &= ~1  # each entity scales its own dashes
        document.set_modelspace_vport(high * widest, (wide * widest / 2, high * widest / 2))
        # Left to itself, ezdxf lists the classes in the order of a set.
        for name in sorted(document.entitydb.dxf_types_in_use()):
            document.classes.add_class(name)
        document.write(stream := io.StringIO())
    handles = document.modelspace().layout_key, layout.layout_key, document.block_records.head.dxf.handle
    return Blank(stream.getvalue(), *handles, int(document.header["$HANDSEED"], 16))


@contextmanager
def _undated() -> Iterator[None]:
    before = ezdxf.options.write_fixed_meta_data_for_testing
    ezdxf.options.write_fixed_meta_data_for_testing = True
    try:
        yield
    finally:
        ezdxf.options.write_fixed_meta_data_for_testing = before


def _document(measures: Measures, per_mm: float) -> Drawing:
    document = new("R2010", units=1 if measures.us else 4)
    document.header["$MEASUREMENT"] = int(not measures.us)
    document.header["$LUNITS"] = 4 if measures.us else 2
    document.header["$LWDISPLAY"], document.header["$PSLTSCALE"], document.header["$TILEMODE"] = 1, 0, 0
    document.styles.add(STYLE, font="arial.ttf")
    for name, dashes in DASHES.items():
        steps = [each * per_mm * (-1) ** index for index, each in enumerate(dashes)]
        document.linetypes.add(name, [sum(dashes) * per_mm, *steps])
    for layer in Layer:
        name, colour, weight, pattern = layer.value
        document.layers.add(
            name, color=colour, linetype=pattern or "Continuous", lineweight=round(weight * 100)
        )
    document.layers.add(PORTS, plot=False)
    sizes = {"dimtxt": SMALL, "dimtsz": TICK, "dimexo": 1.0, "dimexe": 1.5, "dimgap": 1.0}
    style: dict[str, Any] = {key: size * per_mm for key, size in sizes.items()}
    style |= {"dimlfac": 1.0, "dimtxsty": STYLE, "dimtad": 1, "dimtmove": 2}
    style |= {"dimlunit": 4, "dimdec": 3, "dimzin": 3, "dimfrac": 2} if measures.us else {"dimdec": 0}
    for scale in measures.scales(1):
        document.dimstyles.new(dimension_style(scale), style | {"dimscale": scale})
    return document
