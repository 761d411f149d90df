"""How wide a text is in Arial, and how it is broken into lines."""

import unicodedata
from collections.abc import Iterable
from functools import lru_cache

CAPITAL = 0.716  # the height of a capital, in em
LEADING = 1.6  # from one baseline to the next, in capitals' heights
_CLASSES = {
    0.23: "'ijl",
    0.28: " !,./:;I[\\]ft|",
    0.36: '"()-`r{}²',
    0.5: "*^Jcksvxyz°",
    0.56: "#$0123456789?L_abdeghnopqu",
    0.62: "+<=>~×FTZ",
    0.67: "&ABEKPSVXY",
    0.73: "CDHNRUw",
    0.78: "GOQØ",
    0.84: "Mm",
}
_EMS = {letter: em for em, letters in _CLASSES.items() for letter in letters}


def plain(text: str) -> str:
    """One line, with no character that XML or DXF cannot hold."""
    return text if text.isprintable() else "".join(each if each.isprintable() else " " for each in text)


@lru_cache(maxsize=8192)
def width(text: str, height: float) -> float:
    return sum(_EMS.get(letter) or _other(letter) for letter in text) * height / CAPITAL


def _other(letter: str) -> float:
    narrow = letter.islower() and unicodedata.east_asian_width(letter) not in "WF"
    return 0.7 if narrow else 1.02


def wrapped(text: str, height: float, room: float, most: int | None = None) -> list[str]:
    """With `most`, what does not fit in that many lines ends in an ellipsis."""
    if width(whole := " ".join(plain(text).split()), height) <= room:
        return [whole]
    lines = [""]
    for word in whole.split():
        joined = f"{lines[-1]} {word}".lstrip()
        if width(joined, height) <= room:
            lines[-1] = joined
            continue
        lines += [""] * bool(lines[-1])
        for letter in word:
            if width(lines[-1] + letter, height) > room:
                lines.append("")
            lines[-1] += letter
    if most and len(lines) > most:
        return [*lines[: most - 1], lines[most - 1][:-4] + "..."]
    return lines


def natural(mark: str) -> tuple[str, int, str]:
    """Sorts B2 before B10."""
    name = mark.partition(" ")[0]
    prefix = name.rstrip("0123456789")
    return prefix, int(name[len(prefix) :] or 0), mark


def listed(marks: Iterable[str]) -> str:
    """In order and once each, with three or more in a row as "B1 to B4"."""
    runs: list[list[str]] = []
    for mark in sorted(set(marks), key=natural):
        prefix, number, _ = natural(mark)
        if runs and " " not in mark and runs[-1][-1] == f"{prefix}{number - 1}":
            runs[-1].append(mark)
        else:
            runs.append([mark])
    return ", ".join(f"{run[0]} to {run[-1]}" if len(run) > 2 else ", ".join(run) for run in runs)
