"""A column's longitudinal bars."""

from bisect import bisect_left
from collections.abc import Callable
from dataclasses import replace
from functools import cache, lru_cache, partial

import numpy as np
from shapely import Polygon

from analysis.arrays import Floats, Ints
from analysis.working import Note, Num, silent
from design.basis import Basis
from design.codes import ConcreteCode
from design.codes.terms import Materials, Strut, Thrust
from design.detailing.column_layouts import Layout
from design.members.column.slenderness import Loading, inertias
from design.members.flexure import ductile_factor
from design.sections.interaction import Surface, moment_capacity, surface
from design.sheet import Cases, Sheet, ratio
from design.symbols import about

_NEXT_WORST = 8
_SWAY_LIMIT = 1 / 3  # past it a storey's moments grow by over half, which no magnifier is trusted for


@lru_cache(maxsize=512)
def _surface(code: ConcreteCode, mat: Materials, outline: Polygon, places: bytes, bar_area: float) -> Surface:
    bars = np.frombuffer(places).reshape(-1, 2)
    return surface(outline, mat, bars, bar_area, partial(code.section.strength_factor, mat))


@lru_cache(maxsize=1)  # the search's last review asks what the check then does
def _capacity(section: tuple, loads: bytes) -> Floats:
    return moment_capacity(_surface(*section), *np.frombuffer(loads).reshape(3, -1))


def _struts(loading: Loading, layout: Layout) -> dict[str, Num]:
    about_y, about_z = inertias(layout.bar.area * layout.places.T @ layout.places)
    return {
        "strut_y": loading.strut_y._replace(steel=layout.steel, steel_inertia=about_y),
        "strut_z": loading.strut_z._replace(steel=layout.steel, steel_inertia=about_z),
        "thrust_y": loading.thrust_y,
        "thrust_z": loading.thrust_z,
    }


def _compression(basis: Basis, note: Note, compression: Num, area: float, steel: float) -> tuple[Num, Num]:
    return compression, basis.code.section.axial_limit(basis.materials, area, steel, note)


def _tension(basis: Basis, note: Note, tension: Num, steel: float) -> tuple[Num, Num]:
    strength = ductile_factor(basis) * steel * basis.materials.bar_stress
    return tension, note("NtR", "design yield force of all the bars", strength, "kN")


def _magnifier(
    basis: Basis, note: Note, strut_y: Strut, strut_z: Strut, thrust_y: Thrust, thrust_z: Thrust
) -> tuple[Num, Num]:
    magnify = partial(basis.code.columns.design_moment, basis.materials)
    worst = np.maximum(
        magnify(strut_y, thrust_y, about(note, "y"))[1], magnify(strut_z, thrust_z, about(note, "z"))[1]
    )
    return worst, basis.code.columns.MAGNIFIER_LIMIT or np.inf


def _bending(
    basis: Basis,
    note: Note,
    outline: Polygon,
    layout: Layout,
    axial: Num,
    strut_y: Strut,
    strut_z: Strut,
    thrust_y: Thrust,
    thrust_z: Thrust,
) -> tuple[Num, Num]:
    magnify = partial(basis.code.columns.design_moment, basis.materials)
    about_y = magnify(strut_y, thrust_y, about(note, "y"))[0]
    about_z = magnify(strut_z, thrust_z, about(note, "z"))[0]
    note("N*", "concurrent compression", axial, "kN")
    demand = note("M*", "resultant of the two design moments", np.hypot(about_y, about_z), "kNm")
    section = basis.code, basis.materials, outline, layout.places.tobytes(), layout.bar.area
    loads = np.array(np.broadcast_arrays(axial, about_y, about_z), dtype=float)
    capacity = _capacity(section, loads.tobytes()).reshape(loads.shape[1:]).copy()
    return demand, note("MR", "by strain compatibility at N*, along the direction of M*", capacity, "kNm")


def _uses(basis: Basis, outline: Polygon, loading: Loading, layout: Layout) -> Floats:
    """By combination."""
    pushed, pulled = np.maximum(loading.axial, 0), np.maximum(-loading.axial, 0)
    use = np.maximum(
        ratio(*_compression(basis, silent, pushed, outline.area, layout.steel)),
        ratio(*_tension(basis, silent, pulled, layout.steel)),
    )
    if use.max() <= 1:
        struts = _struts(loading, layout)
        use = np.maximum(use, ratio(*_bending(basis, silent, outline, layout, loading.axial, **struts)))
        if basis.code.columns.MAGNIFIER_LIMIT and use.max() <= 1:
            use = np.maximum(use, ratio(*_magnifier(basis, silent, **struts)))
    return use.max(axis=1)


def _use(
    basis: Basis, outline: Polygon, loading: Loading, also: Callable[[Layout], float], layout: Layout
) -> float:
    return max(float(_uses(basis, outline, loading, layout).max()), also(layout))


def steel_limits(basis: Basis, outline: Polygon, loading: Loading) -> tuple[float, float]:
    return basis.code.columns.steel_limits(basis.materials, outline.area, max(float(loading.axial.max()), 0))


