"""A steel beam, column, chord or brace, between two pins: under span loads, end moments and axial force."""

from collections.abc import Callable, Mapping
from itertools import pairwise
from typing import Annotated, Any, Self, get_args

import numpy as np
from pydantic import model_validator

from analysis.arrays import Floats
from analysis.errors import SettingsError
from analysis.steel import build, catalogue
from analysis.steel.shape import SteelShape
from analysis.working import MM, G
from bimstruct.calc.actions import Force, Loaded, Loading, Moment, PerMetre, loading
from bimstruct.calc.fields import Metres
from bimstruct.calc.job import Job, Outcome
from bimstruct.settings.table import Name, Switch
from bimstruct.settings.values import between, one_of, shown
from design.steel.design import design_steel, lightest
from design.steel.ends import eccentric_lag, net_share, shear_lag
from design.steel.member import Sag, SteelMember, Stretch, Use

READS = ("steel",)
MATERIAL = "steel"

_PLATED = ("depth_mm", "width_mm", "web_mm", "flange_mm")
_WALLED = ("depth_mm", "width_mm", "thickness_mm")
_SHAPES: Mapping[str, tuple[Callable[..., SteelShape], tuple[str, ...]]] = {
    "i": (build.i_shape, _PLATED),
    "channel": (build.channel, _PLATED),
    "tee": (build.tee, _PLATED),
    "box": (build.box, _WALLED),
    "angle": (build.angle, _WALLED),
    "pipe": (build.pipe, ("diameter_mm", "thickness_mm")),
    "rod": (build.rod, ("diameter_mm",)),
    "flat": (build.flat, ("depth_mm", "width_mm")),
}
_SIZES = (*_PLATED, "thickness_mm", "diameter_mm", "radius_mm")
_SPAN = ("load_kN_m", "point_kN")
_BENDING = (
    *_SPAN,
    "moment_kNm",
    "start_moment_kNm",
    "end_moment_kNm",
    "shear_kN",
    "side_load_kN_m",
    "side_moment_kNm",
    "side_start_moment_kNm",
    "side_end_moment_kNm",
    "torsion_kNm",
)
_STATIONS = 121
Size = Annotated[float | None, between(1, 5000, "mm")]
Length = Annotated[float | None, between(0.01, 200, "m")]
Unbraced = Annotated[float | None, between(0, 200, "m")]
Share = Annotated[float | None, between(0.1, 1, "(a share)")]


class Keys(Loaded):
    section: Name = None
    shape: Annotated[str | None, one_of(tuple(_SHAPES))] = None
    depth_mm: Size = None
    width_mm: Size = None
    web_mm: Size = None
    flange_mm: Size = None
    thickness_mm: Size = None
    diameter_mm: Size = None
    radius_mm: Annotated[float | None, between(0, 200, "mm")] = None
    member: Annotated[Use | None, one_of(get_args(Use))] = None
    length_m: Metres
    axial_kN: Force = None
    load_kN_m: PerMetre = None
    point_kN: Force = None
    point_at_m: Annotated[float | None, between(0, 200, "m")] = None
    own_weight: Switch = None
    moment_kNm: Moment = None
    start_moment_kNm: Moment = None
    end_moment_kNm: Moment = None
    shear_kN: Force = None
    side_load_kN_m: PerMetre = None
    side_moment_kNm: Moment = None
    side_start_moment_kNm: Moment = None
    side_end_moment_kNm: Moment = None
    torsion_kNm: Moment = None
    buckling_y_m: Length = None
    buckling_z_m: Length = None
    unbraced_m: Unbraced = None
    unbraced_bottom_m: Unbraced = None
    loaded_on_top: Switch = None
    roof: Switch = None
    shear_lag: Share = None
    connection_length_mm: Size = None
    net_share: Share = None
    lightest: Switch = None

    def stated(self, *names: str) -> list[str]:
        return [name for name in names if getattr(self, name) is not None]

    @model_validator(mode="after")
    def _has_a_section(self) -> Self:
        if len(self.stated("section", "shape")) != 1:
            raise ValueError('give either section, such as "IPE300", or shape and its dimensions')
        needed = _SHAPES[self.shape][1] if self.shape else ()
        if missing := [key for key in needed if not self.stated(key)]:
            raise ValueError(f"{missing[0]} is needed with shape {self.shape}")
        allowed = (*needed, *["radius_mm"] * (len(needed) > 2))
        if unread := [key for key in self.stated(*_SIZES) if key not in allowed]:
            raise ValueError(
                f"{unread[0]} does not apply to {f'shape {self.shape}' if self.shape else 'a named section'}"
            )
        return self

    @model_validator(mode="after")
    def _is_loaded(self) -> Self:
        if not self.stated("axial_kN", *_BENDING):
            raise ValueError("give a load, such as load_kN_m, axial_kN or moment_kNm")
        if len(self.stated("point_kN", "point_at_m")) == 1:
            raise ValueError("point_kN and point_at_m are needed together")
        if (self.point_at_m or 0) > self.length_m:
            raise ValueError("point_at_m lies beyond length_m")
        if self.member == "tie" and (unread := self.stated(*_BENDING)):
            raise ValueError(f"{unread[0]} does not apply to a tie, which takes tension alone")
        if not self.stated(*_SPAN) and (unread := self.stated("own_weight", "roof")):
            raise ValueError(f"{unread[0]} applies only with load_kN_m or point_kN")
        if self.shear_lag and self.connection_length_mm:
            raise ValueError("give either shear_lag or connection_length_mm")
        return self


