"""Compares cells by what they mean: as a price, 1.50 is 1.5."""

from solver_core.event.schema import TABLES
from solver_core.event.schema.columns import Column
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
