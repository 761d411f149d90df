"""The [tables] table, and the load tables that it names."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any

from analysis.errors import ModelError, SettingsError
from analysis.model.findings import Assumption
from bimstruct.settings.table import Name, Reader, Table
from bimstruct.settings.values import between
from design.tables.basis import TablesBasis
from design.tables.reading import read_table
from design.tables.table import LoadTable, Product
from ifc_io.read.encoding import decode

STARTING = """\
## Makers' load tables, as CSV files. A path is taken from the folder of this file.
## Without its table, a deck, an open-web joist or a girt is not designed, and its loads are listed.
# [tables]
# deck = "deck.csv"  # an example
# joists = "joists.csv"  # an example
# girts = "girts.csv"  # an example
# girt_deflection = 180  # the span over the sag under wind"""

MAX_BYTES = 1_000_000
_PRODUCTS: tuple[Product, ...] = ("deck", "joists", "girts")
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_SCOPE = {
    "deck": "Deck is chosen for even load across its span. Its fasteners, point loads and its work as a "
    "diaphragm are not checked. In a model the frame's uplift is doubled for it, which may not cover the "
    "wind on cladding at a roof's corners.",
    "joists": "A joist is chosen as a simple span under even load. Its maker designs its bridging and its "
    "seats, and for the net uplift that is stated where the table has no row for it.",
    "girts": "A girt is chosen as a simple span under even wind. Its cladding braces it as the table "
    "supposes; its cleats, and its bending under the cladding's weight, are not checked. In a model its "
    "wind is the frame's, which is less than that on cladding near a corner.",
}


class Tables(Table):
    deck: Name = None
    joists: Name = None
    girts: Name = None
    girt_deflection: Annotated[float | None, between(50, 2000, "(the span over the sag)")] = None


def beside(data: Mapping[str, Any], file: str | os.PathLike[str]) -> dict[str, Any]:
    """A file's keys, with the path of each CSV file taken from that file's folder."""
    found, folder = dict(data), Path(file).absolute().parent
    for name, keys in (("tables", _PRODUCTS), ("cost", ("rates",))):
        if isinstance(table := data.get(name), Mapping):
            paths = {
                key: table[key] for key in keys if isinstance(table.get(key), str) and table[key].strip()
            }
            found[name] = {**table, **{key: str(folder / path) for key, path in paths.items()}}
    return found


def resolve_tables(table: Tables, code: str) -> tuple[TablesBasis, tuple[Assumption, ...]]:
    """The assumptions are listed only where they apply."""
    read = Reader("tables", table, code)
    found = {key: _loaded(key, path) for key in _PRODUCTS if (path := getattr(table, key))}
    limit = table.girt_deflection or TablesBasis.girt_limit
    if "girts" in found:
        read.value("girt_deflection", limit, "A girt may sag by span/{:g} under the service wind.")
    scopes = (Assumption(f"tables.{key}", one.name, _SCOPE[key]) for key, one in found.items())
    basis = TablesBasis(code, found.get("deck"), found.get("joists"), found.get("girts"), limit)
    return basis, (*scopes, *read.assumptions)


def _loaded(product: Product, path: str) -> LoadTable:
    try:
        return read_table(read_csv(Path(path)), product, Path(path).name)
    except (SettingsError, ModelError) as error:
        raise SettingsError(f"Load table {path} (tables.{product}): {error}") from None


def read_csv(path: Path) -> str:
    try:
        if not path.is_file():
            raise SettingsError("it is not a file" if path.exists() else "it does not exist")
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise SettingsError(f"it cannot be read ({error.strerror})") from None
    if data.startswith(_WORKBOOKS):
        raise SettingsError("it is a workbook: save the sheet as CSV")
    if len(data) > MAX_BYTES:
        raise SettingsError(f"it is larger than the limit of {MAX_BYTES / 1e6:g} MB")
    return decode(data)[0]
