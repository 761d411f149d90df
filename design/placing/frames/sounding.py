"""The concrete round a member. Storeys repeat, so surroundings that differ by a shift are sounded once."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from analysis.arrays import Floats
from analysis.load_path.pieces import GROUND, TOUCH
from analysis.model.parts import Part
from design.placing.concrete import Concrete, Runs
from design.placing.site import Site

BRIDGED = TOUCH + 1e-3  # a gap that the analysis closed, and that bars cross


def _microns(values: Floats) -> Floats:
    """Whole numbers. The nudge keeps a half from rounding either way."""
    return np.floor(values * 1e6 + 0.6234)


class Soundings:
    """Of one building."""

    def __init__(self, site: Site) -> None:
        self._site, self._parts, pieces = site, site.concrete.parts, site.study.structure.pieces
        self._bounds = np.reshape([part.body.bounds for part in self._parts], (-1, 6)).T.copy()
        self._forms: dict[Part, int] = {}
        self._kinds: dict[object, int] = {}
        self.found: dict[object, Runs] = {}
        self.joined = {key: {key} for key in site.parts}  # by GlobalId: what the analysis joined, and itself
        for joint in site.study.structure.paths.joints:
            if joint.carrier != GROUND:
                first, second = pieces[joint.carried].part.id, pieces[joint.carrier].part.id
                self.joined[first].add(second)
                self.joined[second].add(first)

    def meet(self, first: str, second: str) -> bool:
        """Whether two parts are joined to each other, or to a third."""
        return not self.joined[first].isdisjoint(self.joined[second])

    def round(self, host: str, low: Floats, high: Floats) -> list[Part]:
        """The parts in a box, but for those across a movement joint from the host.

        Each has only its concrete. A beam's slabs stay whole, as they fill the notches cut in it for them.
        """
        inside = ((self._bounds[:3] <= high[:, None]) & (self._bounds[3:] >= low[:, None])).all(axis=0)
        near = [self._parts[index] for index in np.flatnonzero(inside).tolist()]
        met = {part.id for part in near if not part.founding and self.meet(host, part.id)}
        kept = (part for part in near if part.founding or not met.isdisjoint(self.joined[part.id]))
        is_beam = self._site.parts[host].role == "beam"
        return [part if is_beam and part.role == "slab" else self._site.core(part) for part in kept]

    def kind(self, parts: Sequence[Part], origin: Floats) -> int:
        """The same for solids that lie alike about their origins."""
        for part in parts:
            if part not in self._forms:
                body = part.body
                mesh = _microns(body.vertices - body.bounds[0]).tobytes(), body.faces.tobytes()
                self._forms[part] = self._kinds.setdefault(mesh, len(self._kinds))
        shifts = _microns(np.reshape([part.body.bounds[0] for part in parts], (-1, 3)) - origin).tolist()
        layout = frozenset((self._forms[part], *shift) for part, shift in zip(parts, shifts, strict=True))
        return self._kinds.setdefault(layout, len(self._kinds))


class Surroundings:
    def __init__(self, soundings: Soundings, parts: Sequence[Part], origin: Floats) -> None:
        self.parts, self._origin = parts, origin
        self._found, self._kind = soundings.found, soundings.kind(parts, origin)

    @cached_property
    def _concrete(self) -> Concrete:
        return Concrete(self.parts)

    def runs(self, points: Floats, way: Floats, up: Floats, clearance: float, end_cover: float = 0.0) -> Runs:
        """As `Concrete.runs`, to the micron."""
        lines = _microns(np.concatenate([(points - self._origin).ravel(), 1e3 * way, 1e3 * up]))
        key = self._kind, lines.tobytes(), round(clearance, 7), round(end_cover, 7)
        if key not in self._found:
            line, start, end = self._concrete.runs(points, way, up, clearance, end_cover, BRIDGED)
            self._found[key] = Runs(line, _microns(start) / 1e6, _microns(end) / 1e6)
        return self._found[key]
