"""A masonry wall's design, to either code."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from analysis.arrays import Floats
from analysis.forces.masonry_demand import MasonryWall, Opening
from analysis.working import MM, MPA
from design.basis import Basis
from design.masonry import csa, eurocode
from design.masonry.basis import Masonry
from design.masonry.csa_section import Build, builds
from design.masonry.lintel import LEAST_SEAT, Lintel, design_lintel
from design.masonry.loads import factored, of_pier
from design.results import BarSet, MemberDesign, labelled
from design.sheet import Cases, Sheet, as_given, unusable

_LIFTS = 0.1  # of a floor's load: the corners of any slab lift by less
_SOLID = 0.55  # of a hollow block
_ROUND_OFF = 1e3  # N
_STRENGTHS = (2.5, 4.0, 5.0, 7.0, 10.0, 13.0)  # fk in MPa, up to that of the strongest usual masonry
_ADVICE = {
    "holding down": ", as it is pulled up and needs anchoring",
    "bearing": ", and needs a padstone or a longer seat",
}


def design_wall(
    wall: MasonryWall, masonry: Masonry, basis: Basis, choices: Sequence[Build] = ()
) -> MemberDesign:
    """Under csa it takes the first of `choices` that passes, or of those that the settings allow."""
    arrays = [each for strip in wall.strips for each in (strip.axial, strip.moments)]
    if refused := unusable(arrays or [np.empty(0)], wall.thickness):
        return refused
    details: dict[str, Any] = {
        "material": masonry.kind,
        "strength_MPa": masonry.strength / MPA,
        "strength_assumed": not masonry.given,
        "thickness_mm": wall.thickness / MM,
    }
    if basis.masonry.code == "csa":
        sheet, build = _least(wall, masonry, basis, choices or builds(wall.thickness, masonry, basis))
        bars, provided = build.placed(wall), build.provided
        details |= {"strength_MPa": build.strength(masonry) / MPA, "grouted_share": build.grouted}
    else:
        sheet, bars, provided = _european(wall, masonry, basis), [], {}
    lintels = [_lintel(f"L{n}", each, wall, masonry, basis) for n, each in enumerate(wall.openings, 1)]
    design = sheet.finish([*bars, *(each for _, own in lintels for each in own)], provided, {}, 0.0)
    if sheet.failures and not masonry.given and basis.masonry.code == "eurocode":
        design = replace(design, reason=design.reason + _stronger(wall, masonry, basis))
    return replace(
        design, cover=None, details={"masonry": details | {"lintels": [row for row, _ in lintels]}}
    )


def with_voids(wall: MasonryWall, masonry: Masonry, basis: Basis) -> MasonryWall:
    """Hollow block that was weighed as solid must also stand without the weight of its cores."""
    cored = basis.masonry.code == "csa" or basis.masonry.hollow or "block" in masonry.kind
    if not (masonry.hollow and cored):
        return wall
    strips, piers, voids = list(wall.strips), list(wall.piers), 1 - _SOLID
    for strip in wall.strips:
        place, less = f"{strip.place}, weighed hollow", voids * strip.own
        strips.append(replace(strip, place=place, axial=strip.axial - less, own=strip.own - less))
    for pier in wall.piers:
        place, less = f"{pier.place}, weighed hollow", voids * pier.own
        piers.append(
            replace(
                pier, place=place, axial=pier.axial - less, pressed=pier.pressed - less, own=pier.own - less
            )
        )
    return replace(wall, strips=tuple(strips), piers=tuple(piers))


def _european(wall: MasonryWall, masonry: Masonry, basis: Basis) -> Sheet:
    sheet = _sheet(wall, basis, eurocode.CLAUSES, 0.0)
    eurocode.check_wall(sheet, wall, masonry, basis)
    return sheet


def _stronger(wall: MasonryWall, masonry: Masonry, basis: Basis) -> str:
    """The default strength is low, so a failure that stronger units would cure says so."""

    def passes(strength: float) -> bool:
        return not _european(wall, replace(masonry, strength=strength * MPA), basis).failures

    stronger = [each for each in _STRENGTHS if each * MPA > masonry.strength]
    if not passes(stronger[-1]):
        return ""
    enough = next(filter(passes, stronger))
    return f"; fk is taken as {masonry.strength / MPA:g} MPa, and {enough:g} MPa would do"


def chosen_build(wall: MasonryWall, masonry: Masonry, basis: Basis, choices: Sequence[Build]) -> Build:
    return _least(wall, masonry, basis, choices)[1]


def _least(
    wall: MasonryWall, masonry: Masonry, basis: Basis, choices: Sequence[Build]
) -> tuple[Sheet, Build]:
    """If none passes, the first of those that fail the fewest checks."""
    pulls = (((pull - shed) / length).max() for _, pull, shed, length in _pulls(wall, basis))
    uplift, tried = max([0.0, *pulls]), []
    for build in choices:
        sheet = _sheet(wall, basis, csa.CLAUSES, csa.PHI_S * build.steel * basis.rebar)
        csa.check_wall(sheet, wall, masonry, build, basis, uplift)
        if not sheet.failures:
            return sheet, build
        tried.append((sheet, build))
    return min(tried, key=lambda each: len(each[0].failures))


def _pulls(wall: MasonryWall, basis: Basis) -> Iterator[tuple[str, Floats, Floats, float]]:
    """Each place, the pull there, what other supports take over, and the length of wall that is pulled."""
    for each in wall.anchorages:
        presses = np.maximum(factored(basis, each.bearing), factored(basis, each.tipping).min(axis=1))
        shed = _LIFTS * np.maximum(factored(basis, each.whole), 0) * each.yields
        yield each.place, -presses, shed, each.length
    for pier in wall.piers:
        pull = -of_pier(pier, basis).axial[:, 1]
        yield f"{pier.place}, foot", pull, np.zeros_like(pull), pier.length


def _sheet(wall: MasonryWall, basis: Basis, clauses: dict[str, str], tension: float) -> Sheet:
    """With the checks that nothing pulls on the wall by more than its bars' `tension` for each metre."""
    sheet, names = Sheet(basis, clauses, concrete=False), basis.combinations.names("strength")
    for name, advice in _ADVICE.items():
        sheet.advise(name, advice)
    for place, pull, shed, length in _pulls(wall, basis):
        if (pull > shed + _ROUND_OFF).any():
            sheet.check(
                "holding down",
                "uplift ≤ what the bars hold, or the other supports take over",
                "kN",
                as_given,
                Cases.one(names, place),
                demand=np.maximum(pull, 0)[:, None],
                capacity=(shed + _ROUND_OFF + tension * length)[:, None],
            )
    return sheet


