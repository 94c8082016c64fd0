"""Turns a plan into an ordinary event that asks for what the plan uses over a horizon."""

from collections.abc import Callable
from decimal import Decimal

import pandas as pd

from solver_core.event.grid import round_up
from solver_core.event.model import ONE, THOUSANDTH, ZERO
from solver_core.event.names import name_key
from solver_core.event.problems import InputError
from solver_core.event.schema import TABLES
from solver_core.event.tables import Tables, column_cells, with_rows
from solver_core.event.values import CellError, keyword, parse_cell
from solver_core.event.wording import plain
from solver_core.planning.plan import Plan

LONGEST_HORIZON = 100_000
_PER_TIME_UNIT = (
    ("suppliers", "fixed_cost"),
    ("suppliers", "capacity"),
    ("prices", "capacity"),
    ("bundles", "capacity"),
)


def as_requirements(tables: Tables, plan: Plan, horizon: Decimal) -> Tables:
    """`tables` are those that the plan was made from, and `horizon` is in their time unit.

    The products stay, but out of use. Buying extra is allowed, as it was in the plan.
    """
    if not (horizon.is_finite() and 0 < horizon <= LONGEST_HORIZON):
        raise InputError(
            f"The horizon is {horizon}. Give a number of time units above 0, up to {LONGEST_HORIZON:,}."
        )
    if not plan.sales:
        raise InputError("This plan buys nothing, so it gives no requirements.")
    changed = dict(tables)
    changed["items"] = _with_quantities(tables["items"], plan, horizon)
    changed["products"] = _with_cells(tables["products"], "active", ["no"] * len(tables["products"]))
    for table, column in _PER_TIME_UNIT:
        if table in tables and column in tables[table]:
            changed[table] = _rewritten(changed[table], table, column, lambda value: value * horizon)
    return _with_overbuy(changed)


def _with_cells(frame: pd.DataFrame, column: str, cells: list[str]) -> pd.DataFrame:
    return frame.assign(**{column: pd.Series(cells, index=frame.index, dtype=object)})


def _read(table: str, column: str, cell: str) -> object:
    """A row that is out of use may hold anything."""
    try:
        return parse_cell(TABLES[table].columns[column], cell) if cell.strip() else None
    except CellError:
        return None


def _with_quantities(items: pd.DataFrame, plan: Plan, horizon: Decimal) -> pd.DataFrame:
    use = {name_key(item): used for item, used in plan.use.items()}
    quantities = [
        round_up(
            use.get(name_key(name), ZERO) * horizon, THOUSANDTH if _read("items", "divisible", cell) else ONE
        )
        for name, cell in zip(column_cells(items, "item"), column_cells(items, "divisible"), strict=True)
    ]
    named = zip(column_cells(items, "item"), quantities, strict=True)
    return _with_cells(
        items, "quantity", [plain(quantity) if name.strip() else "" for name, quantity in named]
    )


def _rewritten(
    frame: pd.DataFrame, table: str, column: str, change: Callable[[Decimal], Decimal]
) -> pd.DataFrame:
    cells = [
        plain(change(value)) if isinstance(value := _read(table, column, cell), Decimal) else cell
        for cell in column_cells(frame, column)
    ]
    return _with_cells(frame, column, cells)


def _with_overbuy(tables: Tables) -> Tables:
    """A choice that the officer has made stands."""
    if "settings" in tables and "overbuy" in map(keyword, column_cells(tables["settings"], "setting")):
        return tables
    return with_rows(tables, "settings", [{"setting": "overbuy", "value": "yes"}])
