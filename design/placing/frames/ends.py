"""How a beam's bar ends: straight, bent to follow the next beam, or hooked in its support."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import islice
from math import pi

import numpy as np

from analysis.arrays import Floats
from analysis.geometry.mesh import UP, unit
from design.detailing.holds import HINGING, Anchor
from design.placing.bending import bend_radius
from design.placing.frames.anchoring import (
    FINE,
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
from design.placing.frames.crowd import Rods, chords, clashes, rods_of
from design.placing.frames.lines import WIDEST_JOINT, Line, Row, Track

_KINK = 0.7  # the cosine of the sharpest turn that bars follow
_BEHIND_A_HOOK = 0.05  # m
_RETREATS, _RETREAT = 4, 0.01  # m
_BACK = np.arange(40) * 0.005  # m that a hook may draw back to miss other bars
_FAR_SIDE, _DRAWN_BACK = 0.9, 0.65  # the share of its room that a hook crosses: as a rule, and at least
_WIDER = (0.025, 0.05, 0.075, 0.1)  # m that a wide bend's radius may grow, to miss other bars


@lru_cache(maxsize=4096)
def _hook(radius: float, tail: float, out: int, top: bool) -> Floats:
    """About its corner, with some of the straight before it."""
    angles = np.linspace(0, pi / 2, chords(radius) + 1)
    bend = radius * np.column_stack([np.sin(angles) - 1, 1 - np.cos(angles)])
    axes = np.array([(out, 0.0, 0.0), -UP if top else UP])
    return np.vstack([(-radius - _BACK[-1], 0.0), bend, (0.0, tail)]) @ axes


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

    @property
    def turns_inward(self) -> bool:
        return bool(self.legs and unit(self.legs[0]) @ self.inward > 0.99)

    def least(self, field: str) -> float:
        return max((face + getattr(need, field) for face, need in self.needs), default=-np.inf)

    @property
    def developed(self) -> bool:
        return bool(self.legs) or self.reach >= self.least("straight") - SLIP

    def tail(self, to: float) -> float:
        return tail_for(self.row.beam.code, self.track.diameter, self.radius, to - self.reach)

    @property
    def whole_tail(self) -> float:
        """That would make up the whole anchorage, where the code counts a tail."""
        counts = self.row.beam.code.detailing.PAST_A_BEND and self.row.stops(-self.out)
        return self.tail(self.wanted) if counts else 0.0

    def hook(self) -> Floats:
        """Its centre line, if the tail has room to turn into the beam's depth."""
        tail = max(self.tail(self.least("along")), self.whole_tail) + 0.05
        return self.corner + _hook(self.radius, round(tail, 3), self.out, self.track.role == "top")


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


def _clearest(end: End, backs: Floats, rods: Rods) -> tuple[int, float]:
    """The fewest bars that its hook meets, and the first of these set-backs at which it does."""
    hook, size = end.hook(), end.track.diameter
    margin = np.array([backs.max(), 0.0, 0.0]) + 0.04
    rods, shifts = rods.within(hook.min(axis=0) - margin, hook.max(axis=0) + margin), (-end.out, 0.0, 0.0)
    if not len(rods.bar) or not clashes(rods_of(hook, np.outer(backs[:1], shifts), size), rods, 0.0):
        return 0, float(backs[0])
    met = clashes(rods_of(hook, np.outer(backs, shifts), size), rods, 0.0)
    counts = np.bincount([own for own, _ in met], minlength=len(backs))
    return int(counts.min()), float(backs[counts.argmin()])


def _bend(end: End, face: float, share: float) -> tuple[float, float]:
    """The radius of a hook that crosses this share of its room or more, and its outside's least reach."""
    size = end.track.diameter
    least = min(face + max(min(8 * size, 0.1), share * (end.limit - face)), end.limit)
    enough = min(end.least("hooked"), end.least("straight"))
    asked = max((eased(need, size, least - size / 2 - at) for at, need in end.needs), default=0.0)
    if end.limit >= end.least("straight") - SLIP and (asked or end.limit < end.least("hooked")):
        asked, enough = 0.0, end.least("straight")
    room = end.limit - face - size / 2
    most = (asked + room) / 2 if share < 1 else min(asked + FINE, room)
    return radius_for(end.row.beam.code, size, asked, most), max(least, enough)


def _bends(end: End, face: float) -> Iterator[tuple[float, float]]:
    """The usual one; then one that may draw further back, the tightest, and ever wider ones."""
    yield _bend(end, face, _FAR_SIDE)
    radius, least = _bend(end, face, _DRAWN_BACK)
    yield radius, least
    if radius > bend_radius(end.row.beam.code, end.track.diameter):
        yield _bend(end, face, 1.0)
        room = end.limit - face - end.track.diameter / 2
        yield from ((radius + more, least) for more in _WIDER if radius + more <= room)


def _set_hook(end: End, rods: Rods, searching: bool) -> bool:
    """At the far side of the support, or as near to it as other bars allow."""
    if end.limit < min(end.least("straight"), end.least("hooked")) - SLIP:
        return False
    face = max([end.out * end.row.needed[end.out > 0], *(at for at, _ in end.needs)])
    half, tried = end.track.diameter / 2, list[tuple[int, float, float]]()
    end.reach = end.limit - half
    for radius, least in islice(_bends(end, face), None if searching else 1):
        end.radius = radius
        spare = end.limit - max(least, face + end.radius + half)
        tried.append((*_clearest(end, _backs(end, spare), rods), end.radius))
        if not tried[-1][0]:
            break
    _, back, end.radius = min(tried, key=lambda each: each[0])
    end.reach -= back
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
    end.legs = [way * rounded_bent(max(needed, min(end.whole_tail, within(room))), room)]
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


def ends_of(
    line: Line, stretches: Sequence[tuple[Track, float, float]], rods: Rods, searching: bool
) -> list[tuple[End, End]]:
    """Of each track, in the stretch of concrete that holds it. The rods are in the line's axes.

    While `searching`, hooks try other radii too.
    """
    found = [(_begun(track, -1, -low), _begun(track, 1, high)) for track, low, high in stretches]
    hooked = []
    for end in (end for pair in found for end in pair if end.track.role != "side"):
        turns = _stop_in_joint(line, end) or (
            end.limit < end.wanted and (end.row.stops(-end.out) or not _follow(line, end))
        )
        if turns and _set_hook(end, rods, searching):
            hooked.append(end)
    for first, last in found:
        if first.radius and last.radius and first.reach + last.reach < 3 * first.row.lengths[1]:
            first.radius = last.radius = max(first.radius, last.radius)  # too short to be two lapped bars
    _bend_tails(line, hooked)
    for _ in range(_RETREATS):  # a tail may lack its cover at the very far side, and have it nearer
        hooked = [end for end in hooked if not end.developed]
        for end in hooked:
            end.limit -= _RETREAT
        _bend_tails(line, hooked := [end for end in hooked if _set_hook(end, rods, searching)])
    return found
