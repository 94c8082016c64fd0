"""Turns what the user types or pastes into stored form."""

from collections.abc import Sequence

from solver_core.event.schema.columns import Column
from solver_core.files.cells.column import ColumnReader, FileStyle
from solver_core.files.cells.style import UNANSWERED, ReadOptions


def typed_cells(column: Column, texts: Sequence[str], options: ReadOptions = UNANSWERED) -> list[str]:
    """A cell that cannot be read stays as typed. `options` settle what the cells themselves leave open."""
    reader = ColumnReader(column, texts)
    reader.settle(FileStyle(options))
    return [reader.stored[text] for text in texts]


def typed_cell(column: Column, text: str, options: ReadOptions = UNANSWERED) -> str:
    return typed_cells(column, [text], options)[0]
