# mypy: disable-error-code="valid-type"
"""Finding the engine, and installing it into an environment of its own."""

import hashlib
import shutil
import sys
from functools import cache, lru_cache
from pathlib import Path
from time import monotonic
from typing import Any

import bpy

from .job import Job
from .project import absolute
from .session import Refusal


class Preferences(bpy.types.AddonPreferences):
    bl_idname = __package__

    engine: bpy.props.StringProperty(
        name="Engine",
        description="The bimstruct program, or a Python that has it. Unset, it is looked for on PATH",
        subtype="FILE_PATH",
    )

    def draw(self, context: Any) -> None:
        self.layout.prop(self, "engine")
        try:
            self.layout.label(text=f"Using {command(context)[0]}", translate=False)
        except Refusal as error:
            self.layout.label(text=str(error), icon="ERROR", translate=False)


def named(context: Any) -> str:
    return context.preferences.addons[__package__].preferences.engine.strip()


def command(context: Any, patience: float = 0.0) -> list[str]:
    """A search of PATH that is `patience` seconds old will do: a panel asks each time it is drawn."""
    if given := named(context):
        path = absolute(given)
        if not (program := str(path) if path.is_file() else shutil.which(given)):
            raise Refusal(f"The engine named in the preferences, {given}, does not exist.")
        return _by_python(program) if Path(program).name.lower().startswith("python") else [program]
    if program := _on_path(monotonic() // patience) if patience else shutil.which("bimstruct"):
        return [program]
    if _receipt().exists() and _python().exists():
        return _by_python(str(_python()))
    raise Refusal("The engine was not found. Install it from the panel, or name it in the preferences.")


def start_installing() -> Job:
    if not bpy.app.online_access:
        raise Refusal("Installing downloads the engine's libraries. Allow online access in the preferences.")
    _receipt().unlink(missing_ok=True)
    python = str(_python())
    commands = [
        [sys.executable, "-I", "-m", "venv", "--clear", str(_home())],
        [python, "-I", "-u", "-m", "pip", "install", "--no-input", "--prefer-binary", str(_wheel())],
        [python, "-I", "-c", "import bimstruct.cli, bimstruct.pipeline"],
    ]
    return Job("Installing", commands, hear_stdout=True)


def finish_installing(job: Job) -> None:
    if job.code != 0:
        raise Refusal(f"The engine was not installed. {' '.join(list(job.lines)[-3:])}")
    _receipt().touch()


@lru_cache(maxsize=1)
def _on_path(_period: float) -> str | None:
    return shutil.which("bimstruct")


def _by_python(python: str) -> list[str]:
    return [python, "-P", "-m", "bimstruct"]


def _home() -> Path:
    return Path(bpy.utils.extension_path_user(__package__), "engine")


def _python() -> Path:
    return _home() / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")


def _wheel() -> Path:
    if not (wheel := next(Path(__file__).parent.glob("wheel/*.whl"), None)):
        raise Refusal("This copy of the add-on holds no engine. Build its zip with: bimstruct addon")
    return wheel


@cache
def _receipt() -> Path:
    """Made last and named after the wheel, so a half-installed or an earlier engine is not taken."""
    return _home() / f"installed-{hashlib.sha256(_wheel().read_bytes()).hexdigest()[:16]}"