def _shape(keys: Keys, job: Job) -> SteelShape:
    if keys.shape is None:
        if found := catalogue.named(keys.section or "", job.resolved.code_key):
            return found
        raise SettingsError(
            f"section {shown(keys.section)} is in no catalogue: give shape and its dimensions"
        )
    make, sizes = _SHAPES[keys.shape]
    if keys.shape == "i" and not keys.radius_mm:
        job.assume("radius_mm", 0.0, "An I with no root radius is taken as welded.")
    if keys.shape in ("box", "pipe"):
        job.assume("thickness_mm", "whole", "The section is cold-formed, and its whole wall counts.")
    try:
        return make(*(getattr(keys, key) * MM for key in keys.stated(*sizes, "radius_mm")))
    except ValueError as error:
        raise SettingsError(f"shape: {error}") from None


def _stretches(length: float, between_restraints: float) -> tuple[Stretch, ...]:
    if not between_restraints:
        return ()
    count = round(length / between_restraints)
    if 1 <= count <= 50 and abs(count * between_restraints - length) <= 0.002 * length:
        return tuple(Stretch(*pair) for pair in pairwise(np.linspace(0, length, count + 1).tolist()))
    # The restraints could be anywhere. Reaching past the ends says that the moment's gradient is unknown.
    return (Stretch(-length, 2 * length, between_restraints / (3 * length)),)


def _own_weight(keys: Keys, job: Job, loads: Loading) -> bool:
    if loads.factored and keys.own_weight:
        raise SettingsError("own_weight cannot be added to factored loads; give their load cases")
    weighs = bool(keys.stated(*_SPAN)) and not loads.factored and keys.own_weight is not False
    if keys.own_weight is None and keys.stated(*_SPAN):
        job.assume(
            "own_weight", weighs, f"Its own weight is {'added to' if weighs else 'taken to be in'} the load."
        )
    return weighs


def _forces(keys: Keys, loads: Loading, weight: float) -> tuple[Floats, Floats]:
    length, at = keys.length_m, keys.point_at_m or 0.0
    x = np.linspace(0, length, _STATIONS)
    if 0 < at < length:
        x = np.sort(np.concatenate([x[abs(x - at) > 1e-9], [at, at]]))
    before = np.arange(len(x)) <= np.searchsorted(x, at)
    point = loads["point_kN"][:, None] * (0 < at < length)
    forces = np.zeros((len(point), len(x), 6))
    for side, shear, moment in (("", 2, 4), ("side_", 1, 5)):
        spread, even, first, last = (
            loads[side + key][:, None]
            for key in ("load_kN_m", "moment_kNm", "start_moment_kNm", "end_moment_kNm")
        )
        if not side:
            spread = spread + weight * loads.only("dead")[:, None]
        forces[..., shear] = spread * (length / 2 - x) + (last - first) / length
        forces[..., moment] = spread * x * (length - x) / 2 + even + first + (last - first) * x / length
    forces[..., 2] += loads["shear_kN"][:, None] + point * (before - at / length)
    forces[..., 4] += point * np.minimum(x * (length - at), at * (length - x)) / length
    forces[..., 0], forces[..., 3] = -loads["axial_kN"][:, None], loads["torsion_kNm"][:, None]
    return x, forces


def _sags(keys: Keys, job: Job, shape: SteelShape, x: Floats, moments: Floats) -> tuple[Sag, ...]:
    """By unit loads, at nine places."""
    if not keys.stated(*_SPAN):
        job.warnings += ["Deflection is checked only under load_kN_m and point_kN."] * bool(
            keys.stated(*_BENDING)
        )
        return ()
    length, roof = keys.length_m, job.value(keys, "roof", False, "It has a floor's limits on deflection.")
    at = length * np.linspace(0.3, 0.7, 9)[:, None]
    unit = np.minimum(x * (length - at), at * (length - x)) / length
    stiffness = job.resolved.basis.steel.modulus * (shape.iy - shape.iyz**2 / shape.iz)
    product = moments[:, None] * unit
    sags = ((product[..., 1:] + product[..., :-1]) / 2 @ np.diff(x)) / stiffness
    return (Sag(length, sags[:, np.abs(sags).sum(axis=0).argmax()], roof),)


