"""One row of a slab's bars, from the stretches that need them to bent bars, with what is then lacking."""

from collections.abc import Sequence

import numpy as np
import shapely

from analysis.arrays import Bools, Floats, Ints
from analysis.geometry.mesh import unit
from design.codes.protocol.bond import Embedded
from design.members.slab.courses import Course, Effort
from design.placing.slabs import ends
from design.placing.slabs.cutting import Stress, cut
from design.placing.slabs.ends import Row, Tails
from design.placing.slabs.plate import Plate
from design.placing.slabs.strands import Strands, Wanted, chords, fitted, unserved
from design.results import BarSet

_IDLE = 0.2  # of their resistance: bars that work less than this are no more than nominal
_STRAY = 2  # bars of one size that may clip a support without being anchored in it
_ALONG = 1.0  # m of concrete round a U, which lies in a support that runs along the edge
_JOINT = 0.5  # m from a bar's end, within which the line of a joint lies
_HARD = 0.5  # bottom bars that work harder than this beside an edge are bent back there


def lay(
    plate: Plate, sets: Sequence[BarSet], row: Row, wanted: Wanted, hooked: bool, purpose: str = ""
) -> int:
    """The sets have one size. Where they stop short they are `hooked`, or else only if they work there.

    Gives the number of lines that got a bar.
    """
    host, of = plate.host, sets[0]
    effort = of.layout.effort if isinstance(of.layout, Course) else None
    if not len(wanted.line):
        return 0
    lines, line = np.unique(wanted.line, return_inverse=True)
    row, wanted = row._replace(points=row.points[lines]), wanted._replace(line=line)
    strands = fitted(wanted, host.runs(row.points, row.way, row.inward, of.diameter))
    if isinstance(of.layout, Course):
        _report_gaps(plate, of, row, effort, *unserved(wanted, strands))
    if not len(strands.line):
        return 0
    tails, anchorage = Tails(strands), of.anchorage or 0.0
    ends.turn(host, of, row, strands, tails)
    short = strands.stopped & (strands.past < np.minimum(anchorage, np.abs(strands.goal - strands.needed)))
    tips = _plan(plate, row, strands.line[:, None], strands.ends)
    held, use, cut_off = _in_supports(plate, row, strands, tips, short, effort)
    if not hooked:
        steps = shapely.contains_xy(plate.inner, tips)
        working = np.where(held > 0, use * anchorage > held, use > _HARD)
        short &= _along_edges(strands, working) | steps
    ends.hook(host, of, row, strands, tails, short)
    if of.role == "top" or hooked:
        _report_ends(
            plate, of, strands, tails, held - np.abs(tails.ends - strands.ends), use, (held > 0) | cut_off
        )
    stress = _stress(plate, row, effort) if effort else None
    host.notes.bars += cut(host, sets, row, strands, tails, stress, purpose)
    return len(np.unique(strands.line))


def _plan(plate: Plate, row: Row, line: Ints, distance: Floats) -> Floats:
    return plate.piece.panel.local(row.at(line, distance))[..., :2]


def _stress(plate: Plate, row: Row, effort: Effort) -> Stress:
    """Taken across all the lines, so that their laps line up."""
    some = np.arange(0, len(row.points), 1 + len(row.points) // 12)
    reach = plate.piece.corners @ row.way - row.points[0] @ row.way
    at = np.arange(reach.min(), reach.max() + 0.25, 0.25)
    use = np.sqrt((effort.at(_plan(plate, row, some[:, None], at[None])) ** 2).mean(axis=0))
    return lambda distance: np.interp(distance, at, use)


def _along_edges(strands: Strands, chosen: Bools) -> Bools:
    """Bars that end on one line are treated alike, if a tenth of them ask for it."""
    edge = np.unique(strands.ends.round(2), return_inverse=True)[1].reshape(chosen.shape)
    return chosen | (np.bincount(edge.ravel(), chosen.ravel()) > 0.1 * np.bincount(edge.ravel()))[edge]


def _in_supports(
    plate: Plate, row: Row, strands: Strands, tips: Floats, short: Bools, effort: Effort | None
) -> tuple[Floats, Floats, Bools]:
    """For each short end: how far it lies past the face of a support, how hard it works at that face, and
    whether it works hard but stops before a joint that carries its moment."""
    (held, use), cut_off = np.zeros((2, *short.shape)), np.zeros_like(short)
    if effort is None or not short.any():
        return held, use, cut_off
    heading, (rows, end) = unit(plate.piece.panel.axes[:2] @ row.way), np.nonzero(short)
    tips, sign = tips[short], 2 * end - 1
    line, spans = chords(plate.supports, tips, heading)
    within = (spans[:, 0] <= 0) & (spans[:, 1] >= 0)
    depth = np.zeros(len(rows))
    depth[line[within]] = np.where(sign[line] > 0, -spans[:, 0], spans[:, 1])[within]
    held[short] = np.maximum(depth, strands.past[short])
    inside = np.minimum(held[short] + 0.05, np.diff(strands.ends[rows])[:, 0])
    use[short] = effort.at(tips - (sign * inside)[:, None] * heading)
    onward = tips[:, None] + np.outer(sign, (0.0, _JOINT))[..., None] * heading
    cut_off[short] = (use[short] > _HARD) & shapely.intersects(plate.fixed, shapely.linestrings(onward))
    return held, use, cut_off


def _report_ends(
    plate: Plate, of: BarSet, strands: Strands, tails: Tails, held: Floats, use: Floats, fixed: Bools
) -> None:
    """Bars that carry a moment into a support must be anchored past its face."""
    host, working = plate.host, fixed & (use > _IDLE)
    if not working.any():
        return
    code, size = host.basis.code, of.diameter
    gap = max((of.spacing or 0.0) / (1 + of.layout.extra) - size, size)
    use, room, bent = use[working], held[working] + size / 2 + 1e-3, tails.kind[working] > 0
    bar, mat = Embedded(size, use, host.cover, gap, side=_ALONG, end=_ALONG), host.basis.materials
    by_code = np.where(bent, code.bond.in_support(mat, bar, True, True), use * (of.anchorage or 0.0))
    whole = np.where(bent, code.bond.in_support(mat, bar._replace(use=1.0), True, True), np.inf)
    needed = np.minimum(by_code, use * whole)
    if (room < needed).sum() > _STRAY:
        why, worst = (
            f"its {of.role} bars cannot be anchored in a support that fixes its edge",
            (needed - room).argmax(),
        )
        host.notes.fail(
            host.id, why, "length needed ≤ length in the support", needed[worst], max(room[worst], 0.0), "mm"
        )
    elif (room < by_code).any():
        host.remark(f"some of its {of.role} bars have less than the code's anchorage in an edge support")


def _report_gaps(plate: Plate, of: BarSet, row: Row, effort: Effort | None, line: Ints, gaps: Floats) -> None:
    """Bars stop short of edges and holes anyway. What else breaks them was not seen by the checks."""
    long = np.diff(gaps)[:, 0] > 1.9 * plate.host.cover  # more than the cover at one end
    line, gaps = line[long], _plan(plate, row, line[long, None], gaps[long])
    broken = shapely.intersects(plate.inner, shapely.linestrings(gaps)) if len(line) else np.zeros(0, bool)
    if not broken.any():
        return
    use = effort.at(gaps[broken].mean(axis=1)) if effort else np.ones(broken.sum())
    if len(np.unique(line[broken][use > _IDLE])) > 1:
        plate.host.short(f"a recess or a step leaves no room for some of its {of.role} bars")
    else:
        plate.host.remark("bars that do little work stop at a recess, which needs trimming")