def _lightest(legal: list[Layout], use: Callable[[Layout], float]) -> Layout:
    if use(legal[0]) <= 1:
        return legal[0]
    best = None
    for bar in sorted({one.bar for one in legal}, key=lambda bar: -bar.area):
        # Strength rises with the number of bars of one size, but not always with weight across sizes.
        rivals = [one for one in legal if one.bar == bar and (best is None or one.cost < best.cost)]
        if rivals and use(rivals[-1]) <= 1:
            best = rivals[bisect_left(rivals, True, key=lambda one: use(one) <= 1)]
    heaviest = {one.bar: one for one in legal}.values()
    return best or min(heaviest, key=lambda one: (use(one), -one.steel))


def likely_rows(loading: Loading) -> Ints:
    """The combinations to search on first."""
    extremes = (loading.axial, -loading.axial, loading.thrust_y.moment, loading.thrust_z.moment)
    return np.unique([values.max(axis=1).argmax() for values in extremes])


def choose_layout(
    basis: Basis,
    outline: Polygon,
    loading: Loading,
    layouts: tuple[Layout, ...],
    also: Callable[[Layout], float],
) -> Layout:
    """The lightest that holds or, if none does, the nearest that the code allows. `also` is the utilisation
    of any further requirement."""
    least, most = steel_limits(basis, outline, loading)
    legal = [one for one in layouts if least <= one.steel <= most]
    if not legal:
        return min(layouts, key=lambda one: max(least / one.steel, one.steel / most))
    return _lightest(legal, cache(partial(_use, basis, outline, loading, also)))


def review(basis: Basis, outline: Polygon, loading: Loading, layout: Layout, rows: Ints) -> tuple[bool, Ints]:
    """Whether bars chosen for some combinations are no worse off in the rest; and those, with the worst."""
    uses = _uses(basis, outline, loading, layout)
    settled = bool(uses.max() <= max(uses[rows].max(), 1))
    return settled, np.union1d(rows, np.argsort(-uses, kind="stable")[:_NEXT_WORST])


def required_steel(
    basis: Basis,
    outline: Polygon,
    loading: Loading,
    layout: Layout,
    also: Callable[[Layout], float],
    closely: bool = False,
) -> float:
    """The area, in these bars' places, that would just hold: to within an eighth of what is spare.

    `closely` is for given bars, which may be too few: it looks up to the code's most, to a part in 1,000.
    """
    least, most = steel_limits(basis, outline, loading)
    low, high = (least, most) if closely else (min(least, layout.steel), layout.steel)

    def holds(steel: float) -> bool:
        bar = layout.bar._replace(area=steel / len(layout.places))
        return _use(basis, outline, loading, also, replace(layout, bar=bar)) <= 1

    if holds(low):
        return least
    for _ in range(14 if closely else 3):
        middle = (low + high) / 2
        low, high = (low, middle) if holds(middle) else (middle, high)
    return high


def check_layout(sheet: Sheet, basis: Basis, outline: Polygon, loading: Loading, layout: Layout) -> None:
    cases = Cases(basis.combinations.names("strength"), loading.places.__getitem__)
    pushed, pulled = np.maximum(loading.axial, 0), np.maximum(-loading.axial, 0)
    steel, struts = layout.steel, _struts(loading, layout)
    sheet.check(
        "axial compression",
        "N ≤ NR",
        "kN",
        _compression,
        cases,
        compression=pushed,
        area=outline.area,
        steel=steel,
    )
    if pulled.any():
        sheet.check("axial tension", "N ≤ NtR", "kN", _tension, cases, tension=pulled, steel=steel)
    # Past the axial limits there is no moment to compare with, and the checks above say by how much.
    if (pushed <= _compression(basis, silent, 0, outline.area, steel)[1]).all() and (
        pulled <= _tension(basis, silent, 0, steel)[1]
    ).all():
        given = {"outline": outline, "layout": layout, "axial": loading.axial}
        sheet.check("bending with axial force", "M* ≤ MR", "kNm", _bending, cases, **given, **struts)
    if limit := basis.code.columns.MAGNIFIER_LIMIT:
        magnifier = _magnifier(basis, silent, **struts)[0]
        sheet.rule("second-order moment", "its ratio to first order ≤ 1.4", "", magnifier, limit, cases.place)
        sheet.advise("second-order moment", ": the column is too slender")
    if max(loading.thrust_y.sway.max(), loading.thrust_z.sway.max()) > _SWAY_LIMIT:
        sheet.cannot("its storey's stability index exceeds 1/3, which is too near buckling to design for")
    least, most = steel_limits(basis, outline, loading)
    sheet.rule("minimum steel", "As,min ≤ As", "mm2", least, steel, cases.place)
    sheet.rule("maximum steel", "As ≤ As,max", "mm2", steel, most, cases.place)
    corners = 4 if outline.convex_hull.area > 0.6 * outline.envelope.area else 3
    sheet.rule("bar count", "a bar in each corner", "", corners, len(layout.places), cases.place)
    pitch = layout.bar.diameter + basis.code.detailing.clear_spacing("column", layout.bar.diameter)
    sheet.rule("bar fit", "a bar and its gap ≤ the spacing", "mm", pitch, layout.closest, cases.place)