def _member(keys: Keys, job: Job, loads: Loading, shape: SteelShape) -> SteelMember:
    length, bent = keys.length_m, bool(keys.stated(*_BENDING))
    usual: Use = "beam" if keys.axial_kN is None else "column" if bent else "brace"
    use = job.value(keys, "member", usual, "It is a {}.")
    x, forces = _forces(keys, loads, _own_weight(keys, job, loads) * G * shape.mass)
    about_y, about_z = (
        job.value(keys, f"buckling_{axis}_m", length, f"It buckles about {axis} over {{:g}} m.")
        if keys.axial_kN is not None and use != "tie"
        else getattr(keys, f"buckling_{axis}_m") or length
        for axis in "yz"
    )
    top = job.value(keys, "unbraced_m", length, "Its top flange is held sideways every {:g} m.")
    bottom = length if use == "beam" or not top else top
    bottom = job.value(keys, "unbraced_bottom_m", bottom, "Its bottom flange is held sideways every {:g} m.")
    on_top = bool(keys.loaded_on_top)
    if keys.loaded_on_top is None and keys.stated(*_SPAN):
        on_top = top >= length and use == "beam"
        where = "stands on the top flange and sways with it" if on_top else "does not add to its buckling"
        job.assume("loaded_on_top", on_top, f"The load {where}.")
    lag = keys.shear_lag
    if keys.connection_length_mm and (lag := eccentric_lag(shape, keys.connection_length_mm * MM)) <= 0:
        raise SettingsError("connection_length_mm is too short for this section to be joined by one face")
    restraints = (_stretches(length, each) for each in (about_y, about_z, top, bottom))
    y, z, top_flange, bottom_flange = restraints
    sags = _sags(keys, job, shape, x, forces[..., 4])
    return SteelMember(
        shape,
        use,
        length,
        x,
        forces,
        y,
        z,
        top_flange,
        bottom_flange,
        sags,
        None,
        lag,
        keys.net_share,
        on_top,
    )


def _assume(keys: Keys, job: Job, member: SteelMember, axial: Floats) -> None:
    steel = job.resolved.of_materials["steel"]
    job.assumptions += [one for one in steel if member.sags or "deflection" not in one.key]
    if axial.max() > 0 and not member.shear_lag:
        job.value(
            keys, "shear_lag", shear_lag(member), "Shear lag at its ends leaves {:.0%} of the net area."
        )
    if axial.max() > 0:
        job.value(keys, "net_share", net_share(member), "Its net area is {:.0%} of the gross.")
    if axial.min() < 0 and member.use == "tie":
        if axial.max() <= 0:
            raise SettingsError("axial_kN is a compression, which a tie cannot take; tension is negative")
        job.warnings.append(
            "The tie goes slack in some combinations, and something else must take that load."
        )
    elif axial.min() < 0:
        job.assume("sway", "included", "The moments already hold any effect of the storey's sway.")
    message = "Connections, and the web under a point load or over a bearing, are not checked."
    job.assume("design.joints", "not checked", message)


def _lightest(keys: Keys, job: Job, loads: Loading, member: SteelMember) -> str | None:
    """Its own weight and its shear lag change with the section, so each proposal is checked as itself."""
    first = lightest([(member, loads.basis)])
    family = catalogue.family(member.shape, job.resolved.code_key)
    for shape in family[family.index(first) :] if first else ():
        lag = eccentric_lag(shape, keys.connection_length_mm * MM) if keys.connection_length_mm else 1
        quiet = Job(job.settings, job.resolved)
        if lag > 0 and design_steel(_member(keys, quiet, loads, shape), loads.basis).status == "pass":
            return shape.name
    return None


def calculate(keys: Keys, job: Job) -> Outcome:
    loads, shape = loading(keys, job, "axial_kN", *_BENDING), _shape(keys, job)
    member = _member(keys, job, loads, shape)
    forces = loads.basis.combinations.apply("strength", member.forces) / 1e3
    _assume(keys, job, member, forces[..., 0])
    results: dict[str, Any] = {
        "section": shape.name,
        "area_mm2": shape.area / MM**2,
        "inertia_y_mm4": shape.iy / MM**4,
        "inertia_z_mm4": shape.iz / MM**4,
        "compression_kN": max(float(-forces[..., 0].min()), 0.0),
        "tension_kN": max(float(forces[..., 0].max()), 0.0),
        "moment_kNm": float(np.abs(forces[..., 4]).max()),
        "side_moment_kNm": float(np.abs(forces[..., 5]).max()),
        "shear_kN": float(np.abs(forces[..., 2]).max()),
    }
    if keys.lightest:
        results["lightest"] = _lightest(keys, job, loads, member)
    return Outcome(design_steel(member, loads.basis), results=results, subject=(member, loads.basis))
