"""The members in the report's order, and their groups."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import accumulate

from bimstruct.report.blocks import Link, Links
from bimstruct.results.numbers import Json

ROLES = (
    "slab",
    "beam",
    "brace",
    "stair",
    "column",
    "wall",
    "ground_slab",
    "footing",
    "pile",
    "non_structural",
)
STATUSES = ("fail", "not_designed", "pass", "load_only", "ignored")
_GLOBAL_ID = re.compile(r"[\w$]{22}")
_LONGEST = 150  # characters in a list of links


def _natural(text: str) -> list[str]:
    return [part.zfill(12) if part.isdigit() else part for part in re.split(r"(\d+)", text)]


def _worst_first(entry: Json) -> tuple[object, ...]:
    status, used = STATUSES.index(entry["status"]), entry["utilization"] or 0.0
    return status, -round(used, 4), _natural(entry["name"]), entry["global_id"]


class Roll:
    """Members that share a mark are a group, and the worst of them governs it."""

    def __init__(self, elements: Iterable[Json]) -> None:
        groups = defaultdict(list)
        for entry in sorted(elements, key=_worst_first):
            groups[entry["role"], entry["mark"], "" if entry["mark"] else entry["global_id"]].append(entry)
        order = sorted(groups, key=lambda key: (not key[1], ROLES.index(key[0]), _natural(key[1])))
        self.groups: list[list[Json]] = [groups[key] for key in order]
        self.entries = [entry for group in self.groups for entry in group]
        self.places = {entry["global_id"]: place for place, entry in enumerate(self.entries)}

    def marked(self, text: str) -> str:
        """With its member's mark before each GlobalId."""

        def marked(found: re.Match[str]) -> str:
            mark = found[0] in self.places and self.entries[self.places[found[0]]]["mark"]
            return f"{mark} ({found[0]})" if mark else found[0]

        return _GLOBAL_ID.sub(marked, text)

    def links(self, keys: Sequence[str]) -> Links:
        """To the members with these GlobalIds, one for each mark."""
        found: dict[str, list[int]] = defaultdict(list)
        for place in sorted(self.places[key] for key in keys if key in self.places):
            entry = self.entries[place]
            found[entry["mark"] or entry["name"] or entry["global_id"]].append(place)
        links = [Link(name + f" ×{len(own)}" * (len(own) > 1), own[0]) for name, own in found.items()]
        count = max(sum(end <= _LONGEST for end in accumulate(len(link.text) + 2 for link in links)), 1)
        return Links(links[:count], sum(map(len, list(found.values())[count:])))
