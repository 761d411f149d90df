"""What is kept out of the scene, so that a run that fails leaves the scene as it was."""

import os
from dataclasses import dataclass
from pathlib import Path

from .job import Job


class Refusal(Exception):
    """The message is for the user."""


@dataclass
class Session:
    job: Job | None = None
    message: str = ""  # why the last thing that the user asked for did not happen


session = Session()


def stamp(path: Path | str) -> str:
    """Changes when the file is written or replaced. Empty where there is no file."""
    try:
        found = Path(path).stat()
    except OSError:
        return ""
    return f"{found.st_mtime_ns} {found.st_size} {found.st_ino}"


def stamps(*paths: Path) -> dict[str, str]:
    return {os.path.realpath(path): stamp(path) for path in paths}


def plain(text: str) -> str:
    """On one line, and without the characters that Blender cannot take."""
    return " ".join("".join(each if each.isprintable() else " " for each in text).split())
