"""Which rows count: setting bids aside, bringing them back, and saying why a row is left out."""

from functools import cached_property, lru_cache
from typing import Any

import numpy as np
import pandas as pd

from procure_gui.tables.distinct import Mask
from procure_gui.tables.frames import Positions, cells_of, frame_of, with_cells
from procure_gui.tables.sheet import Sheet
from solver_core.event.names import Names, name_key
from solver_core.event.rounds import closed_through, round_of_cell
from solver_core.event.schema import TABLES
from solver_core.event.schema.columns import ACTIVE, NOTE, ROUND, Column
from solver_core.event.tables import Tables, with_rows
from solver_core.event.values import CellError, parse_cell

# The columns that the rows of one bid share. Leaving out only some of its rows would make it another bid:
# a lump sum for fewer items, or an interval stretched over the missing one.
_ONE_BID = {
    "prices": ("supplier", "item", "offer", "round"),
    "bundles": ("supplier", "bundle", "round"),
}


def value_or_none(column: Column, cell: str) -> Any:
    try:
        return parse_cell(column, cell)
    except CellError:
        return None


@lru_cache(maxsize=64)
def is_off(active_cell: str) -> bool:
    return value_or_none(ACTIVE, active_cell) is False


def closed_round(round_cell: str) -> str:
    return (
        f"Round {round_of_cell(round_cell)} is closed, so its bids stay as they are. Open a new round on the "
        "Rounds page."
    )


def whole_bids(sheet: Sheet, rows: Positions) -> Positions:
    """These rows, and every other row of the bids that they are part of."""
    if sheet.table.name not in _ONE_BID:
        return rows
    bid = np.zeros(len(sheet), dtype=np.intp)
    for column in _ONE_BID[sheet.table.name]:
        bid = pd.factorize(bid * (len(sheet) + 1) + _key_codes(sheet, column))[0]
    return np.flatnonzero(np.isin(bid, bid[rows]))


def set_aside(tables: Tables, table: str, rows: Positions, note: str) -> Tables:
    frame = tables[table]
    notes = [_joined(old, note) for old in cells_of(frame, NOTE.name)[rows]]
    return {**tables, table: with_cells(frame, {ACTIVE.name: (rows, "no"), NOTE.name: (rows, notes)})}


def set_suppliers_aside(tables: Tables, suppliers: list[str], note: str) -> Tables:
    """A supplier's own row decides for all its bids, later rounds included."""
    listed = Names(cells_of(frame_of(tables, "suppliers"), "supplier"))
    if missing := [{"supplier": name} for name in suppliers if not listed.find(name)]:
        tables = with_rows(tables, "suppliers", missing)
    return set_aside(tables, "suppliers", _supplier_rows(tables, suppliers), note)


def brought_back(tables: Tables, sheet: Sheet, rows: Positions) -> Tables:
    """Undoes what leaves these rows out: their own mark, or if they have none, their suppliers'."""
    table, rows = sheet.table.name, whole_bids(sheet, rows)
    marked = rows[sheet.where(ACTIVE.name, is_off)[rows]]
    if not len(marked) and sheet.table.bidder == "supplier" and "suppliers" in tables:
        table, rows = "suppliers", _supplier_rows(tables, list(set(sheet.cells("supplier")[rows])))
        marked = rows[Sheet(TABLES[table], tables[table]).where(ACTIVE.name, is_off)[rows]]
    return {**tables, table: with_cells(tables[table], {ACTIVE.name: (marked, "")})}


class Standing:
    def __init__(self, tables: Tables, sheet: Sheet) -> None:
        self._tables, self._sheet = tables, sheet
        self._has_rounds = ROUND.name in sheet.frame.columns

    def why_left_out(self, position: int) -> str:
        """Empty for a row that counts."""
        sheet = self._sheet
        if is_off(sheet.cells(ACTIVE.name)[position]):
            return f"Set aside. {sheet.cells(NOTE.name)[position]}".strip()
        if not sheet.table.bidder:
            return ""
        bidder = sheet.cells(sheet.table.bidder)[position]
        if name_key(bidder) in self._suppliers_aside:
            return f"{bidder} is set aside. {self._suppliers_aside[name_key(bidder)]}".strip()
        if self._has_rounds and bidder.strip():
            rounds, latest = self._rounds
            if 0 < rounds[position] < latest[position]:
                return f"Replaced by {bidder}'s bid in round {latest[position]}."
        return ""

    def why_locked(self, position: int) -> str:
        """Empty for a row that may be edited."""
        if not self._closed_through:
            return ""
        cell = self._sheet.cells(ROUND.name)[position]
        return closed_round(cell) if 0 < (round_of_cell(cell) or 0) <= self._closed_through else ""

    @cached_property
    def _closed_through(self) -> int:
        return closed_through(self._tables) if self._sheet.table.bidder else 0

    @cached_property
    def _suppliers_aside(self) -> dict[str, str]:
        if self._sheet.table.bidder != "supplier":
            return {}
        suppliers = Sheet(TABLES["suppliers"], frame_of(self._tables, "suppliers"))
        off: Mask = suppliers.where(ACTIVE.name, is_off)
        names = map(name_key, suppliers.cells("supplier")[off])
        return dict(zip(names, suppliers.cells(NOTE.name)[off], strict=True))

    @cached_property
    def _rounds(self) -> tuple[np.ndarray, np.ndarray]:
        """Each row's round, and its bidder's latest."""
        codes, texts = self._sheet.distinct(ROUND.name)
        rounds = np.array([round_of_cell(text) or 0 for text in texts], dtype=np.int64)[codes]
        bidders = _key_codes(self._sheet, self._sheet.table.bidder)
        latest = np.zeros(len(self._sheet), dtype=np.int64)
        np.maximum.at(latest, bidders, rounds)
        return rounds, latest[bidders]


def _key_codes(sheet: Sheet, column: str) -> Positions:
    """A number for each cell, the same where two cells mean the same."""
    codes, texts = sheet.distinct(column)
    default = sheet.column(column).default
    return pd.factorize(np.array([name_key(text) or default for text in texts], dtype=object))[0][codes]


def _supplier_rows(tables: Tables, suppliers: list[str]) -> Positions:
    wanted = Names(suppliers)
    return np.flatnonzero([bool(wanted.find(name)) for name in cells_of(tables["suppliers"], "supplier")])


def _joined(old: str, note: str) -> str:
    return old if note in old else f"{old.strip()}; {note}" if old.strip() else note
