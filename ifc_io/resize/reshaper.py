"""The model with some sizes changed, read again. Every round starts from the text as first read."""

import tempfile
from collections.abc import Sequence
from contextlib import closing, suppress
from dataclasses import replace
from pathlib import Path

from analysis.errors import ModelError, OutputError
from analysis.geometry.body import make_body
from design.resizing.change import Change
from ifc_io.read import Reading, limits, read
from ifc_io.read.child import Child, Stopped
from ifc_io.resize import drawn
from ifc_io.resize.editor import Editor
from ifc_io.resize.elements import Elements
from ifc_io.write.step import StepText

# What ifcopenshell raises for an attribute that is missing or of the wrong type.
_DAMAGE = (AttributeError, IndexError, RuntimeError, TypeError, ValueError)


class Unwritable(ModelError):
    """An element is described by damaged entities, which cannot be copied."""

    def __init__(self, global_id: str) -> None:
        super().__init__("what describes it in the file is damaged, and cannot be copied")
        self.global_id = global_id


class Reshaper:
    def __init__(self, first: Reading) -> None:
        self._first = first
        self._drawn: list[dict[str, drawn.Drawn | None]] = [{} for _ in first.texts]

    def refusals(self, changes: Sequence[Change]) -> dict[str, str]:
        """The elements that cannot be given a new body, and why."""
        for source, (text, known) in enumerate(zip(self._first.texts, self._drawn, strict=True)):
            # An element that several files hold changes in all of them.
            keys = [c.global_id for c in changes if c.source == source or f"'{c.global_id}'" in text]
            if missing := [key for key in keys if key not in known]:
                known |= dict.fromkeys(missing) | self._meshed(source, missing)
        why = "its body is not a closed solid before its openings are cut"
        return {each.global_id: why for each in changes if not self._drawn[each.source][each.global_id]}

    def reading(self, changes: Sequence[Change]) -> Reading:
        """Of changes that `refusals` has let through. It keeps the findings of the first reading."""
        texts = [self._edited(source, changes) for source in range(len(self._first.texts))]
        try:
            with tempfile.TemporaryDirectory(prefix="bimstruct-", ignore_cleanup_errors=True) as folder:
                paths = [Path(folder) / f"resized-{number}.ifc" for number in range(len(texts))]
                for path, text in zip(paths, texts, strict=True):
                    path.write_bytes(text.encode())
                found = read(paths)
        except OSError as error:
            raise OutputError(f"a temporary copy of the model cannot be written ({error.strerror})") from None
        first, changed = self._first.building.findings, {change.global_id for change in changes}
        old = {(each.kind, each.global_ids) for each in first}
        new = [
            each
            for each in found.building.findings
            if changed & set(each.global_ids) and (each.kind, each.global_ids) not in old
        ]
        return replace(found, building=replace(found.building, findings=(*first, *new)))

    def _meshed(self, source: int, keys: Sequence[str]) -> dict[str, drawn.Drawn]:
        """A crash of the kernel loses those that were still to come."""
        found = {}
        with closing(Child(drawn.__name__)) as child, suppress(Stopped):
            child.call(limits.PARSE_SECONDS, "open", self._first.texts[source], self._first.building.origin)
            for key in keys:
                one = child.call(limits.SHAPE_SECONDS, "drawn", key, source)
                if one and (body := make_body(one.solids)) and body.closed and body.volume > 0:
                    found[key] = one
        return found

    def _edited(self, source: int, changes: Sequence[Change]) -> str:
        text, known = self._first.texts[source], self._drawn[source]
        own = [(one, change) for change in changes if (one := known.get(change.global_id))]
        if not own:
            return text
        editor = Editor(StepText(text))
        elements = Elements(editor)
        for one, change in own:
            try:
                elements.resize(one, change)
            except _DAMAGE as error:
                raise Unwritable(change.global_id) from error
        return editor.text()
