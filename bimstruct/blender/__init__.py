"""The Blender extension, and what the engine gives it."""
