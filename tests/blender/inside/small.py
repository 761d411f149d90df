"""A small frame with a failing, an undesigned and a floating beam, far from the origin."""

import json
import os
import shutil
import sys
import time
import tomllib
import unittest
from pathlib import Path
from types import SimpleNamespace
from unittest import mock

import bpy
import numpy as np
import stand_in
from harness import (
    HERE,
    Context,
    detached,
    drawn,
    entries,
    install,
    legend,
    pick,
    points,
    preferences,
    preferences_panel,
    sidebar,
    snapshot,
    state,
    swatch,
    views,
)

addon, ops = install(), bpy.ops.bimstruct
MODEL, SETTINGS = HERE / "frame.ifc", HERE / "frame.toml"
FOUND = {each["name"]: each for each in entries("recorded")}
IDS = {name: each["global_id"] for name, each in FOUND.items() if not each["proposed"]}
TIMER = SimpleNamespace(type="TIMER")


def member(name):
    (found,) = (each for each in drawn() if each["bimstruct_id"] == IDS[name])
    return found


def selected():
    return {each["bimstruct_id"] for each in bpy.context.view_layer.objects.selected}


def copy(name):
    return str(shutil.copy(MODEL, HERE / name))


def press(cls=addon.running.BIMSTRUCT_OT_design, filepath=""):
    """As a button does. Blender runs nothing modal without a window, so the events come from the test."""
    button = detached(
        cls, filepath=filepath, settings="", out="", save=False, from_button=False, report=mock.Mock()
    )
    manager = mock.Mock(bpy.types.WindowManager.bl_rna.functions.keys(), windows=[])
    manager.event_timer_add, manager.modal_handler_add = mock.Mock(), mock.Mock()
    context = Context(window_manager=manager)
    return button, context, button.invoke(context, None)


def until(condition):
    for _ in range(3000):
        if found := condition():
            return found
        time.sleep(0.02)
    raise AssertionError("it never happened")


def outcome(button, context):
    return until(lambda: button.modal(context, TIMER) - {"PASS_THROUGH"})


class Case(unittest.TestCase):
    def setUp(self):
        bpy.ops.wm.read_homefile()
        SETTINGS.unlink(missing_ok=True)
        preferences().engine = str(HERE / "replay")
        self.before = snapshot()

    def tearDown(self):
        if job := addon.session.session.job:
            job.cancel()
            job.wait()
        addon.session.session.job = None


