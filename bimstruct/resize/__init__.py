"""Grows what fails, and analyses again until the sizes settle."""

from collections.abc import Mapping
from dataclasses import replace

from analysis.errors import ModelError, SettingsError
from bimstruct.resize.account import entries, findings
from bimstruct.results.numbers import Json
from bimstruct.settings import Settings
from bimstruct.stages import Judged, Steps, judge
from design.placing.building import reinforce
from design.placing.site import Site
from design.resizing.change import Change
from design.resizing.forms import Size
from design.resizing.harm import harm
from design.resizing.members import Members
from design.resizing.plan import Plan
from design.resizing.round import Round
from ifc_io.resize import Reshaper, Unwritable

_GROWING = 8  # rounds in which sizes may grow
_ROUNDS = 11  # the rest only put back what did not help


def resized(first: Judged, settings: Settings, step: Steps) -> tuple[Judged, list[Json]]:
    """The last round, whose reading has the new geometry, and the entries of `resized` in results.json."""
    members = Members(first.study, first.basis.steel.family, first.resolved.options.overrides)
    plan, reshaper = Plan(members), Reshaper(first.reading)

    def round_of(run: Judged, sizes: Mapping[str, Size]) -> Round:
        designs, _ = reinforce(Site(run.study, run.designs, run.foundations, run.basis))  # bars may not fit
        return Round(run.study, run.basis, designs, run.foundations, members, sizes)

    last, now, made = first, round_of(first, {}), list[Change]()
    plan.review(now, growing=True)
    for number in range(1, _ROUNDS + 1):
        while refused := reshaper.refusals(changes := plan.changes()):
            for key, why in refused.items():
                plan.hold(key, members.able(key).drawn, why)
        sizes = plan.sizes()
        if sizes == now.sizes:
            break
        try:
            run = _judged(first, reshaper, changes, settings, step)
            harmful = harm(now, later := round_of(run, sizes))
        except Unwritable as error:
            plan.hold(error.global_id, members.able(error.global_id).drawn, str(error))
            continue
        except (ModelError, SettingsError) as error:
            changed = (key for key in sizes if sizes[key] != now.sizes.get(key))
            harmful = dict.fromkeys(changed, f"the resized model was refused: {error}")
            if not harmful:
                break
        for key, why in harmful.items():
            plan.hold(key, now.size(key), why)
        if not harmful:
            last, now, made = run, later, changes
        if not harmful or plan.sizes() == now.sizes:
            plan.review(now, growing=number < _GROWING)
    return replace(last, findings=(*last.findings, *findings(made, plan, first, last))), entries(made, last)


def _judged(
    first: Judged, reshaper: Reshaper, changes: list[Change], settings: Settings, step: Steps
) -> Judged:
    if not changes:
        return first
    with step("read", f"Drawing {len(changes)} members at new sizes"):
        reading = reshaper.reading(changes)
    return judge(reading, settings, step)
