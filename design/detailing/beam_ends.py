"""The anchorage of a beam's bars in the supports where it stops: straight, else hooked, else tied too."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from analysis.arrays import Floats
from analysis.forces.members import BeamForces
from analysis.working import MM, Note, Num, silent
from design.basis import Basis
from design.codes.protocol.bond import Embedded
from design.codes.terms import Actions, Web
from design.detailing.amend import amended
from design.detailing.holds import HINGING, IDLE, Anchor, Lane
from design.detailing.lengths import embedded
from design.members import flexure
from design.members.stations import weights_at
from design.results import BarSet, MemberDesign
from design.sheet import Cases, Sheet, ratio

CHECK = "end anchorage"
_TAIL_COVER = 0.050  # the least beyond a hook, which ACI and CSA reward
_COLUMN_BAR = 0.016  # a beam's bars pass inside a column's, which are taken to be this thick
_REACH = 0.05  # m
_TIP = 0.3  # m
_STEPS = 20
_WAYS = (("straight", False, False), ("hooked", True, False), ("hooked and tied", True, True))


class EndSupport(NamedTuple):
    """What a beam stops in."""

    face: float  # along the beam
    way: int  # 1 where the span lies beyond the face, at the beam's start; -1 at its end
    length: float  # from that face to the far one
    width: float  # across the beam; inf for a wall or girder
    column: bool
    stopping: tuple[str, ...] = ("top", "bottom")  # the bars that no beam beyond it carries on


class _Held(NamedTuple):
    """The bars of one face of the beam, at one support."""

    support: EndSupport
    role: str
    bar: Embedded  # its `use` is by (combination, 1)
    steel: float
    fixed: bool
    room: float

    @property
    def place(self) -> str:
        return "start" if self.support.way > 0 else "end"

    def rounded(self, steps: int) -> "_Held":
        """At its greatest stress, raised to a whole step. Beams that are nearly alike then bend alike."""
        use = float(np.ceil(np.max(self.bar.use) * steps - 1e-9) / steps)
        return self._replace(bar=self.bar._replace(use=use))

    def anchor(self, tied: bool = False) -> Anchor:
        return Anchor(
            self.support.face, self.support.way, self.bar._replace(tied=tied), self.fixed, self.room
        )


def in_support(bar: Embedded, support: EndSupport, width: float) -> tuple[Embedded, float]:
    """A beam's bar as the support holds it, and the length that it has there."""
    end = max(bar.cover, _TAIL_COVER)
    side = bar.cover + max((support.width - width) / 2, _COLUMN_BAR * support.column)
    held = bar._replace(side=min(side, 1.0), end=end, in_core=support.column)
    return held, max(round(support.length - end, 4), 0.0)


def _at(design: MemberDesign, role: str, place: float) -> list[BarSet]:
    """The sets that reach this place, or come nearest to it."""
    sets = [each for each in design.bars if each.role == role]
    off = [
        max((each.start or 0.0) - place, place - (np.inf if each.end is None else each.end), 0)
        for each in sets
    ]
    return [each for each, gap in zip(sets, off, strict=True) if gap <= min(off) + _REACH]


def _web(beam: BeamForces, sets: Sequence[BarSet]) -> Web:
    depth = min(each.effective_depth or 0.8 * beam.depth for each in sets)
    return Web(beam.width, beam.depth, depth, sum(each.count * each.bar_area for each in sets))


def _shift(basis: Basis, web: Web) -> float:
    flattest = basis.code.shear.strut_slope(basis.materials, web, Actions(0.0, 0.0, 0.0))
    return float(basis.code.shear.shift(web.depth, flattest))


def _face_forces(beam: BeamForces, forces: Floats, support: EndSupport) -> Floats:
    return (weights_at(beam.stations, np.array([support.face]), support.way > 0) @ forces)[:, 0]


