"""A flat slab's column and middle strips, and the bars that the codes gather at its columns."""

from collections.abc import Iterator
from math import ceil
from typing import NamedTuple

import numpy as np
import shapely
from scipy import sparse

from analysis.arrays import Bools, Floats
from analysis.forces.members import Punch, SlabForces, WallEnd
from analysis.forces.slab_types import DropEdge
from analysis.working import Note, Num
from design.basis import Basis
from design.detailing.bars import FIXING, sizes
from design.members import flexure
from design.members.slab.cells import Cells
from design.members.slab.courses import Through
from design.members.slab.mats import AXES, FACES, Mats
from design.results import BarSet
from design.sheet import Cases, Sheet, as_given, ratio

_OFF_LINE = 0.3  # of the distance between them: how far aside a support may be and still be the next
_ASIDE = 1.7e-3  # keeps a section off the edges of cells
_UNIT_WEIGHT = 25e3


class Post(NamedTuple):
    """A column under the slab."""

    punch: Punch
    centre: Floats
    sides: Floats
    spans: Floats  # (axis, way): to the next support, or infinite
    edges: Floats  # (axis, way): to the slab's bounds

    @property
    def reach(self) -> Floats:
        """(axis, way): of its share of the slab."""
        return np.where(np.isfinite(self.spans), self.spans / 2, self.edges)


class Section(NamedTuple):
    """A cut across one strip."""

    strip: str
    face: int
    axis: int
    line: float  # of the columns that the strip belongs to
    at: float
    ranges: tuple[tuple[float, float], ...]


def posts_of(basis: Basis, slab: SlabForces, cells: Cells) -> list[Post]:
    posts, bounds = [], np.reshape(slab.floor.bounds, (2, 2))
    for punch in slab.punches:
        lift = basis.combinations.apply("strength", punch.forces[:, 0]).max()
        if isinstance(punch, WallEnd | DropEdge) or lift <= 0:
            continue
        centre, spans = np.array(punch.outline.centroid.coords[0]), np.full((2, 2), np.inf)
        others = cells.each_support[shapely.distance(cells.each_support, punch.outline) > 0.5]
        low, high = np.moveaxis(shapely.bounds(others).reshape(-1, 2, 2) - centre, 1, 0)
        for axis in (0, 1):
            ahead, aside = (low + high)[:, axis] / 2, np.maximum(np.maximum(low, -high), 0)[:, 1 - axis]
            in_line = (aside < _OFF_LINE * np.abs(ahead)) & (low[:, axis] * high[:, axis] > 0)
            spans[axis] = [(way * ahead)[in_line & (way * ahead > 0)].min(initial=np.inf) for way in (-1, 1)]
        sides = np.ptp(np.reshape(punch.outline.bounds, (2, 2)), axis=0)
        posts.append(Post(punch, centre, sides, spans, np.abs(bounds - centre).T))
    return posts


def _sections(post: Post) -> Iterator[Section]:
    """A column strip reaches a quarter of the shorter span each side; the rest is middle strip."""
    for axis in (0, 1):
        line, reach = post.centre[1 - axis], post.reach[1 - axis]
        for way, span in zip((-1, 1), post.spans[axis], strict=True):
            if not np.isfinite(span):
                continue
            near, far = (
                line + each * (-1, 1)
                for each in (np.minimum(np.minimum(span, post.spans[1 - axis]) / 4, reach), reach)
            )
            for face, step in ((1, post.sides[axis] / 2), (0, span / 2)):
                at = post.centre[axis] + way * (step + _ASIDE)
                yield Section("column strip", face, axis, line, at, ((near[0], near[1]),))
                yield Section("middle strip", face, axis, line, at, ((far[0], near[0]), (near[1], far[1])))


def _widths(cells: Cells, sections: list[Section]) -> sparse.csr_array:
    """(section, cell): the length of each section in each cell."""
    owners, ends = zip(
        *(
            (index, np.array([[each.at, low], [each.at, high]])[:, :: 1 - 2 * each.axis])
            for index, each in enumerate(sections)
            for low, high in each.ranges
        ),
        strict=True,
    )
    lines = shapely.linestrings(ends)
    line, cell = cells.tree.query(lines, "intersects")
    lengths = shapely.length(shapely.intersection(lines[line], cells.shapes[cell]))
    return sparse.csr_array(
        (lengths, (np.array(owners)[line], cell)), shape=(len(sections), len(cells.areas))
    )


def concentrate(
    basis: Basis, cells: Cells, posts: list[Post], height: float, moment: Floats, bands: Floats
) -> None:
    """Raise `bands` over each inner column to the code's share of its whole hogging moment.

    Both arrays are (face, axis, combination, cell).
    """
    clauses = basis.code.slabs
    for post in posts if clauses.CONCENTRATION else ():
        if not np.isfinite(post.spans).all():
            continue
        for axis in (0, 1):
            line, reach = post.centre[1 - axis], post.reach[1 - axis]
            faces = post.centre[axis] + (post.sides[axis] / 2 + _ASIDE) * np.array([-1, 1])
            whole = [Section("", 1, axis, line, at, ((line - reach[0], line + reach[1]),)) for at in faces]
            widths = _widths(cells, whole)
            crossed = np.unique(widths.indices)
            total = (widths[:, crossed] @ moment[1, axis][:, crossed].T).max(axis=0)
            width = clauses.concentration_width(reach.sum(), post.sides[1 - axis], height)
            half = np.array([post.sides[axis] / 2 + 1.5 * height, width / 2 - _ASIDE])[:: 1 - 2 * axis]
            zone = cells.tree.query(shapely.box(*(post.centre - half), *(post.centre + half)), "intersects")
            layer = bands[1, axis]
            layer[:, zone] = np.maximum(layer[:, zone], (clauses.CONCENTRATION * total / width)[:, None])


