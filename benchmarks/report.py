"""The size of a large building's report, the time to write it and the time to open it.

python -m benchmarks.report [STOREYS BAYS]
"""

import os
import shutil
import sys
import tempfile
import time
import tomllib
from pathlib import Path

import bimstruct
from benchmarks.towers import SETTINGS, tower

# WebGL is drawn in software, and the browser is kept from calling home.
FLAGS = [
    "--use-angle=swiftshader",
    "--enable-unsafe-swiftshader",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


def opening(path: Path) -> None:
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=FLAGS)
        page, session = browser.new_context(offline=True).new_page(), browser.new_browser_cdp_session()
        page.set_default_timeout(600_000)

        def used() -> float:
            return sum(each["cpuTime"] for each in session.send("SystemInfo.getProcessInfo")["processInfo"])

        def lap(stage: str) -> None:
            print(f"{stage} ready after {time.perf_counter() - start:.1f} s, {used() - before:.1f} s of CPU")

        page.wait_for_timeout(5000)  # the browser is still starting
        before, start = used(), time.perf_counter()
        page.goto(path.as_uri())  # the page holds back its load event until it can be read and printed
        lap("text and sheets")
        page.wait_for_selector("body[data-ready]")
        lap("3D view")


def main(storeys: int = 21, bays: int = 5) -> None:
    result = bimstruct.design(tower(storeys, bays).file(), tomllib.loads(SETTINGS))
    start = time.perf_counter(), sum(os.times()[:4])
    content = result.contents["report.html"]
    wall, used = time.perf_counter() - start[0], sum(os.times()[:4]) - start[1]
    print(f"report and drawings made in {wall:.1f} s, {used:.1f} s of CPU")
    elements, kept = result.data["elements"], content.count(b'<details class="drawing"')
    drawings = content.count(b"<td>drawings/")
    print(f"{len(elements)} members in {len({each['mark'] for each in elements})} groups")
    print(f"{len(content) / 1e6:.1f} MB, with {kept} of {drawings} drawings")
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "report.html")).write_bytes(content)
        opening(path)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
