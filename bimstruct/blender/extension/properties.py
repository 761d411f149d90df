# mypy: disable-error-code="valid-type"
"""`scene.bimstruct`. Blender takes annotations for its properties."""

import json
from typing import Any, NamedTuple

import bpy
from bpy.props import (
    BoolProperty,
    CollectionProperty,
    EnumProperty,
    FloatProperty,
    FloatVectorProperty,
    IntProperty,
    PointerProperty,
    StringProperty,
)

from . import project, settings_file, showing
from .session import Refusal, session
from .toml_text import Address


class Number(NamedTuple):
    address: tuple[str, str]
    label: str
    low: float
    high: float
    start: float  # what it becomes when it is first ticked


NUMBERS = {
    "concrete_MPa": Number(("materials", "concrete_MPa"), "Concrete, MPa", 10, 120, 30),
    "rebar_MPa": Number(("materials", "rebar_MPa"), "Bars, MPa", 200, 700, 400),
    "steel_MPa": Number(("materials", "steel_MPa"), "Steel, MPa", 180, 1000, 235),
    "live_kPa": Number(("loads", "live_kPa"), "Live, kPa", 0, 50, 3),
    "roof_live_kPa": Number(("loads", "roof_live_kPa"), "Roof live, kPa", 0, 50, 1),
    "finishes_kPa": Number(("loads", "finishes_kPa"), "Finishes, kPa", 0, 50, 1.5),
    "bearing_kPa": Number(("soil", "bearing_kPa"), "Soil bearing, kPa", 20, 10_000, 200),
    "wind_m_s": Number(("wind", "speed_m_s"), "Wind, m/s", 10, 100, 26),
    "wind_kPa": Number(("wind", "pressure_kPa"), "Wind, kPa", 0.1, 3, 0.5),
    "snow_kPa": Number(("snow", "ground_kPa"), "Ground snow, kPa", 0, 18, 1.2),
}
_CODES = [
    ("unset", "From the model's units", "American for a model in feet or inches, else Eurocode"),
    ("aci", "American", "ACI, AISC and ASCE"),
    ("eurocode", "Eurocode", "The Eurocodes"),
    ("csa", "Canadian", "CSA and NBCC"),
]
_COLOURS = [
    ("UTILIZATION", "Utilisation", "By the largest ratio of demand to capacity"),
    ("STATUS", "Status", "Pass, fail or not designed"),
    ("ROLE", "Role", "What each element is taken to be"),
    ("NONE", "Own", "Restore your own colours"),
]
# Blender 4.5 warns of a path that starts with // unless the property says that it copes.
_PATH = {"options": {"PATH_SUPPORTS_BLEND_RELATIVE"}} if bpy.app.version >= (4, 5) else {}


def _get(owner: Any, address: Address) -> Any:
    try:
        return settings_file.value_at(project.settings_of(owner.id_data), address)
    except Refusal:  # the panel says why
        return None


def _set(owner: Any, address: Address, value: Any) -> None:
    try:
        settings_file.set_value(project.settings_of(owner.id_data), address, value)
    except Refusal as error:
        session.message = str(error)


def _code(self: Any) -> int:
    given = str(_get(self, ("code",))).strip().lower()
    return next((index for index, item in enumerate(_CODES) if item[0] == given), 0)


def _number(name: str, number: Number) -> dict[str, Any]:
    address, about = number.address, f"{'.'.join(number.address)} in the settings file"

    def get(self: Any) -> float:
        return value if isinstance(value := _get(self, address), int | float) else 0.0

    def tick(self: Any, on: bool) -> None:
        if on != (_get(self, address) is not None):
            _set(self, address, number.start if on else None)

    return {
        name: FloatProperty(
            name=number.label,
            description=about,
            min=number.low,
            max=number.high,
            step=10,
            options=set(),
            get=get,
            set=lambda self, value: _set(self, address, rounded(value)),
        ),
        f"has_{name}": BoolProperty(
            name=number.label,
            description=f"Give {about}",
            options=set(),
            get=lambda self: _get(self, address) is not None,
            set=tick,
        ),
    }


def rounded(value: float) -> float:
    """Blender's numbers have single precision: 2.4 comes as 2.4000000953."""
    return float(f"{value:.6g}")


class Settings(bpy.types.PropertyGroup):
    """Each is read from the settings file, and written to it at once."""

    code: EnumProperty(
        name="Code",
        items=_CODES,
        options=set(),
        get=_code,
        set=lambda self, index: _set(self, ("code",), _CODES[index][0] if index else None),
    )


for _name, _each in NUMBERS.items():
    Settings.__annotations__.update(_number(_name, _each))


class Swatch(bpy.types.PropertyGroup):
    stored: FloatVectorProperty()
    # Blender dims a colour that has no setter.
    colour: FloatVectorProperty(
        name="Colour", subtype="COLOR", get=lambda self: self.stored[:], set=lambda _self, _value: None
    )
    count: IntProperty()


class Issue(bpy.types.PropertyGroup):
    kind: StringProperty()
    detail: StringProperty()
    ids: StringProperty()  # a list, in JSON


def _go_to_issue(self: Any, context: Any) -> None:
    if 0 <= self.issue < len(self.issues):
        showing.select(context, json.loads(self.issues[self.issue].ids))


class State(bpy.types.PropertyGroup):
    model: StringProperty(name="Model", description="The IFC file", subtype="FILE_PATH", **_PATH)
    settings_file: StringProperty(
        name="Settings", description="Unset, the .toml file beside the model", subtype="FILE_PATH", **_PATH
    )
    folder: StringProperty(
        name="Results", description="Unset, <model name>-design beside the model", subtype="DIR_PATH", **_PATH
    )
    settings: PointerProperty(type=Settings)

    colour: EnumProperty(
        name="Colour", items=_COLOURS, default="NONE", update=lambda self, _: showing.recolour(self.id_data)
    )
    show_bars: BoolProperty(
        name="Reinforcement",
        description="Draw the bars, coloured by size",
        update=lambda self, _: showing.redraw_bars(self.id_data),
    )
    show_analysis: BoolProperty(
        name="Analysis model",
        description="Draw the finite elements, rigid links and supports",
        update=lambda self, _: showing.redraw_analysis(self.id_data),
    )
    legend: CollectionProperty(type=Swatch)
    issues: CollectionProperty(type=Issue)
    issue: IntProperty(name="Select and frame", default=-1, update=_go_to_issue)

    shown: StringProperty()  # the folder of the results that are shown
    shown_stamp: StringProperty()
    inputs: StringProperty(default="{}")  # the stamp of each file that the run read, in JSON
    in_bonsai: BoolProperty()
    placement: FloatVectorProperty(size=16)
    collection: PointerProperty(type=bpy.types.Collection)
    bar_hosts: StringProperty(default="[]")  # whose bars to draw next, in JSON; none means all
    shading: StringProperty()  # the user's, in JSON


CLASSES = (Settings, Swatch, Issue, State)
