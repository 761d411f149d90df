"""The panels for the whole model."""

from collections import Counter
from typing import Any

import bpy

from . import engine, project, settings_file, showing
from .layout import ICONS, Sidebar, pair, say
from .properties import NUMBERS
from .results import Results
from .session import Refusal, plain, session


class BIMSTRUCT_PT_run(Sidebar, bpy.types.Panel):
    bl_label = "Model"

    def draw(self, context: Any) -> None:
        layout, state, model = self.layout, context.scene.bimstruct, project.model_of(context.scene)
        if project.is_open():
            say(layout, context, f"In Bonsai: {model.name if model else 'not saved yet'}", "FILE")
        else:
            layout.prop(state, "model")
        layout.prop(state, "folder", placeholder=plain(f"{model.stem}-design") if model else "")
        if job := session.job:
            say(layout, context, f"{job.title}, {job.seconds:.0f} s", "TIME")
            layout.label(text=plain(job.step), translate=False)
            layout.operator("bimstruct.cancel", icon="X")
            return
        row = layout.row()
        row.scale_y = 1.4
        row.operator("bimstruct.check", icon="VIEWZOOM")
        row.operator("bimstruct.design", icon="PLAY")
        missing = ""
        try:
            engine.command(context, patience=2)
        except Refusal as error:
            say(layout, context, missing := plain(str(error)), "ERROR")
            if not engine.named(context):
                layout.operator("bimstruct.install_engine", icon="IMPORT")
        if session.message and session.message != missing:
            say(layout.box(), context, session.message, "ERROR", alert=True)


class BIMSTRUCT_PT_settings(Sidebar, bpy.types.Panel):
    bl_label = "Settings"

    def draw(self, context: Any) -> None:
        layout, state = self.layout, context.scene.bimstruct
        layout.prop(state, "settings_file", text="File", placeholder="Beside the model")
        try:
            path = project.settings_of(context.scene)
            given = settings_file.read(path)
        except Refusal as error:
            say(layout, context, str(error), "INFO")
            return
        say(
            layout,
            context,
            f"Saved in {path.name}" if path.exists() else f"The first change makes {path.name}",
        )
        settings, column = state.settings, layout.column()
        column.prop(settings, "code")
        for name, number in NUMBERS.items():
            ticked, table = getattr(settings, f"has_{name}"), number.address[0]
            if not ticked and name == ("wind_m_s" if settings.code == "csa" else "wind_kPa"):
                continue
            row = column.split(factor=0.6)
            row.prop(settings, f"has_{name}")
            if ticked:
                row.prop(settings, name, text="")
            else:
                row.label(
                    text="Not applied" if table in ("wind", "snow") and table not in given else "Default"
                )
        row = column.split(factor=0.6)
        row.label(text="Earthquake")
        row.label(text="From the file" if "seismic" in given else "Not applied")


class BIMSTRUCT_PT_results(Sidebar, bpy.types.Panel):
    bl_label = "Results"

    @classmethod
    def poll(cls, context: Any) -> bool:
        return bool(context.scene.bimstruct.shown)

    def draw(self, context: Any) -> None:
        layout, state, results = self.layout, context.scene.bimstruct, showing.results_of(context.scene)
        if why := showing.out_of_date(context.scene):
            say(layout.box(), context, f"Out of date: {why}. Run again.", "ERROR", alert=True)
        if results:
            say(layout, context, _summary(results))
            for finding in results.data["findings"]:
                if finding["kind"] == "design_basis":
                    say(layout, context, finding["message"], "INFO")
            layout.row().prop(state, "colour", expand=True)
            column = layout.column(align=True)
            for item in state.legend:
                row = column.split(factor=0.15)
                row.prop(item, "colour", text="")
                pair(row, item.name, str(item.count or ""))
            row = layout.row(align=True)
            row.enabled = results.designed
            row.prop(state, "show_analysis", toggle=True)
            row.prop(state, "show_bars", toggle=True)
            layout.operator("bimstruct.open_report", icon="URL")
            if project.has_bonsai() and results.designed:
                layout.operator("bimstruct.load_designed", icon="FILE_FOLDER")
        layout.operator("bimstruct.clear", icon="TRASH")


def _summary(results: Results) -> str:
    errors = sum(finding["severity"] == "error" for finding in results.data["findings"])
    found = f"{errors} error finding{'s' * (errors != 1)}."
    if not results.designed:
        return f"Checked, not designed. {found}"
    counts = Counter(entry["status"] for entry in results.entries.values())
    return f"{counts['pass']} pass, {counts['fail']} fail, {counts['not_designed']} not designed. {found}"


class BIMSTRUCT_UL_issues(bpy.types.UIList):
    def draw_item(
        self, _context: Any, layout: Any, _data: Any, item: Any, _icon: int, _owner: Any, _name: str
    ) -> None:
        layout.label(text=item.name, icon=ICONS.get(item.kind, "INFO"), translate=False)


class BIMSTRUCT_PT_issues(Sidebar, bpy.types.Panel):
    bl_label = "Failures and findings"

    @classmethod
    def poll(cls, context: Any) -> bool:
        return bool(context.scene.bimstruct.issues)

    def draw(self, context: Any) -> None:
        state = context.scene.bimstruct
        self.layout.template_list("BIMSTRUCT_UL_issues", "", state, "issues", state, "issue")
        if 0 <= state.issue < len(state.issues):
            say(self.layout, context, state.issues[state.issue].detail)


CLASSES = (
    BIMSTRUCT_PT_run,
    BIMSTRUCT_PT_settings,
    BIMSTRUCT_PT_results,
    BIMSTRUCT_UL_issues,
    BIMSTRUCT_PT_issues,
)
