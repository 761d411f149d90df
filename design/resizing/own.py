"""The size that a failing member needs. The design's own advice is taken wherever it gives any."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace

from analysis.steel.recognise import recognise
from analysis.working import MM
from design.kinds import kind_of
from design.members.stability import SOIL_CHECKS, WITHIN
from design.resizing.forms import Form
from design.resizing.round import Round, Wanted
from design.resizing.sections import SteelForm, size_of
from design.results import Check
from design.steel.design import lightest
from design.steel.framing.members import framed

_BEAM = re.compile(r"a (\d+) x (\d+) mm section carries")
_COLUMN = re.compile(r"(?:of|at) (\d+)(?: × (\d+))? mm(?: overall)? works")
_PLATE = re.compile(r"(?:about|a thickness of) (\d+) mm (?:thick )?would")
_NO_SIZE = re.compile(r"no section up to|no thickness up to|it fails even")
_LEAP = 1.5  # the most that a size is multiplied by on a guess
_MARGIN = 1.04
_HELD_DOWN = {WITHIN, "sliding", "overturning"}  # weight mends these
_STRIP = 4.0  # a footing this many times longer than wide keeps its length


def own_size(now: Round, key: str, failed: Sequence[Check]) -> Wanted:
    if steel := now.steel(key):
        yield from _section(now, steel, failed)
    elif (form := now.concrete(key)) and form.part.role == "footing":
        yield key, form.grown(now.size(key), _footing(form, now.size(key), failed))
    elif form and (advised := list(_advised(now, key))):
        yield from advised
    elif form and not _NO_SIZE.search(now.designs[key].reason):
        yield key, form.grown(now.size(key), _guessed(form, now.size(key), failed))


def _stated(pattern: re.Pattern[str], reason: str) -> list[float]:
    """The largest of each size, where an element has several pieces."""
    rows = [[float(each or found[1]) * MM for each in found.groups()] for found in pattern.finditer(reason)]
    return [max(column) for column in zip(*rows, strict=True)]


def _advised(now: Round, key: str) -> Wanted:
    """The advice is on the section as designed, which for a beam takes in the slab over it."""
    pieces, reason = now.pieces[key], now.designs[key].reason
    piece = max(pieces, key=lambda each: each.plan.area)
    if piece.role == "column" and (sides := _stated(_COLUMN, reason)):
        (_, y, z), section = piece.bar.axes, piece.bar.section
        yield from now.grown(key, (y, sides[0] - section.width), (z, sides[1] - section.depth))
    elif sizes := _stated(_BEAM if piece.role == "beam" else _PLATE, reason):
        demand = kind_of(piece).demand(now.member(piece))
        if isinstance(demand, str):
            return
        if piece.role == "beam":
            _, y, z = piece.bar.axes
            yield from now.grown(key, (y, sizes[0] - demand.width), (z, sizes[1] - demand.depth))
        else:
            plate = demand.plate if piece.role == "wall" else demand
            yield from now.grown(key, (piece.panel.axes[2], sizes[0] - plate.thickness))


def _guessed(form: Form, size: Sequence[float], failed: Sequence[Check]) -> list[float]:
    worst = max(failed, key=lambda check: check.utilization)
    if worst.name == "fire size":
        return [worst.demand * MM - each for each in size]
    share = min(worst.utilization**0.5, _LEAP) - 1
    return [max(share * each, form.step / 2) for each in size]


def _footing(form: Form, size: Sequence[float], failed: Sequence[Check]) -> list[float]:
    def worst(names: Collection[str], most: float) -> float:
        return min(max((check.utilization for check in failed if check.name in names), default=1.0), most)

    # Its own weight and the fill on it take up some of each new square metre.
    spread = max(worst({*SOIL_CHECKS, "anchorage"} - _HELD_DOWN, 6.0) ** 1.2, worst(_HELD_DOWN, 1.5))
    strain = worst({check.name for check in failed} - SOIL_CHECKS - {"anchorage"}, 3.0) ** 0.6
    deepen = max(strain, worst(_HELD_DOWN | {"minimum depth"}, 2.0))
    *plan, thickness = size
    powers = (0.0, 1.0) if plan and form.drawn[0] > _STRIP * form.drawn[1] else (0.5, 0.5)
    more = [
        each * ((_MARGIN * spread) ** power - 1) * (spread > 1)
        for each, power in zip(plan, powers, strict=False)
    ]
    return [*more, max(thickness * (deepen - 1), form.step / 2) * (deepen > 1)]


def _section(now: Round, form: SteelForm, failed: Sequence[Check]) -> Wanted:
    """The lightest that passes under the present forces and is no smaller, so that it opens no gap."""
    key, basis = form.part.id, now.combined
    size = now.size(key)
    members = [
        framed(now.member(piece), recognise(piece.part, piece.bar, form.family), now.steelwork, basis).steel
        for piece in now.pieces[key]
    ]
    if members[0].use == "chord":  # a truss sags by the stretch of its chords, whatever their depth
        sag = max((check.utilization for check in failed if check.name.endswith("deflection")), default=1.0)
        size = (*size[:2], size[2] * min(sag, 2.0), *size[3:])
        members = [replace(member, sags=()) for member in members]
    heavier = [shape for shape in form.covering(size) if shape.name != form.label(now.size(key))]
    if shape := lightest([(member, basis) for member in members], heavier):
        yield key, size_of(shape)
