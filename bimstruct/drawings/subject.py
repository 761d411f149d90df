"""The building as the drawings see it: in its own axes, with its marks, flags, grid and sheet size."""

import logging
import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cached_property
from typing import TypeVar

import numpy as np
import shapely

from analysis.arrays import Floats
from analysis.geometry.shapes import Bar, Panel
from analysis.loads.place import place_of
from analysis.model.parts import Part
from bimstruct.cutting import Eye
from bimstruct.dossier import Dossier
from bimstruct.drawings.grids import Grid, grid_of
from bimstruct.drawings.lettering import listed, natural
from bimstruct.drawings.measures import Measures, Paper
from bimstruct.drawings.page import room_on
from bimstruct.drawings.primitives import Layer
from bimstruct.drawings.view import View
from design.guard import FAULTS
from design.placing.building import Marked

One = TypeVar("One")

FLAGS = {Layer.FAILS: "FAILS", Layer.NOT_DESIGNED: "NOT DESIGNED", Layer.PROPOSED: "PROPOSED"}
ROUND_A_PLAN = 75.0  # mm, for its grid, dimensions and caption
_log = logging.getLogger("bimstruct")


class Subject:
    def __init__(self, dossier: Dossier) -> None:
        self.dossier, self.measures = dossier, Measures(dossier.presentation.units == "us")
        self.place = place_of(dossier.study.structure, None)
        self.axes = np.eye(3)
        self.axes[:2, :2] = self.place.axes
        marked = (part for part in dossier.parts.values() if self.mark(part))
        self.parts = sorted(
            marked, key=lambda p: (natural(self.mark(p)), *p.body.centroid[::-1].round(2), p.id)
        )
        self.called: set[int] = set()  # the `id` of each group of bars that a view calls up
        self.undrawn: list[str] = []  # the views that could not be made
        self._plans: dict[str, shapely.Geometry] = {}
        self._boxes = np.array([part.body.bounds for part in self.parts]).reshape(-1, 2, 3)
        self._heights = self._boxes[..., 2].T.copy()

    @cached_property
    def bounds(self) -> Floats:
        return self.bounds_of(self.parts) if self.parts else np.zeros((2, 2))

    @cached_property
    def flagged(self) -> list[Part]:
        return [part for part in self.parts if self.flags(part)]

    @cached_property
    def grid(self) -> Grid:
        return grid_of(self.parts, self.dossier.study.building.grids, self.place.axes, self.bounds)

    @cached_property
    def paper(self) -> Paper:
        usual, large = self.measures.papers
        size = np.ptp(self.bounds, axis=0) * 1e3 / self.measures.scales(100)[0] + ROUND_A_PLAN
        return usual if np.all(size <= room_on(usual)) else large

    @property
    def room(self) -> tuple[float, float]:
        return room_on(self.paper)

    def of_role(self, *roles: str) -> list[Part]:
        return [part for part in self.parts if part.role in roles]

    def within(self, points: Floats, reach: float) -> list[Part]:
        low, high = points.min(axis=0) - reach, points.max(axis=0) + reach
        level = np.flatnonzero((self._heights[0] <= high[2]) & (self._heights[1] >= low[2]))
        boxes = self._boxes[level]
        return [
            self.parts[index] for index in level[((boxes[:, 0] <= high) & (boxes[:, 1] >= low)).all(axis=1)]
        ]

    def plan(self, part: Part) -> shapely.Geometry:
        if part.id not in self._plans:
            self._plans[part.id] = self.place.turned(part.body.footprint)
        return self._plans[part.id]

    def bounds_of(self, parts: Iterable[Part]) -> Floats:
        """(2, 2), on plan."""
        points = np.concatenate([part.body.vertices for part in parts]) @ self.axes[:2].T
        return np.array([points.min(axis=0), points.max(axis=0)])

    def cage(self, *parts: Part) -> list[Marked]:
        return [each for part in parts for each in self.dossier.reinforcement.cages.get(part.id, ())]

    def mark(self, part: Part) -> str:
        return self.dossier.entries[part.id]["mark"]

    def flags(self, part: Part) -> list[Layer]:
        """The worst first."""
        entry = self.dossier.entries[part.id]
        status = entry["status"]
        raised = status == "fail", status not in ("pass", "fail"), entry["proposed"]
        return [layer for layer, up in zip(FLAGS, raised, strict=True) if up]

    def reason(self, part: Part) -> str:
        """Why it does not pass."""
        return self.with_marks(self.dossier.entries[part.id]["reason"])

    def with_marks(self, text: str) -> str:
        """In place of GlobalIds."""

        def named(found: re.Match[str]) -> str:
            return self.dossier.entries.get(found[0], {}).get("mark") or found[0]

        return re.sub(r"[\w$]{22}", named, text)

    def marks(self, keys: Iterable[str]) -> str:
        """Of the members with these GlobalIds."""
        return listed(filter(None, (self.dossier.entries.get(key, {}).get("mark") for key in keys)))

    def pen(self, usual: Layer, *parts: Part) -> Layer:
        raised = {layer for part in parts for layer in self.flags(part)}
        return next((layer for layer in FLAGS if layer in raised), usual)

    def tag(self, part: Part, short: bool = False) -> str:
        """Its mark, with its flags."""
        text = " ".join([self.mark(part), *(FLAGS[layer] for layer in self.flags(part))])
        return text.replace("NOT DESIGNED", "(ND)") if short else text

    def tags(self, parts: Iterable[Part]) -> str:
        return listed(map(self.tag, parts))

    def steel(self, part: Part) -> dict[str, str]:
        return self.dossier.entries[part.id].get("steel", {})

    def truss(self, part: Part) -> str:
        """The name of the truss that it belongs to, if any."""
        group = self.steel(part).get("group") or ""
        return group if group.startswith("truss") else ""

    def material(self, part: Part) -> str:
        fabric, entry = part.fabric, self.dossier.entries[part.id]
        stated = entry.get("steel", {}).get("yield_MPa") or entry.get("masonry", {}).get("strength_MPa")
        strength = stated * 1e6 if stated else fabric.strength or self.dossier.basis.concrete * part.cast
        name = " ".join(filter(None, (fabric.special.replace("_", " "), fabric.family))).capitalize()
        return f"{name}, {self.measures.stress(strength)}" if strength else name

    def made_of(self, part: Part) -> str:
        cover = self.dossier.designs[part.id].cover
        return self.material(part) + (f"; cover {self.measures.size(cover)}." if cover else ".")

    def size(self, part: Part) -> str:
        """Its section, or its thickness."""
        entry, size = self.dossier.entries[part.id], self.measures.size
        for kind, key in (("steel", "section"), ("joist", "entry"), ("girt", "entry"), ("deck", "entry")):
            if name := entry.get(kind, {}).get(key):
                return str(name)
        sizes = []
        for shape in part.shapes:
            if isinstance(shape, Panel):
                sizes.append(f"{size(shape.thickness)} thick" + " (mean)" * (not shape.uniform))
            elif shape.section.kind == "circle":
                sizes.append(f"Ø{size(shape.section.width)}")
            else:
                overall = " overall" * (shape.section.kind != "rectangle")
                sizes.append(size(shape.section.width, shape.section.depth) + overall)
        return ", ".join(list(dict.fromkeys(sizes))[:3]) + ", ..." * (len(set(sizes)) > 3)

    def level(self, z: float) -> str:
        return self.measures.level(z + self.dossier.study.building.origin[2])

    def where(self, parts: Sequence[Part]) -> str:
        """On the grid: a column's or pad's centre, or the ends of a run of beams or a wall."""
        points = np.concatenate([_ends(part) for part in parts]) @ self.axes[:2].T
        slack = 0.003 if len(points) == 1 else 0.5
        along = points[:, np.ptp(points, axis=0).argmax()]
        ends = (
            self.grid.name(points[index], self.measures, slack) for index in (along.argmin(), along.argmax())
        )
        return " to ".join(dict.fromkeys(ends))

    def lines_across(self, eye: Eye, low: float, high: float) -> dict[float, str]:
        """The grid lines that an elevation shows between two of its x."""
        return self.grid.along(self.axes[:2] @ eye.origin, self.axes[:2] @ eye.axes[0], low, high)

    def caption(self, view: View, places: Sequence[Sequence[Part]], *notes: str) -> None:
        """For a detail that stands for the members in each of these places."""
        parts, tops = places[0], defaultdict(list)
        for own in sorted(places, key=lambda own: own[0].body.bounds[1, 2].round(3)):
            tops[self.level(max(part.body.bounds[1, 2] for part in own))].append(self.where(own))
        lines = alike(tops, lambda top: frozenset(tops[top]))
        where = "; ".join(f"{', '.join(tops[own[0]])}, top at {', '.join(own)}" for own in lines)
        made = dict.fromkeys(map(self.made_of, parts))
        view.caption(
            self.tags(parts),
            f"{len(places)} thus: {where}.",
            *made,
            *notes,
            layer=self.pen(Layer.NOTE, *parts),
        )

    def stand_for(self, view: View, parts: Iterable[Part], cage: Iterable[Marked]) -> None:
        view.places += 1
        view.members.update(part.id for part in parts)
        self.called.update(id(bars) for _, bars in cage)

    def fitted(self, largest: int, size: Floats, draw: Callable[[View], object]) -> View:
        """At the largest scale at which it fits the sheet. `size` is the least that it will have."""
        scales = self.measures.scales(largest)
        for scale in scales:
            if np.all(np.asarray(size) * 1e3 / scale <= self.room) or scale == scales[-1]:
                draw(view := View(self.measures, scale))
                if np.all(view.size <= self.room):
                    break
        return view

    def attempt(self, name: str, draw: Callable[[], Iterable[One]]) -> list[One]:
        """An odd member loses its view, and the general notes say so."""
        before = set(self.called)
        try:
            return list(draw())
        except FAULTS:
            _log.debug("%s could not be drawn", name, exc_info=True)
            self.undrawn.append(name)
            self.called = before
            return []


def alike(things: Iterable[One], key: Callable[[One], Hashable]) -> list[list[One]]:
    groups = defaultdict(list)
    for thing in things:
        groups[key(thing)].append(thing)
    return list(groups.values())


def _ends(part: Part) -> Floats:
    shapes = part.shapes if part.role in ("beam", "brace", "wall") else ()
    ends = [
        np.array([each.start, each.end])
        if isinstance(each, Bar)
        else each.at(np.array([[each.outline.bounds[0], 0], [each.outline.bounds[2], 0]]))
        for each in shapes
    ]
    return np.concatenate(ends or [part.body.centroid[None]])
