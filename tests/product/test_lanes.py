"""Work shared between cores gives what one core gives."""

import json
import os
import sys

import pytest

import bimstruct
from analysis import lanes
from tests.structure.frames import frame


@pytest.fixture(autouse=True)
def three_cores(monkeypatch):
    monkeypatch.setenv("BIMSTRUCT_CORES", "3")


@pytest.mark.parametrize("count", [0, 1, 2, 700])
def test_results_keep_their_order(count):
    assert lanes.spread(lambda n: n * n, range(count)) == [n * n for n in range(count)]


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux shares the work")
@pytest.mark.parametrize("fate", ["answers", "dies", "raises"])
def test_what_another_process_does_not_hand_back_is_done_here(fate):
    here, (wait, tell) = os.getpid(), os.pipe()

    def task(number):
        if os.getpid() != here:
            os.write(tell, b"!")
            if fate == "dies":
                os._exit(1)
            assert fate != "raises"
        return number, os.getpid() == here

    with lanes.begun(task, range(9)) as finish:
        os.read(wait, 1)
        numbers, local = zip(*finish(), strict=True)
    assert numbers == tuple(range(9))
    assert all(local) == (fate != "answers")


def test_an_error_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        lanes.spread(lambda n: 1 / n, range(-5, 5))


def test_a_design_has_the_same_files_without_fork(monkeypatch, tmp_path):
    model, runs = frame(xs=(0, 6, 11), storeys=2).file(), []
    for platform in (sys.platform, "win32"):
        monkeypatch.setattr(lanes, "sys", type("sys", (), {"platform": platform}))
        files = dict(
            bimstruct.design(model, {"seismic": {"ag_g": 0.1, "ground_type": "B"}}, out=tmp_path).contents
        )
        runs.append(files | {"results.json": json.loads(files["results.json"]) | {"run": None}})
    assert [name for name in runs[0] if runs[0][name] != runs[1][name]] == []
