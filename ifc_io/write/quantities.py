"""The contents of an element's quantity sets."""

import numpy as np
import shapely
from scipy.constants import g

from analysis.geometry.shapes import Bar, Panel
from ifc_io.read.entities import Entity
from ifc_io.write.record import Record

_OF_BARS = ("Length", "CrossSectionArea", "NetVolume", "NetWeight")
_OF_PLATES = ("Perimeter", "NetArea", "NetVolume", "NetWeight")
_STANDARD = {
    "Beam": _OF_BARS,
    "Column": _OF_BARS,
    "Member": _OF_BARS,
    "Pile": _OF_BARS,
    "Slab": _OF_PLATES,
    "Plate": _OF_PLATES,
    "Wall": ("Length", "Width", "Height", "NetSideArea", "NetVolume", "NetWeight"),
    "Footing": ("NetVolume", "NetWeight"),
    "StairFlight": ("NetVolume",),
    "RampFlight": ("NetVolume",),
}


def own_quantities(record: Record) -> dict[str, float]:
    """As in results.json: where two elements overlap, one of them has that volume."""
    found = {"Volume": record.volume, "Weight": record.volume * record.unit_weight / g}
    return found | ({"ReinforcementWeight": record.bar_mass} if record.bar_mass else {})


def base_quantities(record: Record, element: Entity) -> tuple[str, dict[str, float]]:
    """The standard set of the element's class, if it has one. They are of its whole solid."""
    kinds = (kind for kind in _STANDARD if element.is_a(f"Ifc{kind}"))
    kind = "Footing" if record.proposed else next(kinds, "")
    found = {"NetVolume": record.solid_volume, "NetWeight": record.solid_volume * record.unit_weight / g}
    bars = [shape for shape in record.shapes if isinstance(shape, Bar)]
    panels = [shape for shape in record.shapes if isinstance(shape, Panel)]
    if bars and record.section:
        found |= {"Length": sum(bar.length for bar in bars), "CrossSectionArea": record.section.area}
    if panels:
        found["NetArea"] = found["NetSideArea"] = sum(panel.outline.area for panel in panels)
    if len(panels) == len(record.shapes) == 1:
        found["Perimeter"] = panels[0].outline.exterior.length
        if record.role == "wall" and kind == "Wall":
            length, height = np.ptp(shapely.get_coordinates(panels[0].outline), axis=0)
            found |= {"Length": length, "Width": panels[0].thickness, "Height": height}
    return f"Qto_{kind}BaseQuantities", {
        name: found[name] for name in _STANDARD.get(kind, ()) if found.get(name)
    }
