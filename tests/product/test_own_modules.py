"""A user's design.py or analysis.py beside their script."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.structure.frames import portal

ROOT = Path(__file__).parents[2]


@pytest.fixture
def python(tmp_path):
    for name in ("design", "analysis"):
        (tmp_path / f"{name}.py").write_text("span = 6\n")
    # An ASCII locale, as on many build servers.
    given = {
        **os.environ,
        "PYTHONPATH": str(ROOT),
        "LC_ALL": "C",
        "PYTHONUTF8": "0",
        "PYTHONCOERCECLOCALE": "0",
    }
    return lambda *words: subprocess.run(
        [sys.executable, *words], cwd=tmp_path, env=given, capture_output=True, text=True, check=False
    )


def test_a_script_named_design_runs_from_any_folder(python, tmp_path):
    (folder := tmp_path / "scripts").mkdir()
    (folder / "analysis.py").write_text("raise SystemExit('theirs')\n")
    (folder / "design.py").write_text(
        "import bimstruct\nprint(bimstruct.design('a.ifc', out='o').exit_code)\n"
    )
    (tmp_path / "a.ifc").write_text(portal().file().to_string().replace("'Left'", "'Stütze'"), "utf-8")
    ran = python(str(folder / "design.py"))
    assert (ran.stdout.strip(), ran.stderr) == ("0", "")
    assert "Stütze" in (tmp_path / "o/schedules/members.csv").read_text("utf-8")


def test_the_program_runs_beside_them(python):
    assert python("-m", "bimstruct", "calc", str(ROOT / "samples/calc/beam.toml")).returncode == 0


@pytest.mark.parametrize(
    "script",
    [
        "import design, bimstruct",
        "import bimstruct; from design import span",
        "import bimstruct, analysis; analysis.span",
    ],
)
def test_importing_both_says_what_to_rename(python, script):
    last = python("-c", script).stderr.splitlines()[-1]
    assert last.startswith("ImportError") and ".py has the name of bimstruct's own package" in last
