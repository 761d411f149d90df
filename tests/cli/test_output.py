import errno
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from analysis.errors import OutputError
from bimstruct.output import check_folder, write_folder

NEW = {"results.json": b"new results", "designed.ifc": b"new model", "drawings/plan.svg": b"new plan"}
OLD = {
    "results.json": b"old results",
    "designed.ifc": b"old model",
    "report.html": b"old",
    "notes.txt": b"mine",
}


def tree(folder):
    """Every entry under a folder, with None for a subfolder."""
    return {
        path.relative_to(folder).as_posix(): None if path.is_dir() else path.read_bytes()
        for path in folder.rglob("*")
    }


@pytest.fixture
def used(tmp_path):
    folder = tmp_path / "out"
    folder.mkdir()
    for name, data in OLD.items():
        (folder / name).write_bytes(data)
    return folder


def fail_once(monkeypatch, owner, name, at, error, afterwards=False):
    """Make call number `at` raise, either in place of its work or just after it."""
    real, calls = getattr(owner, name), iter(range(1000))

    def failing(*args, **kwargs):
        if next(calls) != at:
            return real(*args, **kwargs)
        if afterwards:
            real(*args, **kwargs)
        raise error

    monkeypatch.setattr(owner, name, failing)


def test_makes_the_folder_and_returns_the_paths(tmp_path):
    folder = tmp_path / "a" / "b"
    assert write_folder(folder, NEW) == tuple(folder / name for name in NEW)
    assert tree(folder) == NEW | {"drawings": None}


def test_replaces_ours_and_keeps_the_users(used):
    write_folder(used, NEW)
    assert tree(used) == OLD | NEW | {"drawings": None}


@pytest.mark.parametrize("afterwards", [False, True])
@pytest.mark.parametrize("at", range(5))
def test_an_interrupt_at_any_move_leaves_the_previous_results(used, monkeypatch, at, afterwards):
    fail_once(monkeypatch, Path, "replace", at, KeyboardInterrupt, afterwards)
    with pytest.raises(KeyboardInterrupt):
        write_folder(used, NEW)
    assert tree(used) == OLD


def test_a_file_held_open_is_refused_and_nothing_changes(used, monkeypatch):
    fail_once(monkeypatch, Path, "replace", 1, PermissionError(errno.EACCES, "Access is denied"))
    with pytest.raises(OutputError, match="open in another program"):
        write_folder(used, NEW)
    assert tree(used) == OLD


def test_a_full_disk_leaves_no_new_folder(tmp_path, monkeypatch):
    fail_once(monkeypatch, os, "fsync", 1, OSError(errno.ENOSPC, "No space left on device"))
    with pytest.raises(OutputError, match="No space left"):
        write_folder(tmp_path / "a" / "b", NEW)
    assert tree(tmp_path) == {}


def test_termination_unwinds_like_an_interrupt(used, monkeypatch):
    def terminated(_descriptor):
        signal.getsignal(signal.SIGTERM)(signal.SIGTERM, None)

    monkeypatch.setattr(os, "fsync", terminated)
    with pytest.raises(SystemExit):
        write_folder(used, NEW)
    assert tree(used) == OLD
    assert signal.getsignal(signal.SIGTERM) is signal.SIG_DFL


def test_previous_results_survive_a_failed_rollback(used, monkeypatch):
    for at in (2, 3):
        fail_once(monkeypatch, Path, "replace", at, OSError(errno.EIO, "Input/output error"))
    with pytest.raises(OutputError, match="They are kept in"):
        write_folder(used, NEW)
    assert set(OLD.values()) <= set(tree(used).values())


@pytest.mark.parametrize("way", ["direct", "symlink", "hardlink", "linked folder", "detour"])
@pytest.mark.parametrize("action", [check_folder, write_folder])
def test_an_input_is_never_overwritten(used, tmp_path, way, action):
    source, folder = used / "designed.ifc", used
    if way in ("symlink", "hardlink"):
        source = tmp_path / "model.ifc"
        getattr(source, f"{way}_to")(used / "designed.ifc")
    elif way == "linked folder":
        folder = tmp_path / "link"
        folder.symlink_to(used)
    elif way == "detour":
        folder = used / "new" / ".."
    with pytest.raises(OutputError, match=r"is an input.*another --out"):
        action(folder, NEW, [source])
    assert tree(used) == OLD


