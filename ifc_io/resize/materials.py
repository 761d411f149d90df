"""Layer and profile sets with the new size. Elements that end up alike share one."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from analysis.arrays import Floats
from design.resizing.change import Change
from ifc_io.read.entities import Entity, many, number, one, text, value
from ifc_io.read.properties import is_ours
from ifc_io.resize.editor import Editor

_AXES = ("AXIS1", "AXIS2", "AXIS3")
_CENTRED, _TOP = (5, 10), 8  # cardinal points


@dataclass(frozen=True, eq=False)
class Materials:
    editor: Editor
    _made: dict[tuple[int, str], Entity] = field(default_factory=dict)

    def resized(self, material: Entity, change: Change, profile: Entity | None, placement: Floats) -> Entity:
        """The same material, where it states no size."""
        editor = self.editor
        if material.is_a("IfcMaterialLayerSetUsage") and (layers := one(material, "ForLayerSet")):
            new = self.resized(layers, change, profile, placement)
            offset = self._offset(material, change, placement)
            return editor.copy(material, ForLayerSet=new, OffsetFromReferenceLine=offset)
        if material.is_a("IfcMaterialProfileSetUsage") and (profiles := one(material, "ForProfileSet")):
            new = self.resized(profiles, change, profile, placement)
            hangs = float(np.abs(sum(push.move for push in change.pushes)).max()) > 1e-6
            kept = material.CardinalPoint in ((_TOP,) if hangs else _CENTRED)
            point = material.CardinalPoint if kept else None
            return editor.new("IfcMaterialProfileSetUsage", ForProfileSet=new, CardinalPoint=point)
        if (key := (material.id(), f"{change.before}/{change.after}")) not in self._made:
            self._made[key] = self._set(material, change, profile)
        return self._made[key]

    def _set(self, material: Entity, change: Change, profile: Entity | None) -> Entity:
        def name(entity: Entity, attribute: str = "Name") -> dict[str, Any]:
            return {attribute: change.renamed(text(entity, attribute)) or None}

        copy, layers = self.editor.copy, many(material, "MaterialLayers")
        if layers and change.layer is not None and change.layer < len(layers):
            grows = [each for each in change.dimensions if each.name == "thickness"]
            layers = [copy(layer) for layer in layers]  # a layer belongs to one set
            core = layers[change.layer]
            more = (grows[0].after - grows[0].before) / self.editor.units.length if grows else 0.0
            self.editor.set(core, LayerThickness=round(core.LayerThickness + more, 9))
            return copy(material, MaterialLayers=layers, **name(material, "LayerSetName"))
        entries = many(material, "MaterialProfiles")
        if entries and profile and not is_ours(material):
            entry = copy(entries[0], Profile=profile, **name(entries[0]))
            return copy(material, MaterialProfiles=[entry], CompositeProfile=None, **name(material))
        return material

    def _offset(self, usage: Entity, change: Change, placement: Floats) -> float:
        """The layers start at one face, which may have moved."""
        direction = text(usage, "LayerSetDirection")
        axis = placement[:3, _AXES.index(direction) if direction in _AXES else 1]
        sense = -1 if text(usage, "DirectionSense") == "NEGATIVE" else 1
        moved = sum(push.distance for push in change.pushes if push.normal @ axis * sense < -0.5)
        offset = number(value(usage, "OffsetFromReferenceLine")) or 0.0
        return round(offset - sense * moved / self.editor.units.length, 9)
