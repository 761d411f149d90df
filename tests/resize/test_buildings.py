"""Whole runs with --resize."""

import io
import json
import subprocess
import sys
import zipfile

import ifcopenshell
import ifcopenshell.util.element
import numpy as np
import pytest

import bimstruct
from bimstruct.resize import resized
from bimstruct.settings import load_settings
from bimstruct.stages import Steps, judge
from ifc_io.read import read
from samples.builder import ModelBuilder
from samples.document import global_id
from tests.product.results import VALIDATOR
from tests.resize.undersized import STEEL_LOADS, concrete_frame, flat_slab, portal, steel_frame, tall_frame


class Run:
    """The rounds alone, with nothing written."""

    def __init__(self, builder, settings):
        settings = load_settings({"analysis": {"mesh_m": 2.5}} | settings, None)
        self.first = judge(read([builder.file()]), settings, Steps())
        self.last, entries = resized(self.first, settings, Steps())
        self.entries = {entry["name"]: entry for entry in entries}

    def failed(self, name):
        return {check.name for check in self.first.designs[global_id(name)].checks if check.utilization > 1}

    def bounds(self, name):
        part = next(part for part in self.last.study.structure.parts if part.id == global_id(name))
        return part.body.bounds + self.last.study.building.origin

    @property
    def statuses(self):
        return {design.status for design in self.last.designs.values()}

    def said(self, kind):
        return " ".join(finding.message for finding in self.last.findings if finding.kind == kind)


def on_beams(load, **more):
    return {"override": [{"type": "IfcBeam", "dead_kN_m": load, **more}]}


def verdicts(data):
    return {each["global_id"]: (each["status"], each.get("utilization")) for each in data["elements"]}


@pytest.fixture(scope="module")
def concrete(tmp_path_factory):
    folder = tmp_path_factory.mktemp("resize")
    model = concrete_frame(unit="mm", representation="mapped").save(folder / "frame.ifc")
    # A repair that only the first reading sees.
    model.write_bytes(model.read_bytes().replace(b"'Slab 1'", "'Dächlein'".encode("latin-1")))
    words = ["design", str(model), "--resize", "--no-bars", "--out", str(folder / "out")]
    code = subprocess.run([sys.executable, "-m", "bimstruct", *words], check=False).returncode
    return code, json.loads((folder / "out" / "results.json").read_text("utf-8")), folder / "out"


def test_an_undersized_concrete_frame_ends_with_every_member_passing(concrete):
    code, data, _ = concrete
    assert code == 0
    VALIDATOR.validate(data)
    assert {each["status"] for each in data["elements"]} == {"pass"}
    assert {each["role"] for each in data["resized"]} == {"beam", "column", "slab", "footing"}
    for entry in data["resized"]:
        for name, after in entry["after_mm"].items():
            before = entry["before_mm"][name]
            assert after == before or (after > before and after % 50 == 0)


def test_a_column_is_no_smaller_than_the_one_on_it():
    builder = ModelBuilder()
    builder.column("Lower", 0, 0, 0, 3, 0.2, 0.5)
    builder.column("Upper", 0, 0, 3, 6, 0.15, 0.15)
    run = Run(builder, {"override": [{"global_id": global_id("Upper"), "fire_minutes": 120}]})
    assert not run.failed("Lower")
    lower, upper = (np.ptp(run.bounds(name), axis=0)[:2] for name in ("Lower", "Upper"))
    assert upper[0] > 0.2
    assert lower == pytest.approx(np.maximum(upper, (0.2, 0.5)))
    assert run.entries["Lower"]["why"] == "the column on it has grown"


def test_each_change_is_raised_for_the_architect_beside_the_repairs(concrete):
    _, data, out = concrete
    raised = [each["global_ids"] for each in data["findings"] if each["kind"] == "resized"]
    assert sorted(raised) == [[each["global_id"]] for each in data["resized"]]
    with zipfile.ZipFile(io.BytesIO((out / "issues.bcf").read_bytes())) as bcf:
        titles = [b"<Title>Resized: " in bcf.read(name) for name in bcf.namelist()]
    assert sum(titles) == len(raised)
    repairs = read([out.parent / "frame.ifc"]).building.findings
    assert repairs
    assert {each.message for each in repairs} <= {each["message"] for each in data["findings"]}


