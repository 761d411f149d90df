"""Steel ends that would stop in the air, as a beam's does between the flanges of a larger column."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np
from manifold3d import Manifold

from analysis.geometry.contact import gap, near_pairs
from analysis.geometry.mesh import to_world
from analysis.geometry.outline import extruded
from analysis.load_path.pieces import CLOSABLE, TOUCH
from design.resizing.change import Rolled
from design.resizing.sections import SteelForm

_SLACK = 0.005  # m by which a gap may widen
_FIT = 2e-4
_TRIES = 6


def reaching(forms: Mapping[str, SteelForm], resized: Mapping[str, Rolled]) -> dict[str, Rolled]:
    """The members that must be longer, to come as near to each neighbour as they were."""
    keys, longer = sorted(forms), dict[str, Rolled]()

    def rolled(key: str) -> Rolled:
        return longer.get(key) or resized.get(key) or forms[key].rolled(forms[key].drawn)

    def solid(key: str) -> Manifold:
        changed = key in longer or key in resized
        return _solid(rolled(key), forms[key]) if changed else forms[key].part.body.solid

    for i, j in near_pairs([forms[key].part.body for key in keys], TOUCH):
        a, b = keys[i], keys[j]
        if not resized.keys() & {a, b} or (was := gap(forms[a].part.body, forms[b].part.body, TOUCH)) > TOUCH:
            continue
        if (apart := solid(a).min_gap(solid(b), CLOSABLE)) <= was + _SLACK:
            continue
        for key, other, end in _ends(forms[a], forms[b]):
            trial, left = rolled(key), apart
            for _ in range(_TRIES):
                trial = _longer(trial, forms[key], end, left - was)
                if (left := _solid(trial, forms[key]).min_gap(solid(other), CLOSABLE)) <= was + _FIT:
                    longer[key] = trial
                    break
            if left <= was + _FIT:
                break
    return longer


def _ends(first: SteelForm, second: SteelForm) -> Iterator[tuple[str, str, int]]:
    """The end of each that is nearer to the other. A column is the last to be lengthened."""
    for one, other in sorted(
        ((first, second), (second, first)), key=lambda pair: pair[0].part.role == "column"
    ):
        ends = np.array([one.bar.start, one.bar.end])
        feet = other.bar.at(np.clip(other.bar.along(ends), 0, other.bar.length))
        distances = np.linalg.norm(ends - feet, axis=1)
        if distances.min() < other.bar.section.depth + other.bar.section.width + CLOSABLE:
            yield one.part.id, other.part.id, int(distances.argmin())


def _longer(member: Rolled, form: SteelForm, end: int, more: float) -> Rolled:
    move = form.bar.axes[0] * more * (1 if end else -1)
    cuts = tuple((point + move * (normal @ move > 0), normal) for point, normal in member.cuts)
    return replace(member, start=member.start + move * (not end), length=member.length + more, cuts=cuts)


def _solid(member: Rolled, form: SteelForm) -> Manifold:
    axes = np.array([*member.across, form.bar.axes[0]])
    solid = to_world(extruded(member.shape.outline, 0.0, member.length), member.start, axes)
    for point, normal in member.cuts:
        solid = solid.trim_by_plane(tuple(-normal), -float(normal @ point))
    return solid
