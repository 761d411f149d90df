"""What a run gives back."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import networkx as nx

from bimstruct.drawings import STARTS
from bimstruct.output import write_folder
from bimstruct.results import end_forces
from bimstruct.spreadsheet import ENCODING

# The files that not every design has, each with how ours begin.
_SCHEDULES = {
    "Mark,Name,Storey,Status,": ("footings", "steel", "base-plates"),
    "Member,Storey,Status,": ("bars",),
    "Bar mark,Size,": ("cutting-list",),
    "Storey,Kind,Item,": ("estimate",),
}
_OURS = {
    end_forces.NAME: end_forces.START,
    **{
        f"schedules/{name}.csv": start.encode(ENCODING)
        for start, names in _SCHEDULES.items()
        for name in names
    },
    **{f"drawings/*{ending}": start for ending, start in STARTS.items()},
}


@dataclass(frozen=True, eq=False)
class Result:
    """The outcome of `design` or `check`."""

    data: dict[str, Any] = field(repr=False)
    """The content of results.json."""
    load_path: nx.DiGraph = field(repr=False)
    """GlobalIds and "ground", with an edge from each element to those that carry it."""
    contents: Mapping[str, bytes] = field(repr=False)
    """Each output file by name, such as "designed.ifc"."""
    files: tuple[Path, ...] = ()
    """The files that the run wrote; none unless it was given `out`."""
    inputs: tuple[Path, ...] = ()
    """The files that the run read, which `write` never replaces."""

    @property
    def exit_code(self) -> int:
        """0 if there is no error finding and, for a design, every structural element passes; else 1."""
        errors = any(finding["severity"] == "error" for finding in self.data["findings"])
        unproven = any(element["status"] in ("fail", "not_designed") for element in self.data["elements"])
        return int(errors or (unproven and self.data["command"] == "design"))

    def write(self, folder: str | os.PathLike[str]) -> tuple[Path, ...]:
        """Write all the output files, or none of them. A design removes what it has outdated."""
        return write_folder(
            Path(folder), self.contents, self.inputs, _OURS if self.data["command"] == "design" else {}
        )
