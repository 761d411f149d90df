"""results.json as a whole."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict

import networkx as nx
import orjson

from analysis.forces.storeys import by_analysis, by_take_down, cuts
from analysis.model.findings import Assumption, Finding
from analysis.study import Study
from bimstruct.results.cages import bar_marks
from bimstruct.results.elements import element_entries
from bimstruct.results.foundations import soil_entry
from bimstruct.results.lateral import lateral_entries
from bimstruct.results.loads import load_entries
from bimstruct.results.numbers import Json, kilo_by_case, tidy
from bimstruct.statement import Statement
from design.basis import Basis
from design.foundations.building import Foundations
from design.placing.building import Reinforcement
from design.results import MemberDesign

FORMAT = 1
_SEVERITIES = ("error", "warning", "info")


def in_order(findings: Sequence[Finding]) -> list[Finding]:
    return sorted(
        findings,
        key=lambda item: (_SEVERITIES.index(item.severity), item.kind, item.global_ids, item.message),
    )


def document(
    study: Study,
    verdicts: Mapping[str, MemberDesign],
    foundations: Foundations,
    reinforcement: Reinforcement,
    graph: nx.DiGraph,
    basis: Basis,
    statement: Statement,
    findings: Sequence[Finding],
    assumptions: Sequence[Assumption],
) -> Json:
    """All but `command`, `run`, and the quantities and costs."""
    return tidy(
        {
            "format": FORMAT,
            "code": basis.code.name,
            "standards": dict(statement.standards),
            "elements": element_entries(study, verdicts, foundations, reinforcement, graph),
            "bar_marks": bar_marks(reinforcement),
            **soil_entry(study, foundations),
            **load_entries(study, study.response.combinations if study.response else basis.combinations),
            **lateral_entries(study),
            "storeys": _storeys(study),
            "weight": {f"{key}_kN": value / 1e3 for key, value in asdict(study.weights).items()},
            "findings": [asdict(finding) for finding in findings],
            "assumptions": [asdict(assumption) for assumption in assumptions],
        }
    )


def _storeys(study: Study) -> list[Json]:
    return [
        {
            "name": name,
            "z_m": level + study.building.origin[2],
            "take_down_kN": kilo_by_case(by_take_down(study.structure, study.take_down, level)),
        }
        | ({"analysis_kN": kilo_by_case(by_analysis(study.forces, level))} if study.forces else {})
        for name, level in cuts(study.structure, study.building.storeys)
    ]


def json_bytes(data: Json) -> bytes:
    try:
        return orjson.dumps(
            data, option=orjson.OPT_INDENT_2 | orjson.OPT_SORT_KEYS | orjson.OPT_APPEND_NEWLINE
        )
    except orjson.JSONEncodeError:  # a name holds half of a surrogate pair
        text = json.dumps(data, indent=2, sort_keys=True, ensure_ascii=False, allow_nan=False)
        return (text + "\n").encode(errors="replace")
