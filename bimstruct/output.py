"""The output folder, changed as one transaction: all of a run's files arrive, or none does."""

import os
import secrets
import signal
import threading
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from analysis.errors import OutputError
from bimstruct import recovery

_ADVICE = "Choose another --out."


def check_folder(folder: Path, names: Iterable[str], inputs: Sequence[Path] = ()) -> None:
    """Refuse a folder that cannot take these files, before the work is done. Writes nothing."""
    try:
        _check_writable(folder)
        for name in names:
            target = _inside(folder, name)
            _check_writable(target.parent)
            if _is_input(target, inputs):
                raise OutputError(f"{target} is an input of this run and is never overwritten. {_ADVICE}")
            if target.is_dir():
                raise OutputError(f"Cannot write {target}: a folder has that name. {_ADVICE}")
    except OSError as error:
        raise _refusal(folder, error) from None


def write_folder(
    folder: Path,
    files: Mapping[str, bytes],
    inputs: Sequence[Path] = (),
    obsolete: Mapping[str, bytes] | None = None,
) -> tuple[Path, ...]:
    """Write `files` over those of an earlier run. An input is never changed.

    `obsolete` are patterns for the files that an earlier run may have left, each with how ours begin. Those
    that this run does not write are removed.
    """
    check_folder(folder, files, inputs)
    targets = tuple(folder / name for name in files)
    try:
        recovery.restore_abandoned(folder)
        left = (
            (path, start) for name, start in (obsolete or {}).items() for path in sorted(folder.glob(name))
        )
        ours = (path for path, start in left if path not in targets and _begins(path, start))
        stale = [path for path in ours if not _is_input(path, inputs)]
        with _unwinding_on_termination(), _folders([folder, *(target.parent for target in targets)]):
            _replace(folder, dict(zip(targets, files.values(), strict=True)), stale)
    except OSError as error:
        raise _refusal(folder, error) from None
    return targets


def _inside(folder: Path, name: str) -> Path:
    relative = Path(name)
    if relative.anchor or ".." in relative.parts or not relative.parts:
        raise OutputError(f"{name!r} does not name a file inside {folder}.")
    return folder / relative


def _begins(path: Path, start: bytes) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return file.read(len(start)) == start


def _is_input(path: Path, inputs: Sequence[Path]) -> bool:
    # Resolving first sees through a detour such as new/../model.ifc, where new does not exist yet.
    real = Path(os.path.realpath(path))
    return real.exists() and any(source.exists() and real.samefile(source) for source in inputs)


def _check_writable(folder: Path) -> None:
    nearest = next(path for path in (folder, *folder.absolute().parents) if os.path.lexists(path))
    if not nearest.is_dir():
        raise OutputError(f"Cannot write to {folder}: {nearest} is not a folder. {_ADVICE}")
    if not os.access(nearest, os.W_OK | os.X_OK):
        raise OutputError(f"Cannot write to {folder}: no permission to write in {nearest}. {_ADVICE}")


def _refusal(folder: Path, error: OSError) -> OutputError:
    cause = error.strerror or str(error)
    if isinstance(error, PermissionError):
        cause += " (is one of its files open in another program?)"
    return OutputError(f"Cannot write to {folder}: {cause}. Nothing was changed.")


@contextmanager
def _unwinding_on_termination() -> Iterator[None]:
    """Make SIGTERM unwind as Ctrl-C does; by default it would end the process in the middle of a swap."""
    main = threading.current_thread() is threading.main_thread()
    if not main or signal.getsignal(signal.SIGTERM) is not signal.SIG_DFL:
        yield
        return

    def terminate(number: int, _frame: object) -> None:
        raise SystemExit(128 + number)

    signal.signal(signal.SIGTERM, terminate)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)


@contextmanager
def _folders(needed: Iterable[Path]) -> Iterator[None]:
    """Make the folders that are missing, and take them away again on failure."""
    chains = (path for folder in needed for path in (*reversed(folder.parents), folder))
    missing = [path for path in dict.fromkeys(chains) if not Path(os.path.realpath(path)).exists()]
    try:
        for path in missing:
            path.mkdir(exist_ok=True)
        yield
    except BaseException:
        for path in reversed(missing):
            with suppress(OSError):
                path.rmdir()
        raise


def _replace(folder: Path, contents: Mapping[Path, bytes], stale: Sequence[Path]) -> None:
    # Inside the folder, so that each move is a rename on one file system.
    stage = folder / f"{recovery.STAGE}{secrets.token_hex(6)}"
    previous = [path for path in (*contents, *stale) if os.path.lexists(path)]
    # Every old file leaves before a new one arrives, so not even a power cut mixes two runs.
    moves = [(path, stage / f"previous-{index}-{path.name}") for index, path in enumerate(previous)]
    arrivals = [(stage / f"new-{index}", path) for index, path in enumerate(contents)]
    begun: list[recovery.Move] = []
    with recovery.guarded(stage):
        try:
            stage.mkdir()
            for staged, path in arrivals:
                _write(staged, contents[path])
            _write(stage / recovery.JOURNAL, recovery.journal(stage, moves + arrivals))
            for source, destination in moves + arrivals:
                begun.append((source, destination))
                source.replace(destination)
        except BaseException:
            _undo(begun, stage)
            recovery.discard(stage)
            raise
        recovery.discard(stage)


def _write(path: Path, data: bytes) -> None:
    with path.open("xb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())


def _undo(moves: Sequence[tuple[Path, Path]], stage: Path) -> None:
    try:
        recovery.undo(moves)
    except OSError as error:
        raise OutputError(
            f"Writing failed, and so did putting the previous results back ({error.strerror}). "
            f"They are kept in {stage}."
        ) from None
