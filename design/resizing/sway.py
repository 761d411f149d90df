"""Stiffens a storey that drifts too far, or is too near to buckling."""

from collections.abc import Iterator, Sequence

import numpy as np

from analysis.arrays import Floats
from analysis.geometry.mesh import UP
from analysis.lateral.storeys import StoreyRow
from analysis.load_path.pieces import Piece
from design.resizing.round import Round, Wanted
from design.resizing.sections import size_of

_MARGIN = 1.08  # what is not stiffened goes on adding to the drift
_MOST = 4.0  # times as stiff, in one round
_ALONG = 0.7
_PINNED = 1.0  # kNm; a beam with less at both ends takes no part in a frame


def excesses(now: Round) -> Iterator[tuple[StoreyRow, int, float]]:
    """Each storey that sways too much, along which of the building's axes, and by what ratio."""
    for tower in now.study.response.towers if now.study.response else ():
        for row in tower.storeys:
            for axis, letter in enumerate("xy"):
                ratios = (
                    value / limit
                    for name, one in row.cases.items()
                    if name.endswith(letter)
                    for value, limit in ((one.drift, one.drift_limit), (one.stability, one.stability_limit))
                    if limit
                )
                if (worst := max(ratios, default=0.0)) > 1 and row.pieces:
                    yield row, axis, worst


def stiffened(now: Round, row: StoreyRow, axis: int, ratio: float) -> Wanted:
    """Its walls or braces in that direction; where it has none, its columns and the beams that hold them."""
    assert now.study.response
    way, factor = np.append(now.study.response.actions.place.axes[axis], 0.0), min(_MARGIN * ratio, _MOST)
    uprights = [now.study.structure.pieces[index] for index in row.pieces]
    columns = [piece for piece in uprights if piece.role == "column"]
    walls = [
        piece
        for piece in uprights
        if not piece.is_bar and abs(piece.panel.axes[0] @ way) > _ALONG and now.concrete(piece.part.id)
    ]
    braces = [
        piece
        for piece in now.study.structure.frame
        if piece.role == "brace"
        and _runs(piece, way)
        and min(piece.high, row.z) - max(piece.low, row.z - row.height) > row.height / 3
    ]
    for wall in walls:
        yield from now.grown(
            wall.part.id, (wall.panel.axes[2], wall.panel.thickness * (min(factor, 1.5) - 1))
        )
    for piece in (*braces, *(other for other, _ in now.around(braces) if other in columns)):
        yield from _steel(now, piece, 2, factor)
    if not walls and not braces:
        yield from _frames(now, columns, row, way, factor)


def _runs(piece: Piece, way: Floats) -> bool:
    run = piece.bar.axes[0, :2] if piece.is_bar else np.zeros(2)
    return bool(abs(run @ way[:2]) > _ALONG * np.hypot(*run))


def _frames(now: Round, columns: Sequence[Piece], row: StoreyRow, way: Floats, factor: float) -> Wanted:
    joined = {
        other.index: other
        for other, _ in now.around(columns)
        if other.role == "beam" and _runs(other, way) and abs(other.high - row.z) < row.height / 2
    }
    beams = [beam for beam in joined.values() if _is_fixed(now, beam)]
    framed = {other.index for other, _ in now.around(beams)}
    # A steel column between pinned beams only leans, unless all of them do.
    columns = [each for each in columns if each.part.concrete or each.index in framed or not beams]
    for piece, deep in (*((each, way) for each in columns), *((each, UP) for each in beams)):
        if form := now.steel(piece.part.id):
            yield from _steel(now, piece, 3 if abs(form.across[1] @ deep) > _ALONG else 4, factor)
        else:
            depth = 2 * piece.half(deep)
            yield from now.grown(piece.part.id, (deep, max(depth * (factor ** (1 / 3) - 1), 0.01)))


def _is_fixed(now: Round, beam: Piece) -> bool:
    ends = now.designs[beam.part.id].details.get("steel", {}).get("end_forces")
    return not ends or any(abs(moment) > _PINNED for end in ends.values() for moment in end["My_kNm"])


def _steel(now: Round, piece: Piece, which: int, factor: float) -> Wanted:
    """`which` of its size's values is to grow."""
    if form := now.steel(key := piece.part.id):
        size = list(size_of(form.shape(now.size(key))))
        size[which] *= factor
        yield key, size_of(form.shape(tuple(size)))
