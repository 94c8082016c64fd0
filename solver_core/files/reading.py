"""Reads the tables of an event folder or workbook."""

import csv
import io
from datetime import date, datetime
from pathlib import Path
from typing import NamedTuple

import pandas as pd
from python_calamine import CalamineError, CalamineWorkbook

from solver_core.event.check import Checked, check_tables, in_reading_order
from solver_core.event.problems import InputError, Problem, has_errors
from solver_core.event.schema import TABLES
from solver_core.event.tables import Tables, make_table
from solver_core.event.values import keyword
from solver_core.files.formula_guard import unguard


class Reading(NamedTuple):
    tables: Tables
    problems: tuple[Problem, ...] = ()  # those that the cells no longer show, such as an ambiguous number

    def check(self, scenario: str | None = None, last_round: int | None = None) -> Checked:
        event, problems = check_tables(self.tables, scenario, last_round)
        return Checked(
            None if has_errors(self.problems) else event, in_reading_order([*self.problems, *problems])
        )


def read_tables(path: Path) -> Reading:
    """Raises InputError if the path cannot be read at all."""
    try:
        if path.is_dir():
            files = (file for file in sorted(path.iterdir()) if file.suffix.lower() == ".csv")
            grids = {keyword(file.stem): _csv_rows(file) for file in files if keyword(file.stem) in TABLES}
        else:
            with CalamineWorkbook.from_path(path) as book:
                grids = {
                    keyword(name): _sheet_rows(book, name)
                    for name in book.sheet_names
                    if keyword(name) in TABLES
                }
    except (OSError, UnicodeError, csv.Error, CalamineError) as error:
        raise InputError(f"{path} cannot be read as an event folder or workbook: {error}") from error
    return Reading({name: _table(name, rows) for name, rows in grids.items()})


def _csv_rows(path: Path) -> list[list[str]]:
    text = io.StringIO(path.read_bytes().decode("utf-8-sig"), newline="")
    return [[unguard(cell) for cell in row] for row in csv.reader(text)]


def _sheet_rows(book: CalamineWorkbook, name: str) -> list[list[str]]:
    return [
        [_text(cell) for cell in row] for row in book.get_sheet_by_name(name).to_python(skip_empty_area=False)
    ]


def _text(cell: object) -> str:
    if isinstance(cell, date):
        return (cell.date() if isinstance(cell, datetime) else cell).isoformat()
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def _table(name: str, rows: list[list[str]]) -> pd.DataFrame:
    filled = [(number, row) for number, row in enumerate(rows, 1) if any(row)]
    if not filled:
        return make_table([])
    header = [keyword(cell) if keyword(cell) in TABLES[name].columns else cell for cell in filled[0][1]]
    body = [(row + [""] * len(header))[: len(header)] for _, row in filled[1:]]
    return make_table(header, body, [number for number, _ in filled[1:]])
