"""Changes prices by a percent, in exact decimals."""

from collections.abc import Mapping
from decimal import ROUND_HALF_UP, Context, Decimal

import numpy as np
import pandas as pd

from procure_gui.tables.frames import Changes, Positions
from procure_gui.tables.sheet import Sheet
from solver_core.event.schema.columns import Column, Kind
from solver_core.event.values import CellError, parse_cell
from solver_core.event.wording import plain

_PRICES = ("unit_price", "lump_sum", "cost_per_truck", "cost_per_unit", "ltl_rate")
_EXACT = Context(prec=200, rounding=ROUND_HALF_UP)


def price_cells(sheet: Sheet, selected: Mapping[str, Positions]) -> dict[str, Positions]:
    """The filled cells that a selection means: its amounts if it holds nothing else, else its rows' prices.

    So selecting whole rows never moves a threshold such as a minimum spend.
    """
    if not all(sheet.column(name).kind is Kind.MONEY for name in selected):
        rows = np.unique(np.concatenate(list(selected.values())))
        selected = {name: rows for name in _PRICES if name in sheet.table.columns}
    filled = {name: rows[sheet.where(name, str.strip)[rows]] for name, rows in selected.items()}
    return {name: rows for name, rows in filled.items() if len(rows)}


def changed_price(column: Column, cell: str, percent: Decimal, decimals: int | None) -> str | None:
    """None if the cell is no number. With `decimals` None, nothing is rounded."""
    try:
        old = parse_cell(column, cell)
    except CellError:
        return None
    new = _EXACT.divide(_EXACT.multiply(old, _EXACT.add(100, percent)), 100)
    places = max(0, -old.as_tuple().exponent) if decimals is None else decimals
    rounded = new.quantize(Decimal(1).scaleb(-places), context=_EXACT)
    return plain(new) if decimals is None and rounded != new else f"{rounded:f}"


def repriced(
    sheet: Sheet, cells: Mapping[str, Positions], percent: Decimal, decimals: int | None
) -> tuple[Changes, int]:
    """The changes, and how many cells are left alone because they are no number."""
    changes, unreadable = {}, 0
    for name, rows in cells.items():
        codes, texts = pd.factorize(sheet.cells(name)[rows])
        column = sheet.column(name)
        new = np.array([changed_price(column, text, percent, decimals) or "" for text in texts], object)[
            codes
        ]
        readable = new != ""
        changes[name] = rows[readable], new[readable]
        unreadable += int((~readable).sum())
    return changes, unreadable
