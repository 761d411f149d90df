"""A child process that holds one open model, so that a crash or hang in native code stays there."""

import contextlib
import faulthandler
import importlib
import os
import pickle
import subprocess
import sys
import time
import traceback
from importlib.machinery import PathFinder
from typing import Any

from analysis.errors import ModelError

# The child takes the parent's import path, which may have been set up at run time.
_START = "import sys; sys.path[:] = sys.argv[2:]; from ifc_io.read.child import serve; serve(sys.argv[1])"
_PACKAGES = os.path.abspath(os.path.join(__file__, "..", "..", ".."))  # noqa: PTH100, PTH118


def _hides(entry: str) -> bool:
    """Whether a folder, such as that of the user's script, has a module with the name of one of ours."""
    return any(PathFinder.find_spec(name, [entry]) for name in ("analysis", "ifc_io"))


class Stopped(Exception):
    """The child ended without an answer. The message says how: "crashed" or "did not finish ..."."""


class Child:
    """Calls the methods of a module's `Session`, which lives in another process."""

    def __init__(self, module: str) -> None:
        here = os.path.realpath(os.curdir)
        path = [entry for entry in sys.path if entry and os.path.realpath(entry) != here]
        path = [*(entry for entry in path if entry == _PACKAGES or not _hides(entry)), _PACKAGES]
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", _START, module, *path],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
        )

    def call(self, seconds: float, method: str, *arguments: object) -> Any:
        """The method's result, unless it crashes the child or takes longer than `seconds`."""
        requests, replies = self._process.stdin, self._process.stdout
        assert requests and replies
        start = time.monotonic()
        try:
            pickle.dump((seconds, method, arguments), requests)
            requests.flush()
            result, error = pickle.load(replies)
        except (EOFError, OSError, ValueError, pickle.UnpicklingError):
            hung = time.monotonic() - start >= seconds
            raise Stopped(f"did not finish in {seconds:g} s" if hung else "crashed") from None
        if error:
            raise error
        return result

    def close(self) -> None:
        self._process.kill()
        self._process.wait()
        for pipe in (self._process.stdin, self._process.stdout):
            with contextlib.suppress(OSError):
                assert pipe
                pipe.close()


def serve(module: str) -> None:
    """The child's whole life: answer requests until the parent closes the pipe."""
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # native code prints to standard output
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))  # no core dump in the user's folder
    session = None
    while sys.stdin.buffer.peek(1):  # type: ignore[union-attr]
        seconds, method, arguments = pickle.load(sys.stdin.buffer)
        try:
            session = session or importlib.import_module(module).Session()
            # This watchdog is a native thread, so it ends the process even while the kernel holds the GIL.
            faulthandler.dump_traceback_later(seconds, exit=True)
            reply: tuple[object, Exception | None] = getattr(session, method)(*arguments), None
        except ModelError as error:
            reply = None, error
        except MemoryError:
            reply = None, ModelError("there is not enough memory to read the model")
        except Exception:
            reply = None, RuntimeError(f"the IFC reader failed:\n{traceback.format_exc()}")
        faulthandler.cancel_dump_traceback_later()
        pickle.dump(reply, replies)
        replies.flush()
