"""The forces that a masonry wall of the model is designed for.

Masonry cannot have the tension and the fixed base of the elastic model. Its forces in plane are therefore
resultants, and a wall that floors prop spans between them under the loads on its face.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
import shapely

from analysis.arrays import Floats
from analysis.forces.masonry_demand import LEVELS, Anchorage, MasonryWall, Opening, Pier, Seat, Strip
from analysis.forces.masonry_holds import Bearer, Holds, Storey, is_wall
from analysis.forces.masonry_openings import Soffit
from analysis.forces.member_cases import MemberCases
from analysis.forces.piers import WallSection, wall_sections
from analysis.forces.solved import Forces
from analysis.forces.walls_restraint import others
from analysis.lateral.directions import SEISMIC, SEISMIC_TORSION
from analysis.load_path.pieces import Joint, Piece
from analysis.loads.applied import CASES
from analysis.loads.rules import IMPERFECTIONS

_WIDTH = 2.0  # m: the least width of a strip in a long pier, over which a storey spreads a point load
_STUB = 0.5  # m: a lower pier is a step in the wall's outline
_NEAR = 0.3  # m
_COURSE = 0.25  # m of masonry that lie on the highest bed joint
_SLOPING = 0.1
_LASTING = ("earth", "surcharge", "water")
_SLIGHT = 100.0  # Nm/m


def masonry_forces(
    wall: Piece, forces: Forces, cases: MemberCases, bare: Sequence[Soffit], acceleration: float = 0.0
) -> MasonryWall:
    """`acceleration` is that of the wall's own mass in an earthquake, in g."""
    reading = _Reading(wall, forces, cases, acceleration)
    left, low, right, high = wall.panel.outline.bounds
    openings = (
        Opening(
            f"u = {each.left:.2f} to {each.right:.2f} m, v = {each.level:.2f} m",
            each.right - each.left,
            each.depth,
            cases(forces.likeness @ each.load, 0.0) / (each.right - each.left),
            (each.left, each.level),
        )
        for each in bare
    )
    return MasonryWall(
        reading.holds.thickness,
        tuple(strip for section in reading.sections for strip in reading.strips(section)),
        tuple(reading.piers()),
        tuple(reading.seats()),
        tuple(reading.anchorages()),
        tuple(openings),
        right - left,
        high - low,
    )


