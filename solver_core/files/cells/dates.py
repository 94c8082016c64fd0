"""Reads a date in any usual spelling."""

import re
from datetime import date, timedelta
from functools import cache
from typing import NamedTuple

from solver_core.files.cells.words import unaccented, words_of

_TIME = re.compile(
    r"(?:t|,? +)\d{1,2}:\d\d(:\d\d([.,]\d+)?)? *([ap]\.?m\.?)? *(z|utc|gmt|[+-]\d\d(:?\d\d)?)?$"
)
_YEAR_FIRST = re.compile(r"(\d{4}) ?[-/.年] ?(\d\d?) ?[-/.月] ?(\d\d?)[.日]?|(\d{4})(\d\d)(\d\d)", re.ASCII)
_YEAR_LAST = re.compile(r"(\d\d?)([-/. ]) ?(\d\d?)\2 ?(\d{4}|\d\d)", re.ASCII)
_SERIAL = re.compile(r"([2-7]\d{4})([.,]\d+)?", re.ASCII)  # Excel's day numbers from 1954 to 2119
_FILLERS = frozenset({"st", "nd", "rd", "th", "er", "de", "del", "of", "the", "le", "den", "am"})
_LANGUAGES = ("en", "de", "fr", "es")
EXCEL_EPOCH = date(1899, 12, 30)


class Day(NamedTuple):
    """A date in stored form under each order of day and month, or None where that order makes no sense."""

    dmy: str | None
    mdy: str | None


def read_date(text: str) -> Day | None:
    """None if the text is no date in either order."""
    if len(text) > 60:
        return None
    text = _TIME.sub("", " ".join(unaccented(text).replace("–", "-").split())).lstrip("'")
    if match := _YEAR_LAST.fullmatch(text):
        first, separator, second, year = match.groups()
        dmy, mdy = _day(year, second, first), _day(year, first, second)
        if separator == "." and dmy:  # where dates have dots, the day comes first
            mdy = dmy if dmy == mdy else None
        return Day(dmy, mdy) if dmy or mdy else None
    if match := _YEAR_FIRST.fullmatch(text):
        day = _day(*filter(None, match.groups()))
    elif match := _SERIAL.fullmatch(text):
        day = (EXCEL_EPOCH + timedelta(int(match[1]))).isoformat()
    else:
        day = _with_month_name(text)
    return Day(day, day) if day else None


def _day(year: str, month: str, day: str) -> str | None:
    try:
        return date(int(year) + (2000 if len(year) == 2 else 0), int(month), int(day)).isoformat()
    except ValueError:
        return None


def _with_month_name(text: str) -> str | None:
    numbers = re.findall(r"[0-9]+", text)
    if len(numbers) != 2:
        return None
    day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
    words = [word for word in re.findall(r"[^\W\d_]+", text) if word not in _FILLERS]
    if not words or len(year) not in (2, 4) or len(day) > 2:
        return None
    months, weekdays = _calendar_words()
    # The weekday comes first, which tells the French Tuesday, "mar.", from March.
    *weekday, month = words
    if month not in months or not weekdays.issuperset(weekday):
        return None
    return _day(year, str(months[month]), day)


@cache
def _calendar_words() -> tuple[dict[str, int], frozenset[str]]:
    from babel.dates import get_day_names, get_month_names

    months = {"sept": 9, "mrz": 3, "maerz": 3, "janner": 1, "setiembre": 9, "fev": 2}
    weekdays: set[str] = set()
    for language in _LANGUAGES:
        for width in ("wide", "abbreviated"):
            months |= {words_of(name): n for n, name in get_month_names(width, locale=language).items()}
            weekdays.update(map(words_of, get_day_names(width, locale=language).values()))
    return months, frozenset(weekdays)
