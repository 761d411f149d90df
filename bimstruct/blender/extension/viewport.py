"""Colours and views. What the user had is kept in the .blend file, to be restored even after reopening."""

import json
from collections.abc import Iterator, Sequence
from typing import Any

import bpy
import numpy as np

from .palette import Colour

_OWN = "bimstruct_own_colour"
_SHADING = {"type": "SOLID", "color_type": "OBJECT"}


def paint(obj: Any, colour: Colour, opacity: float) -> None:
    if _OWN not in obj:
        obj[_OWN] = obj.color[:]
    obj.color = (*colour, opacity)


def show_colours(scene: Any) -> None:
    """Object colours show only in solid shading. Materials are never touched."""
    before = json.loads(scene.bimstruct.shading or "{}")
    for place, shading in _shadings(scene):
        before.setdefault(place, {key: getattr(shading, key) for key in _SHADING})
        for key, value in _SHADING.items():
            setattr(shading, key, value)
    scene.bimstruct.shading = json.dumps(before)


def restore_colours(scene: Any) -> None:
    for each in scene.objects:
        if _OWN in each and not each.library:
            each.color = each[_OWN]
            del each[_OWN]
    if scene.bimstruct.shading:
        before = json.loads(scene.bimstruct.shading)
        for place, shading in _shadings(scene):
            for key, value in reversed(before.get(place, {}).items()):
                if getattr(shading, key) == _SHADING[key]:  # else the user has chosen since
                    setattr(shading, key, value)
        scene.bimstruct.shading = ""


def select(context: Any, objects: Sequence[Any]) -> bool:
    """Whether any of them could be shown. The first becomes the active one."""
    layer = context.view_layer
    layer.update()
    present = set(layer.objects)
    if not (objects := [each for each in objects if each in present]):
        return False
    for each in list(layer.objects.selected):
        each.select_set(False)
    for each in objects:
        each.hide_set(False)
        each.select_set(True)
    if context.mode == "OBJECT":
        layer.objects.active = objects[0]
    frame(context, objects)
    return True


def frame(context: Any, objects: Sequence[Any]) -> None:
    boxes = [(np.array(each.matrix_world), np.array(each.bound_box)) for each in objects]
    corners = np.concatenate([box @ matrix[:3, :3].T + matrix[:3, 3] for matrix, box in boxes])
    low, high = corners.min(axis=0), corners.max(axis=0)
    for space in _views(context.screen):
        view = space.region_3d
        if view.view_perspective == "CAMERA":
            view.view_perspective = "PERSP"
        view.view_location = (low + high) / 2
        view.view_distance = max(float(np.linalg.norm(high - low)), 1.0) * space.lens / 30


def redraw(context: Any) -> None:
    for window in context.window_manager.windows:
        for area in window.screen.areas:
            if area.type in ("VIEW_3D", "PREFERENCES"):
                area.tag_redraw()


def _views(screen: Any) -> list[Any]:
    return [area.spaces.active for area in screen.areas if area.type == "VIEW_3D"] if screen else []


def _shadings(scene: Any) -> Iterator[tuple[str, Any]]:
    yield "", scene.display.shading  # what the Workbench engine renders with
    for screen in bpy.data.screens:
        for number, space in enumerate(_views(screen)):
            yield f"{number} {screen.name}", space.shading
