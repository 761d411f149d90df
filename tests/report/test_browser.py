"""The report in Chromium, with no network."""

import os
import re
import shutil
from contextlib import contextmanager

import numpy as np
import pytest

import bimstruct
from benchmarks.report import FLAGS
from bimstruct.drawings import Sheet
from tests.report.pages import BEAM, SAMPLES, TITLE, dossier, entry, report_of

pytestmark = pytest.mark.browser

_SVG = b'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 84 59"><text y="9">Grid &lt;A&gt;</text></svg>'
# From a point of the solids, in mm, to the screen, by the camera of plotly's scene.
_PROJECT = """(point) => {
  const { glplot, dataScale } = document.getElementById("solids")._fullLayout.scene._scene;
  const { model, view, projection } = glplot.cameraParams, box = glplot.canvas.getBoundingClientRect();
  const times = (v, m) => [0, 1, 2, 3].map((row) => v.reduce((sum, x, n) => sum + x * m[4 * n + row], 0));
  const [x, y, , w] = [model, view, projection].reduce(times, [...point.map((p, n) => p * dataScale[n]), 1]);
  return [box.left + (box.width * (1 + x / w)) / 2, box.top + (box.height * (1 - y / w)) / 2];
}"""


@pytest.fixture(scope="module")
def browser():
    def absent(what):
        (pytest.fail if os.environ.get("BIMSTRUCT_EXTRAS") else pytest.skip)(f"needs {what}")

    try:
        from playwright.sync_api import sync_playwright
    except ImportError:
        absent("the package playwright")
    if not (program := shutil.which("chromium") or shutil.which("chromium-browser")):
        absent("chromium on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=FLAGS)


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    path = tmp_path_factory.mktemp("report") / "report.html"
    path.write_bytes(report_of(dossier(), [Sheet("S-101", "S-101", "Plan", b"", _SVG)]))
    return path


@contextmanager
def opened(browser, path, script=""):
    """It fails if the page asks for anything but itself, or logs an error."""
    context = browser.new_context(offline=True, viewport={"width": 1300, "height": 800})
    page, asked, errors = context.new_page(), [], []
    page.set_default_timeout(120_000)
    page.on("request", lambda request: asked.append(request.url))
    page.on("console", lambda message: message.type == "error" and errors.append(message.text))
    page.on("pageerror", lambda error: errors.append(error))
    page.add_init_script(script)
    page.goto(path.as_uri())
    page.wait_for_selector("body[data-ready]")
    yield page
    context.close()
    assert (asked, errors) == ([path.as_uri()], [])


def click_member(page, name):
    parts = dossier().parts
    corner = np.min([part.body.bounds[0] for part in parts.values()], axis=0)
    point = 1e3 * (parts[entry(name)["global_id"]].body.centroid - corner)
    page.mouse.click(*page.evaluate(_PROJECT, point.tolist()))
    page.locator("#picked h3").filter(has_text=name).wait_for()


def test_a_click_in_the_3d_view_shows_the_checks_and_the_load_path(browser, file):
    flexure = next(check for check in entry(BEAM)["checks"] if check["name"] == "flexure")
    with opened(browser, file) as page:
        assert page.title().startswith(TITLE)
        page.locator("#solids").scroll_into_view_if_needed()
        assert re.search(r"fails \(1\)\s*not designed \(\d\)", page.inner_text("#legend"))
        click_member(page, BEAM)
        row = page.locator("#picked tr").filter(has_text="M + N h/2").inner_text()
        assert flexure["clause"] in row
        assert f"{flexure['demand']:.4g} ≤ {flexure['capacity']:.4g} kNm" in row
        assert row.split()[-2:] == [f"{flexure['utilization']:.2f}", "OK"]
        path = page.inner_text("#picked .path")
        assert entry("Left")["mark"] in path and path.strip().endswith("the ground")
        # The beam, two columns and two pads keep their colour: five boxes of twelve triangles.
        solid = (
            "[...document.getElementById('solids').data].filter((t) => t.opacity === 1).flatMap((t) => t.i)"
        )
        page.wait_for_selector("#legend :text('selected')")
        assert page.evaluate(f"{solid}.length") == 60
        click_member(page, "Roof")
        page.click("text=Open its sheet")
        page.locator("#sheet h3").filter(has_text="Roof").wait_for()
        assert page.locator("#sheet svg").count() == 6
        assert page.locator("img").count() == 0


def test_without_webgl_it_can_be_clicked_searched_sorted_and_printed(browser, file):
    deny = """const real = HTMLCanvasElement.prototype.getContext;
    HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
      return kind === "2d" ? real.call(this, kind, ...rest) : null;
    };"""
    middle_of_failing = """(canvas) => {
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height), red = [];
      for (let n = 0; n < data.length; n += 4)
        if (data[n] > 4 * data[n + 1] && data[n] > 150) red.push(n / 4);
      const at = (n) => [(n % canvas.width) / 2, Math.floor(n / canvas.width) / 2];
      return red.map(at).find(([x, y], n) => n > red.length / 2 && x % 1 === 0 && y % 1 === 0);
    }"""
    with opened(browser, file, deny) as page:
        assert "no WebGL" in page.inner_text("#view-note")
        canvas = page.locator("#solids canvas")
        canvas.click(position=dict(zip("xy", canvas.evaluate(middle_of_failing), strict=True)))
        assert "Joist" in page.inner_text("#picked h3")
        rows = page.locator("#index tbody tr:visible")
        page.click("#index th:has-text('Ratio')")
        assert "Joist" in rows.first.inner_text()
        page.fill("#search", entry("Right")["global_id"])
        rows.click()
        page.locator("#sheet h3").filter(has_text="Right").wait_for()
        assert "bending with axial force" in page.inner_text("#sheet .working")
        page.uncheck("#print-working")
        page.evaluate(
            """addEventListener("beforeprint", () => window.printed = [
              document.querySelectorAll("#sheets .sheet").length,
              document.querySelectorAll("#pictures canvas").length,
              document.querySelector(".drawing div").shadowRoot.textContent])"""
        )
        pdf = page.pdf(prefer_css_page_size=True)
        marks = {each["mark"] for each in dossier().data["elements"]}
        assert page.evaluate("printed") == [len(marks), 2, "Grid <A>"]
        sizes = [
            tuple(round(float(n), -1) for n in box)
            for box in re.findall(rb"MediaBox \[0 0 (\S+) (\S+)\]", pdf)
        ]
        assert set(sizes[:-1]) == {(590, 840)} and sizes[-1] == (840, 590)


def test_a_calculation_shows_its_checks(browser, run, tmp_path):
    source = SAMPLES / "calc" / "column.toml"
    assert run("calc", str(source), "--report", "column.html").code == 0
    with opened(browser, tmp_path / "column.html") as page:
        assert page.locator(".working .check").count() == len(bimstruct.calculate(source).data["checks"])
        assert page.locator("#sheets svg").count() == 6
