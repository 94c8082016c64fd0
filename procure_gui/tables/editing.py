"""What each editing command makes of the tables. Rows are counted as they are shown, sorted and filtered."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

import numpy as np
import pandas as pd

from procure_gui.tables import frames, renaming, standing
from procure_gui.tables.frames import Changes, Positions
from procure_gui.tables.repricing import repriced
from procure_gui.tables.sheet import Sheet
from solver_core.event.names import name_key
from solver_core.event.problems import InputError
from solver_core.event.rounds import closed_through, current_round, round_of_cell
from solver_core.event.schema.columns import ROUND, Kind
from solver_core.event.tables import Tables
from solver_core.event.wording import counted, plain

Selection = Mapping[str, Positions]  # by column, the shown rows


@dataclass(frozen=True)
class Edit:
    """One undo step."""

    label: str
    tables: Tables
    order: Positions  # the rows to show afterwards, so that none jumps or hides while it is worked on
    notice: str = ""
    offer: tuple[str, Callable[[], "Edit"]] | None = None  # what else the user may have meant


class Editing:
    """A command that must not be carried out raises InputError."""

    def __init__(self, tables: Tables, sheet: Sheet, order: Positions) -> None:
        self.tables, self.sheet, self.order = tables, sheet, order
        self._table = sheet.table

    def write(self, label: str, changes: Changes) -> Edit:
        """Rows past the last one are added."""
        wanted = max((int(np.max(rows)) + 1 for rows, _ in changes.values() if len(rows)), default=0)
        grown = self._with_new_rows(len(self.sheet), len(self.order), max(0, wanted - len(self.order)))
        placed = {
            column: (grown.order[np.asarray(rows, np.intp)], new) for column, (rows, new) in changes.items()
        }
        before = grown.tables[self._table.name]
        frame = frames.with_cells(before, placed)
        if frame is before:
            return Edit(label, self.tables, self.order)
        for column, (positions, _) in placed.items():
            differs = frames.cells_of(frame, column)[positions] != frames.cells_of(before, column)[positions]
            self._refuse_closed(positions[differs], before, frame)
        return replace(grown, label=label, tables=self._with(frame))

    def type_cell(self, row: int, column_name: str, text: str) -> Edit:
        column = self.sheet.column(column_name)
        old = self.sheet.cells(column_name)[self.order[row]] if row < len(self.order) else ""
        one_cell = self.write(f"edit {column.label.lower()}", {column_name: ([row], text)})
        kind = column.names
        if one_cell.tables is self.tables or kind not in renaming.RENAMEABLE or column.kind is not Kind.NAME:
            return one_cell
        if not (old.strip() and text) or renaming.is_taken(self.tables, kind, old, text):
            return one_cell
        others = renaming.count_uses(self.tables, kind, old) - 1
        if others and renaming.edit_is_rename(self.tables, self._table.name, column, old, text):
            return replace(self.rename(kind, old, text), offer=("&Change only this cell", lambda: one_cell))
        if others and renaming.HOME_TABLES.get(kind) != self._table.name:
            notice = f'Only this cell changed. "{old}" still stands in {counted(others, "other cell")}.'
            offer = ("&Rename everywhere", lambda: self.rename(kind, old, text))
            return replace(one_cell, notice=notice, offer=offer)
        return one_cell

    def rename(self, kind: str, old: str, new: str) -> Edit:
        uses = counted(renaming.count_uses(self.tables, kind, old), "cell")
        merges = renaming.is_taken(self.tables, kind, old, new) and name_key(old) != name_key(new)
        notice = (
            f'{"Merged" if merges else "Renamed"} "{old}" {"into" if merges else "to"} "{new}" in {uses}.'
        )
        return Edit(f"rename {kind}", renaming.renamed(self.tables, kind, old, new), self.order, notice)

    def clear(self, selection: Selection) -> Edit:
        return self.write("clear cells", {column: (rows, "") for column, rows in selection.items()})

    def fill_down(self, selection: Selection) -> Edit:
        """Copies each column's top cell to the others. A single row takes the cells above it."""
        changes = {}
        for column, rows in selection.items():
            source = rows[0] if len(rows) > 1 else rows[0] - 1
            if source >= 0:
                changes[column] = rows, self.sheet.cells(column)[self.order[source]]
        return self.write("fill down", changes)

    def add_rows(self, row: int, count: int) -> Edit:
        """The first new row will be shown as `row`."""
        position = self.order[row - 1] + 1 if 0 < row < len(self.order) else len(self.sheet) if row else 0
        return self._with_new_rows(int(position), row, count)

    def duplicate_rows(self, rows: Positions) -> Edit:
        originals = self.order[rows]
        position = int(originals.max()) + 1
        frame = frames.with_copied_rows(self.sheet.frame, position, originals)
        copies = np.arange(position, position + len(rows))
        frame, notice = self._in_new_round(frame, copies[self._closed(frame, copies)])
        order = _widened(self.order, position, int(rows.max()) + 1, len(rows))
        return Edit(f"duplicate {counted(len(rows), 'row')}", self._with(frame), order, notice)

    def delete_rows(self, rows: Positions) -> Edit:
        gone = np.sort(self.order[rows])
        self._refuse_closed(gone, self.sheet.frame)
        kept = np.delete(self.order, rows)
        frame = frames.without_rows(self.sheet.frame, gone)
        return Edit(
            f"delete {counted(len(rows), 'row')}", self._with(frame), kept - np.searchsorted(gone, kept)
        )

    def delete_column(self, column: str) -> Edit:
        return Edit("delete column", self._with(frames.without_column(self.sheet.frame, column)), self.order)

    def use_column(self, unused: str, target: str, texts: Sequence[str]) -> Edit:
        frame = frames.with_column_moved(self.sheet.frame, unused, target, texts)
        self._refuse_closed(np.flatnonzero(self.sheet.where(unused, str.strip)), self.sheet.frame)
        return Edit(f"use column as {self.sheet.column(target).label.lower()}", self._with(frame), self.order)

    def change_prices(self, cells: Mapping[str, Positions], percent: Decimal, decimals: int | None) -> Edit:
        """`cells` holds positions in the table."""
        changes, unreadable = repriced(self.sheet, cells, percent, decimals)
        for positions in cells.values():
            self._refuse_closed(positions, self.sheet.frame)
        count = counted(sum(len(positions) for positions, _ in changes.values()), "price")
        by = f"{'+' if percent > 0 else ''}{plain(percent)}%"
        skipped = (
            f" Left alone: {counted(unreadable, 'cell')} without a readable number." if unreadable else ""
        )
        tables = self._with(frames.with_cells(self.sheet.frame, changes))
        return Edit(f"change prices by {by}", tables, self.order, f"Changed {count} by {by}.{skipped}")

    def set_aside(self, positions: Positions, note: str) -> Edit:
        self._refuse_closed(positions, self.sheet.frame)
        return Edit(
            "set aside", standing.set_aside(self.tables, self._table.name, positions, note), self.order
        )

    def set_suppliers_aside(self, suppliers: list[str], note: str) -> Edit:
        return Edit("set aside", standing.set_suppliers_aside(self.tables, suppliers, note), self.order)

    def bring_back(self, rows: Positions) -> Edit:
        tables = standing.brought_back(self.tables, self.sheet, self.order[rows])
        if tables[self._table.name] is not self.sheet.frame:
            self._refuse_closed(self.order[rows], self.sheet.frame)
        return Edit("bring back", tables, self.order)

    def _with(self, frame: pd.DataFrame) -> Tables:
        return {**self.tables, self._table.name: frame}

    def _with_new_rows(self, position: int, row: int, count: int) -> Edit:
        frame = frames.with_blank_rows(self.sheet.frame, position, count)
        frame, notice = self._in_new_round(frame, np.arange(position, position + count))
        order = _widened(self.order, position, row, count)
        return Edit(f"add {counted(count, 'row')}", self._with(frame), order, notice)

    def _in_new_round(self, frame: pd.DataFrame, positions: Positions) -> tuple[pd.DataFrame, str]:
        if not (self._table.bidder and len(positions)):
            return frame, ""
        current = current_round(self.tables)
        number = current.number if current else closed_through(self.tables) + 1
        if number == 1:
            return frame, ""
        notice = (
            f"New rows belong to round {number}, where they replace all of their bidder's earlier rows. To "
            'start from the earlier bid, use "Type in a bid" on the Rounds page.'
        )
        return frames.with_cells(frame, {ROUND.name: (positions, str(number))}), notice

    def _closed(self, frame: pd.DataFrame, positions: Positions) -> np.ndarray:
        closed = closed_through(self.tables) if self._table.bidder else 0
        if not closed:
            return np.zeros(len(positions), dtype=bool)
        codes, texts = pd.factorize(frames.cells_of(frame, ROUND.name)[positions])
        return np.array([0 < (round_of_cell(text) or 0) <= closed for text in texts], dtype=bool)[codes]

    def _refuse_closed(self, positions: Positions, *versions: pd.DataFrame) -> None:
        for frame in versions:
            if len(closed := positions[self._closed(frame, positions)]):
                raise InputError(standing.closed_round(frames.cells_of(frame, ROUND.name)[closed[0]]))


def _widened(order: Positions, position: int, row: int, count: int) -> Positions:
    """The order after rows are put in at `position`, shown from `row` on."""
    if not count:
        return order
    return np.insert(
        np.where(order >= position, order + count, order), row, np.arange(position, position + count)
    )
