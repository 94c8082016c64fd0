"""Writes report frames as CSV files that open correctly in Excel."""

import csv
import io
from collections.abc import Mapping
from decimal import Decimal
from pathlib import Path

import pandas as pd

from solver_core.event.wording import plain
from solver_core.files.atomic import write_atomically
from solver_core.files.formula_guard import guard


def write_csv_reports(
    frames: Mapping[str, pd.DataFrame], folder: Path, decimal_comma: bool = False
) -> list[Path]:
    """With `decimal_comma`, cells are separated by semicolons, as Excel expects where commas are decimal."""
    contents = {folder / f"{name}.csv": report_csv(frame, decimal_comma) for name, frame in frames.items()}
    write_atomically(contents)
    return list(contents)


def report_csv(frame: pd.DataFrame, decimal_comma: bool = False) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text, delimiter=";" if decimal_comma else ",")
    for row in [list(frame.columns), *frame.to_numpy().tolist()]:
        writer.writerow(csv_cell(value, decimal_comma) for value in row)
    return text.getvalue().encode("utf-8-sig")


def csv_cell(value: object, decimal_comma: bool) -> str:
    if value is None:
        return ""
    if isinstance(value, Decimal | float | int):
        digits = plain(Decimal(str(value)))
        return digits.replace(".", ",") if decimal_comma else digits
    return guard(str(value))