def test_a_later_run_keeps_the_sizes_and_gives_the_same_verdicts(concrete):
    _, data, out = concrete
    again = bimstruct.design(out / "designed.ifc", bars=False)
    assert verdicts(again.data) == verdicts(data)
    assert not again.data.get("resized")
    model = ifcopenshell.file.from_string(again.contents["designed.ifc"].decode())
    for entry in data["resized"]:
        record = ifcopenshell.util.element.get_pset(model.by_guid(entry["global_id"]), "BimstructResized")
        assert (record["Before"], record["After"]) == (entry["before"], entry["after"])
    assert model.by_guid(global_id("Slab 1")).Name == "Dächlein"


def test_an_undersized_steel_frame_ends_with_every_member_passing_and_no_gap():
    run = Run(steel_frame(), STEEL_LOADS)
    assert run.statuses == {"pass"}
    for entry in run.entries.values():
        assert run.last.designs[entry["global_id"]].details["steel"]["section"] == entry["after"]
    assert f"X0 {run.last.designs[global_id('X0 IPE 160')].details['steel']['section']}" in run.entries
    assert run.bounds("X0 IPE 160")[1, 2] == pytest.approx(3.5)
    assert run.bounds("C73").mean(axis=0) == pytest.approx((7, 3, 1.75))
    # It stopped at the tips of the old flanges, and must now reach the web.
    assert run.bounds("Y0")[0, 1] == pytest.approx(run.entries["C00"]["after_mm"]["web"] / 2e3, abs=1e-3)
    assert not [each for each in run.last.study.findings if "gap" in each.kind]


def test_a_section_from_the_settings_is_left_and_reported():
    builder = ModelBuilder()
    builder.steel("Post", (0, 0, 0), (0, 0, 5), "HEA100")
    run = Run(builder, {"override": [{"type": "IfcColumn", "section": "IPE80", "dead_kN_m": 20}]})
    assert not run.entries
    assert "the settings give its section" in run.said("not_resized")


def test_a_storey_that_drifts_is_stiffened():
    run = Run(tall_frame(), {"seismic": {"ag_g": 0.3, "q": 1.5}})
    assert run.failed("C00") == {"storey drift"}
    assert run.statuses == {"pass"}
    assert "swayed" in run.entries["C00"]["why"]


def test_a_column_grows_for_the_slab_that_it_punches():
    run = Run(flat_slab(), {"loads": {"roof_live_kPa": 8}})
    assert all("punching" in name for name in run.failed("Slab"))
    assert run.statuses == {"pass"}
    assert list(run.entries) == ["C5 5"]
    assert "slab 'Slab' failed punching" in run.entries["C5 5"]["why"]


def test_a_column_grows_to_anchor_a_beam():
    run = Run(portal(column=0.15, depth=0.6), on_beams(30) | {"code": "aci"})
    assert run.failed("Beam") == {"end anchorage"}
    assert run.statuses == {"pass"}
    assert set(run.entries) == {"Left", "Right"}
    assert "beam 'Beam' failed end anchorage" in run.entries["Left"]["why"]


def test_a_type_that_the_settings_load_keeps_its_name_and_so_its_load():
    run = Run(portal(depth=0.3, unit="ft"), {"override": [{"type": "Girder", "dead_kN_m": 60}]})
    beam = next(part for part in run.last.study.structure.parts if part.id == global_id("Beam"))
    assert (beam.element.type_name, beam.given.dead_line) == ("Girder", 60e3)
    assert run.statuses == {"pass"}
    assert run.entries["Beam"]["after_mm"]["depth"] / 50.8 == pytest.approx(
        round(beam.shapes[0].section.depth / 0.0508)
    )


def test_what_growth_does_not_cure_is_put_back():
    builder = portal()
    builder.footing("Pad", 0, 0, 0, 0.6, 0.6, 0.3)
    run = Run(builder, on_beams(60) | {"soil": {"bearing_kPa": 30}})
    assert run.last.designs[global_id("Pad")].status == "fail"
    assert "Pad" not in run.entries
    assert run.bounds("Pad")[1] - run.bounds("Pad")[0] == pytest.approx((0.6, 0.6, 0.3))
    assert "put back" in run.said("not_resized")


def test_a_sound_model_is_left_as_it_is():
    run = Run(portal(), {})
    assert not run.entries
    assert run.last.reading is run.first.reading
