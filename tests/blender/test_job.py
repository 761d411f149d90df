import sys
import time
from types import SimpleNamespace
from unittest import mock

import pytest

from bimstruct.blender.extension import job
from bimstruct.blender.extension.job import Job

# The child shares the pipe, so the job cannot be done while either of the two lives.
STUBBORN = """
import signal, subprocess, sys, time
signal.signal(signal.SIGTERM, signal.SIG_IGN)
subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)"])
print("started", file=sys.stderr, flush=True)
time.sleep(600)
"""


def python(code):
    return [sys.executable, "-c", code]


def until(condition):
    for _ in range(3000):
        if condition():
            return
        time.sleep(0.02)
    pytest.fail("it never happened")


def test_commands_run_in_turn_until_one_fails(monkeypatch):
    monkeypatch.setenv("PYTHONPATH", "for-blender")
    first = python("import os; print('Stütze', os.environ.get('PYTHONPATH'))")
    running = Job("", [first, python("raise SystemExit(2)"), python("print('third')")], hear_stdout=True)
    running.wait()
    assert (running.code, list(running.lines)) == (2, ["Stütze None"])


def test_a_program_that_cannot_start_is_named(tmp_path):
    running = Job("", [[str(tmp_path / "absent")]])
    running.wait()
    assert running.code is None
    assert "absent cannot be started" in running.step


def test_cancelling_ends_children_that_ignore_the_request(monkeypatch):
    monkeypatch.setattr(job, "_GRACE", 0.1)
    running = Job("", [python(STUBBORN), python("raise SystemExit('second')")])
    until(lambda: running.step == "started")
    running.cancel()
    until(lambda: running.done)
    assert list(running.lines) == ["started"]


def test_on_windows_the_whole_tree_is_ended(monkeypatch):
    monkeypatch.setattr(job, "sys", SimpleNamespace(platform="win32"))
    process = mock.Mock(pid=77)
    with mock.patch.object(job.subprocess, "Popen") as start:
        job._end(process)
    (program, *arguments), options = start.call_args.args[0], start.call_args.kwargs
    assert program.endswith("taskkill.exe")
    assert arguments == ["/PID", "77", "/T", "/F"]
    assert (options["creationflags"], options["start_new_session"]) == (0x08000000, False)
    process.kill.assert_called_once()
