# mypy: disable-error-code="valid-type"
"""The operators that act at once: on the selection, and on the results."""

import json
import webbrowser
from collections.abc import Callable
from pathlib import Path
from typing import Any, ClassVar

import bpy
from bpy.props import EnumProperty, FloatProperty, StringProperty

from . import palette, project, settings_file, showing
from .properties import rounded
from .results import Results
from .running import refuse
from .session import Refusal, session, stamps

_LOADS = [
    ("live_kPa", "Live, kPa", "On slabs and stairs, in place of the live load"),
    ("finishes_kPa", "Finishes, kPa", "On slabs and stairs, in place of the finishes"),
    ("dead_kN_m", "Dead, kN/m", "Added along beams and walls"),
    ("live_kN_m", "Live, kN/m", "Added along beams and walls"),
]


class _Quick:
    report: Callable[..., None]

    def act(self, context: Any) -> None:
        raise NotImplementedError

    def execute(self, context: Any) -> set[str]:
        session.message = ""
        try:
            self.act(context)
        except Refusal as error:
            return refuse(self, error)
        return {"FINISHED"}


def _results(context: Any) -> Results:
    if not (results := showing.results_of(context.scene)):
        raise Refusal("There are no results. Run Check or Design first.")
    return results


def _output(context: Any, name: str) -> Path:
    path = _results(context).folder / name
    if showing.is_replaced(context.scene) or not path.is_file():
        raise Refusal(f"The {name} of these results is gone. Run again.")
    return path


def _selection(context: Any) -> set[str]:
    """The model's own elements. Bonsai's need no run first."""
    scene, results = context.scene, showing.results_of(context.scene)
    objects = context.view_layer.objects.selected
    ids = {showing.element_of(scene, each) or project.global_id(each) for each in objects} - {""}
    if results and any(results.entries.get(key, {}).get("proposed") for key in ids):
        raise Refusal("A proposed footing is not in the model, so it takes no override. Deselect it.")
    if not ids:
        raise Refusal("Select some of the model's elements first.")
    return ids


class BIMSTRUCT_OT_set_role(_Quick, bpy.types.Operator):
    """Say in the settings file what the selected elements are"""

    bl_idname, bl_label = "bimstruct.set_role", "Set role"

    role: EnumProperty(name="Role", items=[(key, label, "") for key, label in palette.ROLES.items()])

    def act(self, context: Any) -> None:
        settings_file.set_override(project.settings_of(context.scene), _selection(context), "role", self.role)


class BIMSTRUCT_OT_set_load(_Quick, bpy.types.Operator):
    """Give the selected elements a load in the settings file"""

    bl_idname, bl_label = "bimstruct.set_load", "Set load"

    load: EnumProperty(name="Load", items=_LOADS)
    value: FloatProperty(name="Value", min=0, default=3)

    def invoke(self, context: Any, _event: Any) -> set[str]:
        return context.window_manager.invoke_props_dialog(self)

    def act(self, context: Any) -> None:
        if self.value > (most := 50 if self.load.endswith("kPa") else 500):
            raise Refusal(f"{self.load} must be from 0 to {most}.")
        path = project.settings_of(context.scene)
        settings_file.set_override(path, _selection(context), self.load, rounded(self.value))


class BIMSTRUCT_OT_clear_overrides(_Quick, bpy.types.Operator):
    """Take the selected elements out of every override that names them by GlobalId"""

    bl_idname, bl_label = "bimstruct.clear_overrides", "Clear overrides"

    def act(self, context: Any) -> None:
        settings_file.clear_overrides(project.settings_of(context.scene), _selection(context))


class BIMSTRUCT_OT_select(_Quick, bpy.types.Operator):
    """Select and frame this element"""

    bl_idname, bl_label = "bimstruct.select", "Select"
    bl_options: ClassVar = {"UNDO", "INTERNAL"}

    global_id: StringProperty()

    def act(self, context: Any) -> None:
        if not showing.select(context, [self.global_id]):
            raise Refusal("That element has no object in this view layer.")


class BIMSTRUCT_OT_select_load_path(_Quick, bpy.types.Operator):
    """Select and frame the active element with all that carries it"""

    bl_idname, bl_label = "bimstruct.select_load_path", "Select the load path"
    bl_options: ClassVar = {"UNDO"}

    def act(self, context: Any) -> None:
        if not (key := showing.element_of(context.scene, context.view_layer.objects.active)):
            raise Refusal("Select one of the model's elements first.")
        showing.select(context, [key, *(each for tier in _results(context).load_path(key) for each in tier)])


class BIMSTRUCT_OT_show_own_bars(_Quick, bpy.types.Operator):
    """Draw the bars of the selected elements, and no others"""

    bl_idname, bl_label = "bimstruct.show_own_bars", "Draw only these bars"
    bl_options: ClassVar = {"UNDO"}

    def act(self, context: Any) -> None:
        scene = context.scene
        if not (
            ids := {showing.element_of(scene, each) for each in context.view_layer.objects.selected} - {""}
        ):
            raise Refusal("Select some of the model's elements first.")
        scene.bimstruct.bar_hosts = json.dumps(sorted(ids))
        scene.bimstruct.show_bars = True


class BIMSTRUCT_OT_open_report(_Quick, bpy.types.Operator):
    """Open the calculation report in the browser"""

    bl_idname, bl_label = "bimstruct.open_report", "Open the report"

    def act(self, context: Any) -> None:
        if not webbrowser.open((path := _output(context, "report.html")).as_uri()):
            raise Refusal(f"No browser was found. The report is {path}.")


class BIMSTRUCT_OT_load_designed(_Quick, bpy.types.Operator):
    """Open the designed model in Bonsai, in place of this scene"""

    bl_idname, bl_label = "bimstruct.load_designed", "Load the designed IFC"

    @classmethod
    def poll(cls, context: Any) -> bool:
        results = showing.results_of(context.scene)
        return bool(project.has_bonsai() and results and results.designed and session.job is None)

    def invoke(self, context: Any, event: Any) -> set[str]:
        message = "Bonsai replaces this scene. What is not saved in it is lost."
        return context.window_manager.invoke_confirm(self, event, message=message, confirm_text="Load")

    def act(self, context: Any) -> None:
        results, path = _results(context), _output(context, "designed.ifc")
        if project.has_unsaved_edits(context.scene):
            raise Refusal("The project has unsaved edits, which would be lost. Save it first.")
        inputs, settings = json.loads(context.scene.bimstruct.inputs), project.settings_of(context.scene)
        project.load(path)
        scene = bpy.context.scene
        scene.bimstruct.model = str(path)
        if settings.exists():  # the next run would not find them beside the designed model
            scene.bimstruct.settings_file = str(settings)
        else:
            inputs |= dict.fromkeys(stamps(project.settings_of(scene)), "")
        showing.show(scene, results, inputs | stamps(path), project.holds(scene, path))


class BIMSTRUCT_OT_clear(_Quick, bpy.types.Operator):
    """Remove what the add-on drew, and restore your colours. The files stay"""

    bl_idname, bl_label = "bimstruct.clear", "Clear"
    bl_options: ClassVar = {"UNDO"}

    def act(self, context: Any) -> None:
        showing.clear(context.scene)


CLASSES = tuple(_Quick.__subclasses__())
