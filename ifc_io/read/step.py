"""STEP text as people have it, made into plain ASCII STEP that the parser reads without loss."""

import re

import numpy as np

from analysis.errors import ModelError
from analysis.model.findings import Finding
from ifc_io.read import limits

STRING = r"'[^']*+(?:''[^']*+)*+'"
# A comment, a well-formed string, or a string that holds an apostrophe which was not doubled.
_TEXT = re.compile(rf"/\*.*?(?:\*/|\Z)|({STRING})(?=\s*+(?:[,)]|/\*))|('[^\n]*?')(?=\s*+[,)])", re.DOTALL)
# A comment or a string. The apostrophe in the escape \S\' does not end a string.
OPAQUE = re.compile(r"/\*.*?\*/|'(?:[^'\\]++|\\(?:\\|S\\.|X[024]?\\|P[A-I]\\)?)*+'", re.DOTALL)
_ESCAPE = re.compile(
    r"\\X2\\(?P<utf16>(?:[0-9A-Fa-f]{4})*)\\X0\\"
    r"|\\X4\\(?:[0-9A-F]{8})+\\X0\\|\\X\\(?P<byte>[0-9A-Fa-f]{2})|\\S\\(?P<high>''?|[ -~])|\\P[A-I]\\|\\\\"
    r"|(?P<stray>\\)|(?P<raw>[^ -~]+)"
)
_PLAIN = re.compile(r"[ -\[\]-~]*")
_SCHEMA = re.compile(r"FILE_SCHEMA\s*\(\s*\(?\s*'([^']*)'[^;]*;", re.IGNORECASE)
_END = re.compile(r"ENDSEC\s*;\s*END-ISO-10303-21\s*;?", re.IGNORECASE)
_RECORD = re.compile(r"#\d+\s*=\s*\w+\s*\(")
_FAMILIES = (
    (r"IFC2X([23].*|_.*)?", "IFC2X3"),
    (r"IFC4X3.*", "IFC4X3_ADD2"),
    (r"IFC2X4.*|IFC4(X[012])?([_.].*|ADD.*|RC.*)?", "IFC4"),
)


def normalise(text: str) -> tuple[str, str, list[Finding]]:
    """The mended text, the schema that it now declares, and what was mended."""
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    mender = _Mender()
    text = _TEXT.sub(mender.mend, text).lstrip()
    # Apostrophes are paired by now, so an odd count before the closing words puts them inside a string.
    ends = list(_END.finditer(text))
    if not ends or text.count("'", 0, ends[-1].start()) % 2 or _RECORD.search(text, ends[-1].end()):
        raise ModelError(
            "the file is truncated: it does not end with END-ISO-10303-21; export or copy it again"
        )
    if (blank := text.find("\0" * 8, 0, ends[-1].start())) >= 0:
        raise ModelError(f"the file is damaged: zero bytes have replaced its text {_near(text, blank)}")
    text = re.sub(r"[^\n -~]", " ", text[: ends[-1].start()]) + "ENDSEC;\nEND-ISO-10303-21;\n"
    _check_structure(text)
    declared = _SCHEMA.search(text)
    if declared is None:
        raise ModelError("the file's header names no schema (FILE_SCHEMA)")
    schema, findings = choose_schema(declared[1])
    text = f"{text[: declared.start()]}FILE_SCHEMA(('{schema}'));{text[declared.end() :]}"
    if mender.count:
        message = (
            f"{mender.count} texts hold an unescaped backslash or apostrophe, which was read as written."
        )
        findings.append(Finding("text_mended", "info", message))
    return text, schema, findings


def choose_schema(label: str) -> tuple[str, list[Finding]]:
    """The one of the parser's three schemas that is nearest to the label."""
    for pattern, schema in _FAMILIES:
        if re.fullmatch(pattern, _spelt(label)):
            message = f"The file declares the schema {label[:40]!r} and was read as {schema}."
            return schema, [] if label == schema else [Finding("schema_relabelled", "info", message)]
    raise ModelError(f"unknown schema {label[:40]!r}; export the model as IFC2X3, IFC4 or IFC4X3")


def _spelt(label: str) -> str:
    """As the standard spells it: "Ifc 4.3 Add2" is IFC4X3_ADD2."""
    return re.sub(r"^IFC_", "IFC", re.sub(r"[ -]", "_", label.strip().upper())).replace(".", "X", 1)


def quote(value: str) -> str:
    """A STEP string literal."""
    plain = value.replace("\\", "\\\\").replace("'", "''")
    return "'" + re.sub(r"[^ -~]+", lambda run: _escape(run.group()), plain) + "'"


def _escape(characters: str) -> str:
    # The parser drops surrogate pairs, so what lies beyond 16 bits takes the four-byte form.
    if max(characters, default="") > "\uffff":
        return f"\\X4\\{characters.encode('utf-32-be').hex().upper()}\\X0\\"
    return f"\\X2\\{characters.encode('utf-16-be').hex().upper()}\\X0\\" if characters else ""


class _Mender:
    """Rewrites string literals, drops comments, and counts the strings that broke the rules."""

    def __init__(self) -> None:
        self.count = 0

    def mend(self, match: re.Match[str]) -> str:
        sound, loose = match.groups()
        if sound and _PLAIN.fullmatch(sound):
            return sound
        if not sound and not loose:
            return ""
        # The standard lets a writer break a line anywhere, even inside an escape.
        inner = (sound or loose)[1:-1].replace("\n", "")
        self.count += bool(loose) or any(found["stray"] for found in _ESCAPE.finditer(inner))
        return "'" + re.sub("''?", "''", _ESCAPE.sub(_mend_escape, inner)) + "'"


def _mend_escape(match: re.Match[str]) -> str:
    if match["utf16"] is not None:
        return _escape(bytes.fromhex(match["utf16"]).decode("utf-16-be", "replace"))
    if match["byte"]:
        return match.group().upper()
    if match["high"] and match["high"][0] in "'\\":
        return _escape(chr(ord(match["high"][0]) + 128))
    if match["raw"]:
        return _escape(match["raw"])
    return "\\\\" if match["stray"] else match.group()


def _check_structure(text: str) -> None:
    bare = re.sub(STRING, "", text)
    if len(re.findall(r"(?<!-)ISO-10303-21\s*;", bare)) > 1:
        raise ModelError("the file holds several models, one after the other; give each as a file of its own")
    codes = np.frombuffer(bare.encode("ascii"), np.uint8)
    places = np.flatnonzero((codes == ord("(")) | (codes == ord(")")) | (codes == ord("=")))
    marks = codes[places]
    depth = np.cumsum((marks == ord("(")).astype(np.int8) - (marks == ord(")")), dtype=np.int32)
    if depth.max(initial=0) > limits.NESTING:
        raise ModelError(f"brackets are nested more than {limits.NESTING} deep, which is the limit")
    # After an entity that is left open, the parser loses all that follow.
    if (inside := (marks == ord("=")) & (depth > 0)).any():
        place = bare.rfind("#", 0, places[inside.argmax()])
        raise ModelError(f"the file is damaged: an entity is cut short {_near(bare, place)}")


def _near(text: str, place: int) -> str:
    before = re.findall(r"(#\d+)\s*=", text[max(place - 100_000, 0) : place])
    return f"at or after {before[-1]}" if before else "near the start"
