"""Compares cells by what they mean: as a price, 1.50 is 1.5."""

from collections.abc import Iterable

from solver_core.event.problems import Problem
from solver_core.event.schema import TABLES
from solver_core.event.schema.columns import Column
from solver_core.event.tables import Tables
from solver_core.event.values import CellError, parse_cell


def same_meaning(table: str, column: str, one: str, other: str) -> bool:
    if one.strip() == other.strip():
        return True
    declared = _declared(table, column)
    try:
        return declared is not None and parse_cell(declared, one) == parse_cell(declared, other)
    except CellError:
        return False


def is_readable(table: str, column: str, cell: str) -> bool:
    try:
        if declared := _declared(table, column):
            parse_cell(declared, cell)
    except CellError:
        return False
    return True


def _declared(table: str, column: str) -> Column | None:
    return TABLES[table].columns.get(column) if table in TABLES else None


def losses(tables: Tables, problems: Iterable[Problem]) -> list[Problem]:
    """The errors of reading that left no trace in the tables. A cell that is kept as typed is no loss."""

    def is_kept(problem: Problem) -> bool:
        table, column = problem.table or "", problem.column or ""
        if table not in tables or column not in tables[table] or problem.row not in tables[table].index:
            return False
        cell = str(tables[table][column].get(problem.row))
        return bool(cell.strip()) and not is_readable(table, column, cell)

    return [problem for problem in problems if problem.severity == "error" and not is_kept(problem)]
