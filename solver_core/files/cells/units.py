"""Reads how many single units a price is for, from words such as "per 100", "C" or "Box of 50"."""

import re

from solver_core.files.cells.amounts import COUNTING_WORDS
from solver_core.files.cells.words import unaccented, words_of

PER = r"(?:/|\b(?:per|pro|je|par|por|les?|el)\b)"
PACKS = r"box|bx|case|cs|carton|ctn|pack|pk|pkg|bag|karton|packung|boite|paquet|caja|paquete"
_COUNTS = {
    "12": "dozen|doz|dz|dutzend|douzaine|docena",
    "100": "hundred|hundert|ciento",
    "1000": "thousand|tausend|tsd|mille|millar",
}
COUNT = rf"1[., ]000|\d+|{'|'.join(_COUNTS.values())}"
_TRADE_LETTERS = {"E": "1", "C": "100", "M": "1000"}
_BASIS = re.compile(rf"(?:{PER} *)?({COUNT})(?: *(?:{COUNTING_WORDS})\.?)?")
_PER_MEASURE = re.compile(rf"{PER} *(1[., ]000|\d+)\b(?![.,]\d).*")
_PACK = re.compile(
    rf"(?:{PACKS}) ?(?:of|a|de|zu)? ?(\d+)(?: (?:{COUNTING_WORDS}))?"
    rf"|(\d+) ?(?:(?:{COUNTING_WORDS}) )?(?:per )?(?:{PACKS})"
)
_SINGLE = re.compile(rf"(?:(?:per|pro|je|par|por) )?(?:{COUNTING_WORDS}|e|nos?)")


def count_in(word: str) -> str:
    """A number or a word that matches `COUNT`, in digits."""
    named = (count for count, words in _COUNTS.items() if word.lower() in words.split("|"))
    return next(named, re.sub(r"\D", "", word))


def is_single(unit: str) -> bool:
    return bool(_SINGLE.fullmatch(words_of(unit)))


def price_basis(text: str) -> str:
    """Empty if the text names no number of units. The letter M is a thousand here, never a metre."""
    spelled = unaccented(text).strip()
    if found := _BASIS.fullmatch(spelled) or _PER_MEASURE.fullmatch(spelled):
        return count_in(found[1])
    return "1" if is_single(text) else _TRADE_LETTERS.get(text.strip(" /"), "")


def pack_size(unit: str) -> str:
    found = _PACK.fullmatch(words_of(unit))
    return found[1] or found[2] if found else ""
