"""Numbers as people write them: with decimal commas, thousands separators and currency signs."""

from __future__ import annotations

import re
import unicodedata
from typing import NamedTuple

from . import words

_PLAIN = re.compile(r"[-+]?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]++)?")
# Digits, with what may be a currency and a sign on either side.
_PARTS = re.compile(r"([^0-9]*?)([.,]?[0-9](?:[0-9.,' ]*[0-9])?(?:[eE][-+]?[0-9]+)?)([^0-9]*)")
_MEASURE = re.compile(r"[-+~]?\d[\d.,:]*+ ?(?:\D{0,8}|(?:[^\W\d]{1,7} ?\d[\d.,:]*+ ?){1,2}\D{0,7})")
_SAME = str.maketrans("\u2212\u2013\u2019", "--'")  # a minus sign, a dash, a curly apostrophe
_CODES = words.each("""
    aed ars aud brl cad chf clp cny cop czk dkk eur gbp hkd huf idr ils inr jpy krw mxn myr ngn nok
    nzd php pln rmb ron rub sar sek sgd thb try twd uah usd vnd zar euro euros fr ft kč kr lei rs zł
    \u0440\u0443\u0431 円 元 원
""")
_LONGEST = 400  # enough to write any double in full


class ExactCell(str):
    """A cell that a workbook stores as a number, so that no separator is in doubt."""

    __slots__ = ("grouped", "value")
    value: float
    grouped: bool  # shown with thousands separators, as a list such as 101,102 is once typed


class Amount(NamedTuple):
    """What a cell means under each decimal mark, or None where that mark does not fit."""

    with_point: float | None
    with_comma: float | None
    currency: str = ""

    @property
    def mark(self) -> str:
        """The decimal mark, if this cell settles it."""
        return "," if self.with_point is None else "." if self.with_comma is None else ""


def parse(cell: str) -> Amount | None:
    """Read a cell, or give None if it is no number."""
    if isinstance(cell, ExactCell):
        return Amount(cell.value, cell.value)
    if len(cell) > _LONGEST:
        return None
    if _PLAIN.fullmatch(cell):
        if "." not in cell:
            return Amount(float(cell), float(cell))
        if cell[-4:-3] != ".":
            return Amount(float(cell), None)
    text = unicodedata.normalize("NFKC", cell).translate(_SAME).removeprefix("'")
    text = re.sub(r"(?<=[0-9])[.,]--?(?= |$)", "", text)  # 12,- is a round price
    if "-" in text and (unit := text.replace("-", "", 1).strip().casefold()) and _is_currency(unit):
        return Amount(0.0, 0.0, unit)  # $ - is how accounts show zero
    if not (match := _PARTS.fullmatch(text)):
        return None
    before, digits, after = match.groups()
    around = (before + "0" + after).replace(" ", "")
    signs = "".join(c for c in around if c in "-+()0")
    currency = "".join(c for c in around if c not in "-+()0").rstrip(".").casefold()
    if signs not in ("0", "+0", "-0", "0-", "(0)") or not _is_currency(currency):
        return None
    sign = 1 if signs in ("0", "+0") else -1
    point, comma = _with_mark(digits, ".", sign), _with_mark(digits, ",", sign)
    return None if point is None and comma is None else Amount(point, comma, currency)


def values(cell: str) -> set[float]:
    """Give all that a cell may mean as a number."""
    amount = parse(cell)
    return {value for value in amount[:2] if isinstance(value, float)} if amount else set()


def is_measure(cell: str) -> bool:
    """Tell a number, even one with units, such as 12 km, 1:30 or 4h 30m."""
    return bool(parse(cell) or _MEASURE.fullmatch(cell))


def _is_currency(text: str) -> bool:
    if not text or text in _CODES:
        return True
    return unicodedata.category(text[-1]) == "Sc" and re.fullmatch("[a-z]{0,2}.", text) is not None


def _with_mark(digits: str, mark: str, sign: int) -> float | None:
    mantissa, _, exponent = digits.lower().partition("e")
    whole, _, fraction = mantissa.partition(mark)
    if fraction and not fraction.isdigit():
        return None
    if whole and not whole.isdigit():
        # Groups of three, or of two as in India, all with one separator.
        if exponent or not re.fullmatch(
            r"[1-9]\d{0,2}(\D)(?:(?:\d{3}\1)*|(?:\d\d\1)*)\d{3}", whole
        ):
            return None
        whole = re.sub(r"\D", "", whole)
    return sign * float(f"{whole or 0}.{fraction}e{exponent or 0}")
