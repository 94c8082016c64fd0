"""Solves the exact model: for the least gaps, the least cost, and the least surplus at that cost."""

import math
import time
from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal

from solver_core.award.award import Award
from solver_core.event.model import Event
from solver_core.optimize.accelerators.presolve.intervals import without_dominated_intervals
from solver_core.optimize.engines.program import Floats, Program
from solver_core.optimize.formulation.ceilings import generous_cost, needs_budget
from solver_core.optimize.formulation.formulate import Formulation
from solver_core.optimize.settle import Goal, settle
from solver_core.optimize.state import Search

_SAFETY_MARGINS = (1e-8, 1e-6, 1e-4)
_LARGEST_FOR_TIES = 3000  # above this, a second search would take longer than the first


def minimise_cost(search: Search, event: Event, seconds: float = math.inf) -> None:
    """Raises the search's bound, to infinity if the event has no award."""
    until = time.monotonic() + seconds
    if not needs_budget(event):
        _minimise_cost_within(search, event, None, until)
        return
    if search.best is None and _minimise_cost_within(search, event, generous_cost(event), until) == math.inf:
        search.raise_bound(math.inf)
    if search.best and search.open and time.monotonic() < until:
        _minimise_cost_within(search, event, search.best.evaluated_cost, until)


def _minimise_cost_within(search: Search, event: Event, budget: Decimal | None, until: float) -> float:
    def on_bound(bound: float) -> None:
        search.raise_bound(bound if budget is None else min(bound, float(budget)))

    def run(margin: float, report: Callable[[float], None]) -> float:
        formulation = Formulation(event, budget, margin)
        judge = _judge(search, formulation, lambda award: float(award.evaluated_cost))
        goal = Goal(judge, search.gap, search.cost, _low_cost(event), report)
        return settle(
            search, _with_least_gaps(search, formulation), formulation.steps, goal, until - time.monotonic()
        )

    bound = run(0.0, on_bound)
    # Left unproven with time to spare, the engine's optimum sits a hair outside a limit. Stay clear of them.
    for margin in _SAFETY_MARGINS:
        if search.open and time.monotonic() < until and bound < search.cost * (1 - search.gap):
            run(margin, lambda _: None)
    return bound


def minimise_gaps(search: Search) -> bool:
    """Finds an award with the least sum of missing fractions. True if that is proven."""
    event = search.event
    formulation = Formulation(event, generous_cost(event) if needs_budget(event) else None)
    judge = _judge(search, formulation, lambda award: float(award.missing_fractions))
    goal = Goal(judge, 1e-8, float(search.best.missing_fractions) if search.best else math.inf, 1.0)
    program = replace(formulation.program, cost=formulation.missing_fractions)
    bound = settle(search, program, formulation.steps, goal, search.seconds_left * 0.7)
    if bound == math.inf and search.best is None:
        search.raise_bound(math.inf)
    return search.best is not None and goal.met_by(bound)


def minimise_surplus(search: Search, seconds: float) -> None:
    best, event = search.best, search.event
    assert best
    event = without_dominated_intervals(event)
    if event.size > _LARGEST_FOR_TIES:
        return
    formulation = Formulation(event, best.evaluated_cost if needs_budget(event) else None)
    required = float(sum(item.quantity for item in event.items.values()))
    scale = 1e4 / (search.cost or 1.0)
    program = _with_least_gaps(search, formulation).with_row(
        formulation.program.cost * scale, -math.inf, search.cost * scale * (1 + 1e-11)
    )

    def units(award: Award) -> float:
        return required + float(award.surplus) if award.evaluated_cost <= best.evaluated_cost else math.inf

    goal = Goal(_judge(search, formulation, units), 0.0005 / units(best), units(best))
    settle(search, replace(program, cost=formulation.units), formulation.steps, goal, seconds)


def _judge(
    search: Search, formulation: Formulation, objective: Callable[[Award], float]
) -> Callable[[Floats], float]:
    def judge(values: Floats) -> float:
        award = search.propose(formulation.allocation(values))
        if award is None or search.best is None or award.missing_fractions > search.best.missing_fractions:
            return math.inf
        return objective(award)

    return judge


def _with_least_gaps(search: Search, formulation: Formulation) -> Program:
    weights = formulation.missing_fractions
    if search.best is None or not weights.any():
        return formulation.program
    scale = 1 / weights[weights > 0].min()  # one unit of the largest item counts 1
    return formulation.program.with_row(
        weights * scale, -math.inf, float(search.best.missing_fractions) * scale * (1 + 1e-13) + 1e-7
    )


def _low_cost(event: Event) -> float | None:
    """The requirement at the lowest listed prices."""
    cheapest: dict[str, Decimal] = {}
    for supplier in event.suppliers.values():
        for offer in supplier.offers:
            price = min(one.price / one.price_unit for one in offer.intervals) * supplier.rate
            cheapest[offer.item] = min(price, cheapest.get(offer.item, price))
    return float(sum(price * event.items[name].quantity for name, price in cheapest.items())) or None