class _Reading:
    def __init__(self, wall: Piece, forces: Forces, cases: MemberCases, acceleration: float) -> None:
        self.wall, self.forces, self.cases, self.holds = wall, forces, cases, Holds(wall, forces)
        self.sections = [each for each in wall_sections(wall, forces) if each.kind == "pier"]
        self.weight = wall.part.fabric.unit_weight * wall.panel.thickness
        self.inertia = acceleration * self.weight
        self.length = wall.panel.outline.bounds[2] - wall.panel.outline.bounds[0]
        member, count = forces.analytical.panels[wall.index], len(forces.likeness)
        self.shells, self.cells = forces.shells(wall.index), shapely.polygons(member.corners)
        self.boxes = shapely.bounds(self.cells)
        normal = wall.panel.axes[2]
        self.pressure = forces.loads.shell[:count, forces.analytical.elements[wall.index]] @ normal
        self.pushes = forces.loads.nodal[:count, forces.analytical.nodes[wall.index], :3] @ normal
        self.nodes = member.mesh.points
        names = np.array([*cases.named, *[SEISMIC[0]] * (count - len(cases.named))])
        self.dead = (names == CASES[0]).astype(float)
        self.lasting = np.isin(names, _LASTING)
        self.gravity = forces.likeness.sum(axis=1) != 0
        apart = np.isin(names, SEISMIC + SEISMIC_TORSION + IMPERFECTIONS)
        self.pressure[apart], self.pushes[apart] = (
            0.0,
            0.0,
        )  # `inertia` and the least eccentricity stand for them
        self._bearers: dict[Storey, Bearer] = {}

    def _mean(self, component: int, box: tuple[float, float, float, float]) -> Floats | None:
        shares = shapely.area(shapely.clip_by_rect(self.cells, *box))
        return self.shells[..., component] @ shares / shares.sum() if shares.sum() > 1e-6 else None

    def _abreast(self, section: WallSection) -> list[WallSection]:
        level = (section.bounds[1] + section.bounds[3]) / 2
        return [each for each in self.sections if each.bounds[1] <= level <= each.bounds[3]]

    def _tributary(self, section: WallSection) -> tuple[float, float]:
        """To the middle of the opening on each side, or to the wall's end."""
        left, _, right, _ = section.bounds
        edges = [each.bounds for each in self._abreast(section) if each is not section]
        start, _, end, _ = self.wall.panel.outline.bounds
        return (
            max(((each[2] + left) / 2 for each in edges if each[0] < left), default=start - 0.01),
            min(((each[0] + right) / 2 for each in edges if each[0] > left), default=end + 0.01),
        )

    def _over(self, u: float, v: float) -> float:
        """The height of unbroken masonry above a point."""
        chords = self.wall.panel.outline.intersection(shapely.LineString([(u, v), (u, v + 1e3)]))
        return sum(each.length for each in shapely.get_parts(chords) if each.bounds[1] < v + 0.05)

    def strips(self, section: WallSection) -> Iterator[Strip]:
        left, low, right, high = section.bounds
        edges = np.linspace(left, right, max(int(section.length / _WIDTH), 1) + 1)
        reaches = np.concatenate([[(outer := self._tributary(section))[0]], edges[1:-1], [outer[1]]])
        joined = any(left - _NEAR < u < right + _NEAR for u, _ in self.holds.beside((low + high) / 2))
        at_opening = len(self._abreast(section)) > 1 or high - low > _STUB
        foot, head = (section.forces[:, end] / section.length for end in (0, 1))
        for (start, end), reach in zip(pairwise(edges), pairwise(reaches), strict=True):
            u = (start + end) / 2
            storey = self.holds.storey(u, (low + high) / 2)
            held = self.holds.restraint(storey, section.bounds, u)
            if storey not in self._bearers:
                self._bearers[storey] = self.holds.bearer(storey)
            bearer = self._bearers[storey]
            axial = -np.column_stack([head[:, 0], (head[:, 0] + foot[:, 0]) / 2, foot[:, 0]])
            if len(edges) > 2:
                for column, (a, b) in enumerate(pairwise(np.linspace(high, low, 4))):
                    local, whole = self._mean(1, (start, b, end, a)), self._mean(1, (left, b, right, a))
                    if local is not None and whole is not None:
                        axial[:, column] -= local - whole
            own = self._over(u, (low + high) / 2) + (high - low) * np.array([-0.5, 0, 0.5])
            levels = np.clip((np.linspace(low, high, LEVELS) - storey.foot) / storey.height, 0, 1)
            spanning, shears = (each / (end - start) for each in self._spanning(storey, reach, levels))
            retains, across = bool(np.abs(shears[self.lasting]).sum() > _SLIGHT), np.zeros(len(axial))
            if not held.propped:
                spanning = np.linspace(foot[:, 4], head[:, 4], LEVELS, axis=1)
                shears = np.column_stack([head[:, 3], foot[:, 3]])
                across = self._across((start, low, end, high)) if held.sides else across
            place = f"{section.label}, u = {start:.2f} to {end:.2f} m" if len(edges) > 2 else section.label
            yield Strip(
                place,
                held,
                self.cases(axial),
                self.cases(np.outer(self.dead, self.weight * np.maximum(own, _COURSE))),
                self.cases(spanning, 0.0),
                levels,
                self.cases(shears, 0.0),
                self.cases(bearer.fixing, 0.0) * held.propped / sum(e.length for e in self._abreast(section)),
                self.cases(across, 0.0),
                bearer.eccentricity,
                bearer.end_span,
                storey.on_floor,
                section.length * self.holds.thickness if at_opening and not joined else np.inf,
                retains,
                self.inertia * np.ptp(reach) / (end - start)
                if len(self._abreast(section)) > 1
                else self.inertia,
            )

    def _across(self, box: tuple[float, float, float, float]) -> Floats:
        """Under each sideways load, the greatest horizontal moment of any half metre of the strip."""
        left, low, right, high = box
        edges = np.linspace(left, right, int((right - left) / 0.5) + 2)
        found = [self._mean(3, (start, low, end, high)) for start, end in pairwise(edges)]
        means = np.array([each for each in found if each is not None] or [np.zeros(len(self.shells))])
        return np.take_along_axis(means, np.abs(means).argmax(axis=0)[None], axis=0)[0] * ~self.gravity

    def _spanning(self, storey: Storey, reach: tuple[float, float], levels: Floats) -> tuple[Floats, Floats]:
        """The moments of a simple span under the loads on its face, and its reactions at head and foot."""
        bands = np.linspace(storey.foot, storey.foot + storey.height, 17)
        loads, places = [], []
        for low, high in pairwise(bands):
            shares = shapely.area(shapely.clip_by_rect(self.cells, reach[0], low, reach[1], high))
            loads.append(self.pressure @ shares)
            places.append((low + high) / 2)
        u, v = self.nodes.T
        inside = (u >= reach[0]) & (u < reach[1]) & (v > bands[0]) & (v < bands[-1])
        pushes = np.column_stack([*loads, self.pushes[:, inside]])
        at = (np.concatenate([places, v[inside]]) - storey.foot)[:, None] / storey.height
        influence = storey.height * np.minimum(at, levels) * (1 - np.maximum(at, levels))
        return pushes @ influence, pushes @ np.hstack([at, 1 - at])

    def _is_thrust(self) -> bool:
        """Whether anything that slopes meets the wall, or a floor on it."""
        near = [other for _, other in others(self.wall, self.forces) if other and other.part.framed]
        floors = [other for other in near if other.role == "slab"]
        near += [each for floor in floors for _, each in others(floor, self.forces) if each]
        rises = (each.bar.axes[0, 2] if each.is_bar else each.panel.axes[2, 2] for each in near)
        return any(_SLOPING < abs(rise) < (1 - _SLOPING**2) ** 0.5 for rise in rises)

    def piers(self) -> Iterator[Pier]:
        """Cracking sheds gravity's frame action in plane. The piers share the net shear of a thrust."""
        tallest = max((each.bounds[3] - each.bounds[1] for each in self.sections), default=0.0)
        thrust = self._is_thrust()
        for section in self.sections:
            left, low, right, high = section.bounds
            if high - low < min(_STUB, tallest):
                continue
            axial, shear, moment = (section.forces[:, ::-1, each].copy() for each in range(3))
            row = self._abreast(section)
            net = np.sum([each.forces[self.gravity, :, 1].mean(axis=1) for each in row], axis=0) * thrust
            share = section.length**2 / sum(each.length**2 for each in row)
            shear[self.gravity] = share * net[:, None]
            if not thrust or len(row) > 1 or any(self.holds.beside((low + high) / 2)):
                moment[self.gravity] = 0.0
            own = self._over((left + right) / 2, (low + high) / 2) + (high - low) * np.array([-0.5, 0.5])
            yield Pier(
                section.label,
                section.length,
                self.cases(-axial),
                self.cases(shear, 0.0),
                self.cases(moment, 0.0),
                self.cases(-axial * self.gravity[:, None]),
                self.cases(np.outer(self.dead, self.weight * section.length * np.maximum(own, _COURSE))),
            )

    def seats(self) -> Iterator[Seat]:
        wall, thickness = self.wall, self.holds.thickness
        left, low, right, _ = wall.panel.outline.bounds
        for joint, other in others(wall, self.forces):
            if other is None or joint.is_line or other.role == "slab" or other.part.founding:
                continue
            if is_wall(other) and any(
                each.is_line for each in self._bearings(self.forces.pieces[joint.carried])
            ):
                continue  # the upper wall lies on something else, and only crosses the lower
            along, across = max(2 * other.half(wall.panel.axes[0]), 0.05), thickness
            if other.is_bar and abs(other.bar.axes[0] @ wall.panel.axes[0]) > 0.7:
                across = min(2 * other.half(wall.panel.axes[2]), thickness)
                along = max(other.plan.intersection(wall.plan).area / across, thickness, 0.15)
            elif (seat := other.plan.intersection(wall.plan).area / along) > 0.02:
                across = min(seat, thickness)
            u, v, _ = wall.panel.local(joint.on(wall.index))[0]
            near, far = np.sort(np.maximum(np.array([u - left, right - u]) - along / 2, 0))
            force = self.forces.lift(wall.index, joint) * (1 if joint.carried == wall.index else -1)
            height = max(min(v - low, self.holds.storey(u, v - _NEAR).height), 0.05)
            place = f"{other.role} at u = {u:.2f} m, v = {v:.2f} m"
            yield Seat(place, along, across, self.cases(force, 0.0), near, far, height)

    def _bearings(self, piece: Piece) -> list[Joint]:
        return [
            each for each in self.forces.around[piece.index] if each.carried == piece.index and each.bearing
        ]

    def anchorages(self) -> Iterator[Anchorage]:
        wall, forces = self.wall, self.forces
        joints = [(joint, other) for joint, other in others(wall, forces) if other and other.part.framed]
        above = [joint for joint, other in joints if other.upright and joint.bearing]
        ballast = sum(-forces.lift(wall.index, joint) for joint in above if joint.carrier == wall.index)
        for index, other in {other.index: other for _, other in joints if not is_wall(other)}.items():
            own = [joint for joint in forces.around[index] if joint.carried == index]
            if not own:
                continue
            whole = self.cases(np.sum([forces.lift(index, joint) for joint in own], axis=0), 0.0)
            on = [
                joint for joint in own if joint.carrier == wall.index and (joint.bearing or not other.upright)
            ]
            if under := [joint for joint in self._bearings(wall) if joint.carrier == index]:
                bearing = self.cases(np.sum([forces.lift(wall.index, joint) for joint in under], axis=0), 0.0)
                yield Anchorage(f"{other.role} beneath it", bearing, whole, bearing[:, None], self.length)
            if on:
                level = wall.panel.local(on[0].on_carrier)[:, 1].mean()
                over = wall.panel.outline.intersection(shapely.box(-1e4, level, 1e4, 1e4)).area * self.weight
                held = (over * self.dead + ballast) * min(
                    sum(each.length for each in on) + _WIDTH, self.length
                )
                held = held / self.length * (not other.upright)
                bearing = np.sum([forces.lift(index, joint) for joint in on], axis=0)
                rigid = (other.is_bar or other.part.concrete) and not other.upright
                tipping = self._tipping(other, own, on) if rigid else np.empty(0)
                yields = not tipping.size
                tipping = tipping if tipping.size else bearing[:, None]
                if len(on) == len(own):  # nothing else holds it, so it presses no harder than its lighter end
                    bearing = tipping[:, tipping[0].argmin()]
                yield Anchorage(
                    f"{other.role} at v = {level:.2f} m",
                    self.cases(bearing + held, 0.0),
                    whole,
                    self.cases(tipping + held[:, None], 0.0),
                    min(sum(each.length for each in on) + _WIDTH / 2, self.length),
                    yields,
                )

    def _tipping(self, floor: Piece, own: Sequence[Joint], on: Sequence[Joint]) -> Floats:
        """(cases, edges): its load on this wall, were it to turn about each outer edge of its supports."""
        points = np.vstack([joint.on_carried for joint in own])
        here, found = np.vstack([joint.on_carried for joint in on])[:, :2], []
        for start, inward in _edges(points[:, :2]):
            if (arm := ((here - start) @ inward).max()) > _NEAR:
                pivot = np.append(start, points[:, 2].mean())
                moment = np.sum([self.forces.on(floor.index, joint, pivot)[:, 3:5] for joint in own], axis=0)
                found.append(moment @ np.array([inward[1], -inward[0]]) / arm)
        return np.transpose(found)


def _edges(points: Floats) -> Iterator[tuple[Floats, Floats]]:
    """A point on each edge of their hull and its inward normal; for points in a row, on its two ends."""
    hull = shapely.multipoints(points).convex_hull
    if hull.area > _NEAR * hull.length / 2:
        for start, end in pairwise(shapely.get_coordinates(shapely.geometry.polygon.orient(hull))):
            along = (end - start) / np.linalg.norm(end - start)
            yield start, np.array([-along[1], along[0]])
        return
    along = np.linalg.svd(points - points.mean(axis=0))[2][0]
    for way in (along, -along):
        yield points[(points @ way).argmin()], way
