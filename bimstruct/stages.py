"""From a model that has been read to a verdict for each of its parts."""

import logging
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from itertools import count
from typing import TypeAlias

from analysis.model.findings import Finding
from analysis.study import Study, analyse, model_of, trace
from bimstruct.settings import Resolved, Settings, resolve
from design.basis import Basis
from design.building import verdicts
from design.foundations.building import Foundations
from design.results import MemberDesign
from design.steel.framing.given import require_steel
from design.storeys import with_storeys
from ifc_io.read import Reading
from ifc_io.write.step import stable_id

Progress: TypeAlias = Callable[[str], None]

_log = logging.getLogger("bimstruct")


class Steps:
    """Announces each step and adds up its time."""

    def __init__(self, progress: Progress | None = None) -> None:
        self.progress = progress
        self.seconds = dict.fromkeys(("read", "idealise", "analyse", "design", "write", "report"), 0.0)

    @contextmanager
    def __call__(self, stage: str, message: str) -> Iterator[None]:
        _log.info("%s", message)
        if self.progress:
            self.progress(message)
        start = time.perf_counter()
        yield
        self.seconds[stage] = round(self.seconds[stage] + time.perf_counter() - start, 3)


@dataclass(frozen=True, eq=False)
class Judged:
    reading: Reading
    resolved: Resolved
    study: Study
    basis: Basis
    designs: Mapping[str, MemberDesign]
    foundations: Foundations
    findings: tuple[Finding, ...]  # besides the study's


def judge(reading: Reading, settings: Settings, step: Steps, designing: bool = True) -> Judged:
    resolved = resolve(settings, reading.building.imperial)
    basis = resolved.basis
    with step("idealise", "Finding the structure and its load path"):
        study = trace(reading.building, resolved.options)
        require_steel(study.structure.parts, resolved.options.overrides, basis.steel.family)
    if designing:
        with step("idealise", "Meshing the structure"):
            model = model_of(study)
        with step("analyse", f"Analysing {len(model.model.points) if model else 0:,} nodes"):
            study = analyse(study, model, resolved.site)
        basis = replace(basis, ductility=study.ductility)
    with step("design", "Designing the members" if designing else "Reviewing the structure"):
        designs, foundations = verdicts(study, basis if designing else None, partial(_new_id, study))
        designs, of_storeys = with_storeys(study, designs)
    return Judged(reading, resolved, study, basis, designs, foundations, tuple(of_storeys))


def _new_id(study: Study, key: str) -> str:
    """A footing that was proposed, and that the author then kept, has taken its GlobalId along."""
    taken = {element.global_id for element in study.building.elements}
    return next(found for n in count() if (found := stable_id("IfcFooting", key + "+" * n)) not in taken)
