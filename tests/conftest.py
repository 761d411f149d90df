import os
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from hypothesis.internal.conjecture import providers

from bimstruct.cli import main
from tests.in_process import InProcess

SHARED = Path(__file__).resolve().parents[2] / "shared"

os.environ.setdefault("BIMSTRUCT_CORES", "1")  # the test workers already use every core

# Hypothesis also draws numbers that it finds in the modules imported so far. A seeded test's examples would
# then change with the order of the tests, and with every edit.
if hasattr(providers, "_local_constants"):
    providers._get_local_constants = lambda: providers._local_constants


@pytest.fixture(autouse=True, scope="module")
def no_children(request):
    """Only the tests of reading and of the whole product start real ones."""
    with pytest.MonkeyPatch.context() as patch:
        if request.path.parent.name not in ("read", "cli", "product"):
            patch.setattr("ifc_io.read.pool.Child", InProcess)
            patch.setattr("ifc_io.resize.reshaper.Child", InProcess)
        yield


@pytest.fixture(scope="session")
def shared():
    """The folder of third-party models and worked examples, which is not part of the project."""
    if not (SHARED / "models").is_dir():
        pytest.skip("needs the third-party models in ../shared, which the project does not ship")
    return SHARED


@pytest.fixture
def run(monkeypatch, capsys, tmp_path):
    """Runs the program in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["bimstruct", *arguments])
        with pytest.raises(SystemExit) as ended:
            main()
        out, err = capsys.readouterr()
        return SimpleNamespace(code=ended.value.code, out=out, err=err)

    return run
