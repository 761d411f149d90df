"""From a calculation file to its result."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

import bimstruct
from analysis.errors import SettingsError
from analysis.model.findings import Assumption
from bimstruct.calc.job import Job, Outcome
from bimstruct.calc.reading import OF_A_BUILDING, Request, read_file, understand
from bimstruct.calc.sheet import worked_sheet
from bimstruct.results.elements import _verdict
from bimstruct.results.numbers import Json, tidy
from bimstruct.settings import resolve
from bimstruct.settings.project import Presentation, Project, presentation_of
from bimstruct.settings.tables import beside
from design.basis import Basis, assumptions
from design.results import combine

_UNCHECKED = Assumption("design.fatigue", "not checked", "Fire, fatigue and vibration are not checked.")
_UNUSED = {
    "steel": {"materials.concrete_MPa", "materials.rebar_MPa"},
    "base": {"materials.rebar_MPa"},
    "masonry": {"materials.concrete_MPa"},
}


@dataclass(frozen=True)
class Calculation:
    """`data` is what `bimstruct calc --json` prints."""

    data: Mapping[str, Any]
    _outcome: Outcome = field(default_factory=Outcome, repr=False, compare=False)
    _shown: Presentation = field(default=Presentation(Project(), ""), repr=False, compare=False)

    @property
    def sheet(self) -> str:
        """The worked sheet, as plain text."""
        return worked_sheet(self.data)

    def html(self) -> bytes:
        """The worked sheet, as a page like the calculation report."""
        from bimstruct.report.calculation import calculation_page

        return calculation_page(dict(self.data), self._outcome, self._shown)

    @property
    def exit_code(self) -> int:
        return int(self.data["status"] not in ("pass", "calculated"))


def calculate(source: Mapping[str, Any] | str | os.PathLike[str]) -> Calculation:
    """Run one member or load calculation, from a TOML file's path or from a mapping of the same keys."""
    if isinstance(source, Mapping):
        return _run(source)
    if not isinstance(source, str | os.PathLike):
        raise SettingsError(f"a calculation must be a file's path or a mapping, not {type(source).__name__}")
    try:
        return _run(read_file(source), source)
    except SettingsError as error:
        raise SettingsError(f"Calculation file {os.fspath(source)}: {error}") from None


def _run(data: Mapping[str, Any], file: str | os.PathLike[str] | None = None) -> Calculation:
    request = understand(beside(data, file) if file else data)
    job = Job(request.settings, resolve(request.settings, imperial=False))
    outcome = request.kind.calculate(request.keys, job)
    given = {key: value for key, value in data.items() if key not in ("kind", "title", "code")}
    shown = presentation_of(job.settings.project, job.settings.report, Path(file or "").name, imperial=False)
    return Calculation(tidy(_document(request, job, outcome) | {"input": _plain(given)}), outcome, shown)


def _plain(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    return list(map(_plain, value)) if isinstance(value, list | tuple) else value


def _document(request: Request, job: Job, outcome: Outcome) -> Json:
    resolved, designs = job.resolved, [*filter(None, [outcome.design]), *outcome.members.values()]
    verdict: Json = {"status": "calculated", "reason": ""}
    if outcome.design:
        verdict = _verdict(outcome.design)
    if outcome.members:
        faults = [f"{name}: {one.reason}" for name, one in outcome.members.items() if one.reason]
        worst = _verdict(combine(designs))
        verdict |= {key: worst[key] for key in ("status", "utilization", "governing_check")}
        verdict["reason"] = "; ".join(filter(None, [verdict["reason"], *faults]))
    return {
        "format": 1,
        "version": bimstruct.__version__,
        "kind": request.kind.name,
        "title": request.title,
        "code": _code(request.kind.material, resolved.basis) if designs else None,
        "load_standard": resolved.site.standard.name if outcome.standard is None else outcome.standard,
        "national": resolved.national if designs or outcome.standard is None else "",
        "assumptions": [asdict(one) for one in _assumptions(request, job, outcome)],
        "warnings": job.warnings,
        "working": [asdict(one) for one in outcome.working],
        "results": _plain(outcome.results),
        "members": [{"name": name} | _verdict(one) for name, one in outcome.members.items()],
        **verdict,
    }


def _code(material: str, basis: Basis) -> str | None:
    return {
        "concrete": basis.code.name,
        "steel": basis.steel.standard,
        "base": f"{basis.steel.standard} with {basis.code.name}",
        "masonry": basis.masonry.standard,
    }[material]


def _assumptions(request: Request, job: Job, outcome: Outcome) -> Iterable[Assumption]:
    """The kind's own come last, and replace any general one with the same key.

    What the settings assume of a building is left to the kind that reads it to pass on.
    """
    resolved, own = job.resolved, {one.key for one in job.assumptions}
    general = [one for one in resolved.assumptions if one.key.partition(".")[0] not in OF_A_BUILDING]
    unused = {"code", "materials.concrete_kN_m3"}
    if request.kind.material != "concrete":
        general.append(_UNCHECKED)
        unused |= _UNUSED[request.kind.material]
    elif outcome.design or outcome.members:
        general += assumptions(resolved.basis)
        unused |= set() if "soil" in request.kind.reads else {"design.base_friction"}
    else:
        general = [one for one in general if one.key.startswith("national.") and outcome.standard is None]
    if request.settings.code is None and outcome.standard != "":
        yield Assumption("code", resolved.code_key, f"Code is {resolved.code_key}, as the file names none.")
    yield from (one for one in general if one.key not in own | unused)
    yield from dict.fromkeys(job.assumptions)