class Results(Case):
    def setUp(self):
        super().setUp()
        assert ops.design(filepath=str(MODEL)) == {"FINISHED"}

    def test_colours_and_their_legend(self):
        assert (swatch(member("Weak")), swatch(member("Timber"))) == ("Fail", "Not designed")
        red, green, blue, _ = member("Weak").color
        assert red > 10 * max(green, blue)
        assert all(view.shading.color_type == "OBJECT" for view in views())
        state().colour = "ROLE"
        assert legend() == {"Beam": 3, "Column": 3, "Footing": 3}
        state().colour = "STATUS"
        assert legend()["Fail"] == sum(each["status"] == "fail" for each in entries("recorded"))

    def test_a_second_run_replaces_the_first_and_clearing_leaves_nothing(self):
        state().show_bars = state().show_analysis = True
        first = snapshot()
        ops.design()
        assert snapshot() == first
        ops.clear()
        assert snapshot() == self.before
        assert set(sidebar()) == {"Model", "Settings"}

    def test_what_the_user_put_in_the_collection_stays(self):
        state().collection.objects.link(bpy.data.objects.new("Mine", None))
        ops.clear()
        assert "Mine" in bpy.context.scene.objects

    def test_the_list_selects_and_frames(self):
        issues = state().issues
        assert issues[0].kind == "error"
        member("Weak").hide_set(True)
        state().issue = next(
            index for index, item in enumerate(issues) if item.kind == "fail" and "Weak" in item.name
        )
        assert selected() == {IDS["Weak"]} and member("Weak").visible_get()
        view = views()[0].region_3d
        assert np.allclose(view.view_location, points(member("Weak")).mean(axis=0), atol=1e-3)
        assert 5.6 < view.view_distance < 15
        assert FOUND["Weak"]["governing_check"] in sidebar()["Failures and findings"].text
        for index in range(len(issues)):
            state().issue = index
            assert "Failures and findings" in sidebar()

    def test_the_selected_elements_checks_bars_and_load_path(self):
        pick(member("Weak"))
        panels, entry = sidebar(), FOUND["Weak"]
        assert "Fail" in panels["Selected element"].text
        assert panels["Checks"].texts[0] == entry["governing_check"]
        assert all(each["label"] in panels["Bars"].text for each in entry["reinforcement"]["bars"])
        path = panels["Load path"].texts
        assert {text.split()[-1] for text in path[:2]} == {"Left", "Right"} and path[4:] == ["The ground"]
        ops.select_load_path()
        feet = {key for name in ("Left", "Right") for key in FOUND[name]["supported_by"]}
        assert selected() == {IDS["Weak"], IDS["Left"], IDS["Right"], *feet}
        ops.select(global_id=IDS["Adrift"])
        assert sidebar()["Load path"].text == "It does not reach the ground."

    def test_the_bars_are_as_heavy_as_the_schedule_says(self):
        pick(member("Left"))
        ops.show_own_bars()
        mass = 0.0
        for each in drawn("bars"):
            line = np.array([vertex.co for vertex in each.data.vertices])
            edges = np.array([edge.vertices for edge in each.data.edges])
            radius = float(each.name.split()[-1]) / 2000
            mass += np.linalg.norm(np.diff(line[edges], axis=1), axis=2).sum() * np.pi * radius**2 * 7850
            assert abs(np.linalg.norm(np.ptp(points(each)[:6], axis=0)) / (2 * radius) - 1.35) < 0.1
        assert abs(mass / FOUND["Left"]["reinforcement"]["mass_kg"] - 1) < 0.01
        state().show_bars = False
        assert not drawn("bars") and member("Left").color[3] == 1

    def test_settings_and_overrides_go_to_the_file_and_outdate_the_results(self):
        assert "--settings" not in json.loads((HERE / "arguments.json").read_text())
        assert "Out of date" not in sidebar()["Results"].text
        SETTINGS.write_text("[loads]\nlive_kPa = 3  # offices\n")
        settings = state().settings
        assert (settings.has_live_kPa, settings.live_kPa, settings.has_snow_kPa) == (True, 3, False)
        settings.code, settings.live_kPa, settings.has_snow_kPa = "csa", 2.4, True
        pick(member("Weak"), member("Timber"))
        ops.set_role(role="brace")
        ops.set_load(load="dead_kN_m", value=0.7)
        assert tomllib.loads(SETTINGS.read_text()) == {
            "code": "csa",
            "loads": {"live_kPa": 2.4},
            "snow": {"ground_kPa": 1.2},
            "override": [{"global_id": sorted(selected()), "role": "brace", "dead_kN_m": 0.7}],
        }
        panels = sidebar()
        assert "frame.toml has changed" in panels["Results"].text
        assert "role = brace" in panels["Selected element"].text
        assert "has_wind_kPa" in panels["Settings"].values
        ops.clear_overrides()
        settings.code, settings.has_snow_kPa = "unset", False
        assert SETTINGS.read_text().strip() == "[loads]\nlive_kPa = 2.4  # offices"
        ops.design()
        assert json.loads((HERE / "arguments.json").read_text())[-2:] == ["--settings", str(SETTINGS)]
        assert "Out of date" not in sidebar()["Results"].text

    def test_choosing_another_model_or_settings_file_outdates_the_results(self):
        state().settings_file = str(HERE / "other.toml")
        assert "another settings file" in sidebar()["Results"].text
        state().model = copy("other.ifc")
        assert "another model" in sidebar()["Results"].text

    def test_a_scripts_choices_are_kept_for_that_model_only(self):
        def arguments(**given):
            ops.design(**given)
            assert "Out of date" not in sidebar()["Results"].text
            return [Path(each).name for each in json.loads((HERE / "arguments.json").read_text())[1:]]

        chosen = ["frame.ifc", "--out", "there", "--scene", "--settings", "mine.toml"]
        assert arguments(settings="mine.toml", out="there") == arguments(filepath=str(MODEL)) == chosen
        assert arguments(filepath=copy("other.ifc")) == ["other.ifc", "--out", "other-design", "--scene"]

    def test_what_cannot_take_an_override_and_a_faulty_file(self):
        pick(next(each for each in drawn() if each["bimstruct_id"] not in IDS.values()))
        self.assertRaisesRegex(RuntimeError, "proposed footing", ops.set_role, role="slab")
        pick(bpy.data.objects["Cube"])
        self.assertRaisesRegex(RuntimeError, "Select some", ops.set_role, role="slab")
        assert "Checks" not in sidebar() and not SETTINGS.exists()
        SETTINGS.write_text("live_kPa = 2,5\n")
        state().settings.live_kPa = 2
        pick(member("Weak"))
        assert "was not changed" in sidebar()["Model"].text and "line 1" in sidebar()["Settings"].text

    def test_the_report_opens_unless_another_run_replaced_it(self):
        with mock.patch("webbrowser.open") as browser:
            ops.open_report()
            (HERE / "frame-design" / "results.json").write_text("{}")
            self.assertRaisesRegex(RuntimeError, "Run again", ops.open_report)
        browser.assert_called_once_with((HERE / "frame-design" / "report.html").as_uri())

    def test_a_saved_blend_file_has_its_results_in_a_later_sitting(self):
        pick(member("Weak"))
        bpy.ops.wm.save_as_mainfile(filepath=str(HERE / "saved.blend"))
        addon.showing._loaded.clear()
        bpy.ops.wm.open_mainfile(filepath=str(HERE / "saved.blend"))
        assert "Checks" in sidebar() and "Out of date" not in sidebar()["Results"].text
        addon.showing._loaded.clear()
        shutil.rmtree(HERE / "frame-design")
        assert "Checks" not in sidebar() and "Out of date" in sidebar()["Results"].text
        ops.clear()
        assert snapshot() == self.before

    def test_a_crash_does_not_show_the_earlier_results_as_new(self):
        shown = snapshot()
        with self.assertRaisesRegex(RuntimeError, "wrote no results.*scipy"):
            ops.design(filepath=copy("broken.ifc"), out=str(HERE / "frame-design"))
        assert snapshot() == shown and state().model == str(MODEL)


