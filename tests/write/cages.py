"""Made-up bars whose lengths and places are closed forms, in the members of `records.frame`."""

import math
from dataclasses import replace

import numpy as np

from design.placing.bars import Bars
from design.placing.building import marked
from samples.document import global_id
from tests.write.records import bars

BEAM, COLUMN, SLAB = map(global_id, ("beam", "column", "slab"))


def along(way, count, pitch):
    return np.arange(count)[:, None] * np.array(way, float) * pitch


def made(host, role, diameter, corners, offsets, radius=0.0, purpose=""):
    of = bars(role, diameter, len(offsets), 1.0, f"Ø{diameter}", "span 1")
    return Bars(host, of, np.array(corners, float), offsets, radius, purpose)


def stirrups(count=20, host=BEAM):
    """A 232 x 432 mm ring with two 135 degree hooks, each on a leg of 140 mm."""
    y, low, top, tail = 0.116, 2.534, 2.966, 0.14 / math.sqrt(2)
    ring = [
        (tail - y, top - tail),
        (-y, top),
        (y, top),
        (y, low),
        (-y, low),
        (-y, top),
        (tail - y, top - tail),
    ]
    corners = [
        (0.1 + 0.01 * (index > 4), *each) for index, each in enumerate(ring)
    ]  # its ends pass each other
    return made(host, "link", 8, corners, along((1, 0, 0), count, 0.25), 0.02)


def groups():
    hooked = [(0.05, -0.09, 2.7), (0.05, -0.09, 2.95), (2.05, -0.09, 2.95)]
    other_end = [(5.95, -0.09, 2.7), (5.95, -0.09, 2.95), (3.95, -0.09, 2.95)]
    skew = np.array([(0.5, 0.5, 2.85), (1.5, 0.5, 2.85), (1.5, 1.0, 2.85), (1.5, 1.0, 2.97)])
    hoop = [(0.16, 0), (0.16, 0.16), (-0.16, 0.16), (-0.16, -0.16), (0.16, -0.16), (0.16, 0.16), (0, 0.16)]
    return [
        made(BEAM, "bottom", 20, [(0.05, -0.09, 2.55), (5.95, -0.09, 2.55)], along((0, 1, 0), 3, 0.09)),
        made(BEAM, "top", 16, hooked, along((0, 1, 0), 2, 0.18), 0.04),
        made(BEAM, "top", 16, other_end, along((0, 1, 0), 2, 0.18), 0.04),
        stirrups(),
        made(COLUMN, "link", 10, [(*each, 0.1) for each in hoop], along((0, 0, 1), 8, 0.3), 0.16),
        made(COLUMN, "longitudinal", 20, [(0.1, -0.1, 0), (0.1, -0.1, 2.9)], along((0, 1, 0), 2, 0.2)),
        made(SLAB, "bottom", 12, skew, along((0, 1, 0), 2, 0.6), 0.03, "trimmer"),
        made(SLAB, "bottom", 12, skew * (-1, 1, 1) + (6, 0, 0), along((0, 1, 0), 2, 0.6), 0.03, "trimmer"),
    ]


def with_cages(records, found=None):
    cages, _ = marked(groups() if found is None else found)
    return [replace(each, cage=cages.get(each.global_id, ())) for each in records]
