"""The lintels of masonry walls."""

import re

import numpy as np

from analysis.geometry.shapes import Panel
from analysis.model.parts import Part
from bimstruct.cutting import Eye
from bimstruct.display import Display
from bimstruct.drawings.primitives import Layer
from bimstruct.drawings.subject import Subject
from bimstruct.drawings.view import View
from bimstruct.results.numbers import Json


def lintel_notes(subject: Subject, part: Part) -> list[str]:
    length, shown = subject.measures.length, Display(subject.dossier.presentation.units)
    return [
        f"Lintel {row['name']}: clear span {length(row['clear_span_m'])}, factored load "
        f"{shown.value(row['factored_load_kN_per_m'], 'kN/m'):.3g} {shown.unit('kN/m')}, "
        f"seats of {length(row['seat_mm'] / 1e3)}; {row['design']}."
        for row in _rows(subject, part)
    ]


def _rows(subject: Subject, part: Part) -> list[Json]:
    return subject.dossier.entries[part.id].get("masonry", {}).get("lintels", [])


def mark_lintels(subject: Subject, view: View, part: Part, eye: Eye) -> None:
    """A lintel's place is given in the axes of its panel, so a wall of several has them in its notes only."""
    panel = part.shapes[0] if len(part.shapes) == 1 else None
    if not isinstance(panel, Panel):
        return
    for row in _rows(subject, part):
        left, right, level = map(float, re.findall(r"-?\d+\.\d+", row["place"]))
        seat = row["seat_mm"] / 1e3
        ends = eye.local(panel.at(np.array([(left - seat, level + 0.05), (right + seat, level + 0.05)])))[
            :, :2
        ]
        view.line(Layer.STEEL, ends)
        view.beside(row["name"], ends)
