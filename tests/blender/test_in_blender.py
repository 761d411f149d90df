"""Each test starts Blender with a clean profile, and runs one module of inside/ there."""

import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import bimstruct
from bimstruct.blender.package import build_addon
from samples.builder import ModelBuilder

pytestmark = pytest.mark.blender

INSIDE = Path(__file__).with_name("inside")
ROOT = INSIDE.parents[2]


@pytest.fixture
def in_blender(tmp_path):
    if not (python := os.environ.get("BIMSTRUCT_BPY")):
        absent = pytest.fail if os.environ.get("BIMSTRUCT_EXTRAS") else pytest.skip
        absent("needs a Python with bpy, named in BIMSTRUCT_BPY; .ci/blender makes one")
    if sys.platform == "win32":
        pytest.skip("the engines that these tests put on PATH are shell scripts")
    build_addon(tmp_path)
    for folder in ("bin", "profile"):
        (tmp_path / folder).mkdir()
    engines = {
        "bin/bimstruct": ["/usr/bin/env", f"PYTHONPATH={ROOT}", sys.executable, "-m", "bimstruct"],
        "replay": [sys.executable, "-S", str(INSIDE / "replay.py")],
    }
    for name, command in engines.items():
        (tmp_path / name).write_text(f'#!/bin/sh\nexec {shlex.join(command)} "$@"\n', "utf-8")
        (tmp_path / name).chmod(0o755)

    def run(module):
        places = {
            "PATH": tmp_path / "bin",
            "PYTHONPATH": INSIDE,
            "BLENDER_USER_RESOURCES": tmp_path / "profile",
        }
        ended = subprocess.run(
            [Path(shutil.which(python) or python).absolute(), "-m", "unittest", module],
            cwd=tmp_path,
            env=os.environ | {name: str(path) for name, path in places.items()},
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=900,
        )
        # Blender prints what a property's callback raises, and carries on.
        assert ended.returncode == 0 and "Traceback" not in ended.stdout + ended.stderr, ended.stderr
        assert "Ran 0 tests" not in ended.stderr

    return run


def test_the_campus_is_checked_and_designed_by_the_engine_on_path(in_blender, tmp_path):
    for name in ("campus.ifc", "campus.toml"):
        shutil.copy(ROOT / "samples" / name, tmp_path)
    in_blender("sample")


def test_a_small_frame_with_and_without_bonsai(in_blender, tmp_path):
    builder = ModelBuilder(unit="mm", rotation=30, origin=(500_000, 6_000_000, 0))
    builder.column("Left", 0, 0, 0, 3, 0.4, 0.4)
    builder.column("Right", 6, 0, 0, 3, 0.4, 0.4)
    builder.column("Post", 6, 4, 0, 3, 0.4, 0.4)
    weak = builder.beam("Weak", (0.2, 0, 2.85), (5.8, 0, 2.85), 0.2, 0.3)
    builder.beam("Timber", (6, 0.2, 2.85), (6, 3.8, 2.85), 0.2, 0.3, material="Timber")
    builder.beam("Adrift", (0, 9, 5), (3, 9, 5), 0.2, 0.3)
    settings = {"override": [{"global_id": weak, "live_kN_m": 90}]}
    bimstruct.design(builder.save(tmp_path / "frame.ifc"), settings, out=tmp_path / "recorded", scene=True)
    in_blender("small")
