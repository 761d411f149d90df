# mypy: disable-error-code="valid-type"
"""The operators that take a while. From a script they return when done; from a button they are modal."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, ClassVar, NamedTuple

import bpy
from bpy.props import BoolProperty, StringProperty

from . import drawing, engine, project, showing, viewport
from .job import Job
from .results import RESULTS, SCENE, Results
from .session import Refusal, plain, session, stamp, stamps

Finish = Callable[[Any], None]  # given the context


def refuse(operator: Any, error: Refusal) -> set[str]:
    """In a script, Blender raises the message as a RuntimeError."""
    session.message = plain(str(error))
    operator.report({"ERROR"}, session.message)
    return {"CANCELLED"}


class _Long:
    report: Callable[..., None]
    from_button: BoolProperty(options={"HIDDEN", "SKIP_SAVE"})

    def start(self, context: Any) -> tuple[Job, Finish]:
        raise NotImplementedError

    @classmethod
    def poll(cls: Any, _context: Any) -> bool:
        cls.poll_message_set("Wait for what is running, or cancel it")
        return session.job is None

    def invoke(self, context: Any, _event: Any) -> set[str]:
        self.from_button = True
        return self.execute(context)

    def execute(self, context: Any) -> set[str]:
        try:
            self._job, self._finish = self.start(context)
        except Refusal as error:
            return refuse(self, error)
        session.job, session.message = self._job, ""
        if self.from_button:
            self._timer = context.window_manager.event_timer_add(0.25, window=context.window)
            context.window_manager.modal_handler_add(self)
            return {"RUNNING_MODAL"}
        try:
            self._job.wait()
        finally:
            session.job = None
        return self._conclude(context)

    def modal(self, context: Any, event: Any) -> set[str]:
        if event.type != "TIMER":
            return {"PASS_THROUGH"}
        viewport.redraw(context)
        if not self._job.done:
            return {"PASS_THROUGH"}
        self._let_go(context)
        return self._conclude(context)

    def cancel(self, context: Any) -> None:
        """Blender calls this when another file is opened, the window closes, or the question is declined."""
        if hasattr(self, "_timer"):
            self._job.cancel()
            self._job.wait()
            self._let_go(context)

    def _let_go(self, context: Any) -> None:
        context.window_manager.event_timer_remove(self._timer)
        session.job = None

    def _conclude(self, context: Any) -> set[str]:
        if self._job.cancelled:
            session.message = "Cancelled. The scene and the model are as they were."
            self.report({"INFO"}, session.message)
            return {"CANCELLED"}
        try:
            self._finish(context)
        except Refusal as error:
            return refuse(self, error)
        return {"FINISHED"}


class _Run(_Long):
    bl_options: ClassVar = {"UNDO"}
    command: ClassVar[str]

    filepath: StringProperty(description="The IFC model; unset, the panel's", options={"HIDDEN", "SKIP_SAVE"})
    settings: StringProperty(description="The settings; unset, the panel's", options={"HIDDEN", "SKIP_SAVE"})
    out: StringProperty(description="The results folder; unset, the panel's", options={"HIDDEN", "SKIP_SAVE"})
    save: BoolProperty(description="Save Bonsai's project if it has edits", options={"HIDDEN", "SKIP_SAVE"})

    def invoke(self, context: Any, event: Any) -> set[str]:
        model = self._model(context.scene)
        if not (model and project.holds(context.scene, model) and project.has_unsaved_edits(context.scene)):
            return super().invoke(context, event)
        self.from_button = self.save = True
        return context.window_manager.invoke_confirm(
            self,
            event,
            title="Save the project first?",
            message=f"The engine reads {plain(model.name)} from disk, without your unsaved edits.",
            confirm_text=f"Save and {self.command}",
        )

    def start(self, context: Any) -> tuple[Job, Finish]:
        scene = context.scene
        if (model := self._model(scene)) is None:
            raise Refusal(
                "Save the project in Bonsai first." if project.is_open() else "Choose an IFC file first."
            )
        if not model.is_file():
            raise Refusal(f"There is no file {model}.")
        program = engine.command(context)
        if project.holds(scene, model) and project.has_unsaved_edits(scene):
            if not self.save:
                raise Refusal("The project has unsaved edits. Save it first, or pass save=True.")
            project.save(model)
        settings_file, out = self._chosen(scene, model)
        settings = project.absolute(settings_file) if settings_file else model.with_suffix(".toml")
        folder = project.absolute(out) if out else model.with_name(f"{model.stem}-design")
        arguments = [self.command, str(model), "--out", str(folder), "--scene"]
        if settings_file or settings.exists():
            arguments += ["--settings", str(settings)]
        fields = {"model": str(model)}
        if not project.is_open() or project.holds(scene, model):  # else the panel stays with Bonsai's project
            fields |= {"settings_file": settings_file, "folder": out}
        run = _Started(model, folder, stamps(model, settings), stamps(folder / RESULTS, folder / SCENE))
        job = Job(f"{self.command.capitalize()}ing", [[*program, *arguments]])
        return job, partial(_show, job, run, fields if self.filepath or self.settings or self.out else {})

    def _model(self, scene: Any) -> Path | None:
        return project.absolute(self.filepath) if self.filepath else project.model_of(scene)

    def _chosen(self, scene: Any, model: Path) -> tuple[str, str]:
        """The settings file and the folder. The panel's are not meant for a model other than its own."""
        state, own = scene.bimstruct, project.model_of(scene)
        if own and stamps(own) != stamps(model):
            return self.settings, self.out
        return self.settings or state.settings_file, self.out or state.folder


