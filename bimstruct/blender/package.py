"""Builds the extension's zip, with a wheel of the engine made from the files that are running."""

import base64
import hashlib
import tomllib
from importlib import metadata
from pathlib import Path

from analysis.errors import OutputError
from bimstruct import __version__
from bimstruct.blender.archive import zipped
from bimstruct.output import write_folder

_ROOT = Path(__file__).parents[2]
_PACKAGES = ("analysis", "bimstruct", "design", "ifc_io")

# The engine's wheel is not listed under `wheels`: Blender would put it among every extension's packages.
_MANIFEST = f"""\
schema_version = "1.0.0"
id = "bimstruct"
version = "{__version__}"
name = "bimstruct"
tagline = "Structural analysis and design straight from an IFC model"
maintainer = "The bimstruct project"
type = "add-on"
tags = ["3D View", "Import-Export"]
blender_version_min = "4.2.0"
license = ["SPDX:NOASSERTION"]

[permissions]
files = "Read IFC models, and write their settings and results"
network = "Download the engine's libraries when you install it"
"""
_WHEEL = "Wheel-Version: 1.0\nGenerator: bimstruct\nRoot-Is-Purelib: true\nTag: py3-none-any\n"


def build_addon(folder: Path) -> Path:
    files = {
        "blender_manifest.toml": _MANIFEST.encode(),
        **_files(Path(__file__).with_name("extension")),
        f"wheel/bimstruct-{__version__}-py3-none-any.whl": _wheel(),
    }
    return write_folder(folder, {f"bimstruct-{__version__}.zip": zipped(files)})[0]


def _wheel() -> bytes:
    files = {f"{name}/{path}": data for name in _PACKAGES for path, data in _files(_ROOT / name).items()}
    python, libraries = _requirements()
    fields = ["Metadata-Version: 2.1", "Name: bimstruct", f"Version: {__version__}"]
    fields += [f"Requires-Python: {python}", *(f"Requires-Dist: {each}" for each in libraries)]
    info = f"bimstruct-{__version__}.dist-info"
    files[f"{info}/METADATA"] = "".join(f"{field}\n" for field in fields).encode()
    files[f"{info}/WHEEL"] = _WHEEL.encode()
    files[f"{info}/entry_points.txt"] = b"[console_scripts]\nbimstruct = bimstruct.cli:main\n"
    record = "".join(f"{name},sha256={_digest(data)},{len(data)}\n" for name, data in files.items())
    return zipped(files | {f"{info}/RECORD": f"{record}{info}/RECORD,,\n".encode()})


def _requirements() -> tuple[str, list[str]]:
    """Of Python, and the libraries. A checkout's own list is newer than what was noted on installing it."""
    if (path := _ROOT / "pyproject.toml").is_file():
        project = tomllib.loads(path.read_text("utf-8")).get("project", {})
        if project.get("name") == "bimstruct":
            return project["requires-python"], project["dependencies"]
    try:
        installed = metadata.distribution("bimstruct")
    except metadata.PackageNotFoundError:
        raise OutputError(
            "This copy of bimstruct has no list of its libraries. Install it with pip."
        ) from None
    libraries = [each for each in installed.requires or () if "extra ==" not in each]
    return installed.metadata["Requires-Python"], libraries


def _files(folder: Path) -> dict[str, bytes]:
    paths = {path.relative_to(folder).as_posix(): path for path in folder.rglob("*") if path.is_file()}
    return {
        name: paths[name].read_bytes()
        for name in sorted(paths)
        if not any(part == "__pycache__" or part.startswith(".") for part in name.split("/"))
    }


def _digest(data: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=").decode()
