"""From strands to bars that can be ordered: few lengths, none past the stock length, and equals together."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from math import ceil, floor
from typing import NamedTuple

import numpy as np

from analysis.arrays import Floats
from design.placing.bars import Bars
from design.placing.bending import bend_radius
from design.placing.slabs.ends import STEP, Row, Tails
from design.placing.slabs.host import Host
from design.placing.slabs.strands import Strands
from design.quantities import STOCK_LENGTH, lap_of
from design.results import BarSet

Stress = Callable[[Floats], Floats]  # how hard the bars work at distances along them
_FEW = 3  # a length that fewer bars share is odd
_MANY = 6  # odd lengths, which make an edge skew or curved
_COARSE = 0.5  # m that odd lengths are rounded up to, where a lap or a free end can take that
_GRID = 0.25  # m between the places that a lap may have


class _Cut(NamedTuple):
    start: float
    length: float
    kinds: tuple[int, int]


def _joints(
    low: float, high: float, lap: float, count: int, longest: float, stress: Stress | None
) -> list[float]:
    """The middles of the laps between so many bars, each where the stress is least."""
    joints, stride, least = [low + lap / 2], longest - lap, max(lap, 1.0)
    for left in range(count - 1, 0, -1):
        first = max(joints[-1] + least, high - lap / 2 - left * stride)
        last = min(joints[-1] + stride, high - lap / 2 - left * least)
        places = _GRID * np.arange(ceil(first / _GRID), floor(last / _GRID) + 1)
        even = joints[-1] + (high - lap / 2 - joints[-1]) / (left + 1)
        if stress is None or not len(places):
            joints.append(even)
        else:
            over = stress(places[:, None] + lap * np.array([-0.5, 0.0, 0.5])).max(axis=1)
            joints.append(float(places[(over + 1e-3 * np.abs(places - even)).argmin()]))
    return joints[1:]


def _lapped(
    ends: Floats, kinds: tuple[int, int], tail: float, lap: float, odd: bool, stress: Stress | None
) -> list[_Cut]:
    """The laps take up the rounding. `tail` is the longer bent end."""
    step = _COARSE if odd else _GRID
    low, high = ends
    longest = step * floor((STOCK_LENGTH - tail) / step)
    count = max(ceil((high - low - lap) / (longest - lap) + 0.1), 2)
    marks = [low + lap / 2, *_joints(low, high, lap, count, longest, stress), high - lap / 2]
    cuts = []
    for index in range(count):
        first, last = index == 0, index == count - 1
        start, end = marks[index] - lap / 2, marks[index + 1] + lap / 2
        length = step * ceil((end - start) / step - 1e-6)
        start = low if first else high - length if last else (start + end - length) / 2
        cuts.append(_Cut(start, length, (kinds[0] * first, kinds[1] * last)))
    return cuts


def _single(ends: Floats, room: Floats, kinds: tuple[int, int], odd: bool) -> _Cut | None:
    """With its length rounded up, if it has `room` beyond its ends for that."""
    length = ends[1] - ends[0]
    for step in (_COARSE, _GRID, STEP) if odd else (_GRID, STEP):
        gain = max(step * ceil(length / step - 1e-3) - length, 0.0)
        if gain <= room.sum() + 1e-9:
            before = min(max(gain / 2, gain - room[1]), room[0])
            return _Cut(ends[0] - before, step * round((length + gain) / step), kinds)
    return None


def _trimmed(ends: Floats, kinds: tuple[int, int], odd: bool) -> _Cut:
    """With its length rounded down. A bent end stays where it is, if the other is straight."""
    step, whole = STEP if odd else STEP / 10, ends[1] - ends[0]
    length = step * floor(whole / step + 1e-3) or whole
    share = 0.5 if bool(kinds[0]) == bool(kinds[1]) else float(bool(kinds[1]))
    return _Cut(ends[0] + share * (whole - length), length, kinds)


def cut(
    host: Host,
    sets: Sequence[BarSet],
    row: Row,
    strands: Strands,
    tails: Tails,
    stress: Stress | None = None,
    purpose: str = "",
) -> list[Bars]:
    room = np.minimum(np.abs(strands.limits - tails.ends) * (tails.kind == 0), _COARSE)
    lengths = np.rint(np.diff(tails.ends)[:, 0] * 200)
    _, which, counts = np.unique(lengths, return_inverse=True, return_counts=True)
    odd, skew = counts[which] < _FEW, (counts < _FEW).sum() >= _MANY
    lap, known = max(map(lap_of, sets)), dict[bytes, list[_Cut]]()
    keys = np.column_stack([tails.ends.round(4), room.round(4), tails.kind]) + 0.0
    groups = defaultdict(list)
    for index, key in enumerate(map(np.ndarray.tobytes, keys)):
        if key not in known:
            ends, added, rare = tails.ends[index], tails.added[index], bool(odd[index])
            kinds, length = (int(tails.kind[index, 0]), int(tails.kind[index, 1])), ends[1] - ends[0]
            one = _single(ends, room[index], kinds, rare)
            too_long = (one.length if one else length) + added.sum() > STOCK_LENGTH
            halved = length > 2 * _COARSE + (lap if all(kinds) else 2 * max(lap, 1.0))
            if too_long or (rare and skew and halved and not one):
                known[key] = _lapped(ends, kinds, added.max(), lap, rare and skew, stress)
            else:
                known[key] = [one or _trimmed(ends, kinds, rare and skew)]
        for each in known[key]:
            groups[int(strands.owner[index]), round(each.length, 4), each.kinds].append((index, each.start))
    found = []
    for (owner, length, (first, last)), members in groups.items():
        rows, starts = map(np.array, zip(*members, strict=True))
        points = row.at(strands.line[rows], starts)
        start, end = points[0], points[0] + length * row.way
        corners = np.vstack([start + tails.shapes[first][::-1], start, end, end + tails.shapes[last]])
        radius = bend_radius(host.basis.code, sets[owner].diameter) * (len(corners) > 2)
        found.append(Bars(host.id, sets[owner], corners, points - start, radius, purpose))
    return found