class _Started(NamedTuple):
    model: Path
    folder: Path
    inputs: dict[str, str]  # stamps
    outputs: dict[str, str]


def _show(job: Job, run: _Started, fields: dict[str, str], context: Any) -> None:
    """`fields` are what a script chose, which become the panel's."""
    # Python also exits with 1 when it cannot start, and an earlier run's results must not pass for new.
    if job.code not in (0, 1) or any(stamp(path) in ("", then) for path, then in run.outputs.items()):
        raise Refusal(_failure(job))
    results, scene = Results(run.folder), context.scene
    state, first = scene.bimstruct, scene.bimstruct.shown != str(run.folder)
    for name, value in fields.items():
        setattr(state, name, value)
    showing.show(scene, results, run.inputs, project.holds(scene, run.model))
    if first and not state.in_bonsai and (members := drawing.layer(scene, "members")):
        context.view_layer.update()
        viewport.frame(context, members)


def _failure(job: Job) -> str:
    lines = list(job.lines)
    if job.code is None:
        return lines[-1]
    if any("No such option" in line for line in lines):
        return "The engine is older than this add-on. Update it, or name a newer one in the preferences."
    for index, line in enumerate(lines):
        if line.startswith(("Error: ", "Internal error")):
            return " ".join(lines[index:]).removeprefix("Error: ")
    return f"The engine stopped with code {job.code} and wrote no results. {' '.join(lines[-1:])}"


class BIMSTRUCT_OT_check(_Run, bpy.types.Operator):
    """Find the structure and its load path, without designing it"""

    bl_idname, bl_label, command = "bimstruct.check", "Check", "check"


class BIMSTRUCT_OT_design(_Run, bpy.types.Operator):
    """Analyse and design the building, and show the results"""

    bl_idname, bl_label, command = "bimstruct.design", "Design", "design"


class BIMSTRUCT_OT_install_engine(_Long, bpy.types.Operator):
    """Install the engine into an environment of its own, which downloads its libraries"""

    bl_idname, bl_label = "bimstruct.install_engine", "Install the engine"

    def start(self, context: Any) -> tuple[Job, Finish]:
        job = engine.start_installing()
        return job, lambda _context: engine.finish_installing(job)


class BIMSTRUCT_OT_cancel(bpy.types.Operator):
    """Stop, and leave everything as it was"""

    bl_idname, bl_label = "bimstruct.cancel", "Cancel"

    @classmethod
    def poll(cls, _context: Any) -> bool:
        return session.job is not None

    def execute(self, _context: Any) -> set[str]:
        if session.job:
            session.job.cancel()
        return {"FINISHED"}


CLASSES = (BIMSTRUCT_OT_check, BIMSTRUCT_OT_design, BIMSTRUCT_OT_install_engine, BIMSTRUCT_OT_cancel)
