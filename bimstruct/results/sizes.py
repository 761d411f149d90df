"""A member's overall size."""

import numpy as np
import shapely

from analysis.geometry.shapes import Bar, Panel
from analysis.model.parts import Part
from bimstruct.results.numbers import Json


def size_of(part: Part) -> Json:
    """Overall. A wall's width is its thickness, and its depth its height."""
    bars = [shape for shape in part.shapes if isinstance(shape, Bar)]
    if bars and len(bars) == len(part.shapes) and part.role != "footing":
        left, low, right, high = max(bars, key=lambda bar: bar.length).section.outline.bounds
        length, width, depth = sum(bar.length for bar in bars), right - left, high - low
    else:
        box = shapely.oriented_envelope(shapely.multipoints(part.body.vertices[:, :2]))
        sides = np.linalg.norm(np.diff(shapely.get_coordinates(box)[:3], axis=0), axis=1)
        width, length = sorted([0.0, 0.0, *sides.tolist()])[-2:]
        depth = float(np.ptp(part.body.bounds[:, 2]))
        if panels := [shape for shape in part.shapes if isinstance(shape, Panel)]:
            thickness = max(panels, key=lambda panel: panel.outline.area).thickness
            if part.role == "wall":
                length, width = (
                    sum(panel.outline.bounds[2] - panel.outline.bounds[0] for panel in panels),
                    thickness,
                )
            elif part.role == "slab" and all(panel.uniform for panel in panels):
                depth = thickness
    return {
        "length_m": round(length, 4),
        "width_mm": round(width * 1e3, 1),
        "depth_mm": round(depth * 1e3, 1),
    }
