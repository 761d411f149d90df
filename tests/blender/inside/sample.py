"""From the zip to a designed sample and back, with the real engine."""

import subprocess
import sys
import unittest
from collections import Counter
from pathlib import Path

import bpy
import numpy as np
from harness import (
    HERE,
    MODULE,
    ZIP,
    drawn,
    entries,
    install,
    legend,
    pick,
    points,
    preferences_panel,
    sidebar,
    snapshot,
    state,
    swatch,
)

MODEL = HERE / "campus.ifc"


class Campus(unittest.TestCase):
    def test_the_zip_is_valid(self):
        tool = Path(bpy.utils.system_resource("SCRIPTS"), "addons_core/bl_pkg/cli/blender_ext.py")
        ended = subprocess.run([sys.executable, tool, "validate", ZIP], capture_output=True, text=True)
        assert ended.returncode == 0, ended.stdout + ended.stderr

    def test_check_design_and_disable(self):
        before, model = snapshot(), MODEL.read_bytes()
        install()
        assert str(HERE / "bin" / "bimstruct") in preferences_panel().text
        self.refuse(before)
        self.check()
        self.design()
        self.look_inside()
        bpy.ops.preferences.addon_disable(module=MODULE)
        assert snapshot() == before
        assert not hasattr(bpy.context.scene, "bimstruct")
        assert not [name for name in dir(bpy.types) if name.startswith("BIMSTRUCT")]
        assert not {"bimstruct", "ifcopenshell"} & sys.modules.keys()
        assert MODEL.read_bytes() == model

    def refuse(self, before):
        (HERE / "cut.ifc").write_bytes(MODEL.read_bytes()[:5000])
        with self.assertRaisesRegex(RuntimeError, r"cut\.ifc"):
            bpy.ops.bimstruct.design(filepath=str(HERE / "cut.ifc"))
        assert "Reading the model" not in sidebar()["Model"].text
        assert snapshot() == before
        assert not state().model and not (HERE / "cut-design").exists()

    def check(self):
        assert bpy.ops.bimstruct.check(filepath=str(MODEL)) == {"FINISHED"}
        roles = {
            each["global_id"]: each["role"].replace("_", " ").capitalize()
            for each in entries("campus-design")
        }
        assert {each["bimstruct_id"]: swatch(each) for each in drawn()} == roles
        assert legend() == Counter(roles.values())
        panels = sidebar()
        assert "Checked, not designed" in panels["Results"].text
        assert (panels["Settings"].values["code"], panels["Settings"].values["bearing_kPa"]) == (
            "eurocode",
            170,
        )

    def design(self):
        assert bpy.ops.bimstruct.design() == {"FINISHED"}
        found = {each["global_id"]: each for each in entries("campus-design")}
        assert sorted(each["bimstruct_id"] for each in drawn()) == sorted(found)
        bands = ["Up to 0.50", "0.50 to 0.75", "0.75 to 0.90", "0.90 to 1.00"]
        for each in drawn():
            entry = found[each["bimstruct_id"]]
            pick(each)
            panels = sidebar()
            if entry["status"] == "pass":
                assert swatch(each) == bands[np.searchsorted([0.5, 0.75, 0.9], entry["utilization"])]
                assert panels["Checks"].texts[1] == f"{entry['utilization']:.2f}"
            assert panels["Load path"].texts[-1] == "The ground"
            assert ("Bars" in panels) == ("reinforcement" in entry)
        passing = sum(each["status"] == "pass" for each in found.values())
        assert passing > 60 and f"{passing} pass" in panels["Results"].text
        assert "Out of date" not in panels["Results"].text

    def look_inside(self):
        state().show_bars = state().show_analysis = True
        assert all(each.color[3] < 0.5 for each in drawn())
        placed = (each.get("reinforcement", {}).get("placed", ()) for each in entries("campus-design"))
        lines = sum(len(each.data.vertices) - len(each.data.edges) for each in drawn("bars"))
        assert lines == sum(bars["count"] for each in placed for bars in each) > 1000
        concrete = np.concatenate([points(each) for each in drawn()])
        for each in drawn("analysis"):
            inner = points(each)
            assert (
                len(inner)
                and (inner > concrete.min(axis=0) - 0.5).all()
                and (inner < concrete.max(axis=0) + 0.5).all()
            )
        assert {"Analysis frames", "Analysis shells", "Analysis supports"} <= legend().keys()
