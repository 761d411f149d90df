"""The two runs, design and check, from the model to the files."""

import gc
import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Literal, TypeAlias

import numpy as np

from analysis.assumptions import assumptions as analysis_assumptions
from analysis.fem.threads import one_thread
from analysis.model.findings import Assumption, Finding
from analysis.study import Study
from bimstruct import __version__
from bimstruct.contents import Contents
from bimstruct.deliverables import made_now, makers, names
from bimstruct.dossier import Dossier
from bimstruct.output import check_folder
from bimstruct.result import Result
from bimstruct.results import end_forces
from bimstruct.results.costs import costs_of
from bimstruct.results.document import document, in_order, json_bytes
from bimstruct.results.foundations import assumptions_of, findings_of
from bimstruct.results.graph import graphml, load_path_graph
from bimstruct.results.numbers import tidy
from bimstruct.settings import Resolved, Settings, load_settings
from bimstruct.settings.cost import terms_of
from bimstruct.settings.project import presentation_of
from bimstruct.stages import Judged, Progress, Steps, judge
from bimstruct.statement import Statement, statement_of
from design.basis import assumptions as design_assumptions
from design.foundations.building import Foundations
from design.placing.building import Reinforcement, reinforce
from design.placing.site import Site
from design.results import MemberDesign
from design.steel.framing.given import ASSUMPTIONS
from ifc_io.read import Source, read
from ifc_io.write.bcf import bcf_bytes

PathName: TypeAlias = str | os.PathLike[str]
SettingsSource: TypeAlias = Settings | Mapping[str, Any] | PathName | None

_SELDOM = 200_000
_RESULTS, _ISSUES, _GRAPH = "results.json", "issues.bcf", "load_path.graphml"


@dataclass(frozen=True)
class _Order:
    command: Literal["design", "check"]
    sources: Sequence[Source]
    settings: SettingsSource
    out: PathName | None
    scene: bool
    code: str | None = None
    bars: bool = True
    resize: bool = False


def design(
    model: Source,
    settings: SettingsSource = None,
    *,
    code: str | None = None,
    companions: Sequence[Source] = (),
    out: PathName | None = None,
    progress: Progress | None = None,
    bars: bool = True,
    resize: bool = False,
    scene: bool = False,
) -> Result:
    """Find the structure in an IFC model, analyse it and design its members.

    `model` and each of the `companions`, which are other models of the same building, is a path or an open
    `ifcopenshell.file`, and is never changed. `settings` is a TOML file's path, a mapping with the same keys
    or a `Settings`; `code` comes before the code in it. Files are written only if `out` names a folder.
    `progress` is told of each step. Without `bars` the designed model has no 3D bars. With `resize`, failing
    sections grow until they pass. `scene` adds the geometry that the Blender add-on draws.

    Raises a `BimstructError` for input that cannot be used.
    """
    return _run(
        _Order("design", [model, *companions], settings, out, scene, code, bars, resize), Steps(progress)
    )


def check(
    model: Source,
    settings: SettingsSource = None,
    *,
    companions: Sequence[Source] = (),
    out: PathName | None = None,
    progress: Progress | None = None,
    scene: bool = False,
) -> Result:
    """Find the structure and its load path, and take its loads down. The arguments are those of `design`."""
    return _run(_Order("check", [model, *companions], settings, out, scene), Steps(progress))


@contextmanager
def _collecting_seldom() -> Iterator[None]:
    """A run makes millions of objects that last, and Python would search them all for cycles many times."""
    usual = gc.get_threshold()
    gc.set_threshold(_SELDOM)
    try:
        yield
    finally:
        if usual[0] != _SELDOM:  # else a run on another thread puts it back
            gc.set_threshold(*usual)


