"""Reads each source, and joins them into one building."""

import os
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias, TypeGuard, Union, cast

from analysis.errors import ModelError, OutputError
from analysis.model.building import Building
from analysis.model.findings import Finding
from ifc_io.read.container import load
from ifc_io.read.encoding import decode, decode_xml
from ifc_io.read.extent import check_size
from ifc_io.read.joining import Part, join
from ifc_io.read.pool import Pool
from ifc_io.read.seal import unsealed
from ifc_io.read.solids import add_solids
from ifc_io.read.spaces import with_extents
from ifc_io.read.step import normalise

if TYPE_CHECKING:
    import ifcopenshell

Source: TypeAlias = Union[str, os.PathLike[str], "ifcopenshell.file"]


@dataclass(frozen=True, eq=False)
class Reading:
    building: Building
    texts: tuple[str, ...]  # each source as ASCII STEP text, with its own entity ids
    schemas: tuple[str, ...]  # IFC2X3, IFC4 or IFC4X3


@dataclass(frozen=True)
class _Text:
    text: str
    schema: str | None  # None while the text is still XML
    findings: list[Finding]


def read(sources: Sequence[Source]) -> Reading:
    """One building from paths or open files, none of which is changed. Raises `ModelError` to refuse."""
    if not sources:
        raise ModelError("no model was given")
    # Every file is loaded before any is meshed, so that a wrong second name is refused at once.
    loaded = [_load(source) for source in sources]
    parts: list[Part] = []
    for source in sources:
        with _naming(source):
            parts.append(_read_part(loaded.pop(0), _label(source), parts))
    building = join(parts)
    with _naming(sources[0]):
        _check_something_is_left(building)
    return Reading(building, tuple(part.text for part in parts), tuple(part.survey.schema for part in parts))


def _check_something_is_left(building: Building) -> None:
    """A refusal further on would not show the findings, and so would hide the cause."""
    faults = [finding.message for finding in building.findings if finding.severity != "info"]
    if faults and not any(element.solids for element in building.elements):
        raise ModelError(f"no structure could be read, as no element has a solid. {faults[0]}")


def _is_path(source: object) -> TypeGuard[str | os.PathLike[str]]:
    return isinstance(source, str | os.PathLike)


def _label(source: Source) -> str:
    name = os.fspath(source) if _is_path(source) else "the open model"
    return name if name.isprintable() and name else repr(name)


@contextmanager
def _naming(source: Source) -> Iterator[None]:
    try:
        yield
    except ModelError as error:
        raise ModelError(f"{_label(source)}: {error}") from None


def _load(source: Source) -> _Text:
    if not _is_path(source) and not hasattr(source, "schema_identifier"):
        raise ModelError(f"a model is a path or an open ifcopenshell.file, not {type(source).__name__}")
    with _naming(source):
        if _is_path(source):
            data, kind = load(Path(source))
            text, findings = decode_xml(data) if kind == "xml" else decode(data)
            if kind == "xml":
                return _Text(text, None, findings)
        else:
            text, findings = cast("ifcopenshell.file", source).to_string(), []
        text, schema, mended = normalise(unsealed(text))
        return _Text(text, schema, findings + mended)


def _read_part(loaded: _Text, label: str, earlier: list[Part]) -> Part:
    taken = {element.global_id for part in earlier for element in part.survey.elements}
    with _scratch(loaded.text) as path, closing(Pool(path)) as pool:
        survey = pool.parse("survey", loaded.schema, len(earlier), taken)
        pairs = sorted(zip(survey.elements, survey.bodies, strict=True), key=lambda pair: pair[0].global_id)
        elements, failed = add_solids(pairs, pool)
        spaces = with_extents(list(zip(survey.spaces, survey.rooms, strict=True)), pool)
        text = path.read_bytes().decode("ascii")
    elements, oversize = check_size(elements, survey.unit)
    findings = (*loaded.findings, *survey.findings, *failed, *oversize)
    survey = replace(survey, elements=tuple(elements), bodies=(), spaces=spaces, rooms=(), findings=findings)
    return Part(Path(label).name, text, survey)


@contextmanager
def _scratch(text: str) -> Iterator[Path]:
    """A temporary file, through which the child processes get the model."""
    try:
        folder = tempfile.TemporaryDirectory(prefix="bimstruct-", ignore_cleanup_errors=True)
        path = Path(folder.name) / "model.ifc"
        path.write_bytes(text.encode())
    except OSError as error:
        raise OutputError(f"a temporary copy of the model cannot be written ({error.strerror})") from None
    with folder:
        yield path
