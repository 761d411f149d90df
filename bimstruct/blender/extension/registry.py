"""Switching the extension on and off."""

import bpy

from . import actions, element_panels, engine, panels, properties, running, showing
from .session import session

_MODULES = (properties, running, actions, panels, element_panels)
_CLASSES = (engine.Preferences, *(each for module in _MODULES for each in module.CLASSES))


def register() -> None:
    for each in _CLASSES:
        bpy.utils.register_class(each)
    bpy.types.Scene.bimstruct = bpy.props.PointerProperty(type=properties.State)


def unregister() -> None:
    if session.job:
        session.job.cancel()
        session.job.wait()
    session.job, session.message = None, ""
    for scene in bpy.data.scenes:
        showing.clear(scene)
    del bpy.types.Scene.bimstruct
    for each in reversed(_CLASSES):
        bpy.utils.unregister_class(each)
