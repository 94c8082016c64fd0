"""Edits of one table. Each makes a new frame that shares every column it did not change."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from solver_core.event.schema import TABLES
from solver_core.event.tables import Tables, make_table, renumbered

Cells = NDArray[np.object_]
Positions = NDArray[np.intp]
Rows = Positions | Sequence[int]  # counted from 0, whatever the rows' numbers are
Changes = Mapping[str, tuple[Rows, Cells | Sequence[str] | str]]  # by column: where, and the new text


def frame_of(tables: Tables, name: str) -> pd.DataFrame:
    """The table, or an empty one with its required columns."""
    if name in tables:
        return tables[name]
    return make_table([column.name for column in TABLES[name].own_columns if column.required])


def cells_of(frame: pd.DataFrame, column: str) -> Cells:
    """A column's cells without a copy, all blank if the table lacks it."""
    return frame[column].to_numpy(dtype=object) if column in frame.columns else _blanks(len(frame))


def record_at(frame: pd.DataFrame, position: int) -> dict[str, str]:
    return {column: cells_of(frame, column)[position] for column in frame.columns}


def first_difference(old: pd.DataFrame, new: pd.DataFrame) -> tuple[int, str] | None:
    """The position and column of the first cell that differs, among the rows that both have."""
    rows = min(len(old), len(new))
    columns = dict.fromkeys([*new.columns, *old.columns])
    differing = {name: cells_of(old, name)[:rows] != cells_of(new, name)[:rows] for name in columns}
    found = [(int(np.argmax(mask)), name) for name, mask in differing.items() if mask.any()]
    return min(found, key=lambda cell: cell[0], default=None)


def with_cells(frame: pd.DataFrame, changes: Changes) -> pd.DataFrame:
    """The same frame if every cell already holds its new text."""
    changed = {}
    for column, (rows, texts) in changes.items():
        cells, positions = cells_of(frame, column), np.asarray(rows, dtype=np.intp)
        new = np.asarray(texts, dtype=object)
        if (cells[positions] != new).any():
            changed[column] = cells.copy()
            changed[column][positions] = new
    return _assembled(_columns(frame) | changed, frame.index) if changed else frame


def with_record(frame: pd.DataFrame, position: int, record: Mapping[str, str]) -> pd.DataFrame:
    return with_cells(frame, {column: ([position], text) for column, text in record.items()})


def with_blank_rows(frame: pd.DataFrame, position: int, count: int) -> pd.DataFrame:
    return _with_inserted(frame, position, dict.fromkeys(frame.columns, _blanks(count)), count)


def with_copied_rows(frame: pd.DataFrame, position: int, originals: Rows) -> pd.DataFrame:
    copies = {column: cells[np.asarray(originals)] for column, cells in _columns(frame).items()}
    return _with_inserted(frame, position, copies, len(originals))


def without_rows(frame: pd.DataFrame, rows: Rows) -> pd.DataFrame:
    kept = np.ones(len(frame), dtype=bool)
    kept[np.asarray(rows, dtype=np.intp)] = False
    columns = {column: cells[kept] for column, cells in _columns(frame).items()}
    return renumbered(_assembled(columns, pd.RangeIndex(int(kept.sum()))))


def without_column(frame: pd.DataFrame, column: str) -> pd.DataFrame:
    return _assembled({name: cells for name, cells in _columns(frame).items() if name != column}, frame.index)


def with_column_moved(frame: pd.DataFrame, source: str, target: str, texts: Sequence[str]) -> pd.DataFrame:
    """`target` takes the place of `source` and holds `texts`."""
    columns = _columns(without_column(frame, target)) | {source: np.asarray(texts, dtype=object)}
    return _assembled({target if name == source else name: c for name, c in columns.items()}, frame.index)


def _with_inserted(frame: pd.DataFrame, position: int, new: Mapping[str, Cells], count: int) -> pd.DataFrame:
    if not count:
        return frame
    columns = {
        column: np.concatenate([cells[:position], new[column], cells[position:]])
        for column, cells in _columns(frame).items()
    }
    return renumbered(_assembled(columns, pd.RangeIndex(len(frame) + count)))


def _blanks(count: int) -> Cells:
    return np.broadcast_to(np.array("", dtype=object), count)


def _columns(frame: pd.DataFrame) -> dict[str, Cells]:
    return {column: cells_of(frame, column) for column in frame.columns}


def _assembled(columns: Mapping[str, Cells], index: pd.Index) -> pd.DataFrame:
    return pd.DataFrame(dict(columns), index=index, dtype=object, copy=False)
