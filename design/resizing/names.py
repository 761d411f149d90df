"""Names that state a size, with the new size in its place."""

import re
from collections.abc import Sequence
from functools import lru_cache

from analysis.steel.catalogue import named, named_in
from analysis.steel.shape import SteelShape
from design.resizing.change import Dimension
from design.resizing.forms import INCH

_UNITS = {"mm": 1e-3, "cm": 1e-2, "m": 1.0, "in": INCH, '"': INCH}
_UNIT = r'(?: ?(?:mm|cm|m|in)(?![a-z])|")'
_NUMBER = r"\d+(?:[.,]\d+)?"
# One number or a product of several. A number that follows a letter is a mark or a grade, as in C30/37.
_SIZE = re.compile(
    rf"(?<![^\W_])(?<![./])[Ø⌀]?{_NUMBER}{_UNIT}?(?: ?[x×*/] ?{_NUMBER}{_UNIT}?)*(?![^\W_]|[.,]\d)"
    r"(?! ?(?:MPa|N/|psi|ksi|kg|min))",
    re.IGNORECASE,
)
_EDGE = re.compile(r"(?<![^\W_])(?=[^\W_])|(?<=[^\W_])(?![^\W_])")
_SUFFIX = re.compile(r" \(resized(?: to [^()]*)?\)$")
_LONGEST = 32  # characters in the name of a steel section


def with_sizes(dimensions: Sequence[Dimension], text: str) -> str:
    return _SIZE.sub(lambda found: _restated(found[0], dimensions), text)


def _restated(text: str, dimensions: Sequence[Dimension]) -> str:
    """Only where every number is one of the member's sizes. A lone number needs its unit, or is in mm."""
    numbers = [float(each.replace(",", ".")) for each in re.findall(_NUMBER, text)]
    stated = re.search(r'mm|cm|m|in|"', text.lower())
    scales = [_UNITS[stated[0]]] if stated else list(_UNITS.values()) if len(numbers) > 1 else [1e-3]
    if (
        not stated
        and (len(numbers) > 1) == (len({each.name for each in dimensions}) == 1)
        and "Ø" not in text
    ):
        return text
    for scale in scales:
        left, new = list(dimensions), []
        for number in numbers:
            if match := next((each for each in left if abs(each.before - number * scale) < 1e-3), None):
                left.remove(match)
                new.append(f"{round(match.after / scale, 3 if scale == 1 else 1):g}")
        if len(new) == len(numbers):
            between = re.split(_NUMBER, text)
            return "".join(a + b for a, b in zip(between, [*new, ""], strict=True))
    return text


@lru_cache(maxsize=4096)
def with_section(new: SteelShape, text: str) -> str:
    """Every catalogued section that the text mentions becomes the new one."""
    if not named_in(text):
        return text
    edges = [found.start() for found in _EDGE.finditer(text)]
    pieces, position = [], 0
    for start in edges:
        ends = (end for end in reversed(edges) if position <= start < end <= start + _LONGEST)
        if end := next((end for end in ends if _is_section(text[start:end])), None):
            pieces += [text[position:start], new.name]
            position = end
    result = "".join(pieces) + text[position:]
    own = {shape.name for shape in named_in(new.name)}
    return result if {shape.name for shape in named_in(result)} == own else new.name


def _is_section(text: str) -> bool:
    return text[0].isalnum() and text[-1].isalnum() and named(text) is not None


def type_name_after(old: str, renamed: str, label: str) -> str:
    """It is never that of another of the model's types, whose settings would then apply to it."""
    stem = _SUFFIX.sub("", renamed)
    return f"{stem} (resized)" if stem != _SUFFIX.sub("", old) else f"{stem} (resized to {label})"
