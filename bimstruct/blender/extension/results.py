"""What a run left in its folder."""

import json
import zipfile
from collections.abc import Collection, Iterator
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from .session import Refusal, plain

SCENE_FORMAT = 1
RESULTS, SCENE = "results.json", "scene.npz"

Entry = dict[str, Any]


class Issue(NamedTuple):
    kind: str  # fail, not_designed or a finding's severity
    title: str
    detail: str
    ids: list[str]


class Results:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        try:
            with np.load(folder / SCENE, allow_pickle=False) as arrays:
                self.arrays = dict(arrays)
            self.data = json.loads((folder / RESULTS).read_bytes())
            if (self.data["format"], self.arrays["format"]) != (1, SCENE_FORMAT):
                raise Refusal(
                    "The engine is of another release than this add-on. Use the add-on that it builds."
                )
            self.entries: dict[str, Entry] = {each["global_id"]: each for each in self.data["elements"]}
            self.designed: bool = self.data["command"] == "design"
            self.ids: list[str] = self.arrays["ids"].tolist()
        except (OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile) as error:
            raise Refusal(f"The results in {folder} cannot be read: {error}") from None

    def name(self, key: str) -> str:
        entry = self.entries[key]
        return plain(f"{entry.get('mark', '')} {entry['name'] or entry['ifc_class']}")

    def row(self, name: str, index: int) -> np.ndarray:
        start, end = self.arrays[f"{name}_starts"][index : index + 2]
        return self.arrays[name][start:end]

    def load_path(self, key: str) -> list[list[str]]:
        """What carries it, what carries those, and so on. Each element comes once."""
        tiers, seen = [[key]], {key}
        while True:
            below = {other for each in tiers[-1] for other in self.entries[each]["supported_by"]} - seen
            if not (
                tier := sorted(filter(self.entries.__contains__, below), key=lambda x: (self.name(x), x))
            ):
                return tiers[1:]
            tiers.append(tier)
            seen |= below

    def issues(self) -> list[Issue]:
        """The gravest first."""
        found = [
            Issue(each["severity"], plain(each["message"]), plain(each["message"]), each["global_ids"])
            for each in self.data["findings"]
        ]
        for entry in sorted(self.entries.values(), key=lambda each: -(each["utilization"] or 0.0)):
            key, status = entry["global_id"], entry["status"]
            if self.designed and status in ("fail", "not_designed"):
                why = governing(entry) if status == "fail" and governing(entry) else plain(entry["reason"])
                found.append(
                    Issue(status, f"{self.name(key)}: {why}", f"{self.name(key)}: {verdict(entry)}", [key])
                )
        order = ("error", "fail", "not_designed", "warning", "info")
        return sorted(found, key=lambda issue: order.index(issue.kind))

    @cached_property
    def sizes(self) -> dict[str, float]:
        """The diameter of each size of bar, smallest first."""
        pairs = zip(self.arrays["bar_diameters"].tolist(), self.arrays["bar_sizes"].tolist(), strict=True)
        return {size: diameter for diameter, size in sorted(set(pairs))}

    def bars(self, size: str, hosts: Collection[str] = ()) -> Iterator[np.ndarray]:
        """(bars, points, 3) for each set of that size, in these hosts or else in all."""
        for index in np.flatnonzero(self.arrays["bar_sizes"] == size).tolist():
            if not hosts or self.ids[self.arrays["bar_hosts"][index]] in hosts:
                yield self.row("bar_lines", index) + self.row("bar_shifts", index)[:, None]


def governing(entry: Entry) -> str:
    return "" if entry["utilization"] is None else f"{entry['governing_check']} {ratio(entry['utilization'])}"


def verdict(entry: Entry) -> str:
    status = entry["status"].replace("_", " ").capitalize()
    return plain(f"{status}: {entry['reason'] or governing(entry)}".removesuffix(": "))


def ratio(utilization: float) -> str:
    """One that fails never reads 1.00."""
    return f"{max(utilization, 1.01) if utilization > 1 else utilization:.2f}"
