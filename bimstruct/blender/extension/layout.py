"""What the panels share."""

import textwrap
from typing import Any

from .session import plain

ICONS = {"error": "CANCEL", "fail": "X", "not_designed": "QUESTION", "warning": "ERROR", "pass": "CHECKMARK"}


def say(layout: Any, context: Any, text: str, icon: str = "NONE", alert: bool = False) -> None:
    """Labels do not wrap by themselves."""
    column = layout.column(align=True)
    column.alert = alert
    width = int(context.region.width / (context.preferences.system.ui_scale or 1) / 6.5) - 10
    for number, line in enumerate(textwrap.wrap(plain(text), max(width, 20))):
        column.label(text=line, icon="BLANK1" if number and icon != "NONE" else icon, translate=False)


def pair(layout: Any, left: str, right: str, icon: str = "NONE") -> None:
    row = layout.split(factor=0.75)
    row.label(text=plain(left), icon=icon, translate=False)
    row.label(text=right, translate=False)


class Sidebar:
    bl_space_type, bl_region_type, bl_category = "VIEW_3D", "UI", "bimstruct"
    layout: Any
