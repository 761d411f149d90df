"""Gives a product a new shape of its own. The old one is left to its other users, if it has any."""

from collections.abc import Iterator

from ifc_io.read.bodies import mapped_representation
from ifc_io.read.entities import Entity, many, one, text
from ifc_io.resize.editor import Editor
from ifc_io.resize.solids import Made

_LAYERS = "IfcPresentationLayerAssignment"


def replace_body(editor: Editor, product: Entity, old: Entity, made: Made) -> None:
    """Its colour, layer and axis stay. A box, footprint or second body would show the old size, and goes."""
    styled = next((style for item in _items(old) for style in editor.users(item, "IfcStyledItem")), None)
    for item in made.items if styled else ():
        editor.copy(styled, Item=item)
    shape = product.Representation
    axes = [
        each for each in many(shape, "Representations") if text(each, "RepresentationIdentifier") == "Axis"
    ]
    copies = [editor.copy(axis) for axis in axes]
    copies.append(editor.copy(old, RepresentationType=made.kind, Items=made.items))
    for original, copy in zip([*axes, old], copies, strict=True):
        layers = (layer for each in (original, *_items(original)) for layer in editor.users(each, _LAYERS))
        if layer := next(layers, None):
            editor.enlist(layer, "AssignedItems", copy)
    editor.set(product, Representation=editor.copy(shape, Representations=copies))
    editor.release(shape)


def _items(representation: Entity | None) -> Iterator[Entity]:
    for item in many(representation, "Items"):
        yield item
        yield from _items(mapped_representation(item))
        while operand := one(item, "FirstOperand"):
            yield (item := operand)