def _held(
    basis: Basis, design: MemberDesign, beam: BeamForces, forces: Floats, support: EndSupport
) -> Iterator[_Held]:
    """Bottom bars take the pull of the struts. Only a column's restraint is trusted to lessen it."""
    tension, _, shear, _, moment, _ = _face_forces(beam, forces, support).T
    hinging = support.column and basis.ductility is not None and basis.ductility.detailing in HINGING
    for role in support.stopping:
        if not (sets := _at(design, role, support.face)):
            continue
        web, pull = _web(beam, sets), -moment
        if role == "bottom":
            pull = (moment if support.column else np.maximum(moment, 0)) + np.abs(shear) * _shift(basis, web)
        pull = flexure.with_tension(pull, np.maximum(tension, 0), beam.depth)
        use = np.maximum(np.minimum(ratio(pull, flexure.resistance(basis, web)), 1), hinging)
        if role == "top" and use.max() <= IDLE:
            continue
        sagging = (moment > np.abs(shear) * (support.length + _REACH)).any()
        every = [embedded(each, design, "beam", beam.depth) for each in sets]
        bar = max(every, key=lambda one: one.diameter)._replace(gap=min(one.gap for one in every))
        bar, room = in_support(bar._replace(use=use[:, None]), support, beam.width)
        yield _Held(support, role, bar, web.steel, bool(role == "top" or support.column or sagging), room)


def _needed(basis: Basis, note: Note, bar: Embedded, fixed: bool, hook: bool, room: float) -> tuple[Num, Num]:
    return basis.code.bond.in_support(basis.materials, bar, fixed, hook, note), room


def _way(basis: Basis, held: _Held) -> tuple[str, bool, bool] | None:
    """The simplest that fits."""
    for name, hook, tied in _WAYS:
        if (
            ratio(*_needed(basis, silent, held.bar._replace(tied=tied), held.fixed, hook, held.room)).max()
            <= 1
        ):
            return name, hook, tied
    return None


def _can_release(
    basis: Basis, design: MemberDesign, beam: BeamForces, forces: Floats, supports: Sequence[EndSupport]
) -> bool:
    """Whether the span's bottom bars and links also hold if these ends take no hogging at all."""
    x, gain, turn = beam.stations, np.zeros(forces.shape[:2]), np.zeros(forces.shape[:2])
    for support in supports:
        span = min(
            beam.spans, key=lambda one: abs((one.start if support.way > 0 else one.end) - support.face)
        )
        far = span.end if support.way > 0 else span.start
        if not x[0] - 0.5 <= far <= x[-1] + 0.5 or "free" in span.ends:
            return False
        hogging = np.maximum(-_face_forces(beam, forces, support)[:, 4:5], 0)
        share = np.clip((far - x) / (far - support.face), 0, 1)
        gain, turn = gain + hogging * share, turn + hogging * (share > 0) / (support.face - far)
    webs = [_web(beam, _at(design, "bottom", float(place))) for place in x]
    strength = flexure.resistance(basis, Web(*map(np.array, zip(*(web[:4] for web in webs), strict=True))))
    moment = flexure.with_tension(forces[..., 4] + gain, np.maximum(forces[..., 0], 0), beam.depth)
    shear = np.abs(forces[..., 2] + turn)
    moment = np.minimum(moment + shear * _shift(basis, webs[0]), moment.max(axis=1, keepdims=True))
    growth = (shear.max(axis=1) / np.maximum(np.abs(forces[..., 2]).max(axis=1), 1.0)).max()
    links = max((check.utilization for check in design.checks if check.name == "shear"), default=0.0)
    return bool(ratio(moment * (gain > 0), strength).max() <= 1 and links * growth <= 1)


def _ties(basis: Basis, design: MemberDesign, held: _Held) -> Iterator[BarSet]:
    """Like the beam's own links, but inside the support, where they serve its top and bottom bars alike."""
    for link in [each for each in design.bars if each.role == "link"][:1]:
        count, spacing = basis.code.bond.hook_ties(held.bar.diameter, held.steel, link.bar_area)
        start, end = sorted((held.support.face, held.support.face - held.support.way * held.room))
        label = f"{count} ties round the hooks, at most {spacing / MM:.0f} apart"
        zone = f"support at the {held.place}"
        yield replace(link, count=count, spacing=None, label=label, zone=zone, start=start, end=end)


