"""The objects that the add-on makes: members, bars and the analysis model, all in one collection."""

from collections.abc import Collection, Iterable
from typing import Any

import bpy
import numpy as np
from mathutils import Matrix

from . import palette
from .results import Results

ELEMENT, LAYER = "bimstruct_id", "bimstruct_layer"  # custom properties of our objects

_TUBES = "bimstruct tubes"
_RADII = {"frames": 0.04, "shells": 0.01, "ties": 0.02}
_SUPPORT = np.array([[0, 0, 0], [-1, -1, -2], [1, -1, -2], [1, 1, -2], [-1, 1, -2]]) * 0.12
_SUPPORT_FACES = np.array([[0, 1, 2], [0, 2, 3], [0, 3, 4], [0, 4, 1], [1, 3, 2], [1, 4, 3]])


def members(scene: Any, results: Results, present: Collection[str]) -> None:
    """All but those `present`, which Bonsai has drawn."""
    for index, key in enumerate(results.ids):
        if key not in present:
            vertices = results.row("vertices", index)
            middle = (vertices.min(axis=0) + vertices.max(axis=0)) / 2
            mesh = _solid(results.name(key), vertices - middle, results.row("faces", index))
            _add(scene, mesh, "members", middle)[ELEMENT] = key


def bars(scene: Any, results: Results, hosts: Collection[str]) -> None:
    for rank, (size, diameter) in enumerate(results.sizes.items()):
        if sets := list(results.bars(size, hosts)):
            _tubes(scene, f"Bars {size}", "bars", sets, diameter / 2).color = (*palette.of_size(rank), 1)


def analysis(scene: Any, results: Results) -> None:
    for name, colour in palette.ANALYSIS.items():
        if not len(points := results.arrays.get(name, np.empty(0))):
            continue
        if name in _RADII:
            made = _tubes(scene, f"Analysis {name}", "analysis", [points], _RADII[name])
        else:
            faces = _SUPPORT_FACES + len(_SUPPORT) * np.arange(len(points))[:, None, None]
            made = _add(scene, _solid(f"Analysis {name}", points[:, None] + _SUPPORT, faces), "analysis")
        made.color = (*colour, 1)


def layer(scene: Any, *names: str) -> list[Any]:
    return [each for each in scene.objects if each.get(LAYER) in names]


def remove(scene: Any, *names: str) -> None:
    objects = layer(scene, *names)
    meshes = {each.data for each in objects}
    bpy.data.batch_remove(objects)
    bpy.data.batch_remove([mesh for mesh in meshes if mesh and not mesh.users])
    if (tubes := bpy.data.node_groups.get(_TUBES)) and not tubes.users:
        bpy.data.node_groups.remove(tubes)
    # The collection stays if the user has put something of their own into it.
    if (own := scene.bimstruct.collection) and not own.objects and not own.children:
        bpy.data.collections.remove(own)


def _add(scene: Any, mesh: Any, name: str, at: Iterable[float] = (0, 0, 0)) -> Any:
    state = scene.bimstruct
    if not state.collection:
        state.collection = bpy.data.collections.new("bimstruct")
        scene.collection.children.link(state.collection)
    made = bpy.data.objects.new(mesh.name, mesh)
    made.matrix_world = Matrix(np.reshape(state.placement, (4, 4))) @ Matrix.Translation(at)
    made[LAYER], made.hide_select = name, name != "members"
    state.collection.objects.link(made)
    return made


def _mesh(name: str, points: np.ndarray) -> Any:
    mesh = bpy.data.meshes.new(name)
    mesh.vertices.add(points.size // 3)
    mesh.attributes["position"].data.foreach_set("vector", points.astype(np.float32).ravel())
    return mesh


def _solid(name: str, vertices: np.ndarray, triangles: np.ndarray) -> Any:
    mesh = _mesh(name, vertices)
    mesh.loops.add(triangles.size)
    mesh.loops.foreach_set("vertex_index", triangles.astype(np.int32).ravel())
    mesh.polygons.add(triangles.size // 3)
    mesh.polygons.foreach_set("loop_start", np.arange(0, triangles.size, 3, dtype=np.int32))
    mesh.update(calc_edges=True)
    mesh.shade_flat()
    return mesh


def _tubes(scene: Any, name: str, kind: str, sets: list[np.ndarray], radius: float) -> Any:
    """The mesh holds only centre lines, which keeps a .blend file small. Each set is (lines, points, 3)."""
    points = np.concatenate([each.reshape(-1, 3) for each in sets])
    ends = np.cumsum(np.repeat([each.shape[1] for each in sets], [len(each) for each in sets]))
    starts = np.delete(np.arange(len(points), dtype=np.int32), ends - 1)
    mesh = _mesh(name, points)
    mesh.edges.add(len(starts))
    mesh.attributes[".edge_verts"].data.foreach_set("value", np.column_stack([starts, starts + 1]).ravel())
    mesh.update()
    made = _add(scene, mesh, kind)
    modifier = made.modifiers.new("Tubes", "NODES")
    modifier.node_group = bpy.data.node_groups.get(_TUBES) or _tube_nodes()
    modifier[modifier.node_group.interface.items_tree["Radius"].identifier] = radius
    return made


def _tube_nodes() -> Any:
    tree = bpy.data.node_groups.new(_TUBES, "GeometryNodeTree")
    tree.interface.new_socket("Lines", in_out="INPUT", socket_type="NodeSocketGeometry")
    tree.interface.new_socket("Radius", in_out="INPUT", socket_type="NodeSocketFloat")
    tree.interface.new_socket("Tubes", in_out="OUTPUT", socket_type="NodeSocketGeometry")
    kinds = ("MeshToCurve", "CurvePrimitiveCircle", "CurveToMesh")
    curve, circle, sweep = (tree.nodes.new(f"GeometryNode{kind}") for kind in kinds)
    given, made = tree.nodes.new("NodeGroupInput"), tree.nodes.new("NodeGroupOutput")
    circle.inputs["Resolution"].default_value = 6
    tree.links.new(given.outputs["Lines"], curve.inputs["Mesh"])
    tree.links.new(given.outputs["Radius"], circle.inputs["Radius"])
    tree.links.new(curve.outputs["Curve"], sweep.inputs["Curve"])
    tree.links.new(circle.outputs["Curve"], sweep.inputs["Profile Curve"])
    tree.links.new(sweep.outputs["Mesh"], made.inputs["Tubes"])
    return tree