def check_strips(
    sheet: Sheet,
    basis: Basis,
    cells: Cells,
    posts: list[Post],
    moments: Floats,
    zones: list[tuple[Bools, Mats]],
) -> None:
    """`moments` is the envelope by (face, axis, cell); each of `zones` is its cells and their bars."""
    sections = [section for post in posts for section in _sections(post)]
    if not sections:
        return
    resisted, steel = np.zeros((2, *moments.shape))
    for own, mats in zones:
        steel += mats.steel * own
        for key, layer in mats.layers.items():
            resisted[key] += own * flexure.resistance(basis, layer.web) / layer.form.breadth
    widths, index = _widths(cells, sections), np.arange(len(sections))
    layer_of = [2 * each.face + each.axis for each in sections]
    moment, capacity, area = (
        (widths @ each.reshape(4, -1).T)[index, layer_of] for each in (moments * (steel > 0), resisted, steel)
    )
    for name in ("column strip", "middle strip"):
        own_rows = [row for row, each in enumerate(sections) if each.strip == name and capacity[row] > 0]
        if own_rows:
            table = [
                (sections[row], moment[row], capacity[row], area[row], widths[[row]].sum())
                for row in own_rows
            ]
            _report(sheet, name, table)


def _title(section: Section) -> str:
    line = f"{AXES[1 - section.axis]} = {round(section.line, 1) + 0:.1f} m"
    return f"{FACES[section.face]} bars along {AXES[section.axis]}, line {line}"


def _report(sheet: Sheet, name: str, table: list[tuple[Section, float, float, float, float]]) -> None:
    """The worst cut is the check; its working lists the greatest moment on each line of columns."""
    rows = {_title(row[0]): row for row in sorted(table, key=lambda row: round(row[1]))}

    def listed(basis: Basis, note: Note, demand: Num, capacity: Num) -> tuple[Num, Num]:
        for title, (section, moment, _, area, width) in sorted(rows.items()):
            where = f"at {AXES[section.axis]} = {section.at:z.2f} m, over {width:z.2f} m"
            note(f"M ({title})", f"greatest design moment, {where}", moment, "kNm")
            note(f"As ({title})", "steel as placed there", area, "mm2")
        return as_given(basis, note, demand, capacity)

    _, demand, capacity, *_ = zip(*table, strict=True)
    cases = Cases(["envelope"], lambda row: _title(table[row][0]))
    sheet.check(name, "ΣM ≤ ΣMR", "kNm", listed, cases, demand=np.array(demand), capacity=np.array(capacity))


def integrity_bars(sheet: Sheet, basis: Basis, slab: SlabForces, posts: list[Post]) -> list[BarSet]:
    """Bottom bars through each column, which hang the slab from it should it punch."""
    apply, mat, sets = basis.combinations.apply, basis.materials, []
    # The slab's own weight is at most all of the permanent load.
    own = min(_UNIT_WEIGHT * slab.thickness / max(apply("permanent", slab.pressure).mean(), 1.0), 1.0)
    for post in posts:
        lift = post.punch.forces[:, 0]
        force = max(apply("service", lift).max(), 2 * own * apply("permanent", lift).max(), 0.0)
        runs_on = post.edges > post.sides[:, None] / 2 + 2 * slab.thickness
        needed, faces = basis.code.slabs.integrity_steel(mat, force), max(int(runs_on.sum()), 1)
        counts = {bar: max(ceil(needed / faces / bar.area), 2) for bar in sizes(basis.series, 0.012, 0.026)}
        # Each needs about three diameters of the column's width, inside its ties.
        room = {
            bar: ratio(count * 3 * bar.diameter, post.sides.min()).clip(1) for bar, count in counts.items()
        }
        bar = min(counts, key=lambda each: (float(room[each]), counts[each] * (each.area + 5 * FIXING)))
        place = "through {}, x = {:z.2f} m, y = {:z.2f} m".format(post.punch.by, *post.centre)
        placed = faces * counts[bar] * bar.area
        sheet.rule("integrity steel", "ΣAsb,min ≤ ΣAsb", "mm2", needed, placed, [place].__getitem__)
        reach = post.sides[:, None] / 2 + 2 * basis.code.detailing.anchorage(mat, bar.diameter, 1.0)
        for axis, ends in enumerate(np.minimum(reach, post.edges)):
            low, high = post.centre - post.sides / 2, post.centre + post.sides / 2
            low[axis], high[axis] = post.centre[axis] + ends * (-1, 1)
            label, zone = f"{counts[bar]} {bar.label}", f"integrity bars {place}"
            region = (low[0], low[1], high[0], high[1])
            sets.append(
                BarSet(
                    "bottom",
                    *bar,
                    counts[bar],
                    float(ends.sum()),
                    label,
                    zone,
                    direction=AXES[axis],
                    region=region,
                    layout=Through(post.punch.outline),
                )
            )
    return sets
