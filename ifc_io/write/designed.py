"""A model's text with the results added. docs/ifc-output.md lists what is written."""

from collections.abc import Iterator, Sequence
from contextlib import closing

import ifcopenshell
import numpy as np

from ifc_io.read.entities import Entity, Model, instances, text
from ifc_io.read.seal import unsealed
from ifc_io.write.bars import Cages
from ifc_io.write.earlier import may_hold_ours, without_earlier
from ifc_io.write.elements import Elements
from ifc_io.write.materials import Materials
from ifc_io.write.pen import Pen
from ifc_io.write.profiles import Profiles
from ifc_io.write.record import Record
from ifc_io.write.step import StepText
from ifc_io.write.structural.model import AnalysisModel
from ifc_io.write.structural.view import View
from ifc_io.write.tracing import Tracer


def write_designed(
    step_text: str,
    records: Sequence[Record],
    code_name: str,
    *,
    origin: Sequence[float] = (0.0, 0.0, 0.0),
    source: int = 0,
    bars: bool = True,
    view: View | None = None,
) -> str:
    """Replaces what an earlier run added and leaves all else. Records that name no element are skipped.

    `origin` is that of the building's coordinates, in the world's. `source` is this file's number.
    """
    step, model = _cleared(step_text)
    pen, located = Pen(model, step.highest_id + 1), list(_located(model, records, source))
    materials = Materials(pen)
    with closing(Tracer(step.text, 1 / pen.places.scale)) as tracer:
        profiles = Profiles(model, pen.additions, pen.units, tracer)
        targets = Elements(pen, profiles, materials, code_name).write(located)
    cages = Cages(pen, materials, np.array(origin))
    for (record, element), target in zip(located, targets, strict=True):
        # An element that is in two files has its bars in one, or a coordinator would see them twice.
        if bars and record.cage and record.source == source:
            cages.write(record, target, element)
    cages.finish()
    if view:
        elements = {record.global_id: element for record, element in located}
        by_key = {record.global_id: record for record in records}
        AnalysisModel(pen, profiles, materials, np.array(origin)).write(view, by_key, elements)
    return step.extended(pen.additions, seal=True)


def _cleared(step_text: str) -> tuple[StepText, Model]:
    step = StepText(unsealed(step_text))
    model = ifcopenshell.file.from_string(step.text)
    if may_hold_ours(step.text) and (cut := without_earlier(model, step)) is not step:
        return cut, ifcopenshell.file.from_string(cut.text)
    return step, model


def _located(model: Model, records: Sequence[Record], source: int) -> Iterator[tuple[Record, Entity]]:
    """A proposed footing comes with an element that it carries."""
    elements: dict[str, Entity] = {}
    numbered: dict[str, Entity] = {}  # as the reader names those without a GlobalId of their own
    for element in instances(model, "IfcProduct"):
        stated = text(element, "GlobalId")
        elements.setdefault(stated, element)
        numbered[f"{stated}#{element.id()}"] = numbered[f"{stated}#{element.id()}@{source}"] = element
    for _, record in sorted({record.global_id: record for record in records}.items()):
        home = record.proposed.carries if record.proposed else record.global_id
        if found := elements.get(home) or (record.source == source and numbered.get(home)):
            yield record, found
