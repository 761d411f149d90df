"""Where a piece of the model stands: its size for a fire, the earth against it, the supports at its ends."""

from collections.abc import Iterator

import numpy as np
import shapely

from analysis.arrays import Floats
from analysis.forces.members import BeamForces, ColumnForces, SlabForces, WallEnd
from analysis.geometry.mesh import UP, cross
from analysis.load_path.pieces import GROUND, Piece
from analysis.loads.earth.loading import CASES
from analysis.response import Response
from design.codes.protocol.cover import Heated
from design.detailing.beam_ends import EndSupport
from design.kinds import Demand
from design.kinds.member import Member

_SEARCH = 3.0  # m along a beam, on each side of a support's centre
_NEAR = 0.3  # m from a support's centre to where the solid of what stands there may begin
_RUNS_ON = 0.5  # m past a support's far face, from which another beam carries bars on
_KINK = 0.26  # the sine of the angle on plan that bars can be bent through to follow it
_STEP = 0.06  # m that bars can be cranked through to follow it
_ROUND = (0.75, 0.8)  # of its bounding square


def buried_pieces(response: Response) -> set[int]:
    """The walls and slabs that earth or ground water presses on."""
    actions = (response.actions.by_name.get(name) for name in CASES)
    return {load.piece for action in actions if action for case in action.cases for load in case.pressures}


def size_of(member: Member, demand: Demand, one_side: bool) -> Heated | None:
    """None for a section that the fire tables do not describe."""
    piece = member.piece
    if isinstance(demand, BeamForces):
        continuous = all("continuous" in span.ends for span in demand.spans)
        return Heated("beam", demand.width, demand.depth, continuous=continuous)
    if isinstance(demand, ColumnForces):
        return _column(demand)
    if piece.is_bar or piece.part.voided or piece.role not in ("slab", "wall"):
        return None
    if piece.role == "wall":
        return Heated("wall", piece.panel.thickness, length=_storey_height(member), one_side=one_side)
    flat = isinstance(demand, SlabForces) and any(not isinstance(one, WallEnd) for one in demand.punches)
    return Heated("slab", piece.panel.thickness, flat=flat) if piece.panel.uniform else None


def _column(column: ColumnForces) -> Heated:
    """An L or a cross counts as a rectangle as thick as its arms."""
    outline, box = column.outline, shapely.oriented_envelope(column.outline)
    width, height = sorted(np.linalg.norm(np.diff(shapely.get_coordinates(box)[:3], axis=0), axis=1).tolist())
    if outline.area < 0.99 * outline.convex_hull.area:
        half = outline.length / 4
        width = half - float(np.sqrt(max(half**2 - outline.area, 0.0)))
    circular = _ROUND[0] < outline.area / height**2 < _ROUND[1] and width > 0.97 * height
    length = max((one.clear for one in column.lengths), default=column.length)
    return Heated("column", round(width, 4), round(height, 4), length, circular=circular)


def _storey_height(wall: Member) -> float:
    """The most between the floors that hold it."""
    piece = wall.piece
    floors = [one.high for one in _neighbours(wall, piece) if one.role == "slab"]
    return float(np.diff(np.sort(np.clip([piece.low, *floors, piece.high], piece.low, piece.high))).max())


def _neighbours(member: Member, piece: Piece) -> list[Piece]:
    others = (joint.other(piece.index) for joint in member.forces.around[piece.index])
    return [member.forces.pieces[index] for index in dict.fromkeys(others) if index != GROUND]


def _along(beam: Piece, other: Piece) -> Floats:
    """Where the other piece's plan begins and ends along the beam."""
    run = beam.bar.axes[0, :2]
    places = (other.corners[:, :2] - beam.bar.start[:2]) @ run / (run @ run)
    return np.array([places.min(), places.max()])


