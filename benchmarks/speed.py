"""Speed as ratios, each from one run on one machine. Every timing is of a fresh process.

python -m benchmarks.speed [peer] [scaling] [tower] [help] [--repeat N]
"""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from collections import Counter
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

from benchmarks.static import BAYS, STOREYS
from benchmarks.towers import SETTINGS, tower


class Cost(NamedTuple):
    seconds: float
    gigabytes: float  # the most that the process and its children held at once


def measured(*arguments: str) -> Cost:
    start, peak = time.perf_counter(), 0
    process = subprocess.Popen([sys.executable, "-m", "bimstruct", *arguments], stdout=subprocess.DEVNULL)
    while process.poll() is None:
        with suppress(psutil.Error):
            family = psutil.Process(process.pid)
            peak = max(peak, sum(map(_held, [family, *family.children(recursive=True)])))
        with suppress(subprocess.TimeoutExpired):
            process.wait(0.5)
    if process.returncode not in (0, 1):
        raise SystemExit(f"bimstruct {' '.join(arguments)} ended with {process.returncode}")
    return Cost(time.perf_counter() - start, peak / 1e9)


def _held(process: psutil.Process) -> int:
    """Pages that forked processes share count once."""
    memory = process.memory_full_info()
    return int(getattr(memory, "pss", memory.rss))


def designed(storeys: int, bays: int, repeat: int, core: bool = False) -> Cost:
    with tempfile.TemporaryDirectory() as name:
        model, settings, out = (Path(name, each) for each in ("tower.ifc", "tower.toml", "out"))
        model.write_text(tower(storeys, bays, core).file().to_string(), "utf-8")
        settings.write_text(SETTINGS, "utf-8")
        command = ("design", str(model), "--settings", str(settings), "--out", str(out), "--quiet")
        cost = min(measured(*command) for _ in range(repeat))
        data = json.loads((out / "results.json").read_bytes())
    statuses = dict(Counter(each["status"] for each in data["elements"]))
    print(f"{storeys} storeys, {bays} x {bays} bays: {cost.seconds:.1f} s, {cost.gigabytes:.2f} GB", end=", ")
    print(f"{data['run']['unknowns']:,} unknowns, {statuses}\n  {data['run']['seconds']}", flush=True)
    return cost


def static(program: str, repeat: int) -> float:
    command = [sys.executable, "-m", "benchmarks.static", program]
    runs = (subprocess.run(command, check=True, capture_output=True, text=True).stdout for _ in range(repeat))
    best = min((json.loads(each.splitlines()[0]) for each in runs), key=lambda found: found["seconds"])
    print(program, {key: round(value, 2) for key, value in best.items()}, flush=True)
    return float(best["seconds"])


def verdict(what: str, value: float, limit: float, at_least: bool = False) -> None:
    met = value >= limit if at_least else value <= limit
    target = f"{'at least' if at_least else 'at most'} {limit:g}"
    print(f"= {what}: {value:.2f} ({target}: {'met' if met else 'MISSED'})")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=["peer", "scaling", "tower", "help"])
    parser.add_argument("--repeat", type=int, default=1, help="take the best of so many")
    arguments = parser.parse_args()
    repeat = arguments.repeat
    if "peer" in arguments.parts:
        peer = static("opensees", repeat)
        verdict(
            "OpenSeesPy's static analysis over ours", peer / static("bimstruct", repeat), 3, at_least=True
        )
        verdict("whole design over OpenSeesPy's analysis", designed(STOREYS, BAYS, repeat).seconds / peer, 3)
    if "scaling" in arguments.parts:
        low, high = (designed(storeys, BAYS, repeat) for storeys in (3, 30))
        verdict("time, 30 storeys over 3", high.seconds / low.seconds, 13)
        verdict("memory, 30 storeys over 3", high.gigabytes / low.gigabytes, 13)
    if "tower" in arguments.parts:
        cost = designed(40, 8, repeat, core=True)
        verdict("tower, minutes", cost.seconds / 60, 5)
        verdict("tower, GB", cost.gigabytes, 6)
    if "help" in arguments.parts:
        verdict("--help, seconds", min(measured("--help").seconds for _ in range(5)), 0.5)


if __name__ == "__main__":
    main()
