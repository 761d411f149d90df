"""The closing summary of a run: about one screen of plain text."""

import math
import textwrap
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

Data = Mapping[str, Any]

_WIDTH = 100
_MOST_MEMBERS = 5
_MOST_REASONS = 3
_MOST_WARNINGS = 4
_STATUSES = ("pass", "fail", "not_designed", "load_only", "ignored")
_MOST_LINES = 6
_SITE = ("soil.", "foundations.", "wind.", "snow.", "seismic.")
_NOT_APPLIED, _NOT_CHECKED = "not applied", "not checked"


def printable(text: str) -> str:
    """Text on one line, with whatever a terminal would act on spelt out instead."""
    spaced = (" " if char.isspace() else char for char in text)
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in spaced)


def summarise(data: Data, files: Sequence[Path]) -> str:
    """`data` is the content of results.json, and `files` are the paths written."""
    elements = data["elements"]
    designed = data["command"] == "design"
    sections = {
        "Code": textwrap.wrap("; ".join(dict.fromkeys([data["code"], *data["standards"].values()])), _WIDTH),
        "Assumed": _assumptions(data["assumptions"]),
        "Site assumed": _site(data["assumptions"]),
        "Loads": _loads(data["load_cases"]),
        "Weight": _weight(data["weight"]),
        "Soil": _soil(data.get("soil", {}), elements),
        "Sway": [line for structure in data["structures"][:1] for line in _sway(structure)],
        "Elements": _statuses(elements) if designed else _roles(elements),
        "Not designed": _reasons(elements) if designed else [],
        "Worst": _worst(elements),
        "Errors": _findings(data["findings"], "error", None),
        "Warnings": _findings(data["findings"], "warning", _MOST_WARNINGS),
        "Not checked": _unchecked(data["assumptions"], designed),
        "Resized": [f"{len(data['resized'])} members; each is listed in issues.bcf"]
        if "resized" in data
        else [],
        "Cost": [_cost(data["cost"])] if "cost" in data else [],
        "Files": _files(files),
    }
    margin = max(map(len, sections)) + 2
    return "\n".join(
        f"{'' if index else title:<{margin}}{printable(line)}"
        for title, lines in sections.items()
        for index, line in enumerate(lines)
    )


def in_short(data: Data) -> str:
    """On one line."""
    statuses = Counter(each["status"] for each in data["elements"])
    counts = [f"{statuses[key]} {key}" for key in _STATUSES[:3]] if data["command"] == "design" else []
    errors = sum(each["severity"] == "error" for each in data["findings"])
    return ", ".join([*(counts or [f"{len(data['elements'])} elements"]), f"{errors} error findings"])


def _files(files: Sequence[Path]) -> list[str]:
    """A folder inside the output folder takes one line."""
    depth = min((len(path.parts) for path in files), default=0)
    folders = Counter(path.parent for path in files if len(path.parts) > depth)
    inner = (f"{folder} ({count} files)" for folder, count in folders.items())
    return [*(str(path) for path in files if len(path.parts) == depth), *inner]


def _cost(cost: Data) -> str:
    left = f", without {len(cost['unpriced'])} lines that have no rate" * bool(cost["unpriced"])
    return f"{cost['total']:,.0f} {cost['currency']}".strip() + left


def _clipped(text: str, width: int) -> str:
    return text if len(text) <= width else text[: width - 3] + "..."


def _more(count: int, what: str) -> list[str]:
    return [f"and {count} more {what} in results.json"] if count > 0 else []


def _paragraph(messages: Sequence[str]) -> list[str]:
    """As many whole messages as fit in a few lines."""
    lines: list[str] = []
    for count in range(len(messages)):
        longer = textwrap.wrap(" ".join(messages[: count + 1]), _WIDTH)
        if len(longer) > _MOST_LINES:
            return lines + _more(len(messages) - count, "assumptions")
        lines = longer
    return lines


def _assumptions(assumptions: Iterable[Data]) -> list[str]:
    return _paragraph([item["message"] for item in _chosen(assumptions) if not item["key"].startswith(_SITE)])


def _chosen(assumptions: Iterable[Data]) -> list[Data]:
    return [item for item in assumptions if item["value"] not in (_NOT_APPLIED, _NOT_CHECKED)]


def _site(assumptions: Iterable[Data]) -> list[str]:
    """All of them, by key, since any can change the design."""
    pairs = ((item["key"], item["value"]) for item in _chosen(assumptions) if item["key"].startswith(_SITE))
    words = (f"{key}={value:.4g}" if isinstance(value, float) else f"{key}={value}" for key, value in pairs)
    return textwrap.wrap(", ".join(words), _WIDTH)


def _loads(cases: Data) -> list[str]:
    lines = []
    for name, case in cases.items():
        applied, reaction = case["applied_kN"], case["reaction_kN"]
        total = math.hypot(*applied)
        unbalanced = math.hypot(*(load + support for load, support in zip(applied, reaction, strict=True)))
        difference = f", difference {unbalanced / total:.2%}" if total else ""
        lines.append(f"{name:<11}{total:>9,.1f} kN, reactions {math.hypot(*reaction):>10,.1f} kN{difference}")
    return lines


