"""What the child process does. Only it imports ifcopenshell."""

from pathlib import Path

import ifcopenshell

from analysis.model.findings import Finding
from ifc_io.read.elements import Catalogue
from ifc_io.read.entities import Model
from ifc_io.read.grids import grid_axes
from ifc_io.read.ifcxml import to_step
from ifc_io.read.integrity import check_cycles, damaged_products
from ifc_io.read.kernel import Kernel
from ifc_io.read.parsing import fit_schema, parse
from ifc_io.read.survey import Mesh, Shape, Survey
from ifc_io.read.units import Units
from ifc_io.write.earlier import may_hold_ours, without_earlier
from ifc_io.write.step import StepText


class Session:
    """`survey` or `open` comes first; `mesh` then works on that model."""

    def survey(self, path: Path, schema: str | None, source: int, taken: set[str]) -> Survey:
        """Describes the file at `path`, which is STEP text of that schema or else XML."""
        mended = _finish_text(path, schema)
        model, gaps, complaints = parse(path)
        if _cut_earlier(path, model):
            model, gaps, _ = parse(path)
        check_cycles(model)
        units = Units(model)
        self._kernel = Kernel(model, units)
        catalogue = Catalogue(model, units, source, taken, damaged_products(model, gaps))
        found, spaces = catalogue.elements(), catalogue.spaces()
        return Survey(
            schema=model.schema,
            unit=units.length,
            elements=tuple(element for element, _ in found),
            bodies=tuple(body for _, body in found),
            storeys=tuple(catalogue.storeys()),
            spaces=tuple(space for space, _ in spaces),
            rooms=tuple(body for _, body in spaces),
            findings=(*mended, *complaints, *catalogue.findings()),
            grids=tuple(grid_axes(model, units.length)),
        )

    def open(self, path: Path) -> None:
        model = ifcopenshell.open(path, ".ifc")
        self._kernel = Kernel(model, Units(model))

    def mesh(self, shape: Shape) -> Mesh:
        return self._kernel.mesh(shape)


def _cut_earlier(path: Path, model: Model) -> bool:
    """Rewrites the file without what an earlier run added, if it holds any of that."""
    step = StepText(path.read_bytes().decode("ascii"))
    if not may_hold_ours(step.text) or (cut := without_earlier(model, step)) is step:
        return False
    path.write_bytes(cut.text.encode("ascii"))
    return True


def _finish_text(path: Path, schema: str | None) -> list[Finding]:
    """The steps of normalising that need the schema. They rewrite the file."""
    if schema is None:
        text, findings = to_step(path.read_bytes())
    else:
        text, findings = fit_schema(path.read_bytes().decode("ascii"), schema)
    path.write_bytes(text.encode("ascii"))
    return findings
