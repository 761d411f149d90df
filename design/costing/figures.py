"""Numbers as spreadsheets in any locale save them."""

import re
import unicodedata
from collections.abc import Iterable

from analysis.errors import SettingsError
from design.tables.cells import quoted

_MONEY = re.compile(r"([^\d.,+(\-−]{0,4}?) ?([\d.,][\d.,'’ ]{0,24}?(?:[eE][-+]?\d{1,2})?) ?([^\d.,]{0,4})")
_EITHER = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")  # 1,200 may be 1.2 or 1200
_SIGNS = ("kr", "kr.", "fr", "fr.", "zł", "kč", "ft", "r", "br", "rs", "lei", "руб")


class Figures:
    """Reads the cells of one file. Those that leave no doubt show the decimal mark of the others."""

    def __init__(self, cells: Iterable[str], mark: str = "", usual: str = "") -> None:
        """`mark` is the one that the user states. `usual` is taken for itself where no cell shows any."""
        shown = {_mark_of(found[2]) for cell in cells if (found := _MONEY.fullmatch(cell))} - {""}
        self._stated = mark
        self._mark = mark or (shown.pop() if len(shown) == 1 else "")
        self._usual = "" if shown else usual
        self.currency = ""

    def __call__(self, cell: str, line: int, what: str) -> float:
        where = f"line {line}: {what}"
        if not cell:
            raise SettingsError(f"{where} is missing; write 0 if there is none")
        found = _MONEY.fullmatch(cell)
        sign = (found[1] + found[3]).strip() if found else ""
        if not found or (sign and not _is_currency(sign)):
            raise SettingsError(f"{where} must be a number that is not negative, not {quoted(cell)}")
        if sign and self.currency not in ("", sign):
            raise SettingsError(f"{where} is in {sign}, but a rate above is in {self.currency}")
        self.currency, digits = sign or self.currency, found[2]
        mark = self._stated or _mark_of(digits) or self._mark
        if not mark and _EITHER.fullmatch(digits) and digits[-4] != self._usual:
            raise SettingsError(
                f"{where} is {quoted(cell)}, which may be {digits[:-4]}{digits[-3:]} or a thousandth of it: "
                'set cost.decimal_mark to "point" or "comma"'
            )
        mark = mark or self._usual or "."
        group, point = "[" + ("," if mark == "." else ".") + "'’ ]", re.escape(mark)
        whole = rf"(?:[1-9]\d{{0,2}}(?:{group}\d{{2,3}})*{group}\d{{3}}|\d+)"
        if not re.fullmatch(rf"(?:{whole}(?:{point}\d*)?|{point}\d+)(?:[eE].*)?", digits):
            raise SettingsError(
                f"{where} is {quoted(cell)}, which is no number with the decimal mark {mark!r}"
            )
        return float(re.sub(group, "", digits).replace(",", "."))


def _mark_of(digits: str) -> str:
    """The decimal mark that a number shows, if it does."""
    marks = [char for char in digits if char in ".,"]
    if not marks or _EITHER.fullmatch(digits):
        return ""
    if len(marks) > 1 and len(set(marks)) == 1:
        return "," if marks[0] == "." else "."
    return marks[-1]


def _is_currency(sign: str) -> bool:
    symbol = any(unicodedata.category(char) == "Sc" for char in sign) and re.fullmatch(r"[A-Z]{0,2}\W", sign)
    return bool(symbol or re.fullmatch("[A-Z]{3}", sign) or sign.casefold() in _SIGNS)
