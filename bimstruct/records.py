"""What is written back into the model for each structural element."""

from dataclasses import replace

import numpy as np
import shapely

from analysis.geometry.shapes import Bar, Panel
from analysis.model.parts import Part
from analysis.roles.review import role_by_class, unmeasured
from analysis.steel.recognise import recognise
from analysis.study import Study
from bimstruct.dossier import Dossier
from bimstruct.statement import Statement
from design.basis import Basis
from design.foundations.proposals import Proposal
from design.results import MemberDesign
from ifc_io.write.record import Material, NewFooting, Record
from ifc_io.write.standard_sets import strength_class


def records_of(dossier: Dossier, statement: Statement) -> list[Record]:
    study, designs, basis = dossier.study, dossier.designs, dossier.basis
    parts, proposals = study.structure.parts, dossier.foundations.proposals
    records = [_record(part, designs[part.id], basis) for part in parts if part.role != "non_structural"]
    records += [
        replace(
            _record(each.part, designs[each.part.id], basis),
            proposed=_new(each, study),
            source=dossier.parts[each.carries].element.source,
        )
        for each in proposals
    ]
    unread = MemberDesign("not_designed", "it has no usable solid")
    missing = [item for item in unmeasured(study.building.elements, parts) if item.global_id not in designs]
    records += [
        Record(item.global_id, role_by_class(item), "other", unread, 0.0, 0.0, source=item.source)
        for item in missing
    ]
    first_pieces = {piece.part.id: piece.index for piece in reversed(study.structure.pieces)}
    return [
        replace(
            one,
            standard=statement.materials.get(one.family, ""),
            load_standards=statement.load_standards,
            not_applied=statement.not_applied,
            first_piece=first_pieces.get(one.global_id, 0),
            mark=dossier.entries.get(one.global_id, {}).get("mark", ""),
            cage=dossier.reinforcement.cages.get(one.global_id, ()),
        )
        for one in records
    ]


def _new(proposal: Proposal, study: Study) -> NewFooting:
    element, block, origin = proposal.part.element, proposal.blocks[0], np.array(study.building.origin)
    plan = shapely.transform(proposal.plan, lambda xy: xy + origin[:2])
    names = element.name, element.type_name, proposal.mark, element.predefined_type
    return NewFooting(*names, plan, block.axes, block.low + origin[2], block.thickness, proposal.carries)


def _record(part: Part, design: MemberDesign, basis: Basis) -> Record:
    bars = [shape for shape in part.shapes if isinstance(shape, Bar)]
    longest = max(bars, key=lambda bar: bar.length, default=None)
    rolled = longest and "yield_MPa" in design.details.get("steel", {})  # not a joist or girt from a table
    boxes = [shape.outline.bounds for shape in part.shapes if isinstance(shape, Panel)]
    return Record(
        global_id=part.id,
        role=part.role,
        family=part.fabric.family,
        design=design,
        unit_weight=part.fabric.unit_weight,
        volume=part.volume,
        concrete_strength=part.fabric.strength if part.concrete else None,
        rebar_strength=basis.rebar,
        section=longest.section if longest else None,
        long_direction="y" if boxes and boxes[0][3] - boxes[0][1] > boxes[0][2] - boxes[0][0] else "x",
        source=part.element.source,
        material=_material(part, design, basis),
        evidence=part.fabric.reason,
        steel=recognise(part, longest, basis.steel.family).shape if longest and rolled else None,
        shapes=part.shapes,
        solid_volume=part.body.volume,
        thickness=0.0 if boxes or not design.bars else float(part.body.box.size.min()),
    )


def _material(part: Part, design: MemberDesign, basis: Basis) -> Material:
    fabric = part.fabric
    name, strength = fabric.name.capitalize(), fabric.strength
    if part.concrete:
        strength = strength or basis.concrete
        name = f"Concrete {strength_class(strength, basis.code.name)}"
    elif checked := design.details.get("steel", {}).get("yield_MPa"):
        name, strength = f"Steel {checked:.4g} MPa", checked * 1e6
    return Material(name[:200], fabric.family, strength, round(fabric.modulus, -6), round(fabric.unit_weight))
