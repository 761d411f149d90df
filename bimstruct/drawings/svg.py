"""A sheet as SVG. It has no ids, classes or style sheet, so that many can stand in one page."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from html import escape

import numpy as np
from ezdxf.colors import aci2rgb

from analysis.arrays import Floats
from bimstruct.drawings import STARTS
from bimstruct.drawings.lettering import CAPITAL, plain
from bimstruct.drawings.page import Page, Placed
from bimstruct.drawings.primitives import DASHES, Circle, Dimension, Fill, Item, Layer, Line, Text

_UNITS = 10  # in a millimetre


def svg_of(page: Page) -> bytes:
    wide, high = page.paper.width, page.paper.height
    paths, fills = defaultdict[Layer, list[str]](list), defaultdict[Layer, list[str]](list)
    texts = defaultdict[tuple[Layer, float, bool], list[str]](list)
    for placed in page.views:
        factor = np.array([_UNITS, -_UNITS]) / placed.view.mm
        shift = (placed.origin * (1, -1) + (0, high)) * _UNITS
        (fx, fy), (dx, dy) = factor.tolist(), shift.tolist()
        items = list(_flat(placed))
        lines = [item for item in items if isinstance(item, Line)]
        for line, path in zip(lines, _paths([line.points for line in lines], factor, shift), strict=True):
            paths[line.layer].append(path + "z" * line.closed)
        for item in items:
            if isinstance(item, Fill):
                rings = "".join(path + "z" for path in _paths(item.rings, factor, shift))
                fills[item.layer].append(f'<path d="{rings}"/>')
            elif isinstance(item, Circle):
                x, y, r = round(item.centre[0] * fx + dx), round(item.centre[1] * fy + dy), item.radius * fx
                if item.solid:
                    fills[item.layer].append(f'<circle cx="{x}" cy="{y}" r="{r:.3g}"/>')
                else:
                    r = round(r)
                    paths[item.layer].append(f"M{x - r} {y}a{r} {r} 0 0 0 {2 * r} 0 {r} {r} 0 0 0 {-2 * r} 0")
            elif isinstance(item, Text):
                x, y = round(item.at[0] * fx + dx), round(item.at[1] * fy + dy)
                turn = f' transform="rotate({-item.angle:g} {x} {y})"' if item.angle else ""
                text = f'<text x="{x}" y="{y}"{turn}>{escape(item.text, False)}</text>'
                texts[item.layer, item.height, item.centred].append(text)
    box = f'width="{wide * _UNITS:g}" height="{high * _UNITS:g}"'
    out = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{wide:g}mm" height="{high:g}mm" '
        f'viewBox="0 0 {wide * _UNITS:g} {high * _UNITS:g}" font-family="Arial,Liberation Sans,Helvetica,'
        'sans-serif" stroke-linejoin="round" fill-rule="evenodd">',
        f"<title>{escape(plain(f'{page.number} {page.title}'), False)}</title>",
        f'<rect {box} fill="#fff"/>',
    ]
    for layer in Layer:
        if layer in fills:
            out.append(f'<g fill="{_colour(layer)}">{"".join(fills[layer])}</g>')
        if layer in paths:
            out.append(f'<path {_stroke(layer)} d="{"".join(paths[layer])}"/>')
    for (layer, height, centred), own in texts.items():
        style = f'fill="{_colour(layer)}" font-size="{height / CAPITAL * _UNITS:.1f}"'
        out.append(f"<g {style}" + ' text-anchor="middle"' * centred + f">{''.join(own)}</g>")
    return STARTS[".svg"] + "\n".join(["", *out, "</svg>\n"]).encode()


def _flat(placed: Placed) -> Iterator[Item]:
    for item in placed.view.items:
        yield from (item.line, item.text) if isinstance(item, Dimension) else (item,)


def _paths(lines: Sequence[Floats], factor: Floats, shift: Floats) -> list[str]:
    if not lines:
        return []
    points, sizes = (
        np.rint(np.concatenate(lines) * factor + shift).astype(int),
        np.array(list(map(len, lines))),
    )
    moves, firsts = np.diff(points, axis=0, prepend=0), sizes.cumsum() - sizes
    moves[firsts] = points[firsts]
    form = "\n".join("M%d %dl" + " %d %d" * (size - 1) for size in sizes.tolist())
    return (form % tuple(moves.ravel().tolist())).replace(" -", "-").split("\n")


def _colour(layer: Layer) -> str:
    """Colour 7 is black on paper."""
    return "#000" if layer.value.colour == 7 else "#{:02x}{:02x}{:02x}".format(*aci2rgb(layer.value.colour))


def _stroke(layer: Layer) -> str:
    pen = layer.value
    dashes = " ".join(f"{each * _UNITS:g}" for each in DASHES.get(pen.dashes, ()))
    solid = f'fill="none" stroke="{_colour(layer)}" stroke-width="{pen.weight * _UNITS:g}"'
    return solid + f' stroke-dasharray="{dashes}"' * bool(dashes)
