"""Installs the zip, and draws panels without a window."""

import json
import sys
from functools import cache
from pathlib import Path
from types import FunctionType, SimpleNamespace

import bpy
import numpy as np

MODULE = "bl_ext.user_default.bimstruct"
HERE = Path.cwd()
(ZIP,) = HERE.glob("bimstruct-*.zip")


def install():
    bpy.ops.extensions.package_install_files(filepath=str(ZIP), repo="user_default", enable_on_install=True)
    return sys.modules[MODULE]


def preferences():
    return bpy.context.preferences.addons[MODULE].preferences


def state():
    return bpy.context.scene.bimstruct


def entries(folder):
    return json.loads((HERE / folder / "results.json").read_bytes())["elements"]


def drawn(layer="members"):
    return [each for each in bpy.context.scene.objects if each.get("bimstruct_layer") == layer]


def legend():
    return {item.name: item.count for item in state().legend}


def swatch(obj):
    """The line of the legend that has this object's colour."""
    (name,) = (item.name for item in state().legend if item.count and item.colour[:] == obj.color[:3])
    return name


def points(obj):
    """In the world, after modifiers."""
    shown = obj.evaluated_get(bpy.context.evaluated_depsgraph_get())
    local = np.empty(3 * len(shown.data.vertices), np.float32)
    shown.data.vertices.foreach_get("co", local)
    matrix = np.array(shown.matrix_world)
    return local.reshape(-1, 3) @ matrix[:3, :3].T + matrix[:3, 3]


def views():
    return [area.spaces.active for area in bpy.context.screen.areas if area.type == "VIEW_3D"]


def snapshot():
    data = bpy.data
    return {
        "objects": {each.name: (each.color[:], list(each.keys())) for each in data.objects},
        "data": [sorted(each.keys()) for each in (data.meshes, data.collections, data.node_groups)],
        "shading": [(view.shading.type, view.shading.color_type) for view in views()],
        "render": bpy.context.scene.display.shading.color_type,
    }


def pick(*objects):
    for each in bpy.context.scene.objects:
        each.select_set(each in objects)
    bpy.context.view_layer.objects.active = objects[0]


class Context:
    """Blender's own, with what only a window has."""

    def __init__(self, **more):
        self.__dict__.update(region=SimpleNamespace(width=300), **more)

    def __getattr__(self, name):
        return getattr(bpy.context, name)


def detached(cls, **values):
    """An instance with the methods of a registered class, which only Blender could make itself."""
    mixins = tuple(base for base in cls.__bases__ if base.__module__.startswith(MODULE))
    own = {name: each for name, each in vars(cls).items() if isinstance(each, FunctionType | str)}
    made = type(cls.__name__, mixins, own)()
    vars(made).update(values)
    return made


@cache
def _signature(name):
    inputs = [each for each in bpy.types.UILayout.bl_rna.functions[name].parameters if not each.is_output]
    kinds = {
        each.identifier: (each.type, each.type == "ENUM" and set(each.enum_items.keys())) for each in inputs
    }
    return kinds, [each.identifier for each in inputs if each.is_required]


class Layout:
    """Records what is drawn, and refuses what Blender's own UILayout would."""

    def __init__(self, record):
        vars(self)["record"] = record

    def __setattr__(self, name, value):
        assert not bpy.types.UILayout.bl_rna.properties[name].is_readonly

    def __getattr__(self, name):
        parameters, required = _signature(name)

        def call(*arguments, **given):
            given |= dict(zip(required, arguments, strict=True))
            for key, value in given.items():
                kind, choices = parameters[key]
                assert kind != "ENUM" or value in choices, f"{name}: {key} {value}"
                assert isinstance(value, {"STRING": str, "BOOLEAN": bool}.get(kind, object)), f"{name}: {key}"
            return self._drawn(name, given)

        return call

    def _drawn(self, name, given):
        self.record.texts += [given["text"]] if given.get("text") else []
        if "operator" in given:
            self.record.operators.append(given["operator"])
            rna = getattr(bpy.ops.bimstruct, given["operator"].removeprefix("bimstruct.")).get_rna_type()
            assert "property" not in given or rna.properties[given["property"]].type == "ENUM"
            return type("Button", (), {"__slots__": tuple(rna.properties.keys())})()
        if name == "prop":
            owner = getattr(given["data"], "wrapped", given["data"])
            self.record.values[owner.bl_rna.properties[given["property"]].identifier] = getattr(
                owner, given["property"]
            )
        if name == "template_list":
            rows = detached(getattr(bpy.types, given["listtype_name"]))
            owner, active = given["active_dataptr"], given["active_propname"]
            assert owner.bl_rna.properties[active].type == "INT"
            for item in getattr(given["dataptr"], given["propname"]):
                rows.draw_item(Context(), self, given["dataptr"], item, 0, owner, active)
        return self


def _record(draw):
    record = SimpleNamespace(texts=[], operators=[], values={})
    draw(Layout(record))
    record.text = " ".join(record.texts)
    return record


def sidebar():
    """What each panel that is shown has drawn, by its label."""
    panels = [getattr(bpy.types, name) for name in dir(bpy.types) if name.startswith("BIMSTRUCT_PT_")]
    return {
        panel.bl_label: _record(lambda layout, panel=panel: detached(panel, layout=layout).draw(Context()))
        for panel in panels
        if not hasattr(panel, "poll") or panel.poll(Context())
    }


def preferences_panel():
    own = preferences()
    return _record(lambda layout: detached(type(own), layout=layout, wrapped=own).draw(Context()))
