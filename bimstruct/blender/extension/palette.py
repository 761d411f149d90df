"""The colours, and which an element gets. By utilisation, only a pass is blue, green or yellow."""

from .results import Entry

Colour = tuple[float, float, float]


def _linear(code: str) -> Colour:
    red, green, blue = (((each / 255 + 0.055) / 1.055) ** 2.4 for each in bytes.fromhex(code))
    return red, green, blue


def _named(codes: dict[str, str]) -> dict[str, Colour]:
    return {label: _linear(code) for label, code in codes.items()}


_BANDS = {"Up to 0.50": 0.5, "0.50 to 0.75": 0.75, "0.75 to 0.90": 0.9, "0.90 to 1.00": float("inf")}
_UNPROVEN = _named({"Fail": "e02424", "Not designed": "a45cd6", "Load only": "b9b9b9", "Ignored": "6e6e6e"})
_PASSING = _named(dict(zip(_BANDS, ("3f7fd9", "35b8c4", "4cb85c", "f0d440"), strict=True)))
_ROLES = {
    "Slab": "8fb8de",
    "Beam": "f29a38",
    "Column": "2f62b8",
    "Wall": "c9b280",
    "Brace": "d957a8",
    "Stair": "35b8c4",
    "Footing": "8a5a36",
    "Pile": "4f3b78",
    "Ground slab": "87965a",
    "Non structural": "b9b9b9",
}

PALETTES = {
    "UTILIZATION": _PASSING | _UNPROVEN,
    "STATUS": _named({"Pass": "4cb85c"}) | _UNPROVEN,
    "ROLE": _named(_ROLES),
}
ROLES = {label.lower().replace(" ", "_"): label for label in _ROLES}
ANALYSIS = _named({"frames": "f29a38", "shells": "2f62b8", "ties": "d957a8", "supports": "303030"})
_SIZES = tuple(map(_linear, ("f29a38", "2f62b8", "c23b22", "2e9e5b", "8a4fc4", "1fb0c0", "d957a8", "8a5a36")))


def label_of(entry: Entry, mode: str) -> str:
    if mode == "UTILIZATION" and entry["status"] == "pass":
        return next(label for label, most in _BANDS.items() if (entry["utilization"] or 0.0) <= most)
    return entry["role" if mode == "ROLE" else "status"].replace("_", " ").capitalize()


def of_size(rank: int) -> Colour:
    return _SIZES[rank % len(_SIZES)]
