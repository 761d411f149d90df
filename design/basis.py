"""What a member is designed to, and what design takes for granted."""

from dataclasses import dataclass, field
from functools import cached_property

from analysis.lateral.ductility import Ductility
from analysis.loads.combination import Combinations
from analysis.model.findings import Assumption
from analysis.working import MM, MPA
from design.codes import ConcreteCode
from design.codes.exposure import own_class
from design.codes.terms import AGGREGATE, Kind, Materials
from design.detailing.bars import Series
from design.detailing.beam_rows import UNCROSSED, Layers
from design.detailing.conditions import Conditions
from design.detailing.cover import chosen_cover
from design.geotechnics import Geotechnics, subgrade_modulus
from design.masonry.basis import MasonryBasis
from design.seismic.systems import seismic_assumptions
from design.steel.basis import SteelBasis
from design.tables.basis import TablesBasis

STABILITY_FACTOR = 1.5  # against sliding and overturning, on service loads


@dataclass(frozen=True)
class Basis:
    code: ConcreteCode
    combinations: Combinations
    concrete: float  # f'c or fck
    rebar: float
    bearing: float  # allowable soil pressure
    cover: float | None = None  # None: the code's, for the exposure
    series: Series = "metric"
    ductility: Ductility | None = None  # None: there is no earthquake
    second_order: bool = False  # the forces hold each storey's P-delta and the frame's imperfections
    conditions: Conditions = field(default_factory=Conditions)
    footing: bool = False
    layers: Layers = UNCROSSED  # of a beam that others cross
    steel: SteelBasis = field(default_factory=SteelBasis)
    masonry: MasonryBasis = field(default_factory=MasonryBasis)
    tables: TablesBasis = field(default_factory=TablesBasis)
    ground: Geotechnics = field(default_factory=Geotechnics)

    @property
    def subgrade(self) -> float:
        return self.ground.subgrade or subgrade_modulus(self.bearing)

    @cached_property
    def materials(self) -> Materials:
        return self.code.section.materials(self.concrete, self.rebar)._replace(footing=self.footing)

    def cover_of(self, kind: Kind) -> float:
        """A cover meant for the frame never thins a footing's below the code's least against soil."""
        if self.cover is None and self.conditions.exposure:
            return chosen_cover(self.code, self.materials, self.series, self.conditions, kind, None)
        if self.cover is None:
            return self.code.detailing.COVER[kind]
        return max(self.cover, self.code.detailing.LEAST_SOIL_COVER) if kind == "pad" else self.cover


def assumptions(basis: Basis) -> tuple[Assumption, ...]:
    """What design itself assumes or leaves unchecked."""
    covers = ", ".join(f"{kind}s {basis.cover_of(kind) / MM:g} mm" for kind in basis.code.detailing.COVER)
    return (
        Assumption(
            "design.cover",
            covers,
            f"Cover to the outermost bar, unless a member's own exposure or fire rating differs: {covers}.",
        ),
        _exposure(basis),
        Assumption(
            "design.aggregate_mm",
            AGGREGATE / MM,
            f"Concrete is of normal weight, with {AGGREGATE / MM:g} mm aggregate; bars are ribbed.",
        ),
        Assumption("design.deflection", basis.code.name, basis.code.service.BASIS),
        _fire(basis),
        Assumption("design.fatigue", "not checked", "Fatigue and vibration are not checked."),
        Assumption(
            "design.anchorage",
            "in supports",
            "In a model, bars are anchored and lapped in the concrete as drawn, and weighed so. Those at a "
            "wall's head and corners, and a slab's on a simple support, are drawn by rule and not checked. "
            "In a single calculation, bars are taken to get the anchorage and lap that are listed with them.",
        ),
        Assumption(
            "design.joints",
            "not checked",
            "Hanger links and robustness ties are not designed; joint shear is, only for an earthquake.",
        ),
        Assumption(
            "design.base_friction",
            basis.ground.friction,
            f"Footings have a friction coefficient of {basis.ground.friction:g}, no help from soil beside "
            f"them, and a factor of {STABILITY_FACTOR} against sliding and overturning, less what a "
            "combination already takes off the dead load.",
        ),
        *seismic_assumptions(basis.ductility),
        *_capped(basis),
    )


def _exposure(basis: Basis) -> Assumption:
    conditions = basis.conditions
    usual, external, buried = (
        ", ".join(dict.fromkeys(own_class(basis.code, name) for name in names))
        for names in (conditions.exposure or ("indoors",), conditions.external, conditions.buried)
    )
    members = f"in class {usual}" if conditions.exposure else f"dry and indoors ({usual})"
    return Assumption(
        "design.exposure",
        ", ".join(conditions.exposure) or "indoors",
        f"Members that state no exposure are {members}. Those marked as external are also in {external}, and "
        f"those that the earth presses on in {buried}. Outside dry rooms the code's tighter limit on cracks "
        "applies. The mix that an exposure needs is not checked.",
    )


def _fire(basis: Basis) -> Assumption:
    fire, minutes = basis.code.fire, basis.conditions.fire
    if not minutes:
        message = "Fire resistance is checked only for members that the model or an override gives a rating."
        return Assumption("design.fire", "not checked", message)
    return Assumption(
        "design.fire",
        minutes,
        f"A model's members are checked by the tables of {fire.STANDARD}, for {minutes:g} minutes unless "
        f"they state a rating. {fire.BASIS}",
    )


def _capped(basis: Basis) -> list[Assumption]:
    strengths = (("concrete", basis.concrete, basis.materials.fc), ("rebar", basis.rebar, basis.materials.fy))
    return [
        Assumption(
            f"design.{name}_cap_MPa",
            used / MPA,
            f"{basis.code.name} counts only {used / MPA:g} MPa of the {name}'s {given / MPA:g} MPa.",
        )
        for name, given, used in strengths
        if used < given
    ]
