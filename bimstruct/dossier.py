"""All that a run found. The report, the drawings, the schedules and the designed model are made from it."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from analysis.model.parts import Part
from analysis.study import Study
from bimstruct.results.numbers import Json
from bimstruct.settings.project import Presentation
from design.basis import Basis
from design.foundations.building import Foundations
from design.placing.building import Reinforcement
from design.results import MemberDesign


@dataclass(frozen=True, eq=False)
class Dossier:
    data: Json  # results.json, without `run`
    study: Study
    designs: Mapping[str, MemberDesign]  # by GlobalId
    foundations: Foundations
    reinforcement: Reinforcement
    basis: Basis
    presentation: Presentation

    @cached_property
    def parts(self) -> dict[str, Part]:
        """By GlobalId, with the proposed footings."""
        return self.foundations.with_proposed(self.study.structure.parts)

    @cached_property
    def entries(self) -> dict[str, Json]:
        """Those of `elements`, by GlobalId."""
        return {entry["global_id"]: entry for entry in self.data["elements"]}
