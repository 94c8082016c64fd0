"""What the rules and capacities say about each supplier as a whole, in the order of the event's suppliers."""

import math
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from solver_core.event.grid import round_down, round_up
from solver_core.event.model import Event, Limit, Rule
from solver_core.event.scopes import whole_scope
from solver_core.event.terms import FORMAT_1, Support
from solver_core.optimize.engines.program import Flags, Floats

_SUPPORT = Support("The summary of limits by supplier", FORMAT_1)


@dataclass(slots=True)
class SupplierLimits:
    """Limits that every award keeps."""

    least_quantity: Floats  # if it wins
    most_quantity: Floats
    required: Flags  # it must win
    fewest: int  # winners
    most: int
    complete: bool = True  # these limits say all that the rules say


def supplier_limits(event: Event) -> SupplierLimits:
    count = len(event.suppliers)
    if not _SUPPORT.covers(event):  # an unknown term may loosen any limit
        return SupplierLimits(
            np.zeros(count), np.full(count, math.inf), np.zeros(count, bool), 0, count, complete=False
        )
    step = min(item.step for item in event.items.values())
    required_quantity = sum(item.quantity for item in event.items.values())
    position = {name: index for index, name in enumerate(event.suppliers)}
    capacities = [
        math.inf if one.capacity is None else float(round_down(one.capacity, step))
        for one in event.suppliers.values()
    ]
    limits = SupplierLimits(
        np.zeros(count), np.array(capacities, dtype=float), np.zeros(count, bool), 0, count
    )

    def units(limit: Limit) -> Decimal:
        return limit.amount * required_quantity / 100 if limit.is_percent else limit.amount

    for rule in event.rules:
        suppliers, items = whole_scope(event, rule)
        rows = [position[name] for name in suppliers]
        on_all_items = len(items) == len(event.items) and not rule.per_item
        one_by_one = rule.per_supplier or len(rows) == 1
        if one_by_one and items and _demands_a_win(event, rule, items):
            limits.required[rows] = True
        if on_all_items and rule.measure == "quantity" and one_by_one:
            if rule.min:
                limits.least_quantity[rows] = np.maximum(
                    limits.least_quantity[rows], float(round_up(units(rule.min), step))
                )
            if rule.max:
                limits.most_quantity[rows] = np.minimum(
                    limits.most_quantity[rows], float(round_down(units(rule.max), step))
                )
        elif (
            on_all_items and rule.measure == "supplier_count" and len(rows) == count and not rule.per_supplier
        ):
            if rule.max:
                limits.most = min(limits.most, math.floor(rule.max.amount))
            if rule.min and rule.winners_only:
                limits.complete = False
            elif rule.min:
                limits.fewest = max(limits.fewest, math.ceil(rule.min.amount))
        elif on_all_items and rule.measure == "supplier_count" and one_by_one and _only_asks_for_a_win(rule):
            continue
        else:
            limits.complete = False
    return limits


def _demands_a_win(event: Event, rule: Rule, items: tuple[str, ...]) -> bool:
    if not rule.min or not rule.min.amount or rule.winners_only:
        return False
    if rule.min.is_percent:  # a share of nothing is nothing
        return rule.measure == "quantity" and any(event.items[name].quantity for name in items)
    return True


def _only_asks_for_a_win(rule: Rule) -> bool:
    return rule.max is None and rule.min is not None and rule.min.amount <= 1
