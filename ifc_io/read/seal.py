"""A comment after our additions, by which they can be cut off unread if nobody has touched them."""

import hashlib
import re

from ifc_io.read.properties import MARK
from ifc_io.read.step import OPAQUE

OPENING = f"/* {MARK} from #"
_SEAL = re.compile(re.escape(OPENING) + r"(\d{1,18}) on, SHA-256 ([0-9a-f]{64}) \*/\n")
_REFERENCE = re.compile(r"#(\d{1,18})")


def sealed(block: str, first_id: int) -> str:
    """The block has one entity a line, numbered from `first_id`."""
    return block and f"{block}{OPENING}{first_id} on, SHA-256 {_digest(block)} */\n"


def unsealed(text: str) -> str:
    """Without the sealed block. The text stays whole if the block was edited or the rest refers to it."""
    if OPENING not in text:
        return text
    plain = text.replace("\r\n", "\n")
    seal = _SEAL.match(plain, plain.rfind(OPENING))
    start = plain.rfind(f"#{seal[1]}=", 0, seal.start()) if seal else -1
    if not seal or start < 0 or _digest(plain[start : seal.start()]) != seal[2]:
        return text
    rest = plain[:start] + plain[seal.end() :]
    first = int(seal[1])
    last = first + plain.count("\n", start, seal.start())
    numbers = set(_REFERENCE.findall(OPAQUE.sub("", rest)))
    return text if any(first <= int(number) < last for number in numbers) else rest


def _digest(block: str) -> str:
    return hashlib.sha256(block.encode(errors="replace")).hexdigest()
