"""What changed between two results: statuses, sizes, bars and quantities."""

import json
import os
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from math import isclose
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias, Union

from analysis.errors import ResultsError
from bimstruct.summary import printable

if TYPE_CHECKING:
    from bimstruct.result import Result

Data: TypeAlias = Mapping[str, Any]
Results: TypeAlias = Union["Result", Data, str, os.PathLike[str]]

MAX_BYTES = 2_000_000_000
_FORMAT = 1
_IDENTITY = ("global_id", "name", "role", "storey")
_NOISE = 1e-3  # a smaller share of a size or a mass is no change


@dataclass(frozen=True)
class Difference:
    """`data` is what `bimstruct diff --json` prints."""

    data: Data

    @property
    def exit_code(self) -> int:
        """1 if anything differs, as for diff(1)."""
        return int(any(self.data[key] for key in ("run", "added", "removed", "changed", "quantities")))

    @property
    def text(self) -> str:
        return "\n".join(map(printable, _lines(self.data))) if self.exit_code else "No changes."


def diff(old: Results, new: Results) -> Difference:
    """Compare two results, each a `Result`, its `data`, a results.json or the folder that holds one."""
    before, after = _loaded(old), _loaded(new)
    try:
        return Difference(_compared(before, after))
    except (KeyError, TypeError, AttributeError) as error:
        raise ResultsError(f"The results are damaged, and cannot be compared ({error!r}).") from None


def _loaded(source: Results) -> Data:
    name, data = "The data", getattr(source, "data", source)
    if isinstance(source, str | os.PathLike):
        path = Path(source) / "results.json" if Path(source).is_dir() else Path(source)
        name, data = str(path), _read(path)
    if not isinstance(data, Mapping) or not isinstance(data.get("elements"), list) or "format" not in data:
        raise ResultsError(f"{name} is not the results.json of a design or a check.")
    if data["format"] != _FORMAT:
        raise ResultsError(f"{name} has a format that this release does not know: upgrade bimstruct.")
    return data


def _read(path: Path) -> object:
    try:
        if path.stat().st_size > MAX_BYTES:
            raise ResultsError(f"{path} is larger than the limit of {MAX_BYTES / 1e9:g} GB.")
        return json.loads(path.read_bytes())
    except OSError as error:
        raise ResultsError(f"{path} cannot be read ({error.strerror}).") from None
    except (ValueError, RecursionError) as error:
        raise ResultsError(f"{path} is not a whole results.json in UTF-8 ({error}).") from None


def _compared(before: Data, after: Data) -> Data:
    old, new = ({each["global_id"]: each for each in data["elements"]} for data in (before, after))
    changed = (
        _identity(new[key]) | {"changes": _changes(_facts(old[key], before), _facts(new[key], after))}
        for key in sorted(old.keys() & new.keys())
    )
    return {
        "run": _changes(*({key: data.get(key) for key in ("command", "code")} for data in (before, after))),
        "added": [_identity(new[key]) for key in sorted(new.keys() - old.keys())],
        "removed": [_identity(old[key]) for key in sorted(old.keys() - new.keys())],
        "changed": sorted((each for each in changed if each["changes"]), key=_urgency),
        "quantities": _changes(_totals(before), _totals(after)),
    }


def _identity(element: Data) -> dict[str, Any]:
    return {key: element.get(key, "") for key in (*_IDENTITY, "status")}


def _urgency(element: Data) -> tuple[bool, bool]:
    moved = "status" in element["changes"]
    return not (moved and element["status"] == "fail"), not moved


def _facts(element: Data, data: Data) -> dict[str, Any]:
    """What an earlier release did not record is left out, and so is not compared. Marks only count up."""
    steel, plate = element.get("reinforcement", {}), element.get("base_plate", {})
    bars = Counter[str]()
    for each in steel.get("bars", ()):
        bars[
            " ".join(filter(None, (each["role"], each.get("direction"), each["label"], f"({each['zone']})")))
        ] += 1
    facts = {key: element[key] for key in ("status", "role", "volume_m3") if key in element}
    facts |= element.get("size", {}) | {"bars": sorted(bars.elements())}
    facts |= {"section": element["steel"]["section"]} if "steel" in element else {}
    facts |= {
        f"base_plate_{key}": plate[key]
        for key in ("length_mm", "width_mm", "thickness_mm", "rods", "rod_mm")
        if key in plate
    }
    return facts | ({"bars_kg": steel.get("mass_kg", 0.0)} if "bar_marks" in data else {})


def _totals(data: Data) -> Data:
    return {**data.get("quantities", {}), **({"cost": data["cost"]["total"]} if "cost" in data else {})}


def _changes(old: Data, new: Data) -> dict[str, Any]:
    found = {}
    for key in (key for key in new if key in old and not _same(key, old[key], new[key])):
        before, after = old[key], new[key]
        if isinstance(before, list):
            had, has = Counter[str](before), Counter[str](after)
            before, after = list((had - has).elements()), list((has - had).elements())
        found[key] = {"old": before, "new": after}
    return found


def _same(key: str, old: Any, new: Any) -> bool:
    if not (isinstance(old, float | int) and isinstance(new, float | int)):
        return bool(old == new)
    return isclose(old, new, rel_tol=_NOISE if key in ("volume_m3", "bars_kg") else 1e-6, abs_tol=5e-4)


def _lines(data: Data) -> Iterator[str]:
    yield from (_change(key, each) for key, each in data["run"].items())
    for title in ("added", "removed", "changed"):
        yield from [f"{title.capitalize()}: {len(data[title])}"] * bool(data[title])
        for each in data[title]:
            status = "" if "changes" in each else f": {each['status']}"
            yield f"  {each['role']} {each['name']} [{each['global_id']}] {each['storey']}".rstrip() + status
            yield from (f"    {_change(key, one)}" for key, one in each.get("changes", {}).items())
    yield from ["Quantities"] * bool(data["quantities"])
    yield from (f"  {_change(key, each)}" for key, each in data["quantities"].items())


def _change(key: str, change: Data) -> str:
    def shown(value: Any) -> str:
        if isinstance(value, list):
            return "; ".join(value) or "none"
        return f"{round(value, 3):,.12g}" if isinstance(value, float) else str(value)

    return f"{key}: {shown(change['old'])} -> {shown(change['new'])}"
