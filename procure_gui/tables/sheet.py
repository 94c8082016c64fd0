"""One frame prepared for reading: plain arrays, and each column's distinct texts."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from procure_gui.tables.frames import Cells, Positions, cells_of
from solver_core.event.schema.columns import Column, Kind, Table
from solver_core.event.schema.policy import KNOWN_SETTINGS
from solver_core.event.values import keyword

Mask = NDArray[np.bool_]

_UNUSED_HELP = "This column is kept, but it plays no part in the award. Right-click to use or delete it."


class Distinct(NamedTuple):
    """A column has far fewer texts than cells, so the slow work is done once a text."""

    codes: Positions  # for each cell, its place in `texts`
    texts: Cells


class Sheet:
    def __init__(self, table: Table, frame: pd.DataFrame, earlier: "Sheet | None" = None) -> None:
        """What `earlier` knows of the columns that it shares with this frame is kept."""
        self.table, self.frame = table, frame
        self._cells = {column: cells_of(frame, column) for column in frame.columns}
        self._distinct: dict[str, Distinct] = {
            column: known
            for column, known in (earlier._distinct.items() if earlier else ())
            if earlier and column in self._cells and _same_array(self._cells[column], earlier.cells(column))
        }

    def __len__(self) -> int:
        return len(self.frame)

    def column(self, name: str) -> Column:
        return self.table.columns.get(name) or Column(name, Kind.TEXT, f"{name} (unused)", _UNUSED_HELP)

    def column_at(self, position: int, name: str) -> Column:
        """As `column`, except that a setting's value has the kind of that setting."""
        if (self.table.name, name) == ("settings", "value") and position < len(self):
            return KNOWN_SETTINGS.get(keyword(self.cells("setting")[position])) or self.column(name)
        return self.column(name)

    def cells(self, column: str) -> Cells:
        if column not in self._cells:
            self._cells[column] = cells_of(self.frame, column)
        return self._cells[column]

    def distinct(self, column: str) -> Distinct:
        if column not in self._distinct:
            self._distinct[column] = Distinct(*pd.factorize(self.cells(column)))
        return self._distinct[column]

    def where(self, column: str, test: Callable[[str], object]) -> Mask:
        if column not in self.frame.columns:
            return np.full(len(self), bool(test("")))
        codes, texts = self.distinct(column)
        return np.fromiter(map(test, texts), dtype=bool, count=len(texts))[codes]

    def is_used(self, column: str) -> bool:
        return column in self.frame.columns and any(self.cells(column))


def _same_array(one: Cells, other: Cells) -> bool:
    return one.__array_interface__ == other.__array_interface__
