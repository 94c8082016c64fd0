"""The rules that the coarse model can price: caps on single items, and limits on suppliers' totals."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solver_core.event.model import Event, Limit, Rule
from solver_core.event.scopes import whole_scope
from solver_core.optimize.engines.program import Floats


class TotalsRules(NamedTuple):
    """Rows over suppliers: `on_units @ quantity <= units`, and `on_spend @ net spend <= 0`."""

    on_units: Floats
    units: Floats
    on_spend: Floats
    spend_share: Floats  # by supplier, the most that it may have


def totals_rules(event: Event) -> TotalsRules:
    count = len(event.suppliers)
    on_units, units, on_spend, share = [], [], [], np.ones(count)
    required = float(sum(item.quantity for item in event.items.values()))
    for rule, limit, sign, rows, columns in _limits(event):
        if (
            len(columns) < len(event.items)
            or (sign < 0 and rule.winners_only)
            or (rule.per_item and not limit.is_percent)
        ):
            continue  # a share of each item is also that share of their sum, but an amount is not
        amount = float(limit.amount) / (100 if limit.is_percent else 1)
        for group in [[row] for row in rows] if rule.per_supplier else [rows]:
            members = np.isin(np.arange(count), group).astype(float)
            if rule.measure == "spend" and limit.is_percent:
                on_spend.append(sign * (members - amount))
                share[group] = np.minimum(share[group], max(amount, 1e-9) if sign > 0 else 1)
            elif rule.measure == "quantity" and len(group) > 1 and (sign > 0 or not event.settings.overbuy):
                on_units.append(sign * members)
                units.append(sign * amount * (required if limit.is_percent else 1))
    return TotalsRules(
        np.reshape(on_units, (-1, count)), np.array(units, float), np.reshape(on_spend, (-1, count)), share
    )


def cap_single_items(event: Event, cap: Floats) -> None:
    """Lowers, in place, the most that each supplier can give of each item."""
    required = np.array([float(item.quantity) for item in event.items.values()])
    for rule, limit, sign, rows, columns in _limits(event):
        if rule.measure == "quantity" and sign > 0:
            whole = required[columns] if rule.per_item else required[columns].sum()
            cells = np.ix_(np.array(rows, np.intp), np.array(columns, np.intp))
            cap[cells] = np.minimum(
                cap[cells], float(limit.amount) * (whole / 100 if limit.is_percent else 1)
            )


def _limits(event: Event) -> Iterator[tuple[Rule, Limit, int, list[int], list[int]]]:
    """Each min (sign -1) and max (1), with the positions of its suppliers and items."""
    row, column = (
        {name: index for index, name in enumerate(names)} for names in (event.suppliers, event.items)
    )
    for rule in event.rules:
        suppliers, items = whole_scope(event, rule)
        for limit, sign in ((rule.min, -1), (rule.max, 1)):
            if limit:
                yield rule, limit, sign, [row[name] for name in suppliers], [column[name] for name in items]
