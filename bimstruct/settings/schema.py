"""The keys of a settings file, in the units that their names carry. None means unset."""

import re
from collections.abc import Mapping
from typing import Annotated, Self, get_args

from pydantic import BeforeValidator, model_validator

from analysis.model.options import Family, Fixity, Role, Way
from bimstruct.settings import values
from bimstruct.settings.cost import Cost
from bimstruct.settings.durability import Durability, Exposures, FireMinutes
from bimstruct.settings.foundations import Foundations
from bimstruct.settings.loads import BuildUpTable, Loads, SpaceTable
from bimstruct.settings.masonry import Masonry
from bimstruct.settings.national import National
from bimstruct.settings.project import Project, Report
from bimstruct.settings.seismic import Seismic
from bimstruct.settings.snow import Snow
from bimstruct.settings.soil import Soil
from bimstruct.settings.steel import Steel
from bimstruct.settings.table import AreaLoad, CodeKey, LineLoad, Name, Switch, Table
from bimstruct.settings.tables import Tables
from bimstruct.settings.values import between, one_of
from bimstruct.settings.wind import Wind
from design.detailing.bars import SeriesName

SELECTORS = ("global_id", "type", "storey")

ConcreteStrength = Annotated[float | None, between(10, 120, "MPa")]
Length = Annotated[float | None, between(0.01, 200, "m")]
Cover = Annotated[float | None, between(10, 150, "mm")]

EDITIONS: Mapping[str, CodeKey] = {"318-14": "aci", "318-19": "aci"}


def _edition(value: object) -> str | None:
    if value is None:
        return None
    found = re.fullmatch(r"(?:aci)?[ _-]?(?:318m?[ _-]|20)(14|19)", str(value).strip().lower()[:20])
    if not found:
        raise ValueError(f"must be one of {', '.join(EDITIONS)}, in quotes, not {values.shown(value)}")
    return f"318-{found[1]}"


class Materials(Table):
    concrete_MPa: ConcreteStrength = None
    rebar_MPa: Annotated[float | None, between(200, 700, "MPa")] = None
    steel_MPa: Annotated[float | None, between(180, 1000, "MPa")] = None
    concrete_kN_m3: Annotated[float | None, between(10, 60, "kN/m3")] = None
    cover_mm: Cover = None
    bars: Annotated[SeriesName | None, one_of(get_args(SeriesName))] = None


class Analysis(Table):
    cracked: Switch = None
    rigid_joints: Switch = None
    p_delta: Switch = None
    mesh_m: Annotated[float | None, between(0.1, 10, "m")] = None


class OverrideTable(Table):
    """Values for the elements that match every selector given."""

    global_id: Annotated[tuple[str, ...] | None, BeforeValidator(values.global_ids)] = None
    type: Name = None
    storey: Name = None
    role: Annotated[Role | None, one_of(get_args(Role))] = None
    material: Annotated[Family | None, one_of(get_args(Family))] = None
    concrete_MPa: ConcreteStrength = None
    unit_weight_kN_m3: Annotated[float | None, between(0, 120, "kN/m3")] = None
    live_kPa: AreaLoad = None
    finishes_kPa: AreaLoad = None
    build_up: Name = None
    dead_kN_m: LineLoad = None
    live_kN_m: LineLoad = None
    ends: Annotated[tuple[Fixity, Fixity] | None, BeforeValidator(values.ends)] = None
    cover_mm: Cover = None
    exposure: Exposures = None
    fire_minutes: FireMinutes = None
    section: Name = None
    steel_MPa: Annotated[float | None, between(180, 1000, "MPa")] = None
    buckling_y_m: Length = None
    buckling_z_m: Length = None
    unbraced_m: Length = None
    tension_only: Switch = None
    masonry_MPa: Annotated[float | None, between(1, 40, "MPa")] = None
    retained_side: Annotated[Way | None, one_of(get_args(Way))] = None
    retained_m: Annotated[float | None, between(0.1, 20, "m")] = None

    @model_validator(mode="after")
    def _selects_and_sets(self) -> Self:
        given = self.model_dump(exclude_none=True).keys()
        if given.isdisjoint(SELECTORS):
            raise ValueError(f"selects nothing: give at least one of {', '.join(SELECTORS)}")
        if given <= set(SELECTORS):
            settable = (key for key in OverrideTable.model_fields if key not in SELECTORS)
            raise ValueError(f"sets nothing: give at least one of {', '.join(settable)}")
        if (self.retained_side is None) != (self.retained_m is None):
            raise ValueError("needs both retained_side and retained_m, or neither")
        return self


class Settings(Table):
    """What the engineer decides. `load_settings` builds one from a file or a mapping."""

    code: Annotated[CodeKey | None, one_of(get_args(CodeKey))] = None
    edition: Annotated[str | None, BeforeValidator(_edition)] = None
    materials: Materials = Materials()
    durability: Durability = Durability()
    national: National = National()
    loads: Loads = Loads()
    soil: Soil = Soil()
    foundations: Foundations = Foundations()
    steel: Steel = Steel()
    masonry: Masonry = Masonry()
    tables: Tables = Tables()
    wind: Wind | None = None
    snow: Snow | None = None
    seismic: Seismic | None = None
    analysis: Analysis = Analysis()
    project: Project = Project()
    report: Report = Report()
    cost: Cost = Cost()
    override: tuple[OverrideTable, ...] = ()
    space: tuple[SpaceTable, ...] = ()
    build_up: tuple[BuildUpTable, ...] = ()


TABLES: Mapping[str, type[Table]] = {
    "materials": Materials,
    "durability": Durability,
    "national": National,
    "loads": Loads,
    "soil": Soil,
    "foundations": Foundations,
    "steel": Steel,
    "masonry": Masonry,
    "tables": Tables,
    "wind": Wind,
    "snow": Snow,
    "seismic": Seismic,
    "analysis": Analysis,
    "project": Project,
    "report": Report,
    "cost": Cost,
    "override": OverrideTable,
    "space": SpaceTable,
    "build_up": BuildUpTable,
}
