"""One HTML file, with its styles, scripts and data inside."""

import json
import zlib
from base64 import b64encode
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from hashlib import sha256
from importlib.resources import files
from importlib.util import find_spec
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined

import bimstruct
from bimstruct.report import blocks
from bimstruct.report.blocks import Remarks, Section, Table, Verdict
from bimstruct.results.numbers import Json
from bimstruct.settings.project import Presentation

_SCRIPTS = ("sheets.js", "index.js", "picture.js", "view.js", "main.js")
_HEADER = 70  # characters of the title that fit in the running header


@dataclass(frozen=True)
class Page:
    title: str
    shown: Presentation
    verdict: Verdict
    sections: Sequence[Section]
    data: str  # packed, for the script
    rows: Sequence[Json] = ()  # of the index of members; with any, the page has a 3D view


def packed(content: bytes) -> str:
    """As the page's script unpacks it. Base 64 has no character that could end a script element."""
    return b64encode(zlib.compress(content, 4)).decode()


def packed_json(data: Json) -> str:
    return packed(json.dumps(data, ensure_ascii=False, separators=(",", ":")).encode(errors="replace"))


def _digest(script: bytes) -> str:
    return f"'sha256-{b64encode(sha256(script).digest()).decode()}'"


@cache
def _plotly() -> tuple[str, str]:
    """The installed package's bundle, packed, and its digest. Importing the package would be slow."""
    spec = find_spec("plotly")
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError("the report needs the package plotly", name="plotly")
    bundle = (Path(spec.origin).parent / "package_data" / "plotly.min.js").read_bytes()
    return packed(bundle), _digest(bundle)


def _static(name: str) -> str:
    return files("bimstruct.report").joinpath("static").joinpath(name).read_text(encoding="utf-8")


def _css_text(text: str) -> str:
    """The inside of a CSS string, with nothing in it that could end the string or its style element."""
    short = text if len(text) <= _HEADER else text[: _HEADER - 1] + "…"
    return "".join(char if char.isascii() and char.isalnum() else f"\\{ord(char):06x}" for char in short)


@cache
def _templates() -> Environment:
    loader = PackageLoader("bimstruct.report")
    environment = Environment(
        loader=loader, autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters["css_text"] = _css_text
    for kind in (Table, Remarks, blocks.Badge):
        environment.tests[kind.__name__.lower()] = kind.__instancecheck__
    return environment


def _has_content(block: Table | Remarks | str) -> bool:
    return bool(
        block.rows if isinstance(block, Table) else block.items if isinstance(block, Remarks) else block
    )


def render(page: Page) -> bytes:
    """Empty tables are left out, and so is a section that had only those."""
    script = '"use strict";\n' + "\n".join(map(_static, _SCRIPTS))
    plotly, digest = _plotly() if page.rows else ("", "")
    sections = [
        Section(section.key, section.title, kept)
        for section in page.sections
        if (kept := list(filter(_has_content, section.blocks))) or not section.blocks
    ]
    html = (
        _templates()
        .get_template("page.html")
        .render(
            page=page,
            sections=sections,
            version=bimstruct.__version__,
            style=_static("report.css"),
            script=script,
            plotly=plotly,
            digests=f"{_digest(script.encode())} {digest}".strip(),
        )
    )
    return html.encode(errors="replace")


def filled(html: bytes, drawings: Sequence[Json]) -> bytes:
    """With these in its section for drawings. No escaped text can look like the comment that they replace."""
    section = _templates().get_template("drawings.html").render(drawings=drawings)
    return html.replace(b"<!-- drawings -->", section.encode(errors="replace"), 1)
