"""The bytes of a model, out of its file or zip archive."""

import lzma
import re
import stat
import zipfile
import zlib
from pathlib import Path, PurePosixPath
from typing import IO

from analysis.errors import ModelError
from ifc_io.read import limits
from ifc_io.read.encoding import wide_encoding
from ifc_io.read.seal import OPENING

_HEAD = 2**16
_STEP = re.compile(r"(?:\s|/\*.*?\*/)*+ISO-10303-21\s*;", re.DOTALL | re.IGNORECASE)
_XML = re.compile(r"\s*<.*?(?:ifcxml|iso_10303_28)", re.DOTALL | re.IGNORECASE)
_HTML = re.compile(rb"\s*<(?:!doctype\s+)?html", re.IGNORECASE)


def load(path: Path) -> tuple[bytes, str]:
    """The model's bytes and their format, "step" or "xml", which is told by content alone."""
    try:
        _check_file(path)
        with path.open("rb") as stream:
            if stream.read(2) == b"PK":
                return _unzip(stream)
            stream.seek(0)
            return _read_model(stream)
    except (FileNotFoundError, NotADirectoryError):
        raise ModelError("the file does not exist") from None
    except (OSError, ValueError) as error:
        raise ModelError(f"the file cannot be read ({getattr(error, 'strerror', None) or error})") from None


def _check_file(path: Path) -> None:
    status = path.stat()
    if stat.S_ISDIR(status.st_mode):
        raise ModelError("this is a folder, not an IFC file")
    if not stat.S_ISREG(status.st_mode):
        raise ModelError("this is a device or a pipe, not an IFC file")
    if not (
        limits.FILE_BYTES < status.st_size <= limits.FILE_BYTES + limits.ADDED_BYTES and _is_designed(path)
    ):
        _check_size(status.st_size, "the file")


def _is_designed(path: Path) -> bool:
    with path.open("rb") as stream:
        stream.seek(max(path.stat().st_size - _HEAD, 0))
        return OPENING.encode() in stream.read()


def _check_size(size: int, what: str) -> None:
    if size > limits.FILE_BYTES:
        raise ModelError(
            f"{what} is {size / 2**20:,.0f} MB; the limit is {limits.FILE_BYTES / 2**20:,.0f} MB"
        )


def _format(head: bytes) -> str | None:
    text = head.decode(wide_encoding(head) or "utf-8", "replace").lstrip("\ufeff")
    if _STEP.match(text):
        return "step"
    return "xml" if _XML.match(text) else None


def _read_model(stream: IO[bytes]) -> tuple[bytes, str]:
    head = stream.read(_HEAD)
    if not head.strip(b" \t\r\n\xef\xbb\xbf\xff\xfe"):
        raise ModelError("the file is empty")
    if head.startswith(b"version https://git-lfs"):
        raise ModelError("this is not an IFC file but a Git LFS pointer to one; fetch it with `git lfs pull`")
    if _HTML.match(head):
        raise ModelError("this is not an IFC file but a web page; download the file that the page links to")
    kind = _format(head)
    if kind is None:
        raise ModelError("this is not an IFC file: it is neither STEP text (ISO-10303-21), ifcXML nor a zip")
    return head + stream.read(), kind


def _unzip(stream: IO[bytes]) -> tuple[bytes, str]:
    try:
        with zipfile.ZipFile(stream) as archive:
            member = _only_model(archive)
            # zipfile stops at the declared size, so an archive that lies about it fails its checksum.
            _check_size(member.file_size, "the unzipped model")
            with archive.open(member) as model:
                return _read_model(model)
    except NotImplementedError:
        raise ModelError("the zip archive uses an unsupported compression method; unzip it first") from None
    except (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, ValueError):
        raise ModelError("the zip archive is damaged or truncated") from None


def _only_model(archive: zipfile.ZipFile) -> zipfile.ZipInfo:
    members = [
        member
        for member in archive.infolist()
        if not member.is_dir() and not PurePosixPath(member.filename).name.startswith("._")  # macOS metadata
    ]
    if any(member.flag_bits & 1 for member in members):
        raise ModelError("the zip archive is encrypted; unzip it with its password first")
    models = [member for member in members if _is_model(archive, member)]
    if not models:
        raise ModelError("the zip archive holds no IFC model")
    if len(models) > 1:
        names = ", ".join(repr(member.filename) for member in models[:5])
        raise ModelError(f"the zip archive holds several models ({names}); unzip it and name the one to read")
    return models[0]


def _is_model(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bool:
    with archive.open(member) as stream:
        return _format(stream.read(_HEAD)) is not None
