"""What the results say of the sizes that changed, and of the failures that remain."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from analysis.model.findings import Finding
from analysis.working import MM
from bimstruct.results.numbers import Json
from bimstruct.stages import Judged
from design.resizing.change import Change
from design.resizing.plan import Plan

_UNSETTLED = "the sizes had not settled when the rounds ran out; resize the designed model to go on"
_NO_SIZE = "no larger section mends such a failure"


def entries(changes: Sequence[Change], last: Judged) -> list[Json]:
    parts = {part.id: part for part in last.study.structure.parts}
    return [
        {
            "global_id": change.global_id,
            "name": parts[change.global_id].element.name,
            "role": parts[change.global_id].role,
            "material": parts[change.global_id].fabric.family,
            "before": change.before,
            "after": change.after,
            "before_mm": {each.name: round(each.before / MM, 1) for each in change.dimensions[::-1]},
            "after_mm": {each.name: round(each.after / MM, 1) for each in change.dimensions[::-1]},
            "why": change.why,
        }
        for change in changes
    ]


def findings(changes: Sequence[Change], plan: Plan, first: Judged, last: Judged) -> Iterator[Finding]:
    for change in changes:
        key = change.global_id
        called = plan.members.called(key)
        same = change.before == change.after
        what = f"stays {change.after}, but" if same else f"goes from {change.before} to {change.after}, as"
        message = f"{called[0].upper()}{called[1:]} {what} {change.why}."
        if plan.members.keeps_type_name(key) and not same:
            message += " Its type keeps its name, since the settings select it by that."
        yield Finding("resized", "warning", message, (key,))
    left = defaultdict(list)
    for key, design in sorted(last.designs.items()):
        if design.status == "fail":
            left[plan.why_left(key) or (_UNSETTLED if plan.pursues(key) else _NO_SIZE)].append(key)
        elif design.status != "pass" and key in first.designs and first.designs[key].status == "pass":
            message = f"With the new sizes, {plan.members.called(key)} no longer passes: {design.reason}."
            yield Finding("not_resized", "warning", message, (key,))
    for why, keys in left.items():
        who = plan.members.called(keys[0]) if len(keys) == 1 else f"{len(keys)} members"
        yield Finding("not_resized", "warning", f"Resizing leaves {who} failing: {why}.", tuple(keys))
