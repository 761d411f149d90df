import base64
import csv
import hashlib
import io
import os
import subprocess
import sys
import tomllib
import zipfile
from importlib import metadata
from pathlib import Path

import pytest

import bimstruct
from bimstruct.blender.package import build_addon

ROOT = Path(bimstruct.__file__).parents[1]


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    return build_addon(tmp_path_factory.mktemp("addon"))


@pytest.fixture(scope="module")
def wheel(built):
    with zipfile.ZipFile(built) as archive:
        (name,) = (each for each in archive.namelist() if each.endswith(".whl"))
        assert name == f"wheel/bimstruct-{bimstruct.__version__}-py3-none-any.whl"
        return zipfile.ZipFile(io.BytesIO(archive.read(name)))


def test_blender_is_given_no_wheels(built):
    with zipfile.ZipFile(built) as archive:
        manifest = tomllib.loads(archive.read("blender_manifest.toml").decode())
    assert "wheels" not in manifest
    assert (manifest["version"], manifest["blender_version_min"]) == (bimstruct.__version__, "4.2.0")


def test_the_wheel_records_every_file_and_has_the_data(wheel):
    record = f"bimstruct-{bimstruct.__version__}.dist-info/RECORD"
    rows = {name: digest for name, digest, _ in csv.reader(wheel.read(record).decode().splitlines())}
    assert sorted(rows) == sorted(wheel.namelist())
    for name in rows.keys() - {record}:
        digest = base64.urlsafe_b64decode(rows[name].removeprefix("sha256=") + "=")
        assert digest == hashlib.sha256(wheel.read(name)).digest()
    assert {"bimstruct/results.schema.json", "analysis/steel/data/european.csv"} <= rows.keys()
    assert not any(name.endswith(".pyc") for name in rows)


def test_an_installed_copy_builds_the_same_zip(built, wheel, tmp_path):
    site = tmp_path / "site"
    wheel.extractall(site)
    (installed,) = metadata.distributions(path=[str(site)])
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    assert installed.requires == project["dependencies"]
    assert {each.name: each.value for each in installed.entry_points} == project["scripts"]
    (site / "design" / "only_in_the_copy.py").touch()
    command = [sys.executable, "-B", "-m", "bimstruct", "addon", "--out", "out"]

    def again():
        subprocess.run(command, cwd=tmp_path, env=os.environ | {"PYTHONPATH": str(site)}, check=True)
        return (tmp_path / "out" / built.name).read_bytes()

    assert again() != built.read_bytes()
    (site / "design" / "only_in_the_copy.py").unlink()
    assert again() == built.read_bytes()


def test_a_file_in_place_of_the_folder_is_refused(run):
    Path("taken").touch()
    ended = run("addon", "--out", "taken")
    assert ended.code == 2
    assert "is not a folder" in ended.err
