"""Tables hold what was typed, bad cells included, so that unfinished work can be saved.

A table is a data frame of `str` cells ("" is blank) whose index holds the row numbers that problems
cite. Frames are never changed in place: an edit makes a new frame, so any `Tables` is a safe snapshot.
"""

from collections.abc import Iterable, Mapping, Sequence

import pandas as pd

Tables = Mapping[str, pd.DataFrame]

FIRST_ROW = 2  # row 1 is the header


def make_table(
    columns: Sequence[str], rows: Iterable[Sequence[str]] = (), row_numbers: Sequence[int] | None = None
) -> pd.DataFrame:
    frame = pd.DataFrame(list(rows), columns=list(columns), dtype=object)
    return renumbered(frame) if row_numbers is None else frame.set_axis(pd.Index(row_numbers, dtype=int))


def renumbered(frame: pd.DataFrame) -> pd.DataFrame:
    return frame.set_axis(pd.RangeIndex(FIRST_ROW, FIRST_ROW + len(frame)))


def column_cells(frame: pd.DataFrame, column: str) -> list[str]:
    """A column's cells, all blank if the table lacks it."""
    return frame[column].tolist() if column in frame.columns else [""] * len(frame)


def with_rows(tables: Tables, name: str, records: Sequence[Mapping[str, str]]) -> Tables:
    """The tables with rows added at the end of one, which gains any columns that they need."""
    frame = tables[name] if name in tables else make_table([])
    columns = dict.fromkeys([*frame.columns, *(column for record in records for column in record)])
    cells = {
        column: column_cells(frame, column) + [record.get(column, "") for record in records]
        for column in columns
    }
    return {**tables, name: renumbered(pd.DataFrame(cells, dtype=object))}
