"""The model that is worked on: Bonsai's open project, or else a file. Every call to Bonsai is here."""

import math
import sys
from collections.abc import Container
from pathlib import Path
from typing import Any

import bpy
import numpy as np

from .session import Refusal

_PREFIXES = {"MILLI": 1e-3, "CENTI": 1e-2, "DECI": 0.1, "DECA": 10.0, "HECTO": 100.0, "KILO": 1e3}


def has_bonsai() -> bool:
    """Its modules stay imported after it is disabled, but its properties go."""
    return "bonsai.tool" in sys.modules and hasattr(bpy.types.Scene, "BIMProperties")


def is_open() -> bool:
    return has_bonsai() and _ifc().get() is not None


def absolute(path: str) -> Path:
    return Path(bpy.path.abspath(path)).expanduser().absolute()


def model_of(scene: Any) -> Path | None:
    if not is_open():
        return absolute(scene.bimstruct.model) if scene.bimstruct.model else None
    path = absolute(_ifc().get_path() or "")
    return path if path.is_file() else None


def holds(scene: Any, model: Path) -> bool:
    """Whether Bonsai has this file open."""
    path = model_of(scene) if is_open() else None
    return path is not None and model.is_file() and path.samefile(model)


def settings_of(scene: Any, model: Path | None = None) -> Path:
    if scene.bimstruct.settings_file:
        return absolute(scene.bimstruct.settings_file)
    if not (model := model or model_of(scene)) or not model.name:
        raise Refusal("Choose a model or a settings file first.")
    return model.with_suffix(".toml")


def is_dirty(scene: Any) -> bool:
    return is_open() and scene.BIMProperties.is_dirty


def has_unsaved_edits(scene: Any) -> bool:
    """Bonsai does not count an object that was moved or reshaped with Blender's own tools until it saves."""
    elements = (each for each in scene.objects if global_id(each))
    return is_dirty(scene) or any(_ifc().is_edited(each) or _ifc().is_moved(each) for each in elements)


def save(path: Path) -> None:
    try:
        bpy.ops.bim.save_project(filepath=str(path), should_save_as=True)
    except RuntimeError as error:
        raise Refusal(f"Bonsai could not save the project: {str(error).strip()[-300:]}") from None


def load(path: Path) -> None:
    """This replaces the scene."""
    try:
        bpy.ops.bim.load_project(filepath=str(path))
    except RuntimeError as error:
        raise Refusal(f"Bonsai could not open {path.name}: {str(error).strip()[-300:]}") from None
    bpy.context.scene.BIMProperties.is_dirty = False  # Bonsai counts some of its own loading as edits


def global_id(obj: Any, known: Container[str] = ()) -> str:
    """Of one of Bonsai's elements. The engine tells those that share one apart by their entity numbers."""
    entity = _ifc().get_entity(obj) if has_bonsai() else None
    if entity is None or not entity.is_a("IfcElement"):
        return ""
    numbered = f"{entity.GlobalId or ''}#{entity.id()}"
    return numbered if numbered in known else entity.GlobalId or ""


def placement(scene: Any, origin: np.ndarray) -> np.ndarray:
    """From the engine's coordinates to Bonsai's, which moves and turns a model far from the origin."""
    matrix, offset = np.eye(4), scene.BIMGeoreferenceProperties
    if offset.has_blender_offset:
        shift = np.array([offset.blender_offset_x, offset.blender_offset_y, offset.blender_offset_z], float)
        units = _ifc().get().by_type("IfcProject")[0].UnitsInContext.Units
        length = next(unit for unit in units if getattr(unit, "UnitType", "") == "LENGTHUNIT")
        origin = origin - shift * _metres(length)
        angle = math.atan2(float(offset.blender_x_axis_ordinate), float(offset.blender_x_axis_abscissa))
        matrix[:2, :2] = [[math.cos(angle), math.sin(angle)], [-math.sin(angle), math.cos(angle)]]
    matrix[:3, 3] = matrix[:3, :3] @ origin
    return matrix


def _metres(unit: Any) -> float:
    if unit.is_a("IfcSIUnit"):
        return _PREFIXES.get(unit.Prefix, 1.0)
    return unit.ConversionFactor.ValueComponent.wrappedValue * _metres(unit.ConversionFactor.UnitComponent)


def _ifc() -> Any:
    return sys.modules["bonsai.tool"].Ifc