def _anchored(design: MemberDesign, role: str, anchor: Anchor) -> MemberDesign:
    def marked(bars: BarSet) -> BarSet:
        lane = bars.layout or Lane()
        return replace(bars, layout=lane._replace(anchors=(*lane.anchors, anchor)))

    sets = _at(design, role, anchor.face)
    return replace(design, bars=tuple(marked(each) if each in sets else each for each in design.bars))


def with_onward_bars(
    design: MemberDesign, basis: Basis, beam: BeamForces, supports: Sequence[EndSupport]
) -> MemberDesign:
    """Notes what the bars carry at each end where they go on into another member, for placing to develop."""
    forces, links = basis.combinations.apply("strength", beam.forces), [e for e in design.bars if e.spacing]
    first, last = min(e.start or 0.0 for e in links), max(e.end or 0.0 for e in links)
    hinging = basis.ductility is not None and basis.ductility.detailing in HINGING
    for way, face in ((1, first), (-1, last)):
        if any(
            span.ends[way < 0] == "free" and abs((span.start if way > 0 else span.end) - face) < _TIP
            for span in beam.spans
        ):
            continue
        stopping = {role for one in supports if one.way == way for role in one.stopping}
        roles = tuple(role for role in ("top", "bottom") if role not in stopping)
        onward = EndSupport(face, way, 0.0, beam.width, True, roles)
        for held in _held(basis, design, beam, forces, onward):
            if (anchor := held.rounded(_STEPS).anchor()).bar.use > IDLE:
                design = _anchored(
                    design, held.role, anchor._replace(bar=anchor.bar._replace(in_core=hinging), room=np.inf)
                )
    return design


def with_end_anchorage(
    design: MemberDesign, basis: Basis, beam: BeamForces, supports: Sequence[EndSupport]
) -> MemberDesign:
    """Top bars that cannot be anchored in a wall or girder are excused if the span can do without them."""
    if not supports or not design.bars:
        return design
    forces, names = basis.combinations.apply("strength", beam.forces), basis.combinations.names("strength")
    found = [
        (held, _way(basis, held)) for one in supports for held in _held(basis, design, beam, forces, one)
    ]
    loose = [
        held.support for held, way in found if not way and held.role == "top" and not held.support.column
    ]
    released = loose if loose and _can_release(basis, design, beam, forces, loose) else []
    failed, deepest = Sheet(basis), 0.0
    ties: list[BarSet] = []
    for held, way in found:
        if held.role == "top" and held.support in released:
            continue
        name, hook, tied = way or _WAYS[-1]
        sheet, bar = Sheet(basis) if way else failed, held.bar._replace(tied=tied)
        cases = Cases.one(names, f"{held.place}, {held.role} bars, {name if way else 'hooked'}")
        given: dict[str, Any] = {"bar": bar, "fixed": held.fixed, "hook": hook, "room": held.room}
        sheet.check(CHECK, "the length needed in the support ≤ that available", "mm", _needed, cases, **given)
        if way:
            coarse = held.rounded(_STEPS)
            anchor = (coarse if _way(basis, coarse) == way else held.rounded(10_000)).anchor(tied)
            design = _anchored(amended(design, sheet, basis), held.role, anchor)
            ties += _ties(basis, design, held) if tied else ()
        else:
            deepest = max(deepest, float(np.max(_needed(basis, silent, **given)[0])) + bar.end)
    advice = (
        f"the support needs {deepest / MM + 0.5:.0f} mm along the beam, or the bars need heads or end plates"
    )
    failed.advise(CHECK, f": {advice}")
    most = {each.zone: each for each in sorted(ties, key=lambda each: each.count)}
    return amended(replace(design, bars=(*design.bars, *most.values())), failed, basis)
