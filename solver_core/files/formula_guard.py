"""A spreadsheet runs a CSV cell that starts like a formula. An apostrophe in front keeps it text."""

import re

# Apostrophes that are already there get one more, so that reading can always take exactly one off.
_FORMULA = re.compile(r"'*[\t\r\n ]*[=+\-@]")
_SIGNED_NUMBER = re.compile(r"[+-]\d+([.,]\d+)?%?")


def guard(text: str) -> str:
    return f"'{text}" if _FORMULA.match(text) and not _SIGNED_NUMBER.fullmatch(text) else text


def unguard(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and guard(cell[1:]) == cell else cell
