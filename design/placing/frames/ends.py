"""How a beam's bar ends: straight, bent to follow the next beam, or hooked in its support."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from math import pi

import numpy as np

from analysis.arrays import Floats
from analysis.geometry.mesh import UP, unit
from design.detailing.holds import HINGING, Anchor
from design.placing.bending import bend_radius
from design.placing.frames.anchoring import (
    SLIP,
    Need,
    eased,
    need_of,
    radius_for,
    return_for,
    rounded,
    rounded_bent,
    tail_for,
    within,
)
from design.placing.frames.crowd import Rods, clashes, rods_of
from design.placing.frames.lines import WIDEST_JOINT, Line, Row, Track

_KINK = 0.7  # the cosine of the sharpest turn that bars follow
_BEHIND_A_HOOK = 0.05  # m
_RETREATS, _RETREAT = 4, 0.01  # m
_BACK = np.arange(40) * 0.005  # m that a hook may draw back to miss other bars
_BEND = np.array([(np.sin(angle) - 1, 1 - np.cos(angle)) for angle in np.linspace(0, pi / 2, 5)])


@dataclass(eq=False)
class End:
    """Distances are along the line times `out`, so that they grow towards this end."""

    track: Track
    out: int
    limit: float  # of the bar, with its cover
    reach: float = 0.0  # of its end, or of the corner of its bend
    legs: list[Floats] = field(default_factory=list)  # beyond that corner, in the line's axes
    radius: float = 0.0
    needs: list[tuple[float, Need]] = field(default_factory=list)  # each from a section
    wanted: float = 0.0  # the reach at which a straight bar is fully developed
    in_hinge: bool = False  # it laps there

    @property
    def row(self) -> Row:
        return self.track.rows[-(self.out > 0)]

    @property
    def corner(self) -> Floats:
        return np.array([self.out * self.reach, self.track.y, self.track.z])

    @property
    def inward(self) -> Floats:
        return UP * (-1 if self.track.role == "top" else 1)

    def least(self, field: str) -> float:
        return max((face + getattr(need, field) for face, need in self.needs), default=-np.inf)

    @property
    def developed(self) -> bool:
        return bool(self.legs) or self.reach >= self.least("straight") - SLIP

    def tail(self, to: float) -> float:
        return tail_for(self.row.beam.code, self.track.diameter, self.radius, to - self.reach)


def _begun(track: Track, out: int, edge: float) -> End:
    """`edge` is where its concrete ends."""
    end = End(track, out, 0.0)
    row, beam = end.row, end.row.beam
    face, last = out * row.needed[out > 0], out * row.ends[out > 0]
    anchorage, lap = row.lengths
    reaching = (each for each in track.rows if face - out * each.needed[out > 0] < 2 * each.lengths[1])
    anchors = [one for each in reaching for one in each.anchors[-out]]
    outer = abs(face - out * row.faces[out > 0]) < 1e-6
    end.limit, end.wanted = edge - beam.cover, max(face + (lap if outer else lap / 2), last + anchorage)
    if not outer:
        anchors.append(Anchor(out * face, -out, row.bar, True, np.inf))
    for one in anchors:
        fixed = one.fixed if one.room < np.inf else None
        end.needs.append((out * one.face, need_of(beam.code, beam.materials, one.bar, fixed)))
        if one.room < np.inf:
            end.limit = min(edge - one.bar.end, max(out * one.face + one.room, last))
            end.wanted = max(out * one.face + anchorage, min(last, end.limit))
    end.needs = [(at, need) for at, need in end.needs if at + need.straight > face]
    if track.role == "side":
        end.wanted = face + anchorage
    end.wanted = max(end.wanted, end.least("straight"))
    end.reach = min(end.wanted, end.limit)
    return end


def _stop_in_joint(line: Line, end: End) -> bool:
    """A bar that ran on into the next beam's hinge would make it stronger than capacity design knows."""
    row, out = end.row, end.out
    face = out * row.needed[out > 0]
    if row.beam.detailing not in HINGING or not end.needs:
        return False
    if row.stops(-out):
        return end.limit >= end.least("hooked") - SLIP
    onward = (
        out * (line.starts[beam][0] + (span.low if out > 0 else span.high)) - face
        for beam in line.beams
        for span in beam.spans
    )
    joint = min((gap for gap in onward if -1e-6 < gap < WIDEST_JOINT), default=0.0)
    if joint < 2 * _BEHIND_A_HOOK or end.reach < face + joint:
        return False
    end.in_hinge = face + joint - _BEHIND_A_HOOK < end.least("hooked")
    if not end.in_hinge:
        end.limit = end.reach = face + joint - _BEHIND_A_HOOK
    return not end.in_hinge


