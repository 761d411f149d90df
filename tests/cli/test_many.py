"""Several models in one call, and the difference between two results."""

import json
import zipfile
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path

import pytest
from pytest import approx

import bimstruct
from samples.builder import ModelBuilder
from samples.document import global_id


def portal(depth=0.5, spare=False):
    builder = ModelBuilder()
    builder.column("Left", 0, 0, 0, 3, 0.4, 0.4)
    builder.column("Right", 9, 0, 0, 3, 0.4, 0.4)
    builder.beam("Beam", (0.2, 0, 3 - depth / 2), (8.8, 0, 3 - depth / 2), 0.3, depth)
    if spare:
        builder.column("Spare", 4, 5, 0, 3, 0.4, 0.4)
    return builder.file()


@pytest.fixture
def models(tmp_path):
    (tmp_path / "other").mkdir()
    paths = [tmp_path / name for name in ("a.ifc", "bad.ifc", "other/A.ifc")]
    for path, text in zip(paths, (portal().to_string(), "no model", portal(0.6).to_string()), strict=True):
        path.write_text(text)
    return paths


def test_one_bad_model_does_not_stop_the_others(run, models):
    ran = run("check", *map(str, models), "--jobs", "2", "--out", "all", "--json", "--quiet")
    assert ran.code == 2
    assert [(each["exit_code"], bool(each["error"])) for each in json.loads(ran.out)] == [
        (0, False),
        (2, True),
        (0, False),
    ]
    assert len(ran.err.splitlines()) == 1 and "bad.ifc: Error" in ran.err
    written = [
        json.loads(Path("all", name, "results.json").read_bytes()) for name in ("a-design", "A-design-2")
    ]
    assert [each["quantities"]["concrete_m3"] for each in written] == approx([2.25, 2.508])


def test_any_executor_serves_and_a_dead_worker_is_one_model_s_loss(models, tmp_path):
    class Failing(ThreadPoolExecutor):
        def submit(self, task, *arguments):
            if models[2] not in arguments:
                return super().submit(task, *arguments)
            (lost := Future()).set_exception(ConnectionError("the worker died"))
            return lost

    with Failing(1) as executor:
        good, bad, lost = bimstruct.run_many(models, command="check", out=tmp_path, executor=executor)
        assert executor.submit(int).result() == 0
    assert [each.exit_code for each in (good, bad, lost)] == [0, 2, 3]
    assert isinstance(bad.error, bimstruct.ModelError)
    assert json.loads(good.result.contents["results.json"]) == good.result.data


def test_json_is_all_that_is_printed(run, models):
    ran = run("check", str(models[0]), "--json", "--quiet")
    assert (ran.code, ran.err) == (0, "")
    assert json.loads(ran.out) == json.loads(Path("a-design/results.json").read_bytes())


@pytest.fixture(scope="module")
def revisions():
    loads = {"override": [{"global_id": global_id("Beam"), "dead_kN_m": 30}]}
    return bimstruct.design(portal(0.6), loads), bimstruct.design(portal(0.25, spare=True), loads)


def test_a_diff_names_what_changed(run, revisions):
    for name, result in zip(("old.json", "new.json"), revisions, strict=True):
        Path(name).write_bytes(result.contents["results.json"])
    assert run("diff", "old.json", "old.json") == run("diff", "new.json", "new.json", "--traceback")
    assert run("diff", "old.json", "old.json").code == 0
    ran = run("diff", "old.json", "new.json")
    assert ran.code == 1 and "depth_mm: 600 -> 250" in ran.out
    found = json.loads(run("diff", "old.json", "new.json", "--json").out)
    assert found == bimstruct.diff(*revisions).data
    beam = next(each for each in found["changed"] if each["name"] == "Beam")
    for each in (found["changed"][0], beam):
        assert each["changes"]["status"] == {"old": "pass", "new": "fail"}
    assert beam["changes"]["bars"]["old"] and beam["changes"]["bars"]["new"]
    assert "Spare" in {each["name"] for each in found["added"]}
    assert {"concrete_m3", "rebar_kg"} <= set(found["quantities"])


def test_the_results_of_the_first_release_can_be_compared(revisions):
    with zipfile.ZipFile(Path(__file__).parents[1] / "product/released/0.1.0/outputs.zip") as archive:
        first = json.loads(archive.read("results.json"))
    assert bimstruct.diff(first, first).exit_code == 0
    assert bimstruct.diff(first, revisions[0]).data["removed"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (None, "cannot be read"),
        ('{"format": 1, "elem', "not a whole"),
        ("[" * 100_000, "not a whole"),
        ("[]", "not the results.json"),
        ('{"format": 2, "elements": []}', "upgrade"),
        ('{"format": 1, "elements": [3]}', "damaged"),
    ],
    ids=range(6),
)
def test_bad_results_are_refused(run, text, cause):
    if text:
        Path("a.json").write_text(text)
    ran = run("diff", "a.json", "a.json")
    assert ran.code == 2 and cause in ran.err