class Running(Case):
    def test_a_button_returns_at_once_and_shows_the_results_later(self):
        state().model = str(MODEL)
        button, context, answer = press()
        assert answer == {"RUNNING_MODAL"} and not drawn()
        assert button.modal(context, SimpleNamespace(type="MOUSEMOVE")) == {"PASS_THROUGH"}
        assert outcome(button, context) == {"FINISHED"} and len(drawn()) == 9
        context.window_manager.event_timer_remove.assert_called_once()

    def test_progress_and_cancel(self):
        button, context, _ = press(filepath=copy("slow.ifc"))
        until(lambda: "Reading the model" in sidebar()["Model"].text)
        assert sidebar()["Model"].operators == ["bimstruct.cancel"] and not ops.design.poll()
        ops.cancel()
        assert outcome(button, context) == {"CANCELLED"}
        assert "Cancelled" in sidebar()["Model"].text and ops.design.poll()
        assert snapshot() == self.before

    def test_closing_the_file_ends_the_engine(self):
        button, context, _ = press(filepath=copy("slow.ifc"))
        job = addon.session.session.job
        button.cancel(context)
        assert job.done and ops.design.poll()

    def test_no_model_and_a_wrong_engine(self):
        self.assertRaisesRegex(RuntimeError, "Choose an IFC file", ops.check)
        self.assertRaisesRegex(RuntimeError, "no file", ops.check, filepath=str(HERE / "absent.ifc"))
        for engine, message in (("absent", "does not exist"), ("frame.ifc", "cannot be started")):
            preferences().engine = str(HERE / engine)
            self.assertRaisesRegex(RuntimeError, message, ops.check, filepath=str(MODEL))
            assert message in sidebar()["Model"].text
        assert snapshot() == self.before

    def test_a_missing_engine_is_offered_and_counts_only_once_it_is_whole(self):
        preferences().engine, real = "", addon.job.Job
        addon.engine._on_path.cache_clear()

        def installing(code):
            def job(title, commands, **more):
                assert commands[1][-1].endswith(".whl") and Path(commands[1][-1]).is_file()
                empty = [*commands[0], "--without-pip"]
                return real(
                    title, [empty, [sys.executable, "-c", f"print('No network'); exit({code})"]], **more
                )

            return mock.patch.object(addon.engine, "Job", job)

        with mock.patch.dict(os.environ, PATH=str(HERE / "nowhere")):
            self.assertRaisesRegex(RuntimeError, "engine was not found", ops.design, filepath=str(MODEL))
            assert "bimstruct.install_engine" in sidebar()["Model"].operators
            self.assertRaisesRegex(RuntimeError, "online access", ops.install_engine)
            bpy.context.preferences.system.use_online_access = True
            with installing(1):
                self.assertRaisesRegex(RuntimeError, "not installed.*No network", ops.install_engine)
            assert "not found" in preferences_panel().text
            with installing(0):
                assert ops.install_engine() == {"FINISHED"}
            assert str(HERE / "profile") in preferences_panel().text
            assert "bimstruct.install_engine" not in sidebar()["Model"].operators