def _follow(line: Line, end: End) -> bool:
    """Round a kink, unless the bar would then pull out through the re-entrant face."""
    beam, ahead, size = end.row.beam, end.out * line.axes[0], end.track.diameter
    tip = beam.piece.bar.end if end.out > 0 else beam.piece.bar.start
    for other in beam.beams_near:
        ends = np.array([other.bar.start, other.bar.end])
        near, far = ends[np.argsort(np.linalg.norm(ends - tip, axis=1))]
        way = unit(far - near)
        turned = line.axes @ way
        if not _KINK < way @ ahead < 1 - 1e-6 or np.linalg.norm(near - tip) > WIDEST_JOINT / 2:
            continue
        if turned @ end.inward < -0.05:
            continue
        mitre = line.axes @ (way + ahead)
        reach = end.reach + (line.local((tip + near) / 2) - end.corner) @ mitre / (end.out * mitre[0])
        if (
            reach > end.limit + beam.cover
            or reach < end.out * end.track.rows[-(end.out < 0)].needed[end.out < 0] + 0.1
        ):
            continue
        length = rounded(max(end.wanted - reach, 10 * size), np.inf)
        corner = line.at(end.corner + np.array([end.out * (reach - end.reach), 0, 0]))
        runs = line.concrete.runs(corner[None], way, other.bar.axes[2], beam.cover + size / 2)
        if runs.around(1)[1][0] >= length + beam.cover:
            end.reach, end.legs, end.radius = reach, [turned * length], bend_radius(line.code, size)
            return True
    return False


def _backs(end: End, spare: float) -> Floats:
    """How far its hook may draw back, best first. An inner layer's hook lies inside the outer's."""
    sign, start = -1 if end.track.role == "top" else 1, end.row.start[2]
    nested = max(sign * (end.track.z - start - z) for _, z in end.row.of.positions)
    backs = np.concatenate([nested + _BACK, _BACK[nested > _BACK][::-1]]) if nested > 1e-6 else _BACK
    return np.extract(backs <= max(spare, 0.0), backs)


def _clearest(end: End, backs: Floats, rods: Rods) -> float:
    """The first of these at which its hook meets the fewest rods."""
    corner, tail = end.corner, end.tail(end.least("along")) + 0.05
    span = np.array([end.radius + backs.max(), 0.0, tail]) + 0.04
    rods = rods.within(corner - span, corner + span)
    if not len(rods.bar) or len(backs) == 1:
        return float(backs[0])
    ahead = np.array([end.out, 0.0, 0.0])
    hook = corner + np.vstack([end.radius * _BEND, (0.0, tail)]) @ np.array([ahead, end.inward])
    if not clashes(rods_of(hook, -np.outer(backs[:1], ahead), end.track.diameter), rods, 0.0):
        return float(backs[0])
    met = clashes(rods_of(hook, -np.outer(backs, ahead), end.track.diameter), rods, 0.0)
    return float(backs[np.bincount([own for own, _ in met], minlength=len(backs)).argmin()])


def _set_hook(line: Line, end: End, rods: Rods) -> bool:
    """At the far side of the support, or as near to it as other bars allow."""
    size, face = end.track.diameter, end.out * end.row.needed[end.out > 0]
    straight = end.limit >= end.least("straight") - SLIP
    if not straight and end.limit < end.least("hooked") - SLIP:
        return False
    face = max([face, *(at for at, _ in end.needs)])
    least = min(
        face + max(min(8 * size, 0.1), line.far_side * (end.limit - face)), end.limit
    )  # of its outside
    enough = min(end.least("hooked"), end.least("straight"))
    asked = max((eased(need, size, least - size / 2 - at) for at, need in end.needs), default=0.0)
    if straight and (asked or end.limit < end.least("hooked")):
        asked, enough = 0.0, end.least("straight")
    end.radius = radius_for(line.code, size, asked, (asked + end.limit - face - size / 2) / 2)
    least = max(least, enough, face + end.radius + size / 2)
    end.reach = end.limit - size / 2
    end.reach -= _clearest(end, _backs(end, end.limit - least), rods)
    return True


