"""The Blender extension. It runs in Blender's Python, under another name, and imports none of the engine.

Blender is imported only on registering, so the modules that do without it can be used anywhere.
"""


def register() -> None:
    from . import registry

    registry.register()


def unregister() -> None:
    from . import registry

    registry.unregister()
