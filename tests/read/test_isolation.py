"""A crash or hang in native code stays in the child process."""

import subprocess
import sys

import pytest

from analysis.errors import ModelError
from ifc_io.read import limits, pool, read
from tests.read.models import Ifc, named, one_column, volume

# Takes the place of the real session, and fails where a shape's entity is named in the test.
FAULTY = """
import os, time
from ifc_io.read import session

class Session(session.Session):
    def survey(self, *arguments):
        return os.abort() if {parser} else super().survey(*arguments)

    def mesh(self, shape):
        if shape.entity == {hang}:
            time.sleep(600)
        return os.abort() if shape.entity in {crash} or shape.product else super().mesh(shape)
"""


@pytest.fixture
def sabotage(tmp_path, monkeypatch):
    def install(parser=False, crash=(), hang=0):
        (tmp_path / "faulty.py").write_text(FAULTY.format(parser=parser, crash=crash, hang=hang))
        monkeypatch.syspath_prepend(tmp_path)
        monkeypatch.setattr(pool, "_SESSION", "faulty")

    return install


def test_a_crash_or_hang_costs_only_its_own_shape(tmp_path, monkeypatch, sabotage):
    model = Ifc()
    crash, hang = model.box((1, 1, 2)), model.box((1, 1, 3))
    model.element("crash", shapes=[model.shape(crash)])
    model.element("hang", shapes=[model.shape(hang)])
    model.opening(model.block("wall", (5, 0.2, 3)), model.box((1, 1, 1)))
    sabotage(crash=(int(crash[1:]),), hang=int(hang[1:]))
    monkeypatch.setattr(limits, "SHAPE_SECONDS", 2.0)
    building = model.read(tmp_path)
    assert named(building)["crash"].fault == "the geometry kernel crashed"
    assert named(building)["hang"].fault == "the geometry kernel did not finish in 2 s"
    assert volume(named(building)["wall"]) == pytest.approx(3)
    assert [f.kind for f in building.findings] == ["geometry_failed", "geometry_failed", "openings_not_cut"]


def test_endless_crashes_are_refused(tmp_path, monkeypatch, sabotage):
    sabotage(crash=range(999))
    monkeypatch.setattr(limits, "KERNEL_STOPS", 0)
    with pytest.raises(ModelError, match="crashed or hung on more than 0 shapes"):
        one_column().read(tmp_path)


def test_a_crash_in_the_parser_is_refused(tmp_path, sabotage):
    sabotage(parser=True)
    with pytest.raises(ModelError, match="the IFC parser crashed"):
        read([one_column().save(tmp_path)])


def test_an_unguarded_script_reads_without_importing_the_kernel_or_from_its_folder(tmp_path):
    one_column().save(tmp_path)
    (tmp_path / "ifcopenshell.py").write_text("raise SystemExit('imported from the working directory')")
    script = "from ifc_io.read import read; print(read(['model.ifc']).building.elements[0].name)"
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("column\n", "")