def _lintel(
    name: str, opening: Opening, wall: MasonryWall, masonry: Masonry, basis: Basis
) -> tuple[dict[str, Any], tuple[BarSet, ...]]:
    """The lintel that the wall presumes: its load, and its bars if reinforced masonry will do."""
    load = max(float(factored(basis, opening.load).max()), 0.0)
    strength = 0.85 * csa.PHI_M * masonry.grouted if basis.masonry.code == "csa" else masonry.design
    seat = max(LEAST_SEAT, np.ceil(load * opening.span / 2 / (strength * wall.thickness) / 0.05) * 0.05)
    row = {
        "name": name,
        "place": opening.place,
        "clear_span_m": opening.span,
        "factored_load_kN_per_m": load / 1e3,
        "seat_mm": float(seat / MM),
    }
    for depth in (each for each in (0.19, 0.39, 0.59) if each <= opening.depth + 1e-6):
        lintel = Lintel(opening.span + seat, wall.thickness, depth, opening.load, seat)
        design = design_lintel(lintel, masonry, basis)
        if design.status == "pass":
            bars = " and ".join(each.label for each in design.bars)
            left, low = opening.corner
            region = (left - seat / 2, low, left + opening.span + seat / 2, low + depth)
            sets = tuple(replace(each, region=region) for each in labelled(design, name).bars)
            return row | {"design": f"grouted masonry {depth / MM:.0f} mm deep, {bars}"}, sets
    return row | {"design": "of concrete or steel, to be designed for this load"}, ()
