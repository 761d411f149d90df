"""Independent tasks on several cores.

On Linux the work is shared with forked copies of the process, which need no copy of the input. Elsewhere it
is all done here, as is any task that a copy does not hand back. So the results never depend on the number of
cores, provided that a task changes nothing that another reads.
"""

import os
import pickle
import select
import signal
import sys
import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import NoReturn, TypeVar

Item = TypeVar("Item")
Found = TypeVar("Found")

_MOST_LANES = 4  # each comes to hold much of the memory
_MOST_BATCHES = 255  # a batch's number is one byte in a pipe
_PATIENCE = 20.0  # s, and five times as long as the work has taken, until a copy is given up
_forked = False


def cores() -> int:
    """Those that this process may use, or the number in BIMSTRUCT_CORES."""
    with suppress(KeyError, ValueError):
        return max(int(os.environ["BIMSTRUCT_CORES"]), 1)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def spread(task: Callable[[Item], Found], items: Sequence[Item], batch: int = 1) -> list[Found]:
    with begun(task, items, batch) as finish:
        return finish()


@contextmanager
def begun(
    task: Callable[[Item], Found], items: Sequence[Item], batch: int = 1
) -> Iterator[Callable[[], list[Found]]]:
    """Other cores start at once. The function that is yielded joins in, and returns all the results.

    Neighbouring items go together, at least `batch` of them: as many as repay a process.
    """
    size = max(batch, -(-len(items) // _MOST_BATCHES))
    count = -(-len(items) // size)
    helpers = 0 if _forked or sys.platform != "linux" else min(cores(), _MOST_LANES, count) - 1
    if helpers < 1:
        yield lambda: [task(item) for item in items]
        return

    def run(number: int) -> list[Found]:
        return [task(item) for item in items[number * size : (number + 1) * size]]

    def share() -> dict[int, list[Found]]:
        return {taken[0]: run(taken[0]) for taken in iter(lambda: os.read(queue, 1), b"")}

    def finish() -> list[Found]:
        done = share()
        deadline = time.monotonic() + _PATIENCE + 5 * (time.monotonic() - start)
        for _, answer in copies:
            done |= _answer(answer, deadline)
        return [each for number in range(count) for each in (done[number] if number in done else run(number))]

    start, copies, (queue, feed) = time.monotonic(), list[tuple[int, int]](), os.pipe()
    os.write(feed, bytes(range(count)))
    os.close(feed)
    try:
        with suppress(OSError, RuntimeError):  # no room for another process
            copies.extend(_copy(share) for _ in range(helpers))
        yield finish
    finally:
        os.close(queue)
        for process, answer in copies:
            os.close(answer)
            with suppress(OSError):
                os.kill(process, signal.SIGKILL)
                os.waitpid(process, 0)


def _copy(work: Callable[[], object]) -> tuple[int, int]:
    """Its process, and the pipe that its answer comes through."""
    answer, outlet = os.pipe()
    try:
        with warnings.catch_warnings(
            action="ignore", category=DeprecationWarning
        ):  # a copy may hang: see above
            process = os.fork()
        if process == 0:
            _serve(work, answer, outlet)
    except BaseException:
        os.close(answer)
        raise
    finally:
        os.close(outlet)
    return process, answer


def _serve(work: Callable[[], object], answer: int, outlet: int) -> NoReturn:
    global _forked
    try:
        _forked = True
        os.close(answer)
        with os.fdopen(outlet, "wb") as pipe:
            pipe.write(pickle.dumps(work(), pickle.HIGHEST_PROTOCOL))
    finally:
        os._exit(0)


def _answer(pipe: int, deadline: float) -> dict:
    """Nothing, if the copy failed, was killed or hangs."""
    data, waiting = bytearray(), select.poll()
    waiting.register(pipe)
    while waiting.poll(1e3 * max(deadline - time.monotonic(), 1.0)) and (chunk := os.read(pipe, 1 << 20)):
        data += chunk
    try:
        return dict(pickle.loads(data))
    except (pickle.UnpicklingError, EOFError):
        return {}