def test_a_link_is_replaced_and_its_target_left_alone(used):
    (used / "issues.bcf").symlink_to(used / "notes.txt")
    write_folder(used, {"issues.bcf": b"new"})
    assert tree(used) == OLD | {"issues.bcf": b"new"}


@pytest.mark.parametrize(
    ("folder", "name", "cause"),
    [
        ("out/notes.txt", "results.json", "is not a folder"),
        ("out/notes.txt/below", "results.json", "is not a folder"),
        ("out", "notes.txt/plan.svg", "is not a folder"),
        (".", "out", "a folder has that name"),
        ("out", "../escaped.txt", "does not name a file inside"),
        ("x" * 300, "results.json", "too long"),
    ],
)
def test_unusable_places_are_refused(used, tmp_path, folder, name, cause):
    before = tree(tmp_path)
    with pytest.raises(OutputError, match=cause):
        write_folder(tmp_path / folder, {name: b"new"})
    assert tree(tmp_path) == before


def test_a_read_only_place_is_refused_early(tmp_path, monkeypatch):
    monkeypatch.setattr(os, "access", lambda *_: False)  # permission bits do not bind the superuser
    with pytest.raises(OutputError, match="no permission"):
        check_folder(tmp_path / "out", NEW)


def test_checking_writes_nothing(tmp_path):
    check_folder(tmp_path / "a" / "b", NEW, [tmp_path / "missing.ifc"])
    assert tree(tmp_path) == {}


KILLED = """
import os, sys
from pathlib import Path
from bimstruct import output, recovery
folder, at, files = Path(sys.argv[1]), int(sys.argv[2]), eval(sys.argv[3])
if sys.argv[4] == "unguarded":
    sys.executable = str(folder / "none")
calls = iter(range(100))
def dying(real):
    return lambda *arguments: os._exit(9) if next(calls) == at else real(*arguments)
os.fsync, Path.replace = dying(os.fsync), dying(Path.replace)
output.write_folder(folder, files)
"""


def files(folder):
    return {name: data for name, data in tree(folder).items() if data is not None}


def killed(folder, at, how):
    """Ends a run with no chance to tidy up, at its `at`th write or move. False if it has fewer."""
    command = [sys.executable, "-c", KILLED, str(folder), str(at), repr(NEW), how]
    return subprocess.run(command, cwd=Path(__file__).parents[2], check=False).returncode == 9


def test_a_run_that_is_killed_at_any_point_leaves_the_previous_results(used):
    for at in range(100):
        if not killed(used, at, "guarded"):
            break
        deadline = time.monotonic() + 30
        while list(used.glob(".bimstruct-*")) and time.monotonic() < deadline:
            time.sleep(0.01)
        assert files(used) == OLD
    assert at > 2 * len(NEW)
    assert files(used) == OLD | NEW


def test_the_next_run_restores_what_a_power_cut_left(used):
    assert killed(used, len(NEW) + 3, "unguarded")
    (stage,) = used.glob(".bimstruct-*")
    assert not OLD.items() <= tree(used).items()
    os.utime(stage, (0, 0))
    write_folder(used, {"other.txt": b"later"})
    assert files(used) == OLD | {"other.txt": b"later"}


@pytest.mark.parametrize("at", range(len(NEW) + 1))
def test_a_disk_that_fills_at_any_write_leaves_the_previous_results(used, monkeypatch, at):
    fail_once(monkeypatch, os, "fsync", at, OSError(errno.ENOSPC, "No space left on device"))
    with pytest.raises(OutputError, match="No space left"):
        write_folder(used, NEW)
    assert tree(used) == OLD


def test_only_our_own_outdated_drawings_go(tmp_path):
    write_folder(tmp_path, {f"drawings/{name}.svg": b"ours" for name in "ab"} | {"drawings/c.svg": b"theirs"})
    write_folder(tmp_path, {"drawings/a.svg": b"ours again"}, obsolete={"drawings/*.svg": b"ours"})
    assert sorted(path.name for path in (tmp_path / "drawings").iterdir()) == ["a.svg", "c.svg"]
