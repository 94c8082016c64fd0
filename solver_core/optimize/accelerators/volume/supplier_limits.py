"""What the rules and capacities say about each supplier as a whole, in the order of the event's suppliers."""

import math
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from solver_core.event.grid import round_down, round_up
from solver_core.event.model import Event, Limit, Rule
from solver_core.event.scopes import whole_scope
from solver_core.optimize.engines.program import Flags, Floats


@dataclass(slots=True)
class SupplierLimits:
    """The rules and capacities, as bounds on each supplier's total and on the number of winners."""

    min_quantity: Floats  # if it wins
    max_quantity: Floats
    required: Flags  # it must win
    min_winners: int
    max_winners: int


def supplier_limits(event: Event) -> SupplierLimits | None:
    """None if a rule says more than such bounds can."""
    count = len(event.suppliers)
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
        if len(items) != len(event.items) or rule.per_item:
            return None
        rows = [position[name] for name in suppliers]
        one_by_one = rule.per_supplier or len(rows) == 1
        if one_by_one and _demands_a_win(event, rule):
            limits.required[rows] = True
        if rule.measure == "quantity" and one_by_one:
            if rule.min:
                limits.min_quantity[rows] = np.maximum(
                    limits.min_quantity[rows], float(round_up(units(rule.min), step))
                )
            if rule.max:
                limits.max_quantity[rows] = np.minimum(
                    limits.max_quantity[rows], float(round_down(units(rule.max), step))
                )
        elif rule.measure == "supplier_count" and len(rows) == count and not rule.per_supplier:
            if rule.max:
                limits.max_winners = min(limits.max_winners, math.floor(rule.max.amount))
            if rule.min and rule.winners_only:
                return None
            if rule.min:
                limits.min_winners = max(limits.min_winners, math.ceil(rule.min.amount))
        elif not (rule.measure == "supplier_count" and one_by_one and _only_asks_for_a_win(rule)):
            return None
    return limits


def _demands_a_win(event: Event, rule: Rule) -> bool:
    if not rule.min or not rule.min.amount or rule.winners_only:
        return False
    if rule.min.is_percent:  # a share of nothing is nothing
        return rule.measure == "quantity" and any(item.quantity for item in event.items.values())
    return True


def _only_asks_for_a_win(rule: Rule) -> bool:
    return rule.max is None and rule.min is not None and rule.min.amount <= 1
