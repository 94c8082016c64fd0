"""A cell as a file holds it."""

from typing import NamedTuple


class Number(NamedTuple):
    """A workbook's own number, whose value is never in doubt."""

    value: str  # in stored form; for a percent, the number in front of the sign
    shown: str  # with the zeros that its format adds, as in 007 or 1.10
    sign: str = ""  # "%", or the currency in its format


class Fault(NamedTuple):
    """A workbook's cell that has no value."""

    shown: str
    advice: str


Cell = str | Number | Fault


def text_of(cell: Cell) -> str:
    return cell if isinstance(cell, str) else cell.shown


def error_cell(shown: str) -> Fault:
    return Fault(
        shown, f"This cell shows the spreadsheet error {shown}. Mend its formula, or type the value."
    )


def uncalculated_cell(formula: str) -> Fault:
    return Fault(
        f"={formula}",
        "This formula has never been calculated, so it has no value. Open the file in Excel and save it.",
    )
