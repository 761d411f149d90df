"""As much of Bonsai as the add-on calls."""

import sys
from pathlib import Path
from types import SimpleNamespace

import bpy
from bpy.props import BoolProperty, PointerProperty, StringProperty

project = SimpleNamespace(path=None, ids={}, moved=set(), saves=[])
_MILLIMETRE = SimpleNamespace(UnitType="LENGTHUNIT", Prefix="MILLI", is_a="IfcSIUnit".__eq__)
_FILE = SimpleNamespace(
    by_type=lambda _: [SimpleNamespace(UnitsInContext=SimpleNamespace(Units=[_MILLIMETRE]))]
)


def _entity(obj):
    if project.path is None or obj.name not in project.ids:
        return None
    return SimpleNamespace(GlobalId=project.ids[obj.name], id=lambda: 1, is_a="IfcElement".__eq__)


class Properties(bpy.types.PropertyGroup):
    is_dirty: BoolProperty()


class Offset(bpy.types.PropertyGroup):
    has_blender_offset: BoolProperty(default=True)
    blender_offset_x: StringProperty(default="500000000")
    blender_offset_y: StringProperty(default="6000000000")
    blender_offset_z: StringProperty(default="0")
    blender_x_axis_abscissa: StringProperty(default=str(3**0.5 / 2))
    blender_x_axis_ordinate: StringProperty(default="0.5")


class Save(bpy.types.Operator):
    bl_idname, bl_label = "bim.save_project", "Save"
    filepath: StringProperty()
    should_save_as: BoolProperty()

    def execute(self, context):
        Path(self.filepath).write_bytes(Path(self.filepath).read_bytes() + b"\n")
        project.saves.append(self.filepath)
        project.moved.clear()
        context.scene.BIMProperties.is_dirty = False
        return {"FINISHED"}


class Load(bpy.types.Operator):
    bl_idname, bl_label = "bim.load_project", "Load"
    filepath: StringProperty()

    def execute(self, _context):
        bpy.ops.wm.read_homefile(use_empty=True)
        project.path = self.filepath
        for name in project.ids:
            bpy.context.scene.collection.objects.link(bpy.data.objects.new(name, bpy.data.meshes.new(name)))
        bpy.context.scene.BIMProperties.is_dirty = "designed" in self.filepath  # as Bonsai 0.8.1 leaves it
        return {"FINISHED"}


def enable():
    for each in (Properties, Offset, Save, Load):
        bpy.utils.register_class(each)
    bpy.types.Scene.BIMProperties = PointerProperty(type=Properties)
    bpy.types.Scene.BIMGeoreferenceProperties = PointerProperty(type=Offset)
    ifc = SimpleNamespace(
        get=lambda: None if project.path is None else _FILE,
        get_path=lambda: project.path,
        get_entity=_entity,
        is_moved=lambda obj: obj.name in project.moved,
        is_edited=lambda _: False,
    )
    sys.modules["bonsai.tool"] = SimpleNamespace(Ifc=ifc)


def disable():
    """Its modules stay imported."""
    del bpy.types.Scene.BIMProperties, bpy.types.Scene.BIMGeoreferenceProperties
    for each in (Properties, Offset, Save, Load):
        bpy.utils.unregister_class(each)
    project.saves.clear()
