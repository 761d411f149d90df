"""The entry of each element in results.json."""

from collections import defaultdict
from collections.abc import Mapping

import networkx as nx
import numpy as np

from analysis.model.building import Element
from analysis.model.parts import Part
from analysis.roles.review import role_by_class
from analysis.study import Study
from bimstruct.results.cages import cage_entry
from bimstruct.results.forces import base_loads, force_entries
from bimstruct.results.foundations import add_loads, shape_of
from bimstruct.results.graph import SOIL
from bimstruct.results.numbers import Json
from bimstruct.results.sizes import size_of
from design.foundations.building import Foundations
from design.marks import marks_of
from design.placing.building import Reinforcement
from design.quantities import STEEL_DENSITY
from design.results import BarSet, MemberDesign, Status


def element_entries(
    study: Study,
    verdicts: Mapping[str, MemberDesign],
    foundations: Foundations,
    reinforcement: Reinforcement,
    graph: nx.DiGraph,
) -> list[Json]:
    structure = study.structure
    parts = {part.id: part for part in structure.parts}
    pieces = defaultdict(list)
    for piece in structure.pieces:
        if piece.index in structure.paths.graph:
            pieces[piece.part.id].append(piece)
    grounded = nx.ancestors(graph, SOIL) - {piece.part.id for piece in structure.loose}
    bases = base_loads(study)
    entries = []
    for element in study.building.elements:
        key = element.global_id
        entry = _identity(element) | _verdict(verdicts.get(key) or _unmeasured(element))
        entry |= {"grounded": key in grounded, "supported_by": sorted(graph.succ.get(key, ()))}
        if part := parts.get(key):
            entry |= _description(part, study) | force_entries(part, pieces[key], study, bases)
        entries.append(entry)
    for each in foundations.proposals:
        key, origin = each.part.id, np.array(study.building.origin)
        entry = _identity(each.part.element) | _verdict(verdicts[key]) | _description(each.part, study)
        entry |= {
            "proposed": True,
            "grounded": True,
            "supported_by": [SOIL],
            "footing": shape_of(each, origin),
        }
        entries.append(entry | {"axial_kN": {}, "take_down_kN": {}})
    add_loads({entry["global_id"]: entry for entry in entries}, study, foundations)
    marks = marks_of(structure.parts, verdicts, {each.part.id: each.mark for each in foundations.proposals})
    for entry in entries:
        key = entry["global_id"]
        entry["mark"] = marks.get(key, "")
        if "reinforcement" in entry:
            entry["reinforcement"] |= cage_entry(reinforcement, key)
    return sorted(entries, key=lambda entry: entry["global_id"])


def _identity(element: Element) -> Json:
    return {
        "global_id": element.global_id,
        "name": element.name,
        "ifc_class": element.ifc_class,
        "storey": element.storey,
        "role": role_by_class(element),
        "proposed": False,
    }


def _unmeasured(element: Element) -> MemberDesign:
    status: Status = "ignored" if role_by_class(element) == "non_structural" else "not_designed"
    return MemberDesign(status, f"it has no usable solid: {element.fault or 'its body is empty'}")


def _verdict(design: MemberDesign) -> Json:
    governing = design.governing
    return {
        "status": design.status,
        "reason": design.reason,
        "utilization": governing.utilization if governing else None,
        "governing_check": governing.name if governing else None,
        "checks": design.checks,
        **design.details,
    } | (_reinforcement(design) if design.bars else {})


def _reinforcement(design: MemberDesign) -> Json:
    cover = None if design.cover is None else design.cover * 1e3
    details = {"required": dict(design.required), "cover_mm": cover, "bars": list(map(_bars, design.bars))}
    return {"reinforcement": dict(design.provided) | details}


def _bars(bars: BarSet) -> Json:
    def milli(value: float | None) -> float | None:
        return None if value is None else value * 1e3

    entry = {
        "role": bars.role,
        "size": bars.size,
        "label": bars.label,
        "zone": bars.zone,
        "count": bars.count,
        "diameter_mm": milli(bars.diameter),
        "length_m": bars.length,
        "spacing_mm": milli(bars.spacing),
        "effective_depth_mm": milli(bars.effective_depth),
        "anchorage_mm": milli(bars.anchorage),
        "lap_mm": milli(bars.lap),
        "hook_mm": milli(bars.hook),
        "legs": bars.legs,
        "direction": bars.direction,
        "start_m": bars.start,
        "end_m": bars.end,
        "region_m": bars.region,
        "positions_mm": (np.array(bars.positions) * 1e3).round(1) if bars.positions else None,
    }
    return {key: value for key, value in entry.items() if value is not None}


def _description(part: Part, study: Study) -> Json:
    fabric = part.fabric
    material = {
        "family": fabric.family,
        "reason": fabric.reason,
        "special": fabric.special,
        "unit_weight_kN_m3": fabric.unit_weight / 1e3,
        "strength_MPa": fabric.strength and fabric.strength / 1e6,
    }
    entry = {"role": part.role, "role_reason": part.why, "material": material, "weight_kN": part.weight / 1e3}
    if part.role != "non_structural":
        entry["size"] = size_of(part) | {"top_m": part.body.bounds[1, 2] + study.building.origin[2]}
    if fabric.family == "steel":
        entry["steel_kg"] = part.volume * STEEL_DENSITY
    return entry | {"volume_m3": part.volume}
