"""Several models in one call. What goes wrong with one does not stop the others."""

import multiprocessing
import os
import traceback
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor, as_completed
from contextlib import nullcontext
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

import bimstruct
from analysis.errors import BUG, REFUSED, BimstructError, SettingsError

if TYPE_CHECKING:
    from bimstruct.pipeline import SettingsSource
    from bimstruct.result import Result


@dataclass(frozen=True)
class Outcome:
    """One model's `result`, or else the `error` that stopped it."""

    model: Path
    result: "Result | None" = None
    error: Exception | None = None
    trace: str = field(default="", repr=False)
    """The traceback of an error that is a bug."""

    @property
    def exit_code(self) -> int:
        if self.result:
            return self.result.exit_code
        return REFUSED if isinstance(self.error, BimstructError) else BUG


def run_many(
    models: Iterable[str | os.PathLike[str]],
    settings: "SettingsSource" = None,
    *,
    command: Literal["design", "check"] = "design",
    out: str | os.PathLike[str] | None = None,
    jobs: int = 1,
    executor: Executor | None = None,
    finished: Callable[[Outcome], None] | None = None,
    **options: Any,
) -> list[Outcome]:
    """Design or check each model, and return their outcomes in the same order.

    Each is written to `<out>/<model name>-design`, if `out` is given. They run on the `executor`, which is
    left open; or else `jobs` at a time, each in a process of its own if `jobs` is above 1. `finished` is told
    of each outcome as it comes. `options` go to `design` or `check`. Bad settings are refused at once.
    """
    from bimstruct.settings import load_settings

    if isinstance(models, str | os.PathLike) or command not in ("design", "check") or jobs < 1:
        raise SettingsError("run_many needs a list of models, the command design or check, and 1 job or more")
    paths, given = [Path(model) for model in models], load_settings(settings, options.get("code"))
    folders = [None if out is None else Path(out).absolute() / name for name in _folder_names(paths)]
    tasks = [
        (command, path, path.absolute(), given, to, options) for path, to in zip(paths, folders, strict=True)
    ]
    tell = finished or (lambda outcome: None)
    if executor is None and jobs == 1:
        return [_told(_run(*task), tell) for task in tasks]
    with nullcontext(executor) if executor else ThreadPoolExecutor(jobs) as pool:
        futures = {pool.submit(_run if executor else _apart, *task): task[1] for task in tasks}
        try:
            done = {each: _told(_outcome(each, futures[each]), tell) for each in as_completed(futures)}
        finally:
            for each in futures:
                each.cancel()
    return [done[each] for each in futures]


def _folder_names(paths: Sequence[Path]) -> list[str]:
    """Models of one name, in any letter case, are numbered from the second."""
    seen, names = Counter[str](), []
    for path in paths:
        seen[path.stem.casefold()] += 1
        count = seen[path.stem.casefold()]
        names.append(f"{path.stem}-design" + f"-{count}" * (count > 1))
    return names


def _told(outcome: Outcome, tell: Callable[[Outcome], None]) -> Outcome:
    tell(outcome)
    return outcome


def _outcome(future: Future[Outcome], model: Path) -> Outcome:
    try:
        return future.result()
    except Exception as error:  # its worker died, or the task could not be sent
        return Outcome(model, error=error, trace=traceback.format_exc())


def _apart(*task: Any) -> Outcome:
    """A shared pool would lose every model when one process is killed."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), _on_one_core) as process:
        return process.submit(_run, *task).result()


def _on_one_core() -> None:
    os.environ.setdefault("BIMSTRUCT_CORES", "1")


def _run(
    command: str, name: Path, model: Path, settings: Any, out: Path | None, options: dict[str, Any]
) -> Outcome:
    from bimstruct.contents import OnDisk

    try:
        result = getattr(bimstruct, command)(model, settings, out=out, **options)
        # Neither the files nor the analysis behind them are kept for a whole portfolio.
        kept = OnDisk(out, tuple(result.contents)) if out else dict(result.contents)
        return Outcome(name, replace(result, contents=kept))
    except BimstructError as error:
        return Outcome(name, error=error.with_traceback(None))
    except Exception as error:
        return Outcome(
            name, error=RuntimeError(f"{type(error).__name__}: {error}"), trace=traceback.format_exc()
        )
