"""What the command line prints, and how it ends."""

import os
import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TextIO

import typer

from analysis.errors import BUG, REFUSED, BimstructError
from bimstruct.summary import printable

INTERRUPTED = 130

Progress = Callable[[str], None]


@contextmanager
def exit_codes(trace: bool) -> Iterator[None]:
    try:
        yield
    except BimstructError as error:
        say(f"Error: {printable(str(error))}", sys.stderr)
        raise typer.Exit(REFUSED) from None
    except KeyboardInterrupt:
        say("Interrupted.", sys.stderr)
        raise typer.Exit(INTERRUPTED) from None
    except Exception as error:
        say(bug(f"{type(error).__name__}: {error}", traceback.format_exc() * trace), sys.stderr)
        raise typer.Exit(BUG) from None


def bug(cause: str, trace: str) -> str:
    advice = "" if trace else " Run the same command with --traceback to get the details for a report."
    lines = [*trace.splitlines(), f"Internal error ({cause}). This is a bug in bimstruct.{advice}"]
    return "\n".join(map(printable, lines))


@contextmanager
def showing_progress(quiet: bool = False) -> Iterator[Progress]:
    """A spinner on a terminal; elsewhere a line for each step, which suits a log."""
    stream = sys.stderr  # while it spins, rich puts a proxy with no encoding in this place
    if quiet or stream is None or not stream.isatty():
        yield lambda step: say(printable(step), None if quiet else stream)
        return
    from rich.console import Console
    from rich.text import Text

    with Console(stderr=True).status("Starting", spinner="line") as status:
        yield lambda step: status.update(Text(_encodable(printable(step), stream)))


def _encodable(text: str, stream: TextIO) -> str:
    encoding = stream.encoding or "utf-8"
    return text.encode(encoding, errors="backslashreplace").decode(encoding)


def say(text: str, stream: TextIO | None) -> None:
    """A stream that is closed or absent must not stop a run, or change its exit code."""
    if stream is None:
        return
    try:
        stream.write(_encodable(text, stream) + "\n")
        stream.flush()
    except OSError:
        # Otherwise the text stays in the buffer and fails again when Python exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
