"""Finds our other packages where a user's design.py or analysis.py comes first on the import path."""

import sys
from importlib.util import find_spec, module_from_spec, spec_from_file_location
from pathlib import Path
from typing import Any

_HOME = Path(__file__).resolve().parents[1]


def claim(name: str) -> None:
    """A file of the user's by this name is no hindrance, unless it is imported too."""
    ours = _HOME / name / "__init__.py"
    if name in sys.modules:
        theirs = getattr(sys.modules[name], "__file__", None) or f"the package {name}"
    else:
        theirs = getattr(find_spec(name), "origin", None) or ""
    if not ours.is_file() or (theirs and Path(theirs).resolve() == ours):
        return
    message = (
        f"{theirs} has the name of bimstruct's own package {name!r}, so only one can be imported. Rename it."
    )
    if name in sys.modules:
        raise ImportError(message, name=name)
    spec = spec_from_file_location(name, ours)
    assert spec and spec.loader
    spec.loader.exec_module(sys.modules.setdefault(name, module_from_spec(spec)))

    def missing(attribute: str) -> Any:
        own = ours.with_name(attribute)
        if attribute.startswith("_") or own.is_dir() or own.with_suffix(".py").is_file():
            raise AttributeError(attribute)
        raise ImportError(message, name=name)

    if theirs:
        vars(sys.modules[name])["__getattr__"] = missing


for _name in ("analysis", "design", "ifc_io"):
    claim(_name)
