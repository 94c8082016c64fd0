"""Reads a number in any usual spelling."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from solver_core.files.cells.currencies import currencies_of
from solver_core.files.cells.words import trimmed, words_of

COUNTING_WORDS = (
    r"pcs?|pces?|pieces?|ea|each|units?|items?|qty|stk|stck|st|stuck|stueck|einheiten|unites?|u|uds?|unidad(?:es)?"
    r"|piezas?|pzas?"
)
_IGNORED_UNIT = re.compile(
    rf"(?:(?:per|pro|je|par|por|la) )?(?:{COUNTING_WORDS}|days?|d|tage?|jours?|dias?|truck|load|lkw|camion)"
)
PLAIN = re.compile(r"-?\d+(\.(\d{1,2}|\d{4,}))?", re.ASCII)
_WITH_CENTS = re.compile(r"([$€£]?)(\d+)([.,])(\d\d) ?([$€£]?)", re.ASCII)
_PARTS = re.compile(r"([^\d.,]*(?:[^\W\d]\.[^\d.,]*)?)([.,]?\d(?:[\d.,' ]*\d)?)([eE][+-]?\d{1,3})?(\D*)")
_LOOKALIKES = str.maketrans("’‘´`ʼ−–—٫٬", "'''''---.'")
_LONGEST = 80


class Amount(NamedTuple):
    """A number in stored form under each decimal mark, or None where that mark makes no sense of it."""

    dot: str | None
    comma: str | None
    sign: str = ""  # "%" or a currency


def _digits_pattern(mark: str, separators: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?P<gap>[{separators}])(?:(?:\d{{3}}(?P=gap))*|(?:\d\d(?P=gap))+)\d{{3}}"
    return re.compile(rf"(?P<whole>\d*|{grouped})(?:[{mark}](?P<part>\d+|(?:\d{{3}} )+\d{{1,3}}))?", re.ASCII)


_WITH_DOT, _WITH_COMMA = _digits_pattern(".", ",' "), _digits_pattern(",", ".' ")


@lru_cache(maxsize=65_536)
def read_amount(text: str) -> Amount | None:
    """None if the text is no number under either mark."""
    if len(text) > _LONGEST:
        return None
    if PLAIN.fullmatch(text):
        return Amount(text, None if "." in text else text)
    if (usual := _WITH_CENTS.fullmatch(text)) and not (usual[1] and usual[5]):
        value, sign = f"{usual[2]}.{usual[4]}", usual[1] or usual[5]
        return Amount(value, None, sign) if usual[3] == "." else Amount(None, value, sign)
    if not text.isascii() and any(unicodedata.category(letter) == "No" for letter in text):
        return None  # a footnote's raised digit or a fraction must not run into the number
    spelled = " ".join(unicodedata.normalize("NFKC", trimmed(text).translate(_LOOKALIKES)).split())
    parts = _PARTS.fullmatch(spelled.lstrip("'").rstrip("*"))
    if not parts:
        return None
    before, digits, exponent, after = parts.groups("")
    trimmings = _trimmings(before, after)
    if trimmings is None:
        return None
    minus, sign = trimmings
    dot, comma = (_stored(pattern, digits, minus, exponent) for pattern in (_WITH_DOT, _WITH_COMMA))
    if exponent and dot and comma:  # a number in scientific notation has no thousands
        dot, comma = (dot, None) if "." in digits else (None if "," in digits else dot, comma)
    return Amount(dot, comma, sign) if dot or comma else None


@lru_cache(maxsize=256)
def _trimmings(before: str, after: str) -> tuple[str, str] | None:
    """The minus and the percent or currency sign around the digits; None if anything else is there."""
    after = re.sub(r"^[.,](-{1,2}|$)", "", after)  # 12,- is twelve and no cents
    minuses = before.count("-") + after.count("-")
    if before.count("(") == after.count(")") == 1:
        minuses, before, after = minuses + 1, before.replace("(", ""), after.replace(")", "")
    before, after = before.replace("-", "").replace("+", "").strip(), after.replace("-", "").strip()
    currency, unit = re.split(r"[/ ]|$", after, maxsplit=1)
    if _IGNORED_UNIT.fullmatch(words_of(after)) and after.lstrip("/ ")[:1].isalpha():
        after = ""
    elif _IGNORED_UNIT.fullmatch(words_of(unit)):
        after = currency
    signs = [sign for sign in (before, after) if sign]
    if minuses > 1 or not (signs == ["%"] or all(map(currencies_of, signs))):
        return None
    if len(signs) == 2 and set(currencies_of(before)).isdisjoint(currencies_of(after)):
        return None
    return "-" * minuses, min(signs, key=lambda sign: len(currencies_of(sign)), default="")


def _stored(pattern: re.Pattern[str], digits: str, minus: str, exponent: str) -> str | None:
    match = pattern.fullmatch(digits)
    if not match:
        return None
    whole = re.sub(r"\D", "", match["whole"]) or "0"
    part = f".{match['part'].replace(' ', '')}" if match["part"] else ""
    return f"{minus}{whole}{part}{exponent}"
