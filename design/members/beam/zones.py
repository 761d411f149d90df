"""A beam's spans cut into zones, each with its own bars, and the forces that each zone must carry."""

from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from analysis.arrays import Floats
from analysis.forces.members import BeamForces, Span
from analysis.working import Num
from design.members.stations import TOLERANCE, between, clear_range, weights_at

_END_ZONE = 0.3  # of the span
_GAP = 1e-3


class Stretch(NamedTuple):
    """The part of a span that this member has forces for."""

    span: Span
    low: float
    high: float

    @property
    def supports(self) -> float:
        """The length of the span that lies inside its supports."""
        return max(self.span.end - self.span.start - self.span.clear, 0) + _GAP

    @property
    def missing(self) -> tuple[float, float]:
        """How far the span runs on in other members, before and after."""
        before, after = self.low - self.span.start, self.span.end - self.high
        return max(before - self.supports, 0), max(after - self.supports, 0)

    @property
    def spanning(self) -> tuple[float, float]:
        """Its range without what lies beyond the span, along a wall."""
        low, high = (min(max(each, self.low), self.high) for each in (self.span.start, self.span.end))
        return low, high


class Zone(NamedTuple):
    name: str
    stretch: Stretch
    low: float
    high: float

    @property
    def third(self) -> int:
        """Whether it is at the start, in the middle or at the end of its span."""
        span = self.stretch.span
        share = ((self.low + self.high) / 2 - span.start) / max(span.end - span.start, _GAP)
        return int(share > _END_ZONE) + int(share > 1 - _END_ZONE)


def opposite(values: Num) -> Num:
    """Of an array over each zone's bottom and top, the value of each one's other face."""
    return values.reshape(-1, 2)[:, ::-1].ravel()


def with_peaks(beam: BeamForces) -> BeamForces:
    """Add a station wherever sagging peaks between two, as it does under a column that the beam carries."""
    x, shear = beam.stations, beam.forces[..., 2].sum(axis=0)
    falls = (shear[:-1] > 0) & (shear[1:] < 0) & (np.diff(x) > _GAP)
    for span in beam.spans:
        for support in (span.start, span.end):
            falls &= (support < x[:-1]) | (support > x[1:])
    index = np.flatnonzero(falls)
    share, step = shear[index] / (shear[index] - shear[index + 1]), np.diff(x)[index]
    change = beam.forces[:, index + 1] - beam.forces[:, index]
    peaks = beam.forces[:, index] + share[:, None] * change
    peaks[..., 4] -= change[..., 2] * step * share * (1 - share) / 2
    stations = np.insert(x, index + 1, x[index] + share * step)
    return replace(beam, stations=stations, forces=np.insert(beam.forces, index + 1, peaks, axis=1))


def stretches_of(beam: BeamForces) -> list[Stretch]:
    """They cover every station, even one that no span claims."""
    x = beam.stations
    spans = sorted(beam.spans, key=lambda span: span.start)
    here = [span for span in spans if span.end > x[0] + TOLERANCE and span.start < x[-1] - TOLERANCE]
    here = here or spans[:1] or [Span(0.0, beam.length, beam.length, ("simple", "simple"))]
    cuts = [-np.inf, *(span.start for span in here[1:]), np.inf]
    ranges = []
    for span, (start, end) in zip(here, pairwise(cuts), strict=True):
        start, end = max(start, x[0]), min(end, x[-1])
        supports = span.end - span.start - span.clear
        ranges.append(Stretch(span, *clear_range(x, start, end, end - start - supports)))
    return ranges


def zones_of(stretches: list[Stretch]) -> list[Zone]:
    zones = []
    for number, stretch in enumerate(stretches, 1):
        start, end = stretch.span.start, stretch.span.end
        inner = np.clip([start + _END_ZONE * (end - start), end - _END_ZONE * (end - start)], *stretch[1:])
        cuts = pairwise([stretch.low, *inner.tolist(), stretch.high])
        parts = [
            Zone(f"span {number}, {part}", stretch, low, high)
            for part, (low, high) in zip(("start", "middle", "end"), cuts, strict=True)
        ]
        zones += [zone for zone in parts if zone.high > zone.low + TOLERANCE] or parts[1:2]
    return zones


def shifted(stations: Floats, forces: Floats, zone: Zone, shift: float) -> Floats:
    """(combination, point, force) over the zone and a shift beyond it, within its span.

    Where the span runs on in another member, the moment is carried on at the slope of the shear.
    """
    stretch = zone.stretch
    inside = (
        between(stations, max(zone.low - shift, stretch.low), min(zone.high + shift, stretch.high)) @ forces
    )
    if not any(stretch.missing):
        return inside
    left = np.clip([stretch.low - zone.low + shift, zone.high + shift - stretch.high], 0, stretch.missing)
    beyond = inside[:, [0, -1]]
    beyond[..., 4] += beyond[..., 2] * left * (-1, 1)
    return np.concatenate([inside, beyond], axis=1)


def critical_range(stations: Floats, shear: Floats, stretch: Stretch, depth: float) -> tuple[float, float]:
    """Where shear is designed for: from d off each column's face, if no load is concentrated before it."""
    span, low, high = stretch
    if high - low < 3 * depth:
        return low, high
    grid, step = np.linspace(low, high, 16, retstep=True)
    spread = np.median(-np.diff(shear @ weights_at(stations, grid, True).T), axis=1, keepdims=True) / step
    found = []
    for face, gap, kind, way in (
        (low, low - span.start, span.ends[0], 1),
        (high, span.end - high, span.ends[1], -1),
    ):
        section = face + way * depth
        weights = between(stations, *sorted((face, section)))[::way]
        near = way * shear @ weights.T
        beyond_spread = -np.diff(near) - spread * np.abs(np.diff(weights @ stations))
        concentrated = np.maximum(beyond_spread, 0).sum(axis=1)
        on_column = _GAP < gap <= stretch.supports and kind != "free"
        smooth = (near >= 0.5 * near[:, :1]).all() and (concentrated <= 0.01 * near[:, 0]).all()
        found.append(section if on_column and (near >= 0).all() and smooth else face)
    return found[0], found[1]


def critical_shear(stations: Floats, shear: Floats, weights: Floats, bounds: tuple[float, float]) -> Floats:
    """The shear at the points that `weights` picks, held at its critical value outside `bounds`."""
    places = weights @ stations
    first = shear @ weights_at(stations, np.array(bounds[:1]), True).T
    last = shear @ weights_at(stations, np.array(bounds[1:]), False).T
    return np.where(places < bounds[0], first, np.where(places > bounds[1], last, shear @ weights.T))
