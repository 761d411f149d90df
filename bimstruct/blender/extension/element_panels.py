"""The panels for the selected element."""

from collections import Counter
from contextlib import suppress
from typing import Any, ClassVar

import bpy

from . import project, settings_file, showing
from .layout import ICONS, Sidebar, pair, say
from .results import Entry, Results, ratio, verdict
from .session import Refusal

_MOST_ROWS = 30  # of checks or bars; the report has them all
_MOST_CARRIERS = 4  # in each tier of a load path


class BIMSTRUCT_PT_element(Sidebar, bpy.types.Panel):
    bl_label = "Selected element"

    @classmethod
    def poll(cls, context: Any) -> bool:
        return bool(context.scene.bimstruct.shown) or project.is_open()

    def draw(self, context: Any) -> None:
        layout, scene, active = self.layout, context.scene, context.view_layer.objects.active
        results, key = showing.results_of(scene), showing.element_of(scene, active)
        if results and key:
            entry = results.entries[key]
            say(layout, context, f"{results.name(key)} ({entry['ifc_class']})")
            say(
                layout,
                context,
                f"{entry['role'].replace('_', ' ').capitalize()}: {entry.get('role_reason', '')}",
            )
            say(
                layout, context, verdict(entry), ICONS.get(entry["status"], "INFO"), entry["status"] == "fail"
            )
            if why := showing.out_of_date(scene):
                say(layout, context, f"Out of date: {why}.", "ERROR", alert=True)
        elif key := project.global_id(active) if active else "":
            say(layout, context, "There are no results for this element.")
        else:
            say(layout, context, "Select one of the model's elements.")
            return
        with suppress(Refusal):  # the settings panel says why
            for name, value in settings_file.overrides_of(project.settings_of(scene), key).items():
                say(layout, context, f"{name} = {value}", "MODIFIER")
        row = layout.row(align=True)
        row.operator_menu_enum("bimstruct.set_role", "role", text="Set role")
        row.operator("bimstruct.set_load")
        row.operator("bimstruct.clear_overrides", text="", icon="X")


class _Detail(Sidebar):
    bl_parent_id = "BIMSTRUCT_PT_element"
    needs: ClassVar[str]  # the key of the element's entry that it shows

    def show(self, context: Any, results: Results, entry: Entry) -> None:
        raise NotImplementedError

    @classmethod
    def poll(cls, context: Any) -> bool:
        found = _active(context)
        return found is not None and found[1].get(cls.needs, []) != []

    def draw(self, context: Any) -> None:
        if found := _active(context):
            self.show(context, *found)


def _active(context: Any) -> tuple[Results, Entry] | None:
    results = showing.results_of(context.scene)
    key = showing.element_of(context.scene, context.view_layer.objects.active)
    return (results, results.entries[key]) if results and key else None


def _rest(layout: Any, count: int, most: int) -> None:
    if count > most:
        layout.label(text=f"and {count - most} more", icon="BLANK1")


class BIMSTRUCT_PT_checks(_Detail, bpy.types.Panel):
    bl_label, needs = "Checks", "checks"

    def show(self, context: Any, results: Results, entry: Entry) -> None:
        for check in sorted(entry["checks"], key=lambda each: -each["utilization"])[:_MOST_ROWS]:
            column, fails = self.layout.column(align=True), check["utilization"] > 1
            column.alert = fails
            pair(column, check["name"], ratio(check["utilization"]), ICONS["fail" if fails else "pass"])
            figures = f"{_figure(check['demand'])} of {_figure(check['capacity'])} {check['unit']}".strip()
            where = filter(None, (figures, check["location"], check["combination"], check["clause"]))
            say(column, context, "; ".join(where), "BLANK1")
        _rest(self.layout, len(entry["checks"]), _MOST_ROWS)


def _figure(value: float | None) -> str:
    return "no limit" if value is None else f"{value:.3g}" if abs(value) < 100 else f"{value:.0f}"


class BIMSTRUCT_PT_bars(_Detail, bpy.types.Panel):
    bl_label, needs = "Bars", "reinforcement"

    def show(self, context: Any, results: Results, entry: Entry) -> None:
        column, steel = self.layout.column(align=True), entry["reinforcement"]
        rows = Counter(
            f"{each['label']}, {each['role'].replace('_', ' ')}: {each['zone']}" for each in steel["bars"]
        )
        for text, times in list(rows.items())[:_MOST_ROWS]:
            say(column, context, text if times == 1 else f"{text} ({times} sets)", "DOT")
        _rest(column, len(rows), _MOST_ROWS)
        if steel["cover_mm"] is not None:
            say(self.layout, context, f"Cover {steel['cover_mm']:.0f} mm")
        if steel["placed"]:
            count = sum(each["count"] for each in steel["placed"])
            say(self.layout, context, f"{count} bars placed, {steel['mass_kg']:.0f} kg")
            self.layout.operator("bimstruct.show_own_bars")


class BIMSTRUCT_PT_load_path(_Detail, bpy.types.Panel):
    bl_label, needs = "Load path", "grounded"

    def show(self, context: Any, results: Results, entry: Entry) -> None:
        tiers = results.load_path(entry["global_id"])
        for tier in tiers:
            column = self.layout.column(align=True)
            for key in tier[:_MOST_CARRIERS]:
                icon = ICONS.get(results.entries[key]["status"], "DOT") if results.designed else "DOT"
                button = column.operator(
                    "bimstruct.select", text=results.name(key), icon=icon, translate=False
                )
                button.global_id = key
            _rest(column, len(tier), _MOST_CARRIERS)
        if entry["grounded"]:
            say(self.layout, context, "The ground", "TRIA_DOWN_BAR")
        elif entry["status"] == "ignored":
            say(self.layout, context, "Its weight is not applied.", "INFO")
        else:
            say(self.layout, context, "It does not reach the ground.", "ERROR", alert=True)
        if tiers:
            self.layout.operator("bimstruct.select_load_path")


CLASSES = (BIMSTRUCT_PT_element, BIMSTRUCT_PT_checks, BIMSTRUCT_PT_bars, BIMSTRUCT_PT_load_path)
