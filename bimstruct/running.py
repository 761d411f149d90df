"""The commands design and check, for one model or several."""

import json
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

import bimstruct
from analysis.errors import REFUSED, SettingsError
from bimstruct.summary import in_short, printable, summarise
from bimstruct.terminal import bug, say, showing_progress

if TYPE_CHECKING:
    from bimstruct.batch import Outcome


@dataclass(frozen=True)
class Running:
    command: Literal["design", "check"]
    settings: Path | None
    out: Path | None
    jobs: int
    as_json: bool
    quiet: bool
    trace: bool

    def __call__(self, models: Sequence[Path], companions: Sequence[Path] | None, **options: Any) -> int:
        """The exit code: with several models, the highest."""
        if len(models) == 1:
            return self._one(models[0], companions=tuple(companions or ()), **options)
        if companions:
            raise SettingsError("--with joins models of one building, so it takes just one MODEL.")
        outcomes = bimstruct.run_many(
            models,
            self.settings,
            command=self.command,
            out=self.out or Path(),
            jobs=self.jobs,
            finished=self._tell,
            **options,
        )
        if self.as_json:
            say(json.dumps(list(map(_entry, outcomes)), indent=1), sys.stdout)
        return max(outcome.exit_code for outcome in outcomes)

    def _one(self, model: Path, **options: Any) -> int:
        run, out = getattr(bimstruct, self.command), self.out or Path(f"{model.stem}-design")
        with showing_progress(self.quiet) as progress:
            result = run(model, self.settings, out=out, progress=progress, **options)
        if self.as_json:
            say(json.dumps(result.data, indent=1, sort_keys=True), sys.stdout)
        elif not self.quiet:
            say(summarise(result.data, result.files), sys.stdout)
        return int(result.exit_code)

    def _tell(self, outcome: "Outcome") -> None:
        name, result = printable(str(outcome.model)), outcome.result
        if result is None:
            refused = f"Error: {printable(str(outcome.error))}"
            why = (
                refused
                if outcome.exit_code == REFUSED
                else bug(str(outcome.error), outcome.trace * self.trace)
            )
            say(f"{name}: {why}", sys.stderr)
        elif not self.quiet:
            line = f"{name}: {in_short(result.data)}; written to {printable(str(result.files[0].parent))}"
            say(line, sys.stderr if self.as_json else sys.stdout)


def _entry(outcome: "Outcome") -> dict[str, Any]:
    result = outcome.result
    return {
        "model": str(outcome.model),
        "exit_code": outcome.exit_code,
        "error": None if result else str(outcome.error),
        "folder": str(result.files[0].parent) if result else None,
        "summary": in_short(result.data) if result else None,
    }