@_collecting_seldom()
@one_thread()
def _run(order: _Order, step: Steps) -> Result:
    designing, sources = order.command == "design", order.sources
    given = load_settings(order.settings, order.code)
    terms = terms_of(given.cost) if designing else None
    tables = (given.cost.rates, given.tables.deck, given.tables.joists, given.tables.girts)
    inputs = tuple(filter(None, map(_path, (*sources, order.settings, *tables))))
    if order.out is not None:
        check_folder(Path(order.out), [*names(designing, len(sources)), _RESULTS, _ISSUES, _GRAPH], inputs)
    with step("read", "Reading the model"):
        reading = read(sources)
    run, extra = judge(reading, given, step, designing), {}
    if order.resize:
        from bimstruct.resize import resized

        run, extra["resized"] = resized(run, given, step)
    study, foundations, designs, reinforcement = run.study, run.foundations, run.designs, Reinforcement()
    if designing:
        with step("design", "Placing the bars"):
            designs, reinforcement = reinforce(Site(study, designs, foundations, run.basis))
    with step("write", "Writing the results"):
        statement, name = statement_of(study, run.resolved), (_path(sources[0]) or Path("model.ifc")).name
        graph = load_path_graph(study, designs, foundations, statement)
        of_soil = findings_of(study, run.resolved, foundations)
        parts = study.structure.parts
        costs, unpriced = costs_of(parts, foundations, designs, reinforcement, run.basis.concrete, terms)
        findings = in_order(
            [*study.findings, *run.findings, *reinforcement.findings, *of_soil, *unpriced, statement.finding]
        )
        assumed = _assumptions(run, statement, designing)
        data = document(
            study, designs, foundations, reinforcement, graph, run.basis, statement, findings, assumed
        )
        data |= {"command": order.command, **costs, **tidy(extra)}
        made = {_ISSUES: _bcf(study, foundations, findings, name), _GRAPH: graphml(graph)}
        made |= end_forces.schedule(data["elements"])
    shown = presentation_of(given.project, given.report, name, reading.building.imperial)
    dossier = Dossier(data, study, designs, foundations, reinforcement, run.basis, shown)
    # With no folder to write to, a file is made when it is first read, and that time is not counted.
    later = makers(dossier, run.reading.texts, statement, bars=order.bars, scene=order.scene)
    if order.out is not None:
        made, later = made | made_now(later, step), {}
    unknowns = study.forces.solution.unknowns if study.forces else 0
    data = data | {"run": {"version": __version__, "unknowns": int(unknowns), "seconds": step.seconds}}
    result = Result(data, graph, Contents({**made, _RESULTS: json_bytes(data)}, later), inputs=inputs)
    return result if order.out is None else replace(result, files=result.write(order.out))


def _assumptions(run: Judged, statement: Statement, designing: bool) -> tuple[Assumption, ...]:
    resolved = run.resolved
    return (
        *resolved.assumptions,
        *(resolved.of_earth if "earth" in statement.standards and resolved.site.soil.applied else ()),
        *assumptions_of(resolved, run.foundations),
        *_of_materials(resolved, run.designs),
        *statement.assumptions,
        *analysis_assumptions(run.study),
        *(design_assumptions(run.basis) * designing),
    )


def _of_materials(resolved: Resolved, designs: Mapping[str, MemberDesign]) -> Iterator[Assumption]:
    """Only of what the run has designed."""
    kinds = {key for design in designs.values() for key in design.details}
    if tabled := kinds & {"deck", "joist", "girt"}:
        yield from resolved.of_materials["tables"]
    if tabled or "steel" in kinds:
        yield from resolved.of_materials["steel"]
    if "steel" in kinds:
        yield from ASSUMPTIONS
    if "masonry" in kinds:
        yield from resolved.of_materials["masonry"]


def _bcf(study: Study, foundations: Foundations, findings: Sequence[Finding], name: str) -> bytes:
    parts = foundations.with_proposed(study.structure.parts)
    bounds = {key: part.body.bounds + np.array(study.building.origin) for key, part in parts.items()}
    return bcf_bytes(findings, bounds, name)


def _path(item: object) -> Path | None:
    return Path(item) if isinstance(item, str | os.PathLike) else None