def end_supports(member: Member, beam: BeamForces) -> Iterator[EndSupport]:
    """Those of this piece in which its top or bottom bars stop."""
    piece, spans = member.piece, sorted(beam.spans, key=lambda span: span.start)
    if not spans or np.linalg.norm(piece.bar.axes[0, :2]) < 0.5:
        return
    for centre, kind, way in ((spans[0].start, spans[0].ends[0], 1), (spans[-1].end, spans[-1].ends[1], -1)):
        spot = shapely.points(piece.bar.at(centre)[:2])
        holders = [
            one
            for one in _neighbours(member, piece)
            if (one.upright or one.role in ("beam", "footing"))
            and one not in member.group
            and one.plan.distance(spot) < _NEAR
        ]
        if kind == "free" or not (found := _support(piece, holders, centre, way)):
            continue
        overhang = found.face if way > 0 else beam.length - found.face
        near = {*member.group, *holders, *(one for each in holders for one in _neighbours(member, each))}
        filled = any(_fills(piece, found, one) for one in {*near, *_neighbours(member, piece)} - {piece})
        found = found._replace(length=round(max(found.length * filled, overhang, 0.0), 3))
        onward = {role for one in near - {piece} for role in _runs_into(piece, beam, found, one)}
        if stopping := tuple(role for role in found.stopping if role not in onward):
            yield found._replace(stopping=stopping)


def _fills(beam: Piece, support: EndSupport, other: Piece) -> bool:
    """Whether it is concrete that bars can run into, past the beam's end."""
    past, half = beam.bar.at(-_STEP if support.way > 0 else beam.bar.length + _STEP), beam.half(UP) - _STEP
    if not other.part.concrete or other.low > past[2] + half or other.high < past[2] - half:
        return False
    return bool(other.plan.distance(shapely.points(past[:2])) < beam.half(beam.bar.axes[1]))


def _runs_into(piece: Piece, beam: BeamForces, support: EndSupport, other: Piece) -> Iterator[str]:
    """The faces whose bars can go straight on, into a beam in line beyond the support."""
    if other.role != "beam" or not other.is_bar or not other.part.cast:
        return
    bar, beyond = piece.bar, support.way * (support.face - _along(piece, other))
    face = bar.at(support.face)
    if abs(cross(other.bar.axes[0], bar.axes[0])[2]) > _KINK or beyond.max() < support.length + _RUNS_ON:
        return
    if abs((other.nearest(face[None])[0] - face) @ bar.axes[1]) > beam.width / 2:
        return
    top, other_top = (float(one.top_at(face[None, :2])[0]) for one in (piece, other))
    if other_top > top - _STEP:
        yield "top"
    if other_top - 2 * other.half(UP) < top - 2 * piece.half(UP) + _STEP:
        yield "bottom"


def _support(beam: Piece, holders: list[Piece], centre: float, way: int) -> EndSupport | None:
    """The stretch of the beam's line, on plan, that lies in what holds it up there."""
    line = shapely.linestrings(beam.bar.at(centre + np.array([-_SEARCH, _SEARCH]))[:, :2])
    solid = shapely.union_all([one.plan for one in holders])
    chords = (one for one in shapely.get_parts(line.intersection(solid)) if one.length > 0)
    shares = (
        shapely.line_locate_point(line, shapely.get_parts(one.boundary), normalized=True) for one in chords
    )
    ranges = [centre + _SEARCH * (2 * np.sort(share) - 1) for share in shares]
    column = min((one for one in holders if one.role == "column"), key=lambda one: one.low, default=None)
    if column:  # the beam's line may run along its edge, clear of its solid
        ranges.append(_along(beam, column))
    ranges = [one for one in ranges if one[0] - _NEAR < centre < one[1] + _NEAR]
    if not ranges:
        return None
    low, high = max(ranges, key=np.ptp).tolist()
    width = 2 * column.half(beam.bar.axes[1]) if column else np.inf
    return EndSupport(high if way > 0 else low, way, high - low, width, column is not None)