def _rooms(line: Line, ends: Sequence[End], way: Floats) -> Iterator[tuple[End, float, float]]:
    """How far a tail can run from each corner, against this direction and along it."""
    alike = defaultdict(list)
    for end in ends:
        alike[end.track.cover, end.track.diameter].append(end)
    for (cover, size), group in alike.items():
        corners = line.at(np.array([end.corner for end in group]))
        runs = line.concrete.runs(corners, way @ line.axes, line.axes[0], cover + size / 2, cover)
        start, stop = np.nan_to_num(runs.around(len(group)))
        yield from zip(group, (-start).tolist(), stop.tolist(), strict=True)


def _turn(end: End, way: Floats, room: float) -> bool:
    """The tail makes up the whole anchorage if it can, and else what the bar's force needs."""
    if room < (needed := end.tail(end.least("along"))) - SLIP:
        return False
    whole = (
        end.tail(end.wanted) if end.row.beam.code.detailing.PAST_A_BEND and end.row.stops(-end.out) else 0.0
    )
    end.legs = [way * rounded_bent(max(needed, min(whole, within(room))), room)]
    return True


def _turn_back(end: End, room: float) -> None:
    """A U in a beam too shallow for the tail."""
    row, size = end.row, end.track.diameter
    far = row.start[2] + row.beam.box[int(end.inward[2] > 0), 1]
    across = within(min(room - size / 2, abs(far - end.track.z) - (size + row.beam.links[0].diameter) / 2))
    back = return_for(row.beam.code, size, end.radius, end.least("along") - end.reach - across)
    if across >= 2 * end.radius and back <= end.reach - end.out * row.needed[end.out < 0]:
        end.legs = [end.inward * across, np.array([-end.out * back, 0.0, 0.0])]


def _bend_tails(line: Line, ends: list[End]) -> None:
    """Into the beam's depth; failing that, and only if the bar needs its hook, any way that has room."""
    if not ends:
        return
    plumb, level = line.axes @ UP, np.array([0.0, 1.0, 0.0])
    sloping = [plumb] if 0.5 < plumb[2] < 1 - 1e-6 else []
    for way in (*sloping, UP):
        for end, *rooms in _rooms(line, [end for end in ends if not end.legs], way):
            sign = end.inward[2]
            if not _turn(end, sign * way, rooms[int(sign > 0)]) and way is UP:
                _turn_back(end, rooms[int(sign > 0)])
    for way in (level, plumb if sloping else UP):
        loose = [end for end in ends if not end.legs and end.limit < end.least("straight") - SLIP]
        for end, back, on in _rooms(line, loose, way):
            _turn(end, way * (1 if on > back else -1), max(back, on))
    for end in ends:
        if not end.legs:
            end.reach, end.radius = end.limit, 0.0


def ends_of(line: Line, stretches: Sequence[tuple[Track, float, float]], rods: Rods) -> list[tuple[End, End]]:
    """Of each track, in the stretch of concrete that holds it. The rods are in the line's axes."""
    found = [(_begun(track, -1, -low), _begun(track, 1, high)) for track, low, high in stretches]
    hooked = []
    for end in (end for pair in found for end in pair if end.track.role != "side"):
        turns = _stop_in_joint(line, end) or (
            end.limit < end.wanted and (end.row.stops(-end.out) or not _follow(line, end))
        )
        if turns and _set_hook(line, end, rods):
            hooked.append(end)
    for first, last in found:
        if first.radius and last.radius and first.reach + last.reach < 3 * first.row.lengths[1]:
            first.radius = last.radius = max(first.radius, last.radius)  # too short to be two lapped bars
    _bend_tails(line, hooked)
    for _ in range(_RETREATS):  # a tail may lack its cover at the very far side, and have it nearer
        hooked = [end for end in hooked if not end.developed]
        for end in hooked:
            end.limit -= _RETREAT
        _bend_tails(line, hooked := [end for end in hooked if _set_hook(line, end, rods)])
    return found
