import io
import os
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

import bimstruct
import ifc_io.read
from analysis.errors import ModelError
from bimstruct.settings import Settings, load_settings
from tests.cli.results import element, results
from tests.settings.buildings import named_building

HOSTILE = "[bold]Этаж[/red]\x1b[2J\n"


@pytest.fixture
def api(monkeypatch):
    """Stands in for the library, and records what it is asked."""
    state = SimpleNamespace(data=results(), exit_code=0, files=(Path("results.json"),), step=None, error=None)

    def stand_in(command):
        def call(model, settings=None, *, progress, **options):
            state.asked = {"command": command, "model": model, "settings": settings, **options}
            if state.step:
                progress(state.step)
            if state.error:
                raise state.error
            return state

        monkeypatch.setitem(vars(bimstruct), command, call)

    stand_in("design")
    stand_in("check")
    return state


@pytest.fixture
def models_read(monkeypatch):
    asked = []

    def read(paths):
        asked.extend(paths)
        return SimpleNamespace(building=named_building("Этаж 1"))

    monkeypatch.setattr(ifc_io.read, "read", read)
    return asked


def test_design_needs_only_the_model(run, api):
    ran = run("design", "plans/house.v2.IFC")
    assert api.asked == {
        "command": "design",
        "model": Path("plans/house.v2.IFC"),
        "settings": None,
        "code": None,
        "companions": (),
        "bars": True,
        "resize": False,
        "scene": False,
        "out": Path("house.v2-design"),
    }
    assert (ran.code, ran.err) == (0, "")
    assert "1 pass, 1 fail" in ran.out


@pytest.mark.parametrize(("command", "extra"), [("design", {"code": "aci"}), ("check", {})])
def test_options_reach_the_library_and_its_exit_code_comes_back(run, api, command, extra):
    api.exit_code, api.step = 1, "Reading"
    flags = [f"--{name}={value}" for name, value in extra.items()]
    ran = run(command, "a.ifc", "--settings", "s.toml", "--out", "o", "--with", "b", "--with", "c", *flags)
    assert api.asked == extra | {
        "command": command,
        "model": Path("a.ifc"),
        "settings": Path("s.toml"),
        "companions": (Path("b"), Path("c")),
        "out": Path("o"),
        "scene": False,
        **({"bars": True, "resize": False} if command == "design" else {}),
    }
    assert (ran.code, ran.err) == (1, "Reading\n")


@pytest.mark.parametrize("command", ["design", "check"])
def test_a_refusal_is_one_line(run, api, command):
    api.error = ModelError(f"a.ifc is truncated at {HOSTILE}")
    ran = run(command, "a.ifc")
    assert (ran.code, ran.out) == (2, "")
    assert ran.err == "Error: a.ifc is truncated at [bold]Этаж[/red]\\x1b[2J \n"


@pytest.mark.parametrize("error", [ZeroDivisionError("oops"), EOFError("oops"), BrokenPipeError("oops")])
def test_a_bug_says_how_to_get_the_traceback(run, api, error):
    api.error = error
    plain, traced = run("design", "a.ifc"), run("design", "a.ifc", "--traceback")
    assert plain.code == traced.code == 3
    assert "oops" in plain.err
    assert "--traceback" in plain.err
    assert "Traceback" not in plain.err
    assert "Traceback (most recent call last)" in traced.err


def test_an_interrupt(run, api):
    api.error = KeyboardInterrupt()
    ran = run("design", "a.ifc")
    assert (ran.code, ran.err) == (130, "Interrupted.\n")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["design"], "MODEL"),
        (["design", "a", "--setings", "s"], "--settings"),
        (["build"], "No such command"),
    ],
)
def test_bad_arguments(run, arguments, words):
    ran = run(*arguments)
    assert (ran.code, ran.out) == (2, "")
    assert words in ran.err


def test_version(run, monkeypatch):
    monkeypatch.setitem(vars(bimstruct), "__version__", "1.2.3")
    ran = run("--version")
    assert (ran.code, ran.out) == (0, "bimstruct 1.2.3\n")


@pytest.mark.parametrize("terminal", [False, True])
def test_model_text_is_plain_on_an_ascii_console(run, api, monkeypatch, terminal):
    class Console(io.TextIOWrapper):
        def isatty(self):
            return terminal

    api.step = HOSTILE
    api.data = results(elements=[element("id", "beam", "pass", 0.5, name=HOSTILE)])
    streams = {name: Console(io.BytesIO(), encoding="ascii") for name in ("stdout", "stderr")}
    monkeypatch.setenv("TERM", "xterm")
    with monkeypatch.context() as patch:
        for name, stream in streams.items():
            patch.setattr(sys, name, stream)
        assert run("design", "a.ifc").code == 0
    for stream in streams.values():
        assert rb"[bold]\u042d\u0442\u0430\u0436[/red]\x1b[2J" in stream.buffer.getvalue()
    assert (b"\x1b" in streams["stderr"].buffer.getvalue()) == terminal  # the spinner's own escapes


def test_a_closed_pipe_keeps_the_exit_code(run, api, monkeypatch):
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer, "w") as pipe, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", pipe)
        assert run("design", "a.ifc").code == 0


def test_help_does_not_load_the_engine():
    command = [sys.executable, "-X", "importtime", "-m", "bimstruct", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "Usage: bimstruct" in done.stdout
    assert "typer" in imported
    assert imported.isdisjoint({"numpy", "scipy", "ifcopenshell", "pydantic", "networkx"})


def test_init_writes_a_file_that_loads(run, models_read):
    assert run("init", "plans/house.ifc", "--with", "frame.ifc").code == 0
    assert models_read == [Path("plans/house.ifc"), Path("frame.ifc")]
    assert list(Path().iterdir()) == [Path("house.toml")]
    assert "Этаж 1" in Path("house.toml").read_text(encoding="utf-8")
    assert load_settings("house.toml") == Settings()


def test_init_replaces_a_file_only_when_forced(run, models_read):
    Path("mine.toml").write_text("mine")
    ran = run("init", "house.ifc", "--out", "mine.toml")
    assert (ran.code, Path("mine.toml").read_text()) == (2, "mine")
    assert "--force" in ran.err
    assert run("init", "house.ifc", "--out", "mine.toml", "--force").code == 0
    assert load_settings("mine.toml") == Settings()


def test_init_never_replaces_the_model(run, models_read):
    Path("house.ifc").write_text("model")
    assert run("init", "house.ifc", "--out", "house.ifc", "--force").code == 2
    assert Path("house.ifc").read_text() == "model"


def test_init_wants_a_file_for_out(run, models_read):
    ran = run("init", "house.ifc", "--out", ".", "--force")
    assert (ran.code, models_read) == (2, [])
    assert "is a folder" in ran.err