def _weight(weight: Data) -> list[str]:
    labels = {
        "solids_kN": "solids",
        "analysed_kN": "analysed",
        "foundations_kN": "foundations",
        "set_aside_kN": "set aside",
    }
    return [", ".join(f"{label} {weight[key]:z,.0f} kN" for key, label in labels.items())]


def _soil(soil: Data, elements: Sequence[Data]) -> list[str]:
    if not soil:
        return []
    total, kinds = soil["gravity"], Counter(item["footing"]["kind"] for item in elements if item["proposed"])
    lines = [f"load with foundations {total['load_kN']:,.1f} kN, reaction {total['reaction_kN']:,.1f} kN"]
    proposed = ", ".join(f"{kind} {count}" for kind, count in sorted(kinds.items()))
    return lines + [f"proposed footings: {proposed}"] * bool(kinds)


def _sway(structure: Data) -> list[str]:
    lines = []
    if structure["modes"]:
        x, y = (
            max(structure["modes"], key=lambda mode: mode[key])["period_s"] for key in ("mass_x", "mass_y")
        )
        lines.append(f"periods {x:.2f} s along x and {y:.2f} s along y; {structure['seismic_method']} method")
    rows = [
        (storey["name"], name, case)
        for storey in structure["storeys"]
        for name, case in storey["cases"].items()
    ]
    for what, key, limit in (
        ("drift", "drift_mm", "drift_limit_mm"),
        ("stability", "stability", "stability_limit"),
    ):
        if used := [(case[key] / case[limit], storey, name) for storey, name, case in rows if case[limit]]:
            share, storey, name = max(used)
            lines.append(f"{what} {_ratio(share)} of its limit, beneath {_clipped(storey, 30)} under {name}")
    for title, found in (("irregular", True), ("not evaluated", None)):
        if names := [one["name"] for one in structure["irregularities"] if one["found"] is found]:
            lines += textwrap.wrap(f"{title}: {'; '.join(names)}", _WIDTH)
    return lines


def _statuses(elements: Iterable[Data]) -> list[str]:
    counts = Counter(element["status"] for element in elements)
    return [", ".join(f"{counts[status]} {status.replace('_', ' ')}" for status in _STATUSES)]


def _roles(elements: Sequence[Data]) -> list[str]:
    counts = Counter(element["role"] for element in elements)
    structure = [
        item for item in elements if item["role"] != "non_structural" and item["status"] != "ignored"
    ]
    grounded = sum(element["grounded"] for element in structure)
    by_role = ", ".join(f"{role.replace('_', ' ')} {count}" for role, count in counts.most_common())
    return [
        *textwrap.wrap(by_role, _WIDTH),
        f"{grounded} of {len(structure)} structural elements reach the ground",
    ]


def _reasons(elements: Iterable[Data]) -> list[str]:
    counts = Counter(element["reason"] for element in elements if element["status"] == "not_designed")
    commonest = counts.most_common(_MOST_REASONS)
    lines = [_clipped(f"{count} x {reason}", _WIDTH) for reason, count in commonest]
    return lines + _more(counts.total() - sum(count for _, count in commonest), "with other reasons")


def _worst(elements: Iterable[Data]) -> list[str]:
    rated = [item for item in elements if item["utilization"] is not None or item["status"] == "fail"]
    rated.sort(key=lambda item: (item["status"] != "fail", -(item["utilization"] or 0.0)))
    return [
        f"{_ratio(item['utilization']):>4} {item['status'].replace('_', ' ')}: "
        f'{item["role"]} {item["global_id"]} "{_clipped(item["name"] or "", 30)}", '
        + _clipped(item["governing_check"] or item["reason"] or "", 40)
        for item in rated[:_MOST_MEMBERS]
    ]


def _ratio(utilization: float | None) -> str:
    if utilization is None:
        return "-"
    # A member that fails at 1.004 must not be shown as 1.00.
    return f"{max(utilization, 1.01) if utilization > 1 else utilization:.2f}"


def _findings(findings: Iterable[Data], severity: str, most: int | None) -> list[str]:
    """A line for each kind, with its first message as an example."""
    by_kind = defaultdict(list)
    for finding in findings:
        if finding["severity"] == severity:
            by_kind[finding["kind"]].append(finding["message"])
    kinds = sorted(by_kind, key=lambda kind: (-len(by_kind[kind]), kind))[:most]
    lines = [_clipped(f"{len(by_kind[kind])} x {kind}: {by_kind[kind][0]}", _WIDTH) for kind in kinds]
    return lines + _more(len(by_kind) - len(kinds), "of other kinds")


def _unchecked(assumptions: Sequence[Data], designed: bool) -> list[str]:
    loads = [item["key"] for item in assumptions if item["value"] == _NOT_APPLIED]
    lines = [f"These loads are not applied: {', '.join(loads)}."] if loads else []
    lines += _paragraph([item["message"] for item in assumptions if item["value"] == _NOT_CHECKED])
    return lines if designed else [*lines, "No member's strength is checked: run bimstruct design."]
