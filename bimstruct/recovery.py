"""Puts the earlier results back when a run dies while it swaps them for its own.

This file also runs by itself, as the guard that outlives such a run, so it imports nothing of ours.
"""

import json
import os
import shutil
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

STAGE, JOURNAL = ".bimstruct-", "moves.json"
_ABANDONED = 10.0  # s: no swap takes so long
_FORGOTTEN = 3600.0  # s: nor does any staging

Move = tuple[Path, Path]


def journal(stage: Path, moves: Sequence[Move]) -> bytes:
    """It lies in the stage for as long as the swap is unfinished."""
    return json.dumps(
        [[path.relative_to(stage.parent).as_posix() for path in move] for move in moves]
    ).encode()


def undo(moves: Sequence[Move]) -> None:
    """Of any number of the first moves, even if that has been begun before."""
    for source, destination in reversed(moves):
        if not os.path.lexists(source) and os.path.lexists(destination):
            destination.replace(source)


def restore(stage: Path) -> None:
    with suppress(FileNotFoundError, ValueError, TypeError):  # no move is made until the journal is whole
        names = [(Path(source), Path(to)) for source, to in json.loads((stage / JOURNAL).read_bytes())]
        if not any(path.anchor or ".." in path.parts for move in names for path in move):
            undo([(stage.parent / source, stage.parent / to) for source, to in names])
    discard(stage)


def discard(stage: Path) -> None:
    with suppress(OSError):
        (stage / JOURNAL).unlink()
    shutil.rmtree(stage, ignore_errors=True)


def restore_abandoned(folder: Path) -> None:
    """After a power cut, or whatever else ended the guard too."""
    for stage in sorted(folder.glob(f"{STAGE}{'[0-9a-f]' * 12}")):
        with suppress(OSError):
            age = time.time() - stage.stat().st_mtime
            if not stage.is_symlink() and age > (_ABANDONED if (stage / JOURNAL).exists() else _FORGOTTEN):
                restore(stage)


@contextmanager
def guarded(stage: Path) -> Iterator[None]:
    """Has another process restore the folder if this one is killed."""
    try:
        guard = subprocess.Popen(
            [sys.executable, "-I", "-S", __file__, str(stage.absolute())],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
            creationflags=getattr(subprocess, "DETACHED_PROCESS", 0),
        )
    except (OSError, TypeError, ValueError):
        guard = None
    try:
        yield
    finally:
        if guard:
            guard.kill()
            guard.communicate()


if __name__ == "__main__":
    sys.stdin.buffer.read()  # which ends when the run does
    restore(Path(sys.argv[1]))
