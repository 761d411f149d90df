"""Another section of its series for a steel member, and where that lies."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from analysis.arrays import Floats
from analysis.geometry.mesh import area_vectors, main_normals, unit
from analysis.geometry.shapes import Bar
from analysis.load_path.pieces import Piece
from analysis.model.parts import Part
from analysis.steel import catalogue
from analysis.steel.recognise import Recognised, recognise
from analysis.steel.shape import SteelShape
from design.kinds.steel_tables import product_of
from design.resizing.change import Push, Rolled
from design.resizing.forms import Size

_SLACK = 0.003  # m by which a new section may be shallower or narrower: no gap that matters opens
# By series: a shape of each that is heavier at the same sizes.
_HEAVIER = {
    "IPE": ("HEA300", "HEB300"),
    "HEA": ("HEB300", "HEM300"),
    "HEB": ("HEM300",),
    "UC": ("HD400x187",),
}
_SQUARE = 0.9999
# By kind: along y and z, the face that others are fixed to. 0 is the least, 1 the greatest.
_HEELS = {"channel": (0, None), "angle": (0, 0), "tee": (None, 1)}


def size_of(shape: SteelShape) -> Size:
    return shape.depth, shape.width, shape.area, shape.iy, shape.iz


@dataclass(frozen=True, eq=False)
class SteelForm:
    """Its size is the least depth, width, area and second moments that its section must have."""

    part: Part
    bar: Bar
    recognised: Recognised
    family: str

    @property
    def drawn(self) -> Size:
        return size_of(self.recognised.shape)

    @cached_property
    def series(self) -> tuple[SteelShape, ...]:
        """Its own, and then those that take over where that ends."""
        own = catalogue.family(self.recognised.shape, self.family)
        heavier = map(catalogue.named, _HEAVIER.get(own[0].series, ()) if own else ())
        return (*own, *(shape for one in heavier if one for shape in catalogue.family(one, self.family)))

    @cached_property
    def across(self) -> Floats:
        return self.recognised.turn @ self.bar.axes[1:]

    def covering(self, size: Size) -> list[SteelShape]:
        """Lightest first within each series."""
        least = np.multiply(size, (1, 1, 0.9999, 0.98, 0.98)) - (_SLACK, _SLACK, 0, 0, 0)
        return [shape for shape in self.series if (size_of(shape) >= least).all()]

    def shape(self, size: Size) -> SteelShape:
        """The heaviest, where none is large enough."""
        if size == self.drawn:
            return self.recognised.shape
        return next(iter(self.covering(size) or self.covering(self.drawn)[::-1]), self.recognised.shape)

    def label(self, size: Size) -> str:
        return self.shape(size).name

    def pushes(self, size: Size) -> Iterator[Push]:
        old, new = _bounds(self.recognised.shape), _bounds(self.shape(size)) + self._shift(self.shape(size))
        for end, sign in enumerate((-1, 1)):
            for way, before, after in zip(self.across * sign, old[end] * sign, new[end] * sign, strict=True):
                if after > before:
                    middle = float(self.bar.start @ way)
                    yield Push(way, middle, middle + before, (after - before) * way)

    def rolled(self, size: Size) -> Rolled:
        """A skew end is cut again in its plane. Any other ends where the old body did."""
        bar, shape = self.bar, self.shape(size)
        centre = bar.start + self._shift(shape) @ self.across
        ring = centre + shapely.get_coordinates(shape.outline.envelope) @ self.across
        along, cuts = bar.along(self.part.body.vertices), []
        ends = [float(along.min()), float(along.max())]
        for index, sign in enumerate((-1, 1)):
            if cut := self._skew_end(sign * bar.axes[0]):
                point, normal = cut
                reach = (point - ring) @ normal / (bar.axes[0] @ normal)
                ends[index] = sign * (float((sign * reach).max()) + 0.01)
                cuts.append(cut)
        start, heavier = centre + ends[0] * bar.axes[0], shape.area / self.recognised.shape.area
        return Rolled(shape, start, ends[1] - ends[0], self.across, tuple(cuts), heavier)

    def _shift(self, shape: SteelShape) -> Floats:
        """Of the centroid, in the shape's axes. A beam keeps its top, and a lopsided shape its back."""
        rising = self.across[:, 2]
        if self.part.role == "beam" and shape.kind in ("pipe", "rod"):  # their axes point any way
            return unit(rising) * (self.recognised.shape.depth - shape.depth) / 2
        kept = list(_HEELS.get(shape.kind, (None, None)))
        axis = int(np.abs(rising).argmax())
        if self.part.role == "beam" and abs(rising[axis]) > 0.5:
            kept[axis] = int(rising[axis] > 0)
        apart = _bounds(self.recognised.shape) - _bounds(shape)
        return np.array([0.0 if end is None else apart[end, i] for i, end in enumerate(kept)])

    def _skew_end(self, outwards: Floats) -> tuple[Floats, Floats] | None:
        triangles = self.part.body.vertices[self.part.body.faces]
        vectors = area_vectors(triangles)
        facing = unit(vectors) @ outwards > 0.2
        if not facing.any():
            return None
        normal = main_normals(vectors[facing], 1)[0]
        normal = normal * np.sign(normal @ outwards)
        levels = triangles[facing] @ normal
        if normal @ outwards > _SQUARE or np.ptp(levels) > 1e-3:
            return None
        return triangles[facing][0, 0], normal


def _bounds(shape: SteelShape) -> Floats:
    return np.reshape(shape.outline.bounds, (2, 2))


def steel_form_of(part: Part, family: str) -> SteelForm | str:
    """Or why its section cannot be changed."""
    if len(part.shapes) != 1 or not isinstance(bar := part.shapes[0], Bar):
        return "it is not one straight bar"
    if part.given.section:
        return "the settings give its section, which holds whatever is drawn: change it there"
    recognised = recognise(part, bar, family)
    if product := product_of(Piece(0, part, bar), recognised):
        return f"a {product} is chosen from its maker's table, and is not redrawn"
    if recognised.doubt or not part.body.closed:
        return f"its section is in doubt: {recognised.doubt or 'its body is not a closed solid'}"
    form = SteelForm(part, bar, recognised, family)
    return form if form.series else "its section is of no catalogued kind"
