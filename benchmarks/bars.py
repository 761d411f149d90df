"""Time the writing of 20,000 bars, and the design of a model that is designed already.

python benchmarks/bars.py [MODEL [--settings FILE]]

Times are of the processor, with that of child processes.
"""

import argparse
import math
import os
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

import ifcopenshell
import numpy as np

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT))

import bimstruct  # noqa: E402
from design.placing.bars import Bars  # noqa: E402
from design.placing.building import marked  # noqa: E402
from design.results import BarSet, MemberDesign  # noqa: E402
from ifc_io.write.designed import write_designed  # noqa: E402
from ifc_io.write.record import Record  # noqa: E402
from samples.builder import ModelBuilder  # noqa: E402

BEAMS, LINKS, MAINS = 400, 42, 4  # and as many top bars: 50 bars in each beam
Found = TypeVar("Found")


def timed(work: Callable[[], Found]) -> tuple[Found, float]:
    start = sum(os.times()[:4])
    return work(), sum(os.times()[:4]) - start


def quickest(work: Callable[[], Found]) -> tuple[Found, float]:
    return min((timed(work) for _ in range(5)), key=lambda run: run[1])


def cage(host: str, y: float, span: float) -> list[Bars]:
    def bars(role: str, size: int, corners: list[tuple[float, float, float]], offsets: np.ndarray) -> Bars:
        of = BarSet(role, str(size), size / 1e3, math.pi * size**2 / 4e6, len(offsets), span, f"Ø{size}", "")
        return Bars(host, of, np.add(corners, (0, y, 0)), offsets, 2.5 * size / 1e3)

    ring = [
        (-0.02, 0.12),
        (-0.11, 0.21),
        (0.11, 0.21),
        (0.11, -0.21),
        (-0.11, -0.21),
        (-0.11, 0.21),
        (0, 0.1),
    ]
    along = np.outer(np.linspace(0, span - 0.2, LINKS), (1, 0, 0))
    across = np.outer(np.linspace(0, 0.18, MAINS), (0, 1, 0))
    hooked = [(0.05, -0.09, 0), (0.05, -0.09, 0.19), (span - 0.05, -0.09, 0.19), (span - 0.05, -0.09, 0)]
    return [
        bars("link", 8, [(0.1, *each) for each in ring], along),
        bars("top", 16, hooked, across),
        bars("bottom", 20, [(0.05, -0.09, -0.19), (span - 0.05, -0.09, -0.19)], across),
    ]


def create_bare(count: int) -> str:
    """The cheapest entities there are, in a file that is then spelt out as ours is."""
    file = ifcopenshell.file(schema="IFC4")
    for number in range(count):
        file.create_entity("IfcCartesianPoint", (float(number), 0.0, 0.0))
    return file.to_string()


def writing(title: str, step: float) -> None:
    """With a `step` between their spans, no two beams share a main bar or a spacing."""
    model, groups = ModelBuilder(unit="mm"), []
    model.storey("Ground", 0)
    for number in range(BEAMS):
        span = 5.0 + number * step
        groups += cage(
            model.beam(f"Beam {number}", (0, number, 0), (span, number, 0), 0.3, 0.5), number, span
        )
    text, design = model.file().to_string(), MemberDesign("pass")
    records = [
        Record(host, "beam", "concrete", design, 25e3, 0.9, 30e6, 500e6, cage=found)
        for host, found in marked(groups)[0].items()
    ]
    written, ours = quickest(lambda: write_designed(text, records, "EN 1992-1-1:2004"))
    count = written.count("\n#") - text.count("\n#")
    _, bare = quickest(lambda: create_bare(count))
    bars = sum(each.count for each in groups)
    print(f"| {title} | {bars:,} | {count:,} | {ours:.2f} | {bare:.2f} | {ours / bare:.2f} |")


def designing_again(model: Path, settings: Path | None) -> None:
    def design(source: Path) -> str:
        return bimstruct.design(source, settings).contents["designed.ifc"].decode()

    design(ROOT / "samples" / "campus.ifc")  # imports and tables are loaded once
    first, seconds = timed(lambda: design(model))
    print(f"| {model.name} | {first.count(chr(10) + '#'):,} | {seconds:.1f} | 1.00 |")
    versions = {
        "Its designed.ifc": first,
        "The same, re-saved": ifcopenshell.file.from_string(first).to_string(),
    }
    with tempfile.TemporaryDirectory() as folder:
        for title, text in versions.items():
            (path := Path(folder) / model.name).write_bytes(text.encode())
            again, taken = timed(lambda path=path: design(path))
            print(f"| {title} | {again.count(chr(10) + '#'):,} | {taken:.1f} | {taken / seconds:.2f} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model", nargs="?", type=Path, default=ROOT / "samples" / "mixed-use.ifc")
    parser.add_argument("--settings", type=Path)
    arguments = parser.parse_args()
    print("| Beams | Bars | Entities | Ours, s | `create_entity`, s | Ratio |\n|---|---|---|---|---|---|")
    writing("All equal", 0.0)
    writing("All different", 0.005)
    print("\n| Input | Entities written | Design and designed.ifc, s | Ratio |\n|---|---|---|---|")
    designing_again(arguments.model, arguments.settings)


if __name__ == "__main__":
    main()
