"""What the page's script needs to draw each member's sheet."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import Any

from analysis.working import Step
from bimstruct.report.blocks import Table
from bimstruct.report.words import Words, ratio
from bimstruct.results.numbers import Json
from design.results import Check

_PRODUCTS = ("steel", "base_plate", "joist", "girt", "deck", "masonry", "footing")
_DRAWN = ("outlines_m", "mark")


class Ledger:
    """Members share most of their lines of working, so each is kept once."""

    def __init__(self, words: Words, marked: Callable[[str], str] = str) -> None:
        """`marked` adds members' marks to a place or a reason."""
        self._words, self._rule = words, cache(self._written_rule)
        self.text: Callable[[str], str] = cache(lambda text: marked(words.text(text)))
        self._forms: dict[tuple[str, str, str], int] = {}
        self._places: dict[Step, int] = {}
        self._steps: list[Sequence[Any]] = []

    @property
    def shared(self) -> Json:
        """A step is the place of its symbol, formula and clause among `forms`, and then its values."""
        return {"forms": list(self._forms), "steps": self._steps, "stepHead": self._words.step_head}

    def check(self, check: Check) -> Json:
        words, holds = self._words, check.utilization <= 1
        entry = {"name": check.name, "clause": check.clause, "formula": check.formula, "holds": holds}
        if check.unit == "rules":
            rules = [(one.symbol, *self._rule(one), one.clause) for one in check.steps]
            return entry | {"numbers": f"{len(rules)} met", "ratio": "", "rules": rules}
        demand, capacity = words.value(check.demand, check.unit), words.quantity(check.capacity, check.unit)
        return entry | {
            "numbers": f"{demand} {'≤' if holds else '>'} {capacity}",
            "ratio": ratio(check.utilization),
            "case": "; ".join(filter(None, (self.text(check.location), check.combination))),
            "steps": [self._step(one) for one in check.steps],
        }

    def _written_rule(self, step: Step) -> tuple[str, str]:
        formula, _, numbers = step.formula.rpartition(": ")
        lesser = self._words.value(float(numbers.partition(" ≤ ")[0]), step.unit)
        return self._words.text(formula), f"{lesser} ≤ {self._words.quantity(step.value, step.unit)}"

    def _step(self, step: Step) -> int:
        place = self._places.setdefault(step, len(self._steps))
        if place == len(self._steps):
            form = self._forms.setdefault((step.symbol, step.formula, step.clause), len(self._forms))
            self._steps.append((form, *self._words.step(step.value, step.unit)))
        return place

    def sheet(self, entry: Json, checks: Sequence[Check]) -> Json:
        """`entry` is an element of results.json, or a calculation's member."""
        return {
            "name": entry["name"],
            "status": entry["status"],
            "reason": self.text(entry["reason"]),
            "use": entry["utilization"],
            "ratio": ratio(max((check.utilization for check in checks), default=None)),
            "governing": entry["governing_check"] or "",
            "checks": [self.check(check) for check in checks],
            "tables": [vars(table) for table in _tables(entry, self._words, self.text) if table.rows],
        }


def _tables(entry: Json, words: Words, text: Callable[[str], str]) -> Iterator[Table]:
    if steel := entry.get("reinforcement"):
        yield from _bars(steel, words, text)
    for key in _PRODUCTS:
        own = {name: value for name, value in entry.get(key, {}).items() if name not in _DRAWN}
        ends, lintels = own.pop("end_forces", {}), own.pop("lintels", [])
        yield words.facts(key.replace("_", " ").capitalize(), own)
        yield _extremes("End forces for the connections", ends, words)
        yield words.table("Lintels", lintels)
    if forces := entry.get("forces"):
        piers = {one["label"]: one["forces"] for one in entry.get("sections", ())}
        yield _extremes("Forces of the analysis under the strength combinations", {"": forces}, words)
        yield _extremes("Forces in piers and lintels", piers, words)
    loads = {"axial_kN": "finite elements" if "forces" in entry or "soil_reaction_kN" in entry else ""}
    loads |= {"take_down_kN": "take-down"}
    rows = (
        {"from": name} | {f"{case}_kN": round(force, 1) for case, force in entry[key].items()}
        for key, name in loads.items()
        if name and entry.get(key)
    )
    yield words.table("Unfactored compression at the base", rows)
    if reduction := entry.get("live_reduction"):
        yield words.working("Reduction of live load", reduction["steps"])


def _extremes(title: str, places: Json, words: Words) -> Table:
    rows = (
        {"place": place, "extreme": name} | {key: round(pair[side], 2) for key, pair in forces.items()}
        for place, forces in places.items()
        for side, name in enumerate(("least", "greatest"))
    )
    table = words.table(title, rows)
    # Symbols keep their case: nx is not Nx.
    head = [text[0].lower() + text[1:] if "/" in text else text for text in table.head]
    return Table(title, head, table.rows, table.numeric)


def _bars(steel: Json, words: Words, text: Callable[[str], str]) -> Iterator[Table]:
    """Sets that differ only in their place share a row."""
    keys = ("start_m", "end_m", "effective_depth_mm", "anchorage_mm", "lap_mm")
    counts = Counter[tuple[Any, ...]]()
    for bars in steel["bars"]:
        role = f"{bars['role']} {bars.get('direction', '')}".strip()
        counts[role, bars["label"], bars["zone"], *map(bars.get, keys)] += bars["count"]
    rows = (
        {"role": role, "bars": words.label(label), "zone": text(zone), "count": count}
        | dict(zip(keys, figures, strict=True))
        for (role, label, zone, *figures), count in counts.items()
    )
    cover = steel["cover_mm"]
    yield words.table("Bars", rows, f"Cover {words.quantity(cover, 'mm')}." if cover else "")
    provided = {key: value for key, value in steel.items() if "_mm2" in key}
    areas = [{"area": "required"} | steel["required"], {"area": "provided"} | provided]
    note = "Three figures are at the start; middle; end. Two are along x; y."
    yield words.table(
        "Steel", areas if provided else (), note * any(isinstance(v, list) for v in provided.values())
    )
