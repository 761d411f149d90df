"""Programs that run one after another, beside Blender, and can be ended with all their children."""

import os
import signal
import subprocess
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

_GRACE = 3.0  # s for the engine to put its output folder back
_NO_WINDOW = 0x08000000


class Job:
    """It stops at the first command that fails."""

    def __init__(self, title: str, commands: Sequence[Sequence[str]], *, hear_stdout: bool = False) -> None:
        self.title, self.cancelled = title, False
        self.code: int | None = None  # of the last command; None if it could not start
        self.lines: deque[str] = deque(maxlen=200)
        self._start, self._lock = time.monotonic(), threading.Lock()
        self._process: subprocess.Popen[str] | None = None
        self._threads: list[threading.Thread] = []
        self._beside(self._run, commands, hear_stdout)

    @property
    def done(self) -> bool:
        return not any(thread.is_alive() for thread in self._threads)

    @property
    def step(self) -> str:
        return "Cancelling" if self.cancelled else self.lines[-1] if self.lines else "Starting"

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._start

    def wait(self) -> None:
        try:
            while not self.done:
                time.sleep(0.02)
        except KeyboardInterrupt:
            self.cancel()
            self.wait()
            raise

    def cancel(self) -> None:
        """Returns at once."""
        with self._lock:
            if self._process and not self.cancelled and not self.done:
                self._beside(_end, self._process)
            self.cancelled = True

    def _beside(self, work: Callable[..., None], *arguments: object) -> None:
        thread = threading.Thread(target=work, args=arguments, daemon=True)
        thread.start()
        self._threads.append(thread)

    def _run(self, commands: Sequence[Sequence[str]], hear_stdout: bool) -> None:
        for command in commands:
            with self._lock:
                if self.cancelled:
                    return
                try:
                    self._process = process = _start(command, hear_stdout)
                except OSError as error:
                    self.code = None
                    self.lines.append(f"{command[0]} cannot be started: {error.strerror}.")
                    return
            with process:
                for line in process.stdout or process.stderr or ():
                    if line.strip():
                        self.lines.append(line.strip())
            self.code = process.returncode
            if self.code:
                return


def _start(command: Sequence[str], hear_stdout: bool) -> "subprocess.Popen[str]":
    # Paths meant for Blender's Python would give the engine Bonsai's ifcopenshell.
    kept = {key: value for key, value in os.environ.items() if key not in ("PYTHONHOME", "PYTHONPATH")}
    return subprocess.Popen(
        command,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE if hear_stdout else subprocess.DEVNULL,
        stderr=subprocess.STDOUT if hear_stdout else subprocess.PIPE,
        env=kept | {"PYTHONIOENCODING": "utf-8"},
        encoding="utf-8",
        errors="replace",
        start_new_session=sys.platform != "win32",
        creationflags=_NO_WINDOW if sys.platform == "win32" else 0,
    )


def _end(process: "subprocess.Popen[str]") -> None:
    if sys.platform == "win32":
        _end_on_windows(process)
        return
    with suppress(OSError):  # the whole group has already ended
        os.killpg(process.pid, signal.SIGTERM)
        with suppress(subprocess.TimeoutExpired):
            process.wait(_GRACE)
        os.killpg(process.pid, signal.SIGKILL)


def _end_on_windows(process: "subprocess.Popen[str]") -> None:
    taskkill = Path(os.environ.get("SYSTEMROOT", r"C:\Windows"), "System32", "taskkill.exe")
    with suppress(OSError):
        _start([str(taskkill), "/PID", str(process.pid), "/T", "/F"], hear_stdout=True).communicate()
    process.kill()
