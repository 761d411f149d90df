"""An element's solids before its openings are cut, and those openings. The kernel runs in a child process."""

from dataclasses import dataclass

import ifcopenshell
import numpy as np

from analysis.arrays import Floats
from analysis.model.building import Solid
from ifc_io.read.bodies import Bodies
from ifc_io.read.entities import Entity, Model, instances, many, one, text
from ifc_io.read.kernel import Kernel
from ifc_io.read.placements import Misplaced, Placements
from ifc_io.read.units import Units


@dataclass(frozen=True, eq=False)
class Drawn:
    """In world coordinates, less the building's origin."""

    entity: int
    representation: int
    placement: Floats  # 4 x 4
    solids: tuple[Solid, ...]
    openings: tuple["Drawn", ...] = ()


def _by_key(model: Model) -> dict[str, Entity]:
    """As the reader names them: one that shares its GlobalId also has its entity number."""
    found: dict[str, Entity] = {}
    for element in instances(model, "IfcProduct"):
        stated = text(element, "GlobalId")
        found.setdefault(stated, element)
        found[f"{stated}#{element.id()}"] = element
    return found


class Session:
    """What the child process does."""

    def open(self, step: str, origin: tuple[float, float, float]) -> None:
        self._model = ifcopenshell.file.from_string(step)
        units = Units(self._model)
        self._kernel, self._placements = Kernel(self._model, units), Placements(units.length)
        self._bodies, self._elements = Bodies(self._model, self._placements), _by_key(self._model)
        self._shift = np.eye(4)
        self._shift[:3, 3] -= origin

    def drawn(self, key: str, source: int) -> Drawn | None:
        """None unless all of it can be meshed."""
        element = self._elements.get(key.removesuffix(f"@{source}"))
        if element is None:
            return None
        voids = [one(link, "RelatedOpeningElement") for link in many(element, "HasOpenings")]
        openings = (self._drawn(void) for void in voids if void)
        return self._drawn(element, tuple(filter(None, openings)))

    def _drawn(self, product: Entity, openings: tuple[Drawn, ...] = ()) -> Drawn | None:
        representation = next(iter(self._bodies.representations(product)), None)
        if representation is None:
            return None
        try:
            items = self._bodies.body(product, representation).items
            placement = self._placements.world(one(product, "ObjectPlacement", "IfcObjectPlacement"))
        except Misplaced:
            return None
        solids = []
        for shape, matrix in items:
            mesh, at = self._kernel.mesh(shape), self._shift @ matrix
            if mesh.fault:
                return None
            order = -1 if np.linalg.det(at) < 0 else 1
            solids += [Solid(s.vertices @ at[:3, :3].T + at[:3, 3], s.faces[:, ::order]) for s in mesh.solids]
        return Drawn(product.id(), representation.id(), self._shift @ placement, tuple(solids), openings)
