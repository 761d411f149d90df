"""The members of a building: their index, their sheets and their solids."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import product

import numpy as np
from scipy.spatial import ConvexHull

from analysis.model.parts import Part
from bimstruct.dossier import Dossier
from bimstruct.report.blocks import status_badge
from bimstruct.report.plots.building import Plotter
from bimstruct.report.roll import Roll
from bimstruct.report.sheets import Ledger
from bimstruct.report.words import Words, ratio, sentence
from bimstruct.results.graph import SOIL
from bimstruct.results.numbers import Json

MOST_TRIANGLES = 150_000  # in the 3D view
_CORNERS = np.array(list(product((-0.5, 0.5), repeat=3)))
_BOX = ConvexHull(_CORNERS).simplices


def index_rows(roll: Roll) -> Iterator[Json]:
    """Those that lead a group stand for it, until the reader asks for every member."""
    for group in roll.groups:
        for entry in group:
            yield entry | {
                "place": roll.places[entry["global_id"]],
                "leads": entry is group[0] and bool(entry["mark"]),
                "count": len(group),
                "badge": status_badge(entry["status"]),
                "ratio": ratio(entry["utilization"]),
            }


def member_data(dossier: Dossier, roll: Roll, words: Words) -> Json:
    ledger, plotter, members = Ledger(words, roll.marked), Plotter(dossier, words), []
    solids, boxed = _solids([part for part in dossier.parts.values() if not part.ignored])
    findings = [one for one in dossier.data["findings"] if one["severity"] != "info"]
    named = defaultdict(list)
    for place, one in enumerate(findings):
        for key in one["global_ids"]:
            named[key].append(place)
    for group in roll.groups:
        places = [roll.places[entry["global_id"]] for entry in group]
        for entry in group:
            key, leads = entry["global_id"], entry is group[0] and bool(entry["mark"])
            design = dossier.designs.get(key)
            member = ledger.sheet(entry, design.checks if design else ())
            member |= {name: entry[name] for name in ("mark", "role", "storey", "grounded")}
            member |= {
                "id": key,
                "facts": _facts(entry, words),
                "leader": places[0],
                "supports": [roll.places[each] for each in entry["supported_by"] if each in roll.places],
                "onSoil": SOIL in entry["supported_by"],
                "solid": solids.get(key),
                "findings": named[key],
            }
            members.append(member | ({"group": places, "figures": plotter.figures(key)} if leads else {}))
    messages = [(status_badge(one["severity"]), ledger.text(one["message"])) for one in findings]
    return {"members": members, "findings": messages, "boxed": boxed, **ledger.shared}


def _facts(entry: Json, words: Words) -> list[tuple[str, str]]:
    facts = {"Storey": entry["storey"], "Element": f"{entry['ifc_class']} {entry['global_id']}"}
    if material := entry.get("material"):
        strength = material["strength_MPa"] and words.quantity(material["strength_MPa"], "MPa")
        made = ", ".join(filter(None, (material["special"], material["family"], strength)))
        facts["Role"] = f"{sentence(entry['role'].replace('_', ' '))}: {entry['role_reason']}"
        facts["Material"] = f"{sentence(made)}: {material['reason']}"
        sizes = words.quantity(entry["weight_kN"], "kN"), words.quantity(entry["volume_m3"], "m3")
        facts["Own weight"] = "{}, of {}".format(*sizes)
    return [(name, text) for name, text in facts.items() if text]


def _solids(parts: list[Part]) -> tuple[Json, int]:
    """Corners in mm and triangles, by GlobalId; and how many are drawn as boxes to keep the view light."""
    spare, boxed = MOST_TRIANGLES - sum(len(part.body.faces) for part in parts), set()
    for part in sorted(
        parts, key=lambda part: (part.role != "non_structural", -len(part.body.faces), part.id)
    ):
        if spare < 0 and len(part.body.faces) > len(_BOX):
            spare += len(part.body.faces) - len(_BOX)
            boxed.add(part.id)
    origin, found = np.min([part.body.bounds[0] for part in parts] or [np.zeros(3)], axis=0), {}
    for part in parts:
        corners, faces = part.body.vertices, part.body.faces
        if part.id in boxed:
            box = part.body.box
            corners, faces = box.centre + _CORNERS * box.size @ box.axes, _BOX
        found[part.id] = (
            np.rint((corners - origin) * 1e3).astype(int).ravel().tolist(),
            faces.ravel().tolist(),
        )
    return found, len(boxed)