class WithBonsai(Case):
    def setUp(self):
        super().setUp()
        stand_in.enable()
        self.addCleanup(stand_in.disable)
        stand_in.project.ids = IDS
        bpy.ops.bim.load_project(filepath=str(MODEL))

    def test_its_objects_are_coloured_and_get_their_own_colours_back(self):
        weak, view = bpy.data.objects["Weak"], views()[0]
        weak.color, view.shading.type, view.shading.color_type = (0.1, 0.2, 0.3, 0.4), "WIREFRAME", "RANDOM"
        before = snapshot()
        ops.design()
        assert swatch(weak) == "Fail" and len(drawn()) == 3
        assert "In Bonsai: frame.ifc" in sidebar()["Model"].text
        state().colour = "ROLE"
        state().colour = "NONE"
        assert snapshot()["objects"]["Weak"] == before["objects"]["Weak"]
        assert snapshot()["shading"] == before["shading"]
        ops.design()
        ops.clear()
        assert snapshot() == before and not stand_in.project.saves

    def test_what_is_drawn_follows_its_false_origin(self):
        ops.design()
        feet = sorted(points(each).mean(axis=0)[:2].round(2).tolist() for each in drawn())
        assert np.allclose(feet, [[0, 0], [6, 0], [6, 4]], atol=0.01)

    def test_unsaved_edits_are_saved_only_when_asked(self):
        stand_in.project.moved.add("Weak")
        self.assertRaisesRegex(RuntimeError, "unsaved edits", ops.design)
        button, context, _ = press()
        context.window_manager.invoke_confirm.assert_called_once()
        question = bpy.types.WindowManager.bl_rna.functions["invoke_confirm"].parameters.keys()
        assert set(context.window_manager.invoke_confirm.call_args.kwargs) <= set(question)
        assert not stand_in.project.saves and not drawn()
        assert button.execute(context) == {"RUNNING_MODAL"} and outcome(button, context) == {"FINISHED"}
        assert stand_in.project.saves == [str(MODEL)] and "Out of date" not in sidebar()["Results"].text
        bpy.context.scene.BIMProperties.is_dirty = True
        assert "has been edited" in sidebar()["Results"].text
        self.assertRaisesRegex(RuntimeError, "unsaved edits", ops.load_designed)
        assert ops.check(save=True) == {"FINISHED"} and len(stand_in.project.saves) == 2

    def test_a_project_with_no_file_and_a_file_that_is_not_the_project(self):
        state().settings_file = "project.toml"
        ops.design(filepath=copy("other.ifc"))
        assert state().settings_file == "project.toml"
        assert len(drawn()) == 9 and bpy.data.objects["Weak"].color[:] == (1, 1, 1, 1)
        stand_in.project.path = ""
        self.assertRaisesRegex(RuntimeError, "Save the project", ops.design)
        assert "not saved yet" in sidebar()["Model"].text

    def test_the_designed_model_is_loaded_with_its_results_and_settings(self):
        pick(bpy.data.objects["Weak"])
        ops.set_role(role="beam")
        assert "no results" in sidebar()["Selected element"].text
        ops.design()
        assert "bimstruct.load_designed" in sidebar()["Results"].operators
        ops.load_designed()
        assert stand_in.project.path == str(HERE / "frame-design" / "designed.ifc")
        assert swatch(bpy.data.objects["Weak"]) == "Fail" and state().settings_file == str(SETTINGS)
        assert "Out of date" not in sidebar()["Results"].text
