"""Which walls bear load. A wall in doubt bears only if a beam, floor or wall above needs it."""

from collections import defaultdict
from collections.abc import Sequence

import networkx as nx
import numpy as np
import shapely

from analysis.load_path.pieces import GROUND, TOUCH, Joint, Piece, by_piece
from analysis.load_path.runs import Group, floors_of, spans_of
from analysis.model.parts import Part

_THICK = 0.135  # m; thinner walls are taken last
_UNFLAGGED, _FLAGGED, _THIN, _THIN_FLAGGED, _LIGHT = range(
    5
)  # the order in which walls in doubt are called on
_NEEDED = "nothing else holds up what rests on it"
_STACKED = "a bearing wall or column stands on it"
_CORE = "it is a concrete wall that rises through several floors, and no wall is marked as bearing"
_INFILL = "it is infill under a beam that spans without it"


def wall_verdicts(pieces: Sequence[Piece], joints: Sequence[Joint]) -> list[Part]:
    """Every wall, as a bearing wall or as load. `joints` are those that hold if all walls bear."""
    walls = _Walls(pieces, [joint for joint in joints if joint.bearing], joints)
    for tier in range(_LIGHT + 1):
        walls.call_on(tier)
    return walls.verdicts()


class _Walls:
    def __init__(self, pieces: Sequence[Piece], bearing: Sequence[Joint], joints: Sequence[Joint]) -> None:
        self.pieces = pieces
        self.parts = {piece.part.id: piece.part for piece in pieces if piece.role == "wall"}
        self.around = by_piece(joints)
        self.under, self.over = defaultdict(list), defaultdict(list)
        for joint in bearing:
            self.under[joint.carried].append(joint)
            self.over[joint.carrier].append(joint)
        self.runs = spans_of(pieces, joints)
        self.floors = floors_of(pieces, joints)
        flags = [part.element.load_bearing for part in self.parts.values()]
        self.none_flagged, self.all_flagged = not any(flags), all(flags)
        self.bearing: dict[str, tuple[str, int]] = {}
        self.infill: set[str] = set()
        self._settle_plain_cases()

    def _settle_plain_cases(self) -> None:
        walls = [piece for piece in self.pieces if piece.role == "wall"]
        for piece in walls:
            if piece.part.given.role or piece.part.element.base_class == "IfcColumn":
                self.bearing[piece.part.id] = piece.part.why, _UNFLAGGED
            elif self._is_plain_concrete(piece.part):
                self.bearing[piece.part.id] = "it is concrete, and not marked as non-bearing", _UNFLAGGED
        framed = self._firm_beams(lenient=False) if walls else set()
        self.infill = {
            piece.part.id for piece in walls if self._is_under(piece, framed)
        } - self.bearing.keys()
        for piece in walls:
            part = piece.part
            trusted = not (self.all_flagged and part.id in self.infill)
            if part.element.load_bearing and part.fabric.can_bear and trusted and not part.given.role:
                self.bearing[part.id] = "it is marked as load-bearing", _UNFLAGGED
                self.infill.discard(part.id)
        for piece in self._cores(walls, framed) if self.none_flagged else ():
            self.bearing.setdefault(piece.part.id, (_CORE, _UNFLAGGED))

    @staticmethod
    def _is_massive(part: Part) -> bool:
        thickness = max(piece.thickness for piece in part.shapes if hasattr(piece, "thickness"))
        return part.fabric.can_bear and thickness * part.fabric.core_share >= _THICK

    def _is_plain_concrete(self, part: Part) -> bool:
        unflagged = part.element.load_bearing is None and part.hint != "partition"
        return part.concrete and unflagged and self._is_massive(part)

    def _cores(self, walls: Sequence[Piece], beams: set[int]) -> list[Piece]:
        """Concrete walls that rise from the foundations through several floors, clear of any frame."""
        standing: dict[int, Piece] = {}
        floors: dict[int, set[int]] = {}
        stacks = nx.Graph()
        for wall in sorted(walls, key=lambda piece: piece.low):
            part, joints = wall.part, [joint for joint in self.around[wall.index] if joint.is_line]
            if not (part.concrete and self._is_massive(part)) or part.hint == "partition":
                continue
            below = {joint.carrier for joint in self.under[wall.index] if joint.is_line}
            founded = GROUND in below or any(self.pieces[index].part.founding for index in below)
            above = [self.pieces[joint.carried] for joint in self.over[wall.index] if joint.is_line]
            floors[wall.index] = {round(p.high) for p in above if p.role == "slab" and p.low > wall.low + 1}
            in_frame = any(joint.other(wall.index) in beams for joint in joints)
            if floors[wall.index] and not in_frame and (founded or below & standing.keys()):
                stacks.add_node(wall.index)
                stacks.add_edges_from((wall.index, index) for index in below & standing.keys())
                standing[wall.index] = wall
        tall = (s for s in nx.connected_components(stacks) if len(set().union(*(floors[i] for i in s))) > 1)
        return [standing[index] for stack in tall for index in stack]

    def _is_under(self, wall: Piece, beams: set[int]) -> bool:
        west, _, east, _ = wall.panel.outline.bounds
        length = sum(joint.length for joint in self.over[wall.index] if joint.carried in beams)
        return length >= 0.6 * (east - west)

    def _tier(self, part: Part) -> int:
        if not part.fabric.can_bear:
            return _LIGHT
        flagged = part.element.load_bearing is False or part.hint == "partition"
        return (_UNFLAGGED if self._is_massive(part) else _THIN) + flagged

    def _holds(self, index: int, beams: set[int]) -> bool:
        if index == GROUND:
            return True
        piece = self.pieces[index]
        if piece.role == "wall":
            return piece.part.id in self.bearing
        return index in beams or piece.role == "column" or piece.part.founding

    def _firm_beams(self, lenient: bool) -> set[int]:
        """The beams that span between what is already known to hold."""
        firm: set[int] = set()
        waiting = self.runs
        while spanning := [run for run in waiting if self._spans(run, firm, lenient)]:
            firm.update(piece.index for run in spanning for piece in run)
            waiting = [run for run in waiting if run[0].index not in firm]
        return firm

    def _spans(self, run: Group, firm: set[int], lenient: bool) -> bool:
        bar = run[0].bar
        held = sorted(
            tuple(np.sort(bar.along(joint.on(piece.index)))[[0, -1]])
            for piece in run
            for joint in self.around[piece.index]
            if (joint.carried == piece.index or not joint.bearing)
            and self._holds(joint.other(piece.index), firm)
        )
        if not held:
            return False
        ends = bar.along(np.array([point for piece in run for point in (piece.bar.start, piece.bar.end)]))
        reached = np.maximum.accumulate([end for _, end in held])
        span = max((start - end for (start, _), end in zip(held[1:], reached, strict=False)), default=0.0)
        overhang = max(held[0][0] - ends.min(), ends.max() - reached[-1])
        depth = self._depth(run[0]) * (1.5 if lenient else 1.0)
        cantilever = max(8 * depth, 1.0) if run[0].part.concrete or span > 1 else 0.5
        return bool(span <= (25 if run[0].part.concrete else 40) * depth and overhang <= cantilever)

    def _depth(self, beam: Piece) -> float:
        """Architects' programs cut a beam off at the soffit of the slab that is cast with it."""
        slabs = [self.pieces[joint.carried] for joint in self.over[beam.index] if joint.is_line]
        cast = [slab for slab in slabs if slab.role == "slab" and slab.part.cast and beam.part.cast]
        above = [slab.panel.thickness for slab in cast if slab.low > beam.high - TOUCH]
        return beam.bar.section.depth + min(above, default=0.0)

    def _unheld(self, floor: Group, firm: set[int], lenient: bool) -> shapely.Geometry:
        """The part of a floor that is too far from its supports, or too far outside them, to stand."""
        plan = shapely.union_all([piece.plan for piece in floor])
        joints = [
            joint for piece in floor for joint in self.under[piece.index] if self._holds(joint.carrier, firm)
        ]
        if not joints:
            return plan
        supports = shapely.geometrycollections(
            [shapely.linestrings(j.on_carried[[0, -1], :2]) for j in joints]
        )
        thickness = float(np.clip(max(piece.panel.thickness for piece in floor), 0.15, 0.3))
        between, beyond = (40 * thickness, 20 * thickness) if lenient else (25 * thickness, 10 * thickness)
        hull = supports.convex_hull
        near = shapely.union_all(shapely.buffer(shapely.get_parts(supports), between, quad_segs=3))
        held = near.intersection(hull.buffer(beyond, quad_segs=3))
        return plan if hull.area < 0.05 * plan.area and not lenient else plan.difference(held)

    def call_on(self, tier: int) -> None:
        """Make bearing those walls, of this tier or an earlier one, that something needs."""
        if not any(key not in self.bearing and self._tier(part) <= tier for key, part in self.parts.items()):
            return
        lenient = tier in (_FLAGGED, _THIN_FLAGGED, _LIGHT)
        firm = self._firm_beams(lenient)
        for piece in (piece for run in self.runs for piece in run if piece.index not in firm):
            # Cladding never holds up a girt or a rod that has supports of its own, however slender it is.
            if tier < _LIGHT or not any(
                self._holds(joint.carrier, firm) for joint in self.under[piece.index]
            ):
                self._promote(self.under[piece.index], tier, _NEEDED)
        firm = self._firm_beams(lenient)
        for floor in self.floors:
            unheld = self._unheld(floor, firm, lenient)
            if unheld.area > max(1.0, 0.02 * sum(piece.plan.area for piece in floor)):
                joints = [
                    joint for piece in floor for joint in self.under[piece.index] if joint.carrier != GROUND
                ]
                near = [joint for joint in joints if self.pieces[joint.carrier].plan.distance(unheld) < 3.0]
                self._promote(near, tier, _NEEDED)
        for piece in sorted((piece for piece in self.pieces if piece.upright), key=lambda piece: -piece.low):
            if self._holds(piece.index, firm):
                self._prop(piece, tier)

    def _prop(self, piece: Piece, tier: int) -> None:
        joints = [joint for joint in self.under[piece.index] if joint.is_line or piece.is_bar]
        on_walls_alone = all(j.carrier != GROUND and self.pieces[j.carrier].role == "wall" for j in joints)
        if on_walls_alone and not any(self._holds(joint.carrier, set()) for joint in joints):
            # Over a floor that could carry it, a wall marked as non-bearing is left so.
            direct = all(self.pieces[joint.carrier].high >= piece.low - 0.06 for joint in joints)
            own = self.bearing.get(piece.part.id, ("", _UNFLAGGED))[1]
            self._promote(joints, tier if direct else min(own, tier), _STACKED, infill_too=direct)
        elif not piece.is_bar:
            self._promote(joints, self.bearing[piece.part.id][1], _STACKED)

    def _promote(self, joints: Sequence[Joint], tier: int, why: str, infill_too: bool = False) -> None:
        for joint in joints:
            part = self.parts.get(self.pieces[joint.carrier].part.id) if joint.carrier != GROUND else None
            if part and self._tier(part) <= tier and (infill_too or part.id not in self.infill):
                self.bearing.setdefault(part.id, (why, self._tier(part)))

    def verdicts(self) -> list[Part]:
        return [
            part.recast("wall", self.bearing[key][0])
            if key in self.bearing
            else part.recast("non_structural", self._why_not(part))
            for key, part in self.parts.items()
        ]

    def _why_not(self, part: Part) -> str:
        if part.id in self.infill:
            return _INFILL
        if part.element.load_bearing is False:
            return "it is marked as non-bearing, and nothing needs it for support"
        return "it is a wall that nothing needs for support"
