"""Puts a run's results into the scene, and takes them out again."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from . import drawing, palette, project, viewport
from .results import RESULTS, Results
from .session import Refusal, stamp, stamps

_GHOST = 0.12  # the opacity of what would hide the structure, or whatever is drawn inside it
_loaded: dict[tuple[str, str], Results] = {}  # only the last


def show(scene: Any, results: Results, inputs: Mapping[str, str], in_bonsai: bool) -> None:
    """`inputs` has the stamp that each file had when the run began."""
    state = scene.bimstruct
    toggles = state.show_bars, state.show_analysis
    clear(scene)
    state.shown, state.shown_stamp = str(results.folder), stamp(results.folder / RESULTS)
    state.inputs, state.in_bonsai = json.dumps(dict(inputs)), in_bonsai
    _loaded[state.shown, state.shown_stamp] = results
    matrix = project.placement(scene, results.arrays["origin"]) if in_bonsai else np.eye(4)
    state.placement = matrix.ravel()
    drawing.members(scene, results, objects_of(scene))
    for issue in results.issues():
        item = state.issues.add()
        item.name, item.kind, item.detail, item.ids = (
            issue.title,
            issue.kind,
            issue.detail,
            json.dumps(issue.ids),
        )
    state.colour = "UTILIZATION" if results.designed else "ROLE"
    if any(toggles) and results.designed:
        state.show_bars, state.show_analysis = toggles


def clear(scene: Any) -> None:
    state = scene.bimstruct
    viewport.restore_colours(scene)
    drawing.remove(scene, "members", "bars", "analysis")
    state.issues.clear()
    state.legend.clear()
    for name in ("shown", "colour", "show_bars", "bar_hosts", "show_analysis", "issue", "in_bonsai"):
        state.property_unset(name)
    _loaded.clear()


def results_of(scene: Any) -> Results | None:
    """Those shown. After a .blend file is opened they are read again, if they are still there."""
    key = scene.bimstruct.shown, scene.bimstruct.shown_stamp
    if key[0] and key not in _loaded and not is_replaced(scene):
        _loaded.clear()
        try:
            _loaded[key] = Results(Path(key[0]))
        except Refusal:
            return None
    return _loaded.get(key)


def is_replaced(scene: Any) -> bool:
    return stamp(Path(scene.bimstruct.shown, RESULTS)) != scene.bimstruct.shown_stamp


def out_of_date(scene: Any) -> str:
    """Why what is shown may not hold for the model as it is now."""
    state, inputs = scene.bimstruct, json.loads(scene.bimstruct.inputs)
    model = project.model_of(scene) if state.in_bonsai else project.absolute(state.model)
    if not model or not stamps(model).keys() <= inputs.keys():
        return "these are the results of another model"
    if not stamps(project.settings_of(scene, model)).keys() <= inputs.keys():
        return "another settings file is chosen"
    for path, then in inputs.items():
        if stamp(path) != then:
            return f"{Path(path).name} has changed"
    if state.in_bonsai and project.is_dirty(scene):
        return "the project has been edited"
    return "the results folder has changed" if is_replaced(scene) else ""


def element_of(scene: Any, obj: Any) -> str:
    """The GlobalId under which the results know this object, if they do."""
    if not obj or not (results := results_of(scene)):
        return ""
    key = obj.get(drawing.ELEMENT) or (scene.bimstruct.in_bonsai and project.global_id(obj, results.entries))
    return key if key in results.entries else ""


def objects_of(scene: Any) -> dict[str, list[Any]]:
    found = defaultdict(list)
    for each in scene.objects:
        if not each.library and (key := element_of(scene, each)):
            found[key].append(each)
    return dict(found)


def select(context: Any, ids: Iterable[str]) -> bool:
    objects = objects_of(context.scene)
    return viewport.select(context, [each for key in ids for each in objects.get(key, ())])


def recolour(scene: Any) -> None:
    state, results = scene.bimstruct, results_of(scene)
    inner = drawing.layer(scene, "bars", "analysis")
    for each in inner:
        each.show_in_front = state.colour == "NONE"
    state.legend.clear()
    if results is None or state.colour == "NONE":
        viewport.restore_colours(scene)
        return
    colours = palette.PALETTES[state.colour]
    labels = {key: palette.label_of(entry, state.colour) for key, entry in results.entries.items()}
    for key, objects in objects_of(scene).items():
        faint = inner or results.entries[key]["status"] in ("load_only", "ignored")
        for each in objects:
            viewport.paint(each, colours[labels[key]], _GHOST if faint else 1.0)
    viewport.show_colours(scene)
    counts = Counter(labels.values())
    rows = [(label, colour, counts[label]) for label, colour in colours.items() if counts[label]]
    rows += [(each.name, each.color[:3], 0) for each in inner]
    for label, colour, count in rows:
        item = state.legend.add()
        item.name, item.stored, item.count = label, colour, count


def redraw_bars(scene: Any) -> None:
    drawing.remove(scene, "bars")
    if scene.bimstruct.show_bars and (results := results_of(scene)):
        drawing.bars(scene, results, set(json.loads(scene.bimstruct.bar_hosts)))
    scene.bimstruct.property_unset("bar_hosts")
    recolour(scene)


def redraw_analysis(scene: Any) -> None:
    drawing.remove(scene, "analysis")
    if scene.bimstruct.show_analysis and (results := results_of(scene)):
        drawing.analysis(scene, results)
    recolour(scene)
