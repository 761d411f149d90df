"""Structural analysis and design straight from an architect's IFC model.

The names exported here are the public interface. Each is imported on first use, so that the command line
starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from bimstruct import _siblings  # noqa: F401

# isort: split
from analysis.errors import BimstructError, ModelError, OutputError, ResultsError, SettingsError

if TYPE_CHECKING:
    from bimstruct.batch import Outcome, run_many
    from bimstruct.calc.run import Calculation, calculate
    from bimstruct.comparison import Difference, diff
    from bimstruct.pipeline import check, design
    from bimstruct.result import Result
    from bimstruct.settings import Settings

__version__ = "0.4.0"
__all__ = [
    "BimstructError",
    "Calculation",
    "Difference",
    "ModelError",
    "Outcome",
    "OutputError",
    "Result",
    "ResultsError",
    "Settings",
    "SettingsError",
    "__version__",
    "calculate",
    "check",
    "design",
    "diff",
    "run_many",
]
_HOMES = {
    "calculate": "calc.run",
    "Calculation": "calc.run",
    "check": "pipeline",
    "design": "pipeline",
    "diff": "comparison",
    "Difference": "comparison",
    "Outcome": "batch",
    "Result": "result",
    "run_many": "batch",
    "Settings": "settings",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'bimstruct' has no attribute {name!r}")
    return getattr(import_module(f"bimstruct.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return list(__all__)
